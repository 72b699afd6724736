"""Scans that start from the highest result, once the technology's own steps are done."""

from collections.abc import Iterator
from dataclasses import replace

from rfreport.rules.numbers import above
from rfreport.rules.reduction.bench import Bench, Option, by_channel, why
from rfreport.rules.sar.positions import HEADSET, with_accessory


def ranked_results(bench: Bench) -> list[tuple[float, Option, str]]:
    """Reported SAR, option and position of the standalone scans, highest first."""
    results = [
        (sar, option, position)
        for position in bench.positions
        for option in bench.by_centre(bench.options)
        if (sar := bench.sar([option], position)) is not None
    ]
    return sorted(results, key=lambda result: -result[0])


def _same_but_for_channel(bench: Bench, option: Option) -> Iterator[list[Option]]:
    yield from by_channel(each for each in bench.options if each.signal.series == option.signal.series)


def low_middle_high(bench: Bench) -> None:
    """ISED: the configuration with the highest SAR on the low, middle and high channel."""
    bench.book.rely_on("ised-channels")
    sar, option, position = ranked_results(bench)[0]
    channels = list(_same_but_for_channel(bench, option))
    inner = [each for channel in channels[1:-1] for each in bench.strongest(channel)[:1]]
    for channel in (channels[0], channels[-1]):
        bench.require(bench.strongest(channel) + channel, position, why("ised-channels", sar=sar))
    if inner:
        serving = bench.by_centre(inner) + [each for channel in channels[1:-1] for each in channel]
        bench.require(serving, position, why("ised-channels", sar=sar))


def headset(bench: Bench) -> None:
    """A handset's highest body-worn SAR, if it is high, again with a headset (KDB 648474 D04)."""
    threshold = bench.threshold("sar-headset", "above")
    for sar, option, position in ranked_results(bench)[:1]:
        if above(sar, threshold):
            bench.require([option], with_accessory(position, HEADSET), why("headset", sar=sar, threshold=threshold))


def uplink_aggregation(bench: Bench, combination: str) -> None:
    """Contiguous uplink aggregation: the highest standalone configuration, and each one over the threshold."""
    threshold = bench.threshold("lte-uplink-ca", "above")

    def aggregated(option: Option) -> Option:
        return replace(option, signal=option.signal._replace(aggregation=combination))

    for index, (sar, option, position) in enumerate(ranked_results(bench)):
        if index and not above(sar, threshold):
            break
        reason = why("uplink-high" if index else "uplink-highest", sar=sar, threshold=threshold)
        step = bench.require([aggregated(option)], position, reason)
        if step.sar is not None and above(step.sar, threshold):
            for channel in _same_but_for_channel(bench, option):
                serving = [aggregated(each) for each in bench.strongest(channel) + channel]
                bench.require(serving, position, why("uplink-channels", sar=step.sar, threshold=threshold))
