"""Who is exposed and how: the device's type, the body part and the environment, against the device."""

from collections.abc import Iterator, Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility.description import (
    AT_THE_HEAD_OR_BODY,
    CARRIED,
    FOR_CONSUMERS,
    IMPLANT,
    PHONE,
    TABLET,
    TWO_WAY_RADIO,
    described_as,
    is_also_a_tablet,
    may_stay_in_place,
    seems_for_workers,
)
from rfreport.evaluation.plausibility.trials import ClearedSource, no_longer_cleared
from rfreport.evaluation.results import Results
from rfreport.evaluation.sums import Method
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import listing
from rfreport.job.sar_schema import Sar
from rfreport.job.schema import JobFile
from rfreport.rules.numbers import above
from rfreport.rules.sar.device_types import DEVICE_TYPES

_CONSUMER_TYPES = ("handset", "tablet", "laptop", "umpc", "wearable", "usb-dongle", "router")


def check_type_against_description(log: FindingLog, sar: Sar) -> None:
    """The type decides what is tested, so it must not ask for less than the device that is described needs."""
    config, at = log.job.config, log.key("sar", "device_type")
    if lack := _lack_for_description(config, sar):
        name, what, usual = lack
        cause = "The device's type does not fit its description"
        detail = f'It is described as "{name}", but has the type {sar.device_type} and {what}.'
        log.flag(
            "implausible",
            at,
            cause,
            detail,
            f"{usual}, or correct the description.",
            severity=Severity.error_if(not may_stay_in_place(config)),
            item=sar.device_type,
        )
    elif sar.device_type == "laptop" and is_also_a_tablet(config) and _lacks_edges(sar):
        cause, detail = "A convertible is tested only as a laptop", "As a tablet, its back and edges touch the body."
        log.flag("assumption", at, cause, detail, "Set sar.device_type to tablet.", item=sar.device_type)


def _lack_for_description(config: JobFile, sar: Sar) -> tuple[str, str, str] | None:
    """The described device, what the job lacks for it, and the remedy. A type that asks for it has its own finding."""
    kind, body, exposures = sar.device_type, sar.exposures.get("body"), sar.exposures.keys()
    if (name := described_as(config, PHONE)) and kind not in ("handset", "ptt") and "head" not in exposures:
        return name, "has no head exposure", "Set sar.device_type to handset"
    if (name := described_as(config, TABLET)) and kind in ("other", "router", "laptop"):
        if body is None or above(body.distance, 0):
            return name, "is not tested in contact with the body", "Set sar.device_type to tablet"
        if _lacks_edges(sar) and not is_also_a_tablet(config):
            return name, "is not tested at its back and each edge", "Set sar.device_type to tablet"
    if (name := described_as(config, TWO_WAY_RADIO)) and kind != "ptt" and exposures.isdisjoint({"face", "head"}):
        return name, "has no face exposure", "Set sar.device_type to ptt"
    if (name := described_as(config, AT_THE_HEAD_OR_BODY)) and exposures == {"extremity"}:
        return name, "is tested only for the limbs", "Add head or body exposure"
    return None


def _lacks_edges(sar: Sar) -> bool:
    body = sar.exposures.get("body")
    positions = (body and body.positions) or DEVICE_TYPES[sar.device_type].usual_positions("body")
    return len(positions) < len(DEVICE_TYPES["tablet"].usual_positions("body"))


def check_implant(log: FindingLog, results: Results) -> None:
    """An implant has far lower exemption levels than a device outside the body."""
    name = described_as(log.job.config, IMPLANT)
    if name is None or log.job.config.body_part == "implant":
        return
    detail, failing = f'It is described as "{name}".', no_longer_cleared(results, body_part="implant")
    if failing:
        detail += f" In an implant, nothing would clear {listing(dict.fromkeys(failing))}."
    cause, remedy = "An implant is judged as a device outside the body", "Set body_part to implant."
    severity = Severity.error_if(failing or log.job.config.sar)
    log.flag("implausible", log.key("body_part"), cause, detail, remedy, severity=severity, item="implant")


def check_body_part(log: FindingLog, results: Results, sources: Sequence[ClearedSource]) -> None:
    """The limits for limbs are higher, and do not hold for a device that is used at the head or the body."""
    config = log.job.config
    if config.body_part != "limbs":
        return
    elsewhere = [exposure for exposure in (config.sar.exposures if config.sar else ()) if exposure != "extremity"]
    described = described_as(config, AT_THE_HEAD_OR_BODY)
    if not sources or not (elsewhere or described):
        return
    detail = f"The job has {listing(elsewhere)} exposure." if elsewhere else f'It is described as "{described}".'
    failing = no_longer_cleared(results, body_part="head-body")
    if failing:
        detail += f" At the head or body, nothing would clear {listing(dict.fromkeys(failing))}."
    cause = "The sources are judged for the limbs, but the device is used at the head or body"
    severity = Severity.error_if(failing and (elsewhere or not may_stay_in_place(config)))
    log.flag("implausible", log.key("body_part"), cause, detail, "Remove body_part.", severity=severity, item="limbs")


def check_environment(log: FindingLog, results: Results) -> None:
    """Occupational limits hold only for people who know of their exposure and can control it."""
    config = log.job.config
    if config.environment != "occupational":
        return
    device = described_as(config, FOR_CONSUMERS)
    if config.sar and config.sar.device_type in _CONSUMER_TYPES:
        device = config.sar.device_type
    if device is None:
        if not seems_for_workers(config) and (config.sar is None or config.sar.device_type == "other"):
            _flag_unknown_users(log, results)
        return
    detail = f"Such a device ({device}) takes the limits for the general population."
    over = list(dict.fromkeys(_over_general_limits(results)))
    if over:
        detail += f" They are not met by {listing(over)}."
    may_be_for_workers = seems_for_workers(config) and not config.sar and not described_as(config, CARRIED)
    remedy = "Remove environment: occupational. If only trained workers use the device, say so in a deviation."
    cause, at = "Occupational limits are applied to a consumer device", log.key("environment")
    log.flag(
        "implausible",
        at,
        cause,
        detail,
        remedy,
        severity=Severity.error_if(over and not may_be_for_workers),
        item="occupational",
    )


def _flag_unknown_users(log: FindingLog, results: Results) -> None:
    """Neither the description nor the type says whether the device is for consumers."""
    if over := list(dict.fromkeys(_over_general_limits(results))):
        cause = "The device is taken to be used only by trained workers"
        detail = f"The job does not say who uses it, and the general limits are not met by {listing(over)}."
        remedy = "If that is so, write professional use under device.use_case. Otherwise remove environment."
        log.flag("assumption", log.key("environment"), cause, detail, remedy, item="occupational")


def _over_general_limits(results: Results) -> Iterator[str]:
    for regulator in results.job.config.rules.regulators(results.book):
        if not regulator.evaluates_sar:
            continue
        for scan in results.sar:
            if above(scan.reported_sar or scan.measured_sar or 0, regulator.sar_limit(scan.exposure).w_kg):
                yield scan.band
        for row in results.simultaneous:
            if row.method == Method.SUM_OF_SAR and above(
                row.value or 0, regulator.sar_limit(row.exposure or "body").w_kg
            ):
                yield row.group
        for density in results.power_density:
            limit = density.frequency_mhz and regulator.local_density_limit(density.frequency_mhz)
            if limit and above(density.reported or 0, limit.value):
                yield density.band
    yield from no_longer_cleared(results, environment="general")
