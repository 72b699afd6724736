"""Wireless chargers: the readings that they need, and the conditions under which the regulator needs no inquiry."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import ChargerCondition, FieldReading
from rfreport.evaluation.sources import radio_names
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.powers import PoweredSource
from rfreport.evaluation.sources.readings import Measurement
from rfreport.evaluation.wording import frequency_range, listing, plain, short
from rfreport.job.schema import JobFile
from rfreport.job.source_values import highest_dbm
from rfreport.rules.numbers import above, from_db
from rfreport.rules.regulators import Regulator
from rfreport.rules.sar.positions import position_key

_CHARGER = re.compile(r"(?<!dis)(?<!usb )charg(?!e?able)|wireless power|power transfer|\b(?:wpt|wpc|qi2?)\b", re.I)
_READER = re.compile(r"rfid|nfc|nfmi|reader|\bcard\b", re.I)
_SENDS_NO_POWER = re.compile(r"rfid|reader|^(?!.*(?:transmit|\btx\b)).*(?:receiver|\brx\b)", re.I)
_BY_A_COIL = re.compile(r"wireless|induct|magnetic|coil|power transfer|\b(?:wpt|wpc|qi2?|pad|mat)\b", re.I)
_SIDES = {position_key(name) for name in ("Front", "Back", "Left", "Right", "Bottom")}
_HIGHEST_CHARGER_MHZ = 30
_HIGHEST_USUAL_CHARGER_MHZ = 7
_WEAKEST_CHARGER_MW = 1000
_NOT_GIVEN = "not given"

Condition = tuple[str, str, bool | None]  # what is asked, what the job shows, and whether that meets it


def is_named_a_charger(config: JobFile, source: PoweredSource) -> bool | None:
    """Go by the source's `charger` key; else by its name, or by the device's description. None if none of them says."""
    if source.declared.charger is not None:
        return source.declared.charger
    if source.record.high_mhz > _HIGHEST_CHARGER_MHZ:
        return False
    for text in (source.name, config.device.description or ""):
        if _CHARGER.search(text):
            return True
        if _READER.search(text):
            return False
    return None


def is_charger(config: JobFile, case: AssessedCase, below_mhz: float) -> bool:
    """Go by what the job calls the source; else by its low frequency."""
    source = case.source
    if (is_named := is_named_a_charger(config, source)) is not None:
        return is_named
    is_strong = _is_strong(source)
    return source.record.high_mhz < below_mhz and (is_strong or not case.clearing or "coil" in source.name.casefold())


def lacks_readings(
    log: FindingLog, cases: Sequence[AssessedCase], regulator: Regulator, measurement: Measurement | None
) -> bool:
    """Flag a charger whose magnetic field was not measured near it, and say whether that error is open.

    Its limits are on the fields at its coil, and no calculation from a power gives those.
    """
    rule = regulator.charger_rule
    coils = [case for case in cases if _is_surely_a_charger(log.job.config, case.source) and not case.highest_evaluated]
    if rule is None or not coils:
        return False
    reach_mm = max(regulator.book[rule]["top_mm"], min(case.situation.distance_mm for case in coils))
    readings = measurement.readings if measurement else []
    if any(each.h_field is not None and not above(each.distance_mm, reach_mm) for each in readings):
        return False
    source, cause = coils[0].source, "A wireless charger has no reading of its magnetic field"
    detail = (
        f"{source.name} needs an H-field reading at {plain(reach_mm)} mm or closer. "
        "A calculation from its power is not enough."
    )
    remedy = (
        "Measure the fields, and add them to the fields table. If the source is no charger, give it charger: false."
    )
    return not log.flag("input-missing", source.at, cause, detail, remedy, rule=rule, source=source.name)


def _is_surely_a_charger(config: JobFile, source: PoweredSource) -> bool:
    """Whether the job calls it one, and it works by a coil. A charging station's source may be its card reader."""
    low_mhz, high_mhz = source.record.low_mhz, source.record.high_mhz
    if high_mhz > _HIGHEST_CHARGER_MHZ or not is_named_a_charger(config, source):
        return False
    if source.declared.charger:
        return True
    if _SENDS_NO_POWER.search(source.name):
        return False
    if _CHARGER.search(source.name):
        return True
    # Only the description speaks of charging, as that of a toy with a cable charger does too.
    if radio_names.overlaps(radio_names.NFC.ranges, low_mhz, high_mhz):
        return False
    is_wireless = bool(_BY_A_COIL.search(f"{config.device.description} {source.name}")) or low_mhz < high_mhz
    return _is_strong(source) or (is_wireless and high_mhz < _HIGHEST_USUAL_CHARGER_MHZ)


def _is_strong(source: PoweredSource) -> bool:
    return (source.record.conducted_mw or 0) >= _WEAKEST_CHARGER_MW


def charger_conditions(
    log: FindingLog, cases: Sequence[AssessedCase], regulator: Regulator, measurement: Measurement | None
) -> list[ChargerCondition]:
    """Return each condition for a charger, and warn where one is not met. Any other source has none."""
    rule, source = regulator.charger_rule, cases[0].source
    if rule is None or not any(is_charger(log.job.config, case, regulator.book[rule]["below_mhz"]) for case in cases):
        return []
    log.rely_on(rule)
    values = regulator.book[rule]
    conditions = [*_declared_conditions(cases, regulator, values), _field_condition(measurement, values)]
    if unmet := [f"{_in_a_sentence(asked)} ({shown})" for asked, shown, is_met in conditions if is_met is False]:
        detail = f"{source.name} does not meet these conditions: {'; '.join(unmet)}."
        remedy = f"Ask the {regulator.name} in a KDB inquiry. If the source is no charger, give it charger: false."
        log.flag(
            "kdb-inquiry",
            source.at,
            "A wireless charger needs an inquiry",
            detail,
            remedy,
            rule=rule,
            source=source.name,
        )
    elif unknown := [_in_a_sentence(asked) for asked, _, is_met in conditions if is_met is None]:
        detail = f"{source.name} is taken to meet these conditions: {listing(unknown)}."
        cause, remedy = "A wireless charger is taken to need no inquiry", "Give its power and client_in_contact."
        log.flag("assumption", source.at, cause, detail, remedy, rule=rule, source=source.name)
    return [
        ChargerCondition(
            key=f"{source.name}, {regulator.name}: {asked}",
            source=source.name,
            regulator=regulator.key,
            rule=regulator.book.cite(rule),
            condition=asked,
            shown=shown,
            met=is_met,
        )
        for asked, shown, is_met in conditions
    ]


def _in_a_sentence(condition: str) -> str:
    return condition[0].lower() + condition[1:]


def _declared_conditions(
    cases: Sequence[AssessedCase], regulator: Regulator, rule: Mapping[str, Any]
) -> Iterator[Condition]:
    sources = [case.source.declared for case in cases]
    low, high = min(case.source.record.low_mhz for case in cases), max(case.source.record.high_mhz for case in cases)
    yield f"Frequency below {plain(rule['below_mhz'])} MHz", frequency_range(low, high), high < rule["below_mhz"]

    asked = f"At most {plain(rule['coil_w'])} W for each coil"
    powers = [highest_dbm(each) for source in sources for each in (source.power, source.tune_up) if each]
    if powers:
        watts = from_db(max(powers)) / 1000
        yield asked, f"{short(watts)} W", not above(watts, rule["coil_w"])
    else:
        yield asked, _NOT_GIVEN, None

    in_contact = sources[0].client_in_contact
    yield "Client in contact", {True: "in contact", False: "not in contact", None: _NOT_GIVEN}[in_contact], in_contact
    distance_mm = min(case.situation.distance_mm for case in cases)
    yield "Mobile use", f"used at {plain(distance_mm)} mm", all(regulator.is_mobile(case.situation) for case in cases)


def _field_condition(measurement: Measurement | None, rule: Mapping[str, Any]) -> Condition:
    asked = (
        f"Magnetic field under {plain(rule['share_of_limit'] * 100)} % of its limit, "
        f"{plain(rule['sides_mm'])} mm from the sides and {plain(rule['top_mm'])} mm from the top"
    )
    readings = [each for each in (measurement.readings if measurement else ()) if each.h_ratio is not None]
    if not readings:
        return asked, "not measured", False
    spots = group_by(readings, lambda reading: position_key(reading.position))
    # Where the lab's names do not say which position is the top, it is the one that was measured furthest away.
    closest = {name: min(reading.distance_mm for reading in spot) for name, spot in spots.items()}
    tops = [name for name in spots if "top" in name] or [max(spots, key=closest.__getitem__)]
    if _SIDES.issuperset(spots) and len(set(closest.values())) == 1:
        return asked, "no reading at the top", False
    if len(tops) == len(spots):
        return asked, "no reading at the sides", False
    counted: list[FieldReading] = []
    for name, spot in spots.items():
        distance_mm = rule["top_mm"] if name in tops else rule["sides_mm"]
        near = [reading for reading in spot if not above(reading.distance_mm, distance_mm)]
        if not near:
            return asked, f"no reading at {spot[0].position} within {plain(distance_mm)} mm", False
        reach = max(reading.distance_mm for reading in near)
        counted += [reading for reading in spot if reading.distance_mm >= reach]
    worst = max(counted, key=lambda reading: reading.h_ratio or 0)
    share = worst.h_ratio or 0
    return asked, f"{short(share * 100)} % at {worst.position}", above(rule["share_of_limit"], share)
