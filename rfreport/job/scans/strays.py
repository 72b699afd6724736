"""Finds the printouts in a file that lies outside scans/, without reading a long document that holds none."""

import io
import re
import zipfile

from rfreport.job.containers import check_pdf
from rfreport.job.folder import Folder, suffix_of
from rfreport.job.model import Printout
from rfreport.job.scans.printouts import VENDORS, read_scans

_PRINTOUT_TEXTS = (".txt", ".htm", ".html")
_FIRST_PAGES = 3
_FIRST_BYTES_OF_WORD_XML = 200_000


def printouts_in(files: Folder, path: str) -> list[Printout]:
    """The scans of a device in this file.

    A PDF or Word file is more often an earlier report or a standard, and takes long to read. So it counts only if it
    begins with a printout.
    """
    if suffix_of(path) not in _PRINTOUT_TEXTS:
        start = _start_of_document(files, path)
        if not any(vendor.recognises(start) for vendor in VENDORS):
            return []
    printouts = read_scans(files, [path], "").printouts
    return [each for each in printouts if (each.sar_1g or each.sar_10g) and not each.is_system_check]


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
