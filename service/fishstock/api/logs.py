"""Logs as one JSON object a line, on standard error. Nothing from a request's body is ever logged."""

import json
import logging
import traceback
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from fishstock.api.problems import Refusal

logger = logging.getLogger("fishstock")
request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


class JsonFormatter(logging.Formatter):
    """Adds the members of `extra={"fields": ...}` to the line."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            "request_id": request_id.get(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info and (error := record.exc_info[1]):
            line |= _describe(error)
        return json.dumps(line)


def _describe(error: BaseException) -> dict[str, object]:
    """An exception without its message, which may quote the request."""
    frames = traceback.extract_tb(error.__traceback__)
    return {
        "exception": type(error).__name__,
        "traceback": [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames],
    }


def configuration(level: str) -> dict[str, Any]:
    """The argument of `logging.config.dictConfig`. Other libraries log only warnings and worse."""
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"json": {"()": JsonFormatter}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {name: {"level": level.upper()} for name in (logger.name, "uvicorn.error")},
    }


def internal_error(cause: Exception | str) -> Refusal:
    """Log a fault of the service's own, and give the 500 that answers it."""
    if isinstance(cause, str):
        logger.error(cause)
    else:
        logger.error("Unexpected exception", extra={"fields": _describe(cause)})
    return Refusal(
        500,
        "internal_error",
        "The service failed on this request, through no fault of yours. Give the operator the "
        "X-Request-ID header of this answer.",
    )
