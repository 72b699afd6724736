"""OpenDocument spreadsheets, as LibreOffice saves them.

The XML is read directly: the libraries for this format either leave out merges and struck-out text, or build every
repeated empty cell of a sheet.
"""

import datetime as dt
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from rfreport.job import limits
from rfreport.job.tables import stored_sheets
from rfreport.job.tables.stored_sheets import Stored, StoredSheet, check_size, too_large
from rfreport.job.values.text import one_line

CONTENT = "content.xml"
_OFFICE, _TABLE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "style", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_SHOWN_NUMBER = re.compile(r"(1:|[^\d]*?)[-−+]?(\d+(?:[.,' \xa0]\d{3})*?)(?:[.,](\d+))?\s*([^\d\s.,]\D*)?")
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


@dataclass(frozen=True)
class _Styles:
    """The names of the styles that strike text out, that give a number format, hide a sheet, or raise text."""

    struck: frozenset[str] = frozenset()
    formatted: frozenset[str] = frozenset()
    hidden: frozenset[str] = frozenset()
    raised: frozenset[str] = frozenset()


def read_ods(archive: ZipFile, is_wanted: Callable[[str], bool]) -> tuple[list[StoredSheet], list[str]]:
    """The wanted sheets, and the names of the others."""
    xml = archive.read(CONTENT)
    if xml.count(b"</table:table-cell>") > limits.TABLE_CELLS:
        raise too_large("with the most cells")
    content = fromstring(xml)
    styles = _styles_in(content)
    null_date = content.find(f".//{_TABLE}null-date")
    is_1904 = null_date is not None and null_date.get(f"{_TABLE}date-value", "").startswith("1904")
    sheets, others, cells = [], [], 0
    for table in content.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table"):
        name = one_line(table.get(f"{_TABLE}name", ""))
        if not is_wanted(name):
            others.append(name)
            continue
        sheet = StoredSheet(name, table.get(f"{_TABLE}style-name") in styles.hidden, is_1904)
        _read_rows(sheet, table, styles, cells)
        rows, columns = sheet.size
        cells += rows * columns
        sheets.append(sheet)
    return sheets, others


def _styles_in(content: Element) -> _Styles:
    struck, formatted, hidden, raised = set(), set(), set(), set()
    for style in content.iter(f"{_STYLE}style"):
        name = style.get(f"{_STYLE}name", "")
        if any(part.get(f"{_STYLE}text-line-through-style", "none") != "none" for part in style):
            struck.add(name)
        if any(part.get(f"{_TABLE}display") == "false" for part in style):
            hidden.add(name)
        if any(re.match("super|[1-9]", part.get(f"{_STYLE}text-position", "")) for part in style):
            raised.add(name)
        if style.get(f"{_STYLE}data-style-name") not in (None, "N0"):  # N0 is the General format
            formatted.add(name)
    return _Styles(frozenset(struck), frozenset(formatted), frozenset(hidden), frozenset(raised))


def _numbered(elements: Iterator[Element], repeats: str) -> Iterator[tuple[range, Element]]:
    """Each row, column or cell with the numbers that it stands for, since equal neighbours are stored once."""
    number = 1
    for element in elements:
        count = max(int(element.get(f"{_TABLE}number-{repeats}-repeated", 1)), 1)
        yield range(number, number + count), element
        number += count


def _read_rows(sheet: StoredSheet, table: Element, styles: _Styles, cells_before: int) -> None:
    column_styles: dict[int, str] = {}
    for columns, element in _numbered(table.iter(f"{_TABLE}table-column"), "columns"):
        within = range(columns.start, min(columns.stop, limits.TABLE_COLUMNS + 1))
        column_styles |= dict.fromkeys(within, element.get(f"{_TABLE}default-cell-style-name", ""))
        if element.get(f"{_TABLE}visibility", "visible") != "visible":
            sheet.hidden_columns.update(within)
    width = 0
    for rows, line in _numbered(table.iter(f"{_TABLE}table-row"), "rows"):
        is_hidden = line.get(f"{_TABLE}visibility", "visible") != "visible"
        for columns, cell in _numbered(iter(line), "columns"):
            if cell.tag != f"{_TABLE}table-cell" or not (len(cell) or cell.get(f"{_OFFICE}value-type")):
                continue
            width = max(width, columns[-1])
            check_size(sheet.name, rows[-1], width, cells_before)
            for column in columns:
                stored = _stored(cell, cell.get(f"{_TABLE}style-name") or column_styles.get(column, ""), styles)
                sheet.cells |= {(row, column): stored for row in rows}
            across, down = (int(cell.get(f"{_TABLE}number-{each}-spanned", 1)) for each in ("columns", "rows"))
            if across > 1 or down > 1:
                sheet.merges += [(columns[0], row, columns[0] + across - 1, row + down - 1) for row in rows]
            if is_hidden:
                sheet.hidden_rows.update(rows)


def _stored(cell: Element, style: str, styles: _Styles) -> Stored:
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = "\n".join(_text_of(paragraph, _Styles()) for paragraph in paragraphs)
    kind, is_struck = cell.get(f"{_OFFICE}value-type"), style in styles.struck
    if cell.get(f"{_CALC}value-type") == "error":
        return Stored(shown, is_struck=is_struck, fault=stored_sheets.FORMULA_ERROR)
    if kind == "date":
        has_day = len(re.findall(r"\d+|[^\W\d]{3,}", shown)) != 2
        day = dt.date.fromisoformat(cell.get(f"{_OFFICE}date-value", "")[:10])
        return Stored(day, "yyyy-mm-dd" if has_day else "yyyy-mm", is_struck)
    if kind == "time" and (time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        return Stored(dt.timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3])), "", is_struck)
    if kind in ("float", "percentage", "currency"):
        value = float(cell.get(f"{_OFFICE}value", ""))
        if style in styles.formatted or kind == "percentage":
            return Stored(value, _format_like(shown, value, kind == "percentage"), is_struck)
        return Stored(value, is_struck=is_struck)
    standing = "\n".join(_text_of(paragraph, styles) for paragraph in paragraphs)
    if shown.strip() and not standing.strip():
        return Stored(shown, is_struck=True)
    return Stored(standing, is_struck=is_struck)


def _format_like(shown: str, value: float, is_percentage: bool) -> str:
    """An Excel format that shows the number as the file says that it is shown."""
    if shown.strip() == "-":
        return '0;-0;"-"'
    match = _SHOWN_NUMBER.fullmatch(shown)
    if not match:
        return "0%" if is_percentage else "General"
    whole, decimals, unit = re.sub(r"\D", "", match[2]), match[3] or "", match[4] or ""
    digits = "0" * len(whole) if whole.startswith("0") else "0"
    if decimals:
        digits += "." + "0" * len(decimals)
    if is_percentage:
        return f"{digits}%"
    is_in_thousands = abs(value) > 1 and abs(float(f"{whole}.{decimals}0") * 1000 - abs(value)) < abs(value) / 2
    prefix = match[1].replace('"', "")
    return f'"{prefix}"{digits}{"," * is_in_thousands}"{unit.replace(chr(34), "in")}"'


def _text_of(element: Element, styles: _Styles) -> str:
    """The text, without the spans that these styles strike out."""
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab"):
        return " "
    if element.tag == f"{_TEXT}line-break":
        return "\n"
    if element.get(f"{_TEXT}style-name") in styles.struck:
        return ""
    text = element.text or ""
    for child in element:
        is_raised = child.get(f"{_TEXT}style-name") in styles.raised
        text = stored_sheets.with_run(text, _text_of(child, styles), is_raised) + (child.tail or "")
    return text
