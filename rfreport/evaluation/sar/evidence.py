"""Signs that a SAR is higher than its row says, or that it cannot be what the power gives."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, group_numbers, grouped, highest, numbers, rows
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.further_scans import FurtherScans, flag_and_plan
from rfreport.evaluation.sar.printouts import highest_peak
from rfreport.evaluation.sar_records import PlannedScan
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import mass_name, plain, short, transmitter_name
from rfreport.job.model import Job
from rfreport.rules.numbers import above as is_above
from rfreport.rules.numbers import from_db
from rfreport.rules.reduction.reason import Reason
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import plausibility
from rfreport.rules.sar.limits import repeat_threshold_factor, threshold_factor
from rfreport.rules.sar.plausibility import NOISE_FLOOR_W_KG
from rfreport.rules.technologies import technology_of

HIGHEST_PEAK = Reason(
    "Its area scan has a higher peak, {peak} W/kg, than any position with a zoom scan.", ("sar-grid",)
)
_CONDITION = ("band", "antenna", "exposure", "state")
_FAR_APART_W_KG = 10 * NOISE_FLOOR_W_KG  # two readings that are closer than this prove nothing


class _Sign(NamedTuple):
    """A sign that a zoom scan missed the peak. No deviation accepts one that `hides` a higher SAR."""

    hides: bool
    is_error: bool
    cause: str
    detail: str


def check_plausibility(job: Job, book: Rulebook, device: Device, scans: pd.DataFrame) -> FindingLog:
    """Flag each SAR that its own area scan, its repeat or its power speaks against."""
    log = FindingLog(job, book)
    has_sar = scans["measured_sar"].notna()
    if not has_sar.all():
        _flag_area_scans_over_limit(log, scans)
        scans = _with_peaks_of_other_rows(scans)
    for scan in rows(scans, has_sar & (scans["printout"].notna() | scans["area_peak"].notna())):
        _compare_with_area_scan(log, scan)
    if scans["purpose"].notna().any():
        _compare_with_originals(log, scans[has_sar])
    _compare_with_power(log, device, scans)
    return log


def _flag_area_scans_over_limit(log: FindingLog, scans: pd.DataFrame) -> None:
    """A row with no SAR enters no result. So its area scan must not mean a SAR over the limit."""
    scans = scans.assign(
        factor=grouped(scans, _CONDITION)["scaling_factor"].transform("max").fillna(1),
        zoomed_sar=grouped(scans, (*_CONDITION, "position"))["measured_sar"].transform("max").fillna(0),
    )
    for scan in rows(scans, scans["measured_sar"].isna()):
        ratio = plausibility.highest_peak_ratio(scan.frequency_mhz or 0, scan.mass)
        estimate = getattr(scan.printout, f"estimated_{scan.mass}", None) or 0
        least = max(estimate, (scan.area_peak or 0) / ratio, highest_peak(scan.printout) / ratio)
        is_unexplained = is_above(least, scan.zoomed_sar * log.book["sar-repeats"]["ratio"])
        if is_unexplained and is_above(least * scan.factor, scan.limit):
            cause = "An area scan points to a SAR over the limit"
            detail = f"{scan.key}: it means a {mass_name(scan.mass)} SAR of {least:.3g} W/kg or more, before scaling."
            remedy = "Check the row and its printout. If both are right, run the zoom scan, and fill in its SAR."
            log.flag("implausible", scan.row, cause, detail, remedy, acceptable=False, about=scan)


def _with_peaks_of_other_rows(scans: pd.DataFrame) -> pd.DataFrame:
    """An area scan in a row of its own belongs with the highest zoom scan at its position."""
    position = group_numbers(scans, (*_CONDITION, "position"))
    peak = scans["area_peak"].where(scans["measured_sar"].isna()).groupby(position).transform("max")
    is_highest = scans["measured_sar"] == scans["measured_sar"].groupby(position).transform("max")
    return scans.assign(
        area_peak=scans["area_peak"].fillna(peak).clip(lower=peak).where(is_highest, scans["area_peak"])
    )


def _compare_with_area_scan(log: FindingLog, scan: Any) -> None:
    """A fast estimate or an area peak far above the SAR means that the zoom scan missed the peak.

    Of the two signs, the graver one is flagged.
    """
    signs = [sign for sign in (_high_estimate(log.book, scan), _high_peak(log.book, scan)) if sign]
    if not signs:
        return
    hides, is_error, cause, detail = max(signs, key=lambda sign: (sign.hides, sign.is_error))
    remedy = "Compare the row with the printout. If both are right, run a zoom scan at the highest peak."
    severity = Severity.error_if(is_error)
    log.flag("implausible", scan.row, cause, detail, remedy, severity=severity, acceptable=not hides, about=scan)


def _high_estimate(book: Rulebook, scan: Any) -> _Sign | None:
    printout, sar = scan.printout, scan.measured_sar
    estimate = getattr(printout, f"estimated_{scan.mass}", None)
    if estimate is None:
        return None
    # With no zoom scan on the printout, the estimate is all that speaks for the row's SAR.
    explained = sar + NOISE_FLOOR_W_KG
    has_zoom_scan = getattr(printout, f"sar_{scan.mass}") is not None
    if has_zoom_scan:
        explained = max(sar * book["sar-repeats"]["ratio"], sar + _FAR_APART_W_KG)
    if not is_above(estimate, explained):
        return None
    scaled = estimate * (scan.scaling_factor or 1)
    is_error = is_above(scaled, _calls_for_more(book, scan.mass))
    return _Sign(
        hides=is_above(scaled, scan.limit) or (is_error and not has_zoom_scan),
        is_error=is_error,
        cause="A plot shows a higher SAR, or a higher fast estimate, than its row",
        detail=f"{scan.key}: {plain(sar)} W/kg; {printout.name} shows {plain(estimate)} W/kg.",
    )


def _high_peak(book: Rulebook, scan: Any) -> _Sign | None:
    peak = max(scan.area_peak or 0, highest_peak(scan.printout))
    sar, mass = scan.measured_sar, scan.mass
    if scan.sar_1g is not None:
        sar, mass = scan.sar_1g, "1g"
    ratio = plausibility.highest_peak_ratio(scan.frequency_mhz or 0, mass)
    if not is_above(peak, max(sar * ratio, sar + _FAR_APART_W_KG)):
        return None
    scaled = peak * (scan.scaling_factor or 1)
    hides = is_above(scaled / plausibility.highest_peak_ratio(scan.frequency_mhz or 0, scan.mass), scan.limit)
    # A zoom scan that has measured about as much at one point has not missed the peak, which is only a narrow one.
    zoom_peak = max((cube.peak or 0 for cube in getattr(scan.printout, "cubes", ())), default=0)
    is_missed, is_high = is_above(peak, zoom_peak * book["sar-repeats"]["ratio"]), is_above(scaled, scan.limit)
    if not is_missed and not is_high:
        return None
    return _Sign(
        hides=hides,
        is_error=hides or (is_missed and is_high),
        cause="An area scan's peak is far above the scan's SAR",
        detail=f"{scan.key}: the peak is {plain(peak)} W/kg, and the {mass_name(mass)} SAR {plain(sar)} W/kg.",
    )


def _calls_for_more(book: Rulebook, mass: str) -> float:
    """The reported SAR above which any procedure asks for further scans."""
    return float(book["sar-channels"]["narrow"]) * threshold_factor(book, mass)


def _compare_with_originals(log: FindingLog, scans: pd.DataFrame) -> None:
    """A repeat, or a scan without the holder, calls for no further scan. So it must not be far above its original.

    Where it has no original, the highest scan of its band and exposure stands in.
    """
    scans = scans.assign(original_sar=scans["measured_sar"].where(scans["purpose"].isna()))
    own = grouped(scans, ["setting_id"])["original_sar"].transform("max")
    scans["original_sar"] = own.fillna(grouped(scans, _CONDITION)["original_sar"].transform("max")).fillna(0)
    rule = log.book["sar-repeats"]
    is_apart = above(scans["measured_sar"] - scans["original_sar"], _FAR_APART_W_KG)
    for scan in rows(scans, scans["purpose"].notna() & is_apart):
        ratio = rule["ratio"]
        factor = repeat_threshold_factor(log.book, scan.mass, log.job.config.environment)
        if not is_above(rule["first"] * factor, scan.original_sar):
            ratio = plausibility.SAME_SCAN_RATIO  # up to here, the rules for repeats and for the holder deal with it
        if is_above(scan.measured_sar, ratio * scan.original_sar):
            cause = "A further scan is far above the one that it repeats"
            detail = f"{scan.key}: {plain(scan.measured_sar)} W/kg, against {plain(scan.original_sar)} W/kg before."
            remedy = (
                "Check both rows. If this one is right, clear its purpose, so that the plan asks for the scans "
                "that its SAR calls for."
            )
            severity = Severity.error_if(is_above(scan.sar, _calls_for_more(log.book, scan.mass)))
            log.flag("implausible", scan.row, cause, detail, remedy, severity=severity, about=scan)


def _compare_with_power(log: FindingLog, device: Device, scans: pd.DataFrame) -> None:
    """A wrong unit, or a device that was not transmitting, shows in the SAR for each watt."""
    scans = scans[["row", "key", "band", "antenna", "mode", "mass", "measured_sar", "power_dbm", "duty_cycle"]].assign(
        per_watt=scans["measured_sar"] / 10 ** (scans["power_dbm"] / 10 - 3)
    )
    ceiling = numbers(map(plausibility.HIGHEST_W_KG_PER_WATT.get, scans["mass"]), scans)
    for scan in rows(scans, above(scans["per_watt"], ceiling) & (scans["measured_sar"] > _FAR_APART_W_KG)):
        cause = "A SAR is higher than its power can give"
        detail = f"{scan.key}: {plain(scan.measured_sar)} W/kg from {plain(scan.power_dbm)} dBm."
        log.flag("implausible", scan.row, cause, detail, "Check the SAR and the power, and the unit of each.")

    for scan in rows(highest(scans[scans["per_watt"].notna()], ["per_watt"], per=("band", "antenna"))):
        share = scan.duty_cycle or 1
        frame_average_dbm = technology_of(device.bands[scan.band]).frame_average_dbm(scan.power_dbm, scan.mode)
        if frame_average_dbm is not None:
            share = from_db(frame_average_dbm - scan.power_dbm)
        if is_above(plausibility.LOWEST_W_KG_PER_WATT, scan.per_watt / share):
            cause = "A transmitter's SAR is very low for its power"
            detail = (
                f"{transmitter_name(scan.band, scan.antenna)} reaches only {plain(scan.measured_sar)} W/kg from "
                f"{plain(scan.power_dbm)} dBm, which is {short(scan.per_watt / share)} W/kg for each watt."
            )
            remedy = "Check that the SAR is in W/kg, and that the device transmitted on this antenna."
            log.flag("implausible", scan.row, cause, detail, remedy, severity=Severity.WARNING)


def ask_for_zoom_scans(
    job: Job, book: Rulebook, scans: pd.DataFrame, plan: Sequence[PlannedScan]
) -> tuple[FurtherScans, FindingLog]:
    """Require a zoom scan at each position whose area scan peaks above every position that had one.

    The scans that `plan` requires already are not asked for twice.
    """
    log, further = FindingLog(job, book), FurtherScans()
    is_area_only = scans["area_peak"].notna() & scans["measured_sar"].isna()
    if not is_area_only.any():
        return further, log
    here = grouped(scans, (*_CONDITION, "position"))
    is_zoomed = here["measured_sar"].transform("count") > 0
    # A zoom scan that gives no area peak can stand for one up to this high.
    ratios = numbers(map(plausibility.highest_peak_ratio, scans["frequency_mhz"], scans["mass"]), scans)
    covered = here["area_peak"].transform("max").fillna(scans["measured_sar"] * ratios).where(is_zoomed)
    covered = grouped(scans.assign(covered=covered), _CONDITION)["covered"].transform("max")
    is_higher = above(scans["area_peak"], covered.fillna(0).clip(lower=_FAR_APART_W_KG))

    still_open = {(row.band, row.antenna, row.exposure, row.state) for row in plan if row.is_open}
    for scan in rows(highest(scans[is_area_only & ~is_zoomed & is_higher], ["area_peak"], per=_CONDITION)):
        if (scan.band, scan.antenna, scan.exposure, scan.state) not in still_open:
            remedy = "Run the zoom scan, and fill in its SAR."
            cause, reason = "The highest area scan has no zoom scan", HIGHEST_PEAK.given(peak=scan.area_peak)
            flag_and_plan(log, further, scan.scan, reason, "test-missing", cause, remedy)
    return further, log
