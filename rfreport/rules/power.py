"""Radiated power and far-field power density."""

import math

from rfreport.rules.rulebook import Rulebook

_LIGHT_MM_MHZ = 299_792.458


def eirp_from_field_dbm(book: Rulebook, field_dbuv_m: float, distance_m: float) -> float:
    """EIRP from a field strength measured at a distance (ANSI C63.10)."""
    return field_dbuv_m + 20 * math.log10(distance_m) - float(book["fcc-radiated-power"]["field_constant_db"])


def dipole_gain_db(book: Rulebook) -> float:
    """EIRP less ERP."""
    return float(book.consult("fcc-radiated-power")["dipole_gain_db"])


def power_density_w_m2(eirp_mw: float, distance_mm: float) -> float:
    return eirp_mw / 1000 / (4 * math.pi * (distance_mm / 1000) ** 2)


def compliance_distance_cm(eirp_mw: float, limit_w_m2: float) -> float:
    """The distance at which the power density falls to the limit."""
    return 100 * math.sqrt(eirp_mw / 1000 / (4 * math.pi * limit_w_m2))


def eirp_at_density_mw(density_w_m2: float, distance_mm: float) -> float:
    return density_w_m2 / power_density_w_m2(1, distance_mm)


def near_field_mm(frequency_mhz: float) -> float:
    """λ/2π: closer than this, the far-field formulas do not describe the field."""
    return _LIGHT_MM_MHZ / frequency_mhz / (2 * math.pi)
