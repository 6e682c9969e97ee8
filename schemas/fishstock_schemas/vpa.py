"""Virtual population analysis."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fishstock_schemas.common import (
    Age,
    Integer,
    NonNegative,
    Proportion,
    Result,
    Schema,
    Year,
    field_error,
    require_equal_lengths,
)
from fishstock_schemas.stock import AgeRange, Biology, CatchEquation, Series, require_consecutive
from fishstock_schemas.yearly_f import YearlyF

TABLES = (
    "catch",
    "natural_mortality",
    "weight",
    "maturity",
    "catch_weight",
    "m_before_spawning",
    "f_before_spawning",
)


class VpaRequest(Schema):
    """Tables of [age][year], as `/v1/tables/at-age` returns them. A null cell is refused by age and year."""

    age: list[Age] = Field(min_length=2)
    """Consecutive ages. The first is the age of recruitment."""
    year: list[Year] = Field(min_length=1)
    """Consecutive years."""
    catch: list[list[NonNegative | None]]
    """Numbers caught, in any unit."""
    natural_mortality: list[list[NonNegative | None]]
    """M, per year."""
    weight: list[list[NonNegative | None]]
    """Weight in the stock."""
    maturity: list[list[Proportion | None]]
    """The fraction mature, from 0 to 1."""
    catch_weight: list[list[NonNegative | None]] | None = None
    """Weight in the catch, for the result's `biology`. By default, `weight`."""
    m_before_spawning: list[list[Proportion | None]] | None = None
    """The fraction of M that acts before spawning. By default, 0."""
    f_before_spawning: list[list[Proportion | None]] | None = None
    """The fraction of F that acts before spawning. By default, 0."""
    plus_group: bool
    """Whether the oldest age holds all older fish too."""
    catch_equation: CatchEquation = "baranov"
    """The fraction caught: `baranov` (F/Z)(1 − e^−Z), or `pope` (1 − e^−F)e^(−M/2)."""
    terminal_f: list[NonNegative] | None = None
    """F at each age in the last year. Give this or `terminal_average_years`."""
    terminal_average_years: Annotated[list[Year], Field(min_length=1)] | None = None
    """The years whose mean F each age has in the last year. The oldest age has the F of the age below."""
    fbar_ages: AgeRange | None = None
    """The ages that `f_bar` averages. By default, all."""
    recent_years: Integer = Field(default=3, ge=1, le=9999)
    """How many of the last years the result's `biology` averages. Its selectivity skips closed years."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_consecutive("age", self.age)
        require_consecutive("year", self.year)
        require_equal_lengths(self, "age", "terminal_f")
        for name in TABLES:
            rows = getattr(self, name)
            if rows is not None and (len(rows) != len(self.age) or set(map(len, rows)) != {len(self.year)}):
                raise field_error(
                    name,
                    f"should have {len(self.age)} rows of {len(self.year)} values. Give a row for each age, "
                    "with a value for each year.",
                )
        ages = self.fbar_ages
        if ages and not self.age[0] <= ages.first <= ages.last <= self.age[-1]:
            raise field_error(
                "fbar_ages", f"should be a rising range within {self.age[0]} to {self.age[-1]}."
            )
        averaged = self.terminal_average_years
        if (self.terminal_f is None) == (averaged is None):
            raise field_error(
                "terminal_f", "or `terminal_average_years` is needed. Give exactly one of them."
            )
        if averaged and not (set(averaged) <= set(self.year) and min(averaged) < self.year[-1]):
            raise field_error(
                "terminal_average_years",
                f"should name years of the table before {self.year[-1]}. List the years, not their count.",
            )
        return self


class VpaStart(Schema):
    """Where a projection starts. Add `biology` and `curves` to these fields."""

    first_year: int
    """The last year of the table."""
    numbers: list[float]
    """Numbers at age at the start of that year."""
    past_spawners: list[float]
    """Spawners of the years before it, as far back as recruitment needs."""
    interim_f: list[float]
    """The f of that year, whose catch is taken already. Append the f of any later year before management."""


class VpaResult(Result):
    """The stock's past, and the inputs of the next steps."""

    age: list[int]
    """The ages."""
    year: list[int]
    """The years."""
    numbers: list[list[float]]
    """Numbers at the start of the year, as [age][year], in the unit of the catch."""
    f: list[list[float]]
    """F per year, as [age][year]."""
    spawners: list[float]
    """Spawning biomass at the time of spawning, by year."""
    series: Series
    """Spawners and recruits, ready to fit. A value that rests on a cohort never caught is null."""
    biology: Biology
    """The mean of the recent years. Its selectivity is their F at age, so f = 1 is recent fishing."""
    fishing: YearlyF
    """Mean F by year, ready for `/v1/assessment`."""
    start: VpaStart
    """The start of a projection or of a stochastic MSY."""
