"""rfreport build --watch."""

import os
from collections.abc import Iterator
from pathlib import Path

import watchfiles

from rfreport.cli import findings, terminal
from rfreport.cli.build import build_with
from rfreport.cli.outcome import failure
from rfreport.evaluation.results import Results
from rfreport.job.consistency import typed_value
from rfreport.job.folder import Folder, Log
from rfreport.job.lab import open_lab
from rfreport.job.yaml_file import read_yaml
from rfreport.render.pdf.engine import Engine
from rfreport.render.pdf.runner import USUAL_MOST_WORKERS

_QUIET_MS = 30  # editors save in several steps


def watch(job: Path, out: Path | None) -> int:
    """Until Ctrl-C."""
    if not job.is_dir():
        return failure(FileNotFoundError(2, "There is no such folder", str(job))).show()
    known: set[str] = set()
    with Engine(min(os.cpu_count() or 1, USUAL_MOST_WORKERS)) as engine:
        engine.warm_up()
        try:
            for _ in _saves(job, out or job / "out"):
                try:
                    outcome, results = build_with(engine, job, out)
                except Exception as error:
                    outcome = failure(error)
                else:
                    known = _show_new_findings(results, known)
                outcome.show()
                terminal.say("Watching for changes; Ctrl-C ends it.\n")
        except KeyboardInterrupt:
            pass
    return 0


def _show_new_findings(results: Results, known: set[str]) -> set[str]:
    current = {finding.key for finding in results.findings if not finding.accepted}
    if text := findings.describe(finding for finding in results.findings if finding.key in current - known):
        terminal.say(text.removesuffix("\n"))
    if known - current:
        terminal.say(f"{terminal.count(len(known - current), 'finding')} resolved.")
    return current


def _saves(job: Path, out: Path) -> Iterator[None]:
    """Once at the start, when the watch is already set, and then after each change to the job or its lab."""
    ours = (out.resolve(), job.resolve() / "out", job.resolve() / "filing")
    outputs = ("report.pdf", "report.html", "results.json", "results.xlsx", "review.pdf")

    def matters(_: watchfiles.Change, name: str) -> bool:
        path = Path(name)
        inner = next((path.relative_to(folder) for folder in folders if path.is_relative_to(folder)), path)
        if any(part.startswith((".", "~$")) for part in inner.parts) or path in folders:
            return False
        return not any(path.is_relative_to(own) and (own not in folders or path.name in outputs) for own in ours)

    def to_watch() -> list[Path]:
        document = read_yaml(Folder(job, Log()), "job.yaml") if (job / "job.yaml").is_file() else None
        typed = typed_value(document.data, "lab") if document else None
        lab = open_lab(job, typed, None, Log()) if isinstance(typed, str) else None
        return [job.resolve(), *([lab.root.resolve()] if lab else [])]

    while True:
        folders, started = to_watch(), False
        for changes in watchfiles.watch(
            *folders, watch_filter=matters, step=_QUIET_MS, rust_timeout=200, yield_on_timeout=True
        ):
            if changes and to_watch() != folders:
                break
            if changes or not started:
                started = True
                yield
