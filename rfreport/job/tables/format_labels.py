"""The words that a number format shows beside a number, as `0.0" cm gap"` does. They may give its unit."""

import re

from rfreport.job.tables.sheet import Cell
from rfreport.job.values.text import one_line, plain
from rfreport.job.values.units import Dimension, unit_key

_BETWEEN_WORDS = re.compile(r"[\s()\[\],:=@<>≤≥~≈±+*†‡-]+")
_NAME_OF_THE_QUANTITY = re.compile(r"^\w+ ?=")
_ARITHMETIC = re.compile(r"[×±+*] ?\d|\bx ?\d", re.I)
_REMARK = re.compile(
    r"(?:max|min|typ|approx|avg|nom|est|meas|ca)\.?|maximum|minimum|typical|average|nominal|measured|about|peak|rms"
    r"|sar|\d*g?|gap|note|pass|ok|deg|度|w/kg/w",
    re.I,
)


def label_of(cell: Cell) -> str:
    """What the format shows before the number and after it."""
    return one_line(f"{cell.prefix or ''} {cell.unit or ''}")


def with_label(cell: Cell) -> Cell:
    """The cell with the whole text that it shows, such as `Edge 2`."""
    text = f"{cell.prefix or ''}{cell.text} {cell.unit or ''}".rstrip()
    return cell._replace(text=text, is_number=False, unit=None, prefix=None)


def unit_shown(cell: Cell, dimension: Dimension | None) -> str | None:
    """The unit of this quantity that the format shows. It counts just as if it had been typed.

    Any words after it are a remark, as in `mm air gap`.
    """
    if dimension is None or not (cell.unit or cell.prefix):
        return None
    candidates = (cell.unit or "", *_words_in(cell.unit)[:1], *_words_in(cell.prefix))
    return next(filter(dimension.knows, candidates), None)


def may_be_another_unit(cell: Cell, dimension: Dimension, header_unit: str | None) -> bool:
    """Whether the format shows something after the number that is not understood, and could change its meaning."""
    if not cell.unit:
        return False
    if _ARITHMETIC.search(cell.unit):
        return True
    if unit_shown(cell, dimension):
        return False
    words = [word for word in _words_in(cell.unit) if re.search(r"[^\W_]|[′″'‰%]", word)]
    if unit_key(header_unit or "") in ("dbm", "dbi"):  # labs shorten these to dB
        words = [word for word in words if unit_key(word) != "db"]
    return bool(words)


def _words_in(label: str | None) -> list[str]:
    words = _BETWEEN_WORDS.split(_NAME_OF_THE_QUANTITY.sub("", plain(label or "")))
    return [word for word in words if not _REMARK.fullmatch(word)]
