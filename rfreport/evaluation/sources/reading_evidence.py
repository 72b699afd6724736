"""What readings say about a source although none of them is over a limit that rfreport has."""

from collections.abc import Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.readings import Measurement, reading_against, readings_of
from rfreport.evaluation.verdicts import Severity, Verdict
from rfreport.evaluation.wording import fixed, plain, short
from rfreport.job.rows import FieldRow
from rfreport.rules import power
from rfreport.rules.numbers import above, to_db
from rfreport.rules.regulators import Regulator

# These are rfreport's own allowances, and stand in no rule.
_REFLECTIONS = 4  # a reflection can double the field
_PROBE_FLOOR_W_M2 = 0.025  # about 3 V/m; a broadband probe may show less than this with the source off
_FAR_FIELD_FROM = 6  # times λ/2π, which is about one wavelength


def flag_readings_above_power(
    log: FindingLog, cases: Sequence[AssessedCase], regulator: Regulator, measurement: Measurement | None
) -> None:
    """Flag a reading in the far field that the declared power cannot give.

    It is an error if the power that the reading shows would not be cleared, unless the readings clear the source.
    """
    radiating = [case for case in cases if case.source.record.eirp_mw and not case.source.declared.aperture]
    if measurement is None or measurement.fails or len(radiating) < len(cases):
        return
    case = max(radiating, key=_burst_eirp_mw)
    source, assessment = case.source, case.assessment
    far_from_mm = _FAR_FIELD_FROM * power.near_field_mm(source.record.low_mhz)
    rows = [row for row in readings_of(log, source.name) if row.distance_mm >= far_from_mm]
    row = max((row for row in rows if _density_w_m2(row) > _PROBE_FLOOR_W_M2), key=_shown_eirp_mw, default=None)
    if assessment is None or row is None or not above(_shown_eirp_mw(row), _burst_eirp_mw(case) * _REFLECTIONS):
        return
    factor, severity = _shown_eirp_mw(row) / _burst_eirp_mw(case), Severity.WARNING
    if not measurement.clears and not regulator.assess(assessment.emitter.scaled(factor), case.situation).clears:
        severity = Severity.ERROR
    cause = "A reading is higher than the source's power can give"
    detail = (
        f"{source.name}, {row.position} at {plain(row.distance_mm)} mm, {regulator.name}: the reading means "
        f"{short(_shown_eirp_mw(row))} mW EIRP, which is {fixed(to_db(factor), 1)} dB more than is declared."
    )
    remedy = "Check the power, the gain, and the reading with its distance. Or measure at the distance of use."
    log.flag("implausible", row, cause, detail, remedy, severity=severity, acceptable=severity == Severity.WARNING)


def flag_readings_of_zero(log: FindingLog, cases: Sequence[AssessedCase]) -> None:
    """Flag readings that are all 0, as in a form that was never filled in. A probe shows some noise with no source."""
    name = cases[0].source.name
    rows = readings_of(log, name)
    if rows and not any(row.e_field or row.h_field or row.power_density for row in rows):
        cause, detail = "All readings of a source are zero", f"{name}."
        remedy = "Check that the source was on. For a field too weak to read, type the lowest that the probe can show."
        severity = Severity.error_if(not all(case.clearing for case in cases))
        log.flag("implausible", rows[0], cause, detail, remedy, severity=severity, source=name)


def lacks_levels_for_workers(log: FindingLog, cases: Sequence[AssessedCase], regulator: Regulator) -> bool:
    """Flag each reading over the level for the public, where rfreport has none for workers. Say if there is one."""
    is_lacking = False
    for case in cases:
        low_mhz, high_mhz = case.source.record.low_mhz, case.source.record.high_mhz
        rows = readings_of(log, case.source.name)
        if not rows or not case.situation.is_for_workers or regulator.field_limits(low_mhz, high_mhz, "occupational"):
            continue
        public = regulator.field_limits(low_mhz, high_mhz, "general")
        for row in rows:
            if public and reading_against(row, public, regulator, "").verdict == Verdict.FAIL:
                is_lacking = True
                cause = "A reading needs a reference level for workers"
                detail = f"{row.source}, {row.position}: it is over the {regulator.name} level for the public."
                remedy = "rfreport does not have the levels for workers. Show that compliance in a report of its own."
                log.flag("evaluation-required", row, cause, detail, remedy)
    return is_lacking


def _burst_eirp_mw(case: AssessedCase) -> float:
    """A lab may take its readings with the source on all the time."""
    return (case.source.record.eirp_mw or 0) / case.source.record.duty_cycle


def _density_w_m2(row: FieldRow) -> float:
    """The highest power density that the row's quantities mean in the far field."""
    from_fields = (power.plane_wave_density_w_m2(row.e_field or 0), (row.h_field or 0) ** 2 * power.FREE_SPACE_OHMS)
    return max(row.power_density or 0, *from_fields)


def _shown_eirp_mw(row: FieldRow) -> float:
    return power.eirp_at_density_mw(_density_w_m2(row), row.distance_mm)
