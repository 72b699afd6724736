"""LTE test reduction (KDB 941225 D05), position by position."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rfreport.rules.numbers import above, at_least
from rfreport.rules.reduction.bench import Bench, Option, Signal, Why, by_channel, highest_power, why
from rfreport.rules.rulebook import Rulebook

ONE, HALF, FULL = "1 RB", "50 % RB", "100 % RB"
ALLOCATIONS = (ONE, HALF, FULL)
FIRST_MODE = "QPSK"
_RULE = "lte-reduction"


def _bandwidth_row(book: Rulebook, bandwidth_mhz: float | None) -> Mapping[str, Any] | None:
    return next((row for row in book["lte-mpr"]["bandwidths"] if row["mhz"] == bandwidth_mhz), None)


def resource_blocks(book: Rulebook, bandwidth_mhz: float | None) -> int | None:
    """None for a bandwidth that LTE does not have."""
    row = _bandwidth_row(book, bandwidth_mhz)
    return None if row is None else int(row["blocks"])


def mpr_db(book: Rulebook, mode: str, bandwidth_mhz: float | None, rb_size: int | None) -> float | None:
    """The maximum power reduction that 3GPP allows."""
    row, reductions = _bandwidth_row(book, bandwidth_mhz), book["lte-mpr"]["mpr_db"].get(mode)
    if row is None or reductions is None or rb_size is None:
        return None
    return float(reductions[rb_size > row["small"]])


def allocation(rb_size: int | None, blocks: int | None) -> str | None:
    """Labs round half and all of the blocks to sizes that the uplink allows; other sizes select no scan."""
    if rb_size is None or blocks is None:
        return None
    if rb_size == 1:
        return ONE
    return FULL if rb_size >= 0.85 * blocks else HALF if 0.4 * blocks <= rb_size <= 0.6 * blocks else None


def missing_offsets(rb_size: int, blocks: int, measured: Collection[int]) -> list[int]:
    """Of the lower edge, centre and upper edge. Each measured offset stands for the nearest of them."""
    missing = sorted({(blocks - rb_size) * n // 2 for n in range(3)})
    for offset in sorted(measured)[: len(missing)]:
        missing.remove(min(missing, key=lambda wanted: abs(wanted - offset)))
    return missing


def plan(bench: Bench) -> None:
    reduce(bench, FIRST_MODE, lambda bandwidth: resource_blocks(bench.book, bandwidth))


def reduce(bench: Bench, first_mode: str, blocks_of: Callable[[float], int | None]) -> None:
    """The whole procedure, starting from `first_mode` in the largest bandwidth."""
    sets: dict[tuple[float, str], dict[str, list[Option]]] = {}
    for option in bench.options:
        bandwidth = option.signal.bandwidth_mhz
        if bandwidth and (kind := allocation(option.signal.rb_size, blocks_of(bandwidth))):
            sets.setdefault((bandwidth, option.signal.mode), {}).setdefault(kind, []).append(option)
    widest = max((bandwidth for bandwidth, _ in sets), default=None)
    first = sets.setdefault((widest or 0, first_mode), {})
    blocks = blocks_of(widest) if widest else None
    middle = bench.band.channel(bench.band.middle_mhz)
    for kind, size in ((ONE, 1), (HALF, blocks and blocks // 2), (FULL, blocks)):
        # An allocation with no power is still asked for, so that a gap in the table cannot excuse a scan.
        first.setdefault(kind, [Option(Signal(first_mode, middle, widest, size, 0), bench.band.middle_mhz)])
    procedure = _Procedure(bench, sets, widest or 0, first_mode, blocks_of)
    for position in bench.positions:
        for bandwidth, mode in sorted(sets, key=lambda key: (-key[0], key[1] != first_mode, key[1])):
            for kind in ALLOCATIONS:
                if kind in sets[bandwidth, mode]:
                    procedure.decide(bandwidth, mode, kind, position)


@dataclass(frozen=True)
class _Gate:
    """`needed` is None while the scan that decides it is still open."""

    needed: bool | None
    reason: Why


@dataclass
class _Procedure:
    bench: Bench
    sets: dict[tuple[float, str], dict[str, list[Option]]]
    widest: float
    first_mode: str
    blocks_of: Callable[[float], int | None]

    def of(self, bandwidth: float, mode: str, *kinds: str) -> list[Option]:
        return [option for kind in kinds for option in self.sets.get((bandwidth, mode), {}).get(kind, [])]

    def decide(self, bandwidth: float, mode: str, kind: str, position: str) -> None:
        """An allocation is scanned if every step that applies to it asks for it."""
        options, gates = self.of(bandwidth, mode, kind), []
        if kind == FULL:
            gates.append(self._full_gate(bandwidth, mode, position))
        if mode != self.first_mode:
            first = self.of(bandwidth, self.first_mode, kind)
            gates.append(self._comparison("modulation", options, first, first, position))
        if bandwidth != self.widest:
            self.bench.book.rely_on("lte-smaller-bandwidth")
            same = self.of(self.widest, mode, kind) or self.of(self.widest, self.first_mode, kind)
            gates.append(self._comparison("bandwidth", options, self._equivalent(options) or same, same, position))
        refusal = next((gate for gate in reversed(gates) if gate.needed is False), None)
        if refusal:
            self.bench.skip(self.bench.strongest(options)[0], position, refusal.reason)
        elif all(gate.needed for gate in gates):
            self._scan(options, kind, position, gates[-1].reason if gates else why("lte-first", allocation=kind))

    def _scan(self, options: list[Option], kind: str, position: str, reason: Why) -> None:
        bench = self.bench
        first = bench.require(bench.strongest(options), position, reason)
        sar = bench.sar(options, position)
        if sar is None:
            return
        high = bench.threshold(_RULE, "more_offsets_above")
        threshold = high if kind == FULL else bench.threshold(_RULE, "more_channels_above")
        figures = {"allocation": kind, "sar": sar, "threshold": threshold}
        for channel in by_channel(options):
            if first.option not in channel and above(sar, threshold):
                bench.require(bench.strongest(channel), position, why("lte-channels", **figures))
            elif first.option not in channel:
                bench.skip(bench.strongest(channel)[0], position, why("lte-one-channel", **figures))
            channel_sar = bench.sar(channel, position)
            if kind != FULL and channel_sar is not None and above(channel_sar, high):
                for option in self._at_every_offset(channel):
                    reason = why("lte-offsets", allocation=kind, sar=channel_sar, threshold=high)
                    bench.require([option], position, reason)

    def _at_every_offset(self, channel: list[Option]) -> list[Option]:
        """An offset with no power is still asked for."""
        like = channel[0]
        blocks, measured = self.blocks_of(like.signal.bandwidth_mhz or 0), {o.signal.rb_offset or 0 for o in channel}
        offsets = missing_offsets(like.signal.rb_size or 1, blocks or 1, measured)
        signals = (like.signal._replace(rb_offset=offset) for offset in offsets)
        return channel + [Option(signal, like.frequency_mhz, None, like.tune_up_dbm) for signal in signals]

    def _full_gate(self, bandwidth: float, mode: str, position: str) -> _Gate:
        partial = self.of(bandwidth, mode, ONE, HALF)
        power, reference = highest_power(self.of(bandwidth, mode, FULL)), highest_power(partial)
        if power is not None and (reference is None or at_least(power, reference)):
            return _Gate(True, why("lte-full-power", power=power, reference=reference))
        # Other modulations and bandwidths are mostly not scanned, so the first one's SAR speaks for them too.
        partial += self.of(self.widest, self.first_mode, ONE, HALF)
        sar, threshold = self.bench.sar(partial, position), self.bench.threshold(_RULE, "more_channels_above")
        if sar is not None and above(sar, threshold):
            return _Gate(True, why("lte-full-sar", sar=sar, threshold=threshold))
        needed = None if self.bench.is_open(partial, position) else False
        name = "lte-no-full-unknown" if power is None else "lte-no-full"
        return _Gate(needed, why(name, power=power, reference=reference, sar=sar, threshold=threshold))

    def _comparison(
        self, name: str, options: list[Option], by_power: Sequence[Option], by_sar: Sequence[Option], position: str
    ) -> _Gate:
        margin, threshold = self.bench.book[_RULE]["power_margin_db"], self.bench.threshold(_RULE, "more_offsets_above")
        power, reference, sar = highest_power(options), highest_power(by_power), self.bench.sar(by_sar, position)
        difference = None if power is None or reference is None else power - reference
        figures = {"margin": margin, "threshold": threshold, "first_mode": self.first_mode}
        if power is not None and (difference is None or above(difference, margin)):
            return _Gate(True, why(f"lte-{name}-power", difference=difference, **figures))
        if sar is not None and above(sar, threshold):
            return _Gate(True, why(f"lte-{name}-sar", sar=sar, **figures))
        needed = None if self.bench.is_open(by_sar, position) else False
        return _Gate(needed, why(f"lte-no-{name}", difference=difference, sar=sar, **figures))

    def _equivalent(self, options: list[Option]) -> list[Option]:
        """In the largest bandwidth: the same number of blocks, or else the same modulation and MPR."""
        own = self.bench.strongest(options)[0]
        widest = self.of(self.widest, own.signal.mode, *ALLOCATIONS)
        same_size = [option for option in widest if option.signal.rb_size == own.signal.rb_size]
        return same_size or [option for option in widest if own.mpr_db is not None and option.mpr_db == own.mpr_db]
