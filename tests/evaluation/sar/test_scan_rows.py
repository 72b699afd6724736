"""A row of the sar table that is incomplete, impossible, or at odds with the rest of the job."""

import pytest

from tests.evaluation.sar.finding_lines import by_line, lines_of
from tests.evaluation.sar.one_band import PRINTOUT, csv, one_band, said
from tests.evaluation.sar.test_scaling import BLUETOOTH, UHF, WLAN, other_radio, scan_of
from tests.examples import errors, places

AT_THE_HAND = {"exposures": {"extremity": {"distance": "5 mm", "positions": ["Back"]}}}
TWO_SIDES = {"exposures": {"body": {"distance": "5 mm", "positions": ["Back", "Front"]}}}


def test_a_reported_10_g_sar_is_at_least_a_tenth_of_the_1_g_sar(tmp_path):
    cases = [
        ("extremity", "4.21", "0.420"),  # 4.21 stands for at least 4.205, and 0.420 for at most 0.4205
        ("extremity", "4.22", "0.420"),
        ("extremity", "0.1005", "0.001"),
        ("extremity", "0.1000", "0.001"),  # in the noise
        ("body", "0.500", "0.020"),  # the 10-g SAR is not reported
    ]
    scans = [{"exposure": exposure, "sar_1g": one, "sar_10g": ten} for exposure, one, ten in cases]
    results = one_band(tmp_path, scans, sar=AT_THE_HAND)
    assert lines_of(results, "A 10-g SAR is less than a tenth of its 1-g SAR") == {3: "error", 4: "error"}


def test_a_printouts_sar_of_up_to_a_tenth_of_a_watt_per_kg_may_be_noise(tmp_path):
    printout = PRINTOUT.replace("0.500 W", "0.100 W").replace("0.280 W", "0.001 W").replace("0.600 W", "0.120 W")
    scans = [{"exposure": "extremity", "sar_1g": "", "scan": "a.txt"}]
    assert "implausible" not in errors(one_band(tmp_path, scans, {"scans/a.txt": printout}, AT_THE_HAND))


@pytest.mark.parametrize(("other", "lines"), [("hotspot", {}), ("face", {2: "error", 3: "error"})])
def test_one_scan_on_the_flat_phantom_may_be_listed_under_two_exposures(tmp_path, other, lines):
    scans = [{"scan": "a.txt"}, {"scan": "a.txt", "exposure": other}]
    assert lines_of(one_band(tmp_path, scans, {"scans/a.txt": PRINTOUT}), "Several rows name one printout") == lines


def test_half_a_peak_location_is_no_location(tmp_path):
    nfc = {"name": "NFC", "reported_sar": {"body": "0.02 W/kg"}, "reference": "R-2"}
    scans, sar = [{"peak_x [mm]": 10}], {"external_transmitters": [nfc]}
    results = one_band(tmp_path, scans, sar=sar, simultaneous=[["WCDMA 2", "NFC"]])
    assert [term.location_mm for term in results.simultaneous[0].terms] == [None, None]


@pytest.mark.parametrize(("mhz", "differs"), [("459.4", True), ("459.5", False), ("461", False), ("460.6", True)])
def test_a_channel_of_an_unknown_radio_has_one_frequency_in_both_tables(tmp_path, mhz, differs):
    # The power table's 460 stands for 459.5 to 460.5 MHz.
    results = one_band(tmp_path, [scan_of("UHF", **{"frequency [MHz]": mhz})], UHF)
    assert errors(results) == ({"channel-mismatch"} if differs else set())


@pytest.mark.parametrize(("distance_mm", "too_far"), [(5, set()), (5.1, {("sar.csv", 3)})])
def test_an_area_scan_that_ranks_a_position_is_made_at_the_test_distance(tmp_path, distance_mm, too_far):
    zoomed = scan_of("WLAN 2.4", area_peak=0.4, sar_1g=0.3, **{"duty_cycle [%]": 100})
    ranked = scan_of("WLAN 2.4", area_peak=0.1, sar_1g="", position="Front", **{"distance [mm]": distance_mm})
    results = one_band(tmp_path, [zoomed, ranked], WLAN, TWO_SIDES)
    assert (places(results, "distance-mismatch"), results.verdict == "pass") == (too_far, not too_far)


@pytest.mark.parametrize(("band", "reported"), [("Zigbee", 0.5), ("LoRa 2.4", 0.5), ("Talk radio", 0.25)])
def test_a_data_radio_in_a_push_to_talk_device_is_not_halved(tmp_path, band, reported):
    files = other_radio(band, "FSK", {11: 2405, 18: 2440, 26: 2480}, 2450, "39.2,1.8")
    results = one_band(tmp_path, [{"band": band, "mode": "FSK", "channel": 18}], files, {"device_type": "ptt"})
    assert results.sar[0].reported_sar == reported


def test_only_the_two_way_radio_is_known_to_be_scanned_at_full_duty(tmp_path):
    bands = {"WCDMA 2": {"duty_cycle": "25 %", "duty_basis": "By design."}}
    warning = ("warning", "A scan with no duty cycle is taken to have transmitted all the time")
    assert warning in said(one_band(tmp_path, sar={"device_type": "ptt", "bands": bands}), "assumption")


def test_a_10_g_sar_may_be_above_its_1_g_sar_only_by_rounding_or_in_the_noise(tmp_path):
    pairs = [("0.50", "0.51"), ("0.50", "0.52"), ("0.005", "0.009"), ("0.005", "0.010"), ("0.50", "0.30")]
    scans = [{"position": f"Place {n}", "sar_1g": one, "sar_10g": ten} for n, (one, ten) in enumerate(pairs)]
    assert lines_of(one_band(tmp_path, scans), "A 10-g SAR is above its 1-g SAR") == {3: "error", 5: "error"}


@pytest.mark.parametrize(("sar_10g", "verdict"), [("", "pass"), ("0.3", "incomplete")])
def test_a_deviation_accepts_an_empty_row_but_not_a_scan_over_the_wrong_mass(tmp_path, sar_10g, verdict):
    deviation = {"code": "input-missing", "channel": 9262, "reason": "This scan was planned and is not needed."}
    scans = [{}, {"channel": 9262, "sar_1g": "", "drift [dB]": "", "sar_10g": sar_10g}]
    assert one_band(tmp_path, scans, deviations=[deviation]).verdict == verdict


def test_a_scan_at_a_position_that_the_job_does_not_list_is_named(tmp_path):
    results = one_band(tmp_path, [{}, {"position": "Hinge", "sar_1g": 0.4}])
    assert lines_of(results, "A scan at an unlisted position is taken as an extra one") == {3: "warning"}


def test_a_scan_names_its_antenna_if_the_band_has_two(tmp_path):
    files = {"tune_up.csv": "band,mode,antenna,tune_up [dBm],gain [dBi]\nWCDMA 2,RMC,A,24,0\nWCDMA 2,RMC,B,24,0"}
    results = one_band(tmp_path, [{"antenna": "A"}, {"antenna": "", "sar_1g": 0.4}], files)
    assert lines_of(results, "A scan is not filled in: it has no antenna") == {3: "error"}


def test_only_a_radio_with_unknown_channels_needs_its_frequencies_typed(tmp_path):
    radio = {"band": "UHF", "mode": "FM", "power [dBm]": 36}
    no_channel = {"band": "WCDMA 2", "mode": "RMC", "channel": 1}  # this has an error of its own
    powers = [radio | {"channel": 1, "frequency [MHz]": 450}, radio | {"channel": 2}, radio | no_channel]
    scans = [scan_of("UHF", channel=1), scan_of("UHF", channel=2), no_channel]
    results = one_band(tmp_path, scans, UHF | {"conducted_power.csv": csv(powers)})
    assert by_line(results.sar, "frequency_mhz") == [450, None, None]
    assert lines_of(results, "A scan is not filled in: it has no frequency") == {3: "error"}
    assert lines_of(results, "A frequency is missing") == {3: "error"}
    assert not places(results, "tissue-missing")


def test_a_known_channel_with_a_wrong_frequency_is_one_error(tmp_path):
    powers = csv([{"band": "WCDMA 2", "mode": "RMC", "channel": 9400, "frequency [MHz]": 1880, "power [dBm]": 23}])
    results = one_band(tmp_path, [{"frequency [MHz]": 1890}], {"conducted_power.csv": powers})
    assert said(results, "channel-mismatch") == {("error", "A channel and its frequency disagree")}


def test_a_scan_takes_the_bandwidth_that_only_the_power_table_gives(tmp_path):
    power = {"band": "WLAN 2.4", "mode": "802.11b", "channel": 6, "bandwidth [MHz]": 20, "power [dBm]": 20}
    (scan,) = one_band(tmp_path, [scan_of("WLAN 2.4")], WLAN | {"conducted_power.csv": csv([power])}).sar
    assert scan.bandwidth_mhz == 20


def test_scans_of_one_setting_are_listed_by_date_and_then_from_the_highest(tmp_path):
    cases = [("2026-03-03", 0.52), ("2026-03-02", 0.48), ("2026-03-02", 0.50), ("2026-03-02", "")]
    results = one_band(tmp_path, [{"date": date, "sar_1g": sar} for date, sar in cases])
    assert [scan.line for scan in results.sar] == [4, 3, 5, 2]
    assert by_line(results.sar, "highest") == [True, False, False, False]


def test_only_a_row_with_nothing_but_an_area_peak_is_noted_as_an_area_scan(tmp_path):
    scans = [{"area_peak": 0.6}, {"position": "Front", "sar_1g": "", "area_peak": 0.1}, {"channel": 9262, "sar_1g": ""}]
    notes = by_line(one_band(tmp_path, scans, sar=TWO_SIDES).sar, "note")
    assert [note.startswith("Area scan only") for note in notes] == [False, True, False]


def test_europe_beside_the_fcc_leaves_the_scans_at_the_fccs_mass_and_limit(tmp_path):
    results = one_band(tmp_path, rules={"fcc": "kdb447498-d01v06", "eu": "en62311"})
    assert (results.sar[0].mass, results.sar[0].limit) == ("1g", 1.6)
    assert ("error", "The regulators average SAR over different masses") not in said(results, "evaluation-required")


@pytest.mark.parametrize(
    ("scanned", "declared", "basis", "is_warned"),
    [(60, 69.9, None, True), (60, 70, None, False), (60, 69.9, "By design.", False), (77, 69.9, None, False)],
)
def test_a_low_bluetooth_duty_cycle_that_is_applied_needs_a_basis(tmp_path, scanned, declared, basis, is_warned):
    sar = {"bands": {"Bluetooth": {"duty_cycle": f"{declared} %", "duty_basis": basis}}}
    results = one_band(tmp_path, [scan_of("Bluetooth", **{"duty_cycle [%]": scanned})], BLUETOOTH, sar)
    assert (("warning", "A duty cycle has no basis") in said(results, "assumption")) == is_warned
