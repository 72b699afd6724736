"""`rfreport audit`: audits a finished report, and shows the three parts of the audit in the terminal."""

import argparse
from pathlib import Path

from rfreport.audit.auditing import Audit, audit
from rfreport.audit.outcome import Agreed
from rfreport.audit.writing import AUDIT_PDF, JOB, by_cause, refuse_to_replace_work, unchecked_by_cause, write_audit
from rfreport.cli import terminal
from rfreport.cli.outcome import FAILED
from rfreport.render.findings_page.page import FINDINGS_PAGE
from rfreport.render.pango import how_to_install

_MISTAKES_SHOWN = 12  # of one cause


def run(options: argparse.Namespace) -> int:
    """Audit the report, write the audit, and show it. Only a pass has status 0."""
    folder: Path = options.out or Path(f"{options.files[0].stem}-audit")
    refuse_to_replace_work(folder)
    with terminal.progress("Reading the report") as progress:
        if progress is None:
            terminal.complain(f"Reading {terminal.count(len(options.files), 'file')}.")
        done = audit(options.files, progress)
    terminal.complain(f"Recomputed {terminal.count(len(done.results.sar), 'scan')}. Writing the audit.")
    has_pdf, warnings = write_audit(done, folder)
    for warning in warnings:
        terminal.complain(f"warning: {warning}")
    if not has_pdf:
        terminal.complain(f"warning: {how_to_install()} {FINDINGS_PAGE} has all that {AUDIT_PDF} would say.")
    if options.json:
        terminal.say(done.to_json().rstrip())
    else:
        written = [str(folder / FINDINGS_PAGE)]
        if has_pdf:
            written.insert(0, str(folder / AUDIT_PDF))
        terminal.say(_describe(done))
        terminal.say(f"Wrote {', '.join(written)} and the job {folder / JOB}.\nVerdict: {done.results.verdict}")
    if done.results.verdict == "pass":
        return 0
    return FAILED


def _describe(done: Audit) -> str:
    outcome = done.outcome
    lines = [f"Mistakes: {len(outcome.mistakes) or 'none found'}"]
    for listed in by_cause(outcome.mistakes, _MISTAKES_SHOWN):
        lines.append(f"error {listed.shown[0].code}: {listed.cause}")
        for each in listed.shown:
            lines += [f"  {each.page}: {each.subject}", f"    Seen: {each.seen}", f"    Expected: {each.expected}"]
        if listed.others:
            lines.append(f"  and {listed.others} more")
    lines += ["", "Agreed:", *(f"{outcome.agreed[kind]:>6} {kind}" for kind in Agreed if outcome.agreed[kind])]
    lines += ["", "Not checked (these are no mistakes of the report):"]
    for group in unchecked_by_cause(outcome.unchecked):
        lines.append(f"  {group.cause} ({len(group.shown) + group.others})")
        if not group.shown[0].findings and group.shown[0].is_open:
            lines += ["    " + ": ".join(filter(None, (str(each.page or ""), each.detail))) for each in group.shown]
    return "\n".join(lines) + "\n"
