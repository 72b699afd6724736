"""The units that each quantity may be typed in. pint converts, but only ever sees names from these tables."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from rfreport.job.values.numbers import Number
from rfreport.job.values.text import UnreadableError, plain

_DIPOLE_GAIN_DB = 2.15
_DEFINITIONS = (
    *("giga- = 1e9", "mega- = 1e6", "kilo- = 1e3", "centi- = 1e-2", "milli- = 1e-3", "micro- = 1e-6"),
    *("meter = [length]", "hertz = [frequency]", "watt = [power]", "gram = [mass]", "ampere = [current]"),
    *("volt = watt / ampere", "siemens = ampere / volt", "inch = 0.0254 * meter", "foot = 12 * inch"),
)

Conversion = Callable[[float], float]


class NoUnitError(UnreadableError):
    """A bare number, where the unit cannot be taken for granted."""


@cache
def _registry() -> Any:
    import pint

    # pint's own definitions take half a second to load.
    registry: Any = pint.UnitRegistry(None)
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


@cache
def _factor(unit: str, target: str) -> float:
    return float(_registry().Quantity(1.0, unit).to(target).magnitude)


def _tidy(value: float) -> float:
    """Without float noise, so that 0.5 cm is exactly 5 mm."""
    return float(f"{value:.14g}")


def _same(value: float) -> float:
    return value


def _scaled(target: str, spellings: Mapping[str, str]) -> dict[str, Conversion]:
    """`spellings` lists, by pint's name of a unit, the ways to type it."""

    def conversion(unit: str) -> Conversion:
        return _same if unit == target else lambda value: _tidy(value * _factor(unit, target))

    return {spelling: conversion(unit) for unit, typed in spellings.items() for spelling in typed.split()}


def _decibels(ratio: float) -> float:
    if ratio <= 0:
        raise UnreadableError("must be above 0. Correct the value or its unit.")
    return 10 * math.log10(ratio)


def _linear(decibels: float) -> float:
    if abs(decibels) > 1000:
        raise UnreadableError("is far out of range. Correct the value or its unit.")
    return _tidy(10 ** (decibels / 10))


def _then(first: Mapping[str, Conversion], second: Conversion) -> dict[str, Conversion]:
    def chained(step: Conversion) -> Conversion:
        return lambda value: second(step(value))

    return {spelling: chained(step) for spelling, step in first.items()}


@lru_cache(maxsize=256)
def unit_key(unit: str) -> str:
    """Letter case carries no meaning here: no lab means megawatts or millihertz."""
    return re.sub(r"[\s.()\[\]]", "", plain(unit).casefold()).replace("μ", "u")


@dataclass(frozen=True, eq=False)
class Dimension:
    """A quantity held in `unit`. Values outside `low` to `high` cannot be real. `implied`: no unit need be typed.

    `usual` are the spans in which real values lie. They only settle how a number such as 2,450 is meant.
    """

    unit: str
    conversions: Mapping[str, Conversion]
    low: float
    high: float
    implied: bool = False
    others: str = ""
    usual: tuple[tuple[float, float], ...] = ()

    @property
    def advice(self) -> str:
        """The units to name in a message."""
        return f"{self.unit}, {self.others}" if self.others else self.unit

    def is_usual(self, value: float) -> bool:
        """Whether a lab could well have this value."""
        return not self.usual or any(low <= value <= high for low, high in self.usual)

    def knows(self, unit: str) -> bool:
        """Whether the quantity can be typed in this unit."""
        return unit_key(unit) in self.conversions

    def convert(self, number: Number, unit: str | None) -> Number:
        """The number, typed in `unit`, in the quantity's own unit."""
        if not unit and not self.implied:
            raise NoUnitError(f"has no unit. Add it: {self.advice}.")
        conversion = self.conversions.get(unit_key(unit)) if unit else _same
        if conversion is None:
            raise UnreadableError(
                f"has a unit that does not fit. Use {self.advice}." if self.unit else "must be a number alone."
            )
        value = conversion(number.value)
        if not self.low <= value <= self.high:
            span = f"{self.low:g} to {self.high:g} {self.unit}".strip()
            raise UnreadableError(f"is not possible: it must be from {span}. Correct the value or its unit.")
        if conversion is _same:
            return number
        below = number.value - number.half_digit
        neighbour = below if below > 0 else number.value + number.half_digit
        return Number(value, float(f"{abs(conversion(neighbour) - value):.9g}"))


_LENGTHS = _scaled(
    "millimeter",
    {
        "millimeter": "mm millimeter millimeters millimetre millimetres 毫米 мм",
        "centimeter": "cm centimeter centimeters centimetre centimetres 厘米 公分 см",
        "meter": "m meter meters metre metres",
        "inch": "in inch inches",
        "foot": "ft foot feet",
    },
)
_FREQUENCIES = _scaled("megahertz", {"hertz": "hz", "kilohertz": "khz", "megahertz": "mhz", "gigahertz": "ghz"})
_MILLIWATTS = _scaled(
    "milliwatt",
    {"microwatt": "uw", "milliwatt": "mw milliwatt milliwatts", "watt": "w watt watts", "kilowatt": "kw"},
)
_DBM: dict[str, Conversion] = {"dbm": _same, "dbmw": _same, "dbw": lambda dbw: _tidy(dbw + 30)}
_VOLTS_PER_METRE = _scaled(
    "volt/meter", {"volt/meter": "v/m", "millivolt/meter": "mv/m", "microvolt/meter": "uv/m", "kilovolt/meter": "kv/m"}
)
_AMPERES_PER_METRE = _scaled("ampere/meter", {"ampere/meter": "a/m", "milliampere/meter": "ma/m"})
_GAINS: dict[str, Conversion] = {
    **dict.fromkeys(("dbi", "dbic"), _same),
    **dict.fromkeys(("numeric", "linear"), _decibels),
    "dbd": lambda dbd: _tidy(dbd + _DIPOLE_GAIN_DB),
}
_FREE_SPACE_DB_OHM = 20 * math.log10(120 * math.pi)
_MU_0_MICROTESLA = 0.4 * math.pi
# Below 100 MHz and above 10 GHz most radios work in these bands for industrial use.
_USUAL_MHZ = ((6.765, 6.795), (13.553, 13.567), (100, 10_000), (24_000, 24_250))

DISTANCE = Dimension("mm", _LENGTHS, 0, 1e7, others="cm or m")
COORDINATE = Dimension("mm", _LENGTHS, -1e4, 1e4, others="cm or m")
FREQUENCY = Dimension("MHz", _FREQUENCIES, 1e-6, 3e6, others="kHz or GHz", usual=_USUAL_MHZ)
BANDWIDTH = Dimension("MHz", {**_FREQUENCIES, "m": _same}, 1e-6, 1e4, implied=True, others="kHz or GHz")
POWER = Dimension("dBm", {**_then(_MILLIWATTS, _decibels), **_DBM}, -200, 100, others="mW or W")
INPUT_POWER = Dimension("mW", {**_then(_DBM, _linear), **_MILLIWATTS}, 1e-3, 1e6, others="W or dBm", usual=((5, 5000),))
TOLERANCE = Dimension("dB", {"db": _same, "dbm": _same, "%": lambda percent: _decibels(1 + percent / 100)}, 0, 30)
REDUCTION = Dimension("dB", {"db": _same}, 0, 30, implied=True)
DRIFT = Dimension("dB", {"db": _same, "%": lambda percent: _decibels(1 + percent / 100)}, -100, 100, others="or %")
GAIN = Dimension("dBi", _GAINS, -150, 80, others="or dBd")
SAR = Dimension(
    "W/kg",
    _scaled("watt/kilogram", {"watt/kilogram": "w/kg mw/g", "milliwatt/kilogram": "mw/kg"}),
    0,
    1e4,
    implied=True,
    usual=((0, 500),),
)
CONDUCTIVITY = Dimension(
    "S/m",
    _scaled(
        "siemens/meter",
        {"siemens/meter": "s/m mho/m", "millisiemens/centimeter": "ms/cm", "millisiemens/meter": "ms/m"},
    ),
    1e-4,
    1e3,
    implied=True,
)
PERMITTIVITY = Dimension("", {}, 1, 1e4, implied=True, usual=((1, 500),))
FACTOR = Dimension("", {"db": _linear}, 0, 1000, implied=True)
DEVIATION = Dimension("%", {"%": _same}, -1000, 1000, implied=True)
COEFFICIENT = Dimension("", {}, -100, 100, implied=True)
PERCENT = Dimension("%", {"%": _same, "db": lambda db: (_linear(db) - 1) * 100}, 0, 1000, implied=True)
TEMPERATURE = Dimension(
    "°C",
    {
        **dict.fromkeys(("°c", "degc", "c", "oc", "celsius"), _same),
        **dict.fromkeys(("°f", "degf", "f"), lambda fahrenheit: _tidy((fahrenheit - 32) / 1.8)),
        "k": lambda kelvin: _tidy(kelvin - 273.15),
    },
    -50,
    100,
    implied=True,
)
CURRENT = Dimension("A", _scaled("ampere", {"ampere": "a arms", "milliampere": "ma marms"}), 1e-9, 1e4, others="or mA")
E_FIELD = Dimension(
    "V/m", {**_VOLTS_PER_METRE, "dbuv/m": lambda db: _linear((db - 120) / 2)}, 0, 1e6, others="or dBµV/m"
)
H_FIELD = Dimension(
    "A/m",
    {
        **_AMPERES_PER_METRE,
        "dbua/m": lambda db: _linear((db - 120) / 2),
        "ut": lambda microtesla: microtesla / _MU_0_MICROTESLA,
        "mt": lambda millitesla: 1000 * millitesla / _MU_0_MICROTESLA,
    },
    0,
    1e6,
    others="or µT",
)
FIELD_STRENGTH = Dimension(
    "dBµV/m",
    {
        **_then(_VOLTS_PER_METRE, lambda volts: 2 * _decibels(volts) + 120),
        "dbuv/m": _same,
        "dbua/m": lambda db: db + _FREE_SPACE_DB_OHM,
    },
    -200,
    250,
    others="µV/m or mV/m",
)
