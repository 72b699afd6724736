import pytest

from tests.examples import errors, found, required

CELL = [("WCDMA 2", "Main", 24)]
WIFI = [("WLAN 2.4", "Wi-Fi", 18)]
SURFACES = ["Front", "Back", "Left", "Right", "Top", "Bottom"]


def at(mm, **more):
    return {"distance": f"{mm} mm", **more}


def sized(length, width):
    return {"model": "M1", "dimensions": {"length": f"{length} mm", "width": f"{width} mm"}}


def positions(results):
    return [scan.position for scan in required(results)]


@pytest.mark.parametrize(
    ("kind", "exposure", "expected"),
    [
        ("handset", "head", ["Left Cheek", "Left Tilt", "Right Cheek", "Right Tilt"]),
        ("handset", "body", ["Front", "Back"]),
        ("handset", "hotspot", SURFACES),
        ("other", "face", ["Front"]),
        ("tablet", "body", SURFACES[1:]),
        ("usb-dongle", "body", ["Horizontal-Up", "Horizontal-Down", "Vertical-Front", "Vertical-Back"]),
    ],
)
def test_the_positions_of_each_device(run, kind, exposure, expected):
    assert positions(run(CELL, exposures={exposure: at(0)}, kind=kind)) == expected


def test_accessories_add_positions(run):
    results = run(CELL, exposures={"body": at(0, positions=["Back"], accessories=["Belt clip"])})
    assert positions(results) == ["Back", "Back + Belt clip"]


@pytest.mark.parametrize(("kind", "exposure"), [("router", "hotspot"), ("umpc", "body")])
@pytest.mark.parametrize(("mm", "tested"), [(24.9, True), (25, True), (25.1, False)])
def test_only_surfaces_within_25_mm_of_the_antenna(run, kind, exposure, mm, tested):
    results = run(CELL, exposures={exposure: at(5)}, kind=kind, sar={"antennas": {"Main": {"Top": f"{mm} mm"}}})
    assert ("Top" in positions(results)) == tested


@pytest.mark.parametrize(("mm", "tested"), [(64, True), (65, False)])
def test_a_tablet_edge_is_excluded_by_antenna_distance(run, mm, tested):
    # 251.2 mW against 150 / √1.91 + 10 × (d − 50): 248.5 mW at 64 mm, and 258.5 mW at 65 mm.
    results = run(CELL, exposures={"body": at(0)}, kind="tablet", sar={"antennas": {"Main": {"Top": f"{mm} mm"}}})
    assert ("Top" in positions(results)) == tested


def test_a_position_is_tested_if_either_regulator_asks(run):
    # 8.9 mW at 5 mm gives 2.8 for the FCC, and is over ISED's 3.95 mW.
    radios, exposures = [("Bluetooth", None, 9.5)], {"body": at(5, positions=["Back"])}
    assert positions(run(radios, exposures=exposures)) == []
    assert positions(run(radios, exposures=exposures, rules={"fcc": "kdb447498-d01v06", "ised": "rss102-5"})) == [
        "Back"
    ]


def test_gsm_is_excluded_on_its_frame_average(run):
    (row,) = run([("GSM 850", None, 30)]).exclusion
    assert row.power_mw == pytest.approx(250)


@pytest.mark.parametrize(
    ("kind", "exposure", "mm", "size"),
    [
        ("handset", "head", 0, (140, 70)),
        ("handset", "body", 25, (140, 70)),
        ("handset", "hotspot", 10, (140, 70)),
        ("router", "hotspot", 5, (90, 50)),
        ("handset", "extremity", 0, (160, 75)),
        ("tablet", "body", 0, (250, 170)),
        ("umpc", "body", 5, (150, 100)),
        ("usb-dongle", "body", 5, (80, 30)),
    ],
)
def test_the_greatest_distance_of_each_procedure(run, kind, exposure, mm, size):
    for distance in (mm, mm + 1):
        results = run(CELL, exposures={exposure: at(distance)}, kind=kind, device=sized(*size))
        assert ("distance-mismatch" in errors(results)) == (distance > mm)


@pytest.mark.parametrize(("length", "phablet"), [(128, False), (128.1, True)])
def test_a_phablet_needs_extremity_exposure(run, length, phablet):
    results = run(CELL, exposures={"head": at(0)}, kind="handset", device=sized(length, 96))
    assert any("phablet" in finding.message for finding in found(results, "input-missing")) == phablet


@pytest.mark.parametrize(
    ("exposure", "environment", "limit"),
    [
        ("body", "general", 1.6),
        ("extremity", "general", 4.0),
        ("face", "occupational", 8.0),
        ("extremity", "occupational", 20.0),
    ],
)
def test_the_limits(run, exposure, environment, limit):
    for sar in (limit - 0.001, limit, limit + 0.001):
        results = run(
            CELL, [("WCDMA 2", "Back", round(sar, 3))], {exposure: at(0, positions=["Back"])}, environment=environment
        )
        assert (results.verdict == "fail") == (sar > limit)


def test_occupational_exposure_raises_only_the_repeat_thresholds(run):
    results = run(CELL, [("WCDMA 2", "Back", 3.9)], environment="occupational")
    assert errors(results) == {"test-missing", "holder-check-missing", "input-missing"}
    assert "uncertainty" in found(results, "input-missing")[0].cause


@pytest.mark.parametrize(("sar", "needed"), [(1.199, False), (1.2, False), (1.201, True)])
def test_the_holder_check_above_1_2(run, sar, needed):
    assert ("holder-check-missing" in errors(run(CELL, [("WCDMA 2", "Back", sar)]))) == needed


@pytest.mark.parametrize(("sar", "needed"), [(1.199, False), (1.2, True)])
def test_a_dongle_needs_an_inquiry_from_1_2(run, sar, needed):
    assert bool(found(run(CELL, [("WCDMA 2", "Back", sar)], kind="usb-dongle"), "kdb-inquiry")) == needed


def test_a_swivel_needs_an_inquiry(run):
    assert found(run(CELL, kind="usb-dongle", sar={"swivel": "antenna"}), "kdb-inquiry")


def test_0_80_needs_a_repeat_but_no_further_channel(run):
    assert [scan.purpose for scan in required(run(CELL, [("WCDMA 2", "Back", 0.8)]))] == ["repeat"]


def test_a_repeat_counts_toward_the_highest_and_starts_no_further_step(run):
    results = run(CELL, [("WCDMA 2", "Back", 0.8), ("WCDMA 2", "Back", 0.9, {"purpose": "repeat"})])
    assert (results.verdict, results.summary[0].reported_sar) == ("pass", 0.9)


def test_the_headset_scan_is_asked_for_and_recognised(run):
    scans = [("WCDMA 2", "Back", sar, {"channel": channel}) for channel, sar in ((9262, 1.0), (9400, 1.3), (9538, 1.1))]
    assert positions(run(CELL, scans, kind="handset")) == ["Back + Headset"]
    results = run(CELL, [*scans, ("WCDMA 2", "rear with headset", 1.1)], kind="handset")
    assert [scan.purpose for scan in required(results)] == ["repeat", "no-holder"]


def test_a_reduced_power_state_scales_to_its_own_limit(run):
    state = {"tune_up": [{"band": "WCDMA 2", "mode": "RMC", "exposure": "body", "tune_up [dBm]": 21}]}
    results = run(CELL, [("WCDMA 2", "Back", 0.5, {"power [dBm]": 20})], more_tables=state)
    assert (results.verdict, results.sar[0].reported_sar) == ("pass", pytest.approx(0.6295, abs=1e-4))
    assert errors(run(CELL, [("WCDMA 2", "Back", 0.5)], more_tables=state)) == {"power-missing"}


@pytest.mark.parametrize(("band", "reported"), [("WLAN 2.4", 0.4), ("Bluetooth", 0.4), ("GSM 850", 0.1)])
def test_duty_scaling(run, band, reported):
    results = run([(band, None, 24)], [(band, "Back", 0.1, {"duty_cycle [%]": 25})])
    assert results.sar[0].reported_sar == pytest.approx(reported)


@pytest.mark.parametrize("band", ["WLAN 2.4", "Bluetooth"])
def test_wifi_and_bluetooth_need_their_duty_cycle(run, band):
    assert errors(run([(band, None, 24)], [(band, "Back", 0.1, {"duty_cycle [%]": ""})])) == {"input-missing"}


@pytest.mark.parametrize(
    ("duty", "power_class", "factor"), [(62.9, 3, 1.00636), (63.3, 3, 1), (70, 3, 1), (42.9, 2, 1.00932)]
)
def test_lte_tdd_is_scaled_to_its_own_duty_cycle(run, duty, power_class, factor):
    row = {"band": "LTE 41", "mode": "QPSK", "bandwidth [MHz]": 20, "rb_size": 1, "rb_offset": 0, "channel": 40620}
    row |= {
        "exposure": "body",
        "position": "Back",
        "distance [mm]": 0,
        "power [dBm]": 24,
        "sar_1g": 0.5,
        "duty_cycle [%]": duty,
    }
    more = {"tune_up": [{"band": "LTE 41", "mode": "QPSK", "tune_up [dBm]": 24}], "sar": [row]}
    results = run([], more_tables=more, sar={"bands": {"LTE 41": {"power_class": power_class}}})
    assert results.sar[0].scaling_factor == pytest.approx(factor, abs=1e-5)


def test_wifi_positions_are_ranked_by_area_scan_peak_before_antenna_distance(run):
    exposures = {"body": at(5, positions=["Front", "Back"])}
    depths = {"antennas": {"Wi-Fi": {"Front": "4 mm", "Back": "1 mm"}}}
    peaks = [("WLAN 2.4", "Front", "", {"area_peak": 0.5}), ("WLAN 2.4", "Back", 0.3, {"area_peak": 0.4})]
    assert positions(run(WIFI, exposures=exposures, sar=depths)) == ["Back"]
    assert positions(run(WIFI, peaks, exposures, sar=depths)) == ["Front"]


def test_head_exposure_needs_head_liquid(example):
    job = example("starter-sar")
    job.replace("tissue.csv", ",head,", ",body,")
    assert "tissue-missing" not in errors(job.evaluate())
    job.replace("job.yaml", "body: {distance: 5 mm}", "face: {distance: 5 mm}")
    job.replace("sar.csv", ",body,", ",face,")
    assert "tissue-missing" in errors(job.evaluate())


def test_a_band_above_6_ghz_never_passes(run):
    accepted = [{"code": "evaluation-required", "band": "WLAN 6", "reason": "Please."}]
    results = run([("WLAN 6", None, 0)], deviations=accepted)
    assert results.verdict == "incomplete"
    assert "power density" in found(results, "evaluation-required")[0].message


def test_a_band_left_out_of_every_exposure_is_an_error(run):
    results = run(
        CELL + WIFI, [("WCDMA 2", "Back", 0.5)], {"body": at(5, positions=["Back"], bands=["WCDMA 2"])}, simultaneous=[]
    )
    assert errors(results) == {"input-missing"}


def test_carrier_aggregation_of_the_handset(example):
    job = example("handset")
    statuses = {row.combination: row.status for row in job.evaluate().carrier_aggregation if row.link == "downlink"}
    assert [name for name, status in statuses.items() if status != "covered"] == [
        "CA_2A-4A-12A",
        "CA_2A-66A-71A",
        "CA_41D",
    ]
    job.set("carrier_aggregation.csv", 2, power=23.78)
    job.replace("job.yaml", "uplink_ca: [CA_41C]", "uplink_ca: [CA_41C, CA_2A-66A]")
    results = job.evaluate()
    assert [row.combination for row in results.carrier_aggregation if row.status == "missing"] == [
        "CA_2A-12A",
        "CA_2A-4A",
        "CA_4A-12A",
    ]
    assert (results.verdict, len(found(results, "kdb-inquiry"))) == ("incomplete", 2)
