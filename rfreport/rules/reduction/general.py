"""Any radio without a procedure of its own: each mode by the general reduction of KDB 447498 D01."""

from collections.abc import Sequence

from rfreport.rules.numbers import above, at_least
from rfreport.rules.reduction.bench import Bench, Option, Why, by_channel, by_mode, why


def plan(bench: Bench) -> None:
    for options in by_mode(bench.options).values():
        for position in bench.positions:
            scan_channels(bench, options, position, why("general-first"))


def channel_threshold(bench: Bench) -> float:
    """The reported SAR up to which one channel is enough; it falls as the band widens."""
    rule, width = bench.book["sar-channels"], bench.band.width_mhz
    name = "wide" if at_least(width, rule["wide_mhz"]) else "medium" if above(width, rule["narrow_mhz"]) else "narrow"
    return bench.threshold("sar-channels", name)


def scan_channels(bench: Bench, options: Sequence[Option], position: str, first_reason: Why) -> None:
    """The highest-power or the middle channel first, and the others if its SAR is over the threshold."""
    channels = by_channel(options)
    first = bench.require(bench.strongest(options) + _middle(bench, channels), position, first_reason)
    sar, threshold = bench.sar(options, position), channel_threshold(bench)
    if sar is None:
        return
    for channel in channels:
        if first.option in channel:
            continue
        if above(sar, threshold):
            bench.require(bench.strongest(channel), position, why("general-more", sar=sar, threshold=threshold))
        else:
            bench.skip(bench.strongest(channel)[0], position, why("general-enough", sar=sar, threshold=threshold))


def _middle(bench: Bench, channels: list[list[Option]]) -> list[Option]:
    inner = [option for channel in channels[1:-1] for option in channel]
    return bench.by_centre(inner)[:1]


def scan_best_mode(bench: Bench, power_by_mode: dict[str, float], tested: str, skipped: str) -> None:
    """Only the mode with the highest power. Of tied modes, one that has been scanned serves; else the first."""
    modes, top = by_mode(bench.options), max(power_by_mode.values())
    tied = [mode for mode, power in power_by_mode.items() if power == top or at_least(power, top)]
    for position in bench.positions:
        scanned = [mode for mode in tied if bench.sar(modes[mode], position) is not None]
        chosen = max(scanned, key=lambda mode: bench.sar(modes[mode], position) or 0, default=tied[0])
        scan_channels(bench, modes[chosen], position, why(tested))
        for mode in modes.keys() - {chosen}:
            reason = why(skipped, power=power_by_mode[mode], reference=top)
            bench.skip(bench.strongest(modes[mode])[0], position, reason)
