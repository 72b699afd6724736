"""The days that a calibration covers. A mistyped due date, such as 2062 for 2026, would cover them for ever."""

import datetime as dt
from collections.abc import Collection, Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.instruments import Inventory, Kind, words_for
from rfreport.evaluation.verdicts import Severity
from rfreport.job.rows import EquipmentRow

# Wide estimates, which no regulation states. Most instruments are calibrated every year.
_MOST_YEARS_OF_SAR_PROBE = 3
_MOST_YEARS = 5
_SHORTEST_USUAL_PERIOD = dt.timedelta(days=365)
_MEASURE_THE_EXPOSURE = (Kind.PROBE, Kind.ELECTRONICS, Kind.DIPOLE, Kind.FIELD_METER)


def covers(row: EquipmentRow, day: dt.date) -> bool:
    """Whether a calibration holds on this day, by its own dates."""
    return row.due is not None and (row.calibrated or day) <= day <= row.due


def check_periods(log: FindingLog, inventory: Inventory, names: Sequence[str], days: Collection[dt.date]) -> None:
    """Flag each calibration that lasts too long to be true, if the job has no other for one of these days.

    Any one of the instruments `names` serves. It is an error where the true due date may have passed.
    """
    for day in days:
        covering = [(name, row) for name in names for row in inventory.calibrations[name] if covers(row, day)]
        if not all(_is_too_long(inventory, name, row, day) for name, row in covering):
            continue
        for name, row in covering:
            may_have_passed = row.calibrated is None or day - row.calibrated > _SHORTEST_USUAL_PERIOD
            measures = any(inventory.is_kind(name, kind) for kind in _MEASURE_THE_EXPOSURE)
            _flag(log, row, Severity.error_if(may_have_passed and measures))


def _is_too_long(inventory: Inventory, name: str, row: EquipmentRow, day: dt.date) -> bool:
    most_years = _MOST_YEARS
    if inventory.is_kind(name, Kind.PROBE):
        most_years = _MOST_YEARS_OF_SAR_PROBE
    return (row.due or day).year - (row.calibrated or day).year > most_years


def _flag(log: FindingLog, row: EquipmentRow, severity: Severity) -> None:
    cause, detail = "A due date is too far away", f"{row.id} {row.description} is due on {row.due}"
    if row.calibrated:
        detail += f", and was calibrated on {row.calibrated}"
    remedy = "Compare the dates in the equipment table with the certificate."
    item = (row.id, row.model, row.serial)
    log.flag("implausible", row, cause, f"{detail}.", remedy, severity=severity, known_as=words_for(row), item=item)
