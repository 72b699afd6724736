"""rfreport issue."""

import argparse

from rfreport.cli import findings, terminal
from rfreport.cli.outcome import Outcome
from rfreport.cli.password import password_for
from rfreport.evaluation.evaluate import evaluate
from rfreport.job.load import load_job
from rfreport.render.pdf.engine import Engine
from rfreport.revisions.issuing import SIGNED_REPORT, issue, version_to_issue
from rfreport.revisions.release import signer
from rfreport.revisions.store import ISSUED


def run(options: argparse.Namespace) -> int:
    results = evaluate(load_job(options.job))
    version = version_to_issue(results)
    sign = signer(results, password_for) if options.sign else None
    with Engine() as engine, terminal.progress("Laying out") as show:
        done = issue(results, engine, sign, show)
    folder = options.job / ISSUED / done.revision.folder.name
    lines = [f"Issued version {version} in {folder} (fingerprint {results.fingerprint})."]
    lines += [f"It replaces version {done.replaces}."] if done.replaces else []
    lines += [f"The signed report is {folder / SIGNED_REPORT}."] if sign else []
    warnings = terminal.as_warnings(done.warnings)
    return Outcome(0, "\n".join([*lines, findings.verdict(results)]), warnings).show()
