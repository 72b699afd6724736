"""What `device.description` says that the device is. A job without SAR has no device type to go by."""

import re

from rfreport.job.schema import JobFile

PHONE = r"(smart ?|mobile |cell ?|cellular |feature |rugged |android |flip |lte |gsm |[2-5]g |^)phones?"
TABLET = r"tablets?( computer| pc)?"
OVER_THE_EAR = r"head(sets?|phones?)|helmets?"
WORN_ON_THE_HEAD = rf"{OVER_THE_EAR}|ear ?(buds?|phones?|pieces?)|hearing aids?|glasses"
_AT_THE_HEAD = rf"{PHONE}|handsets?|{WORN_ON_THE_HEAD}"
ON_A_LIMB = r"(smart)?watch(es)?|(wrist|smart|fitness) ?bands?|(smart|fitness) (rings?|bracelets?)|fitness trackers?"
# Any words may follow `wearable` or `hand-held`, except those for a part that stays behind.
_STAYS_BEHIND = r"charg|dock|base|station|cradle|gateway|hub|receiver|reader|programmer|remote|module|antenna"
_ANY_DEVICE = rf"( (?!{_STAYS_BEHIND}|locator|bedside|home|in-car)\S+)*"
_ON_THE_BODY = rf"neck ?bands?|chest straps?|((body|chest|head|ear)[ -]?worn|body ?pack){_ANY_DEVICE}"
TWO_WAY_RADIO = r"walkie[ -]?talkies?|(hand[ -]?held|portable two[ -]way) (two[ -]way )?(radio|transceiver)s?"
IMPLANT = rf"pacemakers?|implantable{_ANY_DEVICE}"
_NOT_FOR_DRAWING = r"(?<!pen )(?<!drawing )(?<!graphic )(?<!graphics )"  # only a hand rests on such a tablet
_PERSONAL = rf"{_AT_THE_HEAD}|{ON_A_LIMB}|neck ?bands?|chest straps?|{TABLET}|wearables?"

AT_THE_HEAD_OR_BODY = rf"{_AT_THE_HEAD}|{_ON_THE_BODY}|{TWO_WAY_RADIO}|{_NOT_FOR_DRAWING}{TABLET}"
CARRIED = rf"{_PERSONAL}|{_ON_THE_BODY}|{TWO_WAY_RADIO}|{IMPLANT}|(wearable|wrist[ -]?worn){_ANY_DEVICE}"
OFTEN_HELD = (
    rf"hand[ -]?held{_ANY_DEVICE}|remote control(ler)?s?|game ?(pad|controller)s?|mouse|microphones?|key ?fobs?"
    r"|dongles?|usb (\S+ )?(adapter|stick)s?|power ?banks?|(mobile|portable) (\S+ )?hotspots?"
    r"|e-?readers?|cordless phones?"
)
FOR_CONSUMERS = (
    rf"{_PERSONAL}|(laptops?|notebooks?)( computer| pc)?|toys?|speakers?|mouse|keyboards?|routers?|smart (tv|plug)s?"
    r"|(home|household|consumer|baby|frs)( \S+)*"
)
_FOR_WORKERS = (
    r"industrial|professional|occupational|commercial|military|marine|broadcast|public safety|land mobile|two[ -]way"
    r"|(base|earth) station|repeater|amplifier|radar|transceiver|[uv]hf"
)
_MODEL_NAME = r"( (\S*\d\S*|pro|plus|max|mini|lite|ultra|inch))*"  # as in Smart watch S2 Pro
_INSTALLED = r"(wall|vehicle|car|panel)[ -]?mount(ed)?|vehicle|fixed|desk(top)?|elevator|call box"
_LARGE = r"(?<![\d.])(1[5-9]|[2-9]\d)(\.\d)? ?(inch|in|\")"
_INSTALLED_TABLET = rf"(kiosk|signage|poe|panel|treadmill|conference|meeting|interactive|recognition|{_LARGE}) .*tablet"
_FOR_THE_HAND = r"remote( control)? handset|(pen|signature|writing) tablet|watch .*phone"
_OTHER_PART = r"dock|base|station|gateway|dongle|charger|case|kit|adapter|transmitter|remote control"
_SERVES_PHONES = r"base station|(small|femto|pico|micro) ?cell|booster|repeater|[eg]node ?b|remote radio|\bdas\b"


def described_as(config: JobFile, kinds: str) -> str | None:
    """Return the description's last word, if the pattern `kinds` holds it: a phone charger is no phone."""
    found = re.search(rf"\b({kinds}){_MODEL_NAME}\W*$", _main_part(config))
    return found[1].strip() if found else None


def may_stay_in_place(config: JobFile) -> bool:
    """Whether the description has words that speak against a carried device, as `Wall-mounted tablet` has."""
    words = rf"\b({_INSTALLED}|{_INSTALLED_TABLET}|{_FOR_THE_HAND}|({_OTHER_PART}) (of|to))\b"
    in_brackets = rf"[(,] ?(usb )?({_OTHER_PART})( unit)?(\)|$)"  # as in Headset (Base)
    return bool(
        re.search(words, _main_part(config)) or re.search(in_brackets, str(config.device.description).casefold())
    )


def serves_phones(config: JobFile) -> bool:
    """Whether the description is that of a base station or a booster, which transmits on the downlink."""
    return bool(re.search(_SERVES_PHONES, (config.device.description or "").casefold()))


def seems_for_workers(config: JobFile) -> bool:
    """Whether the description or the use case has words such as `base station` or `industrial`."""
    return bool(re.search(rf"\b({_FOR_WORKERS})", f"{config.device.description} {config.device.use_case}".casefold()))


def is_also_a_tablet(config: JobFile) -> bool:
    """Whether the description is that of a laptop that folds flat or comes apart."""
    return bool(
        re.search(
            r"convertible|detachable|2[ -]?in[ -]?1|tablet mode|/ ?tablet", str(config.device.description).casefold()
        )
    )


def use_near_the_body(config: JobFile) -> str | None:
    """Return the word by which `device.use_case` says that the device is worn or held, unless it has other uses."""
    text = (config.device.use_case or "").casefold()
    found = re.search(r"\b(worn|wearable|hand[ -]?held|portable)\b", text)
    if found and not re.search(r"\b(not?|non|never|mobile|fixed)\b", text):
        return found[1]
    return None


def _main_part(config: JobFile) -> str:
    return re.split(r"\b(?:with|for)\b|[,(]", (config.device.description or "").casefold())[0]
