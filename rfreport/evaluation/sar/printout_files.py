"""The files under scans/. A printout that no row names may still show a higher SAR than the report does."""

import math

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.frames import rows
from rfreport.evaluation.sar import window
from rfreport.evaluation.sar.printouts import highest_peak
from rfreport.evaluation.sar_records import ScanFile
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import mass_name, plain
from rfreport.job.model import Job, Printout
from rfreport.job.scans.other_plots import is_system_check, sar_in_tables
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.plausibility import NOISE_FLOOR_W_KG, highest_peak_ratio
from rfreport.rules.sar.positions import are_other_sides, sides_in

_ON_CHANNEL_MHZ = 1.0
_AREA_NOISE_W_KG = 0.1  # an area scan that is no further above its zoom scan proves nothing
_NAME_IT = "Name it in the scan column of its row; `rfreport import` drafts such rows."


def list_printouts(job: Job, book: Rulebook, scans: pd.DataFrame) -> tuple[list[ScanFile], FindingLog]:
    """Return a record of every printout, and flag each that no row names or that cannot be read."""
    log = FindingLog(job, book)
    for file, reason in sorted(job.unreadable_scans.items()):
        cause, remedy = "A file under scans/ cannot be read", "Replace it with the instrument's printout, or remove it."
        log.flag(
            "scan-unreadable", Place(file), cause, f"{file}: {reason}", remedy, severity=Severity.WARNING, item=file
        )
    named = {printout.name for printout in job.named_printouts.values() if isinstance(printout, Printout)}
    for printout in job.printouts:
        if printout.name not in named:
            _flag_unnamed(log, printout, scans)
        if printout.is_read and not printout.is_system_check:
            _flag_pages_of_other_systems(log, printout, scans)
    return [_record(printout) for printout in job.printouts], log


def _record(printout: Printout) -> ScanFile:
    return ScanFile(
        key=printout.name,
        file=printout.file,
        name=printout.name,
        frequency_mhz=printout.frequency_mhz,
        sar_1g=printout.sar_1g,
        sar_10g=printout.sar_10g,
        drift_db=printout.drift_db,
        permittivity=printout.permittivity,
        conductivity=printout.conductivity,
        probe_serial=printout.probe_serial,
        date=printout.date,
    )


def _flag_pages_of_other_systems(log: FindingLog, printout: Printout, scans: pd.DataFrame) -> None:
    """In a file of DASY printouts, the page of another system is taken as more text of the scan before it."""
    mass = "1g"
    if set(scans["mass"]) == {"10g"}:
        mass = "10g"
    shown = sar_in_tables(printout.text, int(mass.removesuffix("g")))
    if shown is None or shown == getattr(printout, f"sar_{mass}"):
        return
    at, cause = Place(printout.file), "A file of printouts holds a plot of another SAR system"
    detail = f"The plot after {printout.name} shows a {mass_name(mass)} SAR of {plain(shown)} W/kg"
    remedy = "Save the plots of that system as a file of their own, and name each in the scan column of its row."
    highest_sar = max(scans[f"sar_{mass}"].dropna(), default=0)
    if above(shown, highest_sar + NOISE_FLOOR_W_KG) and not is_system_check(printout.text):
        detail += ", which is more than any row has."
        log.flag("implausible", at, cause, detail, remedy, acceptable=False, item=printout.name)
    else:
        log.flag("unused-input", at, cause, f"{detail}.", remedy, item=printout.name)


def _flag_unnamed(log: FindingLog, printout: Printout, scans: pd.DataFrame) -> None:
    name = printout.name
    if printout.sar_1g is not None:
        name += f", with {plain(printout.sar_1g)} W/kg,"
    at = Place(printout.file)
    log.flag(
        "unused-input", at, "No row names a printout", f"{name} is not in the report.", _NAME_IT, item=printout.name
    )
    if printout.is_system_check:
        return

    alike = _scans_like(log.book, printout, scans)
    shown = {mass: sar for mass in ("1g", "10g") if (sar := sar_shown(log.book, printout, mass)) is not None}
    if not shown:
        return
    # A 10-g SAR says nothing about the 1-g limit, so it decides only where nothing was evaluated over 1 g.
    mass = next(iter(shown))
    is_of_10g_row = _is_typed(printout, "10g", alike[alike["mass"] == "10g"])
    if "10g" in shown and (is_of_10g_row or set(alike["mass"]) == {"10g"}):
        mass = "10g"
    if _is_typed(printout, mass, alike) and shown[mass] == _result(printout, mass):
        return
    typed = alike.loc[alike["mass"] == mass, "measured_sar"].max()
    typed_sar, among = 0.0, "the sar table has no such scan near its frequency"
    if pd.notna(typed):
        typed_sar, among = float(typed), f"the highest in the sar table at or near its frequency is {plain(typed)} W/kg"
    if not above(shown[mass], typed_sar + NOISE_FLOOR_W_KG):
        # It may still be a retest of a position with a low SAR, which enters the sums at that position.
        typed_sar = _highest_at_position(log.book, printout, scans[scans["mass"] == mass])
        if not above(shown[mass], typed_sar * log.book["sar-repeats"]["ratio"] + _AREA_NOISE_W_KG):
            return
        among = f"the highest in the sar table at the position in its title is {plain(typed_sar)} W/kg"
    cause = "A printout that no row names shows a higher SAR"
    detail = f"{printout.name} shows a {mass_name(mass)} SAR of {shown[mass]:.3g} W/kg; {among}."
    remedy = "Add its row to the sar table. If it is not of this device as it is sold, remove it from scans/."
    log.flag("implausible", at, cause, detail, remedy, acceptable=False, item=printout.name)


def sar_shown(book: Rulebook, printout: Printout, mass: str) -> float | None:
    """The least SAR that a printout means: its result, unless its area scan points to a higher one."""
    result, estimate = _result(printout, mass), getattr(printout, f"estimated_{mass}") or 0
    by_peak = highest_peak(printout) / highest_peak_ratio(printout.frequency_mhz or 0, mass)
    if result is None:
        if by_peak and printout.sar_1g is None and printout.sar_10g is None:
            return by_peak
        return None
    by_area_scan = float(max(by_peak, estimate / book["sar-repeats"]["ratio"]))
    if above(by_area_scan, result + _AREA_NOISE_W_KG):
        return by_area_scan
    return result


def _result(printout: Printout, mass: str) -> float | None:
    """The zoom scan's SAR, or else the fast estimate."""
    for sar in (getattr(printout, f"sar_{mass}"), getattr(printout, f"estimated_{mass}")):
        if sar is not None:
            return float(sar)
    return None


def _scans_like(book: Rulebook, printout: Printout, scans: pd.DataFrame) -> pd.DataFrame:
    """The scans on the printout's kind of phantom: at its frequency if there are any, else near it."""
    alike = scans[["exposure", "frequency_mhz", "mass", "measured_sar", "sar_1g", "sar_10g"]]
    if printout.phantom_section:
        alike = alike[(alike["exposure"] == "head") == (printout.phantom_section != "flat")]
    if printout.frequency_mhz is None:
        return alike
    gap_mhz = (alike["frequency_mhz"] - printout.frequency_mhz).abs()
    if (gap_mhz <= _ON_CHANNEL_MHZ).any():
        return alike[gap_mhz <= _ON_CHANNEL_MHZ]
    return alike[gap_mhz <= window.within_mhz(book)]


def _highest_at_position(book: Rulebook, printout: Printout, scans: pd.DataFrame) -> float:
    """The highest SAR near the printout's frequency at the position that its title names. Infinite if there is none."""
    is_near = (scans["frequency_mhz"] - (printout.frequency_mhz or 0)).abs() <= window.within_mhz(book)
    near = rows(scans, is_near & scans["measured_sar"].notna())
    found = (scan.measured_sar for scan in near if not are_other_sides(printout.sides, sides_in(scan.position)))
    return float(max(found, default=math.inf))


def _is_typed(printout: Printout, mass: str, scans: pd.DataFrame) -> bool:
    """Whether a row has this very SAR, and so is most likely the printout's own."""
    sar = _result(printout, mass)
    rounding = printout.half_digit.get(f"sar_{mass}", 0) + 0.00051
    return sar is not None and bool(((scans[f"sar_{mass}"] - sar).abs() <= rounding).any())
