"""Gives the form fields and notes of an attached PDF the look that a viewer would give them.

A PDF may store only the text of a field or a note, and leave the drawing to the viewer. The report has no fields
or notes of its own, so that drawing is made here, in our font.
"""

import html
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pikepdf import Array, Dictionary, Name, Object, Page, Pdf, Rectangle, Stream

from rfreport.render.pdf.text_boxes import TextBox, draw_text_boxes, letters_lacking

_HIDDEN_FLAGS = 2 | 32  # Hidden and NoView
_MULTILINE_FLAG, _PASSWORD_FLAG, _PUSH_BUTTON_FLAG = 1 << 12, 1 << 13, 1 << 16
_DEEPEST_FIELD = 20  # a damaged file may make a field its own parent
_DRAWN_BY_PDFIUM = ("/Highlight", "/Underline", "/StrikeOut", "/Squiggly", "/Square", "/Circle", "/Ink")
_NOT_PRINTED_BY_VIEWERS = ("/Link", "/Popup")
_SHOW_THEIR_TEXT = ("/Widget", "/FreeText", "/Stamp", "/Watermark")  # any other mark has its text in a pop-up
_EMPTY_DRAWING = re.compile(rb"(?:\s|/Tx|BMC|EMC|q|Q)*")
_LONGEST_QUOTE = 80


@dataclass
class Prepared:
    """`as_pictures` has the index of each page that only PDFium can draw whole."""

    as_pictures: set[int] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)


def give_appearances(pdf: Pdf) -> Prepared:
    """Draw the fields and notes of the PDF that need it, and say what cannot be printed as a viewer shows it."""
    form = pdf.Root.get("/AcroForm")
    if not isinstance(form, Dictionary):
        form = Dictionary()
    redraw_fields = bool(form.get("/NeedAppearances", False))
    form.NeedAppearances = False
    prepared, boxes = Prepared(warnings=list(_losses_of_the_file(pdf))), []
    for index, page in enumerate(pdf.pages):
        for annotation in _shown_annotations(page):
            kind, has_look = str(annotation.get("/Subtype")), _has_appearance(annotation)
            where = f"on page {index + 1}"
            if has_look:
                _show_state(annotation, redraw_fields)
                _show_transparency(pdf, annotation)
            if kind == "/Widget" and (redraw_fields or not has_look):
                box = _field_box(annotation, form, has_look)
            elif kind == "/FreeText" and not has_look:
                box = _note_box(annotation)
            else:
                if kind in _DRAWN_BY_PDFIUM and not has_look:
                    prepared.as_pictures.add(index)
                prepared.warnings += (f"{where}, {loss}" for loss in _losses(annotation, kind, has_look))
                continue
            if box and letters_lacking(box.text):
                prepared.warnings.append(f"{where}, {_quoted(box.text)} may be incomplete, as our font lacks a letter")
            if box and not (has_look and letters_lacking(box.text)):
                boxes.append((annotation, box))
    for (annotation, _), drawing in zip(boxes, draw_text_boxes(pdf, [box for _, box in boxes]), strict=True):
        annotation.AP = Dictionary(N=drawing)
    if not form.get("/Fields"):
        _make_stamps_of_fields(pdf)
    return prepared


def with_appearances(content: bytes) -> bytes:
    """Return a PDF file with its fields and notes drawn, as the report's PDF has them."""
    with Pdf.open(io.BytesIO(content)) as pdf:
        give_appearances(pdf)
        return as_bytes(pdf)


def as_bytes(pdf: Pdf) -> bytes:
    """Return the PDF as it is now, for PDFium to draw."""
    output = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # about fields that belong to no form; they are drawn all the same
        pdf.save(output, deterministic_id=True)
    return output.getvalue()


def _shown_annotations(page: Page) -> Iterator[Dictionary]:
    annotations = page.obj.get("/Annots")
    if not isinstance(annotations, Array):
        return
    for annotation in annotations.as_list():
        if not isinstance(annotation, Dictionary) or "/Rect" not in annotation:
            continue
        is_hidden = int(annotation.get("/F", 0)) & _HIDDEN_FLAGS
        if not is_hidden and annotation.get("/Subtype") not in _NOT_PRINTED_BY_VIEWERS:
            yield annotation


def _make_stamps_of_fields(pdf: Pdf) -> None:
    """Pages that were taken out of a form still have its fields. PDFium draws a field only as a part of a form."""
    for page in pdf.pages:
        for annotation in _shown_annotations(page):
            if annotation.get("/Subtype") == Name.Widget and _has_appearance(annotation):
                annotation.Subtype = Name.Stamp


def _has_appearance(annotation: Dictionary) -> bool:
    appearances = annotation.get("/AP")
    if not isinstance(appearances, Dictionary):
        return False
    normal = appearances.get("/N")
    # A program that fills in a form may leave the empty drawing of the blank field.
    if isinstance(normal, Stream) and _inherited(annotation, "/FT") == Name.Tx and _inherited(annotation, "/V"):
        return not _EMPTY_DRAWING.fullmatch(normal.read_bytes())
    return isinstance(normal, Stream | Dictionary)


def _show_transparency(pdf: Pdf, annotation: Dictionary) -> None:
    """A highlight may be stored as a solid box, which the viewer makes transparent. It must not hide its text."""
    drawing = annotation.AP.N
    if not isinstance(drawing, Stream) or "/ExtGState" in drawing.get("/Resources", Dictionary()):
        return
    opacity = float(annotation.get("/CA", 1))
    blend = annotation.get("/BM", Name.Multiply if annotation.get("/Subtype") == Name.Highlight else Name.Normal)
    if opacity < 1 or blend != Name.Normal:
        resources = Dictionary(dict(drawing.get("/Resources", Dictionary()).items()))
        resources.ExtGState = Dictionary(Transparent=Dictionary(CA=opacity, ca=opacity, BM=blend))
        frame = {key: drawing[key] for key in ("/Subtype", "/BBox", "/Matrix") if key in drawing}
        content = b"/Transparent gs\n" + drawing.read_bytes()
        annotation.AP = Dictionary(N=pdf.make_stream(content, frame | {"/Resources": resources}))


def _losses_of_the_file(pdf: Pdf) -> Iterator[str]:
    if "/Collection" in pdf.Root:
        yield "this is a portfolio, so only its cover is printed, and not the documents in it"
    if pdf.Root.get("/NeedsRendering", False):
        yield "this is a form (XFA) that only Adobe Reader can draw, so its pages may show just a notice"


def _text_of(annotation: Dictionary) -> str:
    """A note has its text plain, or only with its styles, as XHTML."""
    if plain := str(annotation.get("/Contents", "")).strip():
        return plain
    styled = annotation.get("/RC", "")
    if isinstance(styled, Stream):
        styled = styled.read_bytes().decode(_stream_encoding(styled), "replace")
    lines = re.sub(r"</p>|<br */>", "\n", str(styled))
    return html.unescape(re.sub(r"<[^<>]*>", "", lines)).strip()


def _losses(annotation: Dictionary, kind: str, has_look: bool) -> Iterator[str]:
    text = _text_of(annotation)
    if text and kind not in _SHOW_THEIR_TEXT:
        yield f"the note {_quoted(text)} is not printed, as a viewer shows it only when it is opened"
    if not has_look and kind not in (*_DRAWN_BY_PDFIUM, "/Text"):
        yield f"a mark ({kind[1:]}) is not printed, as the file does not say how it looks"


def _inherited(widget: Object, key: str, default: Any = None) -> Any:
    """A field takes what it lacks from the fields above it."""
    for _ in range(_DEEPEST_FIELD):
        if key in widget:
            return widget[key]
        if not isinstance(widget.get("/Parent"), Dictionary):
            break
        widget = widget.Parent
    return default


def _field_box(widget: Dictionary, form: Dictionary, has_look: bool) -> TextBox | None:
    """Return None for a field that is best left as it is."""
    kind, value, flags = _inherited(widget, "/FT"), _inherited(widget, "/V"), int(_inherited(widget, "/Ff", 0))
    style, alignment = _inherited(widget, "/DA", form.get("/DA", "")), _inherited(widget, "/Q", form.get("/Q", 0))
    if kind in (Name.Tx, Name.Ch):
        text = _field_text(widget, value, flags)
    elif has_look:
        return None
    elif kind == Name.Btn and flags & _PUSH_BUTTON_FLAG:
        text, alignment = str(widget.get("/MK", Dictionary()).get("/CA", "")), 1
    elif kind == Name.Btn and widget.get("/AS", value) not in (None, Name.Off):
        text, style, alignment = "X", "", 1
    else:
        return None
    look = widget.get("/MK", Dictionary())
    return TextBox(
        _rectangle(widget),
        text,
        str(style),
        int(alignment),
        is_multiline=bool(flags & _MULTILINE_FLAG) or "\n" in text,
        rotation=int(look.get("/R", 0)),
        background=_colour(look.get("/BG")),
        border=_colour(look.get("/BC")),
    )


def _field_text(widget: Dictionary, value: Any, flags: int) -> str:
    if value is None:
        return ""
    if isinstance(value, Stream):
        return value.read_bytes().decode(_stream_encoding(value), "replace")
    if flags & _PASSWORD_FLAG:
        return "*" * len(str(value))
    # A list may store a code for each choice, and show its label.
    labels = {str(pair[0]): str(pair[1]) for pair in _inherited(widget, "/Opt", []) if isinstance(pair, Array)}
    if isinstance(value, Array):
        return "\n".join(labels.get(str(choice), str(choice)) for choice in value.as_list())
    return labels.get(str(value), str(value))


def _stream_encoding(text: Stream) -> str:
    if text.read_bytes().startswith(b"\xfe\xff"):
        return "utf-16"
    return "pdfdoc"


def _show_state(widget: Dictionary, is_redrawn: bool) -> None:
    """A tick box has a drawing for each state. Its value chooses among them, unless the file has done that."""
    states, value = widget.AP.N, _inherited(widget, "/V")
    if not isinstance(states, Dictionary) or not isinstance(value, Name) or ("/AS" in widget and not is_redrawn):
        return
    widget.AS = Name.Off
    if value in states:
        widget.AS = value


def _note_box(note: Dictionary) -> TextBox:
    text, style = _text_of(note), str(note.get("/DA", ""))
    alignment, rotation = int(note.get("/Q", 0)), int(note.get("/Rotate", 0))
    return TextBox(_rectangle(note), text, style, alignment, True, rotation, background=_colour(note.get("/C")))


def _rectangle(annotation: Dictionary) -> Rectangle:
    x1, y1, x2, y2 = map(float, annotation.Rect.as_list())
    return Rectangle(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))


def _colour(components: Object | None) -> tuple[float, ...]:
    if not isinstance(components, Array):
        return ()
    return tuple(map(float, components.as_list()))


def _quoted(text: str) -> str:
    text = " ".join(text.split())
    if len(text) > _LONGEST_QUOTE:
        return f'"{text[:_LONGEST_QUOTE]}…"'
    return f'"{text}"'
