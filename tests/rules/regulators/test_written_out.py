"""The calculations and the ranges of the routes, as a report prints them."""

import pytest

from rfreport.rules.printing import band_formula, frequency_range, short
from rfreport.rules.regulators import Emitter, Situation
from rfreport.rules.regulators.fcc.regulator import D04
from rfreport.rules.regulators.fcc.routes import ThresholdErp
from rfreport.rules.regulators.ised.exemptions import ISSUE_5
from rfreport.rules.rulebook import BUILT_IN, Rulebook
from tests.rules.test_routes import at, outcomes
from tests.rules.test_rulebook import own_copy


def working(method, mhz, setting):
    return outcomes(Emitter(mhz, mhz, 1, 1), setting)[method].working


def test_numbers_and_ranges():
    assert [short(value) for value in (999.94, 12345.6, -12345.6)] == ["999.9", "12346", "-12346"]
    assert [frequency_range(2402, mhz) for mhz in (2402, 2480)] == ["2402 MHz", "2402 to 2480 MHz"]
    assert band_formula([{"low": 300, "high": 1500, "factor": 2, "power": 1}], 433.92345) == "2 × 433.923"


@pytest.mark.parametrize(
    ("mhz", "mm", "text"),
    [
        (2450, 10, "the row of 2450 MHz at 10 mm: 7 mW"),
        (2450, 2, "the row of 2450 MHz at 5 mm: 4 mW"),
        (2450, 80, "the row of 2450 MHz at 50 mm: 309 mW"),
        (2450, 7.5, "the row of 2450 MHz at 7.5 mm: (4 + (7 − 4) × (7.5 − 5) / (10 − 5)) = 5.5 mW"),
        (100, 10, "the row of 300 MHz at 10 mm: 101 mW"),
        (2975, 15, "the table at 15 mm: (15 + (16 − 15) × (2975 − 2450) / (3500 − 2450)) = 15.5 mW"),
        (2175, 10, "the table at 10 mm: (10 + (7 − 10) × (2175 − 1900) / (2450 − 1900)) = 8.5 mW"),
        (6000, 10, "the row of 5800 MHz at 10 mm: 6 mW"),
        (5915, 15, "the table at 15 mm: (16 + (15 − 16) × (5915 − 3500) / (5800 − 3500)) = 14.95 mW"),
    ],
)
def test_a_limit_of_rss_102_is_shown_with_the_cells_that_give_it(mhz, mm, text):
    assert working("ised-sar", mhz, at(ISSUE_5, mm)) == text


def test_beyond_a_table_that_rises_at_its_end_the_last_row_is_shown():
    rows = [{"mhz": mhz, "mw": [mw] * 10} for mhz, mw in ((300, 9), (900, 1), (2450, 8), (3500, 3), (5000, 4))]
    book = Rulebook({"ised-sar-issue5": own_copy("ised-sar-issue5", rows=rows)})
    assert working("ised-sar", 6000, at(ISSUE_5, 5, book)) == "the row of 5000 MHz at 5 mm: 4 mW"


@pytest.mark.parametrize(
    ("mhz", "mm", "part"),
    [
        (2450, 199, "3060 mW × (199 mm / 200 mm)^1.9022 = "),
        (2450, 200, "3060 mW = "),
        (99, 5, " and 118.64 × (1 + log(100 / 99))² = "),
        (100, 5, " and the threshold at 300 MHz = "),
    ],
)
def test_p_th_is_shown_with_the_formula_of_its_range(mhz, mm, part):
    assert part in working("fcc-pth", mhz, at(D04, mm))


@pytest.mark.parametrize(
    ("low_mhz", "high_mhz", "from_mm"), [(0.29, 1, None), (0.3, 1, 159045), (2450, 1e5, 20), (2450, 1.1e5, None)]
)
def test_a_source_within_the_frequencies_of_the_erp_threshold_is_told_its_least_distance(low_mhz, high_mhz, from_mm):
    # λ / 2π is 47713.45 mm / f, with f in MHz.
    text = ThresholdErp(BUILT_IN, Situation(5)).coverage(Emitter(low_mhz, high_mhz, 1, 1))
    assert text.partition(", here from ")[2] == (f"{from_mm} mm on" if from_mm else "")
