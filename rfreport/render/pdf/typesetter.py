"""Runs WeasyPrint on one part. It logs its faults and carries on; here they become errors and warnings."""

import functools
import logging
import os
import re
import unicodedata
import urllib.request
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import weasyprint
from weasyprint.css.counters import CounterStyle
from weasyprint.text.ffi import ffi, fontconfig
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcherResponse

from rfreport.errors import OutputError
from rfreport.render.pdf.cache import digest
from rfreport.render.pdf.fonts import Face, font_face_css, read_font
from rfreport.render.pdf.layout import Request, Style
from rfreport.render.pdf.overflow import overflow_warnings
from rfreport.render.pdf.sheets import Anchor, Bookmark, Geometry, Link, Sheets, UsedFont
from rfreport.render.pictures import media_type

POINTS_PER_PX = 0.75
MOST_LETTERS_NAMED = 8
_FONT_FOR_SCRIPT = {
    "CJK": "Noto Sans SC (Chinese), Noto Sans TC or Noto Sans JP",
    "HANGUL": "Noto Sans KR",
    "HIRAGANA": "Noto Sans JP",
    "KATAKANA": "Noto Sans JP",
    "THAI": "Noto Sans Thai",
    "ARABIC": "Noto Sans Arabic",
    "DEVANAGARI": "Noto Sans Devanagari",
}


class _Fetcher:
    """Serves what it was given, and data: URLs. It has no way to reach a file or the network."""

    _fail_on_errors = False  # WeasyPrint reads this of any fetcher

    def __init__(self, pictures: Mapping[str, bytes], faces: tuple[Face, ...] = ()) -> None:
        self._pictures = pictures
        self._fonts = {_font_url(face): face.path for face in faces}
        self.refused: list[str] = []

    def __call__(self, url: str) -> Any:
        scheme, _, key = url.partition(":")
        if scheme == "asset" and key in self._pictures:
            return URLFetcherResponse(url, self._pictures[key], {"Content-Type": media_type(self._pictures[key])})
        if url in self._fonts:
            return URLFetcherResponse(url, read_font(self._fonts[url]))
        if scheme == "data":
            response = urllib.request.DataHandler().data_open(urllib.request.Request(url))
            return URLFetcherResponse(url, response.read(), dict(response.headers))
        self.refused.append(url)
        raise ValueError("it is not one of the report's pictures")


class _FontsLeftOut(dict[Any, Any]):
    """Collects the fonts that are drawn with, but shows none to the code that would embed them in this part."""

    def values(self) -> Any:
        return ()


class _Log(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.errors: list[str] = []
        self.warnings: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        message = re.sub(r"(data:[^\s'\"]{30})[^\s'\"]+", r"\1…", record.getMessage())
        (self.errors if record.levelno >= logging.ERROR else self.warnings).append(message)


@contextmanager
def _captured_log() -> Iterator[_Log]:
    logger, log = logging.getLogger("weasyprint"), _Log()
    before = logger.level, logger.propagate, logger.disabled
    logger.setLevel(logging.WARNING)
    logger.propagate = logger.disabled = False
    logger.addHandler(log)
    try:
        yield log
    finally:
        logger.removeHandler(log)
        logger.setLevel(before[0])
        logger.propagate, logger.disabled = before[1:]


def typeset(request: Request) -> Sheets:
    fonts = _font_configuration(request.style.faces, request.style.system_fonts)
    stylesheet, counters, style_warnings = _stylesheet(request.style)
    fetcher = _Fetcher(request.pictures)
    with _captured_log() as log:
        stylesheets = [stylesheet, weasyprint.CSS(string=request.extra_css, url_fetcher=fetcher)]
        source = weasyprint.HTML(string=f'<!DOCTYPE html><html lang="en"><body>{request.body}', url_fetcher=fetcher)
        document = source.render(fonts, CounterStyle(counters), stylesheets=stylesheets)
        pages = document.pages
        anchors, links, bookmarks = _take_anchors(pages), _take_links(pages), _take_bookmarks(pages)
        overflows = overflow_warnings(page._page_box for page in pages)
        document.metadata.attachments = []
        document.fonts = _FontsLeftOut()
        pdf = document.write_pdf()
    used = list(dict.values(document.fonts))
    if problems := [*_resource_problems(request, fetcher, log.errors), *_missing_letters(used)]:
        raise OutputError("\n".join(f"{request.name}: {problem}" for problem in dict.fromkeys(problems)))
    warnings = [f"{request.name}: {warning}" for warning in dict.fromkeys([*overflows, *log.warnings])]
    used_fonts = [_describe_font(font, request.style.faces, fonts) for font in used]
    return Sheets(pdf, list(map(_geometry, pages)), anchors, links, bookmarks, used_fonts, style_warnings + warnings)


def _font_url(face: Face) -> str:
    return f"font:{face.content_hash}"


@functools.lru_cache(maxsize=1)
def _font_configuration(faces: tuple[Face, ...], system_fonts: str) -> Any:
    """`system_fonts` only makes a warm worker look again when a font has been installed."""
    fonts = FontConfiguration()
    for face in faces:
        with _captured_log() as log:
            weasyprint.CSS(string=font_face_css([face], _font_url), font_config=fonts, url_fetcher=_Fetcher({}, faces))
        if log.warnings or log.errors:
            raise OutputError(
                f"{face.path.name} is damaged or not a font. Replace it with a .ttf or .otf file, or take it out of "
                "the fonts/ folder of the lab profile."
            )
    return fonts


@functools.lru_cache(maxsize=1)
def _stylesheet(style: Style) -> tuple[Any, Any, list[str]]:
    counters, fetcher = CounterStyle(), _Fetcher({})
    with _captured_log() as log:
        stylesheet = weasyprint.CSS(string=style.css, url_fetcher=fetcher, counter_style=counters)
    if log.errors:
        raise OutputError("\n".join(f"Style sheet: {error}. Correct the style's CSS." for error in log.errors))
    return stylesheet, counters, [f"Style sheet: {warning}" for warning in log.warnings]


def _resource_problems(request: Request, fetcher: _Fetcher, errors: list[str]) -> Iterator[str]:
    for url in fetcher.refused:
        yield (
            f"the picture or file {url} is missing. A report can use only the pictures in its job folder and lab "
            "profile: put it there, or take it out of the template."
        )
    for error in errors:
        if names := [name for key, name in request.picture_names.items() if f"asset:{key}" in error]:
            yield f"the picture {names[0]} cannot be drawn. Save it again as JPEG or PNG."
        elif not any(url in error for url in fetcher.refused):
            yield f"{error}. Correct the template or the picture that this names."


def _missing_letters(fonts: list[Any]) -> Iterator[str]:
    letters = {chr(code) for font in fonts for code in font.missing}
    for font in fonts:
        if font.bitmap or font.png or font.svg or font.colr:  # such fonts have no outlines to embed
            letters.update(*font.to_unicode.values())
    if not letters:
        return
    named = ", ".join(
        f"{letter if letter.isprintable() else 'an invisible character'} (U+{ord(letter):04X})"
        for letter in sorted(letters)[:MOST_LETTERS_NAMED]
    )
    more = f" and {len(letters) - MOST_LETTERS_NAMED} more" if len(letters) > MOST_LETTERS_NAMED else ""
    scripts = {unicodedata.name(letter, "").partition(" ")[0] for letter in letters}
    advice = " and ".join(dict.fromkeys(font for script, font in _FONT_FOR_SCRIPT.items() if script in scripts))
    yield (
        f"no font can print {named}{more}. Put a font that has them (.ttf or .otf), such as "
        f"{advice or 'Noto Sans Symbols'}, into the fonts/ folder of the lab profile, or take them out of the text."
    )


def _describe_font(font: Any, faces: tuple[Face, ...], configuration: Any) -> UsedFont:
    content_hash = digest(font.file_content)
    path = next((face.path for face in faces if face.content_hash == content_hash), None)
    system_path = None if path else _find_font_file(configuration, font.file_content, font.family)
    name = font.name.decode().partition("+")[2]
    glyphs = [(glyph, font.widths[glyph], text) for glyph, text in sorted(font.to_unicode.items())]
    weight = round(font.variations.get("wght", font.weight)) if "fvar" in font.tables else 0
    index = font.index & 0xFFFF  # the upper half numbers the instances of a variable font
    return UsedFont(
        font.hash, name, content_hash, system_path, index, weight, font.flags, font.ascent, font.descent, glyphs
    )


def _find_font_file(configuration: Any, content: bytes, family: str) -> str:
    installed = fontconfig.FcConfigGetFonts(configuration._config, fontconfig.FcSetSystem)
    name = ffi.new("FcChar8 **")
    for number in range(installed.nfont):
        if fontconfig.FcPatternGetString(installed.fonts[number], b"file", 0, name) == fontconfig.FcResultMatch:
            path = Path(os.fsdecode(ffi.string(name[0])))
            if path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content:
                return str(path)
    raise OutputError(
        f"The font {family} cannot be put into the report. Put it as a .ttf or .otf file into the fonts/ folder of "
        "the lab profile."
    )


def _points(length_px: float) -> float:
    return round(length_px * POINTS_PER_PX, 3)


def _geometry(page: Any) -> Geometry:
    box = page._page_box
    lengths = page.width, page.height, box.margin_top, box.margin_right, box.margin_bottom, box.margin_left
    return Geometry(*map(_points, lengths))


# Each of these empties the pages' own list, as WeasyPrint knows only the targets in this part.


def _take_anchors(pages: list[Any]) -> list[Anchor]:
    anchors: dict[str, Anchor] = {}
    for number, page in enumerate(pages):
        for name, (x, y, *_) in page.anchors.items():
            anchors.setdefault(name, Anchor(name, number, _points(x), _points(page.height - y)))
        page.anchors = {}
    return list(anchors.values())


def _take_links(pages: list[Any]) -> list[Link]:
    links = []
    for number, page in enumerate(pages):
        for kind, target, (left, top, right, bottom), _ in page.links:
            if kind == "internal" or (kind == "external" and target.startswith(("https:", "http:", "mailto:"))):
                area = map(_points, (left, page.height - bottom, right, page.height - top))
                links.append(Link(f"#{target}" if kind == "internal" else target, number, *area))
        page.links = []
    return list(dict.fromkeys(links))


def _take_bookmarks(pages: list[Any]) -> list[Bookmark]:
    bookmarks = []
    for number, page in enumerate(pages):
        for level, label, (x, y), _ in page.bookmarks:
            bookmarks.append(Bookmark(" ".join(label.split()), level, number, _points(x), _points(page.height - y)))
        page.bookmarks = []
    return bookmarks
