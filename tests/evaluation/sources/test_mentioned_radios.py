"""Radios, bands and antennas that a job names in passing, and that no source evaluates."""

import pytest

from rfreport.evaluation.module_bands import bands_of
from rfreport.job.schema import Module
from tests.evaluation.sources.jobs import errors, source

WIFI = source(1, 2437, 200, name="Wi-Fi")


def details(results, words):
    return [each.detail for each in results.findings if words in each.cause]


@pytest.mark.parametrize(
    ("description", "named"),
    [
        ("Wi-Fi camera with NFC and Bluetooth", "Bluetooth and NFC"),
        ("Camera without NFC or Bluetooth, with Zigbee", "Zigbee"),
        ("4G GPS tracker", "4G"),
        ("Bluetooth receiver", "Bluetooth"),
        ("NFC tag reader", "NFC"),
        ("Lamp with radar", "radar"),
        ("Dual-band Wi-Fi router", "Wi-Fi at 5 GHz"),
        ("Dual-band LTE router with Wi-Fi", "LTE"),
        ("802.11a/b/g/n module", "Wi-Fi at 5 GHz"),
        ("Wi-Fi 6E adapter", "Wi-Fi at 6 GHz"),
        ("Wi-Fi 6 camera, no NFC", None),
        ("Camera with NFC (not fitted) and GPS receiver", None),
        ("Speaker with NFC tag, LoRa receiver and wireless charging", None),
        ("Scanner with Bluetooth (receive only)", None),
        ("Dock for Bluetooth headsets", None),
        ("2.4G panel 4G+64G", None),
    ],
)
def test_a_radio_that_only_the_description_names_gets_a_warning(run, description, named):
    results = run("d01", WIFI, device={"model": "M1", "description": description})
    assert (results.verdict, details(results, "device's description")) == ("pass", [f"{named}."] * bool(named))


@pytest.mark.parametrize(
    ("description", "name", "mhz", "named"),
    [
        ("Dual-band Wi-Fi", "BLE", 2440, "WLAN"),
        ("Wi-Fi 6E", "Wi-Fi", 5825, "Wi-Fi at 6 GHz"),
        ("Wi-Fi 6E", "Wi-Fi", 5955, None),
        ("RFID reader", "Radio", 915, None),
        ("RFID reader", "Radio", 1880, "RFID"),
        ("RFID reader", "LoRa", 915, "RFID"),
        ("RFID reader", "LoRa / RFID", 915, None),
    ],
)
def test_what_stands_for_a_radio_of_the_description(run, description, name, mhz, named):
    results = run("d01", source(1, mhz, 200, name=name), device={"model": "M1", "description": description})
    assert details(results, "device's description") == [f"{named}."] * bool(named)


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        ({"name": "LoRa module"}, [("error", "LoRa module: LoRa.")]),
        ({"name": "Wi-Fi / BT combo"}, [("warning", "Wi-Fi / BT combo: Bluetooth.")]),
        ({"name": "BT840", "technology": "Wi-Fi"}, [("warning", "BT840: Bluetooth.")]),
        ({"technology": "Cat-M1"}, [("error", "Cat-M1: Cat-M1.")]),
        ({"name": "M", "bands": ["Wi-Fi: 5180-5240 MHz"]}, [("error", "M: Wi-Fi: 5180-5240 MHz.")]),
        ({"name": "M", "bands": ["LTE 46"]}, []),
        ({"type": "433 MHz receiver", "bands": ["433.92 MHz"]}, []),
        ({"name": "Multi-band GNSS module", "bands": ["1164-1215 MHz"]}, []),
        ({"type": "Wi-Fi with NFC-A tag"}, []),
        ({"name": "M", "bands": ["915 MHz"]}, [("error", "M: 915 MHz.")]),
        ({"bands": ["915 MHz"]}, [("error", "Module 1: 915 MHz.")]),
    ],
)
def test_a_module_is_known_by_its_name_too_and_needs_no_source_if_it_only_receives(run, module, expected):
    findings = run("d01", WIFI, device={"model": "M1", "modules": [module]}).findings
    assert [(each.severity, each.detail) for each in findings if "module" in each.cause] == expected


@pytest.mark.parametrize(
    ("technology", "typed", "bands"),
    [
        ("WCDMA and LTE", ["B2", "12"], ["LTE 2", "LTE 12"]),
        ("LTE", ["WCDMA Band II/V", "4", "n77"], ["WCDMA 2", "WCDMA 5", "WCDMA 4", "NR n77"]),
        (None, ["LTE-FDD: B2/B4", "GSM850/1900"], ["LTE 2", "LTE 4", "GSM 850", "GSM 1900"]),
        (None, ["FDD2 FDD4", "LTE Band 7: 2500 MHz ~ 2570 MHz"], ["LTE 2", "LTE 4", "LTE 7"]),
        (None, ["LTE 2", "LTE 4", "5"], ["LTE 2", "LTE 4", "LTE 5"]),
        (None, ["GSM 850", "LTE 4", "5"], ["GSM 850", "LTE 4", "LTE 5"]),
        ("Wi-Fi", ["2.4/5 GHz", "6 GHz"], ["WLAN 2.4", "WLAN 5", "WLAN 6"]),
        ("Wi-Fi", ["Band 1", "LTE Cat 4", "Wi-Fi: 5180-5240 MHz"], ["Band 1", "LTE Cat 4", "Wi-Fi: 5180-5240 MHz"]),
    ],
)
def test_bands_are_read_as_a_data_sheet_lists_them(technology, typed, bands):
    assert bands_of(Module(technology=technology, bands=typed)) == bands


def test_a_deviation_may_name_a_band_as_the_module_spells_it(run):
    device = {"model": "M1", "modules": [{"technology": "LTE", "bands": ["WLAN 2.4", "B12"]}]}
    for band, expected in (("B12", []), ("LTE 12", []), ("WLAN 2.4", ["input-missing"])):
        deviation = {"code": "input-missing", "band": band, "reason": "It is locked."}
        assert errors(run("d01", WIFI, device=device, deviations=[deviation])) == expected


@pytest.mark.parametrize(
    ("name", "mhz", "severity"),
    [("5G Wi-Fi", "5745", "warning"), ("5G Wi-Fi", "5745-5825", "error"), ("Wi-Fi", "5745", "error")],
)
def test_one_channel_may_be_the_worst_of_the_bands_that_its_name_holds(run, name, mhz, severity):
    device = {"model": "M1", "modules": [{"name": "M", "bands": ["U-NII-1", "U-NII-3"]}]}
    findings = run("d01", source(1, mhz, 200, name=name), device=device).findings
    assert [each.severity for each in findings if each.detail == "M: WLAN 5.2."] == [severity]


@pytest.mark.parametrize(
    ("name", "mhz", "row_mhz", "lacking"),
    [
        ("Wi-Fi 2.4G/5G", 2437, None, "5000 MHz"),
        ("LTE B2/B12", 1880, None, "LTE 12"),
        ("Wi-Fi / NFC", 2437, None, "NFC"),
        ("Wi-Fi / BT", 2437, None, None),
        ("NFC", 2437, None, None),  # it has a finding of its own
        ("Radio", "2412-5825", 2437, "5825 MHz"),
        ("Radio", "2412-2462", 2437, None),
    ],
)
def test_a_frequency_that_a_source_declares_needs_a_case(run, name, mhz, row_mhz, lacking):
    rows = ["frequency [MHz]", str(row_mhz)] if row_mhz else []
    rows = [f"{each},{cell}" for each, cell in zip(rows, ("source", name), strict=False)]
    results = run("d01", source(1, mhz, 200, name=name), rows=rows)
    assert details(results, "a source declares") == [f"{name}: nothing is at {lacking}."] * bool(lacking)


@pytest.mark.parametrize(("dbi", "antenna", "is_named"), [(5, "Whip", False), (5.1, "Whip", True), (9, "", False)])
def test_an_antenna_that_no_row_names_must_not_have_the_highest_gain(run, dbi, antenna, is_named):
    gains = {"Chip": 0, "Whip": 5, "Panel": dbi}
    antennas = [{"name": name, "gain": f"{gain} dBi"} for name, gain in gains.items()]
    rows = ["source,antenna,power [mW]", "Radio,Chip,10", f"Radio,{antenna},10"]
    results = run("d01", source(None, mm=200, gain=None, name="Radio", antennas=antennas), rows=rows)
    assert errors(results) == ["input-missing"] * is_named


def test_each_part_needs_only_one_source_among_several(run):
    sources = [source(1, 2437, 200, name="Wi-Fi / NFC"), source(1, 13.56, 4000, name="Reader"), WIFI]
    results = run("d01", *sources, device={"model": "M1", "description": "RFID reader"})
    assert details(results, "not evaluated") == []
