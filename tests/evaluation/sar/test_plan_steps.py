"""Which scans count for a step of the plan, and the steps that start from the highest result."""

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
    to_scan,
)

WIFI = radio("WLAN 2.4", 20, antenna="Main")
BACK_AND_TOP = {"body": at(0, "Back", "Top")}


def test_wifi_starts_where_its_antenna_is_nearest_to_the_phantom(tmp_path):
    """At full power the antenna is 2 + 14 mm from the phantom at the back, and 5 mm at the top."""
    sar = depths(Main={"Back": 2, "Top": 5}) | {"states": {"Grip": {"cause": "sensor", "trigger": {"Back": "15 mm"}}}}
    results = planned(tmp_path, WIFI + radio("WLAN 2.4", 15, state="Grip"), BACK_AND_TOP, sar=sar)
    assert to_scan(results, "state", "position") == {(None, "Top"), ("Grip", "Back")}


@pytest.mark.parametrize(("mm", "positions"), [(0, {"Top"}), (10, {"Back", "Top"})])
def test_an_area_scan_that_was_made_too_far_away_ranks_no_position(tmp_path, mm, positions):
    rows = WIFI + scan("WLAN 2.4", "Back", "", area_peak=0.1, mm=mm) + scan("WLAN 2.4", "Top", "", area_peak=0.3)
    assert to_scan(planned(tmp_path, rows, BACK_AND_TOP), "position") == positions


@pytest.mark.parametrize(("class_2_dbm", "sizes"), [(24.6, {1, 50}), (24.7, set())])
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
