"""Joins the sources of job.yaml with the rows of the `sources` table, into the cases that are evaluated.

A source that has no rows is one case. Otherwise each row is a case, and the source's keys fill its blank cells.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rfreport.errors import InputError, Problem
from rfreport.job.model import Job, SourceCase, Table
from rfreport.job.names import name_key
from rfreport.job.source_rows import SourceRow
from rfreport.job.source_schema import POWER_KEYS, Aperture, Distances, Evaluated, Reference, Source
from rfreport.job.source_values import Measure, highest_dbm
from rfreport.job.values.quantities import FrequencyRange, Power
from rfreport.job.values.text import quoted
from rfreport.rules.printing import frequency_range
from rfreport.rules.technologies import known_band

_SAME_NAME = (
    *("antenna", "band", "frequency", "power", "tune_up", "tolerance", "eirp", "erp", "field_strength", "gain"),
    *("chains", "correlated", "cable_loss", "duty_cycle", "duty_basis", "ground_reflection"),
)
_WIDEST_TOLERANCE_DB = 4  # a larger figure under "Tune-up tolerance" is the highest power itself


def with_source_names(table: Table[SourceRow], declared: Sequence[str]) -> Table[SourceRow]:
    """Name the source of each row whose cell is blank, or whose table has no such column.

    It is that of the row above in its sheet, or the only source of job.yaml, or else the row's band, mode or frequency.
    """
    rows, above = [], {}
    for row in table:
        sheet = (row.file, (row.cell or "").rpartition("!")[0])
        if row.source:
            above[sheet] = row.source
        only = declared[0] if len(declared) == 1 else None
        name = above.get(sheet) or only or row.band or row.mode
        if not name and not declared and row.frequency:
            name = frequency_range(row.frequency.low_mhz, row.frequency.high_mhz)
        rows.append(replace(row, source=name))
    return replace(table, rows=tuple(rows))


def with_source_cases(job: Job) -> Job:
    """Fill `row_cases`, and complete `config.sources` to one whole entry for each source.

    Raises InputError where a case lacks a frequency, a distance or a power.
    """
    declared = {source.name: (index, source) for index, source in enumerate(job.config.sources)}
    names = dict.fromkeys([*declared, *(row.source for row in job.sources)])
    cases: list[SourceCase] = []
    for name in names:
        index, source = declared.get(name or "", (None, Source.model_construct(name=name)))
        cases += _cases_of(job, index, source, [row for row in job.sources if row.source == name])
    problems = [Problem(case.file, message, case.line, case.cell) for case in cases for message in _faults(job, case)]
    if problems:
        raise InputError(problems)
    # The fingerprint covers these entries, so they must not depend on the order of the rows.
    ordered = [*declared, *sorted(name for name in names if name and name not in declared)]
    by_name = {name: tuple(case for case in cases if case.name == name) for name in names if name}
    entries = tuple(_entry(by_name[name]) for name in ordered)
    row_cases = {name: of_source for name, of_source in by_name.items() if any(case.row for case in of_source)}
    return replace(job, config=job.config.model_copy(update={"sources": entries}), row_cases=row_cases)


def _cases_of(job: Job, index: int | None, source: Source, rows: list[SourceRow]) -> Iterator[SourceCase]:
    if index is not None and (not rows or _has_power_of_its_own(source, rows)):
        line, cell = job.key_places.place_of("sources", index)
        yield SourceCase(_completed(source), source.name, job.key_places.name, line, cell)
    for row in rows:
        merged = _completed(source.model_copy(update=_keys_of(row, source)))
        yield SourceCase(merged, _label(merged, row), row.file, row.line, row.cell, row, source)


def _has_power_of_its_own(source: Source, rows: list[SourceRow]) -> bool:
    """Whether job.yaml gives a power that every row replaces. It is then evaluated too, or it would be lost."""
    if _completed(source).frequency is None:
        return False
    given = [key for key in POWER_KEYS if getattr(source, key)]
    return any(all(key in _keys_of(row, source) for row in rows) for key in given)


def _keys_of(row: SourceRow, source: Source) -> dict[str, Any]:
    """The keys of a source that a row gives."""
    keys: dict[str, Any] = {key: getattr(row, key) for key in _SAME_NAME}
    for key in ("power", "tune_up", "eirp", "erp"):
        if keys[key] is None and (dbm := getattr(row, f"linear_{key}")) is not None:
            keys[key] = Power(dbm)
    if row.gain is None:
        keys["gain"] = row.linear_gain
    keys |= _tune_up_keys(row, source, keys["tune_up"])
    if row.distance_mm is not None:
        keys["distance"] = Distances.for_all(row.distance_mm)
    if row.aperture_mm is not None:
        keys["aperture"] = Aperture(diameter=row.aperture_mm, efficiency=row.efficiency)
    elif row.efficiency is not None and source.aperture:
        keys["aperture"] = source.aperture.model_copy(update={"efficiency": row.efficiency})
    if row.evaluated and row.evaluated.measure is Measure.SAR:
        keys["evaluated"] = Evaluated(sar=row.evaluated.value)
    elif row.evaluated:
        keys["evaluated"] = Evaluated(power_density=row.evaluated.value)
    if row.reference:
        keys["reference"] = Reference(number=row.reference)
    if named := [each for each in source.antennas if name_key(each.name) == name_key(row.antenna or "")]:
        keys["antennas"] = tuple(named)
    return {key: value for key, value in keys.items() if value is not None}


def _tune_up_keys(row: SourceRow, source: Source, tune_up: Power | None) -> dict[str, Any]:
    """Labs have several columns that can give the highest power. The highest of them counts."""
    limits, tolerance, target = [tune_up, row.max_tune_up], row.tolerance, row.target_power
    if typed := row.tune_up_tolerance:
        if typed.tolerance_db is None and 0 <= typed.dbm <= _WIDEST_TOLERANCE_DB:
            tolerance = max(typed.dbm, tolerance or 0)
        else:
            limits.append(typed)
    if target:
        limits.append(Power(target.dbm, target.tolerance_db or tolerance or source.tolerance))
    return {"tolerance": tolerance, "tune_up": max(filter(None, limits), key=highest_dbm, default=None)}


def _completed(source: Source) -> Source:
    """A band stands for its whole uplink range, and the reference of another report's result for the source's."""
    if source.frequency is None and source.band and (band := known_band(source.band)):
        source = source.model_copy(update={"frequency": FrequencyRange(band.low_mhz, band.high_mhz)})
    if source.reference is None and source.evaluated:
        source = source.model_copy(update={"reference": source.evaluated.reference})
    return source


def _label(source: Source, row: SourceRow) -> str:
    parts = [source.name, row.band, row.mode, row.antenna]
    if row.channel:
        parts.append(f"channel {row.channel}")
    if row.frequency:
        parts.append(frequency_range(row.frequency.low_mhz, row.frequency.high_mhz))
    return ", ".join(dict.fromkeys(part for part in parts if part))


def _entry(cases: Sequence[SourceCase]) -> Source:
    """The case with the highest power stands for the source, over the frequencies of all its cases."""

    def power_dbm(case: SourceCase) -> float:
        source = case.declared
        powers = (source.tune_up, source.power, source.eirp, source.erp)
        return max((highest_dbm(power) for power in powers if power), default=0)

    highest = max(cases, key=lambda case: (power_dbm(case), repr(case.declared)))
    low, high = min(case.frequency.low_mhz for case in cases), max(case.frequency.high_mhz for case in cases)
    return highest.declared.model_copy(update={"frequency": FrequencyRange(low, high)})


def _faults(job: Job, case: SourceCase) -> Iterator[str]:
    source = case.declared
    if not source.name:
        yield "This row does not say which source it belongs to. Add the column source."
        return
    subject = f"The source {quoted(source.name)}"
    advice = "Add it to the source."
    if case.row:
        advice = "Add it to this row, or for all rows to the source of that name in job.yaml."
    if source.frequency is None:
        yield f"{subject} has no frequency. {advice}"
    regulators = job.config.rules.regulators()
    if any(each.needs_distance and source.distance.of(each.key) is None for each in regulators):
        yield f"{subject} has no distance. {advice}"
    is_measured = any(row.source == source.name for row in job.fields)
    if not (is_measured or source.coil or source.evaluated or any(getattr(source, key) for key in POWER_KEYS)):
        yield f"{subject} has no power. {advice}"
    for gain in (source.gain, *(antenna.gain for antenna in source.antennas)):
        if isinstance(gain, tuple) and source.chains not in (1, len(gain)):
            yield f"{subject} has {source.chains} chains and {len(gain)} gains. Give one gain for each chain."
