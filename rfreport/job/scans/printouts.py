"""The scans/ folder: its printouts with their pictures and grids, and the one that a row names."""

import posixpath
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from rfreport.job import limits, pictures
from rfreport.job.containers import OverLimitError
from rfreport.job.folder import Folder, stem_of, suffix_of
from rfreport.job.model import Picture, Printout
from rfreport.job.scans import dasy, other_plots
from rfreport.job.scans.documents import READERS, Document, NoTextError
from rfreport.job.scans.file_names import paths_named, spellings, split_number
from rfreport.job.scans.grids import read_grid
from rfreport.job.values.dates import DateOrder, date_order_in
from rfreport.job.values.text import UnreadableError, nearest, quoted, visible

_OTHER_DOCUMENTS = (".doc", ".rtf", ".mht", ".mhtml", ".odt")
_MOST_PAGES_OF_ONE_PLOT = 3  # a longer file holds several plots, so a row must name its page
_NOT_PRINTED = (
    "A plot in this file is not printed: it is a drawing, such as EMF, or it is damaged. Save it as PNG, and put "
    "it into the document or, for a DASY printout, beside it under the same name."
)
_TURNED = (
    "Word turns or mirrors a picture in this file, but the report prints it as it is stored. "
    "Save the document as PDF, and use that instead."
)
_SMALLEST_PLOT_PIXELS = 100  # along its longer side; less is a bullet or a small logo


class Vendor(Protocol):
    """A module that reads one SAR system's printouts."""

    NAME: str

    def recognises(self, text: str) -> bool:
        """Whether the text of a file holds this system's printouts."""

    def starts(self, text: str) -> list[int]:
        """The offset in the text at which each scan begins."""

    def read(self, text: str, name: str, file: str, file_order: DateOrder | None) -> Printout:
        """Read the text of one scan."""


VENDORS: tuple[Vendor, ...] = (dasy,)


@dataclass
class Scans:
    """What scans/ holds, by path in the folder: the printouts of each file, or in full sentences why it has none."""

    top: str
    by_file: dict[str, list[Printout]] = field(default_factory=dict)
    unreadable: dict[str, str] = field(default_factory=dict)

    @property
    def printouts(self) -> tuple[Printout, ...]:
        """Every printout, file by file."""
        return tuple(printout for found in self.by_file.values() for printout in found)

    def files_named(self, typed: str) -> list[str]:
        """The files that a row's scan cell can mean."""
        return paths_named(typed, (*self.by_file, *self.unreadable), self.top)

    def named(self, typed: str) -> Printout | str:
        """The printout, or why there is none."""
        paths, number = self.files_named(typed), split_number(typed)[1]
        if not paths:
            guess = nearest(typed, (printout.name for printout in self.printouts))
            advice = f"Did you mean {guess}?" if guess else "Put it there, or correct the name."
            return f"There is no printout {quoted(typed)} in scans/. {advice}"
        if len(paths) > 1:
            return f"{quoted(typed)} could be {' or '.join(map(visible, paths))}. Type the full name."
        if paths[0] in self.unreadable:
            return self.unreadable[paths[0]]
        found = self.by_file[paths[0]]
        with_results = [printout for printout in found if printout.sar_1g is not None or printout.sar_10g is not None]
        if number is None and 1 in (len(found), len(with_results)):
            return (with_results or found)[0]
        if number is None or not 1 <= number <= len(found):
            name = split_number(typed)[0]
            return f"The file holds {len(found)} scan(s). Say which, from {name}#1 to {name}#{len(found)}."
        return found[number - 1]


def read_scans(folder: Folder, paths: Sequence[str], top: str, named: Collection[str] = ()) -> Scans:
    """Read the files under scans/. `top` is the start of each path that is not part of a printout's name.

    `named` are the rows' scan cells. A picture or a page of any SAR system is a plot only if a row names it.
    """
    reader = _Reader(folder, paths, top, named)
    for path in paths:
        if suffix_of(path) in READERS:
            reader.read_file(path)
        elif suffix_of(path) in _OTHER_DOCUMENTS:
            reader.scans.unreadable[path] = "This kind of file cannot be read. Save it as .docx, .pdf, .html or .txt."
    reader.read_named_pictures()
    for path in sorted(reader.unused.keys() - reader.scans.by_file.keys() - reader.scans.unreadable.keys()):
        if not re.search(r"[._]files/", path):  # what Word saves beside a web page
            message = (
                "The file is not used. Name a picture in a row's scan column, or give it the name of its printout."
            )
            folder.log.unused(folder.name(path), message)
    return reader.scans


class _Reader:
    def __init__(self, folder: Folder, paths: Sequence[str], top: str, named: Collection[str]) -> None:
        self.scans = Scans(top)
        self.unused = dict.fromkeys(paths)
        self._folder = folder
        self._paths = {path.lower(): path for path in paths}
        self._named = named

    def read_file(self, path: str) -> None:
        data = self._folder.read(path, limits.TEXT_BYTES if suffix_of(path) == ".txt" else limits.FILE_BYTES)
        if data is None:
            return
        try:
            self.scans.by_file[path] = self._printouts(path, data)
        except OverLimitError as error:
            self._folder.refuse(path, str(error))
        except UnreadableError as error:
            self.scans.unreadable[path] = str(error)

    def read_named_pictures(self) -> None:
        """Take each picture that a row names, and that is no part of a printout of that name, as a plot."""
        candidates = [path for path in self._paths.values() if suffix_of(path) in pictures.SUFFIXES]
        wanted = [typed for typed in self._named if not self.scans.files_named(typed)]
        for path in sorted({path for typed in wanted for path in paths_named(typed, candidates, self.scans.top)}):
            self.unused.pop(path, None)
            if picture := pictures.read_picture(self._folder, path, visible(stem_of(path))):
                name = visible(path.removeprefix(self.scans.top))
                self.scans.by_file[path] = [other_plots.other_plot(name, self._folder.name(path), "", (picture,))]

    def _numbers_named(self, path: str) -> set[int | None]:
        """Which scans or pages of a file the rows name. None stands for the file as a whole."""
        return {split_number(typed)[1] for typed in self._named if paths_named(typed, [path], self.scans.top)}

    def _printouts(self, path: str, data: bytes) -> list[Printout]:
        try:
            document = READERS[suffix_of(path)](data)
        except NoTextError as error:
            if not self._numbers_named(path):
                raise
            document = error.document
        if document.turns_a_picture:
            self._folder.log.notice("assumption", self._folder.name(path), _TURNED)
        vendor = next((vendor for vendor in VENDORS if vendor.recognises(document.text)), None)
        if vendor:
            return self._vendor_printouts(path, document, vendor)
        is_a_page = suffix_of(path) == ".pdf" or document.pictures
        if (is_a_page and self._numbers_named(path)) or other_plots.shows_sar(document.text):
            return self._other_plots(path, document, data)
        systems = ", ".join(vendor.NAME for vendor in VENDORS)
        raise UnreadableError(
            f"This is not a printout of {systems}. The plot of another system must be a picture, or a PDF or Word "
            "file with one. Name it in the scan column of its row, and type the row's values."
        )

    def _other_plots(self, path: str, document: Document, data: bytes) -> list[Printout]:
        """Each page is a plot, unless a row names the file as a whole."""
        numbers, texts = self._numbers_named(path), document.text.removesuffix("\f").split("\f")
        if len(texts) > limits.SCANS_IN_FILE:
            raise OverLimitError(f"The file holds more than {limits.SCANS_IN_FILE:,} pages. Split it.")
        is_whole = len(texts) == 1 or (None in numbers and len(texts) <= _MOST_PAGES_OF_ONE_PLOT)
        is_pdf, file, caption = suffix_of(path) == ".pdf", self._folder.file(path), visible(stem_of(path))
        name = visible(path.removeprefix(self.scans.top))
        plots, start = [], 0
        for index, text in enumerate(texts):
            end = start + len(text) + 1
            found: list[bytes | str] = [source for offset, source in document.pictures if start <= offset < end]
            if is_pdf and numbers and (is_whole or index + 1 in numbers):
                found = [other_plots.pdf_page_picture(data, index)]
            shown = [Picture(file, caption, each) for each in found if isinstance(each, bytes) and _is_plot(each)]
            shown += self._picture_files(path, caption, found, [])
            if not shown and any(map(_is_unreadable, found)):
                self._folder.log.unused(file.name, _NOT_PRINTED)
            lines = "\n".join(visible(line).rstrip() for line in text.expandtabs().split("\n"))
            plots.append((f"{name}#{index + 1}", lines[: limits.SCAN_CHARACTERS], tuple(shown)))
            start = end
        if is_whole:
            every_picture = tuple(picture for _, _, shown in plots for picture in shown)
            plots = [(name, "\n".join(text for _, text, _ in plots), every_picture)]
        return [other_plots.other_plot(own, file.name, text, shown, not is_pdf) for own, text, shown in plots]

    def _vendor_printouts(self, path: str, document: Document, vendor: Vendor) -> list[Printout]:
        text = document.text
        starts, order = vendor.starts(text), date_order_in(text)
        if len(starts) > limits.SCANS_IN_FILE:
            raise OverLimitError(f"The file holds more than {limits.SCANS_IN_FILE:,} scans. Split it.")
        # A plot follows its figures, so one above a scan's first figure is still the scan before's.
        edges = [0, *(max(text.find("=", start), start) for start in starts[1:]), len(text) + 1]
        printouts = []
        for index, (start, end) in enumerate(zip(starts, [*starts[1:], len(text)], strict=True)):
            if end - start > limits.SCAN_CHARACTERS:
                size = f"more than {limits.SCAN_CHARACTERS:,} characters"
                raise OverLimitError(f"One scan has {size}. Keep only the printouts in this file.")
            number = ""
            if len(starts) > 1:
                number = f"#{index + 1}"
            name = visible(path.removeprefix(self.scans.top)) + number
            shown = "\n".join(visible(line).rstrip() for line in text[start:end].expandtabs().split("\n"))
            printout = self._read_scan(vendor, shown, name, path, order)
            inside = [source for offset, source in document.pictures if edges[index] <= offset < edges[index + 1]]
            printout = self._with_attachments(printout, path, number, inside)
            has_drawing = any(edges[index] <= offset < edges[index + 1] for offset in document.drawings)
            if not printout.pictures and not printout.grid and (has_drawing or any(map(_is_unreadable, inside))):
                self._folder.log.unused(self._folder.name(path), _NOT_PRINTED)
            printouts.append(printout)
        return printouts

    def _read_scan(self, vendor: Vendor, text: str, name: str, path: str, order: DateOrder | None) -> Printout:
        """A damaged file that no row names is only a warning, so what can be made out of it is kept as evidence."""
        try:
            return vendor.read(text, name, self._folder.name(path), order)
        except UnreadableError as error:
            if self._numbers_named(path):
                raise
            self.scans.unreadable[path] = str(error)
            return other_plots.damaged_printout(name, self._folder.name(path), text)

    def _with_attachments(self, printout: Printout, path: str, number: str, inside: list[bytes | str]) -> Printout:
        caption = visible(stem_of(path)) + number
        plots = [
            Picture(self._folder.file(path), caption, data)
            for data in inside
            if isinstance(data, bytes) and _is_plot(data)
        ]
        plots += self._picture_files(path, caption, inside, self._beside(path, number, pictures.SUFFIXES))
        grids = [read_grid(self._folder, file) for file in self._beside(path, number, (".csv", ".tsv"))]
        return replace(printout, pictures=tuple(plots), grid=next(iter(grids), None))

    def _picture_files(self, page: str, caption: str, inside: list[bytes | str], beside: list[str]) -> list[Picture]:
        """The pictures that a web page links to, and those beside a printout."""
        linked = [found for source in inside if isinstance(source, str) and (found := self._linked(page, source))]
        files = dict.fromkeys([*linked, *beside])
        return [picture for file in files if (picture := pictures.read_picture(self._folder, file, caption))]

    def _beside(self, path: str, number: str, suffixes: Sequence[str]) -> list[str]:
        names = [base + number + suffix for base in spellings(path) for suffix in suffixes]
        found = [self._paths[name] for name in names if name in self._paths]
        for file in found:
            self.unused.pop(file, None)
        return found

    def _linked(self, page: str, address: str) -> str | None:
        """Only ever a file that the scans folder lists, whatever the address says."""
        joined = posixpath.normpath(posixpath.join(posixpath.dirname(page), address.replace("\\", "/")))
        path = self._paths.get(joined.lower())
        if path is None or suffix_of(path) not in pictures.SUFFIXES:
            message = f"The picture {quoted(address)} is left out. Only a JPEG or PNG file under scans/ can be shown."
            self._folder.log.unused(self._folder.name(page), message)
            return None
        self.unused.pop(path, None)
        return path


def _is_plot(data: bytes) -> bool:
    size = _size_of(data)
    return size is not None and max(size) >= _SMALLEST_PLOT_PIXELS


def _is_unreadable(source: bytes | str) -> bool:
    return isinstance(source, bytes) and _size_of(source) is None


def _size_of(picture: bytes) -> tuple[int, int] | None:
    """None for a picture that is damaged, or of a kind that cannot be printed, such as a Windows metafile."""
    try:
        return pictures.picture_size(picture)
    except OverLimitError:
        raise
    except UnreadableError:
        return None
