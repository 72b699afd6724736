"""The lab's measurement uncertainty budget, worked out from its components (IEEE 1528-2013)."""

import math
from collections.abc import Sequence

from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.records import Trace
from rfreport.evaluation.sar.scans import Scan
from rfreport.evaluation.sar_records import UncertaintyComponent, UncertaintyTotal
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, mass_name, place, plain
from rfreport.job.model import Job
from rfreport.job.rows import UncertaintyRow
from rfreport.rules.numbers import above, at_least
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import uncertainty
from rfreport.rules.sar.limits import threshold_factor

RULE = "sar-uncertainty"
_LEAST_EXPANDED_PERCENT = 5  # a wide estimate: the calibration of a probe alone gives about twice as much


def work_out_budget(
    job: Job, book: Rulebook, scans: Sequence[Scan]
) -> tuple[list[UncertaintyComponent], list[UncertaintyTotal], FindingLog]:
    """Return the budget's components, and its totals over 1 g and 10 g. A high measured SAR needs a budget."""
    log = FindingLog(job, book)
    log.rely_on(RULE, "sar-threshold-factors")
    components, totals = [], []
    if job.lab:
        components = [_component(row, book.cite(RULE)) for row in job.lab.uncertainty]
    for mass in ("1g", "10g"):
        top = max((scan for scan in scans if scan.record.mass == mass), key=lambda scan: scan.measured, default=None)
        threshold = book[RULE]["required_from"] * threshold_factor(book, mass)
        is_required = top is not None and at_least(top.measured, threshold)
        if components:
            totals.append(_total(book, components, mass, is_required))
            if top:
                _check_total(log, totals[-1], Place(components[0].file or ""))
        elif top and is_required:
            cause, remedy = "The uncertainty budget is missing", "Add the uncertainty table to the lab profile."
            measured = f"{top.record.key} measured {plain(top.measured)} W/kg"
            detail = f"{measured}; the budget is needed from {plain(threshold)} W/kg."
            top.flag(log, "input-missing", cause, detail, remedy, rule=RULE, item="uncertainty")
    return components, totals, log


def _total(book: Rulebook, components: Sequence[UncertaintyComponent], mass: str, required: bool) -> UncertaintyTotal:
    rule, citation, inputs = book[RULE], book.cite(RULE), (components[0].file or "",)
    combined = uncertainty.combined_uncertainty(getattr(each, f"standard_{mass}_percent") for each in components)
    return UncertaintyTotal(
        key=mass_name(mass),
        traces={
            "combined_percent": Trace("root of the sum of the squared standard uncertainties", citation, inputs),
            "expanded_percent": Trace(f"{fixed(combined, 2)} × {plain(rule['coverage_factor'])}", citation, inputs),
        },
        mass=mass,
        combined_percent=combined,
        expanded_percent=uncertainty.expanded_uncertainty(book, combined),
        coverage_factor=rule["coverage_factor"],
        limit_percent=rule["limit_percent"],
        required=required,
    )


def _check_total(log: FindingLog, total: UncertaintyTotal, at: Place) -> None:
    expanded, limit = total.expanded_percent, total.limit_percent
    if above(expanded, limit):
        cause, remedy = "The expanded uncertainty is too high", "Correct the budget, or reduce its largest components."
        grams = total.mass.removesuffix("g")
        detail = f"Over {grams} g it is {fixed(expanded, 1, limit)} %; the limit is {plain(limit)} %."
        log.flag("uncertainty-exceeded", at, cause, detail, remedy, rule=RULE, item="uncertainty")
    elif above(_LEAST_EXPANDED_PERCENT, expanded):
        cause = "The expanded uncertainty is lower than a SAR system can reach"
        detail = f"For {mass_name(total.mass)} SAR it is {fixed(expanded, 1)} %."
        remedy = "Check that the budget is complete, and that each tolerance is in per cent, as in 6.5 and not 0.065."
        log.flag("implausible", at, cause, detail, remedy, severity=Severity.WARNING, item="uncertainty")


def _component(row: UncertaintyRow, citation: str) -> UncertaintyComponent:
    squared_divisor = uncertainty.SQUARED_DIVISORS[row.distribution]
    divisor, shown = math.sqrt(squared_divisor), f"√{squared_divisor}"
    tolerance = row.tolerance_percent
    if row.coverage_factor:
        divisor, shown = row.coverage_factor, plain(row.coverage_factor)
        tolerance /= row.coverage_factor
    traces = {}
    for mass, sensitivity in (("1g", row.ci_1g), ("10g", row.ci_10g)):
        working = f"{plain(row.tolerance_percent)} × {plain(sensitivity)} / {shown}"
        traces[f"standard_{mass}_percent"] = Trace(working, citation, (place(row),))
    return UncertaintyComponent(
        key=", ".join(filter(None, (row.group, row.source))),
        file=row.file,
        line=row.line,
        cell=row.cell,
        page=row.page,
        traces=traces,
        group=row.group,
        source=row.source,
        tolerance_percent=row.tolerance_percent,
        distribution=row.distribution,
        divisor=divisor,
        ci_1g=row.ci_1g,
        ci_10g=row.ci_10g,
        standard_1g_percent=uncertainty.standard_uncertainty(tolerance, row.distribution, row.ci_1g),
        standard_10g_percent=uncertainty.standard_uncertainty(tolerance, row.distribution, row.ci_10g),
    )
