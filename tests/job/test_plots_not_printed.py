"""A plot in a printout that cannot be printed as its document shows it gets a warning."""

import io
import zipfile

import pikepdf
import pytest
from pikepdf import Dictionary, Name

from tests.job.making import load, picture, printout

METAFILE = b"\1\0\0\0" + bytes(36) + b" EMF" + bytes(64)


def word_file(plot, placing=""):
    stream = io.BytesIO()
    text = "".join(f"<p><t>{line}</t></p>" for line in printout().split("\n"))
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("word/document.xml", f'<d>{text}<pic><blip embed="a"/><xfrm {placing}/></pic></d>')
        archive.writestr("word/_rels/document.xml.rels", '<r><link Id="a" Type="x/image" Target="a.png"/></r>')
        archive.writestr("word/a.png", plot)
    return stream.getvalue()


def pdf_file(drawing):
    pdf, stream = pikepdf.new(), io.BytesIO()
    page = pdf.add_blank_page()
    page.Resources = Dictionary(Font=Dictionary(F=Dictionary(Subtype=Name.Type1, BaseFont=Name.Helvetica)))
    lines = b"".join(b"(%s) Tj T* " % line.encode("ascii", "ignore") for line in printout().split("\n"))
    page.Contents = pdf.make_stream(b"BT /F 8 Tf 10 TL 20 760 Td " + lines + b"ET " + drawing)
    pdf.save(stream)
    return stream.getvalue()


def warnings_about_plots(tmp_path, files):
    messages = (notice.message for notice in load(tmp_path, files).notices)
    return [message[:10] for message in messages if "print" in message]


@pytest.mark.parametrize(
    ("plot", "placing", "expected"),
    [
        (picture(), 'rot="0"', []),
        (picture(), 'rot="10800000"', ["Word turns"]),
        (picture(), 'flipV="1"', ["Word turns"]),
        (picture()[:100], "", ["A plot in "]),
        (METAFILE, "", ["A plot in "]),
    ],
    ids=["upright", "turned", "mirrored", "damaged", "metafile"],
)
def test_a_plot_in_a_word_file(tmp_path, plot, placing, expected):
    assert warnings_about_plots(tmp_path, {"scans/a.docx": word_file(plot, placing)}) == expected


def test_a_picture_beside_the_printout_stands_in_for_its_drawing(tmp_path):
    assert warnings_about_plots(tmp_path, {"scans/a.docx": word_file(METAFILE), "scans/a.png": picture()}) == []


@pytest.mark.parametrize(
    ("drawing", "expected"),
    [(b"1 0 0 rg 99 99 300 200 re f", ["A plot in "]), (b"9 9 590 770 re S 0 0 1 rg 9 40 590 2 re f", [])],
    ids=["plot", "frame and rule"],
)
def test_a_drawing_in_a_pdf(tmp_path, drawing, expected):
    assert warnings_about_plots(tmp_path, {"scans/a.pdf": pdf_file(drawing)}) == expected
