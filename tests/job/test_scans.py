import base64
import datetime as dt
import io
import zipfile

import pikepdf
import pytest
from PIL import Image

from rfreport.job.drafting import draft_rows
from rfreport.job.model import Cube, SarGrid
from tests.job.making import SAR_HEADER, load, picture, printout, problem, write

TWO = [(printout("0.812"), "red"), (printout("1.31"), "blue")]
CHECK = printout("9.80", title="System check, Pin=250 mW").replace("Widget; Type: W1", "Dipole; Type: D1900V2")


def naming(*scans):
    return {"sar.csv": f"{SAR_HEADER},scan\n" + "".join(f",LTE 2,QPSK,18900,body,Back,5,,{scan}\n" for scan in scans)}


def read(tmp_path, text):
    (found,) = load(tmp_path, {"scans/a.txt": text}).printouts
    return found


def as_html():
    pages = (
        "<p>{}</p><img src='data:image/png;base64,{}'>".format(
            text.replace("\n", "<br>").replace("εr", "&epsilon;<sub>r</sub>"),
            base64.b64encode(picture(colour=c)).decode(),
        )
        for text, c in TWO
    )
    return f"<html><style>p {{ color: red }}</style>{''.join(pages)}</html>"


def as_docx():
    stream, body, links = io.BytesIO(), "", ""
    with zipfile.ZipFile(stream, "w") as archive:
        for text, colour in TWO:
            body += "".join(f"<p><r><t>{line[:14]}</t></r><r><t>{line[14:]}</t></r></p>" for line in text.split("\n"))
            body += f'<p><blip embed="{colour}"/></p>'
            links += f'<Relationship Id="{colour}" Type="x/image" Target="media/{colour}.png"/>'
            archive.writestr(f"word/media/{colour}.png", picture(colour=colour))
        archive.writestr("word/document.xml", f"<document>{body}</document>")
        archive.writestr("word/_rels/document.xml.rels", f"<Relationships>{links}</Relationships>")
    return stream.getvalue()


def as_pdf():
    pdf, stream, name = pikepdf.new(), io.BytesIO(), pikepdf.Name
    for text, colour in TWO:
        page = pdf.add_blank_page()
        font = {"/Type": name.Font, "/Subtype": name.Type1, "/BaseFont": name.Helvetica}
        plot = pdf.make_stream(
            Image.new("RGB", (160, 120), colour).tobytes(), Subtype=name.Image, Width=160, Height=120
        )
        plot.ColorSpace, plot.BitsPerComponent = name.DeviceRGB, 8
        page.Resources = pikepdf.Dictionary(Font={"/F": font}, XObject={"/P": plot})
        lines = "".join(f"({line}) Tj T* " for line in text.split("\n"))
        content = f"BT /F 9 Tf 12 TL 40 740 Td {lines}ET 160 0 0 120 40 300 cm /P Do"
        page.Contents = pdf.make_stream(content.encode("ascii", "replace"))
    pdf.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        printout(),
        printout().replace("\n", " "),
        printout().replace(" = ", " =\n").encode("gbk"),
        printout().encode("utf-16"),
    ],
    ids=["plain", "one line", "broken lines", "utf-16"],
)
def test_a_printout(tmp_path, text):
    scan = read(tmp_path, text)
    assert (scan.name, scan.file, scan.date, scan.frequency_mhz) == ("a.txt", "scans/a.txt", dt.date(2024, 3, 27), 1880)
    assert (scan.permittivity, scan.conductivity, scan.probe_serial, scan.electronics_serial) == (
        39.7,
        1.41,
        "1234",
        "567",
    )
    assert (scan.area_step_mm, scan.area_peaks, scan.half_digit["sar_10g"]) == (15, (0.95,), 0.0005)
    assert scan.cubes == (Cube((5, 5, 7), (8, 8, 5), None, 0.812, 0.44, -0.07, 1.02),)


@pytest.mark.parametrize("repeated", ["", "Medium parameters used: f = 1880 MHz; σ = 1.41 S/m; εr = 39.7\n"])
def test_the_highest_cube_counts(tmp_path, repeated):
    second = "Zoom Scan (5x5x7)/Cube 1: Power Drift = 0.02 dB\nSAR(1 g) = 1,350 mW/g; SAR(10 g) = 0,301 mW/g\n"
    scan = read(tmp_path, printout() + repeated + second)
    assert (scan.sar_1g, scan.sar_10g, scan.drift_db, len(scan.cubes)) == (1.35, 0.44, -0.07, 2)


def test_a_cube_under_a_heading_without_point_counts(tmp_path):
    assert read(tmp_path, printout().replace("Zoom Scan (5x5x7)", "Zoom Scan")).sar_1g == 0.812


def test_the_estimate_of_an_area_scan_is_no_result(tmp_path):
    assert read(tmp_path, printout().partition("Zoom")[0] + "Fast SAR: SAR(1 g) = 0.7 W/kg").sar_1g is None


@pytest.mark.parametrize(("name", "make"), [("all.html", as_html), ("all.docx", as_docx), ("all.pdf", as_pdf)])
def test_many_scans_to_a_document_each_with_its_picture(tmp_path, name, make):
    job = load(tmp_path, {f"scans/{name}": make(), **naming(f"{name}#2", name)})
    assert [(scan.name, scan.sar_1g, scan.permittivity) for scan in job.printouts] == [
        (f"{name}#1", 0.812, 39.7),
        (f"{name}#2", 1.31, 39.7),
    ]
    colours = [[Image.open(io.BytesIO(plot.data)).getpixel((5, 5)) for plot in scan.pictures] for scan in job.printouts]
    assert colours == [[(255, 0, 0)], [(0, 0, 255)]]
    assert job.named_printouts[f"{name}#2"] is job.printouts[1]
    assert f"from {name}#1 to {name}#2" in job.named_printouts[name]


@pytest.mark.parametrize(
    "grid", ["x [cm],y [cm],SAR [W/kg]\n0,0,0.1\n1,0,0.2\n0,0.5,0.3\n1,0.5,0.4\n", "y\\x;0;10\n5;0,3;0,4\n0;0,1;0,2\n"]
)
def test_a_picture_and_a_grid_of_the_same_name(tmp_path, grid):
    files = {"scans/a.txt": printout(), "scans/A.PNG": picture(), "scans/a.csv": grid, "scans/b.png": picture()}
    job = load(tmp_path, files)
    assert job.printouts[0].grid == SarGrid((0, 10), (0, 5), ((0.1, 0.2), (0.3, 0.4)))
    assert [plot.file.name for plot in job.printouts[0].pictures] == ["scans/A.PNG"]
    assert [notice.file for notice in job.notices] == ["scans/b.png"]


def test_names_in_rows_and_files_that_cannot_be_read(tmp_path):
    files = {"scans/day1/Top.txt": printout(), "scans/bad.txt": printout("1.2.3"), "scans/other.pdf": b"nothing"}
    job = load(tmp_path, files | naming("top", "scans\\day1\\Top.txt", "bad.txt", "day1/tpo.txt"))
    named = job.named_printouts
    assert named["top"] is named["scans\\day1\\Top.txt"] is job.printouts[0]
    assert "SAR(1 g)" in named["bad.txt"]
    assert "Did you mean day1/Top.txt?" in named["day1/tpo.txt"]
    assert job.unreadable_scans == {"scans/other.pdf": "The PDF is damaged. Export it again."}


def test_a_printed_date_is_settled_by_the_calibration_dates(tmp_path):
    text = printout(date="4/3/2024")
    assert read(tmp_path, text.replace("2023-10-30", "10/30/2023")).date == dt.date(2024, 4, 3)
    assert read(tmp_path, text).date is None
    assert "Type the date in this row" in problem(tmp_path, naming("a.txt"))


def test_drafts_leave_blank_what_is_not_said(tmp_path):
    drafts = draft_rows(write(tmp_path, {"a.txt": printout(), "check.txt": CHECK, "notes.txt": "Hello"}))
    said = [
        {name: value for name, value in zip(table.header, row, strict=True) if value}
        for table in (drafts.sar, drafts.system_check)
        for row in table.rows
    ]
    both = {"date": "2024-03-27", "frequency [MHz]": "1880", "drift [dB]": "-0.07", "sar_10g [W/kg]": "0.440"}
    signal = {
        "band": "LTE 2",
        "bandwidth [MHz]": "20",
        "mode": "QPSK",
        "rb_size": "50",
        "rb_offset": "24",
        "channel": "18900",
    }
    assert said == [
        both | signal | {"position": "Back Side", "distance [mm]": "5", "sar_1g [W/kg]": "0.812", "scan": "a.txt"},
        both | {"dipole": "D1900V2", "input_power [mW]": "250", "sar_1g [W/kg]": "9.80", "scan": "check.txt"},
    ]
    assert list(drafts.skipped) == ["notes.txt"]
