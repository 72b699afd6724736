"""The words that a number format shows beside a number, as `0.0" cm gap"` does. They may give its unit."""

import re

from rfreport.job.tables.sheet import Cell
from rfreport.job.values.text import one_line, plain
from rfreport.job.values.units import Dimension, unit_key

_BETWEEN_WORDS = re.compile(r"[\s()\[\],:=@<>≤≥~≈±+*†‡-]+")
_NAME_OF_THE_QUANTITY = re.compile(r"^\w+ ?=")
_REMARK = re.compile(
    r"(?:max|min|typ|approx|avg|nom|est|meas|ca)\.?|maximum|minimum|typical|average|nominal|measured|about|peak|rms"
    r"|sar|10?g|gap|deg|度|w/kg/w",
    re.I,
)


def label_of(cell: Cell) -> str:
    """What the format shows before the number and after it."""
    return one_line(f"{cell.prefix or ''} {cell.unit or ''}")


def with_label(cell: Cell) -> Cell:
    """The cell with the whole text that it shows, such as `Ant 2`."""
    text = f"{cell.prefix or ''}{cell.text} {cell.unit or ''}".rstrip()
    return cell._replace(text=text, is_number=False, unit=None, prefix=None)


def unit_shown(cell: Cell, dimension: Dimension | None) -> str | None:
    """The unit of this quantity that the format shows. It counts just as if it had been typed."""
    if dimension is None or not (cell.unit or cell.prefix):
        return None
    if cell.unit and not cell.prefix and dimension.knows(cell.unit):
        return cell.unit
    words = _words_in(cell)
    if len(words) == 1 and dimension.knows(words[0]):
        return words[0]
    return None


def may_be_another_unit(cell: Cell, dimension: Dimension, header_unit: str | None) -> bool:
    """Whether the format shows something that is not understood, and that could give the number another meaning."""
    if unit_shown(cell, dimension):
        return False
    words = [word for word in _words_in(cell) if re.search(r"[^\W_]|[′″'‰%]", word)]
    if unit_key(header_unit or "") in ("dbm", "dbi"):  # labs shorten these to dB
        words = [word for word in words if unit_key(word) != "db"]
    return bool(words)


def _words_in(cell: Cell) -> list[str]:
    label = _NAME_OF_THE_QUANTITY.sub("", plain(label_of(cell)))
    return [word for word in _BETWEEN_WORDS.split(label) if word and not _REMARK.fullmatch(word)]
