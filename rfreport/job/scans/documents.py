"""The text and the pictures of a text, HTML, Word or PDF file."""

import base64
import binascii
import posixpath
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree

from rfreport.job import limits
from rfreport.job.containers import OverLimitError, check_pages, check_pdf, open_office_file
from rfreport.job.decoding import decode
from rfreport.job.scans.pdf_plots import has_drawing, pictures_on
from rfreport.job.values.text import UnreadableError

_BLOCK_TAGS = {"p", "div", "br", "tr", "li", "ul", "table", "hr", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSHOWN_TAGS = ("script", "style", "title")
_TURNS, _OFF = ("rot", "flipH", "flipV"), ("0", "false")
_SYMBOL_FONT = {"73": "σ", "65": "ε", "72": "ρ"}


@dataclass
class Document:
    """Each picture has its offset in the text, and its data or else the address that the page gives for it.

    `drawings` are the offsets of what is drawn with lines, and is no picture.
    """

    pictures: list[tuple[int, bytes | str]] = field(default_factory=list)
    drawings: list[int] = field(default_factory=list)
    turns_a_picture: bool = False
    _parts: list[str] = field(default_factory=list)
    length: int = 0

    @property
    def text(self) -> str:
        """All that was written so far."""
        return "".join(self._parts)

    def write(self, text: str) -> None:
        """Add text. Raises OverLimitError once there is too much."""
        self._parts.append(text)
        self.length += len(text)
        if self.length > limits.TEXT_BYTES:
            raise OverLimitError(f"The file holds more than {limits.TEXT_BYTES:,} characters of text. Split it.")

    def end_line(self) -> None:
        """Start a new line, unless one has just begun."""
        if self._parts and not self._parts[-1].endswith("\n"):
            self.write("\n")


class NoTextError(UnreadableError):
    """A PDF that holds only pictures. Its pages can still be the plots of rows whose values are typed."""

    def __init__(self, document: Document) -> None:
        super().__init__(
            "The PDF holds pictures but no text. Name it in the scan column of its row, and type the row's values."
        )
        self.document = document


def _read_text(data: bytes) -> Document:
    document = Document()
    document.write(decode(data, any_code_page=True))
    return document


class _HtmlReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document()
        self._unshown: str | None = None
        self._is_preformatted = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._mark(tag, opens=True)
        if tag == "img" and (address := dict(attrs).get("src")):
            self.document.pictures.append((self.document.length, _embedded(address) or unquote(address)))

    def handle_endtag(self, tag: str) -> None:
        self._mark(tag, opens=False)

    def handle_data(self, data: str) -> None:
        if self._unshown is not None:
            return
        if not self._is_preformatted:
            data = re.sub(r"\s+", " ", data)
        self.document.write(data)

    def _mark(self, tag: str, opens: bool) -> None:
        if tag in _UNSHOWN_TAGS and opens:
            self._unshown = tag
        elif tag in _UNSHOWN_TAGS:
            self._unshown = None
        elif tag in _BLOCK_TAGS:
            self.document.end_line()
            if tag == "pre":
                self._is_preformatted = opens
        elif tag in ("td", "th"):
            self.document.write(" ")


def _embedded(address: str) -> bytes | None:
    if not address.startswith("data:"):
        return None
    try:
        return base64.b64decode(address.partition(",")[2])
    except (binascii.Error, ValueError):
        return None


def _read_html(data: bytes) -> Document:
    reader = _HtmlReader()
    try:
        reader.feed(decode(data, any_code_page=True))
        reader.close()
    except AssertionError:
        raise UnreadableError("The page is damaged. Export it again.") from None
    return reader.document


def _read_docx(data: bytes) -> Document:
    archive = open_office_file(data, limits.DOCUMENT_UNPACKED_BYTES)
    try:
        return _word_document(archive)
    except (KeyError, ElementTree.ParseError):
        raise UnreadableError("The document is damaged. Open it in Word and save it again as .docx.") from None


def _word_document(archive: zipfile.ZipFile) -> Document:
    document, media, fallbacks = Document(), _word_media(archive), 0
    is_in_picture = False
    with archive.open("word/document.xml") as source:
        for event, element in ElementTree.iterparse(source, ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if tag == "Fallback":  # a second copy of a drawing, for older versions of Word
                fallbacks += {"start": 1, "end": -1}[event]
            if tag == "pic":
                is_in_picture = event == "start"
            if event == "start":
                continue
            attributes = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
            part = media.get(attributes.get("embed") or attributes.get("id", ""))
            if not fallbacks and tag in ("blip", "imagedata") and part:
                document.pictures.append((document.length, part))
            elif tag == "xfrm" and is_in_picture and any(attributes.get(key, "0") not in _OFF for key in _TURNS):
                document.turns_a_picture = True
            elif not fallbacks:
                document.write(_word_text(tag, element.text, attributes))
            element.clear()
    return document


def _word_media(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """The pictures stored in the document, by the id it calls them. Linked ones are never fetched."""
    name, names = "word/_rels/document.xml.rels", set(archive.namelist())
    if name not in names:
        return {}
    links = ElementTree.fromstring(archive.read(name))
    targets = {
        link.get("Id", ""): posixpath.normpath(posixpath.join("word", link.get("Target", ""))).lstrip("/")
        for link in links
        if link.get("Type", "").endswith("/image")
    }
    parts = {target: archive.read(target) for target in names.intersection(targets.values())}
    return {key: parts[target] for key, target in targets.items() if target in parts}


def _word_text(tag: str, text: str | None, attributes: dict[str, str]) -> str:
    if tag == "t":
        return text or ""
    if tag == "sym":
        return _SYMBOL_FONT.get(attributes.get("char", "")[-2:], "?")
    if tag == "br" and attributes.get("type") == "page":
        return "\n\f"
    return {"p": "\n", "br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}.get(tag, "")


def _read_pdf(data: bytes) -> Document:
    import pypdfium2

    check_pdf(data)
    document = Document()
    try:
        with pypdfium2.PdfDocument(data) as pdf:
            check_pages(len(pdf))
            for page in pdf:
                _read_page(page, document)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise UnreadableError("The PDF is locked with a password. Save a copy without one.") from None
        raise UnreadableError("The PDF is damaged. Export it again.") from None
    if not document.text.strip():
        raise NoTextError(document)
    return document


def _read_page(page: Any, document: Document) -> None:
    words = page.get_textpage()
    text = words.get_text_bounded().replace("\r\n", "\n")
    pictures = pictures_on(page)
    if not pictures and has_drawing(page):
        document.drawings.append(document.length + len(text))
    for lower_edge, picture in pictures:
        above = words.get_text_bounded(bottom=lower_edge).replace("\r\n", "\n")
        document.pictures.append((document.length + min(len(above), len(text)), picture))
    document.write(text + "\n\f")
    page.close()


READERS: dict[str, Callable[[bytes], Document]] = {
    ".txt": _read_text,
    ".htm": _read_html,
    ".html": _read_html,
    ".docx": _read_docx,
    ".pdf": _read_pdf,
}
