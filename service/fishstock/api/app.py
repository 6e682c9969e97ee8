"""The ASGI application."""

from collections.abc import Awaitable, Callable

from fastapi import FastAPI, Request, Response
from fastapi.responses import JSONResponse
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException

from fishstock import __version__
from fishstock.api import problems
from fishstock.api.catalog import OPERATIONS
from fishstock.api.operation import Operation
from fishstock.api.problems import Refusal
from fishstock.api.settings import Settings
from fishstock.api.specification import specification


def _endpoint(operation: Operation, settings: Settings) -> Callable[[Request], Awaitable[Response]]:
    async def answer(request: Request) -> Response:
        job = operation.prepare(await request.body(), request.query_params.multi_items(), settings)
        return Response(job.run(), media_type=operation.media_type)

    return answer


async def _health(request: Request) -> Response:
    return JSONResponse({"status": "ok", "version": __version__})


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        code = "not_found" if error.status_code == 404 else "method_not_allowed"
        detail = "No route has this method and path. Computations are POST requests, listed at /docs."
        error = Refusal(error.status_code, code, detail, headers=error.headers)
    assert isinstance(error, Refusal)
    return Response(error.body(), error.status, error.headers, problems.MEDIA_TYPE)


def create_app(settings: Settings | None = None) -> FastAPI:
    settings = settings or Settings()
    app = FastAPIOffline(title="fishstock", version=__version__, redoc_url=None)
    app.openapi = specification  # type: ignore[method-assign]
    app.add_exception_handler(Refusal, _refuse)
    app.add_exception_handler(HTTPException, _refuse)
    app.add_route("/healthz", _health, methods=["GET"])
    for path, operation in OPERATIONS.items():
        app.add_route(path, _endpoint(operation, settings), methods=["POST"])
    return app
