"""What `device.description` says that the device is. A job without SAR has no device type to go by."""

import re

from rfreport.job.schema import JobFile

PHONE = r"(smart ?|mobile |cell ?|cellular |feature |rugged |android |flip |lte |gsm |[2-5]g |^)phones?"
TABLET = r"tablets?( computer| pc)?"
_AT_THE_HEAD = rf"{PHONE}|handsets?|head(sets?|phones?)|ear ?(buds?|phones?|pieces?)|hearing aids?|glasses"
_ON_A_LIMB = r"(smart)?watch(es)?|(wrist|smart|fitness) ?bands?|(smart|fitness) (rings?|bracelets?)|fitness trackers?"
_ON_THE_BODY = r"neck ?bands?|chest straps?"
_TWO_WAY_RADIO = r"walkie[ -]?talkies?|hand[ -]?held (two-way )?(radio|transceiver)s?"
_NOT_FOR_DRAWING = r"(?<!pen )(?<!drawing )(?<!graphic )(?<!graphics )"  # only a hand rests on such a tablet
_PERSONAL = rf"{_AT_THE_HEAD}|{_ON_A_LIMB}|{_ON_THE_BODY}|{TABLET}|wearables?"

AT_THE_HEAD_OR_BODY = rf"{_AT_THE_HEAD}|{_ON_THE_BODY}|{_TWO_WAY_RADIO}|{_NOT_FOR_DRAWING}{TABLET}"
CARRIED = rf"{_PERSONAL}|{_TWO_WAY_RADIO}"
FOR_CONSUMERS = rf"{_PERSONAL}|(laptops?|notebooks?)( computer| pc)?|toys?|speakers?|mouse|keyboards?|routers?"
_MODEL_NAME = r"( (\S*\d\S*|pro|plus|max|mini|lite|ultra|inch))*"  # as in Smart watch S2 Pro
_INSTALLED = r"(wall|vehicle|car|panel)[ -]?mount(ed)?|fixed|desk(top)?|elevator"
_ACCESSORY_OF = r"(dock|base|station|gateway|dongle|charger|kit|adapter) (of|to)"


def described_as(config: JobFile, kinds: str) -> str | None:
    """Return the description's last word, if the pattern `kinds` holds it: a phone charger is no phone."""
    found = re.search(rf"\b({kinds}){_MODEL_NAME}\W*$", _main_part(config))
    return found[1].strip() if found else None


def may_stay_in_place(config: JobFile) -> bool:
    """Whether the description has words that speak against a carried device, as `Wall-mounted tablet` has."""
    return bool(re.search(rf"\b({_INSTALLED}|{_ACCESSORY_OF})\b", _main_part(config)))


def _main_part(config: JobFile) -> str:
    return re.split(r"\b(?:with|for)\b|[,(]", (config.device.description or "").casefold())[0]
