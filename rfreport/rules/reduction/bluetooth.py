"""Bluetooth: the mode with the highest tune-up power."""

from rfreport.rules.reduction import general
from rfreport.rules.reduction.bench import Bench, by_mode, highest_power, tune_up


def plan(bench: Bench) -> None:
    bench.book.rely_on("radio-bluetooth")
    modes = by_mode(bench.options)
    strongest_first = sorted(modes, key=lambda mode: -(highest_power(modes[mode]) or 0))
    powers = {mode: tune_up(modes[mode]) for mode in strongest_first}
    general.scan_best_mode(bench, powers, "bluetooth-first", "bluetooth-lower")
