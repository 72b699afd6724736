"""The exemptions of RSS-102. `edition` is `rss102-5` or `rss102-6`."""

from rfreport.rules.numbers import band_value, interpolate
from rfreport.rules.rulebook import Rulebook

SAR_TABLES = {"rss102-5": "ised-sar-issue5", "rss102-6": "ised-sar-issue6"}


def sar_factor(book: Rulebook, mass: str, environment: str) -> float:
    rule = book["ised-sar-factors"]
    return float((rule["limbs"] if mass == "10g" else 1) * (rule["occupational"] if environment != "general" else 1))


def is_above_sar_range(book: Rulebook, frequency_mhz: float) -> bool:
    return bool(frequency_mhz > book["ised-sar-factors"]["highest_mhz"])


def sar_limit_mw(
    book: Rulebook, edition: str, frequency_mhz: float, distance_mm: float, factor: float = 1
) -> float | None:
    """The table from 3 kHz to 6 GHz, interpolated in frequency and distance, times `factor`; 1 mW up to 30 GHz.

    Its first row holds for all lower frequencies, and its outer columns for all distances beyond them.
    """
    if frequency_mhz < book["ised-sar-factors"]["lowest_mhz"]:
        return None
    if is_above_sar_range(book, frequency_mhz):
        beyond = book["ised-above-6ghz"]
        return float(beyond["limit_mw"]) if frequency_mhz <= beyond["highest_mhz"] else None
    table = book[SAR_TABLES[edition]]
    distances = table["distances_mm"]
    distance = min(max(distance_mm, distances[0]), distances[-1])
    frequencies = [row["mhz"] for row in table["rows"]]
    column = [interpolate(distance, distances, row["mw"]) for row in table["rows"]]
    limit = interpolate(max(frequency_mhz, frequencies[0]), frequencies, column)
    if frequency_mhz > frequencies[-1]:
        book.rely_on("ised-sar-extension")
        limit = min(limit, column[-1])
    # The extension of a lab's shorter table can run through zero.
    return limit * factor if limit > 0 else None


def implant_limit_mw(book: Rulebook, frequency_mhz: float) -> float | None:
    rule = book["ised-sar-factors"]
    return float(rule["implant_mw"]) if rule["lowest_mhz"] <= frequency_mhz <= rule["highest_mhz"] else None


def next_smaller_distance_mm(book: Rulebook, edition: str, distance_mm: float) -> float | None:
    """The table's column below a distance that lies between two columns."""
    distances: list[float] = book[SAR_TABLES[edition]]["distances_mm"]
    if distance_mm in distances or not distances[0] < distance_mm < distances[-1]:
        return None
    return max(column for column in distances if column < distance_mm)


def estimated_sar(book: Rulebook, share_of_limit: float, mass: str, environment: str) -> float:
    """SAR in W/kg of an exempt source, from its power as a share of its exemption limit (Notice 2016-DRS001)."""
    return share_of_limit * float(book["ised-estimate"]["at_limit_w_kg"]) * sar_factor(book, mass, environment)


def eirp_limit_mw(book: Rulebook, frequency_mhz: float) -> float | None:
    """The e.i.r.p. exemption from 3 kHz to 300 GHz. Each band holds from its lower edge to just below its upper."""
    bands = book["ised-eirp"]["bands"]
    holding = [band for band in bands if band["low"] <= frequency_mhz <= band["high"]]
    return band_value(holding[-1], frequency_mhz) * 1000 if holding else None
