"""The answer of the health check."""

from typing import Literal

from fishstock_schemas.common import Schema


class Health(Schema):
    """The service is ready."""

    status: Literal["ok"]
    """Always `ok`: a service that is not ready does not answer."""
    version: str
    """The version of the service."""
