"""Scans of another power class, exposure or band that stand for one of the plan, and those that do not."""

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import PHABLET, limit, lte_scans, planned, power, radio, scan, to_scan

WCDMA = radio("WCDMA 2", 23)


@pytest.mark.parametrize(
    ("exposure", "mm", "serves"), [("hotspot", 10, True), ("hotspot", 11, False), ("face", 10, False)]
)
def test_only_a_hotspot_scan_that_is_as_close_serves_for_the_body(tmp_path, exposure, mm, serves):
    rows = WCDMA + limit("WCDMA 2", 23, state="Beside") + scan("WCDMA 2", "Back", 0.5, exposure, mm=mm, state="Beside")
    exposures, sar = {"body": at(10, "Back"), exposure: at(11, "Back")}, {"states": {"Beside": {"cause": "other"}}}
    results = planned(tmp_path, rows, exposures, sar=sar)
    assert ("body" not in to_scan(results, "exposure")) == serves
    assert any(row.exposure == "body" and row.reported_sar == 0.5 for row in results.band_summary) == serves


@pytest.mark.parametrize(("class_2_dbm", "power_class", "sizes"), [(26, 2, set()), (26, 3, {1, 25}), (23, 3, set())])
def test_an_nr_scan_in_class_3_serves_only_if_class_2_has_the_same_limit(tmp_path, class_2_dbm, power_class, sizes):
    rows = []
    for own_class, dbm in ((3, 23), (2, class_2_dbm)):
        rows += limit("NR n41", dbm, power_class=own_class) + power("NR n41", dbm, power_class=own_class)
        rows += power("NR n41", dbm - 1, power_class=own_class, rb_size=25)
    rows += [row for size in (1, 25) for row in scan("NR n41", "Back", 0.3, power_class=power_class, rb_size=size)]
    assert to_scan(planned(tmp_path, rows), "rb_size") == sizes


def test_a_weak_class_2_scan_counts_beside_its_twin_in_class_3(tmp_path):
    rows = radio("LTE 41", 23) + radio("LTE 41", 23, power_class=2) + lte_scans("LTE 41", "Back", 0.3)
    rows += scan("LTE 41", "Back", 0.9, power_class=2)
    assert to_scan(planned(tmp_path, rows), "rb_size", "channel") >= {(1, 39750), (1, 41490)}


def test_each_range_of_a_band_starts_from_its_own_highest_power(tmp_path):
    rows = limit("WCDMA 2", 23) + power("WCDMA 2", 23, channel=9262) + power("WCDMA 2", 22, channel=9538)
    results = planned(tmp_path, rows, sar={"bands": {"WCDMA 2": {"ranges": ["1850-1855 MHz", "1905-1910 MHz"]}}})
    assert [(row.channel, row.power_dbm) for row in results.plan] == [(9262, 23), (9538, 22)]


def test_a_headset_scan_is_known_under_another_spelling_of_its_position(tmp_path):
    rows = WCDMA + scan("WCDMA 2", "Rear with headset", 0.3) + scan("WCDMA 2", "Back + Clip", 0.3)
    rows += scan("WCDMA 2", "Top with headset", 0.3)
    assert {row.position for row in planned(tmp_path, rows).sar} == {
        "Back + Headset",
        "Back + Clip",
        "Top with headset",
    }


def test_a_surface_awaits_the_hotspot_scans_of_a_partner_band(tmp_path):
    rows = radio("WLAN 5.2", 18) + radio("WLAN 5.3", 18)
    results = planned(tmp_path, rows, {"hotspot": at(10, "Back"), "extremity": at(0, "Back")}, "handset", PHABLET)
    assert to_scan(results, "band", "exposure") == {("WLAN 5.3", "hotspot")}


def test_a_high_extra_scan_calls_for_the_next_channel_by_power(tmp_path):
    rows = radio("WLAN 2.4", 20) + scan("WLAN 2.4", "Back", 0.3) + scan("WLAN 2.4", "Own", 0.9, channel=11)
    assert to_scan(planned(tmp_path, rows), "position", "channel") == {("Own", 6)}


def test_of_two_extra_scans_the_higher_is_the_one_that_calls_for_the_other(tmp_path):
    rows = WCDMA + scan("WCDMA 2", "Back", 0.3) + scan("WCDMA 2", "Own", 1.0, channel=9262)
    results = planned(tmp_path, rows + scan("WCDMA 2", "Own", 0.9))
    (required,) = [row for row in results.plan if row.status == "required"]
    assert (required.channel, "(1.047 W/kg)" in required.reason) == (9538, True)  # 1.0 W/kg, scaled by 0.2 dB


def test_a_partner_band_has_no_sar_at_a_skipped_position_while_the_first_band_is_open(tmp_path):
    """ISED still asks for two channels of the first band, which may raise the SAR that stands for the top."""
    rows = radio("WLAN 5.2", 18) + radio("WLAN 5.3", 18) + scan("WLAN 5.3", "Back", 0.3) + WCDMA
    rows += scan("WLAN 5.3", "Top", "", area_peak=0.1) + scan("WLAN 5.3", "Back", "", area_peak=0.4)
    rows += scan("WCDMA 2", "Back", 0.2) + scan("WCDMA 2", "Top", 0.2)
    keys = {"rules": {"ised": "rss102-5"}, "simultaneous": [["WCDMA 2", "WLAN 5.2"]]}
    results = planned(tmp_path, rows, {"body": at(5, "Back", "Top")}, **keys)
    assert {row.position: row.verdict == "pass" for row in results.simultaneous} == {"Back": True, "Top": False}
