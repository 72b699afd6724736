"""rfreport diff."""

import argparse
import json
from collections.abc import Iterator

from rfreport.cli import terminal
from rfreport.cli.outcome import FAILED
from rfreport.evaluation.grouping import group_by
from rfreport.render.column_names import title
from rfreport.revisions.changes import Change
from rfreport.revisions.difference import Difference, diff

_HEADINGS = {
    "inputs": "Inputs",
    "figures": "Figures",
    "findings": "Findings",
    "verdicts": "Verdicts",
    "attachments": "Pictures and attachments",
}


def run(options: argparse.Namespace) -> int:
    difference = diff(options.job, options.start, options.end)
    terminal.say(json.dumps(difference.to_dict(), indent=2) if options.json else "\n".join(_describe(difference)))
    return FAILED if difference.changed else 0


def _describe(difference: Difference) -> Iterator[str]:
    old, new = difference.old.heading(), difference.new.heading()
    end = f"issued version {new['version']}" if new["issued"] else "the job as it is now"
    if not difference.changed:
        yield f"Nothing has changed from issued version {old['version']} to {end} (fingerprint {new['fingerprint']})."
        return
    yield f"From issued version {old['version']} ({old['fingerprint']}) to {end} ({new['fingerprint']})."
    if old["tool_version"] != new["tool_version"]:
        yield f"The figures are those of rfreport {old['tool_version']} and of {new['tool_version']}."
    for section, changes in difference.sections.items():
        yield f"\n{_HEADINGS[section]}" + ("" if changes else ": no change")
        yield from _lines(changes)
    was = "as before" if old["verdict"] == new["verdict"] else f"was {old['verdict']}"
    yield f"\nVerdict: {new['verdict']} ({was})"
    if not new["issued"] and new["version"] == old["version"] and new["fingerprint"] != old["fingerprint"]:
        yield "The report is a draft until a revision is added to report.revisions in job.yaml."


def _lines(changes: list[Change]) -> Iterator[str]:
    for table, own in group_by(changes, lambda change: change.table).items():
        if table in ("findings", "report"):
            yield from (f"  {change.text}" for change in own)
        else:
            yield f"  {title(table)}"
            yield from (f"    {change.text}" for change in own)
