"""Writes an audit: the job folder, audit.pdf and findings.html. A job that the user has changed is never replaced."""

import hashlib
import json
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

import jinja2

from rfreport.audit.auditing import Audit
from rfreport.audit.outcome import Agreed, Mistake, Unchecked
from rfreport.errors import RefusedError
from rfreport.evaluation.grouping import group_by
from rfreport.render.document import Document, Part
from rfreport.render.edited_files import copies_of_edited, with_record
from rfreport.render.findings_page.page import FINDINGS_PAGE, findings_html
from rfreport.render.output import locked, publish
from rfreport.render.pango import PangoMissingError
from rfreport.render.pdf.engine import Engine
from rfreport.version import __version__

AUDIT_PDF, JOB = "audit.pdf", "job"

_RECORD = ".audit.json"  # the hash of each file that an audit wrote into the job
_SHOWN = 8  # entries of a cause that comes from the evaluation; findings.html has them all
_MOST_MISTAKES = 200  # of one cause
_TEMPLATES = Path(__file__).with_name("templates")

EntryT = TypeVar("EntryT", Mistake, Unchecked)


@dataclass(frozen=True)
class Listed(Generic[EntryT]):
    """The entries of one cause that are shown, and how many others there are."""

    cause: str
    shown: Sequence[EntryT]
    others: int


def by_cause(entries: Iterable[EntryT], most: int) -> list[Listed[EntryT]]:
    """Return the entries by their cause, with at most so many of each."""
    groups = group_by(entries, lambda entry: entry.cause)
    return [Listed(cause, group[:most], len(group[most:])) for cause, group in groups.items()]


def unchecked_by_cause(entries: Sequence[Unchecked]) -> list[Listed[Unchecked]]:
    """Return what could not be checked. Every table that was not understood is shown, however many there are."""
    listed = []
    for group in group_by(entries, lambda entry: entry.cause).values():
        if group[0].findings:
            listed += by_cause(group, _SHOWN)
        elif group[0].is_open or not group[0].page:
            listed += by_cause(group, len(group))
        else:
            listed.append(Listed(group[0].cause, _as_page_lists(group), 0))
    return listed


def _as_page_lists(entries: Sequence[Unchecked]) -> list[Unchecked]:
    if len(entries) <= _SHOWN // 2:
        return list(entries)
    by_document = group_by((entry.page for entry in entries if entry.page), lambda page: page.document)
    return [
        Unchecked(entries[0].cause, f"{document}, pages {', '.join(dict.fromkeys(str(page.number) for page in pages))}")
        for document, pages in by_document.items()
    ]


def refuse_to_replace_work(folder: Path) -> None:
    """Raise RefusedError if the folder holds a job that is not as an audit left it."""
    job, written = folder / JOB, _written(folder)
    if job.is_symlink() or job.is_file():
        raise RefusedError(f"{job} is in the way. Move it, or choose another folder with --out.")
    for path in sorted(job.rglob("*")):
        name = path.relative_to(job).as_posix()
        is_input = path.is_file() and not name.startswith("out/") and not path.name.startswith(".")
        if is_input and written.get(name) != hashlib.sha256(path.read_bytes()).hexdigest():
            raise RefusedError(
                f"{path} was changed or added since the last audit, and would be lost. Choose another folder with "
                f"--out, or delete {job}. To check the job as it is now, run: rfreport check {job}"
            )


def _written(folder: Path) -> Mapping[str, str]:
    try:
        record = json.loads((folder / _RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def write_audit(audit: Audit, folder: Path) -> tuple[bool, list[str]]:
    """Write the audit into the folder. Return whether audit.pdf, which needs Pango, is among its files, and warnings.

    An earlier audit.pdf in which a reviewer has saved comments is kept under another name.
    """
    files = {f"{JOB}/{name}": content for name, content in audit.job_files.items()}
    files[_RECORD] = json.dumps(
        {name: hashlib.sha256(data).hexdigest() for name, data in audit.job_files.items()}
    ).encode()
    files[FINDINGS_PAGE] = findings_html(audit.results)
    with suppress(PangoMissingError):
        files[AUDIT_PDF] = _pdf(audit)
    with locked(folder):
        refuse_to_replace_work(folder)
        earlier = [
            path for path in (folder / JOB).rglob("*") if path.relative_to(folder / JOB).as_posix() in _written(folder)
        ]
        copies, warnings = copies_of_edited(folder, [AUDIT_PDF])
        publish(folder, with_record(folder, files) | copies)
        for path in (*earlier, folder / AUDIT_PDF):
            if path.relative_to(folder).as_posix() not in files:
                path.unlink(missing_ok=True)
    return AUDIT_PDF in files, warnings


def _pdf(audit: Audit) -> bytes:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    config, outcome = audit.results.job.config, audit.outcome
    variables = {
        "audit": audit,
        "config": config,
        "version": __version__,
        "mistakes": by_cause(outcome.mistakes, _MOST_MISTAKES),
        "agreed": [(outcome.agreed[kind], str(kind)) for kind in Agreed if outcome.agreed[kind]],
        "unchecked": unchecked_by_cause(outcome.unchecked),
    }
    document = Document(
        title=f"Audit of report {config.report.number}",
        author="rfreport",
        date=None,
        paper="A4",
        draft=False,
        css=(_TEMPLATES / "audit.css").read_text(encoding="utf-8"),
        running=templates.get_template("running.html").render(variables),
        parts=(Part("The audit", templates.get_template("audit.html").render(variables)),),
    )
    with Engine(workers=0) as engine, tempfile.TemporaryDirectory(prefix="rfreport-audit-") as cache:
        return engine.lay_out(document, Path(cache)).pdf
