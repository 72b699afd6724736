"""Each antenna and band that job.yaml declares is evaluated, or named in a finding."""

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import declared, depths, found, limit, planned, power, radio, scan, severity_of, to_scan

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
        (["WWAN", "WLAN"], {"sources": [source("2.4 GHz")]}, None),
        (["WWAN", "WLAN"], {"sources": [source("Remote", frequency="433 MHz")]}, "error"),
        (["WWAN", "WLAN 5"], {"sources": [source("2.4 GHz")]}, "error"),
        (["WWAN", "WLAN"], {"sources": [source("Bluetooth combo", band="WLAN 2.4")]}, None),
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


@pytest.mark.parametrize(
    ("antenna", "listed", "severity"),
    [
        ("Ant 1", ["Ant 1"], None),
        ("Ant 3", ["Ant 1"], "warning"),
        ("Ant 1+2", ["Ant 1+2"], None),
        ("Ant 1+2", ["Ant 1"], "warning"),
        ("Ant 1+2 (MIMO)", ["Ant 1", "Ant 2"], None),
        ("Ant 9+10", ["Ant 9", "Ant 10"], None),
        ("Ant 1+Aux", ["Ant 1", "Aux"], None),
        ("Main+B", ["Main", "B"], None),
    ],
)
def test_an_antenna_with_no_distances_is_named(tmp_path, antenna, listed, severity):
    sar = depths(**{name: {"Back": 5} for name in listed})
    results = declared(tmp_path, limit("WCDMA 2", 23, antenna=antenna), sar=sar)
    assert severity_of(results, "An antenna is taken to lie at every surface") == severity


@pytest.mark.parametrize(
    ("rows", "listed", "taken"),
    [
        ([], ["Main", "Aux"], "on the nearest of Main and Aux"),
        (limit("WLAN 2.4", 10), ["Main"], "on Main"),
        (limit("WCDMA 5", 23, antenna="Main"), ["Main"], "at every surface"),
    ],
)
def test_a_band_that_names_no_antenna_says_where_it_is_taken_to_be(tmp_path, rows, listed, taken):
    results = declared(tmp_path, limit("WCDMA 2", 23) + rows, sar=depths(**{name: {"Back": 5} for name in listed}))
    (finding,) = results.findings
    assert (finding.cause, finding.detail.endswith(f"taken to be {taken}.")) == (NO_ANTENNA, True)


@pytest.mark.parametrize(
    ("sar", "cause", "antenna"),
    [
        (depths(Main={"Back": 5}, Aux={"Back": 5}), "An antenna is not evaluated", "Aux"),
        ({"colocated": [["Main", "Mian"]]}, "A co-located antenna is not known", "Mian"),
    ],
)
def test_an_antenna_with_no_band_is_an_error(tmp_path, sar, cause, antenna):
    (finding,) = declared(tmp_path, limit("WCDMA 2", 23, antenna="Main"), sar=sar).findings
    assert (finding.severity, finding.cause, finding.subject["antenna"]) == ("error", cause, (antenna,))


@pytest.mark.parametrize(
    ("rows", "keys", "codes"),
    [
        (power("Zigbee", 10, mhz=2440) + power("Zigbee", 10, channel=2), {}, []),
        (power("Zigbee", 10, mhz=244), {}, ["implausible"]),
        (power("WLAN 2.4", 10, channel=6, mhz=243.7), {}, ["channel-mismatch"]),
        (limit("LTE 25", 23), {"LTE 25": {"duty_cycle": "100 %"}}, []),
        (limit("LTE 25", 23), {"LTE 25": {"duty_cycle": "50 %"}}, ["assumption"]),
        (limit("LTE 25", 23) + scan("LTE 25", "Back", 0.3), {"LTE 25": {"duty_cycle": "50 %"}}, []),
        (limit("LTE 25", 23), {"LTE 2": {"duty_cycle": "50 %", "covered_by": "LTE 25"}}, []),
        (limit("LTE 2", 23), {"LTE 2": {"ranges": ["1850-1910 MHz"]}}, []),
        (limit("LTE 2", 23), {"LTE 2": {"ranges": ["1850-1915 MHz"]}}, ["channel-mismatch"]),
        (limit("Radio", 23), {"Radio": {"ranges": ["400-470 MHz"]}}, []),
        (power("LTE 2", 23, bandwidth=10) + power("LTE 2", 23), {}, []),
        (power("LTE 2", 23, bandwidth=10), {}, ["assumption"]),
        (power("LTE 2", 23, bandwidth=10), {"LTE 2": {"bandwidths": ["10 MHz"]}}, []),
        (power("LTE 2", 23, bandwidth=10), {"LTE 2": {"ranges": ["1850-1860 MHz", "1870-1890 MHz"]}}, ["assumption"]),
    ],
)
def test_what_a_band_declares_is_held_against_its_rows(tmp_path, rows, keys, codes):
    assert [finding.code for finding in declared(tmp_path, rows, sar={"bands": keys}).findings] == codes


def test_a_band_that_names_no_antenna_may_be_on_the_one_that_is_left(tmp_path):
    rows = limit("WCDMA 2", 23, antenna="Main") + limit("Bluetooth", 5)
    results = declared(tmp_path, rows, sar=depths(Main={"Back": 5}, Aux={"Back": 5}))
    assert [finding.cause for finding in results.findings] == [NO_ANTENNA]


@pytest.mark.parametrize(
    ("band", "planned_bands", "severity"),
    [("Bluetooth", set(), None), ("WLAN 5.8", set(), "error"), ("WCDMA 5", {"WCDMA 5"}, None), ("VHF", {"VHF"}, None)],
)
def test_a_modules_band_may_be_a_source_with_a_longer_name(tmp_path, band, planned_bands, severity):
    keys = {"sources": [source("Bluetooth LE"), source("Wi-Fi 2.4 GHz")], "device": {"modules": [{"bands": [band]}]}}
    results = planned(tmp_path, limit("WCDMA 2", 0), **keys)
    assert (to_scan(results, "band"), severity_of(results, "A module")) == (planned_bands, severity)


@pytest.mark.parametrize(
    ("band", "planned_bands", "severity"),
    [
        ("LoRa 915 MHz", set(), "error"),
        ("GPS L1/L5", set(), None),
        ("NFC", set(), "error"),
        ("GPS and VHF", {"GPS and VHF"}, None),
        ("L1", {"L1"}, None),
        ("NB-IoT", {"NB-IoT"}, None),
    ],
)
def test_a_data_sheets_word_for_a_modules_band_asks_for_no_scans(tmp_path, band, planned_bands, severity):
    keys = {"sources": [source("Bluetooth LE")], "device": {"modules": [{"bands": [band]}]}}
    results = planned(tmp_path, limit("WCDMA 2", 0), **keys)
    assert (to_scan(results, "band"), severity_of(results, "A module")) == (planned_bands, severity)


def test_a_modems_gps_needs_no_source(tmp_path):
    results = planned(tmp_path, limit("WCDMA 2", 0), device={"modules": [{"bands": ["WCDMA 2", "GPS"]}]})
    assert severity_of(results, "A module") is None


@pytest.mark.parametrize(("low_mhz", "bands"), [(6000, {"WLAN 6"}), (6001, set())])
def test_wifi_needs_sar_if_its_range_starts_at_6_ghz_or_below(tmp_path, low_mhz, bands):
    sar = {"bands": {"WLAN 6": {"ranges": [f"{low_mhz}-7125 MHz"]}}}
    assert to_scan(planned(tmp_path, limit("WLAN 6", 15, mode="802.11ax"), sar=sar), "band") == bands
