"""Peak locations against the device's size, and a combined SAR against its members."""

import math
from collections.abc import Sequence
from typing import Any

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility.size import Housing, largest_mm
from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.sum_terms import Basis, Term
from rfreport.evaluation.sums import GroupSheet, height_gap_mm
from rfreport.evaluation.verdicts import CLEARED, Severity
from rfreport.evaluation.wording import fixed, listing, plain
from rfreport.job.rows import CombinedSarRow
from rfreport.rules.numbers import above
from rfreport.rules.sar.limits import splsr

OUTSIDE_MM = 10  # how far outside the housing a peak can lie
HEAD_CURVE_MM = 30  # how much peaks differ in height because the head phantom is curved
# Two scans of one set-up differ by up to this ratio, so a combined SAR may lie that far under a member's own.
COMBINED_SCATTER = 1.1
_MEASURED = (Basis.MEASURED, Basis.COVERED, Basis.OTHER_EXPOSURE, Basis.OTHER_REPORT)
_TOO_FAR_APART = "Peaks are further apart than the device is large"
_CHECK = "Check the coordinates and their units, and that all are given from one origin."


def check_separation(sheet: GroupSheet, pair: Simultaneous) -> None:
    """A mistyped coordinate would clear any pair, so the separation of a cleared one must fit into the device."""
    if pair.verdict not in CLEARED or pair.separation_mm is None:
        return
    if not any(term.kind is Basis.EXTERNAL for term in pair.terms):  # a dongle sticks out of the device
        _check_across(sheet, pair, pair.separation_mm)
    _check_height(sheet, pair, pair.separation_mm)


def _check_across(sheet: GroupSheet, pair: Simultaneous, separation_mm: float) -> None:
    log, size = sheet.log, Housing.in_job(sheet.log.job.config)
    sar, across = log.job.config.sar, _without_height(pair, separation_mm)
    if size is None and sar and above(across, largest_mm(sar.device_type)):
        detail = f"{sheet.name}: {fixed(across, 1)} mm between {_names(pair)}; the job gives no dimensions."
        _flag(
            sheet,
            _TOO_FAR_APART,
            detail,
            f"{_CHECK} If the device is that large, give device.dimensions.",
            Severity.ERROR,
        )
        return
    if size is None:
        cause, remedy = "Peak locations are not checked against the device's size", "Give device.dimensions."
        log.flag("assumption", log.key("device"), cause, "SPLSR clears a sum by them.", remedy, item="dimensions")
        return
    diagonal = size.diagonal
    if size.folds_open:
        diagonal = math.hypot(diagonal, size.width)  # with its lid open
    if not above(across, diagonal):
        return
    detail = f"{sheet.name}: {fixed(across, 1)} mm between {_names(pair)}; the diagonal is {fixed(diagonal, 1)} mm."
    severity = Severity.WARNING
    if above(across, diagonal + 2 * OUTSIDE_MM) or not _is_cleared_at(pair, diagonal + OUTSIDE_MM):
        severity = Severity.ERROR
    _flag(sheet, _TOO_FAR_APART, detail, _CHECK, severity)


def _check_height(sheet: GroupSheet, pair: Simultaneous, separation_mm: float) -> None:
    """Peaks lie at the phantom's flat bottom, and antennas at most the test distance and the thickness below it."""
    config = sheet.log.job.config
    size, gap = Housing.in_job(config), _height_gap(pair)
    thickness = size.thickness if size else None
    distances = (
        [each.distance for name, each in config.sar.exposures.items() if name == sheet.exposure] if config.sar else []
    )
    room_mm = (thickness or 0) + max(distances, default=0) + OUTSIDE_MM
    if sheet.exposure == "head":
        room_mm += HEAD_CURVE_MM
    if not above(gap, room_mm):
        return
    severity = Severity.error_if(not _is_cleared_at(pair, _without_height(pair, separation_mm)))
    detail = f"{sheet.name}: z differs by {fixed(gap, 1)} mm between {_names(pair)}; "
    remedy = "Give all of them from one origin, or leave z blank."
    if thickness is None:
        detail += "the job gives no thickness."
        remedy += " If the device is that thick, give device.dimensions with its thickness."
    else:
        detail += f"the device is {plain(thickness)} mm thick."
    cause = "Peaks differ in height by more than the device is thick"
    _flag(sheet, cause, detail, remedy, severity, acceptable=severity == Severity.WARNING)


def check_combined_sar(log: FindingLog, row: CombinedSarRow, terms: Sequence[Term]) -> None:
    """SAR adds up: transmitters together give no less than one of them, and no more than their sum."""
    name = f"{' + '.join(row.members)}, {row.exposure}, {row.position}: {plain(row.reported_sar)} W/kg together"
    selectors: dict[str, Any] = {"item": row.members, "band": row.members}
    measured = [term for term in terms if term.kind in _MEASURED]
    highest = max(measured, key=lambda term: term.value or 0, default=None)
    total = math.fsum(term.value or 0 for term in measured)
    if highest and above(highest.value or 0, row.reported_sar):
        cause = "A combined SAR is lower than that of one of its members"
        detail = f"{name}, and {fixed(highest.value or 0)} W/kg for {highest.name} alone."
        remedy = (
            "Check that the row holds the reported SAR, scaled to the tune-up limits, of the worst band of each member."
        )
        severity = Severity.error_if(above(highest.value or 0, row.reported_sar * COMBINED_SCATTER))
        log.flag("implausible", row, cause, detail, remedy, severity=severity, acceptable=False, **selectors)
    elif len(measured) == len(terms) and above(row.reported_sar, total * COMBINED_SCATTER):
        cause = "A combined SAR is higher than the sum of its members"
        detail = f"{name}, and {fixed(total)} W/kg as a sum."
        remedy = "Check this row and the scans of its members. One of those may have missed its peak."
        log.flag("implausible", row, cause, detail, remedy, severity=Severity.WARNING, **selectors)


def _is_cleared_at(pair: Simultaneous, separation_mm: float) -> bool:
    first, second = (term.value or 0 for term in pair.terms)
    ratio = splsr(first, second, separation_mm)
    return ratio is not None and not above(ratio, pair.limit)


def _height_gap(pair: Simultaneous) -> float:
    first, second = (term.location_mm for term in pair.terms)
    return height_gap_mm(first, second) if first and second else 0


def _without_height(pair: Simultaneous, separation_mm: float) -> float:
    return math.sqrt(max(0, separation_mm**2 - _height_gap(pair) ** 2))


def _names(pair: Simultaneous) -> str:
    return listing(term.name for term in pair.terms)


def _flag(sheet: GroupSheet, cause: str, detail: str, remedy: str, severity: Severity, acceptable: bool = True) -> None:
    sheet.log.flag(
        "implausible",
        sheet.at,
        cause,
        detail,
        remedy,
        severity=severity,
        formerly="assumption",
        acceptable=acceptable,
        about=sheet,
        item=sheet.members,
    )
