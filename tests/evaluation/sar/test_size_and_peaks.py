"""The bounds of what fits into a device: its antennas, its peaks, and a SAR that was measured together."""

import pytest

from tests.evaluation.sar.test_possible import CELLULAR, EDGES, SCAN, TWO, assumptions, pair, severities, sized
from tests.examples import found

NO_SIZE = {"model": "M1"}


def too_deep(run, depths, device, kind="other"):
    """The antennas, each with its depths in mm, that are said not to fit."""
    antennas = {name: {position: f"{mm} mm" for position, mm in each.items()} for name, each in depths.items()}
    positions = list({position: None for each in depths.values() for position in each})
    exposures = {"body": {"distance": "0 mm", "positions": positions}}
    results = run(CELLULAR, [], exposures, kind, {"antennas": antennas}, device=device)
    return sorted(each.detail.split()[0] for each in found(results, "implausible"))


def test_a_surface_of_the_lab_s_own_may_be_a_diagonal_away_and_two_edges_a_side(run):
    # The diagonal is 250 mm, and 2 mm are allowed for rounding.
    depths = {
        "Main": {"Corner": 252, "Top": 100, "Bottom": 102},
        "Far": {"Corner": 252.1},
        "Long": {"Top": 100, "Bottom": 102.1},
    }
    assert too_deep(run, depths, sized(200, 150, 7)) == ["Far", "Long"]


def test_a_dongle_has_its_thickness_between_its_faces_and_its_width_between_its_sides(run):
    depths = {
        "Main": {"Horizontal-Up": 6, "Horizontal-Down": 6, "Vertical-Front": 16, "Vertical-Back": 16},
        "Thick": {"Horizontal-Up": 6, "Horizontal-Down": 6.1},
        "Wide": {"Vertical-Front": 16, "Vertical-Back": 16.1},
    }
    assert too_deep(run, depths, sized(80, 30, 10), "usb-dongle") == ["Thick", "Wide"]


def test_a_device_with_no_dimensions_is_at_most_60_cm_large(run):
    assert too_deep(run, {"Main": {"Top": 600}, "Far": {"Top": 600.1}}, NO_SIZE) == ["Far"]


def test_the_thickness_is_not_asked_for_where_only_an_edge_is_left_out(run):
    antennas = {"antennas": {"Main": {"Back": "2 mm", "Top": "200 mm"}}}
    assert "thickness" not in assumptions(run(CELLULAR, SCAN, EDGES, sar=antennas, device=sized(248, 168)))


@pytest.mark.parametrize(("length", "expected"), [(1000, []), (1001, ["warning"])])
def test_a_device_that_is_carried_is_at_most_1_m_long(run, length, expected):
    assert severities(run(CELLULAR, kind="tablet", device=sized(length, 600, 20))) == expected


@pytest.mark.parametrize(("x", "expected"), [(600, []), (600.1, ["error"])])
def test_peaks_in_a_device_with_no_dimensions_are_at_most_60_cm_apart(run, x, expected):
    results = pair(run, x, 0, NO_SIZE)
    assert [
        each.severity for each in found(results, "implausible") if "NFC" not in each.detail.split(":")[1]
    ] == expected


def test_a_dongle_may_stick_out_of_the_device(run):
    dongle = {"name": "Dongle", "location": {"x": "200 mm", "y": "0 mm"}}
    scans = [("WCDMA 2", "Back", 0.5, {"peak_x [mm]": 0, "peak_y [mm]": 0})]
    keys = {"simultaneous": [["Main", "Dongle"]], "device": sized(80, 60, 8)}
    results = run(CELLULAR, scans, sar={"external_transmitters": [dongle]}, **keys)
    assert ([row.separation_mm for row in results.simultaneous if row.method == "splsr"], severities(results)) == (
        [200],
        [],
    )


def two_scans(run, position, z, **keys):
    """1.1 and 0.6 W/kg, whose peaks lie 30 mm apart but for their height. They need 55.4 mm."""
    peaks = [{"peak_x [mm]": x, "peak_y [mm]": 0, "peak_z [mm]": up} for x, up in ((0, 0), (30, z))]
    scans = [("WCDMA 2", position, 1.1, peaks[0]), ("WLAN 2.4", position, 0.6, peaks[1])]
    return run(TWO, scans, simultaneous=[["Main", "Wi-Fi"]], device=sized(140, 70, 8), **keys)


@pytest.mark.parametrize(("z", "expected"), [(48, []), (48.1, ["error"])])
def test_peaks_at_the_head_may_differ_in_height_by_30_mm_more(run, z, expected):
    exposures = {"head": {"distance": "0 mm", "positions": ["Left Cheek"]}}
    assert severities(two_scans(run, "Left Cheek", z, exposures=exposures)) == expected


@pytest.mark.parametrize(
    ("together", "expected"),
    [(0.99, ["error"]), (1, ["warning"]), (1.1, []), (1.87, []), (1.88, ["warning"])],
)
def test_a_combined_sar_lies_between_its_highest_member_and_their_sum(run, together, expected):
    # Two scans may differ by a factor of 1.1.
    row = {"date": "2026-03-02", "members": "Main + Wi-Fi", "exposure": "body", "position": "Back"}
    tables = {"combined_sar": [row | {"reported_sar": together}]}
    assert severities(two_scans(run, "Back", 0, more_tables=tables)) == expected
