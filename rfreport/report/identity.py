"""What names the report and the device: the standards, the regulators' identifiers and the instruments."""

from collections.abc import Sequence

from rfreport.evaluation.records import Instrument
from rfreport.evaluation.results import Results
from rfreport.report.blocks import Block, Column, Content, Figure, Role, Row, Statement, Table, Tone
from rfreport.report.formatting import ABSENT, calibration, given
from rfreport.rules.regulators import REGULATORS, Regulator

_EQUIPMENT_COLUMNS = (
    Column("ID", 9, left=True, whole=True),
    Column("Description", 29, left=True),
    Column("Manufacturer", 17, left=True),
    Column("Model", 13, left=True),
    Column("Serial number", 11, left=True),
    Column("Calibrated", 11),
    Column("Due", 11),
)


def report_title(results: Results) -> str:
    """Return the job's own title, or the usual one for its kind of report."""
    config = results.job.config
    if config.sar and not has_only_densities(results):
        return config.report.title or "SAR test report"
    return config.report.title or "RF exposure report"


def regulators(results: Results) -> Sequence[Regulator]:
    """Return the regulators of the job."""
    return results.job.config.rules.regulators(results.book)


def standard(results: Results, key: str) -> str:
    """Return the requirements of one regulator, as the cover names them."""
    portable = bool(results.job.config.sar) or any(row.classification == "portable" for row in results.clearances)
    return next(regulator.standard(portable) for regulator in regulators(results) if regulator.key == key)


def identifiers(results: Results) -> list[tuple[str, str]]:
    """Return the label and value of each identifier that the device has, or that a regulator of the job asks for."""
    config = results.job.config
    found = {}
    for key, regulator in REGULATORS.items():
        for identifier in regulator.identifiers:
            blank = "N/A"
            if identifier.required:
                blank = "Not given"
            typed = getattr(config.device, identifier.key, None)
            if typed or key in config.rules.editions:
                found[identifier.label] = given(typed, blank)
    return list(found.items())


def methods(results: Results) -> list[str]:
    """Return the ways in which the exposure was evaluated."""
    has_powers = any(row.conducted_mw is not None or row.eirp_mw is not None for row in results.sources)
    used = (
        (_has_or_needs_scans(results), "SAR measurement to IEEE 1528-2013"),
        (results.exclusion and not _has_or_needs_scans(results), "SAR test exclusion"),
        (results.power_density, "Power density measurement"),
        (has_powers, "Calculation from output power"),
        (results.fields, "Field measurement"),
        (any(case.declared.evaluated for case in results.job.source_cases), "Results from other reports"),
    )
    return [method for is_used, method in used if is_used]


def has_measurements(results: Results) -> bool:
    """Whether the report rests on measurements of the exposure. One in which every band is excluded does not."""
    return bool(_has_or_needs_scans(results) or results.power_density or results.fields)


def has_only_densities(results: Results) -> bool:
    """Whether power density was measured, and no SAR was or has to be. The SAR method is then not described."""
    return bool(results.power_density) and not _has_or_needs_scans(results)


def _has_or_needs_scans(results: Results) -> bool:
    return bool(results.sar) or any(scan.is_open for scan in results.plan)


def equipment(results: Results) -> list[Block]:
    """Return the table of the instruments that were used, with their calibration."""
    if not results.equipment:
        return [Statement("No test equipment is listed.")]
    rows = [
        Row([item.id, item.description, *map(given, (item.manufacturer, item.model, item.serial)), *_dates(item)])
        for item in results.equipment
    ]
    blocks: list[Block] = [Table("Test equipment list", _EQUIPMENT_COLUMNS, rows, "dense tight")]
    if any(item.in_calibration is False for item in results.equipment):
        blocks.append(Statement("A date in red marks a calibration that does not cover a day of use.", Role.NOTE))
    return blocks


def _dates(item: Instrument) -> list[Content]:
    if not item.calibrated and not item.due:
        return [Figure("None listed", tone=Tone.ASIDE), ABSENT]
    calibrated, due = calibration(item.calibrated, item.due)
    tone = Tone.PLAIN
    if item.in_calibration is False:
        tone = Tone.BAD
    return [Figure(calibrated, item, "calibrated"), Figure(due, item, "due", tone)]
