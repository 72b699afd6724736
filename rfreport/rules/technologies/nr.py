"""NR FR1. It is tested as LTE is, starting from DFT-s-OFDM π/2-BPSK or QPSK in the widest channel."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import cache

import nrarfcn

from rfreport.rules.bands import Band, Raster
from rfreport.rules.numbers import at_least
from rfreport.rules.reduction.state import ReductionState, by_mode, highest_tune_up
from rfreport.rules.rulebook import BUILT_IN, Rulebook
from rfreport.rules.signals import Signal
from rfreport.rules.technologies import lte_reduction
from rfreport.rules.technologies.lte import RELEASE, Lte
from rfreport.rules.technologies.resource_blocks import allocation_of
from rfreport.rules.technologies.technology import DutyRule, PowerGap

_BLOCK_MHZ = 0.18  # twelve subcarriers at the narrowest spacing
# The modes that testing may start from, the usual one first. A mode that names no waveform is DFT-s-OFDM.
_FIRST_MODES = ("DFT-s-OFDM QPSK", "QPSK", "DFT-s-OFDM π/2-BPSK", "π/2-BPSK", "DFT-s-OFDM BPSK", "BPSK")
_EDGE_BLOCKS = 2


def mpr_db(mode: str, at_edge: bool = False, book: Rulebook = BUILT_IN) -> float | None:
    """Return the highest maximum power reduction in dB that 3GPP allows for a mode; None for a mode that NR lacks.

    `at_edge` is for one or two blocks at the very edge of the channel.
    """
    rule = book["radio-nr-mpr"]
    waveform, _, modulation = mode.replace("π/2-", "").rpartition(" ")
    if waveform not in ("", "DFT-s-OFDM", "CP-OFDM"):
        return None
    reduction = rule[waveform or "DFT-s-OFDM"].get(modulation)
    if reduction is None:
        return None
    if at_edge and modulation == "BPSK":
        return float(rule["bpsk_at_edge"])
    return float(reduction)


@cache
def _nr_band(name: str) -> Band | None:
    key = name.removeprefix("NR ")
    try:
        low, high = (float(edge) for edge in nrarfcn.get_frequency_range(key, "ul", RELEASE))
        tdd = nrarfcn.get_duplex_mode(key, RELEASE) == "TDD"
        first, last = nrarfcn.get_nrarfcn(low), nrarfcn.get_nrarfcn(high)
    except ValueError:
        return None
    first_mhz = nrarfcn.get_frequency(first)
    step_mhz = round(nrarfcn.get_frequency(first + 1) - first_mhz, 6)
    return Band(name, "NR", low, high, (Raster(first, last, first_mhz, step_mhz),), tdd)


def _blocks_by_spacing(bandwidth_mhz: float, book: Rulebook) -> dict[str, int]:
    """The blocks of a bandwidth under the keys `at_15`, `at_30` and `at_60`, for the subcarrier spacings in kHz."""
    for row in book["radio-nr-blocks"]["bandwidths"]:
        if row["mhz"] == bandwidth_mhz:
            return {spacing: blocks for spacing, blocks in row.items() if spacing != "mhz"}
    return {}


def _transform_size(blocks: int) -> int:
    """DFT-s-OFDM takes only sizes whose prime factors are 2, 3 and 5, such as 270 of 273 blocks."""
    for size in range(blocks, 1, -1):
        rest = size
        for prime in (2, 3, 5):
            while rest % prime == 0:
                rest //= prime
        if rest == 1:
            return size
    return 1


def _full_allocation(band: Band, bandwidth_mhz: float, signals: list[Signal], book: Rulebook) -> int:
    """Tables omit the subcarrier spacing: take the one that explains most allocations, else the band's usual one."""
    by_spacing = _blocks_by_spacing(bandwidth_mhz, book)
    usual_first = ("at_15", "at_30", "at_60")
    if band.tdd:
        usual_first = ("at_30", "at_15", "at_60")
    counts = [by_spacing[spacing] for spacing in usual_first if spacing in by_spacing]
    reach = max((signal.rb_size or 0) + (signal.rb_offset or 0) for signal in signals)
    fitting = [count for count in counts if count >= reach] or [max(counts, default=int(bandwidth_mhz / _BLOCK_MHZ))]

    def allocations_explained(blocks: int) -> int:
        return len({allocation_of(signal.rb_size, blocks) for signal in signals} - {None})

    return max(map(_transform_size, fitting), key=allocations_explained)


class Nr(Lte):
    """5G NR in frequency range 1."""

    name = "NR"
    words = r"(?<!dect[ -])nr|fr1"  # DECT NR+ is no cellular radio
    rules = (lte_reduction.RULE, "radio-nr", "radio-nr-blocks")
    mpr_rule = "radio-nr-mpr"
    endc_anchor = Lte.name
    class_2_stands_for_class_3 = True

    def band(self, name: str) -> Band | None:
        """Look the band up in 3GPP's tables."""
        if not name.startswith("NR "):
            return None
        return _nr_band(name)

    def read_band_name(self, key: str) -> str | None:
        """Such as n78, FR1 n41 or 5G NR 66."""
        match = re.fullmatch(r"(?:(?:5g)?(?:nr)?(?:fr1)?(?:nr)?(?:[ft]dd)?n|(?:5g)?nr)(\d{1,3})(?:[ft]dd)?", key)
        if match is None:
            return None
        return f"NR n{int(match[1])}"

    def resource_blocks(self, band: Band, signals: Iterable[Signal], book: Rulebook) -> dict[float, int]:
        """The blocks of a full DFT-s-OFDM allocation, for each bandwidth that the signals have."""
        by_bandwidth: dict[float, list[Signal]] = {}
        for signal in signals:
            if signal.bandwidth_mhz and signal.rb_size:
                by_bandwidth.setdefault(signal.bandwidth_mhz, []).append(signal)
        return {mhz: _full_allocation(band, mhz, own, book) for mhz, own in by_bandwidth.items()}

    def first_mode(self, modes: Collection[str]) -> str:
        """QPSK if the device has it, else π/2-BPSK."""
        for mode in _FIRST_MODES:
            if mode in modes:
                return mode
        return _FIRST_MODES[0]

    def most_blocks(self, bandwidth_mhz: float, book: Rulebook) -> int | None:
        """As many as fit at the narrowest subcarrier spacing."""
        return int(bandwidth_mhz / _BLOCK_MHZ)

    def power_gaps(
        self, band: Band, mode: str, measured: Collection[Signal], declared_mhz: Collection[float], book: Rulebook
    ) -> list[PowerGap]:
        """Labs measure all three allocations only in the mode that they start from."""
        gaps = super().power_gaps(band, mode, measured, declared_mhz, book)
        counts = {first: sum(signal.mode == first for signal in measured) for first in _FIRST_MODES}
        if mode == max(counts, key=lambda first: counts[first]):
            return gaps
        return [gap for gap in gaps if not gap.allocations]

    def _bandwidths_to_measure(
        self, measured: Collection[Signal], declared_mhz: Collection[float], blocks: Mapping[float, int]
    ) -> set[float]:
        return {*declared_mhz, *(signal.bandwidth_mhz for signal in measured if signal.bandwidth_mhz)}

    def mpr_db(self, signal: Signal, book: Rulebook) -> float | None:
        """By waveform and modulation, and more for a few blocks at the channel's edge."""
        if signal.rb_size is None or signal.rb_offset is None or signal.rb_size > _EDGE_BLOCKS:
            return mpr_db(signal.mode, False, book)
        channel_sizes = _blocks_by_spacing(signal.bandwidth_mhz or 0, book).values()
        at_edge = signal.rb_offset == 0 or signal.rb_offset + signal.rb_size in channel_sizes
        return mpr_db(signal.mode, at_edge, book)

    def duty_rule(self, band: Band, power_class: int | None, book: Rulebook) -> DutyRule:
        """NR has no fixed duty cycle, so the device's own holds."""
        return DutyRule()

    def _mode_to_start_from(self, reduction: ReductionState) -> str:
        """Either π/2-BPSK or QPSK serves, unless the other has the higher tune-up limit. A scanned one is kept."""
        modes = by_mode(reduction.candidates)
        limits = {mode: highest_tune_up(modes[mode]) for mode in _FIRST_MODES if mode in modes}
        if not limits:
            return _FIRST_MODES[0]
        top = max(limits.values())
        tied = [mode for mode, limit in limits.items() if limit == top or at_least(limit, top)]
        scanned = [signal.mode for results in reduction.results.values() for signal in results]
        return max(tied, key=lambda mode: (scanned.count(mode), len(modes[mode])))
