"""Filed calculations, with the words that their labs use for the device and its radios."""

import pytest

from tests.evaluation.sources.jobs import errors, near, row

BALENA_FIN = (  # the FCC report of balenaFin v1.1, with the external antenna: dBm, and the mW/cm² that it prints
    "Mode,Frequency (MHz),Maximum Output power (dBm),Antenna Gain (dBi),Distance (cm),Result (mW/cm2)",
    "BT,2402,3.09,2,20.00,0.00064",
    "BLE,2402,-1.11,2,20.00,0.00024",
    "2.4G,2412,13.12,2,20.00,0.00647",
    "5.2G,5180,4.65,2,20.00,0.00092",
    "5.3G,5260,2.97,2,20.00,0.00063",
    "5.6G,5700,3.37,2,20.00,0.00069",
)


@pytest.mark.parametrize(
    ("bands", "expected"),
    [
        (["2.4G Wi-Fi: 2412MHz~2472MHz", "5.2G Wi-Fi Band 1: 5180MHz~5240MHz", "Bluetooth/ BLE: 2402MHz~2480MHz"], []),
        (["U-NII-3"], ["input-missing"]),  # the report lists that band, and has no row for it
    ],
)
def test_a_table_of_modes_against_the_bands_that_its_report_lists(run, bands, expected):
    device = {"model": "M1", "description": "Carrier board", "modules": [{"bands": bands}]}
    results = run("d01", rows=BALENA_FIN, device=device, simultaneous=[])
    assert errors(results) == expected
    assert row(results, "fcc-mpe", "2.4G").value == near(0.0647)


def test_a_toy_s_transmitter_under_30_mhz_is_no_charger(run):
    """FCC ID PKG17112RC27 has 0.02 mW against 371.2 mW. The charger is added to its description."""
    typed = {"frequency": "27.145 MHz", "power": "-20.0dBm (+/- 3dB)", "gain": "0dBi", "distance": "5 mm"}
    results = run("d01", typed, device={"model": "M1", "description": "RC car with charger"})
    result = row(results, "fcc-d01")
    assert (errors(results), result.value, result.limit) == ([], near(0.02, rel=0.01), near(371.2, rel=0.002))


def test_a_radar_at_76_ghz(run):
    """FCC ID L2C0038TR has 0.605 W/m²."""
    typed = {"name": "FMCW", "frequency": "76.5 GHz", "eirp": "0.304 W", "distance": "20 cm"}
    results = run("d01", typed, device={"model": "M1", "description": "Automotive radar"})
    assert (errors(results), row(results, "fcc-mpe").value) == ([], near(0.605))


def test_a_beacon_s_passive_nfc_tag_needs_no_source(run):
    """The ISED report of 25818-RUUVITAG has only Bluetooth, at 2.39 mW."""
    typed = {"name": "BLE 1M", "frequency": "2402-2480MHz", "power": "3.781dBm", "gain": "0dBi", "distance": "5mm"}
    device = {"model": "M1", "description": "Sensor beacon", "modules": [{"technology": "BLE"}, {"type": "NFC tag"}]}
    results = run("rss5", typed, device=device)
    assert (errors(results), row(results, "ised-sar").value) == ([], near(2.39))
