"""Opens pictures, and checks that one is whole, of a usual format and within the limit of pixels."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rfreport.job import limits
from rfreport.job.containers import OverLimitError
from rfreport.job.folder import Folder
from rfreport.job.model import Picture
from rfreport.job.values.text import UnreadableError
from rfreport.job.zero_filled import Ending, ending_of_compressed, ending_of_uncompressed

if TYPE_CHECKING:
    from PIL.Image import Image

SUFFIXES = (".png", ".jpg", ".jpeg", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".heic", ".heif")
OTHER_PICTURE_SUFFIXES = (".avif", ".svg", ".emf", ".wmf", ".eps", ".dng")
JPEG_FORMATS = ("JPEG", "MPO")  # Pillow's names; a camera's JPEG with a preview in it is an MPO

_JPEG_SIGNATURE = b"\xff\xd8"
_JFIF_AT_72_DPI = b"\xff\xe0\0\x10JFIF\0\1\1\1\0\x48\0\x48\0\0"
_TIFF_SIGNATURES = (b"II*\0", b"MM\0*")


def read_picture(folder: Folder, path: str, caption: str) -> Picture | None:
    """Return the picture in this file, or log why it cannot be used."""
    data = folder.read(path)
    if data is None:
        return None
    try:
        _, ending = _size_and_ending(data)
    except UnreadableError as error:
        folder.refuse(path, str(error))
        return None
    if ending is Ending.BLACK:
        message = (
            "A third or more of this picture is plain black, as after a copy that was cut off. Look at it. If it is "
            "damaged, copy it again. If it is right, save it as PNG, and this warning ends."
        )
        folder.log.notice("assumption", folder.name(path), message)
    if _has_more_pages(data):
        message = "Only the first page of this picture is printed. Save each page as a file of its own."
        folder.log.unused(folder.name(path), message)
    return Picture(folder.file(path), caption)


def picture_size(data: bytes) -> tuple[int, int]:
    """Return the width and height in pixels. Raises UnreadableError if the picture is not whole."""
    size, _ = _size_and_ending(data)
    return size


def _size_and_ending(data: bytes) -> tuple[tuple[int, int], Ending]:
    if data.startswith(_JPEG_SIGNATURE):
        data = data.rstrip(b"\0")  # its decoder would take the zeros of a broken copy for the rest of the picture
    with opened_picture(data) as image:
        size, ending = image.size, Ending.WHOLE
        if image.format == "PNG":
            image.verify()  # its checksums say enough
        elif image.format == "HEIF":
            ending = ending_of_compressed(image, data[: _end_of_boxes(data)])
        else:
            image.draft("L", (1, 1))  # a JPEG can be decoded at an eighth of its size
            image.load()
        if image.format == "WEBP":
            ending = ending_of_compressed(image, data[: 8 + int.from_bytes(data[4:8], "little")])
        elif image.format in ("BMP", "TIFF"):
            ending = ending_of_uncompressed(image, data)
    if ending is Ending.CUT_OFF:
        raise UnreadableError(
            "The picture is damaged: its end is blank, as after a copy that was cut off. Copy it again. "
            "If a viewer shows all of it, save it as JPEG or PNG."
        )
    return size, ending


@contextmanager
def opened_picture(data: bytes) -> Iterator["Image"]:
    """Open a picture. Whatever goes wrong with it, also inside the `with` block, raises UnreadableError."""
    from PIL import Image, ImageFile

    formats = _formats_for(data)
    # WeasyPrint switches this on for the whole process, and half a picture would then be printed half black.
    tolerant, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings(action="ignore"), _opened(data, formats) as image:
            check_pixels(*image.size)
            yield image
    except (OverLimitError, MemoryError):
        raise
    except Image.DecompressionBombError:
        raise _too_many_pixels() from None
    except Exception:  # each of Pillow's decoders has errors of its own
        raise UnreadableError(
            "The picture is damaged, or of a kind that cannot be read. Save it as JPEG or PNG."
        ) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = tolerant


def _opened(data: bytes, formats: tuple[str, ...]) -> "Image":
    """Pillow gives up on a JPEG with a malformed resolution in its EXIF data, unless a header has given one before."""
    from PIL import Image, UnidentifiedImageError

    try:
        return Image.open(io.BytesIO(data), formats=formats)
    except UnidentifiedImageError:
        if not data.startswith(_JPEG_SIGNATURE):
            raise
    return Image.open(io.BytesIO(_JPEG_SIGNATURE + _JFIF_AT_72_DPI + data[2:]), formats=formats)


def check_pixels(width: int, height: int) -> None:
    """Raise OverLimitError for a picture that would take too much memory."""
    if width * height > limits.PIXELS:
        raise _too_many_pixels()


def _formats_for(data: bytes) -> tuple[str, ...]:
    """The library for the HEIC photos of phones is loaded only when one turns up."""
    if data[4:8] != b"ftyp":
        return limits.PICTURE_FORMATS
    from pillow_heif import register_heif_opener

    register_heif_opener(thumbnails=False)
    return ("HEIF",)


def _end_of_boxes(data: bytes) -> int:
    """A HEIC file is a row of boxes that each start with their length. Adding these up is far quicker than decoding."""
    end, kinds = 0, set()
    while end + 8 <= len(data) and b"mdat" not in kinds:
        length = int.from_bytes(data[end : end + 4])
        kinds.add(data[end + 4 : end + 8])
        if length == 1:  # a long box has its length after its kind
            length = int.from_bytes(data[end + 8 : end + 16])
        end += length or len(data) - end
    if end > len(data) or b"mdat" not in kinds:
        raise EOFError
    return end


def _has_more_pages(data: bytes) -> bool:
    if not data.startswith(_TIFF_SIGNATURES):
        return False
    with opened_picture(data) as image:
        return bool(getattr(image, "is_animated", False))


def _too_many_pixels() -> OverLimitError:
    return OverLimitError(f"A picture has more than {limits.PIXELS // 1_000_000} million pixels. Scale it down.")
