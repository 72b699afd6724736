"""A step waits for the scans that decide it, and the plan then says why each further scan is needed or not."""

from dataclasses import replace

import pytest

from rfreport.rules.reduction import follow_up
from rfreport.rules.reduction.reason import Reason
from rfreport.rules.rulebook import BUILT_IN as BOOK
from rfreport.rules.signals import Signal
from rfreport.rules.technologies import known_band, technology_of
from rfreport.rules.technologies.lte import mpr_db
from rfreport.rules.technologies.wlan import Wlan, channel_centres
from tests.rules.reduction.benches import bench, missing_frequencies, open_signals, short
from tests.rules.reduction.test_corners import B1, B6, B11, FM, G6, RADIO, after_extra_scan
from tests.rules.reduction.test_lte import HALF, MID, ONE, POWERS, QUIET

SMALL = ("QPSK", MID, 10, 1, 0)


def statuses(made, position="Back"):
    return {short(signal): step.status for (signal, at), step in made.steps.items() if at == position}


def test_a_result_on_the_low_channel_leaves_the_middle_and_the_high_one():
    made = bench(RADIO, FM | {("FM", 900): 21}, {("FM", 900): 0.5})
    follow_up.low_middle_high(made, Reason("Three channels."))
    assert open_signals(made) == {("FM", 925), ("FM", 950)}


@pytest.mark.parametrize(("limit", "mode"), [(23.9, "Voice"), (24.1, "GPRS")])
def test_a_data_mode_with_no_slot_count_is_taken_to_fill_the_frame(limit, mode):
    # 33 dBm in one slot of eight is 23.97 dBm.
    made = bench("GSM 850", {("Voice", 190): 32, ("GPRS", 190): 23}, tune_up={"Voice": 33, "GPRS": limit})
    assert open_signals(made) == {(mode, 190)}


def test_a_smaller_bandwidth_is_not_ruled_out_before_the_largest_is_scanned():
    assert SMALL not in statuses(bench("LTE 2", POWERS | {SMALL: 23}))
    assert statuses(bench("LTE 2", POWERS | {SMALL: 23}, QUIET))[SMALL] == "not-required"


def test_a_modulation_that_is_strong_only_within_its_smaller_bandwidth_waits_for_the_largest():
    assert open_signals(bench("LTE 2", POWERS | {SMALL: 22, ("16-QAM", MID, 10, 1, 0): 23})) == {ONE, HALF}


def test_a_modulation_with_no_power_of_qpsk_to_compare_with_is_scanned():
    qam = ("16-QAM", MID, 20, 1, 0)
    assert qam in open_signals(bench("LTE 2", {qam: 22}))


@pytest.mark.parametrize(("power", "is_due"), [(23.5, False), (23.6, True)])
def test_half_of_a_smaller_bandwidth_is_compared_with_the_same_mpr_in_the_largest(power, is_due):
    # 25 of 50 blocks have an MPR of 1 dB, as 50 and 100 of 100 blocks do. One block has none.
    half = ("QPSK", MID, 10, 25, 0)
    powers = {("QPSK", MID, 20, size, 0): dbm for size, dbm in ((1, 24), (50, 22.5), (100, 23))} | {half: power}
    made = bench("LTE 2", powers, dict.fromkeys(powers.keys() - {half}, 0.3), plan=False)
    made.candidates = [
        replace(each, mpr_db=mpr_db("QPSK", each.signal.bandwidth_mhz, each.signal.rb_size)) for each in made.candidates
    ]
    technology_of(made.band).plan(made)
    assert (half in open_signals(made)) == is_due


def test_an_extra_scan_in_a_narrow_band_calls_for_no_further_channel():
    powers = {("16-QAM", channel, 10, 1, 0): 22 for channel in (20450, 20525, 20600)}
    assert after_extra_scan("LTE 5", powers, ("16-QAM", 20525, 10, 1, 0), 1.0) == set()


@pytest.mark.parametrize(("blocks", "name"), [(50, "50 % RB"), (18, "18 RB")])
def test_the_further_channel_of_an_extra_scan_names_its_allocation(blocks, name):
    scanned = ("QPSK", MID, 20, blocks, 0)
    made = bench("LTE 2", {scanned: 23, ("QPSK", 18700, 20, blocks, 0): 23}, {scanned: 1.0}, plan=False)
    technology_of(made.band).follow_extra_scan(made, made.candidates[0], "Back")
    assert [step.reason.figures["allocation"] for step in made.steps.values()] == [name]


@pytest.mark.parametrize(("mhz", "faults"), [(1859.97, 0), (1859.96, 1)])
def test_a_channel_may_reach_30_khz_beyond_its_band(mhz, faults):
    band = known_band("NR n2")
    assert len(technology_of(band).signal_faults(band, Signal("QPSK", None, 20), mhz, BOOK)) == faults


def test_where_the_two_channels_of_a_range_just_fit_both_are_needed():
    # √(100 × 60 / 4700) × 47^0.2 is 2.44.
    band = known_band("NR n79").part(4640, 4760)
    assert technology_of(band).missing_frequencies(band, Signal("QPSK", None, 60), [4670], BOOK) == [4730]


def test_a_channel_that_is_wider_than_its_band_is_not_also_asked_for_in_the_middle():
    assert missing_frequencies("LTE 13", Signal("QPSK", None, 20), [782.5]) == []


def test_nr_keeps_its_scanned_mode_if_the_limits_differ_only_by_float_noise():
    qpsk, bpsk = (("DFT-s-OFDM QPSK", 349000, 40, 1, 1), ("DFT-s-OFDM π/2-BPSK", 349000, 40, 1, 1))
    made = bench("NR n66", {qpsk: 23, bpsk: 23}, {qpsk: 0.3}, {qpsk[0]: 23.3, bpsk[0]: 22.1 + 1.2 + 1e-13}, plan=False)
    assert [each.signal.mode for each in technology_of(made.band).first_signals(made)] == [qpsk[0]]


@pytest.mark.parametrize(
    ("band", "edges", "centres"),
    [("WLAN 5.8", (5745, 5795), [5745, 5765, 5785]), ("WLAN 5.9", (5855, 5895), [5865, 5885])],
)
def test_the_wifi_channels_at_the_edges_of_a_declared_range(band, edges, centres):
    assert channel_centres(known_band(band).part(*edges), 20) == centres


def test_ofdm_is_ruled_out_only_once_every_scan_of_802_11b_is_made():
    powers = {B6: 17, B1: 16, G6: 15}
    assert G6 not in statuses(bench("WLAN 2.4", powers, {B6: 0.9}))
    assert statuses(bench("WLAN 2.4", powers, {B6: 0.9, B1: 0.7}))[G6] == "not-required"


def test_of_equal_configurations_one_that_names_no_standard_goes_last():
    assert open_signals(bench("WLAN 5.2", {("OFDM", 40): 15, ("802.11ac", 40): 15})) == {("802.11ac", 40)}


@pytest.mark.parametrize("is_waived", [True, False])
def test_a_band_waits_for_its_partner_unless_deviations_leave_out_that_one_s_scans(is_waived):
    partner = bench("WLAN 5.3", {("802.11a", 52): 10}, plan=False)
    partner.is_waived = lambda signal, position: is_waived
    Wlan().plan(partner)
    own = bench("WLAN 5.2", {("802.11a", 36): 10}, plan=False)
    assert (Wlan().plan_after(own, partner), own.is_open()) == (False, is_waived)


@pytest.mark.parametrize(("sar", "steps"), [(0.8, {}), (0.81, {B6: "measured", B11: "required"})])
def test_an_extra_wifi_scan_adds_to_the_plan_only_above_0_8(sar, steps):
    made = bench("WLAN 2.4", {B6: 17, B11: 17.5}, {B6: sar}, plan=False)
    Wlan().follow_extra_scan(made, made.candidates[0], "Back")
    assert statuses(made) == steps


def test_a_low_first_result_rules_out_every_position_of_lower_rank():
    positions = ("Back", "Front", "Top")
    made = bench("WLAN 2.4", {B6: 17}, {B6: 0.3}, positions=positions, ranking=[[each] for each in positions])
    assert [statuses(made, each) for each in positions[1:]] == [{B6: "not-required"}] * 2


SIX_GHZ = {("802.11ax", channel): 10 for channel in (1, 57, 117, 177, 233)} | {("802.11ax", 117): 11}


def test_the_channels_across_6_ghz_wait_until_each_position_is_scanned():
    made = bench("WLAN 6", SIX_GHZ, {("802.11ax", 117): 0.3}, positions=("Back", "Top"))
    assert open_signals(made) == {("802.11ax", 117)}


def test_a_scan_that_was_made_for_the_five_channels_is_listed_as_measured():
    made = bench("WLAN 6", SIX_GHZ, {("802.11ax", 117): 0.3, ("802.11ax", 1): 0.2})
    assert statuses(made)["802.11ax", 1] == "measured"
