"""Which tissue verification and which system check serve a scan."""

import pytest

from tests.evaluation.sar.one_band import DAY, csv, one_band, said
from tests.examples import errors

DAY_BEFORE = "2026-03-01"
# The targets at 1880 MHz, from KDB 865664 D01.
HEAD = {"date": DAY, "tissue": "head", "frequency [MHz]": 1880, "permittivity": 40, "conductivity": 1.4}
BODY = HEAD | {"tissue": "body", "permittivity": 53.3, "conductivity": 1.52}
CHECK = {"date": DAY, "frequency [MHz]": 1900, "input_power [mW]": 100, "sar_1g": 4, "target_1g": 40}
ONE_MASS = ("warning", "A system check over one mass is taken to serve for the other")


def matched(folder, liquids=(HEAD,), checks=(CHECK,), exposure="body", cells=None, **keys):
    files = {"tissue.csv": csv(liquids), "system_check.csv": csv(checks)}
    sar = {"exposures": {exposure: {"distance": "5 mm", "positions": ["Back"]}}}
    return one_band(folder, [{"exposure": exposure} | (cells or {})], files, sar, **keys)


def lacks(results):
    return errors(results) & {"tissue-missing", "system-check-missing"}


@pytest.mark.parametrize(
    ("liquids", "check", "cells", "lacking"),
    [
        ([HEAD, BODY], {}, {}, set()),
        ([HEAD, BODY], {"liquid": "Head"}, {}, set()),
        ([HEAD, BODY], {"liquid": "Body"}, {}, {"system-check-missing"}),
        ([HEAD], {"liquid": "MSL1900"}, {}, {"tissue-missing"}),
        ([HEAD], {}, {"liquid": "Body"}, {"tissue-missing"}),
        ([HEAD, BODY | {"date": DAY_BEFORE}], {"date": DAY_BEFORE}, {}, {"system-check-missing"}),
        ([BODY], {}, {}, {"tissue-missing"}),
        # The tissue column goes before what the name of a batch suggests.
        ([HEAD | {"liquid": "B2"}], {"liquid": "B2"}, {}, set()),
    ],
)
def test_nothing_that_was_done_in_body_liquid_serves_the_face(tmp_path, liquids, check, cells, lacking):
    assert lacks(matched(tmp_path, liquids, [CHECK | check], "face", cells)) == lacking


@pytest.mark.parametrize("checked", ["Head", "Body"])
def test_of_two_liquids_with_no_name_the_body_takes_the_one_that_was_checked(tmp_path, checked):
    results = matched(tmp_path, [HEAD, BODY], [CHECK | {"liquid": checked}])
    assert (results.verdict, results.sar[0].liquid) == ("pass", checked)


@pytest.mark.parametrize(
    ("cells", "is_warned"),
    [({"sar_10g": 2, "target_10g": 20}, False), ({"sar_10g": 2}, True), ({"target_10g": 20}, True)],
)
def test_a_10_g_scan_asks_for_a_check_with_both_its_10_g_sar_and_target(tmp_path, cells, is_warned):
    results = matched(tmp_path, checks=[CHECK | cells], exposure="extremity", cells={"sar_10g": 0.3})
    assert (ONE_MASS in said(results, "assumption")) == is_warned


@pytest.mark.parametrize(("accepted", "verdict"), [(False, "incomplete"), (True, "pass")])
def test_accepting_a_scan_with_no_date_says_that_nothing_was_matched_to_it(tmp_path, accepted, verdict):
    deviations = [{"code": "input-missing", "band": "WCDMA 2", "reason": "The date was not recorded."}] * accepted
    results = matched(tmp_path, cells={"date": ""}, deviations=deviations)
    warning = ("warning", "A scan is taken to have had a tissue verification and a system check")
    assert (results.verdict, warning in said(results, "assumption")) == (verdict, accepted)
