"""The Lowestoft format of ICES assessments.

Five lines head a file: a title, the sex and the kind of data, the first and last year, the first and last
age, and a layout code. The values follow, set apart by spaces, tabs or commas. Any line may end in a comment.
"""

import re
from dataclasses import replace
from itertools import takewhile

from fishstock.compute.errors import InputError, listed
from fishstock.tables.cells import is_number, is_words, plain
from fishstock.tables.numbers import read_numbers
from fishstock.tables.reading import Reading
from fishstock.tables.sheet import Bounds, Cell, Sheet

# For each layout code: whether the values vary by year, and by age.
_LAYOUTS = {1: (True, True), 2: (False, True), 3: (False, False), 5: (True, False)}
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)|!(?<![A-Z0]!)|//")
_FILE_NAME = re.compile(r"[\w./\\:-]+\.[A-Za-z]\w{1,2}")


def split(lines: list[str], bounds: Bounds) -> list[list[Cell]] | None:
    """A row for each line, empty above the years and without comments. None for any other format."""
    top = [at for at, line in enumerate(lines[:40]) if _uncommented(line[:500]).strip(" \t,;")][:8]
    numbers = [_integers(lines[at]) for at in top]
    first = next((at for at, found in enumerate(numbers) if _is_years(found)), len(top))
    head = numbers[first : first + 3]
    # Above the years stand a title and the kind of data. Anything else makes these rows of a plain table.
    has_title = (first > 1 or (first == 1 and numbers[0])) and not any(numbers[1 : first - 1])
    if not (has_title and list(map(len, head)) == [2, 2, 1] and max(head[1]) < 1000 and head[2][0] < 10):
        _refuse_other_files([lines[at][:200].strip(" \t,;") for at in top], numbers, lines)
        return None
    # The line of years shows the delimiter. Where that is spaces, a comma is part of a number.
    mark = re.match(r"\s*\d+\s*([,;])", lines[top[first]])
    rows: list[list[Cell]] = [[] for _ in range(top[first + 2] + 1)]
    for at, found in zip(top[first:], head, strict=False):
        rows[at] = list(map(float, found))
    width = 1
    for line in lines[len(rows) :]:
        text = _uncommented(line).strip().rstrip(",; \t")
        words = text.split(mark[1]) if mark and mark[1] in text else text.split()
        width = max(width, len(words))
        bounds.check_cells(width * len(rows))
        rows.append([word.strip(' \t",') for word in words])
    return rows


def _refuse_other_files(top: list[str], numbers: list[list[int]], lines: list[str]) -> None:
    """The format's files that are not one table, known by their first lines and the numbers on them."""
    shape = [len(found) for found in numbers]
    if shape[1:4] == [1, 0, 2] and numbers[1][0] > 100 and _is_years(numbers[3]):
        raise InputError(
            "not_a_table",
            "This is a Lowestoft fleet file: it holds survey or effort indices, each fleet with its own "
            "years and ages. Send a file of one quantity by age and year, such as the catch numbers.",
        )
    if shape[1:3] == [1, 0] and _FILE_NAME.fullmatch(top[2]):
        names = filter(_FILE_NAME.fullmatch, (line[:200].strip() for line in lines[1:40]))
        raise InputError(
            "not_a_table",
            "This is a Lowestoft index file: it only lists a stock's other files. Send one of those: "
            f"{listed(names)}.",
        )


def refuse(sheet: Sheet) -> None:
    """For the readers of tables with named columns."""
    if sheet.format == "lowestoft":
        raise InputError(
            "not_a_table",
            "This is a Lowestoft file, which holds one quantity by age and year. Send it to "
            "/v1/tables/at-age.",
        )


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
            f"The head gives the years {first_year} to {last_year}, the ages {youngest} to {oldest} and the "
            f"layout code {code}. Give rising ranges, and the code 1 (by year and age), 2 (by age), 3 (one "
            "value) or 5 (by year).",
        )
    reading.options.bounds.check_cells(len(years) * len(ages))
    by_year, by_age = _LAYOUTS[code]
    width = len(ages) if by_age else 1
    rows = _value_rows(reading, filled[3:], years if by_year else years[:1], width)
    values = read_numbers(reading, rows, range(width))
    if by_year and not by_age:
        reading.warn(
            "not_by_age",
            "The file has one value for each year, which is repeated at every age. If it is a total, such "
            "as the landings, take one age's row and do not add the ages up.",
        )
    if not by_year:
        values = [row * len(years) for row in values]
    return ages, years, values if by_age else values * len(ages)


def _value_rows(reading: Reading, rows: list[int], years: list[int], width: int) -> list[int]:
    """The line of each year, checked against the head."""
    lines = reading.sheet.rows
    while rows and is_words(lines[rows[-1]][0]) and len(rows) > len(years):
        rows.pop()  # Notes below the values.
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
                f"Line {row + 1} has {len(lines[row])} values, but the ages call for {width}. Write `NA` for "
                "a missing value, or correct the ages in the head.",
            )
        if counts[row] > width and plain(lines[row][0]) == str(year):
            raise InputError(
                "invalid_lowestoft",
                f"Line {row + 1} starts with its year, which the format has no place for. Remove the years, "
                "or move each to the end of its line after `#`.",
            )
        if counts[row] > width and lines[row][width] != str(year):
            surplus.append(row)
    if surplus:
        reading.warn(
            "values_left_out",
            "There are more values than the head calls for, on line "
            f"{listed(row + 1 for row in sorted(surplus))}. They are left out: check the years, the ages and "
            "the layout code.",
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


def _uncommented(line: str) -> str:
    return _COMMENT.split(line, maxsplit=1)[0]


def _is_years(numbers: list[int]) -> bool:
    return len(numbers) == 2 and all(1000 <= year < 3000 for year in numbers)


def _integers(line: str) -> list[int]:
    """The whole numbers that start a line. None of them if a number of another kind follows."""
    numbers = list(takewhile(is_number, re.findall(r'[^\s,;"]+', _uncommented(line[:500]))))
    return [int(word) for word in numbers] if all(word.isdecimal() for word in numbers) else []
