"""Findings and verdict as the terminal shows them."""

from collections.abc import Iterable

from rfreport.cli.terminal import count
from rfreport.evaluation.grouping import Cause, by_cause
from rfreport.evaluation.records import Finding
from rfreport.evaluation.results import Results
from rfreport.evaluation.wording import fixed, place

_SHOWN_IN_FULL = 12


def describe(findings: Iterable[Finding], every_row: bool = False) -> str:
    """A paragraph for each cause."""
    most = None if every_row else _SHOWN_IN_FULL
    return "".join(_paragraph(cause, most) + "\n\n" for cause in by_cause(findings))


def _paragraph(cause: Cause, most: int | None) -> str:
    findings = cause.findings
    many = f" ({len(findings)} times)" if len(findings) > 1 else ""
    lines = [f"{'accepted' if cause.accepted else cause.severity} {cause.code}: {cause.cause}{many}"]
    lines += [f"  {place(finding)}: {finding.detail}" for finding in findings[:most]]
    if rest := findings[most:] if most else ():
        places = list(dict.fromkeys(map(place, rest)))
        shown = ", ".join(places[: 2 * _SHOWN_IN_FULL]) + (", …" if len(places) > 2 * _SHOWN_IN_FULL else "")
        lines.append(f"  and {len(rest)} more, in {shown} (check --all shows each)")
    lines += [f"  Rule: {cause.rule}"] if cause.rule else []
    lines += [f"  Reason: {cause.reason}"] if cause.accepted else [f"  To do: {cause.remedy}"] if cause.remedy else []
    return "\n".join(lines)


def tally(results: Results) -> str:
    causes = [cause for cause in by_cause(results.findings) if not cause.accepted]
    errors = sum(cause.severity == "error" for cause in causes)
    return f"{count(errors, 'error')}, {count(len(causes) - errors, 'warning')}"


def verdict(results: Results) -> str:
    """The last lines of a command's output."""
    lines = [
        f"Highest reported SAR, {row.equipment_class} {row.exposure}: {fixed(row.reported_sar, 3, row.limit)} W/kg "
        f"(limit {row.limit})"
        for row in results.summary
    ]
    lines.append(f"By cause: {tally(results)}.")
    lines.append(f"Verdict: {results.verdict}" + (" (the report is a draft)" if results.draft else ""))
    return "\n".join(lines)
