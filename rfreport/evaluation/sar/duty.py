"""The duty-cycle scaling factor: from the duty cycle of a scan to the one at which its SAR is reported."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, frame_of, half_digit, lowered_to, objects, raised_to, rows
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sources.radio_names import radios_named_in
from rfreport.evaluation.wording import fixed, plain
from rfreport.rules.sar.plausibility import LOWEST_USUAL_DUTY_CYCLE
from rfreport.rules.sar.scaling import duty_scaling
from rfreport.rules.technologies import OTHER_RADIO, technology_of

_LARGEST_ROUNDING = 0.0005  # 1:1.58 is how instruments print 63.3 %
_GIVE_BASIS = "If the device cannot transmit for longer, say why in duty_basis under sar.bands."


@dataclass(frozen=True, kw_only=True)
class BandDuty:
    """What the rules and job.yaml say about the duty cycle of a band. Duty cycles are fractions."""

    usual_duty: float | None  # what the technology's rule scales to; None if it leaves that to the device
    declared_duty: float | None
    has_basis: bool  # the declared duty cycle cannot be exceeded, so it may lower a SAR
    may_stand_without_basis: bool  # the declared duty cycle may replace the usual one, if the scan ran at less
    is_scaled: bool
    must_be_measured: bool
    is_tdd: bool
    is_two_way_radio: bool  # its procedure says that it is scanned at 100 %
    duty_rule: str | None


def add_duty_factors(log: FindingLog, device: Device, scans: pd.DataFrame) -> pd.DataFrame:
    """Add `reported_duty`, `duty_factor` and its `duty_working` to each scan that has a SAR.

    The factor is the reported duty cycle over the scan's. It is below 1 only for a declared duty cycle with a
    `duty_basis`, and for a push-to-talk radio.
    """
    work = scans.loc[scans["measured_sar"].notna(), ["row", "key", "band", "power_class", "duty_cycle"]]
    keys = list(zip(work["band"], work["power_class"], strict=True))
    bands = {key: _band_duty(log, device, *key) for key in dict.fromkeys(keys)}
    work = work.join(frame_of([bands[key] for key in keys], BandDuty).set_axis(work.index))
    scanned, declared, usual = work["duty_cycle"], work["declared_duty"], work["usual_duty"]

    rounding = lowered_to(half_digit(work, "duty_cycle"), _LARGEST_ROUNDING)
    is_under_scan = above(scanned.fillna(declared.where(work["is_tdd"], 1)) - declared, rounding)
    is_applied = work["has_basis"] | (~is_under_scan & (work["may_stand_without_basis"] | (declared >= usual)))
    is_applied &= declared.notna() & work["is_scaled"]
    # Where the rule leaves the duty cycle to the device, one that is not applied still keeps the scan from rising.
    reported = declared.where(is_applied, usual.fillna(declared).fillna(1))
    # A scan that gives no duty cycle ran all the time, or in TDD at the highest duty cycle that it can have.
    presumed = reported.where(work["is_tdd"] | work["must_be_measured"], 1)
    ran_at = scanned.fillna(raised_to(presumed, usual.where(work["is_tdd"])).where(work["has_basis"], reported))

    factor = (reported / ran_at).where(work["has_basis"], duty_scaling(ran_at, reported))
    factor = factor.where(work["is_scaled"] & above((reported - ran_at).abs(), rounding), 1)
    work = work.assign(reported_duty=reported, ran_at=ran_at, duty_factor=factor)

    _flag_blank_duty_cycles(log, work)
    _flag_declared_duty_cycles(log, work, declared.notna() & ~is_applied)
    columns = (work[name] for name in ("is_scaled", "duty_cycle", "ran_at", "reported_duty", "duty_factor"))
    return scans.assign(reported_duty=reported, duty_factor=factor, duty_working=objects(map(_working, *columns), work))


def _band_duty(log: FindingLog, device: Device, name: str, power_class: int | None) -> BandDuty:
    band, support = device.bands[name], device.support(name)
    technology = technology_of(band)
    rule = technology.duty_rule(band, power_class, log.book)
    declared, has_basis = support.duty_cycle, bool(support.duty_cycle and support.duty_basis)
    if rule.rule:
        log.rely_on(rule.rule)
    # A radio such as Zigbee or LoRa in the same device does not wait for the talk button.
    is_two_way_radio = device.sar.device_type == "ptt" and technology is OTHER_RADIO and not radios_named_in(name)
    if is_two_way_radio and not has_basis:
        log.rely_on("sar-ptt-duty")
        # The rule is the basis for its 50 %. A higher duty cycle that the job declares goes before it.
        by_rule = log.book["sar-ptt-duty"]["duty_cycle"]
        if declared and declared < by_rule:
            flag_not_applied(log, name, f"{_percent(declared)} is declared, and {_percent(by_rule)} is reported")
        declared, has_basis = max(declared or 0, by_rule), True
    return BandDuty(
        usual_duty=rule.highest,
        declared_duty=declared,
        has_basis=has_basis,
        may_stand_without_basis=rule.highest is None or rule.device_may_declare,
        is_scaled=rule.is_scaled,
        must_be_measured=rule.must_be_measured,
        is_tdd=band.tdd,
        is_two_way_radio=is_two_way_radio,
        duty_rule=rule.rule,
    )


def _percent(fraction: float) -> str:
    return f"{plain(round(fraction * 100, 4))} %"


def _working(is_scaled: bool, typed: float, ran_at: float, reported: float, factor: float) -> str:
    if not is_scaled:
        return "burst powers are not scaled for duty"
    if factor != 1:
        return f"{_percent(reported)} / {fixed(ran_at * 100, 2)} %"
    if pd.isna(typed):
        return "no duty cycle is given"
    return f"measured at the highest duty cycle, {_percent(reported)}"


def _flag_blank_duty_cycles(log: FindingLog, scans: pd.DataFrame) -> None:
    is_blank = scans["duty_cycle"].isna() & scans["is_scaled"]
    for scan in rows(scans, is_blank & scans["must_be_measured"]):
        remedy = "Measure it, and put it into the duty_cycle column."
        log.flag("input-missing", scan.row, "A duty cycle is missing", f"{scan.key}.", remedy, rule=scan.duty_rule)
    for scan, count in _first_of_each_band(scans, is_blank & scans["is_tdd"]):
        detail = f"{scan.band}: {count} taken to have run at {_percent(scan.ran_at)}."
        log.flag("assumption", scan.row, "A TDD scan gives no duty cycle", detail, "Fill in the duty_cycle column.")
    is_presumed = is_blank & ~scans["is_tdd"] & ~scans["is_two_way_radio"]
    for scan, count in _first_of_each_band(scans, is_presumed & (scans["duty_factor"] < 1)):
        cause = "A scan with no duty cycle is taken to have transmitted all the time"
        detail = f"{scan.band}: {count} scaled down from 100 % to {_percent(scan.reported_duty)}."
        log.flag("assumption", scan.row, cause, detail, "Fill in the duty_cycle column.")


def _flag_declared_duty_cycles(log: FindingLog, scans: pd.DataFrame, not_applied: "pd.Series[bool]") -> None:
    for scan, _ in _first_of_each_band(scans, not_applied):
        declared = f"{_percent(scan.declared_duty)} is declared"
        if scan.is_scaled:
            flag_not_applied(log, scan.band, f"{declared}, with no duty_basis")
        else:
            remedy = "Remove it. The number of slots in the mode already gives the duty cycle."
            flag_not_applied(log, scan.band, f"{declared}, but burst powers are not scaled for duty", remedy)
    is_low = (scans["declared_duty"] < LOWEST_USUAL_DUTY_CYCLE) & (scans["usual_duty"] == 1)
    for scan, _ in _first_of_each_band(scans, is_low & ~not_applied & ~scans["has_basis"]):
        at, cause = log.key("sar", "bands", scan.band, "duty_cycle"), "A duty cycle has no basis"
        detail = f"{scan.band}: its scans are scaled to {_percent(scan.declared_duty)}, which is low for this radio."
        log.flag("assumption", at, cause, detail, _GIVE_BASIS, band=scan.band)
    is_unbounded = scans["usual_duty"].isna() & scans["declared_duty"].isna() & (scans["duty_factor"] > 1)
    for scan, count in _first_of_each_band(scans, is_unbounded):
        remedy = "If the device never transmits for longer, give its highest duty_cycle under sar.bands."
        detail = f"{scan.band}: {count} scaled up, the first from {_percent(scan.duty_cycle)}."
        log.flag("assumption", scan.row, "A scan is scaled to 100 % duty", detail, remedy)


def flag_not_applied(log: FindingLog, band: str, detail: str, remedy: str = _GIVE_BASIS) -> None:
    """Warn that the duty cycle which job.yaml declares for a band is not used."""
    at = log.key("sar", "bands", band, "duty_cycle")
    log.flag("assumption", at, "A declared duty cycle is not applied", f"{band}: {detail}.", remedy, band=band)


def _first_of_each_band(scans: pd.DataFrame, where: "pd.Series[bool]") -> list[tuple[Any, str]]:
    """One scan stands for all of its band, with their number in words, so that a cause is reported once."""
    if not where.any():
        return []
    counts = scans.loc[where, "band"].value_counts()
    firsts = rows(scans[where].drop_duplicates("band"))
    return [(scan, {1: "1 scan is"}.get(counts[scan.band], f"{counts[scan.band]} scans are")) for scan in firsts]
