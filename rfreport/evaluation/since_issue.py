"""Whether a job still says what it said when its current version was issued.

Comparing fingerprints is not enough, because a later release may read more from the same files, or rely on other
rules. So where they differ, the revision's frozen copy of the inputs is read by this release too, and compared.
"""

import re
from dataclasses import replace
from enum import Enum, auto

from rfreport.errors import InputError
from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.fingerprint import fingerprint, instrument_data, job_inputs, lab_inputs
from rfreport.evaluation.results import Results
from rfreport.job.issued import Issued, current_version, issued_revision
from rfreport.job.model import Job, Lab


class SinceIssue(Enum):
    """What has changed since the issue."""

    NOTHING = auto()
    LAB_PROFILE = auto()
    JOB = auto()


def settle_fingerprint(results: Results) -> tuple[str, FindingLog]:
    """Return the report's fingerprint, and a finding if its version was issued with other inputs.

    An issued job whose inputs are unchanged keeps the fingerprint with which it was issued.
    """
    job, log = results.job, FindingLog(results.job, results.book)
    own, version = fingerprint(results), current_version(job)
    if version is None or job.issued.get(version, own) == own:
        return own, log
    change = _change_since_issue(results, version)
    if change is SinceIssue.NOTHING:
        return job.issued[version], log
    at = log.key("report", "revisions", len(job.config.report.revisions) - 1)
    cause = "The inputs have changed since this version was issued"
    detail = f"Version {version} is issued; `rfreport diff` shows what changed."
    remedy = "Add a revision to report.revisions in job.yaml."
    if change is SinceIssue.LAB_PROFILE:
        cause = "The lab profile has changed since this version was issued"
        remedy = (
            "The issued report stands, and `rfreport filing` works from it. "
            "For a report with the new lab profile, add a revision to report.revisions in job.yaml."
        )
    log.flag("revision-missing", at, cause, detail, remedy)
    return own, log


def _change_since_issue(results: Results, version: str) -> SinceIssue:
    """Compare the inputs of these results with the frozen ones. Without an intact copy, they count as changed."""
    try:
        revision = issued_revision(results.job.folder, version)
    except InputError:
        return SinceIssue.JOB
    frozen = revision and revision.intact_frozen_job()
    if not revision or not frozen:
        return SinceIssue.JOB
    if not says_the_same(results.job, frozen, revision):
        return SinceIssue.JOB
    if not _has_the_same_lab(results, frozen):
        return SinceIssue.LAB_PROFILE
    return SinceIssue.NOTHING


def says_the_same(job: Job, frozen: Job, revision: Issued) -> bool:
    """Whether the job's own folder says what the revision's frozen copy says."""
    return job_inputs(job, revision.files_passed_over(job)) == job_inputs(frozen)


def _has_the_same_lab(results: Results, frozen: Job) -> bool:
    """Only what the report uses counts. Checking a rule changes no figure, so `checked_rules` does not."""
    job = results.job
    if job.lab is None or frozen.lab is None:
        return job.lab is frozen.lab
    if lab_inputs(results, _as_printed(results, job.lab)) != lab_inputs(results, _as_printed(results, frozen.lab)):
        return False
    # A calibration that this report does not list, such as next year's, may be added or corrected freely.
    listed = [instrument_data(row) for row in results.equipment]
    before = [instrument_data(row) for row in frozen.lab.equipment]
    now = [instrument_data(row) for row in job.lab.equipment]
    return all(row in before for row in listed if row in now)


def _as_printed(results: Results, lab: Lab) -> Lab:
    """The profile without the recipes of other jobs' liquids, and without the styles that this report does not use."""
    liquids = lab.profile.recipes_of({row.liquid for row in results.tissue})
    unused = {_style_folder(name) for name in lab.templates} - {"", f"styles/{results.job.config.style}/"}
    # A style may borrow the files of another.
    while borrowed := {each for each in unused if _is_named_outside(each, unused, lab)}:
        unused -= borrowed
    templates = {name: text for name, text in lab.templates.items() if _style_folder(name) not in unused}
    return replace(lab, profile=lab.profile.model_copy(update={"liquids": liquids}), templates=templates)


def _is_named_outside(folder: str, unused: set[str], lab: Lab) -> bool:
    return any(folder in text for name, text in lab.templates.items() if _style_folder(name) not in unused)


def _style_folder(template: str) -> str:
    """`styles/form/` for a file of that style, and blank for any other."""
    found = re.match(r"styles/[^/]+/", template)
    return found[0] if found else ""
