"""A CSV file or a worksheet as rows of text cells."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from rfreport.job.values.numbers import NUMBER
from rfreport.job.values.text import plain

_NO_VALUE = re.compile(r"[-/\\]+|n[./]?[at]\.?|not (?:tested|required|applicable)|untested", re.I)
_ESCAPE = re.compile(r"_x(000[9AD]|005F)_", re.I)
_NUMERIC = re.compile(rf"(?!3GPP)[<≤]? ?{NUMBER}(?: ?[^\W\d]{{0,4}}| ?%)[*†‡]*")


class Cell(NamedTuple):
    """`row` and `column` count from 1; all cells of a merged range are its first one."""

    text: str
    row: int
    column: int
    is_number: bool = False  # stored as a number, so its text is in plain notation
    decimals: int | None = None  # that its number format shows
    fault: str | None = None  # why it has no usable value
    unit: str | None = None  # that its number format shows
    prefix: str | None = None  # what its number format shows before the number, as `"Ant "0` does
    typed: str | None = None  # the text with its line breaks, if it has any
    is_struck: bool = False
    shows_dash: bool = False  # a zero that its number format shows as a dash
    as_date: str | None = None  # the day that the number stands for, if it is meant as one

    @property
    def is_blank(self) -> bool:
        """Whether the cell is empty."""
        return not self.text and not self.fault

    @property
    def is_dash(self) -> bool:
        """Whether the cell says that there is no value, as - and N/A do."""
        return _is_dash(self.text)

    @property
    def is_numeric(self) -> bool:
        """Whether the cell holds a number, perhaps with a unit."""
        return self.is_number or _is_numeric(self.text)


@dataclass(frozen=True, eq=False)
class Line:
    """A row of a sheet, with its number as the spreadsheet shows it."""

    number: int
    cells: tuple[Cell, ...]
    is_hidden: bool = False

    def at(self, index: int) -> Cell:
        """The cell at this index, or an empty one beyond the end of the row."""
        return self.cells[index] if index < len(self.cells) else Cell("", self.number, index + 1)

    @cached_property
    def filled(self) -> list[Cell]:
        """The cells that hold something, a merged range once."""
        return list(dict.fromkeys(cell for cell in self.cells if cell.text or cell.fault))

    @cached_property
    def own(self) -> list[Cell]:
        """Those of them that are not merged down from a row above."""
        return [cell for cell in self.filled if cell.row == self.number]


@dataclass(frozen=True)
class Sheet:
    """`name` is None for a CSV file. Empty rows are left out."""

    file: str
    name: str | None
    lines: tuple[Line, ...]
    delimiter: str | None = None
    is_hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    may_strike_out: bool = False  # by a conditional format, whose formula is not worked out

    def reference(self, row: int, column: int) -> str | None:
        """`Sheet!G7` in a workbook; None in a CSV file."""
        return None if self.name is None else f"{self.name}!{column_letters(column)}{row}"

    def place(self, cell: Cell) -> tuple[int, str | None]:
        """The line and the cell to name in a message."""
        return cell.row, self.reference(cell.row, cell.column)


# A table has few different texts, and each is asked about many times.
@lru_cache(maxsize=4096)
def _is_dash(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(plain(text)))


@lru_cache(maxsize=4096)
def _is_numeric(text: str) -> bool:
    return bool(_NUMERIC.fullmatch(plain(text)))


def without_escapes(text: str) -> str:
    """Excel writes a line break from Windows as _x000D_, and programs pass that on into CSV files."""
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text) if "_x" in text else text


def column_letters(column: int) -> str:
    """A for column 1, AA for column 27."""
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)
