"""The cells that were found for one row of a table, before they are read as values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rfreport.job.tables.sheet import Cell, Sheet


class Entry(NamedTuple):
    """A cell, with what its header says about it. An entry taken from a title has no header."""

    cell: Cell
    unit: str | None = None
    header: Cell | None = None
    is_strict: bool = True  # a value that cannot be read stops the job
    feed_mw: float | None = None  # the dipole's input power, where the header gives it

    @property
    def has_value(self) -> bool:
        """Whether the cell holds more than a dash."""
        return not self.cell.is_blank and not self.cell.is_dash

    def with_text(self, text: str) -> "Entry":
        """An entry in the same place, for a part of this one's text."""
        return self._replace(cell=self.cell._replace(text=text, is_number=False, unit=None, prefix=None))


@dataclass(frozen=True)
class Header:
    """Where a header starts, and its cells that name no column. A message about a missing column needs both."""

    start: Cell
    unused: tuple[str, ...] = ()


@dataclass(frozen=True)
class Record:
    """The cells of one row of the table, by column name. `anchor` is the cell that stands for the row.

    `facts` are what the titles above the row say, as `titles.facts_in` names them.
    """

    sheet: Sheet
    anchor: Cell
    entries: Mapping[str, Entry]
    header: Header
    facts: Mapping[str, str] = field(default_factory=dict)
    kind: str | None = None  # such as 10g, where the row is one of two lines
    role: str | None = None  # such as target, where a measurement and its target have a line each

    def text(self, name: str) -> str:
        """The text in a column; empty if the column is absent, blank or a dash."""
        entry = self.entries.get(name)
        return entry.cell.text if entry and entry.has_value else ""

    def has_column(self, name: str) -> bool:
        """Whether the value stands in a column, and does not come from a title."""
        return name in self.entries and self.entries[name].header is not None

    def changed(self, entries: Mapping[str, Entry], without: tuple[str, ...] = ()) -> "Record":
        """The record with these entries added or replaced, and those named in `without` left out."""
        kept = {name: entry for name, entry in self.entries.items() if name not in without}
        return replace(self, entries=kept | dict(entries))
