"""The measurement stages of a SAR job, in order: from the input tables to each scan's reported SAR."""

import datetime as dt
from dataclasses import dataclass, replace

import pandas as pd

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.frames import above, grouped, record_fields, rows
from rfreport.evaluation.sar import conducted, duplicates, evidence, matching, plots, printout_files, typed_figures
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sar.hidden_figures import flag_sar_at_accepted_powers
from rfreport.evaluation.sar.liquids import compare_with_targets, liquid_name, verify_tissue
from rfreport.evaluation.sar.powers import PowerTable
from rfreport.evaluation.sar.printed_setup import compare_setups
from rfreport.evaluation.sar.printouts import check_printouts
from rfreport.evaluation.sar.reading import read_scans
from rfreport.evaluation.sar.remarks import check_remarks, check_retested_powers
from rfreport.evaluation.sar.scaling import scale_scans, scaling_traces
from rfreport.evaluation.sar.scans import Check, Scan
from rfreport.evaluation.sar.system_checks import typed_checks, verify_system
from rfreport.evaluation.sar.temperatures import check_temperatures
from rfreport.evaluation.sar.withdrawn import check_withdrawn_scans
from rfreport.evaluation.sar_records import Plot, SarResult, ScanFile, TissueValidation
from rfreport.job.model import Job
from rfreport.rules.rulebook import Rulebook


@dataclass(frozen=True)
class Measurements:
    """All that was measured, in the report's order. `frame` has a row for each of `scans`, in its column `scan`."""

    powers: PowerTable
    tissue: list[TissueValidation]
    checks: list[Check]
    scans: list[Scan]
    frame: pd.DataFrame
    files: list[ScanFile]
    plots: list[Plot]


def measure(job: Job, book: Rulebook, device: Device, exposures: Exposures) -> tuple[Measurements, FindingLog]:
    """Run the stages that need no test plan."""
    powers, powers_log = conducted.read_powers(job, book, device)
    table = PowerTable(conducted.typed_powers(powers), {})
    scans, reading_log = read_scans(job, book, device, exposures, table)
    checks, checks_log = verify_system(job, book)

    liquids = compare_with_targets(job, book, [*_days_and_frequencies(scans), *_days_and_frequencies(checks)])
    checks, checks_matching_log = matching.match_checks(job, book, checks, liquids)
    scans, scans_matching_log = matching.match_scans(job, book, scans, liquids, checks)
    # Of a sweep's many points, the report lists those that serve.
    liquids = liquids[~liquids["from_sweep"] | liquids.index.isin([*scans["liquid_index"], *checks["liquid_index"]])]
    tissue, tissue_log = verify_tissue(job, book, liquids)

    scans, scaling_log = scale_scans(job, book, device, scans, powers)
    scans = scans.assign(plot=plots.plot_numbers(scans), highest=_is_highest(scans))
    checks = checks.assign(plot=plots.plot_numbers(checks))
    typed_scans = _typed_scans(book, scans)
    system_checks = typed_checks(book, checks)
    files, files_log = printout_files.list_printouts(job, book, scans)

    log = FindingLog(job, book)
    log.include(powers_log, reading_log, checks_log, checks_matching_log, scans_matching_log, tissue_log, scaling_log)
    log.include(
        files_log,
        check_temperatures(job, book, liquids, scans, checks),
        check_printouts(job, book, scans, checks),
        compare_setups(job, book, device, scans),
        check_remarks(job, book, scans),
        check_retested_powers(job, book, powers),
        check_withdrawn_scans(job, book, scans),
        flag_sar_at_accepted_powers(job, book, scans, powers),
        typed_figures.cross_check(job, book, scans, liquids, checks),
        evidence.check_plausibility(job, book, device, scans),
        duplicates.find_pasted_values(job, book, table.powers, typed_scans),
    )
    measurements = Measurements(
        powers=replace(table, excesses_db=_excesses_db(device, powers, scans)),
        tissue=tissue,
        checks=system_checks,
        scans=typed_scans,
        frame=scans.assign(scan=pd.Series(typed_scans, dtype=object)),
        files=files,
        plots=[*plots.plots_of("sar", typed_scans), *plots.plots_of("system-check", system_checks)],
    )
    return measurements, log


def _days_and_frequencies(frame: pd.DataFrame) -> list[tuple[dt.date, float]]:
    pairs = zip(frame["date"].tolist(), frame["frequency_mhz"].fillna(0).tolist(), strict=True)
    return [(date, frequency) for date, frequency in pairs if date and frequency]


def _is_highest(scans: pd.DataFrame) -> "pd.Series[bool]":
    """Whether a scan has the highest reported SAR of its band, antenna and exposure."""
    top = grouped(scans, ("band", "antenna", "exposure"))["reported_sar"].transform("max")
    return scans["reported_sar"].notna() & ~above(top, scans["reported_sar"])


def _typed_scans(book: Rulebook, scans: pd.DataFrame) -> list[Scan]:
    typed = []
    for scan in rows(scans):
        record = SarResult(**record_fields(scan, SarResult), traces=scaling_traces(book, scan))
        if scan.tissue:
            record.liquid = liquid_name(scan.liquid, scan.tissue)
        if scan.area_peak is not None and scan.sar_1g is None and scan.sar_10g is None:
            record.note = "Area scan only, to rank the positions."
        typed.append(Scan(scan.row, record, scan.signal, scan.setting, scan.printout, scan.power, scan.counts))
    return typed


def _excesses_db(device: Device, powers: pd.DataFrame, scans: pd.DataFrame) -> dict[tuple[str, str | None], float]:
    """By band and antenna, how far the highest measured power is above its tune-up limit.

    A power with an open error is most likely mistyped, and is left out: that error stops the pass already. A mode
    with no limit of its own is held against the highest limit of its band.
    """
    limit_dbm = powers["tune_up_dbm"].copy()
    for power in rows(powers, limit_dbm.isna()):
        if limits := device.tune_up_rows(power.band, power.antenna):
            limit_dbm[power.index] = max(row.tune_up_dbm for row in limits)
    excesses: dict[tuple[str, str | None], float] = {}
    for frame, excess_db in (
        (powers, (powers["power_dbm"] - limit_dbm).mask(powers["suspect"])),
        (scans, scans["excess_db"]),
    ):
        for each in rows(frame, above(excess_db, 0)):
            key = (each.band, each.antenna)
            excesses[key] = max(excesses.get(key, 0), float(excess_db[each.index]))
    return excesses
