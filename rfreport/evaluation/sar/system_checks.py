"""System performance checks: normalised to 1 W, and held against their dipole's targets (KDB 865664 D01)."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, frame_of, objects, record_fields, rows
from rfreport.evaluation.records import Trace
from rfreport.evaluation.sar import printouts
from rfreport.evaluation.sar.liquids import liquid_name
from rfreport.evaluation.sar.scans import Check
from rfreport.evaluation.sar_records import SystemCheck
from rfreport.evaluation.verdicts import Verdict
from rfreport.evaluation.wording import fixed, mass_name, place, plain, signed
from rfreport.job.model import Job, Printout
from rfreport.job.rows import SystemCheckRow
from rfreport.rules.rulebook import Rulebook

MASSES = ("1g", "10g")
RULE = "sar-system-check"


@dataclass(frozen=True, kw_only=True)
class CheckColumns:
    """The columns with which the frame of system checks starts. A blank cell is taken from the printout."""

    row: SystemCheckRow
    printout: Printout | None
    key: str
    item: tuple[str | None, ...]  # by which a deviation can name the check
    date: dt.date | None
    dipole: str
    liquid: str | None
    frequency_mhz: float
    input_power_mw: float
    temperature_c: float | None
    drift_db: float | None
    sar_1g: float | None
    target_1g: float | None
    sar_10g: float | None
    target_10g: float | None


def verify_system(job: Job, book: Rulebook) -> tuple[pd.DataFrame, FindingLog]:
    """Return the system checks by date, with `normalized_MASS`, `deviation_MASS_percent` and `verdict`."""
    log = FindingLog(job, book)
    log.rely_on(RULE)
    read = [_read(log, row) for row in job.system_check]
    read.sort(key=lambda check: (check.date or dt.date.max, check.frequency_mhz, check.key, check.sar_1g or 0))
    checks = frame_of(read, CheckColumns)
    checks["verdict"] = objects((_verdict_on_blanks(log, check) for check in read), checks)

    tolerance = book[RULE]["tolerance_percent"]
    for mass in MASSES:
        normalized = checks[f"sar_{mass}"] * 1000 / checks["input_power_mw"]
        deviation = (normalized - checks[f"target_{mass}"]) / checks[f"target_{mass}"] * 100
        checks[f"normalized_{mass}"] = normalized
        checks[f"deviation_{mass}_percent"] = deviation
        for check in rows(checks, above(deviation.abs(), tolerance)):
            checks.loc[check.index, "verdict"] = Verdict.FAIL
            _flag_out_of_tolerance(log, check, mass, tolerance)
    return checks, log


def typed_checks(book: Rulebook, checks: pd.DataFrame) -> list[Check]:
    """Return each row of the frame as a `Check`, with its record for the results."""
    typed = []
    for check in rows(checks):
        liquid = liquid_name(check.liquid, check.tissue or "head")
        record = SystemCheck(**record_fields(check, SystemCheck, liquid=liquid, traces=_traces(book, check)))
        typed.append(Check(check.row, record, check.printout))
    return typed


def _read(log: FindingLog, row: SystemCheckRow) -> CheckColumns:
    printout = printouts.printout_of(log, row)
    date = printouts.own_or_printed(row, printout, "date")
    dipole = row.dipole or getattr(printout, "dipole_model", None) or "Dipole"
    parts = (dipole, row.liquid and f"in {row.liquid}", f"at {plain(row.frequency_mhz)} MHz", date and f"on {date}")
    return CheckColumns(
        row=row,
        printout=printout,
        key=" ".join(filter(None, parts)),
        item=(row.dipole, row.liquid),
        date=date,
        dipole=dipole,
        liquid=row.liquid,
        frequency_mhz=row.frequency_mhz,
        input_power_mw=_input_power_mw(row, printout),
        temperature_c=row.temperature_c,
        drift_db=printouts.own_or_printed(row, printout, "drift_db"),
        sar_1g=printouts.own_or_printed(row, printout, "sar_1g"),
        target_1g=row.target_1g,
        sar_10g=printouts.own_or_printed(row, printout, "sar_10g"),
        target_10g=row.target_10g,
    )


def _input_power_mw(row: SystemCheckRow, printout: Printout | None) -> float:
    """A SAR that is taken from the printout was measured at the printout's power, unless the row types one."""
    is_left_to_printout = row.sar_1g is None and row.sar_10g is None and "input_power_mw" in row.deduced
    if is_left_to_printout and printout and printout.input_power_mw:
        return printout.input_power_mw
    return row.input_power_mw


def _verdict_on_blanks(log: FindingLog, check: CheckColumns) -> Verdict:
    """A check needs its date, a target, and the SAR for each target that it has."""
    blank = None
    if check.date is None:
        blank = "date"
    elif check.target_1g is None and check.target_10g is None:
        blank = "target_1g"
    elif check.target_1g is not None and check.sar_1g is None:
        blank = "sar_1g"
    elif check.target_10g is not None and check.sar_10g is None:
        blank = "sar_10g"
    if blank is None:
        return Verdict.PASS
    cause, remedy = "A system check is not filled in", "Fill it in, or name the printout in the scan column."
    log.flag("input-missing", check.row, cause, f"{check.key}: no {blank}.", remedy, about=check)
    return Verdict.INCOMPLETE


def figures_over(check: Any, mass: str) -> tuple[float, float, float, float]:
    """A check's measured SAR, that SAR at 1 W, its target, and its deviation in per cent. Any may be blank."""
    cells = vars(check)
    return (
        cells[f"sar_{mass}"],
        cells[f"normalized_{mass}"],
        cells[f"target_{mass}"],
        cells[f"deviation_{mass}_percent"],
    )


def _flag_out_of_tolerance(log: FindingLog, check: Any, mass: str, tolerance: float) -> None:
    _, normalized, target, deviation = figures_over(check, mass)
    cause = "A system check is out of tolerance"
    detail = (
        f"{check.key}: {fixed(normalized, 2)} W/kg at 1 W is {signed(deviation, 2, tolerance)} % off the "
        f"{mass_name(mass)} target of {plain(target)} W/kg; the limit is ±{plain(tolerance)} %."
    )
    remedy = "Find the cause, pass the check, and repeat the scans that relied on it."
    log.flag("system-check-out-of-tolerance", check.row, cause, detail, remedy, rule=RULE, about=check)


def _traces(book: Rulebook, check: Any) -> dict[str, Trace]:
    traces = {}
    citation, inputs = book.cite(RULE), (place(check.row),)
    for mass in MASSES:
        sar, normalized, target, deviation = figures_over(check, mass)
        if sar is not None:
            working = f"{plain(sar)} W/kg × 1000 mW / {plain(check.input_power_mw)} mW"
            traces[f"normalized_{mass}"] = Trace(working, citation, inputs)
        if deviation is not None:
            working = f"({fixed(normalized, 2)} − {plain(target)}) / {plain(target)} × 100"
            traces[f"deviation_{mass}_percent"] = Trace(working, citation, inputs)
    return traces
