"""Finds a table's rows in a sheet by its headers: one block or many, with titles and notes around them."""

import re

from rfreport.job.folder import Log
from rfreport.job.tables import titles
from rfreport.job.tables.block import Block
from rfreport.job.tables.header_lines import HeaderFinder
from rfreport.job.tables.headers import Vocabulary
from rfreport.job.tables.records import Entry, Record
from rfreport.job.tables.sheet import Cell, Line, Sheet, column_letters
from rfreport.job.values.text import nearest, quoted

_TITLED_TABLES = ("conducted_power", "tune_up", "sar")


class RecordFinder:
    """Reads the sheets of one file. `header` is the first one found."""

    def __init__(self, vocabulary: Vocabulary, file_title: str, log: Log) -> None:
        self.records: list[Record] = []
        self.header: tuple[str, ...] = ()
        self._vocabulary, self._file_title, self._log = vocabulary, file_title, log
        self._headers = HeaderFinder(vocabulary)
        self._named: set[str] = set()
        self._facts: dict[str, Cell] = {}
        self._sheet_facts: dict[str, Cell] = {}

    def read(self, sheet: Sheet) -> None:
        if not any(self._headers.is_header(line) for line in sheet.lines):
            self._report_no_header(sheet)
            return
        first = len(self.records)
        for part in self._headers.side_by_side(sheet):
            self._read_blocks(part)
        rows = {record.anchor.row for record in self.records[first:]}
        if hidden := [line.number for line in sheet.lines if line.is_hidden and line.number in rows]:
            listed = ", ".join(map(str, hidden[:20])) + (" and more" if len(hidden) > 20 else "")
            message = f"Hidden rows are used like any other: {listed}. Delete them if they should not count."
            self._log.notice("assumption", sheet.file, message, hidden[0], sheet.reference(hidden[0], 1))
        if sheet.is_hidden and rows:
            message = f"The hidden sheet {sheet.name} is used like any other. Delete it if it should not count."
            self._log.notice("assumption", sheet.file, message)

    def _read_blocks(self, sheet: Sheet) -> None:
        self._facts, self._sheet_facts = {}, {}
        for title in (self._file_title, sheet.name or ""):
            self._note_title(Cell(title, 1, 1))
        self._sheet_facts = dict(self._facts)
        lines, block, index = sheet.lines, None, 0
        while index < len(lines):
            line = lines[index]
            if header := self._headers.header_at(lines, index):
                block = Block(sheet, header, self._vocabulary, self._log)
                self.header = self.header or block.header
                index += len(header)
            elif block and block.powers and self._headers.is_axis_line(line):
                axes = self._headers.axis_lines(lines, index)
                block = Block(sheet, self._headers.with_new_axes(block.lines, axes), self._vocabulary, self._log)
                index += len(axes)
            else:
                self._read_line(sheet, block, line, follows_gap=index > 0 and lines[index - 1].number < line.number - 1)
                index += 1

    def _read_line(self, sheet: Sheet, block: Block | None, line: Line, follows_gap: bool) -> None:
        is_title = titles.is_labelled_title(line, self._vocabulary)
        place = sheet.place(line.own[0])
        if titles.is_note(line):
            if titles.holds_figures(line) and block:
                self._log.unused(sheet.file, "This row starts with #, so it is left out.", *place)
        elif block is None and titles.holds_figures(line) and not is_title:
            self._log.refuse(sheet.file, "This row stands above the header. Move it under the header.", *place)
        elif block is None or is_title or titles.is_prose(line, follows_gap and self._is_sparse(line)):
            self._note_title(line.own[0]._replace(text=" ".join(cell.text for cell in line.own)))
        elif self._is_aligned(sheet, block, line):
            self._name_unused(sheet, block, line)
            if any(block.is_used(index) and cell in line.own for index, cell in enumerate(line.cells)):
                unit = self._facts.get("power_unit")
                self.records += block.records(line, self._title_entries(block), unit.text if unit else None)

    def _is_sparse(self, line: Line) -> bool:
        spec = self._vocabulary.spec
        return bool(spec.results) and len(line.own) < len(spec.required)

    def _note_title(self, title: Cell) -> None:
        if self._vocabulary.spec.name in _TITLED_TABLES:
            facts = {
                name: title._replace(text=text, is_number=False) for name, text in titles.facts_in(title.text).items()
            }
            if facts.keys() & {"band", "lte_band"}:
                kept = {name: cell for name, cell in self._facts.items() if name in ("power_unit", "antenna")}
                self._facts = {
                    name: cell for name, cell in self._sheet_facts.items() if "band" not in name.split("_")
                } | kept
            self._facts |= facts

    def _title_entries(self, block: Block) -> dict[str, Entry]:
        entries = {name: Entry(cell) for name, cell in self._facts.items() if self._vocabulary.spec.has(name)}
        if "lte_band" in self._facts and block.has("rb_size"):
            entries["band"] = Entry(self._facts["lte_band"])
        return entries

    def _is_aligned(self, sheet: Sheet, block: Block, line: Line) -> bool:
        """One separator too many moves every later value into the wrong column."""
        if sheet.delimiter is None:
            return True
        if len(line.own) == 1 and len(line.cells) == 1 < block.width and re.search(r"[,;| ]", line.own[0].text):
            message = f"The row {quoted(line.own[0].text)} is not separated like the header. Use the same separator."
        elif line.own[-1].column > block.lines[0].at(block.width - 1).column or self._has_split_decimal(
            sheet, block, line
        ):
            message = (
                f"The row has {len(line.cells)} values, but the header has {block.width}. Remove the extra separator; "
                "type decimals with a point, and put text that holds a comma in quotes."
            )
        else:
            return True
        self._log.refuse(sheet.file, message, line.number)
        return False

    @staticmethod
    def _has_split_decimal(sheet: Sheet, block: Block, line: Line) -> bool:
        if sheet.delimiter != "," or len(line.cells) <= block.width:
            return False
        is_odd_one = any(len(other.cells) == block.width for other in sheet.lines[-3:] if other not in block.lines)
        return is_odd_one and any(
            block.is_decimal_column(index) and re.fullmatch(r"-?\d+,\d+", f"{cell.text},{line.at(index + 1).text}")
            for index, cell in enumerate(line.cells)
        )

    def _name_unused(self, sheet: Sheet, block: Block, line: Line) -> None:
        for index, cell in enumerate(line.cells):
            if block.is_used(index) or cell.is_blank:
                continue
            header = block.unused.get(index)
            name = quoted(header.text) if header else f"{column_letters(cell.column)}, which has no header,"
            if name not in self._named:
                self._named.add(name)
                absent = [column.name for column in self._vocabulary.spec.columns if not block.has(column.name)]
                guess = header and nearest(re.sub(r"\[.*", "", header.text).strip(), absent)
                advice = f" If it is {guess}, rename it." if guess else ""
                self._log.unused(sheet.file, f"The column {name} is not used.{advice}", *sheet.place(header or cell))

    def _report_no_header(self, sheet: Sheet) -> None:
        lines = [line for line in sheet.lines if not titles.is_comment(line)]
        if not lines:
            return
        if (
            sheet.name
            and sum(sum(cell.is_numeric for cell in line.own) > 0 and len(line.own) > 2 for line in lines) < 1
        ):
            self._log.unused(sheet.file, f"The sheet {sheet.name} holds no table, and is not used.")
            return
        wanted = ", ".join(column.heading for column in self._vocabulary.spec.required)
        otherwise = " If this sheet is not part of the table, move it to another workbook." if sheet.name else ""
        message = f"No header was found. Put a row above the values that names the columns: {wanted}.{otherwise}"
        self._log.refuse(sheet.file, message, *sheet.place(lines[0].own[0]))
