"""Standalone exclusion as a table of bands against positions, which stays short for a handset."""

from collections.abc import Sequence
from dataclasses import dataclass

from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar_records import Exclusion

_MOST_COLUMNS = 6


@dataclass(frozen=True)
class ExclusionTable:
    """One regulator and exposure. Positions that agree for every band share a column.

    Each line is a band at one power; a cell is None where that line has nothing for the position.
    """

    columns: list[list[str]]
    lines: list[list[Exclusion | None]]


def exclusion_tables(exclusions: Sequence[Exclusion]) -> list[ExclusionTable]:
    tables = []
    for rows in group_by(exclusions, lambda row: (row.regulator, row.exposure)).values():
        groups = group_by(rows, lambda row: (row.band, row.antenna, row.power_mw))
        lines = [{row.position: row for row in group} for group in groups.values()]
        columns = _alike_positions(rows, lines)
        for start in range(0, len(columns), _MOST_COLUMNS):
            shown = columns[start : start + _MOST_COLUMNS]
            cells = [[line.get(column[0]) for column in shown] for line in lines]
            tables.append(ExclusionTable(shown, [line for line in cells if any(line)]))
    return tables


def _alike_positions(rows: list[Exclusion], lines: list[dict[str, Exclusion]]) -> list[list[str]]:
    def outcomes(position: str) -> tuple[object, ...]:
        cells = (line.get(position) for line in lines)
        return tuple(
            row and (row.frequency_mhz, row.distance_mm, row.threshold_mw, row.excluded, row.estimated_sar)
            for row in cells
        )

    return list(group_by(dict.fromkeys(row.position for row in rows), outcomes).values())
