"""What is attached is what is printed: pictures in files of their own, and inside PDFs."""

import io
import random
import struct

import pikepdf
import pillow_heif
import pypdfium2
import pytest
from pikepdf import Dictionary, Name
from PIL import Image, ImageFile

from rfreport.errors import OutputError
from rfreport.job.pictures import picture_size
from rfreport.job.scans.pdf_plots import pictures_on
from rfreport.render.pictures import prepare_picture
from tests.job.making import load, problem

RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)


def saved(image, kind, **options):
    pillow_heif.register_heif_opener()
    stream = io.BytesIO()
    image.save(stream, kind, **options)
    return stream.getvalue()


def flag(size=(160, 120)):
    """Blue, with a red quarter at the top left."""
    image = Image.new("RGB", size, BLUE)
    image.paste(RED, (0, 0, size[0] // 2, size[1] // 2))
    return image


def red_corner(data):
    image = Image.open(io.BytesIO(data)).convert("RGB")
    right, bottom = image.width - 6, image.height - 6
    corners = {"top left": (5, 5), "top right": (right, 5), "bottom left": (5, bottom), "bottom right": (right, bottom)}
    colours = {name: image.getpixel(point) for name, point in corners.items()}
    assert sorted(colour == pytest.approx(BLUE, abs=12) for colour in colours.values()) == [False, True, True, True]
    return next(name for name, colour in colours.items() if colour == pytest.approx(RED, abs=12))


@pytest.mark.parametrize("kind", ["BMP", "TIFF", "GIF", "PNG", "JPEG", "WEBP", "HEIF"])
def test_half_a_picture_is_refused(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)  # as WeasyPrint leaves it
    whole = saved(Image.frombytes("RGB", (96, 64), random.Random(1).randbytes(96 * 64 * 3)), kind)
    half, name = whole[: len(whole) // 2], f"photos/front.{kind.lower()}"

    assert picture_size(whole) == (96, 64)
    assert f"{name}: The picture is damaged" in problem(tmp_path, {name: half})
    with pytest.raises(OutputError, match="is damaged"):
        prepare_picture(name, half)


def speckled():
    """A picture with no black pixel."""
    return Image.frombytes("RGB", (96, 64), bytes(byte | 1 for byte in random.Random(1).randbytes(96 * 64 * 3)))


@pytest.mark.parametrize("kind", ["BMP", "TIFF", "GIF", "PNG", "JPEG", "WEBP", "HEIF"])
@pytest.mark.parametrize("share", [0.5, 0.9])
def test_a_copy_that_ends_in_zeros_is_refused_but_padding_is_not(tmp_path, kind, share):
    whole, name = saved(speckled(), kind), f"photos/front.{kind.lower()}"
    cut_off = whole[: int(len(whole) * share)].ljust(len(whole), b"\0")

    assert f"{name}: The picture is damaged" in problem(tmp_path, {name: cut_off})
    assert load(tmp_path, {name: whole + bytes(4096)}).notices == ()


@pytest.mark.parametrize("kind", ["BMP", "TIFF", "JPEG", "WEBP"])
@pytest.mark.parametrize("shown", [(0, 0, 0, 0), (0, 8, 96, 56), (24, 24, 72, 40)], ids=["none", "bars", "plot"])
def test_a_picture_with_black_around_it_is_whole(tmp_path, kind, shown):
    picture = Image.new("RGB", (96, 64))
    picture.paste(speckled().crop(shown), shown)
    assert load(tmp_path, {f"photos/front.{kind.lower()}": saved(picture, kind)}).notices == ()


@pytest.mark.parametrize(("kind", "last_half"), [("BMP", (0, 0, 96, 32)), ("TIFF", (0, 32, 96, 64))])
def test_a_black_half_that_may_be_meant_is_printed_with_a_warning(tmp_path, kind, last_half):
    picture = speckled()
    picture.paste(0, last_half)
    job = load(tmp_path, {f"photos/front.{kind.lower()}": saved(picture, kind)})
    assert (len(job.device_photos), ["plain black" in notice.message for notice in job.notices]) == (1, [True])


def test_a_phones_heic_photo_is_printed_upright(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6  # to be turned a quarter to the right
    photo = saved(flag(), "HEIF", exif=exif.tobytes())

    assert [each.caption for each in load(tmp_path, {"photos/IMG_1.HEIC": photo}).device_photos] == ["IMG 1"]
    assert red_corner(prepare_picture("IMG_1.HEIC", photo)) == "top right"


def test_a_white_half_that_is_stored_as_zeros_is_whole(tmp_path):
    picture = speckled()
    picture.paste("white", (0, 32, 96, 64))
    assert load(tmp_path, {"photos/front.tiff": saved(picture.convert("CMYK"), "TIFF")}).notices == ()


def test_a_photo_with_a_malformed_resolution_is_printed_upright():
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x011A: 72.0, 0x0128: 2})
    as_a_byte = exif.tobytes().replace(b"\x01\x1a\0\5", b"\x01\x1a\0\1")  # the resolution should be a fraction
    assert as_a_byte != exif.tobytes()
    assert red_corner(prepare_picture("a.jpg", saved(flag(), "JPEG", exif=as_a_byte))) == "top right"


def test_a_screenshot_with_an_unused_fourth_byte_is_not_transparent():
    pixels = flag().tobytes("raw", "BGRX", 0, -1)
    masks = (0xFF0000, 0xFF00, 0xFF, 0xFF000000)
    header = struct.pack("<IiiHHI20x4I", 124, 160, 120, 1, 32, 3, *masks).ljust(124, b"\0")
    printed = prepare_picture("a.bmp", b"BM" + struct.pack("<I4xI", 138 + len(pixels), 138) + header + pixels)
    assert (Image.open(io.BytesIO(printed)).mode, red_corner(printed)) == ("RGB", "top left")


def test_further_pages_of_a_tiff_are_named(tmp_path):
    job = load(tmp_path, {"photos/both.tif": saved(flag(), "TIFF", save_all=True, append_images=[flag()])})
    assert [notice.message[:19] for notice in job.notices] == ["Only the first page"]


@pytest.mark.parametrize("tag", [0x010F, 0x011A, 0x0128, 0x8769, 0x8825, 0x0213])
@pytest.mark.parametrize("kind", [1, 2, 3, 5, 7, 11, 99])
def test_a_malformed_exif_tag_does_not_matter(tag, kind):
    entries = struct.pack("<HHII", 0x0112, 3, 1, 6) + struct.pack("<HHI4s", tag, kind, 1, b"\x08\0\0\0")
    photo = saved(flag(), "JPEG", exif=b"Exif\0\0II*\0\x08\0\0\0\x02\0" + entries + bytes(4))

    assert picture_size(photo) == (160, 120)
    assert red_corner(prepare_picture("front.jpg", photo)) == "top right"


def plots_of(content, rotate=0, **pictures):
    """Each picture is an image, or an image and its mask. /Form draws /P at half its size."""
    pdf, stream = pikepdf.new(), io.BytesIO()

    def stored(image, mask=None):
        space = {"RGB": Name.DeviceRGB, "L": Name.DeviceGray}[image.mode]
        size = {"Width": image.width, "Height": image.height}
        item = pdf.make_stream(image.tobytes(), Subtype=Name.Image, ColorSpace=space, BitsPerComponent=8, **size)
        if mask:
            item.SMask = stored(mask)
        return item

    drawings = Dictionary({f"/{name}": stored(*images) for name, images in pictures.items()})
    form = pdf.make_stream(b"80 0 0 60 0 0 cm /P Do", Subtype=Name.Form, BBox=[0, 0, 80, 60])
    form.Resources = Dictionary(XObject=Dictionary(dict(drawings.items())))
    drawings.Form = form
    page = pdf.add_blank_page()
    page.Rotate, page.Resources, page.Contents = rotate, Dictionary(XObject=drawings), pdf.make_stream(content)
    pdf.save(stream)
    with pypdfium2.PdfDocument(stream.getvalue()) as document:
        return [data for _, data in pictures_on(document[0])]


@pytest.mark.parametrize(
    ("content", "rotate", "corner"),
    [
        (b"160 0 0 120 40 300 cm /P Do", 0, "top left"),
        (b"160 0 0 -120 40 420 cm /P Do", 0, "bottom left"),
        (b"0 160 -120 0 160 300 cm /P Do", 0, "bottom left"),
        (b"160 0 0 120 40 300 cm /P Do", 90, "top right"),
        (b"160 0 0 120 40 300 cm /P Do", 180, "bottom right"),
        (b"160 0 0 120 40 300 cm /P Do", 270, "bottom left"),
        (b"2 0 0 -2 300 700 cm /Form Do", 0, "bottom left"),
    ],
)
def test_a_plot_in_a_pdf_keeps_its_placement(content, rotate, corner):
    (plot,) = plots_of(content, rotate, P=[flag()])
    assert red_corner(plot) == corner
    assert sorted(picture_size(plot)) == pytest.approx([120, 160], abs=2)


@pytest.mark.parametrize("size", [(160, 120), (2, 2)])
def test_a_plot_in_a_pdf_keeps_its_mask(size):
    (plot,) = plots_of(b"160 0 0 120 40 300 cm /P Do", P=[Image.new("RGB", size), flag().getchannel("R")])
    image = Image.open(io.BytesIO(plot))
    assert (image.getpixel((5, 5)), image.getpixel((image.width - 5, 5))) == ((0, 0, 0), WHITE)
    assert image.width >= 160


def test_strips_are_one_plot_and_what_lies_off_the_page_is_none():
    content = b"q 160 0 0 60 40 360 cm /P Do Q q 160 0 0 60 40 300 cm /Q Do Q 160 0 0 60 900 0 cm /P Do"
    (plot,) = plots_of(content, P=[flag().crop((0, 0, 160, 60))], Q=[flag().crop((0, 60, 160, 120))])
    assert (picture_size(plot), red_corner(plot)) == ((160, 120), "top left")
