"""Which lines of a sheet make up a header."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from rfreport.job.tables import across, titles
from rfreport.job.tables.block import stacked_heading
from rfreport.job.tables.headers import Vocabulary
from rfreport.job.tables.sheet import Cell, Line, Sheet

_HEADER_LINES = 6


class HeaderFinder:
    """An axis line gives the channels or frequencies of the columns, where powers run across the page."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._has_axes = vocabulary.spec.name == "conducted_power"

    def with_new_axes(self, header: Sequence[Line], axes: Sequence[Line]) -> list[Line]:
        """The header for the next bandwidth, where only the channels are typed again."""
        kept = (line for line in header if self.is_header(line) or not self.is_axis_line(line))
        return [*(line for line in map(_without_axes, kept) if line.filled), *axes]

    def is_header(self, line: Line) -> bool:
        headings = [self._vocabulary.heading(cell.text) for cell in line.filled]
        columns = {heading.column for heading in headings if heading}
        if len(columns) < 2 or titles.is_comment(line) or titles.is_labelled_title(line, self._vocabulary):
            return False
        return self._has_axes or sum(cell.is_numeric for cell in line.filled) < len(columns)

    def is_axis_line(self, line: Line) -> bool:
        return self._has_axes and across.axis_label(line, self._vocabulary) is not None

    def axis_lines(self, lines: tuple[Line, ...], start: int) -> list[Line]:
        found = [lines[start]]
        for line in lines[start + 1 : start + _HEADER_LINES]:
            if self.is_header(line) or not self.is_axis_line(line):
                break
            found.append(line)
        return found

    def header_at(self, lines: tuple[Line, ...], start: int) -> list[Line]:
        """The lines of the header that starts here, if one does: group words or channels may come above the names."""
        window = lines[start : start + _HEADER_LINES]
        main = next((index for index, line in enumerate(window[:3]) if self.is_header(line)), None)
        if main is None or not all(self._stands_over(line, window[main]) for line in window[:main]):
            return []
        header = list(window[: main + 1])
        for line in window[main + 1 :]:
            if not self._continues(header, line):
                break
            header.append(line)
        return header

    def _stands_over(self, line: Line, header: Line) -> bool:
        if line.number < header.number - 2 or titles.is_note(line):
            return False
        is_merged_down = any(cell.row == line.number for cell in header.filled)
        if is_merged_down or self.is_axis_line(line):
            return True
        if line.filled[0].column <= header.filled[0].column or any(cell.is_numeric for cell in line.filled):
            return False
        return len(line.filled) > 1 or bool(re.search(r"(?i)target|report|scaled|limit|dBm|W/kg", line.filled[0].text))

    def _continues(self, header: list[Line], line: Line) -> bool:
        """Whether `line` adds to the header: units, parts of a name, or the channels of the columns."""
        if self.is_axis_line(line):
            return True
        adds_to_it = any(cell.row < line.number for cell in line.filled)
        for index, cell in enumerate(line.cells):
            if cell not in line.own or cell.is_dash:
                continue
            above = list(dict.fromkeys(upper.at(index).text for upper in header if upper.at(index).text))
            heading = stacked_heading(above, self._vocabulary)
            is_spanning = any(upper.cells.count(upper.at(index)) > 1 for upper in header)
            if self._has_axes and self._tops_a_power_column(header, line, index):
                adds_to_it = True
            elif cell.is_numeric and not re.fullmatch(r"10? ?g", cell.text):
                if heading or not self._has_axes:
                    return False
            elif stacked_heading([*above, cell.text], self._vocabulary):
                adds_to_it = True
            elif heading and not is_spanning and not re.fullmatch(r"[(\[].*[)\]]", cell.text):
                return False
        return adds_to_it

    def _tops_a_power_column(self, header: list[Line], line: Line, index: int) -> bool:
        stack = dict.fromkeys(each.at(index) for each in (*header, line) if not each.at(index).is_blank)
        column = across.power_column([(cell, None) for cell in stack], self._vocabulary)
        # A row of powers has its mode or its RBs beside them; a row of channels has nothing there.
        named = [self._vocabulary.heading(upper.at(cell.column - 1).text) for upper in header for cell in line.own]
        has_keys = any(heading and heading.column.name not in ("power", "channel", "frequency") for heading in named)
        is_long = {"power", "channel"} <= {heading.column.name for heading in named if heading} and len(header) == 1
        return column is not None and not (has_keys and line.at(index).is_numeric) and not is_long

    def side_by_side(self, sheet: Sheet) -> list[Sheet]:
        """Blocks with an empty column between them, each under its own header."""
        used = {index for line in sheet.lines for index, cell in enumerate(line.cells) if not cell.is_blank}
        runs = [list(run) for is_used, run in groupby(range(max(used) + 1), used.__contains__) if is_used]
        if len(runs) < 2:
            return [sheet]
        parts = [_columns_of(sheet, run[0], run[-1]) for run in runs]
        first_headers = [next((line for line in part.lines if self.is_header(line)), None) for part in parts]
        starts = {self._vocabulary.heading(line.filled[0].text) if line else None for line in first_headers}
        return parts if len(starts) == 1 and None not in starts else [sheet]


def _without_axes(line: Line) -> Line:
    cells = (Cell("", cell.row, cell.column) if across.is_axis_value(cell) else cell for cell in line.cells)
    return replace(line, cells=tuple(cells))


def _columns_of(sheet: Sheet, first: int, last: int) -> Sheet:
    """The sheet with every other column emptied."""
    lines = (
        replace(line, cells=tuple(Cell("", line.number, i + 1) if i < first else line.at(i) for i in range(last + 1)))
        for line in sheet.lines
    )
    return replace(sheet, lines=tuple(line for line in lines if line.own))
