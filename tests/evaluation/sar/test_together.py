import pytest

from tests.examples import errors, found

TWO = [("WCDMA 2", "Main", 24), ("WLAN 2.4", "Wi-Fi", 18)]
PAIR = [["WCDMA 2", "WLAN 2.4"]]
NFC = {"name": "NFC", "frequency": "2450 MHz", "power": "3 mW", "gain": "0 dBi", "distance": "5 mm"}


def peak(x, z=0):
    return {"peak_x [mm]": x, "peak_y [mm]": 0, "peak_z [mm]": z}


def high_pair(first, second):
    """0.78 + 0.75 W/kg, and 0.1252 estimated for the source: 1.655 in all."""
    return [("WCDMA 2", "Back", 0.78, first), ("WLAN 2.4", "Back", 0.75, second)]


def rows(results, method):
    return [row for row in results.simultaneous if row.method == method]


def three(run, first, second, **keys):
    source = NFC | {"location": {"x": "0 mm", "y": "90 mm"}}
    return run(TWO, high_pair(first, second), sources=[source], simultaneous=[[*PAIR[0], "NFC"]], **keys)


def test_several_radios_must_say_what_transmits_together(run):
    scans = high_pair({}, {})
    assert errors(run(TWO, scans)) == {"input-missing"}
    assert run(TWO, scans, simultaneous=[]).verdict == "pass"


@pytest.mark.parametrize("group", [["WCDMA 2", "WLAN 2.4"], ["Main", "wifi"], ["WCDMA II on Main", "Wi-Fi 2.4 GHz"]])
def test_a_member_is_a_band_or_an_antenna(run, group):
    (total,) = run(TWO, high_pair({}, {}), simultaneous=[group]).simultaneous
    assert (total.value, total.verdict, total.exposure, total.position) == (pytest.approx(1.53), "pass", "body", "Back")


@pytest.mark.parametrize("groups", [[["WCDMA 2", "Radar"]], [["WCDMA 2"], ["WLAN 2.4"]]])
def test_an_unknown_or_lone_member_is_an_error(run, groups):
    assert errors(run(TWO, high_pair({}, {}), simultaneous=groups)) == {"input-missing"}


@pytest.mark.parametrize(("second", "verdict"), [(0.799, "pass"), (0.8, "pass"), (0.801, "evaluation-required")])
def test_the_sum_against_the_limit(run, second, verdict):
    results = run(TWO, [("WCDMA 2", "Back", 0.8), ("WLAN 2.4", "Back", second)], simultaneous=PAIR)
    assert rows(results, "sum-of-sar")[0].verdict == verdict


def test_a_missing_member_is_never_a_zero(run):
    results = run(TWO, [("WCDMA 2", "Back", 0.3)], simultaneous=PAIR)
    assert [(row.value, row.verdict) for row in results.simultaneous] == [(None, "evaluation-required")]
    waived = [{"code": code, "position": "Back", "reason": "Please."} for code in ("test-missing", "input-missing")]
    assert run(TWO, [("WCDMA 2", "Back", 0.3)], simultaneous=PAIR, deviations=waived).verdict == "incomplete"


@pytest.mark.parametrize(("mm", "verdict"), [(47.3, "incomplete"), (47.4, "pass")])
def test_splsr_decides_a_sum_over_the_limit(run, mm, verdict):
    # 1.53^1.5 = 1.8925, which is 0.04 at 47.31 mm.
    results = three(run, peak(0), peak(mm))
    assert rows(results, "sum-of-sar")[0].value == pytest.approx(1.53 + 3 / 5 * 2.45**0.5 / 7.5)
    assert [row.members for row in rows(results, "splsr")] == [tuple(PAIR[0]), ("WCDMA 2", "NFC"), ("WLAN 2.4", "NFC")]
    assert rows(results, "splsr")[0].value == pytest.approx(1.8925 / mm, abs=1e-6)
    assert results.verdict == verdict


def test_a_missing_peak_is_a_finding(run):
    results = three(run, peak(0), {})
    assert results.verdict == "incomplete"
    assert "peak of WLAN 2.4" in found(results, "input-missing")[0].message


def test_a_missing_height_adds_no_separation(run):
    assert rows(three(run, peak(0, -170), peak(10, "")), "splsr")[0].separation_mm == 10


@pytest.mark.parametrize(("sar", "verdict"), [(1.6, "pass"), (1.601, "fail")])
def test_a_measurement_decides_a_pair_that_splsr_does_not_clear(run, sar, verdict):
    row = {
        "date": "2026-03-02",
        "members": "WLAN 2.4 + WCDMA 2",
        "exposure": "body",
        "position": "Back",
        "reported_sar": sar,
    }
    results = three(run, peak(0), peak(10), more_tables={"combined_sar": [row]})
    assert (results.verdict, results.draft) == (verdict, False)


def test_every_band_of_an_antenna_that_takes_the_sum_over_needs_its_own_splsr(run):
    scans = [*high_pair(peak(100), peak(0)), ("WCDMA 5", "Back", 0.76, peak(10))]
    source = NFC | {"location": {"x": "0 mm", "y": "90 mm"}}
    results = run([*TWO, ("WCDMA 5", "Main", 24)], scans, sources=[source], simultaneous=[["Main", "Wi-Fi", "NFC"]])
    failing = [[term.name for term in row.terms] for row in rows(results, "splsr") if row.verdict != "pass"]
    assert (results.verdict, failing) == ("incomplete", [["WCDMA 5", "WLAN 2.4"]])


def test_an_excluded_band_enters_with_its_estimate(run):
    results = run([TWO[0], ("Bluetooth", "Wi-Fi", 10)], [("WCDMA 2", "Back", 0.7)], simultaneous=[["Main", "Wi-Fi"]])
    assert results.simultaneous[0].value == pytest.approx(0.7 + 10 / 10 * 2.48**0.5 / 7.5)


def test_a_skipped_wifi_position_takes_the_highest_of_its_exposure(run):
    exposures = {"body": {"distance": "10 mm", "positions": ["Front", "Back"]}}
    scans = [("WCDMA 2", "Front", 0.5), ("WCDMA 2", "Back", 0.7), ("WLAN 2.4", "Back", 0.35)]
    results = run(
        TWO, scans, exposures, sar={"antennas": {"Wi-Fi": {"Front": "4 mm", "Back": "1 mm"}}}, simultaneous=PAIR
    )
    assert (results.verdict, [row.value for row in results.simultaneous]) == ("pass", pytest.approx([0.85, 1.05]))


def test_a_routers_external_dongle_counts_as_1_6_so_splsr_decides(run):
    dongle = {"external_transmitters": [{"name": "Dongle", "location": {"x": "80 mm", "y": "0 mm"}}]}
    results = run(
        TWO[1:], [("WLAN 2.4", "Back", 0.3, peak(0))], kind="router", sar=dongle, simultaneous=[["Dongle", "WLAN 2.4"]]
    )
    assert [row.value for row in results.simultaneous] == pytest.approx([1.9, 1.9**1.5 / 80])
    assert results.verdict == "pass"


def test_the_summary_gives_each_class_the_highest_sum_that_it_takes_part_in(run):
    scans = [*high_pair({}, {}), ("Bluetooth", "Back", 0.1)]
    results = run([*TWO, ("Bluetooth", "Wi-Fi", 15)], scans, simultaneous=[["Main", "Wi-Fi"]])
    summary = {row.equipment_class: (row.reported_sar, round(row.simultaneous_sar, 3)) for row in results.summary}
    assert summary == {"PCT": (0.78, 1.53), "DTS": (0.75, 1.53), "DSS": (0.1, 0.88)}
