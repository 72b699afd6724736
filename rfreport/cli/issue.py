"""rfreport issue: freezes the last revision of a job, after showing its warnings."""

import argparse
from collections.abc import Sequence

from rfreport.cli import findings, terminal
from rfreport.cli.password import password_for
from rfreport.evaluation.evaluate import evaluate
from rfreport.job.issued import ISSUED
from rfreport.job.load import load_job
from rfreport.render.pdf.engine import Engine
from rfreport.revisions.issuing import SIGNED_REPORT, issue, layout_warnings, version_to_issue
from rfreport.revisions.leftovers import starter_leftovers
from rfreport.revisions.release import signer


def run(options: argparse.Namespace) -> int:
    """Show every warning, and only then freeze the job's last revision."""
    results = evaluate(load_job(options.job))
    version = version_to_issue(results)
    if results.findings:
        terminal.say(findings.describe(results.findings).rstrip() + "\n")
    _warn(starter_leftovers(results.job))
    if options.dry_run:
        with Engine() as engine, terminal.progress("Laying out") as show:
            _warn(layout_warnings(results, engine, show))
        terminal.say(f"Version {version} can be issued. Nothing was frozen.\n{findings.verdict(results)}")
        return 0
    sign = None
    if options.sign:
        sign = signer(results, password_for)
    with Engine() as engine, terminal.progress("Laying out") as show:
        done = issue(results, engine, sign, show, _warn)
    folder = options.job / ISSUED / done.revision.folder.name
    terminal.say(f"Issued version {version} in {folder} (fingerprint {results.fingerprint}).")
    if done.replaces:
        terminal.say(f"It replaces version {done.replaces}.")
    if sign:
        terminal.say(f"The signed report is {folder / SIGNED_REPORT}.")
    terminal.say(findings.verdict(results))
    return 0


def _warn(warnings: Sequence[str]) -> None:
    if warnings:
        terminal.complain(terminal.as_warnings(warnings))
