"""A SAR job's sources, modules, type and environment against the device that it describes."""

import pytest

from tests.evaluation.sar.conftest import DAY
from tests.evaluation.sar.test_possible import CELLULAR, EDGES, SCAN, TWO, assumptions, severities, sized, source
from tests.examples import found

PHONE_SIZE = sized(140, 70, 8)  # tested at 10 mm, no part of it is more than 18 mm from the user


def at(distance, *positions):
    return {"distance": distance, "positions": list(positions or ["Back"])}


@pytest.mark.parametrize(("power", "is_named"), [("9 mW", False), ("15 mW", True)])
def test_a_mobile_source_in_a_device_of_unknown_size_is_named_where_it_matters(run, power, is_named):
    # At 2450 MHz, 9 mW are excluded in contact, and 19 mW at 10 mm.
    exposures = {"body": at("10 mm"), "extremity": at("0 mm")}
    results = run(CELLULAR, [], exposures, sources=[source(power, "20 cm")], simultaneous=[])
    assert ("distance is not checked against the device's size" in assumptions(results)) == is_named


@pytest.mark.parametrize(
    ("power", "distance", "expected"), [("100 mW", "100 mm", ["error"]), ("1 mW", "20 cm", ["warning"])]
)
def test_the_nearest_position_says_how_far_away_a_source_can_be(run, power, distance, expected):
    results = run(CELLULAR, [], EDGES, sources=[source(power, distance)], simultaneous=[], device=PHONE_SIZE)
    assert severities(results) == expected


def test_a_source_may_be_as_far_away_as_the_device_is_tested_or_at_5_mm(run):
    sources = [source("1 mW", f"{mm} mm") | {"name": name} for name, mm in (("A", 5), ("B", 10), ("C", 10.1))]
    results = run(CELLULAR, [], {"body": at("10 mm"), "extremity": at("0 mm")}, sources=sources, simultaneous=[])
    named = [each.about for each in found(results, "assumption") if "further away" in each.cause]
    assert sorted(named) == [
        f"exposure: {each}" for each in ("body, source: C", "extremity, source: B", "extremity, source: C")
    ]


def beside_a_far_source(run, first, second, **location):
    """27 mW at 1000 MHz are estimated at 0.08 W/kg at 45 mm, and at 0.2 W/kg at 18 mm."""
    far = source("27 mW", "45 mm") | {"frequency": "1000 MHz", **location}
    peaks = [{"peak_x [mm]": x, "peak_y [mm]": 0} for x in (0, 100)]
    scans = [("WCDMA 2", "Back", first, peaks[0]), ("WLAN 2.4", "Back", second, peaks[1])]
    return run(TWO, scans, sources=[far], simultaneous=[["Main", "Wi-Fi", "S"]], device=PHONE_SIZE)


@pytest.mark.parametrize(("second", "expected"), [(0.7, []), (0.71, ["error"])])
def test_a_far_source_may_take_a_sum_up_to_the_limit(run, second, expected):
    assert severities(beside_a_far_source(run, 0.7, second)) == expected


@pytest.mark.parametrize(("x_mm", "expected"), [(25, []), (24.9, ["error"])])
def test_a_far_source_that_would_take_splsr_over_the_limit(run, x_mm, expected):
    # (0.8 + 0.2)^1.5 / 25 mm is 0.04.
    results = beside_a_far_source(run, 0.8, 0.79, location={"x": f"{x_mm} mm", "y": "0 mm"})
    assert severities(results) == expected


@pytest.mark.parametrize(
    ("description", "kind", "exposures", "is_wrong"),
    [
        ("Smartphone", "other", {"body": at("10 mm")}, True),
        ("Smartphone", "other", {"head": at("0 mm", "Left Cheek")}, False),
        ("Tablet", "router", {"body": at("10 mm")}, True),
        ("Tablet", "other", {"extremity": at("0 mm")}, True),
        ("Tablet", "other", {"body": at("0 mm", "Back", "Left", "Right", "Top")}, True),
        ("Tablet", "other", {"body": at("0 mm", "Back", "Left", "Right", "Top", "Bottom")}, False),
        ("Tablet", "laptop", {"body": {"distance": "0 mm"}}, True),
        ("Notebook / tablet", "laptop", {"body": at("0 mm", "Bottom", "Back")}, False),
        ("LTE phone", "ptt", {"face": at("25 mm")}, False),
        ("Smartphone", "usb-dongle", {"body": {"distance": "5 mm"}}, True),
        ("Smartphone", "handset", {"body": at("10 mm")}, False),  # it has a finding of its own
        ("Portable two-way radio", "other", {"body": at("0 mm")}, True),
        ("Portable two-way radio", "other", {"face": at("25 mm")}, False),
        ("Portable two-way radio", "ptt", {"body": at("0 mm")}, False),
        ("Body-worn camera", "wearable", {"extremity": at("0 mm")}, True),
        ("Body-worn camera", "wearable", {"body": at("0 mm")}, False),
        ("Implantable recorder", "other", {"body": at("0 mm")}, True),
        ("Tablet", "umpc", {"body": at("5 mm")}, False),
    ],
)
def test_a_type_that_asks_for_no_exposure_against_the_description(run, description, kind, exposures, is_wrong):
    results = run(CELLULAR, [], exposures, kind, device={"model": "M1", "description": description})
    assert severities(results) == ["error"] * is_wrong


@pytest.mark.parametrize(("kind", "is_named"), [("other", True), ("ptt", False)])
def test_occupational_limits_on_a_device_of_no_known_type_are_named(run, kind, is_named):
    results = run(CELLULAR, [("WCDMA 2", "Back", 4)], kind=kind, environment="occupational")
    assert ("only by trained workers" in assumptions(results)) == is_named


@pytest.mark.parametrize(("second", "severity"), [(0.8, "warning"), (0.81, "error")])
def test_a_sum_that_only_the_occupational_limit_clears(run, second, severity):
    scans = [("WCDMA 2", "Back", 0.8), ("WLAN 2.4", "Back", second)]
    results = run(TWO, scans, kind="router", simultaneous=[["Main", "Wi-Fi"]], environment="occupational")
    assert severities(results) == [severity]


@pytest.mark.parametrize(("w_m2", "severity"), [(10, "warning"), (10.1, "error")])
def test_a_power_density_that_only_the_occupational_limit_clears(run, w_m2, severity):
    signal = {"band": "NR n260", "antenna": "Panel", "mode": "CW"}
    scan = {"date": DAY, "channel": 2254166, "exposure": "body", "position": "Back", "distance [mm]": 10}
    scan |= {"power [dBm]": 10, "drift [dB]": 0, "uncertainty [%]": 25, "power_density [W/m2]": w_m2}
    tables = {"tune_up": [signal | {"tune_up [dBm]": 10}], "power_density": [signal | scan]}
    results = run(CELLULAR, SCAN, kind="router", simultaneous=[], environment="occupational", more_tables=tables)
    assert severities(results) == [severity]


@pytest.mark.parametrize(("wifi", "of_a"), [("WLAN 5.8", []), ("WLAN 2.4", ["A: WLAN 5."])])
def test_a_module_s_radios_are_found_among_the_bands_and_the_external_transmitters(run, wifi, of_a):
    externals = [{"name": name, "reported_sar": {"body": "0.1 W/kg"}} for name in ("Tag", "NFC")]
    modules = [
        {"name": "A", "bands": ["WCDMA 2", "WLAN 5", "Tag"]},
        {"name": "B", "technology": "WCDMA and Bluetooth"},
    ]
    results = run(
        [*CELLULAR, (wifi, "Wi-Fi", 18)],
        sar={"external_transmitters": externals},
        device={"model": "M1", "modules": modules},
    )
    lacking = [each.detail for each in found(results, "input-missing") if "module" in each.cause]
    assert lacking == [*of_a, "B: Bluetooth."]
