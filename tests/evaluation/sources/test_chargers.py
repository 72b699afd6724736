"""A wireless charger needs readings, and the readings of several coils add up. The FCC's limit is 1.63 A/m."""

import pytest

from tests.evaluation.sources.jobs import errors, near, source, total


def pad(mhz=0.128, mm=150, **more):
    """The radiated power of a coil is so small that every exemption clears it."""
    return source(0.001, mhz, mm, **{"charger": True, **more})


@pytest.mark.parametrize("editions", ["d01", "d04"])
def test_no_calculation_clears_a_charger(run, editions):
    results = run(editions, pad())
    assert (results.verdict, errors(results)) == ("incomplete", ["input-missing"])
    assert results.clearances[0].verdict == "evaluation-required"


@pytest.mark.parametrize(
    ("mm", "reading", "verdict"),
    [
        (150, "200,,1,0.3", "pass"),
        (150, "201,,1,0.3", "incomplete"),
        (150, "150,,1,", "incomplete"),
        (300, "300,,1,0.3", "pass"),
        (300, "301,,1,0.3", "incomplete"),
    ],
)
def test_a_charger_needs_its_magnetic_field_at_20_cm_or_at_its_own_distance(run, mm, reading, verdict):
    assert run("d04", pad(mm=mm), fields=[f"A,Top,{reading}"]).verdict == verdict


def test_the_nearest_row_of_a_charger_says_where_it_is_measured(run):
    rows = ["source,mode,frequency [MHz],distance [mm],power [mW]", "A,Near,0.128,200,0.001", "A,Far,0.128,400,0.001"]
    results = run("d04", {"charger": True, "gain": "0 dBi"}, rows=rows, fields=["A,Top,400,,1,0.3"])
    assert errors(results) == ["input-missing"]


@pytest.mark.parametrize(
    ("name", "mhz", "keys", "description", "verdict"),
    [
        ("WPT", 13.56, {}, "Desk lamp", "incomplete"),
        ("A", 13.56, {"charger": True}, "Desk lamp", "incomplete"),
        ("A", 0.128, {}, "Wireless charger", "incomplete"),
        ("A", 13.56, {}, "EV charger", "pass"),  # its card reader
        ("A", 0.128, {"charger": False}, "Wireless charger", "pass"),
        ("Coil", 0.128, {}, "Door lock", "pass"),
        ("Pen", 0.5, {}, "Rechargeable stylus", "pass"),
        ("LF", 0.125, {}, "Key fob, USB charging", "pass"),
        ("NFMI", 10.6, {}, "Earbuds with charging case", "pass"),
        ("Card 125 kHz", 0.125, {}, "EV charger", "pass"),
        ("Charger RFID reader", 13.56, {}, "EV charger", "pass"),
        ("Qi receiver", 0.128, {}, "Toothbrush", "pass"),
        ("Qi receiver", 0.128, {"charger": True}, "Toothbrush", "incomplete"),
        ("Qi Tx/Rx", 0.128, {}, "Power bank", "incomplete"),
        ("A", 30, {"charger": True}, "Desk lamp", "incomplete"),
        ("A", 30.1, {"charger": True}, "Desk lamp", "pass"),
    ],
)
def test_only_a_coil_that_the_job_calls_a_charger_needs_readings(run, name, mhz, keys, description, verdict):
    device = {"model": "M1", "description": description}
    assert run("d04", source(0.001, mhz, 150, name=name, **keys), device=device).verdict == verdict


def test_another_report_or_a_deviation_stands_for_the_readings_of_a_charger(run):
    assert run("d04", pad(evaluated="0.01 W/kg", reference="R-0")).verdict == "pass"
    deviation = {"code": "input-missing", "source": "A", "reason": "The answer to our inquiry allows it."}
    assert run("d04", pad(), deviations=[deviation]).verdict == "pass"


@pytest.mark.parametrize(
    ("editions", "mm", "second_a_m", "verdict"),
    [
        ("d04", 200, 1.304, "pass"),  # 0.6² + 0.8²
        ("d04", 200, 1.31, "fail"),
        ("d04", 5, 1.31, "incomplete"),
        ("d01", 5, 1.304, "pass"),
        ("d01", 5, 1.31, "incomplete"),
    ],
)
def test_no_sum_of_powers_hides_readings_that_add_up_to_more_than_the_limit(run, editions, mm, second_a_m, verdict):
    fields = [f"A,Top,{mm},,1,0.978", f"B,Top,{mm},,1,{second_a_m}"]
    results = run(editions, pad(mm=mm), pad(mm=mm), fields=fields)
    assert results.verdict == verdict
    if verdict != "pass":
        assert total(results, "sum-of-ratios").value == near(0.36 + 0.6459)
    elif editions == "d01":
        assert [each.method for each in results.simultaneous] == ["sum-of-sar"]


def test_readers_that_1_mw_exempts_stay_exempt_together(run):
    readers = [source(0.001, 0.125), source(0.001, 0.125)]
    assert run("d04", *readers, fields=["A,Top,0,,1,1.5", "B,Top,0,,1,1.5"]).verdict == "pass"
