"""Stage: the declared exposures against the procedure for the device's type."""

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility.description import ON_A_LIMB, described_as
from rfreport.evaluation.plausibility.mentions import names_hotspot_mode
from rfreport.evaluation.sar.device import Device
from rfreport.evaluation.sar.exclusion import sar_regulators
from rfreport.evaluation.sar.exposures import NO_EXPOSURE, Exposures, extremity_is_waived
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import fixed, listing, plain
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.job.sar_schema import StateCause
from rfreport.job.schema import GroupForExposures
from rfreport.rules.numbers import above
from rfreport.rules.regulators import Threshold
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import device_types
from rfreport.rules.sar.positions import TIP, position_key

_ADD_EXPOSURE = "Add it under sar.exposures."


def check_exposures(job: Job, book: Rulebook, exposures: Exposures) -> FindingLog:
    """Return the findings about exposures that are missing, too far away, or that leave out a band."""
    log = FindingLog(job, book)
    _check_exposures_are_complete(log, exposures)
    _check_exposures_named_elsewhere(log, exposures)
    _check_bands_of_exposures(log, exposures)
    _check_position_names(log, exposures)
    _check_distances(log, exposures)
    _check_hotspot_distance(log, exposures)
    _check_size(log, exposures)
    _check_dongle_tip(log, exposures)
    _check_regulators(log, exposures)
    return log


def flag_missing_extremity(log: FindingLog, reason: str = "") -> None:
    """Report that a phablet needs extremity exposure, and that job.yaml does not declare it."""
    size = log.job.config.device.dimensions
    assert size is not None
    detail = f"At {plain(size.length)} × {plain(size.width)} mm it is a phablet, and needs extremity exposure{reason}."
    at = log.key("sar", "exposures")
    log.flag("input-missing", at, NO_EXPOSURE, detail, _ADD_EXPOSURE, rule="sar-phablet", exposure="extremity")


def _usual_exposures(log: FindingLog, device: Device) -> tuple[str, ...]:
    is_on_the_head = "head" in device.sar.exposures and not described_as(log.job.config, ON_A_LIMB)
    if device.kind is device_types.WEARABLE and ("body" in device.sar.exposures or is_on_the_head):
        return ()  # it is not worn on the wrist
    return device.kind.exposures


def _check_exposures_are_complete(log: FindingLog, exposures: Exposures) -> None:
    device, config, at = exposures.device, log.job.config, log.key("sar", "exposures")
    declared = list(device.sar.exposures)
    if exposures.is_phablet and "extremity" not in declared and extremity_is_waived(log):
        flag_missing_extremity(log)
    for exposure in _usual_exposures(log, device):
        if exposure not in declared:
            detail = f"This {device.sar.device_type} has no {exposure} exposure."
            remedy = f"{_ADD_EXPOSURE} If the device is never used in this way, accept this finding with a deviation."
            cause = "A usual exposure is left out"
            log.flag("input-missing", at, cause, detail, remedy, formerly="assumption", exposure=exposure)
    cause = "A usual exposure is taken not to apply"
    if device.kind is device_types.WEARABLE and not {"face", "head"} & {*declared}:
        remedy = "If it has a speaker for calls, add face exposure."
        log.flag("assumption", at, cause, "The wearable has no face exposure.", remedy, exposure="face")
    if not device.kind.exposures and declared == ["extremity"] and config.body_part == "head-body":
        remedy = "If the device comes near the body, add body exposure; else set body_part to limbs."
        log.flag("assumption", at, cause, "The job has only extremity exposure.", remedy, exposure="body")
    if config.body_part == "implant":
        cause, remedy = "SAR measurements of an implant are not evaluated", "Agree the method with the regulator."
        detail = "The limits and positions here are those of devices outside the body."
        log.flag("evaluation-required", log.key("body_part"), cause, detail, remedy)


def _check_exposures_named_elsewhere(log: FindingLog, exposures: Exposures) -> None:
    """A power, a tune-up limit, a power state or a group for an exposure shows that the device is used in that way."""
    device, config = exposures.device, log.job.config
    naming: dict[str, str] = {}
    if device.kind is device_types.HANDSET and names_hotspot_mode(config.device.description or ""):
        naming["hotspot"] = "A word in device.description"
    for group in config.simultaneous or ():
        if isinstance(group, GroupForExposures):
            naming |= dict.fromkeys(group.exposures, f"The group {' + '.join(group.members)}")
    for name, state in device.sar.states.items():
        naming |= dict.fromkeys(state.exposures, f"The power state {name}")
        if state.has_cause(StateCause.HOTSPOT):
            naming["hotspot"] = f"The power state {name}"
    naming |= {row.exposure: "The conducted_power table" for row in log.job.conducted_power if row.exposure}
    naming |= {row.exposure: "The tune_up table" for row in log.job.tune_up if row.exposure}
    have_own_finding = {*_usual_exposures(log, device), *(row.exposure for row in log.job.sar)}
    for exposure in sorted(naming.keys() - exposures.conditions.keys() - have_own_finding):
        code = "assumption"
        if exposure == "hotspot" and device.kind is device_types.HANDSET:
            code = "input-missing"  # its edges are tested in no other exposure
        cause = "An exposure that the job names is not evaluated"
        detail = f"{naming[exposure]} is for {exposure} exposure, which is not under sar.exposures."
        remedy = f"{_ADD_EXPOSURE} If the device is never used in this way, remove what names it."
        log.flag(code, log.key("sar", "exposures"), cause, detail, remedy, exposure=exposure)


def _check_bands_of_exposures(log: FindingLog, exposures: Exposures) -> None:
    device = exposures.device
    used = [band for band in device.bands if any(device.is_used_in(band, name) for name in device.sar.exposures)]
    for band in device.bands:
        if band not in used:
            detail, remedy = f"{band} is in the bands of none.", "List it under each exposure in which it transmits."
            at, cause = log.key("sar", "exposures"), "A band has no exposure"
            log.flag("input-missing", at, cause, detail, remedy, acceptable=False, band=band)
    for exposure in device.sar.exposures:
        at = log.key("sar", "exposures", exposure, "bands")
        not_listed = [band for band in used if not device.is_declared_in(band, exposure)]
        scanned = [band for band in not_listed if device.is_used_in(band, exposure)]
        left_out = [band for band in not_listed if band not in scanned]
        if left_out:
            cause, detail = "A band is taken to be off in an exposure", f"{exposure.capitalize()}: {listing(left_out)}."
            remedy = "Confirm it with the manufacturer. If the band can transmit there, add it to the exposure's bands."
            log.flag("assumption", at, cause, detail, remedy, band=left_out, exposure=exposure)
        if scanned:
            cause = "A band is taken to be on in an exposure that does not list it"
            detail = f"{exposure.capitalize()}: the sar table has scans of {listing(scanned)}."
            remedy = "Add the band to the exposure's bands, or correct the exposure of those scans."
            log.flag("assumption", at, cause, detail, remedy, band=scanned, exposure=exposure)


def _check_position_names(log: FindingLog, exposures: Exposures) -> None:
    for exposure, condition in exposures.conditions.items():
        for key, names in (("positions", condition.positions), ("accessories", condition.accessories)):
            for name in names:
                first = next(other for other in names if position_key(other) == position_key(name))
                if name_key(first) != name_key(name):
                    at, cause = log.key("sar", "exposures", exposure, key), f"Two {key} read as one"
                    remedy = "Remove one, or tell them apart by a further word or a number."
                    log.flag("input-missing", at, cause, f"{first} and {name}.", remedy, exposure=exposure)


def _greatest_distance(log: FindingLog, exposures: Exposures, exposure: str) -> Threshold | None:
    """The greatest test distance in mm that the procedure allows, with its rule. The head needs no rule."""
    book, size = log.book, log.job.config.device.dimensions
    if exposure == "head":
        return Threshold(0, "")
    if exposure == "hotspot" and size:
        return Threshold(device_types.hotspot_distance_mm(size.length, size.width, book), "sar-hotspot")
    if exposure == "hotspot":
        return Threshold(book["sar-hotspot"]["large_mm"], "sar-hotspot")
    if exposure == "extremity" and exposures.is_phablet:
        return Threshold(book["sar-phablet"]["distance_mm"], "sar-phablet")
    by_type = exposures.device.kind.distances.get(exposure)
    if by_type:
        return Threshold(by_type.read(book), by_type.rule)
    return None


def _check_distances(log: FindingLog, exposures: Exposures) -> None:
    for exposure, condition in exposures.conditions.items():
        at, greatest = log.key("sar", "exposures", exposure, "distance"), _greatest_distance(log, exposures, exposure)
        stated = f"{exposure.capitalize()} exposure is at {plain(condition.distance)} mm"
        if greatest is None:
            _check_distance_is_usual(log, exposure, condition.distance, stated)
            continue
        if greatest.rule:
            log.rely_on(greatest.rule)
        if above(condition.distance, greatest.value):
            allowed = f"{plain(greatest.value)} mm"
            if greatest.value:
                allowed += " or closer"
            cause = "A test distance is greater than the procedure allows"
            detail, remedy = f"{stated}; this device is tested at {allowed}.", "Correct it, and scan at that distance."
            if exposure == "head":
                remedy += " For a device that is held in front of the mouth, use the exposure face."
            log.flag("distance-mismatch", at, cause, detail, remedy, rule=greatest.rule or None, exposure=exposure)


def _check_distance_is_usual(log: FindingLog, exposure: str, distance_mm: float, stated: str) -> None:
    """No procedure names this distance, so it is held against the greatest that any procedure allows."""
    at, cause = log.key("sar", "exposures", exposure, "distance"), "A test distance is too great for its exposure"
    remedy = "Test at the smallest distance in normal use. If this is that distance, say why in a deviation."
    furthest = log.book.look_up("sar-body-worn").values["distance_mm"]
    if above(distance_mm, furthest):
        detail = f"{stated}; a device that is worn or held is tested at {plain(furthest)} mm or closer."
        log.flag("implausible", at, cause, detail, remedy, exposure=exposure)
    elif exposure == "extremity" and above(distance_mm, 0):
        detail = f"{stated}; a device that is held or worn on a limb is usually tested in contact."
        log.flag("implausible", at, cause, detail, remedy, severity=Severity.WARNING, exposure=exposure)


def _check_hotspot_distance(log: FindingLog, exposures: Exposures) -> None:
    hotspot, body = exposures.conditions.get("hotspot"), exposures.conditions.get("body")
    if hotspot is None:
        return
    at, rule = log.key("sar", "exposures", "hotspot", "distance"), log.book["sar-hotspot"]
    if log.job.config.device.dimensions is None and above(hotspot.distance, rule["small_mm"]):
        detail = f"Its distance holds above {plain(rule['large_length_mm'])} × {plain(rule['large_width_mm'])} mm."
        cause = "The device is taken to be large enough for its hotspot distance"
        log.flag("assumption", at, cause, detail, "Give device.dimensions.", rule="sar-hotspot", exposure="hotspot")
    if body and above(hotspot.distance, body.distance):
        detail = f"Hotspot is at {plain(hotspot.distance)} mm, and body-worn at {plain(body.distance)} mm."
        cause = "Hotspot mode is taken to be off while the device is worn"
        remedy = "Otherwise test hotspot mode at the body-worn distance."
        log.flag("assumption", at, cause, detail, remedy, rule="sar-hotspot", exposure="hotspot")


def _check_size(log: FindingLog, exposures: Exposures) -> None:
    kind, size = exposures.device.kind, log.job.config.device.dimensions
    if kind is device_types.HANDSET and size:
        log.rely_on("sar-phablet")
    if kind is device_types.HANDSET and size is None and "extremity" not in exposures.conditions:
        cause = "The handset is taken to be no phablet"
        detail = "The job gives no dimensions, and a phablet also needs 10-g SAR in contact."
        at, remedy = log.key("device"), "Give device.dimensions."
        log.flag("assumption", at, cause, detail, remedy, rule="sar-phablet", item="device.dimensions")
    if kind is device_types.TABLET and size and not device_types.is_full_size_tablet(size.length, size.width, log.book):
        detail = f"The procedure is for a diagonal over {fixed(log.book['sar-tablet']['diagonal_above_mm'], 0)} mm."
        cause, remedy = "A small device is tested as a tablet", "Consider the device type umpc."
        log.flag("assumption", log.key("sar", "device_type"), cause, detail, remedy, rule="sar-tablet", item="tablet")


def _check_dongle_tip(log: FindingLog, exposures: Exposures) -> None:
    if exposures.device.kind is not device_types.USB_DONGLE or "body" not in exposures.conditions:
        return
    is_located = all(exposures.depth_mm(each.antenna, TIP) is not None for each in exposures.device.transmitters)
    if is_located or exposures.is_known("body", TIP):
        return
    within = plain(device_types.DONGLE_TIP_REACH.read(log.book))
    cause = "The antenna is taken to be far from the dongle's tip"
    detail = f"The tip is tested if an antenna is within {within} mm of it, and the job does not give that distance."
    remedy = "Give each antenna's distance from the Tip under sar.antennas."
    log.flag("assumption", log.key("sar", "antennas"), cause, detail, remedy, rule="sar-dongle", position=TIP)


def _check_regulators(log: FindingLog, exposures: Exposures) -> None:
    body, is_handset = exposures.conditions.get("body"), exposures.device.kind is device_types.HANDSET
    for regulator in sar_regulators(log):
        greatest = regulator.greatest_body_distance()
        if body and greatest and above(body.distance, greatest.value):
            cause = f"The body-worn distance is greater than {regulator.name} allows"
            detail = f"It is {plain(body.distance)} mm; {regulator.edition_title} allows {plain(greatest.value)} mm."
            at, remedy = log.key("sar", "exposures", "body", "distance"), "Check the rule, and scan at that distance."
            log.rely_on(greatest.rule)
            log.flag("assumption", at, cause, detail, remedy, rule=greatest.rule, exposure="body")
        if is_handset and regulator.hand_sar_rule and "extremity" not in exposures.device.sar.exposures:
            cause = f"The handset has no hand SAR for {regulator.name}"
            detail, remedy = f"{regulator.edition_title} asks for it.", "Check the rule, and add extremity exposure."
            log.rely_on(regulator.hand_sar_rule)
            at = log.key("sar", "exposures")
            log.flag("assumption", at, cause, detail, remedy, rule=regulator.hand_sar_rule, exposure="extremity")
