"""Looks into the files, folders, sheets and rows that a job does not use, for a higher exposure than its tables hold.

A retest that was saved under another name, or a folder of printouts that is not called scans, must not end in a pass.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from rfreport.job.folder import Folder, Log
from rfreport.job.keys import has_key_file
from rfreport.job.model import Notice, Printout, Table
from rfreport.job.rounding import is_higher_reading, is_same_reading
from rfreport.job.rows import Row, SarRow
from rfreport.job.scans.strays import printouts_in
from rfreport.job.tables.discovery import rows_if_read_as, sheets_in
from rfreport.job.tables.hints import Hints
from rfreport.job.tables.sheet import Sheet
from rfreport.job.tables.specs import CONDUCTED_POWER, FIELDS, POWER_DENSITY, SAR, TUNE_UP, TableSpec
from rfreport.job.tables.struck_out import with_rows_restored
from rfreport.rules.technologies import known_band


@dataclass(frozen=True)
class _Quantity:
    """A field of a table's rows that says how high the exposure is. A SAR counts only where its mass is the limit's."""

    table: TableSpec[Any]
    field: str
    name: str
    unit: str
    at_extremity: bool | None = None

    def value(self, row: Any) -> float:
        if self.at_extremity is not None and self.at_extremity != (row.exposure == "extremity"):
            return 0.0
        return getattr(row, self.field) or 0.0

    def highest(self, rows: Iterable[Row]) -> float:
        return max(map(self.value, rows), default=0.0)


_TABLES: tuple[TableSpec[Any], ...] = (SAR, POWER_DENSITY, FIELDS)
_SAR_1G = _Quantity(SAR, "sar_1g", "a 1-g SAR", "W/kg", at_extremity=False)
_SAR_10G = _Quantity(SAR, "sar_10g", "a 10-g SAR", "W/kg", at_extremity=True)
_QUANTITIES = (
    _SAR_1G,
    _SAR_10G,
    _Quantity(POWER_DENSITY, "power_density", "a power density", "W/m²"),
    _Quantity(FIELDS, "e_field", "an E-field", "V/m"),
    _Quantity(FIELDS, "h_field", "an H-field", "A/m"),
    _Quantity(FIELDS, "power_density", "a power density", "W/m²"),
)


@dataclass(frozen=True)
class Contents:
    """What an unused file or folder holds. `errors` name what is higher than the job's own measurements."""

    errors: tuple[Notice, ...]
    has_printouts: bool


@dataclass(frozen=True)
class StrayEvidence:
    """Compares what is not used with the job's own `tables`, and the printouts that their rows name.

    `lab_names` and `hints` are those with which the tables were read.
    """

    files: Folder
    tables: Mapping[str, Table[Any]]
    named_printouts: Mapping[str, Printout | str]
    lab_names: Mapping[str, str]
    hints: Hints

    def contents_of(self, path: str) -> Contents:
        """Look into a file, or into each file under a folder."""
        errors: list[Notice] = []
        has_printouts = False
        for file in _files_at(self._unheard(), path):
            if printouts := printouts_in(self._unheard(), file):
                has_printouts = True
                errors += self._higher_printouts(file, printouts)
            else:
                errors += self._higher_rows(file, sheets_in(self._unheard(), file, lambda _: True))
        return Contents(tuple(errors), has_printouts)

    def errors_in_sheets(self, path: str, names: Sequence[str]) -> list[Notice]:
        """Look into these sheets of a workbook."""
        return list(self._higher_rows(path, sheets_in(self._unheard(), path, lambda name: name in names)))

    def withdrawn_rows(self, table: TableSpec[Any]) -> Iterator[Any]:
        """The rows of one of the job's own tables that are struck out, or start with `# `."""
        # A row still counts if only its remark is struck out.
        counted = {(row.file, row.line, row.cell) for row in self.tables[table.name]}
        for sheet in self.tables[table.name].sheets:
            restored, numbers = with_rows_restored(sheet)
            if numbers:
                rows = rows_if_read_as(table, self._unheard(), sheet.file, restored, self.lab_names, self.hints)
                yield from (
                    row for row in rows if row.line in numbers and (row.file, row.line, row.cell) not in counted
                )

    def errors_in_withdrawn_readings(self) -> Iterator[Notice]:
        """Name a withdrawn reading that is above all others. The evaluation holds withdrawn scans against the limit."""
        for table in (POWER_DENSITY, FIELDS):
            for quantity, row in _highest_above(table, list(self.withdrawn_rows(table)), self._own_rows(table)):
                yield Notice("input-missing", row.file, _about_withdrawn_row(quantity, row), row.line, row.cell)

    def _unheard(self) -> Folder:
        """These files are no inputs, so their faults do not count, and they are not frozen with a revision."""
        return Folder(self.files.root, Log())

    @cached_property
    def _own_scans(self) -> list[SarRow]:
        """A scan may leave its SAR blank, and take that of its printout."""
        scans = []
        for row in self.tables[SAR.name]:
            if isinstance(printout := self.named_printouts.get(row.scan), Printout):
                row = replace(row, sar_1g=row.sar_1g or printout.sar_1g, sar_10g=row.sar_10g or printout.sar_10g)
            scans.append(row)
        return scans

    def _own_rows(self, table: TableSpec[Any]) -> Sequence[Row]:
        if table is SAR:
            return self._own_scans
        return self.tables[table.name].rows

    def _higher_printouts(self, path: str, printouts: Sequence[Printout]) -> Iterator[Notice]:
        """A printout does not say its exposure, so it is held against the rows of both masses."""
        higher = []
        for each in (each for each in printouts if not any(_is_printout_of(row, each) for row in self._own_scans)):
            rows = [row for row in self._own_scans if _is_in_band(each.frequency_mhz, row.band)] or self._own_scans
            highest_1g, highest_10g = _SAR_1G.highest(rows), _SAR_10G.highest(rows)
            if is_higher_reading(each.sar_1g or 0, highest_1g) and (highest_1g or not highest_10g):
                higher.append(each.sar_1g or 0)
            elif highest_10g and is_higher_reading(each.sar_10g or 0, highest_10g):
                higher.append(each.sar_10g or 0)
        if higher:
            found = f"This printout has a SAR of {max(higher):g} W/kg, which is above every row of its band."
            remedy = (
                "Put it into scans/ as a .txt, .html, .docx or .pdf file, and add its row. If it is not of this device "
                "as sold, move it out of the job."
            )
            yield Notice("input-missing", path, f"{found} {remedy}")

    def _higher_rows(self, path: str, sheets: Sequence[Sheet]) -> Iterator[Notice]:
        for sheet in sheets:
            for table in _TABLES:
                rows = rows_if_read_as(table, self._unheard(), path, sheet, self.lab_names, self.hints)
                for quantity, row in _highest_above(table, rows, self._own_rows(table)) or self._above_their_band(rows):
                    yield Notice("input-missing", path, _about_row(quantity, row), row.line, row.cell)
            yield from self._higher_powers(path, sheet)

    def _higher_powers(self, path: str, sheet: Sheet) -> Iterator[Notice]:
        """A band with no scan is cleared by its tune-up limit alone, so no measured power may be above that."""
        scanned = {row.band for row in self.tables[SAR.name]}
        limits = sorted(self.tables[TUNE_UP.name], key=lambda row: row.tune_up_dbm)
        highest_dbm = {row.band: row.tune_up_dbm for row in limits if row.band not in scanned}
        if not highest_dbm or _holds_only_peaks(sheet):
            return
        for row in rows_if_read_as(CONDUCTED_POWER, self._unheard(), path, sheet, self.lab_names, self.hints):
            if is_higher_reading(row.power_dbm, highest_dbm.get(row.band, row.power_dbm)):
                message = (
                    f"This row is not used. Its power of {row.power_dbm:.4g} dBm is above every tune-up limit of "
                    f"{row.band}, which has no scan. Add it to the conducted_power table. If it is out of date, or is "
                    "no average conducted power, move it out of the job."
                )
                yield Notice("input-missing", path, message, row.line, row.cell)
                return

    def _above_their_band(self, rows: Sequence[Row]) -> list[tuple[_Quantity, Row]]:
        """A SAR under the job's highest may still raise the result of its own band, and so the sums."""
        scans = [row for row in rows if isinstance(row, SarRow)]
        for band in dict.fromkeys(row.band for row in scans):
            own = [row for row in self._own_scans if row.band == band]
            if own and (found := _highest_above(SAR, [row for row in scans if row.band == band], own)):
                return found
        return []


def _highest_above(table: TableSpec[Any], rows: Sequence[Row], own: Sequence[Row]) -> list[tuple[_Quantity, Row]]:
    """For each quantity, the highest of these rows, if it is above the job's own."""
    highest = [(each, max(rows, key=each.value)) for each in _QUANTITIES if each.table is table and rows]
    return [(each, row) for each, row in highest if is_higher_reading(each.value(row), each.highest(own))]


def _holds_only_peaks(sheet: Sheet) -> bool:
    """A radio test report gives peak powers, which are above a tune-up limit on the average power."""
    words = " ".join([sheet.file, sheet.name or "", *(cell.text for line in sheet.lines for cell in line.own)]).lower()
    return "peak" in words and not re.search("avg|average", words)


def _is_in_band(frequency_mhz: float | None, name: str) -> bool:
    """A radio whose band is not known may be at any frequency."""
    band = known_band(name)
    return band is None or frequency_mhz is None or band.low_mhz <= frequency_mhz <= band.high_mhz


def _is_printout_of(row: SarRow, printout: Printout) -> bool:
    """Whether it shows the row's SAR. Its SAR over the other mass may then be above the rows of other exposures."""
    same = {
        field: is_same_reading(getattr(row, field), getattr(printout, field))
        for field in ("sar_1g", "sar_10g")
        if getattr(row, field) and getattr(printout, field)
    }
    needed = "sar_10g" if row.exposure == "extremity" else "sar_1g"
    return needed in same and all(same.values())


def _about_row(quantity: _Quantity, row: Row) -> str:
    scope = f"the {quantity.table.name} table"
    if isinstance(row, SarRow):
        scope = f"{row.band} in {scope}"
    message = (
        f"This row is not used. It has {quantity.name} of {quantity.value(row):g} {quantity.unit}, which is above "
        f"every row of {scope}. Add it to that table. If it is out of date, move it out of the job."
    )
    if quantity.table is SAR:
        message += " If it is a scaled SAR, write Reported in the header of its column."
    return message


def _about_withdrawn_row(quantity: _Quantity, row: Row) -> str:
    return (
        f"This row is struck out or starts with #, but it has {quantity.name} of {quantity.value(row):g} "
        f"{quantity.unit}, which is above every row that counts. If the measurement is valid, restore the row. If it "
        "is not, delete the row, or give the reason in a deviation."
    )


def _files_at(files: Folder, path: str) -> Iterator[str]:
    """The file itself, or the files under a folder. Those of another job or of a built report are left out."""
    if not files.is_folder(path):
        yield path
        return

    @cache  # it lists the folder, which may hold hundreds of printouts
    def is_of_another_job(folder: str) -> bool:
        return files.holds(f"{folder}/results.json") or has_key_file(files.root / folder, "job")

    for file in files.walk(path):
        if not any(is_of_another_job(file[: slash.start()]) for slash in re.finditer("/", file)):
            yield file
