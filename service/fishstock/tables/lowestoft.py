"""The Lowestoft format of ICES assessments.

Five lines head a file: a title, the sex and the kind of data, the first and last year, the first and last
age, and a layout code. The values follow, set apart by spaces, tabs or commas. Any line may end in a comment.
"""

import re
from dataclasses import replace
from itertools import takewhile

from fishstock.compute.errors import InputError, listed
from fishstock.tables.cells import is_words, plain
from fishstock.tables.numbers import read_numbers
from fishstock.tables.reading import Reading
from fishstock.tables.sheet import Bounds, Cell, Sheet

_HEAD = 5
# For each layout code: whether the values vary by year, and by age.
_LAYOUTS = {1: (True, True), 2: (False, True), 3: (False, False), 5: (True, False)}
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)|!(?<![A-Z0]!)|//")
_FILE_NAME = re.compile(r"[\w./\\:-]+\.[A-Za-z]\w{1,2}")


def recognise(lines: list[str]) -> bool:
    """Whether the lines are a Lowestoft table. Raises for the format's files that are not one table."""
    start = _start(lines)
    head = [_integers(line) for line in lines[start : start + _HEAD + 1]]
    shape = [len(numbers) for numbers in head]
    if shape[2:5] == [2, 2, 1] and _is_years(head[2]) and head[3][1] < 1000:
        return True
    if shape[1:4] == [1, 0, 2] and head[1][0] > 100 and _is_years(head[3]):
        raise InputError(
            "not_a_table",
            "This is a Lowestoft fleet file: it holds survey or effort indices, each fleet with its own years "
            "and ages. Send a file of one quantity by age and year, such as the catch numbers.",
        )
    names = [line.strip(" \t,;") for line in lines[start + 2 : start + 40] if line.strip()]
    if shape[1:2] == [1] and names and all(_FILE_NAME.fullmatch(name) for name in names[:2]):
        raise InputError(
            "not_a_table",
            "This is a Lowestoft index file: it only lists a stock's other files. Send one of those: "
            f"{listed(filter(_FILE_NAME.fullmatch, (name[:60] for name in names)))}.",
        )
    return False


def refuse(sheet: Sheet) -> None:
    """For the readers of tables with named columns."""
    if sheet.format == "lowestoft":
        raise InputError(
            "not_a_table",
            "This is a Lowestoft file, which holds one quantity by age and year. Send it to /v1/tables/at-age.",
        )


def split(lines: list[str], bounds: Bounds) -> list[list[Cell]]:
    """A row for each line, without the title and the comments. The head's numbers are floats."""
    start = _start(lines)
    head: list[list[Cell]] = [list(map(float, _integers(line))) for line in lines[start + 2 : start + _HEAD]]
    # The line of years shows the delimiter. Where it is not a comma, commas are part of the numbers.
    found = re.match(r"\s*\d+\s*([,;])", lines[start + 2])
    rows: list[list[Cell]] = [[] for _ in range(start + 2)] + head
    for line in lines[start + _HEAD :]:
        text = _COMMENT.split(line, maxsplit=1)[0].strip()
        words = text.rstrip(f"{found[1]} \t").split(found[1]) if found and found[1] in text else text.split()
        rows.append([word.strip(' \t"') for word in words if len(words) > 1 or word])
        bounds.check_cells(len(rows[-1]) * len(rows))
    return rows


def read(reading: Reading) -> tuple[list[int], list[int], list[list[float | None]]]:
    """The ages, the years and the values as `[age][year]`."""
    filled = [row for row, cells in enumerate(reading.sheet.rows) if cells]
    (first_year, last_year), (youngest, oldest), (code,) = (
        map(int, reading.sheet.rows[row]) for row in filled[:3]
    )
    years, ages = list(range(first_year, last_year + 1)), list(range(youngest, oldest + 1))
    if code not in _LAYOUTS or not years or not ages:
        raise InputError(
            "invalid_lowestoft",
            f"The head gives the years {first_year} to {last_year}, the ages {youngest} to {oldest} and the layout "
            f"code {code}. Give rising ranges, and the code 1 (by year and age), 2 (by age), 3 (one value) or 5 "
            "(by year).",
        )
    reading.options.bounds.check_cells(len(years) * len(ages))
    by_year, by_age = _LAYOUTS[code]
    width = len(ages) if by_age else 1
    rows = _value_rows(reading, filled[3:], years if by_year else years[:1], width)
    values = read_numbers(reading, rows, range(width))
    if by_year and not by_age:
        reading.warn(
            "not_by_age",
            "The file has one value for each year, which is repeated at every age. If it is a total, such as the "
            "landings, take one age's row and do not add the ages up.",
        )
    return (
        ages,
        years,
        [row * (1 if by_year else len(years)) for row in values * (1 if by_age else len(ages))],
    )


def _value_rows(reading: Reading, rows: list[int], years: list[int], width: int) -> list[int]:
    """The line of each year, checked against the head."""
    lines = reading.sheet.rows
    while rows and is_words(lines[rows[-1]][0]) and len(rows) > len(years):
        rows = rows[:-1]  # Notes below the values.
    counts = {row: len(list(takewhile(lambda cell: not is_words(cell), lines[row]))) for row in rows}
    if len(rows) > len(years) and sum(counts.values()) == len(years) * width:
        return _rewrapped(reading, counts, width)
    if len(rows) < len(years):
        raise InputError(
            "invalid_lowestoft",
            f"The file has {len(rows)} lines of values, but its years and layout code call for {len(years)}. "
            "Correct the head, or add the missing lines.",
        )
    rows, surplus = rows[: len(years)], rows[len(years) :]
    for row, year in zip(rows, years, strict=True):
        if len(lines[row]) < width:
            raise InputError(
                "invalid_lowestoft",
                f"Line {row + 1} has {len(lines[row])} values, but the ages call for {width}. Write `NA` for a "
                "missing value, or correct the ages in the head.",
            )
        if counts[row] > width and plain(lines[row][0]) == str(year):
            raise InputError(
                "invalid_lowestoft",
                f"Line {row + 1} starts with its year, which the format has no place for. Remove the years, or "
                "move each to the end of its line after `#`.",
            )
        if counts[row] > width and lines[row][width] != str(year):
            surplus.append(row)
    if surplus:
        reading.warn(
            "values_left_out",
            f"There are more values than the head calls for, on line {listed(row + 1 for row in sorted(surplus))}. "
            "They are left out: check the years, the ages and the layout code.",
        )
    return rows


def _rewrapped(reading: Reading, counts: dict[int, int], width: int) -> list[int]:
    """Join the values of a year that runs over several lines, onto the first of them."""
    lines = list(reading.sheet.rows)
    starts: list[int] = []
    for row, count in counts.items():
        if starts and len(lines[starts[-1]]) < width:
            lines[starts[-1]] += lines[row][:count]
        else:
            starts.append(row)
            lines[row] = lines[row][:count]
        if len(lines[starts[-1]]) > width:
            raise InputError(
                "invalid_lowestoft",
                f"Line {row + 1} runs past the last age. Start each year's {width} values on a new line.",
            )
    reading.sheet = replace(reading.sheet, rows=lines)
    return starts


def _start(lines: list[str]) -> int:
    """The line of the title: two above the first that could be the years, or else the first with text."""
    years = next((at for at, line in enumerate(lines[:12]) if _is_years(_integers(line))), 0)
    is_table = years > 1 and len(_integers(lines[years - 1])) > 0
    return years - 2 if is_table else 0


def _is_years(numbers: list[int]) -> bool:
    return len(numbers) == 2 and all(1000 <= year < 3000 for year in numbers)


def _integers(line: str) -> list[int]:
    """The whole numbers that start a line. None of them if a number of another kind follows."""
    words = re.findall(r"[^\s,;\"]+", _COMMENT.split(line[:500], maxsplit=1)[0])
    numbers = list(takewhile(lambda word: not is_words(word), words))
    return [int(word) for word in numbers] if all(word.isdecimal() for word in numbers) else []
