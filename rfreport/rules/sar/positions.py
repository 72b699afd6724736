"""The names of test positions, and which spellings mean the same one."""

import re
from functools import lru_cache

HEAD = ("Left Cheek", "Left Tilt", "Right Cheek", "Right Tilt")
EDGES = ("Left", "Right", "Top", "Bottom")
SURFACES = ("Front", "Back", *EDGES)
DONGLE = ("Horizontal-Up", "Horizontal-Down", "Vertical-Front", "Vertical-Back")
TIP = "Tip"
HEADSET = "Headset"
_WITH = " + "
_BEFORE_ACCESSORY = re.compile(r"\+|\bwith\b", re.IGNORECASE)
_SYNONYMS = {"rear": "back", "touch": "cheek", "tilted": "tilt"}
_FILLERS = {"side", "edge", "face", "surface", "head", "ear", "body", "worn", "of", "position"}
# A tablet's bottom face is not its bottom edge, nor a laptop's back edge its back.
_OWN_SURFACES = ({"bottom", "face"}, {"front", "edge"}, {"back", "edge"})
_SIDE = re.compile(
    r"(?<![a-z])(front|back(?![ -]?off)|rear|left(?! out\b)|right|top|bottom|cheek|tilt(?:ed)?"
    r"|(?<=horizontal[ _-])(?:up|down))(?![a-z])"
)


def with_accessory(position: str, accessory: str) -> str:
    """Return `Back + Belt clip`."""
    return position + _WITH + accessory


def without_accessory(position: str) -> str:
    """Return `Back` for `Back + Belt clip`, and for `Back with belt clip`."""
    return _BEFORE_ACCESSORY.split(position)[0].strip()


def has_headset(position: str) -> bool:
    """Whether the position is one with a headset connected."""
    return position_key(position).endswith("+" + position_key(HEADSET))


def sides_in(text: str) -> frozenset[str]:
    """Return the words of a text that name a side of the device or of the head, such as `back` for `Rear face`."""
    return frozenset(_SYNONYMS.get(word, word) for word in _SIDE.findall(text.casefold()))


def are_other_sides(one: frozenset[str], other: frozenset[str]) -> bool:
    """Whether two texts with these sides speak of different positions. One may say less, as `Left` for `Left Tilt`."""
    return bool(one - other and other - one)


@lru_cache(maxsize=1024)
def position_key(position: str) -> str:
    """Return the same text for all spellings of one position, such as `Rear face`, `back-side` and `Back`."""
    return "+".join(_key_of_part(part) for part in _BEFORE_ACCESSORY.split(position.casefold()))


def _key_of_part(text: str) -> str:
    words = [_SYNONYMS.get(word, word) for word in re.findall(r"[^\W\d_]+|\d+", text)]
    fillers = set(_FILLERS)
    for surface in _OWN_SURFACES:
        if surface <= set(words):
            fillers -= surface
    if "tilt" in words:
        fillers |= {"15", "deg"}
    telling = [word for word in words if word not in fillers]
    return " ".join(sorted(telling or words))
