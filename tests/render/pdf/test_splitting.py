import io
import random

import pikepdf
import pytest
from PIL import Image

from rfreport.errors import OutputError
from rfreport.render.document import Asset
from rfreport.render.pdf.splitting import extract_pages, split_pdf
from tests.render.pdf.documents import build, document, objects_with, texts


@pytest.fixture
def report(tmp_path):
    """Five pages of one part, each with a heading, a link to the last page and a photo of 30 kB."""
    assets = {}
    for number in range(1, 6):
        photo = io.BytesIO()
        Image.frombytes("RGB", (100, 100), random.Random(number).randbytes(30_000)).save(photo, "PNG")
        assets[f"p{number}"] = Asset("photo.png", photo.getvalue())
    html = "".join(
        f'<h1 id="{key}" style="break-before: page">{key}</h1><a href="#p5">last</a><img src="asset:{key}">'
        for key in assets
    )
    return build(document(html, assets=assets), tmp_path).pdf


def test_extract_leaves_nothing_of_the_other_pages(report):
    extract = extract_pages(report, [4, 2])

    assert texts(extract) == ["p2 last Report R-0 Page 2 of 5", "p4 last Report R-0 Page 4 of 5"]
    assert objects_with(extract, "/Subtype", "/Image") == objects_with(extract, "/Type", "/Page") == 2
    assert (objects_with(extract, "/Subtype", "/Link"), objects_with(extract, "/Dest")) == (0, 2)
    assert extract == extract_pages(report, [2, 4])
    with pikepdf.open(io.BytesIO(extract)) as pdf:
        assert [item.title for item in pdf.open_outline().root] == ["p2", "p4"]


def test_extract_refuses_pages_that_do_not_exist(report):
    with pytest.raises(ValueError, match="1 to 5"):
        extract_pages(report, [0, 1])


def test_split_keeps_every_page_in_order_under_the_limit(report):
    files = split_pdf(report, 80_000)

    assert [[text[:2] for text in texts(file)] for file in files] == [["p1", "p2"], ["p3", "p4"], ["p5"]]
    assert max(map(len, files)) <= 80_000
    assert split_pdf(report, len(report)) == [report]


def test_page_over_the_limit_is_named(report):
    with pytest.raises(OutputError, match="Page 1 alone takes"):
        split_pdf(report, 20_000)
