"""Scans that the lab has struck out, or put behind a `# `. They do not count, but one over the limit needs a reason."""

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import rows
from rfreport.evaluation.wording import fixed
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook

_CAUSE = "A scan that is struck out or starts with # may be over the limit"
_REMEDY = "If the scan is valid, restore its row. If it is not, delete the row, or give the reason in a deviation."


def check_withdrawn_scans(job: Job, book: Rulebook, scans: pd.DataFrame) -> FindingLog:
    """Flag each withdrawn scan that is over the limit when it is scaled as far as any scan of its band and exposure."""
    log = FindingLog(job, book)
    for row in job.withdrawn_scans:
        counted = rows(scans, scans["reported_sar"].notna() & (scans["exposure"] == row.exposure))
        if not counted:
            continue  # that exposure has an error of its own
        factors = [scan.scaling_factor for scan in counted if name_key(scan.band) == name_key(row.band)]
        mass, limit = counted[0].mass, counted[0].limit
        sar = (getattr(row, f"sar_{mass}") or 0) * max(factors, default=1)
        if above(sar, limit):
            detail = f"{row.band}, {row.position}: it would be reported as {fixed(sar, 3, limit)} W/kg."
            log.flag("input-missing", row, _CAUSE, detail, _REMEDY)
    return log
