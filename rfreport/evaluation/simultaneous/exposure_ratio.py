"""The total exposure ratio: each SAR and each power density over its own limit, added up."""

import math
from collections.abc import Iterable, Sequence

from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.simultaneous.choices import Choice, Scenario
from rfreport.evaluation.sum_terms import Basis, Term
from rfreport.evaluation.sums import GroupSheet, Method
from rfreport.evaluation.verdicts import Verdict
from rfreport.evaluation.wording import plain, short
from rfreport.rules.numbers import above

_LIMIT_RULE = "density-total-ratio"  # holds the limit for every regulator; each cites a rule of its own
_EVIDENCE = (Basis.MEASURED, Basis.OTHER_REPORT)


def worst_ratio_terms(scenarios: Iterable[Scenario]) -> list[Term]:
    """The terms of the highest total that has a power density in it; none if no member has one."""
    candidates = []
    for scenario in scenarios:
        worst = [max(map(_ratio_terms, choices), key=_severity) for choices in scenario]
        for index, choices in enumerate(scenario):
            for choice in (each for each in choices if each.densities):
                picked = [*worst[:index], _ratio_terms(choice), *worst[index + 1 :]]
                candidates.append([term for terms in picked for term in terms])
    return max(candidates, key=_severity, default=[])


def add_total_ratio(sheet: GroupSheet, terms: Sequence[Term]) -> Simultaneous:
    """Add the `ter` row. Over the limit it fails only if every term was measured, as a stand-in may be too high."""
    limit = sheet.log.book[_LIMIT_RULE]["limit"]
    ratios = [term.ratio for term in terms if term.ratio is not None]
    total, verdict = None, Verdict.EVALUATION_REQUIRED
    if len(ratios) == len(terms):
        total = math.fsum(ratios)
        if not above(total, limit):
            verdict = Verdict.PASS
        elif all(term.kind in _EVIDENCE for term in terms):
            verdict = Verdict.FAIL
    rule, working = sheet.rules.total_ratio_rule, " + ".join(map(_working, terms))
    return sheet.add(Method.TOTAL_EXPOSURE_RATIO, rule, terms, total, limit, verdict, working)


def _ratio_terms(choice: Choice) -> tuple[Term, ...]:
    """A transmitter that has both enters by its power density. Its SAR is held in the sum of SAR."""
    with_density = {term.name for term in choice.densities}
    return (*(term for term in choice.sar if term.name not in with_density), *choice.densities)


def _severity(terms: Sequence[Term]) -> tuple[bool, float]:
    return any(term.ratio is None for term in terms), math.fsum(term.ratio or 0 for term in terms)


def _working(term: Term) -> str:
    if term.value is None:
        return "missing"
    if term.limit is None:
        return short(term.value)
    return f"{short(term.value)} / {plain(round(term.limit, 3))}"
