"""Finds a higher SAR or power in cells that are not used: a column such as `Retest` or `Remark`, or a `Max` row."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from rfreport.job.folder import Log
from rfreport.job.model import RemarkedSar, RetestedPower
from rfreport.job.rounding import is_higher_reading
from rfreport.job.tables.records import Record
from rfreport.job.tables.sheet import Cell
from rfreport.job.values import units
from rfreport.job.values.numbers import Number
from rfreport.job.values.text import UnreadableError, plain, quoted, visible

_MEASURED_AGAIN = re.compile(r"re-?(?:test|measur|run|scan)|repeat|(?<![a-z0-9])(?:2nd|3rd)|second|third|cube", re.I)
# Such a column is about the second scan too, but does not hold its measured SAR.
_OTHER_QUANTITY = re.compile(
    r"ratio|factor|drift|power|peak|scaled|reported|limit|date|time|temp|dev|diff|(?<![a-z])(?:db|mm|[xyz](?![a-z]))|%"
    r"|adjust|tune|duty|freq|[mg]hz|chan|gain|size|volume|step|seconds|duration|interval|uncert|ability|v ?/ ?m"
    r"|permitt|conduct|humid",
    re.I,
)
# The header of a second power has no other words than these. `2nd harmonic` and `Retest plot` are something else.
_WORD_OF_A_RETESTED_POWER = re.compile(
    r"re|(?:re)?(?:test|measur|run).*|repeat(?:ed)?|nd|rd|second|third|reading|result|value"
    r"|conducted|output|avg|average|power|dBm|mW|W",
    re.I,
)
_POWER_UNIT = re.compile(r"(?<![a-z])(?:dBm|mW|W)(?![a-z/])", re.I)
_POWER = re.compile(r"-?\d+[.,]\d+|\d\d+")  # a single digit more likely counts the repeats
_HIGHEST = re.compile(r"(?:max|highest|worst)(?!.*reported)", re.I)
_OVER_1_G = re.compile(r"(?<![\d.])1[ _-]?g", re.I)
_OVER_10_G = re.compile(r"10[ _-]?g", re.I)
_DECIMAL = re.compile(r"\d+[.,]\d+")  # a whole number is more likely that of the cube or the repeat
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_REMARKS = re.compile(r"remark|\bnote|comment|observation|bemerkung|[备備][注註考]|비고", re.I)
_SAR_IN_WORDS = re.compile(
    r"(?<![\d.,])(\d+[.,]\d+) ?(?:W ?/ ?kg|mW ?/ ?g)"
    rf"|(?:^|(?:{_MEASURED_AGAIN.pattern}|SAR|measured|again)\D*(?:\d{{1,2}}[ g:]\D*)?)(\d[.,]\d\d\d?)\W?$",
    re.I,
)
_VERSION = re.compile(r"\b(?:[fhs]w|(?:firm|hard|soft)ware|v|ver|version|rev|build)[ .:]*\d[\d.]*", re.I)
# Remarks often quote a threshold of the procedure, as in "SAR < 0.8 W/kg, so one channel".
_NO_READING = re.compile(
    r"[<>≤≥≦≧]|limit|threshold|below|under|less|than|above|over|exceed|within|peak|area|sum|simult|ratio|factor"
    r"|drift|power|duty|kdb|section|clause|table|report|scale|adjust|estimat|\bor (?:more|higher)|\b[248][.,]0 ?W",
    re.I,
)


def flag_second_reading(record: Record, header: Cell, cell: Cell, log: Log) -> None:
    """Log an error if this unused cell holds another SAR of its row, and a higher one."""
    if _REMARKS.search(header.text):
        log.remarked_sar += _remarked_sar(record, cell.text)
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


def _remarked_sar(record: Record, text: str) -> Iterator[RemarkedSar]:
    """Only the evaluation can tell whether these are over the limit, as they must first be scaled."""
    words = re.sub(r"\((10? ?g)\)", r" \1 ", _VERSION.sub("", plain(text)))
    is_retest = bool(_MEASURED_AGAIN.search(text)) or "again" in text.lower()
    for clause in re.split(r"[;(\[]|[,.] ", words):
        if _NO_READING.search(clause):
            continue
        mass = next((mass for mass, words in (("1g", _OVER_1_G), ("10g", _OVER_10_G)) if words.search(clause)), None)
        for match in _SAR_IN_WORDS.finditer(clause.strip()):
            line, cell = record.sheet.place(record.anchor)
            sar = _number(match[1] or match[2])
            yield RemarkedSar(record.sheet.file, line, cell, visible(text), sar, mass, is_retest)


def note_retested_power(record: Record, header: Cell, cell: Cell, log: Log) -> None:
    """Note an unused cell that holds another power of its row. Only the evaluation knows the row's tune-up limit."""
    if not _MEASURED_AGAIN.search(header.text) or not _POWER.fullmatch(cell.text):
        return
    if not all(map(_WORD_OF_A_RETESTED_POWER.fullmatch, re.findall(r"[^\W\d_]+", header.text))):
        return
    unit = record.entries["power"].unit if "power" in record.entries else None
    if own_unit := _POWER_UNIT.search(header.text):
        unit = own_unit[0]
    with suppress(UnreadableError):
        dbm = units.POWER.convert(Number(_number(cell.text), 0), unit).value
        line, place = record.sheet.place(record.anchor)
        log.retested_powers.append(RetestedPower(record.sheet.file, line, place, visible(header.text), dbm))


def flag_higher_summary(label: str, summary: Record, records: Sequence[Record], log: Log) -> None:
    """Log an error if a row such as `Max` has a SAR above all these rows, since a scan may then have been lost."""
    if not _HIGHEST.match(label):
        return
    for column in ("sar_1g", "sar_10g", "sar"):
        highest = summary.text(column)
        typed = [_number(text) for record in records if _NUMBER.fullmatch(text := record.text(column))]
        # A row with a blank takes its SAR from its printout, which may be the highest.
        is_complete = not any(record.text("scan") and not record.text(column) for record in records)
        if typed and is_complete and _NUMBER.fullmatch(highest) and is_higher_reading(_number(highest), max(typed)):
            message = (
                f"This row gives {highest} as the highest SAR, but the highest of the other rows is {max(typed):g}. "
                "Add the scan that is missing, or correct this row. If it is a scaled SAR, call it Max reported SAR."
            )
            log.notice("input-missing", summary.sheet.file, message, *summary.sheet.place(summary.entries[column].cell))


def _number(text: str) -> float:
    return float(text.replace(",", "."))
