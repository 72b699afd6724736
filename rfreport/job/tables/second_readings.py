"""Finds a higher SAR in a column of the sar table that is not used, such as `Retest` or `Cube 1`."""

import re

from rfreport.job.folder import Log
from rfreport.job.rounding import is_higher_reading
from rfreport.job.tables.records import Record
from rfreport.job.tables.sheet import Cell
from rfreport.job.values.text import quoted

_MEASURED_AGAIN = re.compile(r"re-?(?:test|measur|run|scan)|repeat|(?<![a-z0-9])(?:2nd|3rd)|second|third|cube", re.I)
# Such a column is about the second scan too, but does not hold its measured SAR.
_OTHER_QUANTITY = re.compile(
    r"ratio|factor|drift|power|peak|scaled|reported|limit|date|time|temp|dev|diff|(?<![a-z])(?:db|mm|[xyz](?![a-z]))|%"
    r"|adjust|tune|duty|freq|[mg]hz|chan|gain|size|volume|step|seconds|duration|interval|uncert|ability|v ?/ ?m"
    r"|permitt|conduct|humid",
    re.I,
)
_OVER_1_G = re.compile(r"(?<![\d.])1[ _-]?g", re.I)
_OVER_10_G = re.compile(r"10[ _-]?g", re.I)
_DECIMAL = re.compile(r"\d+[.,]\d+")  # a whole number is more likely that of the cube or the repeat


def flag_second_reading(record: Record, header: Cell, cell: Cell, log: Log) -> None:
    """Log an error if this unused cell holds another SAR of its row, and a higher one."""
    if not _MEASURED_AGAIN.search(header.text) or _OTHER_QUANTITY.search(header.text):
        return
    own = record.text("sar_1g") or record.text("sar") or record.text("sar_10g")
    if _OVER_10_G.search(header.text):
        own = record.text("sar_10g")
    elif _OVER_1_G.search(header.text):
        own = record.text("sar_1g") or record.text("sar")
    if not _DECIMAL.fullmatch(own) or not _DECIMAL.fullmatch(cell.text):
        return
    if is_higher_reading(_number(cell.text), _number(own)):
        message = (
            f"The column {quoted(header.text)} is not used, but its {cell.text} is above this row's SAR of {own}. "
            "Give a repeat its own row, with the purpose repeat. Of several cubes, type the highest as the row's SAR. "
            "If the column holds no measured SAR, give it another header."
        )
        log.notice("input-missing", record.sheet.file, message, *record.sheet.place(cell))


def _number(text: str) -> float:
    return float(text.replace(",", "."))
