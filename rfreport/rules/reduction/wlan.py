"""Wi-Fi test reduction (KDB 248227)."""

import re
from collections.abc import Sequence

from rfreport.rules.numbers import above, from_db
from rfreport.rules.reduction.bench import Bench, Option, Signal, Why, by_channel, tune_up, why

UNII_1, UNII_2A = "WLAN 5.2", "WLAN 5.3"
_RULE = "radio-wlan"
_STANDARDS = ("b", "a", "g", "n", "ac", "ax", "be")
_ALIASES = {"dsss": "b", "cck": "b", "ht": "n", "vht": "ac", "he": "ax", "eht": "be"}
_MODULATIONS = ("bpsk", "qpsk", "16qam", "64qam", "256qam", "1024qam")


def standard(mode: str) -> str | None:
    """`ac` from `802.11ac VHT80`."""
    name = re.sub(r"(2[.,]4|\b[56](\.\d)?) ?g(hz)?", " ", mode.casefold())  # 2.4G names a band, not 802.11g
    for word in re.findall(r"[a-z]+", name):
        if word in _STANDARDS or word in _ALIASES:
            return _ALIASES.get(word, word)
    return None


def bandwidth_mhz(signal: Signal) -> float:
    """From its own column, or else from the mode's name."""
    named = re.search(r"(?<![\d.])(20|40|80|160|320)(?![\d.]| *mbps)", signal.mode.casefold())
    return signal.bandwidth_mhz or float(named[1] if named else 20)


def plan(bench: Bench) -> None:
    configurations: dict[tuple[str, float], list[Option]] = {}
    for option in bench.options:
        configurations.setdefault((option.signal.mode, bandwidth_mhz(option.signal)), []).append(option)
    ordered = sorted(configurations.values(), key=_precedence)
    first, threshold = ordered[0], bench.threshold(_RULE, "more_above")
    if not _is_dsss(first):
        bench.book.rely_on("radio-wlan-ofdm")
    _scan_positions(bench, first, why("wlan-first-dsss" if _is_dsss(first) else "wlan-first-ofdm"))
    tested = first
    for options in ordered[1:]:
        sar = bench.sar_anywhere(tested)
        if sar is None:
            return
        adjusted = sar * from_db(tune_up(options) - tune_up(tested))
        if above(adjusted, threshold):
            bench.book.rely_on("radio-wlan-ofdm")
            _scan_positions(bench, options, why("wlan-adjusted-above", sar=adjusted, threshold=threshold))
            if bench.is_open():
                return
            tested = options if bench.sar_anywhere(options) is not None else tested
        elif bench.is_open():
            return
        else:
            _skip_everywhere(bench, options, why("wlan-adjusted-below", sar=adjusted, threshold=threshold))


def plan_after(bench: Bench, other: Bench) -> None:
    """U-NII-1 or U-NII-2A, once the higher-powered of the two has been planned."""
    bench.book.rely_on("radio-wlan-ofdm")
    sar, threshold = other.sar_anywhere(other.options), bench.threshold(_RULE, "more_above")
    adjusted = None if sar is None else sar * from_db(tune_up(bench.options) - tune_up(other.options))
    if adjusted is not None and not above(adjusted, threshold) and not other.is_open():
        _skip_everywhere(
            bench, bench.options, why("wlan-unii", band=other.band.name, sar=adjusted, threshold=threshold)
        )
    elif (adjusted is not None and above(adjusted, threshold)) or not other.is_open():
        plan(bench)


def tested_first(unii_1: Bench, unii_2a: Bench) -> tuple[Bench, Bench]:
    """The higher-powered band, U-NII-2A on a tie; and the other."""
    return (unii_1, unii_2a) if above(tune_up(unii_1.options), tune_up(unii_2a.options)) else (unii_2a, unii_1)


def _is_dsss(options: Sequence[Option]) -> bool:
    return standard(options[0].signal.mode) == "b"


def _precedence(options: list[Option]) -> tuple[bool, float, float, int, int, str]:
    """DSSS; then the highest power, the widest channel, the lowest modulation and the earliest standard."""
    signal = options[0].signal
    name = re.sub(r"[ -]", "", signal.mode.casefold())
    modulation = max((n for n, text in enumerate(_MODULATIONS) if text in name), default=0)
    age = _STANDARDS.index(standard(signal.mode) or _STANDARDS[-1])
    return not _is_dsss(options), -round(tune_up(options), 6), -bandwidth_mhz(signal), modulation, age, signal.mode


def _skip_everywhere(bench: Bench, options: Sequence[Option], reason: Why) -> None:
    for position in bench.positions:
        bench.skip(bench.strongest(options)[0], position, reason)


def _scan_positions(bench: Bench, options: list[Option], reason: Why) -> None:
    """The likeliest position, and further ones until a result is low enough."""
    ranking = bench.ranking or [bench.positions]
    for index, tied in enumerate(ranking):
        for position in tied:
            _scan_channels(bench, options, position, reason)
        sars = [bench.sar(options, position) for position in tied]
        known = [sar for sar in sars if sar is not None]
        threshold = bench.threshold(_RULE, "enough_up_to" if index else "one_position_up_to")
        if known and above(max(known), threshold):
            reason = why("wlan-next-position", sar=max(known), threshold=threshold)
        elif any(bench.is_open(options, position) for position in tied):
            return
        elif known:
            enough = why("wlan-positions-enough", sar=max(known), threshold=threshold)
            for position in (position for later in ranking[index + 1 :] for position in later):
                if bench.sar(options, position) is None:
                    bench.skip(bench.strongest(options)[0], position, enough)
                else:
                    _scan_channels(bench, options, position, why("additional"))
            return


def _scan_channels(bench: Bench, options: list[Option], position: str, reason: Why) -> None:
    """Channels by falling power. DSSS goes on while any result is high, and OFDM while the last one is."""
    remaining = [bench.strongest(channel)[0] for channel in by_channel(options)]
    enough, high = (bench.threshold(_RULE, name) for name in ("enough_up_to", "more_above"))
    threshold = enough
    while remaining:
        step = bench.require(bench.strongest(remaining), position, reason)
        remaining.remove(step.option)
        sar = bench.sar(options, position) if threshold == enough or _is_dsss(options) else step.sar
        if sar is None or step.sar is None:
            return
        if not above(sar, threshold):
            for option in remaining:
                bench.skip(option, position, why("wlan-channels-enough", sar=sar, threshold=threshold))
            return
        reason, threshold = why("wlan-next-channel", sar=sar, threshold=threshold), high
