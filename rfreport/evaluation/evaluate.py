"""From a job to its results: the stages of the evaluation, to be read from top to bottom.

Each stage returns its tables and a log of its findings, and changes none of its arguments.
"""

import datetime as dt
from collections import Counter
from dataclasses import replace
from typing import Any

from rfreport.evaluation import content
from rfreport.evaluation.equipment import check_equipment
from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.plausibility.stage import check_plausibility
from rfreport.evaluation.results import TABLES, Results
from rfreport.evaluation.simultaneous.analysis import analyse_groups
from rfreport.evaluation.since_issue import settle_fingerprint
from rfreport.evaluation.sources.group_margins import with_group_figures
from rfreport.evaluation.sources.lab_results import check_typed_sums
from rfreport.evaluation.sources.standalone import assess_sources
from rfreport.evaluation.verdicts import Severity, Verdict
from rfreport.job.model import Job
from rfreport.rules.rulebook import Rulebook

_SAR_TABLES = (
    "tune_up",
    "conducted_power",
    "tissue",
    "system_check",
    "sar",
    "carrier_aggregation",
    "combined_sar",
    "endc",
    "power_density",
    "density_check",
)
# These hold a measured exposure, which no deviation may keep out of the report.
_EXPOSURE_TABLES = ("sar", "combined_sar", "power_density")


def evaluate(job: Job) -> Results:
    """Compute every figure of the job's report, its test plan, its findings and its verdict."""
    book = Rulebook(job.lab.rules if job.lab else None)
    log = _notices_of_loading(job, book)

    # Each source by itself.
    sources, sources_log = assess_sources(job, book)
    results = sources.added_to(Results(job=job, book=book))
    log.include(sources_log)

    # Each measured transmitter by itself.
    sar = None
    if job.config.sar:
        # Only the SAR stages need pandas, which takes longer to load than a calculation takes to evaluate.
        from rfreport.evaluation.sar import stages as sar_stages

        results, sar, sar_log = sar_stages.evaluate_standalone(results, job.config.sar)
        log.include(sar_log)

    # What transmits together.
    sums, sums_log = analyse_groups(results, sources.assessed, sar.plan if sar else None)
    results = with_group_figures(replace(results, simultaneous=sums.rows), sources.assessed)
    log.include(sums_log, check_typed_sums(results))
    if sar:
        results, log = sar_stages.conclude(results, sar, sums.highest_sums, log)

    # The job as a whole.
    log.include(check_plausibility(results, sources.assessed.values()))
    days = _days_of_measurement(results)
    scans, checks = (sar.measured.scans, sar.measured.checks) if sar else ([], [])
    equipment, equipment_log = check_equipment(job, book, days, scans, checks)
    results = replace(results, test_dates=days, equipment=equipment)
    log.include(equipment_log, content.check_content(results))
    rules, rules_log = content.list_rules(job, book, log.rules_relied_on)
    results = replace(results, rules=rules)
    fingerprint, issue_log = settle_fingerprint(results)
    log.include(rules_log, issue_log)

    # The deviations, and the verdict.
    deviations = list(log.close_deviations())
    results = replace(results, fingerprint=fingerprint, deviations=deviations, findings=log.findings())
    return _with_verdict(_with_unique_keys(results))


def _notices_of_loading(job: Job, book: Rulebook) -> FindingLog:
    """What the loader saw and went on from, and tables that nothing will evaluate."""
    log = FindingLog(job, book)
    for notice in job.notices:
        cause = "Some input needs a look"
        if notice.code == "unused-input":
            cause = "Some input is not used"
        log.flag(notice.code, Place(notice.file, notice.line, notice.cell), cause, notice.message, "", item=notice.file)
    for name in _SAR_TABLES:
        if job.config.sar is None and getattr(job, name).rows:
            cause, remedy = "A SAR table is not evaluated", "Add the sar key to job.yaml, or remove the table."
            at, detail = log.table(name), f"The {name} table has rows."
            log.flag("input-missing", at, cause, detail, remedy, acceptable=name not in _EXPOSURE_TABLES, item=name)
    if job.config.sar is None:
        for printout in (each for each in job.printouts if not each.is_system_check):
            cause, detail = "A SAR printout is not evaluated", f"{printout.name} is in a job that has no SAR section."
            remedy = "Add the sar key to job.yaml. If the printout is not of this device, remove it from scans/."
            log.flag("input-missing", Place(printout.file), cause, detail, remedy, acceptable=False, item=printout.name)
    return log


def _days_of_measurement(results: Results) -> tuple[dt.date, ...]:
    job = results.job
    tables = (results.sar, results.system_check, results.tissue, results.fields)
    inputs = (job.combined_sar, job.power_density, job.density_check)
    days = {row.date for table in (*tables, *inputs) for row in table if row.date}
    return tuple(sorted(days | set(job.config.report.tested)))


def _with_unique_keys(results: Results) -> Results:
    """The second row with a key gets `(2)` after it, and so on."""
    tables: dict[str, Any] = {}
    for table in TABLES:
        seen: Counter[str] = Counter()
        tables[table] = []
        for record in getattr(results, table):
            seen[record.key] += 1
            if seen[record.key] > 1:
                record = replace(record, key=f"{record.key} ({seen[record.key]})")
            tables[table].append(record)
    return replace(results, **tables)


def _with_verdict(results: Results) -> Results:
    """A job fails if anything is over a limit. It is a draft while any other error is open."""
    open_codes = {each.code for each in results.findings if each.severity == Severity.ERROR and not each.accepted}
    verdicts = {row.verdict for row in results.clearances} | {row.group_verdict for row in results.simultaneous}
    is_draft = bool(open_codes - {"limit-exceeded"}) or Verdict.EVALUATION_REQUIRED in verdicts
    if "limit-exceeded" in open_codes or Verdict.FAIL in verdicts:
        return replace(results, draft=is_draft, verdict=Verdict.FAIL)
    if is_draft:
        return replace(results, draft=True, verdict=Verdict.INCOMPLETE)
    return replace(results, draft=False, verdict=Verdict.PASS)
