import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont
from fontTools.ttLib.tables.TupleVariation import TupleVariation

from rfreport.errors import OutputError
from rfreport.render.single_html import single_html
from tests.render.pdf.documents import build, document, page_picture, texts

UNASSIGNED = "\u0378"  # no font on any machine has it


def font_of_blocks(path, letters, height=800):
    """Each letter is a black block, one em wide."""
    is_truetype = path.suffix == ".ttf"
    names = [".notdef", *(f"u{ord(letter):04X}" for letter in letters)]

    def block():
        pen = TTGlyphPen(None) if is_truetype else T2CharStringPen(1000, None)
        pen.moveTo((0, 0))
        for corner in ((0, height), (1000, height), (1000, 0)):
            pen.lineTo(corner)
        pen.closePath()
        return pen.glyph() if is_truetype else pen.getCharString()

    builder = FontBuilder(1000, isTTF=is_truetype)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict(zip(map(ord, letters), names[1:], strict=True)))
    if is_truetype:
        builder.setupGlyf({name: block() for name in names})
    else:
        builder.setupCFF("Blocks", {}, {name: block() for name in names}, {})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Blocks", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return path


def black_pixels(pdf):
    return page_picture(pdf, 0).convert("L").histogram()[0]


@pytest.mark.parametrize("name", ["blocks.ttf", "blocks.otf"])
def test_lab_font_prints_only_what_ours_lack(tmp_path, name):
    font = font_of_blocks(tmp_path / name, "华한✓i")
    source = document('<p style="font-size: 50pt">华한✓i</p>', fonts=(font,), running="")

    laid_out = build(source, tmp_path / "cache")

    assert texts(laid_out.pdf) == ["华한✓i"]
    assert black_pixels(laid_out.pdf) == pytest.approx(3 * 50 * 40, rel=0.05)
    assert single_html(source, tmp_path / "cache", laid_out).count('@font-face { font-family: "Lab Font 1"') == 1


def test_variable_font_prints_at_its_regular_weight(tmp_path):
    """Like Noto Sans SC, it is thin by default: the block's height is its weight, from 100 to 900."""
    builder = FontBuilder(font=TTFont(font_of_blocks(tmp_path / "blocks.ttf", "华", height=100)))
    weights = {"Thin": 100, "Regular": 400, "Black": 900}
    instances = [{"stylename": name, "location": {"wght": weight}} for name, weight in weights.items()]
    builder.setupFvar([("wght", 100, 100, 900, "Weight")], instances)
    growth = [(0, 0), (0, 800), (0, 800), (0, 0), *[(0, 0)] * 4]
    builder.setupGvar({"u534E": [TupleVariation({"wght": (0, 1, 1)}, growth)]})
    builder.font["OS/2"].usWeightClass = 100
    builder.save(tmp_path / "variable.ttf")

    laid_out = build(document('<p style="font-size: 100pt">华', fonts=(tmp_path / "variable.ttf",)), tmp_path / "cache")

    assert black_pixels(laid_out.pdf) == pytest.approx(100 * 40, rel=0.05)


def test_collection_of_fonts_is_used(tmp_path):
    collection = TTCollection()
    collection.fonts = [TTFont(font_of_blocks(tmp_path / f"{n}.ttf", letter)) for n, letter in enumerate("华한")]
    collection.save(tmp_path / "both.ttc")

    laid_out = build(document('<p style="font-size: 100pt">华한', fonts=(tmp_path / "both.ttc",)), tmp_path / "cache")

    assert black_pixels(laid_out.pdf) == pytest.approx(2 * 100 * 80, rel=0.05)


def test_changed_font_file_is_used(tmp_path):
    def ink(height):
        font = font_of_blocks(tmp_path / "blocks.ttf", "华", height)
        return black_pixels(build(document('<p style="font-size: 100pt">华', fonts=(font,)), tmp_path / "cache").pdf)

    assert (ink(800), ink(400)) == pytest.approx((8000, 4000), rel=0.05)


@pytest.mark.parametrize("html", [UNASSIGNED, f'<svg width="50" height="50"><text y="20">{UNASSIGNED}</text></svg>'])
def test_missing_glyph_says_where_to_put_a_font(tmp_path, html):
    with pytest.raises(OutputError, match=r"Chapter 1: no font can print .*U\+0378.*fonts/ folder of the lab profile"):
        build(document(html), tmp_path)


def test_damaged_font_is_named(tmp_path):
    (tmp_path / "broken.ttf").write_bytes(b"not a font")

    with pytest.raises(OutputError, match=r"broken\.ttf is damaged or not a font"):
        build(document("A", fonts=(tmp_path / "broken.ttf",)), tmp_path / "cache")
