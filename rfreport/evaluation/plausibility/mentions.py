"""What a description of a device or a module says about its transmitters, without what it denies or only receives."""

import re

from rfreport.evaluation.sources.radio_names import Range, frequencies_named_in, kinds_named_in
from rfreport.evaluation.sources.receivers import NAVIGATION
from rfreport.rules.numbers import above
from rfreport.rules.technologies import TECHNOLOGIES

_BETWEEN_PARTS = re.compile(r"([;+&]|,(?!\d)|\band\b|\bwith\b|(?<=[a-z])/(?=\d))", re.IGNORECASE)
_RECEIVES = re.compile(rf"\b(?:{NAVIGATION}|rx|dl|downlink|receiver?)\b", re.IGNORECASE)
_TRANSMITS = re.compile(r"\b(?:tx|ul|uplink|trans[a-z]+)\b", re.IGNORECASE)
_NO_TRANSMITTER = re.compile(
    rf"""\b(?:no|non|not|without|w/o|excluding|except|for)\b (?:(?!\b(?:with|but)\b)[^,;()])*  # no NFC or Bluetooth
    | [\w./-]+ \W+ (?:(?:is|are|radio|module|function)\W+)* (?:disabled|deactivated|removed|unused|not\b)
    | \bpassive \W+ [\w/]+ | \b(?:nfc|rfid) (?:-[abfv])? \W+ (?:tag|label|sticker)s?\b (?!\W+(?:read|writ))
    | \b(?:qi\W+)? wireless \W+ charging | \bqi \W+ charging  # it is charged, and its coil only receives
    | \b(?:{NAVIGATION}) (?:\W+receiver)?
    """,
    re.IGNORECASE | re.VERBOSE,
)
_ABOUT_ANY_MODULE = re.compile(r"\b(?:module|(?:multi|dual)[ -]?band|l[125]|rtk|and|with)\b", re.IGNORECASE)
_SPAN = re.compile(r"(\d+(?:\.\d+)?) ?(?:([gm])hz)? ?(?:[-–~]|to) ?(\d+(?:\.\d+)?) ?([gm])hz")
_MHZ = {"m": 1, "g": 1000}
_WIDEST_BANDWIDTH_MHZ = 100  # a span that starts lower may be one of bandwidths
# The range of 6 GHz begins late, because ranges are compared loosely and 5.8 GHz must not pass for it.
_WIFI_BANDS = {
    "Wi-Fi at 2.4 GHz": (r"dual[ -]?band|2\.4 ?(?:g|[/-])|(?:11|/)[bg]\b", (2400, 2500)),
    "Wi-Fi at 5 GHz": (r"dual[ -]?band|(?<![\d.])5(?:\.\d)? ?g(?:hz)?\b|(?:11|/)ac?\b", (4900, 5800)),
    "Wi-Fi at 6 GHz": (r"(?<!\d)6e\b|(?<![\d.])6 ?ghz", (6050, 7125)),
}


def without_receivers(text: str) -> str:
    """Return the text without its parts about a receiver, such as `GPS 1575 MHz` or `RX 2110-2200 MHz`."""
    return "".join(part for part in _BETWEEN_PARTS.split(text) if _TRANSMITS.search(part) or not _RECEIVES.search(part))


def frequencies_sent(text: str) -> dict[float, Range]:
    """Return each frequency in MHz at which the text says that something transmits, with the range around it."""
    return frequencies_named_in(without_receivers(text))


def is_span(band: str) -> bool:
    """Whether a band is typed by its two ends, as `3.1-10.6 GHz` is. A radio may use only a part of it."""
    return len(frequencies_sent(band)) == 2 and bool(spans_in(band))


def spans_in(band: str) -> list[Range]:
    """Return each range in MHz that a text gives by its two ends, as `Band 4: 5725MHz~5875MHz` does."""
    spans = []
    for low, low_unit, high, unit in _SPAN.findall(without_receivers(band).casefold()):
        spans.append((float(low) * _MHZ[low_unit or unit], float(high) * _MHZ[unit]))
    return [span for span in spans if above(span[0], _WIDEST_BANDWIDTH_MHZ)]


def about_transmitters(text: str) -> str:
    """Return the text without words such as `no NFC`, `NFC tag`, `FM receiver` and `for LTE phones`."""
    parts = _BETWEEN_PARTS.split(_NO_TRANSMITTER.sub(",", text))
    return "".join(part for part in parts if without_receivers(part) or _must_answer(part))


def _must_answer(part: str) -> bool:
    """A `Bluetooth receiver` transmits too, as each radio with a protocol of this kind does."""
    return any(each.is_mentioned_in(part) for each in TECHNOLOGIES) and "only" not in part.casefold()


def only_receives(description: str) -> bool:
    """Whether a module's description is that of a receiver and of nothing else, as `433 MHz receiver` is."""
    left = _ABOUT_ANY_MODULE.sub("", about_transmitters(description))
    return bool(_RECEIVES.search(description)) and not re.search(r"\w", left)


def names_hotspot_mode(description: str) -> bool:
    """Whether a description says that the device can be a hotspot. Hotspot 2.0 is a way to join one."""
    return bool(re.search(r"hot ?spot(?! ?2\.0)", about_transmitters(description), re.IGNORECASE))


def wifi_bands_named_in(text: str) -> dict[str, Range]:
    """Return the Wi-Fi bands that words such as `dual-band Wi-Fi`, `802.11ac` and `Wi-Fi 6E` stand for."""
    parts = [part for part in re.split(r"[,;]|\bwith\b|\band\b", text.casefold()) if kinds_named_in(part) == {"WLAN"}]
    return {name: mhz for name, (words, mhz) in _WIFI_BANDS.items() if any(re.search(words, part) for part in parts)}
