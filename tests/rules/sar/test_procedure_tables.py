"""The tables of the SAR procedures, row by row. The values are those of the KDBs and of 3GPP, or hand arithmetic."""

import pytest

from rfreport.rules.bands import general_channel_count
from rfreport.rules.density import uncertainty_scaling
from rfreport.rules.rulebook import BUILT_IN as BOOK
from rfreport.rules.sar import device_types, grids, limits, plausibility, scaling, tissue, uncertainty
from rfreport.rules.sar.positions import position_key
from rfreport.rules.technologies import known_band, lte, nr, technology_of
from rfreport.rules.technologies.resource_blocks import Allocation, allocation_of, is_narrow, missing_offsets

# MHz; permittivity and conductivity of head liquid; and of body liquid.
LIQUIDS = [
    (150, (52.3, 0.76), (61.9, 0.80)),
    (300, (45.3, 0.87), (58.2, 0.92)),
    (450, (43.5, 0.87), (56.7, 0.94)),
    (835, (41.5, 0.90), (55.2, 0.97)),
    (900, (41.5, 0.97), (55.0, 1.05)),
    (915, (41.5, 0.98), (55.0, 1.06)),
    (1450, (40.5, 1.20), (54.0, 1.30)),
    (1610, (40.3, 1.29), (53.8, 1.40)),
    (1705, (40.15, 1.345), (53.55, 1.46)),  # halfway between two rows
    (1800, (40.0, 1.40), (53.3, 1.52)),
    (2000, (40.0, 1.40), (53.3, 1.52)),
    (2225, (39.6, 1.60), (53.0, 1.735)),  # halfway
    (2450, (39.2, 1.80), (52.7, 1.95)),
    (3000, (38.5, 2.40), (52.0, 2.73)),
    (5800, (35.3, 5.27), (48.2, 6.00)),
    (6250, (34.8, 5.775), None),  # halfway
    (6500, (34.5, 6.07), None),
    (7000, (33.9, 6.65), None),
    (7500, (33.3, 7.24), None),
]


def test_liquid_targets():
    for mhz, head, body in LIQUIDS:
        assert tissue.targets(BOOK, mhz, "head") == pytest.approx(head)
        assert tissue.targets(BOOK, mhz, "body") == (body and pytest.approx(body))


def test_only_targets_beyond_the_last_row_rest_on_another_rule():
    assert [tissue.target_rules(BOOK, mhz)[-1] for mhz in (5800, 5801)] == ["sar-tissue", "sar-tissue-extension"]
    assert [tissue.target_rules(BOOK, mhz)[0] for mhz in (6000, 6001)] == ["sar-tissue", "density-tissue"]


@pytest.mark.parametrize(
    ("mass", "permittivity", "conductivity", "factor"),
    [
        # At 5 GHz the coefficients give -0.202825 and -0.0078 for 1 g, and -0.253 and -0.050925 for 10 g.
        ("1g", 10, 0, 1.0202825),
        ("1g", 0, 10, 1.00078),
        ("10g", 10, 0, 1.0253),
        ("10g", 0, 10, 1.0050925),
    ],
)
def test_compensation_at_5_ghz(mass, permittivity, conductivity, factor):
    assert tissue.compensation(BOOK, 5000, permittivity, conductivity, mass) == pytest.approx(factor, abs=1e-7)


def test_sar_limits():
    assert BOOK["sar-limits"]["general"] == {"1g": 1.6, "10g": 4, "whole_body": 0.08}
    assert BOOK["sar-limits"]["occupational"] == {"1g": 8, "10g": 20, "whole_body": 0.4}


@pytest.mark.parametrize(
    ("from_mhz", "to_mhz", "first_depth", "coarser_zoom"),
    [(1, 2000, 4, 8), (2001, 3000, 4, 8), (3001, 4000, 3, 7), (4001, 5000, 2.5, 5), (5001, 6000, 2, 5)],
)
def test_grids_by_frequency(from_mhz, to_mhz, first_depth, coarser_zoom):
    for mhz in (from_mhz, to_mhz):
        assert grids.grid_limits(BOOK, mhz)["first_depth"] == first_depth
        assert [grids.coarser_zoom_mm(BOOK, mhz, sar) for sar in (1.4, 1.401)] == [coarser_zoom, None]
    assert (grids.grid_limits(BOOK, 6001), grids.coarser_zoom_mm(BOOK, 6001, 1)) == (None, None)


@pytest.mark.parametrize(
    ("points", "steps", "ratio", "faults"),
    [
        ((7, 7, 7), (5, 5, 5), None, []),
        ((6, 7, 7), (5, 5, 5), None, [("volume", 25)]),
        ((7, 6, 7), (5, 5, 5), None, [("volume", 25)]),
        ((7, 7, 6), (5, 5, 5), None, [("volume", 25)]),
        ((7, 7, 7), (5, 5, 6), None, [("depth", 6)]),
        ((7, 7, 5), (5, 5, 4), 1.5, []),  # 4 + 6 + 9 + 13.5 mm
        ((7, 7, 4), (5, 5, 4), 1.5, [("volume", 19)]),
        ((7, 7, 7), (5, 5, 4), 1.51, [("graded_ratio", 1.51)]),
    ],
)
def test_zoom_scans_at_2450_mhz(points, steps, ratio, faults):
    found = grids.zoom_faults(BOOK, grids.grid_limits(BOOK, 2450), points, steps, ratio)
    assert [(fault.quantity, fault.value) for fault in found] == faults


def test_a_grid_is_taken_as_graded_only_if_it_starts_fine_and_would_be_too_shallow():
    row = grids.grid_limits(BOOK, 5800)  # 22 mm deep
    cases = [(7, 1.4), (7, 2), (22, 1), (23, 1)]
    assert [grids.unprinted_grading(BOOK, row, (7, 7, n), (4, 4, mm)) for n, mm in cases] == [1.5, None, 1.5, None]


def test_two_decibels_are_within_two_decibels():
    assert grids.needs_further_cubes(BOOK, 1.6 / 10**0.2, 1.6)
    assert grids.peaks_to_zoom(BOOK, [1, 1 / 10**0.2, 0.63]) == 2


def test_scaling_factors():
    assert (scaling.power_scaling(23, 24), scaling.power_scaling(24, 23)) == pytest.approx((1.258925, 1))
    assert (scaling.duty_scaling(0.5, 0.8), scaling.duty_scaling(0.8, 0.5)) == pytest.approx((1.6, 1))
    assert (scaling.drift_scaling(-0.61), scaling.drift_scaling(0.1)) == pytest.approx((1.150800, 1))
    assert scaling.drift_limits_db() == pytest.approx((-0.222764, 0.211893), abs=1e-6)
    assert [uncertainty_scaling(percent) for percent in (29, 30, 85.4)] == pytest.approx([1, 1, 1.554])
    assert limits.holder_tolerance_percent(1.25, 1.375) == pytest.approx(-10)


def test_uncertainty():
    assert uncertainty.standard_uncertainty(6, "rectangular", -0.5) == pytest.approx(3**0.5)
    assert uncertainty.expanded_uncertainty(BOOK, uncertainty.combined_uncertainty([3, 4])) == 10


def test_phablets_and_tablets_by_their_diagonals():
    assert [device_types.is_phablet(128, mm) for mm in (96, 96.1)] == [False, True]
    assert [device_types.is_phablet(128, 96, mm) for mm in (150, 150.1)] == [False, True]
    assert [device_types.is_full_size_tablet(160, mm) for mm in (120, 120.1)] == [False, True]


def test_the_distances_of_each_type_of_device():
    types = device_types.DEVICE_TYPES
    distances = {name: {key: mm.read(BOOK) for key, mm in kind.distances.items()} for name, kind in types.items()}
    assert {name: mm for name, mm in distances.items() if mm} == {
        "handset": {"body": 25},
        "usb-dongle": {"body": 5},
        "tablet": {"body": 0},
        "umpc": {"body": 5},
        "ptt": {"face": 25, "body": 0},
        "laptop": {"body": 0},
        "wearable": {"extremity": 0, "face": 10},
    }
    reaches = (device_types.HOTSPOT_REACH, device_types.PHABLET_REACH, types["umpc"].reach["body"])
    assert [reach.read(BOOK) for reach in (*reaches, device_types.DONGLE_TIP_REACH)] == [25, 25, 25, 10]


def test_spellings_of_positions():
    assert position_key("Bottom face") != position_key("Bottom edge") == position_key("Bottom")
    assert position_key("Left Tilt 15 deg") == position_key("Left Tilt")
    assert position_key("Back 15") != position_key("Back")


@pytest.mark.parametrize(
    ("model", "mhz"),
    [("D1900V2", (1786, 2014)), ("CLA-13", (3, 23)), ("D5GHzV2", (4900, 6000)), ("Dipole", None)],
)
def test_the_frequencies_of_a_dipole(model, mhz):
    assert plausibility.dipole_range_mhz(model) == (mhz and pytest.approx(mhz))


def test_how_high_an_area_peak_can_be():
    ratios = [plausibility.highest_peak_ratio(mhz, mass) for mhz in (3000, 3001) for mass in ("1g", "10g")]
    assert ratios == [2.5, 7, 3.5, 20]


@pytest.mark.parametrize(
    ("low_mhz", "high_mhz", "count"),
    # √(100 Δf / f) × (f / 100)^0.2 is 2.498 and 2.501 about 1000 MHz.
    [(987.578, 1012.422, 2), (987.55, 1012.45, 3), (2402, 2480, 3), (450, 512, 5), (915, 915, 1)],
)
def test_the_general_number_of_channels(low_mhz, high_mhz, count):
    assert general_channel_count(low_mhz, high_mhz) == count


@pytest.mark.parametrize(
    ("mhz", "blocks", "small"), [(1.4, 6, 5), (3, 15, 4), (5, 25, 8), (10, 50, 12), (15, 75, 16), (20, 100, 18)]
)
def test_lte_blocks_and_mpr(mhz, blocks, small):
    assert technology_of(known_band("LTE 2")).resource_blocks(known_band("LTE 2"), [], BOOK)[mhz] == blocks
    modes = ("QPSK", "16-QAM", "64-QAM", "256-QAM")
    assert [lte.mpr_db(mode, mhz, small) for mode in modes] == [0, 1, 2, 5]
    assert [lte.mpr_db(mode, mhz, small + 1) for mode in modes] == [1, 2, 3, 5]
    assert [lte.mpr_db("BPSK", mhz, 1), lte.mpr_db("QPSK", 7, 1), lte.mpr_db("QPSK", mhz, None)] == [None] * 3


def test_the_largest_bandwidth_of_each_lte_band():
    numbers = {
        10: (5, 8, 12, 13, 14, 17, 30),
        15: (26,),
        20: (1, 2, 3, 4, 7, 20, 25, 28, 38, 40, 41, 42, 43, 48, 66, 71),
    }
    table = {row["band"]: row["mhz"] for row in BOOK["lte-bandwidths"]["widest"]}
    assert table == {number: mhz for mhz in numbers for number in numbers[mhz]}


def test_the_duty_cycle_of_lte():
    tdd, fdd = known_band("LTE 41"), known_band("LTE 2")
    duty_rule = technology_of(tdd).duty_rule
    assert [duty_rule(*each, BOOK).highest for each in ((tdd, 3), (tdd, 2), (fdd, 3))] == [0.633, 0.433, None]


def test_nr_mpr():
    modulations = ("QPSK", "16-QAM", "64-QAM", "256-QAM")
    assert [nr.mpr_db(f"DFT-s-OFDM {each}") for each in modulations] == [1, 2, 2.5, 4.5]
    assert [nr.mpr_db(f"CP-OFDM {each}") for each in modulations] == [3, 3, 3.5, 6.5]
    assert [nr.mpr_db("DFT-s-OFDM π/2-BPSK", at_edge) for at_edge in (False, True)] == [1.2, 3.5]
    assert [nr.mpr_db("QPSK", True), nr.mpr_db("CP-OFDM BPSK"), nr.mpr_db("OFDMA QPSK")] == [1, None, None]


def test_nr_resource_blocks_by_subcarrier_spacing():
    rows = BOOK["radio-nr-blocks"]["bandwidths"]
    assert [row["mhz"] for row in rows] == [*range(5, 51, 5), *range(60, 101, 10)]
    assert [row["at_15"] for row in rows[:10]] == [25, 52, 79, 106, 133, 160, 188, 216, 242, 270]
    assert [row["at_30"] for row in rows] == [11, 24, 38, 51, 65, 78, 92, 106, 119, 133, 162, 189, 217, 245, 273]
    assert [row["at_60"] for row in rows[1:]] == [11, 18, 24, 31, 38, 44, 51, 58, 65, 79, 93, 107, 121, 135]


def test_allocations_of_100_blocks():
    sizes = {1: Allocation.ONE, 39: None, 40: Allocation.HALF, 60: Allocation.HALF, 61: None, 84: None}
    sizes |= {85: Allocation.FULL, None: None}
    assert {size: allocation_of(size, 100) for size in sizes} == sizes
    assert [missing_offsets(50, 100, measured) for measured in ([], [24], [0, 24, 50])] == [[0, 25, 50], [0, 50], []]
    assert [is_narrow(known_band("LTE 2"), mhz) for mhz in (20, 20.1)] == [False, True]  # the band has 60 MHz


@pytest.mark.parametrize(
    ("rule", "values"),
    [
        ("density-total-ratio", {"limit": 1}),
        ("density-wlan", {"distance_mm": 2}),
        ("density-system-check", {"tolerance_db": 0.66}),
        ("device-sensor", {"inside_trigger_mm": 1}),
        ("device-phablet", {"hotspot_above": 1.2}),
        ("sar-tune-up", {"below_db": 2}),
        ("sar-ptt-duty", {"duty_cycle": 0.5}),
        ("sar-tissue-high-band", {"above_mhz": 3000}),
        ("sar-liquid-temperature", {"lowest_c": 18, "highest_c": 25, "within_c": 2}),
        ("sar-system-check", {"tolerance_percent": 10, "days": 2}),
        ("sar-validation-window", {"within_mhz": 100}),
        ("sar-holder", {"above": 1.2}),
        ("sar-uncertainty", {"required_from": 1.5, "limit_percent": 30}),
        ("sar-plots", {"above": {"general": 1.5, "occupational": 7}}),
        ("sar-simultaneous", {"splsr": {"1g": 0.04, "10g": 0.1}}),
        ("sar-dongle", {"inquiry_from": 1.2}),
        ("sar-hotspot", {"external_w_kg": 1.6}),
        ("sar-phablet", {"distance_mm": 0}),
    ],
)
def test_thresholds_that_only_the_evaluation_reads(rule, values):
    """No function of the rules takes these. The tests of the evaluation try what happens on either side."""
    assert {key: BOOK[rule][key] for key in values} == values
