"""Who is exposed and how: the device's type, the body part and the environment, against the device."""

from collections.abc import Iterator, Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility.description import (
    AT_THE_HEAD_OR_BODY,
    FOR_CONSUMERS,
    PHONE,
    TABLET,
    described_as,
    may_stay_in_place,
)
from rfreport.evaluation.plausibility.trials import ClearedSource, no_longer_cleared
from rfreport.evaluation.results import Results
from rfreport.evaluation.sums import Method
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import listing
from rfreport.job.sar_schema import Sar
from rfreport.rules.numbers import above

_CONSUMER_TYPES = ("handset", "tablet", "laptop", "umpc", "wearable", "usb-dongle", "router")


def check_type_against_description(log: FindingLog, sar: Sar) -> None:
    """The types `other` and `router` ask for no exposure, so they must not stand for a phone or a tablet."""
    if sar.device_type not in ("other", "router"):
        return
    body = sar.exposures.get("body")
    if (name := described_as(log.job.config, PHONE)) and "head" not in sar.exposures:
        lack, usual_type = "has no head exposure", "handset"
    elif (name := described_as(log.job.config, TABLET)) and (body is None or above(body.distance, 0)):
        lack, usual_type = "is not tested in contact with the body", "tablet"
    else:
        return
    cause = "The device's type does not fit its description"
    detail = f'It is described as "{name}", but has the type {sar.device_type} and {lack}.'
    remedy = f"Set sar.device_type to {usual_type}, or correct the description."
    log.flag("implausible", log.key("sar", "device_type"), cause, detail, remedy, item=sar.device_type)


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
        if config.device.description is None and (config.sar is None or config.sar.device_type == "other"):
            _flag_unknown_users(log, results)
        return
    detail = f"A {device} takes the limits for the general population."
    over = list(dict.fromkeys(_over_general_limits(results)))
    if over:
        detail += f" They are not met by {listing(over)}."
    remedy = "Remove environment: occupational. If only trained workers use the device, say so in a deviation."
    cause, at = "Occupational limits are applied to a consumer device", log.key("environment")
    log.flag(
        "implausible",
        at,
        cause,
        detail,
        remedy,
        severity=Severity.error_if(over),
        item="occupational",
    )


def _flag_unknown_users(log: FindingLog, results: Results) -> None:
    """With no description and no type, nothing says whether the device is for consumers."""
    if over := list(dict.fromkeys(_over_general_limits(results))):
        cause = "The device is taken to be used only by trained workers"
        detail = f"The job does not say what it is, and the general limits are not met by {listing(over)}."
        log.flag("assumption", log.key("environment"), cause, detail, "Give device.description.", item="occupational")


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
