"""GSM: the slot count with the highest frame-averaged tune-up power (KDB 941225 D01)."""

import re

from rfreport.rules.numbers import to_db
from rfreport.rules.reduction import general
from rfreport.rules.reduction.bench import Bench, by_mode, tune_up

_SLOTS_IN_FRAME = 8
_SLOTS = re.compile(
    r"(?<![\d.])([1-8])[ -]*(?:tx|ts|up|ul|uplink|(?:time[ -]*)?slots?)|(?:tx|ts|slots?)[ :-]*([1-8])\b"
    r"|(?:gprs|edge)[ -]*([1-8])$"
)


def slots(mode: str) -> int | None:
    """Transmit slots from a mode's name, such as `GPRS 4 slots`. Voice has one; a data mode must say."""
    name = re.sub(r"m?cs[ -]?\d", "", mode.casefold().replace("_", " ")).strip()  # a coding scheme is no slot count
    if match := _SLOTS.search(name):
        return int(next(filter(None, match.groups())))
    return None if re.search("gprs|edge|dtm|8-?psk|data|slots|mcs", mode.casefold()) else 1


def frame_average_dbm(burst_dbm: float, mode: str) -> float | None:
    count = slots(mode)
    return None if count is None else burst_dbm + to_db(count / _SLOTS_IN_FRAME)


def plan(bench: Bench) -> None:
    modes = by_mode(bench.options)
    if len(modes) > 1:
        bench.book.rely_on("radio-gsm")
    averages = {}
    for mode in sorted(modes, key=lambda mode: -(slots(mode) or 0)):
        average = frame_average_dbm(tune_up(modes[mode]), mode)
        averages[mode] = tune_up(modes[mode]) if average is None else average
    general.scan_best_mode(bench, averages, "gsm-first", "gsm-lower")
