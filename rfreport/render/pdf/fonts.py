"""The fonts that a document may use, and cutting one down to the glyphs that it did use."""

import io
import logging
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from rfreport.errors import OutputError
from rfreport.render.pdf import installation
from rfreport.render.pdf.cache import digest
from rfreport.render.pdf.task import Task
from rfreport.resources import TEMPLATES

_FAMILIES = {"Report Sans": "LiberationSans", "Report Serif": "LiberationSerif"}
_STYLES = {"Regular": (400, False), "Bold": (700, False), "Italic": (400, True), "BoldItalic": (700, True)}
_OUR_FAMILY = re.compile(r"""(["']?)Report (?:Sans|Serif)\1""")
_LAB_FAMILY = "Lab Font"
_TABLES_FOR_SHAPING = ["GSUB", "GPOS", "GDEF", "kern", "BASE", "JSTF", "MATH", "FFTM"]


@dataclass(frozen=True)
class Face:
    family: str
    weight: int
    italic: bool
    path: Path
    content_hash: str


def load_faces(lab_fonts: Sequence[Path]) -> tuple[Face, ...]:
    ours = [
        _face(family, weight, italic, TEMPLATES / "fonts" / f"{stem}-{style}.ttf")
        for family, stem in _FAMILIES.items()
        for style, (weight, italic) in _STYLES.items()
    ]
    # Regular before bold, since the first font that has a letter prints it.
    ordered = sorted(lab_fonts, key=lambda path: bool(re.search("bold|italic|black|light|thin", path.stem.lower())))
    return (*ours, *(_face(f"{_LAB_FAMILY} {number}", 400, False, path) for number, path in enumerate(ordered, 1)))


def is_lab_face(face: Face) -> bool:
    return face.family not in _FAMILIES


def font_face_css(faces: Iterable[Face], url_of: Callable[[Face], str]) -> str:
    return "".join(
        f'@font-face {{ font-family: "{face.family}"; font-weight: {face.weight}; '
        f"font-style: {'italic' if face.italic else 'normal'}; src: url({url_of(face)}) }}\n"
        for face in faces
    )


def with_fallbacks(css: str, faces: Iterable[Face]) -> str:
    """Name the lab's fonts wherever the CSS names ours, so that they come before the system's."""
    fallbacks = "".join(f', "{face.family}"' for face in faces if is_lab_face(face))
    return _OUR_FAMILY.sub(lambda family: family[0] + fallbacks, css)


def read_font(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise OutputError(f"The font {path} cannot be read ({error.strerror}). Put it back and build again.") from error


def subset_task(path: Path, content_hash: str, index: int, weight: int, glyphs: Sequence[int]) -> Task:
    """For the PDF. Glyphs keep their numbers, by which the pages of every part already call them."""
    key = digest("glyphs", installation.software(), content_hash, repr((index, weight, list(glyphs))))
    return Task(path.name, key, 30, partial(_keep_glyphs, path, content_hash, index, weight, glyphs))


def web_font_task(face: Face, characters: str) -> Task:
    """For report.html: the font with these characters alone."""
    key = digest("characters", installation.software(), face.content_hash, characters)
    return Task(face.path.name, key, 30, partial(_keep_characters, face, characters))


def _face(family: str, weight: int, italic: bool, path: Path) -> Face:
    return Face(family, weight, italic, path, digest(read_font(path)))


def _keep_glyphs(path: Path, content_hash: str, index: int, weight: int, glyphs: Sequence[int]) -> bytes:
    from fontTools import subset

    def cut(font: Any) -> Any:
        options = subset.Options(retain_gids=True, hinting=False, desubroutinize=True, notdef_outline=True)
        _drop_tables(font, _TABLES_FOR_SHAPING)
        subsetter = subset.Subsetter(options)
        subsetter.populate(gids=glyphs)
        subsetter.subset(font)
        return _at_weight(font, weight) if "fvar" in font else font

    return _edit(path, content_hash, index, cut)


def _keep_characters(face: Face, characters: str) -> bytes:
    from fontTools import subset

    def cut(font: Any) -> Any:
        if not is_lab_face(face):
            _drop_tables(font, ["GPOS"])  # ours have their kerning in the far smaller `kern` table too
        subsetter = subset.Subsetter(subset.Options(layout_features=["*"], legacy_kern=True, hinting=False))
        subsetter.populate(text=characters)
        subsetter.subset(font)
        return font

    return _edit(face.path, face.content_hash, 0, cut)


def _drop_tables(font: Any, tags: Iterable[str]) -> None:
    """The subsetter would parse them before dropping them, which is nine tenths of its time."""
    for tag in tags:
        if tag in font:
            del font[tag]


def _at_weight(font: Any, weight: int) -> Any:
    """A PDF cannot hold a variable font."""
    from fontTools.varLib.instancer import instantiateVariableFont

    axes = {
        axis.axisTag: min(max(weight, axis.minValue), axis.maxValue) if axis.axisTag == "wght" else None
        for axis in font["fvar"].axes
    }
    return instantiateVariableFont(font, axes, downgradeCFF2="CFF2" in font)


def _edit(path: Path, content_hash: str, index: int, change: Callable[[Any], Any]) -> bytes:
    from fontTools.ttLib import TTFont

    content = read_font(path)
    if digest(content) != content_hash:
        raise OutputError(f"The font {path} changed while the report was being built. Build again.")
    logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on every table that it drops
    output = io.BytesIO()
    try:
        font = change(TTFont(io.BytesIO(content), fontNumber=index, recalcTimestamp=False, recalcBBoxes=False))
        font.flavor = None
        font.save(output)
    except Exception as error:  # a damaged font can make fontTools raise anything
        raise OutputError(
            f"The font {path.name} cannot be put into the report ({error}). Put another .ttf or .otf file with the "
            "same letters into the fonts/ folder of the lab profile."
        ) from error
    return output.getvalue()
