"""What a procedure works on: the powers and results of one band, antenna and exposure, and the steps it decides."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rfreport.rules.bands import Band
from rfreport.rules.numbers import at_least
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.limits import threshold_factor


class Signal(NamedTuple):
    """What the device transmits during a scan."""

    mode: str
    channel: int | None
    bandwidth_mhz: float | None = None
    rb_size: int | None = None
    rb_offset: int | None = None
    aggregation: str | None = None

    @property
    def series(self) -> "Signal":
        """What its powers share across channels and RB offsets."""
        return self._replace(channel=None, rb_offset=None)


@dataclass(frozen=True)
class Option:
    """A signal that could be scanned. `power_dbm` is None where it was not measured, or cannot be trusted.

    A `suspect` power is over the tune-up limit: it calls for no scan, but a scan made at it serves.
    """

    signal: Signal
    frequency_mhz: float
    power_dbm: float | None = None
    tune_up_dbm: float | None = None
    mpr_db: float | None = None
    suspect: bool = False

    @property
    def rank(self) -> float:
        return -math.inf if self.power_dbm is None else self.power_dbm


class Why(NamedTuple):
    """The name of a reason, and the figures that decide it."""

    name: str
    figures: Mapping[str, object]


def why(name: str, **figures: object) -> Why:
    return Why(name, figures)


@dataclass(frozen=True)
class Step:
    option: Option
    position: str
    status: str  # measured, required, waived or not-required
    why: Why
    sar: float | None = None


@dataclass
class Bench:
    """`results` is the highest reported SAR by position and signal. `ranking` lists tied positions, likeliest first."""

    book: Rulebook
    band: Band
    mass: str
    options: Sequence[Option]
    positions: Sequence[str]
    results: Mapping[str, Mapping[Signal, float]]
    ranking: Sequence[Sequence[str]] | None = None
    is_waived: Callable[[Signal, str], bool] = lambda signal, position: False
    steps: dict[tuple[Signal, str], Step] = field(default_factory=dict)

    def threshold(self, rule: str, name: str) -> float:
        """A SAR threshold of a rule, for this bench's averaging mass."""
        return float(self.book[rule][name]) * threshold_factor(self.book, self.mass)

    def sar(self, options: Iterable[Option], position: str) -> float | None:
        """The highest reported SAR among the options at a position."""
        results = self.results.get(position, {})
        return max((results[option.signal] for option in options if option.signal in results), default=None)

    def sar_anywhere(self, options: Sequence[Option]) -> float | None:
        values = (self.sar(options, position) for position in self.positions)
        return max((value for value in values if value is not None), default=None)

    def strongest(self, options: Sequence[Option]) -> list[Option]:
        """Those tied for the highest power, nearest mid-band first; then the suspect ones, which serve too."""
        trusted = [option for option in options if not option.suspect] or list(options)
        top = max(option.rank for option in trusted)
        tied = [option for option in trusted if option.rank == top or at_least(option.rank, top)]
        return self.by_centre(tied) + [option for option in options if option.suspect]

    def by_centre(self, options: Iterable[Option]) -> list[Option]:
        def distance(option: Option) -> tuple[float, float, int, str]:
            offset = round(abs(option.frequency_mhz - self.band.middle_mhz), 6)
            return offset, option.frequency_mhz, option.signal.rb_offset or 0, option.signal.mode

        return sorted(options, key=distance)

    def require(self, serving: Sequence[Option], position: str, reason: Why) -> Step:
        """Ask for one scan. Any of `serving` will do, and the first is planned."""
        results = self.results.get(position, {})
        measured = next((option for option in serving if option.signal in results), None)
        if measured:
            step = Step(measured, position, "measured", reason, results[measured.signal])
        else:
            waived = self.is_waived(serving[0].signal, position)
            step = Step(serving[0], position, "waived" if waived else "required", reason)
        key = (step.option.signal, position)
        if key not in self.steps or self.steps[key].status == "not-required":
            self.steps[key] = step
        return step

    def skip(self, option: Option, position: str, reason: Why) -> None:
        self.steps.setdefault((option.signal, position), Step(option, position, "not-required", reason))

    def is_open(self, options: Iterable[Option] | None = None, position: str | None = None) -> bool:
        """Whether a scan is still required: of any signal or of these, at any position or at this one."""
        if options is None:
            return any(step.status == "required" for step in self.steps.values())
        positions = self.positions if position is None else [position]
        steps = (self.steps.get((option.signal, at)) for option in options for at in positions)
        return any(step and step.status == "required" for step in steps)


def by_channel(options: Iterable[Option]) -> list[list[Option]]:
    """By rising frequency."""
    channels: dict[float, list[Option]] = {}
    for option in options:
        channels.setdefault(option.frequency_mhz, []).append(option)
    return [channels[frequency] for frequency in sorted(channels)]


def by_mode(options: Iterable[Option]) -> dict[str, list[Option]]:
    modes: dict[str, list[Option]] = {}
    for option in options:
        modes.setdefault(option.signal.mode, []).append(option)
    return dict(sorted(modes.items()))


def highest_power(options: Iterable[Option]) -> float | None:
    return max((option.power_dbm for option in options if option.power_dbm is not None), default=None)


def tune_up(options: Iterable[Option]) -> float:
    """The highest tune-up limit. Where there is none, which is a finding, the measured power keeps the plan going."""
    return max(option.rank if option.tune_up_dbm is None else option.tune_up_dbm for option in options)
