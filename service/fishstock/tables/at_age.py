"""A table of one quantity by age and year: wide either way round, long, or in the Lowestoft format."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from fishstock.compute.errors import InputError, listed
from fishstock.tables import lowestoft
from fishstock.tables.ages import ages_of, gaps, has_plus_group
from fishstock.tables.body import age_key, read_body, year_key, years_of
from fishstock.tables.cells import (
    Age,
    age_of,
    calendar_year_of,
    is_error,
    is_plus_group,
    is_summary,
    is_words,
)
from fishstock.tables.groups import group_names, require_once, selected
from fishstock.tables.numbers import bad_cell, read_numbers
from fishstock.tables.reading import Column, Reading
from fishstock.tables.sheet import Cell, Sheet, text_of
from fishstock.tables.table import Table, find_table, table_at


@dataclass(frozen=True, slots=True)
class AtAge:
    age: list[int]
    year: list[int]
    values: list[list[float | None]]
    plus_group: bool


class _Record(NamedTuple):
    age: Age
    year: int
    value: float | None


class _Heading(NamedTuple):
    row: int
    key: int
    """The column of the rows' labels."""
    years_across: bool


def read_at_age(reading: Reading) -> AtAge:
    """One stock's values as `[age][year]`, with ages and years rising."""
    if reading.sheet.format == "lowestoft":
        table = AtAge(*lowestoft.read(reading), plus_group=False)
    else:
        headings = [] if "value" in reading.options.columns else list(_headings(reading.sheet))
        table = _arranged(reading, _wide(reading, headings) if headings else _long(reading))
    for what, labels in (("ages", table.age), ("years", table.year)):
        if skipped := gaps(labels):
            reading.warn("labels_skipped", f"The table skips the {what} {listed(skipped)}.")
    if any(value and value < 0 for row in table.values for value in row):
        reading.warn(
            "negative_values",
            "Some values are negative, and are returned as they stand. If they mark missing values, as -1 and "
            "-99 often do, replace them with null.",
        )
    if not table.plus_group:
        reading.warn(
            "plus_group_unmarked",
            f"The file does not say whether age {table.age[-1]} is a plus group, so `plus_group` is false. Set "
            "it to true if that age holds all older fish too.",
        )
    return table


def _arranged(reading: Reading, records: list[_Record]) -> AtAge:
    values = {(record.age.value, record.year): record.value for record in records}
    if len(values) < len(records):
        require_once([f"{record.age.value} in {record.year}" for record in records], "the age")
    ages, years = sorted({age for age, _ in values}), sorted({year for _, year in values})
    reading.options.bounds.check_cells(len(ages) * len(years))
    matrix = [[values.get((age, year)) for year in years] for age in ages]
    return AtAge(ages, years, matrix, has_plus_group([record.age for record in records]))


def _long(reading: Reading) -> list[_Record]:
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
    value = table.require("value", table.named("value") or [c for c in numeric if not table.holds_names(c)])
    body = read_body(table, age_key(age), [value])
    ages = ages_of(reading, [(row, age.index) for row in body.rows])
    years = years_of(table, body.rows, year)
    kept = selected(reading, group_names(table, body, list(zip(ages, years, strict=True))), len(ages))
    (values,) = read_numbers(reading, [body.rows[at] for at in kept], [value.index])
    return [_Record(ages[at], years[at], number) for at, number in zip(kept, values, strict=True)]


def _is_age(cell: Cell) -> bool:
    return age_of(cell) is not None or is_plus_group(cell)


def _headings(sheet: Sheet) -> Iterator[_Heading]:
    """The rows of years that have ages down the side, or of ages that have years."""
    first: _Heading | None = None
    for row, cells in enumerate(sheet.rows):
        # Below the first heading, a row that has its label is data, whatever its values look like.
        if first and (_is_age if first.years_across else calendar_year_of)(sheet.cell(row, first.key)):
            continue
        if any(cells) and (heading := _heading_at(sheet, row)):
            first = first or heading
            if heading.years_across == first.years_across:
                yield heading


def _heading_at(sheet: Sheet, row: int) -> _Heading | None:
    cells = sheet.rows[row]
    for years_across, along, down in ((True, calendar_year_of, _is_age), (False, _is_age, calendar_year_of)):
        places = [column for column, cell in enumerate(cells) if cell != "" and along(cell)]
        if not places or 2 * len(places) < sum(cell != "" for cell in cells[places[0] :]):
            continue
        side = cells[: places[0]]
        if not all(cell == "" or is_words(cell) for cell in side) or any(map(down, side)):
            continue
        below = [
            at for at in range(row + 1, min(row + 5, len(sheet.rows))) if any(sheet.rows[at][places[0] :])
        ]
        # The nearest column of labels, since row numbers stand further left.
        for key in reversed(range(places[0])):
            for at in below[:2]:
                label = sheet.cell(at, key)
                if down(label) and (at == below[0] or not _heading_at(sheet, below[0])):
                    return _Heading(row, key, years_across)
    return None


def _wide(reading: Reading, headings: list[_Heading]) -> list[_Record]:
    """Years along one side and ages along the other, in one block or several."""
    reading.across = headings[0].years_across
    stops = [heading.row for heading in headings[1:]] + [len(reading.sheet.rows)]
    blocks = [_Block(reading, heading, stop) for heading, stop in zip(headings, stops, strict=True)]
    names = [name for block in blocks for name in block.names or block.body.sections]
    cells = [label for block in blocks for label in block.labels()]
    # Blocks that share no age and year are one table, wrapped to fit a page.
    is_split = any(block.names for block in blocks) or (len(set(names)) > 1 and len(set(cells)) < len(cells))
    kept = set(selected(reading, names if is_split else None, len(names)))
    records: list[_Record] = []
    done = 0
    for block in blocks:
        count = len(block.body.rows)
        records += block.records([at for at in range(count) if done + at in kept])
        done += count
    return records


class _Block:
    """One heading of a wide table, and its rows."""

    def __init__(self, reading: Reading, heading: _Heading, stop: int) -> None:
        self._reading = reading
        self._years_across = heading.years_across
        table = table_at(reading, heading.row, stop, units=False)
        key = next((c for c in table.columns if c.index == heading.key), Column(heading.key, ""))
        self._columns = _value_columns(table, heading)
        others = [
            column
            for column in table.columns
            if column.index <= key.index or column not in set(self._columns)
        ]
        reading.columns = reading.columns or others
        reading.fields[key] = "age" if heading.years_across else "year"
        self.body = read_body(table, (age_key if heading.years_across else year_key)(key), self._columns)
        if heading.years_across:
            self._ages = ages_of(reading, [(row, key.index) for row in self.body.rows])
            self._years = [calendar_year_of(column.name) or 0 for column in self._columns]
        else:
            self._ages = ages_of(reading, [(heading.row, column.index) for column in self._columns])
            self._years = years_of(table, self.body.rows, key)
        self.names = group_names(
            replace(table, columns=others), self.body, self._ages if heading.years_across else self._years
        )

    def labels(self) -> list[tuple[int, int]]:
        return [(age.value, year) for age in self._ages for year in self._years]

    def records(self, kept: list[int]) -> Iterator[_Record]:
        rows = [self.body.rows[at] for at in kept]
        numbers = read_numbers(self._reading, rows, [column.index for column in self._columns])
        for column, values in enumerate(numbers):
            for row, value in zip(kept, values, strict=True):
                age, year = (row, column) if self._years_across else (column, row)
                yield _Record(self._ages[age], self._years[year], value)


def _value_columns(table: Table, heading: _Heading) -> list[Column]:
    """The columns headed by a year or an age. One of numbers under a mistyped label is refused."""
    is_label = calendar_year_of if heading.years_across else _is_age
    right = [column for column in table.columns if column.index > heading.key]
    labelled = [column for column in right if is_label(table.sheet.cell(heading.row, column.index))]
    left_out = [column for column in right if column not in set(labelled) and table.holds_numbers(column)]
    for column in left_out:
        label = text_of(table.sheet.cell(heading.row, column.index))
        is_inside = labelled[0].index < column.index < labelled[-1].index
        if not is_summary(label) and (is_inside or is_error(label) or any(map(str.isdigit, label))):
            expected = "a year" if heading.years_across else "an age, such as `3` or `3+`"
            raise bad_cell(table.reading, (heading.row, column.index), expected)
    if left_out:
        table.reading.warn(
            "columns_left_out", f"Left out, as neither an age nor a year: {table.describe(left_out)}."
        )
    return labelled
