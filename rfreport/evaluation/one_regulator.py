"""A job's results as one of its regulators is to see them, for a report that names no other."""

from dataclasses import replace
from typing import Any

from rfreport.evaluation.evaluate import evaluate
from rfreport.evaluation.results import Results
from rfreport.job.model import Job
from rfreport.rules.regulators import REGULATORS

_BY_REGULATOR = ("exposure", "clearances", "field_checks", "apertures", "charger_conditions")


def results_for(results: Results, regulator: str) -> Results:
    """Return the results for one regulator, with the verdict and the fingerprint of the whole job.

    The job is evaluated again under that regulator alone, which shows what rules and findings are its own. A finding
    that only this brings up, such as a deviation that is now unused, is left out.
    """
    alone = evaluate(_with_one_regulator(results.job, regulator))
    keys = {finding.key for finding in results.findings}
    own_rows: dict[str, Any] = {
        table: [row for row in getattr(results, table) if row.regulator == regulator] for table in _BY_REGULATOR
    }
    return replace(
        alone,
        verdict=results.verdict,
        draft=results.draft,
        fingerprint=results.fingerprint,
        findings=[finding for finding in alone.findings if finding.key in keys],
        **own_rows,
    )


def _with_one_regulator(job: Job, regulator: str) -> Job:
    config, others = job.config, [each for key, each in REGULATORS.items() if key != regulator]
    device = type(config.device).model_fields
    own = {identifier.key for identifier in REGULATORS[regulator].identifiers}
    blanks = {
        identifier.key: device[identifier.key].default
        for each in others
        for identifier in each.identifiers
        if identifier.key in device and identifier.key not in own
    }
    changes = {
        "rules": config.rules.model_copy(update={each.key: None for each in others}),
        "device": config.device.model_copy(update=blanks),
    }
    return replace(job, config=config.model_copy(update=changes), issued={}, all_rules=config.rules)
