"""Tissue-equivalent liquids (KDB 865664 D01)."""

from rfreport.rules.numbers import above, interpolate
from rfreport.rules.rulebook import Rulebook


def targets(book: Rulebook, frequency_mhz: float, tissue: str) -> tuple[float, float] | None:
    """Permittivity, and conductivity in S/m, of head or body liquid from 150 MHz to 6 GHz."""
    rows = book["sar-tissue"]["targets"]
    frequencies = [row["mhz"] for row in rows]
    if not frequencies[0] <= frequency_mhz <= book["sar-limits"]["highest_mhz"]:
        return None
    if frequency_mhz > frequencies[-1]:
        book.rely_on("sar-tissue-extension")
    permittivity, conductivity = (interpolate(frequency_mhz, frequencies, [r[tissue][n] for r in rows]) for n in (0, 1))
    return permittivity, conductivity


def state(book: Rulebook, permittivity_percent: float, conductivity_percent: float) -> str:
    """`within`, `compensated` or `out-of-tolerance`, from the deviations from target."""
    rule, worst = book["sar-tissue"], max(abs(permittivity_percent), abs(conductivity_percent))
    if above(worst, rule["compensated_percent"]):
        return "out-of-tolerance"
    return "compensated" if above(worst, rule["tolerance_percent"]) else "within"


def compensation(
    book: Rulebook, frequency_mhz: float, permittivity_percent: float, conductivity_percent: float, mass: str
) -> float:
    """The factor on a SAR measured in a liquid that is more than 5 % off target; only ever upward."""
    if state(book, permittivity_percent, conductivity_percent) == "within":
        return 1.0
    rule, ghz = book["sar-tissue-compensation"][mass], frequency_mhz / 1000

    def sensitivity(name: str) -> float:
        return float(sum(coefficient * ghz**n for n, coefficient in enumerate(reversed(rule[name]))))

    change = sensitivity("permittivity") * permittivity_percent + sensitivity("conductivity") * conductivity_percent
    return max(1.0, (100 - change) / 100)
