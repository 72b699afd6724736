import socket

import pytest

from rfreport.errors import OutputError
from rfreport.render.pdf.markup import data_url
from tests.render.pdf.documents import CSS, build, document, objects_with, page_picture, picture

USES = [
    '<img src="URL">',
    '<p style="background: url(URL)">A</p>',
    '<svg width="9" height="9"><image href="URL" width="9" height="9"/></svg>',
    '<link rel="stylesheet" href="URL">',
]


@pytest.mark.parametrize("html", USES)
def test_files_are_not_read(tmp_path, html):
    (tmp_path / "private.png").write_bytes(picture())

    with pytest.raises(OutputError, match=r"private\.png is missing"):
        build(document(html.replace("URL", (tmp_path / "private.png").as_uri())), tmp_path / "cache")


def test_files_are_not_attached(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    url = (tmp_path / "private.txt").as_uri()

    pdf = build(document(f'<link rel="attachment" href="{url}"><a rel="attachment" href="{url}">A</a>'), tmp_path).pdf

    assert objects_with(pdf, "/EF") == objects_with(pdf, "/Subtype", "/Link") == 0


def test_the_network_is_not_reached(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        url = f"http://127.0.0.1:{server.getsockname()[1]}/logo"

        with pytest.raises(OutputError, match="/logo is missing"):
            build(document("".join(USES).replace("URL", url), css=f"@import url({url});{CSS}"), tmp_path)

        with pytest.raises(BlockingIOError):
            server.accept()


def test_data_urls_are_served(tmp_path):
    pdf = build(document(f'<img src="{data_url("image/png", picture("blue"))}">'), tmp_path).pdf

    assert page_picture(pdf, 0).getpixel((70, 95)) == (0, 0, 255)
