"""The simultaneous transmission analysis of a SAR job: every group, at every position, for every regulator."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.simultaneous.choices import Scenario, options_of, scenarios, worst_choices
from rfreport.evaluation.simultaneous.combinations import Combination, Kind
from rfreport.evaluation.simultaneous.contributions import Contributions, Spot
from rfreport.evaluation.simultaneous.groups import Declared, Group, Member
from rfreport.evaluation.simultaneous.measurements import flag_unused_measurements
from rfreport.evaluation.simultaneous.position import PositionAnalysis
from rfreport.evaluation.sums import GroupSheet, Method
from rfreport.evaluation.verdicts import CLEARED
from rfreport.evaluation.wording import fixed, listing, plain
from rfreport.job.rows import CombinedSarRow
from rfreport.rules.numbers import above


@dataclass
class SimultaneousSar:
    """The rows of `simultaneous`, and the highest sum in which each term takes part, by its name and exposure."""

    rows: list[Simultaneous] = field(default_factory=list)
    highest_sums: dict[tuple[str, str], float] = field(default_factory=dict)


@dataclass(frozen=True)
class _Case:
    """A table of sums. One that is `part_of` another is printed only where it says more than that one."""

    name: str
    group: Group
    part_of: str | None = None


def sum_groups(declared: Declared, contributions: Contributions) -> tuple[SimultaneousSar, FindingLog]:
    """Sum each group that has a scanned or external member, and each combination that is in no group."""
    log, found = FindingLog(contributions.log.job, contributions.log.book), SimultaneousSar()
    used: set[CombinedSarRow] = set()
    totals: dict[tuple[str | None, Spot, str], float] = {}
    for case in _cases(log, declared, contributions):
        for spot in all_spots(contributions):
            if not case.group.holds_in(spot.exposure):
                continue
            members = case.group.members
            sheet = GroupSheet(
                log, case.group.at, [each.name for each in members], spot.regulator, *spot.where, case.name
            )
            analysis = PositionAnalysis(sheet, spot, list(scenarios(members, spot, contributions)), contributions)
            rows = analysis.run()
            used.update(analysis.measured)
            if not rows:
                continue
            sums = [row for row in rows if row.method in (Method.SUM_OF_SAR, Method.TOTAL_EXPOSURE_RATIO)]
            totals |= {(case.name, spot, row.method): row.value or 0 for row in sums}
            is_plain = len(sums) == len(rows) and all(row.verdict in CLEARED for row in rows)
            is_higher = any(above(row.value or 0, totals.get((case.part_of, spot, row.method), 0)) for row in sums)
            if case.part_of and is_plain and not is_higher:
                continue
            found.rows += rows
            for scenario in analysis.scenarios:
                _note_highest_sums(found.highest_sums, scenario, spot.exposure)
    flag_unused_measurements(log, used)
    _check_external_transmitters(log, declared, contributions)
    return found, log


def all_spots(contributions: Contributions) -> Iterator[Spot]:
    """Every position of every exposure, for each regulator whose SAR procedure is built."""
    config = contributions.log.job.config
    for regulator in config.rules.regulators(contributions.log.book):
        if regulator.evaluates_sar:
            for exposure, positions in contributions.positions.items():
                limit = regulator.sar_limit(exposure, config.environment)
                yield from (Spot(regulator.key, exposure, position, limit) for position in positions)


def _cases(log: FindingLog, declared: Declared, contributions: Contributions) -> Iterator[_Case]:
    groups = [group for group in declared.groups if not group.has_only_sources]
    cases: dict[tuple[str, tuple[str, ...]], _Case] = {}
    for group in groups:
        for case in _with_and_without_endc(group):
            cases.setdefault((case.name, group.exposures), case)
    for group in groups:
        for rest in _at_full_power(group, contributions):
            name, (exposure,) = _name(rest.members), rest.exposures
            if not any(case.name == name and case.group.holds_in(exposure) for case in cases.values()):
                cases[name, rest.exposures] = _Case(name, rest, _name(group.members))
    yield from cases.values()
    yield from _combinations_in_no_group(log, groups, declared.combinations, list(contributions.positions))


def _with_and_without_endc(group: Group) -> Iterator[_Case]:
    """Labs print the sums of EN-DC pairs in tables of their own, beside those of single bands."""
    singles = [_without_pairs(member) for member in group.members]
    yield _Case(_name(group.members), replace(group, members=tuple(singles)))
    for index, member in enumerate(group.members):
        if member != singles[index]:
            pairs = Member(member.name, combinations=tuple(c for c in member.combinations if c.kind is Kind.ENDC))
            names = [each.name for each in group.members]
            names[index] += f" ({Kind.ENDC})"
            members = (*group.members[:index], pairs, *singles[index + 1 :])
            yield _Case(" + ".join(names), replace(group, members=members))


def _without_pairs(member: Member) -> Member:
    if not member.transmitters:
        return member  # it names the pairs themselves
    return replace(member, combinations=tuple(each for each in member.combinations if each.kind is not Kind.ENDC))


def _at_full_power(group: Group, contributions: Contributions) -> Iterator[Group]:
    """What is left of a group when the members that make others back off are silent.

    With cellular off, Wi-Fi returns to full power and still transmits beside Bluetooth, or on both of its chains.
    """
    for exposure in filter(group.holds_in, contributions.positions):
        for trigger in contributions.state_triggers(exposure):
            ways = [_ways_to_transmit(member, exposure, contributions) for member in group.members]
            triggering = [[not trigger.isdisjoint(names) for names in of_member] for of_member in ways]
            # An antenna with one band that makes others back off can fall silent, or go on with its other bands.
            for silent in dict.fromkeys((tuple(map(any, triggering)), tuple(map(all, triggering)))):
                rest = tuple(member for member, is_silent in zip(group.members, silent, strict=True) if not is_silent)
                has_sum = len(rest) > 1 or any(member.combinations for member in rest)
                if has_sum and rest != group.members:
                    yield Group(group.at, rest, (exposure,))
                    # Wi-Fi that backs off beside either of two radios is at full power only when both are silent.
                    yield from _at_full_power(Group(group.at, rest, (exposure,)), contributions)


def _ways_to_transmit(member: Member, exposure: str, contributions: Contributions) -> list[frozenset[str]]:
    """The name keys of each way. A member that is not used in the exposure has one way, which names nothing."""
    return [option.names for option in options_of(member, exposure, contributions)] or [frozenset()]


def _combinations_in_no_group(
    log: FindingLog, groups: Sequence[Group], combinations: Sequence[Combination], exposures: Sequence[str]
) -> Iterator[_Case]:
    """An EN-DC pair or the chains of MIMO add up even where job.yaml lists no group for them."""

    def is_summed(combination: Combination, group: Group) -> bool:
        if any(combination in member.combinations for member in group.members):
            return True
        holders = [[m.name for m in group.members if leg in m.own_transmitters] for leg in combination.transmitters]
        return all(len(names) == 1 for names in holders) and len({names[0] for names in holders}) == len(holders)

    for kind, at in ((Kind.ENDC, log.table("endc")), (Kind.MIMO, log.table("tune_up"))):
        for exposure in exposures:
            holding = [group for group in groups if group.holds_in(exposure)]
            left = [c for c in combinations if c.kind is kind and not any(is_summed(c, group) for group in holding)]
            if left:
                yield _Case(kind.value, Group(at, (Member(kind.value, combinations=tuple(left)),), (exposure,)))


def _name(members: Sequence[Member]) -> str:
    return " + ".join(member.name for member in members)


def _note_highest_sums(highest: dict[tuple[str, str], float], scenario: Scenario, exposure: str) -> None:
    worst = worst_choices(scenario)
    if any(term.value is None for choice in worst for term in choice.sar):
        return
    for index, choices in enumerate(scenario):
        others = [term.value or 0 for n, choice in enumerate(worst) if n != index for term in choice.sar]
        for choice in choices:
            if len(others) + len(choice.sar) > 1:
                total = math.fsum([*others, choice.total])
                for name in (name for term in choice.sar for name in term.names):
                    highest[name, exposure] = max(total, highest.get((name, exposure), 0))


def _check_external_transmitters(log: FindingLog, declared: Declared, contributions: Contributions) -> None:
    """SAR from another report needs that report's number, and a value for each exposure in which it is summed."""
    limits = {spot.exposure: spot.limit for spot in all_spots(contributions)}
    regulators = log.job.config.rules.regulators(log.book)
    for index, external in enumerate(contributions.sar.external_transmitters):
        at, name = log.key("sar", "external_transmitters", index), external.name
        if not external.reported_sar:
            continue
        if not external.reference:
            cause, remedy = "A SAR from another report does not name that report", "Give its number as reference."
            log.flag("report-content-missing", at, cause, f"{name}.", remedy, item=name)
        groups = [group for group in declared.groups if any(each.external == external for each in group.members)]
        lacking = [e for e in limits if e not in external.reported_sar and any(group.holds_in(e) for group in groups)]
        if lacking:
            detail = f"{name} has no reported_sar for {listing(lacking)}."
            remedy = "Add it, or limit its groups to the other exposures, as in {members: [...], exposures: [body]}."
            cause = "An external transmitter lacks a SAR"
            log.flag("input-missing", at, cause, detail, remedy, acceptable=False, item=name)
        for exposure, sar in external.reported_sar.items():
            limit = limits.get(exposure) or regulators[0].sar_limit(exposure, log.job.config.environment)
            if above(sar, limit.w_kg):
                detail = f"{name}, {exposure}: {fixed(sar, 3, limit.w_kg)} W/kg; the limit is {plain(limit.w_kg)} W/kg."
                cause, remedy = "A reported SAR is over its limit", "Check the value against its report."
                log.flag("limit-exceeded", at, cause, detail, remedy, rule=limit.rule, item=name, exposure=exposure)
