"""A power that falls during a scan, against the SAR limit. Expected values are worked out by hand."""

import pytest

from tests.evaluation.sar.finding_lines import by_line, lines_of
from tests.evaluation.sar.one_band import PRINTOUT, TABLES, one_band, said
from tests.evaluation.sar.test_scaling import UHF, scan_of
from tests.examples import found, places

NOT_SCALED = ("warning", "A drift within its limit is not scaled, but would take the SAR over its limit")
FELL_TOO_FAR = "The power fell so far that the SAR may be over its limit"


def drifting(sar_1g, drift_db):
    return [scan_of("UHF", sar_1g=sar_1g, **{"drift [dB]": drift_db})]


@pytest.mark.parametrize(
    ("sar_1g", "drift_db", "sar", "is_warned", "fails"),
    [
        # 0.2 dB is a factor of 1.04713, so the limit of 1.6 W/kg is reached from 1.52799 W/kg.
        (1.527, -0.2, {}, False, False),
        (1.529, -0.2, {}, True, False),
        (1.529, 0.2, {}, False, False),
        (1.529, -0.2, {"scale_drift": False}, False, False),
        (1.529, -0.2, {"scale_drift": True}, False, True),
        (1.601, -0.2, {}, False, True),
    ],
)
def test_an_allowed_drift_is_named_if_it_decides_the_verdict(tmp_path, sar_1g, drift_db, sar, is_warned, fails):
    results = one_band(tmp_path, drifting(sar_1g, drift_db), UHF, sar)
    assert (NOT_SCALED in said(results, "assumption"), results.verdict == "fail") == (is_warned, fails)
    assert not found(results, "drift-exceeded")
    assert not lines_of(results, "The power drift of a two-way radio is not scaled into its SAR")


@pytest.mark.parametrize(("sar_1g", "verdict"), [(0.399, "pass"), (0.401, "incomplete")])
def test_no_deviation_accepts_a_fall_that_could_hide_a_sar_over_the_limit(tmp_path, sar_1g, verdict):
    # 6.02 dB is a factor of 4.
    deviation = {"code": "drift-exceeded", "band": "UHF", "reason": "The battery ran down."}
    results = one_band(tmp_path, drifting(sar_1g, -6.02), UHF, {"scale_drift": False}, deviations=[deviation])
    still_open = {finding.cause for finding in found(results, "drift-exceeded") if not finding.accepted}
    assert (results.verdict, still_open) == (verdict, {FELL_TOO_FAR} if verdict != "pass" else set())


@pytest.mark.parametrize(("own_db", "verdict"), [("-0.18", "incomplete"), ("-0.19", "pass"), ("-0.22", "pass")])
def test_no_deviation_hides_the_further_fall_that_a_printout_shows(tmp_path, own_db, verdict):
    # Each of the two drifts may be off by 0.005 dB through rounding.
    files = {"scans/a.txt": PRINTOUT.replace("0.00 dB", "-0.20 dB")}
    deviation = {"code": "scan-mismatch", "band": "WCDMA 2", "reason": "The drift was read again."}
    scans = [{"scan": "a.txt", "drift [dB]": own_db}]
    assert one_band(tmp_path, scans, files, {"scale_drift": True}, deviations=[deviation]).verdict == verdict


def test_the_limit_is_tested_on_the_product_of_all_factors(tmp_path):
    # 1 dB of tune-up, 80 % duty, 1 dB of drift, and 1.04784 for a conductivity that is 8 % low: 2.07589 in all.
    cells = {"duty_cycle [%]": 80, "drift [dB]": -1}
    scans = [cells | {"sar_1g": 0.770}, cells | {"sar_1g": 0.771, "position": "Front"}]
    files = {"tissue.csv": TABLES["tissue.csv"].replace("1.4", "1.288")}
    results = one_band(tmp_path, scans, files, {"scale_drift": True})
    assert by_line(results.sar, "scaling_factor") == pytest.approx([2.07589] * 2, abs=1e-4)
    assert by_line(results.sar, "reported_sar") == pytest.approx([1.5984, 1.6005], abs=1e-4)
    assert places(results, "limit-exceeded") == {("sar.csv", 3)}
    traces = results.sar[0].traces
    assert traces["reported_sar"].formula == (
        "0.77 W/kg × 10^((24 − 23) / 10) × (100 % / 80.00 %) × 1.0478 for the liquid × 10^(1 / 10) for the drift"
    )
    assert traces["reported_sar"].inputs == ("sar.csv:2", "conducted_power.csv:3", "tune_up.csv:2", "tissue.csv:2")
    assert traces["tissue_factor"].inputs == ("tissue.csv:2",)


@pytest.mark.parametrize(
    ("sar", "drifts_db", "warned", "errors_at"),
    [
        ({}, ("", ""), True, {}),
        ({}, (0, ""), False, {3: "error"}),
        ({"scale_drift": True}, ("", ""), False, {2: "error", 3: "error"}),
    ],
)
def test_a_table_with_no_drift_is_one_warning_unless_drift_is_scaled(tmp_path, sar, drifts_db, warned, errors_at):
    scans = [{"channel": channel, "drift [dB]": db} for channel, db in zip((9400, 9262), drifts_db, strict=True)]
    area_scan_only = {"position": "Front", "sar_1g": "", "area_peak": 0.1, "drift [dB]": ""}
    results = one_band(tmp_path, [*scans, area_scan_only], sar=sar)
    assert (("warning", "The power drift is taken to be within its limit") in said(results, "assumption")) == warned
    assert lines_of(results, "A scan is not filled in: it has no drift") == errors_at
    assert by_line(results.sar, "drift_factor")[2] is None
