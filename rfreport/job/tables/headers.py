"""Which column a header names, and in what unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rfreport.job.names import name_key
from rfreport.job.tables.columns import Column
from rfreport.job.tables.specs import TableSpec
from rfreport.job.values.text import plain

_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")
_UNIT_AT_END = re.compile(r"(.+?)(?: in |[ _,/]+)(\S+)")
_LONGEST_HEADER = 120
_PAIRS = (("rb_size", "rb_offset"), ("channel", "frequency"), ("frequency", "channel"))


@dataclass(frozen=True)
class Heading:
    """`unit` is as typed, and may not fit the column."""

    column: Column
    unit: str | None = None


def header_key(text: str) -> str:
    return name_key(text).replace(".", "")


def _could_be_header(text: str) -> bool:
    return len(text) <= _LONGEST_HEADER and any(map(str.isalpha, text))


class Vocabulary:
    """The headers of one table: ours, the usual ones, and the lab's own."""

    def __init__(self, spec: TableSpec[Any], lab_names: Mapping[str, str]) -> None:
        self.spec = spec
        self._columns = {
            header_key(alias): column
            for column in spec.columns
            for alias in (column.name, *column.aliases.split("|"))
            if alias
        }
        ours = {header_key(column.name): column for column in spec.columns}
        self._lab_names = {
            typed: ours[header_key(name)] for typed, name in lab_names.items() if header_key(name) in ours
        }
        for typed, column in self._lab_names.items():
            self._columns[header_key(typed)] = column
            self._columns.setdefault(header_key(_BRACKETED.sub(" ", typed)), column)
        self._seen: dict[str, Heading | None] = {}

    def heading(self, text: str) -> Heading | None:
        if text not in self._seen:
            self._seen[text] = self._match(plain(text)) if _could_be_header(text) else None
        return self._seen[text]

    def _match(self, text: str) -> Heading | None:
        brackets = list(_BRACKETED.finditer(text))
        splits = [(text[: b.start()] + " " + text[b.end() :], (b[1] or b[2] or "").strip()) for b in reversed(brackets)]
        at_end = _UNIT_AT_END.fullmatch(text)
        for name, unit in [*splits, *([(at_end[1], at_end[2])] if at_end else [])]:
            column = self._columns.get(header_key(name))
            if column and column.dimension and column.dimension.knows(unit.lstrip("±")):
                return Heading(column, unit.lstrip("±"))
        if column := self._columns.get(header_key(text)):
            return Heading(column)
        for name, remark in splits:
            column = self._columns.get(header_key(name))
            if column and (not column.dimension or self._columns.get(header_key(remark)) is column):
                return Heading(column)
            if column and column.dimension and column.dimension.unit:
                return Heading(column, remark if remark.strip("-") else None)
        return None

    def pair(self, text: str) -> tuple[Heading, Heading] | None:
        """Two columns in one, such as `RB size / offset` or `Channel / frequency [MHz]`."""
        if "/" not in text:
            return None
        first, second = (self.heading(part.strip()) for part in text.partition("/")[::2])
        is_pair = first and second and (first.column.name, second.column.name) in _PAIRS
        return (first, second) if is_pair and first and second else None
