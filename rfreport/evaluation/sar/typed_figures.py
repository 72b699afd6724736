"""Cross-checks of the figures that the lab worked out itself. No result rests on them.

A figure may differ from ours by as much as the rounding of its row's digits explains.
"""

from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import Column, above, half_digit, numbers, rows, typed
from rfreport.evaluation.sar import window
from rfreport.evaluation.sar.liquids import QUANTITIES
from rfreport.evaluation.sar.printouts import sar_rounding
from rfreport.evaluation.sar.scaling import scaling_traces
from rfreport.evaluation.sar.system_checks import MASSES, figures_over
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, mass_name, plain, short, signed
from rfreport.job.model import Job
from rfreport.rules.numbers import above as is_above
from rfreport.rules.numbers import percent_off
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import tissue

# The standards' tables of targets differ from each other, and from an interpolation, by up to this share.
_TARGETS_AGREE_WITHIN = 0.01
_CORRECT_IT = "Check the values in the row, then correct the typed figure or leave it blank."


def cross_check(
    job: Job, book: Rulebook, scans: pd.DataFrame, liquids: pd.DataFrame, checks: pd.DataFrame
) -> FindingLog:
    """Flag each typed reported SAR, scaling factor, target and deviation that its own row does not give."""
    log = FindingLog(job, book)
    if any((row.reported_sar, row.typed_power_factor, row.typed_duty_factor) != (None,) * 3 for row in job.sar):
        _check_scans(log, scans)
    for liquid in rows(liquids, liquids["worst_percent"].notna()):
        for quantity in QUANTITIES:
            _check_target(log, liquid, quantity)
            _check_liquid_deviation(log, liquid, quantity)
    for check in rows(checks):
        for mass in MASSES:
            _check_system_check(log, check, mass)
    return log


def _differs(scans: pd.DataFrame, name: str, ours: Column, slack: Column) -> Column:
    return above((typed(scans, name) - ours).abs(), half_digit(scans, name) + slack)


def _check_scans(log: FindingLog, scans: pd.DataFrame) -> None:
    power_share = 10 ** (scans["power_rounding_db"] / 10) - 1
    duty_share = (half_digit(scans, "duty_cycle") / scans["duty_cycle"]).fillna(0)
    drift_share = (10 ** (half_digit(scans, "drift_db") / 10) - 1).where(scans["drift_factor"] > 1, 0)
    share = power_share + duty_share.where(scans["duty_factor"] != 1, 0) + drift_share
    measured_rounding = numbers(map(_sar_rounding, scans["row"], scans["printout"], scans["mass"]), scans)
    # A lab that prints its factors multiplies the rounded ones.
    factor_rounding = half_digit(scans, "typed_power_factor") + half_digit(scans, "typed_duty_factor")
    slack = measured_rounding * scans["scaling_factor"] + (share + factor_rounding) * scans["reported_sar"]
    sar_differs = _differs(scans, "reported_sar", scans["reported_sar"], slack)
    for scan in rows(scans, sar_differs):
        cause = "A typed reported SAR is not what its row gives"
        working = scaling_traces(log.book, scan)["reported_sar"].formula
        detail = f"{scan.key}: typed {plain(scan.row.reported_sar)} W/kg; {working} is {fixed(scan.reported_sar)}."
        remedy = "Check the SAR and the power in the row, then correct the typed value or leave it blank."
        log.flag("reported-sar-mismatch", scan.row, cause, detail, remedy, rule="sar-tune-up", about=scan)

    # Some labs print one factor for everything, so the product of all is accepted too.
    is_not_total = _differs(scans, "typed_power_factor", scans["scaling_factor"], share * scans["scaling_factor"])
    for name, words, own_share in (("power", "tune-up", power_share), ("duty", "duty-cycle", duty_share)):
        ours = scans[f"{name}_factor"]
        differs = _differs(scans, f"typed_{name}_factor", ours, own_share * ours + 0.001) & ~sar_differs
        if name == "power":
            differs &= is_not_total
        for scan in rows(scans, differs):
            theirs = plain(getattr(scan.row, f"typed_{name}_factor"))
            detail = f"{scan.key}: the {words} scaling factor is typed as {theirs}, and is {fixed(ours[scan.index])}."
            _flag(log, scan, "A typed scaling factor is not what its row gives", detail)


def _sar_rounding(row: Any, printout: Any, mass: str) -> float:
    column = f"sar_{mass}"
    if getattr(row, column) is None and printout:
        return float(printout.half_digit.get(column, 0))
    return sar_rounding(row, column)


def _flag(log: FindingLog, each: Any, cause: str, detail: str, severity: Severity = Severity.ERROR) -> None:
    log.flag("result-mismatch", each.row, cause, detail, _CORRECT_IT, severity=severity, about=each)


def _check_target(log: FindingLog, liquid: Any, quantity: str) -> None:
    """A target that holds at a nearby frequency, such as the dipole's, is only a warning."""
    name = f"typed_{quantity}_target"
    theirs, ours = getattr(liquid.row, name), getattr(liquid, f"{quantity}_target")
    slack = liquid.row.half_digit.get(name, 0) + _TARGETS_AGREE_WITHIN * ours
    if theirs is None or not is_above(abs(theirs - ours), slack):
        return
    reach = window.within_mhz(log.book)
    ends = [tissue.targets(log.book, liquid.frequency_mhz + step, liquid.tissue) for step in (-reach, reach)]
    nearby = [ours, *(end[QUANTITIES.index(quantity)] for end in ends if end)]
    severity = Severity.error_if(is_above(min(nearby) - slack, theirs) or is_above(theirs, max(nearby) + slack))
    detail = (
        f"{liquid.key}: the {quantity} target is typed as {plain(theirs)}; {liquid.tissue} liquid has {short(ours)}."
    )
    _flag(log, liquid, "A typed liquid target is not the rule's", detail, severity)


def _check_liquid_deviation(log: FindingLog, liquid: Any, quantity: str) -> None:
    """The lab may have worked from the target that it prints, or from the unrounded one."""
    row, name = liquid.row, f"typed_{quantity}_deviation"
    theirs, value = getattr(row, name), getattr(liquid, quantity)
    if theirs is None:
        return
    ours, typed_target = getattr(liquid, f"{quantity}_target"), getattr(row, f"typed_{quantity}_target")
    slack = row.half_digit.get(name, 0) + row.half_digit.get(quantity, 0) / ours * 100
    if typed_target:
        slack += row.half_digit.get(f"typed_{quantity}_target", 0) / typed_target * 100
    else:
        slack += _TARGETS_AGREE_WITHIN * 100
    deviations = [percent_off(value, target) for target in (typed_target, ours) if target]
    if all(_deviations_differ(theirs, deviation, slack) for deviation in deviations):
        detail = (
            f"{liquid.key}: the {quantity} deviation is typed as {plain(theirs)} %, and is {signed(deviations[0])} %."
        )
        _flag(log, liquid, "A typed deviation is not what its row gives", detail)


def _deviations_differ(theirs: float, ours: float, slack: float) -> bool:
    """Labs differ in the sign that they give a deviation, so only its size is compared."""
    return is_above(abs(abs(theirs) - abs(ours)), slack)


def _check_system_check(log: FindingLog, check: Any, mass: str) -> None:
    sar, normalized, target, deviation = figures_over(check, mass)
    if sar is None:
        return
    row, at_1_w, off = check.row, f"typed_normalized_{mass}", f"typed_deviation_{mass}"
    rounding = _sar_rounding(row, check.printout, mass) * 1000 / check.input_power_mw + row.half_digit.get(at_1_w, 0)
    # 24 dBm is 251 mW, and labs normalise it as 250 mW.
    rounding += 0.005 * normalized
    if getattr(row, at_1_w) is not None and is_above(abs(getattr(row, at_1_w) - normalized), rounding):
        cause = "A typed normalised SAR is not what its row gives"
        detail = f"the {mass_name(mass)} SAR at 1 W is typed as {plain(getattr(row, at_1_w))} W/kg"
        _flag(log, check, cause, f"{check.key}: {detail}, and is {fixed(normalized, 2)} W/kg.")
    elif getattr(row, off) is not None and deviation is not None:
        slack = row.half_digit.get(off, 0) + rounding / target * 100
        if _deviations_differ(getattr(row, off), deviation, slack):
            detail = f"the {mass_name(mass)} deviation is typed as {plain(getattr(row, off))} %"
            cause = "A typed deviation is not what its row gives"
            _flag(log, check, cause, f"{check.key}: {detail}, and is {signed(deviation)} %.")
