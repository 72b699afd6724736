"""The pictures on a page of a PDF, as a viewer shows them.

A picture as the PDF stores it may be upside down, black until its mask is applied, or one strip of many. So its
area of the page is drawn instead, which also keeps any marks that lie over it.
"""

import ctypes
import io
import math
from dataclasses import dataclass
from typing import Any

from rfreport.job.pictures import check_pixels

_LONGEST_SIDE_PX = 1600
_JPEG_QUALITY = 92
_TOUCHING_PT = 1.0
_POINTS_PER_INCH = 72
_PLAIN_COLOUR_PX = 16
_MASK_DPI = 200
_MOST_RULES = 500  # a page of tables draws each side of each cell


@dataclass(frozen=True)
class _Area:
    """A part of the page, in points from its bottom left corner, and how finely the picture there is stored."""

    left: float
    bottom: float
    right: float
    top: float
    pixels_per_point: float
    is_jpeg: bool


def pictures_on(page: Any) -> list[tuple[float, bytes]]:
    """Return each picture of a pypdfium2 page as PNG or JPEG, after the height of its lower edge in points."""
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    areas: list[_Area] = []
    for image in page.get_objects([FPDF_PAGEOBJ_IMAGE]):
        check_pixels(*image.get_px_size())
        area = _visible_area(image, page)
        if area is None:
            continue
        if areas and _are_strips(areas[-1], area):
            area = _joined(areas.pop(), area)
        areas.append(area)
    return [(area.bottom, data) for area in areas if (data := _drawn(page, area))]


def has_drawing(page: Any) -> bool:
    """Whether the page has more lines and shapes than rules and frames explain, or a large coloured area."""
    from pypdfium2.raw import FPDF_PAGEOBJ_PATH, FPDF_PAGEOBJ_SHADING, FPDFPageObj_GetFillColor

    for count, shape in enumerate(page.get_objects([FPDF_PAGEOBJ_PATH, FPDF_PAGEOBJ_SHADING])):
        left, bottom, right, top = shape.get_bounds()
        red, green, blue, opacity = (ctypes.c_uint() for _ in range(4))
        FPDFPageObj_GetFillColor(shape, red, green, blue, opacity)
        is_coloured = shape.type == FPDF_PAGEOBJ_SHADING or not red.value == green.value == blue.value
        if count >= _MOST_RULES or (is_coloured and min(right - left, top - bottom) > _POINTS_PER_INCH):
            return True
    return False


def _visible_area(image: Any, page: Any) -> _Area | None:
    matrix, container = image.get_matrix(), image.container
    while container is not None:
        matrix, container = matrix.multiply(container.get_matrix()), container.container
    left, bottom, right, top = matrix.on_rect(0, 0, 1, 1)
    page_left, page_bottom, page_right, page_top = page.get_bbox()
    left, bottom = max(left, page_left), max(bottom, page_bottom)
    right, top = min(right, page_right), min(top, page_top)
    if left >= right or bottom >= top:
        return None
    width_px, height_px = image.get_px_size()
    width, height = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
    if not width or not height:
        return None
    fineness = max(width_px / width, height_px / height, _mask_fineness(image, width, height))
    return _Area(left, bottom, right, top, fineness, "DCTDecode" in image.get_filters())


def _mask_fineness(image: Any, width: float, height: float) -> float:
    """PDFium does not give a mask's size. A picture of a few pixels stretched over a large area must have one."""
    if max(image.get_px_size()) <= _PLAIN_COLOUR_PX and min(width, height) > _POINTS_PER_INCH:
        return _MASK_DPI / _POINTS_PER_INCH
    return 0.0


def _are_strips(one: _Area, other: _Area) -> bool:
    """Printer drivers cut a picture into strips of one width or one height."""

    def near(first: float, second: float) -> bool:
        return abs(first - second) <= _TOUCHING_PT

    if near(one.left, other.left) and near(one.right, other.right):
        return max(one.bottom, other.bottom) <= min(one.top, other.top) + _TOUCHING_PT
    if near(one.bottom, other.bottom) and near(one.top, other.top):
        return max(one.left, other.left) <= min(one.right, other.right) + _TOUCHING_PT
    return False


def _joined(one: _Area, other: _Area) -> _Area:
    return _Area(
        min(one.left, other.left),
        min(one.bottom, other.bottom),
        max(one.right, other.right),
        max(one.top, other.top),
        max(one.pixels_per_point, other.pixels_per_point),
        one.is_jpeg and other.is_jpeg,
    )


def _drawn(page: Any, area: _Area) -> bytes | None:
    """Return None for an area of hardly a pixel, such as a ruled line."""
    sides = area.right - area.left, area.top - area.bottom
    scale = min(area.pixels_per_point, _LONGEST_SIDE_PX / max(sides))
    if min(sides) * scale < 3:
        return None
    left, bottom, right, top = page.get_bbox()
    margins = [area.left - left, area.bottom - bottom, right - area.right, top - area.top]
    # The margins to cut are counted on the page as it is shown, after its rotation.
    turns = page.get_rotation() // 90
    picture = page.render(scale=scale, crop=margins[turns:] + margins[:turns]).to_pil().convert("RGB")
    stream = io.BytesIO()
    if area.is_jpeg:
        picture.save(stream, "JPEG", quality=_JPEG_QUALITY)
    else:
        picture.save(stream, "PNG", compress_level=1)
    return stream.getvalue()
