"""Checks an issued revision: its files against its manifest, and its figures against its frozen inputs."""

import hashlib
import os
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rfreport.errors import InputError
from rfreport.evaluation.evaluate import evaluate
from rfreport.job.load import load_job
from rfreport.render.column_names import title
from rfreport.revisions import store
from rfreport.revisions.result_changes import result_changes
from rfreport.revisions.store import Issued

_ALWAYS_ISSUED = ("report.pdf", "report.html", "results.json", "results.xlsx", store.INPUT_VALUES)
_LEFT_BY_VIEWERS = (".ds_store", "thumbs.db", "desktop.ini", "~$results.xlsx", ".~lock.results.xlsx#")


@dataclass(frozen=True)
class Verification:
    """`revision` is None where the manifest cannot be read; `version` is then the folder's name."""

    version: str
    revision: Issued | None
    file_faults: tuple[str, ...]
    figure_faults: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return not self.file_faults and not self.figure_faults


def verify(job_folder: Path, version: str | None = None) -> list[Verification]:
    """That version, or else all. The job as it is now plays no part."""
    readable, damaged = [], []
    for folder in store.revision_folders(job_folder):
        try:
            readable.append(store.read_revision(folder))
        except InputError as error:
            damaged.append(Verification(folder.name, None, (str(error),)))
    readable.sort(key=lambda revision: revision.sequence)
    checked = [verify_revision(revision) for revision in readable if version in (None, revision.version)]
    checked += [each for each in damaged if version in (None, each.version) or not checked]
    if not checked:
        raise store.not_issued(job_folder, version, [revision.version for revision in readable])
    if version is None and not damaged:
        checked += _lost(readable)
    return checked


def _lost(revisions: list[Issued]) -> Iterator[Verification]:
    present = {revision.sequence for revision in revisions}
    for revision in revisions:
        if revision.sequence > 1 and revision.sequence - 1 not in present:
            yield Verification(f"before {revision.version}", None, ("It was issued, and its folder is missing.",))


def verify_revision(revision: Issued) -> Verification:
    return Verification(revision.version, revision, tuple(_file_faults(revision)), tuple(_figure_faults(revision)))


def _file_faults(revision: Issued) -> Iterator[str]:
    listed = {_spelling(name): sha256 for name, sha256 in revision.files.items()}
    found = dict(_files_in(revision.folder))
    for name in sorted({*listed, *found, *_ALWAYS_ISSUED} - {store.MANIFEST}):
        if name not in found:
            yield f"{name} is missing."
        elif name not in listed:
            yield f"{name} has been added."
        elif _hash(found[name]) != listed[name]:
            yield f"{name} has been changed."


def _files_in(folder: Path) -> Iterator[tuple[str, Path]]:
    for parent, folders, files in os.walk(folder):
        links = [name for name in folders if Path(parent, name).is_symlink()]
        for path in (Path(parent, name) for name in (*files, *links) if name.lower() not in _LEFT_BY_VIEWERS):
            yield _spelling(path.relative_to(folder).as_posix()), path


def _spelling(name: str) -> str:
    """macOS may take accented letters apart in a file's name."""
    return unicodedata.normalize("NFC", name)


def _hash(path: Path) -> str | None:
    if path.is_symlink() or not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _figure_faults(revision: Issued) -> Iterator[str]:
    try:
        job = load_job(revision.folder / store.FROZEN_JOB, lab=revision.folder / store.FROZEN_LAB)
    except InputError as error:
        yield from (f"The frozen inputs cannot be read: {problem}" for problem in error.problems)
        return
    results = evaluate(job)
    if [each.version for each in job.config.report.revisions[-1:]] != [revision.version]:
        yield f"The frozen job.yaml is not that of version {revision.version}."
    if results.fingerprint != revision.fingerprint:
        yield f"The frozen inputs give the fingerprint {results.fingerprint}, not {revision.fingerprint}."
    try:
        stored = revision.data("results.json")
        moved = result_changes(stored, results.to_dict())
    except (InputError, LookupError, TypeError):
        yield "The figures cannot be checked, as results.json is not the one that was issued."
        return
    if stored.get("fingerprint") != revision.fingerprint:
        yield "results.json belongs to other inputs."
    yield from (f"{title(change.table)}, {change.text}." for change in moved.lost_or_altered)
