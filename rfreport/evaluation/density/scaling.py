"""From measured to reported incident power density: to the tune-up limit, the duty cycle and the uncertainty."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from rfreport.evaluation.density.limits import judge, lowest_limit
from rfreport.evaluation.density_records import IncidentDensity
from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, frame_of, half_digit, numbers, objects, record_fields, rows
from rfreport.evaluation.records import Trace
from rfreport.evaluation.sar.channels import resolve
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.duty import flag_not_applied
from rfreport.evaluation.sar_records import ConductedPower
from rfreport.evaluation.verdicts import Verdict
from rfreport.evaluation.wording import fixed, place, plain, signal_name
from rfreport.job.density_rows import PowerDensityRow
from rfreport.rules.density import uncertainty_scaling
from rfreport.rules.numbers import at_least
from rfreport.rules.sar.scaling import drift_limits_db, duty_scaling, power_scaling

_ROUNDING_DB = 0.05
_FILL_IN = "Fill it in, in the power_density table."


def scale_densities(log: FindingLog, device: Device, powers: Sequence[ConductedPower]) -> list[IncidentDensity]:
    """The rows of the power_density table, with their factors, reported values and verdicts."""
    scans = _with_conditions(log, device, powers)
    # Where a row and a table disagree, the value that gives the higher result serves until that is corrected.
    scans["power_dbm"] = scans[["own_power_dbm", "listed_power_dbm"]].min(axis=1)
    scans["tune_up_dbm"] = scans[["own_tune_up_dbm", "listed_tune_up_dbm"]].max(axis=1)
    scans["power_factor"] = power_scaling(scans["power_dbm"], scans["tune_up_dbm"])
    scans["duty_factor"] = numbers((_duty_factor(log, device, scan) for scan in rows(scans)), scans)
    # The uncertainty is that of the system, so one row may give it for all.
    scans["uncertainty_percent"] = scans["uncertainty_percent"].fillna(scans["uncertainty_percent"].max())
    factors = (uncertainty_scaling(percent, log.book) for percent in scans["uncertainty_percent"].fillna(0))
    scans["uncertainty_factor"] = numbers(factors, scans)
    scans["scaling_factor"] = scans["power_factor"] * scans["duty_factor"] * scans["uncertainty_factor"]
    scans["reported"] = scans["measured"] * scans["scaling_factor"]

    log.rely_on("sar-tune-up", "density-uncertainty")
    _flag_blanks(log, scans)
    _flag_powers(log, scans)
    _flag_drift(log, scans)
    _flag_typed_results(log, scans)
    return [_record(log, scan) for scan in rows(scans)]


def _with_conditions(log: FindingLog, device: Device, powers: Sequence[ConductedPower]) -> pd.DataFrame:
    table = list(log.job.power_density)
    scans = frame_of(table, PowerDensityRow).rename(
        columns={"power_density": "measured", "power_dbm": "own_power_dbm", "tune_up_dbm": "own_tune_up_dbm"}
    )
    tuned = [resolve(log, device.bands[row.band], row) for row in table]
    antennas, states = [device.antenna_of(row) for row in table], [device.state_of(row) for row in table]
    keys, limits, listed = [], [], []
    for row, signal, antenna, state in zip(table, tuned, antennas, states, strict=True):
        parts = (signal_name(row.band, antenna, signal.signal), state, row.exposure, row.position, row.purpose)
        keys.append(", ".join(filter(None, parts)))
        limit = device.tune_up(row.band, antenna, row.mode, row.exposure, row.bandwidth_mhz, state, row.channel)
        limits.append(limit.tune_up_dbm if limit else None)
        same = [each for each in powers if _is_power_of(each, row, antenna, state) and each.tune_up_dbm == limits[-1]]
        listed.append(min((each.power_dbm for each in same), default=None))
    return scans.assign(
        row=objects(table, scans),
        key=objects(keys, scans),
        antenna=objects(antennas, scans),
        state=objects(states, scans),
        frequency_mhz=numbers((each.frequency_mhz for each in tuned), scans),
        listed_tune_up_dbm=numbers(limits, scans),
        listed_power_dbm=numbers(listed, scans),
    )


def _is_power_of(power: ConductedPower, row: PowerDensityRow, antenna: str | None, state: str | None) -> bool:
    if (power.band, power.mode, power.channel, power.state) != (row.band, row.mode, row.channel, state):
        return False
    given = ((getattr(row, name), getattr(power, name)) for name in ("bandwidth_mhz", "rb_size", "rb_offset"))
    return power.antenna in (None, antenna) and all(own in (None, listed) for own, listed in given)


def _duty_factor(log: FindingLog, device: Device, scan: Any) -> float:
    """Up to the highest duty cycle that the radio can have. Down only to a declared one that gives its basis."""
    rule = device.technology(scan.band).duty_rule(device.bands[scan.band], None, log.book)
    support = device.support(scan.band)
    if scan.duty_cycle is None and rule.must_be_measured:
        log.flag("input-missing", scan.row, "A duty cycle is missing", f"{scan.key}.", _FILL_IN, rule=rule.rule)
        return 1.0
    if support.duty_cycle and support.duty_basis and scan.duty_cycle:
        return float(support.duty_cycle / scan.duty_cycle)
    if support.duty_cycle and not support.duty_basis and not at_least(support.duty_cycle, scan.duty_cycle or 1.0):
        flag_not_applied(log, scan.band, f"{plain(support.duty_cycle * 100)} % is declared, with no duty_basis")
    return float(duty_scaling(scan.duty_cycle or 1.0, rule.highest or support.duty_cycle or 1.0))


def _flag_blanks(log: FindingLog, scans: pd.DataFrame) -> None:
    needed = {"power_dbm": "conducted power", "tune_up_dbm": "tune-up limit", "frequency_mhz": "frequency"}
    for column, name in needed.items():
        for scan in rows(scans, scans[column].isna()):
            cause = f"A power density scan has no {name}"
            log.flag("input-missing", scan.row, cause, f"{scan.key}.", _FILL_IN, acceptable=False)
    for scan in rows(scans, scans["date"].isna()):
        log.flag("input-missing", scan.row, "A power density scan has no date", f"{scan.key}.", _FILL_IN)
    for scan in rows(scans, scans["measured"] == 0):
        cause, remedy = "A power density of zero is taken as measured", "Check that the row is filled in."
        log.flag("assumption", scan.row, cause, f"{scan.key}.", remedy)
    at = log.table("power_density")
    if scans["uncertainty_percent"].isna().all():
        threshold = plain(log.book["density-uncertainty"]["above_percent"])
        cause = f"The uncertainty of the power density is taken to be at most {threshold} %"
        remedy = "Give the expanded uncertainty of the system in the column uncertainty, in % or dB."
        detail = "A higher one raises every reported power density."
        log.flag("assumption", at, cause, detail, remedy, rule="density-uncertainty", item="uncertainty")
    if blank := int(scans["drift_db"].isna().sum()):
        cause, detail = (
            "The power drift is taken to be within its limit",
            f"Power density scans that give none: {blank}.",
        )
        log.flag("assumption", at, cause, detail, "Fill in the drift column.", rule="sar-drift", item="drift")


def _flag_powers(log: FindingLog, scans: pd.DataFrame) -> None:
    for name, words in (("power_dbm", "power"), ("tune_up_dbm", "tune-up limit")):
        for scan in rows(scans, above((scans[f"own_{name}"] - scans[f"listed_{name}"]).abs(), _ROUNDING_DB)):
            own, listed = (plain(getattr(scan, f"{which}_{name}")) for which in ("own", "listed"))
            detail = f"{scan.key}: {own} dBm; the table has {listed} dBm."
            cause = f"The {words} of a power density scan is not the table's"
            log.flag("power-mismatch", scan.row, cause, detail, "Correct whichever is wrong.")
    below_db = log.book["sar-tune-up"]["below_db"]
    shortfall_db = scans["tune_up_dbm"] - scans["own_power_dbm"]
    faults = (
        ("power-above-tune-up", above(-shortfall_db, 0), "A power is above its tune-up limit"),
        ("power-too-low", above(shortfall_db, below_db), f"A power is more than {below_db} dB under its limit"),
    )
    for code, where, cause in faults:
        for scan in rows(scans, where):
            detail = f"{scan.key}: {plain(scan.own_power_dbm)} dBm; the limit is {plain(scan.tune_up_dbm)} dBm."
            remedy = "Correct the row, or retune the sample and measure again."
            log.flag(code, scan.row, cause, detail, remedy, rule="sar-tune-up")


def _flag_drift(log: FindingLog, scans: pd.DataFrame) -> None:
    lowest_db, highest_db = drift_limits_db(log.book)
    log.rely_on("sar-drift")
    for scan in rows(scans, above(scans["drift_db"], highest_db) | above(lowest_db, scans["drift_db"])):
        detail = f"{scan.key}: {plain(scan.drift_db)} dB; it may be {fixed(lowest_db, 2)} to {fixed(highest_db, 2)} dB."
        remedy = "Let the sample settle or charge it, and repeat the scan."
        log.flag("drift-exceeded", scan.row, "The power drifted during a scan", detail, remedy, rule="sar-drift")


def _flag_typed_results(log: FindingLog, scans: pd.DataFrame) -> None:
    """The lab's own figure may be off by its rounding, and by that of the values it was made from."""
    slack = (
        half_digit(scans, "typed_reported_power_density") + half_digit(scans, "power_density") * scans["scaling_factor"]
    )
    slack += scans["reported"] * (10 ** (_ROUNDING_DB / 10) - 1)
    for scan in rows(scans, above((scans["typed_reported_power_density"] - scans["reported"]).abs(), slack)):
        typed = scan.typed_reported_power_density
        detail = f"{scan.key}: typed {plain(typed)} W/m²; {_working(scan)} is {fixed(scan.reported)}."
        remedy = "Check the row and its uncertainty, then correct the typed value or leave it blank."
        log.flag("result-mismatch", scan.row, "A typed power density is not what its row gives", detail, remedy)


def _working(scan: Any) -> str:
    return (
        f"{plain(scan.measured)} W/m² × {fixed(scan.power_factor)} for the power × {fixed(scan.duty_factor)} for the "
        f"duty cycle × {fixed(scan.uncertainty_factor)} for the uncertainty"
    )


def _record(log: FindingLog, scan: Any) -> IncidentDensity:
    record = IncidentDensity(
        **record_fields(scan, IncidentDensity), limit=None, regulator=None, verdict=Verdict.INCOMPLETE
    )
    if scan.reported is not None:
        trace = Trace(_working(scan), log.book.cite("density-uncertainty"), (place(scan.row),))
        record.traces = {"scaling_factor": trace, "reported": trace}
    frequency_mhz, environment = scan.frequency_mhz, log.job.config.environment
    limit = frequency_mhz and lowest_limit(log, lambda each: each.local_density_limit(frequency_mhz, environment))
    judge(log, record, limit or None, "A reported power density")
    return record
