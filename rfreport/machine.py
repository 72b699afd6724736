"""Small jobs for the computer that several packages need: hashing, writing safely, and counting cores."""

import hashlib
import os
from pathlib import Path


def sha256(content: bytes) -> str:
    """Return the SHA-256 of the content, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def file_sha256(path: Path) -> str | None:
    """Return the SHA-256 of an ordinary file, or None if there is none or it cannot be read."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def write_to_disk(path: Path, content: bytes) -> None:
    """Write the file and its folders. Return only once the disk has it, so that a power cut cannot empty it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_new_file(path: Path, content: bytes) -> None:
    """Write a file that does not exist yet. A full disk leaves no part of it, which would be read as the whole."""
    path.touch(exist_ok=False)
    try:
        path.write_bytes(content)
    except OSError:
        path.unlink()
        raise


def usable_cores() -> int:
    """Return how many processor cores this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
