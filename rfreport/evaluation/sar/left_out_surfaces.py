"""The usual positions that a job's own list of positions leaves out."""

from collections.abc import Set
from dataclasses import replace

from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.plausibility.description import PHONE, WORN_ON_THE_HEAD, described_as
from rfreport.evaluation.sar.condition_setup import ConditionSetup
from rfreport.evaluation.sar.conditions import Plan
from rfreport.evaluation.sar.exclusion import Setting
from rfreport.evaluation.wording import listing
from rfreport.rules.sar.device_types import OTHER_DEVICE, WEARABLE
from rfreport.rules.sar.positions import HEAD, SURFACES, TIP, position_key, without_accessory


def flag_surfaces_left_out(setup: ConditionSetup, plan: Plan) -> None:
    """Report each usual position that is not listed, and that some band would have to be scanned at."""
    log, kind = setup.log, plan.device.kind
    for exposure, condition in plan.exposures.conditions.items():
        if not condition.positions:
            continue
        if not _procedure_names_positions(log, plan, exposure):
            _flag_untested_surfaces(setup, plan, exposure)
            continue
        usual = {position_key(name): name for name in kind.usual_positions(exposure)}
        meanings = {position_key(other): position_key(name) for other, name in kind.other_names.items()}
        listed = {position_key(without_accessory(name)) for name in condition.positions}
        listed = {meanings.get(key, key) for key in listed}
        needed = _needed(setup, plan, exposure, [name for key, name in usual.items() if key not in listed])
        if not needed:
            continue
        at, detail = log.key("sar", "exposures", exposure, "positions"), f"{exposure.capitalize()}: {listing(needed)}."
        # An edge such as `Edge 3` need not be listed if sar.antennas shows that it needs no scan.
        located = _located_surfaces(plan)
        far = located.keys() - set(map(position_key, _needed(setup, plan, exposure, list(located.values()))))
        if len(_own_names(listed | (far - meanings.keys()), usual.keys())) >= len(needed):
            cause = "The job's own positions are taken to stand for the usual ones"
            remedy = "Check that each of these was tested. The lab profile can map the lab's names to them."
            log.flag("assumption", at, cause, detail, remedy, exposure=exposure)
            continue
        _flag_left_out(log, at, exposure, needed)


def _flag_untested_surfaces(setup: ConditionSetup, plan: Plan, exposure: str) -> None:
    """The lab may choose its positions. But a router's surfaces, and those that it gives a distance from, are named."""
    tested = {position_key(without_accessory(name)) for names in plan.exposures.positions.values() for name in names}
    located = _located_surfaces(plan)
    if plan.device.sar.device_type == "router":
        located |= {position_key(name): name for name in SURFACES}
    if needed := _needed(setup, plan, exposure, [name for key, name in located.items() if key not in tested]):
        at, cause = (
            setup.log.key("sar", "exposures", exposure),
            "A surface that is not tested is taken not to face the user",
        )
        detail, remedy = f"{exposure.capitalize()}: {listing(needed)}.", "If it can, add it to positions."
        setup.log.flag("assumption", at, cause, detail, remedy, exposure=exposure, position=needed)


def _located_surfaces(plan: Plan) -> dict[str, str]:
    """Each surface from which `sar.antennas` gives a distance, by its key."""
    return {position_key(name): name for depths in plan.device.sar.antennas.values() for name in depths}


def _own_names(listed: Set[str], usual: Set[str]) -> set[str]:
    """The keys of the listed positions that may be the lab's names for usual ones.

    `Back with clip` is a second scan of the back. A handset's `Left` is not its front, nor is a dongle's tip its side.
    """
    other_surfaces = {position_key(TIP)}
    surfaces, undersides = set(map(position_key, SURFACES)), set(map(position_key, ("Back", "Bottom")))
    if usual <= surfaces:
        other_surfaces |= surfaces
    if len(usual) == 1 and usual <= undersides:
        other_surfaces -= undersides  # labs use both words for the underside of a laptop or a watch
    return {key.partition("+")[0] for key in listed} - usual - other_surfaces


def _flag_left_out(log: FindingLog, at: Place, exposure: str, positions: list[str]) -> None:
    """The positions that a deviation names get a finding of their own, so that it does not accept the others."""
    cause = "A usual position is left out"
    remedy = (
        "Add each to positions, under any name. One that sar.antennas puts far from every antenna needs no scan. "
        "If the device is never used in this way, accept this finding with a deviation."
    )
    for names in log.split_by_deviations("input-missing", cause, "position", positions, exposure=exposure):
        detail = f"{exposure.capitalize()}: {listing(names)}."
        log.flag("input-missing", at, cause, detail, remedy, formerly="assumption", exposure=exposure, position=names)


def _procedure_names_positions(log: FindingLog, plan: Plan, exposure: str) -> bool:
    """Where no procedure does, the lab chooses the positions by how the device is used."""
    if exposure == "hotspot":
        return plan.device.kind is not OTHER_DEVICE
    if exposure == "extremity" and plan.exposures.is_phablet:
        return True
    if exposure == "head":
        return _is_held_to_the_ear(log, plan)
    return exposure in plan.device.kind.exposures


def _is_held_to_the_ear(log: FindingLog, plan: Plan) -> bool:
    """Cheek and tilt are for a phone. Headphones, glasses and an X-ray panel have positions of their own."""
    if plan.device.kind not in (OTHER_DEVICE, WEARABLE) or described_as(log.job.config, PHONE):
        return True
    listed = set(map(position_key, plan.exposures.conditions["head"].positions))
    return not listed.isdisjoint(map(position_key, HEAD)) and not described_as(log.job.config, WORN_ON_THE_HEAD)


def _needed(setup: ConditionSetup, plan: Plan, exposure: str, positions: list[str]) -> list[str]:
    """Those of the positions at which a band is neither excluded nor too far from the surface."""
    # This only tries the positions out, so its findings and rules are not kept.
    trial = replace(setup, log=FindingLog(setup.log.job, setup.log.book))
    exposures, needed = plan.exposures, set[str]()
    for transmitter in plan.device.transmitters:
        if exposure not in exposures.of(transmitter):
            continue
        if (transmitter, exposure) not in plan.conditions:
            # Above the range of SAR it needs power density, from which no power excludes it.
            needed |= {name for name in positions if not exposures.is_out_of_reach(exposure, transmitter.antenna, name)}
            continue
        hotspot = plan.conditions.get((transmitter, "hotspot"), [])
        for state in exposures.states[transmitter.band.name, transmitter.antenna, exposure]:
            setting = Setting(transmitter, exposure, state)
            distances = trial.distances(setting, positions)
            left_out, _ = trial.left_out(setting, distances, hotspot)
            needed |= distances.keys() - left_out.keys()
    return [position for position in positions if position in needed]
