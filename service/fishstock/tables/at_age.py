"""A table of one quantity by age and year: wide either way round, long, or in the Lowestoft format."""

from dataclasses import dataclass

from fishstock.compute.errors import InputError, listed
from fishstock.tables import lowestoft
from fishstock.tables.ages import ages_of, gaps, has_plus_group
from fishstock.tables.body import age_key, read_body, years_of
from fishstock.tables.cells import (
    calendar_year_of,
)
from fishstock.tables.groups import group_names, require_once, selected
from fishstock.tables.numbers import read_numbers
from fishstock.tables.reading import Reading
from fishstock.tables.table import find_table
from fishstock.tables.wide import Record, find_headings, read_wide


@dataclass(frozen=True, slots=True)
class AtAge:
    age: list[int]
    year: list[int]
    values: list[list[float | None]]
    plus_group: bool


def read_at_age(reading: Reading) -> AtAge:
    """One stock's values as `[age][year]`, with ages and years rising."""
    if reading.sheet.format == "lowestoft":
        table = AtAge(*lowestoft.read(reading), plus_group=False)
    else:
        headings = find_headings(reading.sheet)
        # An option that names a column of values, or of the labels that run across, means a long table.
        is_wide = headings and not {"value", headings[0].across.field} & reading.options.columns.keys()
        table = _arranged(reading, read_wide(reading, headings) if is_wide else _long(reading))
    for what, labels in (("ages", table.age), ("years", table.year)):
        if skipped := gaps(labels):
            reading.warn("labels_skipped", f"The table skips the {what} {listed(skipped)}.")
    if any(value and value < 0 for row in table.values for value in row):
        reading.warn(
            "negative_values",
            "Some values are negative, and are returned as they stand. If they mark missing values, as -1 "
            "and -99 often do, replace them with null.",
        )
    if not table.plus_group:
        reading.warn(
            "plus_group_unmarked",
            f"The file does not say whether age {table.age[-1]} is a plus group, so `plus_group` is false. "
            "Set it to true if that age holds all older fish too.",
        )
    return table


def _arranged(reading: Reading, records: list[Record]) -> AtAge:
    values = {(record.age.value, record.year): record.value for record in records}
    if len(values) < len(records):
        require_once([f"{record.age.value} in {record.year}" for record in records], "the age")
    ages, years = sorted({age for age, _ in values}), sorted({year for _, year in values})
    reading.options.bounds.check_cells(len(ages) * len(years))
    matrix = [[values.get((age, year)) for year in years] for age in ages]
    return AtAge(ages, years, matrix, has_plus_group([record.age for record in records]))


def _long(reading: Reading) -> list[Record]:
    """A row for each year and age."""
    table = find_table(reading, ("year", "age", "value"))
    if not (table.named("year", "age") or reading.options.columns):
        raise InputError(
            "no_table",
            "No table by age and year was found. Put years along one side and ages along the other, or give "
            "columns headed `year` and `age`.",
        )
    age = table.require("age")
    year = table.require("year", table.named("year") or table.counting(calendar_year_of))
    numeric = [column for column in table.free() if column.name and table.holds_numbers(column)]
    numeric = [column for column in numeric if not table.holds_names(column)]
    value = table.require("value", table.named("value") or numeric)
    body = read_body(table, age_key(age), [value])
    ages = ages_of(reading, [(row, age.index) for row in body.rows])
    years = years_of(table, body.rows, year)
    kept = selected(reading, group_names(table, body, list(zip(ages, years, strict=True))), len(ages))
    (values,) = read_numbers(reading, [body.rows[at] for at in kept], [value.index])
    return [Record(ages[at], years[at], number) for at, number in zip(kept, values, strict=True)]
