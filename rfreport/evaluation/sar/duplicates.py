"""Runs of values that stand under two configurations: likely pasted. The order of the rows plays no part."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

from rfreport.evaluation.audit import Audit
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.powers import Power
from rfreport.evaluation.sar.scans import Scan
from rfreport.evaluation.wording import listing, place, plain
from rfreport.rules.sar.positions import position_key

SAR_RUN, POWER_RUN = 3, 5
_NOISE_FLOOR_W_KG = 0.01  # under it, unrelated scans often give the same digits
_MOST_POSITIONS_COMBINED = 12
_CHECK = "Compare both with the instrument's records, and correct the one that was pasted."
ItemT = TypeVar("ItemT")


def _windows(series: Sequence[ItemT], length: int) -> Iterator[Sequence[ItemT]]:
    return (series[start : start + length] for start in range(len(series) - length + 1))


def _twins(
    runs: Iterable[tuple[Hashable, Sequence[ItemT]]], pattern: Callable[[ItemT], Hashable]
) -> dict[int, tuple[ItemT, ItemT]]:
    """Each item of a run that recurs in another series, with its counterpart there. `runs` name their series."""
    twins: dict[int, tuple[ItemT, ItemT]] = {}
    for same in group_by(runs, lambda run: tuple(map(pattern, run[1]))).values():
        other = next((run for run in same if run[0] != same[0][0]), None)
        for series, items in same if other else ():
            counterpart = same[0] if series != same[0][0] else other
            assert counterpart is not None
            for item, twin in zip(items, counterpart[1], strict=True):
                twins.setdefault(id(item), (item, twin))
    return twins


def flag_pasted_powers(audit: Audit, powers: Sequence[Power]) -> None:
    """`powers` are in the report's order. A run goes down one channel, or across the channels."""

    def block(power: Power) -> tuple[object, ...]:
        record = power.record
        return record.band, record.antenna, record.exposure, record.mode, record.bandwidth_mhz

    twins: dict[int, tuple[Power, Power]] = {}
    for key in (lambda power: (*block(power), power.record.channel), block):
        runs = ((name, run) for name, series in group_by(powers, key).items() for run in _windows(series, POWER_RUN))
        twins = _twins(runs, lambda power: power.row.power_dbm) | twins
    for power, twin in twins.values():
        detail = f"{power.record.key}: {plain(power.row.power_dbm)} dBm, as in {place(twin.row)}."
        cause = f"{POWER_RUN} or more powers in a run recur under another configuration"
        audit.flag("duplicate-measurement", power.row, cause, detail, _CHECK, severity="warning")


def flag_pasted_sar(audit: Audit, scans: Sequence[Scan]) -> None:
    """`scans` are in the report's order. A run goes over the positions, or over the channels at one position."""
    measured = [scan for scan in scans if scan.record.measured_sar is not None]
    _flag_scans_listed_twice(audit, measured)
    usable = [s for s in measured if not s.row.purpose and (s.record.measured_sar or 0) >= _NOISE_FLOOR_W_KG]

    def condition(scan: Scan) -> tuple[object, ...]:
        return scan.row.band, scan.record.antenna, scan.row.exposure

    def allocation(scan: Scan) -> tuple[object, ...]:
        return *condition(scan), position_key(scan.row.position), scan.signal._replace(channel=None, rb_offset=None)

    def value(scan: Scan) -> float | None:
        return scan.record.measured_sar

    over_positions = group_by(usable, lambda scan: (*condition(scan), scan.signal)).items()
    over_channels = group_by(sorted(usable, key=lambda scan: scan.record.frequency_mhz or 0), allocation).items()
    subsets = (
        (name, run)
        for name, series in over_positions
        if len(series) <= _MOST_POSITIONS_COMBINED
        for run in combinations(series, SAR_RUN)
    )
    twins = _twins(subsets, lambda scan: (position_key(scan.row.position), value(scan)))
    for groups in (over_positions, over_channels):
        twins = _twins(((name, run) for name, series in groups for run in _windows(series, SAR_RUN)), value) | twins
    for scan, twin in twins.values():
        detail = f"{scan.record.key}: {plain(value(scan) or 0)} W/kg, as in {place(twin.row)}."
        cause = f"{SAR_RUN} or more SAR values recur under another configuration"
        scan.flag(audit, "duplicate-measurement", cause, detail, _CHECK)


def _flag_scans_listed_twice(audit: Audit, scans: Sequence[Scan]) -> None:
    for same in group_by((scan for scan in scans if scan.printout), lambda scan: id(scan.printout)).values():
        for scan in same if len(same) > 1 else ():
            detail = f"{scan.row.scan} is named by {listing(place(each.row) for each in same)}."
            remedy = "Give each row its own printout."
            scan.flag(audit, "duplicate-measurement", "Several rows name one printout", detail, remedy)
    for same in group_by(scans, lambda scan: (scan.setting, scan.row.distance_mm, scan.row.purpose)).values():
        if len(same) == 1:
            continue
        readings = [(scan.record.date, scan.record.measured_sar, scan.record.drift_db) for scan in same]
        for scan, reading in zip(same, readings, strict=True):
            detail = f"{scan.record.key}: {listing(plain(sar or 0) for _, sar, _ in readings)} W/kg."
            if readings.count(reading) > 1:
                remedy = "Remove the copy, or correct its configuration."
                scan.flag(audit, "duplicate-measurement", "A scan is listed twice", detail, remedy)
            elif not scan.row.purpose:
                remedy = "If one is a repeat, give it the purpose repeat."
                scan.flag(
                    audit, "assumption", "Of several scans of one configuration the highest counts", detail, remedy
                )
