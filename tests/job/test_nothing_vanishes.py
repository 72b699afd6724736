"""No row or value is lost or misread unnoticed. The tables are written as in `test_printed_layouts`."""

import datetime as dt
import io
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from tests.job.making import HEAD, SAR_HEADER, SAR_ROW, load, picture, problem, problems, workbook
from tests.job.test_lab_tables import PHONE, fields
from tests.job.test_printed_layouts import read  # noqa: F401

# ruff: noqa: F811

SCAN = "LTE 2,QPSK,18900,Left Cheek"
STATES = PHONE + "  states: {Receiver on: {cause: receiver}, Sensor: {cause: sensor}, DSI 1: {cause: other}}\n"


def scans(tmp_path, columns, *values):
    text = "\n".join([f"Band,Mode,Ch.,Position,{columns}", *(f"{SCAN},{each}" for each in values)])
    return load(tmp_path, {"job.yaml": PHONE, "sar.csv": text})


def under_titles(tmp_path, *titles):
    """A scan under each title. Its row gives only what no title does here."""
    row = "Mode,Ch.,Position,SAR 1g\nQPSK,18900,Back,0.5\n"
    text = "LTE Band 2\n" * ("LTE" not in titles[0]) + "".join(f"{title}\n{row}" for title in titles)
    return load(tmp_path, {"job.yaml": STATES, "sar/hotspot 10 mm.csv": text})


def test_a_column_of_repeats_beside_both_masses(tmp_path):
    job = scans(tmp_path, "SAR 1g,SAR 10g,Repeated SAR", "1.2,0.6,1.7", "1.5,,", ",0.4,")
    assert fields(job.sar, "sar_1g sar_10g purpose") == [
        (1.2, 0.6, None),
        (1.7, None, "repeat"),
        (1.5, None, None),
        (None, 0.4, None),
    ]


def test_a_repeat_is_over_the_mass_that_its_header_names(tmp_path):
    job = scans(tmp_path, "SAR 1g,SAR 10g,Repeated SAR 10g", "1.2,0.6,0.7")
    assert fields(job.sar, "sar_1g sar_10g") == [(1.2, 0.6), (None, 0.7)]


def test_a_sar_beside_an_original_one_is_kept_or_named(tmp_path):
    job = scans(tmp_path, "SAR 1g,Original SAR,Repeated SAR", "1.4,1.2,1.1")
    assert fields(job.sar, "sar_1g") == [(1.4,), (1.2,), (1.1,)]
    (notice,) = scans(tmp_path, "SAR 1g,Original SAR", "1.1,1.4").notices
    assert '"Original SAR" is not used' in notice.message


def test_an_area_scan_with_a_dash_for_its_zoom_scan_is_not_untested(tmp_path):
    assert fields(scans(tmp_path, "SAR 1g,area peak", "-,2.7", "-,-").sar, "sar_1g area_peak") == [(None, 2.7)]


@pytest.mark.parametrize("text", ["combination,lte_antenna\nDC_2A_n78A,\nB7+n78,", "EN-DC\nDC_2A_n78A\nB7+n78"])
def test_a_combination_alone_in_its_line_is_no_title(tmp_path, text):
    assert fields(load(tmp_path, {"endc.csv": text}).endc, "combination") == [("DC_2A_n78A",), ("DC_7A_n78A",)]


def test_an_instrument_with_a_star_or_a_merged_cell_is_no_note(read):
    table = """Equipment|Manufacturer|Model|Serial|Due
*Dipole|Acme|D835V2|4d162|2026-11-23
Power meter|<|PM2|MY4521|Nov. 23, 2026
* Extended calibration| see the annex| page two"""
    assert fields(read("equipment", table).equipment, "serial") == [("4d162",), ("MY4521",)]


@pytest.mark.parametrize("line", [",,,Repeated,1.7", ",,,,SAR 1.7", "Note 1,,,,1.7 (1)"])
def test_a_line_with_only_a_label_and_a_result_is_no_title(tmp_path, line):
    text = f"Band,Mode,Ch.,Position,SAR 1g\n{SCAN},0.4\n{line}"
    assert any(":3" in said for said in problems(tmp_path, {"job.yaml": PHONE, "sar/head.csv": text}))


@pytest.mark.parametrize(
    ("titles", "states"),
    [
        (["Receiver on", "Full power"], ["Receiver on", None]),
        (["Receiver on", "Receiver off"], ["Receiver on", None]),
        (["Sensor off", "Sensor on", "Without sensor"], [None, "Sensor", None]),
        (["DSI 1", "DSI 0"], ["DSI 1", None]),
        (["Head SAR (Receiver on) 0 mm", "Body-worn SAR (15 mm)"], ["Receiver on", None]),
        (["LTE Band 2 (DSI 1)", "LTE Band 25"], ["DSI 1", None]),
        (["DSI 1\nLTE Band 2", "LTE Band 25", "Sensor\nLTE Band 2", "LTE Band 25"], 2 * ["DSI 1"] + 2 * ["Sensor"]),
        (["Head SAR (Receiver on) 0 mm", "LTE Band 25"], ["Receiver on", "Receiver on"]),
    ],
)
def test_how_far_the_state_of_a_title_holds(tmp_path, titles, states):
    assert [row.state for row in under_titles(tmp_path, *titles).sar] == states


@pytest.mark.parametrize(
    ("titles", "antennas", "doubts"),
    [
        (["LTE Band 2\nAnt 1", "Ant 2", "LTE Band 25"], ["Ant 1", "Ant 2", "Ant 2"], 1),
        (["LTE Band 2, Ant 1", "LTE Band 25, 20 MHz, Ant 2"], ["Ant 1", "Ant 2"], 0),
        (["Ant 1", "Ant 1+2", "Ant 2", "Ant 1 + Ant 2"], ["Ant 1", None, "Ant 2", None], 0),
        (["Head 0 mm\nLTE Band 2 Ant 1", "Body 15 mm"], ["Ant 1", "Ant 1"], 0),
    ],
)
def test_how_far_the_antenna_of_a_title_holds(tmp_path, titles, antennas, doubts):
    job = under_titles(tmp_path, *titles)
    assert ([row.antenna for row in job.sar], len(job.notices)) == (antennas, doubts)


def test_a_position_at_the_body_is_not_at_the_head(tmp_path):
    text = "Head\nBand,Mode,Ch.,Position,SAR 1g\nLTE 2,QPSK,18900,Body Back (15 mm),0.6"
    text += "\nBody\nLTE 2,QPSK,18900,Body-worn (15 mm),0.5"
    job = load(tmp_path, {"job.yaml": PHONE, "sar.csv": text})
    assert fields(job.sar, "exposure position") == [("body", "Back"), ("body", "Body-worn")]


def test_a_source_is_not_carried_into_the_next_sheet(tmp_path):
    columns = ["band", "power [dBm]", "distance [mm]"]
    sheets = {"A": [["source", *columns], ["Radio", "Bluetooth", 4, 200]], "B": [columns, ["WLAN 2.4", 17, 200]]}
    job = load(tmp_path, {"job.yaml": HEAD, "sources.xlsx": workbook(sheets)})
    assert fields(job.sources, "source") == [("Radio",), ("WLAN 2.4",)]


def test_a_title_with_two_values_ends_the_one_before(tmp_path):
    rows = "Frequency (MHz),Permittivity,Conductivity\n835,41.2,0.91\n"
    files = {
        "tissue.csv": f"Test date: 2026-03-17\n{rows}Test date: 2026-03-18 ~ 2026-03-19\n{rows}",
        "sar.csv": "".join(
            f"Body SAR at {gap}\nBand,Mode,Ch.,Position,SAR 1g\nLTE 2,QPSK,18900,Back,0.5\n"
            for gap in ("5 mm", "0 mm and 15 mm")
        ),
    }
    said = " ".join(problems(tmp_path, files))
    assert "date is missing" in said and "distance [mm] is missing" in said


@pytest.mark.parametrize(
    "notes", ["Note:\n1. With a headset.\n2. Also tried at 0 mm.", "¹ Also tried at 0 mm.", "(1) Also tried at 0 mm."]
)
def test_a_numbered_note_is_no_title(tmp_path, notes):
    rows = "Band,Mode,Ch.,Position,SAR 1g\nLTE 2,QPSK,18900,Back,0.5 (1)\n"
    job = load(tmp_path, {"sar.csv": f"1. Body SAR (5 mm)\n{rows}{notes}\n{rows}"})
    assert fields(job.sar, "distance_mm") == [(5,), (5,)]


def test_the_slots_of_one_mode_are_not_filled_into_the_next(tmp_path):
    text = "Band,Mode,Slots,Ch.,Power (dBm)\nGSM850,GPRS,4,190,28\n,Voice,,190,32"
    assert fields(load(tmp_path, {"conducted_power.csv": text}).conducted_power, "mode")[1] == ("Voice",)


@pytest.mark.parametrize(("other", "day"), [("03.27.2026", dt.date(2026, 4, 2)), ("27.03.2026", dt.date(2026, 2, 4))])
def test_dates_with_dots_start_with_the_month_if_another_one_does(tmp_path, other, day):
    assert scans(tmp_path, "SAR 1g,Date", "0.5,04.02.2026", f"0.5,{other}").sar.rows[0].date == day


def test_a_raised_digit_in_a_workbook_is_no_digit_of_the_number(tmp_path):
    def edit(sheet):
        sheet["H2"] = CellRichText("1.2", TextBlock(InlineFont(vertAlign="superscript"), "9"))

    job = load(tmp_path, {"sar.xlsx": workbook({"sar": [SAR_HEADER.split(","), SAR_ROW.split(",")]}, edit=edit)})
    assert (fields(job.sar, "sar_1g"), [notice.code for notice in job.notices]) == ([(1.2,)], ["assumption"])


def test_a_raised_digit_in_an_ods_file(tmp_path):
    def row(cells):
        typed = (f'<table:table-cell office:value-type="string"><text:p>{c}</text:p></table:table-cell>' for c in cells)
        return f"<table:table-row>{''.join(typed)}</table:table-row>"

    names = ("office", "table", "text", "style")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    marked = SAR_ROW + '<text:span text:style-name="T1">9</text:span>'
    content = (
        f'<office:document-content {spaces}><style:style style:name="T1">'
        '<style:text-properties style:text-position="super 58%"/></style:style>'
        '<office:body><office:spreadsheet><table:table table:name="sar">'
        f"{row(SAR_HEADER.split(','))}{row(marked.split(','))}"
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("content.xml", content)
    assert fields(load(tmp_path, {"sar.ods": stream.getvalue()}).sar, "sar_1g") == [(0.543,)]


def test_what_a_file_server_adds_is_no_input(tmp_path):
    files = {"photos/front.png": picture(), "photos/@eaDir/front.png/THUMB_M.png": picture(colour="blue")}
    job = load(tmp_path, files | {"sweeps/Icon\r": b"", "photos/front.png:Zone.Identifier": "[ZoneTransfer]"})
    assert (len(job.device_photos), job.notices) == (1, ())


def test_a_row_with_no_figures_is_no_title_because_its_source_is_called_radio(tmp_path):
    job = HEAD + "sources: [{name: Radio, frequency: 2412 MHz, distance: 20 cm}]\n"
    rows = "source,mode,power [dBm]\nRadio,802.11g,10\nRadio,802.11b,\n"
    assert problem(tmp_path, {"job.yaml": job, "sources.csv": rows}).startswith("sources.csv:3: ")
