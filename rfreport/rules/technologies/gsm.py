"""GSM, GPRS and EDGE. The slot count with the highest frame-averaged tune-up power is tested (KDB 941225 D01)."""

import re

from rfreport.rules.bands import Band, Raster
from rfreport.rules.numbers import to_db
from rfreport.rules.reduction import general
from rfreport.rules.reduction.reason import Reason
from rfreport.rules.reduction.state import ReductionState, by_mode, highest_tune_up
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.technologies.technology import CellularTechnology, DutyRule

_RULE = "radio-gsm"
FIRST_SCAN = Reason(
    "The slot count with the highest frame-averaged tune-up power, on its highest-power or middle channel.", (_RULE,)
)
LOWER_POWER = Reason("Another slot count has a frame-averaged tune-up power at least as high.", (_RULE,))

_SLOTS_IN_FRAME = 8
_SLOT_COUNT = re.compile(
    r"(?<![\d.])([1-8])[ -]*(?:tx|ts|up|ul|uplink|(?:time[ -]*)?slots?)"  # 4 slots, 2Tx
    r"|(?:tx|ts|slots?)[ :-]*([1-8])\b"  # slots: 4
    r"|(?:gprs|edge)[ -]*([1-4])$"  # GPRS 4; but GPRS 8 names a multislot class, which has one slot
)
_CODING_SCHEME = re.compile(r"m?cs[ -]?\d")
_DATA_MODE = re.compile("gprs|edge|dtm|8-?psk|data|slots|mcs")


def slots(mode: str) -> int | None:
    """Return the transmit slots that a mode's name gives, as in `GPRS 4 slots`. Voice has one; a data mode must say."""
    name = _CODING_SCHEME.sub("", mode.casefold().replace("_", " ")).strip()
    match = _SLOT_COUNT.search(name)
    if match:
        return int(match[1] or match[2] or match[3])
    if _DATA_MODE.search(mode.casefold()):
        return None
    return 1


def frame_average_dbm(burst_dbm: float, slot_count: int) -> float:
    """Return the power averaged over a frame of eight slots."""
    return burst_dbm + to_db(slot_count / _SLOTS_IN_FRAME)


class Gsm(CellularTechnology):
    """GSM with its data modes."""

    name = "GSM"
    words = r"gsm|e?gprs"
    has_frame_average = True
    bands = (
        Band("GSM 850", name, 824, 849, (Raster(128, 251, 824.2, 0.2),)),
        Band("GSM 900", name, 880, 915, (Raster(0, 124, 890, 0.2), Raster(975, 1023, 880.2, 0.2))),
        Band("GSM 1800", name, 1710, 1785, (Raster(512, 885, 1710.2, 0.2),)),
        Band("GSM 1900", name, 1850, 1910, (Raster(512, 810, 1850.2, 0.2),)),
    )

    def read_band_name(self, key: str) -> str | None:
        """Such as GSM850, PCS 1900 or GSM/GPRS 850."""
        match = re.fullmatch(r"(?:e?gsm|pcs|dcs|e?gprs|edge){1,3}(850|900|1800|1900)(?:mhz)?", key)
        if match is None:
            return None
        return f"GSM {match[1]}"

    def frame_average_dbm(self, burst_dbm: float, mode: str) -> float | None:
        """Average over the frame by the slot count in the mode's name."""
        count = slots(mode)
        if count is None:
            return None
        return frame_average_dbm(burst_dbm, count)

    def frame_average_working(self, mode: str) -> str:
        """The share of the frame, in dB."""
        return f"10 log({slots(mode)} / {_SLOTS_IN_FRAME})"

    def duty_rule(self, band: Band, power_class: int | None, book: Rulebook) -> DutyRule:
        """A scan runs at the slot count of its mode, so there is nothing to scale."""
        return DutyRule(is_scaled=False)

    def plan(self, reduction: ReductionState) -> None:
        """Ask for the slot count with the highest frame average; of tied ones, that with the most slots."""
        modes = by_mode(reduction.candidates)
        averages = {}
        for mode in sorted(modes, key=lambda mode: -(slots(mode) or 0)):
            averages[mode] = frame_average_dbm(highest_tune_up(modes[mode]), slots(mode) or _SLOTS_IN_FRAME)
        general.scan_strongest_mode(reduction, averages, FIRST_SCAN, LOWER_POWER)
