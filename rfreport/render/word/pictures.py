"""Photos, drawings and the pages of certificates, as pictures that every version of Word shows."""

import base64
import io
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pypdfium2
import resvg_py
from docx.oxml.ns import nsdecls

from rfreport.errors import OutputError
from rfreport.render.document import Attachment, Document
from rfreport.render.pdf.annotations import with_appearances
from rfreport.render.pdf.attachments import FAULTS_OF_A_PDF
from rfreport.render.pdf.cache import Cache
from rfreport.render.pdf.pool import Pool
from rfreport.render.pdf.runner import Runner
from rfreport.render.pictures import media_type, prepare_picture, prepare_pictures
from rfreport.render.word import markup
from rfreport.render.word.elements import Element
from rfreport.resources import TEMPLATES

_POINTS_PER_PIXEL = 0.75
_EMU_PER_POINT = 12_700
_DRAWING_ZOOM = 2.5  # 240 dpi
_PAGE_PIXELS = 1750  # on the long side of a certificate: 150 dpi on A4
_FIRST_ID = 10_000  # above those of the pictures in a lab's template
_OUTSIDE_LINK = re.compile(r"""\s(?:[\w.-]+:)?href\s*=\s*(["'])(?!#|data:).*?\1""", re.DOTALL)
_DATA_URL = re.compile(r"data:[^,]*;base64,(.*)", re.DOTALL)
_INLINE = (
    f"<w:r><w:drawing {nsdecls('wp', 'a', 'pic', 'r')}>"
    '<wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent cx="{width}" cy="{height}"/>'
    '<wp:docPr id="{id}" name="Picture {id}" descr="{description}"/>'
    '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
    '<pic:nvPicPr><pic:cNvPr id="{id}" name="Picture {id}"/><pic:cNvPicPr/></pic:nvPicPr>'
    '<pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
    '<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>'
    '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
)


@dataclass(frozen=True)
class Room:
    """The space that content may fill, in points, and the part of the Word file that it goes into."""

    width: float
    height: float
    part: Any


class Pictures:
    """The pictures of one Word file."""

    def __init__(self, document: Document, cache: Path) -> None:
        self._document = document
        self._runner = Runner(Cache(cache), Pool(), workers=0)
        self._ids = itertools.count(_FIRST_ID)
        self._font_files = [str(path) for path in (*sorted((TEMPLATES / "fonts").glob("*.ttf")), *document.fonts)]

    def image(self, element: Element, room: Room) -> str:
        """The run that shows an `img`, at the size that the CSS and the room allow."""
        content, zoom, description = self._content(element), 1.0, element.get("alt", "")
        if media_type(content) == "image/svg+xml":
            svg = content.decode(errors="replace")
            content, zoom = self._rasterised(svg), _DRAWING_ZOOM
            if label := re.search(r'aria-label="([^"&]*)', svg):
                description = label[1]
        relation, image = room.part.get_or_add_image(io.BytesIO(content))
        width, height = (pixels * _POINTS_PER_PIXEL / zoom for pixels in (image.px_width, image.px_height))
        look = element.look
        scale = min(
            look.length("width", room.width) / width or look.length("height") / height or 1,
            min(look.length("max-width", room.width) or room.width, room.width) / width,
            min(look.length("max-height") or room.height, room.height) / height,
        )
        return self._inline(relation, width * scale, height * scale, description)

    def pages(self, attachment: Attachment, room: Room) -> Iterator[str]:
        """A run for each page of an attached PDF, as large as the room allows."""
        try:
            with pypdfium2.PdfDocument(with_appearances(attachment.path.read_bytes())) as pdf:
                pdf.init_forms()
                for number, page in enumerate(pdf, 1):
                    width, height = page.get_size()
                    content = io.BytesIO()
                    page.render(_PAGE_PIXELS / max(width, height)).to_pil().convert("RGB").save(content, "JPEG")
                    relation, _ = room.part.get_or_add_image(content)
                    scale = min(room.width / width, room.height / height)
                    yield self._inline(relation, width * scale, height * scale, f"{attachment.title}, page {number}")
        except (pypdfium2.PdfiumError, *FAULTS_OF_A_PDF) as error:
            raise OutputError(f"{attachment.path.name} cannot be shown in Word. Print it to a new PDF.") from error

    def _content(self, element: Element) -> bytes:
        if element.drawing:
            return element.drawing.encode()
        source: str = element.get("src", "")
        key = source.removeprefix("asset:")
        if key in self._document.assets:
            return prepare_pictures(self._document, [key], self._runner)[key]
        if data := _DATA_URL.fullmatch(source):
            return prepare_picture("in a template", base64.b64decode(data[1] + "=="))
        raise OutputError(f'A template shows the picture "{source[:60]}", which is not one of the job or the lab.')

    def _rasterised(self, svg: str) -> bytes:
        # As in the PDF, a drawing may not bring in a file of this machine.
        svg = _OUTSIDE_LINK.sub("", svg).replace("Report Sans", "Liberation Sans")
        svg = svg.replace("Report Serif", "Liberation Serif").lstrip("\ufeff")
        if "xmlns=" not in svg:
            svg = svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
        fonts = {"font_family": "Liberation Sans", "sans_serif_family": "Liberation Sans"}
        options: dict[str, Any] = {**fonts, "font_files": self._font_files, "skip_system_fonts": True}
        try:
            return bytes(resvg_py.svg_to_bytes(svg, zoom=_DRAWING_ZOOM, dpi=96, **options))
        except ValueError as error:
            raise OutputError(f"A drawing cannot be shown in Word ({error}). Correct it, or use a PNG.") from error

    def _inline(self, relation: str, width: float, height: float, description: str) -> str:
        return _INLINE.format(
            id=next(self._ids),
            relation=relation,
            width=round(width * _EMU_PER_POINT),
            height=round(height * _EMU_PER_POINT),
            description=markup.text(description),
        )
