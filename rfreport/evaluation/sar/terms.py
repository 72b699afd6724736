"""What each transmitter adds to a sum of SAR at one position, in the power state that it then has."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.sar.conditions import Condition, Plan
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sar.mimo_modes import is_mimo
from rfreport.evaluation.sar.standalone_sar import FAR_ANTENNA_RULE, standalone_sar
from rfreport.evaluation.sum_terms import Basis, Term
from rfreport.evaluation.sums import point
from rfreport.evaluation.wording import place, plain
from rfreport.job.names import name_key
from rfreport.rules.numbers import above
from rfreport.rules.sar.positions import HEADSET, position_key, with_accessory

# These have no peak of their own, so the antenna's place stands for it.
_AT_THE_ANTENNA = (Basis.ESTIMATED, Basis.FAR_ANTENNA, Basis.HIGHEST_OF_EXPOSURE, Basis.ADJUSTED)


@dataclass(frozen=True)
class Terms:
    """Looks up terms in the plan. A sum asks for the same ones many times, so they are remembered."""

    log: FindingLog
    plan: Plan
    _known: dict[tuple[Condition, str, str, bool], Term | None] = field(default_factory=dict)

    def name(self, transmitter: Transmitter) -> str:
        """Return the band's name, with the antenna if the band has several."""
        if len(self.plan.device.antennas[transmitter.band.name]) > 1:
            return transmitter.name
        return transmitter.band.name

    def of(
        self,
        transmitter: Transmitter,
        exposure: str,
        position: str,
        regulator: str,
        beside: Collection[str] = (),
        as_chain: bool = False,
    ) -> Term | None:
        """Return the transmitter's term; None where it adds nothing. A term with no value is a SAR that is missing.

        `beside` names the bands, antennas and sources that are certain to transmit at the same time. A power state
        that holds only with one of them is used if there is one, and otherwise the state with the highest SAR.
        `as_chain` asks for its share of MIMO.
        """
        band, antenna, name = transmitter.band.name, transmitter.antenna, self.name(transmitter)
        conditions = self.plan.conditions.get((transmitter, exposure))
        if conditions is None and exposure in self.plan.exposures.of(transmitter):
            return Term(name, None, Basis.NOT_EVALUATED, band=band, antenna=antenna)
        in_force = self._in_force(conditions or [], position, beside)
        terms = [self._term(each, position, regulator, as_chain) for each in in_force]
        if larger := self.plan.covering[transmitter]:
            served = self.of(larger, exposure, position, regulator, beside)
            if served and served.kind is not Basis.FAR_ANTENNA:
                served = replace(served, kind=Basis.COVERED, wording=f"as {larger.band.name}")
            terms.insert(0, served)
        known = [term for term in terms if term is not None]
        if not known:
            return None
        worst = max(known, key=lambda term: (term.value is None, term.value or 0))
        return replace(worst, name=name, band=band, antenna=antenna)

    def states(
        self, transmitter: Transmitter, exposure: str, position: str, beside: Collection[str]
    ) -> list[str | None]:
        """Return the power states that the transmitter can be in there, even if it has no SAR. None is full power."""
        if conditions := self.plan.conditions.get((transmitter, exposure)):
            return list(dict.fromkeys(each.state for each in self._in_force(conditions, position, beside)))
        states = self.plan.device.states_in(transmitter, exposure)
        return [state for state in states if self._is_met(state, beside)] or states

    def flag_stand_in(self, log: FindingLog, term: Term, exposure: str) -> None:
        """Report that a far antenna enters a sum with a figure that was neither measured nor estimated."""
        detail = (
            f"{exposure.capitalize()} exposure: {plain(term.value or 0)} W/kg at each surface that is too far from an "
            "antenna to be tested."
        )
        cause = "A far antenna enters a sum with a stand-in SAR"
        remedy = "Scan that surface if the antenna could give more there."
        at = log.key("sar", "antennas")
        log.rely_on(FAR_ANTENNA_RULE)
        log.flag("assumption", at, cause, detail, remedy, rule=FAR_ANTENNA_RULE, exposure=exposure)

    def _in_force(self, conditions: list[Condition], position: str, beside: Collection[str]) -> list[Condition]:
        """The conditions of the power states that the transmitter can be in."""
        states = self.plan.device.states
        switched = [each for each in conditions if position in each.distances and self._is_met(each.state, beside)]
        if not switched:
            return conditions
        # Nearer than these states can come, a sensor's own state holds, whatever else transmits.
        closest_mm = min(each.distances[position] for each in switched)
        nearer = [
            each
            for each in conditions
            if each.distances.get(position, closest_mm) < closest_mm and not states.only_beside(each.state)
        ]
        if all(states.is_sensor(each.state) for each in switched):
            # Further away than the sensor triggers, the usual states still hold.
            return switched + nearer + [each for each in conditions if not states.is_sensor(each.state)]
        return switched + nearer

    def _is_met(self, state: str | None, beside: Collection[str]) -> bool:
        device = self.plan.device
        waits_for = device.states.only_beside(state)
        if not waits_for:
            return False
        keys = {name_key(name) for name in (*waits_for, *device.bands_named(*waits_for))}
        return any(name_key(name) in keys for name in beside)

    def _term(self, condition: Condition, position: str, regulator: str, as_chain: bool) -> Term | None:
        key = (condition, position, regulator, as_chain)
        if key not in self._known:
            term = standalone_sar(condition, position, regulator, self.log.book)
            if term and as_chain:
                term = self._in_mimo_mode(condition, position, term)
            if term and term.location_mm is None and term.kind in _AT_THE_ANTENNA:
                term = replace(term, location_mm=self._antenna_location(condition.transmitter))
            self._known[key] = term
        return self._known[key]

    def _in_mimo_mode(self, condition: Condition, position: str, term: Term) -> Term:
        """A chain often runs at a lower power in MIMO than by itself. Where it was scanned so, that scan counts.

        A scan in a weak MIMO mode says nothing about a stronger one.
        """
        keys = (position_key(position), position_key(with_accessory(position, HEADSET)))
        scans = [scan for scan in condition.scans + condition.borrowed if scan.counts and is_mimo(scan.row.mode)]
        scans = [scan for scan in scans if position_key(scan.record.position) in keys]
        limits = self.plan.device.tune_ups_in(condition.transmitter, condition.exposure, condition.state)
        needed_dbm = max((row.tune_up_dbm for row in limits if is_mimo(row.mode)), default=-math.inf)
        if all(above(needed_dbm, scan.record.tune_up_dbm or 0) for scan in scans):
            return term
        highest = max(scans, key=lambda scan: scan.sar)
        peak = highest.peak_mm or term.location_mm
        return replace(term, value=highest.sar, location_mm=peak, origin=place(highest.row))

    def _antenna_location(self, transmitter: Transmitter) -> tuple[float, float, float] | None:
        for antenna, location in self.plan.device.sar.antenna_locations.items():
            if name_key(antenna) == name_key(transmitter.antenna or ""):
                return point(location)
        return None
