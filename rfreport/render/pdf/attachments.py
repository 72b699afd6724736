"""Attached PDFs, reduced to what their pages look like."""

import hashlib
import io
from functools import partial

import pikepdf
from pikepdf import Array, Dictionary, Name, Object, Pdf, Stream

from rfreport.errors import OutputError
from rfreport.render.document import Attachment
from rfreport.render.pdf import installation
from rfreport.render.pdf.cache import digest
from rfreport.render.pdf.sheets import Anchor, Geometry, Sheets
from rfreport.render.pdf.task import Task

PICTURE_LONG_SIDE_PX = 2300  # 200 dpi on A4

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
    with pikepdf.open(io.BytesIO(reduced)) as pdf:
        pages, repaired = [page] * len(drawings(pdf)), bool(pdf.Root.Repaired)
    warning = f"{attachment.path.name} has faults, and was read as far as it could be. Check its pages in the report."
    anchor = Anchor(attachment.anchor, 0, 0, page.height)
    return Sheets(reduced, pages, [anchor], links=[], bookmarks=[], fonts=[], warnings=[warning] if repaired else [])


def drawings(reduced: Pdf) -> list[Object]:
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
    if hashlib.sha256(content).hexdigest() != attachment.sha256:
        raise OutputError(f"{attachment.path.name} changed while the report was being built. Build again.")
    return content


def _reduce(attachment: Attachment, pdfa: bool) -> bytes:
    name, content = attachment.path.name, _read(attachment)
    output = io.BytesIO()
    try:
        with pikepdf.open(io.BytesIO(content)) as source, Pdf.new() as reduced:
            # Nobody can vouch for another's file as PDF/A, and hidden layers would show once taken out of theirs.
            as_pictures = pdfa or "/OCProperties" in source.Root
            forms = _pictures(content, reduced) if as_pictures else _forms(source, reduced)
            if not forms or any(min(_extent(form).width, _extent(form).height) <= 0 for form in forms):
                raise OutputError(f"{name} has no pages, or a page of no size. {_REMEDY}")
            reduced.Root.Drawings = Array(forms)
            reduced.Root.Repaired = bool(source.get_warnings())
            reduced.save(output, deterministic_id=True)
    except pikepdf.PasswordError as error:
        raise OutputError(f"{name} is locked with a password. {_REMEDY}") from error
    except (pikepdf.PdfError, RuntimeError, ValueError, TypeError) as error:
        raise OutputError(f"{name} is damaged, or not a PDF. {_REMEDY}") from error
    return output.getvalue()


def _forms(source: Pdf, reduced: Pdf) -> list[Object]:
    # Stamps, signatures and filled-in fields are annotations, and must stay visible.
    source.generate_appearance_streams()
    for page in source.pages:
        if "/Resources" not in page.obj:
            page.obj.Resources = Dictionary()
    source.flatten_annotations("screen")
    forms = []
    seen: set[tuple[int, int]] = set()
    for page in source.pages:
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
        for key in _ACTIVE_KEYS + (_EXTERNAL_DATA_KEYS if isinstance(item, Stream) else ()):
            # In a table of resources these are just names, such as that of a font.
            if key in item and ("/Subtype" in item or "/Type" in item or "/S" in item):
                del item[key]
        waiting.extend(value for _, value in item.items())


def _pictures(content: bytes, reduced: Pdf) -> list[Object]:
    import pypdfium2

    forms: list[Object] = []
    with pypdfium2.PdfDocument(content) as source:
        source.init_forms()
        for page in source:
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
            forms.append(
                reduced.make_stream(
                    b"%.3f 0 0 %.3f 0 0 cm /Page Do" % (width, height),
                    Subtype=Name.Form,
                    BBox=[0, 0, width, height],
                    Resources=Dictionary(XObject=Dictionary(Page=image)),
                )
            )
    return forms
