"""Transmitters that are taken to transmit one at a time, although on most devices they are on at once."""

from collections.abc import Iterator, Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.simultaneous.choices import scenarios
from rfreport.evaluation.simultaneous.combinations import Combination, Kind, is_several_antennas
from rfreport.evaluation.simultaneous.contributions import Contributions
from rfreport.evaluation.simultaneous.groups import Declared, Member
from rfreport.evaluation.simultaneous.position import PositionAnalysis
from rfreport.evaluation.simultaneous.sar_groups import all_spots
from rfreport.evaluation.sums import GroupSheet, Method
from rfreport.evaluation.verdicts import CLEARED
from rfreport.evaluation.wording import fixed, listing
from rfreport.rules.technologies.wlan_modes import standard

_BEFORE_MIMO = ("a", "b", "g")  # MIMO came with 802.11n


def flag_taken_to_take_turns(log: FindingLog, declared: Declared, contributions: Contributions) -> None:
    """Name the antennas of a Wi-Fi band that has no MIMO mode, and the NR bands that are in no EN-DC pair."""
    _flag_antennas_without_mimo(log, declared, contributions)
    _flag_bands_in_no_endc_pair(log, declared, contributions)


def _flag_antennas_without_mimo(log: FindingLog, declared: Declared, contributions: Contributions) -> None:
    """Wi-Fi on two antennas is MIMO more often than not, and nothing but the name of a mode says so."""
    wifi = contributions.bands_named("WLAN")
    transmitters = [each for each in contributions.planner.device.transmitters if each.band.name in wifi]
    in_mimo = {leg for each in declared.combinations if each.kind is Kind.MIMO for leg in each.transmitters}
    alone = {transmitter for member in declared.standalone for transmitter in member.transmitters}
    for band, chains in group_by(transmitters, lambda each: each.band.name).items():
        is_measured_together = any(is_several_antennas(each.antenna) for each in chains)
        if len(chains) < 2 or is_measured_together or in_mimo.intersection(chains) or alone.issuperset(chains):
            continue
        if any(len(_holders(group.members, chains)) > 1 for group in declared.groups):
            continue
        code, detail = "assumption", f"{band} on {listing(each.antenna for each in chains)}."
        remedy = "If they transmit at once, put MIMO into the name of that mode, or list the antennas as a group."
        ratio = max(_uncleared_ratios_as_mimo(chains, declared, contributions), default=0)
        if ratio and not _seem_to_take_turns(chains, declared, contributions):
            code = "input-missing"
            detail += f" With all of them on, a sum would reach {fixed(ratio * 100, 0, 100)} % of the limit."
            remedy += " If they never do, say why in a deviation for this band."
        cause = "The antennas of a Wi-Fi band are taken to transmit one at a time"
        log.flag(code, log.table("tune_up"), cause, detail, remedy, formerly="assumption", band=band)


def _seem_to_take_turns(chains: Sequence[Transmitter], declared: Declared, contributions: Contributions) -> bool:
    """Whether the job lists no groups, or names each antenna by itself in its groups, or has only modes before MIMO."""
    if contributions.log.job.config.simultaneous == ():
        return True
    holders = [member for group in declared.groups for member in _holders(group.members, chains)]
    if {member.own_transmitters.intersection(chains) for member in holders} == {frozenset({each}) for each in chains}:
        return True
    rows = contributions.planner.device.rows[chains[0].band.name]
    return all(standard(row.mode) in _BEFORE_MIMO for row in rows)


def _uncleared_ratios_as_mimo(
    chains: Sequence[Transmitter], declared: Declared, contributions: Contributions
) -> Iterator[float]:
    """The share of the limit of each sum that would not be cleared with the chains on at once, alone or in a group."""
    mimo = Member(Kind.MIMO.value, combinations=(Combination(Kind.MIMO.value, Kind.MIMO, tuple(chains)),))
    for spot in all_spots(contributions):
        if not contributions.is_used(chains[0], spot.exposure):
            continue
        groups = [[mimo]]
        for group in declared.groups:
            holders = _holders(group.members, chains)
            if holders and group.holds_in(spot.exposure):
                groups.append([mimo, *(member for member in group.members if member not in holders)])
        for members in groups:
            # This sum is only a trial, so what it finds goes into a log that nobody reads.
            log = FindingLog(contributions.log.job, contributions.log.book)
            sheet = GroupSheet(
                log, log.key("simultaneous"), [each.name for each in members], spot.regulator, *spot.where
            )
            for row in PositionAnalysis(
                sheet, spot, list(scenarios(members, spot, contributions)), contributions
            ).run():
                is_sum = row.method in (Method.SUM_OF_SAR, Method.TOTAL_EXPOSURE_RATIO)
                if is_sum and row.verdict not in CLEARED and row.group_verdict not in CLEARED:
                    yield (row.value or 0) / row.limit


def _holders(members: Sequence[Member], chains: Sequence[Transmitter]) -> list[Member]:
    return [member for member in members if not member.own_transmitters.isdisjoint(chains)]


def _flag_bands_in_no_endc_pair(log: FindingLog, declared: Declared, contributions: Contributions) -> None:
    """Most devices with LTE and NR run them at once, and only the endc table or a group says so."""
    transmitters = contributions.planner.device.transmitters
    wanted = {each.technology.endc_anchor for each in transmitters}
    anchors = frozenset(each for each in transmitters if each.technology.name in wanted)
    paired = {leg for each in declared.combinations if each.kind is Kind.ENDC for leg in each.transmitters}
    paired |= {transmitter for member in declared.standalone for transmitter in member.transmitters}
    paired |= {contributions.covering(each) or each for each in paired}
    alone = [each for each in transmitters if each.technology.endc_anchor and each not in paired]
    alone = [each for each in alone if not any(_pairs(group.members, each, anchors) for group in declared.groups)]
    if anchors and alone:
        cause, detail = "An NR band is taken to transmit without LTE", f"{listing(each.name for each in alone)}."
        remedy = "If it can be on together with an LTE band, add that pair to the endc table."
        log.flag("assumption", log.table("endc"), cause, detail, remedy, band=[each.band.name for each in alone])


def _pairs(members: Sequence[Member], transmitter: Transmitter, anchors: frozenset[Transmitter]) -> bool:
    others = [member for member in members if transmitter not in member.own_transmitters]
    return len(others) < len(members) and any(not anchors.isdisjoint(each.own_transmitters) for each in others)
