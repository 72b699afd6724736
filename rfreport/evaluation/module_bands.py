"""The bands of a module, read as a data sheet lists them: `LTE B2/B4/B12`, or `2, 4, 12` beside its technology."""

import re
from collections.abc import Sequence

from rfreport.job.names import canonical_band
from rfreport.job.schema import Module
from rfreport.rules.technologies import TECHNOLOGIES, is_band_family, known_band, technology_of

_USUAL = "LTE"  # of several technologies, `B2` means this one
_NUMBER = r"(?:band ?|[bn])?(?:\d+(?:\.\d+)?(?: ?[gm](?:hz)?)?|\b[ivx]+)"
_FREQUENCIES = re.compile(r"[:(] ?[\d.]+.*hz\)?$", re.IGNORECASE)  # as in LTE Band 2: 1850 MHz ~ 1910 MHz
_LIST = re.compile(rf"(.*?)(?:bands)?[ :]*({_NUMBER}(?: ?[/,&+] ?{_NUMBER})*)", re.IGNORECASE)


def bands_of(module: Module) -> list[str]:
    """Return each band that a module lists, in rfreport's spelling. What is not understood stays as typed."""
    description = " ".join(filter(None, (module.technology, module.type, module.name)))
    # A bare number is a band of the technology that was named last, or else of the module's.
    technologies = [each.name for each in TECHNOLOGIES if each.is_mentioned_in(description)]
    technologies.sort(key=lambda name: name != _USUAL)
    bands: list[str] = []
    for typed in module.bands:
        bands += [typed] if _is_known(typed) else bands_in_list(typed, technologies) or [typed]
        if band := known_band(bands[-1]):
            technologies.insert(0, technology_of(band).name)
    return list(dict.fromkeys(bands))


def bands_in_list(typed: str, technologies: Sequence[str] = ()) -> list[str]:
    """Return the bands that a text lists; none if it is no such list. `technologies` are tried on bare numbers."""
    name = canonical_band(_FREQUENCIES.sub("", typed))
    words = [canonical_band(word) for word in re.split(r"[ ,;/]+", typed)]
    if match := _LIST.fullmatch(typed):
        for prefix in [match[1]] if match[1] else ["", *technologies]:
            bands = [canonical_band(f"{prefix} {number}") for number in re.findall(_NUMBER, match[2], re.IGNORECASE)]
            if any(map(_is_known, bands)):
                return bands
    if all(map(known_band, words)):  # as in FDD2 FDD4
        return words
    if known_band(name) or is_band_family(canonical_band(typed)):
        return [name]
    return []


def _is_known(band: str) -> bool:
    return known_band(band) is not None or is_band_family(band)
