"""Plots of SAR systems whose printouts are not read: a picture, or a page of a PDF, Word or HTML file.

Such a plot is shown as it is, and its row's values must be typed. A SAR that its text shows is only kept as an
estimate, so that a higher one is not overlooked.
"""

import io
import re
from collections.abc import Iterable
from dataclasses import replace

from rfreport.job.model import Picture, Printout
from rfreport.job.values.text import plain

_PAGE_PIXELS = 1600  # along the longer side
_NUMBER = r"\d{1,3}[.,]\d{1,8}"
_UNIT = r"[(\[]? ?(?:W ?/ ?kg|mW ?/ ?g) ?[)\]]?"
_BEFORE_OTHER_FIGURES = ("limit", "fcc", "ised", "target", "report", "reported", "scaled", "adjusted", "tune-up")
_NOT_MEASURED = "".join(rf"(?<!\b{word} )" for word in _BEFORE_OTHER_FIGURES)
_SYSTEM_CHECK = re.compile(
    r"\b(D\d{3,4}V\d|D5GHzV\d|CLA-?\d+|SID ?\d{3,4})\b"
    r"|System\s*(Performance\s*)?(Check|Verification|Validation)(?! ?Date)"
    r"|(Position|Phantom|DUT)\W{1,3}(Dipole|Validation)",
    re.I,
)


def shows_sar(text: str) -> bool:
    """Whether a text gives a 1-g or 10-g SAR."""
    return any(_sar_in(text, grams) is not None for grams in (1, 10))


def is_system_check(text: str) -> bool:
    """Whether a plot's text says that it is of a dipole, and not of the device."""
    return bool(_SYSTEM_CHECK.search(text))


def other_plot(name: str, file: str, text: str, pictures: tuple[Picture, ...], shows_text: bool = True) -> Printout:
    """Return a plot that is not read. A picture of a whole page holds its text already."""
    shown = ""
    if shows_text:
        shown = text.strip()
    return Printout(
        name=name,
        file=file,
        text=shown,
        is_read=False,
        estimated_1g=_sar_in(text, 1),
        estimated_10g=_sar_in(text, 10),
        is_system_check=is_system_check(text),
        pictures=pictures,
    )


def damaged_printout(name: str, file: str, text: str) -> Printout:
    """Return a printout that cannot be read in full. Its SAR is taken to be in W/kg, as the unit may be cut off."""
    sar_1g, sar_10g = (
        _highest(re.findall(rf"{_label(grams)} ?[=:] ?({_NUMBER})", plain(text), re.I)) for grams in (1, 10)
    )
    return replace(other_plot(name, file, text, ()), estimated_1g=sar_1g, estimated_10g=sar_10g)


def sar_in_tables(text: str, grams: int) -> float | None:
    """The highest SAR in lines such as `SAR 1g (W/Kg) 0.53` or `psSAR1g [W/kg] 0.51 0.53`. DASY5 prints none.

    Of several values in a line, the first is the area scan's, and the others are those of the zoom scans.
    """
    pattern = rf"{_label(grams)} ?{_UNIT} ?[=:]? ?({_NUMBER}(?: {_NUMBER}){{0,9}})"
    lines = [match[1].split() for match in re.finditer(pattern, plain(text), re.I)]
    return _highest(number for line in lines for number in line[1:] or line)


def _sar_in(text: str, grams: int) -> float | None:
    """The highest SAR in a table, or in words such as `SAR(1g) = 0.53 W/kg` or `1 gram SAR value: 0.53 W/kg`."""
    in_words = _highest(re.findall(rf"{_label(grams)} ?[=:]? ?({_NUMBER}) ?{_UNIT}", plain(text), re.I))
    return max((sar for sar in (in_words, sar_in_tables(text, grams)) if sar is not None), default=None)


def _label(grams: int) -> str:
    mass_last = rf"{_NOT_MEASURED}SAR ?\(? ?{grams} ?g ?\)?"
    mass_first = rf"{_NOT_MEASURED}(?<![\d.]){grams}[ -]?g(?:ram)? SAR(?: value)?"
    return f"(?:{mass_last}|{mass_first})"


def _highest(numbers: Iterable[str]) -> float | None:
    return max((float(number.replace(",", ".")) for number in numbers), default=None)


def pdf_page_picture(data: bytes, index: int) -> bytes:
    """Return a whole page of a PDF as a PNG picture. The file must have been read before, which checks it."""
    import pypdfium2

    with pypdfium2.PdfDocument(data) as pdf:
        page = pdf[index]
        picture = page.render(scale=_PAGE_PIXELS / max(page.get_size())).to_pil().convert("RGB")
    stream = io.BytesIO()
    picture.save(stream, "PNG", compress_level=1)
    return stream.getvalue()
