import io
import json
import zipfile

import openpyxl
import pytest

from rfreport.evaluation.evaluate import evaluate
from rfreport.evaluation.results import TABLES
from rfreport.job.load import load_job
from rfreport.render.column_names import title
from rfreport.render.workbook import workbook
from rfreport.resources import EXAMPLES
from tests.revisions.jobs import copy_example, edit


def rows_of(book, sheet):
    header, *rows = book[sheet].values
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("example", ["lte-dongle-as-typed", "rfid-reader"])
def test_every_table_has_a_sheet_with_all_its_rows(example):
    results = evaluate(load_job(EXAMPLES / example))
    book = openpyxl.load_workbook(io.BytesIO(workbook(results)))

    for table in TABLES:
        if records := getattr(results, table):
            assert len(rows_of(book, title(table))) == len(records)
    assert {"Item": "Verdict", "Value": results.verdict} in rows_of(book, "Report")
    for row, record in zip(rows_of(book, "SAR") if results.sar else (), results.sar, strict=True):
        assert row["Reported SAR [W/kg]"] == pytest.approx(record.reported_sar, rel=1e-14)
        assert (row["Input"], row["Date"].date()) == (f"sar.csv:{record.line}", record.date)
        assert row["Findings on the input"] or not record.flagged


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "https://example.org", "<r><t>a</t></r>", "0012"])
def test_users_text_stays_text(tmp_path, name):
    job = copy_example("ble-exemption", tmp_path)
    edit(job / "job.yaml", "name: Bluetooth LE", f"name: {json.dumps(name)}")
    content = workbook(evaluate(load_job(job)))

    assert rows_of(openpyxl.load_workbook(io.BytesIO(content)), "Exposure")[0]["Source"].strip() == name
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = b"".join(archive.read(part) for part in archive.namelist() if "worksheets/" in part)
    assert b"<f" not in sheets
    assert b"hyperlink" not in sheets
