"""Mutants of the rule tables: one number, moved up or down."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rfreport.rules.rulebook import built_in

STEP = 0.05


@dataclass(frozen=True)
class ThresholdMutant:
    """The number at `path` among the values of a rule, replaced by `after`."""

    rule: str
    path: tuple[str | int, ...]
    before: float
    after: float

    @property
    def subject(self) -> str:
        """What a test must read to notice the change."""
        return self.rule

    @property
    def neighbours(self) -> list[str]:
        """A rule has no lines, so it is its own neighbour."""
        return [self.rule]

    @property
    def name(self) -> str:
        """The rule, the place in it, and the change."""
        return f"{self.rule} {'.'.join(map(str, self.path))}: {self.before:g}  ->  {self.after:g}"

    def __str__(self) -> str:
        return self.name

    def apply(self) -> None:
        """Change the built-in table in this process."""
        holder: Any = built_in(self.rule).values
        for key in self.path[:-1]:
            holder = holder[key]
        holder[self.path[-1]] = self.after


def threshold_mutants(rule: str) -> Iterator[ThresholdMutant]:
    """Each number of a rule, 5 % higher and lower. A whole number moves by at least 1, as it may be a count."""
    for path, value in _numbers(built_in(rule).values, ()):
        step = abs(value) * STEP or STEP
        if isinstance(value, int):
            step = max(1, round(step))
        yield from (ThresholdMutant(rule, path, value, value + change) for change in (step, -step))


def _numbers(value: Any, path: tuple[str | int, ...]) -> Iterator[tuple[tuple[str | int, ...], float]]:
    if isinstance(value, Mapping | list):
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _numbers(item, (*path, key))
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield path, value
