"""One header, of one or several lines, and how it maps the cells of the rows under it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from rfreport.job.tables import across
from rfreport.job.tables.format_labels import with_label
from rfreport.job.tables.header_stacks import stacked_heading, stacks_of
from rfreport.job.tables.headers import Vocabulary, names_loss_factor
from rfreport.job.tables.places import JOINED_COLUMNS, Place, Placing, place_columns
from rfreport.job.tables.records import Entry, Header, Record
from rfreport.job.tables.sheet import Cell, Line, Sheet
from rfreport.job.tables.specs import DATE_COLUMNS, REPEAT_COLUMNS
from rfreport.job.tables.target_lines import ROLES, role_named_by
from rfreport.job.tables.titles import facts_in, mass_named_by
from rfreport.job.values.text import quoted

_FRAME_AVERAGE = re.compile(r"\bframe[ -]?(?:av|p(?:ower|wr))", re.I)
# No value in these can be a word such as Max or Total.
_CLOSED_COLUMNS = ("date", "band", "exposure", "channel", "frequency", "plot_number", "row_number")
_TEXT_COLUMNS = (*JOINED_COLUMNS, "description")
# The names in these must agree with job.yaml. An antenna, a liquid or a dipole keeps its bare number, under which
# reports have been issued.
_NAME_COLUMNS = ("band", "position", "state", "source")
_COMBINATION = re.compile(r"\*? ?(?:(?:dc|ca)[ _-]?[bn]?\d|[bn]?\d+[a-c]? ?[-_+])", re.I)
_RESULT_WITH_WORDS = re.compile(r"sar\W*\d+[.,]\d+|\d+[.,]\d+ ?\(\d\)", re.I)
_CELLS_IN_A_TITLE = 4
_SERIAL_OR_DAY = re.compile(r"\S*\d\S*|\S+ \d+,? \d{4}|\d+ \S+ \d{4}")


class Block:
    """A header. `powers` are its columns of conducted powers, where channels run across the page."""

    def __init__(self, sheet: Sheet, lines: Sequence[Line], vocabulary: Vocabulary) -> None:
        self.lines = tuple(lines)
        self.width = max(len(line.cells) for line in lines)
        self._sheet, self._vocabulary = sheet, vocabulary
        self._stacks = stacks_of(lines, vocabulary)

    @cached_property
    def header(self) -> tuple[str, ...]:
        """Each column's header, as typed."""
        return tuple(" ".join(cell.text for cell, _ in stack) for stack in self._stacks)

    @cached_property
    def powers(self) -> dict[int, across.PowerColumn]:
        """By index, what the header says of each column of powers."""
        if not across.has_axes(self._vocabulary):
            return {}
        found = (across.power_column(stack, self._vocabulary) for stack in self._stacks)
        powers = {index: column for index, column in enumerate(found) if column}
        if self._power_name == "tune_up":
            others = (text for index, text in enumerate(self.header) if index not in powers)
            if any(across.names_power(text, self._vocabulary) for text in others):
                return {}  # the limits have their own column
        return powers

    @property
    def _power_name(self) -> str:
        return self._vocabulary.spec.results[0]

    @cached_property
    def faults(self) -> list[tuple[str, Cell]]:
        """What is wrong with the header, and in which cell."""
        faults = list(self._placing.faults)
        if self.powers and self.has("power"):
            header = self._placing.places["power"].header
            faults.append((f"{quoted(header.text)} has no channel above it, as the other powers do. Add it.", header))
        return faults

    @cached_property
    def title(self) -> Cell | None:
        """A header cell that says what a title would: `Position of hotspot with 10 mm`."""
        position = self._placing.places.get("position")
        return position.header if position and not position.heading.is_listed else None

    def has(self, name: str) -> bool:
        """Whether the header names this column."""
        return name in self._placing.places

    def header_cell(self, index: int) -> Cell | None:
        """The header of one column, with the text of all its lines."""
        if index >= self.width or not self._stacks[index]:
            return None
        return self._stacks[index][-1][0]._replace(text=self.header[index])

    def is_decimal_column(self, index: int) -> bool:
        """Whether the column holds quantities."""
        places = self._placing.places.values()
        return any(place.heading.column.dimension and index in place.indexes for place in places)

    def is_text_column(self, cell: Cell) -> bool:
        """Whether the cell stands in a column of free text, where `Max` could be the name of a state or a source."""
        places = self._placing.places.values()
        return any(place.name not in _CLOSED_COLUMNS and cell.column - 1 in place.indexes for place in places)

    def is_unlikely_row(self, line: Line, is_like_a_title: bool) -> bool:
        """Whether the line is a row of the table, although it has so few figures that it may pass for a title or note.

        Such are `DC_2A_n78A` alone, `*Dipole | D835V2 | 4d162`, and `Repeated | 1.21` under merged cells.
        """
        if self.has("combination"):
            return any(_COMBINATION.match(cell.text) for cell in self._cells_under(("combination",), line))
        if self.has("serial") or self.has("due"):
            cells = self._cells_under(("serial", "calibrated", "due"), line)
            return len(line.own) >= 3 and any(_SERIAL_OR_DAY.fullmatch(cell.text) for cell in cells)
        if self.powers or len(line.own) > _CELLS_IN_A_TITLE:
            return False
        label = line.own[0]
        results = self._cells_under((*self._measured_columns, *REPEAT_COLUMNS, "dielectric"), line)
        if not is_like_a_title:
            return any(_RESULT_WITH_WORDS.fullmatch(cell.text) for cell in results)
        return any(cell.is_numeric for cell in results) and (self._is_label(label) or not label.text.endswith(":"))

    def is_used(self, index: int) -> bool:
        """Whether the column's cells go into the rows."""
        return index in self._used

    def is_understood(self, index: int, cell: Cell) -> bool:
        """Whether the cell is used, or is known not to be needed."""
        return index in self._used or index in self._ignored or self._is_label(cell)

    def records(self, line: Line, from_titles: Mapping[str, Entry], facts: Mapping[str, str]) -> Iterator[Record]:
        """The record of this line, or one for each power where channels run across the page."""
        own = {name: self._entry(name, place, line) for name, place in self._placing.places.items()}
        entries = dict(from_titles) | own
        if not self.powers:
            kind = next(filter(None, map(self._kind_in, line.own)), None)
            role = next(filter(None, map(self._role_in, line.filled)), None) if self._role_columns else None
            if kind or role:
                entries = {name: entry for name, entry in entries.items() if not self._holds_label(name, line)}
            yield Record(self._sheet, self._anchor(line, entries), entries, self._summary, facts, kind, role)
            return
        seen: dict[Cell, Mapping[str, Entry]] = {}
        for index, column in self.powers.items():
            cell = line.at(index)
            if cell.is_blank or seen.get(cell) == column.entries:
                continue
            is_shared = cell in seen or cell.row < line.number
            seen[cell] = column.entries
            unit = column.unit or facts.get("power_unit") or self._shared_power_unit
            power = Entry(_not_shared(cell) if is_shared else cell, unit, column.header or self.lines[0].filled[-1])
            row = entries | column.entries | {self._power_name: power}
            if self._power_name == "power" and "channel" not in row and "frequency" not in row:
                row["channel"] = Entry(self.lines[-1].filled[0]._replace(text=""))  # refused as blank
            if limit := self._limits.get(index):
                row["tune_up"] = Entry(line.at(limit.indexes[0]), limit.heading.unit or unit, limit.header, False)
            yield Record(self._sheet, cell, row, self._summary, facts)

    @cached_property
    def _placing(self) -> Placing:
        places = self._places
        if self.powers and self._power_name == "power":
            places = [place for place in places if place.name != "tune_up"]
        return place_columns(places, self._vocabulary.spec)

    @cached_property
    def _places(self) -> list[Place]:
        return [place for index in range(self.width) if index not in self.powers for place in self._places_at(index)]

    @cached_property
    def _limits(self) -> dict[int, Place]:
        """By the index of each column of powers, the column of its tune-up limit."""
        places = (place for place in self._places if not _FRAME_AVERAGE.search(place.header.text))
        limits = {place.indexes[0]: place for place in places if place.name == "tune_up"}
        return {power: limits[limit] for power, limit in across.limit_columns(self.powers, limits).items()}

    @cached_property
    def _used(self) -> set[int]:
        places = (*self._placing.places.values(), *self._limits.values())
        return {index for place in places for index in place.indexes} | self.powers.keys()

    @cached_property
    def _measured_columns(self) -> set[str]:
        """One printout or one limit may serve several rows, but one measured value may not."""
        return {*self._vocabulary.spec.results, "sar"} - {"scan", "tune_up"}

    @cached_property
    def _ignored(self) -> set[int]:
        ignored = {index for place in self._placing.ignored for index in place.indexes}
        if across.has_axes(self._vocabulary):
            # rfreport works out the frame averages itself. Beside them may stand limits of their own.
            ignored |= {index for index, text in enumerate(self.header) if _FRAME_AVERAGE.search(text)}
            if self._limits:
                ignored |= {place.indexes[0] for place in self._places if place.name == "tune_up"}
        return ignored

    @cached_property
    def _summary(self) -> Header:
        unused = tuple(text for index, text in enumerate(self.header) if text and index not in self._used)
        return Header(self.lines[0].filled[0], unused)

    @cached_property
    def _shared_power_unit(self) -> str | None:
        """Labs often give the unit only once, over the tune-up limit beside the powers."""
        found = {facts_in(text).get("power_unit") for text in self.header} - {None}
        return found.pop() if len(found) == 1 else None

    @cached_property
    def _has_vague_columns(self) -> bool:
        return any(place.heading.column.variants for place in self._placing.places.values())

    def _kind_in(self, cell: Cell) -> str | None:
        """What a cell such as `10g` or `Conductivity` says that its line is about, if the header does not say."""
        if not self._has_vague_columns or cell.is_number:
            return None
        heading = self._vocabulary.heading(cell.text)
        return mass_named_by(cell.text) or (heading.column.kind if heading else None)

    @cached_property
    def _role_columns(self) -> int:
        """How many columns from the left may say what a line holds. None may where the targets have a column."""
        spec, places = self._vocabulary.spec, self._placing.places
        if spec.name not in ROLES or any("target" in name for name in places):
            return 0
        measured = (place for name, place in places.items() if name in spec.results and place.heading.column.kind)
        return min((place.indexes[0] for place in measured), default=0)

    def _role_in(self, cell: Cell) -> str | None:
        return role_named_by(cell.text, self._vocabulary.spec) if cell.column <= self._role_columns else None

    def _is_label(self, cell: Cell) -> bool:
        """Whether the cell only says what its line is about, or what it holds."""
        is_loss_factor = self.has("dielectric") and names_loss_factor(cell.text)
        return is_loss_factor or bool(self._kind_in(cell) or self._role_in(cell))

    def _holds_label(self, name: str, line: Line) -> bool:
        place = self._placing.places.get(name)
        return place is not None and any(self._is_label(line.at(index)) for index in place.indexes)

    def _cells_under(self, names: Sequence[str], line: Line) -> list[Cell]:
        places = [self._placing.places[name] for name in names if self.has(name)]
        return [cell for cell in line.own if any(cell.column - 1 in place.indexes for place in places)]

    def _places_at(self, index: int) -> list[Place]:
        header = self.header_cell(index)
        if header is None:
            return []
        texts = [cell.text for cell, _ in self._stacks[index]]
        if self.powers and self._vocabulary.column_name(texts[-1]) == "tune_up":
            texts = texts[-1:]  # the antenna or the band above it is that of the powers beside it
        if heading := stacked_heading(texts, self._vocabulary):
            return [Place(heading, header, (index,))]
        pair = self._vocabulary.pair(header.text) or ()
        return [Place(heading, header, (index,), part) for part, heading in enumerate(pair)]

    def _entry(self, name: str, place: Place, line: Line) -> Entry:
        cell, unit = _joined_cell(place, line), place.heading.unit
        if place.part is not None:
            cell = _part_of(cell, place.part)
            if name == "frequency":
                unit = unit or "MHz"  # if that is wrong it cannot pass, as it is checked against the channel
        if cell.is_number and (cell.prefix or cell.unit) and _is_read_with_label(name, cell):
            cell = with_label(cell)
        if name == "band" and self._is_bare_lte_band(place, cell):
            cell = cell._replace(text=f"LTE {cell.text}")
        if name == "tune_up" and not unit:
            unit = self._shared_power_unit
        is_result = name in self._measured_columns
        if is_result and cell.shows_dash:
            cell = cell._replace(text="-", is_number=False)
        if cell.as_date and name in DATE_COLUMNS:
            cell = cell._replace(text=cell.as_date, is_number=False, unit=None, prefix=None)
        if cell.row < line.number and is_result:
            cell = _not_shared(cell)
        return Entry(cell, unit, place.header, place.heading.is_strict, place.heading.feed_mw)

    def _is_bare_lte_band(self, place: Place, cell: Cell) -> bool:
        """`2` is LTE 2 under a header that says LTE. So is `Band 2` beside resource blocks, as NR would have an n."""
        match = re.fullmatch(r"(?i)(band|b)? ?\d+", cell.text)
        return match is not None and ("lte" in place.header.text.lower() or bool(match[1] and self.has("rb_size")))

    def _anchor(self, line: Line, entries: Mapping[str, Entry]) -> Cell:
        results = (entries[name].cell for name in self._vocabulary.spec.results if name in entries)
        return next((cell for cell in results if not cell.is_blank and cell.row == line.number), line.own[0])


def _is_read_with_label(column: str, cell: Cell) -> bool:
    """Whether the words of a number format are part of the value, as in `Edge 2`, or the duty cycle `1:1.58`."""
    return column in _NAME_COLUMNS or (column == "duty_cycle" and (cell.prefix or "").replace(" ", "") == "1:")


def _joined_cell(place: Place, line: Line) -> Cell:
    """Several cells under one header are one text. Two numbers are joined with a bar, so that they cannot be read."""
    if len(place.indexes) == 1:
        return line.at(place.indexes[0])
    cells = list(dict.fromkeys(line.at(index) for index in place.indexes if not line.at(index).is_blank))
    separator = " | "
    if place.name in _TEXT_COLUMNS:
        cells, separator = [cell for cell in cells if not cell.is_dash] or cells[:1], " "
    if len(cells) < 2:
        return cells[0] if cells else line.at(place.indexes[0])
    return cells[0]._replace(text=separator.join(cell.text for cell in cells), is_number=False)


def _part_of(cell: Cell, part: int) -> Cell:
    if cell.is_blank or cell.is_dash:
        return cell
    parts = re.split(r" ?[/#@(] ?", cell.text.rstrip(")"))
    if len(parts) != 2:
        return cell._replace(fault=cell.fault or "must be two values with / between them.")
    return cell._replace(text=parts[part])


def _not_shared(cell: Cell) -> Cell:
    if cell.is_dash or cell.is_blank:
        return cell
    return cell._replace(fault="is merged over several measurements. Unmerge it, and give each its own value or -.")
