"""A SAR or a power that stands only beside its row, and powers in dBm under a header in mW."""

import pytest

from tests.evaluation.sar.one_band import TABLES, one_band, severities
from tests.job.making import SAR_HEADER, SAR_ROW, load


@pytest.mark.parametrize(
    ("remark", "found"),
    [
        ("1.75", [(1.75, None)]),
        ("Retest 1,75", [(1.75, None)]),
        ("Cube 1: 1.75", [(1.75, None)]),
        ("SAR(10 g) = 0.9 mW/g", [(0.9, "10g")]),
        ("With the old battery 1.75 W/kg (limit 1.6 W/kg)", [(1.75, None)]),
        ("SAR < 0.8 W/kg", []),
        ("Repeat at 1.45 W/kg or more", []),
        ("For CE 2.0 W/kg", []),
        ("Scaled SAR 1.51 W/kg", []),
        ("Peak 2.31 W/kg", []),
        ("Retested SAR 1g was 1.75", [(1.75, "1g")]),
        ("Firmware 2.15", []),
        ("Retest with firmware 2.15", []),
        ("Retest with FW 2.15 gave 1.75", [(1.75, None)]),
        ("Retest at 2.45 GHz", []),
        ("Retest on 4.05.26", []),
        ("3.2", []),
    ],
)
def test_which_numbers_of_a_remark_are_a_sar(tmp_path, remark, found):
    job = load(tmp_path, {"sar.csv": f'{SAR_HEADER},Remark\n{SAR_ROW},"{remark}"'})
    assert [(each.sar, each.mass) for each in job.remarked_sar] == found


# The row has 0.5 W/kg, which is reported as 0.629. The limit is reached at 1.6 / 1.2589 = 1.2709 W/kg.
@pytest.mark.parametrize(
    ("remark", "found"),
    [
        ("0.45 W/kg; 0.63 W/kg; 1.6 W/kg; 10 g: 1.4 W/kg", set()),
        ("Retest 1.270 W/kg", {"warning"}),
        ("Again 1 g: 1.272 W/kg", {"error"}),
        ("First grant 1.59 W/kg", {"warning"}),  # it may be scaled already
        ("Old battery 1.61 W/kg", {"error"}),
    ],
)
def test_a_remarked_sar_is_an_error_if_it_would_be_over_the_limit(tmp_path, remark, found):
    assert severities(one_band(tmp_path, [{"Note": remark}]), "implausible") == found


def test_a_remarked_sar_on_the_limit_is_within_it(tmp_path):
    row = {"sar_1g": "0.300", "power [dBm]": 24, "duty_cycle [%]": 50, "Note": "Retest 0.8 W/kg"}
    assert severities(one_band(tmp_path, [row], {"conducted_power.csv": None}), "implausible") == {"warning"}


def test_a_remark_may_give_the_row_s_sar_over_the_other_mass(tmp_path):
    row = {"exposure": "extremity", "sar_1g": "3.9", "sar_10g": "1.5", "Note": "3.9 W/kg"}
    assert severities(one_band(tmp_path, [row]), "implausible") == set()


@pytest.mark.parametrize(
    ("limits", "found"),
    [
        ({"WCDMA 2": 23.7, "LTE 2": 36}, {"error"}),
        ({"WCDMA 2": 23.7, "LTE 2": 36.5}, set()),
        ({"WCDMA 2": 31.62}, set()),  # 15 dBm, converted
        ({"WLAN 2.4": 10.5}, {"warning"}),
        ({"WLAN 2.4": 12.6, "Bluetooth": 10}, set()),  # 11 and 10 dBm, converted
    ],
)
def test_limits_in_mw_that_look_like_dbm(tmp_path, limits, found):
    table = "band,mode,tune_up [mW]\n" + "\n".join(
        f"{band},RMC,{limit}\n{band},Low,1" for band, limit in limits.items()
    )
    files = {"tune_up.csv": table, "conducted_power.csv": TABLES["conducted_power.csv"].replace("dBm", "mW")}
    assert severities(one_band(tmp_path, files=files), "implausible") == found


# The limit is 24 dBm, which is 251.2 mW.
@pytest.mark.parametrize(
    ("header", "cell", "is_error"),
    [
        ("Retest", "24.0", False),
        ("Retest", "24.01", True),
        ("2nd run (mW)", "251", False),
        ("2nd run (mW)", "252", True),
        ("Retest temp", "24.5", False),
        ("2nd harmonic", "45.2", False),
    ],
)
def test_a_retested_power_is_held_against_its_tune_up_limit(tmp_path, header, cell, is_error):
    table = f"band,mode,channel,power [dBm],{header}\nWCDMA 2,RMC,9400,23,{cell}\nWCDMA 2,HSUPA,9400,22,{cell}"
    results = one_band(tmp_path, files={"conducted_power.csv": table})
    assert [each.line for each in results.findings if each.code == "power-above-tune-up"] == [2] * is_error
