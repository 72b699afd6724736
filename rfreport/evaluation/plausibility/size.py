"""The device's size against its type, and the depths of its antennas against its size."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.results import Results
from rfreport.evaluation.sums import Method
from rfreport.evaluation.verdicts import CLEARED, Severity
from rfreport.evaluation.wording import listing, plain
from rfreport.job.names import name_key
from rfreport.job.sar_schema import Sar
from rfreport.job.schema import JobFile
from rfreport.rules.numbers import above
from rfreport.rules.sar.positions import DONGLE, HEAD, position_key, without_accessory

SLACK_MM = 2  # dimensions and depths are rounded, and a camera or a clip may stand out
_FACES = {position_key(name) for name in ("Front", "Back", "Bottom face", *HEAD, *DONGLE[:2])}
_DONGLE_SIDES = {position_key(name) for name in DONGLE[2:]}
_NUMBERED_EDGES = [position_key(f"Edge {number}") for number in "1234"]
_OPPOSITES = (("Front", "Back"), ("Left", "Right"), ("Top", "Bottom"))
# The shortest that the longest side of each type can be. Less than this is a length in cm that was typed as mm.
_SHORTEST_MM = {"handset": 40, "tablet": 100, "laptop": 150, "umpc": 40, "ptt": 40, "usb-dongle": 10, "router": 30}
# The largest diagonal of each type, for a job that gives no dimensions.
_LARGEST_MM = {"handset": 250, "umpc": 250, "usb-dongle": 200, "wearable": 250, "laptop": 700}
_LARGEST_OTHER_MM = 600
_WIDEST_HANDSET_MM = 100  # a wider one does not fit into a hand, unless it folds
_LONGEST_PORTABLE_MM = 1000


@dataclass(frozen=True)
class Housing:
    """The device's sides in mm, from the longest to the shortest. A job may leave out the thickness."""

    length: float
    width: float
    thickness: float | None
    folds_open: bool

    @classmethod
    def in_job(cls, config: JobFile) -> "Housing | None":
        """The housing of a job's device, in whatever order its sides were typed; None if it gives no dimensions."""
        size = config.device.dimensions
        if size is None:
            return None
        length, width, thickness = sorted((size.length, size.width, size.thickness or 0), reverse=True)
        return cls(length, width, thickness or None, config.sar is not None and config.sar.device_type == "laptop")

    @property
    def diagonal(self) -> float:
        """Of the largest face."""
        return math.hypot(self.length, self.width)

    def greatest_depth(self, position: str) -> float:
        """How far from a surface anything inside the device can be."""
        if self.folds_open:
            return self.diagonal + self.width
        key = position_key(without_accessory(position))
        if key in _FACES:
            return self.thickness or self.width
        if key in _DONGLE_SIDES:
            return self.width
        if key in {position_key(name) for pair in _OPPOSITES for name in pair}:
            return self.length
        return self.diagonal

    def __str__(self) -> str:
        return " × ".join(map(plain, filter(None, (self.length, self.width, self.thickness)))) + " mm"


def largest_mm(device_type: str) -> float:
    """Return the greatest distance between two points of any device of this type."""
    return _LARGEST_MM.get(device_type, _LARGEST_OTHER_MM)


def check_device_type(log: FindingLog, sar: Sar, housing: Housing) -> None:
    """The type decides the test distances, so a large device with the type of a small one is tested too far away."""
    kind, at = sar.device_type, log.key("device", "dimensions")
    is_tablet_sized = above(housing.diagonal, log.book.look_up("sar-tablet").values["diagonal_above_mm"])
    if kind != "umpc":  # a strap or a whip antenna makes a device long, and no tablet
        is_tablet_sized = is_tablet_sized and above(housing.width, _WIDEST_HANDSET_MM)
    if is_tablet_sized and kind in ("handset", "umpc", "usb-dongle", "wearable"):
        body = sar.exposures.get("body")
        is_in_contact = (body is None and kind == "wearable") or (body is not None and body.distance == 0)
        severity = Severity.error_if(not is_in_contact)
        detail = f"{housing} is the size of a tablet, which is tested in contact; the type is {kind}."
        remedy = "Correct sar.device_type, or the dimensions and their unit."
        log.flag(
            "implausible", at, "The device is too large for its type", detail, remedy, severity=severity, item=kind
        )
    elif above(_SHORTEST_MM.get(kind, 0), housing.length):
        # The size of a handset decides whether it is a phablet, and that of a mini-tablet whether it is a tablet.
        severity = Severity.error_if(kind in ("handset", "umpc"))
        detail, remedy = f"No {kind} is as small as {housing}.", "Check the unit of the dimensions."
        log.flag(
            "implausible", at, "The device is too small for its type", detail, remedy, severity=severity, item=kind
        )
    elif above(housing.length, _LONGEST_PORTABLE_MM) and kind != "other":
        detail, remedy = f"No {kind} is as large as {housing}.", "Check the unit of the dimensions."
        log.flag(
            "implausible", at, "The device is too large to carry", detail, remedy, severity=Severity.WARNING, item=kind
        )


def flag_type_unchecked(log: FindingLog, sar: Sar) -> None:
    """Only its size tells a mini-tablet from a tablet. A handset without dimensions has a finding of its own."""
    if sar.device_type == "umpc" and any(above(each.distance, 0) for each in sar.exposures.values()):
        cause, remedy = "The device is taken to be small enough for its type", "Give device.dimensions."
        detail = "The job gives no dimensions, and a tablet that is larger than a umpc is tested in contact."
        log.flag("assumption", log.key("sar", "device_type"), cause, detail, remedy, item="dimensions")


def check_antenna_separation(log: FindingLog, housing: Housing, sums: Sequence[Simultaneous]) -> None:
    """Antennas that are far enough apart need no sum, so a separation that is too great can hide one."""
    separation = log.job.config.antenna_separation
    if separation is None or not above(separation, housing.diagonal + SLACK_MM):
        return
    by_sum = {(row.group, row.regulator) for row in sums if row.verdict in CLEARED and row.separation_mm is None}
    by_separation = {(row.group, row.regulator) for row in sums if row.method == Method.ONE_MILLIWATT_EACH}
    cause = "The antennas are further apart than the device is large"
    detail = f"They are {plain(separation)} mm apart, in a device of {housing}."
    remedy, severity = "Correct antenna_separation, or device.dimensions.", Severity.error_if(by_separation - by_sum)
    log.flag("implausible", log.key("antenna_separation"), cause, detail, remedy, severity=severity, item="antennas")


def check_depths(log: FindingLog, sar: Sar, housing: Housing | None, results: Results) -> None:
    """An antenna lies inside the device. A depth that is too great takes a surface out of the tests."""
    for antenna, depths in sar.antennas.items():
        unscanned = _unscanned_surfaces(antenna, depths, results)
        if housing is None or housing.thickness is None:
            _flag_unchecked(log, sar, housing, unscanned)
        for positions, room in _misfits(depths, housing, sar.device_type):
            typed = listing(f"{plain(depths[position])} mm from {position}" for position in positions)
            detail = f"{antenna} is {typed}; {room}."
            log.flag(
                "implausible",
                log.key("sar", "antennas", antenna),
                "An antenna lies deeper than the device is large",
                detail,
                "Correct the distance or its unit, or device.dimensions.",
                severity=Severity.error_if(set(positions).intersection(unscanned)),
                antenna=antenna,
                position=positions,
            )


def _misfits(depths: Mapping[str, float], housing: Housing | None, kind: str) -> list[tuple[list[str], str]]:
    """The surfaces whose depths do not fit, each with the reason in words."""
    if housing is None:
        too_deep = [position for position, depth in depths.items() if above(depth, largest_mm(kind))]
        return [([position], f"a device of the type {kind} is smaller than that") for position in too_deep]
    return [
        (positions, f"a device of {housing} has {plain(round(room, 1))} mm there")
        for positions, room in _too_deep(depths, housing)
    ]


def _too_deep(depths: Mapping[str, float], housing: Housing) -> Iterator[tuple[list[str], float]]:
    """Each surface, or pair of opposite ones, whose depths do not fit, with the room that there is."""
    fitting = {}
    for position, depth in depths.items():
        if above(depth, housing.greatest_depth(position) + SLACK_MM):
            yield [position], housing.greatest_depth(position)
        else:
            fitting[position_key(position)] = position
    if housing.folds_open:
        return
    # Whichever edges the numbers stand for, two lie across the length and two across the width.
    numbered = [fitting[key] for key in _NUMBERED_EDGES if key in fitting]
    if above(math.fsum(depths[position] for position in numbered), housing.length + housing.width + 2 * SLACK_MM):
        yield numbered, housing.length + housing.width
    pairs = [
        [fitting[key] for key in map(position_key, pair) if key in fitting]
        for pair in (*_OPPOSITES, DONGLE[:2], DONGLE[2:])
    ]
    spans = [math.fsum(depths[position] for position in pair) for pair in pairs]
    # The job does not say which way up the device is held, so the longer span gets the longer side.
    edges = [housing.width, housing.length]
    if spans[1] > spans[2]:
        edges.reverse()
    flat = housing.thickness or housing.width
    for pair, span, room in zip(pairs, spans, [flat, *edges, flat, housing.width], strict=True):
        if above(span, room + SLACK_MM):
            yield pair, room


def _unscanned_surfaces(antenna: str, depths: Mapping[str, float], results: Results) -> list[str]:
    """The surfaces at which some band of the antenna needs no scan."""
    rows = [row for row in results.plan if row.antenna is None or name_key(row.antenna) == name_key(antenna)]
    planned = {(row.band, row.exposure, row.position) for row in rows}
    scanned = {(row.band, row.exposure, row.position) for row in rows if row.status != "not-required"}
    skipped = {position_key(without_accessory(position)) for _, _, position in planned - scanned}
    # The plan has no rows for a band that is evaluated by power density alone.
    densities = [scan for scan in results.power_density if name_key(scan.antenna or antenna) == name_key(antenna)]
    for band, scans in group_by(densities, lambda scan: scan.band).items():
        if all(row.band != band for row in rows):
            measured = {position_key(scan.position) for scan in scans}
            skipped |= {position_key(row.position) for row in results.positions} - measured
    return [position for position in depths if position_key(position) in skipped]


def _flag_unchecked(log: FindingLog, sar: Sar, housing: Housing | None, unscanned: Sequence[str]) -> None:
    lacking = "dimensions"
    if housing:
        lacking, unscanned = "thickness", [position for position in unscanned if position_key(position) in _FACES]
    elif sar.device_type == "handset":
        return  # a handset without dimensions has a finding of its own
    if unscanned:
        cause = "The depths of the antennas are not checked against the device's size"
        detail = f"They take surfaces out of the tests, and the job does not give the device's {lacking}."
        remedy = "Give device.dimensions, with length, width and thickness."
        log.flag("assumption", log.key("device", "dimensions"), cause, detail, remedy, item="dimensions")
