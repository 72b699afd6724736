"""The power states that job.yaml declares, against the tables and the type of device."""

import pytest

from tests.evaluation.sar.finding_lines import by_line, lines_of
from tests.evaluation.sar.one_band import csv, one_band, said
from tests.examples import required

LIMIT = {"band": "WCDMA 2", "mode": "RMC", "tune_up [dBm]": 24, "gain [dBi]": 0}
WITH_LOW = {"tune_up.csv": csv([LIMIT, LIMIT | {"state": "Low", "tune_up [dBm]": 20}])}
NO_CAUSE = ("error", "A reduced power has no cause")
NO_POSITION = ("warning", "A trigger distance is for no test position")


def with_state(folder, state, kind="other", **sar):
    """A job whose band has the state Low, and one scan at full power and 5 mm."""
    return one_band(folder, [{}], WITH_LOW, {"device_type": kind, "states": {"Low": state}} | sar)


def sensor(**trigger_mm):
    return {"cause": "sensor", "trigger": {position: f"{mm} mm" for position, mm in trigger_mm.items()}}


@pytest.mark.parametrize("trigger_mm", [{"Back": 10, "Rear": 20}, {"Back": 20, "Rear": 10}])
def test_a_position_with_two_trigger_distances_has_the_shorter(tmp_path, trigger_mm):
    results = with_state(tmp_path, sensor(**trigger_mm))
    assert {row.distance_mm for row in results.plan if row.state is None} == {9}
    assert [(row.trigger_mm, row.full_power_mm, row.reduced_power_mm) for row in results.sensor_distances] == [
        (10, 9, 5)
    ]


@pytest.mark.parametrize(("position", "full_power_mm"), [("Bottom", [14]), ("Base", [])])
def test_the_report_shows_only_a_trigger_distance_that_the_plan_uses(tmp_path, position, full_power_mm):
    results = with_state(tmp_path, sensor(**{position: 15}), "laptop", exposures={"body": {"distance": "0 mm"}})
    assert [row.full_power_mm for row in results.sensor_distances] == full_power_mm
    assert [row.distance_mm for row in required(results) if row.state is None] == (full_power_mm or [0])
    assert (NO_POSITION in said(results, "unused-input")) == (not full_power_mm)


def test_a_second_power_class_is_no_reduction_for_the_body(tmp_path):
    limit = LIMIT | {"mode": "QPSK", "exposure": "body"}
    limits = [LIMIT, limit | {"band": "LTE 41"}, limit | {"band": "LTE 41 PC2", "tune_up [dBm]": 27}]
    results = one_band(tmp_path, files={"tune_up.csv": csv(limits)}, sar={"device_type": "tablet"})
    assert NO_CAUSE not in said(results, "input-missing")


def with_states(folder, states, kind="other", exposures=None, **keys):
    """A job with no scan yet. Each state has a limit that is 1 dB under that of the one before."""
    limits = [LIMIT | {"state": name, "tune_up [dBm]": 24 - n} for n, name in enumerate(["", *states])]
    sar = {"device_type": kind, "states": states} | keys.pop("sar", {})
    if exposures:
        sar["exposures"] = {name: {"distance": f"{mm} mm", "positions": ["Back"]} for name, mm in exposures.items()}
    return one_band(folder, [], {"tune_up.csv": csv(limits)}, sar, **keys)


def states_named(results, cause):
    """The severity of each finding with this cause, by the state that it is about."""
    return {each.subject["item"][0]: each.severity for each in results.findings if each.cause == cause}


CAUSES = {
    "Blank": {},
    "Other": {"cause": "other"},
    "Receiver": {"cause": "receiver"},
    "Always": {"cause": "always"},
    "Sensor": sensor(Back=15),
    "Blind sensor": {"cause": "sensor"},
    "No sensor": sensor(Back=15) | {"cause": "always"},
    "Alone": {"cause": "simultaneous"},
    "Beside": {"cause": "simultaneous", "with": ["WWAN", "NFC"]},
    "Waiting": {"cause": "simultaneous", "with": ["WLAN"]},
}


@pytest.mark.parametrize("kind", ["tablet", "other"])
def test_each_cause_needs_what_makes_it_checkable(tmp_path, kind):
    nfc = {"name": "NFC", "reported_sar": {"body": "0.02 W/kg"}, "reference": "R-2"}
    results = with_states(tmp_path, CAUSES, kind, sar={"external_transmitters": [nfc]})
    expected = {
        "A sensor has no trigger distance": {"Blind sensor": "error"},
        "A state with a trigger distance is no sensor": {"No sensor": "error"},
        "A state for simultaneous transmission does not say with what": {"Alone": "warning"},
        "A power state waits for a transmitter that the job lacks": {"Waiting": "warning"},
        "A reduced power has no cause": {"Blank": "error"},
        "A reduced power is taken to hold whenever the device is near the body": {
            "Other": "warning",
            "Receiver": "warning",
        },
    }
    if kind == "other":  # only a tablet or a laptop must tell why it backs off
        expected |= {cause: {} for cause in list(expected)[-2:]}
    assert {cause: states_named(results, cause) for cause in expected} == expected


def test_a_state_is_both_declared_and_used(tmp_path):
    names = ["Full power", "Low", "Lower", "Lower", "Normal"]
    limits = [LIMIT | {"state": name, "mode": f"RMC {n}"} for n, name in enumerate(names)]
    states = {name: {"cause": "always"} for name in ("Normal", "Low", "Spare")}
    results = one_band(tmp_path, [], {"tune_up.csv": csv(limits)}, {"states": states})
    assert lines_of(results, "A power state is not declared") == {4: "error"}
    assert states_named(results, "No row has a power state") == {"Spare": "warning"}
    # Full power comes first, then the states as job.yaml lists them. Normal is a state here, as it is declared.
    assert [row.state for row in results.tune_up] == [None, "Normal", "Low", "Lower", "Lower"]


@pytest.mark.parametrize(
    ("state", "reduced_in", "full_power_in"),
    [
        ({"cause": "always"}, "head body hotspot", ""),
        ({"cause": "receiver"}, "head body hotspot", "body hotspot"),
        ({"cause": "hotspot"}, "head body hotspot", "head body"),
        ({"cause": "other"}, "head body hotspot", "head body hotspot"),
        ({"cause": "other", "exposures": ["body"]}, "body", "head hotspot"),
        ({"cause": "always", "with": ["WLAN"]}, "head body hotspot", "head body hotspot"),
    ],
)
def test_the_cause_decides_where_full_power_is_scanned_too(tmp_path, state, reduced_in, full_power_in):
    # The second state never replaces full power, and must not keep the first from doing so.
    states = {"Low": state, "Beside": {"cause": "simultaneous", "with": ["WLAN"]}}
    plan = required(with_states(tmp_path, states, exposures={"head": 0, "body": 10, "hotspot": 10}))
    assert {row.exposure for row in plan if row.state == "Low"} == set(reduced_in.split())
    assert {row.exposure for row in plan if row.state is None} == set(full_power_in.split())


@pytest.mark.parametrize(
    ("states", "distances_mm"),
    [
        ({"Far": sensor(Back=20), "Near": sensor(Back=10)}, {None: 19, "Far": 9, "Near": 5}),
        ({"Near": sensor(Back=5)}, {None: 5, "Near": 5}),
        ({"Near": sensor(Back=4.9)}, {None: 5}),
        ({"Near": sensor(Back=20) | {"with": ["WLAN"]}}, {None: 5, "Near": 5}),
    ],
)
def test_each_state_is_scanned_as_close_as_it_can_come(tmp_path, states, distances_mm):
    assert {row.state: row.distance_mm for row in required(with_states(tmp_path, states))} == distances_mm


def test_the_sensor_table_starts_from_the_closest_exposure_and_doubts_a_far_trigger(tmp_path):
    states = {"Near": sensor(Back=5), "Far": sensor(Back=60), "Too far": sensor(Back=61)}
    results = with_states(tmp_path, states, exposures={"body": 10, "extremity": 5})
    assert by_line(results.sensor_distances, "reduced_power_mm") == [5, 5, 5]
    assert by_line(results.sensor_distances, "full_power_mm") == [5, 59, 60]
    assert states_named(results, "A trigger distance is too great for a proximity sensor") == {"Too far": "error"}


def test_a_tablet_cannot_lower_its_power_for_the_body_without_a_state(tmp_path):
    cases = [("WCDMA 2", "head", "", 20), ("WCDMA 4", "body", "Low", 20), ("WCDMA 5", "body", "", 24)]
    cases.append(("WCDMA 1", "body", "", 23.9))
    limits = [
        LIMIT | {"band": band, "exposure": exposure, "state": state, "tune_up [dBm]": dbm}
        for band, exposure, state, dbm in cases
    ]
    limits += [LIMIT | {"band": band} for band, *_ in cases]
    sar = {"device_type": "tablet", "states": {"Low": sensor(Back=15)}}
    assert lines_of(one_band(tmp_path, [], {"tune_up.csv": csv(limits)}, sar), NO_CAUSE[1]) == {5: "error"}
