"""The lab's uncertainty budget: when a job needs one, and what its totals may be."""

import pytest

from tests.evaluation.sar.many_rows import LIMB
from tests.evaluation.sar.one_band import one_band


def with_budget(tmp_path, components, scans=({},)):
    budget = "\n".join(["source,tolerance [%],distribution,ci_1g,ci_10g", *components])
    files = {"lab/lab.yaml": "format: 1\nname: Example Lab", "lab/uncertainty.csv": budget}
    return one_band(tmp_path, scans, files, lab="lab")


def about_the_budget(results):
    return [(each.code, each.severity) for each in results.findings if "uncertainty" in each.cause]


def test_the_totals_over_each_mass(tmp_path):
    # 6.928 / √3 = 4. So the combined uncertainty is √(3² + 4²) over 1 g, and √(1.5² + 2²) over 10 g.
    results = with_budget(tmp_path, ["Probe,3,normal,1,0.5", "Liquid,6.928,rectangular,1,0.5"], [{"sar_1g": 1.5}])
    totals = [(each.mass, round(each.expanded_percent, 2), each.required) for each in results.uncertainty_totals]
    assert totals == [("1g", 10, True), ("10g", 5, False)]


@pytest.mark.parametrize(
    ("tolerance", "findings"),
    [(15, []), (15.1, [("uncertainty-exceeded", "error")]), (2.5, []), (2.4, [("implausible", "warning")])],
)
def test_the_expanded_uncertainty_is_from_5_to_30_per_cent(tmp_path, tolerance, findings):
    # No scan is over 10 g, so that total does not count.
    assert about_the_budget(with_budget(tmp_path, [f"Probe,{tolerance},normal,1,2"])) == findings


def test_the_total_over_10_g_counts_for_a_limb(tmp_path):
    results = with_budget(tmp_path, ["Probe,10,normal,1,2"], [LIMB])
    assert about_the_budget(results) == [("uncertainty-exceeded", "error")]


@pytest.mark.parametrize(("over_1g", "over_10g", "lines"), [(1.49, 3.74, []), (1.5, 3.75, [3, 4])])
def test_a_high_measured_sar_needs_a_budget(tmp_path, over_1g, over_10g, lines):
    results = one_band(tmp_path, [{}, {"position": "Top", "sar_1g": over_1g}, LIMB | {"sar_10g": over_10g}])
    assert [each.line for each in results.findings if each.cause == "The uncertainty budget is missing"] == lines
