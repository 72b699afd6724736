"""Measured fields and power densities, chargers, and results from other reports."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.evaluation.sources.jobs import errors, message, messages, near, row, source, total, unconfirmed

HEADER = "source,position,distance [cm],e_field [V/m],h_field [A/m],power_density [mW/cm²]"


def measured(run, editions, mhz, *values, mm=200, **keys):
    lines = [f"A,Front,20,{each}" for each in values]
    return run(editions, source(None, mhz, mm, None), fields=[HEADER, *lines], **keys)


@pytest.mark.parametrize(
    ("editions", "mhz", "e_limit", "h_limit", "keys"),
    [
        ("d01", 0.05, 83, 90, {}),
        ("d01", "0.09-0.148", 83, 1.63, {}),
        ("d01", 0.1, 614, 1.63, {}),
        ("d04", 0.36, 614, 1.63, {}),
        ("d01", 13.56, 60.767, 0.16150, {}),
        ("d01", 13.56, 135.84, 0.36062, {"environment": "occupational"}),
        ("d01", 2450, 61.400, 0.16287, {}),
        ("rss5", 13.56, 27.46, 0.0728, {}),
        ("rss5", 915, 32.294, 0.085668, {}),
        ("eu", 0.125, 87, 5, {}),
        ("eu", "0.11-0.205", 87, 3.5610, {}),
        ("eu", 6.78, 33.412, 0.10767, {}),
        ("eu", 900, 41.25, 0.111, {}),
    ],
)
def test_readings_clear_a_mobile_source_up_to_each_limit(run, editions, mhz, e_limit, h_limit, keys):
    def verdict(e_share, h_share):
        return measured(run, editions, mhz, f"{e_limit * e_share},{h_limit * h_share},", **keys).verdict

    assert [verdict(0.999, 0.999), verdict(1.001, 0.5), verdict(0.5, 1.001)] == ["pass", "fail", "fail"]


@pytest.mark.parametrize(("mw_cm2", "verdicts"), [(0.54, "pass pass pass"), (1, "pass fail pass"), (1.01, "fail " * 3)])
def test_a_power_density_is_held_against_every_regulator(run, mw_cm2, verdicts):
    results = measured(run, "d01 rss5 eu", 2450, f",,{mw_cm2}")
    assert [each.method for each in results.exposure] == ["fcc-fields", "ised-fields", "eu-fields"]
    assert ([each.verdict for each in results.clearances], len(results.fields)) == (verdicts.split(), 1)


def test_readings_overrule_the_calculation_both_ways(run):
    assert run("d01", source(1, mm=200), fields=[HEADER, "A,Front,20,,,2"]).verdict == "fail"
    results = run("d01", source(9000, mm=200), fields=[HEADER, "A,Front,20,,,0.2"])
    assert results.verdict == "pass" and "calculation would fail" in message(results, "assumption")


def test_readings_do_not_clear_a_portable_source_but_can_fail_it(run):
    assert run("d01", source(100), fields=[HEADER, "A,Front,0,1,0.001,"]).verdict == "incomplete"
    assert run("d01", source(1), fields=[HEADER, "A,Front,0,100,0.001,"]).verdict == "fail"


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (["A,Front,21,1,0.01,"], "distance-mismatch"),
        (["A,Front,20,1,0.01,", "A,Back,50,1,0.01,"], "distance-mismatch"),
        (["A,Front,20,1,,"], "input-missing"),
        (["A,Front,20,,,0.001"], "input-missing"),
    ],
)
def test_readings_that_leave_a_gap_do_not_clear(run, lines, code):
    results = run("d01", source(None, 13.56, 200, None), fields=[HEADER, *lines])
    assert results.verdict == "incomplete" and set(errors(results)) == {code}


@pytest.mark.parametrize(
    ("editions", "mw", "mm", "verdict"),
    [("d04", 1, 5, "pass"), ("d04", 1.01, 5, "fail"), ("d04", 1, 200, "fail"), ("d01", 1, 5, "fail")],
)
def test_only_the_1_mw_exemption_of_a_portable_source_stands_against_a_reading(run, editions, mw, mm, verdict):
    results = run(editions, source(mw, 0.125, mm), fields=[HEADER, "A,Top,0,21,14.8,"])
    assert results.verdict == verdict
    assert any("would not clear one" in text for text in messages(results, "assumption")) is (verdict == "pass")


def test_nerve_stimulation_needs_the_part_of_the_body(run):
    assert "body_part" in message(measured(run, "rss5", 0.125, "1,1,"), "input-missing")


def test_a_measured_field_enters_a_sum_as_its_square(run):
    results = run("d01", source(None, 0.125, 200, None), source(1000, mm=200), fields=[HEADER, "A,Top,20,1,0.815,"])
    assert total(results, "sum-of-ratios").value == near(0.25 + 0.19894)


@settings(derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(["d01", "d04", "rss6", "eu"]),
    st.floats(1.1, 4.9),
    st.sampled_from([5, 200, 900]),
    st.floats(1.1, 50),
)
def test_a_field_over_every_limit_never_passes(run, editions, exponent, mm, mw):
    assert run(editions, source(mw, round(10**exponent), mm), fields=[HEADER, "A,Top,0,70,,"]).verdict == "fail"


def charger(run, h_field=0.3, side_cm=15, **keys):
    pad = source(15_000, "0.111-0.148", 200, None, client_in_contact=True) | keys
    return run("d01", pad, fields=[HEADER, f"A,Left,{side_cm},1.2,{h_field},", "A,Top,20,1.6,0.33,"])


def test_a_charger_within_all_conditions_needs_no_inquiry(run):
    results = charger(run, 0.814)
    assert (results.verdict, [each.met for each in results.charger_conditions]) == ("pass", [True] * 5)
    assert not messages(results, "kdb-inquiry") and not messages(results, "assumption")


@pytest.mark.parametrize(
    ("keys", "why"),
    [
        ({"h_field": 0.815}, "50 % at Left"),
        ({"side_cm": 20}, "no reading at Left within 150 mm"),
        ({"power": "15.1 W"}, "15.1 W"),
        ({"client_in_contact": False}, "not in contact"),
        ({"frequency": "1 MHz", "charger": True}, "below 1 MHz"),
        ({"distance": "15 cm"}, "used at 150 mm"),
    ],
)
def test_each_condition_that_a_charger_misses_calls_for_an_inquiry(run, keys, why):
    assert why in message(charger(run, **keys), "kdb-inquiry")


def test_a_reader_is_no_charger(run):
    fields = [HEADER, "RFID,Top,20,1,1.5,"]
    assert run("d01", source(None, 0.125, 200, None, name="RFID"), fields=fields).charger_conditions == []


def test_a_coil_needs_no_power(run):
    coil = source(None, 0.125, gain=None, coil={"turns": 10, "current": "1 A", "size": "40 mm"})
    results = run("rss6", coil)
    assert results.verdict == "pass" and "only for nerve stimulation" in message(results, "assumption")
    assert errors(run("d04", coil)) == ["evaluation-required"]


def elsewhere(value, mhz=2450, mm=5, **more):
    return source(None, mhz, mm, None, evaluated=value, **{"reference": "R-0", **more})


@pytest.mark.parametrize(
    ("editions", "typed", "verdict"),
    [
        ("d01 rss5", elsewhere("1.6 W/kg"), "pass"),
        ("d01", elsewhere("1.61 W/kg", power="1 mW"), "fail"),
        ("d01", elsewhere({"sar": "1 W/kg", "reference": "R-0"}, reference=None), "pass"),
        ("d01", elsewhere("1 W/kg", reference=None), "incomplete"),
        ("d01", elsewhere("1 W/m²"), "incomplete"),
        ("d01", elsewhere("1 W/kg", 28_000), "incomplete"),
        ("d01", elsewhere("1 mW/cm²", 28_000), "pass"),
        ("rss5", elsewhere("6 W/m²", mm=200), "fail"),
        ("eu", elsewhere("1 W/kg"), "incomplete"),
    ],
)
def test_a_result_from_another_report(run, editions, typed, verdict):
    assert run(editions, typed).verdict == verdict


@pytest.mark.parametrize(("sar", "ratio", "verdict"), [(1.2, 1, "pass"), (1.28, 1.05, "incomplete")])
def test_a_result_from_another_report_enters_a_sum_by_its_ratio(run, sar, ratio, verdict):
    results = run("d01", elsewhere(f"{sar} W/kg"), source(15, 1000))
    assert (total(results, "sum-of-ratios").value, results.verdict) == (near(ratio), verdict)
    assert (row(results, "fcc-evaluated").limit, unconfirmed(results)) == (1.6, {"fcc-d01-mixed-sum"})


@pytest.mark.parametrize(("editions", "ratio"), [("d01", 0.5 + 0.4), ("rss6", 0.5 + 4 / 30.494)])  # 55 / 28^0.177
def test_sar_and_a_power_density_above_6_ghz_give_a_total_exposure_ratio(run, editions, ratio):
    results = run(editions, elsewhere("0.8 W/kg"), elsewhere("4 W/m²", 28_000))
    assert (total(results, "ter").value, results.verdict) == (near(ratio), "pass")


@pytest.mark.parametrize(("mw", "warnings"), [(5000, 0), (5100, 1)])
def test_another_report_that_clears_a_failed_calculation_gets_a_warning(run, mw, warnings):
    results = run("d01", source(mw, mm=200, evaluated="0.5 W/m²", reference="R-0"))
    assert (results.verdict, len(messages(results, "assumption"))) == ("pass", warnings)


@pytest.mark.parametrize(("v_m", "count"), [(6, 0), (6.01, 1)])
def test_a_reading_may_show_four_times_the_declared_power(run, v_m, count):
    # 6 V/m at 1 m take (6 V)² / 30 Ω = 1.2 W.
    assert len(messages(run("d01", source(300, mm=200), fields=[f"A,Front,1000,,{v_m},"]), "implausible")) == count
