"""Works out the values that a lab's table leaves to be understood, such as the band of `WLAN5GHz`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rfreport.job import band_names, names
from rfreport.job.folder import Log
from rfreport.job.tables.allocations import with_allocation, with_first_modulation
from rfreport.job.tables.columns import NOT_ONE_BAND
from rfreport.job.tables.drafts import Draft
from rfreport.job.tables.hints import Hints
from rfreport.job.tables.records import Record
from rfreport.job.tables.scan_rows import completed_scans
from rfreport.job.tables.specs import REPEAT_COLUMNS, TableSpec
from rfreport.job.tables.system_check_rows import completed_system_checks
from rfreport.job.tables.tune_up_rows import completed_limits
from rfreport.job.values.dates import last_day_of_period
from rfreport.job.values.text import quoted
from rfreport.rules.technologies import known_band, technology_of

_FULL_POWER = ("full", "fullpower")
_NO_REDUCTION = ("off", "no", "none", "wo", "without", "inactive", "disabled", "nottriggered")
_ON_THE_RASTER_MHZ = 0.051  # labs round a channel's frequency to 0.1 MHz


def completed(drafts: Sequence[Draft], spec: TableSpec[Any], hints: Hints, log: Log) -> list[Draft]:
    """The drafts of one table, from all its files, with what could be worked out."""
    if spec.holds_signals:
        drafts = [_with_channel(each, spec) for draft in drafts for each in _in_single_bands(draft, hints, log)]
    if spec.has("rb_share"):
        drafts = [with_first_modulation(with_allocation(draft, log), log) for draft in drafts]
    if spec.has("target_power") and spec.holds_signals:
        drafts = completed_limits(drafts, hints)
    if spec.has("state"):
        drafts = [_with_state(draft, hints, log) for draft in drafts]
    if spec.has("exposure") and spec.has("distance"):
        drafts = completed_scans(drafts, hints, log)
    elif spec.has("dipole"):
        drafts = completed_system_checks(drafts)
    elif spec.has("permittivity"):
        drafts = [_with_tissue(draft) for draft in drafts]
    elif spec.has("id"):
        drafts = [_with_due_date(_with_id(draft)) for draft in drafts]
    elif spec.has("distribution"):
        drafts = [_with_coverage_factor(draft) for draft in drafts]
    for draft in drafts:
        _name_columns_left_over(draft.record, spec, log)
    return list(drafts)


def _name_columns_left_over(record: Record, spec: TableSpec[Any], log: Log) -> None:
    if any(name in record.entries for name in REPEAT_COLUMNS):
        return  # beside its repeats, a SAR of no stated mass is the original
    for name, entry in record.entries.items():
        variants = spec.column(name).variants
        if (variants or name == "service") and entry.header and entry.has_value:
            advice = f"Add {' or '.join(variants)} to its header." if variants else "Put it into the mode."
            message = f"The column {quoted(entry.header.text)} is not used. {advice}"
            log.unused(record.sheet.file, message, *record.sheet.place(entry.header))


def _in_single_bands(draft: Draft, hints: Hints, log: Log) -> list[Draft]:
    """Settle `WLAN 5` by the channel. A tune-up limit with no channel holds for each such band that was measured."""
    family = draft.get("band")
    members = band_names.bands_of_family(family)
    if not members:
        return [draft]
    if band := band_names.band_of_signal(family, draft.get("channel"), draft.get("frequency_mhz")):
        return [draft.with_deduced(band=band)]
    measured = [band for band in members if band in hints.measured_modes]
    if measured and family == band_names.WLAN_5 and draft.get("channel") is None:
        return [draft.with_deduced(band=band) for band in measured]
    sheet, cell = draft.record.sheet, draft.record.entries["band"].cell
    if cell.text[0].isdigit():
        # Stored jobs have 5GHz WLAN as a radio of its own. They must open, and their evaluation says what is wrong.
        return [draft.with_deduced(band=cell.text)]
    if draft.is_whole:
        log.refuse(sheet.file, f"band {quoted(cell.text)} {NOT_ONE_BAND}", *sheet.place(cell))
    return [replace(draft, is_whole=False)]


def _with_channel(draft: Draft, spec: TableSpec[Any]) -> Draft:
    """A table may give only the frequency, if a channel of the band lies there."""
    frequency_mhz = draft.get("frequency_mhz")
    if "channel" in draft.record.entries or not spec.has("channel") or not frequency_mhz:
        return draft
    band = known_band(draft.get("band") or "")
    if band is None:
        return draft
    band = technology_of(band).band_for_mode(band, draft.get("mode") or "")
    channel = band.channel(frequency_mhz)
    if channel is None or all(abs(each - frequency_mhz) > _ON_THE_RASTER_MHZ for each in band.frequencies(channel)):
        return draft
    return draft.with_deduced(channel=channel)


def _with_state(draft: Draft, hints: Hints, log: Log) -> Draft:
    """A column such as `Power Reduction` gives states only in a job that declares some. `Off` there is full power."""
    entry, state = draft.record.entries.get("state"), draft.get("state")
    if not state or not entry or not entry.header:
        return draft
    declared = {names.name_key(name) for name in hints.states or ()}
    if names.name_key(state) in declared:
        return draft
    if names.name_key(state) in _FULL_POWER and hints.states is not None:
        return draft.with_deduced(state=None)
    if names.name_key(entry.header.text) in ("state", "powerstate"):
        return draft
    if names.name_key(state) in _NO_REDUCTION:
        return draft.with_deduced(state=None)
    if hints.states is None or declared:
        return draft
    sheet = draft.record.sheet
    message = f"The column {quoted(entry.header.text)} is not used. To use it, list its values under sar.states."
    log.unused(sheet.file, message, *sheet.place(entry.header))
    return draft.with_deduced(state=None)


def _with_tissue(draft: Draft) -> Draft:
    if draft.get("tissue"):
        return draft
    return draft.with_deduced(tissue=names.tissue_in(draft.get("liquid") or "") or draft.record.facts.get("tissue"))


def _with_coverage_factor(draft: Draft) -> Draft:
    """A probe's certificate gives an expanded uncertainty, which a budget lists as normal with the divisor 2."""
    if draft.get("distribution") != "normal":
        return draft
    return draft.with_deduced(coverage_factor=draft.get("divisor"))


def _with_due_date(draft: Draft) -> Draft:
    """A table with no due dates may say how long a calibration holds."""
    calibrated, months = draft.get("calibrated"), draft.get("interval_months")
    if "due" in draft.record.entries or not calibrated or not months:
        return draft
    return draft.with_deduced(due=last_day_of_period(calibrated, months))


def _with_id(draft: Draft) -> Draft:
    """A probe and a dipole may have the same serial number, so the model is part of the id."""
    if not draft.get("description") and "description" not in draft.record.entries and draft.get("model"):
        draft = draft.with_deduced(description=draft.get("model"))
    if draft.get("id"):
        return draft
    parts = (draft.get("model") or draft.get("description"), draft.get("serial"))
    return draft.with_deduced(id=" ".join(filter(None, parts)))
