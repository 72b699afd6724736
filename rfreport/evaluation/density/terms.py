"""What a band above 6 GHz adds to the total exposure ratio at one position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rfreport.evaluation.density.coverage import is_at, scans_of
from rfreport.evaluation.density_records import AbsorbedDensity, DensityRecord, IncidentDensity
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.sum_terms import Basis, Quantity, Term
from rfreport.evaluation.wording import place
from rfreport.rules.numbers import above
from rfreport.rules.regulators import Regulator, Threshold


@dataclass(frozen=True)
class DensityTerms:
    """Looks up terms among the power densities of a job."""

    incident: Sequence[IncidentDensity]
    absorbed: Sequence[AbsorbedDensity]
    environment: str

    def term(
        self,
        sar: Term,
        transmitter: Transmitter,
        where: tuple[str, str],
        states: Sequence[str | None],
        regulator: Regulator,
    ) -> Term:
        """Return a term with the highest of the transmitter's power densities, as a share of its limit.

        `sar` is its term in the sum of SAR. `where` is an exposure and a position, and `states` are the power states
        that it can be in there.
        """
        blank = replace(sar, value=None, kind=Basis.NOT_MEASURED, wording=None, location_mm=None, origin=None)
        blank = replace(blank, quantity=Quantity.POWER_DENSITY, limit=None)
        terms = []
        for state in states:
            scans, kind = _closest(scans_of(transmitter, self.incident), *where, state)
            for scan in scans:
                frequency_mhz = scan.frequency_mhz or transmitter.band.high_mhz
                terms.append(_term(blank, scan, regulator.local_density_limit(frequency_mhz, self.environment), kind))
        if not terms:
            return blank
        if limit := regulator.absorbed_density_limit():
            absorbed = replace(blank, quantity=Quantity.ABSORBED_POWER_DENSITY)
            terms += [_term(absorbed, scan, limit, kind) for scan, kind in self._absorbed_at(sar, where, states)]
        return max(terms, key=lambda term: (term.ratio is None, term.ratio or 0))

    def _absorbed_at(
        self, sar: Term, where: tuple[str, str], states: Sequence[str | None]
    ) -> Iterator[tuple[DensityRecord, Basis]]:
        """The scans at this position, and the one that stands for its SAR if that was made at another."""
        for scan in self.absorbed:
            if (scan.band, scan.antenna) != (sar.band, sar.antenna):
                continue
            if (scan.exposure, scan.position) == where and scan.state in states:
                yield scan, Basis.MEASURED
            elif place(scan) == sar.origin:
                yield scan, sar.kind


def _term(blank: Term, scan: DensityRecord, limit: Threshold | None, kind: Basis) -> Term:
    term = replace(blank, value=scan.reported, kind=kind, origin=place(scan), state=scan.state)
    return replace(term, limit=limit.value if limit else None)


def _closest(
    scans: Sequence[IncidentDensity], exposure: str, position: str, state: str | None
) -> tuple[Sequence[IncidentDensity], Basis]:
    """The scans that fit most closely. Only the worst cases are scanned, so they stand for the other positions.

    A scan of another exposure or power state serves at its own position, if it was made with as much power.
    """
    of_state = [scan for scan in scans if scan.state == state] or scans
    own = [scan for scan in of_state if scan.exposure == exposure] or of_state
    needed_dbm = max((scan.tune_up_dbm or 0 for scan in own), default=0)
    here = [scan for scan in scans if is_at(scan, position)]
    made_for_it = [scan for scan in here if (scan.exposure, scan.state) == (exposure, state)]
    if serving := made_for_it or [scan for scan in here if not above(needed_dbm, scan.tune_up_dbm or 0)]:
        return serving, Basis.MEASURED
    return own, Basis.HIGHEST_OF_EXPOSURE
