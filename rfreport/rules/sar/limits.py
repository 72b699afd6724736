"""SAR limits, scaling to reported SAR, and the checks that the highest SAR calls for. SAR is in W/kg."""

import math
from collections.abc import Sequence

from rfreport.rules.numbers import above, at_least, from_db, round_half_up
from rfreport.rules.rulebook import Rulebook

EXPOSURES = ("head", "face", "body", "hotspot", "extremity")


def averaging_mass(exposure: str) -> str:
    return "10g" if exposure == "extremity" else "1g"


def sar_limit(book: Rulebook, environment: str, mass: str) -> float:
    return float(book["sar-limits"][environment][mass])


def threshold_factor(book: Rulebook, mass: str) -> float:
    """What a 1-g threshold is multiplied by."""
    return float(book["sar-threshold-factors"]["extremity"]) if mass == "10g" else 1.0


def power_scaling(power_dbm: float, tune_up_dbm: float) -> float:
    """The factor from the measured power up to the tune-up limit; never down (KDB 447498 D01 v06)."""
    return max(1.0, from_db(tune_up_dbm - power_dbm))


def duty_scaling(measured: float, highest: float) -> float:
    """The factor from the measured duty cycle up to the highest that the device uses; never down."""
    return max(1.0, highest / measured)


def repeats_needed(book: Rulebook, original: float, repeats: Sequence[float], mass: str, environment: str) -> int:
    """How many repeats of the highest measured SAR are known to be needed so far (KDB 865664 D01).

    The order of the repeats does not matter: each step looks at all that there are.
    """
    rule = book["sar-repeats"]
    factor = threshold_factor(book, mass)
    if environment == "occupational":
        factor *= book["sar-threshold-factors"]["occupational"]
    if not at_least(original, rule["first"] * factor):
        return 0
    values = [original, *repeats]
    scattered = above(max(values), rule["ratio"] * min(values))
    if len(repeats) >= 2 and scattered and at_least(max(values), rule["third"] * factor):
        return 3
    if repeats and (scattered or at_least(max(values), rule["second"] * factor)):
        return 2
    return 1


def holder_tolerance_percent(with_holder: float, without_holder: float) -> float:
    """Negative where the holder lowers the SAR."""
    return (with_holder - without_holder) / with_holder * 100


def holder_corrected_sar(reported: float, tolerance_percent: float) -> float:
    return reported * (1 - min(tolerance_percent, 0) / 100)


def splsr(first_sar: float, second_sar: float, separation_mm: float) -> float | None:
    """The SAR to peak location separation ratio. Peaks at one point have none."""
    return math.pow(first_sar + second_sar, 1.5) / separation_mm if separation_mm > 0 else None


def grant_listing(book: Rulebook, reported: float) -> str:
    """A reported SAR as the grant lists it."""
    rule = book["fcc-grant"]
    if above(rule["floor_w_kg"], reported):
        return f"<{round_half_up(rule['floor_w_kg'], rule['decimals'])}"
    return str(round_half_up(reported, rule["decimals"]))
