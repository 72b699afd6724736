"""Transmitters that are taken to transmit one at a time, although on most devices they are on at once."""

from collections.abc import Iterator, Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sar.mimo_modes import is_mimo, may_be_mimo
from rfreport.evaluation.simultaneous.choices import scenarios
from rfreport.evaluation.simultaneous.combinations import Combination, Kind, is_several_antennas
from rfreport.evaluation.simultaneous.contributions import Contributions, Spot
from rfreport.evaluation.simultaneous.groups import Declared, Member
from rfreport.evaluation.simultaneous.position import PositionAnalysis
from rfreport.evaluation.simultaneous.sar_groups import all_spots
from rfreport.evaluation.sums import GroupSheet, Method
from rfreport.evaluation.verdicts import CLEARED
from rfreport.evaluation.wording import fixed, listing

IN_TURNS = "The antennas of a Wi-Fi band are taken to transmit one at a time"
IF_AT_ONCE = "If they transmit at once, put MIMO into the name of that mode, or list the antennas as a group."
IF_IN_TURNS = "If only one is ever on, put SISO into the name of each mode from 802.11n on."


def flag_taken_to_take_turns(log: FindingLog, declared: Declared, contributions: Contributions) -> None:
    """Name what nothing adds up: Wi-Fi antennas with no MIMO mode, the radios of a hotspot, and NR beside LTE."""
    wifi = contributions.bands_named("WLAN")
    transmitters = [each for each in contributions.planner.device.transmitters if each.band.name in wifi]
    for chains in group_by(transmitters, lambda each: each.band.name).values():
        if any(is_several_antennas(each.antenna) for each in chains):
            continue  # they were measured together
        if len(chains) > 1:
            _flag_antennas_without_mimo(log, chains, declared, contributions)
        else:
            _flag_mimo_on_one_antenna(log, chains[0], contributions)
    _flag_hotspot_in_no_group(log, declared, contributions)
    _flag_bands_in_no_endc_pair(log, declared, contributions)


def _flag_antennas_without_mimo(
    log: FindingLog, chains: Sequence[Transmitter], declared: Declared, contributions: Contributions
) -> None:
    """Wi-Fi on two antennas is MIMO more often than not, and nothing but the name of a mode says so."""
    in_mimo = {leg for each in declared.combinations if each.kind is Kind.MIMO for leg in each.transmitters}
    is_a_group = any(len(_holders(group.members, chains)) > 1 for group in declared.groups)
    if in_mimo.intersection(chains) or is_a_group or _names_each_by_itself(declared.standalone, chains):
        return
    band = chains[0].band.name
    code, detail, remedy = "assumption", f"{band} on {listing(each.antenna for each in chains)}.", IF_AT_ONCE
    in_groups = [member for group in declared.groups for member in group.members]
    has_room = any(may_be_mimo(row.mode) for row in contributions.planner.device.rows.get(band, ()))
    is_in_doubt = has_room and not _names_each_by_itself(in_groups, chains)
    if is_in_doubt and (ratio := _uncleared_ratio_as_mimo(chains, declared, contributions)):
        is_alone = all(_holders(declared.standalone, [each]) for each in chains)
        code, remedy = code_for_sum_over_limit(log, is_alone), f"{IF_AT_ONCE} {IF_IN_TURNS}"
        detail += f" With all of them on, a sum would reach {fixed(ratio * 100, 0, 100)} % of the limit."
    log.flag(code, log.table("tune_up"), IN_TURNS, detail, remedy, formerly="assumption", band=band)


def code_for_sum_over_limit(log: FindingLog, is_standalone: bool) -> str:
    """A job that names no MIMO mode, and says that nothing is on beside these antennas, is believed with a warning."""
    if is_standalone or log.job.config.simultaneous == ():
        return "assumption"
    return "input-missing"


def _names_each_by_itself(members: Sequence[Member], chains: Sequence[Transmitter]) -> bool:
    """`Ant 1` and `Ant 2` do. `WLAN` does not: it says nothing about what its own antennas do."""
    named = {member.own_transmitters.intersection(chains) for member in _holders(members, chains)}
    return named == {frozenset({each}) for each in chains}


def _flag_mimo_on_one_antenna(log: FindingLog, transmitter: Transmitter, contributions: Contributions) -> None:
    """With no name for the antenna, the scans are of the device as a whole, and so of all its chains."""
    band = transmitter.band.name
    modes = sorted({row.mode for row in contributions.planner.device.rows.get(band, ()) if is_mimo(row.mode)})
    if modes and transmitter.antenna:
        cause, detail = "A MIMO mode has only one antenna", f"{transmitter.name}: {listing(modes)}."
        remedy = "Add the rows of its other antennas. If the chains were scanned together, name the antenna Ant 1+2."
        log.flag("assumption", log.table("tune_up"), cause, detail, remedy, band=band)


def _flag_hotspot_in_no_group(log: FindingLog, declared: Declared, contributions: Contributions) -> None:
    """A hotspot passes data between its cellular radio and its Wi-Fi, so both are on."""
    wifi, cellular = (contributions.transmitters_of(radio, "hotspot") for radio in ("WLAN", "WWAN"))
    summed = declared.grouped_with(wifi, "hotspot")
    cellular = [each for each in cellular if summed.isdisjoint({each, contributions.covering(each)})]
    if "hotspot" not in contributions.positions or not wifi or not cellular:
        return
    radios = [Member("WWAN", transmitters=tuple(cellular)), Member("WLAN", transmitters=tuple(wifi))]
    code, detail = "assumption", f"In hotspot mode, no group has Wi-Fi with {listing(each.name for each in cellular)}."
    spots = [spot for spot in all_spots(contributions) if spot.exposure == "hotspot"]
    if ratio := max((each for spot in spots for each in _uncleared_ratios(radios, spot, contributions)), default=0):
        code = "input-missing"
        detail += f" Together they would reach {fixed(ratio * 100, 0, 100)} % of the limit."
    cause = "The cellular radio and the Wi-Fi of a hotspot are not added up"
    remedy = "Add the group [WWAN, WLAN] under simultaneous."
    log.flag(code, log.key("simultaneous"), cause, detail, remedy, exposure="hotspot")


def _uncleared_ratio_as_mimo(
    chains: Sequence[Transmitter], declared: Declared, contributions: Contributions
) -> float | None:
    """The share of the limit of a sum that would not be cleared with the chains on at once, alone or in a group.

    It is the highest at the first position that has one, because with many antennas each trial takes long.
    """
    mimo = Member(Kind.MIMO.value, combinations=(Combination(Kind.MIMO.value, Kind.MIMO, tuple(chains)),))
    for spot in all_spots(contributions):
        if not contributions.is_used(chains[0], spot.exposure):
            continue
        ratios = list(_uncleared_ratios([mimo], spot, contributions))
        for group in declared.groups:
            holders = _holders(group.members, chains)
            if holders and group.holds_in(spot.exposure):
                others = [member for member in group.members if member not in holders]
                ratios += _uncleared_ratios([mimo, *others], spot, contributions)
        if ratios:
            return max(ratios)
    return None


def _uncleared_ratios(members: Sequence[Member], spot: Spot, contributions: Contributions) -> Iterator[float]:
    # This sum is only a trial, so what it finds goes into a log that nobody reads.
    log = FindingLog(contributions.log.job, contributions.log.book)
    sheet = GroupSheet(log, log.key("simultaneous"), [each.name for each in members], spot.regulator, *spot.where)
    for row in PositionAnalysis(sheet, spot, list(scenarios(members, spot, contributions)), contributions).run():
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
