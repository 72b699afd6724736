"""The stage that assesses each source by itself, for each regulator of the job."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import FieldReading
from rfreport.evaluation.results import Results
from rfreport.evaluation.sources import assumptions, lab_results
from rfreport.evaluation.sources.cases import assess_case, situation_of
from rfreport.evaluation.sources.chargers import is_named_a_charger
from rfreport.evaluation.sources.clearance import Assessed, clear_source
from rfreport.evaluation.sources.left_over import flag_left_over
from rfreport.evaluation.sources.powers import PoweredSource, power_of
from rfreport.evaluation.sources.radio_names import flag_implausible_frequency
from rfreport.evaluation.sources.readings import readings_of
from rfreport.evaluation.verdicts import Verdict
from rfreport.evaluation.wording import place
from rfreport.job.model import Job
from rfreport.rules.regulators import REGULATORS, Regulator
from rfreport.rules.rulebook import Rulebook


@dataclass
class SourceResults:
    """Each case with its powers, and each source under each regulator."""

    powers: list[PoweredSource] = field(default_factory=list)
    assessed: dict[tuple[str, str], Assessed] = field(default_factory=dict)  # by source and regulator

    def added_to(self, results: Results) -> Results:
        """Return the results with the tables of the sources filled."""
        assessed = self.assessed.values()
        checks = [reading for each in assessed for reading in _readings(each)]
        return replace(
            results,
            sources=[source.record for source in self.powers],
            power_steps=[step for source in self.powers for step in source.steps],
            exposure=[row for each in assessed for row in each.exposure_rows()],
            clearances=[each.clearance for each in assessed],
            fields=_one_for_each_row(checks, assessed=list(assessed)),
            field_checks=[replace(each, key=f"{each.key}, {each.method}") for each in checks],
            apertures=[region for each in assessed for region in each.worst.regions],
            charger_conditions=[condition for each in assessed for condition in each.conditions],
        )


def assess_sources(job: Job, book: Rulebook) -> tuple[SourceResults, FindingLog]:
    """Try every route of every regulator on every case, and hold the readings against their limits."""
    log, regulators = FindingLog(job, book), job.config.rules.regulators(book)
    found = SourceResults(powers=[power_of(case, book) for case in job.source_cases])
    for name, sources in group_by(found.powers, lambda source: source.name).items():
        for assessed in _assess_source(log, sources, regulators):
            found.assessed[name, assessed.regulator.key] = assessed
    for cases in group_by(job.source_cases, lambda case: case.name).values():
        flag_left_over(log, cases)
    _flag_unused_readings(log, list(found.assessed.values()))
    _flag_sar_procedure_not_built(log, regulators)
    return found, log


def _assess_source(
    log: FindingLog, sources: Sequence[PoweredSource], regulators: Sequence[Regulator]
) -> list[Assessed]:
    by_regulator = [[assess_case(log, source, regulator) for source in sources] for regulator in regulators]
    for source, under_each in zip(sources, zip(*by_regulator, strict=True), strict=True):
        log.rely_on(*source.rules)
        assumptions.flag_power_above_tune_up(log, source)
        assumptions.flag_implausible_aperture(log, source)
        flag_implausible_frequency(log, under_each, regulators)
        lab_results.flag_twin_mismatches(log, source)
        lab_results.flag_result_mismatches(log, under_each)
    pairs, stays_exempt = zip(regulators, by_regulator, strict=True), _stays_exempt(log, sources)
    return [clear_source(log, cases, regulator, stays_exempt) for regulator, cases in pairs]


def _stays_exempt(log: FindingLog, sources: Sequence[PoweredSource]) -> bool:
    """Whether one of the job's regulators exempts each case whatever is measured. That holds for the others too."""
    config = log.job.config
    # Such an exemption rests on the radiated power, which says nothing about the field at a charger's coil.
    if not readings_of(log, sources[0].name) or any(is_named_a_charger(config, source) for source in sources):
        return False

    def exempts(regulator: Regulator, source: PoweredSource) -> bool:
        if source.emitter is None:
            return False
        assessment = regulator.assess(source.emitter, situation_of(config, source, regulator))
        return regulator.stays_exempt_whatever_is_measured(assessment)

    rules = log.job.all_rules or config.rules
    return any(all(exempts(regulator, source) for source in sources) for regulator in rules.regulators(log.book))


def _readings(assessed: Assessed) -> list[FieldReading]:
    return [reading for part in (assessed.measurement, assessed.nerves) if part for reading in part.readings]


def _one_for_each_row(checks: Sequence[FieldReading], assessed: Sequence[Assessed]) -> list[FieldReading]:
    """Each reading once: against the limits that it exceeds, else those for nerve stimulation, else the closest."""
    for_nerves = [reading for each in assessed if each.nerves for reading in each.nerves.readings]

    def weight(reading: FieldReading) -> tuple[bool, bool, float]:
        ratios = (reading.e_ratio, reading.h_ratio, reading.density_ratio)
        return reading.verdict == Verdict.FAIL, reading in for_nerves, max(ratio or 0 for ratio in ratios)

    return [max(same, key=weight) for same in group_by(checks, place).values()]


def _flag_unused_readings(log: FindingLog, assessed: Sequence[Assessed]) -> None:
    used = {place(reading) for each in assessed for reading in _readings(each) if reading.traces}
    for row in (each for each in log.job.fields if place(each) not in used):
        detail = f"{row.source}, {row.position}: no limit of this job covers this reading at the source's frequency."
        remedy = "Check the reading, the source's frequency and the job's rules, or remove the row."
        log.flag("unused-input", row, "A field reading is not evaluated", detail, remedy)


def _flag_sar_procedure_not_built(log: FindingLog, regulators: Sequence[Regulator]) -> None:
    if log.job.config.sar is None:
        return
    built = " and ".join(each.name for each in REGULATORS.values() if each.evaluates_sar)
    for regulator in (each for each in regulators if not each.evaluates_sar):
        detail = f"{regulator.name}: rfreport plans and evaluates SAR only by the procedures of the {built}."
        remedy = f"Remove {regulator.key} from rules, and show that compliance in a report of its own."
        cause = "A SAR job names a regulator whose procedure is not built"
        log.flag("evaluation-required", log.key("rules", regulator.key), cause, detail, remedy, item=regulator.key)
