"""How far an antenna is from each surface, and which surfaces then need no scan."""

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import PHABLET, depths, found, limit, planned, power, scan, to_scan

STRONG = limit("WCDMA 2", 30, antenna="Main")


def distances(results):
    return {(row.band, row.position): row.distance_mm for row in results.exclusion}


def test_a_band_on_several_antennas_is_as_near_as_the_nearest_and_in_contact_where_one_is_unknown(tmp_path):
    rows = limit("WCDMA 2", 23) + limit("WLAN 2.4", 15, antenna="A+B")
    sar = depths(A={"Back": 30, "Top": 40}, B={"Back": 20}, C={"Back": 10, "Top": 50})
    assert distances(planned(tmp_path, rows, {"body": at(5, "Back", "Top")}, sar=sar)) == {
        ("WCDMA 2", "Back"): 5 + 10,
        ("WCDMA 2", "Top"): 5,
        ("WLAN 2.4", "Back"): 5 + 20,
        ("WLAN 2.4", "Top"): 5,
    }


def test_a_dongles_tip_is_scanned_for_each_antenna_within_10_mm(tmp_path):
    rows = STRONG + limit("WCDMA 5", 30, antenna="Aux")
    sar = depths(Main={"Tip": 10, "Horizontal-Up": 11}, Aux={"Tip": 11})
    required = to_scan(
        planned(tmp_path, rows, {"body": at(5), "face": at(5)}, "usb-dongle", sar=sar), "band", "exposure", "position"
    )
    assert {each for each in required if "Tip" in each} == {("WCDMA 2", "body", "Tip")}
    assert ("WCDMA 2", "body", "Horizontal-Up") in required


@pytest.mark.parametrize(
    ("kind", "exposures", "antenna", "positions"),
    [
        ("usb-dongle", {"body": at(5, "Tip")}, {"Tip": 11}, {"Tip"}),  # the lab lists it
        ("usb-dongle", {"body": at(5, "Horizontal-Up")}, {"Tip": 11}, {"Horizontal-Up"}),
        ("other", {"body": at(5, "Back")}, {"Tip": 1}, {"Back"}),
        ("other", {"extremity": at(0, "Back")}, {"Back": 26}, {"Back"}),
        ("ptt", {"face": at(25, accessories=["Case"])}, {}, {"Front", "Front + Case"}),
    ],
)
def test_the_rules_of_one_device_type_do_not_hold_for_another(tmp_path, kind, exposures, antenna, positions):
    results = planned(tmp_path, STRONG, exposures, kind, sar=depths(Main=antenna))
    assert {row.position for row in results.plan} == to_scan(results, "position") == positions


def test_only_the_extremity_of_a_phablet_ends_25_mm_from_the_antenna(tmp_path):
    exposures = {"body": at(5, "Back"), "hotspot": at(10, "Back"), "extremity": at(0, "Back")}
    results = planned(tmp_path, STRONG, exposures, "handset", PHABLET, depths(Main={"Back": 26}))
    assert to_scan(results, "exposure") == {"body"}
    assert {row.exposure for row in results.exclusion} == {"body", "hotspot"}


def test_a_mode_with_no_gain_takes_the_highest_of_its_band(tmp_path):
    """ISED holds the higher of the conducted and the radiated power against its limit: 7 dBm + 3 dBi is 10 mW."""
    rows = limit("WLAN 2.4", 7, gain="") + limit("WLAN 2.4", 0, mode="802.11g", gain=3)
    rows += limit("WLAN 2.4", 0, mode="802.11n", gain=1)
    (row,) = planned(tmp_path, rows, rules={"ised": "rss102-6"}).exclusion
    assert row.power_mw == pytest.approx(10)


def test_a_radio_is_assessed_from_the_lowest_to_the_highest_frequency_that_it_has(tmp_path):
    rows = limit("Radio", 20) + power("Radio", 20, mhz=410) + power("Radio", 20, channel=2, mhz=460)
    rows += power("Radio", 20, channel=3) + limit("LTE 41", 23) + limit("Link", 0)
    results = planned(tmp_path, rows, sar={"bands": {"LTE 41": {"ranges": ["2500-2550 MHz", "2600-2650 MHz"]}}})
    assert {row.band: (row.low_mhz, row.high_mhz) for row in results.bands if row.high_mhz} == {
        "Radio": (410, 460),
        "LTE 41": (2500, 2650),
    }
    # With no frequency, no power is low enough.
    assert [row.band for row in results.exclusion] == ["LTE 41", "Radio"]
    assert "Link" in to_scan(results, "band")


def test_without_a_tune_up_table_the_highest_limit_of_the_scans_decides(tmp_path):
    rows = [row for dbm in (10, 20, 15) for row in scan("WCDMA 2", f"Spot {dbm}", 0.1, tune_up=dbm, dbm=dbm)]
    (row,) = planned(tmp_path, rows).exclusion
    assert row.power_mw == pytest.approx(100)


def test_a_gain_is_not_asked_for_if_the_job_has_it_or_has_no_place_for_it(tmp_path):
    for name, rows in (("gain", limit("WCDMA 2", 0)), ("no table", scan("WCDMA 2", "Back", 0.1, tune_up=0, dbm=0))):
        assert not found(planned(tmp_path / name, rows, rules={"ised": "rss102-6"}), "An antenna gain is missing")
