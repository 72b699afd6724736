"""The power states that job.yaml declares, against the tables and the type of device."""

import pytest

from tests.evaluation.sar.one_band import csv, one_band, said
from tests.examples import required

LIMIT = {"band": "WCDMA 2", "mode": "RMC", "tune_up [dBm]": 24, "gain [dBi]": 0}
WITH_LOW = {"tune_up.csv": csv([LIMIT, LIMIT | {"state": "Low", "tune_up [dBm]": 20}])}
NO_CAUSE = ("error", "A reduced power has no cause")
NO_POSITION = ("warning", "A trigger distance is for no test position")


def with_state(folder, state, kind="other", **sar):
    """A job whose band has the state Low, and one scan at full power and 5 mm."""
    return one_band(folder, [{}], WITH_LOW, {"device_type": kind, "states": {"Low": state}} | sar)


def sensor(**trigger_mm):
    return {"cause": "sensor", "trigger": {position: f"{mm} mm" for position, mm in trigger_mm.items()}}


@pytest.mark.parametrize("trigger_mm", [{"Back": 10, "Rear": 20}, {"Back": 20, "Rear": 10}])
def test_a_position_with_two_trigger_distances_has_the_shorter(tmp_path, trigger_mm):
    results = with_state(tmp_path, sensor(**trigger_mm))
    assert {row.distance_mm for row in results.plan if row.state is None} == {9}
    assert [(row.trigger_mm, row.full_power_mm, row.reduced_power_mm) for row in results.sensor_distances] == [
        (10, 9, 5)
    ]


@pytest.mark.parametrize(("position", "full_power_mm"), [("Bottom", [14]), ("Base", [])])
def test_the_report_shows_only_a_trigger_distance_that_the_plan_uses(tmp_path, position, full_power_mm):
    results = with_state(tmp_path, sensor(**{position: 15}), "laptop", exposures={"body": {"distance": "0 mm"}})
    assert [row.full_power_mm for row in results.sensor_distances] == full_power_mm
    assert [row.distance_mm for row in required(results) if row.state is None] == (full_power_mm or [0])
    assert (NO_POSITION in said(results, "unused-input")) == (not full_power_mm)


def test_a_second_power_class_is_no_reduction_for_the_body(tmp_path):
    limit = LIMIT | {"mode": "QPSK", "exposure": "body"}
    limits = [LIMIT, limit | {"band": "LTE 41"}, limit | {"band": "LTE 41 PC2", "tune_up [dBm]": 27}]
    results = one_band(tmp_path, files={"tune_up.csv": csv(limits)}, sar={"device_type": "tablet"})
    assert NO_CAUSE not in said(results, "input-missing")
