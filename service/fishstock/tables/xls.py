"""The cells of an xls workbook."""

import io
from collections.abc import Iterator
from datetime import date

import xlrd  # type: ignore[import-untyped]

from fishstock.tables.sheet import Cell, ErrorCell
from fishstock.tables.xlsx import date_cell


class XlsBook:
    def __init__(self, content: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
        self.hidden: dict[str, bool] = dict(
            zip(self._book.sheet_names(), map(bool, self._book._sheet_visibility), strict=True)
        )

    def cells(self, sheet: str) -> Iterator[tuple[int, int, Cell]]:
        """The row, column and value of each cell."""
        for row, cells in enumerate(self._book.sheet_by_name(sheet).get_rows()):
            for column, cell in enumerate(cells):
                yield row, column, self._value(cell)
        self._book.unload_sheet(sheet)

    def _value(self, cell: xlrd.sheet.Cell) -> Cell:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER:
                return float(cell.value)
            case xlrd.XL_CELL_ERROR:
                return ErrorCell(xlrd.error_text_from_code.get(cell.value, "an error"))
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if cell.value else "FALSE"
            case xlrd.XL_CELL_DATE:
                return date_cell(cell.value, date(1904, 1, 1) if self._book.datemode else date(1899, 12, 30))
        return str(cell.value).strip()
