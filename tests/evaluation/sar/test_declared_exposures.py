"""The exposures and positions of job.yaml, against the procedure for the device's type."""

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import TABLET, declared, depths, found, limit, planned, power, severity_of

LEFT_OUT = "A usual position is left out"
OWN_NAMES = "The job's own positions"
NOT_EVALUATED = "An exposure that the job names is not evaluated"
WCDMA = limit("WCDMA 2", 23, antenna="Main")


def left_out(results):
    return {position for each in found(results, LEFT_OUT) for position in each.subject["position"]}


@pytest.mark.parametrize(
    ("kind", "positions", "lacking"),
    [
        ("handset", ["Back", "Left", "Bottom"], {"Front"}),
        ("tablet", ["Back", "Front", "Left", "Right", "Top"], {"Bottom"}),
        ("tablet", ["Back", "Left", "Right", "Edge 1", "Edge 1 with cover"], {"Top", "Bottom"}),
        ("usb-dongle", ["Horizontal-Up", "Horizontal-Down", "Vertical-Front", "Tip"], {"Vertical-Back"}),
        ("laptop", ["Left"], {"Bottom"}),
    ],
)
def test_another_surface_does_not_stand_for_a_usual_one(tmp_path, kind, positions, lacking):
    assert left_out(planned(tmp_path, WCDMA, {"body": at(0, *positions)}, kind)) == lacking


@pytest.mark.parametrize(
    ("kind", "positions"),
    [
        ("tablet", ["Back", "Edge 1", "Edge 2", "Edge 3", "Edge 4"]),
        ("usb-dongle", ["Front", "Back", "Left", "Right"]),
        ("laptop", ["Back"]),
    ],
)
def test_the_labs_own_names_for_the_usual_positions_give_a_warning(tmp_path, kind, positions):
    results = planned(tmp_path, WCDMA, {"body": at(0, *positions)}, kind)
    assert (severity_of(results, OWN_NAMES), left_out(results)) == ("warning", set())


def test_an_edge_is_needed_for_a_sensor_state_that_holds_only_there(tmp_path):
    """At full power, 32 mW / 29 mm × √1.91 = 1.5 is excluded. In contact, 20 mW / 5 mm × √1.91 = 5.5 is not."""
    rows = limit("WCDMA 2", 15) + limit("WCDMA 2", 13, state="Grip")
    sar = {"states": {"Grip": {"cause": "sensor", "trigger": {"Top": "30 mm"}}}}
    results = planned(tmp_path, rows, {"body": at(0, "Back", "Left", "Right", "Bottom")}, "tablet", TABLET, sar)
    assert left_out(results) == {"Top"}


def test_a_band_above_6_ghz_needs_the_usual_positions_within_its_reach(tmp_path):
    rows = limit("Radar", 10, antenna="Main") + power("Radar", 10, mhz=60000)
    exposures, sar = {"body": at(5, "Front", "Back", "Left", "Right")}, depths(Main={"Top": 25, "Bottom": 26})
    assert left_out(planned(tmp_path, rows, exposures, "umpc", sar=sar)) == {"Top"}


@pytest.mark.parametrize(
    ("kind", "rows", "severity"),
    [
        ("wearable", limit("WCDMA 2", 23, exposure="extremity"), "warning"),
        ("other", power("WCDMA 2", 23, exposure="head"), "warning"),
        ("handset", power("WCDMA 2", 23, exposure="hotspot"), "error"),
        ("other", power("WCDMA 2", 23, exposure="hotspot"), "warning"),
        ("handset", limit("WCDMA 2", 23, exposure="face"), "warning"),
        ("handset", limit("WCDMA 2", 23, exposure="head"), None),  # a usual exposure has its own error
    ],
)
def test_a_row_for_an_exposure_shows_that_it_is_missing(tmp_path, kind, rows, severity):
    assert severity_of(declared(tmp_path, WCDMA + rows, kind=kind), NOT_EVALUATED) == severity


@pytest.mark.parametrize(("rows", "severity"), [([], None), (limit("WCDMA 5", 23, antenna="Aux"), "warning")])
def test_each_antenna_of_a_dongle_needs_its_distance_from_the_tip(tmp_path, rows, severity):
    results = declared(tmp_path, WCDMA + rows, {"body": at(5)}, "usb-dongle", sar=depths(Main={"Tip": 30}))
    assert severity_of(results, "The antenna is taken to be far from the dongle's tip") == severity
