"""Small documents for the tests, and ways to read the PDFs made from them."""

import datetime as dt
import hashlib
import io
from pathlib import Path

import pikepdf
import pypdfium2
from PIL import Image

from rfreport.render.document import Attachment, Document, Part
from rfreport.render.pdf.engine import Engine, LaidOut

CSS = """
@page { margin: 30mm 20mm 20mm }
@page wide { size: A4 landscape }
body { font: 10pt "Report Sans" }
table { table-layout: fixed; width: 100%; border-collapse: collapse }
td { border: 0.5pt solid }
"""
RUNNING = (
    "<header>Report R-0</header>"
    '<footer>Page <span class="page-number"></span> of <span class="page-count"></span></footer>'
)


def document(*parts: str | Part | Attachment, **changes) -> Document:
    named = tuple(Part(f"Chapter {n}", part) if isinstance(part, str) else part for n, part in enumerate(parts, 1))
    fields = {"title": "R-0", "author": "Lab", "date": dt.date(2024, 3, 5), "paper": "A4", "draft": False}
    return Document(**{**fields, "css": CSS, "running": RUNNING, "parts": named, **changes})


def build(source: Document, cache: Path) -> LaidOut:
    with Engine(workers=0) as engine:
        return engine.lay_out(source, cache)


def pages(count: int) -> str:
    return "".join(f'<p style="break-before: page">Sheet {number}</p>' for number in range(1, count + 1))


def texts(pdf: bytes) -> list[str]:
    with pypdfium2.PdfDocument(pdf) as source:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in source]


def page_picture(pdf: bytes, index: int) -> Image.Image:
    """At one pixel to the point."""
    with pypdfium2.PdfDocument(pdf) as source:
        return source[index].render().to_pil().convert("RGB")


def objects_with(pdf: bytes, key: str, value: str | None = None) -> int:
    with pikepdf.open(io.BytesIO(pdf)) as source:
        found = [item for item in source.objects if isinstance(item, pikepdf.Dictionary | pikepdf.Stream)]
        return sum(key in item and (value is None or item[key] == value) for item in found)


def picture(colour: str = "red", size: tuple[int, int] = (40, 30), kind: str = "PNG", **options) -> bytes:
    output = io.BytesIO()
    Image.new("RGB", size, colour).save(output, kind, **options)
    return output.getvalue()


def certificate(size: tuple[int, int] = (612, 792), rotate: int = 0, count: int = 1) -> pikepdf.Pdf:
    """Blue pages, with a red square in the corner that is at the bottom left before rotation."""
    pdf = pikepdf.new()
    font = pikepdf.Dictionary(Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1, BaseFont=pikepdf.Name.Helvetica)
    for _ in range(count):
        page = pdf.add_blank_page(page_size=size)
        page.Rotate = rotate
        page.Resources = pikepdf.Dictionary(Font=pikepdf.Dictionary(F=font))
        page.Contents = pdf.make_stream(
            b"0 0 1 rg 0 0 %d %d re f 1 0 0 rg 0 0 60 60 re f 0 g BT /F 12 Tf 70 70 Td (Calibrated) Tj ET" % size
        )
    return pdf


def attach(pdf: pikepdf.Pdf | bytes, folder: Path, **options) -> Attachment:
    path = folder / "probe.pdf"
    if isinstance(pdf, bytes):
        path.write_bytes(pdf)
    else:
        pdf.save(path, **options)
    return Attachment("Probe certificate", "probe", path, hashlib.sha256(path.read_bytes()).hexdigest())
