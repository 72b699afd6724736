"""A worksheet as its file stores it, whatever the format, and how that becomes the cells that a person sees."""

import datetime as dt
import operator
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from rfreport.job import limits
from rfreport.job.containers import OverLimitError
from rfreport.job.tables.sheet import Cell, Line, Sheet, without_escapes
from rfreport.job.values.text import one_line

UNSAVED = "is a formula with no saved value. Open the workbook in Excel, let it calculate, and save it."
FORMULA_ERROR = "is a formula's error. Correct the formula, or type the value."

_DAY_ZERO, _DAY_ZERO_1904 = dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)
_DAY_NUMBERS = (25_000, 75_000)  # about 1970 to 2100
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
_AFTER_THE_DIGITS = re.compile(r'(?:[0#?]|general)(,*)((?:"[^"]*"|[\\_*].|[^0#?"\\_*])*)$', re.I)
_BEFORE_THE_DIGITS = re.compile(r'(?:"[^"]*"|[\\_*].|(?!general)[^0#?"\\_*])*', re.I)
_AFTER_THE_TEXT = re.compile(r'@((?:"[^"]*"|[\\_*].|[^"\\_*;])*)$')
_CURRENCY = re.compile(r"\[\$([^\]\"-]*)[^\]]*\]")  # `[$cm]` and `[$cm-409]` show their letters
_BRACKETS = re.compile(r'("[^"]*"|\\.)|\[[^\]]*\]')  # a colour or a condition; those in quotes are shown
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d*\.?\d+)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_DAY_NUMBER_AS_TEXT = re.compile(r"[0-9]{5}")
_GENERAL_IN_ASIA = re.compile("G/(?:標準|通用格式|표준)")
_NUMBER_AS_TEXT = re.compile(r"[-+]?\d+(?:[.,]\d+)?")


class Stored(NamedTuple):
    """One cell. `number_format` is written as Excel writes it."""

    value: object
    number_format: str = "General"
    is_struck: bool = False
    fault: str | None = None


@dataclass
class StoredSheet:
    """Rows and columns count from 1. A merged range is its left, top, right and bottom."""

    name: str
    is_hidden: bool = False
    counts_from_1904: bool = False
    cells: dict[tuple[int, int], Stored] = field(default_factory=dict)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    may_strike_out: bool = False  # by a conditional format

    @property
    def size(self) -> tuple[int, int]:
        """The last row and the last column that hold anything."""
        return max((row for row, _ in self.cells), default=0), max((column for _, column in self.cells), default=0)


@dataclass(frozen=True)
class _Look:
    """What a number format does to a number. `divisor` is 1000 for each comma after the digits."""

    digits: str
    decimals: int | None
    unit: str | None
    prefix: str | None
    divisor: int
    zero_is_dash: bool


def check_size(name: str, rows: int, columns: int, cells_before: int) -> None:
    """Refuse a sheet that takes its workbook past the limits."""
    cells = cells_before + rows * columns
    if rows > limits.TABLE_ROWS or columns > limits.TABLE_COLUMNS or cells > limits.TABLE_CELLS:
        raise too_large(name)


def too_large(name: str) -> OverLimitError:
    """The error for a sheet that is past the limits."""
    size = f"{limits.TABLE_ROWS:,} rows, {limits.TABLE_COLUMNS} columns or {limits.TABLE_CELLS:,} cells"
    return OverLimitError(f"The sheet {name} takes the workbook past the limit of {size}. Delete what is not needed.")


def with_run(before: str, run: str, is_raised: bool) -> str:
    """Join a run of a cell's text to those before it. A raised 1 after 2.5 is a footnote, and must not make 2.51."""
    if is_raised and before.rstrip()[-1:].isdigit():
        return before + run.translate(_RAISED_DIGITS)
    if is_raised and not before and run.isdigit():
        return run.translate(_RAISED_DIGITS)
    return before + run


def day_of_number(number: float, counts_from_1904: bool) -> dt.datetime | None:
    """The day that a workbook stores as this number, if it is one of our time."""
    if not _DAY_NUMBERS[0] <= number <= _DAY_NUMBERS[1]:
        return None
    return (_DAY_ZERO_1904 if counts_from_1904 else _DAY_ZERO) + dt.timedelta(days=number)


def sheet_of(stored: StoredSheet, file: str) -> Sheet:
    """The sheet as text. Every cell of a merged range is the range's first cell."""
    rows, columns = stored.size
    grid = [[Cell("", row, column) for column in range(1, columns + 1)] for row in range(1, rows + 1)]
    for (row, column), cell in stored.cells.items():
        grid[row - 1][column - 1] = _cell(cell, row, column, stored.counts_from_1904)
    merged = 0
    for left, top, right, bottom in stored.merges:
        width = min(right, columns) - left + 1
        if width < 1:
            continue
        for cells in grid[top - 1 : bottom]:
            cells[left - 1 : left - 1 + width] = [grid[top - 1][left - 1]] * width
            merged += width
        if merged > limits.TABLE_CELLS:
            raise too_large(stored.name)
    lines = (Line(row, tuple(cells), row in stored.hidden_rows) for row, cells in enumerate(grid, 1))
    filled = tuple(line for line in lines if line.own)
    return Sheet(
        file, stored.name, filled, None, stored.is_hidden, frozenset(stored.hidden_columns), stored.may_strike_out
    )


def _cell(stored: Stored, row: int, column: int, counts_from_1904: bool) -> Cell:
    value, empty = stored.value, Cell("", row, column, fault=stored.fault, is_struck=stored.is_struck)
    if value is None:
        return empty
    if isinstance(value, dt.date):
        is_month = value.day == 1 and "d" not in _look_of(stored.number_format).digits
        return empty._replace(text=f"{value:%Y-%m}" if is_month else f"{value:%Y-%m-%d}")
    if isinstance(value, int | float) and not isinstance(value, bool):
        if day := day_of_number(value, counts_from_1904):
            empty = empty._replace(as_date=f"{day:%Y-%m-%d}")
        return _number_cell(empty, value, _look_of(_format_for(value, stored.number_format)))
    typed = without_escapes(str(value)[: 8 * limits.CELL_CHARACTERS])
    text = one_line(typed)[: limits.CELL_CHARACTERS + 1]
    if len(text) > limits.CELL_CHARACTERS:
        return empty._replace(text=text, fault="is too long. Shorten it.")
    if _DAY_NUMBER_AS_TEXT.fullmatch(text) and (day := day_of_number(int(text), counts_from_1904)):
        empty = empty._replace(as_date=f"{day:%Y-%m-%d}")
    if _NUMBER_AS_TEXT.fullmatch(text) and (after := _AFTER_THE_TEXT.search(stored.number_format[:255])):
        text = f"{text} {_shown_text(after[1]).strip()}".rstrip()
    return empty._replace(text=text, typed=typed if "\n" in typed else None)


def _number_cell(cell: Cell, value: float, look: _Look) -> Cell:
    text = f"{value / look.divisor:.15g}"
    if "%" in look.digits:
        text = f"{value * 100:.15g}%"
    elif set(look.digits) == {"0"}:
        text = text.zfill(len(look.digits))
        if "e+" in text:  # a long serial number
            text = f"{value:.0f}"
    shows_dash = look.zero_is_dash and value == 0
    cell = cell._replace(unit=look.unit, prefix=look.prefix)
    return cell._replace(text=text, is_number=True, decimals=look.decimals, shows_dash=shows_dash)


def _format_for(value: float, number_format: str) -> str:
    """Of a format with conditions, such as `[<10]0 "cm";0 "mm"`, the section that shows this number."""
    if not _CONDITION.search(number_format):
        return number_format
    for section in _sections(number_format):
        condition = _CONDITION.search(section)
        if not condition or _COMPARISONS[condition[1]](value, float(condition[2])):
            return section
    return "General"


def _sections(number_format: str) -> list[str]:
    return [section for section in _SECTION.findall(number_format[:255]) if section]


def _shown_text(literals: str) -> str:
    """What a format's quoted and escaped characters show. An inch mark is given as `in`."""
    return re.sub(r'[_*].|["\\]', "", literals.replace('\\"', "in"))


@lru_cache(maxsize=256)
def _look_of(number_format: str) -> _Look:
    """A format has a section each for positive numbers, negative ones and zero."""
    positive, *others = _sections(_GENERAL_IN_ASIA.sub("General", number_format)) or [""]
    digits = _LITERALS.sub("", positive).lower()
    shown = re.fullmatch(r"[^.e/]*[0#](?:\.(0*))?[^0#?e/]*", digits)
    decimals = len(shown[1] or "") if shown else None
    printed = _BRACKETS.sub(r"\1", _CURRENCY.sub(r'"\1"', positive))
    before, after = _BEFORE_THE_DIGITS.match(printed), _AFTER_THE_DIGITS.search(printed)
    unit, prefix, divisor = None, None, 1
    if before and after and any(map(str.isalnum, _shown_text(before[0]))):
        prefix = _shown_text(before[0]).lstrip()
    if after and "%" not in digits:
        unit, divisor = _shown_text(after[2]).strip() or None, 1000 ** len(after[1])
    zero_is_dash = len(others) > 1 and "-" in others[1] and not re.search("[0#]", _LITERALS.sub("", others[1]))
    return _Look(digits, decimals, unit, prefix, divisor, zero_is_dash)
