"""Stage: runs each technology's test reduction on the scans so far. It says what is measured, required and not."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.candidates import missing_channels
from rfreport.evaluation.sar.condition_setup import ConditionSetup
from rfreport.evaluation.sar.conditions import Condition, Plan
from rfreport.evaluation.sar.covers import find_covers
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sar.exclusion import sar_regulators
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sar.left_out_surfaces import flag_surfaces_left_out
from rfreport.evaluation.sar.powers import PowerTable
from rfreport.evaluation.sar.scans import Scan
from rfreport.job.model import Job
from rfreport.rules.numbers import above
from rfreport.rules.reduction import follow_up, general
from rfreport.rules.reduction.reason import Reason
from rfreport.rules.reduction.state import CandidateScan, Status
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import device_types
from rfreport.rules.sar.positions import has_headset
from rfreport.rules.signals import Signal

_THREE_CHANNELS = "{regulator} asks for the configuration with the highest SAR on the low, middle and high channel."


def plan_scans(
    job: Job,
    book: Rulebook,
    exposures: Exposures,
    powers: PowerTable,
    scans: Sequence[Scan],
    uplink_combinations: Mapping[str, list[str]],
) -> tuple[Plan, FindingLog]:
    """Return the plan of every transmitter. `uplink_combinations` are the contiguous ones, by band."""
    log, device = FindingLog(job, book), exposures.device
    covers, cover_log = find_covers(job, book, exposures, powers)
    log.include(cover_log)
    setup = ConditionSetup(log, exposures, powers, covers, group_by(scans, lambda s: (s.row.band, s.record.antenna)))
    transmitters = [each for each in device.transmitters if _needs_sar(log, each)]

    # Exposure by exposure, since the hotspot results of a phablet decide on its extremity scans.
    planned: dict[tuple[Transmitter, str], list[Condition]] = {}
    for exposure in exposures.conditions:
        in_exposure = {
            (each, exposure): setup.conditions(each, exposure, planned.get((each, "hotspot"), []))
            for each in transmitters
            if exposure in exposures.of(each)
        }
        _run_procedures([condition for conditions in in_exposure.values() for condition in conditions], book)
        planned |= in_exposure
    in_order = {(each, name): planned[each, name] for each in transmitters for name in exposures.of(each)}
    plan = Plan(device, exposures, powers, covers, in_order)

    _add_low_middle_high(log, plan)
    # These start from a band's highest SAR, which any open scan could still change.
    if not any(condition.is_open for condition in plan.all_conditions):
        _add_uplink_aggregation(plan, uplink_combinations)
        _add_headset(log, plan)
    flag_surfaces_left_out(setup, plan)
    return plan, log


def _needs_sar(log: FindingLog, transmitter: Transmitter) -> bool:
    """Above the range of SAR a portable needs power density. Only a technology's own procedure asks for SAR there."""
    band, highest = transmitter.band, log.book["sar-limits"]["highest_mhz"]
    log.rely_on("sar-limits")
    if band.high_mhz <= highest:
        return True
    return band.low_mhz <= highest and bool(band.rasters)


def _run_procedures(conditions: list[Condition], book: Rulebook) -> None:
    """Plan the conditions of one exposure: first those that stand alone, then those that wait for a partner band."""
    _pair_partners([each for each in conditions if each.reduction.positions], book)
    for condition in sorted(conditions, key=lambda each: each.waits_for is not None):
        technology, reduction = condition.transmitter.technology, condition.reduction
        if condition.waits_for:
            condition.is_served = technology.plan_after(reduction, condition.waits_for.reduction)
        elif reduction.positions and reduction.candidates:
            technology.plan(reduction)
        _follow_extra_scans(condition)


def _pair_partners(conditions: list[Condition], book: Rulebook) -> None:
    """Of two bands that may serve for each other, let the one that is tested second wait for the first."""
    by_setting = {(each.transmitter.band.name, each.transmitter.antenna, each.state): each for each in conditions}
    for (band, antenna, state), condition in by_setting.items():
        technology = condition.transmitter.technology
        partner = by_setting.get((technology.partner_of(band) or "", antenna, state))
        if partner is None or partner.waits_for or not partner.reduction.candidates:
            continue
        if not set(condition.reduction.positions) <= set(partner.reduction.positions):
            continue
        if any(above(partner.distances[name], condition.distances[name]) for name in condition.reduction.positions):
            continue  # a sensor keeps the partner's full power further away
        if not condition.reduction.candidates:
            _take_mode_from(partner, condition, book)
            condition.waits_for = partner
        elif not technology.goes_first(condition.reduction, partner.reduction):
            condition.waits_for = partner


def _take_mode_from(partner: Condition, condition: Condition, book: Rulebook) -> None:
    """A band with no limit and no power, which has a finding of its own, is planned in its partner's mode."""
    like = partner.reduction.candidates[0].signal
    channels = missing_channels(condition.reduction.band, Signal(like.mode, None, like.bandwidth_mhz), (), book)
    condition.reduction.candidates = [CandidateScan(signal, mhz) for signal, mhz in channels]


def _follow_extra_scans(condition: Condition) -> None:
    """Any scan that was made calls for further channels by its result, whether or not it was required."""
    reduction = condition.reduction
    for position, results in reduction.results.items():
        if has_headset(position):
            continue  # it repeats one configuration by a rule of its own
        scanned = [candidate for candidate in reduction.candidates if candidate.signal in results]
        for candidate in sorted(scanned, key=lambda each: -results[each.signal]):
            if not reduction.has_status(Status.MEASURED, [candidate], position):
                condition.transmitter.technology.follow_extra_scan(reduction, candidate, position)


def _highest_of(conditions: Sequence[Condition]) -> Condition | None:
    """The condition with the highest SAR. A 10-g SAR is held against a 1-g one by their thresholds."""

    def share(condition: Condition) -> float:
        reduction = condition.reduction
        return follow_up.ranked_results(reduction)[0].sar / reduction.threshold(general.RULE, "narrow")

    return max((each for each in conditions if follow_up.ranked_results(each.reduction)), key=share, default=None)


def _add_low_middle_high(log: FindingLog, plan: Plan) -> None:
    if any(condition.is_open for condition in plan.all_conditions):
        return
    highest = _highest_of(plan.all_conditions)
    if highest is None:
        return
    reduction = highest.reduction
    is_low = not above(follow_up.ranked_results(reduction)[0].sar, general.channel_threshold(reduction))
    for regulator in sar_regulators(log):
        if regulator.three_channel_rule:
            is_advice = is_low and not regulator.insists_on_three_channels
            reason = Reason(_THREE_CHANNELS, (regulator.three_channel_rule,), is_advice=is_advice)
            log.rely_on(general.RULE, *reason.rules)
            follow_up.low_middle_high(reduction, reason.given(regulator=regulator.name))


def _add_uplink_aggregation(plan: Plan, combinations: Mapping[str, list[str]]) -> None:
    for (transmitter, exposure), conditions in plan.conditions.items():
        larger = plan.covering[transmitter]
        for combination in combinations.get(transmitter.band.name, []):
            for same_state in group_by(conditions, lambda each: each.state).values():
                if larger:
                    _add_aggregation_of_covered(same_state[0], plan.conditions[larger, exposure], combination)
                elif highest := _highest_of(same_state):
                    follow_up.uplink_aggregation(highest.reduction, combination)


def _add_aggregation_of_covered(condition: Condition, covering: list[Condition], combination: str) -> None:
    """The cover does not reach a band's aggregation. It is scanned where the covering band has its highest SAR.

    That is its highest in the same power state, if it has that state.
    """
    highest = _highest_of([each for each in covering if each.state == condition.state] or covering)
    if highest is None or not condition.distances:
        return
    result = follow_up.ranked_results(highest.reduction)[0]
    reduction = condition.reduction
    if reduction.candidates:
        serving = [*condition.transmitter.technology.first_signals(reduction), *reduction.candidates]
    else:
        middle = reduction.band.middle_mhz
        signal = result.candidate.signal._replace(channel=reduction.band.channel(middle))
        serving = [replace(result.candidate, signal=signal, frequency_mhz=middle, power_dbm=None)]
    reason = follow_up.UPLINK_COVERED.given(band=highest.transmitter.band.name, sar=result.sar)
    follow_up.scan_with_aggregation(reduction, combination, serving, result.position, reason)


def _add_headset(log: FindingLog, plan: Plan) -> None:
    if plan.device.kind is not device_types.HANDSET:
        return
    for (_, exposure), conditions in plan.conditions.items():
        if exposure == "body" and (highest := _highest_of(conditions)):
            log.rely_on("sar-headset")
            if not has_headset(follow_up.ranked_results(highest.reduction)[0].position):
                follow_up.headset(highest.reduction)
