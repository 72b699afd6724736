"""Reads the cells of each record as values. A draft becomes a row once nothing that it needs is missing."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from rfreport.job.folder import Log
from rfreport.job.tables.assumed_values import assumed_value
from rfreport.job.tables.column import Column, Context
from rfreport.job.tables.format_labels import label_of, may_be_another_unit, unit_shown
from rfreport.job.tables.records import Entry, Record
from rfreport.job.tables.sheet import Cell
from rfreport.job.tables.specs import DATE_COLUMNS, REPEAT_COLUMNS, TableSpec
from rfreport.job.values import units
from rfreport.job.values.dates import AmbiguousDateError, DateOrder, has_month_first_with_dots
from rfreport.job.values.numbers import Notation, Number, decimal_mark_of
from rfreport.job.values.text import UnreadableError, quoted

_IN_THOUSANDS = (units.FREQUENCY, units.INPUT_POWER)
_NEVER_IN_THOUSANDS = (units.PERMITTIVITY, units.CONDUCTIVITY, units.SAR)
# A wrong unit of these cannot lower an exposure unnoticed, so unknown words in their format are only a warning.
_UNIT_HIDES_NOTHING = (units.PERMITTIVITY, units.CONDUCTIVITY, units.TEMPERATURE, units.BANDWIDTH, units.FACTOR)
_STORED_NUMBER = Notation(".")
_DOTTED_DAY = re.compile(r"\d\d?\. ?\d\d?\.")
_FINEST_DECIMALS = 6  # a computed cell has as many digits as a float
# Where a table uses one of these, a blank would silently stand for something else.
_NEVER_BLANK = {"tissue": ("liquid", "tissue"), "system_check": ("dipole", "liquid")}
_OTHER_RESULTS = ("sar", "original_sar", *REPEAT_COLUMNS, "normalized_1g", "normalized_10g")
_SIGNS_OF_A_SCAN = ("reported_sar", "reported_10g", "area_peak", "apd")


@dataclass(frozen=True)
class Draft:
    """The values of one record, by field. It is whole unless one of its cells was refused."""

    record: Record
    values: Mapping[str, Any]
    half_digit: Mapping[str, float] = field(default_factory=dict)
    deduced: frozenset[str] = frozenset()
    is_whole: bool = True

    def get(self, name: str) -> Any:
        """The value of a field, or None."""
        return self.values.get(name)

    def with_deduced(self, **values: Any) -> "Draft":
        """The draft with values that no cell gives."""
        return replace(self, values={**self.values, **values}, deduced=self.deduced.union(values))

    def with_copy(self, name: str, source: str, factor: float = 1) -> "Draft":
        """The draft with the number of the field `source`, times `factor`, in the field `name`."""
        half_digit = {**self.half_digit, name: self.half_digit.get(source, 0) * factor}
        value = float(f"{self.values[source] * factor:.14g}")
        return replace(self.with_deduced(**{name: value}), half_digit=half_digit)


@dataclass
class DraftReader:
    """Reads the records of one file, whose other cells settle its decimal marks."""

    spec: TableSpec[Any]
    records: Sequence[Record]
    date_order: DateOrder | None
    log: Log
    _known: dict[tuple[object, ...], object] = field(default_factory=dict)
    _reported: set[tuple[str, str]] = field(default_factory=set)

    def drafts(self) -> list[Draft]:
        """A draft for each record that is not marked as untested."""
        return [self._draft(record) for record in self.records if not _is_untested(record, self.spec)]

    @cached_property
    def _cells(self) -> dict[str, dict[str, Cell]]:
        """By column, a cell for each different text."""
        cells: dict[str, dict[str, Cell]] = defaultdict(dict)
        for record in self.records:
            for name, entry in record.entries.items():
                cells[name][entry.cell.text] = entry.cell
        return cells

    @cached_property
    def _notations(self) -> dict[str, Notation]:
        numeric = [column for column in self.spec.all_columns if column.dimension]
        typed = {
            column.name: [text for text, cell in self._cells[column.name].items() if not cell.is_number]
            for column in numeric
        }
        file_mark = decimal_mark_of(text for texts in typed.values() for text in texts)
        # A permittivity of 38,988 can only have decimals. Beside it, the point in 2.450 MHz parts the thousands.
        small = (text for column in numeric if column.dimension in _NEVER_IN_THOUSANDS for text in typed[column.name])
        has_decimal_commas = any("," in text for text in small)
        notations = {}
        for column in numeric:
            mark, has_thousands = decimal_mark_of(typed[column.name]) or file_mark, column.dimension in _IN_THOUSANDS
            if not mark and has_thousands and has_decimal_commas and any("." in text for text in typed[column.name]):
                mark = ","
            notations[column.name] = Notation(mark, has_thousands)
        return notations

    @cached_property
    def _most_decimals(self) -> dict[str, int]:
        return {
            name: max((_decimals_in(text) for text, cell in cells.items() if cell.is_number), default=0)
            for name, cells in self._cells.items()
        }

    @cached_property
    def _has_month_first_with_dots(self) -> bool:
        return has_month_first_with_dots(text for name in DATE_COLUMNS for text in self._cells.get(name, ()))

    def _draft(self, record: Record) -> Draft:
        values: dict[str, Any] = {}
        half_digit: dict[str, float] = {}
        is_whole = True
        for name, entry in record.entries.items():
            column = self.spec.column(name)
            try:
                value = self._value_or_assumed(record, column, entry)
            except UnreadableError as error:
                is_essential = entry.is_strict or self._is_only_source(record, column)
                self._report(record, column, error, is_essential)
                is_whole = is_whole and not is_essential
                continue
            if isinstance(value, Number):
                half_digit[column.field], value = value.half_digit, value.value
            values[column.field] = value
            if column.dimension and may_be_another_unit(entry.cell, column.dimension, entry.unit):
                self._report_format(record, column)
        return Draft(record, values, half_digit, is_whole=is_whole)

    def _is_only_source(self, record: Record, column: Column) -> bool:
        """Whether the row would lack something that it needs, or its result, without this column."""
        results = (record.entries.get(name) for name in self.spec.results if name != "scan")
        has_listed_result = any(entry and entry.is_strict for entry in results)
        return column in self.spec.required or (column.name in _results_of(self.spec) and not has_listed_result)

    def _report(self, record: Record, column: Column, error: UnreadableError, is_essential: bool) -> None:
        """What is wrong with a whole column is said once, at its first cell."""
        entry, sheet = record.entries[column.name], record.sheet
        cell, message = entry.cell, f"{column.name} {error}"
        if isinstance(error, units.NoUnitError) and entry.header:
            cell = entry.header
            message = f"The column {quoted(cell.text)} has no unit. Add it in brackets, as in {column.heading}."
        elif cell.text:
            message = f"{column.name} {quoted(cell.text)} {error}"
        if isinstance(error, AmbiguousDateError) or not is_essential:
            cause = (column.name, type(error).__name__)
            if cause in self._reported:
                return
            self._reported.add(cause)
        if is_essential:
            self.log.refuse(sheet.file, message, *sheet.place(cell))
        else:
            self.log.unused(sheet.file, f"{message} Until then, such values are not used.", *sheet.place(cell))

    def _report_format(self, record: Record, column: Column) -> None:
        cell = record.entries[column.name].cell
        if (column.name, "format") not in self._reported:
            self._reported.add((column.name, "format"))
            shown = f"The format of {column.name} shows {quoted(label_of(cell))} beside the number"
            message = f"{shown}, which is no known unit of it. So the value may be wrong. Correct the number format."
            code = "implausible"
            if column.dimension in _UNIT_HIDES_NOTHING:
                code = "assumption"
            self.log.notice(code, record.sheet.file, message, *record.sheet.place(cell))

    def _value_or_assumed(self, record: Record, column: Column, entry: Entry) -> object:
        try:
            return self._value(column, entry)
        except UnreadableError:
            assumed = assumed_value(column, entry.cell.text)
            if assumed is None:
                raise
        value = self._value(column, entry.with_text(assumed.text))
        if (column.name, "assumed") not in self._reported:
            self._reported.add((column.name, "assumed"))
            self.log.notice("assumption", record.sheet.file, assumed.message, *record.sheet.place(entry.cell))
        return value

    def _value(self, column: Column, entry: Entry) -> object:
        cell = entry.cell
        if cell.fault:
            raise UnreadableError(cell.fault)
        key = (column.name, cell.text, entry.unit, cell.is_number, cell.decimals, cell.unit, cell.prefix)
        if key not in self._known:
            self._known[key] = self._read(column, entry)
        return self._known[key]

    def _read(self, column: Column, entry: Entry) -> object:
        if not entry.has_value:
            self._check_may_be_blank(column)
            return None
        cell = entry.cell
        if column.name in DATE_COLUMNS and _DOTTED_DAY.match(cell.text) and self._has_month_first_with_dots:
            return column.read(cell.text.replace(".", "/", 2), Context(None, _STORED_NUMBER, "month-first"))
        if not cell.is_number:
            notation = self._notations.get(column.name, _STORED_NUMBER)
            return column.read(cell.text, Context(entry.unit, notation, self.date_order))
        context = Context(unit_shown(cell, column.dimension) or entry.unit, _STORED_NUMBER, self.date_order)
        value = column.read(cell.text, context)
        if not isinstance(value, Number):
            return value
        decimals = self._most_decimals[column.name] if cell.decimals is None else cell.decimals
        shown = _as_shown(column, cell.text, decimals, context)
        return replace(value, half_digit=shown.half_digit) if isinstance(shown, Number) else value

    def _check_may_be_blank(self, column: Column) -> None:
        if self.spec.results == (column.name,):
            raise UnreadableError("has no value. Fill it in, or type - if it was not measured.")
        is_needed = column in self.spec.required and column.name != "id"
        is_in_use = any(cell.text and not cell.is_dash for cell in self._cells[column.name].values())
        if is_needed or (is_in_use and column.name in _NEVER_BLANK.get(self.spec.name, ())):
            raise UnreadableError("has no value. Fill it in.")


def _results_of(spec: TableSpec[Any]) -> tuple[str, ...]:
    return (*spec.results, *_OTHER_RESULTS)


def _is_untested(record: Record, spec: TableSpec[Any]) -> bool:
    cells = {name: entry.cell for name, entry in record.entries.items() if not entry.cell.is_blank}
    results = [name for name in _results_of(spec) if name in cells]
    if not results or not all(cells[name].is_dash for name in results):
        return False
    # A dash for the printout alone, or beside another sign of a scan, does not say that nothing was measured.
    return bool(set(results) - {"scan", *REPEAT_COLUMNS}) and not any(map(record.text, _SIGNS_OF_A_SCAN))


def _as_shown(column: Column, text: str, decimals: int, context: Context) -> object:
    """A workbook stores 23.20 as 23.2, so the digits typed are taken from how it is shown."""
    digits = text.removesuffix("%")
    try:
        return column.read(f"{float(digits):.{decimals}f}{text[len(digits) :]}", context)
    except UnreadableError:
        return None


def _decimals_in(number: str) -> int:
    return min(len(number.removesuffix("%").partition(".")[2]), _FINEST_DECIMALS)
