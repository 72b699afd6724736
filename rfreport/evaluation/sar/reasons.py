"""Why a scan is made or left out, in words. A note is shared by many scans; the figures after it are one scan's."""

from rfreport.evaluation.wording import fixed, plain, signed
from rfreport.rules.reduction.bench import Why

_NOTES = {
    "additional": "Measured in addition to what the procedure asks for.",
    "no-powers": "The band needs scans here; its conducted powers will say which.",
    "excluded": "The power is within the test exclusion threshold at this position.",
    "out-of-reach": "The antenna is more than {reach} mm from this surface.",
    "covered": "{band} holds all of this band, at a tune-up limit no lower, so its scans serve.",
    "general-first": "First scan of the mode, on its highest-power or middle channel.",
    "general-more": "A further channel, as the reported SAR at this position is above {threshold} W/kg.",
    "general-enough": "No further channel, as the reported SAR at this position is at most {threshold} W/kg.",
    "gsm-first": "The slot count with the highest frame-averaged tune-up power, "
    "on its highest-power or middle channel.",
    "gsm-lower": "Another slot count has a frame-averaged tune-up power at least as high.",
    "bluetooth-first": "The mode with the highest tune-up power, on its highest-power or middle channel.",
    "bluetooth-lower": "Another mode has a tune-up power at least as high.",
    "wcdma-first": "The primary mode, on its highest-power or middle channel.",
    "wcdma-power": "The mode's tune-up power is at most {margin} dB above the primary mode's.",
    "wcdma-adjusted": "The primary mode's SAR, adjusted to this mode's power, is at most {threshold} W/kg.",
    "wcdma-other": "The mode is over {margin} dB above the primary one, "
    "and its adjusted SAR is above {threshold} W/kg.",
    "lte-first": "First {allocation} scan: largest bandwidth, at the channel and offset with the highest power.",
    "lte-channels": "A further {allocation} channel at its highest-power offset, as the reported SAR at this position "
    "is above {threshold} W/kg.",
    "lte-one-channel": "No further {allocation} channel, "
    "as the reported SAR at this position is at most {threshold} W/kg.",
    "lte-offsets": "A further {allocation} offset, as the reported SAR on this channel is above {threshold} W/kg.",
    "lte-full-power": "100 % RB on its highest-power channel, as its power is not below that of 1 RB and 50 % RB.",
    "lte-full-sar": "100 % RB on its highest-power channel, as a 1 RB or 50 % RB scan at this position is above "
    "{threshold} W/kg.",
    "lte-no-full": "No 100 % RB scan, as its power is below that of 1 RB and 50 % RB, and their reported SAR "
    "is at most {threshold} W/kg.",
    "lte-no-full-unknown": "No 100 % RB scan, as the reported SAR of 1 RB and 50 % RB is at most {threshold} W/kg; "
    "its power is not known, and is taken to be below theirs.",
    "lte-modulation-power": "Another modulation, as its power is more than {margin} dB above that of {first_mode}.",
    "lte-modulation-sar": "Another modulation, as the reported SAR in {first_mode} is above {threshold} W/kg.",
    "lte-no-modulation": "No other modulation, as its power is at most {margin} dB above that of {first_mode}, whose "
    "reported SAR is at most {threshold} W/kg.",
    "lte-bandwidth-power": "A smaller bandwidth, as its power is more than {margin} dB above that in the largest.",
    "lte-bandwidth-sar": "A smaller bandwidth, as the reported SAR in the largest is above {threshold} W/kg.",
    "lte-no-bandwidth": "No smaller bandwidth, as its power is at most {margin} dB above that in the largest, whose "
    "reported SAR is at most {threshold} W/kg.",
    "wlan-first-dsss": "DSSS at an initial position, on its highest-power channel.",
    "wlan-first-ofdm": "The initial OFDM configuration at an initial position, on its highest-power channel.",
    "wlan-next-position": "The next position in rank, as the one before is above {threshold} W/kg.",
    "wlan-positions-enough": "No further position, as one of higher rank is at most {threshold} W/kg.",
    "wlan-next-channel": "The next channel by power, as the reported SAR at this position is above {threshold} W/kg.",
    "wlan-channels-enough": "No further channel, as the reported SAR at this position is at most {threshold} W/kg.",
    "wlan-adjusted-above": "A further configuration, "
    "as the highest SAR adjusted to its power is above {threshold} W/kg.",
    "wlan-adjusted-below": "The highest SAR, adjusted to this configuration's power, is at most {threshold} W/kg.",
    "wlan-unii": "The highest SAR of {band}, adjusted to this band's power, is at most {threshold} W/kg.",
    "ised-channels": "ISED asks for the configuration with the highest SAR on the low, middle and high channel.",
    "headset": "With a headset, as the body-worn SAR is above {threshold} W/kg.",
    "uplink-highest": "Uplink carrier aggregation, in the configuration with the highest standalone SAR.",
    "uplink-high": "Uplink carrier aggregation, as the standalone SAR is above {threshold} W/kg.",
    "uplink-channels": "A further channel, as the SAR with uplink aggregation is above {threshold} W/kg.",
    "repeat-1": "First repeat of the band's highest measured SAR, which is high enough to need one.",
    "repeat-2": "Second repeat of the band's highest measured SAR, as the first two values are high or far apart.",
    "repeat-3": "Third repeat of the band's highest measured SAR, as the values are high and far apart.",
    "no-holder": "Without the device holder, as the antenna's highest reported SAR is above {threshold} W/kg.",
}
_RULES = {
    "lte": "lte-reduction",
    "wlan": "radio-wlan",
    "wcdma": "radio-wcdma",
    "gsm": "radio-gsm",
    "bluetooth": "radio-bluetooth",
    "ised": "ised-channels",
    "headset": "sar-headset",
    "uplink": "lte-uplink-ca",
}


def rule_of(reason: Why) -> str:
    return _RULES.get(reason.name.partition("-")[0], "sar-channels")


def note(reason: Why) -> str:
    figures = reason.figures.items()
    return _NOTES[reason.name].format_map({k: plain(v) if isinstance(v, float) else v for k, v in figures})


def figures(reason: Why) -> str:
    """Such as ` (0.841 W/kg)`; empty where no figure decides."""
    known = {name: value for name, value in reason.figures.items() if isinstance(value, int | float)}
    texts = []
    if "difference" in known:
        texts.append(f"{signed(known['difference'], 2, known.get('margin'))} dB")
    if "power" in known and "reference" in known:
        texts.append(f"{fixed(known['power'], 2)} against {fixed(known['reference'], 2)} dBm")
    if "sar" in known:
        texts.append(f"{fixed(known['sar'], 3, known.get('threshold'))} W/kg")
    return f" ({'; '.join(texts)})" if texts else ""


def in_full(reason: Why) -> str:
    return note(reason).removesuffix(".") + figures(reason) + "."
