"""The side of the device that the operator has named over a printout."""

import re

from rfreport.rules.sar.positions import sides_in

_FIRST_SCAN = re.compile(r"(?:Area|Zoom)[\s-]*Scan\s*\(", re.I)
# A lab may well call its phantoms Left and Right.
_OTHER_FIELD = re.compile(r"(?:Phantom|section|DUT|Type|Laboratory|Medium)\s*:[^;\n]*|\bright reserved", re.I)


def sides_in_title(text: str) -> frozenset[str]:
    """Return the sides that the text of a DASY printout names before its first scan."""
    return sides_in(_OTHER_FIELD.sub(" ", _FIRST_SCAN.split(text, maxsplit=1)[0]))
