"""The issued revisions of a job: a folder for each under issued/, with a manifest of its files' hashes."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rfreport.errors import InputError, Problem, RefusedError
from rfreport.evaluation.wording import listing
from rfreport.version import __version__

FORMAT = 1
ISSUED = "issued"
MANIFEST = "manifest.json"
INPUT_VALUES = "inputs.json"
FROZEN_JOB, FROZEN_LAB = "inputs/job", "inputs/lab"
RESTORE = "Restore the folder from a backup."

_PLAIN_NAME = re.compile(r"[A-Za-z0-9]([A-Za-z0-9 ._-]{0,38}[A-Za-z0-9])?")
# Names that Windows forbids, or that the job's loader passes over.
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?|readme.*|thumbs\.db|desktop\.ini", re.IGNORECASE)


@dataclass(frozen=True)
class Issued:
    """`sequence` counts the job's issues from 1. `files` gives the SHA-256 of each file but the manifest."""

    folder: Path
    version: str
    fingerprint: str
    sequence: int
    files: Mapping[str, str]

    def data(self, name: str) -> dict[str, Any]:
        """One of its JSON files, if that is still as it was issued."""
        path = self.folder / name
        content = path.read_bytes() if path.is_file() else b""
        data = _json_object(content) if sha256(content) == self.files.get(name) else None
        if data is None:
            raise _unusable(self.folder, name, f"The file is missing, or is not as it was issued. {RESTORE}")
        return data


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def manifest_of(revision: Issued) -> bytes:
    manifest = {
        "format": FORMAT,
        "version": revision.version,
        "fingerprint": revision.fingerprint,
        "sequence": revision.sequence,
        "tool_version": __version__,
        "files": dict(sorted(revision.files.items())),
    }
    return (json.dumps(manifest, indent=2) + "\n").encode()


def revision_folders(job_folder: Path) -> list[Path]:
    """One that has lost its manifest counts too, so that the loss is noticed."""
    top = job_folder / ISSUED
    folders = sorted(path for path in top.iterdir() if not path.name.startswith(".")) if top.is_dir() else []
    return [path for path in folders if any((path / name).exists() for name in (MANIFEST, INPUT_VALUES, FROZEN_JOB))]


def read_revision(folder: Path) -> Issued:
    path = folder / MANIFEST
    manifest = (_json_object(path.read_bytes()) if path.is_file() else None) or {}
    if isinstance(written := manifest.get("format"), int) and written > FORMAT:
        raise _unusable(folder, MANIFEST, f"A later rfreport issued this revision, in format {written}. Update yours.")
    match {"sequence": 0, "files": {}} | manifest:
        case {"version": str(version), "fingerprint": str(digest), "sequence": int(sequence), "files": dict(files)}:
            return Issued(folder, version, digest, sequence, files)
    raise _unusable(folder, MANIFEST, f"The record of this issued revision is missing or damaged. {RESTORE}")


def issued_revisions(job_folder: Path) -> list[Issued]:
    """In the order in which they were issued."""
    return sorted(map(read_revision, revision_folders(job_folder)), key=lambda revision: revision.sequence)


def not_issued(job_folder: Path, version: str | None, issued: list[str]) -> RefusedError | InputError:
    """The error for a version that is not among those issued."""
    if not issued and not (job_folder / "job.yaml").exists():
        return InputError([Problem(str(job_folder), "This is no job folder. Give the folder that holds job.yaml.")])
    if not issued:
        return RefusedError("No revision of this job has been issued yet. `rfreport issue` freezes the first.")
    return RefusedError(f"Version {version} has not been issued. Choose {listing(issued, 'or')}.")


def new_folder(job_folder: Path, version: str) -> Path:
    """Named as the version where every file system allows that, and else by its letters and a short hash."""
    top = job_folder / ISSUED
    taken = {path.name.casefold() for path in top.iterdir() if path.name != version} if top.is_dir() else set()
    if _PLAIN_NAME.fullmatch(version) and not _RESERVED.fullmatch(version) and version.casefold() not in taken:
        return top / version
    words = re.findall(r"[A-Za-z0-9]+", version[:30])
    return top / "-".join(["version", *words, sha256(version.encode())[:8]])


def _json_object(content: bytes) -> dict[str, Any] | None:
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        return None
    return data if isinstance(data, dict) else None


def _unusable(folder: Path, name: str, message: str) -> InputError:
    return InputError([Problem(f"{ISSUED}/{folder.name}/{name}", message)])
