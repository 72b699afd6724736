"""The plan of a SAR job: one test condition for each transmitter, exposure, power state and frequency range."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from rfreport.evaluation.sar.covers import Covers
from rfreport.evaluation.sar.device import Device, Transmitter
from rfreport.evaluation.sar.exposures import Exposures
from rfreport.evaluation.sar.powers import PowerTable
from rfreport.evaluation.sar.scans import Scan
from rfreport.evaluation.sar_records import Exclusion
from rfreport.rules.reduction.reason import Reason
from rfreport.rules.reduction.state import ReductionState
from rfreport.rules.signals import Signal

ANY_SIGNAL = Signal("", None)  # stands for all scans of a band at a position


class Ground(Enum):
    """On what ground a position needs no scan at all."""

    COVERED = auto()
    EXCLUDED = auto()
    OUT_OF_REACH = auto()
    LOW_HOTSPOT_SAR = auto()
    AWAITS_HOTSPOT_SAR = auto()


@dataclass(frozen=True)
class LeftOut:
    """Why a position needs no scan: `ground` for the logic, and `reason` for the report."""

    ground: Ground
    reason: Reason


@dataclass(eq=False)
class Condition:
    """A transmitter in one exposure, power state and range of its band.

    `distances` gives the test distance in mm of each position at which the state holds. `borrowed` are scans of
    another exposure or state that serve here too.
    """

    transmitter: Transmitter
    exposure: str
    state: str | None
    distances: Mapping[str, float]
    reduction: ReductionState
    scans: list[Scan]
    borrowed: list[Scan] = field(default_factory=list)
    left_out: Mapping[str, LeftOut] = field(default_factory=dict)
    exclusions: Mapping[str, list[Exclusion]] = field(default_factory=dict)  # by position
    is_first_range: bool = True  # what its ranges share is reported with the first
    waits_for: "Condition | None" = None  # the partner band that is tested first
    is_served: bool = False  # the scans of that partner serve for this band

    @property
    def originals(self) -> list[Scan]:
        """Its own scans that count as tests: no repeats, and none without the holder."""
        return [scan for scan in self.scans if scan.counts and not scan.row.purpose]

    @property
    def lacks_powers(self) -> bool:
        """Whether it needs scans, and neither a power nor a scan says which."""
        return bool(self.reduction.positions and not self.reduction.candidates)

    @property
    def is_open(self) -> bool:
        """Whether it still needs a scan that no deviation leaves out."""
        reduction = self.reduction
        if self.lacks_powers:
            return not all(reduction.is_waived(ANY_SIGNAL, position) for position in reduction.positions)
        return reduction.is_open()


@dataclass(frozen=True, eq=False)
class Plan:
    """All test conditions, by transmitter and exposure, with what they were planned from."""

    device: Device
    exposures: Exposures
    powers: PowerTable
    covering: Covers
    conditions: Mapping[tuple[Transmitter, str], list[Condition]]

    @property
    def all_conditions(self) -> list[Condition]:
        """The conditions in the report's order."""
        return [condition for conditions in self.conditions.values() for condition in conditions]

    @property
    def exclusions(self) -> list[Exclusion]:
        """The rows of the exclusion table."""
        by_position = [condition.exclusions for condition in self.all_conditions if condition.is_first_range]
        return [row for exclusions in by_position for rows in exclusions.values() for row in rows]

    @property
    def served(self) -> list[tuple[Scan, str]]:
        """Each scan that serves in an exposure other than its own, with that exposure."""
        pairs = [(scan, each.exposure) for each in self.all_conditions for scan in each.borrowed]
        return [(scan, exposure) for scan, exposure in dict.fromkeys(pairs) if scan.row.exposure != exposure]


def lacks_scans(band: str) -> str:
    """Return the cause of the finding for a band's open scans."""
    return f"{band} lacks required scans"
