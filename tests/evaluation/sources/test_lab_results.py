"""How far the lab's own figure may differ: by half of its last digit, and by a share for rounding on the way."""

import pytest

from tests.evaluation.sources.jobs import errors, source


@pytest.mark.parametrize(("result", "differs"), [("51 W/m2", False), ("51.0 W/m2", True), ("52 W/m2", True)])
def test_a_result_may_differ_by_its_last_digit_and_1_percent(run, result, differs):
    elsewhere = source(None, mm=200, evaluated="50 W/m2", reference="R-0", result=result)
    assert errors(run("d01", elsewhere, environment="occupational")) == ["result-mismatch"] * differs


def test_a_result_is_held_against_a_power_density_of_zero(run):
    elsewhere = source(None, mm=200, evaluated="0 W/m2", reference="R-0", result="1.0 W/m2")
    assert errors(run("d01", elsewhere)) == ["result-mismatch"]


@pytest.mark.parametrize(("result", "differs"), [("3.110 mW", False), ("3.120 mW", True)])
def test_a_result_from_a_field_strength_may_differ_by_2_percent(run, result, differs):
    # 100 dBµV/m + 20 log(3 m) − 104.7 is 4.842 dBm, or 3.0496 mW.
    typed = source(None, field_strength="100 dBuV/m at 3 m", result=result)
    assert errors(run("d01", typed)) == ["result-mismatch"] * differs


@pytest.mark.parametrize(("result", "differs"), [("50.9 %", False), ("51.1 %", True)])
def test_the_result_of_a_group_may_differ_by_1_percent_for_each_member(run, result, differs):
    elsewhere = source(None, mm=200, evaluated="2.5 W/m2", reference="R-0")
    results = run("d01", elsewhere, elsewhere, simultaneous=[{"members": ["A", "B"], "result": result}])
    assert errors(results) == ["result-mismatch"] * differs
