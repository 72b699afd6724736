"""Which power density scans a band above 6 GHz needs, and whether each was made near enough."""

import math
from collections.abc import Mapping, Sequence

from rfreport.evaluation.density_records import IncidentDensity
from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.device import Device, Transmitter
from rfreport.evaluation.sar_records import SarResult
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, frequency_range, listing, plain
from rfreport.rules.numbers import above, at_least, from_db
from rfreport.rules.sar.positions import position_key, without_accessory

RULE = "density-wlan"
_SCAN_IT = "Scan it, and add its row to the power_density table."


def scans_of(transmitter: Transmitter, scans: Sequence[IncidentDensity]) -> list[IncidentDensity]:
    """The power density scans of one band on one antenna."""
    return [scan for scan in scans if (scan.band, scan.antenna) == (transmitter.band.name, transmitter.antenna)]


def is_at(scan: IncidentDensity, position: str) -> bool:
    """Power density is measured in free space, so an accessory makes no other position."""
    return position_key(without_accessory(scan.position)) == position_key(without_accessory(position))


def flag_not_evaluated(log: FindingLog, transmitter: Transmitter) -> None:
    """No deviation lets a band above 6 GHz pass without any power density."""
    band, highest = transmitter.band, log.book["sar-limits"]["highest_mhz"]
    detail = (
        f"{transmitter.name}, {frequency_range(band.low_mhz, band.high_mhz)}: above {plain(highest)} MHz a portable "
        "device needs power density."
    )
    remedy = (
        "Add its scans to the power_density table. If another report evaluates it, list it under sources with "
        "evaluated, in place of its rows here."
    )
    at, cause = log.table("power_density"), "A band above the range of SAR has no power density"
    log.flag("evaluation-required", at, cause, detail, remedy, rule="sar-limits", band=band.name)


def flag_worst_cases(
    log: FindingLog, transmitter: Transmitter, scans: Sequence[IncidentDensity], sar: Sequence[SarResult]
) -> None:
    """A band that has SAR needs power density where that is highest, in each exposure and power state.

    A scan made for another exposure serves if its power is as high. Any surface serves for the head's positions.
    """
    log.rely_on(RULE)
    for (exposure, _), of_state in group_by(sar, lambda scan: (scan.exposure, scan.state)).items():
        worst = max(of_state, key=lambda scan: scan.reported_sar or scan.measured_sar or 0)
        serving = [scan for scan in scans if _has_as_much_power(scan, worst)]
        serving = [scan for scan in serving if exposure == "head" or is_at(scan, worst.position)]
        if serving:
            _flag_weaker_signal(log, serving, worst.tune_up_dbm)
        else:
            detail = f"{worst.key} has the highest SAR, {fixed(worst.reported_sar or worst.measured_sar or 0)} W/kg."
            cause = "The worst case of a band has no power density scan"
            log.flag("test-missing", log.table("power_density"), cause, detail, _SCAN_IT, rule=RULE, about=worst)


def _has_as_much_power(scan: IncidentDensity, worst: SarResult) -> bool:
    if (scan.exposure, scan.state) == (worst.exposure, worst.state):
        return True
    return None not in (scan.tune_up_dbm, worst.tune_up_dbm) and not above(
        worst.tune_up_dbm or 0, scan.tune_up_dbm or 0
    )


def _flag_weaker_signal(log: FindingLog, scans: Sequence[IncidentDensity], needed_dbm: float | None) -> None:
    """Scans in a weak mode, or on a weak channel, say too little. It is an error if the strongest could be too high."""
    known = [scan for scan in scans if scan.reported is not None]
    if needed_dbm is None or not known or any(at_least(scan.tune_up_dbm or 0, needed_dbm) for scan in known):
        return
    scaled = {scan: (scan.reported or 0) * from_db(needed_dbm - (scan.tune_up_dbm or 0)) for scan in known}
    scan = max(scaled, key=scaled.__getitem__)
    detail = (
        f"{scan.key}: its tune-up limit is {plain(scan.tune_up_dbm or 0)} dBm. "
        f"At {plain(needed_dbm)} dBm it would give {fixed(scaled[scan], 2, scan.limit)} W/m²."
    )
    cause = "A power density was not scanned at the highest power"
    remedy = "Scan the mode and the channel that have the higher tune-up limit, and add that row."
    severity = Severity.error_if(above(scaled[scan], scan.limit or math.inf))
    log.flag(
        "test-missing", log.table("power_density"), cause, detail, remedy, rule=RULE, severity=severity, about=scan
    )


def flag_positions(
    log: FindingLog,
    device: Device,
    transmitter: Transmitter,
    scans: Sequence[IncidentDensity],
    positions: Mapping[str, Sequence[str]],
) -> None:
    """A band that has no SAR to show its worst case needs power density at each of these positions, by exposure."""
    for exposure, names in positions.items():
        for state in device.states_in(transmitter, exposure):
            serving = [scan for scan in scans if scan.state == state and _serves(log, device, scan, exposure)]
            highest_dbm = max(
                (row.tune_up_dbm for row in device.tune_ups_in(transmitter, exposure, state)), default=None
            )
            for position in names:
                if here := [scan for scan in serving if exposure == "head" or is_at(scan, position)]:
                    _flag_weaker_signal(log, here, highest_dbm)
                else:
                    log.flag(
                        "test-missing",
                        log.table("power_density"),
                        "A position has no power density scan",
                        ", ".join(filter(None, (transmitter.name, state, exposure, position))) + ".",
                        _SCAN_IT,
                        band=transmitter.band.name,
                        antenna=transmitter.antenna,
                        exposure=exposure,
                        position=position,
                    )


def _serves(log: FindingLog, device: Device, scan: IncidentDensity, exposure: str) -> bool:
    """A scan serves for another exposure if that is no nearer, and has no higher tune-up limit."""
    if scan.exposure == exposure:
        return True
    limit = device.tune_up(scan.band, scan.antenna, scan.mode, exposure, None, scan.state, scan.channel)
    is_near = not above(scan.distance_mm, _greatest_distance_mm(device, exposure, log.book[RULE]["distance_mm"]) or 0)
    return is_near and limit is not None and not above(limit.tune_up_dbm, scan.tune_up_dbm or 0)


def flag_conditions(log: FindingLog, device: Device, scan: IncidentDensity, has_sar: bool) -> None:
    """The probe comes no nearer than 2 mm. A band without SAR may be scanned at its exposure's distance instead."""
    nearest_mm = log.book[RULE]["distance_mm"]
    greatest_mm = _greatest_distance_mm(device, scan.exposure, nearest_mm)
    if scan.antenna is None and len(antennas := device.antennas[scan.band]) > 1:
        detail, remedy = f"{scan.key}: the band has {listing(antennas)}.", "Fill in the antenna column."
        log.flag("input-missing", scan, "A power density scan names no antenna", detail, remedy, acceptable=False)
    if greatest_mm is None:
        detail = f"{scan.key}: job.yaml declares only {listing(device.sar.exposures)}."
        remedy = "Correct the row, or add the exposure under sar.exposures."
        log.flag("input-missing", scan, "A scan's exposure is not declared", detail, remedy)
        return
    if has_sar:
        greatest_mm = nearest_mm
    if above(scan.distance_mm, greatest_mm):
        detail = f"{scan.key}: {plain(scan.distance_mm)} mm; it is measured at {plain(greatest_mm)} mm."
        remedy = "Correct the distance, or repeat the scan closer."
        log.flag("distance-mismatch", scan, "A scan was made too far away", detail, remedy, rule=RULE)


def _greatest_distance_mm(device: Device, exposure: str, nearest_mm: float) -> float | None:
    distances = [condition.distance for name, condition in device.sar.exposures.items() if name == exposure]
    return max(distances[0], nearest_mm) if distances else None
