"""rfreport plan."""

import argparse

from rfreport.cli import terminal
from rfreport.evaluation.evaluate import evaluate
from rfreport.evaluation.results import Results
from rfreport.evaluation.sar_records import PlannedScan
from rfreport.evaluation.wording import plain, signal_name
from rfreport.job.load import load_job
from rfreport.render.open_scans import open_scans, rows_to_fill_in
from rfreport.render.output import locked, publish
from rfreport.revisions.building import output_folder
from rfreport.rules.reduction.bench import Signal

FILE = "open-scans.csv"
_OF_THE_PLAN = ("test-missing", "repeat-missing", "holder-check-missing")


def run(options: argparse.Namespace) -> int:
    results = evaluate(load_job(options.job))
    scans, folder = open_scans(results), output_folder(options.job, options.out)
    if scans or (folder / FILE).exists():
        content, added = rows_to_fill_in(results, scans)
        with locked(folder):
            publish(folder, {FILE: content})
    if scans:
        terminal.say(_listing(scans))
        terminal.say(f"{terminal.count(len(scans), 'scan')} required. Their results may call for more.")
        terminal.say(f"{folder / FILE} has their rows, to fill in and paste into the sar table.")
        if added:
            terminal.say(f"Add these columns at the end of the sar table first: {', '.join(added)}.")
    else:
        terminal.say(_why_none(results))
    _mention_other_errors(results)
    return 0


def _why_none(results: Results) -> str:
    if not results.job.config.sar:
        return "This job has no SAR measurements."
    return "No further scan is required." if results.plan else "No scan can be planned from these tables."


def _listing(scans: list[PlannedScan]) -> str:
    lines, heading, reason = [], "", ""
    for scan in scans:
        signal = Signal(
            scan.mode or "", scan.channel, scan.bandwidth_mhz, scan.rb_size, scan.rb_offset, scan.aggregation
        )
        title = signal_name(scan.band, scan.antenna, signal)
        title += f" ({plain(scan.frequency_mhz)} MHz)" if scan.frequency_mhz else ""
        if (title, scan.reason) != (heading, reason):
            lines += ["", title] if title != heading else []
            lines.append(f"  {scan.reason}")
            heading, reason = title, scan.reason
        purpose = f" ({scan.purpose})" if scan.purpose else ""
        lines.append(f"    {scan.exposure}, {scan.position}, {plain(scan.distance_mm)} mm{purpose}")
    return "\n".join([*lines[1:], ""])


def _mention_other_errors(results: Results) -> None:
    open_errors = (f.code for f in results.findings if f.severity == "error" and not f.accepted)
    if codes := [code for code in dict.fromkeys(open_errors) if code not in _OF_THE_PLAN]:
        terminal.say(
            f"Other errors are open, and may change the plan: {', '.join(codes)}. `rfreport check` lists them."
        )
