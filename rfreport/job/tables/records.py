"""Turns the cells found for each row into a row of the model."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple

from rfreport.job.folder import Log
from rfreport.job.model import RowT
from rfreport.job.tables.columns import Column, Context
from rfreport.job.tables.sheet import Cell, Sheet
from rfreport.job.tables.specs import TableSpec
from rfreport.job.values import units
from rfreport.job.values.dates import date_order_of
from rfreport.job.values.numbers import Notation, Number, decimal_mark_of
from rfreport.job.values.text import UnreadableError, quoted

_IN_THOUSANDS = (units.FREQUENCY, units.INPUT_POWER)
_STORED_NUMBER = Notation(".")
_FINEST_DECIMALS = 6  # a computed cell has as many digits as a float


class Entry(NamedTuple):
    cell: Cell
    unit: str | None = None
    header: Cell | None = None


@dataclass(frozen=True)
class Record:
    """The cells of one row of the table, by column name. `anchor` is the cell that stands for the row."""

    sheet: Sheet
    anchor: Cell
    entries: Mapping[str, Entry]


class RowReader(Generic[RowT]):
    """Reads the records of one file, whose other cells settle decimal marks and the order of day and month."""

    def __init__(self, spec: TableSpec[RowT], records: Sequence[Record], log: Log) -> None:
        self._spec, self._records, self._log = spec, records, log
        typed: dict[str, set[str]] = defaultdict(set)
        self._decimals: dict[str, int] = defaultdict(int)
        for record in records:
            for name, (cell, _, _) in record.entries.items():
                if cell.is_number:
                    self._decimals[name] = max(self._decimals[name], _decimals_in(cell.text))
                else:
                    typed[name].add(cell.text)
        numeric = [column for column in spec.columns if column.dimension]
        file_mark = decimal_mark_of(text for column in numeric for text in typed[column.name])
        self._notations = {
            column.name: Notation(decimal_mark_of(typed[column.name]) or file_mark, column.dimension in _IN_THOUSANDS)
            for column in numeric
        }
        self._date_order = date_order_of(typed["date"] | typed["calibrated"] | typed["due"])
        self._known: dict[tuple[str, str, str | None, bool, int | None], object] = {}

    def rows(self) -> list[RowT]:
        read = (self._row(record) for record in self._records if not self._is_untested(record))
        return [row for row in read if row is not None]

    def _is_untested(self, record: Record) -> bool:
        cells = {name: entry.cell for name, entry in record.entries.items() if not entry.cell.is_blank}
        results = [name for name in self._spec.results if name in cells]
        if not results or not all(cells[name].is_dash for name in results):
            return False
        # A dash for the printout alone, or beside a reported SAR, does not say that nothing was measured.
        return results != ["scan"] and ("reported_sar" not in cells or cells["reported_sar"].is_dash)

    def _row(self, record: Record) -> RowT | None:
        values: dict[str, Any] = {}
        half_digit: dict[str, float] = {}
        is_whole = True
        for column in self._spec.columns:
            entry = record.entries.get(column.name)
            if entry is None:
                continue
            try:
                value = self._value(column, entry)
            except UnreadableError as error:
                self._refuse(record.sheet, column, entry, error)
                is_whole = False
                continue
            if isinstance(value, Number):
                half_digit[column.field] = value.half_digit
            values[column.field] = value.value if isinstance(value, Number) else value
        if not is_whole or any(column.field not in values for column in self._spec.required):
            return None
        line, cell = record.sheet.place(record.anchor)
        return self._spec.row_type(file=record.sheet.file, line=line, cell=cell, half_digit=half_digit, **values)

    def _refuse(self, sheet: Sheet, column: Column, entry: Entry, error: UnreadableError) -> None:
        if isinstance(error, units.NoUnitError) and entry.header:
            message = f"The column {quoted(entry.header.text)} has no unit. Add it in brackets, as in {column.heading}."
            self._log.refuse(sheet.file, message, *sheet.place(entry.header))
        else:
            shown = f" {quoted(entry.cell.text)}" if entry.cell.text else ""
            self._log.refuse(sheet.file, f"{column.name}{shown} {error}", *sheet.place(entry.cell))

    def _value(self, column: Column, entry: Entry) -> object:
        cell = entry.cell
        if cell.fault:
            raise UnreadableError(cell.fault)
        key = (column.name, cell.text, entry.unit, cell.is_number, cell.decimals)
        if key not in self._known:
            self._known[key] = self._read(column, entry)
        return self._known[key]

    def _read(self, column: Column, entry: Entry) -> object:
        cell = entry.cell
        if cell.is_blank or cell.is_dash:
            if column in self._spec.required:
                untested = ", or type - if it was not measured" if self._spec.results == (column.name,) else ""
                raise UnreadableError(f"has no value. Fill it in{untested}.")
            return None
        notation = _STORED_NUMBER if cell.is_number else self._notations.get(column.name, _STORED_NUMBER)
        context = Context(entry.unit, notation, self._date_order)
        value = column.read(cell.text, context)
        if cell.is_number and isinstance(value, Number):
            decimals = self._decimals[column.name] if cell.decimals is None else cell.decimals
            shown = self._as_shown(column, cell.text, decimals, context)
            return replace(value, half_digit=shown.half_digit) if isinstance(shown, Number) else value
        return value

    @staticmethod
    def _as_shown(column: Column, text: str, decimals: int, context: Context) -> object:
        """A workbook stores 23.20 as 23.2, so the digits typed are taken from how it is shown."""
        digits = text.removesuffix("%")
        try:
            return column.read(f"{float(digits):.{decimals}f}{text[len(digits) :]}", context)
        except UnreadableError:
            return None


def _decimals_in(number: str) -> int:
    return min(len(number.removesuffix("%").partition(".")[2]), _FINEST_DECIMALS)
