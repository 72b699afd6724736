"""What each method is called, and its threshold written out with the numbers put in."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Any

from rfreport.evaluation.wording import plain, short
from rfreport.rules.fcc import exemptions
from rfreport.rules.numbers import Bands, band_value, interpolate
from rfreport.rules.routes import Outcome, Situation, is_mobile
from rfreport.rules.rulebook import Rulebook

TITLES = {
    "fcc-d01": "SAR test exclusion",
    "fcc-1mw": "1 mW exemption",
    "fcc-erp": "MPE-based exemption",
    "fcc-pth": "SAR-based exemption",
    "fcc-mpe": "MPE evaluation",
    "ised-sar": "SAR exemption",
    "ised-eirp": "e.i.r.p. exemption",
    "ised-mpe": "Power density evaluation",
    "ised-ns": "Nerve-stimulation evaluation",
}
QUANTITIES = {
    "conducted": "Conducted power",
    "erp": "ERP",
    "eirp": "EIRP",
    "density": "Power density",
    "conducted-or-erp": "Greater of conducted power and ERP",
    "conducted-or-eirp": "Greater of conducted power and EIRP",
}
ESTIMATES = {
    "kdb447498-d01v06": "power / distance × √frequency / the divisor for the averaging mass; fixed when far away",
    "kdb447498-d04v01": "power / threshold × the SAR limit",
    "rss102-5": "power / exemption limit × the SAR that the limit stands for",
    "rss102-6": "power / exemption limit × the SAR that the limit stands for",
}


def limit_working(book: Rulebook, outcome: Outcome, situation: Situation) -> str:
    mhz, mm = outcome.frequency_mhz, situation.distance_mm
    values = book.look_up(outcome.rule).values
    if outcome.method == "fcc-d01":
        working = _d01(book, mhz, mm, situation.mass)
    elif outcome.method == "fcc-pth":
        working = _pth(book, outcome, situation)
    elif outcome.method == "fcc-erp":
        working = f"{_banded(values['bands'], mhz)} W × ({plain(mm / 1000)} m)²"
    elif outcome.method == "ised-eirp":
        working = f"{_banded(values['bands'], mhz, outcome.limit / 1000)} W"
    elif outcome.method == "fcc-mpe":
        return f"{_banded(values[situation.environment], mhz)} mW/cm² = {short(outcome.limit)} W/m²"
    elif outcome.method == "ised-mpe":
        return f"{_banded(values[situation.environment], mhz)} W/m² = {short(outcome.limit)} W/m²"
    elif "rows" in values:
        factors = book.look_up("ised-sar-factors").values
        working = _table(values, mhz, mm)
        working += f" × {plain(factors['limbs'])} for limbs" if situation.mass == "10g" else ""
        working += f" × {plain(factors['occupational'])} for workers" if situation.environment != "general" else ""
    else:
        return f"{short(outcome.limit)} mW at any distance"
    result = short(outcome.limit)
    return f"{working} mW" if working.endswith(f": {result}") else f"{working} = {result} mW"


def _table(table: Mapping[str, Any], mhz: float, mm: float) -> str:
    """Interpolated in distance within each row, then between the rows."""
    distances, rows = table["distances_mm"], table["rows"]
    frequencies, mm = [row["mhz"] for row in rows], min(max(mm, distances[0]), distances[-1])
    column = [interpolate(mm, distances, row["mw"]) for row in rows]
    last_row_is_lower = mhz > frequencies[-1] and column[-1] >= column[-2]
    if mhz <= frequencies[0] or mhz in frequencies or last_row_is_lower:
        row = min(rows, key=lambda row: abs(row["mhz"] - mhz))
        return f"the row of {plain(row['mhz'])} MHz at {plain(mm)} mm: {_between(mm, distances, row['mw'])}"
    return f"the table at {plain(mm)} mm: {_between(mhz, frequencies, column)}"


def _between(x: float, xs: Sequence[float], ys: Sequence[float]) -> str:
    if x in xs:
        return short(ys[xs.index(x)])
    upper = min(bisect_right(xs, x), len(xs) - 1)
    x0, x1, y0, y1 = plain(xs[upper - 1]), plain(xs[upper]), short(ys[upper - 1]), short(ys[upper])
    return f"({y0} + ({y1} − {y0}) × ({plain(round(x, 3))} − {x0}) / ({x1} − {x0}))"


def _banded(bands: Bands, mhz: float, value: float | None = None) -> str:
    holding = [band for band in bands if band["low"] <= mhz <= band["high"]]
    band = min(holding, key=lambda band: abs(band_value(band, mhz) - (value or 0)))
    frequency = plain(round(mhz, 3)) + ("" if band["power"] == 1 else f"^{plain(band['power'])}")
    factors = [plain(band["factor"])] * (band["factor"] != 1 or not band["power"]) + [frequency] * bool(band["power"])
    return " × ".join(factors) + (f" / {plain(band['divisor'])}" if "divisor" in band else "")


def _d01(book: Rulebook, mhz: float, mm: float, mass: str) -> str:
    rule = book.look_up("fcc-d01").values
    near, low = rule["near_mm"], rule["low_frequency_mhz"]
    used_mhz = max(mhz, low)
    used_mm = near if mhz < low else min(max(mm, rule["closest_mm"]), near)
    working = f"{rule['threshold'][mass]} × {plain(used_mm)} mm / √{plain(round(used_mhz / 1000, 6))} GHz"
    if mm > near:
        slope = f"{plain(round(min(used_mhz, rule['knee_mhz']), 3))} / {plain(rule['slope_divisor_mhz'])}"
        working += f" + ({plain(mm)} − {plain(near)}) × {slope}"
    if mhz < low:
        working = f"({working}) × (1 + log({plain(low)} / {plain(round(mhz, 6))}))" + ("" if mm > near else " / 2")
    return working


def _pth(book: Rulebook, outcome: Outcome, situation: Situation) -> str:
    rule, mhz, mm = book.look_up("fcc-pth").values, outcome.frequency_mhz, situation.distance_mm
    if mhz < rule["bands"][0]["low"]:
        extension = book.look_up("fcc-pth-extension").values
        edge = plain(extension["fit_below_mhz"])
        other = f"{plain(extension['fit_mw'])} × (1 + log({edge} / {plain(round(mhz, 6))}))²"
        if mhz >= extension["fit_below_mhz"]:
            other = f"the threshold at {plain(rule['bands'][0]['low'])} MHz"
        factor = book.look_up("fcc-pth-extremity").values["factor"]
        other += f" × {plain(factor)}" if situation.mass == "10g" else ""
        return f"the lower of {_d01(book, mhz, mm, situation.mass)} and {other}"
    erp, exponent = exemptions.pth_terms(book, mhz) or (math.nan, math.nan)
    extremity = situation.mass == "10g" and not is_mobile(book, situation)
    factor = f" × {plain(book.look_up('fcc-pth-extremity').values['factor'])}" if extremity else ""
    if mm >= rule["reference_mm"]:
        return f"{_banded(rule['bands'], mhz)} mW{factor}"
    share = f"{plain(max(mm, rule['closest_mm']))} mm / {plain(rule['reference_mm'])} mm"
    return f"{short(erp)} mW × ({share})^{exponent:.4f}{factor}"
