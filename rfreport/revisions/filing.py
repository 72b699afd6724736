"""Writes the exhibits that go to a certification body."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rfreport.errors import OutputError, RefusedError
from rfreport.evaluation.one_regulator import results_for
from rfreport.evaluation.results import Results
from rfreport.evaluation.wording import listing
from rfreport.job.issued import files_read
from rfreport.job.lab_schema import LabProfile
from rfreport.job.model import Lab
from rfreport.render.compose import EXHIBITS, WITHHOLDABLE, compose, compose_exhibit
from rfreport.render.document import Document
from rfreport.render.edited_files import copies_of_edited, with_record
from rfreport.render.files import Progress
from rfreport.render.output import locked, publish
from rfreport.render.pdf.engine import Engine
from rfreport.render.pdf.signing import is_signed
from rfreport.render.pdf.splitting import split_pdf
from rfreport.resources import CACHE
from rfreport.revisions.building import output_folder, replaced_report
from rfreport.revisions.grant import grant_values
from rfreport.revisions.reissuing import departure_from_issue
from rfreport.revisions.release import Signer, refuse_draft
from rfreport.rules.regulators import REGULATORS

_REPORT = "test-report"
_OWN_REPORTS = {regulator: f"{_REPORT}-{regulator}" for regulator in REGULATORS}
_GRANT = "grant-values.txt"
_OUR_NAMES = re.compile(
    rf"({'|'.join((_REPORT, *_OWN_REPORTS.values(), *EXHIBITS))})(-\d+-of-\d+)?\.pdf|{re.escape(_GRANT)}"
)
_MEGABYTE = 1_000_000  # the smaller of its two meanings, so that either kind of limit is kept
_SIGNATURE_SLACK = 2_000  # signatures by one key differ little in size


@dataclass(frozen=True)
class Filing:
    """`sizes` gives the bytes of each exhibit, by its name."""

    folder: Path
    sizes: dict[str, int]
    warnings: tuple[str, ...]


def filing_folder(results: Results, out: Path | None) -> Path:
    """Return the folder for the exhibits. Raises an error if the job cannot be filed as it is, or not there."""
    if departure := departure_from_issue(results):
        raise RefusedError(departure)
    refuse_draft(results, "filed")
    job = results.job
    folder = output_folder(job.folder, out, "filing")
    if folder.resolve() in {file.path.parent for file in files_read(job)}:
        raise OutputError(f"{folder} holds inputs of the job. Choose a folder of its own for the exhibits.")
    return folder


def refuse_to_replace_signed(folder: Path) -> None:
    """Raise RefusedError if the folder holds an exhibit with a digital signature, whoever put it there."""
    signed = [path.name for path in _earlier_exhibits(folder) if path.suffix == ".pdf" and is_signed(path)]
    if signed:
        raise RefusedError(
            f"{folder} holds signed exhibits, which unsigned ones would replace: {listing(signed)}.\n"
            "Add --sign to sign the new ones, or --out with another folder. To replace them anyway, add --unsigned."
        )


def file_exhibits(
    results: Results, out: Path | None, engine: Engine, sign: Signer | None = None, progress: Progress | None = None
) -> Filing:
    """Write the exhibits. Those of an earlier run are replaced or removed; edited ones and other files are kept."""
    folder, work = filing_folder(results, out), output_folder(results.job.folder, None)
    files: dict[str, bytes] = {}
    warnings: list[str] = []
    with locked(work):
        for name, document in _documents(results):
            laid_out = engine.lay_out(document, work / CACHE, progress)
            files |= _within_limit(results, name, laid_out.pdf, sign)
            warnings += laid_out.warnings
    if any(row.grant for row in results.summary):
        files[_GRANT] = grant_values(results).encode()
    with locked(folder):
        earlier = [path.name for path in _earlier_exhibits(folder)]
        stale = [name for name in earlier if name not in files]
        copies, notes = copies_of_edited(folder, earlier)
        warnings += notes
        # Emptied with the rest, all or none: a stop before they are removed leaves nothing that could be filed.
        publish(folder, with_record(folder, files) | copies | dict.fromkeys(stale, b""))
        for name in stale:
            (folder / name).unlink()
    return Filing(folder, {name: len(content) for name, content in files.items()}, tuple(dict.fromkeys(warnings)))


def _earlier_exhibits(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*") if _OUR_NAMES.fullmatch(path.name))


def _documents(results: Results) -> Iterator[tuple[str, Document]]:
    reissue, regulators = replaced_report(results), results.job.config.rules.editions
    yield _REPORT, compose(results, reissue=reissue, withhold=WITHHOLDABLE)
    if len(regulators) > 1:  # each certification body wants only its own
        for key in regulators:
            yield _OWN_REPORTS[key], compose(results_for(results, key), reissue=reissue, withhold=WITHHOLDABLE)
    for kind in EXHIBITS:
        if document := compose_exhibit(results, kind):
            yield kind, document


def _within_limit(results: Results, name: str, pdf: bytes, sign: Signer | None) -> dict[str, bytes]:
    """Return the exhibit by its file name, or its numbered parts if it is larger than the lab allows."""
    finish, limit = sign or _leave_unsigned, _size_limit(results.job.lab)
    whole = finish(pdf)
    if len(whole) <= limit:
        return {f"{name}.pdf": whole}
    if sign:
        limit -= len(whole) - len(pdf) + _SIGNATURE_SLACK
    try:
        parts = split_pdf(pdf, limit)
    except OutputError as error:
        raise OutputError(f"{name}.pdf: {error} The limit is exhibit_megabytes in lab.yaml.") from error
    digits = len(str(len(parts)))
    return {f"{name}-{number:0{digits}}-of-{len(parts)}.pdf": finish(part) for number, part in enumerate(parts, 1)}


def _size_limit(lab: Lab | None) -> int:
    if lab is None:
        return int(LabProfile.model_fields["exhibit_megabytes"].default * _MEGABYTE)
    return int(lab.profile.exhibit_megabytes * _MEGABYTE)


def _leave_unsigned(pdf: bytes) -> bytes:
    return pdf
