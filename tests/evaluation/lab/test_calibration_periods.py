"""A due date that lies too far away to be true, and a deviation that speaks of one instrument."""

import pytest

from tests.evaluation.lab.jobs import DIPOLE, LAPSED, VALID, field_job, sar_job
from tests.evaluation.sar.one_band import DAY, severities

METER = f"M,Field meter,NBM-550,15,{VALID}"


@pytest.mark.parametrize("keys", [{}, {"equipment": ["M"]}])
@pytest.mark.parametrize(
    ("period", "found"),
    [
        ("2025-03-01,2062-03-01", {"error"}),  # a year and a day before the readings
        ("2025-03-02,2062-03-02", {"warning"}),  # even a calibration for one year still held
        (",2032-01-01", {"error"}),
        (",2031-12-31", set()),
        ("2022-01-01,2027-12-31", set()),
        ("2022-12-31,2028-01-01", {"error"}),
    ],
)
def test_a_calibration_for_more_than_five_years_is_not_believed(tmp_path, keys, period, found):
    assert severities(field_job(tmp_path, METER.replace(VALID, period), **keys), "implausible") == found


@pytest.mark.parametrize(("due", "found"), [("2027-06-01", set()), ("2028-06-01", {"error"})])
def test_a_sar_probe_is_calibrated_for_three_years_at_most(tmp_path, due, found):
    results = sar_job(tmp_path, f"P,E-field probe,EX3DV4,7001,2024-06-01,{due}", DIPOLE)
    assert severities(results, "implausible") == found


def test_the_far_due_date_of_an_item_that_measures_no_exposure_is_a_warning(tmp_path):
    results = field_job(tmp_path, METER, "T,Tripod,,,2010-01-01,2099-01-01", equipment=["M", "T"])
    assert (results.verdict, severities(results, "implausible")) == ("pass", {"warning"})


@pytest.mark.parametrize("other", ["M,Field meter,NBM-550,15", "N,Field meter,NBM-550,16"])
def test_a_mistyped_calibration_that_the_job_does_not_need_is_left_alone(tmp_path, other):
    assert severities(field_job(tmp_path, METER, f"{other},2020-01-01,2062-01-01"), "implausible") == set()


@pytest.mark.parametrize(
    ("deviation", "still_open"),
    [
        ({"reason": "The power sensor was found in tolerance on 2026-03-15."}, ["E4", "K9", "M"]),
        ({"reason": "NBM-550 and the DAE were found in tolerance."}, ["K9", "S1"]),
        ({"reason": "The dipoles and E4 were found in tolerance."}, ["M", "S1"]),
        ({"reason": "The sensor and all the others were found in tolerance."}, []),
        ({"reason": "The calibrations were extended after a power cut."}, []),
        ({"reason": "As for the sensor.", "item": ["S1", "M", "K9"]}, ["E4"]),
    ],
)
def test_a_reason_that_names_some_instruments_accepts_only_those(tmp_path, deviation, still_open):
    rows = (
        "M,Field meter,NBM-550,15",
        "S1,Average power sensor (50 MHz),,",
        "E4,Electronics,DAE4,",
        "K9,Validation kit,,",
    )
    results = field_job(
        tmp_path,
        *(f"{row},{LAPSED}" for row in rows),
        equipment=["M", "S1", "E4", "K9"],
        deviations=[{"code": "calibration-expired", "date": DAY} | deviation],
    )
    errors = {each.subject["item"][0]: each for each in results.findings if each.severity == "error"}
    assert sorted(name for name, error in errors.items() if not error.accepted) == still_open
    if "item" not in deviation:
        assert all(errors[name].remedy.endswith(f"add one with item: {name}.") for name in still_open)


def test_another_cause_on_an_instrument_is_told_by_its_cause(tmp_path):
    meter = "M,Field meter,NBM-550,15,2025-06-01,"
    deviation = {"code": "input-missing", "item": ["M", "Z9"], "reason": "Z9 is new, and not yet in the lab's table."}
    results = field_job(tmp_path, meter, equipment=["M", "Z9"], deviations=[deviation])
    assert results.findings[0].remedy.endswith("add one with cause: A calibration has no due date.")
