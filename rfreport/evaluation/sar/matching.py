"""Matches each system check with its tissue verification, and each scan with both."""

from collections.abc import Sequence, Set
from typing import Any

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import flags, grouped, highest, objects, rows, typed
from rfreport.evaluation.sar import window
from rfreport.evaluation.wording import mass_name, plain
from rfreport.job.model import Job
from rfreport.job.names import tissue_in
from rfreport.job.rows import SarRow, SystemCheckRow, TissueRow
from rfreport.rules.rulebook import Rulebook

_NO_VERIFICATION = "A tissue verification is missing"
_VERIFY = "Add the verification to the tissue table. If there was none, verify the liquid and measure again."
_NO_CHECK = "A system check is missing"
_RUN_CHECK = "Add the check to the system_check table. If there was none, run one and measure again."
_TABLES_AND_CODES = (("tissue", "tissue-missing"), ("system_check", "system-check-missing"))
_NEED_HEAD_LIQUID = ("head", "face")
_ANY_TISSUE = frozenset({"head", "body"})
# What a scan or a check learns from the verification that serves it.
_FROM_VERIFICATION = {
    "row": "verification",
    "tissue": "tissue",
    "temperature_c": "verified_temperature_c",
    "permittivity_deviation_percent": "permittivity_deviation_percent",
    "conductivity_deviation_percent": "conductivity_deviation_percent",
    "state": "liquid_state",
}


def match_checks(
    job: Job, book: Rulebook, checks: pd.DataFrame, liquids: pd.DataFrame
) -> tuple[pd.DataFrame, FindingLog]:
    """Add to each system check the tissue verification that serves it. `liquid_index` is its row in `liquids`.

    `tissues` says whether it can have been made in head liquid, in body liquid or in either.
    """
    log = FindingLog(job, book)
    pairs = _pairs_with_liquids(job, book, checks, liquids)
    checks = _with_verification(log, checks, _best_verifications(pairs, liquids), liquids)
    tissues: dict[int, set[str]] = {}
    for index, tissue in zip(pairs["need"], pairs["tissue"], strict=True):
        tissues.setdefault(index, set()).add(tissue)
    checks["tissues"] = objects((tissues.get(index, _ANY_TISSUE) for index in checks.index), checks)
    if not _is_one_finding(job, "tissue", "tissue-missing"):
        for check in rows(checks, checks["date"].notna() & checks["liquid_index"].isna()):
            where = window.describe(job, book, check.date, check.frequency_mhz)
            detail = f"{check.key}: none of {_liquid_in_words(check.liquid, check.row.tissue)} {where}."
            log.flag("tissue-missing", check.row, _NO_VERIFICATION, detail, _VERIFY, rule="sar-tissue", about=check)
    return checks, log


def match_scans(
    job: Job, book: Rulebook, scans: pd.DataFrame, liquids: pd.DataFrame, checks: pd.DataFrame
) -> tuple[pd.DataFrame, FindingLog]:
    """Add to each scan the tissue verification and the system check that serve it.

    `liquid_index` is the verification's row in `liquids`, and `check_mhz` the frequency of the system check.
    A check that failed has its own finding, so it serves here, with its `check_deviation_percent`.
    `lacks_a_table` says that the job has no such table
    at all, which has one finding and none on the scan's row.
    """
    log = FindingLog(job, book)
    scans = scans.assign(
        liquid=objects((row.liquid for row in scans["row"]), scans),
        temperature_c=typed(scans, "temperature_c"),
        needs_head=scans["exposure"].isin(_NEED_HEAD_LIQUID),
    )
    # The scans of one day, frequency and liquid have the same needs, so the first of them is matched for all.
    is_dated = scans["measured_sar"].notna() & scans["date"].notna() & scans["frequency_mhz"].notna()
    scans["need"] = scans.index.where(is_dated)
    need = grouped(scans, ("date", "frequency_mhz", "liquid", "needs_head"))["need"].transform("min").where(is_dated)
    needs = scans[need == scans.index]

    check_pairs = window.pairs_in_window(job, book, needs, checks[checks["sar_1g"].notna() | checks["sar_10g"].notna()])
    check_pairs["tissues"] = checks["tissues"].to_numpy()[check_pairs["offer"]]
    pairs = _pairs_with_liquids(job, book, needs, liquids)
    pairs = pairs[(pairs["tissue"] == "head") | ~pairs["need"].isin(scans.index[scans["needs_head"]])]
    best = _best_verifications(
        _with_checked_liquids(pairs, check_pairs), liquids, ["was_checked", "tissue_was_checked"]
    )
    scans = _with_verification(log, scans, need.map(best), liquids)

    # The system check must have been made in the liquid that was found for the scan.
    found = scans[["liquid", "tissue"]].take(check_pairs["need"].to_numpy())
    is_same = map(_is_checked_in, found["liquid"], found["tissue"], check_pairs["liquid"], check_pairs["tissues"])
    check_pairs = check_pairs[flags(is_same, check_pairs)]
    nearest = highest(check_pairs.assign(nearness=-check_pairs["gap_mhz"]), ["nearness", "frequency_mhz"], per=["need"])
    scans["check_mhz"] = need.map(dict(zip(nearest["need"], nearest["frequency_mhz"], strict=True))).astype(float)
    if (nearest["gap_mhz"] > 0).any():
        log.rely_on(window.RULE)
    _flag_unverified_masses(log, scans, need, checks, check_pairs)
    scans["check_deviation_percent"] = need.map(_latest_deviations(checks, check_pairs)).astype(float)

    lacks_verification, lacks_check = is_dated & scans["liquid_index"].isna(), is_dated & scans["check_mhz"].isna()
    scans["lacks_a_table"] = any(_is_one_finding(job, *each) for each in _TABLES_AND_CODES)
    _flag_missing_verifications(log, rows(scans, lacks_verification))
    _flag_missing_checks(log, rows(scans, lacks_check))
    on_the_day = [
        bool(row and row.date == date) for row, date in zip(scans["verification"], scans["date"], strict=True)
    ]
    scans["temperature_c"] = scans["temperature_c"].fillna(
        scans["verified_temperature_c"].where(flags(on_the_day, scans))
    )
    return scans, log


def _pairs_with_liquids(job: Job, book: Rulebook, needs: pd.DataFrame, liquids: pd.DataFrame) -> pd.DataFrame:
    """Pair scans or checks with the verifications that can serve them, and add the `tissue` of each.

    A verification with no name goes with any liquid, unless that liquid's name tells the other tissue, as `Body` does.
    A system check may also give its tissue in a column.
    """
    pairs = window.pairs_in_window(job, book, needs, liquids)
    pairs["tissue"] = liquids["tissue"].to_numpy()[pairs["offer"]]
    row_of = dict(zip(needs.index, needs["row"], strict=True))
    fits = map(_is_same_tissue, map(row_of.__getitem__, pairs["need"]), pairs["tissue"], pairs["liquid"].notna())
    return pairs[flags(fits, pairs)]


def _is_same_tissue(row: SarRow | SystemCheckRow, verified_tissue: str, verification_has_name: bool) -> bool:
    if isinstance(row, SystemCheckRow) and row.tissue:
        return row.tissue == verified_tissue
    return verification_has_name or tissue_in(row.liquid or "") in (None, verified_tissue)


def _is_checked_in(liquid: object, tissue: object, check_liquid: object, check_tissues: Set[str]) -> bool:
    """Whether a system check can have been made in a scan's liquid. A scan with no verification has no tissue."""
    return window.is_same_liquid(liquid, check_liquid) and (tissue in check_tissues or tissue not in _ANY_TISSUE)


def _flag_unverified_masses(
    log: FindingLog, scans: pd.DataFrame, need: "pd.Series[Any]", checks: pd.DataFrame, check_pairs: pd.DataFrame
) -> None:
    """Warn where no system check that serves a scan was held against a target for the scan's averaging mass."""
    for mass in ("1g", "10g"):
        compared = checks.index[checks[f"deviation_{mass}_percent"].notna()]
        verified = check_pairs.loc[check_pairs["offer"].isin(compared), "need"]
        is_unverified = (scans["mass"] == mass) & scans["check_mhz"].notna() & ~need.isin(verified)
        for scan in rows(scans[is_unverified].drop_duplicates("check_mhz")):
            cause = "A system check over one mass is taken to serve for the other"
            detail = f"{scan.key}: its check at {plain(scan.check_mhz)} MHz lacks the {mass_name(mass)} SAR or target."
            remedy = f"Fill in sar_{mass} and target_{mass} in the system_check table."
            log.flag("assumption", scan.row, cause, detail, remedy, rule="sar-system-check", about=scan)


def _latest_deviations(checks: pd.DataFrame, check_pairs: pd.DataFrame) -> dict[int, float]:
    """For each need, how far the last system check before it was off its target. Of several that day, the highest."""
    lowest = checks[["deviation_1g_percent", "deviation_10g_percent"]].min(axis="columns")
    pairs = check_pairs.assign(lateness=-check_pairs["age_days"], percent=lowest.to_numpy()[check_pairs["offer"]])
    latest = highest(pairs, ["lateness", "percent"], per=["need"])
    return dict(zip(latest["need"], latest["percent"], strict=True))


def _with_checked_liquids(pairs: pd.DataFrame, check_pairs: pd.DataFrame) -> pd.DataFrame:
    """Add whether a system check near the scan was made in a liquid of that name, and in one of that tissue."""
    names = set(zip(check_pairs["need"], check_pairs["liquid"].fillna(""), strict=True))
    needs_and_tissues = zip(check_pairs["need"], check_pairs["tissues"], strict=True)
    tissues = {(need, tissue) for need, of_check in needs_and_tissues for tissue in of_check}
    by_name = zip(pairs["need"], pairs["liquid"].fillna(""), strict=True)
    by_tissue = zip(pairs["need"], pairs["tissue"], strict=True)
    return pairs.assign(
        was_checked=flags((each in names for each in by_name), pairs),
        tissue_was_checked=flags((each in tissues for each in by_tissue), pairs),
    )


def _best_verifications(pairs: pd.DataFrame, liquids: pd.DataFrame, first: Sequence[str] = ()) -> "pd.Series[Any]":
    """For each need, its row in `liquids`.

    The columns `first` decide; then it is the latest, the nearest in frequency, and the furthest off target.
    """
    pairs = pairs.assign(
        lateness=-pairs["age_days"],
        nearness=-pairs["gap_mhz"],
        worst_percent=liquids["worst_percent"].to_numpy()[pairs["offer"]],
    )
    best = highest(pairs, [*first, "lateness", "nearness", "worst_percent", "offer"], per=["need"])
    return pd.Series(best["offer"].to_numpy(), index=best["need"].to_numpy())


def _with_verification(
    log: FindingLog, frame: pd.DataFrame, liquid_index: "pd.Series[Any]", liquids: pd.DataFrame
) -> pd.DataFrame:
    """Join each row with its tissue verification. A row that names no liquid gets that of the verification."""
    frame = frame.assign(liquid_index=liquid_index.astype(float))
    serving = liquids[[*_FROM_VERIFICATION]].rename(columns=_FROM_VERIFICATION)
    frame = frame.join(serving.reindex(frame["liquid_index"].to_numpy()).set_axis(frame.index))
    # A row that nothing serves has got NaN, where other blank objects are None.
    served = [row if isinstance(row, TissueRow) else None for row in frame["verification"]]
    if any(row and row.frequency_mhz != mhz for row, mhz in zip(served, frame["frequency_mhz"], strict=True)):
        log.rely_on(window.RULE)
    names = (own or getattr(row, "liquid", None) for own, row in zip(frame["liquid"], served, strict=True))
    return frame.assign(verification=objects(served, frame), liquid=objects(names, frame))


def _is_one_finding(job: Job, table: str, code: str) -> bool:
    """A table that is missing altogether is one error. Deviations, however, name single scans."""
    is_absent = not getattr(job, table).rows and not (table == "tissue" and job.sweeps)
    return is_absent and bool(job.sar.rows) and not any(each.code == code for each in job.config.deviations)


def _liquid_in_words(name: str | None, tissue: str | None) -> str:
    return name or f"{tissue or 'any'} liquid"


def _flag_missing_verifications(log: FindingLog, scans: list[Any]) -> None:
    if scans and _is_one_finding(log.job, "tissue", "tissue-missing"):
        detail, at = "The job has no tissue table, and no sweep.", log.table("tissue")
        log.flag("tissue-missing", at, _NO_VERIFICATION, detail, _VERIFY, rule="sar-tissue", item="tissue")
        return
    for scan in scans:
        log.rely_on(window.RULE)
        liquid = "any liquid"
        if scan.needs_head:
            liquid = "head liquid"
        where = window.describe(log.job, log.book, scan.date, scan.frequency_mhz)
        detail = f"{scan.key}: none of {scan.liquid or liquid} {where}."
        log.flag("tissue-missing", scan.row, _NO_VERIFICATION, detail, _VERIFY, rule="sar-tissue", about=scan)


def _flag_missing_checks(log: FindingLog, scans: list[Any]) -> None:
    code, rule = "system-check-missing", "sar-system-check"
    if scans and _is_one_finding(log.job, "system_check", code):
        detail = "The job has no system_check table."
        log.flag(code, log.table("system_check"), _NO_CHECK, detail, _RUN_CHECK, rule=rule, item="system_check")
        return
    for scan in scans:
        log.rely_on(window.RULE)
        where = window.describe(log.job, log.book, scan.date, scan.frequency_mhz)
        detail = f"{scan.key}: none in {_liquid_in_words(scan.liquid, scan.tissue)} {where}."
        log.flag(code, scan.row, _NO_CHECK, detail, _RUN_CHECK, rule=rule, about=scan)
