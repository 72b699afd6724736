"""Which scans and system checks need a plot (KDB 865664 D02), and how the plots are numbered."""

import pytest

from tests.evaluation.sar.many_rows import LIMB, expected, outcomes, with_cases
from tests.evaluation.sar.one_band import PRINTOUT


@pytest.mark.parametrize(("environment", "from_sar"), [("general", 1.5), ("occupational", 7)])
def test_each_high_sar_needs_a_plot(tmp_path, environment, from_sar):
    cases = {
        "the highest": ({"sar_1g": from_sar + 0.1}, PRINTOUT, ""),
        "on the threshold": ({"sar_1g": from_sar}, None, ""),
        "above it": ({"sar_1g": from_sar + 0.01}, None, "warning"),
        "the highest over 10 g": (LIMB | {"sar_10g": 2.5 * from_sar + 0.1}, PRINTOUT, ""),
        "on 2.5 times the threshold": (LIMB | {"sar_10g": 2.5 * from_sar}, None, ""),
        "above that": (LIMB | {"sar_10g": 2.5 * from_sar + 0.01}, None, "warning"),
    }
    results = with_cases(tmp_path, cases, environment=environment)
    assert outcomes(results, cases, "scan-missing") == expected(cases)
    assert [(plot.number, plot.name) for plot in results.plots] == [(1, "0.txt"), (2, "3.txt")]


def test_the_highest_sar_of_each_exposure_needs_a_plot_or_an_equal_one(tmp_path):
    cases = {
        "as high as one with a plot": ({}, None, ""),
        "with a plot": ({}, PRINTOUT, ""),
        "the highest at a limb": (LIMB, None, "warning"),
        "lower at a limb": (LIMB | {"sar_10g": 0.1}, None, ""),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-missing") == expected(cases)


def test_each_dipole_needs_the_plot_of_its_largest_deviation(tmp_path):
    def check(dipole, sar):
        return {"dipole": dipole, "sar_1g": sar}

    over_10g = {"sar_1g": "", "target_1g": "", "target_10g": 20}
    cases = {
        "+2.5 %, with a plot": (check("A", 4.1), PRINTOUT, ""),
        "−5 %": (check("A", 3.8), None, "warning"),
        "+2.5 %": (check("B", 4.1), None, ""),
        "−7.5 %, with a plot": (check("B", 3.7), PRINTOUT, ""),
        "as far off as one with a plot": (check("C", 4.2), None, ""),
        "+5 %, with a plot": (check("C", 4.2), PRINTOUT, ""),
        "+1 % over 10 g": (over_10g | {"dipole": "D", "sar_10g": 2.02}, None, ""),
        "+5 % over 10 g": (over_10g | {"dipole": "D", "sar_10g": 2.1}, None, "warning"),
    }
    results = with_cases(tmp_path, cases, table="system_check")
    assert outcomes(results, cases, "scan-missing", "system_check.csv") == expected(cases)
