"""Finds each table of a folder: NAME.csv, NAME.xlsx, a folder NAME/, or a sheet NAME in a workbook."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import PurePosixPath
from typing import Any

from rfreport.job.folder import Folder, Log, stem_of, suffix_of
from rfreport.job.model import RowT, Table
from rfreport.job.names import name_key
from rfreport.job.sweeps import is_sweep
from rfreport.job.tables.completion import completed
from rfreport.job.tables.csv_file import read_csv
from rfreport.job.tables.date_orders import date_orders
from rfreport.job.tables.drafts import Draft, DraftReader
from rfreport.job.tables.finishing import row_of
from rfreport.job.tables.headers import Vocabulary
from rfreport.job.tables.hints import NO_HINTS, Hints
from rfreport.job.tables.layout import RecordFinder
from rfreport.job.tables.records import Record
from rfreport.job.tables.sheet import Sheet
from rfreport.job.tables.specs import CONDUCTED_POWER, TUNE_UP, TableSpec
from rfreport.job.tables.tune_up_rows import limits_beside_powers, name_unused_limits
from rfreport.job.tables.workbook import read_workbook
from rfreport.job.values.dates import DateOrder

_TEXT = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm")
_OLD_COPIES = (".xls", ".ods")  # unless it is named after a table, such a file may be an old copy of one
_OTHER_SPREADSHEETS = (".xlsb", ".numbers")


def read_tables(
    folder: Folder, specs: Sequence[TableSpec[Any]], lab_names: Mapping[str, str], hints: Hints = NO_HINTS
) -> dict[str, Any]:
    """A `Table` for each of the specs, by its name. `lab_names` maps the lab's own headers to ours."""
    search = _Search(folder, specs)
    for path in sorted(folder.entries(), key=lambda path: suffix_of(path) in _OLD_COPIES):
        search.visit(path)
    files = {
        spec.name: [
            _find_records(folder, Vocabulary(spec, lab_names, hints.states or ()), path, sheets, hints)
            for path, sheets in search.sheets[spec.name].items()
        ]
        for spec in specs
    }
    records: dict[str, list[Record]] = defaultdict(list)
    for file in chain.from_iterable(files.values()):
        records[file.path] += file.records
    orders = date_orders(records, hints)
    drafts = {
        spec.name: _drafts(folder, spec, files[spec.name], orders, hints) for spec in specs if spec is not TUNE_UP
    }
    if TUNE_UP in specs:
        # The limits come last, as one for WLAN 5GHz or for a whole band holds for whatever was measured there.
        hints = replace(hints, measured_modes=_measured_modes(specs, drafts))
        limits = _drafts(folder, TUNE_UP, files[TUNE_UP.name], orders, hints)
        powers = drafts.get(CONDUCTED_POWER.name, [])
        if limits:
            name_unused_limits(powers, folder.log)
        drafts[TUNE_UP.name] = limits or limits_beside_powers(powers)
    return {spec.name: _table(folder, spec, files[spec.name], drafts[spec.name]) for spec in specs}


def sheets_in(folder: Folder, path: str, is_wanted: Callable[[str], bool]) -> list[Sheet]:
    """The sheet of a text table, or the wanted sheets of a workbook. Any other file has none."""
    if suffix_of(path) in _TEXT:
        return [sheet for sheet in [read_csv(folder, path)] if sheet]
    if suffix_of(path) in (*_WORKBOOKS, *_OLD_COPIES):
        sheets, _ = read_workbook(folder, path, is_wanted) or ([], [])
        return sheets
    return []


def rows_if_read_as(
    spec: TableSpec[RowT], folder: Folder, path: str, sheet: Sheet, lab_names: Mapping[str, str], hints: Hints
) -> tuple[RowT, ...]:
    """The whole rows that a sheet would give if it had the name of this table."""
    files = [_find_records(folder, Vocabulary(spec, lab_names, hints.states or ()), path, [sheet], hints)]
    # Only the measured values are wanted, so a date that can be read in two ways must not lose its row.
    drafts = _drafts(folder, spec, files, {path: hints.date_order or "day-first"}, hints)
    return _table(folder, spec, files, drafts).rows


def _measured_modes(specs: Sequence[TableSpec[Any]], drafts: Mapping[str, list[Draft]]) -> dict[str, tuple[str, ...]]:
    modes: dict[str, set[str]] = defaultdict(set)
    for spec in specs:
        if spec.holds_signals:
            for draft in drafts.get(spec.name, ()):
                if draft.get("band") and draft.get("mode"):
                    modes[draft.get("band")].add(draft.get("mode"))
    return {band: tuple(sorted(of_band)) for band, of_band in modes.items()}


@dataclass(frozen=True)
class _TableFile:
    path: str
    sheets: Sequence[Sheet]
    header: tuple[str, ...]
    records: Sequence[Record]


class _Search:
    def __init__(self, folder: Folder, specs: Sequence[TableSpec[Any]]) -> None:
        self.sheets: dict[str, dict[str, list[Sheet]]] = defaultdict(lambda: defaultdict(list))  # by table and path
        self._folder = folder
        self._tables = {name_key(spec.name): spec.name for spec in specs}

    def visit(self, path: str) -> None:
        """Note the sheets of a file, or of all files in a folder that is named after a table."""
        if not self._folder.is_folder(path):
            self._read(path, self._tables.get(name_key(stem_of(path))))
        elif table := self._tables.get(name_key(path)):
            self._folder.claim(path)
            for inner in self._folder.walk(path):
                self._read(inner, table)

    def _read(self, path: str, table: str | None) -> None:
        folder, suffix = self._folder, suffix_of(path)
        if suffix in _WORKBOOKS or (suffix in _OLD_COPIES and (table or self._adds_tables(path))):
            self._read_workbook(path, table)
        elif table is None or (table == "tissue" and is_sweep(folder, path)):
            return
        elif suffix in _TEXT:
            if sheet := read_csv(folder, path):
                self.sheets[table][path].append(sheet)
        elif suffix in _OTHER_SPREADSHEETS:
            folder.claim(path)
            folder.refuse(path, f"A {suffix} file cannot be read. Save it as .xlsx or .csv, and remove this one.")
        elif "/" in path:
            folder.log.unused(
                folder.name(path), "The file is not used. A table must be a .csv, .xlsx, .xls or .ods file."
            )

    def _adds_tables(self, path: str) -> bool:
        """Whether a workbook can be read, and has sheets of tables, none of which has been found elsewhere."""
        unheard = Folder(self._folder.root, Log())
        _, names = read_workbook(unheard, path, lambda _: False) or ([], [])
        tables = [self._tables[name_key(name)] for name in names if name_key(name) in self._tables]
        return bool(tables) and not any(self.sheets[table] for table in tables)

    def _read_workbook(self, path: str, table: str | None) -> None:
        found = read_workbook(self._folder, path, lambda name: bool(table) or name_key(name) in self._tables)
        sheets, others = found or ([], [])
        for sheet in sheets:
            self.sheets[self._tables.get(name_key(sheet.name or "")) or table or ""][path].append(sheet)
        own_sheet = name_key(stem_of(path))
        if own_sheet in ("job", "lab"):  # job.xlsx and lab.xlsx keep their keys in a sheet of the same name
            others = [name for name in others if name_key(name) != own_sheet]
        if others:
            self._folder.unused_sheets[path] = others
            what = f"These sheets are not used: {', '.join(others)}" if sheets else "The workbook is not used"
            advice = f"To use it, name the file or the sheet after its table: {', '.join(self._tables.values())}."
            self._folder.log.unused(self._folder.name(path), f"{what}. {advice}")


def _find_records(folder: Folder, vocabulary: Vocabulary, path: str, sheets: list[Sheet], hints: Hints) -> _TableFile:
    finder = RecordFinder(vocabulary, path.removesuffix(PurePosixPath(path).suffix), folder.log, hints.states or ())
    for sheet in sheets:
        finder.read(sheet)
    return _TableFile(path, sheets, finder.header, finder.records)


def _drafts(
    folder: Folder, spec: TableSpec[Any], files: list[_TableFile], orders: Mapping[str, DateOrder | None], hints: Hints
) -> list[Draft]:
    places = list(dict.fromkeys(file.path.partition("/")[0] for file in files if file.records))
    if len(places) > 1:
        advice = f"Keep one; or, if the rows differ, move the files into one folder named {spec.name}."
        folder.refuse(places[0], f"The table {spec.name} is also in {', '.join(places[1:])}. {advice}")
    log = folder.log
    drafts = [draft for file in files for draft in DraftReader(spec, file.records, orders[file.path], log).drafts()]
    return completed(drafts, spec, hints, log)


def _table(folder: Folder, spec: TableSpec[Any], files: list[_TableFile], drafts: list[Draft]) -> Table[Any]:
    rows = (row_of(draft, spec, folder.log) for draft in drafts)
    return Table(
        spec.row_type,
        rows=tuple(row for row in rows if row is not None),
        files=tuple(folder.name(file.path) for file in files),
        header=next((file.header for file in files if file.header), ()),
        sheets=tuple(sheet for file in files for sheet in file.sheets),
    )
