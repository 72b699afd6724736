"""What one regulator makes of one source: its cases, its readings, and the verdict that the worst of them gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.records import ChargerCondition, Clearance, Exposure, Trace
from rfreport.evaluation.sources import advice, assumptions, reading_evidence
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.chargers import charger_conditions, lacks_readings
from rfreport.evaluation.sources.exposure import comparison, threshold_curve
from rfreport.evaluation.sources.nerve_stimulation import Stimulation, assess_nerves
from rfreport.evaluation.sources.powers import PoweredSource
from rfreport.evaluation.sources.readings import Measurement, assess_readings
from rfreport.evaluation.verdicts import BEST_TO_WORST, CLEARED, Verdict
from rfreport.evaluation.wording import place
from rfreport.rules.regulators import Regulator, Situation


@dataclass(frozen=True)
class Assessed:
    """One source under one regulator. `worst` is the case that decides."""

    regulator: Regulator
    cases: Sequence[AssessedCase]
    worst: AssessedCase
    clearance: Clearance
    measurement: Measurement | None
    nerves: Stimulation | None
    conditions: list[ChargerCondition]
    stays_exempt: bool  # whatever is measured

    @property
    def source(self) -> PoweredSource:
        """The worst case, with its powers."""
        return self.worst.source

    @property
    def situation(self) -> Situation:
        """Who is exposed to the worst case, and how."""
        return self.worst.situation

    def exposure_rows(self) -> list[Exposure]:
        """Return its rows of `exposure`. Those of the worst case are marked, and have their curves."""
        rows = []
        for case in self.cases:
            for row in case.rows:
                rows.append(replace(row, is_worst=case is self.worst, clears=row is case.clearing))
                if case is self.worst and _follows_the_far_field(case, row):
                    rows[-1].curve = threshold_curve(self.regulator, case.situation, row)
        if self.measurement and not self.measurement.is_waived:
            rows += self.measurement.rows
        if self.nerves:
            rows += self.nerves.rows
        return rows


def _follows_the_far_field(case: AssessedCase, row: Exposure) -> bool:
    """The chart of a threshold knows neither a dish nor ground reflection."""
    source = case.source.declared
    return row.min_distance_cm is None or not (source.aperture or source.ground_reflection)


@dataclass(frozen=True)
class _Ruling:
    verdict: Verdict
    statement: str
    method: str | None = None


def clear_source(log: FindingLog, cases: Sequence[AssessedCase], regulator: Regulator, stays_exempt: bool) -> Assessed:
    """Judge a source by all its cases and readings. `stays_exempt`: an exemption stands whatever is measured."""
    measurement = assess_readings(log, cases, regulator, stays_exempt)
    nerves = assess_nerves(log, cases, regulator)
    assumptions.flag_assumptions(log, cases, regulator)
    rulings = [(_rule_on(log, case, regulator, measurement, nerves), case) for case in cases]
    ruling, worst = max(rulings, key=lambda pair: (_rank(pair[0].verdict), pair[1].severity))
    if len(cases) > 1:
        ruling = replace(ruling, statement=f"The worst case is {worst.source.label}. {ruling.statement}")
    if measurement and measurement.fails:
        ruling = _Ruling(Verdict.FAIL, _measured(measurement, regulator))
    reading_evidence.flag_readings_above_power(log, cases, regulator, measurement)
    reading_evidence.flag_readings_of_zero(log, cases)
    if reading_evidence.lacks_levels_for_workers(log, cases, regulator) and ruling.verdict in CLEARED:
        ruling = _Ruling(Verdict.EVALUATION_REQUIRED, "A reading needs the reference levels for workers.")
    if ruling.verdict in CLEARED and lacks_readings(log, cases, regulator, measurement):
        ruling = _Ruling(Verdict.EVALUATION_REQUIRED, "A wireless charger needs readings of its magnetic field.")
    if nerves:
        verdict = max(ruling.verdict, nerves.verdict, key=BEST_TO_WORST.index)
        ruling = replace(ruling, verdict=verdict, statement=f"{ruling.statement} {nerves.statement}".strip())

    source = worst.source
    log.rely_on(*regulator.book.replaced_among(*regulator.side_rules))
    if not worst.situation.implant:
        log.rely_on(regulator.mobile_rule)
    clearance = Clearance(
        key=f"{source.name}, {regulator.name}",
        source=source.name,
        regulator=regulator.key,
        distance_mm=source.declared.distance.of(regulator.key),
        classification=_classification(log, regulator, worst.situation),
        method=ruling.method,
        verdict=ruling.verdict,
        statement=ruling.statement,
        traces={"estimated_sar": Trace(regulator.estimate_formula, None, (place(source.at),))},
    )
    conditions = charger_conditions(log, cases, regulator, measurement)
    return Assessed(regulator, cases, worst, clearance, measurement, nerves, conditions, stays_exempt)


def _rank(verdict: Verdict) -> int:
    """Exempt and pass rank alike, so that among cleared cases the highest ratio decides."""
    return max(BEST_TO_WORST.index(verdict), len(CLEARED) - 1)


def _rule_on(
    log: FindingLog,
    case: AssessedCase,
    regulator: Regulator,
    measurement: Measurement | None,
    nerves: Stimulation | None,
) -> _Ruling:
    assumptions.flag_unexplained_power(log, case, regulator)
    if case.exceeded:
        return _Ruling(*advice.flag_not_cleared(log, case, regulator))
    if row := case.clearing:
        if row is case.highest_evaluated:
            cause = "Another report clears a source that the calculation would fail"
            remedy = "Check the result's unit, and that it holds for this power, antenna and distance."
            _flag_overruled_calculation(log, case, regulator, cause, remedy)
        elif not (measurement and measurement.clears):
            advice.flag_missing_power(log, case, regulator)
        return _Ruling(row.verdict, f"{row.title} ({row.rule}): {comparison(row, regulator.density_unit)}.", row.method)
    if measurement and measurement.fails:
        return _Ruling(Verdict.FAIL, _measured(measurement, regulator))
    if measurement and measurement.clears:
        cause = "Readings clear a source that the calculation would fail"
        remedy = "Confirm that the readings were taken at the highest power, and where the field is strongest."
        _flag_overruled_calculation(log, case, regulator, cause, remedy)
        return _Ruling(Verdict.PASS, _measured(measurement, regulator), measurement.worst.method)
    if measurement and measurement.has_open_gaps and not any(row.verdict == Verdict.FAIL for row in case.rows):
        return _Ruling(Verdict.EVALUATION_REQUIRED, "The field readings are not complete.")
    if nerves and _rests_on_nerve_stimulation(case, regulator, nerves):
        _flag_only_nerve_stimulation(log, case, regulator)
        return _Ruling(nerves.verdict, "", nerves.rows[0].method if nerves.verdict in CLEARED else None)
    if advice.flag_missing_power(log, case, regulator):
        return _Ruling(Verdict.EVALUATION_REQUIRED, "The power or gain that the rules need is missing.")
    return _Ruling(*advice.flag_not_cleared(log, case, regulator))


def _measured(measurement: Measurement, regulator: Regulator) -> str:
    row = measurement.worst
    return (
        f"{row.title} ({row.rule}): {row.quantity.lower()} {comparison(row, regulator.density_unit)} at {row.position}."
    )


def _rests_on_nerve_stimulation(case: AssessedCase, regulator: Regulator, nerves: Stimulation) -> bool:
    """Whether the fields are all that the regulator can judge the case by.

    That holds for a coil with no power, and for a mobile source with readings where no other level covers it.
    """
    record = case.source.record
    if regulator.field_limits(record.low_mhz, record.high_mhz, case.situation.environment):
        return False
    if regulator.is_mobile(case.situation) and nerves.readings:
        return not case.calculated
    return case.assessment is None and case.source.declared.coil is not None and not case.situation.implant


def _flag_only_nerve_stimulation(log: FindingLog, case: AssessedCase, regulator: Regulator) -> None:
    source = case.source
    detail = f"{source.label}, {regulator.name}: it gives no radiated power, so no exemption for heating was tried."
    remedy = "Give its field_strength or its eirp, or confirm that the certification body asks for no more."
    cause = "A source is evaluated only for nerve stimulation"
    log.flag("assumption", source.at, cause, detail, remedy, source=source.name)


def _flag_overruled_calculation(
    log: FindingLog, case: AssessedCase, regulator: Regulator, cause: str, remedy: str
) -> None:
    for row in (each for each in case.calculated if each.verdict == Verdict.FAIL):
        detail = (
            f"{case.source.label}, {regulator.name}: the calculation gives {comparison(row, regulator.density_unit)}."
        )
        log.flag("assumption", case.source.at, cause, detail, remedy, source=case.source.name)


def _classification(log: FindingLog, regulator: Regulator, situation: Situation) -> str:
    if situation.implant:
        return "implant"
    if not regulator.is_mobile(situation):
        return "portable"
    return "fixed" if log.job.config.device.fixed else "mobile"
