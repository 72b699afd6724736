"""The instruments that the job used, each in calibration on the days of its use."""

import datetime as dt
from collections.abc import Iterator, Sequence

from rfreport.evaluation.calibration_periods import check_periods, covers
from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.instruments import (
    ADD_IT,
    Inventory,
    Kind,
    Use,
    check_dipole_frequencies,
    inventory_of,
    uses_in_measurements,
    words_for,
)
from rfreport.evaluation.records import Instrument
from rfreport.evaluation.sar.scans import Check, Scan
from rfreport.evaluation.wording import listing
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.job.rows import EquipmentRow
from rfreport.rules.rulebook import Rulebook

_MOST_DAYS_LISTED = 3
_NO_METER = "No field probe was in calibration"
_EXPIRED = "An instrument was out of calibration"
_DATE_THE_READINGS = "Fill in the date of each reading, and add the calibration that held then to the equipment table."


def check_equipment(
    job: Job, book: Rulebook, days: Sequence[dt.date], scans: Sequence[Scan], checks: Sequence[Check]
) -> tuple[list[Instrument], FindingLog]:
    """Return the calibrations that the job used, and flag each day of use that none of them covers.

    An instrument that the job lists was used on all of its `days`. One that a row or a printout names was used on
    that row's day, and a dipole only ever so.
    """
    log = FindingLog(job, book)
    inventory = inventory_of(job)
    check_dipole_frequencies(log, inventory, checks)
    listed, uses = [], []
    if inventory.calibrations:
        listed = _listed_ids(log, inventory)
        uses = uses_in_measurements(log, inventory, listed, scans, checks)
    elif job.config.equipment and not job.config.lab and (scans or job.fields.rows):
        _flag_no_table(log)

    named = {use.id for use in uses}
    for name in listed:
        if not _is_used_only_where_named(inventory, name, named, checks):
            uses += [Use(name, day) for day in days]
    must_be_calibrated = set(named)
    if scans and (job.lab or inventory.calibrations):
        probes = inventory.of_kind(Kind.PROBE)
        must_be_calibrated.update(probes)
        _check_some_probe(log, inventory, {use.date for use in uses if use.id in probes and use.date}, scans)
    if job.fields.rows and (job.lab or inventory.calibrations):
        must_be_calibrated.update(_meters_with_no_calibration(inventory, listed))
        _check_field_meters(log, inventory, listed)
        if not days:
            _check_listed_without_days(log, inventory, listed)

    instruments: list[Instrument] = []
    for name in sorted({*listed, *named}):
        own = {use for use in uses if use.id == name}
        instruments += _calibrations_used(log, inventory.calibrations[name], own, name in must_be_calibrated)
        check_periods(log, inventory, [name], {use.date for use in own if use.date})
    return instruments, log


def _flag_no_table(log: FindingLog) -> None:
    """The job lists instruments, so its author expects them to be checked. Any of them may be out of calibration."""
    detail = f"job.yaml lists {listing(log.job.config.equipment)}, and no equipment table gives their calibrations."
    remedy = "Give the folder of the lab profile under lab, as in lab: ../lab. Or add an equipment table to the job."
    if log.job.key_places.has("lab"):
        log.flag("lab-missing", log.key("lab"), "The lab key is blank", detail, remedy)
    else:
        at, cause = log.key("equipment"), "The calibrations of the instruments cannot be checked"
        log.flag("input-missing", at, cause, detail, remedy, formerly="assumption", item="equipment")


def _listed_ids(log: FindingLog, inventory: Inventory) -> list[str]:
    """Those under `equipment` in job.yaml, by id or by serial number, and all in the job's own table."""
    ids = {name_key(name): name for name in inventory.calibrations}
    listed = list(inventory.own)
    for index, name in enumerate(log.job.config.equipment):
        if name_key(name) in ids:
            listed.append(ids[name_key(name)])
        elif by_serial := inventory.with_serial(name):
            listed += by_serial
        else:
            cause, remedy = (
                "An instrument is not in the lab's equipment table",
                f"Correct its id. If it is new: {ADD_IT}",
            )
            log.flag("input-missing", log.key("equipment", index), cause, f"{name}.", remedy, item=name)
    return listed


def _is_used_only_where_named(inventory: Inventory, name: str, named: set[str], checks: Sequence[Check]) -> bool:
    """Printouts show only some of a probe's days. A system_check table with serial numbers shows them all."""
    if checks and inventory.is_kind(name, Kind.DIPOLE):
        return True
    if inventory.is_kind(name, Kind.PROBE):
        return name in named and bool(checks) and all(check.row.probe_serial for check in checks)
    if inventory.is_kind(name, Kind.ELECTRONICS):
        return name in named and bool(checks) and all(check.row.electronics_serial for check in checks)
    return False


def _check_some_probe(log: FindingLog, inventory: Inventory, known_days: set[dt.date], scans: Sequence[Scan]) -> None:
    """On a day for which the job names no probe, the lab must at least have had one that was in calibration."""
    days = sorted({scan.record.date for scan in scans if scan.record.date} - known_days)
    probes = [row for name in inventory.of_kind(Kind.PROBE) for row in inventory.calibrations[name]]
    uncovered = [day for day in days if not any(covers(row, day) for row in probes)]
    at, item = log.key("equipment"), ("probe", *(row.id for row in probes))
    cause = "No E-field probe was in calibration"
    for alike in log.split_by_deviations("calibration-expired", cause, "date", uncovered, item=item):
        detail = f"Scans were made on {_days_in_words(alike)}; the equipment table has no probe calibration for that."
        remedy = (
            "Add the probe with its calibration to the equipment table, or measure again. "
            "If it is already there, write dosimetric E-field probe in its description."
        )
        log.flag("calibration-expired", at, cause, detail, remedy, item=item, date=alike)
    check_periods(log, inventory, inventory.of_kind(Kind.PROBE), days)
    if days and not uncovered and not known_days:
        ids = sorted({row.id for row in probes if any(covers(row, day) for day in days)})
        cause, detail = (
            "The job names no E-field probe",
            f"It is taken to be {listing(ids, 'or')}, which is in calibration.",
        )
        log.flag("assumption", at, cause, detail, "Add the probe's id to equipment in job.yaml.", item="probe")


def _meters_with_no_calibration(inventory: Inventory, listed: Sequence[str]) -> list[str]:
    """The listed field meters, if none has a due date. Beside one that has, such an item is an accessory."""
    meters = [name for name in listed if inventory.is_kind(name, Kind.FIELD_METER)]
    if any(row.due for name in meters for row in inventory.calibrations[name]):
        return []
    return meters


def _check_field_meters(log: FindingLog, inventory: Inventory, listed: Sequence[str]) -> None:
    """Something must have been in calibration for the readings, even if the job omits its name or their days."""
    job = log.job
    days = {row.date for row in job.fields if row.date} or set(job.config.report.tested)
    own = _listed_meters(inventory, listed)
    meters = own or inventory.of_kind(Kind.FIELD_METER)
    if listed and not meters:
        return  # one of the listed instruments took the readings, under a name that does not tell
    if not days:
        _check_undated_readings(log, inventory, meters)
    elif not own:
        _check_some_field_meter(log, inventory, meters, days)


def _check_undated_readings(log: FindingLog, inventory: Inventory, meters: Sequence[str]) -> None:
    if any(_holds_during_job(log.job, inventory.calibrations[name]) for name in meters):
        return
    detail = "The readings have no date, and no calibration holds between report.received and the report's date."
    log.flag("calibration-expired", log.table("fields"), _NO_METER, detail, _DATE_THE_READINGS, item=("probe", *meters))


def _check_listed_without_days(log: FindingLog, inventory: Inventory, listed: Sequence[str]) -> None:
    """Each listed instrument was used, whatever it is called, so a meter in calibration does not excuse its probe."""
    lapsed = [name for name in dict.fromkeys(listed) if not _holds_during_job(log.job, inventory.calibrations[name])]
    meters = _listed_meters(inventory, listed)
    if set(meters) <= set(lapsed):
        lapsed = [name for name in lapsed if name not in meters]  # these have a finding already
    for name in lapsed:
        if dated := [row for row in inventory.calibrations[name] if row.due]:
            row, item = dated[-1], (name, dated[-1].model, dated[-1].serial)
            detail = f"{_name_of(row)} has no calibration between report.received and the report's date."
            log.flag(
                "calibration-expired", row, _EXPIRED, detail, _DATE_THE_READINGS, known_as=words_for(row), item=item
            )


def _holds_during_job(job: Job, calibrations: Sequence[EquipmentRow]) -> bool:
    """Readings with no date were still taken after the item came, and before the report was issued."""
    first, last = job.config.report.test_window
    return any(row.due and first <= row.due and (row.calibrated or last) <= last for row in calibrations)


def _listed_meters(inventory: Inventory, listed: Sequence[str]) -> list[str]:
    return [name for name in listed if any(inventory.is_kind(name, kind) for kind in (Kind.FIELD_METER, Kind.ANTENNA))]


def _check_some_field_meter(log: FindingLog, inventory: Inventory, meters: Sequence[str], days: set[dt.date]) -> None:
    """The job names no field probe, so the lab must at least have had one in calibration for its readings."""
    calibrations = [row for name in meters for row in inventory.calibrations[name]]
    uncovered = sorted(day for day in days if not any(covers(row, day) for row in calibrations))
    at, item = log.key("equipment"), ("probe", *meters)
    for alike in log.split_by_deviations("calibration-expired", _NO_METER, "date", uncovered, item=item):
        detail = f"Readings were taken on {_days_in_words(alike)}; the equipment table has no calibration for that."
        remedy = (
            "Add the probe with its calibration to the equipment table, and its id to equipment in job.yaml. "
            "If it is already there, write field probe or field meter in its description."
        )
        log.flag("calibration-expired", at, _NO_METER, detail, remedy, item=item, date=alike)
    check_periods(log, inventory, meters, days)


def _calibrations_used(
    log: FindingLog, calibrations: Sequence[EquipmentRow], uses: set[Use], must_be_calibrated: bool
) -> Iterator[Instrument]:
    rows = sorted(calibrations, key=lambda row: row.due or dt.date.min)
    covering = {
        (use.date, use): next((row for row in reversed(rows) if use.is_of(row) and covers(row, use.date)), None)
        for use in uses
        if use.date
    }
    used = [row for row in rows if row in covering.values()]
    uncovered = sorted(day_and_use for day_and_use, row in covering.items() if row is None)
    in_calibration = None  # for an item that has no calibration, such as a phantom
    if covering and (must_be_calibrated or any(row.due or row.calibrated for row in rows)):
        in_calibration = not uncovered
    if in_calibration is False:
        first_day, first_use = uncovered[0]
        own = [row for row in rows if first_use.is_of(row)]
        begun = [row for row in own if (row.calibrated or dt.date.min) <= first_day]
        nearest = (begun or own[:1])[-1]
        _flag_uncovered(log, nearest, sorted({day for day, _ in uncovered}))
        used = list(dict.fromkeys([*used, nearest]))
    for row in used or rows[-1:]:
        key = row.id
        if len(used) > 1:
            key += f", due {row.due}"
        yield Instrument(
            key=key,
            file=row.file,
            line=row.line,
            cell=row.cell,
            page=row.page,
            id=row.id,
            description=row.description,
            manufacturer=row.manufacturer,
            model=row.model,
            serial=row.serial,
            calibrated=row.calibrated,
            due=row.due,
            in_calibration=in_calibration,
        )


def _flag_uncovered(log: FindingLog, row: EquipmentRow, days: list[dt.date]) -> None:
    code, cause = "calibration-expired", _EXPIRED
    remedy = "Add the calibration that held then as a further row with the same id, or measure again."
    period = f"; its calibration holds until {row.due}"
    if row.calibrated:
        period = f"; its calibration holds from {row.calibrated} until {row.due}"
    if row.due is None:
        code, cause, period = "input-missing", "A calibration has no due date", ""
        remedy = "Fill in calibrated and due in the equipment table."
    item = (row.id, row.model, row.serial)
    for alike in log.split_by_deviations(code, cause, "date", days, item=item):
        detail = f"{_name_of(row)} was used on {_days_in_words(alike)}{period}."
        log.flag(code, row, cause, detail, remedy, known_as=words_for(row), item=item, date=alike)


def _name_of(row: EquipmentRow) -> str:
    """In a table with no ids, an id is made of the model or the description, which need not be said twice."""
    return " ".join([row.id, *(text for text in (row.description, row.model) if text and text not in row.id)])


def _days_in_words(days: Sequence[dt.date]) -> str:
    if len(days) <= _MOST_DAYS_LISTED:
        return listing(days)
    return f"{len(days)} days from {days[0]} to {days[-1]}"
