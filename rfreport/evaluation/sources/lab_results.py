"""The figures that the lab worked out for a source. They are only cross-checked, and never used."""

import math
from collections.abc import Iterator, Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.records import Exposure, Simultaneous
from rfreport.evaluation.results import Results
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.exposure import DENSITY_UNIT
from rfreport.evaluation.sources.powers import ROUNDING_DB, PoweredSource
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, listing, short
from rfreport.job.schema import GroupForExposures
from rfreport.job.source_values import POWER_DENSITY, Figure, Measure, highest_dbm
from rfreport.job.values.units import unit_key
from rfreport.rules import power
from rfreport.rules.numbers import above, round_half_up, to_db
from rfreport.rules.regulators import REGULATORS
from rfreport.rules.regulators.units import MW_CM2, W_M2

# Beyond its last digit, a figure may differ by this share: labs round on the way, and take π as 3.14.
_SLACK = 0.01
_SLACK_FROM_FIELD_STRENGTH = 0.02  # labs use 104.7 or 104.77 dB
_MISMATCH = "The lab's own figure differs from the calculation"


def flag_result_mismatches(log: FindingLog, cases: Sequence[AssessedCase]) -> None:
    """Hold each typed result of one case against its rows. `cases` are that case under each regulator."""
    source, rows = cases[0].source, [row for case in cases for row in case.rows]
    typed = source.at.row.typed_results if source.at.row else []
    slack = _SLACK_FROM_FIELD_STRENGTH if source.declared.field_strength else _SLACK
    for figure in typed or filter(None, [source.declared.result]):
        right = list(dict.fromkeys(_comparable(figure, rows)))
        if not right and rows:
            detail = f"{source.label}: no method of this job gives a result in {figure.unit}."
            remedy = "Check the unit of the result, and the distance."
            log.flag("unused-input", source.at, "A result is not cross-checked", detail, remedy, source=source.name)
        elif right and not _agrees(figure, right, rows, slack):
            severity = _severity(figure, rows, slack)
            is_acceptable = severity == Severity.WARNING or not _shows_an_excess(figure, rows)
            _flag(log, source, _mismatch(figure, right, rows), severity, is_acceptable)


def _shows_an_excess(figure: Figure, rows: Sequence[Exposure]) -> bool:
    """Whether the lab's figure would take the row that it is nearest to over its limit."""
    pairs = [(value, row.ratio) for row in rows for value in _comparable(figure, [row]) if value]
    value, ratio = min(pairs, key=lambda pair: abs(pair[0] - figure.value), default=(math.inf, 0))
    factor = figure.value / value
    if figure.measure is Measure.FIELD:
        factor **= 2
    return above(ratio * factor, 1)


def _comparable(figure: Figure, rows: Sequence[Exposure]) -> Iterator[float]:
    """Each of our figures that the lab's could stand for, in the same unit."""
    for row in rows:
        if figure.measure is Measure.RATIO:
            yield row.ratio
        elif figure.measure is Measure.UNKNOWN:
            yield from _without_unit(row)
        elif figure.measure is Measure.FIELD and row.unit == DENSITY_UNIT:
            yield power.electric_field_v_m(row.value)
        elif figure.measure is Measure.POWER and row.power_mw is not None:
            yield row.power_mw
        elif row.unit == {Measure.DENSITY: DENSITY_UNIT, Measure.SAR: "W/kg"}.get(figure.measure):
            yield row.value


def _without_unit(row: Exposure) -> Iterator[float]:
    if row.rounded_figure is not None:
        yield row.rounded_figure
    elif row.unit == DENSITY_UNIT:
        yield REGULATORS[row.regulator].density_unit.from_w_m2(row.value)
        yield row.ratio
    else:
        yield row.value
        yield row.ratio
    if row.e_field_v_m is not None:
        yield row.e_field_v_m


def _agrees(figure: Figure, right: Sequence[float], rows: Sequence[Exposure], slack: float) -> bool:
    if any(abs(figure.value - value) <= figure.half_digit + slack * value for value in right):
        return True
    # An exclusion figure may be printed with more digits than the one decimal that decides.
    is_figure = figure.measure in (Measure.UNKNOWN, Measure.POWER)
    return is_figure and float(round_half_up(figure.value, 1)) in [row.rounded_figure for row in rows]


def _severity(figure: Figure, rows: Sequence[Exposure], slack: float) -> Severity:
    """An exclusion figure that is only left unrounded, and errs on the safe side, gets a warning."""
    for row in rows:
        is_higher = row.figure is not None and row.figure > (row.rounded_figure or 0)
        if is_higher and figure.measure is Measure.UNKNOWN and _agrees(figure, [row.figure or 0], [], slack):
            return Severity.WARNING
    return Severity.ERROR


def _mismatch(figure: Figure, right: Sequence[float], rows: Sequence[Exposure]) -> str:
    nearest = min(right, key=lambda value: abs(value - figure.value))
    detail = f"the lab's result is {_as_typed(figure, figure.value)}, and its inputs give {_as_typed(figure, nearest)}."
    rounded = next((row for row in rows if row.rounded_figure is not None), None)
    if rounded and figure.measure in (Measure.UNKNOWN, Measure.POWER):
        return f"{detail} The rule rounds the power and the distance first: {rounded.traces['rounded_figure'].formula}."
    if figure.value > 0 and nearest > 0 and figure.measure in (Measure.DENSITY, Measure.POWER, Measure.RATIO):
        return f"{detail} They are {fixed(abs(to_db(figure.value / nearest)), 1)} dB apart."
    return detail


def _as_typed(figure: Figure, value: float) -> str:
    """A power density goes back to the lab's own unit."""
    if figure.measure is Measure.DENSITY and figure.unit:
        factor = POWER_DENSITY.conversions[unit_key(figure.unit)](1)
        unit = next((each.name for each in (W_M2, MW_CM2) if each.w_m2 == factor), figure.unit)
        return f"{short(value / factor)} {unit}"
    if figure.measure in (Measure.RATIO, Measure.UNKNOWN):
        return short(value)
    return f"{short(value)} {figure.measure}"


def flag_twin_mismatches(log: FindingLog, source: PoweredSource) -> None:
    """Hold a row's powers in mW against the same in dBm, and its numeric gain against that in dBi."""
    row = source.at.row
    if row is None:
        return
    powers = {"power": row.power, "tune_up": source.declared.tune_up, "eirp": row.eirp, "erp": row.erp}
    twins = {name: [each.dbm, highest_dbm(each)] for name, each in powers.items() if each}
    if row.power:  # labs also put the power with its tolerance under this header
        twins["power"] += [*twins.get("tune_up", ()), row.power.dbm + source.record.tolerance_db]
    if isinstance(row.gain, float):
        twins["gain"] = [row.gain]
    differing = []
    for name, in_decibels in twins.items():
        linear = getattr(row, f"linear_{name}")
        allowed = ROUNDING_DB + row.half_digit.get(f"linear_{name}", 0)
        if linear is not None and not any(math.isclose(linear, each, abs_tol=allowed) for each in in_decibels):
            differing.append(f"the two columns of {name} are {fixed(abs(linear - in_decibels[0]), 2)} dB apart")
    if differing:
        _flag(log, source, f"{listing(differing)}. The one in decibels is used.")


def check_typed_sums(results: Results) -> FindingLog:
    """Hold the `result` of each group under `simultaneous` against the group's sums."""
    log = FindingLog(results.job, results.book)
    for index, group in enumerate(results.job.config.simultaneous or ()):
        if not isinstance(group, GroupForExposures) or group.result is None:
            continue
        figure, at, name = group.result, log.key("simultaneous", index), " + ".join(group.members)
        sums = [row for row in results.simultaneous if set(row.members) == set(group.members)]
        right = [value for row in sums for value in _comparable_sums(figure, row, results.exposure)]
        if not right:
            detail, remedy = f"{name}: no sum of this job has that unit.", "Check the unit, or remove the result."
            log.flag("unused-input", at, "A result is not cross-checked", detail, remedy, source=group.members)
        elif not _agrees(figure, right, [], _SLACK * len(group.members)):
            remedy = "Correct the figure. Ratios and power densities add up; fields add as their squares."
            detail = f"{name}: {_mismatch(figure, right, [])}"
            log.flag("result-mismatch", at, _MISMATCH, detail, remedy, source=group.members)
    return log


def _comparable_sums(figure: Figure, total: Simultaneous, exposure: Sequence[Exposure]) -> Iterator[float]:
    own_measure = {None: Measure.RATIO, "mW": Measure.POWER, "W/kg": Measure.SAR}.get(total.unit)
    if total.value is not None and figure.measure in (own_measure, Measure.UNKNOWN):
        yield total.value
    worst = [
        row for row in exposure if row.regulator == total.regulator and row.is_worst and row.source in total.members
    ]
    densities = [row.value for row in worst if row.min_distance_cm is not None]
    if len(densities) == len(total.members) and figure.measure is Measure.DENSITY:
        yield sum(densities)
    if len(densities) == len(total.members) and figure.measure is Measure.FIELD:
        yield power.electric_field_v_m(sum(densities))


def _flag(
    log: FindingLog, source: PoweredSource, detail: str, severity: Severity = Severity.ERROR, is_acceptable: bool = True
) -> None:
    remedy = "Correct the figure or its inputs. Check that the tune-up tolerance, the gain and the unit are in it."
    log.flag(
        "result-mismatch",
        source.at,
        _MISMATCH,
        f"{source.label}: {detail}",
        remedy,
        severity=severity,
        acceptable=is_acceptable,
        source=source.name,
    )
