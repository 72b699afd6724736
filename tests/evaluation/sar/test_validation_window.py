"""Which tissue verification is near enough to a scan, in days and in frequency, to serve it."""

import datetime as dt
from types import SimpleNamespace

import pandas as pd
import pytest

from rfreport.evaluation.sar.window import pairs_in_window
from rfreport.rules.rulebook import Rulebook

DAY = dt.date(2026, 3, 4)
WITHOUT_LAB = SimpleNamespace(lab=None)


def serves(scan_mhz=1880, own_mhz=1880, age_days=0, liquids=(None, None)):
    scan = pd.DataFrame({"date": [DAY], "frequency_mhz": [scan_mhz], "liquid": [liquids[0]]})
    own = pd.DataFrame({"date": [DAY - dt.timedelta(age_days)], "frequency_mhz": [own_mhz], "liquid": [liquids[1]]})
    return len(pairs_in_window(WITHOUT_LAB, Rulebook(), scan, own)) == 1


def test_it_serves_on_its_own_day_and_the_two_after():
    assert [serves(age_days=days) for days in (-1, 0, 2, 3)] == [False, True, True, False]


def test_it_serves_within_100_mhz():
    assert [serves(own_mhz=mhz) for mhz in (1779.9, 1780, 1980, 1980.1)] == [False, True, True, False]


@pytest.mark.parametrize(
    ("scan_mhz", "own_mhz", "expected"),
    [
        (5924, 6500, False),
        (5925, 6500, True),
        (7125, 6500, True),
        (7126, 6500, False),
        (6500, 6000, False),
        (6500, 6001, True),
        (6500, 7125, True),
        (6500, 7126, False),
    ],
)
def test_one_above_6_ghz_serves_for_all_of_6_ghz_wifi(scan_mhz, own_mhz, expected):
    assert serves(scan_mhz, own_mhz) == expected


def test_a_liquid_with_no_name_goes_with_any_other():
    pairs = [("HSL", "HSL"), ("HSL", None), (None, "HSL"), ("HSL", "MSL")]
    assert [serves(liquids=pair) for pair in pairs] == [True, True, True, False]
