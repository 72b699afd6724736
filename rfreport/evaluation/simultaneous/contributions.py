"""Looks up what a band, a source or an external transmitter adds at one position."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from rfreport.evaluation.density.coverage import is_at
from rfreport.evaluation.density.limits import needs_power_density
from rfreport.evaluation.density.terms import DensityTerms
from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.conditions import Plan
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sar.terms import Terms
from rfreport.evaluation.sar_records import PlannedScan
from rfreport.evaluation.simultaneous.groups import Member
from rfreport.evaluation.sum_terms import Basis, Quantity, Term
from rfreport.evaluation.sums import point
from rfreport.evaluation.wording import place
from rfreport.job.names import name_key
from rfreport.job.sar_schema import ExternalTransmitter, Sar
from rfreport.rules.regulators import Regulator, SarLimit
from rfreport.rules.sar.positions import HEADSET, position_key, with_accessory


@dataclass(frozen=True)
class Spot:
    """Where a sum is made, and for which regulator."""

    regulator: str
    exposure: str
    position: str
    limit: SarLimit

    @property
    def where(self) -> tuple[str, str]:
        """The exposure and the position."""
        return self.exposure, self.position


@dataclass
class Contributions:
    """The standalone results, as terms. `source_term` takes a source's name, an antenna, a regulator and a mass."""

    log: FindingLog
    planner: Plan
    sar_terms: Terms
    density_terms: DensityTerms
    plan: Sequence[PlannedScan]
    source_term: Callable[[str, str | None, str, str], Term]
    _known: dict[tuple[object, ...], tuple[Term, ...]] = field(default_factory=dict)

    @property
    def sar(self) -> Sar:
        """The keys under `sar` in job.yaml."""
        return self.planner.device.sar

    @cached_property
    def positions(self) -> Mapping[str, list[str]]:
        """The positions of each exposure: those listed, then any other at which the lab made a scan that counts."""
        positions = {}
        for exposure, listed in self.planner.exposures.positions.items():
            conditions = [each for each in self.planner.all_conditions if each.exposure == exposure]
            scanned = {scan.record.position for each in conditions for scan in each.scans if scan.counts}
            if exposure != "head":  # any surface serves for the positions of the head
                densities = [scan for scan in self.density_terms.incident if scan.exposure == exposure]
                scanned |= {scan.position for scan in densities if not any(is_at(scan, each) for each in listed)}
            scanned -= {*listed, *(with_accessory(position, HEADSET) for position in listed)}
            own = {position_key(position): position for position in sorted(scanned, reverse=True)}
            positions[exposure] = [*listed, *sorted(own.values())]
        return positions

    def is_used(self, transmitter: Transmitter, exposure: str) -> bool:
        """Whether the transmitter can be on in this exposure."""
        return self.planner.device.is_used_in(transmitter.band.name, exposure)

    def transmitters_of(self, radio: str, exposure: str) -> list[Transmitter]:
        """The transmitters that a word such as WWAN stands for, as far as they can be on in this exposure."""
        bands = self.bands_named(radio)
        transmitters = self.planner.device.transmitters
        return [each for each in transmitters if each.band.name in bands and self.is_used(each, exposure)]

    def covering(self, transmitter: Transmitter) -> Transmitter | None:
        """The transmitter whose scans serve for this one."""
        return self.planner.covering.get(transmitter)

    def bands_named(self, name: str) -> frozenset[str]:
        """The job's bands that a word such as WWAN stands for."""
        return frozenset(self.planner.device.bands_named(name))

    def state_triggers(self, exposure: str) -> list[frozenset[str]]:
        """For each power state that holds only beside other transmitters, the name keys of those."""
        states = [each for each in self.sar.states.values() if not each.exposures or exposure in each.exposures]
        return [self._named(state.with_) for state in states if state.with_]

    def terms(self, transmitter: Transmitter, spot: Spot, beside: frozenset[str], as_chain: bool) -> tuple[Term, ...]:
        """Its SAR and its power density, as far as it has them. `as_chain` asks for its share of MIMO."""
        key = (transmitter.name, spot, beside & self._all_triggers, as_chain)
        if key not in self._known:
            self._known[key] = tuple(self._find_terms(transmitter, spot, beside, as_chain))
        return self._known[key]

    def unscanned_terms(self, member: Member, spot: Spot) -> Iterator[Term]:
        """A term for each source of the member, and for its external transmitter."""
        for name in member.sources:
            term = self.source_term(name, member.rows_on, spot.regulator, spot.limit.mass)
            if term.quantity is Quantity.SAR:
                term = replace(term, limit=spot.limit.w_kg)
            yield term
        if member.external:
            yield self._external_term(member.external, spot)

    def has_own_finding(self, term: Term, spot: Spot) -> bool:
        """Whether another finding already asks for the value that this term lacks."""
        if term.kind is Basis.OTHER_REPORT or term.quantity is not Quantity.SAR:
            return True
        return (term.band, spot.exposure) in self._open_in_plan

    def flag_stand_ins(self, log: FindingLog, terms: Sequence[Term], spot: Spot) -> None:
        """Say where a sum rests on a stand-in value."""
        for term in terms:
            if term.kind is Basis.FAR_ANTENNA:
                self.sar_terms.flag_stand_in(log, term, spot.exposure)

    @cached_property
    def _all_triggers(self) -> frozenset[str]:
        return self._named([name for state in self.sar.states.values() for name in state.with_])

    @cached_property
    def _open_in_plan(self) -> set[tuple[str, str]]:
        required = {(row.band, row.exposure) for row in self.plan if row.status == "required"}
        covered = group_by(self.planner.covering, lambda each: (self.covering(each) or each).band.name)
        return required | {(each.band.name, exposure) for band, exposure in required for each in covered.get(band, [])}

    def _named(self, names: Sequence[str]) -> frozenset[str]:
        return frozenset(map(name_key, (*names, *self.planner.device.bands_named(*names))))

    def _find_terms(
        self, transmitter: Transmitter, spot: Spot, beside: frozenset[str], as_chain: bool
    ) -> Iterator[Term]:
        band = transmitter.band
        term = self._sar_term(transmitter, spot, beside, as_chain)
        if term is None:
            return
        needs_density = needs_power_density(band, self.log.book)
        if not needs_density or (transmitter, spot.exposure) in self.planner.conditions:
            yield term
        if needs_density:
            states = self.sar_terms.states(transmitter, spot.exposure, spot.position, beside)
            yield self.density_terms.term(term, transmitter, spot.where, states, self._regulators[spot.regulator])

    @cached_property
    def _regulators(self) -> dict[str, Regulator]:
        return {each.key: each for each in self.log.job.config.rules.regulators(self.log.book)}

    def _sar_term(self, transmitter: Transmitter, spot: Spot, beside: frozenset[str], as_chain: bool) -> Term | None:
        term = self.sar_terms.of(transmitter, *spot.where, spot.regulator, beside, as_chain)
        listed = self.planner.exposures.positions[spot.exposure]
        if spot.position not in listed and (term is None or term.kind is not Basis.MEASURED):
            term = self._from_listed_position(transmitter, spot, beside)
        if term is None:
            return None
        if term.kind is Basis.COVERED and (covering := self.covering(transmitter)):
            term = replace(term, covered_by=self.sar_terms.name(covering))
        return replace(term, limit=spot.limit.w_kg, band=transmitter.band.name, antenna=transmitter.antenna)

    def _at(self, transmitter: Transmitter, spot: Spot, position: str, beside: frozenset[str]) -> Term | None:
        return self.sar_terms.of(transmitter, spot.exposure, position, spot.regulator, beside)

    def _from_listed_position(self, transmitter: Transmitter, spot: Spot, beside: frozenset[str]) -> Term | None:
        """At `Back with battery 2` a transmitter that was not scanned there adds what it does at `Back`.

        At a position that is like none of those listed, it adds the highest of them.
        """
        listed = self.planner.exposures.positions[spot.exposure]
        base = position_key(spot.position).partition("+")[0]
        alike = [position for position in listed if position_key(position) == base]
        found = {position: self._at(transmitter, spot, position, beside) for position in alike or listed}
        terms = {position: term for position, term in found.items() if term}
        if not terms:
            return None
        position = max(terms, key=lambda name: (terms[name].value is None, terms[name].value or 0))
        if terms[position].kind is not Basis.MEASURED:
            return terms[position]
        # A peak at another surface says nothing about the separation here.
        peak = terms[position].location_mm if alike else None
        return replace(terms[position], kind=Basis.OTHER_POSITION, wording=f"as at {position}", location_mm=peak)

    def _external_term(self, external: ExternalTransmitter, spot: Spot) -> Term:
        at = place(self.log.key("sar", "external_transmitters", self.sar.external_transmitters.index(external)))
        term = Term(external.name, None, Basis.OTHER_REPORT, point(external.location), at, limit=spot.limit.w_kg)
        if not external.reported_sar:
            self.log.rely_on("sar-hotspot")
            return replace(term, value=self.log.book["sar-hotspot"]["external_w_kg"], kind=Basis.EXTERNAL, origin=None)
        reported = {str(exposure): sar for exposure, sar in external.reported_sar.items()}
        return replace(
            term, value=reported.get(spot.exposure), wording=external.reference and f"from {external.reference}"
        )
