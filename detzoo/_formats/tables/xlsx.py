"""Excel workbooks, through openpyxl. A number cell is a double, so it is checked for lost digits."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from detzoo._errors import InputError
from detzoo._formats.decoding import normalized
from detzoo._formats.limits import EntryError
from detzoo._formats.source import Place, Source
from detzoo._formats.tables.grid import Grid
from detzoo._formats.tables.table import table_matrix
from detzoo._matrices.base import Matrix
from detzoo._text import brief

_AS_TEXT = "format the cells as text before entering the numbers"


def read(source: Source) -> Matrix:
    try:
        with warnings.catch_warnings(action="ignore"):  # openpyxl's, about styles and extensions
            sheet = _chosen_sheet(source)
    except (InputError, EntryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have their own
        raise source.error(
            f"expected an xlsx workbook, found one that is cut off or damaged ({error})"
        ) from None
    source.line_word = "row"
    rows = ((number, list(cells)) for number, cells in sheet.rows)
    # Text cells are in the convention of whoever typed them, as in a file with tabs.
    return table_matrix(source, Grid(rows, lambda number: number, delimited=True), "\t", sheet.check)


def _chosen_sheet(source: Source) -> _Sheet:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        # zipfile never unpacks more than the size that a member declares.
        source.limits.spend("size", sum(member.file_size for member in archive.infolist()))
        if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
            raise source.error("expected an xlsx workbook, found another zip archive; unpack or export it")
    try:
        import openpyxl
    except ImportError:
        raise source.error("reading xlsx needs openpyxl: pip install 'detzoo[excel]'") from None
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=stored, keep_links=False)
        for stored in (True, False)
    )
    names = [sheet.title for sheet in values.worksheets]
    if source.sheet is not None:
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        name = str(source.sheet) if str(source.sheet) in names else by_number.get(str(source.sheet))
        if name is None:
            raise source.error(
                f"there is no sheet {source.sheet!r}; the sheets are {', '.join(map(repr, names))}"
            )
        return _Sheet(source, values[name], formulas[name])
    visible = [name for name in names if values[name].sheet_state == "visible"] or names
    sheets = [sheet for name in visible if (sheet := _Sheet(source, values[name], formulas[name])).rows]
    if not sheets:
        raise source.error("expected a matrix, found an empty workbook")
    candidates = [sheet for sheet in sheets if sheet.has_numbers] or sheets
    if len(candidates) > 1:
        listed = " and ".join(repr(sheet.name) for sheet in candidates)
        raise source.error(f"several sheets hold numbers: {listed}; choose one with --sheet NAME")
    if len(sheets) > 1:
        source.warn(f"read the sheet {candidates[0].name!r}, the only one with numbers")
    return candidates[0]


def _cells(source: Source, sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a sheet declares may be wrong
    for row in sheet.iter_rows():
        source.limits.spend("size", 200 + 16 * len(row))  # gaps are filled with empty cells
        if any(hasattr(cell, "row") for cell in row[-1:]):
            yield from (cell for cell in row if hasattr(cell, "row"))


class _Sheet:
    """The cells of a sheet as text, and what is wrong with each if it turns out to be an entry."""

    def __init__(self, source: Source, values: Any, formulas: Any) -> None:
        self.source, self.name, self.has_numbers = source, values.title, False
        self.errors: dict[Place, str] = {}
        self.doubts: dict[Place, str] = {}
        rows: dict[int, list[str]] = {}
        blanks = set()

        def put(cell: Any, text: str) -> None:
            row = rows.setdefault(cell.row, [])
            row += [""] * (cell.column - len(row))
            row[cell.column - 1] = text

        for cell in _cells(source, values):
            if cell.value is None:
                blanks.add((cell.row, cell.column))
            elif text := self.text(cell.value, (cell.row, cell.column)):
                put(cell, text)
                self.has_numbers |= text.lstrip("+-")[:1].isdigit()
        for cell in _cells(source, formulas) if blanks else ():
            if cell.data_type == "f" and (cell.row, cell.column) in blanks:
                put(cell, "0")  # counts as an entry, never as a label
                self.has_numbers = True
                self.errors[cell.row, cell.column] = (
                    "expected a number, found a formula with no stored value; "
                    "open and save the workbook in a spreadsheet program"
                )
        self.rows = sorted(rows.items())

    def text(self, value: Any, place: Place) -> str:
        if isinstance(value, str | bool):
            return normalized(str(value)).strip().removeprefix("'")
        if not isinstance(value, int | float):
            self.errors[place] = (
                f"expected a number, found the date or time {value}, "
                f"which is what a spreadsheet makes of a fraction such as 1/2; {_AS_TEXT}"
            )
            return "0"
        if not abs(value) <= 2**53:
            self.errors[place] = (
                f"the number cell {brief(value)} is above 2^53 and has lost digits; {_AS_TEXT}"
            )
            return "0"
        if value == int(value):
            if abs(value) >= 10**15:
                self.doubts[place] = f"{int(value)} may have lost digits: a spreadsheet keeps 15; {_AS_TEXT}"
            return str(int(value))
        # The shortest decimal that gives this double is the one that was typed, up to 15 digits.
        if len(Decimal(repr(value)).as_tuple().digits) >= 15:
            self.doubts[place] = f"{value!r} is read exactly as written, but it looks rounded; {_AS_TEXT}"
        # As a ratio, it has no point that could be taken for a thousands separator.
        return "{}/{}".format(*Decimal(repr(value)).as_integer_ratio())

    def check(self, grid: Grid) -> None:
        kept = set(grid.keys)
        for place, message in sorted(self.errors.items()):
            if place[0] in kept and place[1] > grid.left:
                raise self.source.error(message, place)
        doubts = [place for place in self.doubts if place[0] in kept and place[1] > grid.left]
        if doubts:
            more = f" ({len(doubts)} cells are like this)" if len(doubts) > 1 else ""
            self.source.warn(self.doubts[doubts[0]] + more, doubts[0])
