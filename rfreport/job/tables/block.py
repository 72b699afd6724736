"""One header, of one or several lines, and how it maps the cells of the rows under it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rfreport.job.folder import Log
from rfreport.job.tables import across
from rfreport.job.tables.headers import Heading, Vocabulary
from rfreport.job.tables.records import Entry, Record
from rfreport.job.tables.sheet import Cell, Line, Sheet, column_letters
from rfreport.job.tables.titles import facts_in
from rfreport.job.values.text import nearest, quoted

_GROUP_WORDS = re.compile(r"(?:(?:measured|measurement|test|results?|configuration|set-?up|lte|eut|dut)\W*)+", re.I)
_GROUP_COLUMNS = ("band", "bandwidth", "mode", "rb_size", "antenna")
_TEXT_COLUMNS = ("mode", "position", "description")


@dataclass
class _Place:
    """Where a column's cells are. `part` picks one side of a cell such as 1/49."""

    heading: Heading
    header: Cell
    indexes: list[int] = field(default_factory=list)
    part: int | None = None


def stacked_heading(texts: Sequence[str], vocabulary: Vocabulary) -> Heading | None:
    """Words above a header count: `Target` over `Permittivity` is not the permittivity."""
    heading = vocabulary.heading(" ".join(texts))
    if heading or len(texts) < 2:
        return heading
    return stacked_heading(texts[1:], vocabulary) if _GROUP_WORDS.fullmatch(texts[0]) else None


class Block:
    def __init__(self, sheet: Sheet, lines: Sequence[Line], vocabulary: Vocabulary, log: Log) -> None:
        self.lines = tuple(lines)
        self.powers: dict[int, across.PowerColumn] = {}
        self.unused: dict[int, Cell] = {}
        self._sheet, self._vocabulary, self._log = sheet, vocabulary, log
        self._places: dict[str, _Place] = {}
        self._faults: list[tuple[str, Cell]] = []
        self._is_checked = False
        self._above: dict[str, Entry] | None = None
        self._not_repeated: set[str] = set()
        self.width = max(len(line.cells) for line in lines)
        has_axes = vocabulary.spec.name == "conducted_power"
        self._labels = [across.axis_label(line, vocabulary) if has_axes else None for line in lines]
        for index in range(self.width):
            if has_axes and (powers := across.power_column(self._stack(index), vocabulary)):
                self.powers[index] = powers
            else:
                self._name_column(index)
        self._taken = {index for place in self._places.values() for index in place.indexes} | self.powers.keys()

    @property
    def header(self) -> tuple[str, ...]:
        return tuple(" ".join(cell.text for cell, _ in self._stack(index)) for index in range(self.width))

    @cached_property
    def _shared_power_unit(self) -> str | None:
        """Labs often give the unit only once, over the tune-up limit beside the powers."""
        found = {facts_in(text).get("power_unit") for text in self.header} - {None}
        return found.pop() if len(found) == 1 else None

    def has(self, name: str) -> bool:
        return name in self._places

    def is_decimal_column(self, index: int) -> bool:
        return any(place.heading.column.dimension and index in place.indexes for place in self._places.values())

    def is_used(self, index: int) -> bool:
        return index in self._taken

    def records(self, line: Line, from_titles: Mapping[str, Entry], power_unit: str | None) -> Iterator[Record]:
        entries = dict(from_titles) | {name: self._entry(place, line) for name, place in self._places.items()}
        if not self._is_checked:
            self._check(entries.keys())
        if not self.powers:
            yield Record(self._sheet, self._anchor(line, entries), entries)
            return
        entries = self._filled_down(entries)
        seen: dict[Cell, Mapping[str, Entry]] = {}
        for index, column in self.powers.items():
            cell = line.at(index)
            if cell.is_blank or seen.get(cell) == column.entries:
                continue
            is_shared = cell in seen or cell.row < line.number
            seen[cell] = column.entries
            unit = column.unit or power_unit or self._shared_power_unit
            power = Entry(_not_shared(cell) if is_shared else cell, unit, column.header or self.lines[0].filled[-1])
            absent = {"channel": Entry(self.lines[-1].at(index)._replace(text=""))}
            yield Record(self._sheet, cell, absent | entries | column.entries | {"power": power})

    def _filled_down(self, entries: dict[str, Entry]) -> dict[str, Entry]:
        """Blank cells under a group's first row stand for it, as merged ones do once they are saved as CSV."""
        blank = {name for name in _GROUP_COLUMNS if self.has(name) and entries[name].cell.is_blank}
        band, above = entries.get("band"), self._above
        if above and band and band.cell.text not in ("", above["band"].cell.text):
            above = None
        if above:
            entries = entries | {name: above[name] for name in blank - self._not_repeated}
        else:
            # A label that is missing from the first row may stand in the middle of its group instead.
            self._not_repeated = blank
        self._above = entries if band else None
        return entries

    def _stack(self, index: int) -> list[tuple[Cell, Cell | None]]:
        stack: dict[Cell, Cell | None] = {}
        for number, (line, label) in enumerate(zip(self.lines, self._labels, strict=True)):
            cell = line.at(index)
            if cell.is_blank and any(not lower.at(index).is_blank for lower in self.lines[number + 1 :]):
                cell = self._group_cell(number, index)
            is_only_a_label = cell == label and any(
                not other.at(index).is_blank for other in self.lines if other is not line
            )
            if not cell.is_blank and not is_only_a_label:
                stack.setdefault(cell, label)
        return list(stack.items())

    def _group_cell(self, number: int, index: int) -> Cell:
        """Where nothing is merged, as in a CSV file, words stand over the first column of their group only."""
        line, last = self.lines[number], self.lines[-1]
        for left in range(index - 1, -1, -1):
            if last.at(left).is_blank or last.at(left).row < last.number:
                break
            if not line.at(left).is_blank:
                are_both_names = all(self._vocabulary.heading(cell.text) for cell in (line.at(left), last.at(index)))
                is_single = across.is_axis_value(line.at(left)) or are_both_names
                is_mass = re.fullmatch(r"10? ?-?g", last.at(index).text, re.I)
                return line.at(left) if is_mass or not is_single else line.at(index)
        return line.at(index)

    def _name_column(self, index: int) -> None:
        cells = [cell for cell, _ in self._stack(index)]
        if not cells:
            return
        texts = [cell.text for cell in cells]
        header = cells[-1]._replace(text=" ".join(texts))
        if heading := stacked_heading(texts, self._vocabulary):
            self._place(_Place(heading, header, [index]))
        elif pair := self._vocabulary.pair(header.text):
            for part, heading in enumerate(pair):
                self._place(_Place(heading, header, [index], part))
        else:
            self.unused[index] = header

    def _place(self, place: _Place) -> None:
        column, unit = place.heading.column, place.heading.unit
        first = self._places.setdefault(column.name, place)
        if first is not place and first.header == place.header:
            first.indexes += place.indexes
        elif first is not place:
            letters = " and ".join(column_letters(cell.column) for cell in (first.header, place.header))
            both = f"{quoted(first.header.text)} and {quoted(place.header.text)} (columns {letters})"
            self._faults.append((f"The headers {both} both mean {column.name}. Rename or remove one.", place.header))
            self.unused[place.indexes[0]] = place.header._replace(text="")
        elif unit and column.dimension and not column.dimension.knows(unit):
            message = f"The unit in the header {quoted(place.header.text)} does not fit. Use {column.dimension.advice}."
            self._faults.append((message, place.header))
            place.heading = Heading(column, column.dimension.unit)

    def _entry(self, place: _Place, line: Line) -> Entry:
        name, cell = place.heading.column.name, line.at(place.indexes[0])
        if len(place.indexes) > 1:
            cells = list(dict.fromkeys(line.at(index) for index in place.indexes if not line.at(index).is_blank))
            joined = (" " if name in _TEXT_COLUMNS else " | ").join(cell.text for cell in cells)
            cell = cells[0]._replace(text=joined, is_number=False) if len(cells) > 1 else (cells or [cell])[0]
        if place.part is not None and not cell.is_blank and not cell.is_dash:
            parts = re.split(r" ?[/#@(] ?", cell.text.rstrip(")"))
            fault = None if len(parts) == 2 else "must be two values with / between them."
            cell = cell._replace(fault=cell.fault or fault, text=cell.text if fault else parts[place.part])
        if name == "band" and "lte" in place.header.text.lower() and re.fullmatch(r"(?i)(band|b)? ?\d+", cell.text):
            cell = cell._replace(text=f"LTE {cell.text}")
        if cell.row < line.number and name in self._vocabulary.spec.results and name not in ("scan", "tune_up"):
            cell = _not_shared(cell)
        return Entry(cell, place.heading.unit, place.header)

    def _anchor(self, line: Line, entries: Mapping[str, Entry]) -> Cell:
        results = (entries[name].cell for name in self._vocabulary.spec.results if name in entries)
        return next((cell for cell in results if not cell.is_blank and cell.row == line.number), line.own[0])

    def _check(self, names: Iterable[str]) -> None:
        """Left until there is a row, since a table that is still empty is no fault."""
        self._is_checked = True
        spec, top = self._vocabulary.spec, self.lines[0].filled[0]
        present = {*names, *(name for column in self.powers.values() for name in ("power", *column.entries))}
        missing = [[column] for column in spec.required if column.name not in present]
        if spec.results and not present & set(spec.results) and spec.column(spec.results[0]) not in spec.required:
            missing.append([spec.column(name) for name in spec.results])
        for columns in missing:
            typed = nearest(columns[0].heading, (cell.text for cell in self.unused.values()))
            advice = f"If {quoted(typed)} is that column, rename it." if typed else "Add it."
            self._faults.append((f"The column {' or '.join(c.heading for c in columns)} is missing. {advice}", top))
        if self.powers and self.has("power"):
            header = self._places["power"].header
            self._faults.append(
                (f"{quoted(header.text)} has no channel above it, as the other powers do. Add it.", header)
            )
        for message, cell in self._faults:
            self._log.refuse(self._sheet.file, message, *self._sheet.place(cell))


def _not_shared(cell: Cell) -> Cell:
    fault = "is merged over several measurements. Unmerge it, and give each its own value or -."
    return cell if cell.is_dash or cell.is_blank else cell._replace(fault=fault)
