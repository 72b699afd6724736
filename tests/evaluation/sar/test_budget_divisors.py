"""A budget may state a term as an expanded uncertainty, with its coverage factor as the divisor."""

import pytest

from tests.evaluation.sar.one_band import one_band, severities
from tests.job.making import LAB


@pytest.mark.parametrize(
    ("distribution", "divisor", "standard"),
    [
        ("normal", "2", 9.3),
        ("N", "2.00", 9.3),
        ("normal", "k=2", 9.3),
        ("normal", "1.96", 9.490),
        ("normal", "1", 18.6),
        ("normal", "", 18.6),
        ("normal", "√3", 18.6),  # a slip, which must not lower the budget
        ("rectangular", "2", 10.739),
    ],
)
def test_a_probe_calibration_of_18_6_percent(tmp_path, distribution, divisor, standard):
    budget = f"source,tolerance [%],distribution,divisor,ci_1g,ci_10g\nProbe,18.6,{distribution},{divisor},1,0.5"
    results = one_band(tmp_path, files={"lab/lab.yaml": LAB, "lab/uncertainty.csv": budget}, lab="lab")
    (term,) = results.uncertainty
    assert (term.standard_1g_percent, term.standard_10g_percent) == pytest.approx((standard, standard / 2), abs=0.001)
    assert term.divisor == pytest.approx(18.6 / standard, abs=0.001)
    assert severities(results, "uncertainty-exceeded") == ({"error"} if standard > 15 else set())
