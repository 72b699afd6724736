"""Checks that a picture is whole, of a usual format and within the limit of pixels."""

import io
import warnings

from rfreport.job import limits
from rfreport.job.containers import OverLimitError
from rfreport.job.folder import Folder
from rfreport.job.model import Picture
from rfreport.job.values.text import UnreadableError

SUFFIXES = (".png", ".jpg", ".jpeg", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp")
OTHER_PICTURE_SUFFIXES = (".heic", ".heif", ".avif", ".svg", ".emf", ".wmf", ".eps", ".dng")


def read_picture(folder: Folder, path: str, caption: str) -> Picture | None:
    data = folder.read(path)
    if data is None:
        return None
    try:
        picture_size(data)
    except UnreadableError as error:
        folder.refuse(path, str(error))
        return None
    return Picture(folder.file(path), caption)


def picture_size(data: bytes) -> tuple[int, int]:
    from PIL import Image, ImageFile

    # WeasyPrint switches this on for the whole process, and a cut photo would then pass.
    tolerant, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with Image.open(io.BytesIO(data), formats=limits.PICTURE_FORMATS) as image:
                size = image.size
                check_pixels(*size)
                if image.format in ("JPEG", "MPO"):
                    image.draft("L", (1, 1))  # the cheapest way to notice a photo that was cut short
                    image.load()
                else:
                    image.verify()
                return size
    except OverLimitError:
        raise
    except Image.DecompressionBombError:
        raise _too_many_pixels() from None
    except Exception:  # each of Pillow's decoders has errors of its own
        raise UnreadableError(
            "The picture is damaged, or of a kind that cannot be read. Save it as JPEG or PNG."
        ) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = tolerant


def check_pixels(width: int, height: int) -> None:
    if width * height > limits.PIXELS:
        raise _too_many_pixels()


def _too_many_pixels() -> OverLimitError:
    return OverLimitError(f"A picture has more than {limits.PIXELS // 1_000_000} million pixels. Scale it down.")
