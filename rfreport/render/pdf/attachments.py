"""Attached PDFs, reduced to what their pages look like."""

import io
from collections.abc import Collection
from functools import partial
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Object, Pdf, Stream

from rfreport.errors import OutputError
from rfreport.machine import sha256
from rfreport.render.document import Attachment
from rfreport.render.pdf import installation
from rfreport.render.pdf.annotations import as_bytes, give_appearances
from rfreport.render.pdf.cache import digest
from rfreport.render.pdf.sheets import Anchor, Geometry, Sheets
from rfreport.render.pdf.task import Task

PICTURE_LONG_SIDE_PX = 2300  # 200 dpi on A4
FAULTS_OF_A_PDF = (pikepdf.PdfError, RuntimeError, ValueError, TypeError, LookupError, AttributeError)

# Actions, and ways for a drawing to carry or refer to another file.
_ACTIVE_KEYS = ("/AA", "/JS", "/OpenAction", "/Annots", "/AF", "/EF", "/Ref", "/OPI", "/PS", "/Metadata", "/PieceInfo")
_EXTERNAL_DATA_KEYS = ("/F", "/FFilter", "/FDecodeParms")
_REMEDY = "Open it in a PDF viewer, print it to a new PDF file, and use that instead."


def attachment_task(attachment: Attachment, pdfa: bool) -> Task:
    """Its result is a PDF that has one upright drawing for each page, for `attached_sheets`."""
    key = digest("attachment", installation.software(), attachment.sha256, str(pdfa))
    size = len(_read(attachment))
    return Task(attachment.path.name, key, 20 + size / 50_000, partial(_reduce, attachment, pdfa))


def attached_sheets(attachment: Attachment, reduced: bytes, page: Geometry) -> Sheets:
    """Describe the result of `attachment_task` as pages of this size."""
    with pikepdf.open(io.BytesIO(reduced)) as pdf:
        count = len(drawings(pdf))
        warnings = [f"{attachment.path.name}{warning}" for warning in pdf.Root.Warnings.as_list()]
    anchor = Anchor(attachment.anchor, 0, 0, page.height)
    return Sheets(reduced, [page] * count, [anchor], [], [], [], warnings, filled=[1.0] * count)


def drawings(reduced: Pdf) -> list[Object]:
    """Return the drawing of each page of a reduced attachment."""
    return list(reduced.Root.Drawings.as_list())


def placement(drawing: Object, page: Geometry) -> bytes:
    """The matrix that fits a drawing into the page's margins, at the top and centred."""
    box = _extent(drawing)
    width, height = page.width - page.left - page.right, page.height - page.top - page.bottom
    scale = min(width / box.width, height / box.height)
    x = page.left + (width - box.width * scale) / 2 - box.llx * scale
    y = page.height - page.top - box.ury * scale
    return b"%.6f 0 0 %.6f %.3f %.3f cm" % (scale, scale, x, y)


def _extent(drawing: Object) -> pikepdf.Rectangle:
    matrix = pikepdf.Matrix(*map(float, drawing.get("/Matrix", Array([1, 0, 0, 1, 0, 0])).as_list()))
    return matrix.transform(pikepdf.Rectangle(*map(float, drawing.BBox.as_list())))


def _read(attachment: Attachment) -> bytes:
    try:
        content = attachment.path.read_bytes()
    except OSError as error:
        raise OutputError(
            f"{attachment.path.name} cannot be read ({error.strerror}). Put it back, or close the program that has "
            "it open."
        ) from error
    if sha256(content) != attachment.sha256:
        raise OutputError(f"{attachment.path.name} changed while the report was being built. Build again.")
    return content


def _reduce(attachment: Attachment, pdfa: bool) -> bytes:
    name, content = attachment.path.name, _read(attachment)
    output = io.BytesIO()
    try:
        with pikepdf.open(io.BytesIO(content)) as source, Pdf.new() as reduced:
            prepared = give_appearances(source)
            as_pictures: Collection[int] = prepared.as_pictures
            # Nobody can vouch for another's file as PDF/A, and hidden layers would show once taken out of theirs.
            if pdfa or "/OCProperties" in source.Root:
                as_pictures = range(len(source.pages))
            forms = _pages(source, as_pictures, reduced)
            if not forms or any(min(_extent(form).width, _extent(form).height) <= 0 for form in forms):
                raise OutputError(f"{name} has no pages, or a page of no size. {_REMEDY}")
            reduced.Root.Drawings = Array(forms)
            warnings = [f": {warning}. {_REMEDY}" for warning in prepared.warnings]
            if source.get_warnings():
                warnings.append(" has faults, and was read as far as it could be. Check its pages in the report.")
            reduced.Root.Warnings = Array(warnings)
            reduced.save(output, deterministic_id=True)
    except pikepdf.PasswordError as error:
        raise OutputError(f"{name} is locked with a password. {_REMEDY}") from error
    except FAULTS_OF_A_PDF as error:
        raise OutputError(f"{name} is damaged, or not a PDF. {_REMEDY}") from error
    return output.getvalue()


def _pages(source: Pdf, as_pictures: Collection[int], reduced: Pdf) -> list[Object]:
    """Return a drawing of each page: a picture for the pages named, and else the page's own text and lines."""
    pictures = {}
    if as_pictures:
        pictures = _pictures(as_bytes(source), as_pictures, reduced)
    for page in source.pages:
        if "/Resources" not in page.obj:
            page.obj.Resources = Dictionary()
    # Stamps, signatures and filled-in fields are annotations, and must stay visible.
    source.flatten_annotations("screen")
    forms = []
    seen: set[tuple[int, int]] = set()
    for index, page in enumerate(source.pages):
        if index in pictures:
            forms.append(pictures[index])
            continue
        page.obj.TrimBox = page.cropbox  # the form is cut to this box, and should show what a viewer shows
        form = page.as_form_xobject()
        form.write(form.read_bytes())  # fails here if the page cannot be decoded, rather than coming out blank
        _drop_active_content(form, seen)
        forms.append(reduced.copy_foreign(form))
    return forms


def _drop_active_content(form: Object, seen: set[tuple[int, int]]) -> None:
    waiting = [form]
    while waiting:
        item = waiting.pop()
        if not isinstance(item, Array | Dictionary | Stream) or item.objgen in seen:
            continue
        if item.is_indirect:
            seen.add(item.objgen)
        if isinstance(item, Array):
            waiting.extend(item.as_list())
            continue
        keys = list(_ACTIVE_KEYS)
        if isinstance(item, Stream):
            keys += _EXTERNAL_DATA_KEYS
        for key in keys:
            # In a table of resources these are just names, such as that of a font.
            if key in item and ("/Subtype" in item or "/Type" in item or "/S" in item):
                del item[key]
        waiting.extend(value for _, value in item.items())


def _pictures(content: bytes, indexes: Collection[int], reduced: Pdf) -> dict[int, Object]:
    """Draw these pages with PDFium."""
    import pypdfium2

    with pypdfium2.PdfDocument(content) as source:
        source.init_forms()
        return {index: _picture(source[index], reduced) for index in sorted(indexes)}


def _picture(page: Any, reduced: Pdf) -> Object:
    width, height = page.get_size()
    picture = page.render(scale=PICTURE_LONG_SIDE_PX / max(width, height)).to_pil().convert("RGB")
    jpeg = io.BytesIO()
    picture.save(jpeg, "JPEG", quality=85)
    image = reduced.make_stream(
        jpeg.getvalue(),
        Subtype=Name.Image,
        Width=picture.width,
        Height=picture.height,
        ColorSpace=Name.DeviceRGB,
        BitsPerComponent=8,
        Filter=Name.DCTDecode,
    )
    return reduced.make_stream(
        b"%.3f 0 0 %.3f 0 0 cm /Page Do" % (width, height),
        Subtype=Name.Form,
        BBox=[0, 0, width, height],
        Resources=Dictionary(XObject=Dictionary(Page=image)),
    )
