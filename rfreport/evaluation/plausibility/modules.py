"""Stage: each radio that a module or the device's description names must be evaluated, as a band or as a source."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.module_bands import bands_in_list, bands_of
from rfreport.evaluation.plausibility.mentions import (
    about_transmitters,
    frequencies_sent,
    is_span,
    only_receives,
    spans_in,
    wifi_bands_named_in,
)
from rfreport.evaluation.results import Results
from rfreport.evaluation.sources import radio_names
from rfreport.evaluation.sources.receivers import is_only_received
from rfreport.evaluation.wording import listing, plain
from rfreport.job.names import name_key
from rfreport.job.schema import Module
from rfreport.rules.bands import Band
from rfreport.rules.technologies import TECHNOLOGIES, Technology, is_band_family, is_named_by, known_band

_CAUSE = "A module's radio is not evaluated"
_REMEDY = (
    "Add it under sources, or its bands to the tune_up table. If a source already stands for it, add the radio to "
    "that source's name, as in BLE / Zigbee. If it cannot transmit in this product, say so in a deviation."
)
# rfreport does not know every cellular band of the world. They lie in these ranges, which leave out those of Wi-Fi.
_CELLULAR_MHZ = ((410, 2399), (2484, 5000), (24_250, 52_600))


class _Evaluated(NamedTuple):
    """A band, a case of a source or an external transmitter, with all that the job calls it."""

    names: str
    low_mhz: float
    high_mhz: float

    def may_be(self, radio: str) -> bool:
        """It may have any name, unless that is the name of another kind of radio, as Wi-Fi is beside Bluetooth."""
        own, wanted = radio_names.kinds_named_in(self.names), radio_names.kinds_named_in(radio)
        return not own or not wanted or bool(own & wanted)

    def reaches_into(self, low_mhz: float, high_mhz: float) -> bool:
        """Whether it shares a frequency with this range."""
        return self.low_mhz <= high_mhz and low_mhz <= self.high_mhz


def check_modules(results: Results) -> FindingLog:
    """Return a finding for each radio that the job's descriptions name, and that nothing in it evaluates."""
    log, device = FindingLog(results.job, results.book), results.job.config.device
    for index, module in enumerate(device.modules):
        if not only_receives(_description(module) or module.name or "") or radio_names.kinds_named_in(
            listing(module.bands)
        ):
            _check_module(log, results, module, index)
    if mentioned := _mentioned_but_not_evaluated(results, device.description or ""):
        cause = "A radio that the device's description names is not evaluated"
        remedy = (
            "Add it under sources, or its bands to the tune_up table. If it cannot transmit, say so in a deviation."
        )
        log.flag(
            "assumption", log.key("device", "description"), cause, f"{listing(mentioned)}.", remedy, item=mentioned
        )
    return log


def _check_module(log: FindingLog, results: Results, module: Module, index: int) -> None:
    name = module.name or module.model or module.type or module.technology or f"Module {index + 1}"
    at, description, bands = log.key("device", "modules", index), _description(module), bands_of(module)
    own_name = about_transmitters(module.name or "")
    lacking = [band for band in bands if not _band_is_evaluated(results, band)]
    if worst_only := [band for band in lacking if _has_its_worst_channel(results, band)]:
        lacking = [band for band in lacking if band not in worst_only]
        cause, remedy = "One channel is taken to be the worst of several bands", "Otherwise add a row for each band."
        log.flag("assumption", at, cause, f"{name}: {listing(worst_only)}.", remedy, item=name, band=worst_only)
    if not bands:
        lacking = _radios_not_evaluated(results, about_transmitters(description))
        # A name such as `Wi-Fi / BT combo` may say more than the product does, but one of its radios must be there.
        if not _radios_in(description) and _radios_not_evaluated(results, own_name) == _radios_in(own_name):
            lacking = _radios_in(own_name)
    mentioned = _mentioned_but_not_evaluated(results, f"{description}, {own_name}")
    mentioned += _frequencies_not_evaluated(results, ", ".join([description, *filter(is_span, bands)]))
    names_no_radio = not bands and not _radios_in(f"{description}, {own_name}")
    if lacking:
        selectors = [*lacking, *(typed for typed in module.bands if typed not in bands)]
        log.flag("input-missing", at, _CAUSE, f"{name}: {listing(lacking)}.", _REMEDY, item=name, band=selectors)
    elif names_no_radio and len(results.job.config.device.modules) > 1 and not _is_named_by_a_radio(results, module):
        cause = "A module is taken to be one of the radios that are evaluated"
        remedy = "List its bands or sources under its key bands."
        log.flag("assumption", at, cause, f"{name} names no band or source.", remedy, item=name)
    elif mentioned:
        cause = "A radio that a module's description names is taken not to transmit"
        log.flag("assumption", at, cause, f"{name}: {listing(mentioned)}.", _REMEDY, item=name)


def _description(module: Module) -> str:
    return " ".join(filter(None, (module.technology, module.type)))


def _other_radios_in(text: str) -> dict[str, radio_names.Radio]:
    """Radios with no procedure of their own, such as NFC and LoRa, and words for any cellular one, such as 4G."""
    radios = radio_names.radios_named_in(text).items()
    return {word: radio for word, radio in radios if not any(each.is_mentioned_in(word) for each in TECHNOLOGIES)}


def _radios_in(text: str) -> list[str]:
    return [*(each.name for each in TECHNOLOGIES if each.is_mentioned_in(text)), *_other_radios_in(text)]


def _radios_not_evaluated(results: Results, text: str) -> list[str]:
    technologies = [each for each in TECHNOLOGIES if each.is_mentioned_in(text)]
    names = [each.name for each in technologies if not _technology_is_evaluated(results, each)]
    return names + [
        word for word, radio in _other_radios_in(text).items() if not _has_radio(results, radio.ranges, word)
    ]


def _mentioned_but_not_evaluated(results: Results, description: str) -> list[str]:
    """A description is often copied from a data sheet, and may say more than the product does."""
    text = about_transmitters(description)
    names = _radios_not_evaluated(results, text)
    if "WLAN" not in names:
        names += [name for name, mhz in wifi_bands_named_in(text).items() if not _has_radio(results, [mhz], "WLAN")]
    purposes = radio_names.radios_named_in(text, radio_names.PURPOSES)
    return names + [word for word, purpose in purposes.items() if not _has_radio_for(results, purpose)]


def _has_radio_for(results: Results, purpose: radio_names.Radio) -> bool:
    """An RFID reader, a radar or a charger may have any name but that of a radio for data, such as Wi-Fi."""
    return any(
        radio_names.radios_named_in(each.names, [purpose])
        or (each.may_be("NFC, Qi, UWB") and radio_names.overlaps(purpose.ranges, each.low_mhz, each.high_mhz))
        for each in _all_evaluated(results)
    )


def _frequencies_not_evaluated(results: Results, text: str) -> list[str]:
    return [f"{plain(mhz)} MHz" for mhz, near in frequencies_sent(text).items() if not _has_radio(results, [near])]


def _sources(results: Results) -> list[_Evaluated]:
    found = []
    for case in results.job.source_cases:
        names = ", ".join(filter(None, (case.name, case.declared.band, case.row.mode if case.row else None)))
        found.append(_Evaluated(names, case.frequency.low_mhz, case.frequency.high_mhz))
    return found


def _external_transmitters(results: Results) -> list[_Evaluated]:
    """They give no frequency, so each may have any."""
    sar = results.job.config.sar
    return [_Evaluated(each.name, 0, math.inf) for each in sar.external_transmitters] if sar else []


def _all_evaluated(results: Results) -> list[_Evaluated]:
    bands = [_Evaluated(row.band, row.low_mhz, row.high_mhz) for row in results.bands]
    return [*_sources(results), *bands, *_external_transmitters(results)]


def _has_radio(results: Results, ranges: Sequence[radio_names.Range], name: str = "") -> bool:
    """Whether anything is evaluated in these ranges that may be the radio of this name."""
    evaluated = [each for each in _all_evaluated(results) if each.may_be(name)]
    return any(radio_names.overlaps(ranges, each.low_mhz, each.high_mhz) for each in evaluated)


def _band_is_evaluated(results: Results, name: str) -> bool:
    if is_only_received(name) or any(name_key(name) == name_key(source.source) for source in results.sources):
        return True
    sar = results.job.config.sar
    if sar and any(name_key(name) == name_key(external.name) for external in sar.external_transmitters):
        return True
    sar_bands = [known_band(row.band) for row in results.bands]
    if any(row.band == name for row in results.bands) or any(band and is_named_by(band, name) for band in sar_bands):
        return True
    if band := known_band(name):
        return _has_source_in(results, band)
    if is_band_family(name):
        return any(_family_has_source(results, each, name) for each in TECHNOLOGIES if name in each.families)
    radios = radio_names.radios_named_in(name)
    cellular = [each for each in TECHNOLOGIES if each.is_cellular and each.is_mentioned_in(name)]
    if not all(_technology_is_evaluated(results, each) for each in cellular):
        return False
    if not all(_has_radio(results, radio.ranges, word) for word, radio in radios.items()):
        return False
    if not all(any(each.reaches_into(*span) for each in _all_evaluated(results)) for span in spans_in(name)):
        return False
    if is_span(name):
        return True
    if frequencies := frequencies_sent(name):
        return all(_has_radio(results, [stands_for]) for stands_for in frequencies.values())
    # Any other name cannot be held against the sources' frequencies.
    return bool(radios or results.sources)


def _has_its_worst_channel(results: Results, name: str) -> bool:
    """Whether a source on one frequency has a name that holds the band, as `5G Wi-Fi` and `LTE 12/17` do."""
    band = known_band(name)
    channels = [case for case in results.job.source_cases if case.frequency.low_mhz == case.frequency.high_mhz]
    names = [each for case in channels for each in bands_in_list(case.name) if each not in ("WLAN", "WWAN")]
    return band is not None and any(is_named_by(band, each) for each in names)


def _family_has_source(results: Results, technology: Technology, family: str) -> bool:
    """A family may hold only some of its technology's bands, as `WLAN 5` does."""
    bands = [band for band in technology.bands if is_named_by(band, family)]
    if len(bands) == len(technology.bands):
        return _technology_is_evaluated(results, technology)
    return any(_has_source_in(results, band) for band in bands)


def _technology_is_evaluated(results: Results, technology: Technology) -> bool:
    if any(row.technology == technology.name for row in results.bands):
        return True
    if any(technology.is_mentioned_in(each.names) for each in _external_transmitters(results)):
        return True
    ranges = [(band.low_mhz, band.high_mhz) for band in technology.bands]
    if technology.is_cellular:
        ranges += _CELLULAR_MHZ
    for source in (each for each in _sources(results) if each.may_be(technology.name)):
        if technology.is_mentioned_in(source.names) or any(source.reaches_into(*each) for each in ranges):
            return True
    return False


def _has_source_in(results: Results, band: Band) -> bool:
    sources = [source for source in _sources(results) if source.may_be(band.technology)]
    return any(source.reaches_into(band.low_mhz, band.high_mhz) for source in sources)


def _is_named_by_a_radio(results: Results, module: Module) -> bool:
    """Whether a band or source has the module's name, type or technology in its own name, or the other way round."""
    own = [name_key(text) for text in (module.name, module.type, module.technology, module.model) if text]
    radios = [name_key(row.band) for row in results.bands] + [name_key(row.source) for row in results.sources]
    return any(key in radio or radio in key for key in own for radio in radios if key and radio)
