"""The cells of an xlsx workbook.

The XML is read as a stream of events, because the libraries do not suit uploads: they turn an error or an
uncalculated formula into an empty cell, or take memory by the size that a file declares.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from fishstock.compute.errors import InputError
from fishstock.tables.sheet import Bounds, Cell, ErrorCell, date_cell, text_cell

_DATE_FORMATS = {str(code) for code in (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))}
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[+-]')
_REFERENCE = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_DEEPEST = 64


class _Element(NamedTuple):
    parent: str
    tag: str
    attributes: dict[str, str]
    text: list[str]


def unpacked_size(content: bytes) -> int:
    """The size of a zip archive's members, or of any other file."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return len(content)


class XlsxBook:
    def __init__(self, content: bytes, bounds: Bounds) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._bounds = bounds
        self._unpacked = 0
        bounds.check_unpacked(unpacked_size(content))
        self._members = {
            member.filename.replace("\\", "/").lower(): member for member in self._archive.infolist()
        }
        if "xl/workbook.xml" not in self._members:
            raise InputError(
                "unreadable_file",
                "The file is a zip archive but not an xlsx workbook. Save the table as xlsx, xls or CSV.",
            )
        targets = {
            element.attributes["Id"]: posixpath.normpath(posixpath.join("/xl", element.attributes["Target"]))[
                1:
            ]
            for element in self._elements("xl/_rels/workbook.xml.rels")
            if element.tag == "Relationship"
        }
        self._parts: dict[str, str] = {}
        self.hidden: dict[str, bool] = {}
        self._from_1904 = False
        for _, tag, attributes, _ in self._elements("xl/workbook.xml"):
            if tag == "sheet":
                self._parts[attributes["name"]] = targets[attributes["id"]]
                self.hidden[attributes["name"]] = attributes.get("state", "visible") != "visible"
            elif tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._from_1904 = True
        self._strings = list(self._shared_strings()) if "xl/sharedstrings.xml" in self._members else []
        self._is_date = list(self._date_styles()) if "xl/styles.xml" in self._members else []

    def cells(self, sheet: str) -> Iterator[tuple[int, int, Cell]]:
        """The row, column and value of each cell."""
        row = column = 0
        runs: list[str] = []
        has_formula = False
        for parent, tag, attributes, text in self._elements(self._parts[sheet]):
            if tag == "v" or (tag == "t" and parent != "rPh"):
                runs += text or [""]
            elif tag == "f":
                has_formula = True
            elif tag == "c":
                if "r" in attributes:
                    row, column = _place(attributes["r"])
                if any(runs):
                    yield row, column, self._value("".join(runs), attributes)
                elif has_formula and not (runs and attributes.get("t") == "str"):
                    yield row, column, ErrorCell("a formula that was never calculated")
                column, runs, has_formula = column + 1, [], False
            elif tag == "row":
                row, column = row + 1, 0

    def _value(self, text: str, attributes: dict[str, str]) -> Cell:
        match attributes.get("t", "n"):
            case "s":
                return self._strings[int(text)]
            case "e":
                return ErrorCell(text_cell(text))
            case "b":
                return "TRUE" if text == "1" else "FALSE"
            case "n":
                style = int(attributes.get("s", 0))
                is_date = style < len(self._is_date) and self._is_date[style]
                return date_cell(float(text), from_1904=self._from_1904) if is_date else float(text)
        return text_cell(text)

    def _shared_strings(self) -> Iterator[str]:
        runs: list[str] = []
        for parent, tag, _, text in self._elements("xl/sharedStrings.xml"):
            # Japanese Excel keeps the reading of each name beside it, in `rPh`.
            if tag == "t" and parent != "rPh":
                runs += text
            elif tag == "si":
                yield text_cell("".join(runs).replace("_x000D_", ""))
                runs = []

    def _date_styles(self) -> Iterator[bool]:
        is_date = dict.fromkeys(_DATE_FORMATS, True)
        for parent, tag, attributes, _ in self._elements("xl/styles.xml"):
            if (parent, tag) == ("numFmts", "numFmt"):
                code = _LITERALS.sub("", attributes["formatCode"][:255].lower())
                is_date[attributes["numFmtId"]] = bool(re.search("[ymdhse]", code))
            elif (parent, tag) == ("cellXfs", "xf"):
                yield is_date.get(attributes.get("numFmtId", ""), False)

    def _elements(self, part: str) -> Iterator[_Element]:
        """Each element of a part as it ends, without namespace prefixes."""
        open_elements = [_Element("", "", {}, [])]
        ended: list[_Element] = []

        def start(tag: str, attributes: dict[str, str]) -> None:
            if len(open_elements) > _DEEPEST:
                raise ValueError("the XML nests too deeply")
            local = {name.rpartition(":")[2]: value for name, value in attributes.items()}
            open_elements.append(_Element(open_elements[-1].tag, tag.rpartition(":")[2], local, []))

        def keep_text(text: str) -> None:
            if open_elements[-1].tag in ("t", "v"):
                open_elements[-1].text.append(text)

        def refuse_entities(*_: object) -> None:
            raise ValueError("the XML declares a document type")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_entities
        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _: ended.append(open_elements.pop())
        parser.CharacterDataHandler = keep_text
        member = self._members[part.lower()]
        # zipfile stops at a member's stated size only for these methods.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("the compression is not that of xlsx")
        # Many sheets can name one part, so count each reading.
        self._unpacked += member.file_size
        self._bounds.check_unpacked(self._unpacked)
        with self._archive.open(member) as stream:
            while chunk := stream.read(2**20):
                parser.Parse(chunk)
                yield from ended
                ended.clear()
        parser.Parse(b"", True)


def _place(reference: str) -> tuple[int, int]:
    found = _REFERENCE.fullmatch(reference)
    if not found or int(found[2]) == 0:
        raise ValueError("a cell has no valid address")
    column = 0
    for letter in found[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(found[2]) - 1, column - 1
