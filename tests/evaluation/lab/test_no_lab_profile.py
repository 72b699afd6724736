"""A job that lists instruments, and has no table to look them up in."""

import pytest

from tests.evaluation.sar.one_band import one_band, said

NOT_CHECKED = ("error", "The calibrations of the instruments cannot be checked")


@pytest.mark.parametrize(
    ("keys", "verdict", "is_flagged"),
    [
        ({"equipment": ["P"], "lab": ""}, "incomplete", False),
        ({"equipment": ["P"]}, "incomplete", True),
        ({"lab": ""}, "pass", False),
        ({}, "pass", False),
    ],
)
def test_a_blank_lab_key_does_not_switch_the_calibrations_off(tmp_path, keys, verdict, is_flagged):
    results = one_band(tmp_path, **keys)
    assert (results.verdict, NOT_CHECKED in said(results, "input-missing")) == (verdict, is_flagged)
    assert bool(said(results, "lab-missing")) == (verdict == "incomplete" and not is_flagged)


def test_a_deviation_for_the_earlier_warning_accepts_the_missing_table(tmp_path):
    deviation = {"code": "assumption", "item": "equipment", "reason": "The calibrations are in an annex."}
    assert one_band(tmp_path, equipment=["P"], deviations=[deviation]).verdict == "pass"


def test_a_wrong_lab_key_is_one_finding(tmp_path):
    results = one_band(tmp_path, equipment=["P"], lab="elsewhere")
    assert said(results, "lab-missing") == {("error", "The lab key leads to no lab profile")}
