import io

import docx
import pikepdf
import pytest
from pikepdf import Dictionary, Name
from PIL import Image, ImageChops

from rfreport.errors import OutputError
from rfreport.render.pdf.annotations import as_bytes, give_appearances
from rfreport.render.word.pictures import Pictures, Room
from tests.render.pdf.documents import attach, build, certificate, document, objects_with, page_picture, texts


def area_of(colour, pdf):
    red, green, blue = page_picture(pdf, 0).split()
    strong, weak = (red, blue) if colour == "red" else (blue, green)
    return ImageChops.subtract(strong, weak).point(lambda value: 255 * (value > 200)).getbbox()


def test_attached_pages_are_numbered_marked_and_bookmarked(tmp_path):
    annex = '<h1>Annex</h1>See <a class="page-ref" href="#probe"></a>'

    laid_out = build(document(annex, attach(certificate(count=2), tmp_path), "End", draft=True), tmp_path / "cache")

    assert (laid_out.anchors, laid_out.warnings) == ({"probe": 2}, ())
    assert texts(laid_out.pdf)[::2] == [
        "Annex See 2 Report R-0 Page 1 of 4 DRAFT",
        "Calibrated Report R-0 Page 3 of 4 DRAFT",
    ]
    with pikepdf.open(io.BytesIO(laid_out.pdf)) as pdf:
        assert pdf.open_outline().root[0].children[0].title == "Probe certificate"


@pytest.mark.parametrize("pdfa", [False, True])
@pytest.mark.parametrize(
    ("size", "rotate", "page_area", "red_corner"),
    [
        ((200, 200), 0, (57, 85, 539, 567), (57, 422)),
        ((600, 1200), 90, (57, 85, 539, 326), (57, 85)),
        ((600, 1200), 180, (123, 85, 473, 785), (438, 85)),
    ],
)
def test_any_size_and_rotation_fits_the_margins(tmp_path, size, rotate, page_area, red_corner, pdfa):
    pdf = build(document(attach(certificate(size, rotate), tmp_path), pdfa=pdfa), tmp_path / "cache").pdf

    assert area_of("blue", pdf) == pytest.approx(page_area, abs=2)
    assert area_of("red", pdf)[:2] == pytest.approx(red_corner, abs=2)
    assert objects_with(pdf, "/Subtype", "/Image") == pdfa


def test_stamps_stay_and_active_content_goes(tmp_path):
    source = certificate()
    script = source.make_indirect(Dictionary(S=Name.JavaScript, JS="app.alert(1)"))
    stamp = source.make_stream(b"BT /F 12 Tf 5 5 Td (Approved) Tj ET", Subtype=Name.Form, BBox=[0, 0, 99, 20])
    stamp.Resources, stamp.AA = Dictionary(Font=source.pages[0].Resources.Font), Dictionary(O=script)
    source.Root.OpenAction = script
    source.pages[0].AA = Dictionary(O=script)
    source.pages[0].Annots = [
        source.make_indirect(Dictionary(Subtype=Name.Link, Rect=[0, 0, 9, 9], A=script)),
        source.make_indirect(Dictionary(Subtype=Name.Stamp, Rect=[200, 400, 299, 420], AP=Dictionary(N=stamp))),
    ]
    source.attachments["tool.exe"] = b"MZ"

    pdf = build(document(attach(source, tmp_path)), tmp_path / "cache").pdf

    assert texts(pdf)[0].startswith("Calibrated Approved")
    assert [objects_with(pdf, key) for key in ("/JS", "/AA", "/EF", "/Annots", "/OpenAction")] == [0] * 5


def test_locked_broken_and_changed_files_are_named(tmp_path):
    def refusal(attachment):
        with pytest.raises(OutputError) as raised:
            build(document(attachment), tmp_path / "cache")
        return str(raised.value)

    locked = attach(certificate(), tmp_path, encryption=pikepdf.Encryption(user="secret", owner="secret"))
    assert refusal(locked).startswith("probe.pdf is locked with a password")
    assert refusal(attach(b"%PDF-1.7 and no more", tmp_path)).startswith("probe.pdf is damaged")
    assert refusal(locked).startswith("probe.pdf changed while")
    assert refusal(attach(pikepdf.new(), tmp_path)).startswith("probe.pdf has no pages")


def test_file_that_only_forbids_editing_is_attached(tmp_path):
    protected = attach(certificate(), tmp_path, encryption=pikepdf.Encryption(user="", owner="secret"))

    assert texts(build(document(protected), tmp_path / "cache").pdf)[0].startswith("Calibrated")


def test_repaired_file_gives_a_warning(tmp_path):
    whole = attach(certificate(), tmp_path).path.read_bytes()

    (warning,) = build(document(attach(whole[:-20], tmp_path)), tmp_path / "cache").warnings

    assert warning.startswith("probe.pdf has faults")


def with_annotations(*annotations, need_appearances=False):
    source = certificate()
    source.pages[0].Annots = [source.make_indirect(Dictionary(Rect=[100, 500, 400, 540], **one)) for one in annotations]
    fields = [one for one in source.pages[0].Annots if one.Subtype == Name.Widget]
    source.Root.AcroForm = Dictionary(Fields=fields, NeedAppearances=need_appearances, DA="/Helv 0 Tf 1 g")
    return source


FIELD = {"Subtype": Name.Widget, "FT": Name.Tx, "T": "value"}


@pytest.mark.parametrize(
    ("annotation", "printed"),
    [
        (FIELD | {"V": "εr = 41.5 ± 5 % at 22 ℃"}, "εr = 41.5 ± 5 % at 22 °C"),
        (FIELD | {"V": "σ = 0.97\rS/m", "Ff": 1 << 12}, "σ = 0.97 S/m"),
        (FIELD | {"V": "long " * 40 + "end", "DA": "/Helv 14 Tf"}, "long " * 40 + "end"),
        (FIELD | {"FT": Name.Ch, "V": "h", "Opt": [["b", "Body"], ["h", "Head"]]}, "Head"),
        (FIELD | {"FT": Name.Btn, "V": Name.Yes}, "X"),
        ({"Subtype": Name.FreeText, "Contents": "ConvF corrected to 7.6", "DA": "1 0 0 rg"}, "ConvF corrected to 7.6"),
    ],
)
@pytest.mark.parametrize("need_appearances", [True, False])
def test_text_that_is_left_to_the_viewer_is_printed(tmp_path, annotation, printed, need_appearances):
    source = with_annotations(annotation, need_appearances=need_appearances)

    laid_out = build(document(attach(source, tmp_path), running=""), tmp_path / "cache")

    assert (texts(laid_out.pdf), laid_out.warnings) == ([f"Calibrated {printed}"], ())


def test_a_stale_look_of_a_field_gives_way_to_its_value(tmp_path):
    source = with_annotations(FIELD | {"V": "new"}, need_appearances=True)
    stale = source.make_stream(b"BT /F 12 Tf 5 5 Td (old) Tj ET", Subtype=Name.Form, BBox=[0, 0, 300, 40])
    stale.Resources, source.pages[0].Annots[0].AP = Dictionary(Font=source.pages[0].Resources.Font), Dictionary(N=stale)
    assert texts(build(document(attach(source, tmp_path), running=""), tmp_path / "cache").pdf) == ["Calibrated new"]


@pytest.mark.parametrize("pdfa", [False, True])
@pytest.mark.parametrize(
    "annotation",
    [
        {"Subtype": Name.Square, "IC": [0, 1, 0]},
        {"Subtype": Name.FreeText, "Contents": "WW", "DA": "/F 30 Tf 0 1 0 rg"},
    ],
)
def test_a_mark_with_no_look_of_its_own_is_drawn(tmp_path, annotation, pdfa):
    pdf = build(document(attach(with_annotations(annotation), tmp_path), pdfa=pdfa), tmp_path / "cache").pdf
    assert page_picture(pdf, 0).crop((135, 280, 175, 310)).getchannel("G").getextrema()[1] > 200


@pytest.mark.parametrize(
    ("annotation", "warning"),
    [
        ({"Subtype": Name.Text, "Contents": "Void after repair"}, 'the note "Void after repair" is not printed'),
        ({"Subtype": Name.Line, "L": [100, 500, 400, 540]}, "a mark (Line) is not printed"),
        (FIELD | {"V": "华"}, '"华" may be incomplete'),
    ],
)
def test_what_cannot_be_printed_is_named(tmp_path, annotation, warning):
    (said,) = build(document(attach(with_annotations(annotation), tmp_path)), tmp_path / "cache").warnings
    assert said.startswith(f"probe.pdf: on page 1, {warning}")


def marked(source, **entries):
    """The certificate with one annotation."""
    source.pages[0].Annots = [source.make_indirect(Dictionary(**{"Rect": [100, 300, 300, 330], **entries}))]
    return source


def test_text_that_is_stored_in_an_unusual_place_is_drawn():
    source = certificate()
    blank = Dictionary(N=source.make_stream(b"/Tx BMC EMC", Subtype=Name.Form, BBox=[0, 0, 200, 30]))
    for entries in (
        {"Subtype": Name.FreeText, "RC": "<body><p>ConvF <b>7.9</b></p></body>"},
        {"Subtype": Name.Widget, "FT": Name.Tx, "V": "ConvF 7.9", "AP": blank},
        {"Subtype": Name.Widget, "FT": Name.Btn, "Ff": 1 << 16, "MK": Dictionary(CA="ConvF 7.9")},
    ):
        with pikepdf.open(io.BytesIO(as_bytes(marked(source, **entries)))) as pdf:
            assert give_appearances(pdf).warnings == []
            pdf.flatten_annotations("screen")
            assert "ConvF 7.9" in texts(as_bytes(pdf))[0]


def test_a_tick_box_with_no_chosen_state_shows_its_value():
    source = certificate()
    tick = source.make_stream(b"0 0 9 9 re f", Subtype=Name.Form, BBox=[0, 0, 9, 9])
    marked(source, Subtype=Name.Widget, FT=Name.Btn, V=Name.Yes, AP=Dictionary(N=Dictionary(Yes=tick)))
    give_appearances(source)
    assert source.pages[0].Annots[0]["/AS"] == "/Yes"


def test_a_solid_highlight_hides_nothing():
    source = pikepdf.new()
    source.add_blank_page().Contents = source.make_stream(b"0 0 700 800 re f")
    yellow = source.make_stream(b"1 1 0 rg 0 0 9 9 re f", Subtype=Name.Form, BBox=[0, 0, 9, 9])
    give_appearances(marked(source, Subtype=Name.Highlight, AP=Dictionary(N=yellow)))
    source.flatten_annotations("screen")
    assert page_picture(as_bytes(source), 0).getextrema()[0] == (0, 0)


@pytest.mark.parametrize(
    ("in_root", "comment", "said"),
    [
        ({"/Collection": Dictionary()}, "", "portfolio"),
        ({"/NeedsRendering": True}, "", "XFA"),
        ({}, "ConvF is 7.9", '"ConvF is 7.9" is not printed'),
    ],
)
def test_what_a_viewer_shows_beside_the_page_is_named(in_root, comment, said):
    source = marked(certificate(), Subtype=Name.Square, Contents=comment)
    for key, value in in_root.items():
        source.Root[key] = value
    (warning,) = give_appearances(source).warnings
    assert said in warning


@pytest.mark.filterwarnings("ignore:This document has 1 form widget")
def test_the_word_copy_shows_a_field_with_no_stored_look_and_no_form(tmp_path):
    source = pikepdf.new()
    source.add_blank_page()
    attachment = attach(marked(source, Subtype=Name.Widget, FT=Name.Tx, V="εr = 41.5", DA="/Helv 24 Tf"), tmp_path)
    part = docx.Document().part

    assert len(list(Pictures(document(attachment), tmp_path).pages(attachment, Room(400, 600, part)))) == 1
    (picture,) = part.package.image_parts
    darkest, _ = Image.open(io.BytesIO(picture.blob)).convert("L").getextrema()
    assert darkest < 50
