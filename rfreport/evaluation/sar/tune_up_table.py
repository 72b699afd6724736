"""Stage: the tune-up table with its radiated powers, checked for gaps and contradictions."""

import math

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import Trace
from rfreport.evaluation.sar.device import Device, Transmitter, mode_order
from rfreport.evaluation.sar_records import MaximumPower
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, listing, place, plain, transmitter_name
from rfreport.job.model import Job
from rfreport.job.rows import ChannelRow, TuneUpRow
from rfreport.rules.numbers import above, from_db
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.plausibility import LOWEST_CELLULAR_DBM
from rfreport.rules.technologies import band_order

NO_TUNE_UP = "A tune-up limit is missing"
_FR1_END_MHZ = 7125  # above it, limits are given for one element of an antenna array
# Read as dBm, a number in this range is a usual tune-up limit, and a higher power than it is in mW.
_USUAL_DBM = (10, 36)
_ADD_MODES = "Add its modes with their tune-up limits to the tune_up table."


def maximum_powers(job: Job, book: Rulebook, device: Device) -> tuple[list[MaximumPower], FindingLog]:
    """Return the rows of the tune-up table in the report's order, and the findings about it."""
    log = FindingLog(job, book)
    if job.tune_up.rows or not job.sar.rows:
        _flag_gaps(log, device)
        _flag_class_2_without_limit(log, device)
        _flag_low_cellular_limits(log, device)
        _flag_dbm_under_mw_header(log, device)
    else:
        _flag_missing_table(log, device)

    def order(row: TuneUpRow) -> tuple[object, ...]:
        state = (row.antenna or "", device.states.order(row.state), row.exposure or "", row.power_class or 0)
        signal = (mode_order(row.mode), -(row.bandwidth_mhz or 0), row.channel or 0)
        return band_order(device.bands[row.band]), *state, *signal, row.tune_up_dbm

    rows = sorted((row for rows in device.limits.by_band.values() for row in rows), key=order)
    for same in group_by(rows, _name).values():
        _flag_contradiction(log, same)
    return [_maximum_power(log, device, row) for row in rows], log


def flag_no_tune_up(log: FindingLog, device: Device, row: ChannelRow, exposure: str | None) -> None:
    """Report that the tune_up table has the row's band, but no limit for its mode."""
    antenna = device.antenna_of(row)
    modes = sorted({each.mode for each in device.tune_up_rows(row.band, antenna)})
    if not modes:
        return  # the band as a whole has its finding
    name = f"{transmitter_name(row.band, antenna)}, {row.mode}"
    if row.mode in modes and exposure:
        name += f" in {exposure} exposure"
    if row.mode in modes and device.sar.states:
        name += f", {_state_name(device.state_of(row))}"
    detail = f"{name}; the table has {listing(modes)}."
    remedy = "Add a row to the tune_up table, or spell the mode as it does."
    at = log.table("tune_up")
    log.flag("input-missing", at, NO_TUNE_UP, detail, remedy, band=row.band, mode=row.mode, antenna=antenna)


def _state_name(state: str | None) -> str:
    if state is None:
        return "at full power"
    return f"in the state {state}"


def _flag_missing_table(log: FindingLog, device: Device) -> None:
    detail = "The job has no tune_up table, so the limits of the modes that were not scanned are not known."
    remedy = "Add the table, with the limit of each band, mode, antenna and power state."
    log.flag("input-missing", log.table("tune_up"), NO_TUNE_UP, detail, remedy, item="tune_up", band=[*device.bands])


def _flag_gaps(log: FindingLog, device: Device) -> None:
    at = log.table("tune_up")
    if not device.bands:
        log.flag("input-missing", at, NO_TUNE_UP, "The job has no band at all.", _ADD_MODES, item="tune_up")
    for transmitter in device.transmitters:
        band, antenna = transmitter.band.name, transmitter.antenna
        if device.tune_up_rows(band, antenna):
            details = _modes_without_limit(device, transmitter)
        elif device.support(band).covered_by:
            details = []  # the cover has a warning of its own
        else:
            details = [f"{transmitter.name} has none."]
        for detail in details:
            log.flag("input-missing", at, NO_TUNE_UP, detail, _ADD_MODES, band=band, antenna=antenna)


def _flag_class_2_without_limit(log: FindingLog, device: Device) -> None:
    """Where only some scans of a band are in power class 2, the band has two classes, and each needs its limit."""
    for band, scans in group_by(log.job.sar, lambda row: row.band).items():
        limits = [row for row in log.job.tune_up if row.band == band]
        in_class_2 = [row for row in scans if row.power_class == 2]
        if not limits or len(in_class_2) == len(scans) or any(device.power_class_of(row) == 2 for row in limits):
            continue
        for row in in_class_2:
            detail = f"{band} is scanned in power class 2 here, and the tune_up table has no limit for that class."
            remedy = f"Add its limits to the tune_up table, with the band written as {band} PC2. Or correct this row."
            log.flag("input-missing", row, NO_TUNE_UP, detail, remedy)


def _flag_low_cellular_limits(log: FindingLog, device: Device) -> None:
    """A limit in W under a header in dBm would exclude the band from all tests. A measured power would show that."""
    measured = {row.band for row in (*log.job.conducted_power, *log.job.sar)}
    for band, limits in group_by(log.job.tune_up, lambda row: row.band).items():
        highest = max(limits, key=lambda row: row.tune_up_dbm)
        if band in measured or not device.technology(band).is_cellular or device.bands[band].low_mhz > _FR1_END_MHZ:
            continue
        if highest.tune_up_dbm < LOWEST_CELLULAR_DBM:
            cause = "A tune-up limit is too low for a cellular band"
            detail = f"{band} reaches only {plain(highest.tune_up_dbm)} dBm, and no power was measured."
            remedy = "Check the limit and its unit. If it is right, add the band's powers to the conducted_power table."
            log.flag("implausible", highest, cause, detail, remedy)


def _flag_dbm_under_mw_header(log: FindingLog, device: Device) -> None:
    """Under a header in mW, 24 dBm is read as 13.8 dBm. If the powers have the same header, nothing else shows it."""
    by_band = group_by(log.job.tune_up, lambda row: row.band)
    highest = [max(rows, key=lambda row: row.tune_up_dbm) for rows in by_band.values()]
    low, high = _USUAL_DBM
    if any(above(from_db(row.tune_up_dbm), high) for row in highest):
        return
    for row in highest:
        mw = from_db(row.tune_up_dbm)
        is_cellular = device.technology(row.band).is_cellular
        step = 0.5  # limits are set in such steps in dBm, and give odd figures when they are converted to mW
        if is_cellular:
            step = 0.1  # hardly a cellular radio is so weak; one that is has a converted limit, such as 31.62 mW
        if above(mw, low) and math.isclose(mw / step, round(mw / step), abs_tol=1e-6):
            cause = "A tune-up limit in mW looks like one in dBm"
            detail = f"{row.band} reaches only {plain(round(mw, 2))} mW, which is {fixed(row.tune_up_dbm, 1)} dBm."
            remedy = "Check the unit in the headers of the tune_up and conducted_power tables."
            log.flag("implausible", row, cause, detail, remedy, severity=Severity.error_if(is_cellular))


def _modes_without_limit(device: Device, transmitter: Transmitter) -> list[str]:
    """Each mode needs a limit in each exposure and power state."""
    band, antenna = transmitter.band.name, transmitter.antenna
    exposures = [exposure for exposure in device.sar.exposures if device.is_used_in(band, exposure)]
    states = {exposure: device.states_in(transmitter, exposure) for exposure in exposures}
    details = []
    for mode in sorted({*device.support(band).modes, *(row.mode for row in device.tune_up_rows(band, antenna))}):
        lacking: dict[str | None, list[str]] = {}
        for exposure in exposures:
            for state in states[exposure]:
                if device.tune_up(band, antenna, mode, exposure, None, state) is None:
                    lacking.setdefault(state, []).append(exposure)
        for state, where in lacking.items():
            detail = f"{transmitter.name}, {mode} has none for {listing(where)} exposure"
            if device.sar.states:
                detail += f" {_state_name(state)}"
            details.append(f"{detail}.")
    return details


def _flag_contradiction(log: FindingLog, same: list[TuneUpRow]) -> None:
    if len({row.tune_up_dbm for row in same}) == 1:
        return
    for row in same:
        detail = f"{_name(row)}: {listing(plain(each.tune_up_dbm) for each in same)} dBm."
        remedy = "Keep the right row. Until then the highest is used."
        log.flag("power-mismatch", row, "Tune-up limits contradict each other", detail, remedy)


def _maximum_power(log: FindingLog, device: Device, row: TuneUpRow) -> MaximumPower:
    technology, gain = device.technology(row.band), device.gain(row, row.antenna)
    average = technology.frame_average_dbm(row.tune_up_dbm, row.mode)
    traces = {"eirp_dbm": Trace(f"{plain(row.tune_up_dbm)} dBm + ({gain} dBi)", None, (place(row),))}
    if technology.has_frame_average:
        working = f"{plain(row.tune_up_dbm)} dBm + {technology.frame_average_working(row.mode)}"
        traces["frame_average_dbm"] = Trace(working, None, (place(row),))
    if technology.has_frame_average and average is None:
        cause = f"A {technology.name} mode does not give its transmit slots"
        log.flag(
            "input-missing", row, cause, f"{_name(row)}.", f"Put the number into the mode, as in {row.mode} 4 slots."
        )
    return MaximumPower(
        key=_name(row),
        file=row.file,
        line=row.line,
        cell=row.cell,
        traces=traces,
        band=row.band,
        mode=row.mode,
        antenna=row.antenna,
        exposure=row.exposure,
        state=row.state,
        power_class=row.power_class,
        bandwidth_mhz=row.bandwidth_mhz,
        channel=row.channel,
        tune_up_dbm=row.tune_up_dbm,
        frame_average_dbm=average,
        gain_dbi=gain,
        eirp_dbm=None if gain is None else row.tune_up_dbm + gain,
    )


def _name(row: TuneUpRow) -> str:
    parts = [transmitter_name(row.band, row.antenna)]
    if row.power_class:
        parts.append(f"power class {row.power_class}")
    if row.bandwidth_mhz:
        parts.append(f"{plain(row.bandwidth_mhz)} MHz")
    parts.append(row.mode)
    if row.channel is not None:
        parts.append(f"channel {row.channel}")
    return ", ".join(filter(None, (*parts, row.exposure, row.state)))
