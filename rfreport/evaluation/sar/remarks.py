"""A higher SAR or power that stands only beside its row, as in the remark `retest 1.75 W/kg`."""

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import rows
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, place, plain
from rfreport.job.model import Job
from rfreport.job.rounding import is_higher_reading, is_same_reading
from rfreport.job.values.text import quoted
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook

_REMEDY = (
    "If it was measured on the device as it is sold, give it a row of its own. If not, say in a deviation what it is, "
    "or remove it from the remark."
)


def check_remarks(job: Job, book: Rulebook, scans: pd.DataFrame) -> FindingLog:
    """Flag each remark with a SAR above that of its row. It is an error if that SAR is over the limit.

    Only a retest is scaled for that. Any other figure may be a reported SAR already, such as that of an earlier grant.
    """
    log = FindingLog(job, book)
    remarks = group_by(job.remarked_sar, place)
    if not remarks:
        return log
    measured = scans["measured_sar"].dropna().tolist()
    for scan in rows(scans, scans["reported_sar"].notna()):
        # A remark may only repeat the limit, or a figure of its own row or of another.
        known = (scan.limit, scan.reported_sar, scan.sar_1g or 0, *measured)
        for remark in remarks.get(place(scan.row), ()):
            is_higher = remark.mass in (None, scan.mass) and is_higher_reading(remark.sar, scan.measured_sar)
            if is_higher and not any(is_same_reading(remark.sar, figure) for figure in known):
                sar = remark.sar * scan.scaling_factor
                cause = "A remark gives a higher SAR than its row"
                detail = f"{scan.key}: {quoted(remark.text)} would be reported as {fixed(sar, 3, scan.limit)} W/kg."
                severity = Severity.error_if(above(sar if remark.is_retest else remark.sar, scan.limit))
                log.flag("implausible", scan.row, cause, detail, _REMEDY, severity=severity, about=scan)
    return log


def check_retested_powers(job: Job, book: Rulebook, powers: pd.DataFrame) -> FindingLog:
    """Flag each power in a column such as `Retest` that is above the tune-up limit of its row."""
    log = FindingLog(job, book)
    retests = group_by(job.retested_powers, place)
    if not retests:
        return log
    for power in rows(powers, powers["tune_up_dbm"].notna()):
        for retest in retests.get(place(power.row), ()):
            if above(retest.power_dbm, power.tune_up_dbm):
                cause = "A power in a column that is not used is above its tune-up limit"
                detail = (
                    f"{power.key}: {quoted(retest.header)} has {fixed(retest.power_dbm, 2, power.tune_up_dbm)} dBm; "
                    f"the tune-up limit is {plain(power.tune_up_dbm)} dBm."
                )
                remedy = (
                    "If it is the power of the device as it is sold, type it as the row's power. If not, remove it."
                )
                log.flag("power-above-tune-up", power.row, cause, detail, remedy)
    return log
