"""Deviations whose keys match, but which would hide a SAR over the limit, or scans that they were not written for."""

import pytest

from tests.evaluation.lab.jobs import CHECK, TISSUE, open_errors
from tests.evaluation.sar.one_band import TABLES, csv, one_band

READ_LOW = "The system read so low that the SAR may be over its limit"
TOO_STRONG = "A power above its tune-up limit would take the SAR over its limit"
ELSEWHERE = "A deviation for one position also leaves out scans at another"
BACK_AND_FRONT = {"exposures": {"body": {"distance": "5 mm", "positions": ["Back", "Front"]}}}


def deviation(code, reason="Agreed.", **keys):
    return [{"code": code, "reason": reason} | keys]


# 0.5 W/kg is reported as 0.629, which is 39.3 % of the limit. 1.2 W/kg is reported as 1.511, which is 94.4 %.
@pytest.mark.parametrize(
    ("sar", "checks", "is_flagged"),
    [
        ("0.500", [{"sar_1g": 1.58}], False),
        ("0.500", [{"sar_1g": 1.57}], True),
        ("0.500", [{"sar_1g": 1.57}, {"sar_1g": 4}], False),
        ("0.500", [{"sar_1g": 1.57}, {"sar_1g": 4, "date": "2026-03-01"}], True),
        ("1.200", [{"sar_1g": 3.6}], False),
        ("1.200", [{"sar_1g": 3.59}], True),
        ("1.300", [{"sar_1g": 3.59}], False),  # over the limit as it is
        ("1.200", [{"sar_10g": 1.7, "target_10g": 20}], True),
    ],
)
def test_a_low_system_check_cannot_be_accepted_if_the_sar_may_be_over_the_limit(tmp_path, sar, checks, is_flagged):
    files = {"tissue.csv": TISSUE, "system_check.csv": csv([CHECK | changes for changes in checks])}
    accepted = deviation("system-check-out-of-tolerance", item="D1900V2")
    assert (READ_LOW in open_errors(one_band(tmp_path, [{"sar_1g": sar}], files, deviations=accepted))) == is_flagged


@pytest.mark.parametrize(("sar", "is_flagged"), [("1.280", False), ("1.600", True)])
def test_a_sar_on_the_limit_is_within_it_before_and_after_a_check_that_is_20_percent_low(tmp_path, sar, is_flagged):
    files = {"system_check.csv": csv([CHECK | {"sar_1g": 3.2}]), "conducted_power.csv": None}
    accepted = deviation("system-check-out-of-tolerance", item="D1900V2")
    results = one_band(tmp_path, [{"sar_1g": sar, "power [dBm]": 24}], files, deviations=accepted)
    assert (READ_LOW in open_errors(results)) == is_flagged


def test_a_low_system_check_that_is_open_is_one_finding(tmp_path):
    files = {"system_check.csv": csv([CHECK | {"sar_1g": 1}])}
    results = one_band(tmp_path, files=files, deviations=deviation("drift-exceeded", band="WCDMA 2"))
    assert open_errors(results) == ["A system check is out of tolerance"]


# 0.5 W/kg at 23 dBm reaches 1.6 W/kg at 23 + 10 log(3.2) = 28.05 dBm.
@pytest.mark.parametrize(
    ("row", "scans", "is_flagged"),
    [
        ("RMC,9262,28.0", [{}], False),
        ("RMC,9262,28.1", [{}, {"channel": 9538, "sar_1g": 0.1}, {"position": "Top", "channel": 9300}], True),
        ("RMC,9262,28.1", [{}, {"channel": 9262}], False),
        ("RMC,9262,28.1", [{"sar_1g": "1.3"}], False),  # over the limit as it is
        ("HSUPA,9262,28.1", [{}], False),
    ],
)
def test_an_accepted_power_needs_its_own_scan_if_the_sar_may_be_over_the_limit(tmp_path, row, scans, is_flagged):
    files = {"conducted_power.csv": TABLES["conducted_power.csv"].replace("RMC,9262,22.9", row)}
    files["tune_up.csv"] = TABLES["tune_up.csv"] + "\nWCDMA 2,HSUPA,24,0"
    results = one_band(tmp_path, scans, files, deviations=deviation("power-above-tune-up", band="WCDMA 2"))
    assert (TOO_STRONG in open_errors(results)) == is_flagged


def test_a_power_that_is_not_accepted_is_one_finding(tmp_path):
    files = {"conducted_power.csv": TABLES["conducted_power.csv"].replace("22.9", "32.9")}
    assert TOO_STRONG not in open_errors(one_band(tmp_path, files=files))


# 0.7 W/kg at the back is reported as 0.881, which calls for the other channels. The front has no scan.
@pytest.mark.parametrize(
    ("sar", "keys", "errors"),
    [
        ("0.700", {"reason": "The front is never worn toward the body."}, [ELSEWHERE]),
        ("0.500", {"reason": "The back is the only side that is worn."}, []),
        ("0.500", {"reason": "The back is far under the limit."}, []),
        ("0.700", {"reason": "The front and the other channels are as in the first report."}, []),
        ("0.700", {"reason": "As for the front.", "position": ["Front", "Back"]}, []),
        ("0.700", {"reason": "As for the front.", "mode": "RMC"}, []),
        ("0.700", {"reason": "Agreed in a KDB inquiry."}, []),
        ("0.700", {"reason": "Left out, as agreed right before the test."}, []),
    ],
)
def test_a_deviation_about_the_front_does_not_waive_the_channels_at_the_back(tmp_path, sar, keys, errors):
    accepted = deviation("test-missing", band="WCDMA 2", **keys)
    assert open_errors(one_band(tmp_path, [{"sar_1g": sar}], sar=BACK_AND_FRONT, deviations=accepted)) == errors


@pytest.mark.parametrize(
    ("cells", "is_accepted"), [({}, True), ({"drift [dB]": 0}, False), ({"reported_sar": 1.7}, False)]
)
def test_a_row_with_no_sar_can_be_accepted_only_if_its_scan_was_never_made(tmp_path, cells, is_accepted):
    blank = {"channel": 9262, "sar_1g": "", "drift [dB]": ""} | cells
    results = one_band(tmp_path, [{}, blank], deviations=deviation("input-missing", channel=9262))
    assert (results.verdict == "pass") == is_accepted


@pytest.mark.parametrize(("item", "verdict"), [("D1900V2", "pass"), ("HSL-1900", "pass"), ("D835V2", "incomplete")])
def test_a_deviation_names_a_system_check_by_its_dipole_or_its_liquid(tmp_path, item, verdict):
    files = {"system_check.csv": csv([CHECK | {"sar_1g": 4.5, "liquid": "HSL-1900"}])}
    results = one_band(tmp_path, files=files, deviations=deviation("system-check-out-of-tolerance", item=item))
    assert results.verdict == verdict
