"""What the operator has typed over a printout, apart from the fields that describe the sample and the bench."""

import re

from rfreport.rules.sar.positions import sides_in

_FIRST_SCAN = re.compile(r"(?:Area|Zoom)[\s-]*Scan\s*\(", re.I)
# A lab may well call its phantoms Left and Right, and a watch 44 mm.
_OTHER_FIELD = re.compile(
    r"(?:Phantom|section|DUT|Type|Laboratory|Medium|Sensor-Surface)\s*:[^;\n]*"
    r"|(?<![a-z])(?:SAM[ _-](?:left|right|front)|(?:left|right|front)[ _-](?:SAM|phantom))(?![a-z])"
    r"|Liquid\s*(?:level|depth|height)[^;\n]*|\bright reserved",
    re.I,
)


def title_in(text: str) -> str:
    """Return the text of a DASY printout before its first scan, without the fields about the sample and the bench."""
    return _OTHER_FIELD.sub(" ", _FIRST_SCAN.split(text, maxsplit=1)[0])


def sides_in_title(text: str) -> frozenset[str]:
    """Return the sides of the device that the title of a DASY printout names."""
    return sides_in(title_in(text))
