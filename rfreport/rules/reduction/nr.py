"""NR FR1: as LTE, starting from DFT-s-OFDM QPSK in the widest channel."""

from collections.abc import Iterable, Mapping

from rfreport.rules.bands import Band
from rfreport.rules.reduction import lte
from rfreport.rules.reduction.bench import Bench, Signal
from rfreport.rules.rulebook import Rulebook

FIRST_MODE = "DFT-s-OFDM QPSK"
BLOCK_MHZ = 0.18  # twelve subcarriers at the narrowest spacing


def first_mode(modes: Iterable[str]) -> str:
    """A table that names no waveform is taken to be DFT-s-OFDM."""
    names = set(modes)
    return lte.FIRST_MODE if lte.FIRST_MODE in names and FIRST_MODE not in names else FIRST_MODE


def resource_blocks(book: Rulebook, band: Band, signals: Iterable[Signal]) -> dict[float, int]:
    """The blocks of a full DFT-s-OFDM allocation, by bandwidth."""
    by_bandwidth: dict[float, set[tuple[int, int]]] = {}
    for signal in signals:
        if signal.bandwidth_mhz and signal.rb_size:
            by_bandwidth.setdefault(signal.bandwidth_mhz, set()).add((signal.rb_size, signal.rb_offset or 0))
    return {mhz: _full_allocation(book, band, mhz, allocations) for mhz, allocations in by_bandwidth.items()}


def _full_allocation(book: Rulebook, band: Band, bandwidth_mhz: float, allocations: set[tuple[int, int]]) -> int:
    """Tables omit the subcarrier spacing: take the one that explains most allocations, else the band's usual one."""
    row: Mapping[str, int] = next((r for r in book["radio-nr-blocks"]["bandwidths"] if r["mhz"] == bandwidth_mhz), {})
    spacings = ("at_30", "at_15", "at_60") if band.tdd else ("at_15", "at_30", "at_60")
    counts = [row[name] for name in spacings if name in row]
    reach = max(size + offset for size, offset in allocations)
    fitting = [count for count in counts if count >= reach] or [max(counts, default=int(bandwidth_mhz / BLOCK_MHZ))]
    return max(
        map(_transform_size, fitting),
        key=lambda blocks: len({lte.allocation(size, blocks) for size, _ in allocations} - {None}),
    )


def _transform_size(blocks: int) -> int:
    """DFT-s-OFDM takes only sizes whose prime factors are 2, 3 and 5: 270 of 273 blocks."""
    return next((size for size in range(min(blocks, 1000), 0, -1) if 30**10 % size == 0), 1)


def plan(bench: Bench) -> None:
    bench.book.rely_on("radio-nr")
    signals = [option.signal for option in bench.options]
    blocks = resource_blocks(bench.book, bench.band, signals)
    lte.reduce(bench, first_mode(signal.mode for signal in signals), blocks.get)
