"""Transmitters of one radio that are on at once: the two bands of an EN-DC pair, and the chains of MIMO."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import product

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.antenna_names import antennas_in
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sar.mimo_modes import is_mimo
from rfreport.evaluation.wording import listing, transmitter_name
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.job.rows import ChannelRow, EndcRow, TuneUpRow


class Kind(StrEnum):
    """Why transmitters are on at once."""

    ENDC = "EN-DC"
    MIMO = "MIMO"


@dataclass(frozen=True)
class Combination:
    """Transmitters that are on at once whatever the groups of job.yaml say."""

    name: str
    kind: Kind
    transmitters: tuple[Transmitter, ...]


def find_combinations(log: FindingLog, transmitters: Sequence[Transmitter]) -> list[Combination]:
    """The job's EN-DC pairs and MIMO chains. A pair that names an unknown band or antenna is an error."""
    by_band = group_by(transmitters, lambda each: each.band.name)
    pairs = []
    for row in sorted(log.job.endc, key=lambda row: (row.combination, row.lte_antenna or "", row.nr_antenna or "")):
        lte = list(_legs(log, row, row.lte_bands, row.lte_antenna, by_band))
        nr = list(_legs(log, row, row.nr_bands, row.nr_antenna, by_band))
        pairs += [Combination(row.combination, Kind.ENDC, pair) for pair in product(lte, nr)]
    return [*dict.fromkeys(pairs), *_mimo_chains(log.job, by_band)]


def _legs(
    log: FindingLog, row: EndcRow, bands: Sequence[str], antenna: str | None, by_band: dict[str, list[Transmitter]]
) -> Iterator[Transmitter]:
    """The transmitters that can carry one side of a pair. With no antenna given, any of the band's can."""
    for band in bands:
        known = by_band.get(band, [])
        found = [each for each in known if not antenna or name_key(each.antenna or antenna) == name_key(antenna)]
        if not found:
            detail = f"{row.combination}: the job has no {transmitter_name(band, antenna)}."
            if known:
                detail += f" It has {listing(each.name for each in known)}."
            remedy = "Correct the row, or add the band with its antenna to the tune_up table."
            cause = "An EN-DC pair names an unknown transmitter"
            log.flag("input-missing", row, cause, detail, remedy, band=band, antenna=antenna, item=row.combination)
        # The rest of the pair is still summed, with the band's other antennas.
        yield from found or known


def _mimo_chains(job: Job, by_band: dict[str, list[Transmitter]]) -> Iterator[Combination]:
    rows: list[TuneUpRow | ChannelRow] = [*job.tune_up, *job.conducted_power, *job.sar]
    signals = {(row.band, row.antenna, row.mode) for row in rows}
    in_mimo = {(band, antenna) for band, antenna, mode in signals if is_mimo(mode)}
    scanned = {(row.band, row.antenna) for row in job.sar}
    for band, transmitters in by_band.items():
        together = [each for each in transmitters if is_several_antennas(each.antenna)]
        if any((band, each.antenna) in scanned for each in together):
            continue
        single = [each for each in transmitters if each not in together]
        chains = [each for each in single if (band, each.antenna) in in_mimo]
        if len(chains) == 1 or (band, None) in in_mimo:
            chains = single  # the mode is listed once, for all of them
        if len(chains) > 1:
            yield Combination(f"{band} {Kind.MIMO}", Kind.MIMO, tuple(chains))


def is_several_antennas(antenna: str | None) -> bool:
    """Whether a name such as `Ant 1+2` or `MIMO` stands for all chains together."""
    return antenna is not None and (len(antennas_in(antenna)) > 1 or name_key(antenna) == name_key(Kind.MIMO))
