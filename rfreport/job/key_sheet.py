"""The keys of a job or a lab profile as a sheet of a workbook.

Each row is one key, written with dots: `device.model`. Its values stand to the right. A list takes a column for each
item, so that each source, band or revision has a column of its own:

    sources.name              Bluetooth LE      Wi-Fi
    sources.power             4 dBm             17 dBm
    sar.bands                 LTE 2             LTE 13
    sar.bands.bandwidths      10 MHz, 20 MHz    10 MHz
    sar.antennas              Main              Aux
    sar.antennas.Back         2 mm              4 mm

A list inside a list stands in one cell. The result is the data that the same keys give in YAML.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from rfreport.job.folder import Log
from rfreport.job.key_places import KeyFile, KeyPath
from rfreport.job.key_shapes import Kind, Shape
from rfreport.job.names import name_key
from rfreport.job.schema_types import DATE_EXAMPLE
from rfreport.job.tables.format_labels import with_label
from rfreport.job.tables.sheet import Cell, Line, Sheet
from rfreport.job.validation import unknown_key_advice
from rfreport.job.values.text import UnreadableError, one_line, quoted

NOTES_HEADER = "Notes"
NO_ITEMS = "none"  # in the row of a list: that it is empty, as [] says in YAML
ANY_NAME = "NAME"  # at the end of a key, for the user to replace

# Lists of short names. A comma parts their items, while in other text it is part of an address or a sentence.
_LISTS_OF_NAMES = frozenset(
    {"equipment", "positions", "position", "accessories", "members", "simultaneous", "colocated", "checked_rules"}
    | {"exposure", "antenna", "source", "item", "standalone"}
)
_ITEM = re.compile(r'\s*(?:"([^"]*)"|((?:[^,;，；、\n]|(?<=\d),(?=\d))+))')
_NO_NAME = f"has no name. End the key with a dot and the name, in place of {ANY_NAME}."
_EMPTY_LISTS = ("simultaneous",)


@dataclass
class _Node:
    """A key while the sheet is read. `cell` holds its own value, or its name where the user chooses that."""

    at: Cell
    cell: Cell | None = None
    under: dict[str | int, "_Node"] = field(default_factory=dict)

    def child(self, key: str | int, at: Cell) -> "_Node":
        return self.under.setdefault(key, _Node(at))


def read_key_sheet(sheet: Sheet, shape: Shape, log: Log) -> KeyFile:
    """Return the keys of a sheet as plain data, with the cell of each. Faults are logged."""
    return _Reader(sheet, log).read(shape)


def is_parted_by_commas(key: str, item: Shape) -> bool:
    """Whether a comma or semicolon parts the items of this list in one cell. A line break always does."""
    return key in _LISTS_OF_NAMES or not (item.is_text or key in ("date", "tested"))


class _Reader:
    def __init__(self, sheet: Sheet, log: Log) -> None:
        self._sheet, self._log = sheet, log
        self._file = KeyFile(sheet.file)
        self._root = _Node(Cell("", 1, 1))
        self._key_column = 1

    def read(self, shape: Shape) -> KeyFile:
        header = next((line for line in self._sheet.lines if name_key(line.filled[0].text) == "key"), None)
        notes = set()
        if header:
            self._key_column = header.filled[0].column
            notes = {cell.column for cell in header.cells if name_key(cell.text) in ("note", "notes")}
        for line in self._sheet.lines:
            if header is None or line.number > header.number:
                self._read_line(line, notes, shape)
        self._file.data = self._data(self._root, shape, ())
        return self._file

    def _read_line(self, line: Line, notes: set[int], shape: Shape) -> None:
        key = line.at(self._key_column - 1)
        values = [cell for cell in line.filled if cell.column != self._key_column and cell.column not in notes]
        self._file.typed_lines[line.number] = _shown(line, notes)
        if key.text.startswith("#"):
            return
        for cell in filter(lambda cell: cell.is_struck or key.is_struck, tuple(values)):
            message = f"{key.text} {quoted(cell.text)} is struck out, so it is left out. Delete it, or restore it."
            self._log.unused(self._sheet.file, message, *self._sheet.place(cell))
            values.remove(cell)
        if not values:
            self._note_blank_key(key, max(notes, default=1) + 1)
        for cell in values:
            try:
                if key.is_blank:
                    raise UnreadableError("has no key. Type its key into the column Key, or remove it.")
                if cell.fault:
                    raise UnreadableError(cell.fault)
                self._put(self._root, shape, key.text, cell, is_in_column=False)
            except UnreadableError as error:
                self._refuse(cell, f"{key.text} {quoted(cell.text)} {error}".lstrip())
            except _UnknownKeyError as error:
                self._refuse(key, str(error))

    def _note_blank_key(self, key: Cell, column: int) -> None:
        """So that a finding about a missing key points at the cell to fill in."""
        path = tuple(key.text.split("."))
        if key.text and path not in self._file.lines:
            self._file.note(path, key.row, self._sheet.reference(key.row, column))

    def _put(self, node: _Node, shape: Shape, key: str, cell: Cell, *, is_in_column: bool) -> None:
        """Follow the dotted key down the schema. The first list on the way takes its item from the cell's column."""
        has_named_values = shape.kind is Kind.NAMED and shape.item.kind is Kind.VALUE
        if has_named_values and (key or not is_in_column):
            if key in ("", ANY_NAME):
                raise UnreadableError(_NO_NAME)
            self._put(node.child(key, cell), shape.item, "", cell, is_in_column=is_in_column)
        elif shape.inner and not is_in_column:
            self._put(node.child(cell.column, cell), shape.inner, key, cell, is_in_column=True)
        elif key:
            first, _, rest = key.partition(".")
            section = shape.item
            name = section.key_named(first)
            if name is None:
                raise _UnknownKeyError(first, section)
            self._put(node.child(name, cell), section.keys[name], rest, cell, is_in_column=is_in_column)
        elif node.cell:
            earlier = self._sheet.reference(node.cell.row, node.cell.column)
            raise UnreadableError(f"is a second value; the first is in {earlier}. Keep one of them.")
        elif cell.as_date and DATE_EXAMPLE in shape.item.examples:
            # Only the workbook knows from which year it counts its days.
            node.cell = node.at = cell._replace(text=cell.as_date)
        else:
            node.cell = node.at = cell

    def _data(self, node: _Node, shape: Shape, path: KeyPath) -> Any:
        self._note(path, node.at)
        if shape.kind is Kind.SECTION:
            return self._section(node, shape, path)
        if shape.kind is Kind.NAMED:
            return self._named(node, shape, path)
        if shape.kind is Kind.LIST:
            return self._list(node, shape, path)
        if shape.is_text:
            return self._text(_typed(_with_shown_zeros(node.at)))
        return self._text(_typed(node.at))

    def _section(self, node: _Node, shape: Shape, path: KeyPath) -> Any:
        keys = {name: self._data(under, shape.keys[str(name)], (*path, name)) for name, under in node.under.items()}
        if node.cell is None:
            return keys
        if shape.short and not keys:
            return self._data(node, shape.short, path)
        if shape.short and shape.main_key and shape.main_key not in keys:
            main = _Node(node.cell, node.cell)
            return keys | {shape.main_key: self._data(main, shape.keys[shape.main_key], (*path, shape.main_key))}
        rows = ", ".join(f"{_last_key(path)}.{name}" for name in list(shape.keys)[:3])
        self._refuse(node.cell, f"{quoted(node.cell.text)} cannot stand in this row. Use the rows {rows} and so on.")
        return keys

    def _named(self, node: _Node, shape: Shape, path: KeyPath) -> dict[str, Any]:
        named: dict[str, Any] = {}
        if node.cell:
            self._refuse(node.cell, f"{_last_key(path)} {quoted(node.cell.text)} {_NO_NAME}")
        for key, under in _in_order(node):
            name = key
            if isinstance(key, int):
                if under.cell is None:
                    self._refuse(under.at, f"This column has no name. Type one into the row {_dotted(path)}.")
                    continue
                name, under = under.cell.text, _Node(under.cell, None, under.under)
            if name in named:
                self._refuse(under.at, f"{_dotted(path)} names {quoted(name)} twice. Keep one of them.")
            named[str(name)] = self._data(under, shape.item, (*path, name))
        return named

    def _list(self, node: _Node, shape: Shape, path: KeyPath) -> list[Any]:
        if node.under and all(isinstance(key, int) for key in node.under):
            columns = [under for _, under in _in_order(node)]
            if _last_key(path) in _EMPTY_LISTS and [name_key(each.at.text) for each in columns] in ([NO_ITEMS], [""]):
                return []
        else:
            columns = [node]
        items = [item for column in columns for item in self._items(column, shape.item, path, column is node)]
        return [self._data(item, shape.item, (*path, index)) for index, item in enumerate(items)]

    def _items(self, node: _Node, item: Shape, path: KeyPath, is_inner_list: bool) -> list[_Node]:
        """The items that one column holds: one, or several in one cell."""
        if item.kind is Kind.VALUE:
            cell = _with_shown_zeros(node.at) if item.is_text else node.at
            return _parts(cell, is_parted_by_commas(_last_key(path), item))
        if not is_inner_list:
            return [node]
        return _sections_in_cells(node)

    def _text(self, text: str) -> str:
        self._file.scalars.append(text)
        return text

    def _note(self, path: KeyPath, cell: Cell) -> None:
        if path:
            self._file.note(path, *self._sheet.place(cell))

    def _refuse(self, cell: Cell, message: str) -> None:
        self._log.refuse(self._sheet.file, message, *self._sheet.place(cell))


class _UnknownKeyError(Exception):
    def __init__(self, typed: str, section: Shape) -> None:
        advice = "The key ends before it. Remove it."
        if section.keys:
            advice = unknown_key_advice(typed, list(section.keys)) or f"Use one of: {', '.join(section.keys)}."
        super().__init__(f"{quoted(typed)} in this key is not known. {advice}")


def _shown(line: Line, notes: set[int]) -> tuple[str, ...]:
    """The row without its notes, and with one blank cell where it has no value."""
    last = max(line.filled[-1].column, max(notes, default=1) + 1)
    cells = [line.at(index).text for index in range(last)]
    for column in notes:
        cells[column - 1] = ""
    return tuple(cells)


def _in_order(node: _Node) -> list[tuple[str | int, _Node]]:
    """Columns from left to right, and names from top to bottom."""
    if all(isinstance(key, int) for key in node.under):
        return sorted(node.under.items(), key=lambda pair: pair[0])
    return list(node.under.items())


def _typed(cell: Cell) -> str:
    if cell.unit or cell.prefix:  # which its number format shows
        return with_label(cell).text
    return (cell.typed or cell.text).replace("\r", "")


def _with_shown_zeros(cell: Cell) -> Cell:
    """A version that its number format shows as 1.30 is stored as 1.3."""
    if not cell.is_number or not cell.decimals or not re.fullmatch(r"\d+(\.\d+)?", cell.text):
        return cell
    whole, _, decimals = cell.text.partition(".")
    return cell._replace(text=f"{whole}.{decimals.ljust(cell.decimals, '0')}")


def _parts(cell: Cell, by_commas: bool) -> list[_Node]:
    texts = _typed(cell).split("\n")
    if by_commas:
        texts = [match[1] or match[2] or "" for match in _ITEM.finditer(_typed(cell))]
    return [_part(cell, text) for text in texts if text.strip()]


def _sections_in_cells(node: _Node) -> list[_Node]:
    """A list of sections inside a column: the first line of each cell is the first section, and so on."""
    sections: dict[int, _Node] = {}
    cells = {None: node.cell} | {name: under.cell for name, under in node.under.items()}
    for name, cell in cells.items():
        if cell is None:
            continue
        for index, text in enumerate(re.split(r"[;\n]", _typed(cell))):
            if not text.strip():
                continue
            part, section = _part(cell, text), sections.setdefault(index, _Node(cell))
            if name is None:
                section.at = section.cell = part.at
            else:
                section.under[name] = part
    return [sections[index] for index in sorted(sections)]


def _part(cell: Cell, text: str) -> _Node:
    part = cell._replace(text=one_line(text), typed=None)
    return _Node(part, part)


def _last_key(path: KeyPath) -> str:
    return next((part for part in reversed(path) if isinstance(part, str)), "")


def _dotted(path: KeyPath) -> str:
    return ".".join(part for part in path if isinstance(part, str))
