"""Builds a job's current revision into its output folder."""

from pathlib import Path

from rfreport.errors import OutputError
from rfreport.evaluation.results import Results
from rfreport.render.files import Progress, ReportFiles, report_files
from rfreport.render.output import locked, publish
from rfreport.render.pdf.engine import Engine
from rfreport.resources import CACHE


def output_folder(job_folder: Path, out: Path | None) -> Path:
    """`out`, or else the job's own."""
    folder = job_folder / "out" if out is None else out
    if out is None and folder.is_symlink():
        raise OutputError(f"{folder} is a link to another folder. Delete it, or name a folder with --out.")
    if folder.resolve().is_relative_to((job_folder / "issued").resolve()):
        raise OutputError(f"{folder} is among the issued revisions, which never change. Choose another folder.")
    return folder


def build(results: Results, folder: Path, engine: Engine, progress: Progress | None = None) -> ReportFiles:
    with locked(folder):
        report = report_files(results, engine, folder / CACHE, None, progress)
        publish(folder, report.files)
    return report
