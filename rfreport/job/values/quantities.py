"""Numbers with their units, in the ways that labs type them. `unit` is that of a table's header."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

from rfreport.job.values import units
from rfreport.job.values.numbers import (
    NUMBER,
    UNKNOWN_NOTATION,
    UNSIGNED,
    AmbiguousNumberError,
    Notation,
    Number,
    read_number,
)
from rfreport.job.values.text import UnreadableError, plain
from rfreport.job.values.units import Dimension

_UNIT = r"[^\W\d_][^\d±+~@-]*?|[%°][^\d]*?"
_QUANTITY = re.compile(rf"({NUMBER}) ?({_UNIT}|\([a-z]+\))?")
_RANGE = re.compile(rf"({UNSIGNED}) ?([a-z]*hz)? ?(?:-+|~|〜|to|\.\.\.?) ?({UNSIGNED}) ?([a-z]*)", re.I)
_PLUS_MINUS = r"(?:±|\+ ?/? ?-)"
_WITH_TOLERANCE = re.compile(
    rf"({NUMBER}) ?([a-zμ]*) ?\(? ?(?:(?<=[ (])tolerance:? ?)?"
    rf"(?:{_PLUS_MINUS} ?({UNSIGNED})|\+ ?({UNSIGNED}) ?(?:db)? ?/ ?- ?{UNSIGNED})"
    r" ?([a-zμ%]*) ?\)? ?([a-zμ]*)",
    re.I,
)
_AT_DISTANCE = re.compile(r"(.+?/ ?m\)?),? ?(?:\(? ?(?:@|at)|\() ?([^()]+?) ?\)?", re.I)
_RATIO = re.compile(rf"({UNSIGNED}) ?[:/] ?({UNSIGNED})")
# Excel takes 1:1.58 for minutes and seconds, and 1:4 for hours and minutes.
_RATIO_AS_TIME = re.compile(r"0?0:0?(1):0?(\d+(?:[.,]\d+?(?=0*$))?)0*|0?(1):0?(\d+):00(?: ?am)?", re.I)
_FEET_AND_INCHES = re.compile(
    r"""(?=.)(?:(\d+) ?(?:ft|feet|foot|['′’]) ?)?(?:(\d+(?:\.\d+)?) ?(?:in|inch|inches|["”]|′′))?"""
)
_DUTY_DECIBELS = Dimension("dB", {"db": float}, -100, 100)
_DUTY_PERCENT = Dimension("%", {}, -math.inf, math.inf, implied=True, usual=((0, 100),))
_CLOSEST_RULE_DISTANCE_MM = 5


@dataclass(frozen=True)
class FrequencyRange:
    """A span of frequencies. Both ends are the same for a single frequency."""

    low_mhz: float
    high_mhz: float


@dataclass(frozen=True)
class Power:
    """A power, and how far the maker allows it to be exceeded."""

    dbm: float
    tolerance_db: float | None = None  # from a value such as 8±1 dBm


@dataclass(frozen=True)
class FieldStrength:
    """A radiated level, and the distance at which it was measured."""

    dbuv_m: float
    distance_m: float


def read_quantity(
    text: str, dimension: Dimension, unit: str | None = None, notation: Notation = UNKNOWN_NOTATION
) -> Number:
    """One number, with its unit after it or else in the header."""
    match = _QUANTITY.fullmatch(plain(text))
    if not match:
        in_unit = f", in {dimension.advice}" if dimension.unit else ""
        raise UnreadableError(f"is not a number. Type one number{in_unit}.")
    return _converted(match[1], dimension, match[2] or unit, notation)


def _converted(number: str, dimension: Dimension, unit: str | None, notation: Notation) -> Number:
    """Where nothing shows the decimal mark, 38,988 is taken in the one way that gives a real value."""
    try:
        return dimension.convert(read_number(number, notation), unit)
    except AmbiguousNumberError as error:
        possible = []
        for reading in error.readings:
            with suppress(UnreadableError):
                possible.append(dimension.convert(read_number(reading), unit))
        usual = [each for each in possible if dimension.is_usual(each.value)]
        if len(usual) != 1 or notation.decimal_mark:
            raise
        return usual[0]


def read_distance(text: str, unit: str | None = None, notation: Notation = UNKNOWN_NOTATION) -> Number:
    """`<5 mm` is 5 mm, since the rules treat all closer distances alike. A larger bound would hide a closer one."""
    bound, rest = _split_bound(text, "<≤")
    if (both := _FEET_AND_INCHES.fullmatch(rest)) and not _QUANTITY.fullmatch(rest):
        rest = f"{int(both[1] or 0) * 12 + float(both[2] or 0):g} in"
    distance = read_quantity(rest, units.DISTANCE, unit, notation)
    if bound and distance.value > _CLOSEST_RULE_DISTANCE_MM:
        raise UnreadableError("does not say how close. Type the smallest distance.")
    return distance


def read_separation(text: str) -> float:
    """A distance that the device keeps, so `≥20 cm` is 20 cm."""
    return read_distance(_split_bound(text, ">≥")[1]).value


def read_at_most(text: str, dimension: Dimension, unit: str | None, notation: Notation) -> Number:
    """A reading under the noise floor, `<0.001`, counts as that floor."""
    return read_quantity(_split_bound(text, "<≤")[1], dimension, unit, notation)


def read_tolerance(
    text: str, dimension: Dimension, unit: str | None = None, notation: Notation = UNKNOWN_NOTATION
) -> Number:
    """A quantity that may have ± before it."""
    return read_quantity(re.sub(rf"^{_PLUS_MINUS} ?", "", plain(text)), dimension, unit, notation)


def read_frequency_range(text: str) -> FrequencyRange:
    """`2402-2480 MHz`, or one frequency."""
    match = _RANGE.fullmatch(plain(text))
    if not match:
        frequency = read_quantity(text, units.FREQUENCY).value
        return FrequencyRange(frequency, frequency)
    low = _converted(match[1], units.FREQUENCY, match[2] or match[4], UNKNOWN_NOTATION).value
    high = _converted(match[3], units.FREQUENCY, match[4] or match[2], UNKNOWN_NOTATION).value
    if low > high:
        raise UnreadableError("runs from high to low. Type the lower frequency first, as in 2402-2480 MHz.")
    return FrequencyRange(low, high)


def read_power(text: str, unit: str | None = None, notation: Notation = UNKNOWN_NOTATION) -> Power:
    """`7.6 dBm`, `8±1 dBm` or `10 dBm +1/-2 dB`."""
    match = _WITH_TOLERANCE.fullmatch(plain(text))
    if not match:
        return Power(read_quantity(text, units.POWER, unit, notation).value)
    nominal, tolerance = read_number(match[1], notation), read_number(match[3] or match[4], notation)
    tolerance_unit = match[5]
    power_unit = _unit_of_power(match, unit)
    dbm = units.POWER.convert(nominal, power_unit).value
    tolerance_unit = tolerance_unit or power_unit or ""
    if tolerance_unit.lower().startswith("db"):
        return Power(dbm, units.TOLERANCE.convert(tolerance, "dB").value)
    if tolerance_unit == "%":
        return Power(dbm, units.TOLERANCE.convert(tolerance, "%").value)
    raise UnreadableError("has a tolerance that is not in dB. Type it as in 8 dBm ± 1 dB, or give the highest power.")


def read_highest_power(text: str, unit: str | None, notation: Notation) -> Number:
    """A tune-up limit: 24±1 dBm is 25 dBm."""
    match = _WITH_TOLERANCE.fullmatch(plain(text))
    if not match:
        return read_quantity(text, units.POWER, unit, notation)
    power = read_power(text, unit, notation)
    nominal = units.POWER.convert(read_number(match[1], notation), _unit_of_power(match, unit))
    return Number(round(power.dbm + (power.tolerance_db or 0), 12), nominal.half_digit)


def _unit_of_power(match: re.Match[str], unit: str | None) -> str | None:
    """The unit may stand after the power, after the tolerance as in `8±1 dBm`, or in the header."""
    if match[2] or match[6]:
        return match[2] or match[6]
    if units.POWER.knows(match[5]):
        return match[5]
    return unit


def read_field_strength(text: str) -> FieldStrength:
    """`94.1 dBµV/m at 3 m`."""
    match = _AT_DISTANCE.fullmatch(plain(text))
    if not match:
        raise UnreadableError("needs a level and the distance it was measured at, as in 94.1 dBµV/m at 3 m.")
    distance_mm = read_quantity(match[2], units.DISTANCE).value
    if distance_mm == 0:
        raise UnreadableError("has no distance. Type the one it was measured at, as in 94.1 dBµV/m at 3 m.")
    return FieldStrength(read_quantity(match[1], units.FIELD_STRENGTH).value, distance_mm / 1000)


def read_fraction(text: str, unit: str | None = None, notation: Notation = UNKNOWN_NOTATION) -> Number:
    """64 %, 0.64, 1/4, 1:1.58 or -3 dB: above nothing, and up to the whole."""
    text = plain(text)
    if time := _RATIO_AS_TIME.fullmatch(text):
        text = ":".join(filter(None, time.groups()))
    if ratio := _RATIO.fullmatch(text):
        fraction = _ratio(read_number(ratio[1], notation), read_number(ratio[2], notation))
    elif text.lower().endswith("db"):
        # Labs give the same correction with either sign, and a duty cycle is never over 100 %.
        decibels = read_quantity(text, _DUTY_DECIBELS, "dB", notation)
        value = 10 ** (-abs(decibels.value) / 10)
        fraction = Number(value, value * (10 ** (decibels.half_digit / 10) - 1))
    elif text.endswith("%") or unit == "%":
        percent = _converted(text.removesuffix("%"), _DUTY_PERCENT, None, notation)
        fraction = Number(round(percent.value / 100, 14), percent.half_digit / 100)
    else:
        fraction = read_number(text, notation)
    if not 0 < fraction.value <= 1:
        raise UnreadableError("must be above 0 % and at most 100 %. Type it as in 64 %, 1/4 or 1:1.58.")
    return fraction


def _ratio(part: Number, whole: Number) -> Number:
    if not whole.value:
        return Number(0, 0)
    value = part.value / whole.value
    # A whole number in a ratio is exact. Only one with decimals has been rounded.
    rounded = [each for each in (part, whole) if each.half_digit < 0.5 and each.value]
    return Number(value, value * sum(each.half_digit / each.value for each in rounded))


def _split_bound(text: str, signs: str) -> tuple[bool, str]:
    text = plain(text)
    rest = re.sub(rf"^[{signs}]=? ?", "", text)
    return rest != text, rest
