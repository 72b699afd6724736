"""The stage that reads the sar table into a frame: what each row means, and whether it is complete."""

import datetime as dt
from dataclasses import dataclass

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, flags, frame_of, half_digit, rows
from rfreport.evaluation.sar import printouts
from rfreport.evaluation.sar.channels import resolve
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sar.powers import Power, PowerTable, class_name, signal_order
from rfreport.evaluation.sar.restated import without_restated_rows
from rfreport.evaluation.sar.scans import Setting
from rfreport.evaluation.wording import listing, mass_name, place, plain, signal_name
from rfreport.job.model import Job, Printout
from rfreport.job.rows import PowerRow, SarRow
from rfreport.rules.numbers import above as is_above
from rfreport.rules.regulators import SarLimit
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.limits import EXPOSURES
from rfreport.rules.sar.plausibility import NOISE_FLOOR_W_KG
from rfreport.rules.sar.positions import position_key
from rfreport.rules.signals import Signal
from rfreport.rules.technologies import band_order

_NOT_FILLED_IN = "A scan is not filled in"  # each gap adds its own words, as a deviation accepts one cause
_FILL_IN = "Fill it in, or name a DASY4 or DASY5 printout in the scan column."


@dataclass(frozen=True, kw_only=True)
class ScanColumns:
    """The columns with which the frame of scans starts. A blank date, SAR or drift is taken from the printout."""

    row: SarRow
    printout: Printout | None
    power: Power | None  # the row of the power table with this signal
    signal: Signal
    setting: Setting
    key: str
    band: str
    antenna: str | None
    state: str | None
    power_class: int | None
    mode: str
    bandwidth_mhz: float | None
    rb_size: int | None
    rb_offset: int | None
    channel: int | None
    frequency_mhz: float | None
    exposure: str
    position: str
    distance_mm: float
    purpose: str | None
    aggregation: str | None
    mass: str
    limit: float
    date: dt.date | None
    duty_cycle: float | None
    drift_db: float | None
    sar_1g: float | None
    sar_10g: float | None
    measured_sar: float | None  # over `mass`
    area_peak: float | None

    @property
    def is_area_scan_only(self) -> bool:
        """Whether the row has no zoom scan, and only serves to rank the positions."""
        return self.area_peak is not None and self.sar_1g is None and self.sar_10g is None


def read_scans(
    job: Job, book: Rulebook, device: Device, exposures: Exposures, powers: PowerTable
) -> tuple[pd.DataFrame, FindingLog]:
    """Return the scans in the report's order, as `ScanColumns` and these further columns.

    `counts`: the scan can serve the plan, as it has a SAR and was not made too far away.
    `setting_id`: a number that a scan shares with its repeats.
    """
    log = FindingLog(job, book)
    limits = {exposure: _limit_in(log, exposure) for exposure in {row.exposure for row in job.sar}}
    read = [_read(log, device, exposures, powers, row, limits[row.exposure]) for row in job.sar]
    read.sort(key=lambda scan: _order(device, exposures, scan))
    scans = frame_of(read, ScanColumns)
    scans["setting_id"] = pd.factorize(scans["setting"])[0]
    scans = without_restated_rows(log, scans)
    counts = [_check_conditions(log, device, exposures, read[index]) for index in scans.index]
    scans = scans.assign(counts=flags(counts, scans)).reset_index(drop=True)
    _flag_impossible_values(log, scans)
    _flag_missing_drift(log, scans)
    return scans, log


def _limit_in(log: FindingLog, exposure: str) -> SarLimit:
    """The lowest limit of the job's regulators. One scan cannot serve regulators that average over other masses."""
    config = log.job.config
    regulators = config.rules.regulators(log.book)
    asking = [each for each in regulators if each.evaluates_sar] or regulators
    limits = [each.sar_limit(exposure, config.environment) for each in asking]
    log.rely_on(*(limit.rule for limit in limits))
    if len({limit.mass for limit in limits}) > 1:
        cause = "The regulators average SAR over different masses"
        detail = f"{exposure.capitalize()} exposure is evaluated over {mass_name(limits[0].mass)} only."
        log.flag("evaluation-required", log.key("rules"), cause, detail, "Make a job for each regulator.")
    return min((limit for limit in limits if limit.mass == limits[0].mass), key=lambda limit: limit.w_kg)


def _order(device: Device, exposures: Exposures, scan: ScanColumns) -> tuple[object, ...]:
    return (
        band_order(device.bands[scan.band]),
        scan.antenna or "",
        EXPOSURES.index(scan.exposure),
        device.states.order(scan.state),
        scan.power_class or 0,
        scan.purpose or "",
        scan.aggregation or "",
        signal_order(scan.signal._replace(rb_offset=None)),
        exposures.order(scan.exposure, scan.position),
        scan.frequency_mhz or 0,
        scan.rb_offset or 0,
        scan.date or dt.date.max,
        -(scan.measured_sar or 0),
        scan.drift_db or 0,
        scan.distance_mm,
    )


def _read(
    log: FindingLog, device: Device, exposures: Exposures, powers: PowerTable, row: SarRow, limit: SarLimit
) -> ScanColumns:
    antenna, state, power_class = device.antenna_of(row), device.state_of(row), device.power_class_of(row)
    tuned = resolve(log, device.bands[row.band], row)
    printout = printouts.printout_of(log, row)
    power = powers.look_up(row.band, antenna, row.exposure, tuned.signal, state, power_class)
    signal, frequency = tuned.signal, tuned.frequency_mhz
    if power:
        signal, frequency = power.signal, frequency or power.record.frequency_mhz
    if printout:
        frequency = frequency or printout.frequency_mhz
    signal = signal._replace(aggregation=row.aggregation)
    position = exposures.spelling(row.exposure, row.position)
    name = signal_name(row.band, antenna, tuned.signal._replace(aggregation=row.aggregation))
    in_class = class_name(device, row.band, power_class)
    return ScanColumns(
        row=row,
        printout=printout,
        power=power,
        signal=signal,
        setting=Setting(row.band, antenna, row.exposure, position_key(position), signal, state, in_class),
        key=", ".join(filter(None, (name, in_class, row.exposure, state, position, row.purpose))),
        band=row.band,
        antenna=antenna,
        state=state,
        power_class=power_class,
        mode=row.mode,
        bandwidth_mhz=row.bandwidth_mhz or signal.bandwidth_mhz,
        rb_size=row.rb_size,
        rb_offset=row.rb_offset,
        channel=signal.channel,
        frequency_mhz=frequency,
        exposure=row.exposure,
        position=position,
        distance_mm=row.distance_mm,
        purpose=row.purpose,
        aggregation=row.aggregation,
        mass=limit.mass,
        limit=limit.w_kg,
        date=printouts.own_or_printed(row, printout, "date"),
        duty_cycle=row.duty_cycle,
        drift_db=printouts.own_or_printed(row, printout, "drift_db"),
        sar_1g=printouts.own_or_printed(row, printout, "sar_1g"),
        sar_10g=printouts.own_or_printed(row, printout, "sar_10g"),
        measured_sar=printouts.own_or_printed(row, printout, f"sar_{limit.mass}"),
        area_peak=row.area_peak,
    )


def _check_conditions(log: FindingLog, device: Device, exposures: Exposures, scan: ScanColumns) -> bool:
    """Flag what a row lacks, and say whether the scan counts."""

    def flag(code: str, cause: str, detail: str, remedy: str) -> bool:
        return log.flag(code, scan.row, cause, f"{scan.key}: {detail}.", remedy, about=scan)

    if scan.measured_sar is None:
        if scan.is_area_scan_only:
            # From further away its peak is too low, and its position would lose its zoom scan.
            _check_distance(log, exposures, scan)
        else:
            detail = f"no sar_{scan.mass}; {scan.exposure} exposure needs the {mass_name(scan.mass)} SAR"
            # A scan that has left any result was made, and would pass with no reported SAR.
            results = (scan.sar_1g, scan.sar_10g, scan.drift_db, scan.row.reported_sar, scan.row.scan)
            was_made = any(result is not None for result in results)
            detail = f"{scan.key}: {detail}."
            log.flag("input-missing", scan.row, _NOT_FILLED_IN, detail, _FILL_IN, acceptable=not was_made, about=scan)
        return False
    if scan.date is None and flag("input-missing", f"{_NOT_FILLED_IN}: it has no date", "no date", _FILL_IN):
        cause = "A scan is taken to have had a tissue verification and a system check"
        flag("assumption", cause, "without its day, neither can be found, and its liquid is not compensated", _FILL_IN)
    if scan.power and not device.bands[scan.band].rasters:
        _compare_frequencies(log, scan, scan.power.row)
    if scan.frequency_mhz is None and not device.bands[scan.band].rasters:
        flag("input-missing", f"{_NOT_FILLED_IN}: it has no frequency", "no frequency", _FILL_IN)
    antennas = device.antennas[scan.band]
    if scan.antenna is None and len(antennas) > 1:
        detail = f"no antenna; the band has {listing(antennas)}"
        flag("input-missing", f"{_NOT_FILLED_IN}: it has no antenna", detail, "Fill in the antenna column.")
    if scan.exposure not in exposures.conditions:
        remedy = "Correct the row, or add the exposure under sar.exposures."
        detail = f"job.yaml declares only {listing(exposures.conditions)}"
        # No sum is made for such a scan, so a deviation would hide the rest of its group.
        cause, is_acceptable = "A scan's exposure is not declared", not log.job.config.simultaneous
        log.flag(
            "input-missing", scan.row, cause, f"{scan.key}: {detail}.", remedy, acceptable=is_acceptable, about=scan
        )
        return True
    if not exposures.is_known(scan.exposure, scan.row.position):
        detail = f"the positions are {listing(exposures.positions[scan.exposure])}"
        remedy = "Correct the spelling, list the position in job.yaml, or give its name in the lab profile."
        flag("assumption", "A scan at an unlisted position is taken as an extra one", detail, remedy)
    return _check_distance(log, exposures, scan)


def _check_distance(log: FindingLog, exposures: Exposures, scan: ScanColumns) -> bool:
    """Flag a scan that was made too far away. Say whether it was close enough, or a deviation accepts it."""
    if scan.exposure not in exposures.conditions:
        return True
    greatest_mm = exposures.test_distance_mm(scan.band, scan.antenna, scan.state, scan.exposure, scan.position)
    if not is_above(scan.distance_mm, greatest_mm):
        return True
    detail = (
        f"{scan.key}: {plain(scan.distance_mm)} mm; in {scan.exposure} exposure it is scanned at "
        f"{plain(greatest_mm)} mm."
    )
    remedy = "Correct the distance, or repeat the scan closer."
    return log.flag("distance-mismatch", scan.row, "A scan was made too far away", detail, remedy, about=scan)


def _compare_frequencies(log: FindingLog, scan: ScanColumns, power: PowerRow) -> None:
    """In a radio with no channel plan here, only the tables can show that a channel has two frequencies."""
    own = scan.row
    if own.frequency_mhz is None or power.frequency_mhz is None:
        return
    rounding = own.half_digit.get("frequency_mhz", 0) + power.half_digit.get("frequency_mhz", 0)
    if is_above(abs(own.frequency_mhz - power.frequency_mhz), rounding):
        cause = "A scan's channel has another frequency in the power table"
        detail = f"{scan.key}: {plain(own.frequency_mhz)} MHz; {place(power)} has {plain(power.frequency_mhz)} MHz."
        log.flag("channel-mismatch", own, cause, detail, "Correct the channel or the frequency.", about=scan)


def _flag_impossible_values(log: FindingLog, scans: pd.DataFrame) -> None:
    for scan in rows(scans, scans["measured_sar"] == 0):
        remedy = "Give the instrument's value, or its detection limit, as in <0.001."
        log.flag("assumption", scan.row, "A SAR of zero is taken as measured", f"{scan.key}.", remedy, about=scan)
    rounding = half_digit(scans, "sar_1g") + half_digit(scans, "sar_10g")
    swapped = above(scans["sar_10g"] - scans["sar_1g"], rounding) & (scans["sar_10g"] >= NOISE_FLOOR_W_KG)
    for scan in rows(scans, swapped):
        detail = f"{scan.key}: {plain(scan.sar_1g)} W/kg over 1 g, and {plain(scan.sar_10g)} over 10 g."
        remedy = "Compare both with the printout; the columns may be swapped."
        cause, hides = "A 10-g SAR is above its 1-g SAR", scan.mass == "1g"
        log.flag("scan-mismatch", scan.row, cause, detail, remedy, acceptable=not hides, about=scan)
    # The 10 g around the peak hold its 1 g, so they average at least a tenth of that SAR.
    least = (scans["sar_1g"] - half_digit(scans, "sar_1g")) / 10
    too_low = above(least, scans["sar_10g"] + half_digit(scans, "sar_10g")) & above(least, NOISE_FLOOR_W_KG)
    for scan in rows(scans, too_low & (scans["mass"] == "10g")):
        detail = f"{scan.key}: {plain(scan.sar_1g)} W/kg over 1 g, and {plain(scan.sar_10g)} over 10 g."
        cause = "A 10-g SAR is less than a tenth of its 1-g SAR"
        log.flag("implausible", scan.row, cause, detail, "Compare both with the printout.", about=scan)


def _flag_missing_drift(log: FindingLog, scans: pd.DataFrame) -> None:
    """A table with no drift at all gets one warning, unless the drift is to be scaled. Single gaps are errors."""
    blank = rows(scans, scans["measured_sar"].notna() & scans["drift_db"].isna())
    is_scaled = log.job.config.sar is not None and log.job.config.sar.scale_drift
    if blank and not is_scaled and all(row.drift_db is None for row in log.job.sar):
        cause, detail = "The power drift is taken to be within its limit", f"{len(blank)} of the scans give none."
        remedy = "Add a drift column, or name each scan's printout."
        log.flag("assumption", log.table("sar"), cause, detail, remedy, rule="sar-drift", item="drift")
        return
    cause = f"{_NOT_FILLED_IN}: it has no drift"
    for scan in blank:
        log.flag("input-missing", scan.row, cause, f"{scan.key}: no drift.", _FILL_IN, about=scan)
