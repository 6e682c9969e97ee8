"""Fishing mortality by year, as a cohort analysis returns it and an assessment takes it."""

from collections import Counter
from typing import Self

from pydantic import Field, model_validator

from fishstock_schemas.common import NonNegative, Schema, Year, field_error, require_equal_lengths


class YearlyF(Schema):
    """Fishing mortality by year, as parallel arrays."""

    year: list[Year] = Field(min_length=1)
    """The years, each at most once and in any order."""
    f_bar: list[NonNegative | None]
    """The plain mean of F over the biology's `fbar_ages`, per year. Null where it is not known."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_equal_lengths(self, "year", "f_bar")
        repeated = [str(year) for year, count in Counter(self.year).items() if count > 1]
        if repeated:
            raise field_error("year", f"repeats {', '.join(repeated[:20])}. Give each year once.")
        return self
