"""What one source adds to a sum. Of a source's cases, the one that adds most counts."""

from collections.abc import Iterable
from dataclasses import replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.sources.other_reports import SAR_UNIT
from rfreport.evaluation.sources.readings import Measured
from rfreport.evaluation.sum_terms import Basis, Quantity, Term
from rfreport.evaluation.sums import point
from rfreport.evaluation.verdicts import CLEARED
from rfreport.evaluation.wording import place


def _highest(terms: Iterable[Term]) -> Term:
    """A value that is not known counts as the highest."""
    return max(terms, key=lambda term: (term.value is None, term.ratio or term.value or 0))


def _ratio(case: AssessedCase, ratio: float | None, kind: Basis, wording: str) -> Term:
    return Term(case.source.name, ratio, kind, None, place(case.source.at), wording=wording, quantity=Quantity.RATIO)


def trial_share(log: FindingLog, member: Assessed) -> float:
    """Return a source's share of the limit in a sum that no report prints, and that therefore relies on no rule."""
    return ratio_term(FindingLog(log.job, log.book), member).ratio or 0


def estimated_term(log: FindingLog, member: Assessed, mass: str) -> Term:
    """Return a source's estimated SAR over this mass, or the SAR or power density that another report gives."""
    terms = [_sar_term(log, member, case, mass) for case in member.cases]
    if len({term.location_mm for term in terms}) > 1:
        # A lower row on another antenna may lie nearer to its partner, so no one place stands for the source.
        return replace(_highest(terms), location_mm=None)
    return _highest(terms)


def _sar_term(log: FindingLog, member: Assessed, case: AssessedCase, mass: str) -> Term:
    regulator, source, sar = member.regulator, case.source, log.job.config.sar
    location = source.declared.location or (sar and sar.antenna_locations.get(source.declared.antenna or "")) or None
    limit = regulator.sar_limit_over(mass, case.situation.environment)
    term = Term(source.name, None, Basis.ESTIMATED, point(location), place(source.at), limit=limit.w_kg)
    if row := case.highest_evaluated:
        if row.unit != SAR_UNIT:
            quantity = Quantity.POWER_DENSITY
            return replace(term, value=row.value, kind=Basis.OTHER_REPORT, quantity=quantity, limit=row.limit)
        if row.mass in (mass, "1g"):  # a 1-g SAR is never under the 10-g SAR, so it may stand for that
            return replace(term, value=row.value, kind=Basis.OTHER_REPORT)
    if source.emitter is None:
        return term
    assessment = regulator.assess(source.emitter, replace(case.situation, mass=mass))
    estimate = regulator.estimate_sar(assessment)
    log.rely_on(limit.rule, *assessment.rules)
    if estimate is None:
        return term
    log.rely_on(*estimate.rules)
    return replace(term, value=estimate.w_kg)


def ratio_term(log: FindingLog, member: Assessed) -> Term:
    """Return a source's share of its limit. Readings count where they clear it, or where they show more."""
    calculated = calculated_term(log, member)
    measurement, nerves = member.measurement, member.nerves
    if measurement and not measurement.is_waived:
        measured = _ratio(member.worst, measurement.share, Basis.MEASURED, "measured, as a share of the limit")
        if (measurement.clears or measurement.fails) and calculated.kind is not Basis.OTHER_REPORT:
            return measured
        return _highest([calculated, measured])
    if calculated.value is None and nerves and member.clearance.verdict in CLEARED and not member.worst.clearing:
        ratio = max(row.ratio for row in nerves.rows if row.verdict in CLEARED)
        return _ratio(member.worst, ratio, Basis.EXEMPTION, "share of the level for nerve stimulation")
    return calculated


def calculated_term(log: FindingLog, member: Assessed) -> Term:
    """Return a source's share of its limit by calculation or by another report, whatever its readings show."""
    return _highest(_calculated_share(log, member, case) for case in member.cases)


def _calculated_share(log: FindingLog, member: Assessed, case: AssessedCase) -> Term:
    if row := case.highest_evaluated:
        return _ratio(case, row.ratio, Basis.OTHER_REPORT, f"{row.quantity} from another report, over its limit")
    if case.assessment is None:
        return _ratio(case, None, Basis.NOT_EVALUATED, "no route gives a ratio")
    share = member.regulator.share(case.assessment)
    log.rely_on(*share.rules)
    if share.is_estimate:
        return _ratio(case, share.ratio, Basis.ESTIMATED, share.basis)
    return _ratio(case, share.ratio, Basis.CALCULATED if share.is_evaluated else Basis.EXEMPTION, share.basis)


def power_term(member: Assessed, method: str) -> Term:
    """Return a source's conducted power in mW; with no value unless the route `method` covers each of its cases."""
    terms = []
    for case in member.cases:
        value = next((row.value for row in case.calculated if row.method == method), None)
        terms.append(Term(case.source.name, value, Basis.POWER, None, place(case.source.at), quantity=Quantity.POWER))
    return _highest(terms)


def nerve_term(member: Assessed, quantity: Measured) -> Term:
    """Return a source's highest share of the nerve-stimulation level for one field, or that of its coil."""
    assert member.nerves is not None
    if member.nerves.readings:
        ratios = [ratio for row in member.nerves.readings if (ratio := getattr(row, quantity.ratio)) is not None]
        wording = f"highest {quantity.name.lower()} ratio"
        return _ratio(member.worst, max(ratios, default=None), Basis.MEASURED, wording)
    if member.nerves.rows:
        return _ratio(member.worst, member.nerves.rows[0].ratio, Basis.EXEMPTION, "share of the coil's limit")
    return _ratio(member.worst, None, Basis.EXEMPTION, "no readings")
