"""From measured to reported SAR (KDB 447498 D01), and the reported SAR against its limit.

reported SAR = measured SAR × tune-up factor × duty-cycle factor × liquid factor × drift factor
"""

from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import Column, above, half_digit, numbers, objects, rows
from rfreport.evaluation.records import Trace
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.duty import add_duty_factors
from rfreport.evaluation.sar.printouts import higher_printed_sar
from rfreport.evaluation.sar.tune_up import add_powers_and_limits
from rfreport.evaluation.verdicts import Verdict
from rfreport.evaluation.wording import fixed, mass_name, place, plain
from rfreport.job.model import Job
from rfreport.rules.numbers import above as is_above
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import tissue
from rfreport.rules.sar.scaling import drift_limits_db, drift_scaling, power_scaling
from rfreport.rules.sar.tissue import LiquidState


def scale_scans(
    job: Job, book: Rulebook, device: Device, scans: pd.DataFrame, powers: pd.DataFrame
) -> tuple[pd.DataFrame, FindingLog]:
    """Add the scaling factors, the reported SAR and the verdict to each scan.

    `sar` is the reported SAR, or the measured one while a finding says what the scaling lacks.
    """
    log = FindingLog(job, book)
    scans = add_powers_and_limits(log, device, scans, powers)
    scans = add_duty_factors(log, device, scans)
    measured = scans["measured_sar"]

    power_factor = power_scaling(scans["power_dbm"], scans["tune_up_dbm"])
    tissue_factor = _tissue_factors(log, scans)
    drift_factor = drift_scaling(scans["drift_db"]).where(measured.notna() & device.sar.scale_drift)
    other_factors = scans["duty_factor"] * tissue_factor * drift_factor.fillna(1)
    reported = measured * (power_factor * other_factors)

    # Where a printout or a table contradicts the row, the limit is tested on the worse of the two.
    worst_measured = numbers(map(higher_printed_sar, scans["row"], scans["printout"], scans["mass"]), scans)
    worst_power_factor = power_scaling(scans["worst_power_dbm"], scans["worst_tune_up_dbm"]).fillna(1)
    worst = worst_measured.fillna(measured) * worst_power_factor * scans["duty_factor"] * tissue_factor
    worst_drift_db = _worst_drift_db(scans)
    with_drift = worst * drift_scaling(worst_drift_db).fillna(1)
    if device.sar.scale_drift:
        worst = with_drift
    fails = above(worst, scans["limit"])

    scans = scans.assign(
        power_factor=power_factor,
        tissue_factor=tissue_factor,
        drift_factor=drift_factor,
        scaling_factor=power_factor * other_factors,
        reported_sar=reported,
        sar=reported.fillna(measured),
        worst_sar=worst,
        verdict=objects(map(_verdict, fails, reported.notna() & ~scans["lacks_a_table"]), scans),
    )
    for scan in rows(scans, fails):
        _flag_over_limit(log, scan)
    is_undecided = "scale_drift" not in device.sar.model_fields_set
    if is_undecided and device.sar.device_type == "ptt":
        _flag_unscaled_drift(log, scans)
    only_with_drift = above(with_drift, scans["limit"]) & ~fails
    for scan in rows(scans.assign(with_drift=with_drift, worst_drift_db=worst_drift_db), only_with_drift):
        _flag_over_limit_with_drift(log, scan, is_undecided)
    return scans, log


def _worst_drift_db(scans: pd.DataFrame) -> Column:
    """Each scan's drift; or its printout's, if that falls further than rounding explains."""
    printed = numbers((getattr(printout, "drift_db", None) for printout in scans["printout"]), scans)
    digits = (getattr(printout, "half_digit", {}).get("drift_db") for printout in scans["printout"])
    rounding = half_digit(scans, "drift_db") + numbers(digits, scans).fillna(0)
    return scans["drift_db"].mask(above(scans["drift_db"] - printed, rounding), printed)


def _flag_over_limit_with_drift(log: FindingLog, scan: Any, is_undecided: bool) -> None:
    """Flag a scan that is within its limit only because the fall of its power is not scaled.

    The procedure allows a small drift without scaling, so that is a warning, and none if job.yaml has decided.
    """
    detail = (
        f"{scan.key}: with its drift of {plain(scan.worst_drift_db)} dB, {fixed(scan.worst_sar)} W/kg becomes "
        f"{fixed(scan.with_drift, 3, scan.limit)} W/kg; the {mass_name(scan.mass)} limit is {scan.limit} W/kg."
    )
    allowed_db, _ = drift_limits_db(log.book)
    if is_above(allowed_db, scan.worst_drift_db):
        cause = "The power fell so far that the SAR may be over its limit"
        remedy = "Let the sample settle or charge it, and repeat the scan. No deviation can accept this."
        log.flag("drift-exceeded", scan.row, cause, detail, remedy, rule="sar-drift", acceptable=False, about=scan)
    elif is_undecided:
        cause = "A drift within its limit is not scaled, but would take the SAR over its limit"
        remedy = "Repeat the scan with a steady power. If your procedure does not scale drift, add scale_drift: false."
        log.flag("assumption", scan.row, cause, detail, remedy, rule="sar-drift", about=scan)


def _flag_unscaled_drift(log: FindingLog, scans: pd.DataFrame) -> None:
    """The battery of a two-way radio runs down during a scan, so labs usually scale its SAR by the drift."""
    if (scans["drift_db"] < 0).any():
        cause = "The power drift of a two-way radio is not scaled into its SAR"
        detail = f"Its power fell by up to {plain(-scans['drift_db'].min())} dB."
        remedy = "Add scale_drift: true under sar. If that is not wanted, add scale_drift: false."
        log.flag("assumption", log.key("sar", "device_type"), cause, detail, remedy, item="scale_drift")


def _verdict(fails: bool, is_complete: bool) -> Verdict:
    if fails:
        return Verdict.FAIL
    if is_complete:
        return Verdict.PASS
    return Verdict.INCOMPLETE


def _tissue_factors(log: FindingLog, scans: pd.DataFrame) -> Column:
    """1 for a liquid within 5 % of its targets. Beyond that the SAR is compensated, but only ever upward."""
    factors = numbers([1] * len(scans), scans).where(scans["measured_sar"].notna())
    is_off_target = scans["permittivity_deviation_percent"].notna() & (scans["liquid_state"] != LiquidState.WITHIN)
    for scan in rows(scans, is_off_target):
        log.rely_on("sar-tissue-compensation")
        deviations = scan.permittivity_deviation_percent, scan.conductivity_deviation_percent
        factors[scan.index] = tissue.compensation(log.book, scan.frequency_mhz, *deviations, scan.mass)
    return factors


def _flag_over_limit(log: FindingLog, scan: Any) -> None:
    basis = ""
    if scan.reported_sar is None:
        basis = ", even before it is scaled"
    elif not is_above(scan.reported_sar, scan.limit):
        basis = ", by the printout's SAR or drift, or the power or tune-up limit of the tables"
    cause = "A reported SAR is over its limit"
    limit = f"the {mass_name(scan.mass)} limit is {scan.limit} W/kg"
    detail = f"{scan.key}: {fixed(scan.worst_sar, 3, scan.limit)} W/kg{basis}; {limit}."
    remedy = "Unless a value is mistyped, the device does not comply: lower its power or change it, and test again."
    log.flag("limit-exceeded", scan.row, cause, detail, remedy, rule="sar-limits", about=scan)


def scaling_traces(book: Rulebook, scan: Any) -> dict[str, Trace]:
    """How each factor and the reported SAR of one row of the scaled frame came about."""
    if scan.reported_sar is None:
        return {}
    factors = ["1, as the power is at its limit"]
    if scan.power_factor != 1:
        factors = [f"10^(({plain(scan.tune_up_dbm)} − {plain(scan.power_dbm)}) / 10)"]
    if scan.duty_factor != 1:
        factors.append(f"({scan.duty_working})")
    if scan.tissue_factor != 1:
        factors.append(f"{fixed(scan.tissue_factor, 4)} for the liquid")
    drift_working = "1, as the power did not fall"
    if scan.drift_factor not in (None, 1):
        drift_working = f"10^({plain(-scan.drift_db)} / 10) for the drift"
        factors.append(drift_working)

    sources = [scan.row]
    if scan.row.power_dbm is None:
        sources.append(scan.power.row)
    if scan.row.tune_up_dbm != scan.tune_up_dbm:
        sources.append(scan.tune_up_row)
    inputs = tuple(place(row) for row in (*sources, scan.verification) if row)
    citation, working = book.cite("sar-tune-up"), " × ".join(factors)
    liquid_working = "(100 − ΔSAR %) / 100, from the liquid's deviations; 1 within tolerance, and never less"
    return {
        "power_factor": Trace(factors[0], citation, inputs),
        "duty_factor": Trace(scan.duty_working, None, inputs[:1]),
        "tissue_factor": Trace(liquid_working, book.cite("sar-tissue-compensation"), inputs[-1:]),
        "drift_factor": Trace(drift_working, None, inputs[:1]),
        "scaling_factor": Trace(working, citation, inputs),
        "reported_sar": Trace(f"{plain(scan.measured_sar)} W/kg × {working}", citation, inputs),
    }
