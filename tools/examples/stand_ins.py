"""Drawn stand-ins for photos, a logo and calibration certificates."""

from collections.abc import Sequence
from pathlib import Path

import weasyprint
from PIL import Image, ImageDraw, ImageFont

from rfreport.resources import TEMPLATES

_SIZE, _SCALE = (900, 600), 2
_INK, _PAPER, _CASE, _METAL, _LIQUID = "#2b3440", "#eef1f4", "#46525f", "#b9c1ca", "#e7c98a"


def _font(size: int, weight: str = "Regular") -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(TEMPLATES / "fonts" / f"LiberationSans-{weight}.ttf"), size * _SCALE)


class _Sheet:
    def __init__(self) -> None:
        self.image = Image.new("RGB", (_SIZE[0] * _SCALE, _SIZE[1] * _SCALE), _PAPER)
        self._draw = ImageDraw.Draw(self.image)

    def box(self, x: float, y: float, width: float, height: float, fill: str, radius: float = 0) -> None:
        corners = [value * _SCALE for value in (x, y, x + width, y + height)]
        self._draw.rounded_rectangle(corners, radius * _SCALE, fill, _INK, _SCALE)

    def text(self, x: float, y: float, text: str, size: int = 22, fill: str = _INK) -> None:
        self._draw.text((x * _SCALE, y * _SCALE), text, fill, _font(size), "mm")

    def save(self, path: Path) -> None:
        self.text(450, 575, "Drawn stand-in for a photograph", 18, "#6b7682")
        path.parent.mkdir(parents=True, exist_ok=True)
        self.image.resize(_SIZE, Image.Resampling.LANCZOS).quantize(48).save(path, optimize=True)


def device_photo(path: Path, label: str, length_mm: float, width_mm: float, plug: bool = False) -> None:
    sheet, scale = _Sheet(), min(620 / length_mm, 380 / width_mm)
    length, width = length_mm * scale, width_mm * scale
    left, top = 450 - length / 2, 250 - width / 2
    if plug:
        sheet.box(left - 80, 250 - width * 0.22, 90, width * 0.44, _METAL, 3)
    sheet.box(left, top, length, width, _CASE, min(30, width / 4))
    sheet.text(450, 250, label, 26, "white")
    sheet.box(left, 480, length, 34, "white")
    for mm in range(0, int(length_mm) + 1, 10):
        sheet.box(left + mm * scale, 480, 0.5, 18 if mm % 50 == 0 else 10, _INK)
    sheet.text(450, 535, f"{length_mm:g} mm", 20)
    sheet.save(path)


def setup_photo(path: Path, label: str, upright: bool = False) -> None:
    sheet = _Sheet()
    sheet.box(110, 110, 680, 150, _LIQUID, 8)
    sheet.box(440, 20, 14, 215, _METAL, 6)
    sheet.text(260, 185, "Phantom with liquid")
    sheet.text(510, 60, "Probe")
    height = 110 if upright else 40
    sheet.box(310, 282, 280, height, _CASE, 10)
    sheet.box(400, 282 + height, 100, 240 - height, "white", 4)
    sheet.text(450, 282 + height / 2, label, 20, "white")
    sheet.text(560, 480, "Holder")
    sheet.save(path)


def logo(path: Path) -> None:
    image = Image.new("RGB", (1080, 300), "white")
    draw = ImageDraw.Draw(image)
    for radius in (70, 125, 180):
        draw.arc((60 - radius, 150 - radius, 60 + radius, 150 + radius), -48, 48, "#17497a", 22)
    draw.ellipse((36, 126, 84, 174), "#17497a")
    draw.text((290, 105), "Example RF", "#17497a", _font(66, "Bold"), "lm")
    draw.text((294, 220), "Laboratory", _CASE, _font(44), "lm")
    image.quantize(32).save(path, optimize=True)


def probe_certificate(job: Path, calibrated: str) -> None:
    facts = (
        ("Object", "E-field probe EX3DV4"),
        ("Serial", "3893"),
        ("Calibrated", calibrated),
        ("Range", "450 MHz to 6 GHz"),
    )
    certificate(job / "certificates" / "Probe_EX3DV4.pdf", "Calibration of a probe", facts)


def certificate(path: Path, title: str, facts: Sequence[tuple[str, str]]) -> None:
    rows = "".join(f"<tr><th>{name}<td>{value}" for name, value in facts)
    font = (TEMPLATES / "fonts" / "LiberationSerif-Regular.ttf").as_uri()
    html = f"""<style>@font-face {{ font-family: Text; src: url({font}) }} @page {{ size: A4; margin: 18mm }}
        body {{ font: 12pt Text; border: 3pt double #555; height: 225mm; padding: 14mm; margin: 0 }}
        h1, h2, th {{ font-weight: normal; text-align: left }} table {{ width: 100%; margin: 12mm 0 }}
        td, th {{ border-bottom: .5pt solid #999; padding: 3mm 0 }}</style>
        <h2>Example Calibration Service</h2><h1>{title}</h1><table>{rows}</table>
        <p>This page stands in for a calibration certificate. The service and all its values are invented."""
    path.parent.mkdir(parents=True, exist_ok=True)
    weasyprint.HTML(string=html).write_pdf(path)
