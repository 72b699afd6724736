"""Knows the names of satellite navigation, which a data sheet lists among the bands although it only receives."""

import re

NAVIGATION = r"gps|gnss|glonass|galileo|beidou"
_ONLY_NAVIGATION = re.compile(rf"(?:(?:{NAVIGATION}|l[125])\W*)+", re.IGNORECASE)


def is_navigation(band: str) -> bool:
    """Whether a band's name, such as `GPS L1/L5` or `GPS/GLONASS`, names satellite navigation and nothing else."""
    return bool(_ONLY_NAVIGATION.fullmatch(band) and re.search(NAVIGATION, band, re.IGNORECASE))
