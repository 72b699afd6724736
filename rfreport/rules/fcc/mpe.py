"""Maximum permissible exposure by 47 CFR 1.1310."""

from rfreport.rules.numbers import banded
from rfreport.rules.rulebook import Rulebook

W_M2_PER_MW_CM2 = 10


def limit_w_m2(book: Rulebook, frequency_mhz: float, environment: str) -> float | None:
    """The power density limit from 0.3 MHz to 100 GHz."""
    limit_mw_cm2 = banded(book["fcc-mpe"][environment], frequency_mhz)
    return None if limit_mw_cm2 is None else limit_mw_cm2 * W_M2_PER_MW_CM2
