"""The figures for a regulator's cover sheet. ISED accepts no blank field, so what does not apply reads N/A."""

from collections.abc import Sequence

from rfreport.evaluation.records import Exposure
from rfreport.evaluation.results import Results
from rfreport.evaluation.sar_records import Highest
from rfreport.report.blocks import Block, Cell, Column, Role, Row, Statement, Table
from rfreport.report.calculation.figures import OVERRULED_NOTE, is_overruled, method_outcome
from rfreport.report.cells import value
from rfreport.report.declared_groups import any_transmit_together
from rfreport.report.formatting import constant, percent
from rfreport.report.identity import has_only_densities
from rfreport.report.sar.summary import highest, needs_no_scan, reported
from rfreport.report.wording import word

_NOT_GIVEN, _NOT_APPLICABLE = "not given", "N/A"
_EXPOSURES = ("head", "face", "body", "hotspot", "extremity")
_SAR_COLUMNS = (
    Column("Exposure", 18, left=True),
    Column("Highest reported SAR [W/kg]", 17),
    Column("Mass", 8),
    Column("Band and position", 25),
    Column("Distance [mm]", 10),
    Column("Duty cycle [%]", 10),
    Column("Limit [W/kg]", 12),
)
_SOURCE_COLUMNS = (
    Column("Source", 26, left=True),
    Column("Frequency [MHz]", 15),
    Column("Distance [mm]", 13),
    Column("Value", 13),
    Column("Limit", 11),
    Column("Unit", 8),
    Column("Result", 14),
)


def cover_sheet_sar(results: Results) -> list[Block]:
    """Return the table of the highest reported SAR in each exposure."""
    sar = results.job.config.sar
    rows = []
    for exposure in _EXPOSURES:
        if of_exposure := [row for row in results.summary if row.exposure == exposure]:
            rows.append(_sar_row(results, highest(of_exposure)))
        elif needs_no_scan(results, exposure):
            rows.append(Row([word(exposure), Cell("No scan is required", span=len(_SAR_COLUMNS) - 1)]))
        elif sar and exposure in sar.exposures and not has_only_densities(results):
            rows.append(Row([word(exposure), Cell(_NOT_GIVEN, span=len(_SAR_COLUMNS) - 1)]))
        else:
            rows.append(Row([word(exposure), Cell(_NOT_APPLICABLE, span=len(_SAR_COLUMNS) - 1)]))
    return [Table("SAR evaluation", _SAR_COLUMNS, rows, look="")]


def _sar_row(results: Results, top: Highest) -> Row:
    duty_cycle = _NOT_GIVEN
    for scan in results.sar:
        if scan.duty_cycle and (scan.file, scan.line, scan.cell) == (top.file, top.line, top.cell):
            duty_cycle = percent(scan.duty_cycle)
    place = f"{top.band}, {top.position}"
    return Row(
        [
            word(top.exposure),
            reported(top),
            word(top.mass),
            place,
            value(top, "distance_mm"),
            duty_cycle,
            constant(top.limit),
        ]
    )


def cover_sheet_sources(results: Results, title: str, methods: Sequence[str]) -> list[Block]:
    """Return the table of the sources that were assessed by one of these methods."""
    assessed = [row for row in results.exposure if row.method in methods and row.is_worst]
    rows = [_source_row(results, row) for row in assessed]
    nothing = Row([Cell(_NOT_APPLICABLE, span=len(_SOURCE_COLUMNS))])
    blocks: list[Block] = [Table(title, _SOURCE_COLUMNS, rows or [nothing], look="")]
    if any(is_overruled(results, row) for row in assessed):
        blocks.append(Statement(OVERRULED_NOTE, Role.NOTE))
    return blocks


def _source_row(results: Results, row: Exposure) -> Row:
    figures = [value(row, "value", 2, 3, row.limit), value(row, "limit", 2, 3, row.value)]
    where = [value(row, "frequency_mhz"), value(row, "distance_mm")]
    return Row([row.source, *where, *figures, row.unit.replace("/m2", "/m²"), method_outcome(results, row)])


def transmits_together(results: Results) -> str:
    """Answer whether several transmitters operate at once."""
    if any_transmit_together(results):
        return "Yes"
    if results.job.config.simultaneous is None and results.draft:
        return _NOT_GIVEN
    return "No"
