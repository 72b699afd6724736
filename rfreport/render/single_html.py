"""The report as one HTML file that needs nothing else, for a browser or a plain WeasyPrint run."""

import html
import string
from pathlib import Path

from rfreport.render.document import Attachment, Document, Part
from rfreport.render.pdf import markup
from rfreport.render.pdf.cache import Cache
from rfreport.render.pdf.engine import LaidOut
from rfreport.render.pdf.fonts import (
    Face,
    font_face_css,
    is_lab_face,
    load_faces,
    read_font,
    web_font_task,
    with_fallbacks,
)
from rfreport.render.pdf.pool import Pool
from rfreport.render.pdf.runner import Runner
from rfreport.render.pictures import media_type, prepare_pictures

_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_PAGE_WIDTHS = {"a4": "210mm", "letter": "8.5in"}

_PRINT_CSS = """
@media print {
  .rf-running .page-number::after { content: counter(page) }
  .rf-draft { display: none }
}
"""

# Before the document's CSS, so that a style can have its own look on screen.
_SCREEN_CSS = """
@media screen {
  html { background: #e4e7eb }
  .rf-part, .rf-running {
    box-sizing: border-box; max-width: PAGE_WIDTH; margin: 16px auto; padding: 14mm min(18mm, 4vw);
    background: white; box-shadow: 0 1px 4px #0003; overflow-x: auto; position: relative;
  }
  .rf-running { padding-block: 5mm }
  .rf-running > footer { display: none }
  .rf-running .page-number::after { content: "1" }
  .rf-draft {
    position: sticky; top: 0; z-index: 1; padding: 4px; text-align: center; letter-spacing: 0.3em;
    font-weight: bold; color: white; background: #c00000;
  }
}
"""


def single_html(document: Document, cache: Path, laid_out: LaidOut) -> str:
    """Page references are those of the PDF. A note stands in for each attachment."""
    runner = Runner(Cache(cache), Pool(), workers=0)
    parts = [part.html if isinstance(part, Part) else _attachment_note(part, laid_out) for part in document.parts]
    body = markup.wrap_running(document.running) + "\n" + "\n".join(map(markup.wrap_part, parts))
    body = markup.fill_pages(body, laid_out.pages, lambda target: laid_out.anchors[target])
    if document.draft:
        body = f'<div class="rf-draft">DRAFT</div>{body}'

    faces = load_faces(document.fonts)
    screen_css = _SCREEN_CSS.replace("PAGE_WIDTH", _PAGE_WIDTHS.get(document.paper.lower(), "210mm"))
    css = with_fallbacks(markup.base_css(document.paper) + screen_css + document.css, faces)
    css += markup.RUNNING_CSS + _PRINT_CSS + (markup.draft_css() if document.draft else "")
    fonts = _embedded_fonts(faces, css + body + document.screen_html, runner)

    pictures = prepare_pictures(document, markup.asset_keys(css + body), runner)
    urls = {key: markup.data_url(media_type(picture), picture) for key, picture in pictures.items()}
    css = markup.embed_assets(css, urls).replace("</", "<\\/")
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{html.escape(document.title)}</title>\n"
        f'<meta name="author" content="{html.escape(document.author)}">\n'
        f"<style>\n{fonts}{css}</style>\n</head>\n<body>\n"
        f"{markup.embed_assets(body, urls)}\n{document.screen_html}\n</body>\n</html>\n"
    )


def _attachment_note(attachment: Attachment, laid_out: LaidOut) -> str:
    return (
        f'<p id="{html.escape(attachment.anchor)}"><b>{html.escape(attachment.title)}</b> is attached to the PDF of '
        f"this report, from page {laid_out.anchors[attachment.anchor]}.</p>"
    )


def _embedded_fonts(faces: tuple[Face, ...], text: str, runner: Runner) -> str:
    """Ours go in whole, which takes no time; the lab's can be huge, and are cut down to the letters in the text."""
    used = [face for face in faces if is_lab_face(face) or face.family in text]
    programs = {face: read_font(face.path) for face in used if not is_lab_face(face)}
    if lab_faces := [face for face in used if is_lab_face(face)]:
        characters = "".join(sorted(set(html.unescape(text)) | set(string.printable)))
        programs.update(
            zip(lab_faces, runner.results([web_font_task(face, characters) for face in lab_faces]), strict=True)
        )
    return font_face_css(used, lambda face: markup.data_url("font/ttf", programs[face]))
