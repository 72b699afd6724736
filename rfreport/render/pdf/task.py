"""A piece of work that can be cached, and run in any process."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Task:
    """`key` is a hash of all that decides the result. `cost` is a rough guess in milliseconds."""

    name: str
    key: str
    cost: float
    run: Callable[[], bytes]
