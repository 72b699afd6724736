"""What the rows of the plan say, and which powers they need."""

import pytest

from rfreport.evaluation.sar import reasons
from rfreport.rules.reduction.reason import Reason
from tests.evaluation.sar.benches import at
from tests.evaluation.sar.one_band import TABLES, one_band
from tests.evaluation.sar.plans import (
    PHABLET,
    deviation,
    found,
    limit,
    planned,
    power,
    radio,
    scan,
    severity_of,
    to_scan,
)

NO_POWER = "A conducted power is missing"
NEVER_SCANNED = "Deviations leave a band with no scan at all"
WCDMA = radio("WCDMA 2", 23)
HEAD_AND_BODY = {"head": at(0, "Left Cheek"), "body": at(5, "Back")}
RECEIVER = {"states": {"Receiver": {"cause": "receiver", "exposures": ["head"]}}}


@pytest.mark.parametrize(
    ("figures", "text"),
    [
        ({}, "It is low."),
        ({"difference": 0.3, "margin": 0.5, "sar": 0.75}, "It is low (+0.30 dB; 0.750 W/kg)."),
        ({"power": 22.0, "reference": 23.5}, "It is low (22.00 against 23.50 dBm)."),
        ({"power": 22.0, "reference": None}, "It is low."),
        ({"power": float("-inf"), "reference": 23.5}, "It is low."),
    ],
)
def test_a_reason_ends_with_the_figures_that_are_known(figures, text):
    assert reasons.in_full(Reason("It is low.").given(**figures)) == text


def test_each_row_has_its_status_power_and_line(tmp_path):
    rows = WCDMA + scan("WCDMA 2", "Back", 0.5) + scan("WCDMA 2", "Back", 0.4, channel=9262)
    rows += scan("WCDMA 2", "Top", 0.3, mm=20)  # too far away
    results = planned(tmp_path, rows, {"body": at(5, "Back", "Top")})
    assert [(row.key, row.status, row.power_dbm, row.line, row.power_class) for row in results.plan] == [
        ("WCDMA 2, RMC, channel 9400, body, Back", "measured", 23, 2, None),
        ("WCDMA 2, RMC, channel 9400, body, Top", "required", 23, None, None),
        ("WCDMA 2, RMC, channel 9538, body, Back", "not-required", None, None, None),
        ("WCDMA 2, RMC, channel 9262, body, Back", "measured", None, 3, None),
    ]
    assert [row.channel for row in results.conducted_power if row.selected] == [9400]
    notes = {row.line: row.note for row in results.sar}
    assert notes[2] == results.plan[0].note
    assert notes[3] == results.plan[3].note != notes[2]
    assert notes[4] == "Does not count as a test."


def test_a_required_scan_shows_no_power_of_another_state_or_without_its_aggregation(tmp_path):
    results = planned(tmp_path, WCDMA + limit("WCDMA 2", 20, state="Receiver"), HEAD_AND_BODY, sar=RECEIVER)
    assert to_scan(results, "state", "power_dbm") == {("Receiver", None), (None, 23)}


def test_a_state_holds_only_for_the_antenna_and_the_exposure_of_its_rows(tmp_path):
    rows = limit("WCDMA 2", 23, antenna="A") + limit("WCDMA 2", 23, antenna="B")
    rows += limit("WCDMA 2", 20, antenna="A", state="Low", exposure="head")
    rows += limit("WCDMA 2", 21, antenna="B", state="Undeclared", exposure="body")
    results = planned(tmp_path, rows, HEAD_AND_BODY, sar={"states": {"Low": {"cause": "always"}}})
    assert to_scan(results, "antenna", "exposure", "state") == {
        ("A", "head", "Low"),
        ("A", "body", None),
        ("B", "head", None),
        ("B", "body", None),
        ("B", "body", "Undeclared"),
    }


def test_a_scan_in_one_exposure_shows_its_state_in_the_others(tmp_path):
    rows = WCDMA + scan("WCDMA 2", "Back", 0.3, state="Low", tune_up=20, dbm=20)
    results = planned(tmp_path, rows, HEAD_AND_BODY, sar={"states": {"Low": {"cause": "always"}}})
    assert to_scan(results, "exposure", "state") == {("head", "Low")}


def test_a_wifi_band_with_no_rows_takes_the_states_of_its_partner_on_the_same_antenna(tmp_path):
    rows = [row for antenna in "AB" for row in radio("WLAN 5.3", 18, antenna=antenna)]
    rows += radio("WLAN 5.3", 15, state="Low") + scan("WLAN 5.3", "Back", 0.3, antenna="A", state="Low")
    rows += power("WLAN 5.2", 15, antenna="A") + power("WLAN 5.2", 15, antenna="B")
    results = planned(tmp_path, rows, sar={"states": {"Low": {"cause": "always"}}})
    assert {(row.antenna, row.state) for row in results.plan if row.band == "WLAN 5.2"} == {("A", "Low"), ("B", None)}


def test_a_mode_is_planned_in_each_bandwidth_that_has_a_limit_and_no_power(tmp_path):
    rows = limit("WLAN 5.3", 15, mode="802.11n", bandwidth=20) + limit("WLAN 5.3", 17, mode="802.11n", bandwidth=40)
    results = planned(tmp_path, rows + power("WLAN 5.3", 15, mode="802.11n", bandwidth=20))
    assert to_scan(results, "bandwidth_mhz") == {40}
    assert "error" in {each.severity for each in found(results, NO_POWER) if "needs a scan" in each.detail}


@pytest.mark.parametrize(
    ("rows", "keys", "severity"),
    [
        (limit("WCDMA 5", 23), {}, "error"),
        (limit("WCDMA 5", 0), {}, None),  # excluded
        (limit("WCDMA 5", 0), {"WCDMA 5": {"modes": ["RMC"]}}, "error"),
        (limit("LTE 12", 23), {}, "error"),
    ],
)
def test_a_band_needs_powers_if_it_needs_a_scan_at_any_position(tmp_path, rows, keys, severity):
    """At the head, a limit of 0 dBm excludes each band."""
    rows = WCDMA + rows + limit(rows[0][1]["band"], 0, exposure="head")
    results = planned(tmp_path, rows, HEAD_AND_BODY, sar={"bands": keys})
    assert severity_of(results, NO_POWER) == severity


def test_a_band_that_is_scanned_in_one_exposure_is_told_of_the_gaps_in_its_powers(tmp_path):
    rows = limit("WCDMA 2", 23) + limit("WCDMA 2", 0, exposure="head") + power("WCDMA 2", 23, exposure="body")
    assert severity_of(planned(tmp_path, rows, HEAD_AND_BODY), NO_POWER) == "warning"


@pytest.mark.parametrize(
    ("rows", "waived", "severity"),
    [
        ([], {}, "error"),
        ([], {"exposure": "body"}, None),  # the scan at the head is still open
        (scan("WCDMA 2", "Back", 0.5), {}, None),
        (scan("WCDMA 2", "Back", 0.5, mm=20), {}, "error"),  # made too far away
    ],
)
def test_deviations_may_leave_out_all_scans_of_a_band_but_one(tmp_path, rows, waived, severity):
    rows = WCDMA + limit("WCDMA 2", 0, exposure="face") + rows
    waiver = [deviation("test-missing", band="WCDMA 2", **waived)]
    results = planned(tmp_path, rows, HEAD_AND_BODY | {"face": at(10)}, deviations=waiver)
    assert severity_of(results, NEVER_SCANNED) == severity


@pytest.mark.parametrize(
    ("modules", "names"),
    [
        ([{"name": "One"}], ["One", "One"]),
        ([{"name": "One", "bands": ["WCDMA 2", "NFC"]}], ["One", None]),
        ([{"name": "One"}, {"name": "Two", "bands": ["WLAN"]}], [None, "Two"]),
    ],
)
def test_a_band_belongs_to_the_module_that_lists_it_or_to_the_only_one(tmp_path, modules, names):
    results = planned(tmp_path, limit("WCDMA 2", 0) + limit("WLAN 2.4", 0), device={"modules": modules})
    assert [row.module for row in results.bands if row.band != "NFC"] == names


@pytest.mark.parametrize("rows", [WCDMA, []])
def test_a_band_with_no_power_at_all_is_one_error(tmp_path, rows):
    assert len(found(planned(tmp_path, rows + limit("WCDMA 5", 23), HEAD_AND_BODY), NO_POWER)) == 1


def test_a_scanned_mode_with_no_power_is_an_error_unless_it_has_only_one_channel(tmp_path):
    rows = radio("WLAN 5.3", 15) + limit("WLAN 5.3", 18, mode="802.11n")
    rows += scan("WLAN 5.3", "Back", 0.3, mode="802.11n", dbm=18)
    rows += radio("WLAN 5.2", 15) + limit("WLAN 5.2", 18, mode="802.11ac VHT80")
    rows += scan("WLAN 5.2", "Back", 1.3, mode="802.11ac VHT80", channel=42, dbm=18) + radio("WCDMA 2", 23)
    rows += scan("WCDMA 2", "Back", 0.3) + scan("WLAN 5.3", "Back", 1.3, mode="802.11n", channel=52, dbm=18)
    errors = [each for each in found(planned(tmp_path, rows), NO_POWER) if each.severity == "error"]
    assert [each.subject["mode"] for each in errors if "has none" in each.detail] == [("802.11n",)]


def test_a_mode_with_no_power_is_planned_beside_one_that_has_powers(tmp_path):
    results = planned(tmp_path, radio("WLAN 5.3", 15) + limit("WLAN 5.3", 18, mode="802.11n"))
    assert to_scan(results, "mode") == {"802.11n"}
    assert severity_of(results, "WLAN 5.3 lacks required scans") == "error"


def test_a_scan_in_a_state_that_does_not_hold_there_stays_in_the_plan_of_its_own_exposure(tmp_path):
    rows = WCDMA + limit("WCDMA 2", 20, state="Receiver") + scan("WCDMA 2", "Back", 0.3, state="Receiver", dbm=20)
    results = planned(tmp_path, rows, HEAD_AND_BODY, sar=RECEIVER)
    assert [(row.exposure, row.state) for row in results.plan if row.status == "measured"] == [("body", "Receiver")]


def test_a_band_with_rows_of_its_own_keeps_its_states_beside_a_scanned_partner(tmp_path):
    rows = radio("WLAN 5.2", 18) + radio("WLAN 5.3", 15, state="Low") + scan("WLAN 5.3", "Back", 0.3, state="Low")
    results = planned(tmp_path, rows, sar={"states": {"Low": {"cause": "always"}}})
    assert to_scan(results, "band", "state") == {("WLAN 5.2", None)}


def test_a_row_with_no_antenna_is_not_given_one_of_two(tmp_path):
    rows = radio("WCDMA 2", 23, antenna="A") + radio("WCDMA 2", 23, antenna="B") + scan("WCDMA 2", "Back", 0.3)
    assert to_scan(planned(tmp_path, rows), "antenna") == {"A", "B"}


def test_only_nr_with_two_classes_is_planned_in_class_2(tmp_path):
    rows = limit("NR n41", 26, power_class=2) + limit("NR n41", 23) + limit("LTE 41", 26, power_class=2)
    rows += limit("LTE 41", 23) + limit("NR n5", 23, mode="DFT-s-OFDM QPSK")
    assert to_scan(planned(tmp_path, rows), "band", "power_class") == {("NR n41", 2), ("LTE 41", None), ("NR n5", None)}


@pytest.mark.parametrize(("dbm", "severity"), [(0, None), (23, "error")])
def test_a_phablet_must_declare_its_extremity_exposure_only_if_that_needs_a_scan(tmp_path, dbm, severity):
    results = planned(tmp_path, limit("WCDMA 2", dbm), kind="handset", size=PHABLET)
    assert "extremity" in {row.exposure for row in results.plan}
    assert severity_of(results, "An exposure is missing") == severity


def test_a_band_whose_only_scan_is_waived_is_an_error(tmp_path):
    results = planned(tmp_path, WCDMA, deviations=[deviation("test-missing", band="WCDMA 2")])
    assert severity_of(results, NEVER_SCANNED) == "error"


def test_a_planned_repeat_has_its_number_in_its_key(tmp_path):
    results = planned(tmp_path, WCDMA + scan("WCDMA 2", "Back", 0.8))
    assert to_scan(results, "key") == set()
    assert [row.key for row in results.plan if row.purpose] == ["WCDMA 2, RMC, channel 9400, body, Back, repeat-1"]


def test_nr_modes_are_listed_by_waveform_and_from_the_simplest_modulation(tmp_path):
    modes = ("DFT-s-OFDM π/2-BPSK", "DFT-s-OFDM QPSK", "DFT-s-OFDM 16-QAM", "DFT-s-OFDM 256-QAM", "CP-OFDM QPSK")
    (band,) = planned(tmp_path, [row for mode in reversed(modes) for row in limit("NR n41", 0, mode=mode)]).bands
    assert band.modes == modes


@pytest.mark.parametrize(("drift_db", "verdicts"), [(0, ["pass", "fail"]), (0.5, ["incomplete", "fail"])])
def test_a_row_with_an_open_error_does_not_pass_and_still_fails(tmp_path, drift_db, verdicts):
    """With the factor 1.2589, a measured 1.3 W/kg is over 1.6 W/kg."""
    scans = [{"drift [dB]": drift_db}, {"drift [dB]": drift_db, "position": "Top", "sar_1g": 1.3}]
    header, row = TABLES["system_check.csv"].split("\n")
    results = one_band(tmp_path, scans, {"system_check.csv": f"{header},drift [dB]\n{row},{drift_db}"})
    assert [scan.verdict for scan in results.sar] == verdicts
    assert [check.verdict for check in results.system_check] == verdicts[:1]


@pytest.mark.parametrize(("sar", "severity"), [(2.99, None), (3.0, "warning")])
def test_a_dongles_10_g_sar_needs_an_inquiry_from_2_5_times_1_2(tmp_path, sar, severity):
    rows = WCDMA + scan("WCDMA 2", "Back", sar, "extremity")
    assert severity_of(planned(tmp_path, rows, {"extremity": at(0, "Back")}, "usb-dongle"), "A dongle at") == severity
