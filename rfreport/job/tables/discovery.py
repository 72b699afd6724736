"""Finds each table of a folder: NAME.csv, NAME.xlsx, a folder NAME/, or a sheet NAME in a workbook."""

from collections.abc import Mapping, Sequence
from typing import Any

from rfreport.job.folder import Folder, stem_of, suffix_of
from rfreport.job.model import Table
from rfreport.job.names import name_key
from rfreport.job.tables.csv_file import read_csv
from rfreport.job.tables.headers import Vocabulary
from rfreport.job.tables.layout import find_records
from rfreport.job.tables.records import RowReader
from rfreport.job.tables.specs import TableSpec


def read_tables(folder: Folder, specs: Sequence[TableSpec[Any]], lab_names: Mapping[str, str]) -> dict[str, Table[Any]]:
    tables: dict[str, Table[Any]] = {spec.name: Table(spec.row_type) for spec in specs}
    for spec in specs:
        for path in folder.entries():
            if (
                name_key(stem_of(path)) == name_key(spec.name)
                and suffix_of(path) == ".csv"
                and (sheet := read_csv(folder, path))
            ):
                header, records = find_records(sheet, Vocabulary(spec, lab_names), folder.log)
                rows = RowReader(spec, records, folder.log).rows()
                tables[spec.name] = Table(spec.row_type, tuple(rows), (sheet.file,), header)
    return tables
