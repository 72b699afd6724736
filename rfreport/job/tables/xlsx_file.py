"""Excel's .xlsx workbooks. Values come from openpyxl; merges, hidden rows and unsaved formulas from the sheet's XML.

openpyxl's full mode would give those too, but it makes an object of every cell in a merged range.
"""

import io
import posixpath
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from rfreport.job import limits
from rfreport.job.tables import stored_sheets
from rfreport.job.tables.stored_sheets import Stored, StoredSheet, check_size, too_large
from rfreport.job.values.text import one_line

_BOOK, _BOOK_LINKS, _STYLES = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"
# Excel's built-in dates for Chinese, Japanese and Korean. openpyxl takes them for General.
EAST_ASIAN_DATE_FORMATS = frozenset((*range(27, 37), *range(50, 59)))
_ELEMENTS_IN_A_CELL = 5


@dataclass
class _Structure:
    sheet: StoredSheet
    rows: int = 0
    columns: int = 0
    unsaved: set[tuple[int, int]] = field(default_factory=set)
    # openpyxl's quick mode keeps the fonts inside a text only where the workbook stores its texts apart from the cells.
    rich_texts: dict[tuple[int, int], CellRichText] = field(default_factory=dict)


def read_xlsx(archive: ZipFile, data: bytes, is_wanted: Callable[[str], bool]) -> tuple[list[StoredSheet], list[str]]:
    """The wanted sheets, and the names of the others."""
    parts = _sheet_parts(archive)
    wanted = {title: archive.read(part) for title, part in parts.items() if is_wanted(one_line(title))}
    others = [one_line(title) for title in parts if title not in wanted]
    _check_cell_count(wanted)
    if not wanted:
        return [], others
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    is_uncalculated = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read(_BOOK)))
    structures, cells = {}, 0
    for title, xml in wanted.items():
        structure = structures[title] = _structure(one_line(title), xml, is_uncalculated, cells)
        structure.sheet.may_strike_out = _may_strike_out(archive, xml)
        cells += structure.rows * structure.columns
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False, rich_text=True
        )
        is_1904 = book.epoch == CALENDAR_MAC_1904
        return [_with_cells(book[title], structure, is_1904) for title, structure in structures.items()], others


def _sheet_parts(archive: ZipFile) -> dict[str, str]:
    """By each worksheet's title, its path in the archive."""
    links = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        for link in fromstring(archive.read(_BOOK_LINKS))
        if link.get("Type", "").endswith("/worksheet")
    }
    parts = {}
    for sheet in fromstring(archive.read(_BOOK)).iterfind("{*}sheets/{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        if link in links:
            parts[sheet.get("name", "")] = links[link]
    return parts


def _may_strike_out(archive: ZipFile, sheet: bytes) -> bool:
    """Whether one of the sheet's conditional formats has a strikethrough."""
    used = {int(number) for number in re.findall(rb'cfRule [^>]*dxfId="(\d{1,9})"', sheet)}
    if not used or _STYLES not in archive.namelist():
        return False
    looks = fromstring(archive.read(_STYLES)).findall("{*}dxfs/{*}dxf")
    strikes = (look.find("{*}font/{*}strike") for number, look in enumerate(looks) if number in used)
    return any(strike is not None and strike.get("val") not in ("0", "false") for strike in strikes)


def _check_cell_count(sheets: dict[str, bytes]) -> None:
    """Counting the closing tags takes a moment, where parsing a million cells takes many seconds."""
    cells = 0
    for title, xml in sheets.items():
        cells += xml.count(b"</c>") + xml.count(b"</x:c>")
        if cells > limits.TABLE_CELLS:
            raise too_large(one_line(title))


def _structure(name: str, xml: bytes, is_uncalculated: bool, cells_before: int) -> _Structure:
    found = _Structure(StoredSheet(name))
    row = column = seen = 0
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        tag = element.tag.rpartition("}")[2]
        if event == "start":
            seen += 1
            if seen > _ELEMENTS_IN_A_CELL * limits.TABLE_CELLS:
                raise too_large(name)
            if tag == "row":
                row, column = int(element.get("r", row + 1)), 0
        elif tag == "c":
            column = coordinate_to_tuple(element.get("r"))[1] if element.get("r") else column + 1
            if len(element):
                found.rows, found.columns = max(found.rows, row), max(found.columns, column)
            if _is_unsaved(element, is_uncalculated):
                found.unsaved.add((row, column))
            if element.get("t") == "inlineStr" and element.find("{*}is/{*}r") is not None:
                found.rich_texts[row, column] = CellRichText.from_tree(element.find("{*}is"))
            element.clear()
        elif tag in ("row", "col", "mergeCell"):
            _note_layout(found.sheet, tag, element, row)
            check_size(name, found.rows, found.columns, cells_before)
            element.clear()
    return found


def _note_layout(sheet: StoredSheet, tag: str, element: Element, row: int) -> None:
    is_hidden = element.get("hidden") in ("1", "true")
    if tag == "mergeCell":
        left, top, right, bottom = range_boundaries(element.get("ref", ""))
        sheet.merges.append((left or 1, top or 1, right or limits.TABLE_COLUMNS, bottom or limits.TABLE_ROWS))
    elif is_hidden and tag == "row":
        sheet.hidden_rows.add(row)
    elif is_hidden:
        last = min(int(element.get("max", 0)), limits.TABLE_COLUMNS)
        sheet.hidden_columns.update(range(max(int(element.get("min", 1)), 1), last + 1))


def _is_unsaved(cell: Element, is_uncalculated: bool) -> bool:
    if cell.find("{*}f") is None:
        return False
    value = cell.findtext("{*}v")
    return value is None or (not value and cell.get("t") != "str") or (is_uncalculated and value == "0")


def _with_cells(worksheet: Any, structure: _Structure, is_1904: bool) -> StoredSheet:
    sheet = structure.sheet
    sheet.is_hidden, sheet.counts_from_1904 = worksheet.sheet_state != "visible", is_1904
    if not structure.rows:
        return sheet
    for row, cells in enumerate(worksheet.iter_rows(1, structure.rows, 1, structure.columns), 1):
        for column, cell in enumerate(cells, 1):
            if cell.value is not None:
                sheet.cells[row, column] = _stored(cell, structure.rich_texts.get((row, column), cell.value), is_1904)
    sheet.cells |= dict.fromkeys(structure.unsaved, Stored(None, fault=stored_sheets.UNSAVED))
    return sheet


def _stored(cell: Any, value: Any, is_1904: bool) -> Stored:
    is_struck = bool(cell.font and cell.font.strike)
    if cell.data_type == "e":
        return Stored(value, is_struck=is_struck, fault=stored_sheets.FORMULA_ERROR)
    if isinstance(value, CellRichText):
        # In a corrected cell the old words are struck out, and the new ones stand beside them.
        standing = ""
        for run in value:
            if not _is_struck(run, is_struck):
                is_raised = isinstance(run, TextBlock) and run.font.vertAlign == "superscript"
                standing = stored_sheets.with_run(standing, str(run), is_raised)
        return Stored(standing) if standing.strip() else Stored(str(value), is_struck=True)
    is_date = cell.data_type == "n" and cell.style_array.numFmtId in EAST_ASIAN_DATE_FORMATS
    if is_date and (day := stored_sheets.day_of_number(value, is_1904)):
        return Stored(day, "yyyy-mm-dd", is_struck)
    return Stored(value, cell.number_format or "General", is_struck)


def _is_struck(run: str | TextBlock, is_cell_struck: bool) -> bool:
    return bool(run.font.strike) if isinstance(run, TextBlock) else is_cell_struck
