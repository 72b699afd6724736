"""What area scans, repeats and powers say against a SAR. A row has 0.500 W/kg and a factor of 1.2589, unless changed.

With that factor, 0.6355 W/kg is reported as 0.8, and 1.2709 W/kg as 1.6. An area peak may be 2.5 times the 1-g SAR,
and 7 times the 10-g SAR.
"""

import pytest

from tests.evaluation.sar.many_rows import (
    AREA_ONLY,
    FAST,
    LIMB,
    accepting,
    expected,
    outcomes,
    printed,
    with_cases,
    with_estimate,
)
from tests.evaluation.sar.one_band import PRINTOUT, one_band, said
from tests.examples import found, required

ANY_SIGN = accepting("implausible", "higher fast estimate", "peak is far above", "points to a SAR")
NO_SAR = {"sar_1g": ""}


def test_a_fast_estimate_above_its_row(tmp_path):
    low, limb = printed("0.500", "0.200", "0.600", "0.250"), AREA_ONLY + "Fast SAR: SAR(10 g) = {} W/kg"
    cases = {
        "0.1 W/kg above a low SAR": ({"sar_1g": "0.200"}, with_estimate(0.3, low), ""),
        "more above a low SAR": ({"sar_1g": "0.200"}, with_estimate(0.301, low), "warning"),
        "a fifth above": ({"sar_1g": "1.000"}, with_estimate(1.2, printed("0.500", "1.000")), ""),
        "under 0.8 W/kg": ({}, with_estimate(0.635), "warning"),
        "over 0.8 W/kg": ({}, with_estimate(0.636), "accepted"),
        "under the limit": ({}, with_estimate(1.27), "accepted"),
        "over the limit": ({}, with_estimate(1.271), "error"),
        "no zoom scan, in the noise": ({}, AREA_ONLY + FAST.format(0.51), ""),
        "no zoom scan, a little more": ({}, AREA_ONLY + FAST.format(0.511), "warning"),
        "no zoom scan, over 0.8 W/kg": ({}, AREA_ONLY + FAST.format(0.636), "error"),
        "under 2 W/kg over 10 g": (LIMB, limb.format(1.58), "warning"),
        "over 2 W/kg over 10 g": (LIMB, limb.format(1.59), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases, deviations=ANY_SIGN), cases, "implausible") == expected(cases)


def test_an_area_peak_far_above_its_row(tmp_path):
    # 3.177 / 2.5 × 1.2589 is the limit of 1.6 W/kg, and 22.24 / 7 × 1.2589 that of 4 W/kg.
    cases = {
        "0.1 W/kg above a low SAR": ({"sar_1g": 0.02, "area_peak": 0.12}, None, ""),
        "more above a low SAR": ({"sar_1g": 0.02, "area_peak": 0.121}, None, "warning"),
        "could be within the limit": ({"area_peak": 3.17}, None, "accepted"),
        "cannot be within the limit": ({"area_peak": 3.18}, None, "error"),
        "printed, beside a low typed one": ({"area_peak": 0.6}, printed("0.600", "3.18"), "error"),
        "the second of two": ({}, printed("0.600", "0.600 W/kg\nMaximum value of SAR (measured) = 3.18"), "error"),
        "beside an estimate that is only a warning": ({}, with_estimate(0.61, printed("0.600", "3.18")), "error"),
        "beside an estimate over the limit": ({}, with_estimate(1.28, printed("0.600", "1.30")), "error"),
        "7 times the 10-g SAR": (LIMB | {"area_peak": 1.96}, None, ""),
        "could be within the 10-g limit": (LIMB | {"sar_1g": 0.5, "area_peak": 22.2}, None, "accepted"),
        "cannot be within the 10-g limit": (LIMB | {"sar_1g": 0.5, "area_peak": 22.3}, None, "error"),
    }
    assert outcomes(with_cases(tmp_path, cases, deviations=ANY_SIGN), cases, "implausible") == expected(cases)


def test_the_grid_beside_a_printout_shows_a_peak_too(tmp_path):
    files = {"scans/a.txt": PRINTOUT, "scans/a.csv": "x,y,SAR\n0,0,0.1\n10,0,3.2\n0,10,0.1\n10,10,0.1"}
    results = one_band(tmp_path, [{"scan": "a.txt"}], files)
    assert said(results, "implausible") == {("error", "An area scan's peak is far above the scan's SAR")}


def test_no_deviation_accepts_a_row_with_no_sar_whose_area_scan_means_one_over_the_limit(tmp_path):
    cases = {
        "a zoom scan elsewhere": ({}, None, ""),
        "a peak that could be within": (NO_SAR | {"area_peak": 3.17}, None, ""),
        "a peak that cannot": (NO_SAR | {"area_peak": 3.18}, None, "error"),
        "a printed peak that could be within": (NO_SAR, printed("0.600", "3.17", text=AREA_ONLY), ""),
        "a printed peak that cannot": (NO_SAR, printed("0.600", "3.18", text=AREA_ONLY), "error"),
        "an estimate": (NO_SAR | {"area_peak": 0.6}, AREA_ONLY + FAST.format(1.271), "error"),
        "a zoom scan here": ({"position": "Top", "sar_1g": 1.2}, None, ""),
        "an estimate a fifth above that": (NO_SAR | {"position": "Top"}, AREA_ONLY + FAST.format(1.44), ""),
        "an estimate further above": (NO_SAR | {"position": "Top"}, AREA_ONLY + FAST.format(1.45), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases, deviations=ANY_SIGN), cases, "implausible") == expected(cases)


def test_an_area_scan_in_its_own_row_goes_with_the_highest_zoom_scan_there(tmp_path):
    scans = [{}, {"channel": 9262, "sar_1g": 0.1}, NO_SAR | {"area_peak": 1.26}]
    assert [each.line for each in found(one_band(tmp_path, scans), "implausible")] == [2]


@pytest.mark.parametrize(
    ("zoomed", "peak", "asked"),
    [({}, 1.25, []), ({}, 1.26, ["Top"]), ({"sar_1g": 0.02}, 0.1, []), ({"sar_1g": 0.02}, 0.101, ["Top"])],
)
def test_a_zoom_scan_with_no_area_peak_stands_for_the_highest_that_it_can_have(tmp_path, zoomed, peak, asked):
    results = one_band(tmp_path, [zoomed, NO_SAR | {"position": "Top", "area_peak": peak}])
    assert [scan.position for scan in required(results)] == asked


def test_no_zoom_scan_is_asked_for_while_the_plan_has_other_scans_open_there(tmp_path):
    scans = [{"sar_1g": 0.7}, NO_SAR | {"position": "Top", "area_peak": 2}]
    assert {scan.position for scan in required(one_band(tmp_path, scans))} == {"Back"}


@pytest.mark.parametrize("environment", ["general", "occupational"])
def test_how_far_a_repeat_may_be_above_its_original(tmp_path, environment):
    # From the SAR that needs a repeat, 0.8 W/kg or 4 W/kg for workers, the ratio is 1.5 in place of 1.2.
    from_0_8 = {"general": "", "occupational": "error"}[environment]
    pairs = [
        (0.2, 0.3, ""),
        (0.2, 0.301, "warning"),
        (0.79, 0.948, ""),
        (0.79, 0.95, "error"),
        (0.8, 1.2, from_0_8),
        (0.8, 1.21, "error"),
        (4, 6, ""),
    ]
    cases = {}
    for number, (original, again, outcome) in enumerate(pairs):
        here = {"position": f"Place {number}"}
        cases[number] = (here | {"sar_1g": original}, None, "")
        cases[original, again] = (here | {"sar_1g": again, "purpose": "repeat"}, None, outcome)
    assert outcomes(with_cases(tmp_path, cases, environment=environment), cases, "implausible") == expected(cases)


def test_all_of_a_milliwatt_gives_1_w_kg_in_a_gram(tmp_path):
    cases = {
        "all of it": ({"power [dBm]": 0, "sar_1g": 1}, None, ""),
        "more": ({"power [dBm]": 0, "sar_1g": 1.01}, None, "error"),
        "all of 10 mW in 10 g": (LIMB | {"power [dBm]": 10, "sar_10g": 1}, None, ""),
        "more in 10 g": (LIMB | {"power [dBm]": 10, "sar_10g": 1.01}, None, "error"),
        "a detection limit": ({"power [dBm]": -15, "sar_1g": "<0.1"}, None, ""),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "implausible") == expected(cases)


@pytest.mark.parametrize(("sar", "is_warned"), [(0.0051, False), (0.0049, True)])
def test_a_low_sar_is_held_against_the_power_averaged_over_time(tmp_path, sar, is_warned):
    # 1 W in two slots of eight is 0.25 W, and 0.02 W/kg for each watt is then 0.005 W/kg.
    gsm = {"band": "GSM 1900", "mode": "GPRS 2 slots", "channel": 661, "power [dBm]": 30, "tune_up [dBm]": 30}
    results = one_band(tmp_path, [{}, gsm | {"sar_1g": sar}])
    assert (("warning", "A transmitter's SAR is very low for its power") in said(results, "implausible")) == is_warned
