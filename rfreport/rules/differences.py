"""Where a lab's copy of a rule may let a job pass that the built-in rule would stop."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rfreport.rules.rulebook import Rule, built_in

# Under these keys, a lower number only ever asks for more. Any other change may go either way.
_LOWER_IS_STRICTER = frozenset(
    (
        *("limit", "limit_percent", "limit_db", "limit_mw", "threshold", "mw", "erp_w", "eirp_w", "e_v_m", "h_a_m"),
        *("tolerance_percent", "tolerance_db", "compensated_percent", "below_db", "days", "within_mhz", "within_c"),
        *("above", "first", "second", "third", "ratio", "splsr", "required_from", "margin_db", "distance_mm"),
        *("area", "zoom", "depth", "first_depth", "narrow", "medium", "wide"),
    )
)
_RULES_OF_LIMITS = ("sar-limits", "eu-sar-limits", "eu-low-power")
_KINDS_OF_LIMITS = ("general", "occupational", "head_and_trunk", "limbs")


@dataclass(frozen=True)
class Difference:
    """One value of a lab's copy, and the built-in one. `path` reads `general.1g` or `rows[2].zoom`."""

    path: str
    own: str
    built_in: str


def looser_values(rule: Rule) -> list[Difference]:
    """Return the values of a lab's copy that differ from the built-in ones, less those that are surely stricter."""
    original = built_in(rule.name).values
    if rule.values.keys() != original.keys():
        original = built_in(rule.name).former_values  # the copy was made from an earlier release
    lower_keys = _LOWER_IS_STRICTER
    if rule.name in _RULES_OF_LIMITS:
        lower_keys = frozenset(_KINDS_OF_LIMITS)
    return list(_differences("", rule.values, original, lower_keys, False))


def _differences(
    path: str, own: Any, original: Any, lower_keys: frozenset[str], may_fall: bool
) -> Iterator[Difference]:
    if isinstance(own, Mapping) and own.keys() == original.keys():
        for key in own:
            inner = f"{path}.{key}".removeprefix(".")
            yield from _differences(inner, own[key], original[key], lower_keys, may_fall or key in lower_keys)
    elif isinstance(own, list) and len(own) == len(original):
        for number, (item, original_item) in enumerate(zip(own, original, strict=True), 1):
            yield from _differences(f"{path}[{number}]", item, original_item, lower_keys, may_fall)
    elif isinstance(own, Mapping | list):
        yield Difference(path, f"a table of {len(own)} entries", f"one of {len(original)}")
    elif own != original and not (may_fall and own < original):
        yield Difference(path, str(own), str(original))
