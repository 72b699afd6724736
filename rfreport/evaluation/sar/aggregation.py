"""Stage: LTE carrier aggregation. Powers exclude the downlink combinations, and the uplink ones call for scans."""

from dataclasses import dataclass
from enum import StrEnum

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.records import Trace
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.tune_up_table import NO_TUNE_UP
from rfreport.evaluation.sar_records import Aggregation
from rfreport.evaluation.wording import Located, listing, place, plain, signed
from rfreport.job.model import Job
from rfreport.job.rows import AggregationRow
from rfreport.rules.numbers import above
from rfreport.rules.reduction import aggregation as rules
from rfreport.rules.reduction.aggregation import Combination, Kind
from rfreport.rules.rulebook import Rulebook

DOWNLINK, UPLINK = "downlink", "uplink"
_RULES = {DOWNLINK: "lte-downlink-ca", UPLINK: "lte-uplink-ca"}
_INQUIRY = "Carrier aggregation calls for a KDB inquiry"
_ASK = "Ask the FCC which scans it needs, make them, and record its answer as a deviation."


class Outcome(StrEnum):
    """What becomes of a combination."""

    EXCLUDED = "excluded"
    COVERED = "covered"
    SAR_REQUIRED = "sar-required"
    INQUIRY = "inquiry"
    MISSING = "missing"


@dataclass(frozen=True)
class Aggregations:
    """The rows of `carrier_aggregation`, and by band the contiguous uplink combinations that the plan must scan."""

    rows: list[Aggregation]
    to_scan: dict[str, list[str]]


def assess_aggregation(job: Job, book: Rulebook, device: Device) -> tuple[Aggregations, FindingLog]:
    """Decide on each combination that job.yaml or a table names."""
    log, found = FindingLog(job, book), Aggregations([], {})
    excluded: list[Combination] = []
    for combination in _combinations(log, DOWNLINK, device.sar.downlink_ca):
        rows = _downlink(log, device, combination, excluded)
        found.rows.extend(rows)
        if all(row.status == Outcome.EXCLUDED for row in rows):
            excluded.append(combination)
    scanned = tuple(row.aggregation for row in job.sar if row.aggregation)
    for combination in _combinations(log, UPLINK, device.sar.uplink_ca + scanned):
        found.rows.extend(_uplink(log, device, combination))
        if combination.kind is Kind.CONTIGUOUS:
            found.to_scan.setdefault(combination.bands[0], []).append(combination.name)
    return found, log


def _combinations(log: FindingLog, link: str, declared: tuple[str, ...]) -> list[Combination]:
    measured = [row.combination for row in log.job.carrier_aggregation if row.link == link]
    combinations = []
    for name in sorted({*declared, *measured}):
        log.rely_on(_RULES[link])
        combination = rules.parse(name)
        if combination:
            combinations.append(combination)
        else:
            at, remedy = log.key("sar", f"{link}_ca"), "Write it as CA_2A-4A or CA_7C, with LTE bands only."
            log.flag("input-missing", at, "A combination is not understood", f"{name}.", remedy, item=name)
    return rules.largest_first(combinations)


def _powers_of(log: FindingLog, link: str, combination: Combination) -> list[AggregationRow]:
    rows = [row for row in log.job.carrier_aggregation if (row.link, row.combination) == (link, combination.name)]
    return sorted(rows, key=lambda row: (row.band, row.antenna or "", row.channel, row.power_dbm))


def _downlink(
    log: FindingLog, device: Device, combination: Combination, excluded: list[Combination]
) -> list[Aggregation]:
    name, powers = combination.name, _powers_of(log, DOWNLINK, combination)
    if not powers:
        _flag_if_no_band_transmits(log, device, combination)
        return [_downlink_without_power(log, device, combination, excluded)]
    margin, rows = plain(log.book["lte-downlink-ca"]["margin_db"]), []
    for power in powers:
        row = _measured(log, device, power, combination)
        rows.append(row)
        if row.tune_up_dbm is None:
            continue
        if rules.downlink_is_excluded(power.power_dbm, power.power_without_ca_dbm, row.tune_up_dbm, log.book):
            row.status = Outcome.EXCLUDED.value
            row.note = f"Within the tune-up limit, and at most {margin} dB above the power without aggregation."
        else:
            row.note = f"Over the tune-up limit, or more than {margin} dB above the power without aggregation."
            _flag_inquiry(log, power, name, DOWNLINK, f"{signed(row.difference_db or 0)} dB. {row.note}")
    return rows


def _flag_if_no_band_transmits(log: FindingLog, device: Device, combination: Combination) -> None:
    """Most carriers of a downlink combination only receive, but its primary one transmits too."""
    if device.bands.keys().isdisjoint(combination.bands):
        cause = "A downlink combination is taken to be for other countries"
        detail = f"{combination.name} transmits in {listing(combination.bands, 'or')}, which the job does not have."
        remedy = "If the device uses it where this report is filed, add the band. Otherwise remove the combination."
        log.flag("assumption", log.key("sar", "downlink_ca"), cause, detail, remedy, item=combination.name)


def _downlink_without_power(
    log: FindingLog, device: Device, combination: Combination, excluded: list[Combination]
) -> Aggregation:
    name, declaration = combination.name, device.sar.downlink_ca_declaration
    if declaration:
        log.rely_on("lte-downlink-declaration")
        note = f"The manufacturer declares that it does not raise the uplink power: {declaration}"
        return _row(name, DOWNLINK, Outcome.EXCLUDED, note)
    for larger in excluded:
        if larger.contains(combination):
            return _row(name, DOWNLINK, Outcome.COVERED, f"A subset of {larger.name}, which is excluded.")
    return _missing_power(log, name, DOWNLINK)


def _uplink(log: FindingLog, device: Device, combination: Combination) -> list[Aggregation]:
    name, powers = combination.name, _powers_of(log, UPLINK, combination)
    rows = [_measured(log, device, power, combination) for power in powers]
    if combination.kind is not Kind.CONTIGUOUS:
        note = f"The procedure does not cover {combination.kind} uplink aggregation."
        for row in rows:
            row.note = note
        _flag_inquiry(log, next(iter(powers), log.key("sar", "uplink_ca")), name, UPLINK, note)
        return rows or [_row(name, UPLINK, Outcome.INQUIRY, note)]
    if combination.bands[0] not in device.bands:
        cause, detail = "A combination's band is not in the job", f"{name} needs {combination.bands[0]}."
        remedy = "Correct the combination, or add the band."
        log.flag("input-missing", log.key("sar", "uplink_ca"), cause, detail, remedy, item=name)
    for power, row in zip(powers, rows, strict=True):
        if above(power.power_dbm, power.power_without_ca_dbm):
            row.note = "The total power is above the standalone power."
            _flag_inquiry(log, power, name, UPLINK, f"{signed(row.difference_db or 0)} dB. {row.note}")
        else:
            row.status = Outcome.SAR_REQUIRED.value
            row.note = "Scanned in the highest standalone configuration of each exposure."
    return rows or [_missing_power(log, name, UPLINK)]


def _row(name: str, link: str, outcome: Outcome, note: str) -> Aggregation:
    return Aggregation(key=f"{name}, {link}", combination=name, link=link, status=outcome.value, note=note)


def _measured(log: FindingLog, device: Device, power: AggregationRow, combination: Combination) -> Aggregation:
    """The row of a measured power. It calls for an inquiry until the caller decides otherwise."""
    working = f"{plain(power.power_dbm)} − {plain(power.power_without_ca_dbm)}"
    key_parts = (power.combination, power.link, power.band, power.antenna, f"channel {power.channel}")
    row = Aggregation(
        key=", ".join(filter(None, key_parts)),
        file=power.file,
        line=power.line,
        cell=power.cell,
        traces={"difference_db": Trace(working, log.book.cite(_RULES[power.link]), (place(power),))},
        combination=power.combination,
        link=power.link,
        band=power.band,
        channel=power.channel,
        antenna=power.antenna,
        power_dbm=power.power_dbm,
        power_without_ca_dbm=power.power_without_ca_dbm,
        difference_db=power.power_dbm - power.power_without_ca_dbm,
        tune_up_dbm=max((each.tune_up_dbm for each in device.tune_up_rows(power.band, power.antenna)), default=None),
        status=Outcome.INQUIRY.value,
        note="The band has no tune-up limit.",
    )
    higher, item = max(power.power_dbm, power.power_without_ca_dbm), power.combination
    if row.tune_up_dbm is None:
        log.flag("input-missing", power, NO_TUNE_UP, f"{row.key}.", "Add the band to the tune_up table.", item=item)
    elif above(higher, row.tune_up_dbm):
        detail = f"{row.key}: {plain(higher)} dBm; the limit is {plain(row.tune_up_dbm)} dBm."
        cause, remedy = "A power is above its tune-up limit", "Correct a typing error, or retune the sample."
        log.flag("power-above-tune-up", power, cause, detail, remedy, rule="sar-tune-up", item=item)
    band = device.bands.get(power.band)
    if power.band not in combination.bands or (band and not band.frequencies(power.channel)):
        cause = "A channel does not exist in its band"
        detail = f"{row.key}; the primary carrier must be a channel of {listing(combination.bands, 'or')}."
        log.flag("channel-mismatch", power, cause, detail, "Correct the band or channel.", item=item)
    return row


def _missing_power(log: FindingLog, name: str, link: str) -> Aggregation:
    remedy = "Measure the uplink power with and without it, and add both to the carrier_aggregation table."
    if link == DOWNLINK:
        remedy += " Or cite the manufacturer's declaration as sar.downlink_ca_declaration."
    cause, at = "A power with carrier aggregation is missing", log.table("carrier_aggregation")
    log.flag("power-missing", at, cause, f"{name}, {link}.", remedy, rule=_RULES[link], item=name)
    return _row(name, link, Outcome.MISSING, "Its power is still to be measured.")


def _flag_inquiry(log: FindingLog, at: Located, name: str, link: str, reason: str) -> None:
    for code in ("kdb-inquiry", "test-missing"):
        log.flag(code, at, _INQUIRY, f"{name}, {link}: {reason}", _ASK, rule=_RULES[link], item=name)
