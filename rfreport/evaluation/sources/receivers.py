"""Knows the names of bands and antennas that only receive, which a data sheet lists among those that transmit."""

import re

NAVIGATION = r"gps|gnss|glonass|galileo|beidou"
_ONLY_NAVIGATION = re.compile(rf"(?:(?:{NAVIGATION}|l[125])\W*)+", re.IGNORECASE)
_DOWNLINK_BANDS = ("LTE 29", "LTE 32", "LTE 46", "NR n29")
_RECEIVES = rf"{NAVIGATION}|d?rx|receive"
_RECEIVING_ANTENNA = re.compile(rf"(?:(?:{_RECEIVES}|only|div(?:ersity)?|aux|ant(?:enna)?|\d)[\W_]*)+", re.IGNORECASE)


def is_only_received(band: str) -> bool:
    """Whether a band of a module is one of satellite navigation, or a cellular one that devices use as a downlink."""
    return is_navigation(band) or band in _DOWNLINK_BANDS


def is_receiving_antenna(antenna: str) -> bool:
    """Whether an antenna's name, such as `GPS antenna` or `Diversity RX`, says that it only receives."""
    return bool(_RECEIVING_ANTENNA.fullmatch(antenna) and re.search(_RECEIVES, antenna, re.IGNORECASE))


def is_navigation(band: str) -> bool:
    """Whether a band's name, such as `GPS L1/L5` or `GPS/GLONASS`, names satellite navigation and nothing else."""
    return bool(_ONLY_NAVIGATION.fullmatch(band) and re.search(NAVIGATION, band, re.IGNORECASE))
