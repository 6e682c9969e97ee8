"""Load and memory readings for the service benchmarks, on loopback."""

import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def wrk(url, request, seconds):
    """The requests that wrk completes over 16 connections, and their rate. Each must succeed."""
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
        script.write('wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\n')
        script.write(f"wrk.body = [=[{json.dumps(request)}]=]\n")
        script.flush()
        command = ["wrk", "--threads=1", "--connections=16", f"--duration={seconds}s", "-s", script.name, url]
        output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    if "Non-2xx" in output:
        raise RuntimeError(f"requests to {url} failed:\n{output}")
    return int(re.search(r"(\d+) requests in", output)[1]), float(
        re.search(r"Requests/sec: +(\S+)", output)[1]
    )


def memory_megabytes(pid, measure):
    """A line of /proc's status, such as `VmRSS`, for a process and each of its descendants. Linux only."""
    process = Path("/proc", str(pid))
    own = re.findall(rf"{measure}:\s+(\d+)", (process / "status").read_text())
    children = [child for task in process.glob("task/*/children") for child in task.read_text().split()]
    below = [value for child in children for value in memory_megabytes(child, measure)]
    return [int(kilobytes) * 1024 / 1e6 for kilobytes in own] + below
