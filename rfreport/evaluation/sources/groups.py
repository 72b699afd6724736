"""Sources that transmit together."""

from itertools import combinations

from rfreport.evaluation.audit import Audit, Place
from rfreport.evaluation.records import Simultaneous, Term
from rfreport.evaluation.sources.methods import TITLES
from rfreport.evaluation.sources.standalone import Assessed
from rfreport.evaluation.sums import CLEARED, GroupSheet, point
from rfreport.evaluation.wording import place, plain, short
from rfreport.rules.fcc import exemptions
from rfreport.rules.routes import D01, D04, is_mobile
from rfreport.rules.sar.limits import sar_limit

_REMEDY = (
    "Lower a power or widen a distance, or measure the exposure. For SPLSR give each source's location; "
    "for sources of 1 mW or less, antenna_separation."
)


def assess_group(audit: Audit, at: Place, members: list[Assessed]) -> list[Simultaneous]:
    """`members` are the group's sources, for one regulator."""
    situation = members[0].situation
    sheet = GroupSheet(audit, at, [member.source.name for member in members], situation.regulator)
    portable = not any(is_mobile(audit.book, member.situation) for member in members)
    verdicts = []
    if portable and not situation.implant and situation.edition != D04:
        verdicts.append(_by_estimated_sar(sheet, members))
    elif not situation.implant or situation.regulator == "ised":
        verdicts.append(_by_ratios(sheet, members))
    if situation.regulator == "fcc" and (situation.implant or situation.edition == D04):
        verdicts += _by_one_milliwatt(sheet, members)
    verdict = next((verdict for verdict in verdicts if verdict in CLEARED), verdicts[0])
    nerves = _by_nerve_ratios(sheet, members)
    if nerves is not None and nerves not in CLEARED and verdict != "fail":
        verdict = nerves
    return sheet.close(verdict, _REMEDY, source=sheet.members)


def _by_estimated_sar(sheet: GroupSheet, members: list[Assessed]) -> str:
    mass = members[0].situation.mass
    terms = [estimated_term(sheet.audit, member, mass) for member in members]
    total = sheet.add_sar_sum(terms, mass, "exempt")
    if total.verdict == "exempt" or total.value is None:
        return total.verdict
    pairs = [sheet.add_pair(pair, mass, "exempt") for pair in combinations(terms, 2)]
    return "exempt" if all(pair.verdict == "exempt" for pair in pairs) else "evaluation-required"


def estimated_term(audit: Audit, member: Assessed, mass: str) -> Term:
    source, sar = member.source, audit.job.config.sar
    location = source.declared.location or (sar.antenna_locations.get(source.declared.antenna or "") if sar else None)
    return Term(source.name, member.estimate(audit, mass), "estimated", point(location), place(source.at))


def _by_ratios(sheet: GroupSheet, members: list[Assessed]) -> str:
    terms = [_ratio_term(sheet.audit, member) for member in members]
    evaluated = all(term.basis in (TITLES["fcc-mpe"], TITLES["ised-mpe"]) for term in terms)
    verdicts = ("pass", "fail") if evaluated else ("exempt", "evaluation-required")
    rule = "fcc-sum-of-ratios" if sheet.regulator == "fcc" else "ised-sum-of-ratios"
    return sheet.add_sum("sum-of-ratios", rule, terms, 1, verdicts, None).verdict


def _ratio_term(audit: Audit, member: Assessed) -> Term:
    """The member's most favourable ratio. The 1 mW exemption has none that may enter a sum."""
    name, origin, situation = member.source.name, place(member.source.at), member.situation
    if not is_mobile(audit.book, situation) and not situation.implant and situation.edition != D04:
        sar, limit = (
            member.estimate(audit, situation.mass),
            sar_limit(audit.book, situation.environment, situation.mass),
        )
        if situation.edition != D01:
            audit.book.rely_on("ised-estimate-sum")
        return Term(name, None if sar is None else sar / limit, "estimated SAR over its limit", None, origin)
    ratios = [(o.ratio, TITLES[o.method]) for o in member.outcomes if o.ratio is not None and o.method != "fcc-1mw"]
    densities = [(o.ratio, TITLES[o.method]) for o in member.outcomes if o.ratio is not None and o.method == "ised-mpe"]
    ratio, basis = min(densities or ratios) if ratios else (None, "no route gives a ratio")
    return Term(name, ratio, basis, None, origin)


def _by_one_milliwatt(sheet: GroupSheet, members: list[Assessed]) -> list[str]:
    """Tried where each member is exempt by 1 mW, and for implants, which have no other route."""
    book, separation = sheet.audit.book, sheet.audit.job.config.antenna_separation
    outcomes = [next((o for o in member.outcomes if o.method == "fcc-1mw"), None) for member in members]
    if not members[0].situation.implant and not all(outcome and outcome.clears for outcome in outcomes):
        return []
    terms = [
        Term(member.source.name, outcome and outcome.value, "conducted power", None, place(member.source.at))
        for member, outcome in zip(members, outcomes, strict=True)
    ]
    powers, limit = [term.value for term in terms if term.value is not None], book["fcc-1mw"]["limit_mw"]
    total = sheet.add_sum("1mw-sum", "fcc-1mw", terms, limit, ("exempt", "evaluation-required"), "mW")
    if not exemptions.sum_is_under_one_milliwatt(book, powers or [limit]):
        total.verdict = "evaluation-required"
    if separation is None or total.value is None:
        return [total.verdict]
    verdict = "exempt" if exemptions.are_one_milliwatt_and_apart(book, powers, separation) else "evaluation-required"
    formula = f"the highest of {', '.join(map(short, powers))} mW, with the antennas {plain(separation)} mm apart"
    sheet.add("1mw-each", "fcc-1mw", terms, max(powers), limit, verdict, formula, "mW").separation_mm = separation
    return [total.verdict, verdict]


def _by_nerve_ratios(sheet: GroupSheet, members: list[Assessed]) -> str | None:
    terms = []
    for member in members:
        if member.nerves:
            rows = [row for row in member.nerves.rows if row.position is not None] or member.nerves.rows
            ratio = max((row.ratio for row in rows), default=None)
            terms.append(Term(member.source.name, ratio, "highest field ratio", None, place(member.source.at)))
    if len(terms) < 2:
        return None
    measured = all(member.nerves.readings for member in members if member.nerves)
    verdicts = ("pass", "fail") if measured else ("exempt", "evaluation-required")
    return sheet.add_sum("sum-of-ns-ratios", "ised-ns-sum", terms, 1, verdicts, None).verdict
