"""Each radio of a declared module needs a source that can be that radio."""

import pytest

from tests.evaluation.sources.jobs import errors, source


def lacking(run, modules, name, mhz, code="input-missing", rows=(), **more):
    device = {"model": "M1", "modules": modules}
    results = run("d01", source(1, mhz, 4000, name=name, **more), device=device, rows=rows)
    return [each.detail for each in results.findings if each.code == code and "module" in each.cause]


@pytest.mark.parametrize(
    ("technology", "name", "mhz", "is_evaluated"),
    [
        ("LTE", "NFC", 13.56, False),
        ("LTE", "Reader", 13.56, False),
        ("LTE", "LoRa", 915, False),
        ("LTE", "Radio", 2440, False),
        ("LTE", "Modem", 452, True),
        ("LTE", "WCDMA", 1880, True),
        ("NR", "Panel", 28_000, True),
        ("LoRa", "BLE", 2440, False),
        ("LoRa", "Cellular", 836, False),
        ("LoRa", "Radio", 915, True),
        ("LoRa", "Radio", 5800, False),
        ("Zigbee", "Wi-Fi", 2440, False),
        ("Zigbee", "BLE / Thread", 2440, True),
        ("Bluetooth", "Zigbee", 2440, False),
        ("Bluetooth", "Radio", 2440, True),
        ("Bluetooth", "Radio", 915, False),
        ("Bluetooth", "EDR", 2440, True),
        ("Wi-Fi", "Wi-Fi HaLow", 915, True),
        ("Wi-Fi", "Radio", 5500, True),
        ("Wi-Fi", "HSPA", 2450, False),
        ("UWB", "Wi-Fi", 5500, False),
        ("UWB", "U-NII-2C", 5500, False),
        ("UWB", "IEEE 802.15.4 HRP", 6489.6, True),
        ("DECT NR+", "DECT", 1925, True),
        ("NFC", "RFID", 13.56, True),
        ("NB-IoT", "LTE", 1880, True),
    ],
)
def test_a_source_stands_for_a_technology_by_its_frequency_unless_it_is_another_radio(
    run, technology, name, mhz, is_evaluated
):
    expected = [] if is_evaluated else [f"M: {technology.replace('Wi-Fi', 'WLAN')}."]
    assert lacking(run, [{"name": "M", "technology": technology}], name, mhz) == expected


@pytest.mark.parametrize(
    ("band", "name", "mhz", "is_evaluated"),
    [
        ("WLAN 5", "Wi-Fi", 2440, False),
        ("WLAN 5", "Wi-Fi", 5500, True),
        ("WLAN", "Wi-Fi HaLow", 915, True),
        ("WLAN", "Modem", 1880, False),
        ("WWAN", "Modem", 452, True),
        ("WWAN", "LTE V2X", 5900, True),
        ("WWAN", "Wi-Fi", 2440, False),
        ("LTE 2", "Modem", 1849.9, False),  # the band is 1850 to 1910 MHz
        ("LTE 2", "Modem", 1850, True),
        ("LTE 2", "Modem", 1910, True),
        ("LTE 2", "Modem", 1910.1, False),
        ("LTE 2", "DECT", 1890, False),
        ("5 GHz", "Radio", 2440, False),
        ("2.4/5 GHz", "Radio", 2440, False),
        ("2.4 GHz", "Radio", 2440, True),
        ("Zigbee and NFC", "Radio", 2440, False),
        ("Zigbee", "Radio", 2440, True),
        ("Sigfox", "Sigfox", 915, True),
        ("Link A", "Radio", 2440, True),
        ("GPS L1 1575.42 MHz", "Radio", 2440, True),
        ("GPS + 915 MHz", "Radio", 2440, False),
        ("TX 1710-1755 MHz; RX 2110-2200 MHz", "Radio", 1720, True),
        ("TX 1710-1755 MHz; RX 2110-2200 MHz", "Radio", 2150, False),
        ("TX/RX 915 MHz", "Radio", 2440, False),
        ("2.4 & 5 GHz", "Radio", 5500, False),
        ("3.1-10.6 GHz", "Radio", 6489.6, True),
        ("3.1-10.6 GHz", "Radio", 2440, False),
        ("900 MHz to 2.5 GHz", "Radio", 2440, True),
        ("136-174 MHz", "Radio", 2440, False),
        ("Channels of 100-160 MHz", "Radio", 2440, True),
        ("Wi-Fi 2412-2462 MHz, 2470-2480 MHz", "Wi-Fi", 2440, False),
        ("5.8G Wi-Fi Band 4: 5725MHz~5875MHz", "Wi-Fi", 5700, False),
        ("5.8G Wi-Fi Band 4: 5725MHz~5875MHz", "Wi-Fi", 5745, True),
        ("698 MHz to 2690 MHz", "Modem", 1880, True),
        ("2400-2483.5 / 5150-5850 MHz", "Radio", 2440, False),
    ],
)
def test_a_module_s_band_needs_a_source_in_it(run, band, name, mhz, is_evaluated):
    assert lacking(run, [{"name": "M", "bands": [band]}], name, mhz) == [f"M: {band}."] * (not is_evaluated)


def test_a_module_s_band_may_be_the_name_of_any_of_the_sources(run):
    device = {"model": "M1", "modules": [{"bands": ["LoRa or NFC"]}]}
    assert errors(run("d01", source(1, 915, name="LoRa or NFC"), source(1), device=device)) == []


def test_the_mode_of_a_row_says_which_radio_it_is(run):
    modules, header = [{"name": "M", "technology": "Zigbee"}], "source,mode,frequency [MHz]"
    assert lacking(run, modules, "Radio", 2440, rows=[header, "Radio,802.11b,2437"]) == ["M: Zigbee."]
    assert lacking(run, modules, "BLE", 2440, rows=[header, "BLE,1M,2440", "BLE,802.15.4,2440"]) == []


@pytest.mark.parametrize(
    ("modules", "expected"),
    [
        ([{"model": "X1"}], []),
        ([{"model": "X1"}, {"name": "Main radio"}], ["X1 names no band or source."]),
        ([{"type": "Rad"}, {}], ["Module 2 names no band or source."]),
        ([{"name": "Radio"}, {"name": "M", "technology": "Bluetooth"}, {"name": "N", "bands": ["Bluetooth"]}], []),
        ([{"name": "Radio"}, {"name": "-"}], ["- names no band or source."]),
        ([{"name": "M", "technology": "Link at 868 MHz and 2.4 GHz"}], ["M: 868 MHz."]),
        ([{"name": "M", "technology": "Link at 2.4 GHz, GPS at 1575 MHz"}], []),
        ([{"name": "M", "technology": "Bluetooth 5.0, 2.4 GHz"}], []),
        ([{"name": "M", "bands": ["2412-5825 MHz"]}], ["M: 5825 MHz."]),
        ([{"name": "M", "bands": ["Bluetooth"], "technology": "Bluetooth, NFC, LTE"}], ["M: LTE and NFC."]),
    ],
)
def test_a_module_that_names_no_source_is_pointed_out_beside_others(run, modules, expected):
    assert lacking(run, modules, "Radio", 2440, "assumption") == expected


@pytest.mark.parametrize(
    ("kind", "band", "is_evaluated"),
    [("GNSS receiver", "1559-1610 MHz", True), ("GPS tracker", "915 MHz", False), ("GPS module", "LTE 2", False)],
)
def test_a_module_that_only_receives_needs_no_source(run, kind, band, is_evaluated):
    modules = [{"name": "M", "type": kind, "bands": [band]}, {"name": "N", "bands": ["NFC"]}]
    assert lacking(run, modules, "Radio", 2440) == [f"M: {band}."] * (not is_evaluated) + ["N: NFC."]
