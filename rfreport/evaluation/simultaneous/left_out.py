"""Transmitters that are in no group, and are not declared standalone.

Leaving one out is an error where its sum with the device's other radios could be over the limit, else a warning.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.simultaneous.contributions import Contributions, Spot
from rfreport.evaluation.simultaneous.groups import Declared, Member, cases_of_member
from rfreport.evaluation.simultaneous.sar_groups import all_spots
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.sources.group_terms import trial_share
from rfreport.evaluation.sources.radio_names import family_of
from rfreport.evaluation.sum_terms import Basis
from rfreport.evaluation.wording import fixed, listing, transmitter_name
from rfreport.job.names import name_key
from rfreport.rules.numbers import above

_RADIOS_WITH_BANDS = ("WWAN", "WLAN")
_REMEDY = (
    "Add it to its group under simultaneous, or give it a group of its own. WWAN and WLAN stand for all their bands. "
    "If it never transmits with another radio, list it under standalone."
)


def flag_transmitters_left_out(declared: Declared, contributions: Contributions) -> FindingLog:
    """Name each band, source and external transmitter of a SAR job that is in no group of some exposure."""
    log = FindingLog(contributions.log.job, contributions.log.book)
    sar, transmitters = contributions.sar, contributions.planner.device.transmitters
    grouped = [member.external for group in declared.groups for member in group.members]
    for external in sar.external_transmitters:
        if external not in [*grouped, *(member.external for member in declared.standalone)]:
            cause, remedy = "An external transmitter is in no group", "Add it to its group under simultaneous."
            log.flag("input-missing", log.key("simultaneous"), cause, f"{external.name}.", remedy, item=external.name)
    if not log.job.config.simultaneous and not declared.standalone:
        return log
    everyone = [_with_its_combinations(each, declared) for each in transmitters]
    everyone += [part for each in log.job.config.sources for part in _parts_of_source(log, each.name, declared)]
    everyone += [Member(each.name, external=each) for each in sar.external_transmitters if each.reported_sar]
    everyone = [each for each in everyone if not any(_stands_for(alone, each) for alone in declared.standalone)]
    for member in everyone:
        exposures = [each for each in contributions.positions if _is_left_out(member, each, declared, contributions)]
        if exposures and (not member.external or member.external in grouped):
            spots = [spot for spot in all_spots(contributions) if spot.exposure in exposures]
            ratio = max((_worst_ratio(member, everyone, spot, contributions) for spot in spots), default=0)
            where = f" for {listing(exposures)}" if len(exposures) < len(contributions.positions) else ""
            _flag(log, member, where, ratio)
    return log


def flag_sources_left_out(log: FindingLog, declared: Declared, sources: Iterable[Assessed]) -> None:
    """The same for a job without SAR, by the share of the limit with which each source would enter a group."""
    if not log.job.config.simultaneous and not declared.standalone:
        return
    named = [*declared.standalone, *(member for group in declared.groups for member in group.members)]
    totals: dict[Member, float] = {}
    for assessed in group_by(sources, lambda each: each.regulator.key).values():
        left = [rest for source in assessed if (rest := _in_no_member(source, named))]
        groups = [_shares_by_radio(log, group.members, assessed) for group in declared.groups] or [{}]
        for member, source in left:
            for shares in map(dict, groups):
                # Nothing says that the others take turns with it, so the worst of each radio counts, beside a group.
                for _, other in left:
                    shares[_radio_of(other)] = max(trial_share(log, other), shares.get(_radio_of(other), 0))
                shares[_radio_of(source)] = trial_share(log, source)
                totals[member] = max(math.fsum(shares.values()), totals.get(member, 0))
    for member, total in totals.items():
        _flag(log, member, "", total)


def _in_no_member(source: Assessed, named: Sequence[Member]) -> tuple[Member, Assessed] | None:
    """The rows of a source that no member stands for, with a name for them. A member may be one of its antennas."""
    name = source.source.name
    taken = [case for member in named if name in member.sources for case in cases_of_member(source, member)]
    rest = [case for case in source.cases if not any(case is each for each in taken)]
    if not rest:
        return None
    antennas = ""
    if taken:
        antennas = listing(dict.fromkeys(case.source.declared.antenna for case in rest))
    return Member(transmitter_name(name, antennas), sources=(name,)), replace(source, cases=rest)


def _shares_by_radio(log: FindingLog, members: Sequence[Member], assessed: Sequence[Assessed]) -> dict[str, float]:
    """What each radio adds to the sum of one group."""
    shares: dict[str, float] = {}
    for member in members:
        own = [
            replace(each, cases=cases_of_member(each, member))
            for each in assessed
            if each.source.name in member.sources
        ]
        if worst := max(own, key=lambda source: trial_share(log, source), default=None):
            shares[_radio_of(worst)] = shares.get(_radio_of(worst), 0) + trial_share(log, worst)
    return shares


def _radio_of(source: Assessed) -> str:
    """Cellular bands that are typed as sources of their own take turns, and so do those of Wi-Fi."""
    return family_of(source.source.declared) or f"source {source.source.name}"


def _with_its_combinations(transmitter: Transmitter, declared: Declared) -> Member:
    combinations = tuple(each for each in declared.combinations if transmitter in each.transmitters)
    return Member(transmitter.name, transmitters=(transmitter,), combinations=combinations)


def _parts_of_source(log: FindingLog, name: str, declared: Declared) -> list[Member]:
    """A source as a whole. If the job names it by one of its antennas, its rows on each antenna are a part."""
    antennas = dict.fromkeys(case.declared.antenna for case in log.job.source_cases if case.name == name)
    named = [*declared.standalone, *(member for group in declared.groups for member in group.members)]
    if len(antennas) == 1 or not any(name in member.sources and not member.has_all_rows_of(name) for member in named):
        return [Member(name, sources=(name,))]
    return [Member(transmitter_name(name, each), sources=(name,), rows_on=each) for each in antennas]


def _stands_for(named: Member, part: Member) -> bool:
    """Whether a name in job.yaml stands for this one transmitter, external transmitter or part of a source."""
    if part.external:
        return named.external == part.external
    if part.sources:
        (source,) = part.sources
        is_on_it = name_key(part.rows_on or named.name) == name_key(named.name)
        return source in named.sources and (named.has_all_rows_of(source) or is_on_it)
    return named.own_transmitters.issuperset(part.transmitters)


def _is_left_out(member: Member, exposure: str, declared: Declared, contributions: Contributions) -> bool:
    groups = [group for group in declared.groups if group.holds_in(exposure)]
    named = [*declared.standalone, *(each for group in groups for each in group.members)]
    if member.external:
        return exposure in member.external.reported_sar and not any(_stands_for(each, member) for each in named)
    if member.sources:
        # A sum of SAR takes a source's worst row, on whichever antenna that is.
        summed = [name for group in groups if not group.has_only_sources for m in group.members for name in m.sources]
        return member.sources[0] not in summed and not any(_stands_for(each, member) for each in named)
    (transmitter,) = member.transmitters
    if _is_among(transmitter, named) or not contributions.is_used(transmitter, exposure):
        return False
    is_covered = _is_among(contributions.covering(transmitter), named)
    return not is_covered or _exceeds_cover(transmitter, exposure, contributions)


def _is_among(transmitter: Transmitter | None, members: Sequence[Member]) -> bool:
    return any(transmitter in member.all_transmitters for member in members)


def _exceeds_cover(transmitter: Transmitter, exposure: str, contributions: Contributions) -> bool:
    """Whether a covered band has a scan of its own that is higher than those of the band that covers it."""
    spots = [spot for spot in all_spots(contributions) if spot.exposure == exposure]
    terms = (term for spot in spots for term in contributions.terms(transmitter, spot, frozenset(), as_chain=False))
    return any(term.kind in (Basis.MEASURED, Basis.OTHER_EXPOSURE) for term in terms)


def _worst_ratio(member: Member, everyone: Sequence[Member], spot: Spot, contributions: Contributions) -> float:
    """The share of the limit that it would reach beside the worst band of each other radio."""
    radios = group_by(everyone, lambda each: _radio(each, contributions))
    radios[_radio(member, contributions)] = [member]
    return math.fsum(max(_ratio(each, spot, contributions) for each in members) for members in radios.values())


def _ratio(member: Member, spot: Spot, contributions: Contributions) -> float:
    """The highest share of the limit that it takes, by itself or as a part of MIMO or of an EN-DC pair."""

    def share(transmitter: Transmitter, as_chain: bool) -> float:
        terms = contributions.terms(transmitter, spot, frozenset(), as_chain)
        return max((term.ratio or 0 for term in terms), default=0)

    ratios = [term.ratio or 0 for term in contributions.unscanned_terms(member, spot)]
    ratios += [share(transmitter, as_chain=False) for transmitter in member.transmitters]
    ratios += [math.fsum(share(leg, as_chain=True) for leg in each.transmitters) for each in member.combinations]
    return max(ratios)


def _radio(member: Member, contributions: Contributions) -> str:
    """The bands of one radio take turns: those of the cellular modem, those of Wi-Fi, and the rows of a source."""
    for transmitter in member.transmitters:
        names = (name for name in _RADIOS_WITH_BANDS if transmitter.band.name in contributions.bands_named(name))
        return next(names, transmitter.band.name)
    return next(iter(member.sources), member.name)


def _flag(log: FindingLog, member: Member, where: str, ratio: float) -> None:
    selectors: dict[str, Any] = {
        "band": [each.band.name for each in member.transmitters],
        "antenna": [each.antenna for each in member.transmitters],
        "source": member.sources,
        "item": member.name,
    }
    at, detail = log.key("simultaneous"), f"{member.name} is in no group{where}."
    if above(ratio, 1):
        detail += f" Beside the other radios it would reach {fixed(ratio * 100, 0, 100)} % of the limit."
        cause = "A transmitter is left out of the sums"
        log.flag("input-missing", at, cause, detail, _REMEDY, acceptable=False, **selectors)
    else:
        log.flag("assumption", at, "A transmitter is taken to transmit alone", detail, _REMEDY, **selectors)
