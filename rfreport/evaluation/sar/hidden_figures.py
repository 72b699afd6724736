"""The last guard of the scans: no deviation hides a higher SAR, or lets a scan pass that has no reported SAR."""

import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, rows, typed
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import Finding
from rfreport.evaluation.wording import fixed, listing, place, plain
from rfreport.job.model import Job
from rfreport.rules.numbers import above as is_above
from rfreport.rules.numbers import from_db
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.positions import are_other_sides, sides_in

_LACKING_CODES = ("input-missing", "power-missing")
_CHECK_FAILED = "system-check-out-of-tolerance"
_FURTHER_SCANS = re.compile(r"channel|frequenc|mode|further|other|remaining|\b(?:all|only|spot)\b", re.IGNORECASE)


def flag_hidden_figures(so_far: FindingLog, scans: pd.DataFrame) -> FindingLog:
    """Flag each such scan whose own finding is not open. `scans` is the scaled frame, with its `worst_sar`."""
    log = FindingLog(so_far.job, so_far.book)
    unscaled = rows(scans, scans["measured_sar"].notna() & scans["reported_sar"].isna())
    if unscaled and not so_far.has_open_code(*_LACKING_CODES):
        for scan in unscaled:
            detail = f"{scan.key}: {plain(scan.measured_sar)} W/kg cannot be scaled to the tune-up limit."
            remedy = "Give its conducted power and its tune-up limit. No deviation can accept their lack."
            cause = "A scan has no reported SAR"
            log.flag("input-missing", scan.row, cause, detail, remedy, acceptable=False, about=scan)
    # A figure that the lab worked out is no evidence, unless it is over the limit.
    own_sar = typed(scans, "reported_sar")
    higher = scans["worst_sar"].clip(lower=own_sar.where(above(own_sar, scans["limit"])))
    for scan in rows(scans.assign(higher_sar=higher), above(higher, scans["reported_sar"])):
        if not so_far.has_open_error(scan.row):
            detail = (
                f"{scan.key}: {fixed(scan.reported_sar)} W/kg is reported, and {fixed(scan.higher_sar)} W/kg is shown."
            )
            remedy = (
                "Its printout, the tables or its typed result give more than its row does. Correct whichever is "
                "wrong. If you cannot tell, put the value that gives the higher SAR into the row."
            )
            cause = "A deviation would hide a higher SAR"
            log.flag("scan-mismatch", scan.row, cause, detail, remedy, acceptable=False, about=scan)
    if so_far.job.config.deviations:
        _flag_low_system_checks(log, so_far, scans)
        _flag_waived_further_scans(log, so_far, scans)
    return log


def _flag_low_system_checks(log: FindingLog, so_far: FindingLog, scans: pd.DataFrame) -> None:
    """A system that reads too low on the dipole reads too low on the device."""
    if so_far.has_open_code(_CHECK_FAILED):
        return
    is_low = above(-scans["check_deviation_percent"], log.book["sar-system-check"]["tolerance_percent"])
    corrected = scans["worst_sar"] / (1 + scans["check_deviation_percent"] / 100)
    for scan in rows(scans.assign(corrected=corrected), is_low & _crosses_limit(scans, corrected)):
        cause = "The system read so low that the SAR may be over its limit"
        detail = (
            f"{scan.key}: its system check was {fixed(-scan.check_deviation_percent, 1)} % low, so "
            f"{fixed(scan.worst_sar)} W/kg may be {fixed(scan.corrected, 3, scan.limit)} W/kg."
        )
        remedy = "Find the cause, pass the check, and repeat the scan. No deviation can accept this."
        log.flag(_CHECK_FAILED, scan.row, cause, detail, remedy, acceptable=False, about=scan)


def _crosses_limit(scans: pd.DataFrame, higher_sar: "pd.Series[float]") -> "pd.Series[bool]":
    return above(higher_sar, scans["limit"]) & ~above(scans["worst_sar"], scans["limit"])


def _flag_waived_further_scans(log: FindingLog, so_far: FindingLog, scans: pd.DataFrame) -> None:
    """A deviation that is written for one position does not waive what the SAR at another position calls for."""
    scanned = {(scan.band, scan.exposure, scan.position) for scan in rows(scans, scans["measured_sar"].notna())}
    for index, findings in so_far.accepted_with("test-missing").items():
        deviation = log.job.config.deviations[index]
        if deviation.position or deviation.channel or deviation.mode or _FURTHER_SCANS.search(deviation.reason):
            continue
        # A word such as `right` or `back` is taken for a position only if a scan is missing there.
        named = sides_in(deviation.reason) & sides_in(" ".join(_selector(each, "position") for each in findings))
        for finding in findings:
            band, exposure, position = (_selector(finding, key) for key in ("band", "exposure", "position"))
            if (band, exposure, position) in scanned and are_other_sides(named, sides_in(position)):
                at, cause = (
                    log.key("deviations", index),
                    "A deviation for one position also leaves out scans at another",
                )
                detail = f"Its reason speaks of {listing(sorted(named))}, but {band} lacks scans at {position} too."
                remedy = "Give the deviation the key position. Then make the scans that `rfreport plan` lists."
                severity = finding.severity
                log.flag("test-missing", at, cause, detail, remedy, severity=severity, acceptable=False, band=band)


def _selector(finding: Finding, key: str) -> str:
    return str(finding.subject.get(key, ("",))[0])


def flag_sar_at_accepted_powers(job: Job, book: Rulebook, scans: pd.DataFrame, powers: pd.DataFrame) -> FindingLog:
    """Flag a SAR that would be over its limit on a channel whose power a deviation accepts above its tune-up limit.

    A scan is scaled only up to that limit, so this power must have a scan of its own.
    """
    log = FindingLog(job, book)
    for power in rows(powers, above(powers["power_dbm"], powers["tune_up_dbm"]) & ~powers["suspect"]):
        for scan in _scans_that_stand_for(power, scans):
            sar = scan.worst_sar * from_db(power.power_dbm - max(scan.power_dbm, scan.tune_up_dbm))
            if is_above(sar, scan.limit) and not is_above(scan.worst_sar, scan.limit):
                cause = "A power above its tune-up limit would take the SAR over its limit"
                detail = (
                    f"{scan.key}: at the {plain(power.power_dbm)} dBm of {place(power.row)}, "
                    f"{fixed(scan.worst_sar)} W/kg becomes {fixed(sar, 3, scan.limit)} W/kg."
                )
                remedy = "Scan this position on that channel too, or retune the sample. No deviation can accept this."
                log.flag("power-above-tune-up", scan.row, cause, detail, remedy, acceptable=False, about=scan)
    return log


def _scans_that_stand_for(power: Any, scans: pd.DataFrame) -> Iterator[Any]:
    """At each position that was not scanned on the power's channel, the highest scan of its mode and power state."""
    keys = ("band", "antenna", "mode", "tune_up_dbm")
    of_band = rows(scans, scans["reported_sar"].notna() & (scans["band"] == power.band))
    alike = [scan for scan in of_band if all(getattr(scan, key) == getattr(power, key) for key in keys)]
    for here in group_by(alike, lambda scan: (scan.exposure, scan.position)).values():
        if all(scan.channel != power.channel for scan in here):
            yield max(here, key=lambda scan: scan.worst_sar)
