"""A higher SAR that stands only in the remark of a row, as in `retest 1.75 W/kg`."""

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import rows
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, place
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
    """Flag each remark with a SAR above that of its row. It is an error if that SAR would be over the limit."""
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
                severity = Severity.error_if(above(sar, scan.limit))
                log.flag("implausible", scan.row, cause, detail, _REMEDY, severity=severity, about=scan)
    return log
