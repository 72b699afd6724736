"""Sets up the test conditions of a transmitter in an exposure: what is left out, and what the rest starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.candidates import candidates_of
from rfreport.evaluation.sar.conditions import Condition, Ground, LeftOut, lacks_scans
from rfreport.evaluation.sar.covers import Covers
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sar.exclusion import Setting, assess_exclusion, is_excluded
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sar.phablet import spared_by_hotspot
from rfreport.evaluation.sar.powers import PowerTable
from rfreport.evaluation.sar.scans import Scan
from rfreport.evaluation.sar_records import Exclusion
from rfreport.rules.bands import Band
from rfreport.rules.numbers import above, to_db
from rfreport.rules.reduction.reason import Reason
from rfreport.rules.reduction.state import ReductionState
from rfreport.rules.sar.limits import averaging_mass
from rfreport.rules.signals import Signal

EXCLUDED = Reason("The power is within the test exclusion threshold at this position.")
OUT_OF_REACH = Reason("The antenna is more than {reach} mm from this surface.")
COVERED = Reason("{band} holds all of this band, at a tune-up limit no lower, so its scans serve.")


@dataclass(frozen=True)
class ConditionSetup:
    """What every condition is made from. `scans` are by band and antenna."""

    log: FindingLog
    exposures: Exposures
    powers: PowerTable
    covers: Covers
    scans: Mapping[tuple[str, str | None], Sequence[Scan]]

    def conditions(self, transmitter: Transmitter, exposure: str, hotspot: Sequence[Condition]) -> list[Condition]:
        """Return a condition for each power state and range. `hotspot` are the transmitter's planned hotspot ones.

        A state that does not hold in the exposure, but was scanned there, gets a condition with no position.
        """
        band, antenna = transmitter.band.name, transmitter.antenna
        holding = self.exposures.states[band, antenna, exposure]
        scanned = {scan.record.state for scan in self.scans.get((band, antenna), ()) if scan.row.exposure == exposure}
        conditions = []
        for state in sorted({*holding, *scanned}, key=self.exposures.device.states.order):
            setting = Setting(transmitter, exposure, state)
            distances = self.distances(setting, self.exposures.positions[exposure]) if state in holding else {}
            left_out, exclusions = self.left_out(setting, distances, hotspot)
            for index, part in enumerate(self.exposures.device.parts(band)):
                condition = self._condition(setting, part, distances, left_out)
                condition.exclusions, condition.is_first_range = exclusions, index == 0
                conditions.append(condition)
        return conditions

    def distances(self, setting: Setting, positions: Sequence[str]) -> dict[str, float]:
        """Return the test distance in mm of each position at which the setting's power state holds."""
        band, antenna, distances = setting.transmitter.band.name, setting.transmitter.antenna, {}
        for position in positions:
            mm = self.exposures.state_distance_mm(band, antenna, setting.state, setting.exposure, position)
            if mm is not None:
                distances[position] = mm
        return distances

    def left_out(
        self, setting: Setting, distances: Mapping[str, float], hotspot: Sequence[Condition]
    ) -> tuple[dict[str, LeftOut], dict[str, list[Exclusion]]]:
        """Return the positions that need no scan at all, and the exclusion rows of those that were assessed."""
        transmitter, exposure, exposures = setting.transmitter, setting.exposure, self.exposures
        if larger := self.covers[transmitter]:
            return dict.fromkeys(distances, LeftOut(Ground.COVERED, COVERED.given(band=larger.band.name))), {}
        is_phablet_surface = exposure == "extremity" and exposures.is_phablet
        left_out = {}
        for position in distances:
            reach = exposures.reach(exposure, position)
            if reach and exposures.is_out_of_reach(exposure, transmitter.antenna, position):
                reason = OUT_OF_REACH.given(reach=reach.read(self.log.book)).also_by(reach.rule)
                left_out[position] = LeftOut(Ground.OUT_OF_REACH, reason)
            elif is_phablet_surface and (spared := spared_by_hotspot(exposures, setting, position, hotspot)):
                left_out[position] = spared
        # A surface that is out of reach is still assessed for the estimate that it adds to a sum; on a phablet it
        # adds nothing.
        assessed = {name: mm for name, mm in distances.items() if not (is_phablet_surface and name in left_out)}
        excess_db = self.powers.excess_db(transmitter.band.name, transmitter.antenna)
        exclusions = assess_exclusion(self.log, exposures, setting, assessed, excess_db)
        for position, rows in exclusions.items():
            if is_excluded(rows):
                left_out.setdefault(position, LeftOut(Ground.EXCLUDED, EXCLUDED))
        return {name: left_out[name] for name in distances if name in left_out}, exclusions

    def _condition(
        self, setting: Setting, part: Band, distances: Mapping[str, float], left_out: Mapping[str, LeftOut]
    ) -> Condition:
        transmitter, exposure, state = setting.transmitter, setting.exposure, setting.state
        device, band, antenna = self.exposures.device, transmitter.band.name, transmitter.antenna
        in_range = [
            scan
            for scan in self.scans.get((band, antenna), ())
            if device.part_at(band, scan.record.frequency_mhz) == part
        ]
        own = [scan for scan in in_range if (scan.row.exposure, scan.record.state) == (exposure, state)]
        tests = self._without_weak_class_2([scan for scan in own if self._is_a_test(scan, setting)])
        positions = [position for position in distances if position not in left_out]
        made = {(scan.signal, scan.record.position) for scan in tests}
        is_covered = self.covers[transmitter] is not None  # then it needs only its scans with aggregation
        borrowed = [
            scan
            for scan in in_range
            if scan.record.position in distances
            and (scan.record.position in positions or (is_covered and scan.signal.aggregation))
            and (scan.signal, scan.record.position) not in made
            and self._serves_too(scan, setting, distances[scan.record.position])
        ]
        borrowed = self._without_weak_class_2(borrowed)
        results: dict[str, dict[Signal, float]] = {}
        for scan in tests + borrowed:
            at_position = results.setdefault(scan.record.position, {})
            at_position[scan.signal] = max(scan.sar, at_position.get(scan.signal, 0))

        def is_waived(signal: Signal, position: str) -> bool:
            selectors = {"band": band, "antenna": antenna, "exposure": exposure, "position": position}
            cause = lacks_scans(band)
            return self.log.would_accept("test-missing", cause, mode=signal.mode, channel=signal.channel, **selectors)

        candidates = []
        if positions or tests or is_covered:
            powers = self.powers.in_state(transmitter, exposure, state)
            powers = [power for power in powers if device.part_at(band, power.record.frequency_mhz) == part]
            candidates = candidates_of(
                device, transmitter, part, exposure, state, powers, tests + borrowed, self.log.book
            )
        ranking = self._ranking(antenna, {position: distances[position] for position in positions}, own)
        mass = averaging_mass(exposure)
        reduction = ReductionState(self.log.book, part, mass, candidates, positions, results, ranking, is_waived)
        return Condition(transmitter, exposure, state, distances, reduction, own, borrowed, left_out)

    def _is_a_test(self, scan: Scan, setting: Setting) -> bool:
        """Whether a scan can stand for a step of the plan. One in class 3 cannot, where class 2 is to be tested."""
        if not scan.counts or scan.row.purpose:
            return False
        is_class_3 = self.exposures.device.power_class_of(scan.row) == 3
        if is_class_3 and setting.transmitter.technology.class_2_stands_for_class_3:
            return self._limit(scan, setting.exposure, setting.state, 3) == self._limit(
                scan, setting.exposure, setting.state
            )
        return True

    def _without_weak_class_2(self, scans: list[Scan]) -> list[Scan]:
        """A scan in class 2 with a lower time-averaged power counts only beside the same scan in class 3."""
        weak = [scan for scan in scans if self._is_weak_class_2(scan)]
        made = {(scan.signal, scan.record.position) for scan in scans if scan not in weak}
        return [scan for scan in scans if (scan.signal, scan.record.position) in made]

    def _is_weak_class_2(self, scan: Scan) -> bool:
        """LTE TDD transmits for a smaller part of the time in class 2, which a higher limit need not make up for."""
        device, record = self.exposures.device, scan.record
        if record.band not in device.two_class_bands or device.power_class_of(scan.row) != 2:
            return False
        average_dbm = {}
        for power_class in (2, 3):
            limit_dbm = self._limit(scan, record.exposure, record.state, power_class)
            duty = device.technology(record.band).duty_rule(device.bands[record.band], power_class, self.log.book)
            if limit_dbm is None or duty.highest is None:
                return False
            average_dbm[power_class] = limit_dbm + to_db(duty.highest)
        return above(average_dbm[3], average_dbm[2])

    def _serves_too(self, scan: Scan, setting: Setting, distance_mm: float) -> bool:
        """A scan in another state, or in hotspot mode for the body, serves if it has the same limit and is as close."""
        exposures = (scan.row.exposure, setting.exposure)
        if exposures == ("hotspot", "body"):
            is_comparable = True
        else:
            is_comparable = scan.row.exposure == setting.exposure and scan.record.state != setting.state
        if not is_comparable or not self._is_a_test(scan, setting) or above(scan.row.distance_mm, distance_mm):
            return False
        if scan.record.state != setting.state and self._is_reduced_without_limit(scan):
            return False
        limit_here = self._limit(scan, setting.exposure, setting.state)
        return limit_here is not None and limit_here == self._limit(scan, scan.row.exposure, scan.record.state)

    def _is_reduced_without_limit(self, scan: Scan) -> bool:
        """Whether a scan ran at reduced power, in a state that has the limit of full power only for lack of a row."""
        device, record = self.exposures.device, scan.record
        rows = device.planning_limits.rows(record.band, record.antenna)
        if device.states.is_sensor(record.state) and all(row.state != record.state for row in rows):
            return True
        limit_dbm = self._limit(scan, record.exposure, record.state, device.power_class_of(scan.row))
        if record.state is None or limit_dbm is None or scan.row.tune_up_dbm is None:
            return False
        if scan.power and scan.power.mpr_db:
            limit_dbm -= scan.power.mpr_db
        return above(limit_dbm, scan.row.tune_up_dbm)

    def _limit(self, scan: Scan, exposure: str, state: str | None, power_class: int | None = None) -> float | None:
        """The tune-up limit in dBm that the scan's signal has in an exposure and a state."""
        limits = self.exposures.device.planning_limits
        return limits.limit_dbm(scan.record.band, scan.record.antenna, scan.signal, exposure, state, power_class)

    def _ranking(
        self, antenna: str | None, distances: Mapping[str, float], scans: list[Scan]
    ) -> list[list[str]] | None:
        """Rank the positions of `distances` by area-scan peak, else by the antenna's distance from the phantom.

        Either needs a value at every position. An area scan that was made too far away has none.
        """
        peaks: dict[str, float] = {}
        for scan in scans:
            position, peak = scan.record.position, scan.row.area_peak
            if peak is not None and position in distances and not above(scan.row.distance_mm, distances[position]):
                peaks[position] = max(peak, peaks.get(position, 0))
        if len(peaks) == len(distances):
            return _tied_together({name: -peaks[name] for name in distances})
        if antenna is None and len(self.exposures.depths) > 1:
            return None  # another radio's antenna must not decide where this one is scanned
        depths = {name: mm for name in distances if (mm := self.exposures.depth_mm(antenna, name)) is not None}
        if len(depths) == len(distances):
            # Behind a sensor, the surface with the nearest antenna may be the one that is tested furthest away.
            return _tied_together({name: round(mm + distances[name], 6) for name, mm in depths.items()})
        return None


def _tied_together(ranks: Mapping[str, float]) -> list[list[str]]:
    """The positions from the lowest rank on, with those of equal rank in one list."""
    ordered = sorted(ranks, key=lambda position: ranks[position])
    return list(group_by(ordered, lambda position: ranks[position]).values())
