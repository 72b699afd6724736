"""Freezes a job's last revision under issued/."""

import json
import os
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from rfreport.errors import OutputError, RefusedError
from rfreport.evaluation.fingerprint import inputs_of
from rfreport.evaluation.results import Results
from rfreport.job import issued
from rfreport.job.issued import Issued
from rfreport.job.model import InputFile, Lab
from rfreport.machine import sha256, write_to_disk
from rfreport.render.files import Progress, report_files
from rfreport.render.output import locked
from rfreport.render.pango import PangoMissingError
from rfreport.render.pdf.engine import Engine
from rfreport.resources import CACHE
from rfreport.revisions import store
from rfreport.revisions.building import output_folder, replaced_report
from rfreport.revisions.release import Signer, certificate_of, refuse_draft
from rfreport.revisions.verifying import verify_revision

SIGNED_REPORT = "report-signed.pdf"
_STAGING = ".issuing"  # in the job's folder, whose loader passes over such names


@dataclass(frozen=True)
class Issue:
    """A new revision, and the version that it replaces, if any."""

    revision: Issued
    replaces: str | None


def version_to_issue(results: Results) -> str:
    """Return the version of the job's last revision. Raises RefusedError if the job cannot be issued as it is."""
    version = issued.current_version(results.job)
    if version is None:
        raise RefusedError(
            "There is no revision to issue. Add one to report.revisions, such as:\n"
            '  - {version: "01", date: 2025-03-27, remark: First issue}'
        )
    if earlier := issued.issued_revision(results.job.folder, version):
        state = "different (see `rfreport diff`)"
        if earlier.fingerprint == results.fingerprint:
            state = "the same"
        raise RefusedError(
            f"Version {version} is already issued, and the inputs are now {state}.\n"
            "To issue the report again, add a revision with a new version to report.revisions."
        )
    refuse_draft(results, "issued")
    _refuse_date_before_tests(results)
    return version


def issue(
    results: Results,
    engine: Engine,
    sign: Signer | None = None,
    progress: Progress | None = None,
    warn: Callable[[Sequence[str]], None] | None = None,
) -> Issue:
    """Lay the report out and freeze it. `warn` is given the layout's warnings before anything is frozen."""
    job_folder = results.job.folder
    out = output_folder(job_folder, None)
    with locked(out):
        version = version_to_issue(results)
        folder = store.new_folder(job_folder, version)
        if os.path.lexists(folder):
            raise RefusedError(f"{folder} is in the way, and is no issued revision. Move it elsewhere.")
        reissue = replaced_report(results)
        report = report_files(results, engine, out / CACHE, reissue, progress)
        if warn:
            warn(report.warnings)
        files = {**report.files, issued.INPUT_VALUES: json.dumps(inputs_of(results), sort_keys=True).encode()}
        if sign:
            files[SIGNED_REPORT] = sign(files["report.pdf"])
        revision = _freeze(results, version, files, folder)
    if reissue:
        return Issue(revision, reissue.version)
    return Issue(revision, None)


def layout_warnings(results: Results, engine: Engine, progress: Progress | None = None) -> tuple[str, ...]:
    """Lay the report out as `issue` would, and return only its warnings, such as a note that is not printed."""
    out = output_folder(results.job.folder, None)
    try:
        with locked(out):
            return report_files(results, engine, out / CACHE, replaced_report(results), progress).warnings
    except PangoMissingError as error:
        return (f"{error} So the layout is not checked, and this machine cannot issue the report.",)


def _refuse_date_before_tests(results: Results) -> None:
    revision = results.job.config.report.revisions[-1]
    if results.test_dates and revision.date < results.test_dates[-1]:
        raise RefusedError(
            f"The report is dated before its tests, and cannot be issued: version {revision.version} has the date "
            f"{revision.date}, and the last test was on {results.test_dates[-1]}.\n"
            "Correct the date in report.revisions, or the date of that test."
        )
    received = results.job.config.report.received
    if received and revision.date < received:  # a calculation has no day of testing to show it
        raise RefusedError(
            f"The report is dated before its sample arrived, and cannot be issued: version {revision.version} has "
            f"the date {revision.date}, and the sample was received on {received}.\n"
            "Correct the date in report.revisions, or report.received."
        )


def _freeze(results: Results, version: str, outputs: Mapping[str, bytes], folder: Path) -> Issued:
    """The revision appears whole, by one rename, and only after it has been verified."""
    staging = results.job.folder / _STAGING
    sequence = 1 + max((each.sequence for each in issued.issued_revisions(results.job.folder)), default=0)
    try:
        _clear(staging)
        revision = Issued(staging, version, results.fingerprint, sequence, _write_all(staging, results, outputs))
        write_to_disk(staging / issued.MANIFEST, store.manifest_of(revision))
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
    return replace(revision, folder=folder)


def _clear(staging: Path) -> None:
    """Remove what a killed run left."""
    if staging.is_symlink() or staging.is_file():
        staging.unlink()
    elif staging.exists():
        shutil.rmtree(staging)


def _write_all(folder: Path, results: Results, outputs: Mapping[str, bytes]) -> dict[str, str]:
    """Write the outputs and a copy of each input, and return their hashes by name."""
    hashes = {}
    for name, content in outputs.items():
        write_to_disk(folder / name, content)
        hashes[name] = sha256(content)
    for name, file in _input_files(results):
        content = file.path.read_bytes()
        if sha256(content) != file.sha256:
            raise RefusedError(f"{file.name} was saved during the issue, so nothing was issued. Issue again.")
        write_to_disk(folder / name, content)
        hashes[name] = file.sha256
    return hashes


def _input_files(results: Results) -> Iterator[tuple[str, InputFile]]:
    """Each file to freeze, with its name in the revision. The lab's signing key is never among them."""
    job = results.job
    places = [(issued.FROZEN_JOB, job.folder, job.files)]
    if job.lab:
        places.append((issued.FROZEN_LAB, job.lab.folder, _used_files(results, job.lab)))
    key = certificate_of(job)
    for top, folder, files in places:
        for file in files:
            if key is None or file.path.resolve() != key.resolve():
                yield f"{top}/{file.path.relative_to(folder).as_posix()}", file


def _used_files(results: Results, lab: Lab) -> tuple[InputFile, ...]:
    """Return the lab's files to freeze: all that were read, less the tables that this job has no use for.

    Only a SAR job prints the uncertainty budget. The equipment table serves any job that has measurements.
    """
    config = results.job.config
    if config.sar:
        return lab.files
    if config.equipment or results.fields or results.equipment:
        unused = set(lab.uncertainty.files) - set(lab.equipment.files)  # one workbook may hold both tables
    else:
        unused = {*lab.uncertainty.files, *lab.equipment.files}
    # A lab's workbook holds its profile beside those tables.
    return tuple(file for file in lab.files if file.name not in unused or file.name == lab.key_places.name)


def _require_sound(revision: Issued) -> None:
    verification = verify_revision(revision)
    if not verification.passed:
        faults = "\n  ".join((*verification.file_faults, *verification.figure_faults))
        raise OutputError(
            f"Nothing was issued, as the copy of the inputs does not give this report:\n  {faults}\n"
            "Issue again. If this stays, it is a fault in rfreport; please report it."
        )
