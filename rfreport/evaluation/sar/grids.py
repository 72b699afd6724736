"""The area and zoom scans of a printout against the limits on their grids (KDB 865664 D01).

`each` is a row of the frame of scans or of system checks that names a printout.
"""

from collections.abc import Mapping
from typing import Any

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import mass_name, plain, short
from rfreport.job.model import Cube
from rfreport.rules.numbers import above
from rfreport.rules.sar import grids

_INTERPOLATION = 10  # DASY5 prints an area scan with steps of 15 mm as an interpolated grid of 1.5 mm
_FAULTS = {
    "zoom": "the zoom step is {} mm, and may be {} mm",
    "depth": "the zoom step in depth is {} mm, and may be {} mm",
    "first_depth": "the first zoom step in depth is {} mm, and may be {} mm",
    "graded_ratio": "the growth of the steps in depth is {}, and may be {}",
    "volume": "the smallest side of the zoom volume is {} mm, and must be {} mm",
}


def check_grids(log: FindingLog, each: Any) -> None:
    """Flag steps that are too large, and a zoom volume that is too small."""
    printout = each.printout
    frequency_mhz = printout.frequency_mhz or each.frequency_mhz or 0
    limits = grids.grid_limits(log.book, frequency_mhz)
    if limits is None:
        return
    log.rely_on("sar-grid")
    faults = []
    if printout.area_step_mm and above(printout.area_step_mm, limits["area"]):
        faults.append(f"the area step is {plain(printout.area_step_mm)} mm, and may be {plain(limits['area'])} mm")
    elif printout.area_step_mm and printout.area_interpolated:
        _check_interpolated_grid(log, each, limits)
    for cube in printout.cubes:
        faults += _zoom_faults(log, each, cube, _with_coarser_zoom(log, each, cube, limits, frequency_mhz))
    if faults:
        cause, remedy = "A scan's grid is too coarse", "Repeat the scan with grids inside the limits."
        detail = f"{printout.name} at {plain(frequency_mhz)} MHz: {'; '.join(dict.fromkeys(faults))}."
        log.flag("scan-too-coarse", each.row, cause, detail, remedy, rule="sar-grid", about=each)


def _check_interpolated_grid(log: FindingLog, each: Any, limits: Mapping[str, float]) -> None:
    """The measured step is not printed, and can only be inferred. So this is a warning."""
    printed_mm = each.printout.area_step_mm
    # Some versions print the measured step under the same label. It is too large to be a tenth of one.
    if above(printed_mm * _INTERPOLATION, limits["area"]) and above(limits["zoom"], printed_mm):
        cause, remedy = "An area scan seems too coarse", "Check its step in the SAR system. If so, repeat the scan."
        detail = (
            f"{each.printout.name}: an interpolated grid of {plain(printed_mm)} mm usually comes from steps of "
            f"{short(printed_mm * _INTERPOLATION)} mm, and they may be {plain(limits['area'])} mm."
        )
        log.flag(
            "scan-too-coarse", each.row, cause, detail, remedy, rule="sar-grid", severity=Severity.WARNING, about=each
        )


def _with_coarser_zoom(
    log: FindingLog, each: Any, cube: Cube, limits: Mapping[str, float], frequency_mhz: float
) -> Mapping[str, float]:
    """The limits for a cube of a device whose reported 1-g SAR is low, by its estimate and by its zoom scan alike."""
    factor = getattr(each, "scaling_factor", None)
    readings = [sar for sar in (each.sar_1g, each.printout.sar_1g, each.printout.estimated_1g) if sar is not None]
    if factor is None or not readings or not cube.step_mm or not above(max(cube.step_mm[:2]), limits["zoom"]):
        return limits
    step_mm = grids.coarser_zoom_mm(log.book, frequency_mhz, max(readings) * factor)
    if step_mm is None or step_mm <= limits["zoom"]:
        return limits
    log.rely_on("sar-coarser-zoom")
    return {**limits, "zoom": step_mm}


def _zoom_faults(log: FindingLog, each: Any, cube: Cube, limits: Mapping[str, float]) -> list[str]:
    if not cube.step_mm:
        return []
    ratio = cube.graded_ratio or grids.unprinted_grading(log.book, limits, cube.points, cube.step_mm)
    if (ratio or 1) > 1:
        log.rely_on("sar-graded-grid")
    faults = list(grids.zoom_faults(log.book, limits, cube.points, cube.step_mm, ratio))
    if ratio and not cube.graded_ratio and cube.points and not faults:
        detail = f"{each.printout.name}: {cube.points[2]} points {plain(cube.step_mm[2])} mm apart are too shallow."
        cause, remedy = "A zoom scan is taken to be graded in depth", "If its steps were uniform, repeat the scan."
        log.flag("assumption", each.row, cause, detail, remedy, rule="sar-graded-grid", about=each)
    return [_FAULTS[fault.quantity].format(short(fault.value), plain(fault.limit)) for fault in faults]


def check_further_cubes(log: FindingLog, scan: Any) -> None:
    """Near the limit, every peak of the area scan within 2 dB of the highest needs a zoom scan of its own."""
    printout = scan.printout
    sar = getattr(printout, f"sar_{scan.mass}")
    if sar is None or not grids.needs_further_cubes(log.book, sar, scan.limit):
        return
    margin = log.book["sar-grid"]["further_cube_db"]
    needed = grids.peaks_to_zoom(log.book, printout.area_peaks)
    near = f"the {mass_name(scan.mass)} SAR of {plain(sar)} W/kg is within {plain(margin)} dB of the limit"
    if needed > len(printout.cubes):
        detail = f"{near}; {needed} peaks lie as near to the highest, and {len(printout.cubes)} had a cube"
    elif printout.secondary_within_db is not None and above(margin, printout.secondary_within_db):
        detail = f"{near}, yet other peaks were sought only within {plain(printout.secondary_within_db)} dB"
    else:
        return
    cause, remedy = "A further peak has no zoom scan", "Run a zoom scan at each of those peaks."
    log.flag("scan-too-coarse", scan.row, cause, f"{printout.name}: {detail}.", remedy, rule="sar-grid", about=scan)
