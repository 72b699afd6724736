"""Test positions: their names, and those that each kind of device and exposure needs."""

import math
import re
from functools import lru_cache

from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook

HEAD = ("Left Cheek", "Left Tilt", "Right Cheek", "Right Tilt")
EDGES = ("Left", "Right", "Top", "Bottom")
SURFACES = ("Front", "Back", *EDGES)
DONGLE = ("Horizontal-Up", "Horizontal-Down", "Vertical-Front", "Vertical-Back")
TIP = "Tip"
HEADSET = "Headset"
_WITH = " + "
_SYNONYMS = {"rear": "back", "touch": "cheek", "tilted": "tilt"}
_FILLERS = {"side", "edge", "face", "surface", "head", "ear", "body", "worn", "of", "position"}
# A tablet's bottom face is not its bottom edge, nor a laptop's back edge its back.
_OWN_SURFACES = ({"bottom", "face"}, {"front", "edge"}, {"back", "edge"})


def with_accessory(position: str, accessory: str) -> str:
    return position + _WITH + accessory


def without_accessory(position: str) -> str:
    return position.partition("+")[0].strip()


@lru_cache(maxsize=1024)
def position_key(position: str) -> str:
    """The same for all spellings of one position: `Rear face`, `back-side` and `Back`."""
    keys = []
    for part in re.split(r"\+|\bwith\b", position.casefold()):
        words = [_SYNONYMS.get(word, word) for word in re.findall(r"[^\W\d_]+|\d+", part)]
        fillers = _FILLERS.difference(*(pair for pair in _OWN_SURFACES if pair <= set(words)))
        fillers |= {"15", "deg"} if "tilt" in words else set()
        keys.append(" ".join(sorted([word for word in words if word not in fillers] or words)))
    return "+".join(keys)


def usual_positions(device_type: str, exposure: str) -> tuple[str, ...]:
    if exposure == "head":
        return HEAD
    if exposure == "face":
        return ("Front",)
    if device_type == "usb-dongle":
        return DONGLE
    if exposure == "body" and device_type == "handset":
        return ("Front", "Back")
    if exposure == "body" and device_type == "tablet":
        return ("Back", *EDGES)
    return SURFACES


def antenna_reach_rule(device_type: str, exposure: str) -> str | None:
    """The rule, if any, by which only surfaces near an antenna are tested."""
    if exposure == "hotspot":
        return "sar-hotspot"
    return "sar-umpc" if device_type == "umpc" and exposure == "body" else None


def hotspot_distance_mm(book: Rulebook, length_mm: float, width_mm: float) -> float:
    """10 mm for a device larger than 9 cm × 5 cm, else 5 mm (KDB 941225 D06)."""
    rule = book["sar-hotspot"]
    short, long = sorted((length_mm, width_mm))
    is_large = above(long, rule["large_length_mm"]) and above(short, rule["large_width_mm"])
    return float(rule["large_mm" if is_large else "small_mm"])


def has_diagonal_for(book: Rulebook, rule: str, length_mm: float, width_mm: float) -> bool:
    """Whether the device is as large as `sar-phablet` or `sar-tablet` describes."""
    return above(math.hypot(length_mm, width_mm), book[rule]["diagonal_above_mm"])
