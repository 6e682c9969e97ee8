"""A real server on loopback, for tests and benchmarks."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass

import httpx


@dataclass
class Server:
    url: str
    process: subprocess.Popen


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until_ready(url, process, seconds=60):
    deadline = time.monotonic() + seconds
    with httpx.Client(trust_env=False) as client:
        while process.poll() is None and time.monotonic() < deadline:
            try:
                return client.get(url)
            except httpx.TransportError:
                time.sleep(0.02)
    raise RuntimeError(f"no server came up at {url}")


@contextmanager
def serve(*flags, env=None, output=subprocess.DEVNULL):
    """Run `fishstock serve` on a free port until the block ends."""
    port = free_port()
    process = subprocess.Popen(
        [sys.executable, "-m", "fishstock", "serve", "--port", str(port), *flags],
        env={**os.environ, **(env or {})},
        stdout=output,
        stderr=output,
    )
    try:
        url = f"http://127.0.0.1:{port}"
        wait_until_ready(f"{url}/healthz", process)
        yield Server(url, process)
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()
