"""A workbook is read as a person sees it, in each of its formats."""

import datetime as dt
import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from rfreport.job import limits
from rfreport.job.load import load_job
from tests.job.making import SAR_HEADER, SAR_ROW, load, problem, workbook, write

SAMPLES = Path(__file__).parent / "samples"
HEADER = [*SAR_HEADER.split(","), "duty_cycle", "power [dBm]"]
ROW = ["2024-03-27", "LTE 41", "QPSK", 40620, "body", "Back", 5, 0.543, None, 23.1]


def read(tmp_path, edit, rows=(ROW,)):
    return load(tmp_path, {"sar.xlsx": workbook({"S": [HEADER, *rows]}, edit=edit)})


def formatted(cell, value, number_format):
    def edit(sheet):
        sheet[cell] = value
        sheet[cell].number_format = number_format

    return edit


def struck(*cells):
    def edit(sheet):
        for cell in cells:
            sheet[cell].font = Font(strike=True)

    return edit


@pytest.mark.parametrize(
    ("cell", "value", "number_format", "field", "expected"),
    [
        ("G2", 1.5, '0.0" cm"', "distance_mm", 15),
        ("G2", 1.5, r"0.0\ \c\m", "distance_mm", 15),
        ("G2", 1.5, 'General" cm"', "distance_mm", 15),
        ("G2", 1.5, '[Blue]0.0" cm"_);[Red]-0.0" cm"', "distance_mm", 15),
        ("G2", 1500, '0.0," cm"', "distance_mm", 15),
        ("G2", 1.5, "0.0 [$cm]", "distance_mm", 15),
        ("G2", 1.5, "0.0 [$cm-409]", "distance_mm", 15),
        ("G2", 1.5, "[$-409]0.0", "distance_mm", 1.5),
        ("G2", 1.5, r"0.0\"", "distance_mm", 38.1),
        ("G2", "1.5", '@" cm"', "distance_mm", 15),
        ("G2", "1.5", '0;-0;0;@" cm"', "distance_mm", 15),
        ("G2", "1.5", "_(@_)", "distance_mm", 1.5),
        ("G2", 0.5, '[<1]0.0" mm";0.0" cm"', "distance_mm", 0.5),
        ("G2", 1, '[<1]0.0" mm";0.0" cm"', "distance_mm", 10),
        ("G2", 5, '[=0]"touch";0" mm"', "distance_mm", 5),
        ("J2", 100, '[>=1000]0.0," W";0" mW"', "power_dbm", 20),
        ("J2", 1000, '[>=1000]0.0," W";0" mW"', "power_dbm", 30),
        ("G2", 5, "0.0_);(0.0)", "distance_mm", 5),
        ("G2", 1.5, '0.0" cm max."', "distance_mm", 15),
        ("G2", 1.5, '0.0" cm air gap"', "distance_mm", 15),
        ("H2", 0.5, '0.000" W/kg (1 g)"', "sar_1g", 0.5),
        ("H2", 0.5, '"SAR1g "0.000" (Note 1)"', "sar_1g", 0.5),
        ("J2", 20, '0.0" dBm burst"', "power_dbm", 20),
        ("I2", 50, '"Duty "0"%"', "duty_cycle", 0.5),
        ("G2", 1.5, '0.0" [cm]"', "distance_mm", 15),
        ("G2", 1.5, '"(cm) "0.0', "distance_mm", 15),
        ("G2", 1.5, '0.0"厘米"', "distance_mm", 15),
        ("G2", 1.5, '0.0" см"', "distance_mm", 15),
        ("H2", 0.5, '0.000" Pass"', "sar_1g", 0.5),
        ("G2", 1.5, '0.0"㎝"', "distance_mm", 15),
        ("G2", 1.5, 'G/通用格式"cm"', "distance_mm", 15),
        ("J2", 100, '"P = "0" mW"', "power_dbm", 20),
        ("G2", 5, '"approx. "0', "distance_mm", 5),
        ("H2", 0.5, '0.000" W/kg (1g)"', "sar_1g", 0.5),
        ("H2", 0.5, '0.000"*"', "sar_1g", 0.5),
        ("J2", 20, '0.0" dB"', "power_dbm", 20),
        ("I2", 4, '"1:"0', "duty_cycle", 0.25),
        ("B2", 41, '"LTE Band "0', "band", "LTE 41"),
        ("F2", 2, '"Edge "0', "position", "Edge 2"),
        ("D2", 40620, '"Ch "0', "channel", 40620),
        ("H2", 543, '0" mW/kg"', "sar_1g", 0.543),
        ("J2", 100, '0" mW"', "power_dbm", 20),
        ("I2", 63.3, '0.0"%"', "duty_cycle", 0.633),
        ("I2", dt.time(0, 1, 1, 580_000), "mm:ss.0", "duty_cycle", 1 / 1.58),
        ("I2", dt.time(0, 1, 8, 300_000), "mm:ss.0", "duty_cycle", 1 / 8.3),
        ("I2", dt.time(1, 1), "h:mm", "duty_cycle", 1),
        ("I2", dt.timedelta(hours=1, minutes=4), "[h]:mm", "duty_cycle", 0.25),
        ("I2", "1：1.58", "General", "duty_cycle", 1 / 1.58),
    ],
)
def test_a_value_is_read_as_its_format_shows_it(tmp_path, cell, value, number_format, field, expected):
    job = read(tmp_path, formatted(cell, value, number_format))
    assert (getattr(job.sar.rows[0], field), job.notices) == (pytest.approx(expected), ())


@pytest.mark.parametrize(
    ("cell", "value", "number_format"),
    [
        ("G2", 5, '0" MHz"'),
        ("G2", 1.5, '0.0" Zoll"'),
        ("G2", 1.5, '0.0"″"'),
        ("H2", 0.0012, '0.0000" W/g"'),
        ("H2", 1.2, '0.0" ×10"'),
        ("J2", 23, '0.0" dBm ±1"'),
        ("J2", 2000, '0,"k"'),
    ],
)
def test_a_format_with_an_unknown_unit_is_an_error(tmp_path, cell, value, number_format):
    job = read(tmp_path, formatted(cell, value, number_format))
    assert [(notice.code, notice.cell) for notice in job.notices] == [("implausible", f"S!{cell}")]


def test_a_result_of_zero_that_is_shown_as_a_dash_is_untested(tmp_path):
    assert read(tmp_path, formatted("H2", 0, '0.000;-0.000;"-"')).sar.rows == ()


@pytest.mark.parametrize("cells", [[f"{column}2" for column in "ABCDEFGHJ"], ["H2"], ["F2"]])
def test_a_struck_out_row_is_left_out_and_named(tmp_path, cells):
    job = read(tmp_path, struck(*cells), [ROW, ROW])
    assert [row.line for row in job.sar] == [3]
    assert [(notice.cell, "struck out" in notice.message) for notice in job.notices] == [("S!H2", True)]


@pytest.mark.parametrize("way", ["struck out", "# {}", "# bad drift: {}", "# old {},bad drift"])
def test_a_withdrawn_scan_is_kept_apart(tmp_path, way):
    if way == "struck out":
        job = read(tmp_path, struck("H2"), [[*ROW[:7], 1.9], ROW])
    else:
        withdrawn = way.format(SAR_ROW.replace("0.543", "1.9"))
        job = load(tmp_path, {"sar.csv": f"{SAR_HEADER}\n{withdrawn}\n{SAR_ROW}"})
    assert [row.sar_1g for row in job.sar] == [0.543]
    assert [(row.line, row.sar_1g) for row in job.withdrawn_scans] == [(2, 1.9)]


def test_a_row_with_a_struck_out_remark_is_not_withdrawn(tmp_path):
    job = read(tmp_path, struck("K2"), [[*ROW, "to be repeated"]])
    assert (len(job.sar), job.withdrawn_scans) == (1, ())


def test_unknown_words_beside_a_permittivity_are_a_warning(tmp_path):
    rows = [["date", "frequency [MHz]", "permittivity", "conductivity"], ["2024-03-27", 1900, 40, 1.4]]
    job = load(tmp_path, {"tissue.xlsx": workbook({"S": rows}, edit=formatted("C2", 40, '0.0" εr"'))})
    assert [notice.code for notice in job.notices] == ["assumption"]


@pytest.mark.parametrize(("typed", "name"), [("1", "1"), ("Ant 1", "Ant 1")])
def test_a_numbered_antenna_is_spelt_as_in_the_other_tables(tmp_path, typed, name):
    sheets = {"S": [[*HEADER, "antenna"], ROW]}
    files = {"tune_up.csv": f"band,mode,antenna,tune_up [dBm]\nLTE 41,QPSK,{typed},24"}
    job = load(tmp_path, files | {"sar.xlsx": workbook(sheets, edit=formatted("K2", 1, '"Ant "0'))})
    assert [row.antenna for row in (*job.tune_up, *job.sar)] == [name, name]


def test_two_antennas_that_the_job_file_tells_apart_stay_apart(tmp_path):
    sar = {"device_type": "other", "exposures": {"body": {"distance": "5 mm"}}}
    sar["antennas"] = {"Ant 1": {"Back": "1 mm"}, "1": {"Back": "9 mm"}}
    keys = {"format": 1, "report": {"number": "R"}, "device": {"model": "M"}, "rules": {"fcc": "kdb447498-d01v06"}}
    files = {"job.yaml": json.dumps(keys | {"sar": sar}), "sar.csv": f"{SAR_HEADER},antenna\n{SAR_ROW},1"}
    job = load_job(write(tmp_path, files))
    assert (list(job.config.sar.antennas), job.sar.rows[0].antenna) == (["Ant 1", "1"], "1")


def test_a_comment_that_is_no_row_is_not_taken_for_a_scan(tmp_path):
    lines = [f"# {SAR_HEADER}", SAR_HEADER, "# limits: 1.6, 2.0, 4.0, 8.0", SAR_ROW, "# The first try gave 1.9 W/kg"]
    assert load(tmp_path, {"sar.csv": "\n".join(lines)}).withdrawn_scans == ()


def test_a_struck_out_optional_value_is_blank_and_named(tmp_path):
    job = read(tmp_path, struck("J2"))
    assert (job.sar.rows[0].power_dbm, [notice.cell for notice in job.notices]) == (None, ["S!J2"])


@pytest.mark.parametrize(("font", "notices"), [(Font(strike=True), 1), (Font(color="FF0000", strike=False), 0)])
def test_a_conditional_format_that_strikes_out_is_named(tmp_path, font, notices):
    job = read(
        tmp_path, lambda sheet: sheet.conditional_formatting.add("A2:J9", FormulaRule(formula=["$K2=1"], font=font))
    )
    assert (len(job.sar), ["conditional" in notice.message for notice in job.notices]) == (1, [True] * notices)


def test_a_day_number_stored_as_text_counts_from_1904_too(tmp_path):
    def edit(sheet):
        sheet.parent.epoch, sheet["A2"] = CALENDAR_MAC_1904, "43890"

    assert read(tmp_path, edit).sar.rows[0].date == dt.date(2024, 3, 1)


def test_the_formats_of_a_key_and_its_value_count(tmp_path):
    keys = {"format": 1, "report.number": 41, "device.serial": 3569380356438090, "device.hardware": "B"}
    keys |= {"device.model": "M", "rules.fcc": "kdb447498-d01v06", "sar.device_type": "other"}
    keys |= {"sar.exposures": "body", "sar.exposures.distance": "5 mm"}

    def edit(sheet):
        sheet["B2"].number_format, sheet["B3"].number_format, sheet["A4"].font = '"EX-"0000', "0", Font(strike=True)

    job = load_job(write(tmp_path, {"job.xlsx": workbook({"job": [list(pair) for pair in keys.items()]}, edit=edit)}))
    device = job.config.device
    assert (job.config.report.number, device.serial, device.hardware) == ("EX-0041", ("3569380356438090",), None)
    assert [notice.cell for notice in job.notices] == ["job!B4"]


def test_a_correction_inside_a_cell(tmp_path):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("S")
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ROW)
        sheet.write_rich_string("H2", book.add_format({"font_strikeout": True}), "0.543", " 1.2")
    assert load(tmp_path, {"sar.xlsx": stream.getvalue()}).sar.rows[0].sar_1g == 1.2


def test_a_correction_inside_a_cell_with_inline_text_is_never_misread(tmp_path):
    def edit(sheet):
        sheet["H2"] = CellRichText(TextBlock(InlineFont(strike=True), "0.543"), " 1.2")

    assert load(tmp_path, {"sar.xlsx": workbook({"S": [HEADER, ROW]}, edit=edit)}).sar.rows[0].sar_1g == 1.2


def test_a_hidden_column_is_used_and_named(tmp_path):
    def edit(sheet):
        sheet.column_dimensions["J"].hidden = True

    job = read(tmp_path, edit)
    assert (job.sar.rows[0].power_dbm, "Hidden columns" in job.notices[0].message) == (23.1, True)


@pytest.mark.parametrize("format_number", [0, 14, 31, 58])
@pytest.mark.parametrize(("is_1904", "day_number"), [(False, 45352), (True, 43890)])
def test_a_day_number_counts_from_the_workbooks_own_year(tmp_path, is_1904, day_number, format_number):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "date_1904": is_1904}) as book:
        style = book.add_format({"num_format": format_number})
        sheet, keys = book.add_worksheet("sar"), book.add_worksheet("job")
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ROW)
        sheet.write("A2", day_number, style)
        typed = {"format": 1, "report.number": "R", "device.model": "M", "rules.fcc": "kdb447498-d01v06"}
        for row, pair in enumerate({**typed, "sar.device_type": "other", "sar.exposures": "body"}.items()):
            keys.write_row(row, 0, pair)
        keys.write_row(6, 0, ["sar.exposures.distance"])
        keys.write("B7", 0.5, book.add_format({"num_format": '0.0" cm"'}))
        keys.write_row(7, 0, ["report.tested"])
        keys.write("B8", day_number, style)
    job = load_job(write(tmp_path, {"job.xlsx": stream.getvalue()}))
    assert (job.sar.rows[0].date, *job.config.report.tested) == (dt.date(2024, 3, 1),) * 2
    assert job.config.sar.exposures["body"].distance == 5


def test_a_number_that_is_a_text_keeps_the_zeros_that_it_shows(tmp_path):
    keys = {"format": 1, "report.number": "R", "device.model": "M", "device.hardware": 1.3, "device.fvin": 2}
    keys |= {"device.software": 1.234, "rules.fcc": "kdb447498-d01v06", "sar.device_type": "other"}
    keys |= {"sar.exposures": "body", "sar.exposures.distance": "5 mm"}

    def with_two_decimals(sheet):
        for cell in sheet["B"]:
            cell.number_format = "0.00"

    book = workbook({"job": [list(pair) for pair in keys.items()]}, edit=with_two_decimals)
    device = load_job(write(tmp_path, {"job.xlsx": book})).config.device
    assert (device.hardware, device.fvin, device.software) == ("1.30", ("2.00",), "1.234")


def test_a_windows_line_break_in_a_header(tmp_path):
    header = SAR_HEADER.replace("distance [mm]", "Gap_x000D_\n(mm)")
    files = {
        "sar/a.xlsx": workbook({"S": [header.split(","), SAR_ROW.split(",")]}),
        "sar/b.csv": header.replace("\n", "") + f"\n{SAR_ROW}",
    }
    assert [row.distance_mm for row in load(tmp_path, files).sar] == [5, 5]


@pytest.mark.parametrize("name", ["sar.xls", "sar.ods"])
@pytest.mark.parametrize("saved_as", ["sar", "results"])
def test_older_and_open_formats(tmp_path, name, saved_as):
    """LibreOffice saved both samples from one workbook with invented values, whose cells the assertions list."""
    job = load(tmp_path, {name.replace("sar", saved_as): (SAMPLES / name).read_bytes()})
    assert [(row.cell, row.position, row.channel, row.distance_mm, row.sar_1g) for row in job.sar] == [
        ("SAR!H3", "Back", 39750, 15, 0.5),
        ("SAR!H4", "Back", 40620, 15, 0.543),
        ("SAR!H6", "背面", 40620, 5, 0.25),
    ]
    assert {row.date for row in job.sar} == {dt.date(2024, 3, 1)}
    assert [row.duty_cycle for row in job.sar] == pytest.approx([1 / 1.58, 0.633, 1])
    assert [row.half_digit["sar_1g"] for row in job.sar] == [0.005, 0.0005, 0.0005]
    assert sorted((notice.code, notice.line) for notice in job.notices) == [("assumption", 6), ("unused-input", 5)]
    assert [row.line for row in job.withdrawn_scans] == [5]


def test_an_old_copy_of_a_table_is_only_named(tmp_path):
    files = {"sar.csv": f"{SAR_HEADER}\n{SAR_ROW}", "old.xls": (SAMPLES / "sar.xls").read_bytes(), "x.ods": b"PK"}
    job = load(tmp_path, files)
    assert (len(job.sar), [notice.file for notice in job.notices]) == (1, ["old.xls", "x.ods"])


def test_an_ods_file_of_endless_repeats_is_refused(tmp_path):
    stream = io.BytesIO()
    with zipfile.ZipFile(SAMPLES / "sar.ods") as sample, zipfile.ZipFile(stream, "w") as archive:
        content = sample.read("content.xml")
        repeated = b'<table:table-row table:number-rows-repeated="999999999" '
        archive.writestr("content.xml", content.replace(b"<table:table-row ", repeated, 1))
    assert "past the limit" in problem(tmp_path, {"sar.ods": stream.getvalue()})


@pytest.mark.parametrize(("rows", "is_refused"), [(9, False), (10, True)])
def test_the_limit_on_cells_holds_for_csv_and_workbooks(tmp_path, monkeypatch, rows, is_refused):
    monkeypatch.setattr(limits, "TABLE_CELLS", 80)
    lines = [SAR_HEADER, *[SAR_ROW] * rows]
    for name, content in {
        "sar.csv": "\n".join(lines),
        "sar.xlsx": workbook({"S": [x.split(",") for x in lines]}),
    }.items():
        if is_refused:
            assert "80 cells" in problem(tmp_path / name, {name: content})
        else:
            assert len(load(tmp_path / name, {name: content}).sar) == rows


def test_a_workbook_past_the_limit_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    content = workbook({"S": [HEADER, ROW]})
    monkeypatch.setattr(limits, "TABLE_CELLS", 10)
    monkeypatch.delattr(openpyxl, "load_workbook")
    assert "past the limit" in problem(tmp_path, {"sar.xlsx": content})
