"""rfreport plan: lists the scans still required, and never overwrites rows that a person has filled in."""

import argparse
import re
from pathlib import Path
from zipfile import ZipFile, is_zipfile

from rfreport.cli import terminal
from rfreport.cli.launchers import make_clean_safe
from rfreport.evaluation.evaluate import evaluate
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.results import Results
from rfreport.evaluation.sar_records import PlannedScan
from rfreport.evaluation.wording import plain, signal_name
from rfreport.job.folder import Folder, Log
from rfreport.job.load import load_job
from rfreport.job.model import Job
from rfreport.job.tables.csv_file import read_csv
from rfreport.job.tables.sheet import Line
from rfreport.render.edited_files import is_edited, numbered_names, with_record
from rfreport.render.open_scans import csv_bytes, open_scans, rows_to_fill_in, sar_vocabulary, signal_of, table_format
from rfreport.render.output import locked, publish
from rfreport.revisions.building import output_folder

FILE = "open-scans.csv"
WORKBOOK = "open-scans.xlsx"
# The findings that the listed scans will close.
_OF_THE_PLAN = ("test-missing", "repeat-missing", "holder-check-missing")


def run(options: argparse.Namespace) -> int:
    """List the scans still required, and write their rows to fill in."""
    results = evaluate(load_job(options.job))
    scans, folder = open_scans(results), output_folder(options.job, options.out)
    if scans:
        terminal.say(_listing(scans))
        terminal.say(f"{terminal.count(len(scans), 'scan')} required. Their results may call for more.")
    else:
        terminal.say(_why_none(results))
    if scans or (folder / FILE).exists():
        make_clean_safe(options.job)
        _hand_over(results, scans, folder)
    _mention_other_errors(results)
    return 0


def _hand_over(results: Results, scans: list[PlannedScan], folder: Path) -> None:
    """Write the rows as CSV, and as a workbook too where the job's table is one."""
    job, form = results.job, table_format(results.job)
    table = rows_to_fill_in(results, scans, form.decimal_mark)
    contents = {FILE: csv_bytes(table.rows, form.separator)}
    if form.is_workbook:
        from rfreport.render.job_workbook.book import table_workbook

        contents = {WORKBOOK: table_workbook(table.rows, sar_vocabulary(job))} | contents
    with locked(folder):
        names = {usual: _free_name(job, folder, usual, content) for usual, content in contents.items()}
        # With no scan open, an old file is emptied, but no new numbered one is made beside an edited one.
        to_write = {names[usual]: contents[usual] for usual in names if scans or names[usual] == usual}
        publish(folder, with_record(folder, to_write))
    for usual, name in names.items():
        if name != usual:
            terminal.say(f"{folder / usual} is left as it is: it holds entries that the sar table does not.")
    if not scans:
        return
    terminal.say(f"{folder / next(iter(names.values()))} has their rows, to fill in and paste into the sar table.")
    if table.added:
        terminal.say(f"Add these columns at the end of the sar table first: {', '.join(table.added)}.")


def _free_name(job: Job, folder: Path, usual: str, content: bytes) -> str:
    """The usual name, or else the first numbered one under which nothing typed would be lost."""

    def is_free(name: str) -> bool:
        return not is_edited(folder, name) or (folder / name).read_bytes() == content or _is_pasted(job, folder, name)

    return next(filter(is_free, numbered_names(usual)))


def _is_pasted(job: Job, folder: Path, name: str) -> bool:
    """Whether every row of this file stands in the job's sar table too."""
    files = Folder(folder, Log())
    if name.endswith(".csv"):
        sheets = list(filter(None, [read_csv(files, name)]))
    else:
        from rfreport.job.tables.workbook import read_workbook

        sheets, _ = read_workbook(files, name, lambda _: True) or ([], [])
        if is_zipfile(folder / name) and sheets and _has_comments(folder / name):
            return False
    in_table = [_values(line) for sheet in job.sar.sheets for line in sheet.lines]
    typed = [_values(line) for sheet in sheets for line in sheet.lines]
    return bool(sheets) and all(any(values <= row for row in in_table) for values in typed)


def _has_comments(workbook: Path) -> bool:
    """A comment on a cell is typed work too, and is not pasted with the values. Those on the header are ours."""
    with ZipFile(workbook) as archive:
        comments = (archive.read(part) for part in archive.namelist() if "comment" in part.lower())
        return any(re.search(rb'omment ref="[A-Z]+(?!1")\d', xml) for xml in comments)


def _values(line: Line) -> set[tuple[int, str | float]]:
    """The cells by column. A spreadsheet drops the zeros at the end of a number, so numbers compare by value."""
    values: set[tuple[int, str | float]] = set()
    for cell in line.filled:
        if re.fullmatch(r"-?\d+(?:[.,]\d+)?", cell.text):
            values.add((cell.column, float(cell.text.replace(",", "."))))
        else:
            values.add((cell.column, cell.text))
    return values


def _why_none(results: Results) -> str:
    if not results.job.config.sar:
        return "This job has no SAR measurements."
    if not results.plan:
        return "No scan can be planned from these tables."
    return "No further scan is required."


def _listing(scans: list[PlannedScan]) -> str:
    """By signal, and under it by reason."""
    lines = []
    for title, of_signal in group_by(scans, _title).items():
        lines.append(title)
        for reason, of_reason in group_by(of_signal, lambda scan: scan.reason).items():
            lines.append(f"  {reason}")
            lines += [f"    {_where(scan)}" for scan in of_reason]
        lines.append("")
    return "\n".join(lines)


def _title(scan: PlannedScan) -> str:
    title = signal_name(scan.band, scan.antenna, signal_of(scan))
    if scan.frequency_mhz:
        title += f" ({plain(scan.frequency_mhz)} MHz)"
    if scan.power_class:
        title += f", power class {scan.power_class}"
    if scan.state:
        title += f", power state {scan.state}"
    return title


def _where(scan: PlannedScan) -> str:
    where = f"{scan.exposure}, {scan.position}, {plain(scan.distance_mm)} mm"
    if scan.purpose:
        return f"{where} ({scan.purpose})"
    return where


def _mention_other_errors(results: Results) -> None:
    open_errors = (f.code for f in results.findings if f.severity == "error" and not f.accepted)
    if codes := [code for code in dict.fromkeys(open_errors) if code not in _OF_THE_PLAN]:
        terminal.say(
            f"Other errors are open, and may change the plan: {', '.join(codes)}. `rfreport check` lists them."
        )
