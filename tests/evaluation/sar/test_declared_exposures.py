"""The exposures and positions of job.yaml, against the procedure for the device's type."""

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import (
    PHABLET,
    PHONE,
    TABLET,
    declared,
    depths,
    deviation,
    found,
    limit,
    planned,
    power,
    scan,
    severity_of,
)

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


def test_a_two_way_radios_back_does_not_stand_for_its_front(tmp_path):
    assert left_out(planned(tmp_path, WCDMA, {"face": at(25, "Back")}, "ptt")) == {"Front"}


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


HEAD, BODY, HAND = {"head": at(0)}, {"body": at(10)}, {"extremity": at(0)}
ISED = {"rules": {"ised": "rss102-6"}}
NO_PHABLET = "The handset is taken to be no phablet"
TOO_FAR = "A test distance is greater than the procedure allows"
TAKEN_NOT_TO_APPLY = "A usual exposure is taken not to apply"


def said(results):
    return {(finding.cause, finding.severity) for finding in results.findings}


@pytest.mark.parametrize(
    ("kind", "size", "exposures", "keys"),
    [
        ("handset", PHONE, HEAD | BODY | {"hotspot": at(10)}, {}),
        ("handset", None, HEAD | BODY | HAND, ISED),
        ("handset", PHABLET, HEAD | BODY, {}),
        ("handset", PHABLET, HEAD | BODY | HAND, {"deviations": [deviation("input-missing", exposure="extremity")]}),
        ("tablet", TABLET, {"body": at(0)}, ISED),
        ("wearable", None, HAND | {"face": at(10)}, {}),
        ("wearable", None, BODY | HEAD, {}),
        ("other", PHONE, {"body": at(25)}, {"deviations": [deviation("input-missing", exposure="extremity")]}),
        ("other", None, HAND, {"body_part": "limbs"}),
        ("router", None, {"hotspot": at(5)}, {}),
    ],
)
def test_the_exposures_that_a_procedure_asks_for_give_no_finding(tmp_path, kind, size, exposures, keys):
    assert said(declared(tmp_path, WCDMA, exposures, kind, size, **keys)) == set()


@pytest.mark.parametrize(
    ("kind", "size", "exposures", "keys", "cause", "severity"),
    [
        ("handset", PHONE, BODY, {}, "A usual exposure is left out", "error"),
        ("wearable", None, {"face": at(10)}, {}, "A usual exposure is left out", "error"),
        ("wearable", None, HAND, {}, TAKEN_NOT_TO_APPLY, "warning"),
        ("other", None, HAND, {}, TAKEN_NOT_TO_APPLY, "warning"),
        ("other", None, BODY, {"body_part": "implant"}, "SAR measurements of an implant are not evaluated", "error"),
        ("handset", None, HEAD | BODY, {}, NO_PHABLET, "warning"),
        ("handset", PHONE, HEAD | BODY, ISED, "The handset has no hand SAR for ISED", "warning"),
        ("tablet", PHONE, {"body": at(0)}, {}, "A small device is tested as a tablet", "warning"),
        ("other", None, {"head": at(1)}, {}, TOO_FAR, "error"),
        ("handset", PHABLET, HEAD | BODY | {"extremity": at(1)}, {}, TOO_FAR, "error"),
        ("router", (90, 50, 10), {"hotspot": at(10)}, {}, TOO_FAR, "error"),
        ("other", None, {"body": at(26)}, {}, "A test distance is too great for its exposure", "error"),
        ("other", None, BODY | {"extremity": at(1)}, {}, "A test distance is too great for its exposure", "warning"),
        ("other", None, {"body": at(11)}, ISED, "The body-worn distance is greater than ISED allows", "warning"),
    ],
)
def test_an_exposure_that_is_missing_or_too_far_away(tmp_path, kind, size, exposures, keys, cause, severity):
    assert said(declared(tmp_path, WCDMA, exposures, kind, size, **keys)) == {(cause, severity)}


@pytest.mark.parametrize(
    ("size", "exposures", "cause", "severity"),
    [
        (None, {"hotspot": at(10)}, "The device is taken to be large enough", "warning"),
        (None, {"hotspot": at(11)}, TOO_FAR, "error"),
        (PHONE, {"hotspot": at(10), "body": at(5)}, "Hotspot mode is taken to be off", "warning"),
        (None, {"body": at(5, "Back", "Rear")}, "Two positions read as one", "error"),
        (None, {"body": at(5, accessories=["Clip 1, battery 2", "Clip 2, battery 1"])}, "Two accessories", "error"),
        (None, {"body": at(5, "Back", "Front", accessories=["Clip 1", "Clip 2"])}, "Two", None),
    ],
)
def test_exposures_that_leave_a_doubt(tmp_path, size, exposures, cause, severity):
    assert severity_of(declared(tmp_path, WCDMA, exposures, "router", size), cause) == severity


@pytest.mark.parametrize(("kind", "size", "relies"), [("handset", PHONE, True), ("tablet", TABLET, False)])
def test_only_a_handset_lists_the_phablet_rule(tmp_path, kind, size, relies):
    assert ("sar-phablet" in declared(tmp_path, WCDMA, {"body": at(0)}, kind, size).rules) == relies


def test_a_phablet_whose_extremity_exposure_is_waived_says_so(tmp_path):
    waiver = [deviation("input-missing", exposure="extremity")]
    (finding,) = declared(tmp_path, WCDMA, HEAD | BODY, "handset", PHABLET, deviations=waiver).findings
    assert (finding.cause, finding.accepted) == ("An exposure is missing", True)


def test_each_band_that_an_exposure_leaves_out_is_named(tmp_path):
    rows = WCDMA + limit("WCDMA 5", 23) + limit("WLAN 2.4", 15) + limit("Bluetooth", 5) + scan("WCDMA 5", "Back", 0.3)
    exposures = {"head": at(0, bands=["WWAN", "WLAN"]), "body": at(5, bands=["WCDMA 2"])}
    assert {(each.cause, each.subject["band"]) for each in declared(tmp_path, rows, exposures).findings} == {
        ("A band has no exposure", ("Bluetooth",)),
        ("A band is taken to be off in an exposure", ("WLAN 2.4",)),
        ("A band is taken to be on in an exposure that does not list it", ("WCDMA 5",)),
    }


@pytest.mark.parametrize(
    ("exposures", "named"), [({"body": at(5)}, True), ({"body": at(5, "Tip")}, False), (HAND, False)]
)
def test_a_dongle_needs_no_distance_from_a_tip_that_is_scanned(tmp_path, exposures, named):
    assert bool(found(declared(tmp_path, WCDMA, exposures, "usb-dongle"), "The antenna is taken to be far")) == named


@pytest.mark.parametrize(
    ("kind", "size", "exposure", "lacking"),
    [
        ("handset", PHABLET, "extremity", {"Front"}),
        ("handset", PHONE, "extremity", set()),
        ("handset", PHABLET, "face", set()),
        ("router", None, "hotspot", {"Front"}),
        ("other", None, "hotspot", set()),
    ],
)
def test_the_lab_chooses_the_positions_where_no_procedure_names_them(tmp_path, kind, size, exposure, lacking):
    exposures = {exposure: at(0, "Back", "Left", "Right", "Top", "Bottom")}
    assert left_out(planned(tmp_path, WCDMA, exposures, kind, size)) == lacking


def test_an_edge_at_which_each_band_is_excluded_may_be_left_out(tmp_path):
    """At 200 mm the threshold is above 1500 mW, and the band has 200 mW."""
    exposures, sar = {"body": at(0, "Back", "Left", "Right")}, depths(Main={"Top": 5, "Bottom": 200})
    assert left_out(planned(tmp_path, WCDMA, exposures, "tablet", TABLET, sar)) == {"Top"}
