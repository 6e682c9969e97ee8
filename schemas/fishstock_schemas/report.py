"""An assessment as a document."""

from pydantic import Field

from fishstock_schemas.assessment import AssessmentRequest
from fishstock_schemas.charts import ChartUnits, Language, Title
from fishstock_schemas.common import Notice, Schema


class ReportFile(Schema):
    """A file that the inputs came from, for the record."""

    name: str
    """The file's name."""
    reading: str | None = None
    """How it was read: the sheet, the columns, the stock."""
    warnings: list[Notice] = Field(default=[], max_length=100)
    """The warnings from reading it, to show among the report's own."""


class ReportRequest(AssessmentRequest):
    """A stock to assess, and how to label its report."""

    title: Title | None = None
    """The report's title, such as the name of the stock."""
    language: Language = "en"
    """The language of the charts. The rest is in English."""
    units: ChartUnits | None = None
    """The units of spawners, recruits and yield."""
    files: list[ReportFile] = Field(default=[], max_length=20)
    """The files that the inputs came from."""
