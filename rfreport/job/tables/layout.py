"""Finds a table's rows in a sheet by its headers: one block or many, with titles and notes around them."""

import re
from collections.abc import Mapping, Sequence

from rfreport.job.folder import Log
from rfreport.job.tables import merged_cells, titles
from rfreport.job.tables.block import Block
from rfreport.job.tables.compound_cells import with_cells_taken_apart
from rfreport.job.tables.footnotes import Footnotes
from rfreport.job.tables.header_bands import with_bands_as_titles
from rfreport.job.tables.header_lines import HeaderFinder
from rfreport.job.tables.headers import Vocabulary
from rfreport.job.tables.records import Entry, Record
from rfreport.job.tables.second_readings import flag_higher_summary, flag_second_reading, note_retested_power
from rfreport.job.tables.separators import separator_fault
from rfreport.job.tables.sheet import Cell, Line, Sheet, column_letters
from rfreport.job.tables.specs import CONDUCTED_POWER, SAR
from rfreport.job.tables.struck_out import without_struck_out
from rfreport.job.tables.target_lines import with_targets_joined
from rfreport.job.tables.title_facts import TitleFacts
from rfreport.job.values.text import nearest, quoted

_LISTED_ROWS = 20


class RecordFinder:
    """Reads the sheets of one file into `records`. `header` is the first one found.

    `file_title` is the file's name, which counts as a title. `states` are the power states that a title may name.
    """

    def __init__(self, vocabulary: Vocabulary, file_title: str, log: Log, states: Sequence[str] = ()) -> None:
        self.records: list[Record] = []
        self.header: tuple[str, ...] = ()
        self._vocabulary, self._file_title, self._log, self._states = vocabulary, file_title, log, states
        self._headers = HeaderFinder(vocabulary)
        self._named: set[str] = set()
        self._facts, self._footnotes, self._last_row = TitleFacts(), Footnotes(), 0
        self._in_block: list[Record] = []
        self._summaries: list[tuple[str, Record]] = []  # the sheet's rows such as `Max`, each after its label

    def read(self, sheet: Sheet) -> None:
        """Add the sheet's records."""
        sheet = with_bands_as_titles(sheet, self._vocabulary)
        if not any(map(self._headers.is_header, sheet.lines)):
            self._report_no_header(sheet)
            return
        first, self._summaries = len(self.records), []
        for part in self._headers.side_by_side(sheet):
            self._read_blocks(part)
        self._report_hidden(sheet, {record.anchor.row for record in self.records[first:]})
        for label, summary in self._summaries:
            flag_higher_summary(label, summary, self.records, self._log)

    def _report_hidden(self, sheet: Sheet, rows: set[int]) -> None:
        if hidden := [line.number for line in sheet.lines if line.is_hidden and line.number in rows]:
            message = f"Hidden rows are used like any other: {_listed(hidden)}. Delete them if they should not count."
            self._log.notice("assumption", sheet.file, message, hidden[0], sheet.reference(hidden[0], 1))
        if sheet.may_strike_out and rows:
            message = (
                f"A conditional format can strike out rows of the sheet {sheet.name}. They are used like any other. "
                "Delete those that should not count."
            )
            self._log.notice("assumption", sheet.file, message)
        if sheet.is_hidden and rows:
            message = f"The hidden sheet {sheet.name} is used like any other. Delete it if it should not count."
            self._log.notice("assumption", sheet.file, message)

    def _read_blocks(self, sheet: Sheet) -> None:
        self._facts, self._footnotes, self._last_row = self._facts_of_names(sheet), Footnotes(), 0
        lines, block, index = sheet.lines, None, 0
        while index < len(lines):
            line = lines[index]
            if block and block.powers and self._headers.has_only_new_axes(lines, index):
                self._finish(sheet, block)
                axes = self._headers.axis_lines(lines, index)
                block = Block(sheet, self._headers.with_new_axes(block.lines, axes), self._vocabulary)
                index += len(axes)
            elif header := self._headers.header_at(lines, index):
                self._finish(sheet, block)
                block = Block(sheet, header, self._vocabulary)
                self.header = self.header or block.header
                if block.title:
                    self._facts = self._facts.after(block.title, self._states, self._last_row)
                index += len(header)
            elif titles.is_title_in_cells(line) and self._headers.header_at(lines, index + 1):
                self._read_title(line)
                index += 1
            else:
                self._read_line(sheet, block, line, follows_gap=index > 0 and lines[index - 1].number < line.number - 1)
                index += 1
        self._finish(sheet, block)

    def _facts_of_names(self, sheet: Sheet) -> TitleFacts:
        """A folder's name gives only what no row can do without, so that sorting files changes no value."""
        folders, _, name = self._file_title.rpartition("/")
        of_folders = TitleFacts().after(Cell(folders, 1, 1), ()).cells
        facts = TitleFacts({key: cell for key, cell in of_folders.items() if key in ("band", "exposure", "exposures")})
        for title in (name, sheet.name or ""):
            facts = facts.after(Cell(title, 1, 1), self._states)
        return facts.made_lasting()

    def _finish(self, sheet: Sheet, block: Block | None) -> None:
        """A header is checked only once it has a row, since a table that is still empty is no fault."""
        records, self._in_block = self._in_block, []
        if block is None or not records:
            return
        self._report_faults(sheet, block)
        spec = self._vocabulary.spec
        if hidden := [column_letters(column) for column in sorted(sheet.hidden_columns) if block.is_used(column - 1)]:
            message = f"Hidden columns are used like any other: {', '.join(hidden)}. Show them, or delete them."
            self._log.notice("assumption", sheet.file, message, *sheet.place(block.lines[0].filled[0]))
        records = merged_cells.with_ditto_marks_replaced(records)
        if block.powers:
            records = merged_cells.with_labels_of_powers(records)
        else:
            records = with_targets_joined(records, spec, self._log)
            records = merged_cells.with_labels_repeated(merged_cells.with_kinds_settled(records, spec), spec)
        records = without_struck_out(records, spec, self._log)
        self.records += [with_cells_taken_apart(record, spec) for record in records]

    def _read_line(self, sheet: Sheet, block: Block | None, line: Line, follows_gap: bool) -> None:
        """Read a line that is no header: a note, a title, or a row of the table."""
        is_title = titles.is_labelled_title(line, self._vocabulary) and not self._names_source_above(line)
        place = sheet.place(line.own[0])
        if block and not titles.is_comment(line) and block.is_unlikely_row(line, is_title):
            self._read_row(sheet, block, line)
        elif self._footnotes.is_note(line, self._in_block):
            if titles.holds_figures(line) and block:
                self._log.unused(sheet.file, "This row starts with #, so it is left out.", *place)
            self._date_rows_above(line.own[0])
        elif block is None and titles.holds_figures(line) and not is_title:
            self._log.refuse(sheet.file, "This row stands above the header. Move it under the header.", *place)
        elif block and (reason := self._why_no_measurement(block, line)):
            self._log.unused(sheet.file, reason, *place)
            if self._vocabulary.spec is SAR:
                self._summaries += [(line.filled[0].text, record) for record in block.records(line, {}, {})]
        elif block is None or is_title or titles.is_prose(line, follows_gap and self._is_sparse(line)):
            self._read_title(line)
        else:
            self._read_row(sheet, block, line)

    def _names_source_above(self, line: Line) -> bool:
        """A source may be called `Radio`. Its row with only a mode then reads like the title `Radio | 802.11b`."""
        return any(record.text("source") == line.own[0].text for record in self._in_block[-1:])

    def _read_title(self, line: Line) -> None:
        title = line.own[0]._replace(text=" ".join(cell.text for cell in line.own))
        self._facts = self._facts.after(title, self._states, self._last_row)
        self._date_rows_above(title)

    def _why_no_measurement(self, block: Block, line: Line) -> str | None:
        if not block.powers and titles.is_summary(line) and not block.is_text_column(line.filled[0]):
            return "This row sums up the others, so it is left out."
        if titles.is_line_of_limits(line, self._vocabulary):
            return "This row of limits is not used. Put the limits into the tune_up table."
        return None

    def _read_row(self, sheet: Sheet, block: Block, line: Line) -> None:
        self._last_row = line.number
        if fault := separator_fault(sheet, block, line):
            self._log.refuse(sheet.file, fault, line.number)
        elif self._has_frame_averages(block):
            message = "The frame averages under this title are left out. rfreport works them out from the burst powers."
            self._log.unused(sheet.file, message, *sheet.place(self._facts.cells["averaging"]))
        elif not titles.is_uncertainty_total(line):
            unused = _unused_cells(block, line)
            self._name_unused(sheet, block, unused)
            if any(block.is_used(index) and cell in line.own for index, cell in enumerate(line.cells)):
                from_titles = self._facts.entries(self._vocabulary.spec, block.has("rb_size"))
                records = self._add_records(sheet, block, line, from_titles)
                if records:
                    self._look_for_second_readings(records[0], unused)

    def _has_frame_averages(self, block: Block) -> bool:
        """Whether a title says so, and the header does not say that the powers are those of the burst."""
        if self._vocabulary.spec is not CONDUCTED_POWER or self._facts.texts.get("averaging") != "frame":
            return False
        return not any("burst" in text.lower() for text in block.header)

    def _add_records(self, sheet: Sheet, block: Block, line: Line, from_titles: Mapping[str, Entry]) -> list[Record]:
        records = list(block.records(line, from_titles, self._facts.texts))
        self._in_block += records
        if (antenna := self._facts.cells.get("antenna_in_doubt")) and records:
            self._doubt_antenna(sheet, records[0], antenna)
        if not records:
            # The row has no power under any channel. If the header is at fault, all rows would vanish unnoticed.
            self._report_faults(sheet, block)
        return records

    def _look_for_second_readings(self, record: Record, unused: Sequence[tuple[Cell | None, Cell]]) -> None:
        for header, cell in unused:
            if header and self._vocabulary.spec is SAR:
                flag_second_reading(record, header, cell, self._log)
            elif header and self._vocabulary.spec is CONDUCTED_POWER:
                note_retested_power(record, header, cell, self._log)

    def _doubt_antenna(self, sheet: Sheet, record: Record, antenna: Cell) -> None:
        if "antenna" in record.entries and record.entries["antenna"].cell is antenna:
            taken = f"{quoted(antenna.text)} in this title is also taken for the bands and exposures after it."
            message = f"{taken} Name the antenna in each of their titles."
            self._log.notice("assumption", sheet.file, message, *sheet.place(antenna))

    def _report_faults(self, sheet: Sheet, block: Block) -> None:
        for message, cell in block.faults:
            self._log.refuse(sheet.file, message, *sheet.place(cell))

    def _date_rows_above(self, note: Cell) -> None:
        """A note under a table may say on which day "the above" was measured."""
        day = titles.day_of_rows_above(note.text)
        if day and self._vocabulary.spec.has("date"):
            date = {"date": Entry(note._replace(text=day))}
            self._in_block = [row if row.has_column("date") else row.changed(date) for row in self._in_block]

    def _is_sparse(self, line: Line) -> bool:
        spec = self._vocabulary.spec
        return bool(spec.results) and len(line.own) < len(spec.required)

    def _name_unused(self, sheet: Sheet, block: Block, unused: Sequence[tuple[Cell | None, Cell]]) -> None:
        """Each column is named once for its file."""
        for header, cell in unused:
            name = quoted(header.text) if header else f"{column_letters(cell.column)}, which has no header,"
            if name in self._named:
                continue
            self._named.add(name)
            message = f"The column {name} is not used."
            # "SAR 1g retest" is nearer to sar_1g, which the table has, than to sar_10g.
            columns = [column.name for column in self._vocabulary.spec.columns]
            guess = header and nearest(re.sub(r"\[.*", "", header.text).strip(), columns)
            if guess and not block.has(guess):
                message += f" If it is {guess}, rename it."
            self._log.unused(sheet.file, message, *sheet.place(header or cell))

    def _report_no_header(self, sheet: Sheet) -> None:
        lines = [line for line in sheet.lines if not titles.is_comment(line)]
        if not lines:
            return
        has_figures = any(len(line.own) > 2 and any(cell.is_numeric for cell in line.own) for line in lines)
        if sheet.name and not has_figures:
            self._log.unused(sheet.file, f"The sheet {sheet.name} holds no table, and is not used.")
            return
        wanted = ", ".join(column.heading for column in self._vocabulary.spec.required)
        message = f"No header was found. Put a row above the values that names the columns: {wanted}."
        if sheet.name:
            message += " If this sheet is not part of the table, move it to another workbook."
        self._log.refuse(sheet.file, message, *sheet.place(lines[0].own[0]))


def _unused_cells(block: Block, line: Line) -> list[tuple[Cell | None, Cell]]:
    """Each filled cell of a row that no column takes, after its header if it has one."""
    return [
        (block.header_cell(index), cell)
        for index, cell in enumerate(line.cells)
        if not cell.is_blank and not block.is_understood(index, cell)
    ]


def _listed(rows: Sequence[int]) -> str:
    listed = ", ".join(map(str, rows[:_LISTED_ROWS]))
    return f"{listed} and more" if len(rows) > _LISTED_ROWS else listed
