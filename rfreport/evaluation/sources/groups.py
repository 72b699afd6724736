"""Groups in which only sources transmit together, by each way of summing that the regulator allows."""

import math
from collections.abc import Sequence
from itertools import combinations

from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.plausibility.peaks import check_separation
from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.sources import group_terms
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.sources.exposure import DENSITY_UNIT, verdict_of
from rfreport.evaluation.sources.group_margins import group_distance_cm
from rfreport.evaluation.sources.readings import E_FIELD, H_FIELD
from rfreport.evaluation.sum_terms import Basis, Term
from rfreport.evaluation.sums import GroupSheet, Method, point, separation_mm
from rfreport.evaluation.verdicts import CLEARED, Verdict
from rfreport.evaluation.wording import listing, plain, short
from rfreport.job.names import name_key
from rfreport.rules.numbers import above
from rfreport.rules.regulators import SumMethod, Summing
from rfreport.rules.regulators.fcc import exemptions

_EVALUATION = (Verdict.PASS, Verdict.FAIL)  # the verdicts within the limit and over it
_EXEMPTION = (Verdict.EXEMPT, Verdict.EVALUATION_REQUIRED)


def assess_group(log: FindingLog, at: Place, members: Sequence[Assessed]) -> list[Simultaneous]:
    """Return the sums of one group. `members` are its sources, all under the same regulator."""
    regulator, cases = members[0].regulator, [case for member in members for case in member.cases]
    sheet = GroupSheet(log, at, [member.source.name for member in members], regulator.key)
    readings_are_over = above(_measured_share(members), 1)
    by_ratios = readings_are_over or any(case.highest_evaluated or case.assessment is None for case in cases)
    methods = regulator.sum_methods([case.situation for case in cases], by_ratios)
    if readings_are_over:  # a sum of powers or of estimates would not see them
        methods = [method for method in methods if method.summing is Summing.RATIOS]
    if not methods:
        detail = f"{sheet.name}: rfreport knows no {regulator.name} rule by which their exposures add up."
        cause, remedy = "Transmitters that work together are not cleared", "Evaluate the group in a report of its own."
        log.flag("evaluation-required", at, cause, detail, remedy, source=sheet.members)
        return []
    verdicts = [verdict for method in methods for verdict in _add_sums(sheet, members, method)]
    verdict = next((verdict for verdict in verdicts if verdict in CLEARED), verdicts[0])
    nerves = _by_nerve_ratios(sheet, members)
    if nerves is not None and nerves not in CLEARED and verdict != Verdict.FAIL:
        verdict = nerves
    return sheet.close(verdict, _remedy(sheet), source=sheet.members)


def _measured_share(members: Sequence[Assessed]) -> float:
    """What the readings of the members add up to, but for those that are exempt whatever is measured."""
    return math.fsum(each.measurement.share for each in members if each.measurement and not each.stays_exempt)


def _add_sums(sheet: GroupSheet, members: Sequence[Assessed], method: SumMethod) -> list[Verdict]:
    if method.summing is Summing.ESTIMATED_SAR:
        return [_by_estimated_sar(sheet, members)]
    if method.summing is Summing.ONE_MILLIWATT:
        return _by_one_milliwatt(sheet, members, method.rule)
    return [_by_ratios(sheet, members, method.rule)]


def _remedy(sheet: GroupSheet) -> str:
    """Only the ways out that are open to this group."""
    open_rows = [row for row in sheet.rows if row.verdict not in CLEARED]
    if {row.method for row in open_rows} == {Method.SUM_OF_NERVE_RATIOS}:
        return "Lower a field or keep users further away, and give the readings of each source in the fields table."
    ways = ["Lower a power or widen a distance, or measure the exposure."]
    for row in (each for each in open_rows if each.min_distance_cm):
        ways.append(f"The group meets the limit from {math.ceil((row.min_distance_cm or 0) * 10)} mm on.")
    unlocated = [
        term.name for row in open_rows if row.method == Method.SPLSR for term in row.terms if not term.location_mm
    ]
    if unlocated:
        ways.append(f"For SPLSR, give the location of {listing(dict.fromkeys(unlocated))}.")
    if any(row.method == Method.ONE_MILLIWATT_SUM for row in open_rows):
        rule = sheet.rules.book["fcc-1mw"]
        ways.append(
            f"Sources of at most {plain(rule['limit_mw'])} mW each are exempt if their antennas are "
            f"{plain(rule['separation_mm'])} mm apart: state it as antenna_separation."
        )
    return " ".join(ways)


def _by_estimated_sar(sheet: GroupSheet, members: Sequence[Assessed]) -> Verdict:
    mass = members[0].situation.mass
    terms = [group_terms.estimated_term(sheet.log, member, mass) for member in members]
    total = sheet.add_sar_sum(terms, mass, Verdict.EXEMPT)
    if total.verdict == Verdict.EXEMPT or total.value is None:
        return total.verdict
    pairs = [sheet.add_pair(pair, mass, Verdict.EXEMPT) for pair in combinations(terms, 2)]
    for pair in pairs:
        check_separation(sheet, pair)
    if all(pair.verdict == Verdict.EXEMPT for pair in pairs):
        return Verdict.EXEMPT
    return Verdict.EVALUATION_REQUIRED


def _by_ratios(sheet: GroupSheet, members: Sequence[Assessed], rule: str) -> Verdict:
    """Only a sum of power densities and fields can fail. Any other sum over 1 calls for an evaluation."""
    terms = [group_terms.ratio_term(sheet.log, member) for member in members]
    all_mobile = all(member.regulator.is_mobile(case.situation) for member in members for case in member.cases)
    verdicts = _EXEMPTION
    if all(term.kind in (Basis.CALCULATED, Basis.MEASURED, Basis.OTHER_REPORT) for term in terms):
        verdicts = _EVALUATION if all_mobile else (Verdict.PASS, Verdict.EVALUATION_REQUIRED)
    method = Method.SUM_OF_RATIOS
    if any(_has_local_power_density(member) for member in members):
        method, rule = Method.TOTAL_EXPOSURE_RATIO, sheet.rules.total_ratio_rule
    row = sheet.add_sum(method, rule, terms, 1, verdicts, None)
    if row.verdict in CLEARED and any(member.measurement for member in members):
        _flag_overruled_calculation(sheet, members, terms)
    if not any(term.kind in (Basis.MEASURED, Basis.OTHER_REPORT) for term in terms):
        row.public_distance_cm = group_distance_cm(members, "general")
        row.worker_distance_cm = group_distance_cm(members, "occupational")
        row.min_distance_cm = group_distance_cm(members, members[0].situation.environment)
    return row.verdict


def _flag_overruled_calculation(sheet: GroupSheet, members: Sequence[Assessed], terms: Sequence[Term]) -> None:
    calculated = [group_terms.calculated_term(sheet.log, member) for member in members]
    total = math.fsum(max(own.value or 0, used.value or 0) for own, used in zip(calculated, terms, strict=True))
    if above(total, 1):
        cause = "Readings clear a group that the calculation would fail"
        detail = f"{sheet.name}, {sheet.rules.name}: the calculated ratios add up to {short(total)}."
        remedy = "Confirm that the readings were taken at the highest power, and where the field is strongest."
        sheet.log.flag("assumption", sheet.at, cause, detail, remedy, source=sheet.members)


def _has_local_power_density(member: Assessed) -> bool:
    """Whether another report gives the power density of a portable source, as it does above 6 GHz."""
    portable = [case for case in member.cases if not member.regulator.is_mobile(case.situation)]
    return any(case.highest_evaluated and case.highest_evaluated.unit == DENSITY_UNIT for case in portable)


def _by_one_milliwatt(sheet: GroupSheet, members: Sequence[Assessed], rule: str) -> list[Verdict]:
    """Tried where each member is exempt by 1 mW, and for implants, which have no other route."""
    book, separation = sheet.rules.book, _antenna_separation(sheet.log, members)
    terms, limit = [group_terms.power_term(member, rule) for member in members], book[rule]["limit_mw"]
    powers = [term.value for term in terms if term.value is not None]
    each_is_exempt = len(powers) == len(terms) and not above(max(powers), limit)
    if not each_is_exempt and not members[0].situation.implant:
        return []
    total = sheet.add_sum(Method.ONE_MILLIWATT_SUM, rule, terms, limit, _EXEMPTION, "mW")
    if not exemptions.sum_is_under_one_milliwatt(powers or [limit], book):
        total.verdict = Verdict.EVALUATION_REQUIRED
    if separation is None or total.value is None:
        return [total.verdict]
    verdict = verdict_of(exemptions.are_one_milliwatt_and_apart(powers, separation, book), is_evaluation=False)
    formula = f"the highest of {', '.join(map(short, powers))} mW, with the antennas {plain(separation)} mm apart"
    row = sheet.add(Method.ONE_MILLIWATT_EACH, rule, terms, max(powers), limit, verdict, formula, "mW")
    row.separation_mm = separation
    return [total.verdict, verdict]


def _antenna_separation(log: FindingLog, members: Sequence[Assessed]) -> float | None:
    """As declared for the device, unless the sources themselves show it to be less."""
    declared = log.job.config.antenna_separation
    if declared is None:
        return None
    gaps = [declared]
    for first, second in combinations(members, 2):
        here, there = point(first.source.declared.location), point(second.source.declared.location)
        if _antennas(first) & _antennas(second):
            gaps.append(0)
        elif here and there:
            gaps.append(separation_mm(here, there))
    return min(gaps)


def _antennas(member: Assessed) -> set[str]:
    return {name_key(antenna) for case in member.cases if (antenna := case.source.declared.antenna)}


def _by_nerve_ratios(sheet: GroupSheet, members: Sequence[Assessed]) -> Verdict | None:
    """Each field has its own level, and so its own sum. The higher one decides."""
    stimulating = [(member, member.nerves) for member in members if member.nerves]
    if len(stimulating) < 2:
        return None
    sums = [[group_terms.nerve_term(member, field) for member, _ in stimulating] for field in (E_FIELD, H_FIELD)]
    terms = max(sums, key=lambda terms: sum(math.inf if term.value is None else term.value for term in terms))
    verdicts = _EVALUATION if all(nerves.readings for _, nerves in stimulating) else _EXEMPTION
    return sheet.add_sum(Method.SUM_OF_NERVE_RATIOS, stimulating[0][1].sum_rule, terms, 1, verdicts, None).verdict
