import io

import pytest
from PIL import Image

from rfreport.errors import OutputError
from rfreport.job import limits
from rfreport.render.document import Asset
from rfreport.render.pictures import prepare_picture
from tests.render.pdf.documents import build, document, picture


def prepared(image, kind, **options):
    source = io.BytesIO()
    image.save(source, kind, **options)
    return Image.open(io.BytesIO(prepare_picture("picture", source.getvalue())))


def test_phone_photo_is_upright_smaller_and_without_location():
    photo = Image.new("RGB", (4000, 3000), "white")
    photo.paste("black", (0, 0, 1000, 1000))
    exif = Image.Exif()
    exif[0x0112] = 6  # to be turned a quarter to the right
    exif.get_ifd(0x8825)[2] = (48.0, 8.0, 0.0)

    result = prepared(photo, "JPEG", exif=exif, comment="at home", xmp=b"<gps/>")

    assert (result.format, result.size) == ("JPEG", (960, 1280))
    assert (result.getpixel((900, 100)), result.getpixel((100, 100))) == ((0, 0, 0), (255, 255, 255))
    assert not result.getexif() and {"comment", "xmp", "exif"}.isdisjoint(result.info)


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "expected"),
    [
        ("RGBA", (1, 2, 3, 4), "PNG", (1, 2, 3, 4)),
        ("RGB", (1, 2, 3), "BMP", (1, 2, 3)),
        ("I;16", 32896, "PNG", 128),
        ("F", 0.6, "TIFF", 153),
        ("F", 128.0, "TIFF", (128, 128, 128)),
        ("1", 1, "TIFF", 255),
        ("CMYK", (0, 0, 0, 255), "JPEG", (0, 0, 0)),
    ],
)
def test_colours_survive(mode, colour, kind, expected):
    assert prepared(Image.new(mode, (8, 8), colour), kind).getpixel((4, 4)) == expected


@pytest.mark.parametrize("content", [b"", b"text", picture(kind="JPEG")[:-40], picture(kind="EPS")], ids=range(4))
def test_unreadable_picture_is_named(content):
    with pytest.raises(OutputError, match=r"front\.jpg is damaged"):
        prepare_picture("front.jpg", content)


def test_huge_picture_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "PIXELS", 1000)

    with pytest.raises(OutputError, match=r"front\.png has more than"):
        prepare_picture("front.png", picture())


def test_picture_that_is_gone_is_named(tmp_path):
    source = document('<img src="asset:p">', assets={"p": Asset("photos/front.jpg", tmp_path / "front.jpg")})

    with pytest.raises(OutputError, match=r"photos/front\.jpg cannot be read"):
        build(source, tmp_path)
