"""Pictures made fit for print: upright, no larger than needed, and without camera or location data."""

import io
import re
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from rfreport.errors import OutputError
from rfreport.job.limits import PIXELS
from rfreport.render.document import Asset, Document
from rfreport.render.pdf import installation
from rfreport.render.pdf.cache import digest
from rfreport.render.pdf.runner import Runner
from rfreport.render.pdf.task import Task

if TYPE_CHECKING:
    from PIL.Image import Image

PHOTO_SIDE_PX = 1280  # 270 dpi at two photos to a page
DRAWING_SIDE_PX = 1600  # thin lines and small print need more: 230 dpi across an A4 page
JPEG_QUALITY = 85
# A picture with more colours than this is a photo, which JPEG stores in a fraction of the space.
MOST_COLOURS_OF_A_DRAWING = 32_768

_EXIF_ORIENTATION = 0x0112
_TURNS = {
    2: "FLIP_LEFT_RIGHT",
    3: "ROTATE_180",
    4: "FLIP_TOP_BOTTOM",
    5: "TRANSPOSE",
    6: "ROTATE_270",
    7: "TRANSVERSE",
    8: "ROTATE_90",
}
_SVG = re.compile(rb"\A(\xef\xbb\xbf)?\s*<.{0,2000}?(?<=<)svg[\s>]", re.DOTALL)


def prepare_pictures(document: Document, keys: Iterable[str], runner: Runner) -> dict[str, bytes]:
    """The document's pictures by key. A key that it lacks is left out, for the layout to report in its place."""
    known = [key for key in dict.fromkeys(keys) if key in document.assets]
    return dict(zip(known, runner.results([_task(document.assets[key]) for key in known]), strict=True))


def media_type(prepared: bytes) -> str:
    """Return the MIME type of a picture that `prepare_picture` has made."""
    if prepared.startswith(b"\xff\xd8"):
        return "image/jpeg"
    if prepared.startswith(b"\x89PNG"):
        return "image/png"
    return "image/svg+xml"


def prepare_picture(name: str, content: bytes) -> bytes:
    """Return JPEG for a photo, and PNG for a drawing or what is partly transparent. SVG stays as it is."""
    if _SVG.match(content):
        return content
    # Imported late: they bring the job's whole model, which a worker that only lays text out does not need.
    from rfreport.job.containers import OverLimitError
    from rfreport.job.pictures import JPEG_FORMATS, opened_picture
    from rfreport.job.values.text import UnreadableError

    try:
        with opened_picture(content) as image:
            if image.format in (*JPEG_FORMATS, "HEIF"):
                return _encode(_for_print(image, PHOTO_SIDE_PX), is_photo=True)
            return _encode(_for_print(image, DRAWING_SIDE_PX), is_photo=False)
    except OverLimitError:
        raise OutputError(f"The picture {name} has more than {PIXELS // 10**6} megapixels. Save it smaller.") from None
    except UnreadableError:
        raise OutputError(
            f"The picture {name} is damaged, or of a kind that cannot be read. Save it again as JPEG or PNG."
        ) from None


def _task(asset: Asset) -> Task:
    content = _read(asset)
    content_hash = digest(content)
    key = digest("picture", installation.software(), content_hash)
    return Task(asset.name, key, 10 + len(content) / 15_000, partial(_prepare_asset, asset, content_hash))


def _prepare_asset(asset: Asset, content_hash: str) -> bytes:
    # Read again here, so that hundreds of photos are never in memory together.
    content = _read(asset)
    if digest(content) != content_hash:
        raise OutputError(f"The picture {asset.name} changed while the report was being built. Build again.")
    return prepare_picture(asset.name, content)


def _read(asset: Asset) -> bytes:
    if isinstance(asset.source, bytes):
        return asset.source
    try:
        return asset.source.read_bytes()
    except OSError as error:
        raise OutputError(
            f"The picture {asset.name} cannot be read ({error.strerror}). Put it back, or close the program that "
            "has it open."
        ) from error


def _for_print(image: "Image", long_side_px: int) -> "Image":
    from PIL import Image

    scale = min(1, long_side_px / max(image.size))
    # A JPEG can be decoded at a fraction of its size, which is much quicker.
    image.draft(None, (max(1, round(image.width * scale)), max(1, round(image.height * scale))))
    image.load()
    profile, is_bitmap = image.info.get("icc_profile"), image.format == "BMP"
    image = _upright(image)
    if image.mode.startswith("I"):  # 16-bit grey, which a plain conversion would clip to white
        image = image.convert("I").point(lambda value: value / 257).convert("L")
    elif image.mode == "F" and image.getextrema()[1] <= 1:  # type: ignore[operator]
        image = image.point(lambda value: value * 255).convert("L")  # grey from 0 to 1, which would be all black
    if image.has_transparency_data:
        image = image.convert("RGBA")
        opacities = image.getchannel("A").getextrema()
        # Screenshot tools leave the fourth byte of a BMP pixel at zero, and viewers then ignore it.
        if opacities == (255, 255) or (is_bitmap and opacities == (0, 0)):
            image = image.convert("RGB")
    elif image.mode == "1":
        image = image.convert("L")
    elif image.mode not in ("RGB", "L"):
        image = image.convert("RGB")
    image.thumbnail((long_side_px, long_side_px), Image.Resampling.BICUBIC)
    if profile and image.mode == "RGB":
        image = _in_srgb(image, profile)
    image.info = {}
    return image


def _upright(image: "Image") -> "Image":
    """Turn the picture as its camera says. A viewer shows one whose EXIF data is malformed as it is stored."""
    from PIL.Image import Transpose

    try:
        turn = Transpose[_TURNS[image.getexif()[_EXIF_ORIENTATION]]]
    except Exception:  # besides a missing tag: malformed data can make Pillow raise anything
        return image
    return image.transpose(turn)


def _in_srgb(image: "Image", profile: bytes) -> "Image":
    """Phones use a wider colour space, which looks dull once its profile is gone."""
    from PIL import ImageCms

    try:
        return ImageCms.profileToProfile(image, io.BytesIO(profile), ImageCms.createProfile("sRGB")) or image
    except (ImageCms.PyCMSError, OSError, TypeError):
        return image


def _encode(image: "Image", is_photo: bool) -> bytes:
    output = io.BytesIO()
    is_photo = is_photo or (image.mode == "RGB" and image.getcolors(MOST_COLOURS_OF_A_DRAWING) is None)
    if is_photo and image.mode != "RGBA":
        image.save(output, "JPEG", quality=JPEG_QUALITY)
    else:
        image.save(output, "PNG")
    return output.getvalue()
