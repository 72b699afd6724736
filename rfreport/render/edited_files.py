"""Tells the output files that a person has typed in from those that are as rfreport wrote them.

The output folder keeps the hash of each table, Word file and report at the time of writing. Nothing may replace or
remove a file that no longer has its hash. A reviewer's comments and a signer's signature are saved into the PDF itself.
"""

import itertools
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from rfreport.machine import file_sha256, sha256

RECORD = ".written.json"

_TABLES = (".csv", ".xlsx")
_EDITABLE = (*_TABLES, ".docx", ".pdf", ".txt", "report.html")
_OLDER_THAN_THE_RECORD = ("results.xlsx", ".txt", "report.html")  # earlier releases wrote these, and kept no hash


def is_edited(folder: Path, name: str) -> bool:
    """Whether this output file may hold something that a person typed."""
    path = folder / name
    if not name.endswith(_EDITABLE) or path.is_symlink() or not path.is_file():
        return False
    hashes = _hashes(folder)
    if name not in hashes:
        return not name.endswith(_OLDER_THAN_THE_RECORD) and not _is_our_untouched_pdf(path)
    return hashes[name] != file_sha256(path) and not _is_broken_pdf(path)


def with_record(folder: Path, files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the files to publish, with the record that knows them."""
    hashes = _hashes(folder) | {name: sha256(content) for name, content in files.items() if name.endswith(_EDITABLE)}
    return {**files, RECORD: json.dumps(hashes, sort_keys=True).encode()}


def recorded_tables(folder: Path) -> list[str]:
    """The CSV files and workbooks that rfreport has written into this folder."""
    return [name for name in _hashes(folder) if name == Path(name).name and name.endswith(_TABLES)]


def copies_of_edited(folder: Path, names: Iterable[str]) -> tuple[dict[str, bytes], list[str]]:
    """Return a copy, under a free name, of each of these files that has been edited, and a warning for each."""
    edited = {name: _name_for_edited_copy(folder, name) for name in names if is_edited(folder, name)}
    copies = {copy: (folder / name).read_bytes() for name, copy in edited.items()}
    return copies, [f"{folder / name} had been edited. That file is now {copy}." for name, copy in edited.items()]


def numbered_names(name: str) -> Iterator[str]:
    """`a.csv`, `a-2.csv`, `a-3.csv` and so on."""
    yield name
    path = Path(name)
    for number in itertools.count(2):
        yield f"{path.stem}-{number}{path.suffix}"


def _name_for_edited_copy(folder: Path, name: str) -> str:
    """A free name under which to keep an edited file: `report-edited.docx`."""
    path = Path(name)
    names = numbered_names(f"{path.stem}-edited{path.suffix}")
    return next(free for free in names if not (folder / free).exists())


def _is_our_untouched_pdf(path: Path) -> bool:
    """For a file with no hash. A viewer appends its changes with a second end mark, or names itself as the producer."""
    if path.suffix != ".pdf" or path.read_bytes().count(b"%%EOF") > 1:
        return False
    import pikepdf

    with suppress(pikepdf.PasswordError, pikepdf.PdfError), pikepdf.open(path) as pdf:
        return str(pdf.docinfo.get("/Producer", "")).startswith("rfreport ")
    return _is_broken_pdf(path)


def _is_broken_pdf(path: Path) -> bool:
    """No viewer saves a PDF without its end mark, so such a file was cut short and not edited."""
    return path.suffix == ".pdf" and b"%%EOF" not in path.read_bytes()


def _hashes(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError):
        if isinstance(hashes := json.loads((folder / RECORD).read_bytes()), dict):
            return hashes
    return {}
