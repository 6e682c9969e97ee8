"""The `fishstock` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from fishstock import __version__


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fishstock", description="Fish stock assessment over HTTP.")
    parser.add_argument("--version", action="version", version=f"fishstock {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    serve = commands.add_parser("serve", help="start the service")
    serve.add_argument("--host", default="127.0.0.1", help="the address to bind (default: %(default)s)")
    serve.add_argument("--port", type=int, default=8000, help="the port to bind (default: %(default)s)")
    serve.add_argument("--workers", type=int, default=1, help="server processes (default: %(default)s)")
    commands.add_parser("openapi", help="print the OpenAPI specification")
    return parser


def main(argv: Sequence[str] | None = None) -> None:
    arguments = _parser().parse_args(argv)
    # The matrices are small, and one thread gives the same sums on any number of cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if arguments.command == "openapi":
        from fishstock.api.specification import specification_text

        sys.stdout.buffer.write(specification_text().encode())
        return

    import uvicorn

    uvicorn.run(
        "fishstock.api.app:create_app",
        factory=True,
        host=arguments.host,
        port=arguments.port,
        workers=arguments.workers,
        access_log=False,
    )
