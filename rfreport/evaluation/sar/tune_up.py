"""The power that a scan is scaled from, and the tune-up limit that it is scaled to.

A row's own power and limit serve. Where it leaves them blank the tables fill them in, and where both have a value
the two must agree.
"""

from functools import cache

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import (
    Column,
    above,
    flags,
    half_digit,
    lowered_to,
    numbers,
    objects,
    raised_to,
    rows,
    typed,
)
from rfreport.evaluation.sar.conducted import flag_power_levels
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.powers import MEASURE_IT, NO_POWER
from rfreport.evaluation.sar.tune_up_table import flag_no_tune_up
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import place, plain
from rfreport.rules.technologies import technology_of

_COARSEST_HALF_DIGIT_DB = 0.05  # a power typed as 23 means 23.0
_POWERS_SCATTER_DB = 0.5  # between the allocations of one channel
# The columns that Device.tune_up takes, in its order.
_TUNE_UP_KEYS = ("band", "antenna", "mode", "exposure", "bandwidth_mhz", "state", "channel", "power_class")
_FROM_POWER_TABLE = ("power_dbm", "tune_up_dbm", "mpr_db", "allocation_top_dbm", "mpr_seen_db")


def add_powers_and_limits(log: FindingLog, device: Device, scans: pd.DataFrame, powers: pd.DataFrame) -> pd.DataFrame:
    """Add `power_dbm` and `tune_up_dbm` to each scan that has a SAR.

    `worst_power_dbm` and `worst_tune_up_dbm` are the same, unless a table contradicts the row with a value that
    gives a higher SAR. `power_rounding_db` is how far rounding can have moved the power, and `excess_db` how far it is
    above its limit, unless an open error says so.
    """
    has_sar = scans["measured_sar"].notna()
    work = _with_tune_up_rows(log, device, scans[has_sar])
    work = _with_listed_powers(work, powers)

    power_dbm = work["own_dbm"].fillna(work["listed_power_dbm"])
    rounding_db = work["own_rounding_db"] + work["listed_rounding_db"]
    powers_differ = above((work["own_dbm"] - work["listed_power_dbm"]).abs(), rounding_db)
    work = _with_mpr(device, work.assign(power_dbm=power_dbm))

    limit_dbm = work["own_limit_dbm"].mask(work["own_limit_has_mpr"]).fillna(work["table_limit_dbm"])
    limits_differ = above((limit_dbm - work["table_limit_dbm"]).abs(), work["limit_rounding_db"])
    # A state that the table lacks may well have a lower limit than full power.
    is_reduced = limits_differ & ~work["table_has_state"] & (limit_dbm < work["table_limit_dbm"])
    limits_differ &= ~is_reduced
    tune_up_dbm = limit_dbm - work["asked_mpr_db"].where(work["mpr_is_shown"], 0)

    # A listed power has been held against the table's limit, but not against one that only the scan's row gives.
    unchecked_dbm = power_dbm.where(work["own_dbm"].notna() | is_reduced | work["table_limit_dbm"].isna())
    suspect = flag_power_levels(log, work.assign(power_dbm=unchecked_dbm), limit_dbm)
    _flag_missing(log, device, work, limit_dbm.isna())
    _flag_contradictions(log, work, powers_differ, limits_differ, is_reduced)
    _flag_mpr(log, work)
    if not work.empty:
        log.rely_on("sar-tune-up")
    # Each column is aligned on the index, so a scan with no SAR gets blanks.
    return scans.assign(
        tune_up_row=work["tune_up_row"],
        power_dbm=power_dbm,
        tune_up_dbm=tune_up_dbm,
        excess_db=(unchecked_dbm - lowered_to(limit_dbm, work["table_limit_dbm"].mask(is_reduced))).drop(suspect),
        power_rounding_db=work["own_rounding_db"].where(work["own_dbm"].notna(), work["listed_rounding_db"]),
        worst_power_dbm=lowered_to(power_dbm, work["listed_power_dbm"].where(powers_differ)),
        worst_tune_up_dbm=raised_to(tune_up_dbm, work["table_limit_dbm"].where(limits_differ)),
    )


def _rounding_db(frame: pd.DataFrame, name: str) -> Column:
    return lowered_to(half_digit(frame, name), _COARSEST_HALF_DIGIT_DB)


def _with_tune_up_rows(log: FindingLog, device: Device, scans: pd.DataFrame) -> pd.DataFrame:
    """Add what the scan's own row says, and its row of the tune_up table."""
    look_up = cache(device.tune_up)
    keys = [vars(scan) for scan in rows(scans[[*_TUNE_UP_KEYS]])]
    found = [look_up(*(key[name] for name in _TUNE_UP_KEYS)) for key in keys]
    has_state = [
        row is not None and (key["state"] is None or row.exposure is not None or row.state == key["state"])
        for key, row in zip(keys, found, strict=True)
    ]
    technologies = {name: technology_of(band) for name, band in device.bands.items()}
    mpr_3gpp = [
        technologies[band].mpr_db(signal, log.book) for band, signal in zip(scans["band"], scans["signal"], strict=True)
    ]
    return scans.assign(
        own_dbm=typed(scans, "power_dbm"),
        own_rounding_db=_rounding_db(scans, "power_dbm"),
        own_limit_dbm=typed(scans, "tune_up_dbm"),
        limit_rounding_db=_rounding_db(scans, "tune_up_dbm"),
        tune_up_row=objects(found, scans),
        table_limit_dbm=numbers((getattr(row, "tune_up_dbm", None) for row in found), scans),
        table_has_state=flags(has_state, scans),
        mpr_3gpp_db=numbers(mpr_3gpp, scans),
    )


def _with_listed_powers(scans: pd.DataFrame, powers: pd.DataFrame) -> pd.DataFrame:
    """Join each scan with its row of the power table, as `listed_…` columns.

    A power that was measured in another state, or without the scan's aggregation, is left blank.
    """
    listed = powers[[*_FROM_POWER_TABLE]].add_prefix("listed_")
    listed["listed_rounding_db"] = _rounding_db(powers, "power_dbm")
    indexes = [getattr(power, "index", -1) for power in scans["power"]]
    scans = scans.join(listed.reindex(indexes).set_axis(scans.index))
    names_the_state = [
        power is not None and power.record.state == state and power.row.exposure in (None, exposure)
        for power, state, exposure in zip(scans["power"], scans["state"], scans["exposure"], strict=True)
    ]
    # Two states with one tune-up limit are the same for this purpose, whatever their names.
    limit_dbm = scans["table_limit_dbm"].where(scans["table_has_state"])
    limit_dbm = limit_dbm.fillna(scans["own_limit_dbm"]).fillna(scans["table_limit_dbm"])
    is_same_state = (limit_dbm == scans["listed_tune_up_dbm"]) | (
        flags(names_the_state, scans) & ~(scans["table_has_state"] & scans["listed_tune_up_dbm"].notna())
    )
    return scans.assign(listed_power_dbm=scans["listed_power_dbm"].where(is_same_state & scans["aggregation"].isna()))


def _with_mpr(device: Device, scans: pd.DataFrame) -> pd.DataFrame:
    """Add the MPR that the job asks to subtract from the table's limit, and whether the powers show it.

    The job asks by `scale_to: tune-up-less-mpr`, or by a lower limit in the scan's own row. The powers show the MPR
    if none is above the reduced limit, and if they fall from the power with 1 RB by half of it. In a reduced-power
    state only a part of the MPR may be left, and then any fall will do.
    """
    is_listed = scans["listed_power_dbm"].notna()
    seen_db = scans["listed_mpr_seen_db"].where(is_listed)
    allowed_db = scans["listed_mpr_db"].fillna(scans["mpr_3gpp_db"]).fillna(0)
    highest_db = raised_to(allowed_db, scans["mpr_3gpp_db"])

    # A limit that is lower still counts as an MPR only if the powers fall by nearly as much.
    own_db = scans["table_limit_dbm"] - scans["own_limit_dbm"]
    is_beyond = above(own_db, highest_db)
    is_mpr = ~is_beyond | (scans["mpr_3gpp_db"].notna() & above(seen_db, own_db - _POWERS_SCATTER_DB))
    own_limit_has_mpr = above(own_db, scans["limit_rounding_db"]) & is_mpr & (scans["table_has_state"] | is_listed)

    asked_db = own_db.where(own_limit_has_mpr, 0)
    if device.sar.scale_to == "tune-up-less-mpr":
        declared_db = lowered_to(scans["listed_mpr_db"], scans["mpr_3gpp_db"]).fillna(0)
        asked_db = asked_db.where(scans["own_limit_dbm"].notna(), declared_db)
    top_dbm = raised_to(scans["power_dbm"], scans["listed_allocation_top_dbm"].where(is_listed))
    is_too_high = above(top_dbm, scans["table_limit_dbm"] - asked_db)
    is_partial = own_limit_has_mpr & above(highest_db, own_db)
    does_not_fall = above((asked_db / 2).mask(is_partial, scans["listed_rounding_db"]), seen_db)
    return scans.assign(
        own_limit_has_mpr=own_limit_has_mpr,
        asked_mpr_db=asked_db,
        mpr_is_shown=~is_too_high & ~does_not_fall,
        mpr_is_beyond=own_limit_has_mpr & is_beyond,
        allowed_mpr_db=allowed_db,
    )


def _flag_missing(log: FindingLog, device: Device, scans: pd.DataFrame, lacks_limit: Column) -> None:
    for scan in rows(scans, lacks_limit):
        flag_no_tune_up(log, device, scan.row, scan.exposure)
    if not log.job.conducted_power.rows:
        return  # the table as a whole has its finding
    for scan in rows(scans, scans["power_dbm"].isna()):
        detail, remedy = f"{scan.key}: the scan has no power", "Put it into the scan's power column."
        if scan.aggregation:
            detail += " with aggregation"
        elif scan.power:
            detail += " in its reduced-power state"
        else:
            remedy = MEASURE_IT
        log.flag("power-missing", scan.row, NO_POWER, f"{detail}.", remedy, about=scan)
    for scan in rows(scans, scans["own_dbm"].notna() & scans["power"].isna()):
        detail = f"{scan.key}: only the scan's own row has a power."
        log.flag("power-missing", scan.row, NO_POWER, detail, MEASURE_IT, severity=Severity.WARNING, about=scan)


def _flag_contradictions(
    log: FindingLog, scans: pd.DataFrame, powers_differ: Column, limits_differ: Column, is_reduced: Column
) -> None:
    for scan in rows(scans, powers_differ):
        listed = scan.power.row
        detail = f"{scan.key}: {plain(scan.own_dbm)} dBm; {place(listed)} has {plain(listed.power_dbm)} dBm."
        remedy = "Correct whichever is wrong, or leave the scan's power blank to use the table's."
        log.flag("power-mismatch", scan.row, "A scan's power is not the power table's", detail, remedy, about=scan)
    for scan in rows(scans, limits_differ):
        listed = scan.tune_up_row
        cause = "A scan's tune-up limit is not the tune_up table's"
        detail = f"{scan.key}: {plain(scan.own_limit_dbm)} dBm; {place(listed)} has {plain(listed.tune_up_dbm)} dBm."
        remedy = "Correct whichever is wrong. If the scan was made at reduced power, fill in its state."
        log.flag("power-mismatch", scan.row, cause, detail, remedy, about=scan)
    for scan in rows(scans, is_reduced):
        cause = "A scan's own tune-up limit is taken as that of its power state"
        detail = f"{scan.key}: {plain(scan.own_limit_dbm)} dBm; the tune_up table has only the limit at full power."
        log.flag("assumption", scan.row, cause, detail, "Add the state's rows to the tune_up table.", about=scan)
    offsets_differ = [
        power is not None and None not in (offset, power.row.rb_offset) and offset != power.row.rb_offset
        for power, offset in zip(scans["power"], scans["rb_offset"], strict=True)
    ]
    for scan in rows(scans, flags(offsets_differ, scans)):
        cause = "An RB offset is one away from the power table's"
        detail = f"{scan.key} is taken as offset {scan.power.row.rb_offset}."
        log.flag("assumption", scan.row, cause, detail, "Write the offset the same way in both tables.", about=scan)


def _flag_mpr(log: FindingLog, scans: pd.DataFrame) -> None:
    for scan in rows(scans, (scans["asked_mpr_db"] > 0) & ~scans["mpr_is_shown"]):
        cause = "The measured powers do not show an MPR, so it is not subtracted"
        detail = (
            f"{scan.key}: {plain(scan.power_dbm)} dBm is scaled to {plain(scan.table_limit_dbm)} dBm, "
            f"and not to {plain(scan.asked_mpr_db)} dB less."
        )
        remedy = "Check the powers. If the device does not apply this MPR, remove it from the tables."
        log.flag(
            "implausible", scan.row, cause, detail, remedy, rule="sar-tune-up", severity=Severity.WARNING, about=scan
        )
    for scan in rows(scans, scans["mpr_is_beyond"] & scans["mpr_is_shown"]):
        cause = "A scan's own tune-up limit is lowered by more than its MPR"
        allowed = f"{plain(scan.allowed_mpr_db)} dB is allowed"
        detail = f"{scan.key}: by {plain(scan.asked_mpr_db)} dB, as its powers show; {allowed}."
        remedy = "Check it with the manufacturer, and give it in the mpr column of the conducted_power table."
        log.flag("implausible", scan.row, cause, detail, remedy, severity=Severity.WARNING, about=scan)
