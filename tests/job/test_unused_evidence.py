"""A file, folder or sheet that is not used is an error if it shows a higher exposure. The job's one row is 0.543."""

import io
import zipfile

import pikepdf
import pytest

from tests.job.making import HEAD, SAR_HEADER, SAR_JOB, SAR_ROW, load, printout, workbook

SAR = {"sar.csv": f"{SAR_HEADER}\n{SAR_ROW}"}
BELOW_ON_ABOVE = [("0.542", False), ("0.543", False), ("0.544", True)]
EXTREMITY = "band,mode,channel,exposure,position,distance [mm],sar_10g\nLTE 2,QPSK,18900,extremity,Back,0,{}"


def errors(job):
    return [(notice.file, notice.line) for notice in job.notices if notice.code == "input-missing"]


def pdf_of(*pages):
    pdf, stream, name = pikepdf.new(), io.BytesIO(), pikepdf.Name
    for text in pages:
        page = pdf.add_blank_page()
        font = {"/Type": name.Font, "/Subtype": name.Type1, "/BaseFont": name.Helvetica}
        page.Resources = pikepdf.Dictionary(Font={"/F": font})
        lines = "".join(f"({line}) Tj T* " for line in text.split("\n"))
        page.Contents = pdf.make_stream(f"BT /F 9 Tf 12 TL 40 740 Td {lines}ET".encode("ascii", "replace"))
    pdf.save(stream)
    return stream.getvalue()


def word_file_of(text):
    stream = io.BytesIO()
    body = "".join(f"<w:p><w:r><w:t>{line}</w:t></w:r></w:p>" for line in text.split("\n"))
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("word/document.xml", f'<w:document xmlns:w="w">{body}</w:document>')
    return stream.getvalue()


@pytest.mark.parametrize(("sar", "is_error"), BELOW_ON_ABOVE)
@pytest.mark.parametrize(
    ("path", "save"),
    [
        ("back.txt", str),
        ("Plots/LTE/back.txt", str),
        ("back.docx", word_file_of),
        ("scan/Appendix B.pdf", lambda text: pdf_of("Appendix B", text)),
    ],
)
def test_a_printout_outside_scans(tmp_path, path, save, sar, is_error):
    job = load(tmp_path, SAR | {path: save(printout(sar))})
    assert errors(job) == [(path, None)] * is_error
    assert all("into scans/" in notice.message for notice in job.notices) and job.notices
    assert [file.name for file in job.files] == ["job.yaml", "sar.csv"]


@pytest.mark.parametrize(
    "files",
    [
        {"earlier report.pdf": pdf_of("Report", "Contents", "Summary", printout("1.5"))},
        {"prototype/job.yaml": SAR_JOB, "prototype/scans/back.txt": printout("1.5")},
        {"audits/first/job/job.yaml": SAR_JOB, "audits/first/job/scans/back.txt": printout("1.5")},
        {"broken.pdf": "%PDF-1.4", "broken.docx": "PK", "old/broken.xlsx": "PK", "old/notes.csv": b"\xff\x00\x81"},
        {"summary.csv": "band,position,SAR 1g [W/kg]\nLTE 2,Back,0.7"},
        {"checks.csv": "date,dipole,frequency [MHz],input_power [mW],sar_1g\n2024-03-27,D1900V2,1900,250,10.1"},
    ],
    ids=lambda files: next(iter(files)),
)
def test_what_is_no_scan_of_this_job_is_only_named(tmp_path, files):
    assert {notice.code for notice in load(tmp_path, SAR | files).notices} == {"unused-input"}


def test_a_copy_of_a_printout_that_a_row_takes_its_sar_from(tmp_path):
    rows = f"{SAR_HEADER},scan\n{SAR_ROW.removesuffix('0.543')},back.txt"
    assert errors(load(tmp_path, {"sar.csv": rows, "scans/back.txt": printout(), "copy.txt": printout()})) == []


@pytest.mark.parametrize(
    ("with_body", "sar_10g", "is_error"),
    [(False, 0.434, True), (False, 0.44, False), (False, 0.446, False), (True, 0.44, False), (True, 0.446, True)],
)
def test_a_printout_in_a_job_with_extremity_scans(tmp_path, with_body, sar_10g, is_error):
    """The printout has 0.812 W/kg over 1 g and 0.440 over 10 g. Unless it is the extremity's, it may be the body's."""
    files = {"sar/extremity.csv": EXTREMITY.format(sar_10g), "back.txt": printout()}
    if with_body:
        files["sar/body.csv"] = SAR["sar.csv"]
    assert errors(load(tmp_path, files)) == [("back.txt", None)] * is_error


@pytest.mark.parametrize(("sar", "is_error"), BELOW_ON_ABOVE)
@pytest.mark.parametrize("path", ["sar retest.csv", "new/sar.csv", "scans/sar.csv", "photos/sar.csv"])
def test_scans_in_a_table_of_another_name(tmp_path, path, sar, is_error):
    rows = f"{SAR_HEADER}\n{SAR_ROW}\n5/4/2024,LTE 2,QPSK,18900,body,Front,5,{sar}"
    assert errors(load(tmp_path, SAR | {path: rows})) == [(path, 3)] * is_error


@pytest.mark.parametrize(("sar", "is_error"), BELOW_ON_ABOVE)
def test_scans_in_a_sheet_of_another_name(tmp_path, sar, is_error):
    header, row = SAR_HEADER.split(","), SAR_ROW.split(",")
    job = load(tmp_path, {"data.xlsx": workbook({"sar": [header, row], "sar (2)": [header, [*row[:-1], sar]]})})
    assert errors(job) == [("data.xlsx", 2)] * is_error
    assert len(job.sar) == 1


@pytest.mark.parametrize(("sar", "is_error"), BELOW_ON_ABOVE)
@pytest.mark.parametrize("header", ["Retest", "sar_1g retest", "2nd cube", "Cube 1 SAR 1g"])
def test_a_second_reading_in_a_column_that_is_not_used(tmp_path, header, sar, is_error):
    job = load(tmp_path, {"sar.csv": f"{SAR_HEADER},{header}\n{SAR_ROW},{sar}"})
    assert errors(job) == [("sar.csv", 2)] * is_error
    assert not any("sar_10g" in notice.message for notice in job.notices)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Cube", "1"),
        ("Retest day temp", "22.5"),
        ("Cube 0 peak", "1.2"),
        ("Lab note", "2.5"),
        ("Scan seconds", "12.5"),
        ("Cube size", "30.0"),
        ("Repeat tune-up", "24.0"),
        ("Repeat adjusted SAR", "0.63"),
    ],
)
def test_an_unused_column_of_something_else(tmp_path, header, cell):
    assert errors(load(tmp_path, {"sar.csv": f"{SAR_HEADER},{header}\n{SAR_ROW},{cell}"})) == []


def test_a_printout_among_the_photos(tmp_path):
    assert errors(load(tmp_path, SAR | {"photos/back.txt": printout()})) == [("photos/back.txt", None)]


def test_extremity_scans_that_the_job_knows_nothing_of(tmp_path):
    (notice,) = load(tmp_path, SAR | {"hand.csv": EXTREMITY.format(0.3)}).notices
    assert (notice.code, notice.line) == ("input-missing", 2) and "10-g SAR of 0.3 W/kg" in notice.message


@pytest.mark.parametrize(("h_field", "is_error"), [(0.4, False), (0.5, False), (0.6, True)])
def test_field_readings_in_a_table_of_another_name(tmp_path, h_field, is_error):
    readings = "source,position,distance [cm],h_field [A/m]\nCoil,Top,15,{}"
    files = {"job.yaml": HEAD + "sources: [{name: Coil, frequency: 128 kHz, distance: 15 cm}]\n"}
    files |= {"fields.csv": readings.format(0.5), "fields at full load.csv": readings.format(h_field)}
    assert errors(load(tmp_path, files)) == [("fields at full load.csv", 2)] * is_error


@pytest.mark.parametrize(
    ("typed", "elsewhere", "is_error"),
    [("0.54", "0.545", False), ("0.54", "0.546", True), ("0.546", "0.55", False), ("0.5", "0.51", True)],
)
def test_the_same_sar_with_other_digits_is_no_second_measurement(tmp_path, typed, elsewhere, is_error):
    row = SAR_ROW.removesuffix("0.543")
    files = {"sar.csv": f"{SAR_HEADER},Cube 0\n{row}{typed},{elsewhere}", "Plots/back.txt": printout(elsewhere)}
    files["raw.csv"] = f"{SAR_HEADER}\n{row}{elsewhere}"
    expected = {("sar.csv", 2), ("Plots/back.txt", None), ("raw.csv", 2)}
    assert set(errors(load(tmp_path, files))) == (expected if is_error else set())


def test_the_printout_of_a_body_row_may_have_a_10_g_sar_above_that_of_the_extremity(tmp_path):
    files = {"sar/hand.csv": EXTREMITY.format(0.3), "sar/body.csv": SAR["sar.csv"], "Plots/back.txt": printout("0.543")}
    assert errors(load(tmp_path, files)) == []


def test_a_1_g_column_is_not_held_against_a_10_g_sar(tmp_path):
    header, row = EXTREMITY.format(0.3).split("\n")
    assert errors(load(tmp_path, {"sar.csv": f"{header},Cube 0 SAR 1g\n{row},0.7"})) == []


@pytest.mark.parametrize(("sar", "is_error"), [("0.543", False), ("0.544", True)])
@pytest.mark.parametrize(
    ("path", "save"),
    [
        ("scans/back.log", str),
        ("scans/back.rtf", lambda text: r"{\rtf1 " + text.replace("SAR(", r"\b SAR(").replace("\n", r"\par ") + "}"),
        ("scans/back.doc", lambda text: b"\xd0\xcf" + text.replace("\n", "\r").encode("utf-16-le")),
        ("back.mht", lambda text: "<p>" + text.replace("=", "=3D").replace("\n", "</p><p class=3Da>")),
    ],
)
def test_a_printout_in_a_kind_of_file_that_no_report_can_show(tmp_path, path, save, sar, is_error):
    assert errors(load(tmp_path, SAR | {path: save(printout(sar))})) == [(path, None)] * is_error


@pytest.mark.parametrize(
    ("row", "is_error"),
    [("Bluetooth,GFSK,39,8.0", False), ("Bluetooth,GFSK,39,8.1", True), ("LTE 2,QPSK,18900,25", False)],
)
def test_a_power_above_the_limit_of_a_band_that_has_no_scan(tmp_path, row, is_error):
    limits = "band,mode,tune_up [dBm]\nBluetooth,GFSK,8\nBluetooth,8DPSK,6\nLTE 2,QPSK,24"
    files = SAR | {"tune_up.csv": limits, "retest.csv": f"band,mode,channel,power [dBm]\n{row}"}
    assert errors(load(tmp_path, files)) == [("retest.csv", 2)] * is_error


@pytest.mark.parametrize(("sar", "is_error"), [("0.543", False), ("0.544", True)])
@pytest.mark.parametrize("path", ["retest.csv", "retest.txt"])
def test_a_retest_is_held_against_its_own_band(tmp_path, path, sar, is_error):
    own = f"{SAR_HEADER}\n{SAR_ROW}\n2024-03-27,LTE 5,QPSK,20525,body,Back,5,1.2"
    retests = {"retest.csv": own.replace("0.543", sar), "retest.txt": printout(sar)}
    assert bool(errors(load(tmp_path, {"sar.csv": own, path: retests[path]}))) == is_error


@pytest.mark.parametrize(
    ("label", "sar", "is_error"),
    [("Max", "0.543", False), ("Max", "0.544", True), ("Max reported SAR", "0.7", False), ("Total", "0.7", False)],
)
def test_a_last_row_that_gives_a_higher_sar_than_any_scan(tmp_path, label, sar, is_error):
    job = load(tmp_path, {"sar.csv": f"{SAR['sar.csv']}\n{label},,,,,,,{sar}"})
    assert errors(job) == [("sar.csv", 3)] * is_error


@pytest.mark.parametrize(("title", "is_error"), [("Peak output power", False), ("Average output power", True)])
def test_a_table_of_peak_powers_is_not_held_against_the_tune_up_limit(tmp_path, title, is_error):
    files = SAR | {"tune_up.csv": "band,mode,tune_up [dBm]\nBluetooth,GFSK,8"}
    files["radio.csv"] = f"{title}\nband,mode,channel,power [dBm]\nBluetooth,GFSK,39,10.5"
    assert errors(load(tmp_path, files)) == [("radio.csv", 3)] * is_error
