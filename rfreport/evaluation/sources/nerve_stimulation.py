"""Nerve stimulation: measured fields against their reference levels, or the exemption of a coil."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import Exposure, FieldReading
from rfreport.evaluation.sources import readings as fields
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.exposure import about_case, traces_of, verdict_of
from rfreport.evaluation.sources.readings import E_FIELD, H_FIELD, MISSING_READING
from rfreport.evaluation.verdicts import Verdict
from rfreport.evaluation.wording import fixed, plain
from rfreport.job.rows import FieldRow
from rfreport.rules.numbers import above
from rfreport.rules.regulators import Regulator
from rfreport.rules.regulators.fields import FieldLimits, NerveStimulation
from rfreport.rules.sar.positions import position_key

TRUNK = "body"
_STATEMENTS = {
    Verdict.EXEMPT: "The coil is exempt from nerve-stimulation evaluation.",
    Verdict.PASS: "The measured fields are within the levels for nerve stimulation.",
    Verdict.FAIL: "A measured field is over its level for nerve stimulation.",
    Verdict.EVALUATION_REQUIRED: "The readings for nerve stimulation are not complete.",
}


@dataclass(frozen=True)
class Stimulation:
    """`verdict` is that of the source as a whole. `sum_rule` adds it to others that transmit with it."""

    verdict: Verdict
    sum_rule: str
    rows: list[Exposure] = field(default_factory=list)
    readings: list[FieldReading] = field(default_factory=list)

    @property
    def statement(self) -> str:
        """The verdict as a sentence."""
        return _STATEMENTS[self.verdict]


def assess_nerves(log: FindingLog, cases: Sequence[AssessedCase], regulator: Regulator) -> Stimulation | None:
    """Evaluate a source for nerve stimulation; None if the regulator does not ask for that at its frequencies."""
    by_distance = sorted(cases, key=lambda case: case.situation.distance_mm)
    for case in by_distance:
        if rules := regulator.nerve_stimulation(case.source.record.low_mhz, case.source.record.high_mhz):
            return _assess(log, case, regulator, rules)
    return None


def _assess(log: FindingLog, case: AssessedCase, regulator: Regulator, rules: NerveStimulation) -> Stimulation:
    log.rely_on(*rules.edition_rules)
    typed, coil = fields.readings_of(log, case.source.name), _coil_row(log, case, regulator, rules)
    coil_rows = [coil] if coil else []
    if all(row.e_field is None and row.h_field is None for row in typed):
        typed = []  # a power density says nothing about nerve stimulation
    if not typed and coil and coil.verdict == Verdict.EXEMPT:
        return Stimulation(Verdict.EXEMPT, rules.sum_rule, coil_rows)
    if not typed:
        _flag_no_readings(log, case, rules, coil)
        return Stimulation(Verdict.EVALUATION_REQUIRED, rules.sum_rule, coil_rows)

    log.rely_on(rules.rule, rules.limb_rule)
    is_complete = _has_body_parts(log, typed, rules)
    typed = [replace(row, body_part=row.body_part or TRUNK) for row in typed]
    is_complete = _is_complete(log, case, rules, typed) and is_complete
    _flag_far_trunk(log, case, rules, typed)
    readings = [_reading(log, row, case, regulator, rules) for row in typed]
    rows = list(fields.highest_rows(readings, "Nerve-stimulation evaluation", case.source.record.low_mhz))
    verdict = Verdict.PASS
    if any(row.verdict == Verdict.FAIL for row in rows):
        verdict = Verdict.FAIL
    elif not is_complete:
        verdict = Verdict.EVALUATION_REQUIRED
        rows = [replace(row, verdict=verdict) for row in rows]
    return Stimulation(verdict, rules.sum_rule, [*coil_rows, *rows], readings)


def _coil_row(log: FindingLog, case: AssessedCase, regulator: Regulator, rules: NerveStimulation) -> Exposure | None:
    source, coil = case.source, case.source.declared.coil
    if coil is None or not rules.exempts_coils:
        return None
    log.rely_on(rules.coil_rule)
    exemption = rules.coil_limit(case.situation.distance_mm, coil.size)
    if exemption is None:
        return None
    (limit, working), value, rule = exemption, coil.turns * coil.current, log.book.cite(rules.coil_rule)
    formulas = {"value": f"{coil.turns} turns × {plain(coil.current)} A", "limit": working}
    return Exposure(
        key=f"{source.name}, {rules.method}, coil",
        **about_case(source.at, regulator),
        traces=traces_of(formulas, rule, source.at),
        method=rules.method,
        title="Nerve-stimulation exemption of a coil",
        rule=rule,
        frequency_mhz=source.record.low_mhz,
        quantity="Turns × RMS current",
        value=value,
        limit=limit,
        unit="A",
        ratio=value / limit,
        verdict=verdict_of(not above(value, limit), False),
    )


def _reading(
    log: FindingLog, row: FieldRow, case: AssessedCase, regulator: Regulator, rules: NerveStimulation
) -> FieldReading:
    e_limit, h_limit = rules.levels(case.situation.environment, row.body_part or TRUNK)
    reading = fields.reading_against(row, FieldLimits(e_limit, h_limit, None, (rules.rule,)), regulator, rules.method)
    name = f"{row.source}, {row.position}, {row.body_part} at {plain(row.distance_mm)} mm"
    for quantity, value, limit in ((E_FIELD, row.e_field, e_limit), (H_FIELD, row.h_field, h_limit)):
        if value is not None and above(value, limit):
            unit = quantity.unit
            detail = (
                f"{name}: {quantity.name.lower()} {fixed(value, 2, limit)} {unit}; the limit is {plain(limit)} {unit}."
            )
            remedy = "The device does not comply: lower the field or keep users further away, and measure again."
            log.flag("limit-exceeded", row, "A field is over its reference level", detail, remedy, rule=rules.rule)
    return reading


def _flag_no_readings(log: FindingLog, case: AssessedCase, rules: NerveStimulation, coil: Exposure | None) -> None:
    source = case.source
    detail = f"{source.name} can stimulate nerves, and has no readings of the electric and magnetic field."
    if coil:
        value, limit = fixed(coil.value, 2, coil.limit), fixed(coil.limit, 2, coil.value)
        detail += f" Its coil is not exempt: turns × current is {value} A, over {limit} A."
    elif source.declared.coil:
        detail += f" {rules.coil_coverage()}"
    cause, remedy = MISSING_READING
    log.flag("input-missing", source.at, cause, detail, remedy, rule=rules.rule, source=source.name)


def _has_body_parts(log: FindingLog, rows: list[FieldRow], rules: NerveStimulation) -> bool:
    """A reading with no part of the body is held against the levels for the trunk, which are the lowest."""
    blank = next((row for row in rows if row.body_part is None), None)
    if blank is None:
        return True
    detail = f"{blank.source} can stimulate nerves, and the levels for that depend on the part of the body."
    remedy = "Fill in the column body_part of the fields table: body, leg, arm or hand-foot."
    return log.flag("input-missing", blank, "A field reading has no part of the body", detail, remedy, rule=rules.rule)


def _flag_far_trunk(log: FindingLog, case: AssessedCase, rules: NerveStimulation, rows: list[FieldRow]) -> None:
    """The relaxation is for a device that a limb comes closest to, which a head-body job does not say."""
    distance_mm = case.situation.distance_mm
    trunk = min((row for row in rows if row.body_part == TRUNK), key=lambda row: row.distance_mm, default=None)
    if trunk is None or case.situation.is_for_limbs or not above(trunk.distance_mm, distance_mm):
        return
    if any(row.distance_mm < trunk.distance_mm for row in rows):
        detail = (
            f"{trunk.source}: the closest trunk reading is at {plain(trunk.distance_mm)} mm, "
            f"and the job puts the body at {plain(distance_mm)} mm."
        )
        remedy = "Confirm that only a limb comes closer, or measure at that distance with body_part: body."
        log.flag("assumption", trunk, "The trunk is taken to stay further away", detail, remedy, rule=rules.limb_rule)


def _is_complete(log: FindingLog, case: AssessedCase, rules: NerveStimulation, rows: list[FieldRow]) -> bool:
    """Whether every reading that the rule needs is there, or its absence accepted."""
    (cause, remedy), name, distance_mm = MISSING_READING, case.source.name, case.situation.distance_mm
    accepted = []
    for spot in group_by(rows, lambda row: (position_key(row.position), row.body_part)).values():
        # A reading from further back says nothing about the field where the other one was taken.
        reach = max(distance_mm, min(row.distance_mm for row in spot))
        near = [row for row in spot if not above(row.distance_mm, reach)]
        for quantity in (E_FIELD, H_FIELD):
            if all(getattr(row, quantity.value) is None for row in near):
                detail = (
                    f"{name}, {spot[0].position}: no {quantity.name.lower()} at {plain(reach)} mm or closer; "
                    "both fields are needed."
                )
                accepted.append(log.flag("input-missing", spot[0], cause, detail, remedy, rule=rules.rule))
    if all(row.body_part != TRUNK for row in rows):
        detail = f"{name}: the relaxation for a limb needs a second reading at the trunk (body_part: body)."
        accepted.append(log.flag("input-missing", rows[0], cause, detail, remedy, rule=rules.limb_rule))
    closest = min(rows, key=lambda row: row.distance_mm)
    if above(closest.distance_mm, distance_mm):
        detail = (
            f"{name}: the closest reading is at {plain(closest.distance_mm)} mm, "
            f"and the source is used at {plain(distance_mm)} mm."
        )
        remedy = "Measure at the distance of use or closer, or correct the distance."
        accepted.append(log.flag("distance-mismatch", closest, "Fields were measured too far away", detail, remedy))
    return all(accepted)
