"""Tells a second measurement from the same one, written down with fewer digits."""

from decimal import Decimal

_MOST_ROUNDING = Decimal("0.005")  # a spreadsheet drops the zeros of 0.50, so that it still has two decimals


def is_same_reading(one: float, other: float) -> bool:
    """Whether one of two values can be the other, rounded to two decimals or three digits at least."""
    first, second = Decimal(str(one)), Decimal(str(other))
    return abs(first - second) <= max(_rounding(first), _rounding(second))


def is_higher_reading(value: float, than: float) -> bool:
    """Whether a value is above another by more than rounding explains."""
    return value > than and not is_same_reading(value, than)


def _rounding(value: Decimal) -> Decimal:
    half_digit = Decimal(10) ** int(value.as_tuple().exponent) / 2
    return min(half_digit, _MOST_ROUNDING * max(value, Decimal(1)))
