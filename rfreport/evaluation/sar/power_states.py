"""Which power states hold in an exposure, and at what distance each is scanned. None stands for full power."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from rfreport.job.names import name_key
from rfreport.job.sar_schema import PowerState, StateCause
from rfreport.rules.numbers import at_least
from rfreport.rules.sar.positions import position_key

# What labs write into a state column for no reduction at all.
_FULL_POWER = frozenset(
    {"full", "fullpower", "max", "maxpower", "maximum", "maximumpower", "default", "defaultpower", "normal", "none"}
)


@dataclass(frozen=True)
class PowerStates:
    """The states under `sar.states`. `inside_trigger_mm` is how far inside a sensor's trigger distance a scan is."""

    declared: Mapping[str, PowerState]
    inside_trigger_mm: float

    def named(self, typed: str | None) -> str | None:
        """Return the state that a table's cell names; None for full power."""
        if typed is None or (typed not in self.declared and name_key(typed) in _FULL_POWER):
            return None
        return typed

    def order(self, state: str | None) -> tuple[int, str]:
        """Return a key that sorts full power first, and then the states as job.yaml lists them."""
        names = [None, *self.declared]
        if state in names:
            return names.index(state), ""
        return len(names), state or ""

    def is_sensor(self, state: str | None) -> bool:
        """Whether a proximity sensor switches to this state."""
        return self._of(state).has_cause(StateCause.SENSOR)

    def only_beside(self, state: str | None) -> tuple[str, ...]:
        """Return the transmitters of which one must be on for this state to hold; empty if it needs none."""
        return self._of(state).with_

    def holds_in(self, state: str, exposure: str) -> bool:
        """Whether job.yaml declares this state for the exposure."""
        declared = self.declared.get(state)
        return declared is not None and (not declared.exposures or exposure in declared.exposures)

    def with_full_power(self, states: Collection[str], exposure: str) -> list[str | None]:
        """Return the states of an exposure in order, and full power too unless one of them always replaces it."""
        ordered: list[str | None] = sorted(states, key=self.order)
        if any(self._replaces_full_power(state, exposure) for state in states):
            return ordered
        return [None, *ordered]

    def trigger_mm(self, state: str | None, position: str) -> float | None:
        """Return a sensor's shortest trigger distance at a position; None where it is not shown to trigger."""
        if not self.is_sensor(state):
            return None
        # One position may be listed under two of its names, such as Back and Rear.
        triggers = self._of(state).trigger.items()
        return min((mm for name, mm in triggers if position_key(name) == position_key(position)), default=None)

    def distance_mm(
        self, state: str | None, all_states: Collection[str | None], position: str, exposure_mm: float
    ) -> float | None:
        """Return the distance at which a state is scanned at a position; None if it does not hold there.

        Each state is scanned as close as it can come: just inside the distance at which the next sensor triggers,
        or at the exposure's own distance if none does (KDB 616217).
        """
        triggers = {}
        for other in all_states:
            mm = self.trigger_mm(other, position)
            if (
                mm is not None
                and at_least(mm, exposure_mm)
                and self.only_beside(other) in ((), self.only_beside(state))
            ):
                triggers[other] = mm
        nearer = list(triggers.values())
        if self.is_sensor(state):
            if state not in triggers:
                return None
            nearer = [mm for mm in nearer if mm < triggers[state]]
        if not nearer:
            return exposure_mm
        return max(exposure_mm, max(nearer) - self.inside_trigger_mm)

    def _of(self, state: str | None) -> PowerState:
        return self.declared.get(state or "") or _NOT_DECLARED

    def _replaces_full_power(self, state: str, exposure: str) -> bool:
        """Only a state that is certain in an exposure spares the scans at full power."""
        declared = self.declared.get(state)
        if declared is None or declared.with_ or declared.has_cause(StateCause.SENSOR, StateCause.SIMULTANEOUS):
            return False
        if declared.has_cause(StateCause.HOTSPOT):
            return exposure == "hotspot"
        if declared.has_cause(StateCause.ALWAYS) or exposure in declared.exposures:
            return True
        return declared.has_cause(StateCause.RECEIVER) and exposure == "head"


_NOT_DECLARED = PowerState.model_construct()
