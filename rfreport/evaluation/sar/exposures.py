"""The exposure conditions of the device: their positions, test distances, and how deep each antenna lies."""

from collections.abc import Mapping
from dataclasses import dataclass

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sar.antenna_names import antennas_in
from rfreport.evaluation.sar.device import Device, Transmitter
from rfreport.job.model import Job
from rfreport.job.names import name_key
from rfreport.job.sar_schema import ExposureCondition
from rfreport.rules.numbers import above
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import device_types
from rfreport.rules.sar.device_types import RuleValue
from rfreport.rules.sar.limits import EXPOSURES
from rfreport.rules.sar.positions import HEADSET, TIP, has_headset, position_key, with_accessory, without_accessory

NO_EXPOSURE = "An exposure is missing"


@dataclass(frozen=True, eq=False)
class Exposures:
    """The exposures in the report's order. `describe_exposures` makes one.

    A phablet has extremity exposure even if job.yaml does not declare it, because its hotspot scans may show that
    it needs no scan there.
    """

    device: Device
    book: Rulebook
    is_phablet: bool
    conditions: Mapping[str, ExposureCondition]
    positions: Mapping[str, list[str]]  # by exposure
    spellings: Mapping[str, Mapping[str, str]]  # by exposure, the position that each position key means
    depths: Mapping[str, Mapping[str, float]]  # in mm, by the keys of antenna and position
    has_spare_antenna: bool  # `sar.antennas` lists one that no band names
    states: Mapping[tuple[str, str | None, str], list[str | None]]  # by band, antenna and exposure

    def is_known(self, exposure: str, position: str) -> bool:
        """Whether the position is one of the exposure's, maybe with a headset."""
        return self._listed(exposure, position) is not None

    def spelling(self, exposure: str, position: str) -> str:
        """Return the position as job.yaml or the procedure spells it."""
        return self._listed(exposure, position) or position

    def order(self, exposure: str, position: str) -> tuple[int, str]:
        """Return a key that sorts the exposure's positions as listed, and then the others by name."""
        positions, listed = self.positions.get(exposure, []), self.spelling(exposure, position)
        if listed in positions:
            return positions.index(listed), position
        return len(positions), position

    def test_distance_mm(
        self, band: str, antenna: str | None, state: str | None, exposure: str, position: str
    ) -> float:
        """Return the greatest distance at which a scan counts: the exposure's, or just inside a sensor's trigger."""
        distance = self.state_distance_mm(band, antenna, state, exposure, position)
        if distance is None:
            return self.conditions[exposure].distance
        return distance

    def state_distance_mm(
        self, band: str, antenna: str | None, state: str | None, exposure: str, position: str
    ) -> float | None:
        """Return the distance at which a power state is scanned at a position; None if no sensor triggers it there."""
        all_states = self.states.get((band, antenna, exposure), [])
        if has_headset(position):
            position = position.rpartition("+")[0]
        return self.device.states.distance_mm(state, all_states, position, self.conditions[exposure].distance)

    def depth_mm(self, antenna: str | None, position: str) -> float | None:
        """Return how far inside a surface the antenna lies; None where the job does not say."""
        key = position_key(without_accessory(position))
        if antenna is not None and name_key(antenna) in self.depths:
            return self.depths[name_key(antenna)].get(key)
        if antenna is not None:
            # Of antennas that were measured together, the nearest counts.
            parts = [self.depths.get(part, {}) for part in antennas_in(antenna)]
            if all(key in depths for depths in parts):
                return min(depths[key] for depths in parts)
            return None
        # A band that names no antenna may use any, so the nearest counts. If other bands name all that are listed,
        # it may be on one that is not.
        if self.has_spare_antenna and all(key in depths for depths in self.depths.values()):
            return min(depths[key] for depths in self.depths.values())
        return None

    def reach(self, exposure: str, position: str) -> RuleValue | None:
        """Return the rule, if there is one, by which a surface is tested only with an antenna near it."""
        kind = self.device.kind
        if kind is device_types.USB_DONGLE and position == TIP and not self.conditions[exposure].positions:
            return device_types.DONGLE_TIP_REACH
        if exposure == "hotspot":
            return device_types.HOTSPOT_REACH
        if exposure == "extremity" and self.is_phablet:
            return device_types.PHABLET_REACH
        return kind.reach.get(exposure)

    def is_out_of_reach(self, exposure: str, antenna: str | None, position: str) -> bool:
        """Whether a surface is too far from the antenna to be tested."""
        reach, depth = self.reach(exposure, position), self.depth_mm(antenna, position)
        return reach is not None and depth is not None and above(depth, reach.read(self.book))

    def of(self, transmitter: Transmitter) -> list[str]:
        """Return the exposures in which the transmitter is used."""
        return [name for name in self.conditions if (transmitter.band.name, transmitter.antenna, name) in self.states]

    def _listed(self, exposure: str, position: str) -> str | None:
        spellings, key = self.spellings.get(exposure, {}), position_key(position)
        if key in spellings:
            return spellings[key]
        without_headset = key.rpartition("+")[0]
        if has_headset(position) and without_headset in spellings:
            return with_accessory(spellings[without_headset], HEADSET)
        return None


def describe_exposures(job: Job, book: Rulebook, device: Device) -> Exposures:
    """Work out the positions of each exposure, and the power states of each transmitter there."""
    sar, size = device.sar, job.config.device.dimensions
    is_phablet = False
    if device.kind is device_types.HANDSET and size:
        is_phablet = device_types.is_phablet(size.length, size.width, size.display, book)
    declared: dict[str, ExposureCondition] = {str(name): condition for name, condition in sar.exposures.items()}
    if is_phablet and "extremity" not in declared and not extremity_is_waived(FindingLog(job, book)):
        declared["extremity"] = ExposureCondition.model_construct(distance=float(book["sar-phablet"]["distance_mm"]))
    conditions = {name: declared[name] for name in EXPOSURES if name in declared}

    depths = _depths(sar.antennas)
    named_antennas = {name_key(each.antenna or "") for each in device.transmitters}
    named_antennas |= {part for each in device.transmitters if each.antenna for part in antennas_in(each.antenna)}
    positions = {name: _positions(device, name, condition, depths, book) for name, condition in conditions.items()}
    return Exposures(
        device=device,
        book=book,
        is_phablet=is_phablet,
        conditions=conditions,
        positions=positions,
        spellings={name: _spellings(device, name, positions[name]) for name in conditions},
        depths=depths,
        has_spare_antenna=bool(depths.keys() - named_antennas),
        states={
            (transmitter.band.name, transmitter.antenna, name): device.states_in(transmitter, name)
            for transmitter in device.transmitters
            for name in conditions
            if device.is_used_in(transmitter.band.name, name)
        },
    )


def extremity_is_waived(log: FindingLog) -> bool:
    """Whether a deviation accepts that a phablet has no extremity exposure."""
    return log.would_accept("input-missing", NO_EXPOSURE, exposure="extremity")


def _depths(antennas: Mapping[str, Mapping[str, float]]) -> dict[str, dict[str, float]]:
    """Where two spellings mean one surface, such as `Back` and `Rear`, the smaller distance counts."""
    depths: dict[str, dict[str, float]] = {}
    for antenna, by_position in antennas.items():
        own = depths.setdefault(name_key(antenna), {})
        for position, mm in by_position.items():
            own[position_key(position)] = min(mm, own.get(position_key(position), mm))
    return depths


def _positions(
    device: Device,
    exposure: str,
    condition: ExposureCondition,
    depths: Mapping[str, Mapping[str, float]],
    book: Rulebook,
) -> list[str]:
    bare = list(condition.positions or device.kind.usual_positions(exposure))
    if device.kind is device_types.USB_DONGLE and exposure == "body":
        tips = [by_position[position_key(TIP)] for by_position in depths.values() if position_key(TIP) in by_position]
        if tips and not above(min(tips), device_types.DONGLE_TIP_REACH.read(book)):
            bare.append(TIP)
    with_accessories = [with_accessory(name, accessory) for accessory in condition.accessories for name in bare]
    if with_accessories and device.kind.worn_by_accessory and exposure == "body":
        bare = []
    unique: dict[str, str] = {}
    for name in bare + with_accessories:
        unique.setdefault(position_key(name), name)
    return list(unique.values())


def _spellings(device: Device, exposure: str, positions: list[str]) -> dict[str, str]:
    spellings = {position_key(name): name for name in positions}
    for other_name, usual_name in device.kind.other_names.items():
        if position_key(usual_name) in spellings:
            spellings.setdefault(position_key(other_name), spellings[position_key(usual_name)])
    return spellings
