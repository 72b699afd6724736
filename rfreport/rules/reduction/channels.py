"""The channels on which each technology's power is measured."""

from collections.abc import Collection

from rfreport.rules.bands import Band, general_channel_count
from rfreport.rules.numbers import above
from rfreport.rules.reduction import wlan
from rfreport.rules.reduction.bench import Signal
from rfreport.rules.rulebook import Rulebook

_LOW_MIDDLE_HIGH = 3
# The centres of the outer 20 MHz channels that every Wi-Fi device has.
_WLAN_SPANS = {"WLAN 2.4": (2412, 2462), "WLAN 5.2": (5180, 5240), "WLAN 5.3": (5260, 5320), "WLAN 5.6": (5500, 5700)}


def required_frequencies(book: Rulebook, band: Band, signal: Signal) -> list[float]:
    """Evenly spread from the lowest to the highest channel of the signal's bandwidth."""
    if band.technology == "WLAN":
        return _wlan_frequencies(band, wlan.bandwidth_mhz(signal))
    low, high = band.low_mhz, band.high_mhz
    if band.technology in ("LTE", "NR"):
        half = min(signal.bandwidth_mhz or 0, band.width_mhz) / 2
        low, high = low + half, high - half
        wide = above(band.width_mhz, book["lte-reduction"]["three_channels_up_to_mhz"])
        count = general_channel_count(low, high) if wide else _LOW_MIDDLE_HIGH
    else:
        if band.rasters:
            ends = [mhz for raster in band.rasters for n in (raster.first, raster.last) if (mhz := raster.frequency(n))]
            low, high = min(ends), max(ends)
        count = general_channel_count(low, high)
    return _spread(low, high, count)


def _spread(low: float, high: float, count: int) -> list[float]:
    if count == 1 or not above(high, low):
        return [(low + high) / 2]
    return [low + (high - low) * n / (count - 1) for n in range(count)]


def _wlan_frequencies(band: Band, bandwidth_mhz: float) -> list[float]:
    raster = band.rasters[0]
    low, high = _WLAN_SPANS.get(band.name, (raster.first_mhz, raster.frequency(raster.last) or 0))
    if band.name == "WLAN 2.4":
        return [low, (low + high) / 2, high] if bandwidth_mhz == 20 else [(low + high) / 2]
    first = low + (bandwidth_mhz - 20) / 2
    if band.name == "WLAN 5.3":
        first = band.low_mhz if first > high else first  # a 160 MHz channel spans U-NII-1 too
    centres = [first + n * bandwidth_mhz for n in range(max(1, int((high - low + 20) // bandwidth_mhz)))]
    return sorted({centres[0], centres[(len(centres) - 1) // 2], centres[-1]})


def missing_frequencies(book: Rulebook, band: Band, signal: Signal, measured: Collection[float]) -> list[float]:
    """The required channels that a series of powers lacks. Each measured one stands for the nearest required one."""
    missing = required_frequencies(book, band, signal)
    if len(measured) >= len(missing):
        return []
    if band.technology in ("LTE", "NR") and above(len(missing) * (signal.bandwidth_mhz or 0), band.width_mhz):
        book.rely_on("lte-narrow-band")
        # Channels that would overlap: as many serve as fit side by side, and of fewer than three the middle one.
        fitting, low, high = int(band.width_mhz // (signal.bandwidth_mhz or 1)), missing[0], missing[-1]
        if fitting < _LOW_MIDDLE_HIGH:
            is_central = any(not above(abs(mhz - band.middle_mhz), (high - low) / 4) for mhz in measured)
            return [] if is_central or len(measured) > 1 else [band.middle_mhz]
        if len(measured) >= fitting:
            return []
        missing = _spread(low, high, fitting)
    for frequency in sorted(measured):
        missing.remove(min(missing, key=lambda required: abs(required - frequency)))
    return missing
