"""The exposures, surfaces and radios that a SAR job needs by its description, its type and its antennas."""

import pytest

from tests.evaluation.sar.summing import CELL, LTE, WIFI, at, back, said, severities
from tests.evaluation.sar.test_above_6_ghz import MMWAVE, density
from tests.evaluation.sar.test_possible import sized

LEFT_OUT = "position is left out"


def described(description, **more):
    return {"model": "M1", "description": description, **more}


def depths(**by_surface):
    return {"antennas": {"Main": {name.replace("_", " "): f"{mm} mm" for name, mm in by_surface.items()}}}


@pytest.mark.parametrize(
    ("kind", "description", "positions", "is_named"),
    [
        ("laptop", "2-in-1 notebook", [], True),
        ("laptop", "Notebook", [], False),
        ("laptop", "Convertible", ["Back", "Left", "Right", "Top", "Bottom"], False),
        ("other", "Convertible", ["Back"], False),
    ],
)
def test_a_convertible_that_is_tested_only_as_a_laptop(run, kind, description, positions, is_named):
    results = run([CELL], [], {"body": at(0) | {"positions": positions}}, kind, device=described(description))
    assert bool(said(results, "convertible")) == is_named


@pytest.mark.parametrize(
    ("kind", "description", "expected"),
    [("handset", "Phone with hotspot", ["error"]), ("handset", "Phone, no hotspot", []), ("router", "Hotspot", [])],
)
def test_a_phone_that_is_described_with_a_hotspot_needs_that_exposure(run, kind, description, expected):
    assert severities(run([CELL], kind=kind, device=described(description)), "exposure that the job names") == expected


@pytest.mark.parametrize(("more", "expected"), [({}, ["warning"]), ({"hotspot": {"distance": "10 mm"}}, [])])
def test_a_router_s_surfaces_are_named_unless_one_exposure_has_them(run, more, expected):
    assert severities(run([CELL], [], {"body": at(10)} | more, "router"), "not tested") == expected


@pytest.mark.parametrize(("top_mm", "expected"), [(2, ["Body: Top."]), (200, [])])
def test_a_surface_near_an_antenna_is_named_if_nothing_tests_it(run, top_mm, expected):
    results = run([CELL], sar=depths(Back=2, Top=top_mm))
    assert [each.detail for each in said(results, "not tested")] == expected


@pytest.mark.parametrize(
    ("kind", "description", "position", "expected"),
    [
        ("other", "Panel", "Front", []),
        ("wearable", "Earbuds", "Left Cheek", []),
        ("other", "Terminal", "Left Cheek", ["error"]),
        ("other", "Smartphone", "Front", ["error"]),
        ("handset", "Terminal", "Front", ["error"]),
    ],
)
def test_cheek_and_tilt_are_for_what_is_held_to_the_ear(run, kind, description, position, expected):
    results = run([CELL], [], {"head": at(0, position)}, kind, device=described(description))
    assert severities(results, LEFT_OUT) == expected


@pytest.mark.parametrize(("description", "expected"), [("Earbuds", []), ("Smart watch", ["error"])])
def test_a_wearable_on_the_head_needs_no_extremity_exposure(run, description, expected):
    results = run([CELL], [], {"head": at(0, "Front")}, "wearable", device=described(description))
    assert severities(results, "exposure is left out") == expected


@pytest.mark.parametrize(("fourth_mm", "expected"), [(220, []), (20, ["error"])])
def test_a_numbered_edge_that_needs_no_scan_need_not_be_listed(run, fourth_mm, expected):
    sar = depths(Back=2, Edge_1=3, Edge_2=30, Edge_3=180, Edge_4=fourth_mm)
    assert severities(run([CELL], [], {"body": at(0, "Back", "Edge 1", "Edge 2")}, "tablet", sar), LEFT_OUT) == expected


def test_four_numbered_edges_share_the_length_and_the_width(run):
    edges = {"Edge 1": 100, "Edge 2": 100, "Edge 3": 75}
    antennas = {"Main": edges | {"Edge 4": 79}, "Far": edges | {"Edge 4": 79.1}}
    sar = {"antennas": {name: {edge: f"{mm} mm" for edge, mm in each.items()} for name, each in antennas.items()}}
    (finding,) = said(run([CELL], sar=sar, device=sized(200, 150, 7)), "lies deeper")
    assert (finding.detail.startswith("Far"), finding.detail.endswith("has 350 mm there.")) == (True, True)


@pytest.mark.parametrize(
    ("kind", "width", "exposure", "expected"),
    [
        ("wearable", 42, "extremity", []),
        ("wearable", 170, "extremity", ["warning"]),
        ("usb-dongle", 170, "extremity", ["error"]),
        ("umpc", 42, "body", ["error"]),
    ],
)
def test_a_long_and_narrow_device_is_no_tablet(run, kind, width, exposure, expected):
    results = run([CELL], [], {exposure: at(1)}, kind, device=sized(245, width, 15))
    assert severities(results, "too large for its type") == expected


@pytest.mark.parametrize(("kind", "mm", "is_named"), [("umpc", 1, True), ("umpc", 0, False), ("other", 5, False)])
def test_a_mini_tablet_with_no_dimensions_is_named(run, kind, mm, is_named):
    assert (
        bool(said(run([CELL], [], {"body": at(mm), "extremity": at(0)}, kind), "small enough for its type")) == is_named
    )


@pytest.mark.parametrize(("scanned", "severity"), [(["Back"], "error"), (["Back", "Front"], "warning")])
@pytest.mark.parametrize("antenna_of_wcdma", ["Module", "Main"])
def test_an_impossible_depth_that_takes_a_power_density_scan_away(run, scanned, severity, antenna_of_wcdma):
    more = {"tune_up": [MMWAVE | {"tune_up [dBm]": 10}], "power_density": [density(0, position=p) for p in scanned]}
    more["power_density"].append(density(1, position="Front", antenna="Other"))
    sar = {"antennas": {"Module": {"Front": "20 mm"}}}
    radios = [("WCDMA 2", antenna_of_wcdma, 24)]
    results = run(radios, [], {"body": at(5, "Back", "Front")}, "other", sar, more, device=sized(140, 70, 8))
    assert severities(results, "lies deeper") == [severity]
    assert len(said(results, "power density of zero")) == len(scanned)


def test_an_antenna_that_only_receives_needs_no_band(run):
    antennas = {name: {"Back": "2 mm"} for name in ("Main", "GPS antenna", "Diversity RX", "Aux", "TRX")}
    results = run([CELL], sar={"antennas": antennas})
    assert sorted(each.about for each in said(results, "antenna is not evaluated")) == ["antenna: Aux", "antenna: TRX"]


def test_a_module_s_bands_may_be_typed_as_a_filing_prints_them(run):
    bands = [
        "B13",
        "UL: 777-787 MHz",
        "4G",
        "LTE",
        "WCDMA Band II: 1850 MHz ~ 1910 MHz",
        "LTE 29",
        "NFC: 13.56 MHz",
        "915 MHz",
    ]
    modules = [{"name": "M", "technology": "LTE", "bands": bands}, {"name": "W", "technology": "Wi-Fi"}]
    sar = {"external_transmitters": [{"name": "NFC"}, {"name": "WLAN dongle"}]}
    results = run([CELL, LTE], sar=sar, device={"model": "M1", "modules": modules})
    assert sorted(row.band for row in results.bands) == ["915 MHz", "LTE 13", "WCDMA 2"]
    assert not said(results, "module")


def test_no_deviation_accepts_a_band_in_no_exposure(run):
    deviation = {"code": "input-missing", "band": "WLAN 2.4", "reason": "It has no exposure."}
    results = run([CELL, WIFI], [], {"body": at(10, bands=["WWAN"])}, simultaneous=[], deviations=[deviation])
    assert severities(results, "has no exposure") == ["error"]


def test_each_cellular_band_of_a_hotspot_needs_a_group_with_wifi(run):
    radios, groups = [CELL, ("WCDMA 5", "Upper", 24), WIFI], [["Main", "WLAN"], ["Upper", "Main"]]
    results = run(radios, [back("WLAN 2.4", 0.5)], {"hotspot": at(10)}, simultaneous=groups)
    assert [each.detail for each in said(results, "of a hotspot")] == [
        "In hotspot mode, no group has Wi-Fi with WCDMA 5 on Upper."
    ]


def test_a_phone_that_stays_on_a_desk_is_only_warned_of(run):
    assert severities(run([CELL], device=described("Fixed GSM phone")), "does not fit its description") == ["warning"]


@pytest.mark.parametrize(("result", "expected"), [("0.9 W/kg", []), ("1.9 W/kg", ["error"])])
def test_the_lab_s_own_sum_of_sar_is_cross_checked(run, result, expected):
    group = {"members": ["WWAN", "WLAN"], "result": result}
    results = run([CELL, WIFI], [back("WCDMA 2", 0.5), back("WLAN 2.4", 0.4)], simultaneous=[group])
    assert severities(results, "own figure differs") == expected


def test_the_highest_sum_of_a_hotspot_is_named(run):
    scans = [back(band, sar, position=p) for band in ("WCDMA 2", "WLAN 2.4") for p, sar in (("Back", 1), ("Top", 1.2))]
    results = run([CELL, WIFI], scans, {"hotspot": at(10, "Back", "Top")}, simultaneous=[])
    assert "150 % of the limit" in said(results, "of a hotspot")[0].detail


def test_a_head_exposure_at_a_distance_points_to_the_exposure_face(run):
    (finding,) = said(run([CELL], [], {"head": at(10, "Front")}), "greater than the procedure allows")
    assert "use the exposure face" in finding.remedy


def test_a_band_belongs_to_the_module_that_lists_it_in_any_spelling(run):
    modules = [{"bands": ["WLAN 2.4"]}, {"technology": "WCDMA", "bands": ["B2"], "equipment_class": "PCB"}]
    results = run([CELL, WIFI], [back("WCDMA 2", 0.5)], device={"model": "M1", "modules": modules})
    assert [row.equipment_class for row in results.summary if row.reported_sar == 0.5] == ["PCB"]
