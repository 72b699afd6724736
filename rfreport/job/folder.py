"""The one way to the files of a job or a lab: confined to the folder, within the limits, and recorded."""

import re
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from rfreport.errors import Problem
from rfreport.job import limits
from rfreport.job.decoding import UndecodableError, decoded
from rfreport.job.model import InputFile, Notice, RemarkedSar, RetestedPower
from rfreport.job.values.text import visible
from rfreport.machine import sha256

_LEFT_BY_SYSTEMS = re.compile(
    r"\._.*|\.ds_store|\.appledouble|\.localized|icon\r|__macosx"  # macOS
    r"|(eh)?thumbs\.db(:encryptable)?|desktop\.ini|.*[:\uf03a]zone\.identifier"  # Windows
    r"|\.spotlight-v100|\.trash(es|-\d+)|\.fseventsd|\.temporaryitems|\.apdisk|\.com\.apple\..*"  # on a drive
    r"|\.dropbox(\.attr)?|.*[:\uf03a]com\.(dropbox|apple)\..*|\.picasa\.ini|\.bridge(cache|sort)t?"  # cloud, photos
    r"|\.directory|@eadir|\.@__thumb|\.nfs[0-9a-f]+|\.fuse_hidden[0-9a-f]+|\.smbdelete\w+"  # Linux and file servers
    r"|~\$.*|\.~lock\..*#",  # Office and LibreOffice, while a file is open
    re.IGNORECASE,
)
_PEEKED_BYTES = 4096


@dataclass
class Log:
    """What loading has found so far. Saying the same thing twice counts once."""

    problems: dict[Problem, None] = field(default_factory=dict)
    notices: dict[Notice, None] = field(default_factory=dict)
    remarked_sar: list[RemarkedSar] = field(default_factory=list)
    retested_powers: list[RetestedPower] = field(default_factory=list)

    def refuse(self, file: str, message: str, line: int | None = None, cell: str | None = None) -> None:
        """Note a problem that makes the input unusable."""
        self.problems[Problem(visible(file), visible(message), line, cell and visible(cell))] = None

    def notice(self, code: str, file: str, message: str, line: int | None = None, cell: str | None = None) -> None:
        """Note something that becomes a warning with this code."""
        self.notices[Notice(code, visible(file), visible(message), line, cell and visible(cell))] = None

    def unused(self, file: str, message: str, line: int | None = None, cell: str | None = None) -> None:
        """Note input that the evaluation does not use."""
        self.notice("unused-input", file, message, line, cell)


def is_left_by_a_system(name: str) -> bool:
    """Whether a file manager, a file server or a viewer leaves this in a folder that was only looked at or copied."""
    return bool(_LEFT_BY_SYSTEMS.fullmatch(name))


def _is_ignored(name: str) -> bool:
    return name.startswith((".", "readme")) or is_left_by_a_system(name)


def natural_order(path: str) -> list[str]:
    """A sort key that puts 2 before 10."""
    return [re.sub(r"^\d+$", lambda digits: digits[0].zfill(12), part) for part in re.split(r"(\d+)", path.lower())]


def suffix_of(path: str) -> str:
    """The suffix in lower case, with its dot."""
    return PurePosixPath(path).suffix.lower()


def stem_of(path: str) -> str:
    """The file's name without its suffix."""
    return PurePosixPath(path).stem


class Folder:
    """Paths are relative to `root`, with forward slashes. `prefix` makes them relative to the job."""

    def __init__(self, root: Path, log: Log, prefix: str = "") -> None:
        self.root = root.resolve()
        self.log = log
        self.unused_sheets: dict[str, list[str]] = {}  # of the workbooks that have been read, by path
        self._prefix = prefix
        self._read: dict[str, InputFile] = {}
        self._claimed: set[str] = set()
        self._listed: dict[str, None] = {}
        self._bytes_read = 0
        self._walked = 0

    @property
    def files(self) -> tuple[InputFile, ...]:
        """Every file that has been read, by name."""
        return tuple(self._read[path] for path in sorted(self._read))

    def name(self, path: str) -> str:
        """How messages and results name a path."""
        return visible(self._prefix + path)

    def file(self, path: str) -> InputFile:
        """The record of a file that has been read."""
        return self._read[path]

    def refuse(self, path: str, message: str, line: int | None = None) -> None:
        """Note a problem with a file of this folder."""
        self.log.refuse(self.name(path), message, line)

    def claim(self, path: str) -> None:
        """Mark an entry at the top of the folder, or the one that holds `path`, as not stray."""
        self._claimed.add(path.partition("/")[0])

    def unclaimed(self) -> list[str]:
        """The entries at the top of the folder that nothing has read."""
        return [path for path in self.entries() if path not in self._claimed]

    def passed_over(self) -> list[str]:
        """The files that nothing has read, in the folders that were gone through."""
        return [path for path in self._listed if path not in self._read]

    def is_folder(self, path: str) -> bool:
        """Whether this is a folder that can be looked at."""
        try:
            return (self.root / path).is_dir()
        except OSError:
            return False

    def find(self, name: str) -> str | None:
        """The entry at the top of the folder with this name, in any letter case."""
        found = [path for path in self.entries() if path.lower() == name]
        if name in found:
            return name
        return next(iter(found), None)

    def entries(self, path: str = "") -> list[str]:
        """The paths in a folder, in natural order, without hidden files and those that a system adds."""
        if not self.is_folder(path) or not self._is_inside(path):
            return []
        try:
            names = sorted(sorted(entry.name for entry in (self.root / path).iterdir()), key=natural_order)
        except OSError as error:
            self.refuse(path or ".", f"The folder cannot be opened ({error.strerror}). Check its permissions.")
            return []
        if len(names) > limits.FILES:
            self.refuse(path or ".", f"The folder holds more than {limits.FILES:,} files. Remove those not needed.")
            return []
        shown = (name for name in names if not _is_ignored(name.lower()))
        return [f"{path}/{name}".removeprefix("/") for name in shown]

    def files_under(self, name: str) -> list[str]:
        """All files in the subfolder of this name, at any depth."""
        top = self.find(name.lower())
        if top is None or not self.is_folder(top):
            return []
        self.claim(top)
        return self.walk(top)

    def walk(self, path: str) -> list[str]:
        """All files under a folder, at any depth."""
        if path.count("/") >= limits.FOLDER_DEPTH:
            self.refuse(path, f"Folders are nested more than {limits.FOLDER_DEPTH} deep. Move the files up.")
            return []
        found: list[str] = []
        for entry in self.entries(path):
            self._walked += 1
            if self._walked > limits.FILES:
                self.refuse(".", f"There are more than {limits.FILES:,} files. Remove those not needed.")
                return []
            if self.is_folder(entry):
                found += self.walk(entry)
            else:
                found.append(entry)
                self._listed[entry] = None
        return found

    def read(self, path: str, limit: int = limits.FILE_BYTES) -> bytes | None:
        """The file's content, or None after logging why not."""
        self.claim(path)
        if not self._is_inside(path):
            return None
        try:
            data = self._content(path, limit)
        except OSError as error:
            self.refuse(path, f"The file cannot be opened ({error.strerror}). Close it elsewhere, or check its rights.")
            return None
        if data is not None:
            self._bytes_read += len(data)
            self._read[path] = InputFile(self.name(path), self.root / path, sha256(data))
        return data

    def peek(self, path: str) -> bytes:
        """The start of a file, to recognise it by. This does not count as reading it."""
        if not self.holds(path):
            return b""
        try:
            with (self.root / path).open("rb") as stream:
                return stream.read(_PEEKED_BYTES)
        except OSError:
            return b""

    def holds(self, path: str) -> bool:
        """Whether this is an ordinary file inside the folder."""
        try:
            full = (self.root / path).resolve()
            return full.is_relative_to(self.root) and full.is_file()
        except (OSError, RuntimeError, ValueError):
            return False

    def read_text(self, path: str, limit: int = limits.TEXT_BYTES) -> str | None:
        """The file's text, or None after logging why not."""
        data = self.read(path, limit)
        if data is None:
            return None
        try:
            found = decoded(data)
        except UndecodableError as error:
            self.refuse(path, str(error), error.line)
            return None
        if found.doubt:
            self.log.notice("assumption", self.name(path), found.doubt)
        return found.text

    def _content(self, path: str, limit: int) -> bytes | None:
        full = self.root / path
        if not full.is_file():
            self.refuse(path, "This is not an ordinary file, or it is a link to nothing. Put the file itself here.")
        elif (size := full.stat().st_size) > limit:
            sizes = f"{size / limits.MEGABYTE:.2f} MB, over the limit of {limit / limits.MEGABYTE:g} MB"
            self.refuse(path, f"The file is {sizes}. Split it or make it smaller.")
        elif self._bytes_read + size > limits.FOLDER_BYTES:
            self.refuse(".", f"The files are over {limits.FOLDER_BYTES // limits.MEGABYTE:,} MB in all. Remove some.")
        else:
            return full.read_bytes()
        return None

    def _is_inside(self, path: str) -> bool:
        try:
            if (self.root / path).resolve().is_relative_to(self.root):
                return True
        except (OSError, RuntimeError, ValueError):
            pass  # a link that loops leads nowhere inside
        self.refuse(path, "This leads out of its folder, and is not read. Copy the file or folder itself here.")
        return False
