"""rfreport filing."""

import argparse
import math

from rfreport.cli import findings, terminal
from rfreport.cli.outcome import Outcome
from rfreport.cli.password import password_for
from rfreport.evaluation.evaluate import evaluate
from rfreport.job.load import load_job
from rfreport.render.pdf.engine import Engine
from rfreport.revisions.filing import file_exhibits, filing_folder
from rfreport.revisions.release import signer


def run(options: argparse.Namespace) -> int:
    results = evaluate(load_job(options.job))
    filing_folder(results, options.out)  # refuses before a password is asked for
    sign = signer(results, password_for) if options.sign else None
    with Engine() as engine, terminal.progress("Laying out") as show:
        filing = file_exhibits(results, options.out, engine, sign, show)
    lines = [
        f"Wrote the exhibits into {options.out or options.job / filing.folder.name}" + (", signed:" if sign else ":"),
        terminal.table([(f"  {name}", f"{math.ceil(size / 1000):>6,} kB") for name, size in filing.sizes.items()]),
        findings.verdict(results),
    ]
    warnings = list(filing.warnings)
    if results.fingerprint not in results.job.issued.values():
        warnings.append("This revision has not been issued. `rfreport issue` keeps a record of what is filed.")
    return Outcome(0, "\n".join(lines), terminal.as_warnings(warnings)).show()
