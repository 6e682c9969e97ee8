"""A table with years along one side and ages along the other, in one block or several."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from fishstock.compute.errors import listed
from fishstock.tables.ages import ages_of
from fishstock.tables.body import age_key, read_body, year_key, years_of
from fishstock.tables.cells import (
    Age,
    age_of,
    calendar_year_of,
    is_age,
    is_error,
    is_number,
    is_summary,
    is_words,
)
from fishstock.tables.groups import group_names, selected
from fishstock.tables.names import meaning_of
from fishstock.tables.numbers import A_YEAR, AN_AGE, bad_cell, read_numbers
from fishstock.tables.reading import Column, Reading
from fishstock.tables.sheet import Cell, Sheet, quoted, text_of
from fishstock.tables.table import Table, table_at


class Record(NamedTuple):
    age: Age
    year: int
    value: float | None


class _Axis(NamedTuple):
    field: str
    is_label: Callable[[Cell], object]
    expected: str


_AGES = _Axis("age", is_age, AN_AGE)
_YEARS = _Axis("year", calendar_year_of, A_YEAR)


class Heading(NamedTuple):
    row: int
    key: int
    """The column of the rows' labels."""
    across: _Axis
    down: _Axis


def find_headings(sheet: Sheet) -> list[Heading]:
    """The rows of years that have ages down the side, or of ages that have years."""
    found: list[Heading] = []
    for row, cells in enumerate(sheet.rows):
        # Below the first heading, a row that has its label is data, whatever its values look like.
        if not any(cells) or (found and found[0].down.is_label(sheet.cell(row, found[0].key))):
            continue
        ways = [(found[0].across, found[0].down)] if found else [(_YEARS, _AGES), (_AGES, _YEARS)]
        heading = next(filter(None, (_heading_at(sheet, row, *way) for way in ways)), None)
        if heading and not found and _follows_data(sheet, heading):
            return []
        if heading and (not found or _starts_block(sheet, heading, found[0])):
            found.append(heading)
    return found


def _heading_at(sheet: Sheet, row: int, across: _Axis, down: _Axis) -> Heading | None:
    cells = sheet.rows[row]
    places = [column for column, cell in enumerate(cells) if cell != "" and across.is_label(cell)]
    if not places or 2 * len(places) < sum(cell != "" for cell in cells[places[0] :]):
        return None
    side = cells[: places[0]]
    if not all(cell == "" or (is_words(cell) and not down.is_label(cell)) for cell in side):
        return None
    nearby = range(row + 1, min(row + 6, len(sheet.rows)))
    below = next((at for at in nearby if any(map(_is_value, sheet.rows[at][places[0] :]))), None)
    if below is None:
        return None
    named = [
        column
        for column, cell in enumerate(cells)
        if (meaning := meaning_of(text_of(cell))) and meaning.field == down.field
    ]
    # Otherwise the nearest column of labels, since row numbers stand further left.
    keys = (key for key in (*named, *reversed(range(places[0]))) if down.is_label(sheet.cell(below, key)))
    return next((Heading(row, key, across, down) for key in keys), None)


def _is_value(cell: Cell) -> bool:
    return cell != "" and not is_words(cell)


def _follows_data(sheet: Sheet, heading: Heading) -> bool:
    """Whether the heading is only a row of some other table that lacks its label."""
    return any(
        heading.down.is_label(sheet.cell(row, heading.key))
        and any(map(is_number, sheet.rows[row][heading.key + 1 :]))
        for row in range(heading.row)
    )


def _starts_block(sheet: Sheet, heading: Heading, first: Heading) -> bool:
    """Whether a later row is a heading too. Small whole numbers beside a faulty year look like ages."""
    cells = sheet.rows[heading.row]
    if heading.across is _YEARS:
        return _are_consecutive([year for cell in cells if (year := calendar_year_of(cell))])
    is_set_apart = not heading.down.is_label(sheet.cell(heading.row - 1, first.key))
    ages = [age.value for cell in cells if (age := age_of(cell))]
    return cells == sheet.rows[first.row] or (is_set_apart and _are_consecutive(ages))


def _are_consecutive(labels: list[int]) -> bool:
    return all(abs(after - before) == 1 for before, after in pairwise(labels))


def read_wide(reading: Reading, headings: list[Heading]) -> list[Record]:
    """The values of one stock."""
    reading.across = headings[0].across is _YEARS
    stops = [heading.row for heading in headings[1:]] + [len(reading.sheet.rows)]
    blocks = [_Block(reading, heading, stop) for heading, stop in zip(headings, stops, strict=True)]
    names = [name for block in blocks for name in block.names or block.body.sections]
    labels = [(age.value, year) for block in blocks for age in block.ages for year in block.years]
    # Blocks that share no age and year are one table, wrapped to fit a page.
    is_split = any(block.names for block in blocks) or (
        len(set(names)) > 1 and (len(set(labels)) < len(labels) or reading.options.select is not None)
    )
    if len(blocks) > 1 and not is_split:
        reading.warn(
            "blocks_joined",
            f"The blocks {listed(map(quoted, dict.fromkeys(names)))} are read as one table. To read one "
            "alone, name it with `select`.",
        )
    kept = set(selected(reading, names if is_split else None, len(names)))
    records: list[Record] = []
    done = 0
    for block in blocks:
        count = len(block.body.rows)
        records += block.records([at for at in range(count) if done + at in kept])
        done += count
    return records


class _Block:
    """One heading and its rows."""

    def __init__(self, reading: Reading, heading: Heading, stop: int) -> None:
        self._reading = reading
        table = table_at(reading, heading.row, stop, units=False)
        self._columns = [
            column
            for column in table.columns
            if heading.across.is_label(table.sheet.cell(heading.row, column.index))
        ]
        labelled = set(self._columns)
        side = replace(table, columns=[column for column in table.columns if column not in labelled])
        reading.columns = reading.columns or side.columns
        key = side.require(
            heading.down.field, [column for column in side.columns if column.index == heading.key]
        )
        self.body = read_body(table, age_key(key) if reading.across else year_key(key), self._columns)
        if reading.across:
            self.ages = ages_of(reading, [(row, key.index) for row in self.body.rows])
            self.years = [calendar_year_of(column.name) or 0 for column in self._columns]
        else:
            self.ages = ages_of(reading, [(heading.row, column.index) for column in self._columns])
            self.years = years_of(table, self.body.rows, key)
        self.names = group_names(side, self.body, self.ages if reading.across else self.years)
        self._check_unlabelled(side, heading, key)

    def _check_unlabelled(self, side: Table, heading: Heading, key: Column) -> None:
        """Other columns of numbers are left out, unless their label looks mistyped or forgotten."""
        start = min(key.index, self._columns[0].index)
        left_out = [column for column in side.free() if column.index > start and side.holds_numbers(column)]
        for column in left_out:
            is_forgotten = not column.name and column.index < self._columns[-1].index
            is_mistyped = is_error(column.name) or any(map(str.isdigit, column.name))
            if is_forgotten or (is_mistyped and not is_summary(column.name)):
                raise bad_cell(self._reading, (heading.row, column.index), heading.across.expected)
        if left_out:
            self._reading.warn(
                "columns_left_out", f"Left out, as neither an age nor a year: {side.describe(left_out)}."
            )

    def records(self, kept: list[int]) -> Iterator[Record]:
        rows = [self.body.rows[at] for at in kept]
        numbers = read_numbers(self._reading, rows, [column.index for column in self._columns])
        for column, values in enumerate(numbers):
            for row, value in zip(kept, values, strict=True):
                age, year = (row, column) if self._reading.across else (column, row)
                yield Record(self.ages[age], self.years[year], value)
