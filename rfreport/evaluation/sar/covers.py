"""Stage: the bands that need no scans of their own, because a larger band covers them."""

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sar.device import Device, Transmitter
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sar.powers import PowerTable
from rfreport.evaluation.wording import plain
from rfreport.job.model import Job
from rfreport.job.rows import PowerRow, TuneUpRow
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook

Covers = dict[Transmitter, Transmitter | None]


def find_covers(job: Job, book: Rulebook, exposures: Exposures, powers: PowerTable) -> tuple[Covers, FindingLog]:
    """Return, for each transmitter, the one whose scans serve for it. A declared cover must hold too."""
    log, device = FindingLog(job, book), exposures.device
    covers: Covers = {}
    for small in device.transmitters:
        declared = device.support(small.band.name).covered_by
        if declared:
            covers[small] = _declared_cover(log, exposures, powers, small, declared)
        else:
            covers[small] = _widest_cover(exposures, powers, small)
        rule = small.technology.cover_rule
        if covers[small] and rule:
            log.rely_on(rule)
    return {small: _scanned_cover(covers, large) for small, large in covers.items()}, log


def _scanned_cover(covers: Covers, large: Transmitter | None) -> Transmitter | None:
    """A cover that is covered itself has no scans, so the band at the end of the chain serves."""
    chain = []
    while large and large not in chain:
        chain.append(large)
        large = covers[large]
    return next(reversed(chain), None)


def _widest_cover(exposures: Exposures, powers: PowerTable, small: Transmitter) -> Transmitter | None:
    """Undeclared, a cover needs all that the tables can show: the same bandwidths, power class and duty cycle."""
    device = exposures.device
    if not small.technology.cover_rule or not device.tune_up_rows(small.band.name, small.antenna):
        return None
    own = device.support(small.band.name)
    covering = []
    for large in device.transmitters:
        theirs = device.support(large.band.name)
        if (
            large.antenna == small.antenna
            and above(large.band.width_mhz, small.band.width_mhz)
            and (own.power_class, own.duty_cycle) == (theirs.power_class, theirs.duty_cycle)
            and _why_no_cover(exposures, powers, large, small) is None
            and _bandwidths(device, small) <= _bandwidths(device, large)
        ):
            covering.append(large)
    return max(covering, key=lambda large: large.band.width_mhz, default=None)


def _declared_cover(
    log: FindingLog, exposures: Exposures, powers: PowerTable, small: Transmitter, name: str
) -> Transmitter | None:
    device, band = exposures.device, small.band.name
    at = log.key("sar", "bands", band, "covered_by")
    on_same_antenna = [each for each in device.transmitters if (each.band.name, each.antenna) == (name, small.antenna)]
    if not on_same_antenna:
        fault: str | None = "it is not on the same antenna"
    elif name == band or device.support(name).covered_by:
        fault = "it is declared to be covered itself"
    else:
        fault = _why_no_cover(exposures, powers, on_same_antenna[0], small)
    if fault:
        detail = f"{name} does not cover {small.name}: {fault}."
        remedy = "Correct the tables, or remove covered_by and scan the band itself."
        log.flag(
            "input-missing", at, "A declared cover does not hold", detail, remedy, band=band, antenna=small.antenna
        )
        return None
    if log.job.tune_up.rows and not device.tune_up_rows(band, small.antenna):
        cause = "A covered band is taken to have a tune-up limit no higher than its cover"
        remedy = "Add its limits to the tune_up table, so that this can be checked."
        log.flag("assumption", at, cause, f"{band}, covered by {name}.", remedy, band=band)
    return on_same_antenna[0]


def _why_no_cover(exposures: Exposures, powers: PowerTable, large: Transmitter, small: Transmitter) -> str | None:
    """Say what speaks against a cover; None if nothing does."""
    device, outer, inner = exposures.device, large.band, small.band
    if small.technology.cover_rule is None:
        return f"no rule lets a band of {inner.technology} be covered"
    if (outer.technology, outer.tdd) != (inner.technology, inner.tdd):
        return "its technology or its duplex mode is another"
    if not all(any(big.holds(part) for big in device.parts(outer.name)) for part in device.parts(inner.name)):
        return "it does not hold all of that band's frequencies"
    own, theirs = device.support(inner.name), device.support(outer.name)
    if own.power_class == 2 and theirs.power_class == 3:
        return "it has the lower power class"
    highest_duty = own.duty_cycle or small.technology.duty_rule(inner, None, exposures.book).highest or 1
    if theirs.duty_cycle is not None and above(highest_duty, theirs.duty_cycle):
        return "it has the lower duty cycle"
    if not exposures.of(small):
        return "that band has no exposure"
    for exposure in exposures.of(small):
        if exposure not in exposures.of(large):
            return f"it is not used in {exposure} exposure"
        if fault := _lower_limit(exposures, large, small, exposure):
            return fault
    return _higher_power(device, powers, large, small)


def _higher_power(device: Device, powers: PowerTable, large: Transmitter, small: Transmitter) -> str | None:
    """A power that was measured in the smaller band counts, whether or not that band has a tune-up limit."""
    for power in powers.of_band(small.band.name):
        row = power.record
        if power.suspect or row.antenna not in (None, small.antenna):
            continue
        limit = device.planning_limits.find(
            large.band.name, large.antenna, power.signal.mode, row.exposure, row.bandwidth_mhz, row.state
        )
        if limit and above(row.power_dbm, limit.tune_up_dbm):
            return (
                f"its tune-up limit for {row.mode} is {plain(limit.tune_up_dbm)} dBm, "
                f"and {plain(row.power_dbm)} dBm was measured in {small.band.name}"
            )
    return None


def _lower_limit(exposures: Exposures, large: Transmitter, small: Transmitter, exposure: str) -> str | None:
    """In every power state and mode, the larger band needs a tune-up limit that is no lower."""
    device = exposures.device
    own_states = exposures.states[small.band.name, small.antenna, exposure]
    their_states = exposures.states[large.band.name, large.antenna, exposure]
    for state in {*own_states, *their_states}:
        for row in _limits_of_both_classes(device, small, exposure, state):
            # Where class 2 gets only one scan, it is the limit of class 3 that has to cover.
            power_class = None
            if not large.technology.class_2_stands_for_class_3:
                power_class = row.power_class or device.support(small.band.name).power_class or 3
            other = device.planning_limits.find(
                large.band.name, large.antenna, row.mode, exposure, row.bandwidth_mhz, state, None, power_class
            )
            if other is None:
                return f"it has no tune-up limit for {row.mode} in {exposure} exposure"
            if above(row.tune_up_dbm, other.tune_up_dbm):
                limits = f"{plain(other.tune_up_dbm)} dBm against {plain(row.tune_up_dbm)} dBm"
                return f"its tune-up limit for {row.mode} in {exposure} exposure is lower, {limits}"
    return None


def _limits_of_both_classes(device: Device, small: Transmitter, exposure: str, state: str | None) -> list[TuneUpRow]:
    """The highest limit of each mode is that of class 2, and must not hide the one of class 3."""
    band, highest = small.band.name, device.tune_ups_in(small, exposure, state)
    in_class_3 = [
        device.planning_limits.find(band, small.antenna, row.mode, exposure, row.bandwidth_mhz, state, row.channel, 3)
        for row in highest
    ]
    return [*highest, *filter(None, in_class_3)]


def _bandwidths(device: Device, transmitter: Transmitter) -> set[float | None]:
    band = transmitter.band.name
    measured = {row.bandwidth_mhz for row in device.rows.get(band, ()) if isinstance(row, PowerRow)}
    return {*device.support(band).bandwidths, *measured}
