"""Uplink bands, and the frequencies of their channels (3GPP, IEEE 802.11, Bluetooth)."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

import nrarfcn

from rfreport.rules.numbers import round_half_up

_RELEASE = 19
TECHNOLOGIES = ("GSM", "WCDMA", "LTE", "NR", "WLAN", "Bluetooth", "other")


@dataclass(frozen=True)
class Raster:
    """Channels `first` to `last`, evenly spaced from `first_mhz`."""

    first: int
    last: int
    first_mhz: float
    step_mhz: float

    def frequency(self, channel: int) -> float | None:
        inside = self.first <= channel <= self.last
        return round(self.first_mhz + (channel - self.first) * self.step_mhz, 6) if inside else None

    def channel(self, frequency_mhz: float) -> int | None:
        channel = self.first + round((frequency_mhz - self.first_mhz) / self.step_mhz)
        return channel if self.first <= channel <= self.last else None


@dataclass(frozen=True)
class Band:
    name: str
    technology: str
    low_mhz: float
    high_mhz: float
    rasters: tuple[Raster, ...] = ()
    tdd: bool = False

    @property
    def width_mhz(self) -> float:
        return self.high_mhz - self.low_mhz

    @property
    def middle_mhz(self) -> float:
        return (self.low_mhz + self.high_mhz) / 2

    @property
    def order(self) -> tuple[int, float, str]:
        number = "".join(character for character in self.name if character in "0123456789")
        return TECHNOLOGIES.index(self.technology), int(number or 0), self.name

    def for_mode(self, mode: str) -> "Band":
        """With the mode's own numbering first: Bluetooth LE has other channels than the classic modes."""
        if self.technology == "Bluetooth" and re.search(r"(?<![a-z])(bt?)?le(?![a-z])|low.?energy", mode.casefold()):
            return replace(self, rasters=_BLUETOOTH_LE + _BLUETOOTH_CLASSIC)
        return self

    def frequencies(self, channel: int) -> list[float]:
        """What the channel number can mean: nothing if it does not exist, several things only for Bluetooth."""
        return [mhz for raster in self.rasters if (mhz := raster.frequency(channel)) is not None]

    def channel(self, frequency_mhz: float) -> int | None:
        return next((number for raster in self.rasters if (number := raster.channel(frequency_mhz)) is not None), None)


_BLUETOOTH_CLASSIC = (Raster(0, 78, 2402, 1),)
# Labs number LE channels by frequency, or by the link layer's index with its three advertising channels last.
_BLUETOOTH_LE = (
    Raster(0, 39, 2402, 2),
    Raster(0, 10, 2404, 2),
    Raster(11, 36, 2428, 2),
    Raster(37, 38, 2402, 24),
)
_FIXED = (
    Band("GSM 850", "GSM", 824, 849, (Raster(128, 251, 824.2, 0.2),)),
    Band("GSM 900", "GSM", 880, 915, (Raster(0, 124, 890, 0.2), Raster(975, 1023, 880.2, 0.2))),
    Band("GSM 1800", "GSM", 1710, 1785, (Raster(512, 885, 1710.2, 0.2),)),
    Band("GSM 1900", "GSM", 1850, 1910, (Raster(512, 810, 1850.2, 0.2),)),
    Band("WCDMA 1", "WCDMA", 1920, 1980, (Raster(9612, 9888, 1922.4, 0.2),)),
    Band("WCDMA 2", "WCDMA", 1850, 1910, (Raster(9262, 9538, 1852.4, 0.2),)),
    Band("WCDMA 4", "WCDMA", 1710, 1755, (Raster(1312, 1513, 1712.4, 0.2),)),
    Band("WCDMA 5", "WCDMA", 824, 849, (Raster(4132, 4233, 826.4, 0.2),)),
    Band("WCDMA 8", "WCDMA", 880, 915, (Raster(2712, 2863, 882.4, 0.2),)),
    Band("WLAN 2.4", "WLAN", 2400, 2483.5, (Raster(1, 13, 2412, 5),)),
    Band("WLAN 5.2", "WLAN", 5150, 5250, (Raster(36, 50, 5180, 5),)),
    Band("WLAN 5.3", "WLAN", 5250, 5350, (Raster(50, 64, 5250, 5),)),
    Band("WLAN 5.6", "WLAN", 5470, 5730, (Raster(100, 144, 5500, 5),)),
    Band("WLAN 5.8", "WLAN", 5725, 5850, (Raster(149, 165, 5745, 5),)),
    Band("WLAN 6", "WLAN", 5925, 7125, (Raster(1, 233, 5955, 5),)),
    Band("Bluetooth", "Bluetooth", 2402, 2480, _BLUETOOTH_CLASSIC + _BLUETOOTH_LE),
)


@lru_cache(maxsize=256)
def known_band(name: str) -> Band | None:
    """The band with this canonical name, such as `LTE 2`; None for any other radio, or a band with no uplink."""
    technology, _, number = name.partition(" ")
    if technology not in ("LTE", "NR"):
        return next((band for band in _FIXED if band.name == name), None)
    key = f"B{number}" if technology == "LTE" else number
    try:
        low, high = (float(edge) for edge in nrarfcn.get_frequency_range(key, "ul", _RELEASE))
        tdd = nrarfcn.get_duplex_mode(key, _RELEASE) == "TDD"
        if technology == "LTE":
            first, last = nrarfcn.get_lte_earfcn_range(key, "ul")
            rasters: tuple[Raster, ...] = (Raster(first, last, low, 0.1),)
        else:
            rasters = (_nr_raster(low, high),)
    except ValueError:
        return None
    return Band(name, technology, low, high, rasters, tdd)


def _nr_raster(low_mhz: float, high_mhz: float) -> Raster:
    first, last = nrarfcn.get_nrarfcn(low_mhz), nrarfcn.get_nrarfcn(high_mhz)
    first_mhz = nrarfcn.get_frequency(first)
    return Raster(first, last, first_mhz, round(nrarfcn.get_frequency(first + 1) - first_mhz, 6))


def general_channel_count(low_mhz: float, high_mhz: float) -> int:
    """Test channels where no other procedure names them (KDB 447498 D01 v06), from the outer channels' frequencies."""
    middle = (low_mhz + high_mhz) / 2
    return max(1, int(round_half_up(math.sqrt(100 * (high_mhz - low_mhz) / middle) * math.pow(middle / 100, 0.2))))
