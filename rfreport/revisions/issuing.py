"""Freezes a job's last revision under issued/."""

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from rfreport.errors import OutputError, RefusedError
from rfreport.evaluation.fingerprint import inputs_of
from rfreport.evaluation.results import Results
from rfreport.job.model import InputFile, Lab
from rfreport.render.files import Progress, report_files
from rfreport.render.output import locked
from rfreport.render.pdf.engine import Engine
from rfreport.resources import CACHE
from rfreport.revisions import store
from rfreport.revisions.building import output_folder, replaced_report
from rfreport.revisions.release import Signer, certificate_of, refuse_draft
from rfreport.revisions.store import Issued
from rfreport.revisions.verifying import verify_revision

SIGNED_REPORT = "report-signed.pdf"
_STAGING = ".issuing"  # in the job's folder, whose loader passes over such names


@dataclass(frozen=True)
class Issue:
    revision: Issued
    replaces: str | None
    warnings: tuple[str, ...]


def version_to_issue(results: Results) -> str:
    """Raises RefusedError if the job cannot be issued as it is."""
    revisions = results.job.config.report.revisions
    if not revisions:
        raise RefusedError(
            "There is no revision to issue. Add one to report.revisions in job.yaml, such as:\n"
            '  - {version: "01", date: 2025-03-27, remark: First issue}'
        )
    version = revisions[-1].version
    for earlier in store.issued_revisions(results.job.folder):
        if earlier.version == version:
            state = "the same" if earlier.fingerprint == results.fingerprint else "different (see `rfreport diff`)"
            raise RefusedError(
                f"Version {version} is already issued, and the inputs are now {state}.\n"
                "To issue the report again, add a revision with a new version to report.revisions in job.yaml."
            )
    refuse_draft(results, "issued")
    return version


def issue(results: Results, engine: Engine, sign: Signer | None = None, progress: Progress | None = None) -> Issue:
    """The revision appears whole, by one rename, and only after it has been verified."""
    job_folder = results.job.folder
    out, staging = output_folder(job_folder, None), job_folder / _STAGING
    with locked(out):
        version = version_to_issue(results)
        folder = store.new_folder(job_folder, version)
        if os.path.lexists(folder):
            raise RefusedError(f"{folder} is in the way, and is no issued revision. Move it elsewhere.")
        reissue = replaced_report(results)
        report = report_files(results, engine, out / CACHE, reissue, progress)
        files = {**report.files, store.INPUT_VALUES: json.dumps(inputs_of(results), sort_keys=True).encode()}
        if sign:
            files[SIGNED_REPORT] = sign(files["report.pdf"])
        sequence = 1 + max((each.sequence for each in store.issued_revisions(job_folder)), default=0)
        try:
            _clear(staging)
            revision = Issued(staging, version, results.fingerprint, sequence, _write_all(staging, results, files))
            _write(staging / store.MANIFEST, store.manifest_of(revision))
            _require_sound(revision)
            folder.parent.mkdir(exist_ok=True)
            staging.rename(folder)
        except OSError as error:
            raise OutputError(
                f"{error.filename or folder}: {error.strerror}. Nothing was issued. "
                "Check that the disk has room and that you may write to the job's folder."
            ) from error
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    return Issue(replace(revision, folder=folder), reissue.version if reissue else None, report.warnings)


def _clear(staging: Path) -> None:
    """Of what a killed run left."""
    if staging.is_symlink() or staging.is_file():
        staging.unlink()
    elif staging.exists():
        shutil.rmtree(staging)


def _write_all(folder: Path, results: Results, outputs: Mapping[str, bytes]) -> dict[str, str]:
    hashes = {name: _write(folder / name, content) for name, content in outputs.items()}
    for name, file in _input_files(results):
        hashes[name] = _write(folder / name, file.path.read_bytes())
        if hashes[name] != file.sha256:
            raise RefusedError(f"{file.name} was saved during the issue, so nothing was issued. Issue again.")
    return hashes


def _write(path: Path, content: bytes) -> str:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    return store.sha256(content)


def _input_files(results: Results) -> Iterator[tuple[str, InputFile]]:
    job = results.job
    places = [(store.FROZEN_JOB, job.folder, job.files)]
    if job.lab:
        places.append((store.FROZEN_LAB, job.lab.folder, _used_files(results, job.lab)))
    key = certificate_of(job)
    for top, folder, files in places:
        for file in files:
            if key is None or file.path.resolve() != key.resolve():
                yield f"{top}/{file.path.relative_to(folder).as_posix()}", file


def _used_files(results: Results, lab: Lab) -> tuple[InputFile, ...]:
    """All that was read, less the tables that this job has no use for."""
    config = results.job.config
    used = {*(lab.uncertainty.files if config.sar else ())}
    used |= {*(lab.equipment.files if config.sar or config.equipment or results.fields else ())}
    unused = {*lab.uncertainty.files, *lab.equipment.files} - used
    return tuple(file for file in lab.files if file.name not in unused)


def _require_sound(revision: Issued) -> None:
    verification = verify_revision(revision)
    if not verification.passed:
        faults = "\n  ".join((*verification.file_faults, *verification.figure_faults))
        raise OutputError(
            f"Nothing was issued, as the copy of the inputs does not give this report:\n  {faults}\n"
            "Issue again. If this stays, it is a fault in rfreport; please report it."
        )
