"""rfreport import: drafts table rows from the printouts of a SAR system."""

import argparse
from pathlib import Path

from rfreport.cli import terminal
from rfreport.cli.launchers import make_clean_safe
from rfreport.job.drafting import DraftTable, draft_rows
from rfreport.job.keys import has_key_file
from rfreport.machine import write_new_file
from rfreport.render.edited_files import numbered_names
from rfreport.render.open_scans import csv_bytes

_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods")


def run(options: argparse.Namespace) -> int:
    """Draft the rows of the sar and system_check tables from a folder of printouts."""
    job: Path = options.job
    scans = options.scans or _usual_scans_folder(job)
    drafts = draft_rows(scans)
    for name, reason in drafts.skipped.items():
        terminal.complain(f"warning: {name} is left out. {reason}")
    tables = {name: table for name, table in (("sar", drafts.sar), ("system_check", drafts.system_check)) if table.rows}
    for name, table in tables.items():
        _write(job, name, table)
    if not tables:
        terminal.say(f"{scans} holds no printout with a SAR result.")
    elif scans.resolve() != (job / "scans").resolve():
        terminal.say("Copy the printouts into the job's scans folder: the rows name them.")
    return 0


def _usual_scans_folder(job: Path) -> Path:
    """A folder that is no job yet may hold the printouts itself."""
    if (job / "scans").is_dir() or has_key_file(job, "job"):
        return job / "scans"
    return job


def _write(job: Path, name: str, table: DraftTable) -> None:
    """Write the rows as the job's table if it has none, and else into a new file in its output folder."""
    path, advice = job / f"{name}.csv", "Fill in the blanks."
    if _may_have_table(job, name):
        make_clean_safe(job)
        path, advice = _free_draft_path(job, name), f"Fill in the blanks, and paste what is new into the {name} table."
    write_new_file(path, csv_bytes([table.header, *table.rows]))
    terminal.say(f"Wrote {terminal.count(len(table.rows), 'row')} to {path}. {advice}")


def _may_have_table(job: Path, name: str) -> bool:
    """A workbook of any name may hold the table as a sheet."""
    return any(path.stem.casefold() == name or path.suffix.casefold() in _SPREADSHEETS for path in job.iterdir())


def _free_draft_path(job: Path, name: str) -> Path:
    from rfreport.revisions.building import output_folder

    folder = output_folder(job, None)
    folder.mkdir(exist_ok=True)
    paths = (folder / each for each in numbered_names(f"{name}-draft.csv"))
    return next(path for path in paths if not path.exists() and not path.is_symlink())
