"""A source with an aperture: its cable, its efficiency, its range of frequencies, and the ground."""

import math

import pytest

from rfreport.rules.regulators import Aperture, Emitter
from rfreport.rules.regulators.route import compliance_distance_cm, density_w_m2

CM_3, CM_1_5 = 9993.0819, 19986.1639  # the frequencies in MHz that have these wavelengths


def dish(efficiency=None, high_mhz=CM_3, **more):
    """10 W behind 10 dB of cable, into 37 dBi and 1 m. At 3 cm, the efficiency is 5000 × (0.03 / π)² = 0.45595."""
    return Emitter(CM_3, high_mhz, 10_000, 5_000_000, Aperture(1000, efficiency), cable_loss_db=10, **more)


@pytest.mark.parametrize(
    ("emitter", "w_m2"),
    [
        (dish(), 16 * 0.45595 / math.pi),
        (dish(0.6), 16 * 0.6 / math.pi),
        (dish(reflection=2.56), 2.56 * 16 * 0.45595 / math.pi),
        (dish(high_mhz=CM_1_5), 16 * 0.45595 / math.pi),  # the same gain takes a quarter of that efficiency there
    ],
)
def test_the_near_field_is_that_of_the_power_at_the_feed_and_of_the_worse_end_of_the_range(emitter, w_m2):
    assert density_w_m2(emitter, 1000) == pytest.approx(w_m2, rel=1e-4)


@pytest.mark.parametrize(
    ("emitter", "limit_w_m2", "cm"),
    [
        (dish(0.6), 2, 100 * 3.0558 / 2 / (4 * 0.03)),  # the near field falls as 1/R from D² / 4λ on
        (dish(0.6, reflection=2), 4, 100 * 3.0558 / 2 / (4 * 0.03)),
        (dish(0.6, CM_1_5), 2, 100 * 3.0558 / 2 / (4 * 0.015)),
        (Emitter(CM_3, CM_3, 1000, 1000, reflection=2.56), 10, 100 * math.sqrt(2.56 / (40 * math.pi))),
    ],
)
def test_the_distance_from_which_the_limit_is_met(emitter, limit_w_m2, cm):
    assert compliance_distance_cm(emitter, limit_w_m2) == pytest.approx(cm, rel=1e-4)
