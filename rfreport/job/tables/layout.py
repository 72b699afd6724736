"""Finds a table's rows in a sheet."""

from rfreport.job.folder import Log
from rfreport.job.tables.headers import Heading, Vocabulary
from rfreport.job.tables.records import Entry, Record
from rfreport.job.tables.sheet import Sheet


def find_records(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> tuple[tuple[str, ...], list[Record]]:
    if not sheet.lines:
        return (), []
    header, *body = sheet.lines
    headings: dict[int, Heading] = {}
    for index, cell in enumerate(header.cells):
        if heading := vocabulary.heading(cell.text):
            headings[index] = heading
        else:
            log.unused(sheet.file, f"The column {cell.text} is not used.", header.number)
    for column in vocabulary.spec.required:
        if all(heading.column is not column for heading in headings.values()):
            log.refuse(sheet.file, f"The column {column.heading} is missing. Add it.", header.number)
    records = [
        Record(sheet, line.at(0), {h.column.name: Entry(line.at(i), h.unit) for i, h in headings.items()})
        for line in body
    ]
    return tuple(cell.text for cell in header.cells), records
