"""Each antenna and band that job.yaml declares is evaluated, or named in a finding."""

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import declared, depths, found, limit, planned, power, radio, severity_of, to_scan

NO_ANTENNA = "A band names no antenna"
NO_BAND = "A group of bands is not evaluated"


def source(name, **keys):
    return {"name": name, "frequency": "2440 MHz", "power": "0 dBm", "gain": "0 dBi", "distance": "5 mm", **keys}


@pytest.mark.parametrize(
    ("sources", "severity"),
    [([], None), ([source("Tag")], "warning"), ([source("Beacon", antenna="Tag")], "warning")],
)
def test_a_band_does_not_take_the_antenna_of_a_source_in_silence(tmp_path, sources, severity):
    results = declared(tmp_path, limit("WCDMA 2", 23), sar=depths(Tag={"Back": 150}), sources=sources)
    assert severity_of(results, NO_ANTENNA) == severity


@pytest.mark.parametrize(
    ("antenna", "located", "severity"),
    [("", ["Main"], None), ("", ["Main", "Aux"], "warning"), ("Main", ["Main", "Aux", "Third"], None)],
)
def test_a_second_located_antenna_is_named_although_the_bands_name_none(tmp_path, antenna, located, severity):
    sar = {"antenna_locations": {name: {"x": "0 mm", "y": "0 mm"} for name in located}}
    assert severity_of(declared(tmp_path, limit("WCDMA 2", 23, antenna=antenna), sar=sar), NO_ANTENNA) == severity


@pytest.mark.parametrize("distances", [{"Back": 2, "Rear": 150}, {"Rear": 150, "Back": 2}])
def test_of_two_distances_from_one_surface_the_smaller_counts(tmp_path, distances):
    results = planned(tmp_path, radio("WCDMA 2", 23, antenna="Main"), sar=depths(Main=distances))
    assert [row.distance_mm for row in results.exclusion] == [5 + 2]
    assert to_scan(results, "position") == {"Back"}


@pytest.mark.parametrize(
    ("bands", "keys", "severity"),
    [
        (["WWAN"], {}, None),
        (["WWAN", "WLAN"], {}, "error"),
        (["WWAN", "WLAN"], {"sources": [source("Beacon"), source("Wi-Fi 2.4 GHz")]}, None),
        (["WWAN", "WLAN"], {"sources": [source("Bluetooth")]}, "error"),
    ],
)
def test_an_exposure_that_lists_wifi_needs_a_wifi_band(tmp_path, bands, keys, severity):
    results = declared(tmp_path, limit("WCDMA 2", 23), {"body": at(5, "Back", bands=bands)}, **keys)
    assert severity_of(results, NO_BAND) == severity


def test_a_cellular_band_may_be_an_external_transmitter(tmp_path):
    exposures, sar = {"body": at(5, "Back", bands=["WWAN", "WLAN"])}, {"external_transmitters": [{"name": "WWAN"}]}
    results = declared(tmp_path, limit("WLAN 2.4", 5), exposures, sar=sar)
    assert not found(results, NO_BAND) + found(results, "The keys of a group")


def test_the_keys_of_a_group_of_bands_are_not_dropped_in_silence(tmp_path):
    sar = {"bands": {"WLAN": {"modes": ["802.11g"]}, "WWAN": {"power_class": 2}}}
    results = declared(tmp_path, limit("WLAN 2.4", 5), sar=sar)
    assert [each.subject["band"] for each in found(results, "The keys of a group of bands")] == [("WLAN",)]
    assert [each.subject["band"] for each in found(results, NO_BAND)] == [("WWAN",)]


@pytest.mark.parametrize(
    ("low_mhz", "high_mhz", "severity"), [(4493, 6000, None), (6000, 6490, "error"), (6001, 7987, None)]
)
def test_a_radio_on_both_sides_of_6_ghz_must_be_split(tmp_path, low_mhz, high_mhz, severity):
    rows = limit("Ranging", 20) + power("Ranging", 20, mhz=low_mhz) + power("Ranging", 20, channel=2, mhz=high_mhz)
    results = planned(tmp_path, rows)
    assert severity_of(results, "The lower channels of a radio get no SAR") == severity
    assert to_scan(results, "position") == ({"Back"} if high_mhz == 6000 else set())
