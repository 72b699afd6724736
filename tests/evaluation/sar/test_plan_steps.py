"""Which scans count for a step of the plan, and the steps that start from the highest result."""

import math

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import (
    PHABLET,
    PHONE,
    depths,
    deviation,
    limit,
    lte_scans,
    planned,
    radio,
    scan,
    severity_of,
    to_scan,
)

WIFI = radio("WLAN 2.4", 20, antenna="Main")
BACK_AND_TOP = {"body": at(0, "Back", "Top")}
GRIP = {"cause": "sensor", "trigger": {"Back": "11 mm"}}


def test_wifi_starts_where_its_antenna_is_nearest_to_the_phantom(tmp_path):
    """At full power the antenna is 2 + 14 mm from the phantom at the back, and 5 mm at the top."""
    sar = depths(Main={"Back": 2, "Top": 5}) | {"states": {"Grip": {"cause": "sensor", "trigger": {"Back": "15 mm"}}}}
    results = planned(tmp_path, WIFI + radio("WLAN 2.4", 15, state="Grip"), BACK_AND_TOP, sar=sar)
    assert to_scan(results, "state", "position") == {(None, "Top"), ("Grip", "Back")}


@pytest.mark.parametrize(("mm", "positions"), [(0, {"Top"}), (10, {"Back", "Top"})])
def test_an_area_scan_that_was_made_too_far_away_ranks_no_position(tmp_path, mm, positions):
    rows = WIFI + scan("WLAN 2.4", "Back", "", area_peak=0.1, mm=mm) + scan("WLAN 2.4", "Top", "", area_peak=0.3)
    assert to_scan(planned(tmp_path, rows, BACK_AND_TOP), "position") == positions


@pytest.mark.parametrize(("class_2_dbm", "sizes"), [(24.6, {1, 50}), (23 + 10 * math.log10(63.3 / 43.3), set())])
def test_class_2_stands_for_class_3_only_at_a_time_averaged_power_that_is_no_lower(tmp_path, class_2_dbm, sizes):
    """10 log(63.3 % / 43.3 %) is 1.65 dB."""
    rows = radio("LTE 41", 23, power_class=3) + radio("LTE 41", class_2_dbm, power_class=2)
    results = planned(tmp_path, rows + lte_scans("LTE 41", "Back", 0.3, power_class=2))
    assert to_scan(results, "rb_size") == sizes


def test_a_band_with_no_powers_whose_scans_are_waived_does_not_hold_up_the_headset_scan(tmp_path):
    rows = radio("WCDMA 2", 23) + limit("LTE 12", 23)
    rows += [row for channel in (9262, 9400, 9538) for row in scan("WCDMA 2", "Back", 1.3, channel=channel, dbm=23)]
    results = planned(tmp_path, rows, kind="handset", size=PHONE, deviations=[deviation("test-missing", band="LTE 12")])
    assert to_scan(results, "position") == {"Back + Headset"}


def test_a_band_with_no_powers_whose_hotspot_scans_are_waived_needs_10_g_sar(tmp_path):
    exposures = {"hotspot": at(10, "Back"), "extremity": at(0, "Back")}
    waiver = [deviation("test-missing", band="LTE 12", exposure="hotspot")]
    results = planned(tmp_path, limit("LTE 12", 23), exposures, "handset", PHABLET, deviations=waiver)
    assert to_scan(results, "exposure") == {"extremity"}


def test_a_headset_that_is_listed_as_an_accessory_is_not_asked_for_twice(tmp_path):
    rows = radio("WCDMA 2", 23) + scan("WCDMA 2", "Back", 0.5)
    for channel in (9262, 9400, 9538):
        rows += scan("WCDMA 2", "Back + Headset", 1.3, channel=channel, dbm=23)
    results = planned(tmp_path, rows, {"body": at(5, "Back", accessories=["Headset"])}, "handset", PHONE)
    assert to_scan(results, "position") == set()


def test_the_highest_of_a_positions_area_scans_ranks_it(tmp_path):
    peaks = (("Back", 0.4, 1), ("Back", 0.1, 6), ("Top", 0.3, 6), ("Own", 0.9, 6))
    rows = [row for name, peak, channel in peaks for row in scan("WLAN 2.4", name, "", area_peak=peak, channel=channel)]
    results = planned(tmp_path, WIFI + rows, BACK_AND_TOP)
    assert {row.position for row in results.plan if "initial position" in row.note} == {"Back"}


def test_a_band_with_no_antenna_is_ranked_by_the_devices_only_one(tmp_path):
    results = planned(tmp_path, radio("WLAN 2.4", 20), BACK_AND_TOP, sar=depths(Main={"Back": 6, "Top": 5}))
    assert to_scan(results, "position") == {"Top"}


def test_the_higher_of_two_scans_of_one_signal_calls_for_further_channels(tmp_path):
    rows = radio("WCDMA 2", 23) + scan("WCDMA 2", "Back", 0.9) + scan("WCDMA 2", "Back", 0.5, mm=5)
    assert to_scan(planned(tmp_path, rows), "channel") == {9262, 9538}


@pytest.mark.parametrize(
    ("class_2_dbm", "scans", "required"),
    [
        (26, [], {("Back", 2)}),
        (23, [], set()),
        (26, scan("LTE 41", "Back", 0.3, power_class=2) + scan("LTE 41", "Top", 0.1, power_class=2), set()),
        (26, scan("LTE 41", "Back", 0.9, channel=39750), set()),  # class 3 is not finished
    ],
)
def test_lte_is_scanned_once_in_class_2_if_that_has_the_higher_limit(tmp_path, class_2_dbm, scans, required):
    rows = radio("LTE 41", 23) + radio("LTE 41", class_2_dbm, power_class=2) + scans
    rows += lte_scans("LTE 41", "Back", 0.3) + lte_scans("LTE 41", "Top", 0.2)
    asked = to_scan(planned(tmp_path, rows, BACK_AND_TOP), "position", "power_class")
    assert {each for each in asked if each[1]} == required


def test_a_scan_at_the_limit_of_another_state_serves_although_its_row_takes_off_the_mpr(tmp_path):
    rows = radio("LTE 2", 23) + limit("LTE 2", 23, state="Beside")
    rows += scan("LTE 2", "Back", 0.3, state="Beside", tune_up=23, dbm=23)
    rows += scan("LTE 2", "Back", 0.3, state="Beside", rb_size=50, tune_up=22, dbm=22)
    results = planned(tmp_path, rows, sar={"states": {"Beside": {"cause": "simultaneous"}}})
    assert to_scan(results, "state") == set()
    assert {row.note for row in results.plan if not row.state and row.channel == 18900 and row.rb_size < 100} == {
        "The scan in another power state serves, as that state has the same tune-up limit."
    }


@pytest.mark.parametrize(
    ("state", "rows", "cells", "required"),
    [
        (GRIP, limit("WCDMA 2", 23, state="Low"), {}, set()),
        (GRIP, [], {}, {None}),  # a sensor lowers the power, by how much is not known
        ({"cause": "simultaneous"}, [], {}, set()),
        ({"cause": "simultaneous"}, [], {"tune_up": 20, "dbm": 20}, {None}),
    ],
)
def test_a_scan_in_a_state_serves_for_full_power_unless_it_was_reduced(tmp_path, state, rows, cells, required):
    rows = radio("WCDMA 2", 23) + rows + scan("WCDMA 2", "Back", 0.3, state="Low", **cells)
    assert to_scan(planned(tmp_path, rows, sar={"states": {"Low": state}}), "state") == required


@pytest.mark.parametrize(("rules", "sar", "severity"), [("rss102-6", 0.8, "warning"), ("rss102-5", 0.8, "error")])
def test_ised_asks_for_three_channels_where_the_sar_is_highest_for_its_mass(tmp_path, rules, sar, severity):
    """A 10-g SAR of 1.5 W/kg counts as 1.5 / 2.5 = 0.6 W/kg."""
    rows = radio("WCDMA 2", 23) + scan("WCDMA 2", "Back", sar) + scan("WCDMA 2", "Back", 1.5, "extremity")
    results = planned(tmp_path, rows, {"body": at(5, "Back"), "extremity": at(0, "Back")}, rules={"ised": rules})
    assert to_scan(results, "exposure", "channel") == {("body", 9262), ("body", 9538)}
    assert severity_of(results, "WCDMA 2 lacks required scans") == severity


def test_the_steps_that_start_from_the_highest_result_wait_for_each_open_scan(tmp_path):
    rows = radio("LTE 2", 23) + lte_scans("LTE 2", "Back", 0.5) + radio("WCDMA 5", 23)
    results = planned(tmp_path, rows, sar={"uplink_ca": ["CA_2C"]}, rules={"ised": "rss102-5"})
    assert to_scan(results, "band") == {"WCDMA 5"}


def test_a_band_with_no_powers_holds_them_up_while_one_position_is_not_waived(tmp_path):
    rows = radio("LTE 2", 23) + lte_scans("LTE 2", "Back", 0.5) + lte_scans("LTE 2", "Top", 0.4) + limit("LTE 12", 23)
    waiver = [deviation("test-missing", band="LTE 12", position="Top")]
    results = planned(tmp_path, rows, BACK_AND_TOP, sar={"uplink_ca": ["CA_2C"]}, deviations=waiver)
    assert to_scan(results, "band", "position") == {("LTE 12", "Back")}


def test_a_wifi_band_is_not_served_by_a_partner_that_is_further_away_at_one_position(tmp_path):
    rows = radio("WLAN 5.2", 18) + radio("WLAN 5.3", 18) + limit("WLAN 5.3", 10, state="Grip")
    rows += scan("WLAN 5.3", "Back", 0.2) + scan("WLAN 5.3", "Top", 0.2)
    results = planned(tmp_path, rows, BACK_AND_TOP, sar={"states": {"Grip": GRIP}})
    assert ("WLAN 5.2", "Back") in to_scan(results, "band", "position")
