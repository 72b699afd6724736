import re

import pypdfium2
import pytest
import weasyprint

from rfreport.render.document import Asset
from rfreport.render.single_html import single_html
from tests.render.pdf.documents import CSS, attach, build, certificate, document, page_picture, pages, picture, texts


def letter_positions(pdf):
    with pypdfium2.PdfDocument(pdf) as source:
        text = source[0].get_textpage()
        return [text.get_charbox(index)[0] for index in range(text.count_chars())]


def test_plain_weasyprint_lays_out_the_same_report(tmp_path, caplog):
    source = document(
        '<h1>Contents</h1><a class="page-ref" href="#end"></a> of <span class="page-count"></span>',
        pages(2),
        '<p id="end" data-trace="t1">End <img src="asset:p"></p><p style="page: wide">Wide</p>',
        assets={"p": Asset("p.png", picture())},
        draft=True,
    )
    laid_out = build(source, tmp_path)

    plain = weasyprint.HTML(string=single_html(source, tmp_path, laid_out)).write_pdf()

    assert [sorted(text.split()) for text in texts(plain)] == [sorted(text.split()) for text in texts(laid_out.pdf)]
    assert (
        page_picture(plain, 3).getpixel((90, 105)) == page_picture(laid_out.pdf, 3).getpixel((90, 105)) == (255, 0, 0)
    )
    assert [record.getMessage() for record in caplog.records if "HarfBuzz" not in record.getMessage()] == []


def test_cut_down_fonts_break_lines_as_the_whole_ones_do(tmp_path):
    text = "AVATAR Tower, 11.1 W/kg ≤ ΑΥΤΟ ГАЗ office Wé. " * 30
    css = CSS + "p { text-align: right } p + p { font-family: 'Report Serif' }"
    source = document(f"<p>{text}<b>{text}</b></p><p>{text}<i>{text}</i></p>", css=css)
    laid_out = build(source, tmp_path)
    html = single_html(source, tmp_path, laid_out)

    plain = weasyprint.HTML(string=html).write_pdf()

    assert letter_positions(plain) == pytest.approx(letter_positions(laid_out.pdf), abs=0.2)
    assert len(html) < 250_000


def test_file_stands_alone_and_keeps_what_is_for_the_screen(tmp_path):
    source = document(
        '<b data-trace="t1">1.417</b><img src="asset:p">',
        attach(certificate(), tmp_path),
        title="</title><script>",
        assets={"p": Asset("p.png", picture())},
        screen_html="<script>show()</script>",
    )

    html = single_html(source, tmp_path / "cache", build(source, tmp_path / "cache"))

    assert set(re.findall(r'(?:src="|url\()(\w+):', html)) == {"data"}
    assert "<title>&lt;/title&gt;&lt;script&gt;</title>" in html
    assert '<b data-trace="t1">' in html and "<script>show()</script>" in html
    assert '<p id="probe"><b>Probe certificate</b> is attached to the PDF of this report, from page 2.' in html
