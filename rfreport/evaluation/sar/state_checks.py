"""Stage: the power states against the tables that use them, and their rows for the report."""

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.device import Device, Transmitter
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sar_records import PowerStateRow, SensorDistance
from rfreport.evaluation.wording import listing, plain
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.job.sar_schema import PowerState, StateCause
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.plausibility import FARTHEST_TRIGGER_MM
from rfreport.rules.sar.positions import position_key

_NO_CAUSE = "A reduced power has no cause"
_SENSOR_ADVICE = (
    "Declare the state under sar.states with its cause, and name it in the state column. For a proximity sensor, "
    "give its trigger distances; full power is then scanned just inside them."
)


def check_states(
    job: Job, book: Rulebook, exposures: Exposures
) -> tuple[list[PowerStateRow], list[SensorDistance], FindingLog]:
    """Return the declared power states, the trigger distances of their sensors, and the findings about them."""
    log, device = FindingLog(job, book), exposures.device
    bands_by_state: dict[str | None, list[str]] = {}
    for band in device.bands:
        for used in dict.fromkeys(device.state_of(row) for row in device.rows.get(band, ())):
            bands_by_state.setdefault(used, []).append(band)
    _flag_undeclared_states(log, device)
    states, sensors = [], []
    for name, state in device.sar.states.items():
        at, bands = log.key("sar", "states", name), bands_by_state.get(name, [])
        _check_state(log, exposures, name, state, bands)
        states.append(
            PowerStateRow(
                key=name,
                file=at.file,
                line=at.line,
                cell=at.cell,
                state=name,
                cause=state.cause,
                exposures=tuple(each for each in exposures.conditions if device.states.holds_in(name, each)),
                only_with=state.with_,
                bands=tuple(bands),
            )
        )
        sensors += _sensor_distances(log, exposures, name, state)
    if device.kind.backs_off_by_sensor:
        for transmitter in device.transmitters:
            _flag_reduction_by_exposure(log, device, transmitter)
    return states, sensors, log


def _flag_undeclared_states(log: FindingLog, device: Device) -> None:
    rows = [row for rows in device.rows.values() for row in rows]
    for state, same in group_by(rows, device.state_of).items():
        if state is not None and state not in device.sar.states:
            detail = f"{state}; job.yaml declares {listing(device.sar.states)}."
            remedy = "Add it under sar.states with its cause and exposures, or correct its spelling."
            first = min(same, key=lambda row: (row.file, row.line))
            log.flag("input-missing", first, "A power state is not declared", detail, remedy, item=state)


def _check_state(log: FindingLog, exposures: Exposures, name: str, state: PowerState, bands: list[str]) -> None:
    device, at = exposures.device, log.key("sar", "states", name)
    if not bands:
        remedy = "Name it in the state column of the rows that it holds for, or remove it."
        log.flag("unused-input", at, "No row has a power state", f"{name}.", remedy, item=name)
        return
    if state.cause is None and device.kind.backs_off_by_sensor:
        log.flag("input-missing", at, _NO_CAUSE, f"The state {name} gives none.", _SENSOR_ADVICE, item=name)
    elif device.kind.backs_off_by_sensor and state.has_cause(StateCause.OTHER, StateCause.RECEIVER):
        cause = "A reduced power is taken to hold whenever the device is near the body"
        remedy = "Describe in the report's comments how the device switches to it."
        log.flag("assumption", at, cause, f"The state {name} has the cause {state.cause}.", remedy, item=name)
    if state.has_cause(StateCause.SENSOR) and not state.trigger:
        cause, remedy = "A sensor has no trigger distance", "Give trigger for each position, as in {Back: 15 mm}."
        log.flag("input-missing", at, cause, f"{name}.", remedy, rule="device-sensor", item=name)
    if state.trigger and not state.has_cause(StateCause.SENSOR):
        cause, remedy = "A state with a trigger distance is no sensor", "Set its cause to sensor, or remove trigger."
        log.flag("input-missing", at, cause, f"{name}.", remedy, item=name)
    if state.has_cause(StateCause.SIMULTANEOUS) and not state.with_:
        cause = "A state for simultaneous transmission does not say with what"
        remedy = "List the transmitters under with, as in [WWAN]. Until then no sum uses the state."
        log.flag("assumption", at, cause, f"{name}.", remedy, item=name)
    others = {name_key(source.name) for source in log.job.config.sources}
    others |= {name_key(external.name) for external in device.sar.external_transmitters}
    others |= {name_key(each.antenna or "") for each in device.transmitters}
    for member in state.with_:
        if not device.bands_named(member) and name_key(member) not in others:
            cause = "A power state waits for a transmitter that the job lacks"
            remedy = "Name a band, an antenna or a source under with. Until then no sum uses the state."
            log.flag("assumption", at, cause, f"{name}: {member}.", remedy, item=name)


def _sensor_distances(log: FindingLog, exposures: Exposures, name: str, state: PowerState) -> list[SensorDistance]:
    states, rows = exposures.device.states, []
    held_in = [exposure for exposure in exposures.conditions if states.holds_in(name, exposure)]
    for typed, trigger_mm in state.trigger.items():
        at = log.key("sar", "states", name, "trigger", typed)
        known = [exposure for exposure in held_in if _is_test_position(exposures, exposure, typed)]
        if not known:
            cause, detail = "A trigger distance is for no test position", f"{name}: {typed}, {plain(trigger_mm)} mm."
            remedy = "Spell it as the exposure's position is spelt. Until then that position is tested at full power."
            log.flag("unused-input", at, cause, detail, remedy, item=name, position=typed)
            continue
        log.rely_on("device-sensor")
        if above(trigger_mm, FARTHEST_TRIGGER_MM):
            cause = "A trigger distance is too great for a proximity sensor"
            detail = f"{name}: {typed}, {plain(trigger_mm)} mm. Full power would be tested only that far away."
            remedy = "Check the distance and its unit. If it is right, say in a deviation how it was measured."
            log.flag("implausible", at, cause, detail, remedy, item=name, position=typed)
        if trigger_mm > (states.trigger_mm(name, typed) or trigger_mm):
            continue  # the position has a shorter distance under another of its names
        position = exposures.spelling(known[0], typed)
        closest = min(exposures.conditions[exposure].distance for exposure in known)
        rows.append(
            SensorDistance(
                key=f"{name}, {position}",
                file=at.file,
                line=at.line,
                cell=at.cell,
                state=name,
                position=position,
                trigger_mm=trigger_mm,
                reduced_power_mm=closest,
                full_power_mm=max(closest, trigger_mm - states.inside_trigger_mm),
            )
        )
    return rows


def _is_test_position(exposures: Exposures, exposure: str, typed: str) -> bool:
    """The plan finds a trigger distance by the position's own name, and not by one that only a scan may use."""
    listed = exposures.spelling(exposure, typed)
    return exposures.is_known(exposure, typed) and position_key(listed) == position_key(typed)


def _flag_reduction_by_exposure(log: FindingLog, device: Device, transmitter: Transmitter) -> None:
    """A tablet or laptop cannot tell its exposure, so a lower limit for the body must come from a sensor."""
    band, antenna = transmitter.band.name, transmitter.antenna
    for row in device.tune_up_rows(band, antenna):
        if row.state is not None or row.exposure not in ("body", "extremity"):
            continue
        full = device.tune_up(band, antenna, row.mode, None, row.bandwidth_mhz, None, row.channel, row.power_class)
        if full and above(full.tune_up_dbm, row.tune_up_dbm):
            detail = (
                f"{transmitter.name} has {plain(row.tune_up_dbm)} dBm in {row.exposure} exposure, "
                f"and {plain(full.tune_up_dbm)} dBm at full power."
            )
            log.flag("input-missing", row, _NO_CAUSE, detail, _SENSOR_ADVICE, rule="device-sensor")
            return
