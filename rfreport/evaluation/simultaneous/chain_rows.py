"""MIMO chains that are typed as separate rows of the sources table.

The rows of a source take turns, so its worst row decides. But the chains of one MIMO mode are on at once.
"""

import math
from collections.abc import Iterable, Iterator, Mapping

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sar.mimo_modes import is_mimo
from rfreport.evaluation.simultaneous.combinations import is_several_antennas
from rfreport.evaluation.simultaneous.groups import Declared
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.wording import fixed, listing
from rfreport.job.names import name_key
from rfreport.job.source_schema import Source
from rfreport.rules.numbers import above

# Rows whose frequencies differ by up to this ratio are in one band. Wi-Fi's widest, 5925 to 7125 MHz, spans 1.2.
_ONE_BAND = 1.25


def flag_chains_in_rows(log: FindingLog, declared: Declared, sources: Iterable[Assessed]) -> None:
    """Warn of chains that nothing adds up. It is an error if together they are over the limit."""
    groups = [{name_key(member.name) for member in group.members} for group in declared.groups]
    for source in sources:
        for mode, ratios in _chain_ratios(source):
            has_total = any(is_several_antennas(antenna) for antenna in ratios)
            is_grouped = any(group.issuperset(map(name_key, ratios)) for group in groups)
            if len(ratios) > 1 and not has_total and not is_grouped:
                _flag(log, source, mode, ratios)


def stands_for_all_chains(source: Source) -> bool:
    """Whether a source or a row has several chains of its own, or antennas of which only one is fitted."""
    return source.chains > 1 or isinstance(source.gain, tuple) or bool(source.antennas)


def _chain_ratios(source: Assessed) -> Iterator[tuple[str, dict[str, float]]]:
    """For each MIMO mode and frequency, the share of the limit that each antenna takes.

    Labs often list only each antenna's worst channel, so an antenna enters with its nearest row in the same band.
    """
    modes: dict[str, dict[str, dict[float, float]]] = {}  # the ratios by mode, antenna and frequency
    for case in source.cases:
        declared, row = case.source.declared, case.source.at.row
        if row and row.mode and is_mimo(row.mode) and declared.antenna and not stands_for_all_chains(declared):
            *_, ratio = case.severity
            ratios, mhz = modes.setdefault(row.mode, {}).setdefault(declared.antenna, {}), case.source.record.low_mhz
            ratios[mhz] = max(ratio, ratios.get(mhz, 0))
    for mode, antennas in modes.items():
        for mhz in sorted({mhz for ratios in antennas.values() for mhz in ratios}):
            nearest = {antenna: _nearest_ratio(ratios, mhz) for antenna, ratios in antennas.items()}
            yield mode, {antenna: ratio for antenna, ratio in nearest.items() if ratio is not None}


def _nearest_ratio(ratios: Mapping[float, float], frequency_mhz: float) -> float | None:
    nearest_mhz = min(ratios, key=lambda mhz: abs(mhz - frequency_mhz))
    low_mhz, high_mhz = sorted((nearest_mhz, frequency_mhz))
    if above(high_mhz / low_mhz, _ONE_BAND):
        return None
    return ratios[nearest_mhz]


def _flag(log: FindingLog, source: Assessed, mode: str, ratios: Mapping[str, float]) -> None:
    name, total = source.source.name, math.fsum(ratios.values())
    code, detail = "assumption", f"{name}, {mode}, on {listing(ratios)}."
    if above(total, 1):
        code = "input-missing"
        detail += f" Together they reach {fixed(total * 100, 0, 100)} % of the {source.regulator.name} limit."
    remedy = "Give one row with the total power and the gain of each chain, or list the antennas as a group."
    log.flag(code, log.table("sources"), "The chains of a MIMO mode are not added up", detail, remedy, source=name)
