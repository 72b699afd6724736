"""Builds a job's current revision into its output folder."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from rfreport.errors import OutputError
from rfreport.evaluation.results import Results
from rfreport.job.issued import FROZEN_JOB, MANIFEST
from rfreport.render.compose import compose
from rfreport.render.edited_files import copies_of_edited, is_edited, with_record
from rfreport.render.files import Progress, ReportFiles, report_files
from rfreport.render.findings_page.page import FINDINGS_PAGE, findings_html
from rfreport.render.output import locked, publish
from rfreport.render.pango import PangoMissingError
from rfreport.render.pdf.engine import Engine, LaidOut
from rfreport.render.reissue import Reissue
from rfreport.render.single_html import single_html
from rfreport.resources import CACHE

REPORT = "report.pdf"
REVIEW_COPY = "review.pdf"
WORD_COPY = "report.docx"
RESULTS = "results.json"
OUTPUTS = (REPORT, "report.html", RESULTS, "results.xlsx", FINDINGS_PAGE, REVIEW_COPY, WORD_COPY)

_NO_PAGE: Any = "–"  # printed in place of a page number where no PDF was laid out


@dataclass(frozen=True)
class Extras:
    """What a build writes beside the usual files. With `live`, findings.html comes first and reloads itself."""

    review: bool = False
    docx: bool = False
    live: bool = False


def output_folder(job_folder: Path, out: Path | None, default: str = "out") -> Path:
    """`out`, or else the job's own."""
    folder = out or job_folder / default
    if out is None and folder.is_symlink():
        raise OutputError(f"{folder} is a link to another folder. Delete it, or name a folder with --out.")
    if folder.resolve().is_relative_to((job_folder / "issued").resolve()) or _is_in_a_revision(folder.resolve()):
        raise OutputError(f"{folder} is among the issued revisions, which never change. Choose another folder.")
    return folder


def _is_in_a_revision(folder: Path) -> bool:
    """That of another job too, or a copy in an archive."""
    return any((each / MANIFEST).is_file() and (each / FROZEN_JOB).is_dir() for each in (folder, *folder.parents))


def replaced_report(results: Results, *, since_own_issue: bool = False) -> Reissue | None:
    """The issued revision that this one replaces, if there is one."""
    if not (results.job.folder / "issued").is_dir():
        return None
    from rfreport.revisions.reissuing import reissue_of

    return reissue_of(results, since_own_issue=since_own_issue)


def _issue_warnings(results: Results) -> tuple[str, ...]:
    if results.fingerprint not in results.job.issued.values():
        return ()
    from rfreport.revisions.reissuing import departure_from_issue

    return tuple(filter(None, [departure_from_issue(results)]))


def build(
    results: Results, folder: Path, engine: Engine, progress: Progress | None = None, extras: Extras | None = None
) -> ReportFiles:
    """Write the outputs, and return them. Without Pango they hold no PDF, and the Word file stands in for it."""
    extras = extras or Extras()
    with locked(folder):
        page = {FINDINGS_PAGE: findings_html(results, live=extras.live)}
        if extras.live:
            publish(folder, page)
        reissue = replaced_report(results)
        try:
            report = _with_pdf(results, reissue, folder / CACHE, engine, progress, extras.review)
        except PangoMissingError:
            report = _without_pdf(results, reissue, folder / CACHE)
        files = report.files | page
        if extras.docx or REPORT not in files:
            from rfreport.render.word.writer import word_report

            files[WORD_COPY] = word_report(results, folder / CACHE, reissue)
        warnings = _replace_outputs(folder, files)
    return replace(report, files=files, warnings=(*report.warnings, *_issue_warnings(results), *warnings))


def _with_pdf(
    results: Results, reissue: Reissue | None, cache: Path, engine: Engine, progress: Progress | None, review: bool
) -> ReportFiles:
    report = report_files(results, engine, cache, reissue, progress)
    if not review:
        return report
    copy = compose(results, reissue=replaced_report(results, since_own_issue=True), review=True)
    return replace(report, files=report.files | {REVIEW_COPY: engine.lay_out(copy, cache, progress).pdf})


def _without_pdf(results: Results, reissue: Reissue | None, cache: Path) -> ReportFiles:
    from rfreport.render.workbook import workbook

    no_pages = LaidOut(pdf=b"", pages=_NO_PAGE, anchors=defaultdict(lambda: _NO_PAGE), warnings=())
    files = {
        "report.html": single_html(compose(results, reissue=reissue), cache, no_pages).encode(),
        RESULTS: results.to_json().encode(),
        "results.xlsx": workbook(results),
    }
    return ReportFiles(files, 0, ())


def _replace_outputs(folder: Path, files: dict[str, bytes]) -> list[str]:
    """Publish the files and return warnings. An edited file is kept, and a report of other results is removed."""
    copies, warnings = copies_of_edited(folder, files)
    outdated = []
    if any(_differs(folder / name, files[name]) for name in (REPORT, RESULTS) if name in files):
        outdated = [name for name in (REPORT, REVIEW_COPY, WORD_COPY) if name not in files]
    publish(folder, with_record(folder, files) | copies)
    for name in outdated:
        if is_edited(folder, name):
            warnings.append(f"{folder / name} is out of date. It is kept, because it has been edited.")
            continue
        try:
            (folder / name).unlink(missing_ok=True)
        except OSError:
            warnings.append(f"{folder / name} is out of date, and could not be removed. Delete it.")
    return warnings


def _differs(path: Path, content: bytes) -> bool:
    with suppress(OSError):
        return not path.is_file() or path.read_bytes() != content
    return True
