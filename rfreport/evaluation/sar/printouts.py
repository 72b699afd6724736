"""Each scan and system check against the printout that its row names, and the power drift against its limit."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import rows
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.grids import check_further_cubes, check_grids
from rfreport.evaluation.sar.printed_liquids import compare_liquid
from rfreport.evaluation.verdicts import Severity, Verdict
from rfreport.evaluation.wording import fixed, listing, plain, signed
from rfreport.job.model import Job, Printout
from rfreport.job.rows import SarRow, SystemCheckRow
from rfreport.job.scans.dasy import possible_dates
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.plausibility import NOISE_FLOOR_W_KG
from rfreport.rules.sar.positions import position_key
from rfreport.rules.sar.scaling import drift_limits_db

MeasuredRow = SarRow | SystemCheckRow
_DETECTION_LIMITS_W_KG = (0.001, 0.005, 0.01, 0.02, 0.05, 0.1)  # what labs type, as in <0.05, for any SAR below
_ONE_WATT_MW = 1000
_RIGHT_ONE = "Check that the row names the right printout, then correct the row or repeat the scan."


def printout_of(log: FindingLog, row: MeasuredRow) -> Printout | None:
    """The printout that a row names. One that cannot be found or read is flagged."""
    found = log.job.named_printouts.get(row.scan or "")
    if isinstance(found, str):
        cause = "A row's printout cannot be read"
        remedy = "Put the instrument's printout into scans/ under that name, or correct the scan column."
        log.flag("scan-unreadable", row, cause, f"{row.scan}: {found}", remedy, item=row.scan)
        return None
    return found


def own_or_printed(row: MeasuredRow, printout: Printout | None, name: str) -> Any:
    """A value of the row; or the printout's, where the row leaves it blank."""
    own = getattr(row, name)
    if own is None and printout:
        return getattr(printout, name)
    return own


def highest_peak(printout: Printout | None) -> float:
    """The highest SAR at one point of a printout's area scan, or of the grid beside it. 0 if it gives none."""
    if printout is None:
        return 0.0
    in_grid = [value for line in getattr(printout.grid, "values", ()) for value in line]
    return max((*printout.area_peaks, *in_grid), default=0.0)


def sar_rounding(row: MeasuredRow, name: str) -> float:
    """How far rounding can have moved the SAR in a row's field `name`.

    A spreadsheet drops the zeros of 1.00 and 0.50. So a SAR is taken to have two decimals, or three digits, at least.
    """
    half_digit: float = row.half_digit.get(name, 0)
    return min(half_digit, 0.005 * max(getattr(row, name) or 0, 1))


def higher_printed_sar(row: SarRow, printout: Printout | None, mass: str) -> float | None:
    """The printout's SAR, if it is above the row's by more than rounding explains."""
    name = f"sar_{mass}"
    own, printed = getattr(row, name), getattr(printout, name, None)
    if printout is None or own is None or printed is None:
        return None
    if above(printed - own, sar_rounding(row, name) + printout.half_digit.get(name, 0)):
        return float(printed)
    return None


def check_printouts(job: Job, book: Rulebook, scans: pd.DataFrame, checks: pd.DataFrame) -> FindingLog:
    """Flag each drift beyond its limit, and all that a named printout contradicts or lacks."""
    log = FindingLog(job, book)
    verified_on = group_by(job.tissue, lambda row: row.date)
    for frame in (scans, checks):
        _check_drifts(log, frame)
        for each in rows(frame, frame["printout"].notna()):
            _compare_figures(log, each)
            if isinstance(each.row, SarRow):
                _compare_at_limit(log, each)
                _compare_area_peak(log, each)
            if not each.printout.is_read:
                continue
            _flag_missing_content(log, each)
            _compare_phantom(log, each)
            check_grids(log, each)
            if isinstance(each.row, SarRow):
                check_further_cubes(log, each)
            if each.verification:
                compare_liquid(log, each, verified_on.get(each.verification.date, []))
    return log


def _check_drifts(log: FindingLog, frame: pd.DataFrame) -> None:
    """The row's drift and the printout's must both be within the limit."""
    if frame.empty:
        return
    log.rely_on("sar-drift")
    fall_db, rise_db = drift_limits_db(log.book)
    limit = f"±{plain(rise_db)} dB"
    if percent := log.book["sar-drift"].get("limit_percent"):
        limit = f"±{plain(percent)} %, which is {fixed(fall_db, 2)} to {signed(rise_db, 2)} dB"
    may_be_beyond = frame["drift_db"].abs() > min(-fall_db, rise_db)
    for each in rows(frame, may_be_beyond | frame["printout"].notna()):
        drifts = [drift for drift in (each.drift_db, getattr(each.printout, "drift_db", None)) if drift is not None]
        beyond = [drift for drift in drifts if above(fall_db, drift) or above(drift, rise_db)]
        if not beyond:
            continue
        severity, remedy = Severity.ERROR, "Let the sample settle or charge it, and repeat the scan."
        if getattr(each, "drift_factor", None) is not None and not above(each.drift_db - min(beyond), 0.01):
            severity, remedy = (
                Severity.WARNING,
                "A fall is scaled into the reported SAR. Check that the sample is sound.",
            )
        cause, detail = (
            "The power drifted during a scan",
            f"{each.key}: {plain(max(beyond, key=abs))} dB; the limit is {limit}.",
        )
        log.flag("drift-exceeded", each.row, cause, detail, remedy, rule="sar-drift", severity=severity, about=each)


def _compare_figures(log: FindingLog, each: Any) -> None:
    for quantity, own, printed in _differences(each.row, each.frequency_mhz, each.printout):
        cause = f"A row's {quantity} is not its printout's"
        detail = f"The row has {own}, and {each.printout.name} has {printed}."
        log.flag("scan-mismatch", each.row, cause, detail, _RIGHT_ONE, about=each)


def _compare_at_limit(log: FindingLog, scan: Any) -> None:
    """A difference in the last digit is let go, unless the verdict turns on it."""
    name = f"sar_{scan.mass}"
    printed = getattr(scan.printout, name)
    if printed is None or scan.scaling_factor is None or scan.verdict == Verdict.FAIL:
        return
    if above((printed - scan.printout.half_digit.get(name, 0)) * scan.scaling_factor, scan.limit):
        cause = "A row's SAR is within the limit, and its printout's is not"
        detail = f"The row has {plain(scan.measured_sar)} W/kg, and {scan.printout.name} has {plain(printed)} W/kg."
        log.flag("scan-mismatch", scan.row, cause, detail, _RIGHT_ONE, acceptable=False, about=scan)


def _compare_area_peak(log: FindingLog, scan: Any) -> None:
    """A row with only an area peak is spared its zoom scan by that peak. Labs take it from the fast estimate too."""
    printout = scan.printout
    printed = [value for value in (highest_peak(printout), getattr(printout, f"estimated_{scan.mass}")) if value]
    if scan.measured_sar is not None or scan.area_peak is None or not printed:
        return
    # The measured and the interpolated peak differ a little.
    if above(min(printed), scan.area_peak * log.book["sar-repeats"]["ratio"] + NOISE_FLOOR_W_KG):
        cause = "A row's area peak is far below its printout's"
        detail = f"The row has {plain(scan.area_peak)} W/kg, and {printout.name} has {plain(printed[0])} W/kg."
        log.flag("scan-mismatch", scan.row, cause, detail, _RIGHT_ONE, about=scan)


def _differences(row: MeasuredRow, frequency_mhz: float | None, printout: Printout) -> Iterator[tuple[str, str, str]]:
    """Each quantity in which the two differ, with the row's value and the printout's."""
    for name, unit in (("sar_1g", "W/kg over 1 g"), ("sar_10g", "W/kg over 10 g")):
        if (printed := _other_printed_sar(row, printout, name)) is not None:
            yield "SAR", f"{plain(getattr(row, name))} {unit}", f"{plain(printed)} {unit}"
    figures = [("drift", "drift_db", row.drift_db, "dB"), ("frequency", "frequency_mhz", frequency_mhz, "MHz")]
    if isinstance(row, SystemCheckRow) and not _is_only_at_1_w(row):
        figures.append(("input power", "input_power_mw", row.input_power_mw, "mW"))
    for quantity, name, own, unit in figures:
        slack = row.half_digit.get(name, 0) + printout.half_digit.get(name, 0)
        readings = [getattr(printout, name)]
        if name == "drift_db":
            readings += [cube.drift_db for cube in printout.cubes]  # the row may give the drift of any cube
        known = [reading for reading in readings if reading is not None]
        if own is not None and known and all(above(abs(own - reading), slack) for reading in known):
            yield quantity, f"{plain(own)} {unit}", f"{plain(known[0])} {unit}"
    days = possible_dates(printout)
    if row.date and days and row.date not in days:
        yield "date", str(row.date), listing(map(str, days), "or")


def _is_only_at_1_w(row: SystemCheckRow) -> bool:
    """Whether a system check gives its SAR at 1 W, and not the power at which it was made."""
    return "input_power_mw" in row.deduced and row.input_power_mw == _ONE_WATT_MW


def _other_printed_sar(row: MeasuredRow, printout: Printout, name: str) -> float | None:
    """The printout's SAR, in the terms of the row, if rounding does not explain its difference from the row's."""
    own, printed = getattr(row, name), getattr(printout, name)
    if own is None or printed is None:
        return None
    slack = sar_rounding(row, name) + printout.half_digit.get(name, 0)
    if isinstance(row, SystemCheckRow) and _is_only_at_1_w(row):
        if not printout.input_power_mw:
            return None
        to_1_w = _ONE_WATT_MW / printout.input_power_mw
        printed, slack = printed * to_1_w, slack * to_1_w
    is_under_detection_limit = own in _DETECTION_LIMITS_W_KG and printed < own
    if above(abs(own - printed), slack) and not is_under_detection_limit:
        return float(printed)
    return None


def _flag_missing_content(log: FindingLog, each: Any) -> None:
    printout = each.printout
    shown = {
        "its date": printout.date or printout.unsettled_date,
        "the liquid's values": printout.permittivity and printout.conductivity,
        "the probe's conversion factors": printout.has_probe_factors,
    }
    if each.sar_1g is not None or each.sar_10g is not None:
        shown["the SAR of a zoom scan"] = printout.sar_1g is not None or printout.sar_10g is not None
        shown["the steps of its zoom scan"] = any(cube.step_mm for cube in printout.cubes)
    if lacking := [name for name, value in shown.items() if not value]:
        cause, detail = (
            "A plot lacks something that it must show",
            f"{printout.name} does not show {listing(lacking, 'or')}.",
        )
        remedy = "Export the plot again, with a template that prints it."
        log.flag(
            "report-content-missing", each.row, cause, detail, remedy, rule="sar-plots", about=each, item=printout.name
        )


def _compare_phantom(log: FindingLog, each: Any) -> None:
    """The head is scanned on the left or right section of the phantom, and everything else on the flat one."""
    expected = {"flat"}
    if getattr(each, "exposure", None) == "head":
        sides = {"left", "right"} & set(position_key(each.position).replace("+", " ").split())
        expected = sides or {"left", "right", "flat"}
    section = each.printout.phantom_section
    if section and section not in expected:
        cause = "A printout's phantom does not suit the row's position"
        needed = listing(sorted(expected), "or")
        detail = f"{each.key} needs the {needed} section; {each.printout.name} has the {section} one."
        log.flag("implausible", each.row, cause, detail, _RIGHT_ONE, about=each)
