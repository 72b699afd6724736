"""Readings and typed results that must not pass as they are, and sources that only seem to be chargers."""

import pytest

from tests.evaluation.sources.jobs import errors, messages, source


@pytest.mark.parametrize(("mw", "second", "expected"), [(None, 0, ["error"]), (10, 0, ["warning"]), (None, 0.5, [])])
def test_readings_that_are_all_zero_clear_no_source(run, mw, second, expected):
    results = run("d01", source(mw, 915, 200), fields=["A,Front,200,,0,0", f"A,Back,200,,{second},"])
    assert [each.severity for each in results.findings if "zero" in each.cause] == expected


@pytest.mark.parametrize(
    ("result", "expected"),
    [("1 mW/cm²", []), ("1.01 mW/cm²", ["result-mismatch"]), ("61 V/m", []), ("62 V/m", ["result-mismatch"])],
)
def test_no_deviation_accepts_a_result_of_the_lab_that_is_over_the_limit(run, result, expected):
    deviation = {"code": "result-mismatch", "source": "A", "reason": "The lab took another gain."}
    assert errors(run("d01", source(100, mm=200, result=result), deviations=[deviation])) == expected


def test_no_deviation_accepts_a_reading_that_means_a_power_over_the_limit(run):
    # 15 V/m at 1 m mean 7500 mW, and 3066 mW are the most at 20 cm.
    deviation = {"code": "implausible", "source": "A", "reason": "The room reflects."}
    results = run("d01", source(500, 915, 200), fields=["A,Front,1000,,15,"], deviations=[deviation])
    assert errors(results) == ["implausible"]


@pytest.mark.parametrize(
    ("description", "mhz", "mw", "needs_readings"),
    [
        ("Toy car with charger", "27.145", 0.5, False),
        ("Wireless charging mouse", "7", 0.5, False),
        ("Wireless charger", "6.78", 0.5, True),
        ("Charging station", "0.125", 0.5, False),
        ("Car charger", "0.111-0.205", 0.5, True),
        ("Charger", "27.12", 1000, True),
    ],
)
def test_a_description_makes_a_charger_only_of_a_source_that_can_be_one(run, description, mhz, mw, needs_readings):
    results = run("d04", source(mw, mhz, 200, -60), device={"model": "M1", "description": description})
    assert any("no reading of its magnetic field" in each.cause for each in results.findings) == needs_readings


@pytest.mark.parametrize(
    ("spots", "lacking"),
    [
        (["Front,150", "Left,150"], "the top"),
        (["Top,200"], "the sides"),
        (["Front,200", "Left,150"], None),
        (["A,150", "B,150"], None),
    ],
)
def test_a_charger_needs_readings_at_its_top_and_at_its_sides(run, spots, lacking):
    coil = source(10_000, 0.127, 200, None, name="Qi", client_in_contact=True)
    results = run("d01", coil, fields=[f"Qi,{spot},,2,0.2" for spot in spots])
    assert [f"no reading at {lacking}" in text for text in messages(results, "kdb-inquiry")] == [True] * bool(lacking)


@pytest.mark.parametrize(("result", "expected"), [("0.9", []), ("1.1", ["result-mismatch"])])
def test_a_result_with_no_unit_is_taken_for_the_figure_that_is_nearest(run, result, expected):
    # 2500 mW at 20 cm are 0.497 mW/cm², or 43.3 V/m.
    deviation = {"code": "result-mismatch", "source": "A", "reason": "The lab took another gain."}
    assert errors(run("d01", source(2500, mm=200, result=result), deviations=[deviation])) == expected


def test_a_result_with_no_unit_may_be_a_power(run):
    # 12 mW would be under Europe's low-power level of 20 mW. As a ratio, 12 would be over any limit.
    deviation = {"code": "result-mismatch", "source": "A", "reason": "The lab took another gain."}
    assert errors(run("eu", source(10, mm=200, result="12"), deviations=[deviation])) == []


def test_readings_of_zero_are_an_error_if_one_row_of_the_source_needs_them(run):
    rows = ["source,power [mW]", "Reader,10", "Reader,5000"]
    results = run("d01", source(None, 915, 200, name="Reader"), rows=rows, fields=["Reader,Front,200,,0,0"])
    assert errors(results) == ["implausible"]
