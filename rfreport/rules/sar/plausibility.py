"""What a SAR measurement can physically give. These bounds are wide estimates, and no regulation states them."""

import re

NOISE_FLOOR_W_KG = 0.01  # up to here, the digits of a SAR say little

# A transmitter's highest SAR for each watt of time-averaged power is usually 0.3 to 100 W/kg.
LOWEST_W_KG_PER_WATT = 0.02
# All of the power, absorbed in the averaging mass alone, gives this.
HIGHEST_W_KG_PER_WATT = {"1g": 1000.0, "10g": 100.0}

# Two measurements of one configuration that differ by more than this ratio were not made under the same conditions.
SAME_SCAN_RATIO = 1.5

# Cellular radios reach 20 to 33 dBm at full power.
LOWEST_CELLULAR_DBM = 10
# Proximity sensors trigger at about 5 to 40 mm.
FARTHEST_TRIGGER_MM = 60
# The longest packets of Bluetooth fill more than this share of the time.
LOWEST_USUAL_DUTY_CYCLE = 0.7

_SHALLOW_ABOVE_MHZ = 3000
# SPEAG's D1900V2 and CLA-150, MVG's SID1900 and APREL's ALS-D-1900. The first few serve from 5 to 6 GHz.
_DIPOLE_MODEL = re.compile(
    r"(?<![a-z0-9])(?:D5GHz|SID ?5000|SWG ?5500|(?:DV?|SID ?|ALS-D-)(\d{3,4})|CLA-?(\d{1,3}))(?:V\d)?(?![a-z0-9])", re.I
)


def highest_peak_ratio(frequency_mhz: float, mass: str) -> float:
    """How many times its averaged SAR the peak of an area scan can be. It grows as the field gets shallower."""
    over_1g, over_10g = 2.5, 7.0
    if frequency_mhz > _SHALLOW_ABOVE_MHZ:
        over_1g, over_10g = 3.5, 20.0  # a filed phone has 17 over 10 g at 5.7 GHz
    return {"1g": over_1g, "10g": over_10g}[mass]


def dipole_range_mhz(model: str) -> tuple[float, float] | None:
    """The frequencies at which a dipole such as D1900V2 is calibrated. None if its name does not tell."""
    match = _DIPOLE_MODEL.search(model)
    if match is None:
        return None
    if not match[1] and not match[2]:
        return 4900, 6000
    nominal = float(match[1] or match[2])
    margin = max(0.06 * nominal, 10)
    return nominal - margin, nominal + margin
