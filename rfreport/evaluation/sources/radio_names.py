"""Holds a source's frequency against the radio that its name or its band stands for.

A slip such as MHz for GHz moves a source to where the limits are far higher.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility.description import serves_phones
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import frequency_range, listing
from rfreport.job.names import recognised_band
from rfreport.job.source_schema import Source
from rfreport.rules.numbers import above
from rfreport.rules.regulators import Regulator
from rfreport.rules.technologies import TECHNOLOGIES, known_band

CAUSE = "A frequency does not fit the radio's name"
REMEDY = "Check the frequency and its unit, or the name."
Range = tuple[float, float]  # MHz


class Radio(NamedTuple):
    """A kind of radio: what people call it, as a regular expression, and where in the world's bands it is used."""

    kind: str
    words: str
    usual: tuple[Range, ...]
    rare: tuple[Range, ...] = ()

    @property
    def ranges(self) -> tuple[Range, ...]:
        """Every range in which it is used."""
        return (*self.usual, *self.rare)


# The ranges are loose on purpose, and stand in no rule. A radio that is a `Technology` has that one's name.
NFC = Radio("NFC", r"nfc", ((13.11, 14.01),))
_GENERATION = r"(?<!\d)(?<!\d[.,_])[34]g(?! ?r[ao]m| ?\+ ?\d\d)"  # and neither 2.4G nor the memory in 4G+64G
_CELLULAR_WORDS = rf"cellular|wwan|gsm|gprs|wcdma|umts|lte|nb-?iot|cat[ .-]?m1?|5g[ -]?nr|{_GENERATION}"
CELLULAR = Radio("WWAN", _CELLULAR_WORDS, ((410, 7125),), ((24_250, 52_600),))
_RADIOS = (
    Radio("Bluetooth", r"bluetooth|ble|btle|bt|edr|ant\+", ((2400, 2483.5),)),
    Radio("WLAN", r"wi-?fi|wlan|802\.11[a-z]*", ((2400, 2500), (4900, 7125)), ((863, 928), (57_000, 71_000))),
    Radio("Zigbee", r"zigbee|thread|802\.15\.4", ((2400, 2483.5), (779, 928))),
    Radio("Sub-GHz", r"lora|lorawan|sigfox|z-?wave", ((137, 1020), (2400, 2483.5))),
    NFC,
    Radio("UWB", r"uwb|hrp|802\.15\.4z", ((3100, 10_600),)),
    Radio("DECT", r"dect", ((1880, 1930),)),
    Radio("Qi", r"qi", ((0.08, 0.4),), ((0.4, 2),)),
    CELLULAR,
)
# These words say what a radio is for, and not which it is: an RFID reader may well be NFC.
_UNLICENSED = ((315, 435), (860, 960), (2400, 2500), (3100, 10_600), (24_000, 24_250), (57_000, 71_000))
PURPOSES = (
    Radio("RFID", r"rfid", ((0.1, 0.15), (13.11, 14.01), (860, 960)), ((6.7, 8.8), (26.9, 27.3), *_UNLICENSED)),
    Radio("Radar", r"radar", ((3100, 300_000),), ((100, 3100),)),
    Radio("Charger", r"wpt|wpc|wireless (?:charg[a-z]*|power transfer)", ((0.01, 30),), _UNLICENSED),
)
_KILOHERTZ_IN_NAME = re.compile(r"(\d+(?:\.\d+)?) ?khz", re.IGNORECASE)
_FREQUENCY_IN_NAME = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?(?: ?[/&+-] ?\d+(?:\.\d+)?)*) ?([gm])hz")
_UPPER_BOUND = re.compile(r"(?:\b(?:sub|below|under|up to)|<)[ -]?[\d.]+ ?[gm]hz")  # as in Sub-1 GHz
_G_FOR_GHZ = re.compile(r"(?<![\d.])(2\.4|5\.[1-9]|[56]|24|60|77)g(?![a-z])")
_WIFI_BAND = re.compile(r"(2\.4|5(?:\.\d)?|6)g\W*(?:wi-?fi|wlan)|(?:wi-?fi|wlan)\W*(2\.4|5(?:\.\d)?|6)g")
_AFTER_BAND = re.compile(r"[ ,_(]+(?:qpsk|\d+-?qam|rmc|\d\d? ?mhz|ant(?:enna)? ?\d).*", re.IGNORECASE)
_CELLULAR_BAND = re.compile(
    r"\b(?:(?:band ?|[ft]dd ?|nb|[bn])\d|(?:pcs|dcs|aws|edge|emtc|cdma)(?![a-z]))", re.IGNORECASE
)
_WIFI_MODE = re.compile(r"\b(?:11(?:a[cx]?|be?|[gn])\b|(?:v?ht|he|eht)\d\d)", re.IGNORECASE)
_ONLY_FIGURES = re.compile(r"[\d.~ -]+(?:g|[gm]hz)\b(?! ?[a-z])", re.IGNORECASE)  # 5.8G, but not 5.8G radar
_UPPER_WIFI = (5150, 7125)
_WIDEST_CHANNEL_MHZ = 320  # a smaller number of MHz in a name may be a bandwidth
_NAME_SPREAD = 1.25  # "5 GHz" reaches 5.9 GHz
_BAND_SPREAD = 1.02


def expected_ranges(name: str, only_usual: bool = False) -> list[Range]:
    """Return the ranges in which a radio of this name can transmit; none if the name says nothing."""
    if band := known_band(recognised_band(_AFTER_BAND.sub("", name)) or ""):  # as in LTE B7 QPSK
        return [(band.low_mhz, band.high_mhz)]
    named, ranges = list(radios_named_in(name).values()), list(frequencies_named_in(name).values())
    named += radios_named_in(name, PURPOSES).values()
    if ranges and len(named) < 2:
        return ranges
    for radio in named:
        ranges += radio.usual if only_usual else radio.ranges
    return ranges


def radios_named_in(text: str, radios: Sequence[Radio] = _RADIOS) -> dict[str, Radio]:
    """Return each word of a text that names a kind of radio, with that radio."""
    found = {}
    for radio in radios:
        if match := re.search(rf"(?<![a-z])(?:{radio.words})(?![a-z])", text, re.IGNORECASE):
            found[match[0]] = radio
    return found


def kinds_named_in(text: str) -> set[str]:
    """Return the kinds of radio that a text names. All cellular technologies are one kind."""
    kinds = {radio.kind for radio in radios_named_in(text).values()}
    technologies = [each for each in TECHNOLOGIES if each.is_mentioned_in(text)]
    if any(each.is_cellular for each in technologies):
        kinds.add(CELLULAR.kind)
    return kinds | {each.name for each in technologies if not each.is_cellular}


def family_of(source: Source) -> str | None:
    """Return `WWAN` or `WLAN` for a source that is one band or mode of such a radio, as `PCS1900` and `5.8G` are."""
    name = f"{source.band or ''} {source.name}"
    if kinds := kinds_named_in(name):
        return kinds.pop() if kinds in ({"WWAN"}, {"WLAN"}) else None
    is_a_band = bool(_CELLULAR_BAND.search(name))
    is_upper = source.frequency is not None and overlaps(
        [_UPPER_WIFI], source.frequency.low_mhz, source.frequency.high_mhz
    )
    if _WIFI_MODE.search(name) or (is_upper and (is_a_band or _ONLY_FIGURES.match(source.name))):
        return "WLAN"
    return "WWAN" if is_a_band else None


def frequencies_named_in(text: str) -> dict[float, Range]:
    """Return each frequency in MHz that a text names, with the range that it may stand for."""
    return {mhz: around(mhz) for mhz in _frequencies_in(text.casefold())}


def around(mhz: float) -> Range:
    """Return the range that a frequency in a name may stand for."""
    return mhz / _NAME_SPREAD, mhz * _NAME_SPREAD


def _frequencies_in(text: str) -> list[float]:
    found = []
    if match := _WIFI_BAND.fullmatch(text):
        found.append(float(match[1] or match[2]) * 1000)
    if "2.4" in text or set(_G_FOR_GHZ.findall(text)) - {"5", "6"}:  # by itself, 5G may be the generation
        text = _G_FOR_GHZ.sub(r"\1ghz", text)
    for numbers, prefix in _FREQUENCY_IN_NAME.findall(_UPPER_BOUND.sub("", text)):
        for number in re.findall(r"[\d.]+", numbers):
            mhz = float(number) * {"g": 1000, "m": 1}[prefix]
            if mhz > _WIDEST_CHANNEL_MHZ or number in ("6.78", "13.56"):
                found.append(mhz)
    return found


def misfit(name: str, low_mhz: float, high_mhz: float) -> str:
    """Say which frequencies a name suggests, if these are not among them. Return an empty text if they are."""
    ranges = expected_ranges(name)
    # A figure in kHz may be a bandwidth, so it allows a frequency and does not ask for it.
    allowed = [around(float(khz) / 1000) for khz in _KILOHERTZ_IN_NAME.findall(name)]
    if not ranges or overlaps([*ranges, *allowed], low_mhz, high_mhz):
        return ""
    usual = (frequency_range(round(start, 2), round(end, 2)) for start, end in expected_ranges(name, only_usual=True))
    return f"{name} suggests {listing(usual, 'or')}"


def overlaps(ranges: Sequence[Range], low_mhz: float, high_mhz: float) -> bool:
    """Whether these frequencies reach into one of the ranges."""
    return any(low_mhz <= end * _BAND_SPREAD and high_mhz >= start / _BAND_SPREAD for start, end in ranges)


def flag_implausible_frequency(log: FindingLog, cases: Sequence[AssessedCase], regulators: Sequence[Regulator]) -> None:
    """Flag a frequency at which the named radio does not transmit. `cases` are one case under each regulator."""
    source = cases[0].source
    low, high, row = source.record.low_mhz, source.record.high_mhz, source.at.row
    mode = row.mode if row else None
    # The band says most about the radio, and the mode of a row least, unless it is the name of a band itself.
    names = [each for each in (source.declared.band, source.name, mode) if each and expected_ranges(each)][:1]
    if mode and recognised_band(mode):
        names.append(mode)
    if serves_phones(log.job.config):
        names = [each for each in names if not _may_be_downlink(each, low, high)]
    name = next((each for each in names if misfit(each, low, high)), None)
    if name is None:
        return
    ranges, has_groups = expected_ranges(name, only_usual=True), bool(log.job.config.simultaneous)
    hides = any(_is_worse_at(ranges, *pair, has_groups) for pair in zip(cases, regulators, strict=True))
    detail = f"{source.label} is at {frequency_range(low, high)}, and {misfit(name, low, high)}."
    severity = Severity.error_if(hides)
    log.flag("implausible", source.at, CAUSE, detail, REMEDY, severity=severity, source=source.name)


def _may_be_downlink(name: str, low_mhz: float, high_mhz: float) -> bool:
    """The downlink of a cellular band lies near its uplink, though not in it."""
    near = [(around(low)[0], around(high)[1]) for low, high in expected_ranges(name)]
    return CELLULAR.kind in kinds_named_in(recognised_band(name) or name) and overlaps(near, low_mhz, high_mhz)


def _is_worse_at(ranges: Sequence[Range], case: AssessedCase, regulator: Regulator, has_groups: bool) -> bool:
    """Whether the case would not be cleared in one of these ranges, would need readings, or would add more to a sum."""
    typed = case.assessment
    if typed is None:
        return True
    for low, high in ranges:
        trial = regulator.assess(replace(typed.emitter, low_mhz=low, high_mhz=high), case.situation)
        ratios = regulator.share(trial).ratio, regulator.share(typed).ratio
        if not trial.clears or (has_groups and above(ratios[0] or 0, ratios[1] or 0)):
            return True
        if regulator.nerve_stimulation(low, high):
            return True
    return False
