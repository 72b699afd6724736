"""The difference between two revisions of a job: issued ones, or the job as it is now."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Self

from rfreport.errors import RefusedError
from rfreport.evaluation.evaluate import evaluate
from rfreport.evaluation.fingerprint import inputs_of
from rfreport.evaluation.results import Results
from rfreport.job.load import load_job
from rfreport.revisions.changes import Change
from rfreport.revisions.input_changes import attachment_changes, input_changes
from rfreport.revisions.result_changes import finding_changes, result_changes
from rfreport.revisions.store import INPUT_VALUES, Issued, issued_revisions, not_issued

FORMAT = 1
_UNEXPLAINED = Change("job", "fingerprint", "changed", "the inputs differ in a way that this release cannot list")


@dataclass(frozen=True)
class Snapshot:
    """`inputs` is the data behind the fingerprint, and `results` that of results.json."""

    inputs: dict[str, Any]
    results: dict[str, Any]
    issued: bool

    @classmethod
    def of_results(cls, results: Results) -> Self:
        return cls(inputs_of(results), results.to_dict(), issued=False)

    @classmethod
    def of_issued(cls, revision: Issued) -> Self:
        return cls(revision.data(INPUT_VALUES), revision.data("results.json"), issued=True)

    @property
    def number(self) -> str:
        return str(self.inputs["job"]["report"]["number"])

    @property
    def revision(self) -> dict[str, str]:
        """The last entry of report.revisions; empty if there is none."""
        return dict(self.inputs["job"]["report"].get("revisions", [{}])[-1])

    def heading(self) -> dict[str, Any]:
        facts = {name: self.results[name] for name in ("fingerprint", "verdict", "draft", "tool_version")}
        return {"version": self.revision.get("version"), "issued": self.issued, **facts}


@dataclass(frozen=True)
class Difference:
    """`sections` holds inputs, figures, findings, verdicts and attachments, in that order."""

    old: Snapshot
    new: Snapshot
    sections: dict[str, list[Change]]
    marks: frozenset[tuple[str, str, str]]

    @property
    def changed(self) -> bool:
        return any(self.sections.values())

    def to_dict(self) -> dict[str, Any]:
        head = {"format": FORMAT, "changed": self.changed, "from": self.old.heading(), "to": self.new.heading()}
        return head | {name: [asdict(change) for change in changes] for name, changes in self.sections.items()}


def compare(old: Snapshot, new: Snapshot) -> Difference:
    inputs, attachments = list(input_changes(old.inputs, new.inputs)), list(attachment_changes(old.inputs, new.inputs))
    if old.results["fingerprint"] != new.results["fingerprint"] and not inputs and not attachments:
        inputs = [_UNEXPLAINED]
    moved = result_changes(old.results, new.results)
    sections = {
        "inputs": inputs,
        "figures": moved.figures,
        "findings": list(finding_changes(old.results, new.results)),
        "verdicts": moved.verdicts,
        "attachments": attachments,
    }
    return Difference(old, new, sections, frozenset(moved.marks))


def diff(job_folder: Path, start: str | None = None, end: str | None = None) -> Difference:
    """From version `start`, by default the last issued before `end`, to version `end`, by default the job as it is."""
    issued = issued_revisions(job_folder)
    versions = [revision.version for revision in issued]
    for version in (start, end):
        if not issued or (version is not None and version not in versions):
            raise not_issued(job_folder, version, versions)
    stop = len(issued) if end is None else versions.index(end)
    if start is None and stop == 0:
        raise RefusedError(f"Version {end} is the first that was issued. Name the one to compare it with, with --from.")
    old = Snapshot.of_issued(issued[stop - 1 if start is None else versions.index(start)])
    if end is not None:
        return compare(old, Snapshot.of_issued(issued[stop]))
    # As if a revision had been added: that it still lacks one must not hide what becomes of the verdict.
    return compare(old, Snapshot.of_results(evaluate(replace(load_job(job_folder), issued={}))))
