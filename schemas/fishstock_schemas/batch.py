"""Many requests in one call."""

from typing import Annotated, Any

from pydantic import Field, SkipValidation, StringConstraints

from fishstock_schemas.common import Problem, Result, Schema


class BatchItem(Schema):
    """One request of a batch."""

    id: Annotated[str, StringConstraints(max_length=200)] | int
    """Your name or number for this request, such as a stock's code. It is returned with the answer."""
    route: str = Field(max_length=200)
    """The path of a route that takes JSON, such as `/v1/recruitment/fit`."""
    body: SkipValidation[dict[str, Any]]
    """The request, as that route takes it."""


class BatchRequest(Schema):
    """Requests to answer in one call."""

    requests: list[BatchItem]
    """The requests, to any mixture of routes."""


class BatchAnswer(Schema):
    """The answer to one request of a batch."""

    id: str | int
    """The `id` of the request."""
    status: int
    """The HTTP status that the route gives this request."""
    result: dict[str, Any] | None = None
    """With status 200, the route's result, where that is JSON."""
    text: str | None = None
    """With status 200, the route's result, where that is a chart or a report."""
    error: Problem | None = None
    """With any other status, the route's error. Its locations are within the item's own `body`."""


class BatchResult(Result):
    """The answers of a batch."""

    results: list[BatchAnswer]
    """One answer for each request, in the same order."""
