"""Conducted powers against their tune-up limits and their MPR. Expected values are worked out by hand."""

import pytest

from tests.evaluation.sar.one_band import csv, one_band
from tests.examples import places

POWER = {"band": "WCDMA 2", "mode": "RMC", "channel": 9400}
LOW = {"states": {"Low": {"cause": "receiver", "exposures": ["body"]}}}


@pytest.mark.parametrize(("listed_dbm", "is_above"), [(20, False), (20.01, True)])
@pytest.mark.parametrize("tables", [{}, {"tune_up.csv": None}], ids=["no-limit-for-the-state", "no-table"])
def test_a_listed_power_is_held_against_a_limit_that_only_the_scan_gives(tmp_path, tables, listed_dbm, is_above):
    files = tables | {"conducted_power.csv": csv([POWER | {"state": "Low", "power [dBm]": listed_dbm}])}
    results = one_band(tmp_path, [{"state": "Low", "tune_up [dBm]": 20}], files, LOW)
    assert places(results, "power-above-tune-up") == ({("sar.csv", 2)} if is_above else set())
