"""A row of the sar table that is incomplete, impossible, or at odds with the rest of the job."""

import pytest

from tests.evaluation.sar.one_band import one_band, said
from tests.evaluation.sar.test_scaling import UHF, WLAN, other_radio, scan_of
from tests.examples import errors, places

AT_THE_HAND = {"exposures": {"extremity": {"distance": "5 mm", "positions": ["Back"]}}}
TWO_SIDES = {"exposures": {"body": {"distance": "5 mm", "positions": ["Back", "Front"]}}}


@pytest.mark.parametrize(
    ("exposure", "sar_1g", "sar_10g", "is_impossible"),
    [
        # 4.21 stands for at least 4.205, and 0.420 for at most 0.4205.
        ("extremity", "4.21", "0.420", False),
        ("extremity", "4.22", "0.421", False),
        ("extremity", "4.22", "0.420", True),
        ("extremity", "0.1005", "0.001", True),
        ("extremity", "0.1000", "0.001", False),  # in the noise
        ("body", "0.500", "0.020", False),  # the 10-g SAR is not reported
    ],
)
def test_a_reported_10_g_sar_is_at_least_a_tenth_of_the_1_g_sar(tmp_path, exposure, sar_1g, sar_10g, is_impossible):
    results = one_band(tmp_path, [{"exposure": exposure, "sar_1g": sar_1g, "sar_10g": sar_10g}], sar=AT_THE_HAND)
    error = ("error", "A 10-g SAR is less than a tenth of its 1-g SAR")
    assert (error in said(results, "implausible")) == is_impossible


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
