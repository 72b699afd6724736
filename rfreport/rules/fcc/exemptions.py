"""The exemptions of 47 CFR 1.1307(b)(3), as KDB 447498 D04 v01 applies them."""

import math
from collections.abc import Sequence

from rfreport.rules.fcc import d01
from rfreport.rules.numbers import above, at_least, banded
from rfreport.rules.power import near_field_mm
from rfreport.rules.rulebook import Rulebook


def one_milliwatt_limit_mw(book: Rulebook, frequency_mhz: float) -> float | None:
    """The limit on available power at any distance, from 100 kHz to 100 GHz."""
    rule = book["fcc-1mw"]
    return float(rule["limit_mw"]) if rule["lowest_mhz"] <= frequency_mhz <= rule["highest_mhz"] else None


def sum_is_under_one_milliwatt(book: Rulebook, powers_mw: Sequence[float]) -> bool:
    return above(book["fcc-1mw"]["limit_mw"], sum(powers_mw))


def are_one_milliwatt_and_apart(book: Rulebook, powers_mw: Sequence[float], separation_mm: float) -> bool:
    rule = book["fcc-1mw"]
    return at_least(separation_mm, rule["separation_mm"]) and not above(max(powers_mw), rule["limit_mw"])


def erp_threshold_mw(book: Rulebook, frequency_mhz: float, distance_mm: float) -> float | None:
    """Threshold ERP from 0.3 MHz to 100 GHz, at λ/2π or further."""
    at_one_metre_w = banded(book["fcc-erp"]["bands"], frequency_mhz)
    if at_one_metre_w is None or above(near_field_mm(frequency_mhz), distance_mm):
        return None
    return at_one_metre_w * (distance_mm / 1000) ** 2 * 1000


def pth_mw(book: Rulebook, frequency_mhz: float, distance_mm: float, mass: str = "1g") -> float | None:
    """P_th from 0.3 to 6 GHz up to 40 cm, with 5 mm for anything closer; below 300 MHz its unconfirmed extension."""
    rule = book["fcc-pth"]
    if distance_mm > rule["farthest_mm"]:
        return None
    if frequency_mhz < rule["bands"][0]["low"]:
        return _extended_pth_mw(book, frequency_mhz, distance_mm, mass)
    terms = pth_terms(book, frequency_mhz)
    if terms is None:
        return None
    erp_20cm, exponent = terms
    share = min(max(distance_mm, rule["closest_mm"]) / rule["reference_mm"], 1)
    return erp_20cm * math.pow(share, exponent) * _mass_factor(book, mass)


def pth_terms(book: Rulebook, frequency_mhz: float) -> tuple[float, float] | None:
    """The threshold at 20 cm in mW, and the exponent by which it falls with distance."""
    rule = book["fcc-pth"]
    erp_20cm = banded(rule["bands"], frequency_mhz)
    if erp_20cm is None:
        return None
    return erp_20cm, -math.log10(rule["exponent_constant"] / (erp_20cm * math.sqrt(frequency_mhz / 1000)))


def _mass_factor(book: Rulebook, mass: str) -> float:
    return float(book["fcc-pth-extremity"]["factor"]) if mass == "10g" else 1.0


def _extended_pth_mw(book: Rulebook, frequency_mhz: float, distance_mm: float, mass: str) -> float | None:
    rule = book.look_up("fcc-pth-extension").values
    older = d01.threshold_mw(book.aside(), frequency_mhz, distance_mm, mass)
    if older is None or frequency_mhz < rule["lowest_mhz"] or distance_mm >= book["fcc-mobile"]["from_mm"]:
        return None
    book.rely_on("fcc-pth-extension")
    book.consult("fcc-d01")
    if frequency_mhz >= rule["fit_below_mhz"]:
        other = pth_mw(book, book["fcc-pth"]["bands"][0]["low"], distance_mm, mass)
    else:
        other = rule["fit_mw"] * (1 + math.log10(rule["fit_below_mhz"] / frequency_mhz)) ** 2 * _mass_factor(book, mass)
    return None if other is None else min(older, other)
