"""What a lab has struck out, or put behind a `# `, does not count. A warning says so, since it may be a result."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rfreport.job.folder import Log
from rfreport.job.tables import titles
from rfreport.job.tables.records import Record
from rfreport.job.tables.sheet import Line, Sheet
from rfreport.job.tables.specs import TableSpec
from rfreport.job.values.text import quoted

_COMMENT_MARK = re.compile(r"^# (?:[^:]*: |\D+ (?=\d+[-/.]\d+[-/.]\d))?")  # with a reason, as in `# bad drift: `
_ADVICE = "If it should count, remove the strikethrough; if not, delete it."


def without_struck_out(records: Sequence[Record], spec: TableSpec[Any], log: Log) -> list[Record]:
    """Leave out each row whose result or required cell is struck out, and blank any other struck-out cell."""
    essential = {*spec.results, "sar", *(column.name for column in spec.required)} - {"scan"}
    kept = []
    for record in records:
        sheet, entries = record.sheet, record.entries
        struck = [name for name, entry in entries.items() if entry.cell.is_struck and entry.header and entry.has_value]
        if essential.intersection(struck):
            log.unused(sheet.file, f"This row is struck out, so it is left out. {_ADVICE}", *sheet.place(record.anchor))
            continue
        for name in struck:
            cell = entries[name].cell
            message = f"{name} {quoted(cell.text)} is struck out, so it is left out. {_ADVICE}"
            log.unused(sheet.file, message, *sheet.place(cell))
            record = record.changed({name: entries[name].with_text("-")})
        kept.append(record)
    return kept


def with_rows_restored(sheet: Sheet) -> tuple[Sheet, set[int]]:
    """The sheet as it was before anything was struck out or put behind a `# `, and the numbers of those lines."""
    restored = {line.number: _restored(line) for line in sheet.lines if _is_withdrawn(line)}
    lines = tuple(restored.get(line.number, line) for line in sheet.lines)
    # With no delimiter the cells of a row are not counted, so a reason may stand after the last one.
    return replace(sheet, lines=lines, delimiter=None), set(restored)


def _is_withdrawn(line: Line) -> bool:
    return any(cell.is_struck for cell in line.cells) or (titles.is_comment(line) and titles.holds_figures(line))


def _restored(line: Line) -> Line:
    cells = [cell._replace(is_struck=False) for cell in line.cells]
    if titles.is_comment(line):
        index = line.cells.index(line.own[0])
        cells[index] = cells[index]._replace(text=_COMMENT_MARK.sub("", cells[index].text))
    return replace(line, cells=tuple(cells))
