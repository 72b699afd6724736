"""NR FR1: as LTE, starting from DFT-s-OFDM QPSK in the widest channel."""

from collections.abc import Iterable

from rfreport.rules.reduction import lte
from rfreport.rules.reduction.bench import Bench, Signal

FIRST_MODE = "DFT-s-OFDM QPSK"
BLOCK_MHZ = 0.18  # twelve subcarriers at the narrowest spacing


def first_mode(modes: Iterable[str]) -> str:
    """A table that names no waveform is taken to be DFT-s-OFDM."""
    names = set(modes)
    return lte.FIRST_MODE if lte.FIRST_MODE in names and FIRST_MODE not in names else FIRST_MODE


def resource_blocks(signals: Iterable[Signal]) -> dict[float, int]:
    """By bandwidth, the largest allocation in the table: the count depends on a subcarrier spacing that it omits."""
    blocks: dict[float, int] = {}
    for signal in signals:
        if signal.bandwidth_mhz and signal.rb_size:
            blocks[signal.bandwidth_mhz] = max(blocks.get(signal.bandwidth_mhz, 2), signal.rb_size)
    return blocks


def plan(bench: Bench) -> None:
    bench.book.rely_on("radio-nr")
    signals = [option.signal for option in bench.options]
    lte.reduce(bench, first_mode(signal.mode for signal in signals), resource_blocks(signals).get)
