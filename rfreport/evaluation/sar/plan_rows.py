"""Stage: the steps of the plan as rows of `plan`, with a finding for each scan that is missing."""

from collections import Counter
from dataclasses import dataclass, field

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar import reasons
from rfreport.evaluation.sar.conditions import ANY_SIGNAL, Condition, Ground, Plan, lacks_scans
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sar.exposure_checks import flag_missing_extremity
from rfreport.evaluation.sar.power_gaps import MEASURE_IT, NO_POWER, flag_power_gaps
from rfreport.evaluation.sar.powers import Power, signal_order
from rfreport.evaluation.sar.scans import Scan
from rfreport.evaluation.sar_records import PlannedScan
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import listing, signal_name
from rfreport.job.model import Job
from rfreport.rules.numbers import above
from rfreport.rules.reduction import general
from rfreport.rules.reduction.reason import ADDITIONAL, Reason
from rfreport.rules.reduction.state import Status, Step
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.signals import Signal

WAIVED = "Left out under a deviation."
NO_POWERS_YET = Reason("The band needs scans here; its conducted powers will say which.")
SERVED_BY_HOTSPOT = Reason(
    "The hotspot scan of this surface serves, as it has the same mode and power and is no further away.",
    ("device-hotspot-serves-body",),
)
SERVED_BY_STATE = Reason("The scan in another power state serves, as that state has the same tune-up limit.")
IN_CLASS_2 = Reason("Power class 2, in the configuration with the highest SAR in class 3, as its limit is higher.")
_SCAN_IT = "Scan it and add its row to the sar table; `rfreport plan` writes the rows to fill in."


@dataclass
class PlanTable:
    """The rows of `plan`; why each scan was made; and the conducted powers at which scans are asked for."""

    rows: list[PlannedScan] = field(default_factory=list)
    notes: dict[Scan, str] = field(default_factory=dict)
    selected_powers: list[Power] = field(default_factory=list)


def tabulate_plan(job: Job, book: Rulebook, plan: Plan) -> tuple[PlanTable, FindingLog]:
    """Return the plan as a table, and the findings about the scans and the powers that it lacks."""
    log, table = FindingLog(job, book), PlanTable()
    for transmitter, conditions in group_by(plan.all_conditions, lambda each: each.transmitter).items():
        rows_before = len(table.rows)
        for condition in conditions:
            _add_condition(log, plan, condition, table)
        table.rows += _rows_in_class_2(log, plan, conditions)
        _flag_missing_powers(log, plan, transmitter, conditions)
        _flag_if_never_scanned(log, transmitter, conditions, table.rows[rows_before:])
    needed = [row.band for row in table.rows if row.exposure == "extremity" and row.status == Status.REQUIRED]
    if needed and "extremity" not in plan.device.sar.exposures:
        flag_missing_extremity(log, f" for {listing(dict.fromkeys(needed))}")
    return table, log


def planned(
    band: str,
    antenna: str | None,
    signal: Signal | None,
    frequency_mhz: float | None,
    exposure: str,
    position: str,
    distance_mm: float,
    status: str,
    reason: Reason,
    purpose: str | None = None,
    state: str | None = None,
) -> PlannedScan:
    """Return a row of the plan. Without a signal, it stands for all scans of the band at that position."""
    signal = signal or ANY_SIGNAL
    key_parts = (signal_name(band, antenna, signal), exposure, state, position, purpose and reason.name)
    row = PlannedScan(
        key=", ".join(part for part in key_parts if part),
        band=band,
        antenna=antenna,
        state=state,
        mode=signal.mode or None,
        bandwidth_mhz=signal.bandwidth_mhz,
        rb_size=signal.rb_size,
        rb_offset=signal.rb_offset,
        channel=signal.channel,
        aggregation=signal.aggregation,
        frequency_mhz=frequency_mhz,
        exposure=exposure,
        position=position,
        distance_mm=distance_mm,
        purpose=purpose,
        status=str(status),
        note=reasons.note(reason),
        reason=reasons.in_full(reason),
        advised=reason.is_advice,
    )
    if status == Status.WAIVED:
        _waive(row)
    return row


def _waive(row: PlannedScan) -> None:
    row.status, row.note = Status.NOT_REQUIRED.value, WAIVED
    row.reason, row.waived = f"{WAIVED} The procedure asks for it: {row.reason}", True


def _row(
    plan: Plan,
    condition: Condition,
    signal: Signal | None,
    mhz: float | None,
    position: str,
    status: Status,
    reason: Reason,
) -> PlannedScan:
    transmitter, exposure, state = condition.transmitter, condition.exposure, condition.state
    band, antenna = transmitter.band.name, transmitter.antenna
    distance = plan.exposures.test_distance_mm(band, antenna, state, exposure, position)
    row = planned(band, antenna, signal, mhz, exposure, position, distance, status, reason, state=state)
    if band in plan.device.two_class_bands and transmitter.technology.class_2_stands_for_class_3:
        row.power_class = 2
    return row


def _add_condition(log: FindingLog, plan: Plan, condition: Condition, table: PlanTable) -> None:
    reduction = condition.reduction
    scanned = group_by(condition.originals, lambda scan: (scan.signal, scan.record.position))
    if reduction.steps:
        log.rely_on(*condition.transmitter.technology.rules)

    def order(step: Step) -> tuple[object, ...]:
        signal, is_left_out = step.candidate.signal, step.status in (Status.WAIVED, Status.NOT_REQUIRED)
        kind = (is_left_out, signal.aggregation or "", signal_order(signal._replace(rb_offset=None)))
        position = plan.exposures.order(condition.exposure, step.position)
        return *kind, position, step.candidate.frequency_mhz, signal.rb_offset or 0

    for step in sorted(reduction.steps.values(), key=order):
        log.rely_on(*step.reason.rules)
        scans = scanned.get((step.candidate.signal, step.position), [])
        if not (scans and step.status is Status.NOT_REQUIRED):
            _add_step(log, plan, condition, step, scans, table)
    for (signal, position), scans in scanned.items():
        if scans[0] not in table.notes:
            row = _row(plan, condition, signal, scans[0].record.frequency_mhz, position, Status.MEASURED, ADDITIONAL)
            table.rows.append(_at_scan(row, scans[0]))
    if not reduction.candidates:
        for position in reduction.positions:
            row = _row(plan, condition, None, None, position, Status.REQUIRED, NO_POWERS_YET)
            if _flag_missing_scan(log, condition, row, NO_POWERS_YET):
                _waive(row)
            table.rows.append(row)
    if condition.is_first_range:
        for position, left_out in condition.left_out.items():
            log.rely_on(*left_out.reason.rules)
            table.rows.append(_row(plan, condition, None, None, position, Status.NOT_REQUIRED, left_out.reason))


def _add_step(
    log: FindingLog, plan: Plan, condition: Condition, step: Step, scans: list[Scan], table: PlanTable
) -> None:
    signal, status, reason = step.candidate.signal, step.status, step.reason
    if status is Status.MEASURED and not scans:
        serving = next(s for s in condition.borrowed if (s.signal, s.record.position) == (signal, step.position))
        status, reason = Status.NOT_REQUIRED, SERVED_BY_STATE
        if serving.row.exposure != condition.exposure:
            reason = SERVED_BY_HOTSPOT
        log.rely_on(*reason.rules)
    row = _row(plan, condition, signal, step.candidate.frequency_mhz, step.position, status, reason)
    table.rows.append(row)
    for scan in scans:
        table.notes[scan] = row.note
        _at_scan(row, scan).power_dbm = scan.record.power_dbm
    if status is Status.NOT_REQUIRED:
        return
    standalone = signal._replace(aggregation=None)
    power = plan.powers.look_up(row.band, row.antenna, row.exposure, standalone, condition.state)
    if power:
        table.selected_powers.append(power)
        is_in_this_state = step.candidate.tune_up_dbm in (power.record.tune_up_dbm, power.row.power_dbm)
        if row.power_dbm is None and is_in_this_state and not row.aggregation:
            row.power_dbm = power.row.power_dbm
    elif status is Status.REQUIRED and _powers_of(plan, condition.transmitter):
        detail = f"{signal_name(row.band, row.antenna, standalone)} needs a scan, and has no power."
        log.flag("power-missing", log.table("conducted_power"), NO_POWER, detail, MEASURE_IT, about=row)
    if status is not Status.MEASURED:
        _flag_missing_scan(log, condition, row, reason)


def _at_scan(row: PlannedScan, scan: Scan) -> PlannedScan:
    row.file, row.line, row.cell = scan.row.file, scan.row.line, scan.row.cell
    return row


def _rows_in_class_2(log: FindingLog, plan: Plan, conditions: list[Condition]) -> list[PlannedScan]:
    """Where class 3 is tested in full, a higher limit in class 2 still needs one scan in each exposure and state."""
    device, transmitter = plan.device, conditions[0].transmitter
    if transmitter.band.name not in device.two_class_bands or transmitter.technology.class_2_stands_for_class_3:
        return []
    rows = []
    for condition in conditions:
        in_class_2 = [scan for scan in condition.originals if device.power_class_of(scan.row) == 2]
        scans = [scan for scan in condition.originals if scan not in in_class_2]
        if not scans or condition.is_open:
            continue
        highest = max(scans, key=lambda scan: scan.sar)
        worst_positions = {scan.record.position for scan in scans if not above(highest.sar, scan.sar)}
        if any(scan.record.position in worst_positions for scan in in_class_2):
            continue
        record, signal = highest.record, highest.signal
        limit = device.planning_limits.limit_dbm(record.band, record.antenna, signal, record.exposure, record.state, 2)
        if limit is not None and record.tune_up_dbm is not None and above(limit, record.tune_up_dbm):
            row = _row(plan, condition, signal, record.frequency_mhz, record.position, Status.REQUIRED, IN_CLASS_2)
            row.power_class, row.key = 2, f"{row.key}, power class 2"
            if _flag_missing_scan(log, condition, row, IN_CLASS_2):
                _waive(row)
            rows.append(row)
    return rows


def _flag_missing_scan(log: FindingLog, condition: Condition, row: PlannedScan, reason: Reason) -> bool:
    cause, detail = lacks_scans(row.band), f"{row.key}. {reasons.in_full(reason)}"
    rule = next(iter(reason.rules), general.RULE)
    at, severity = log.scans_of(row.band, condition.exposure), Severity.error_if(not reason.is_advice)
    return log.flag("test-missing", at, cause, detail, _SCAN_IT, rule=rule, severity=severity, about=row)


def _powers_of(plan: Plan, transmitter: Transmitter) -> list[Power]:
    powers = plan.powers.of_band(transmitter.band.name)
    return [power for power in powers if power.row.antenna in (None, transmitter.antenna)]


def _flag_missing_powers(log: FindingLog, plan: Plan, transmitter: Transmitter, conditions: list[Condition]) -> None:
    """A missing table, or a transmitter with no power at all, is one finding and not one for each row."""
    if log.job.sar.rows and not log.job.conducted_power.rows:
        return
    band, antenna = transmitter.band.name, transmitter.antenna
    at, powers, support = log.table("conducted_power"), _powers_of(plan, transmitter), plan.device.support(band)
    is_tested = any(each.reduction.positions for each in conditions)
    needs_scans = any(
        step.status is not Status.NOT_REQUIRED for each in conditions for step in each.reduction.steps.values()
    )
    if not powers and (needs_scans or any(each.lacks_powers for each in conditions)):
        modes = [row.mode for row in plan.device.tune_up_rows(band, antenna)]
        detail = f"{transmitter.name} has none, so its highest-power channel is not known."
        log.flag("power-missing", at, NO_POWER, detail, MEASURE_IT, band=band, antenna=antenna, mode=modes)
        return
    if support.modes or support.bandwidths or is_tested:
        flag_power_gaps(log, plan.device, transmitter, powers)
    # With no power in the table, the lab's choice among several channels cannot be checked.
    listed = {power.signal.mode for power in powers}
    for condition in conditions:
        choices = Counter(candidate.signal.mode for candidate in condition.reduction.candidates)
        for step in condition.reduction.steps.values():
            mode = step.candidate.signal.mode
            if step.status is Status.MEASURED and mode not in listed and choices[mode] > 1:
                detail = f"{transmitter.name}, {mode} has none, so its highest-power channel is not known."
                log.flag("power-missing", at, NO_POWER, detail, MEASURE_IT, band=band, antenna=antenna, mode=mode)


def _flag_if_never_scanned(
    log: FindingLog, transmitter: Transmitter, conditions: list[Condition], rows: list[PlannedScan]
) -> None:
    """Deviations may leave out some scans of a band, but not all of them."""
    is_waived = any(row.waived for row in rows) and not any(row.status == Status.REQUIRED for row in rows)
    is_scanned = any(each.originals or each.borrowed for each in conditions)
    is_covered = any(left_out.ground is Ground.COVERED for each in conditions for left_out in each.left_out.values())
    if is_waived and not is_scanned and not is_covered:
        cause = "Deviations leave a band with no scan at all"
        detail = f"{transmitter.name} is not excluded, so it needs at least one scan."
        remedy = "Narrow the deviation to the channels or positions that it is for, and make the other scans."
        band, antenna = transmitter.band.name, transmitter.antenna
        log.flag(
            "test-missing", log.scans_of(band), cause, detail, remedy, acceptable=False, band=band, antenna=antenna
        )
