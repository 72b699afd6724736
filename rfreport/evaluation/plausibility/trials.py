"""Tries what is cleared once more, in the situation that the device really has.

A declaration that cannot be right is an error if something is cleared only because of it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.results import Results
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.sources.groups import assess_group
from rfreport.evaluation.sources.standalone import SourceResults, assess_sources
from rfreport.evaluation.verdicts import CLEARED
from rfreport.job.model import Job
from rfreport.job.source_schema import Distances, Source
from rfreport.rules.regulators import REGULATORS, Regulator, Situation


@dataclass(frozen=True)
class ClearedSource:
    """One case of a source that a regulator clears, which can be tried again in another situation."""

    case: AssessedCase
    regulator: Regulator

    @property
    def name(self) -> str:
        """The name of the source."""
        return self.case.source.name

    @property
    def distance_mm(self) -> float:
        """The distance that the job declares."""
        return self.case.situation.distance_mm

    @property
    def is_mobile(self) -> bool:
        """Whether it is mobile as the job declares it."""
        return self.regulator.is_mobile(self.case.situation)

    def is_cleared_at(self, distance_mm: float) -> bool:
        """Whether a calculation from its power clears it as a portable source at this distance."""
        emitter = self.case.source.emitter
        return emitter is not None and self.regulator.assess(emitter, self._portable_at(distance_mm)).clears

    def estimate_at(self, distance_mm: float) -> float:
        """Its estimated SAR as a portable source at this distance; 0 if it has none."""
        emitter = self.case.source.emitter
        if emitter is None:
            return 0
        estimate = self.regulator.estimate_sar(self.regulator.assess(emitter, self._portable_at(distance_mm)))
        return estimate.w_kg if estimate else 0

    def _portable_at(self, distance_mm: float) -> Situation:
        return replace(self.case.situation, distance_mm=distance_mm, portable=True)


def cleared_sources(sources: Iterable[Assessed]) -> list[ClearedSource]:
    """Every case of each source that is cleared. One that is not already has a finding."""
    cleared = [source for source in sources if source.clearance.verdict in CLEARED]
    return [ClearedSource(case, source.regulator) for source in cleared for case in source.cases]


def no_longer_cleared(results: Results, **keys: Any) -> list[str]:
    """Return the sources and groups of sources that are cleared, but would not be with these keys in job.yaml."""
    job = replace(results.job, config=results.job.config.model_copy(update=keys))
    trial, _ = assess_sources(job, results.book)
    cleared = [row for row in results.clearances if row.verdict in CLEARED]
    names = [
        row.source for row in cleared if trial.assessed[row.source, row.regulator].clearance.verdict not in CLEARED
    ]
    return names + [row.group for row in _sums_no_longer_cleared(results, job, trial)]


def sums_not_cleared_within(results: Results, distance_mm: float) -> list[Simultaneous]:
    """Return the sums of sources that are cleared, but would not be with no source further away than this."""

    def nearer(source: Source) -> Source:
        distances = {key: min(source.distance.of(key) or 0, distance_mm) for key in REGULATORS}
        return source.model_copy(update={"distance": Distances.model_validate(distances)})

    job = results.job
    config = job.config.model_copy(update={"sources": tuple(map(nearer, job.config.sources))})
    row_cases = {
        name: tuple(replace(case, declared=nearer(case.declared)) for case in cases)
        for name, cases in job.row_cases.items()
    }
    job = replace(job, config=config, row_cases=row_cases)
    return _sums_no_longer_cleared(results, job, assess_sources(job, results.book)[0])


def _sums_no_longer_cleared(results: Results, job: Job, trial: SourceResults) -> list[Simultaneous]:
    """The first row of each such group, which has all its members. A sum with an exposure holds scans, and is left."""
    log, lost = FindingLog(job, results.book), []
    cleared = [row for row in results.simultaneous if row.exposure is None and row.group_verdict in CLEARED]
    for row, *_ in group_by(cleared, lambda row: (row.group, row.regulator)).values():
        members = [trial.assessed[name, row.regulator] for name in row.members]
        if not any(each.group_verdict in CLEARED for each in assess_group(log, log.key("simultaneous"), members)):
            lost.append(row)
    return lost
