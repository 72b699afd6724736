"""A source's frequency against its name. At 20 cm, 1 mW/cm² is 5027 mW of EIRP."""

import pytest

from tests.evaluation.sources.jobs import source


def severities(results):
    return [each.severity for each in results.findings if each.code == "implausible"]


@pytest.mark.parametrize(
    ("name", "mhz", "fits"),
    [
        # A range has 2 % to spare, and a frequency in a name a factor of 1.25 too.
        ("BT radio", 2352, False),
        ("BT radio", 2353, True),
        ("BT radio", 2533, True),
        ("BT radio", 2534, False),
        ("Link 1000 MHz", 1275, True),
        ("Link 1000 MHz", 1276, False),
        ("Link 1020 MHz", 800, True),
        ("Link 1020 MHz", 799, False),
        ("Wi-Fi", 60_000, True),
        ("Wi-Fi 5 GHz", 2450, False),
        ("Wi-Fi 5 GHz and BLE", 2450, True),
        ("RFID", 0.125, True),
        ("RFID", 125, False),
        ("RFID", 915, True),
        ("RFID", 13_560, False),
        ("Wireless charger", 128, False),
        ("Reader 125 kHz / 13.56 MHz", 0.125, True),
        ("Reader 125 kHz / 13.56 MHz", 0.1593, True),
        ("Reader 125 kHz / 13.56 MHz", 0.1594, False),
        ("LoRa 125 kHz", 915, True),
        ("2.4G", 2.44, False),
        ("5.8G", 580, False),
        ("2.4G/5G", 5180, True),
        ("5G", 700, True),
        ("LTE B7 QPSK", 707, False),
        ("Cellular", 1.88, False),
        ("Cellular", 28_000, True),
        ("Radar", 60, False),
        ("Qi", 1.778, True),
    ],
)
def test_a_frequency_against_a_name(run, name, mhz, fits):
    assert bool(severities(run("d04", source(0.1, mhz, name=name)))) != fits


@pytest.mark.parametrize(("mw", "severity"), [(5000, "warning"), (5100, "error")])
def test_a_wrong_frequency_is_tried_only_in_the_usual_bands(run, mw, severity):
    # Wi-Fi at 863 MHz would allow only 2892 mW.
    assert severities(run("d01", source(mw, 24_500, 200, name="Wi-Fi"))) == [severity]


@pytest.mark.parametrize(("name", "severity"), [("BT", "warning"), ("BT / Wi-Fi", "error")])
def test_a_wrong_frequency_is_tried_in_the_bands_of_each_named_radio(run, name, severity):
    # At 5 mm, 9 mW are excluded at 2.5 GHz, and not at 5 GHz.
    assert severities(run("d01", source(9, 245, name=name))) == [severity]


@pytest.mark.parametrize(("editions", "severity"), [("d04", "warning"), ("d04 rss5", "error")])
def test_a_wrong_frequency_that_escapes_nerve_stimulation_is_an_error(run, editions, severity):
    assert severities(run(editions, source(0.1, 125, name="RFID 125 kHz"))) == [severity]


def test_a_charger_with_mhz_for_khz_does_not_pass(run):
    assert run("d01", source(5, 128, name="WPT")).verdict == "incomplete"


@pytest.mark.parametrize(("mhz", "expected"), [(707.5, []), (7075, ["error"])])
def test_a_mode_that_is_a_band_counts_beside_the_name(run, mhz, expected):
    # Band 12 allows 0.466 mW/cm², which is 2342 mW.
    rows = ["source,mode,frequency [MHz]", f"LTE,LTE 12,{mhz}"]
    assert severities(run("d01", source(2400, mm=200, name="LTE"), rows=rows)) == expected


@pytest.mark.parametrize(
    ("description", "name", "mhz", "fits"),
    [
        ("Small cell", "LTE 66", 2150, True),
        ("Small cell", "LTE 13", 751, True),
        ("Small cell", "FDD4", 2132, True),
        ("Small cell", "LTE 66", 215, False),
        ("Small cell", "Bluetooth", 2150, False),
        ("Gateway", "LTE 66", 2150, False),
    ],
)
def test_a_base_station_transmits_on_the_downlink(run, description, name, mhz, fits):
    results = run("d01", source(1, mhz, 200, name=name), device={"model": "M1", "description": description})
    assert bool(severities(results)) != fits


def test_a_base_station_is_not_held_to_the_radiated_power_of_a_handset(run):
    device = {"model": "M1", "description": "LTE small cell"}
    assert run("d01", source(2000, 2132, 200, band="LTE 4"), device=device).verdict == "pass"
