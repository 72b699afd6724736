"""A mode, bandwidth or channel with no power is a warning, and an error if `sar.bands` declares it."""

import pytest

from tests.evaluation.sar.one_band import csv, one_band
from tests.examples import found


def gaps(folder, band, limits, powers, **declared):
    """The severity of each gap, by its description without the band's name."""
    files = {
        "tune_up.csv": csv([{"band": band, "tune_up [dBm]": 24, "gain [dBi]": 0} | cells for cells in limits]),
        "conducted_power.csv": csv([{"band": band, "power [dBm]": 23} | cells for cells in powers]),
    }
    results = one_band(folder, [], files, {"bands": {band: declared}})
    return {each.detail.removeprefix(f"{band}, "): each.severity for each in found(results, "power-missing")}


@pytest.mark.parametrize(
    ("declared", "of_mode", "of_channel", "more"),
    [
        ({}, "warning", "warning", {}),
        ({"modes": ["802.11g", "802.11n"]}, "error", "warning", {"802.11n has none.": "error"}),
        ({"modes": ["802.11b"]}, "warning", "error", {}),
        ({"bandwidths": ["20 MHz"]}, "warning", "error", {}),
        ({"bandwidths": ["20 MHz"], "modes": ["802.11g"]}, "error", "warning", {}),
        ({"bandwidths": ["40 MHz"]}, "warning", "warning", {"40 MHz in any mode has none.": "error"}),
    ],
)
def test_a_mode_and_a_channel_with_no_power(tmp_path, declared, of_mode, of_channel, more):
    powers = [{"mode": "802.11b", "channel": channel} for channel in (1, 6)]
    found_gaps = gaps(tmp_path, "WLAN 2.4", [{"mode": "802.11b"}, {"mode": "802.11g"}], powers, **declared)
    assert found_gaps == {"802.11g has none.": of_mode, "802.11b has none near 2462 MHz.": of_channel} | more


@pytest.mark.parametrize(
    ("declared", "severity"), [({"bandwidths": ["20 MHz"]}, "error"), ({"modes": ["802.11g"]}, "warning")]
)
def test_an_excluded_band_needs_its_powers_only_if_it_is_declared(tmp_path, declared, severity):
    found_gaps = gaps(tmp_path, "WLAN 2.4", [{"mode": "802.11b", "tune_up [dBm]": 0}], [], **declared)
    assert found_gaps["802.11b has none."] == severity
    assert not any("any mode" in gap for gap in found_gaps)


@pytest.mark.parametrize(
    ("declared", "of_allocation", "of_bandwidth"),
    [
        ({}, "warning", "warning"),
        ({"modes": ["QPSK"]}, "error", "warning"),
        ({"bandwidths": ["10 MHz"]}, "error", "warning"),
        ({"bandwidths": ["5 MHz"]}, "warning", "error"),
        ({"bandwidths": ["5 MHz", "10 MHz"], "modes": ["16QAM"]}, "warning", "warning"),
    ],
)
def test_an_allocation_and_a_bandwidth_with_no_power(tmp_path, declared, of_allocation, of_bandwidth):
    limits = [{"mode": "QPSK", "bandwidth [MHz]": mhz} for mhz in (5, 10)]
    signal = {"mode": "QPSK", "bandwidth [MHz]": 10, "rb_offset": 0, "channel": 23230}
    found_gaps = gaps(tmp_path, "LTE 13", limits, [signal | {"rb_size": size} for size in (1, 25)], **declared)
    found_gaps.pop("16-QAM has none.", None)
    assert found_gaps == {"10 MHz QPSK lacks 100 % RB.": of_allocation, "5 MHz QPSK has none.": of_bandwidth}


@pytest.mark.parametrize(("upper_range", "is_asked"), [("1890-1910 MHz", True), ("1895-1910 MHz", False)])
def test_a_range_needs_a_power_in_each_bandwidth_that_fits_into_it(tmp_path, upper_range, is_asked):
    signal = {"mode": "QPSK", "bandwidth [MHz]": 20, "rb_offset": 0, "channel": 18700}
    powers = [signal | {"rb_size": size} for size in (1, 50, 100)]
    found_gaps = gaps(tmp_path, "LTE 2", [{"mode": "QPSK"}], powers, ranges=["1850-1870 MHz", upper_range])
    assert any("has none near" in gap for gap in found_gaps) == is_asked
