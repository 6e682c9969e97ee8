"""A table of the report, and its download as CSV."""

import base64
import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

from fishstock.charts.text import figure, printable

Cell = str | int | float | None
Columns = dict[str, Sequence[Cell] | None]

# Where a cell could start a formula. Excel splits CSV at semicolons in much of Europe, whatever the quotes.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@＝＋－＠])""")


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    """The name of its CSV file, without the extension."""
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    rounded: bool = True
    """Whether the page shows only a few digits. The CSV always has them all."""

    @classmethod
    def of_columns(cls, name: str, columns: Columns, *, rounded: bool) -> "Table":
        """A table of those columns that are not None."""
        given = {heading: values for heading, values in columns.items() if values is not None}
        return cls(name, list(given), list(zip(*given.values(), strict=True)), rounded)

    def numeric(self) -> list[bool]:
        """Whether each column holds numbers, and not text."""
        return [not any(isinstance(cell, str) for cell in column) for column in zip(*self.rows, strict=True)]

    def shown(self, cell: Cell) -> str:
        if isinstance(cell, float):
            return figure(cell) if self.rounded else f"{cell:,.9g}"
        return "–" if cell is None else str(cell)

    def csv(self) -> bytes:
        """As Excel needs it: a byte-order mark, CRLF, and no text that would run as a formula."""
        text = io.StringIO()
        rows = ([_inert(cell) for cell in row] for row in (self.headings, *self.rows))
        csv.writer(text, lineterminator="\r\n").writerows(rows)
        return text.getvalue().encode("utf-8-sig")


def _inert(cell: Cell) -> Cell:
    return _FORMULA.sub("'", printable(cell)) if isinstance(cell, str) else cell


def data_url(content: bytes, media_type: str) -> str:
    """A link that holds its file, and so works from a saved copy with no script."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
