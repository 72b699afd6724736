"""Field types of job.yaml and lab.yaml. A quantity is typed with its unit, and held as a plain float."""

import datetime as dt
from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


@dataclass(frozen=True)
class FrequencyRange:
    low_mhz: float
    high_mhz: float


@dataclass(frozen=True)
class Power:
    dbm: float
    tolerance_db: float | None = None  # from a value such as 8±1 dBm


@dataclass(frozen=True)
class FieldStrength:
    dbuv_m: float
    distance_m: float


Text = str
Texts = tuple[str, ...]
Date = dt.date
Dates = tuple[dt.date, ...]
Channels = tuple[int, ...]
Millimetres = float
Coordinate = float
Megahertz = float
Decibels = float
GainDbi = float
Fraction = float
Amperes = float
Band = str
Bands = tuple[str, ...]
Modes = tuple[str, ...]
Combinations = tuple[str, ...]
