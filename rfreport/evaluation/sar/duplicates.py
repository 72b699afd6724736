"""Runs of values that stand under two configurations, and so were likely pasted; and scans that are listed twice.

The order of the input rows plays no part.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import TypeVar

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.kinds import Purpose
from rfreport.evaluation.sar.powers import Power
from rfreport.evaluation.sar.scans import Scan
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import place, plain, short_listing
from rfreport.job.model import Job, Printout
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.plausibility import NOISE_FLOOR_W_KG

SAR_RUN, POWER_RUN = 3, 5
_MOST_POSITIONS_COMBINED = 12
_HIGHEST_DETECTION_LIMIT_W_KG = 0.1  # as in "<0.1"
_COMPARE_BOTH = "Compare both with the instrument's records, and correct the one that was pasted."
ItemT = TypeVar("ItemT")
Run = tuple[Hashable, Sequence[ItemT]]  # the name of its series, and its items


def find_pasted_values(job: Job, book: Rulebook, powers: Sequence[Power], scans: Sequence[Scan]) -> FindingLog:
    """Flag pasted powers and SAR values. Both lists are in the report's order."""
    log = FindingLog(job, book)
    measured = [scan for scan in scans if scan.record.measured_sar is not None]
    _flag_pasted_powers(log, powers)
    _flag_shared_printouts(log, measured)
    _flag_scans_listed_twice(log, measured)
    _flag_pasted_sar(log, measured)
    return log


def _windows(series: Sequence[ItemT], length: int) -> Iterator[Sequence[ItemT]]:
    return (series[start : start + length] for start in range(len(series) - length + 1))


def _twins(runs: Iterable[Run[ItemT]], pattern: Callable[[ItemT], Hashable]) -> dict[int, tuple[ItemT, ItemT]]:
    """By id, each item of a run whose pattern recurs in another series, with its counterpart there."""
    twins: dict[int, tuple[ItemT, ItemT]] = {}
    for same in group_by(runs, lambda run: tuple(map(pattern, run[1]))).values():
        first_name, first_items = same[0]
        other_items = next((items for name, items in same if name != first_name), None)
        if other_items is None:
            continue
        for name, items in same:
            counterparts = first_items
            if name == first_name:
                counterparts = other_items
            for item, twin in zip(items, counterparts, strict=True):
                twins.setdefault(id(item), (item, twin))
    return twins


def _flag_pasted_powers(log: FindingLog, powers: Sequence[Power]) -> None:
    """A run goes down one channel, or across the channels. Power states may share their powers."""

    def block(power: Power) -> tuple[object, ...]:
        record = power.record
        return record.state, record.band, record.antenna, record.exposure, record.mode, record.bandwidth_mhz

    def block_on_channel(power: Power) -> tuple[object, ...]:
        return *block(power), power.record.channel

    twins: dict[int, tuple[Power, Power]] = {}
    for key in (block_on_channel, block):
        series = group_by(powers, key)
        runs = [(name[1:], run) for name in series for run in _windows(series[name], POWER_RUN)]
        twins = _twins(runs, lambda power: power.row.power_dbm) | twins
    for power, twin in twins.values():
        detail = f"{power.record.key}: {plain(power.row.power_dbm)} dBm, as in {place(twin.row)}."
        cause = f"{POWER_RUN} or more powers in a run recur under another configuration"
        log.flag("duplicate-measurement", power.row, cause, detail, _COMPARE_BOTH, severity=Severity.WARNING)


def _flag_pasted_sar(log: FindingLog, scans: Sequence[Scan]) -> None:
    """A run goes over the positions, or over the channels at one position."""
    usable = [scan for scan in scans if not scan.row.purpose and scan.measured > NOISE_FLOOR_W_KG]

    def condition(scan: Scan) -> tuple[object, ...]:
        return scan.setting.exposure, scan.setting.state, scan.setting.band, scan.setting.antenna

    def named(groups: Mapping[tuple[object, ...], list[Scan]]) -> list[Run[Scan]]:
        """A series that several exposures or states share has one name, so it is no twin of itself."""
        return [((key[2:], series[0].record.mass, series[0].stand), series) for key, series in groups.items()]

    by_frequency = sorted(usable, key=lambda scan: scan.record.frequency_mhz or 0)
    over_positions = named(group_by(usable, lambda scan: (*condition(scan), scan.signal)))
    over_channels = named(
        group_by(by_frequency, lambda scan: (*condition(scan), scan.setting.position, scan.signal.series))
    )
    any_three_positions = [
        (name, run)
        for name, series in over_positions
        if len(series) <= _MOST_POSITIONS_COMBINED
        for run in combinations(series, SAR_RUN)
        if not _is_detection_limit(run)
    ]
    twins = _twins(any_three_positions, lambda scan: (scan.setting.position, scan.measured))
    for groups in (over_positions, over_channels):
        runs = [
            (name, run) for name, series in groups for run in _windows(series, SAR_RUN) if not _is_detection_limit(run)
        ]
        twins = _twins(runs, lambda scan: scan.measured) | twins
    for scan, twin in twins.values():
        detail = f"{scan.record.key}: {plain(scan.measured)} W/kg, as in {place(twin.row)}."
        cause = f"{SAR_RUN} or more SAR values recur under another configuration"
        scan.flag(log, "duplicate-measurement", cause, detail, _COMPARE_BOTH)


def _is_detection_limit(run: Sequence[Scan]) -> bool:
    """A lab types one small value, such as <0.05, for everything under its floor."""
    values = [scan.measured for scan in run]
    return min(values) <= _HIGHEST_DETECTION_LIMIT_W_KG and values.count(min(values)) > 1


def _content(printout: Printout | None) -> object:
    """What a printout shares with its copy under another name. No two scans above the noise print the same text."""
    if printout and printout.is_read and (printout.sar_1g or 0) > _HIGHEST_DETECTION_LIMIT_W_KG:
        return printout.text
    return printout


def _flag_shared_printouts(log: FindingLog, scans: Sequence[Scan]) -> None:
    """Rows may name one printout only if they list one scan under several exposures or states."""
    for same in group_by((scan for scan in scans if scan.printout), lambda scan: _content(scan.printout)).values():
        set_ups = {(scan.setting._replace(exposure="", state=None), scan.stand, scan.row.purpose) for scan in same}
        if len(set_ups) == 1 and len({scan.setting for scan in same}) == len(same):
            continue
        places = short_listing(place(scan.row) for scan in same)
        has_copies = len({scan.printout for scan in same}) > 1
        for scan in same:
            name = scan.row.scan or getattr(scan.printout, "name", "")
            if has_copies:
                name += ", or a file with the same text,"
            cause, detail = "Several rows name one printout", f"{name} is named by {places}."
            scan.flag(log, "duplicate-measurement", cause, detail, "Give each row its own printout.")


def _flag_scans_listed_twice(log: FindingLog, scans: Sequence[Scan]) -> None:
    for same in group_by(scans, lambda scan: (scan.setting, scan.row.distance_mm, scan.row.purpose)).values():
        if len(same) == 1:
            continue
        readings = [(scan.record.date, scan.measured, scan.record.drift_db) for scan in same]
        counts, values = Counter(readings), short_listing(plain(scan.measured) for scan in same)
        for scan, reading in zip(same, readings, strict=True):
            detail = f"{scan.record.key}: {values} W/kg."
            if counts[reading] > 1 and scan.row.purpose == Purpose.REPEAT and scan.record.drift_db is None:
                cause, remedy = "Repeats with the same SAR are taken as separate scans", "Give each one's drift."
                scan.flag(log, "assumption", cause, detail, remedy)
            elif counts[reading] > 1:
                remedy = "Remove the copy, or correct its configuration."
                scan.flag(log, "duplicate-measurement", "A scan is listed twice", detail, remedy)
            elif not scan.row.purpose:
                remedy = "If one is a repeat, give it the purpose repeat."
                scan.flag(log, "assumption", "Of several scans of one configuration the highest counts", detail, remedy)
