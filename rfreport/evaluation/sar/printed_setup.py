"""Each scan against the set-up on its printout: the position and distance in the title, and the duty cycle.

The operator types all three, and may have left those of the scan before. So a difference is a warning, unless it can
hide a SAR over the limit.
"""

from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import rows
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, listing, plain
from rfreport.job.model import Job
from rfreport.job.plot_titles import configuration_of
from rfreport.rules.numbers import above, from_db
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.positions import are_other_sides, sides_in

_DUTY_ROUNDING = 1.05  # instruments print 1:8.3 for one slot in eight
_CORRECT_IT = "Check that the row names the right printout. Then correct the row or the printout's title."


def compare_setups(job: Job, book: Rulebook, device: Device, scans: pd.DataFrame) -> FindingLog:
    """Flag each scan whose printout shows another position, a greater distance or a lower duty cycle."""
    log = FindingLog(job, book)
    for scan in rows(scans, scans["printout"].notna()):
        if not scan.printout.is_read:
            continue
        _compare_position(log, scan)
        _compare_distance(log, scan)
        if scan.reported_sar is not None and scan.printout.duty_cycle:
            _compare_duty_cycle(log, device, scan)
    return log


def _compare_position(log: FindingLog, scan: Any) -> None:
    printed = scan.printout.sides
    if are_other_sides(printed, sides_in(scan.position)):
        cause = "A printout's title names another position than its row"
        detail = f"The row has {scan.position}, and {scan.printout.name} has {listing(sorted(printed))}."
        log.flag("scan-mismatch", scan.row, cause, detail, _CORRECT_IT, severity=Severity.WARNING, about=scan)


def _compare_distance(log: FindingLog, scan: Any) -> None:
    printed_mm = configuration_of(scan.printout).get("distance")
    if printed_mm and above(float(printed_mm), scan.distance_mm):
        cause = "A printout's title gives a greater distance than its row"
        detail = f"The row has {plain(scan.distance_mm)} mm, and {scan.printout.name} has {printed_mm} mm."
        log.flag("scan-mismatch", scan.row, cause, detail, _CORRECT_IT, severity=Severity.WARNING, about=scan)


def _compare_duty_cycle(log: FindingLog, device: Device, scan: Any) -> None:
    """Many labs leave 1:1 on every printout, so only a duty cycle that would raise the SAR counts."""
    technology, reported_duty = device.technology(scan.band), scan.reported_duty
    if (frame_average_db := technology.frame_average_dbm(0, scan.mode)) is not None:
        reported_duty = from_db(frame_average_db)  # in GSM, the slots of the row's mode give it
    elif technology.is_cellular and not device.bands[scan.band].tdd:
        return  # the signal is continuous, so a printed ratio is that of its peak to its average
    rise = reported_duty / scan.printout.duty_cycle / scan.duty_factor
    if not above(rise, _DUTY_ROUNDING):
        return
    sar = scan.reported_sar * rise
    cause = "A printout shows a lower duty cycle than its row"
    detail = (
        f"{scan.key}: {scan.printout.name} has {fixed(scan.printout.duty_cycle * 100, 1)} %. Scaled from that, the "
        f"reported SAR would be {fixed(sar, 3, scan.limit)} W/kg."
    )
    remedy = "Put the duty cycle and the mode of the scan into the row. If the printout is wrong, evaluate it again."
    severity = Severity.error_if(above(sar, scan.limit))
    log.flag("scan-mismatch", scan.row, cause, detail, remedy, severity=severity, about=scan)
