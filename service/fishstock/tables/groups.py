"""Several stocks in one table."""

import sys
from collections import Counter
from collections.abc import Hashable, Sequence

from fishstock.compute.errors import InputError, listed
from fishstock.tables.body import Body
from fishstock.tables.cells import is_error
from fishstock.tables.names import folded, is_group_name
from fishstock.tables.numbers import bad_cell
from fishstock.tables.reading import Column, Reading
from fishstock.tables.sheet import quoted, text_of
from fishstock.tables.table import Table


def group_names(table: Table, body: Body, keys: Sequence[Hashable] | None) -> list[str] | None:
    """The stock of each row, or None for a table of one. `keys` are what a stock has only once."""
    if "group" in table.reading.options.columns:
        column = table.choose("group")
        return _names(table, body, column) if column else None
    repeats = keys is not None and len(set(keys)) < len(keys)
    candidates = _candidates(table, body, keys if repeats else None)
    named = [column for column in candidates if is_group_name(column.name)]
    if named or (candidates and repeats):
        return _names(table, body, table.require("group", _distinct(table, body, named or candidates)))
    if len(set(body.sections)) > 1 and (repeats or body.titled or keys is None):
        return body.sections
    if keys is None and candidates:
        raise InputError(
            "ambiguous_column",
            f"The rows may be of several stocks, told apart by {table.describe(candidates)}. Set `group` to "
            "that column, or to `none` to take all rows as one stock.",
            ("group",),
        )
    return None


def split(names: Sequence[str]) -> dict[str, list[int]]:
    """The positions of each name, in order of first appearance."""
    positions: dict[str, list[int]] = {}
    for position, name in enumerate(names):
        positions.setdefault(name, []).append(position)
    return positions


def selected(reading: Reading, names: Sequence[str] | None, count: int) -> list[int]:
    """The positions of the one stock to read."""
    groups, wanted = split(names or [""] * count), reading.options.select
    if wanted is None and len(groups) == 1:
        return list(range(count))
    matches = [name for name in groups if name == wanted] or [
        name for name in groups if wanted and folded(name) == folded(wanted)
    ]
    if len(matches) == 1:
        return groups[matches[0]]
    if names is None:
        raise InputError(
            "invalid_option",
            "The table is of one stock. Leave `select` out, or name the column of stocks with `group`.",
            ("select",),
        )
    raise InputError(
        "ambiguous_group",
        f"The file holds {listed(map(quoted, groups))}. Name one of them with `select`.",
        ("select",),
    )


def require_once(labels: Sequence[object], what: str, cure: str = "") -> None:
    """Refuse labels that come twice in one stock."""
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise InputError(
            "repeated_rows",
            f"The table has more than one value for {what} {listed(repeated)}. Remove the repeats, or name "
            f"the column that tells stocks apart with `group`.{cure}",
            ("group",),
        )


def _candidates(table: Table, body: Body, repeated_keys: Sequence[Hashable] | None) -> list[Column]:
    """The columns of names that part the rows, and part those of one key where keys repeat."""
    found = []
    for column in table.free():
        is_named = is_group_name(column.name)
        if not (table.holds_names(column) or (is_named and repeated_keys)):
            continue
        cells = [table.sheet.cell(row, column.index) for row in body.rows]
        if cells[0] == "" or ("" in cells and not (is_named or repeated_keys)):
            continue
        names = _filled_down(table, body, column)
        # Text that differs in most rows is remarks.
        most = len(names) // 2 if not is_named else len(names) if repeated_keys else len(names) - 1
        if repeated_keys and len(set(zip(names, repeated_keys, strict=True))) < len(names):
            continue
        if 1 < len(set(names)) <= most:
            found.append(column)
    return found


def _distinct(table: Table, body: Body, columns: list[Column]) -> list[Column]:
    """The first of the columns that part the rows alike, as a stock's name and its code do."""
    first: dict[tuple[tuple[int, ...], ...], Column] = {}
    for column in columns:
        first.setdefault(tuple(map(tuple, split(_filled_down(table, body, column)).values())), column)
    return list(first.values())


def _filled_down(table: Table, body: Body, column: Column) -> list[str]:
    """A name holds until the next one, as in merged cells."""
    names: list[str] = []
    for row in body.rows:
        name = " ".join(text_of(table.sheet.cell(row, column.index)).split())
        names.append(sys.intern(name) or (names[-1] if names else ""))
    return names


def _names(table: Table, body: Body, column: Column) -> list[str]:
    names = _filled_down(table, body, column)
    for row, name in zip(body.rows, names, strict=True):
        if not name or is_error(table.sheet.cell(row, column.index)):
            raise bad_cell(table.reading, (row, column.index), "a stock's name", ("group",))
    return names
