"""Numbers the plots that the report shows, and flags those that it must show and lacks (KDB 865664 D02)."""

from collections.abc import Sequence
from itertools import count
from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import Column, above, flags, grouped, highest, numbers, objects, rows
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.scans import Check, Scan
from rfreport.evaluation.sar_records import Plot
from rfreport.evaluation.wording import fixed, plain, signed
from rfreport.job.model import Job
from rfreport.rules.numbers import at_least
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.limits import threshold_factor

RULE = "sar-plots"
_CAUSE = "A required plot is missing"
_REMEDY = "Put its printout or picture into scans/, and name it in the row's scan column."


def plot_numbers(frame: pd.DataFrame) -> Column:
    """1, 2, 3 … for the rows of a frame that have a printout, and None for the others."""
    counter = count(1)
    return objects((printout and next(counter) for printout in frame["printout"]), frame)


def plots_of(kind: str, measured: Sequence[Scan | Check]) -> list[Plot]:
    """The record of each plot of the scans (`sar`) or of the system checks (`system-check`)."""
    return [
        Plot(
            key=f"{kind}: {each.record.key}",
            file=each.printout.file,
            kind=kind,
            number=each.record.plot,
            caption=each.record.key,
            name=each.printout.name,
            printout=each.printout,
        )
        for each in measured
        if each.printout and each.record.plot
    ]


def flag_missing_plots(job: Job, book: Rulebook, scans: pd.DataFrame, checks: Sequence[Check]) -> FindingLog:
    """Warn of each scan and system check that needs a plot and names none. A scan gets one warning at most."""
    log = FindingLog(job, book)
    log.rely_on(RULE)
    columns = ["scan", "band", "antenna", "exposure", "purpose", "mass", "measured_sar", "reported_sar"]
    scans = scans.loc[scans["measured_sar"].notna(), columns]
    scans = scans.assign(
        has_plot=flags((bool(scan.row.scan or scan.printout) for scan in scans["scan"]), scans),
        is_original=scans["purpose"].isna(),
    )
    reasons = {}
    for top in _highest_without_plot(scans, "reported_sar", ["reported_sar"], per=("band", "exposure")):
        reasons[top.scan] = f"the reported {fixed(top.reported_sar)} W/kg is the highest of its band and exposure"
    per_antenna = ("band", "antenna", "exposure")
    for top in _highest_without_plot(scans, "measured_sar", ["is_original", "measured_sar"], per=per_antenna):
        reasons[top.scan] = f"the measured {plain(top.measured_sar)} W/kg is the highest of its band and exposure"
    factors = {mass: threshold_factor(book, mass) for mass in set(scans["mass"])}
    thresholds = numbers(map(factors.get, scans["mass"]), scans) * book[RULE]["above"][job.config.environment]
    for high in rows(scans, above(scans["measured_sar"], thresholds) & ~scans["has_plot"]):
        reasons[high.scan] = (
            f"the measured {plain(high.measured_sar)} W/kg is above {plain(thresholds[high.index])} W/kg"
        )
    for scan, reason in reasons.items():
        scan.flag(log, "scan-missing", _CAUSE, f"{scan.record.key}: {reason}.", _REMEDY, rule=RULE)
    _flag_system_checks(log, checks)
    return log


def _highest_without_plot(scans: pd.DataFrame, column: str, rank: Sequence[str], per: Sequence[str]) -> list[Any]:
    """The highest scan of each group, unless a scan of that group with at least its SAR has a plot."""
    scans = scans.assign(plotted=scans[column].where(scans["has_plot"]))
    scans["plotted"] = grouped(scans, per)["plotted"].transform("max").fillna(-1)
    tops = highest(scans, rank, per)
    return rows(tops, above(tops[column], tops["plotted"]))


def _deviation(check: Check) -> float:
    return check.record.deviation_1g_percent or check.record.deviation_10g_percent or 0


def _flag_system_checks(log: FindingLog, checks: Sequence[Check]) -> None:
    """Each dipole needs the plot of its largest deviation."""
    made = [check for check in checks if check.record.sar_1g is not None or check.record.sar_10g is not None]
    for own in group_by(made, lambda check: check.row.dipole or check.row.frequency_mhz).values():
        worst = max(own, key=lambda check: abs(_deviation(check)))
        if not any(check.row.scan and at_least(abs(_deviation(check)), abs(_deviation(worst))) for check in own):
            detail = f"{worst.record.key}: {signed(_deviation(worst))} % is this dipole's largest deviation."
            log.flag(
                "scan-missing", worst.row, _CAUSE, detail, _REMEDY, rule=RULE, about=worst.record, item=worst.row.dipole
            )
