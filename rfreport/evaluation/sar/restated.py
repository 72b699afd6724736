"""Repeat tables as labs keep them: a `1st` row restates a scan, and the rows under it are that scan's repeats."""

from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, flags, numbers, objects, rows
from rfreport.evaluation.sar.kinds import Purpose
from rfreport.evaluation.sar.printout_files import sar_shown
from rfreport.evaluation.sar.printouts import higher_printed_sar, sar_rounding
from rfreport.evaluation.wording import listing, place, plain
from rfreport.rules.numbers import above as is_above
from rfreport.rules.sar.plausibility import NOISE_FLOOR_W_KG

_CORRECT_ONE = "Compare both with the printout, and correct one."
_MOST_ROUNDING = 0.05  # a power or a limit that is typed as 23 stands for 23.0


def without_restated_rows(log: FindingLog, scans: pd.DataFrame) -> pd.DataFrame:
    """Return the scans without the `1st` rows that copy another row.

    A `1st` row that copies none is the only record of its scan, and stays. So does one that is worse than the
    row that it should copy. A scan that names no printout gets that of its `1st` row, and a repeat that gives no duty
    cycle gets that of its original.
    """
    restates = flags((bool(row.restates) for row in scans["row"]), scans)
    is_repeat = scans["purpose"] == Purpose.REPEAT
    if not (restates | is_repeat).any():
        return scans
    is_original = scans["purpose"].isna() & ~restates
    duty_cycles = scans["duty_cycle"].where(is_original).groupby(scans["setting_id"]).transform("min")
    scans = scans.assign(duty_cycle=scans["duty_cycle"].fillna(duty_cycles.where(is_repeat)))
    if not restates.any():
        return scans

    rounding = (sar_rounding(row, f"sar_{mass}") for row, mass in zip(scans["row"], scans["mass"], strict=True))
    sides = scans[["row", "key", "setting_id", "distance_mm", "measured_sar"]].assign(
        scan_index=scans.index, rounding=numbers(rounding, scans)
    )
    pairs = sides[restates].merge(sides[is_original], on=["setting_id", "distance_mm"], suffixes=("", "_original"))
    pairs["difference"] = (pairs["measured_sar"] - pairs["measured_sar_original"]).abs()
    pairs = pairs.sort_values("difference", kind="stable").drop_duplicates("scan_index")
    differs = above(pairs["difference"], pairs[["rounding", "rounding_original"]].max(axis="columns"))
    for pair in rows(pairs, differs):
        cause = "A repeat table does not restate its scan's SAR"
        detail = (
            f"{pair.key}: {plain(pair.measured_sar)} W/kg; {place(pair.row_original)} has "
            f"{plain(pair.measured_sar_original)} W/kg."
        )
        log.flag("repeat-mismatch", pair.row, cause, detail, _CORRECT_ONE)
    is_higher = differs & (pairs["measured_sar"] > pairs["measured_sar_original"])
    adds_a_value = pairs["measured_sar_original"].isna()
    by_index = {scan.index: scan for scan in rows(scans)}
    copies, printouts = [], dict(scans["printout"].items())
    for pair in rows(pairs.assign(differs=differs), ~is_higher & ~adds_a_value):
        copy, original = by_index[pair.scan_index], by_index[pair.scan_index_original]
        if _flag_worse_values(log, copy, original) or _printout_shows_more(log, copy, original):
            continue
        copies.append(copy.index)
        if not pair.differs and original.printout is None:
            printouts[original.index] = copy.printout
    return scans.assign(printout=objects(printouts.values(), scans)).drop(index=copies)


def _printout_shows_more(log: FindingLog, copy: Any, original: Any) -> bool:
    """Such a row stays, so that its printout is held against the limit."""
    if higher_printed_sar(copy.row, copy.printout, copy.mass):
        return True
    if copy.printout is None or original.printout in (None, copy.printout):
        return False
    return is_above(sar_shown(log.book, copy.printout, copy.mass) or 0, original.measured_sar + NOISE_FLOOR_W_KG)


def _flag_worse_values(log: FindingLog, copy: Any, original: Any) -> bool:
    """Flag a `1st` row whose other values give a higher reported SAR than its scan's, and say whether it is one."""
    with_power = original.row
    if original.row.power_dbm is None and original.power:
        with_power = original.power.row
    worse = {
        "a lower power": _is_more(with_power, copy.row, "power_dbm"),
        "a higher tune-up limit": _is_more(copy.row, original.row, "tune_up_dbm"),
        "a lower duty cycle": _is_more(original.row, copy.row, "duty_cycle"),
        "a greater drift": _is_more(copy.row, original.row, "drift_db"),
    }
    if not any(worse.values()):
        return False
    cause = "A repeat table does not restate its scan's values"
    detail = f"{copy.key}: it has {listing(name for name in worse if worse[name])} than {place(original.row)}."
    log.flag("repeat-mismatch", copy.row, cause, detail, _CORRECT_ONE)
    return True


def _is_more(one: Any, other: Any, name: str) -> bool:
    """Whether both rows give this value, and the first has more of it than rounding explains."""
    more, less = getattr(one, name), getattr(other, name)
    if more is None or less is None:
        return False
    if name == "drift_db":
        more, less = abs(more), abs(less)
    rounding = max(one.half_digit.get(name, 0), other.half_digit.get(name, 0))
    return is_above(more - less, min(rounding, _MOST_ROUNDING))
