"""A source's distance against the device that it is in: it cannot be further from the user than the far side is."""

import math
from collections.abc import Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility.description import (
    CARRIED,
    OFTEN_HELD,
    OVER_THE_EAR,
    described_as,
    may_stay_in_place,
    use_near_the_body,
)
from rfreport.evaluation.plausibility.size import SLACK_MM, Housing
from rfreport.evaluation.plausibility.trials import ClearedSource, sums_not_cleared_within
from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.results import Results
from rfreport.evaluation.sum_terms import Basis, Term
from rfreport.evaluation.sums import Method
from rfreport.evaluation.verdicts import CLEARED, Severity
from rfreport.evaluation.wording import plain
from rfreport.job.sar_schema import Sar
from rfreport.rules.numbers import above
from rfreport.rules.sar.limits import splsr

_CARRIED_TYPES = ("handset", "tablet", "umpc", "wearable", "usb-dongle", "ptt")
_USUAL_GAP_MM = 10  # between a carried device and its user, as labs state it
_OVER_THE_EAR_MM = 40  # an estimate: an ear cup or a helmet keeps the antenna well off the head


def check_source_distances(
    log: FindingLog, results: Results, sources: Sequence[ClearedSource], housing: Housing | None
) -> None:
    """Go by the test positions; with none, by the description; and else by the nearest other source."""
    config = log.job.config
    if config.sar:
        _check_against_positions(log, results, sources, config.sar, housing)
    elif not config.device.fixed and (name := described_as(config, CARRIED)):
        _check_carried_device(log, results, sources, name, housing)
    else:
        if not config.device.fixed:
            _check_device_that_may_be_held(log, sources)
        if housing:
            _check_against_each_other(log, sources, housing)


def _check_carried_device(
    log: FindingLog, results: Results, sources: Sequence[ClearedSource], name: str, housing: Housing | None
) -> None:
    furthest = log.book["sar-body-worn"]["distance_mm"]
    if housing:
        furthest = housing.greatest_depth("Back") + _USUAL_GAP_MM
    too_far = [each for each in sources if each.is_mobile or above(each.distance_mm, furthest)]
    if housing is None and described_as(log.job.config, OVER_THE_EAR):
        too_far = [each for each in too_far if above(each.distance_mm, _OVER_THE_EAR_MM)]
    why = f'device.description calls it "{name}", and such a device is used closer to the body'
    if may_stay_in_place(log.job.config):
        for source in too_far:
            _flag_too_far(log, source, why, Severity.WARNING)
        return
    hiding = _judge(log, results, too_far, furthest, why)
    if housing is None:
        for source in (each for each in sources if each not in hiding and above(each.distance_mm, _USUAL_GAP_MM)):
            if not source.is_mobile and not source.is_cleared_at(_USUAL_GAP_MM):
                _flag_unchecked(log, source, f'that is described as "{name}"')


def _check_device_that_may_be_held(log: FindingLog, sources: Sequence[ClearedSource]) -> None:
    """Only a warning: a dongle may sit behind a television, and a microphone on a table."""
    if name := described_as(log.job.config, OFTEN_HELD) or use_near_the_body(log.job.config):
        why = f'the job says "{name}", and such a device is often held or worn'
        nearer = log.book.look_up("sar-body-worn").values["distance_mm"]
        for source in (each for each in sources if each.is_mobile and not each.is_cleared_at(nearer)):
            _flag_too_far(log, source, why, Severity.WARNING)


def _check_against_positions(
    log: FindingLog, results: Results, sources: Sequence[ClearedSource], sar: Sar, housing: Housing | None
) -> None:
    mobile = [source for source in sources if source.is_mobile]
    furthest = min((condition.distance for condition in sar.exposures.values()), default=0)
    too_far = []
    if housing and results.positions:
        furthest = min(row.distance_mm + housing.greatest_depth(row.position) for row in results.positions)
        too_far = [source for source in sources if above(source.distance_mm, furthest + SLACK_MM)]
    elif sar.device_type in _CARRIED_TYPES:
        too_far = mobile
    else:
        for source in (each for each in mobile if not each.is_cleared_at(furthest)):
            _flag_unchecked(log, source, f"that is tested at {plain(furthest)} mm")
    hiding = _judge(log, results, too_far, furthest, f"in this device it is at most {plain(round(furthest))} mm away")
    for source in sources:
        if source not in hiding and not source.is_mobile and not source.case.highest_evaluated:
            _flag_further_than_tested(log, source, sar)


def _check_against_each_other(log: FindingLog, sources: Sequence[ClearedSource], housing: Housing) -> None:
    """Only a warning: labs often put a weak source at 5 mm to be safe, in a device that is used from 20 cm on."""
    for source in sources:
        others = [each for each in sources if each.regulator.key == source.regulator.key]
        nearest = min(others, key=lambda each: each.distance_mm)
        if above(source.distance_mm, nearest.distance_mm + housing.diagonal + SLACK_MM):
            why = f"{nearest.name} is at {plain(nearest.distance_mm)} mm, in a device of {housing}"
            _flag_too_far(log, source, why, Severity.WARNING)


def _judge(
    log: FindingLog, results: Results, too_far: Sequence[ClearedSource], furthest_mm: float, why: str
) -> list[ClearedSource]:
    """Return the sources whose distance hides a failure, which are errors. A mobile one is at least a warning."""
    if not too_far:
        return []
    lost_sums = [*sums_not_cleared_within(results, furthest_mm), *_sar_sums_over(results, too_far, furthest_mm)]
    in_lost_sums = {(term.name, row.regulator) for row in lost_sums for term in row.terms}
    hiding = [
        source
        for source in too_far
        if not source.is_cleared_at(furthest_mm) or (source.name, source.regulator.key) in in_lost_sums
    ]
    for source in hiding:
        _flag_too_far(log, source, why, Severity.ERROR)
    # After the errors, because the same finding under a second regulator is not recorded again.
    for source in (each for each in too_far if each.is_mobile):
        _flag_too_far(log, source, why, Severity.WARNING)
    return hiding


def _sar_sums_over(results: Results, too_far: Sequence[ClearedSource], furthest_mm: float) -> list[Simultaneous]:
    """The sums of SAR and the SPLSR that would be over their limit with these sources estimated at that distance."""

    def nearer(term: Term, regulator: str) -> float:
        cases = [each for each in too_far if (each.name, each.regulator.key) == (term.name, regulator)]
        estimates = [each.estimate_at(furthest_mm) for each in cases if term.kind is Basis.ESTIMATED]
        return max([term.value or 0, *estimates])

    over = []
    for row in (each for each in results.simultaneous if each.verdict in CLEARED):
        values, figure = [nearer(term, row.regulator) for term in row.terms], None
        if row.method == Method.SUM_OF_SAR:
            figure = math.fsum(values)
        elif row.method == Method.SPLSR:
            figure = splsr(values[0], values[1], row.separation_mm or 0)
        if above(figure or 0, row.limit):
            over.append(row)
    return over


def _flag_too_far(log: FindingLog, source: ClearedSource, why: str, severity: Severity) -> None:
    log.flag(
        "implausible",
        source.case.source.at,
        "A source is further from the user than its device",
        f"{source.name} is at {plain(source.distance_mm)} mm; {why}.",
        "Give the minimum separation distance between its antenna and the user. "
        "If the distance is right, give device.dimensions or device.fixed, or say why in a deviation.",
        severity=severity,
        formerly="assumption",
        source=source.name,
    )


def _flag_unchecked(log: FindingLog, source: ClearedSource, device: str) -> None:
    cause = "A source's distance is not checked against the device's size"
    detail = f"{source.name} is at {plain(source.distance_mm)} mm, in a device {device}."
    remedy = "Give device.dimensions, with length, width and thickness."
    log.flag("assumption", source.case.source.at, cause, detail, remedy, source=source.name)


def _flag_further_than_tested(log: FindingLog, source: ClearedSource, sar: Sar) -> None:
    own, closest = source.distance_mm, log.book.look_up("fcc-d01").values["closest_mm"]
    for exposure, condition in sar.exposures.items():
        if above(own, max(condition.distance, closest)):
            name, cause = source.name, "A source's SAR is estimated further away than the device is tested"
            detail = f"{name}: at {plain(own)} mm, with {exposure} exposure at {plain(condition.distance)} mm."
            remedy = "Confirm that its antenna is that far from the user, or give the smaller distance."
            log.flag("assumption", source.case.source.at, cause, detail, remedy, source=name, exposure=exposure)
