"""The tables that describe a SAR job as a whole: its bands, each antenna's positions, and the summary."""

import pytest

from tests.evaluation.sar.summing import BLUETOOTH, CELL, CELL_5, WIFI, WIFI_2, at, back, limit, mimo_limits
from tests.evaluation.sar.test_above_6_ghz import density

WEAK_BLUETOOTH = ("Bluetooth", "Main", 0)


def test_a_band_lists_the_modes_of_every_table_and_its_module(run):
    scan = {"date": "2026-03-02", "band": "WCDMA 4", "mode": "HSDPA", "channel": 1413, "exposure": "body"}
    more = {"sar": [scan | {"position": "Back", "distance [mm]": 10, "sar_1g": 0.1}], "power_density": [density(1)]}
    more["conducted_power"] = [{"band": "WCDMA 2", "mode": "HSUPA", "channel": 9400, "power [dBm]": 20}]
    modules = [{"name": "Modem", "model": "X1", "bands": ["WCDMA 2"]}, {"model": "X2", "bands": ["NR n260"]}]
    results = run([CELL], [back("WCDMA 2", 0.5)], more_tables=more, device={"model": "M1", "modules": modules})
    assert {row.band: (row.modes, row.module) for row in results.bands} == {
        "WCDMA 2": (("HSUPA", "RMC"), "Modem"),
        "WCDMA 4": (("HSDPA",), None),
        "NR n260": (("CW",), "X2"),
    }


def test_a_covered_band_names_its_cover(run):
    more = {"tune_up": [limit("LTE 13", "Main", 23) | {"band": band} for band in ("LTE 12", "LTE 17")]}
    assert {row.band: row.covered_by for row in run([], more_tables=more).bands} == {"LTE 12": None, "LTE 17": "LTE 12"}


def test_a_position_is_tested_if_any_band_of_the_antenna_needs_it(run):
    exposures = {"body": at(10), "hotspot": at(10, "Back", "Top")}
    results = run(
        [CELL, WEAK_BLUETOOTH], exposures=exposures, sar={"antennas": {"Main": {"Back": "1 mm", "Top": "26 mm"}}}
    )
    assert [(row.exposure, row.position, row.required) for row in results.positions] == [
        ("body", "Back", True),
        ("hotspot", "Back", True),
        ("hotspot", "Top", False),
    ]
    assert results.positions[0].note == "Excluded by power for Bluetooth."


def test_a_surface_that_is_not_tested_gives_the_reason_of_each_band(run):
    device = {"model": "M1", "dimensions": {"length": "165 mm", "width": "75 mm", "thickness": "8 mm"}}
    exposures = {"hotspot": at(10, bands=["WCDMA 2"]), "extremity": at(0)}
    results = run([CELL, WEAK_BLUETOOTH], [back("WCDMA 2", 0.3)], exposures, "handset", device=device, simultaneous=[])
    (row,) = (row for row in results.positions if row.exposure == "extremity")
    assert (row.required, "hotspot" in row.note, "exclu" in row.note.lower()) == (False, True, True)


@pytest.mark.parametrize(
    ("radios", "module", "classes"),
    [
        ([CELL, CELL_5], {}, {"TNB"}),
        ([CELL, WIFI], {}, {"PCT", "DTS"}),
        ([CELL, WIFI], {"bands": ["WCDMA 2"]}, {"TNB", "DTS"}),
    ],
)
def test_a_modules_class_holds_for_its_bands_or_for_the_only_technology(run, radios, module, classes):
    device = {"model": "M1", "modules": [{"name": "Radio", "equipment_class": "TNB", **module}]}
    results = run(radios, [back(band, 0.3) for band, *_ in radios], device=device, simultaneous=[])
    assert {row.equipment_class for row in results.summary} == classes


def test_a_band_has_the_highest_complete_sum_that_it_takes_part_in(run):
    scans = [back("WCDMA 2", 0.5), back("WLAN 2.4", 0.3), back("WCDMA 2", 0.7, position="Top")]
    scans += [back("WCDMA 2", 0.2, position="Front"), back("WLAN 2.4", 0.1, position="Front")]
    scans += [back("Bluetooth", 0.1, position=name) for name in ("Back", "Front")]
    scans += [back("WLAN 2.4", 0.3, position="Top")]  # the sum at the top would be 1.0, but Bluetooth has no scan there
    exposures = {"body": at(10, "Back", "Front", "Top")}
    results = run([CELL, WIFI, BLUETOOTH], scans, exposures, simultaneous=[["WWAN", "WLAN", "Bluetooth"]])
    assert [row.simultaneous_sar for row in results.band_summary] == pytest.approx([0.9] * 3)


def test_a_band_that_is_alone_at_every_position_has_no_sum(run):
    scans = [back("WLAN 2.4", 0.4, antenna=name) for name in ("W1", "W2")] + [back("WLAN 5.8", 0.3)]
    keys = {"simultaneous": [["WLAN", "Bluetooth"]], "more_tables": {"tune_up": mimo_limits()}}
    results = run([WIFI, WIFI_2, ("WLAN 5.8", "W1", 18), BLUETOOTH], scans, {"body": at(10, bands=["WLAN"])}, **keys)
    assert [row.simultaneous_sar for row in results.band_summary] == [0.8, 0.8, None]


def test_each_band_and_class_has_the_verdict_of_its_own_scans(run):
    scans = [
        back("WCDMA 2", 1.7),
        back("WLAN 2.4", 0.3),
        back("WLAN 2.4", 0.3, position="Front"),
        back("Bluetooth", 0.1),
    ]
    results = run([CELL, WIFI, BLUETOOTH], scans, {"body": at(10, "Back", "Front")}, "handset", simultaneous=[])
    assert [row.verdict for row in results.band_summary] == ["fail", "pass", "incomplete"]
    assert {row.equipment_class: row.verdict for row in results.summary} == {
        "PCE": "fail",
        "DTS": "pass",
        "DSS": "incomplete",
    }


def test_a_hotspot_scan_that_serves_for_the_body_is_in_the_summary_of_both(run):
    results = run([CELL], [back("WCDMA 2", 0.5, exposure="hotspot")], {"body": at(10), "hotspot": at(10)}, "handset")
    assert {row.exposure: row.reported_sar for row in results.summary} == {"body": 0.5, "hotspot": 0.5}
