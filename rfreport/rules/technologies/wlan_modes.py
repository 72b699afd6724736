"""What the name of a Wi-Fi mode says, as in `802.11ac VHT80 MCS0`."""

import re

from rfreport.rules.signals import Signal

STANDARDS = ("b", "a", "g", "n", "ac", "ax", "be")  # the earliest first
NARROWEST_MHZ = 20.0
_ALIASES = {"dsss": "b", "cck": "b", "ht": "n", "vht": "ac", "he": "ax", "eht": "be"}
_MODULATIONS = ("bpsk", "qpsk", "16qam", "64qam", "256qam", "1024qam")
_BAND_IN_NAME = re.compile(r"(2[.,]4|\b[56](\.\d)?) ?g(hz)?")  # 2.4G names a band, not 802.11g
_AFTER_802_11 = re.compile(r"11(ac|ax|be|[abgn])")
_BANDWIDTH_IN_NAME = re.compile(r"(?<![\d.])(20|40|80|160|320)(?![\d.]| *mbps)")


def standard(mode: str) -> str | None:
    """Return `ac` for `802.11ac VHT80`; None if the name gives no standard."""
    name = _BAND_IN_NAME.sub(" ", mode.casefold())
    # A letter elsewhere may be an antenna's, as in `Ant A 802.11b`.
    if amendment := _AFTER_802_11.search(name):
        return amendment[1]
    for word in re.findall(r"[a-z]+", name):
        if word in STANDARDS or word in _ALIASES:
            return _ALIASES.get(word, word)
    return None


def is_dsss(mode: str) -> bool:
    """Whether the mode is 802.11b. All others are OFDM."""
    return standard(mode) == "b"


def bandwidth_mhz(signal: Signal) -> float:
    """Return the channel bandwidth: from its own column, else from the mode's name, else 20 MHz."""
    if signal.bandwidth_mhz:
        return signal.bandwidth_mhz
    named = _BANDWIDTH_IN_NAME.search(signal.mode.casefold())
    if named:
        return float(named[1])
    return NARROWEST_MHZ


def modulation_order(mode: str) -> int:
    """Return a number that rises with the order of the modulation in the mode's name; 0 if it gives none."""
    name = re.sub(r"[ -]", "", mode.casefold())
    return max((order for order, text in enumerate(_MODULATIONS) if text in name), default=0)
