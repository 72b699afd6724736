"""What a report says about the issued revision that it replaces."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True)
class Reissue:
    """`version`, `date` and `number` are those of the replaced report.

    `changes` are in words; `figures` names each changed figure as (record class name, record key, field).
    """

    version: str
    date: dt.date | None
    number: str
    changes: tuple[str, ...]
    figures: frozenset[tuple[str, str, str]]
