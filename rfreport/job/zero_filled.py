"""Recognises a picture whose copy was cut off, so that the file has its full length but ends in zero bytes.

The decoders of most formats stumble over the zeros. Those of the formats here do not, and draw them black or grey.
"""

from enum import Enum, auto
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

# Measured on plain WebP pictures, which end in one zero byte for 10,000 pixels at most.
_PIXELS_FOR_A_ZERO_BYTE = 2_000
_FEW_BYTES = 64
_SHARE_THAT_LOOKS_CUT_OFF = 1 / 3
_COLOURED_SHARE_OF_A_ROW = 0.9


class Ending(Enum):
    """How a picture ends."""

    WHOLE = auto()
    BLACK = auto()  # in a large black band, which may be meant
    CUT_OFF = auto()


def ending_of_compressed(image: "Image", data: bytes) -> Ending:
    """`data` is a WebP or HEIC file without any padding after it. Only its metadata can hold many zeros."""
    most = _FEW_BYTES + image.width * image.height // _PIXELS_FOR_A_ZERO_BYTE + len(image.info.get("exif") or b"")
    if _last_zeros(data) > most:
        return Ending.CUT_OFF
    return Ending.WHOLE


def ending_of_uncompressed(image: "Image", data: bytes) -> Ending:
    """In a BMP or TIFF file a zero is a black pixel. But a real black band does not start in the middle of a row."""
    if image.mode == "1" or _last_zeros(data) < 2 * image.width:
        return Ending.WHOLE
    import numpy as np

    is_coloured = np.asarray(np.atleast_3d(np.asarray(image)).any(axis=2))
    if image.format == "BMP" and not _is_stored_from_the_top(data):
        is_coloured = is_coloured[::-1]
    rows = np.flatnonzero(is_coloured.any(axis=1))
    if len(rows) < 3 or rows[-1] == image.height - 1:
        return Ending.WHOLE
    before, last = is_coloured[rows[-1] - 1], is_coloured[rows[-1]]
    if before.mean() < _COLOURED_SHARE_OF_A_ROW:
        return Ending.WHOLE
    end = np.flatnonzero(last)[-1] + 1
    if end < image.width and before[end:].all() and last[0] and is_coloured[rows[-1] - 2, -1]:
        return Ending.CUT_OFF
    if _zero_is_black(image) and image.height - 1 - rows[-1] >= image.height * _SHARE_THAT_LOOKS_CUT_OFF:
        return Ending.BLACK
    return Ending.WHOLE


def _zero_is_black(image: "Image") -> bool:
    """With inks, or with a palette, it may be the white of the page."""
    return image.mode != "CMYK" and not any((image.getpalette() or [])[:3])


def _last_zeros(data: bytes) -> int:
    return len(data) - len(data.rstrip(b"\0"))


def _is_stored_from_the_top(bitmap: bytes) -> bool:
    """A BMP file starts with its lowest row, unless the height in its header is negative."""
    return int.from_bytes(bitmap[22:26], "little", signed=True) < 0
