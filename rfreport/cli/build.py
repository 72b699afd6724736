"""rfreport build. The heavy libraries load only once it is known that something has changed."""

import argparse
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from rfreport.cli import terminal
from rfreport.cli.outcome import Outcome
from rfreport.cli.stamp import Stamp

if TYPE_CHECKING:
    from rfreport.evaluation.results import Results
    from rfreport.render.pdf.engine import Engine

_WROTE = "Wrote"


def run(options: argparse.Namespace) -> int:
    if options.watch:
        from rfreport.cli.watch import watch

        return watch(options.jobs[0], options.out)
    if len(options.jobs) == 1:
        return build_one(options.jobs[0], options.out, review=options.review).show()
    from rfreport.cli import many

    return many.show_all(many.run_all(partial(build_one, out=None, workers=0, review=options.review), options.jobs))


def build_one(job: Path, out: Path | None, workers: int | None = None, review: bool = False) -> Outcome:
    stamp = Stamp(job, out or job / "out", review)
    if earlier := stamp.earlier_outcome():
        return Outcome(0, earlier.text.replace(_WROTE, "Nothing has changed in", 1), earlier.complaint, earlier.summary)
    from rfreport.render.pdf.engine import Engine

    with Engine(workers) as engine:
        # A worker loads the layout library on another core while this process reads the job.
        if workers is None and _is_long(job):
            engine.warm_up()
        return build_with(engine, job, out, stamp, quiet=workers == 0, review=review)[0]


def _is_long(job: Path) -> bool:
    """A guess from the names alone; a wrong one costs only time or memory."""
    return any(job.glob("conducted_power*")) or any(job.glob("*.xlsx"))


def build_with(
    engine: "Engine", job: Path, out: Path | None, stamp: Stamp | None = None, quiet: bool = False, review: bool = False
) -> tuple[Outcome, "Results"]:
    from rfreport.cli import findings
    from rfreport.evaluation.evaluate import evaluate
    from rfreport.job.load import load_job
    from rfreport.revisions.building import REVIEW_COPY, build, output_folder

    loaded = load_job(job)
    results, folder = evaluate(loaded), output_folder(job, out)
    with terminal.progress("Laying out") as show:
        report = build(results, folder, engine, None if quiet else show, review=review)
    lines = [f"{_WROTE} {folder / 'report.pdf'} ({terminal.count(report.pages, 'page')})."]
    lines += [f"The review copy is {folder / REVIEW_COPY}."] if review else []
    lines += ["`rfreport check` lists the findings."] if results.findings else []
    outcome = Outcome(
        0,
        "\n".join([*lines, findings.verdict(results)]),
        terminal.as_warnings(report.warnings),
        (results.verdict, findings.tally(results)),
    )
    # A lab profile that is named and absent could appear anywhere, unseen by the stamp.
    if stamp and (loaded.lab or not loaded.config.lab):
        inputs = {file.path: file.sha256 for file in (*loaded.files, *(loaded.lab.files if loaded.lab else ()))}
        stamp.record(loaded.lab.folder if loaded.lab else None, inputs, report.files, outcome)
    return outcome, results
