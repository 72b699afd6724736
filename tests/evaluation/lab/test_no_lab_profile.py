"""A job that lists instruments, and has no table to look them up in."""

import pytest

from tests.evaluation.sar.one_band import one_band, said

NOT_CHECKED = ("warning", "The instruments are taken to have been in calibration")


@pytest.mark.parametrize(
    ("keys", "verdict", "is_warned"),
    [
        ({"equipment": ["P"], "lab": ""}, "incomplete", False),
        ({"equipment": ["P"]}, "pass", True),
        ({"lab": ""}, "pass", False),
        ({}, "pass", False),
    ],
)
def test_a_blank_lab_key_does_not_switch_the_calibrations_off(tmp_path, keys, verdict, is_warned):
    results = one_band(tmp_path, **keys)
    assert (results.verdict, NOT_CHECKED in said(results, "assumption")) == (verdict, is_warned)
    assert bool(said(results, "lab-missing")) == (verdict == "incomplete")


def test_a_wrong_lab_key_is_one_finding(tmp_path):
    results = one_band(tmp_path, equipment=["P"], lab="elsewhere")
    assert said(results, "lab-missing") == {("error", "The lab key leads to no lab profile")}
