"""One difference between two revisions, and how it reads."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from rfreport.evaluation.wording import REGULATORS, UNITS, plain
from rfreport.render.column_names import FRACTION, label_and_unit
from rfreport.rules.numbers import round_half_up

_FEWEST_DIGITS, _MOST_DIGITS = 4, 12


@dataclass(frozen=True)
class Change:
    """`row` says what the row or key is. A row that came or went has no `field`, and its values are all of it."""

    table: str
    row: str
    kind: Literal["changed", "added", "removed"]
    text: str
    field: str | None = None
    old: Any = None
    new: Any = None
    unit: str | None = None


def changed_input(table: str, row: str, field: str, old: Any, new: Any) -> Change:
    label, unit = label_and_unit(table, field)
    text = f"{row}: {label} {was_and_is(shown(old, unit), shown(new, unit))}"
    return Change(table, row, "changed", text, field, old, new, unit)


def changed_result(table: str, field: str, old_row: Mapping[str, Any], new_row: Mapping[str, Any]) -> Change:
    label, unit = label_and_unit(table, field)
    if field in ("value", "limit"):
        unit = unit or new_row.get("unit")
    old, new, row = old_row[field], new_row[field], new_row["key"]
    before = _rounded(old, (new, *_bounds(field, old_row)))
    after = _rounded(new, (old, *_bounds(field, new_row)))
    text = f"{_in_words(new_row)}: {label} {was_and_is(shown(before, unit), shown(after, unit))}"
    return Change(table, row, "changed", text, field, old, new, unit)


def _in_words(row: Mapping[str, Any]) -> str:
    """A result's key, with the title of its method in place of the code."""
    key, method = str(row["key"]), row.get("method")
    if not method or "title" not in row:
        return key
    regulator = REGULATORS.get(row["regulator"], "")
    return key.replace(f", {method}", f", {row['title']}" + ("" if regulator in key else f" ({regulator})"))


def was_and_is(old: str, new: str) -> str:
    return f"was {old}, now {new}"


def shown(value: Any, unit: str | None = None) -> str:
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float) and unit == FRACTION:
        return f"{plain(value * 100)} %"
    if isinstance(value, int | float):
        return plain(value) + (f" {UNITS.get(unit, unit)}" if unit else "")
    if isinstance(value, list):
        items = (f"[{shown(item, unit)}]" if isinstance(item, list) else shown(item, unit) for item in value)
        return ", ".join(items) or "none"
    if isinstance(value, dict):
        return " ".join(shown(item, unit) for item in value.values() if item is not None)
    return " ".join(str(value).split())


def _bounds(field: str, row: Mapping[str, Any]) -> tuple[Any, ...]:
    """What the figure is held against."""
    if field.endswith("ratio"):
        return (1,)
    return (row.get("value"),) if field == "limit" else (row.get("limit"), row.get("figure_limit"))


def _rounded(value: Any, others: tuple[Any, ...]) -> Any:
    """To four digits, and as many more as keep it apart from each of the others."""
    if isinstance(value, list):
        return [_rounded(item, ()) for item in value]
    if isinstance(value, dict):
        return {name: _rounded(item, ()) for name, item in value.items()}
    if not isinstance(value, float) or not value:
        return value
    apart = [other for other in others if isinstance(other, int | float) and not math.isclose(other, value)]
    for digits in range(_FEWEST_DIGITS, _MOST_DIGITS):
        decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 2)
        if all(round_half_up(value, decimals) != round_half_up(other, decimals) for other in apart):
            return float(round_half_up(value, decimals))
    return value
