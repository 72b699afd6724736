"""Finds the printouts in a file that lies outside scans/, without reading a long document that holds none."""

import io
import quopri
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise

from rfreport.job import limits
from rfreport.job.containers import check_pdf
from rfreport.job.folder import Folder, suffix_of
from rfreport.job.model import Printout
from rfreport.job.scans.printouts import VENDORS, read_scans
from rfreport.job.values.text import UnreadableError

_PRINTOUT_TEXTS = (".txt", ".htm", ".html")
# No report can show these, but their text can still be made out.
_OTHER_TEXTS = (".rtf", ".doc", ".mht", ".mhtml", ".log", ".text", ".dat", ".prn", ".bak", ".old")
_MARKUP = re.compile(r"\\[a-z]+-?\d* ?|\\'\w\w|[{}\0]|</?[a-z][^<>]{0,300}>", re.IGNORECASE)
_LINE_END = re.compile(r"\\(?:par|line)\b|</p>|<br>|\r\n?", re.IGNORECASE)
_FIRST_PAGES = 3
_FIRST_BYTES_OF_WORD_XML = 200_000


def printouts_in(files: Folder, path: str) -> list[Printout]:
    """The scans of a device in this file.

    A PDF or Word file is more often an earlier report or a standard, and takes long to read. So it counts only if it
    begins with a printout.
    """
    if suffix_of(path) in _OTHER_TEXTS:
        return _of_device(_printouts_in_other_text(files, path))
    if suffix_of(path) not in _PRINTOUT_TEXTS:
        start = _start_of_document(files, path)
        if not any(vendor.recognises(start) for vendor in VENDORS):
            return []
    return _of_device(read_scans(files, [path], "").printouts)


def _of_device(printouts: Iterable[Printout]) -> list[Printout]:
    return [each for each in printouts if (each.sar_1g or each.sar_10g) and not each.is_system_check]


def _printouts_in_other_text(files: Folder, path: str) -> Iterator[Printout]:
    """Take the markup out roughly, which is enough to find the SAR of each scan."""
    data = files.read(path, limits.TEXT_BYTES) or b""
    if suffix_of(path) in (".mht", ".mhtml"):
        data = quopri.decodestring(data)
    text = _MARKUP.sub("", _LINE_END.sub("\n", data.decode("latin-1")))
    for vendor in (vendor for vendor in VENDORS if vendor.recognises(text)):
        for start, end in pairwise([*vendor.starts(text)[: limits.SCANS_IN_FILE], len(text)]):
            with suppress(UnreadableError):
                yield vendor.read(text[start:end][-limits.SCAN_CHARACTERS :], path, path, None)


def _start_of_document(files: Folder, path: str) -> str:
    """The first text of a PDF or Word file. Blank for any other file, and for one that cannot be read."""
    read = {".pdf": _start_of_pdf, ".docx": _start_of_word_file}.get(suffix_of(path))
    if read is None or (data := files.read(path)) is None:
        return ""
    try:
        return read(data)
    except Exception:  # the libraries have many errors for a damaged file, and this one is no input
        return ""


def _start_of_pdf(data: bytes) -> str:
    import pypdfium2

    check_pdf(data)
    with pypdfium2.PdfDocument(data) as pdf:
        pages = (pdf[index] for index in range(min(len(pdf), _FIRST_PAGES)))
        return "\n".join(page.get_textpage().get_text_bounded() for page in pages)


def _start_of_word_file(data: bytes) -> str:
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("word/document.xml") as stream:
        xml = stream.read(_FIRST_BYTES_OF_WORD_XML).decode(errors="ignore")
    return re.sub(r"<[^<>]*>", "", xml.replace("</w:p>", "\n"))
