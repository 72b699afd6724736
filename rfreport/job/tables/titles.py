"""Titles and notes around a table, and what a title says of the rows under it."""

import re

from rfreport.job import names
from rfreport.job.tables.headers import Vocabulary
from rfreport.job.tables.sheet import Cell, Line
from rfreport.job.values.text import plain

_NOTE = re.compile(r"(?:notes?|remarks?|comments?)\b|\*|# |#$|//", re.I)
_STARTS_LIKE_A_VALUE = re.compile(r"[<±+-]? ?[.,]?\d")
_BANDWIDTH = re.compile(r"(?<![\d.,])(\d{1,3}(?:[.,]\d)?) ?M(?:Hz)?(?![a-z])", re.I)
_NAMED_BANDWIDTH = re.compile(r"(?:BW|bandwidth)\W*MHz\W*(\d{1,3}(?:[.,]\d)?)(?![\d.,])", re.I)
_MODULATION = re.compile(r"(?:(?:DFT-?s|CP)[ -]?(?:OFDM)?[ -]?)?(?:QPSK|(?:pi|π)/2[ -]?BPSK|\d+[ -]?QAM)", re.I)
_ANTENNA = re.compile(r"\bant(?:enna)?\.? ?(?:\d+|[A-D])\b(?! ?[+&])", re.I)
_BARE_BAND = re.compile(r"(?<![a-z])(?:band|b)[ :]*(\d{1,2})(?![\d.])", re.I)
_POWER_UNIT = re.compile(r"(?<![\w.])(?<!\d )(dBm|mW)\b(?!/)", re.I)
_WIDEST_CHANNEL_MHZ = 100
_TITLE_WORDS = 14


def is_note(line: Line) -> bool:
    """A row of values that merely starts with a star is no note."""
    is_marked = bool(_NOTE.match(line.own[0].text)) and line.own[0] == line.filled[0]
    return is_marked and (is_comment(line) or not any(cell.is_numeric for cell in line.own))


def is_comment(line: Line) -> bool:
    return line.own[0].text.startswith("# ")


def holds_figures(line: Line) -> bool:
    figures = sum(cell.is_numeric for cell in line.own)
    has_band = any(names.recognised_band(cell.text.lstrip("# ")) for cell in line.own)
    return figures >= 3 or (figures > 0 and has_band and len(line.own) >= 3)


def is_labelled_title(line: Line, vocabulary: Vocabulary) -> bool:
    """`Band | LTE 2 | Bandwidth | 20 MHz` has the words of a header, but each is followed by its value."""
    labels, values = line.filled[::2], line.filled[1::2]
    return len(labels) == len(values) and all(
        label.text.endswith(":") or (vocabulary.heading(label.text) and _is_value(value))
        for label, value in zip(labels, values, strict=True)
    )


def is_prose(line: Line, follows_gap: bool) -> bool:
    """Whether a line under a header is a title or a note, and no row of the table."""
    cells = line.own
    if cells != line.filled or any(cell.fault and not cell.text for cell in cells):
        return False
    if len(cells) == 1:
        text = plain(cells[0].text)
        is_row_in_one_cell = len(re.findall(r"[,;\t| ][+-]?\d[\d.]*(?=[,;\t| ]|$)", text)) >= 3 and _has_few_words(text)
        has_words = bool(re.search(r"[^\W\d]{2}", text))
        return has_words and not is_row_in_one_cell and not re.search(r"(?:[,;]\S[^,;]*){3}", text)
    if any(_STARTS_LIKE_A_VALUE.match(cell.text) or cell.is_dash for cell in cells):
        return False
    is_merged = len(cells) < sum(not cell.is_blank for cell in line.cells)
    return (is_merged or follows_gap) and not any(names.recognised_band(cell.text) for cell in cells)


def facts_in(text: str) -> dict[str, str]:
    """The band, bandwidth, mode and antenna in a title, each where it names just one. `lte_band` has no technology."""
    text = plain(text).replace("_", " ")
    if len(text.split()) > _TITLE_WORDS:
        return {}
    bandwidths = [*_BANDWIDTH.findall(text), *_NAMED_BANDWIDTH.findall(text)]
    band = names.band_in(text)
    found = {
        "band": [band] if band else [],
        "lte_band": [] if band else [f"LTE {number}" for number in _BARE_BAND.findall(text)],
        "bandwidth": [f"{typed} MHz" for typed in bandwidths if float(typed.replace(",", ".")) <= _WIDEST_CHANNEL_MHZ],
        "mode": _MODULATION.findall(text),
        "antenna": _ANTENNA.findall(text),
        "power_unit": _POWER_UNIT.findall(text),
    }
    return {name: values[0] for name, values in found.items() if len(set(values)) == 1}


def _is_value(cell: Cell) -> bool:
    return bool(_STARTS_LIKE_A_VALUE.match(cell.text) or facts_in(cell.text).keys() - {"power_unit"})


def _has_few_words(text: str) -> bool:
    return len(re.findall(r"\b[a-z]{2,}\b", text)) < 3
