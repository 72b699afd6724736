"""A row's channel against its band, its frequency and the ranges that the device uses."""

import pytest

from tests.evaluation.sar.plans import declared, found, power, severity_of


@pytest.mark.parametrize(
    ("band", "channel", "typed", "mhz", "severity"),
    [
        ("WCDMA 2", 9262, "1852.4", 1852.4, None),
        ("WCDMA 2", 9262, "1852", 1852.4, None),  # rounded to whole MHz
        ("WCDMA 2", 9262, "1852.0", 1852.4, "error"),
        ("WCDMA 2", 9262, "1852.8", 1852.4, "error"),
        ("LTE 2", 18905, "1880", 1880.5, None),  # half a digit away
        ("NR n41", 518598, "2593.00", 2592.99, None),  # the raster misses 2593 MHz by 10 kHz
        ("NR n41", 518598, "2593.01", 2592.99, "error"),
    ],
)
def test_a_frequency_must_be_that_of_its_channel_within_its_digits(tmp_path, band, channel, typed, mhz, severity):
    results = declared(tmp_path, power(band, 23, channel=channel, mhz=typed))
    assert results.channels == [(channel, pytest.approx(mhz))]
    assert severity_of(results, "A channel and its frequency disagree") == severity


@pytest.mark.parametrize(("typed", "meant"), [("1880", (9400, 1880)), ("", (4182, None)), ("836.4", (4182, None))])
def test_a_channel_of_another_band_is_settled_only_by_a_frequency_of_this_one(tmp_path, typed, meant):
    results = declared(tmp_path, power("WCDMA 2", 23, channel=4182, mhz=typed))
    assert (results.channels, severity_of(results, "A channel does not exist")) == ([meant], "error")


def test_the_message_gives_adjoining_channel_numbers_as_one_span(tmp_path):
    (finding,) = found(declared(tmp_path, power("WLAN 6", 10, mode="802.11ax", channel=300)), "A channel does not")
    assert "has channels 1 to 233, not 300" in finding.detail


@pytest.mark.parametrize(("channel", "severity"), [(9299, "error"), (9300, None), (9350, None), (9351, "error")])
def test_a_channel_must_lie_in_one_of_the_ranges_of_its_band(tmp_path, channel, severity):
    """Channel 9300 is 1860 MHz, and channel 9350 is 1870 MHz."""
    sar = {"bands": {"WCDMA 2": {"ranges": ["1860-1870 MHz", "1890-1910 MHz"]}}}
    results = declared(tmp_path, power("WCDMA 2", 23, channel=channel), sar=sar)
    assert severity_of(results, "A channel lies outside the ranges") == severity


@pytest.mark.parametrize(
    ("rows", "cause", "severity"),
    [
        (power("LTE 2", 23), "", None),
        (power("LTE 2", 23, rb_offset=""), "An LTE row does not give its allocation", "error"),
        (power("WLAN 5.2", 13, channel=37), "A channel does not suit its bandwidth", "error"),
        (power("Wi-Fi HaLow", 13, mhz=915), "A band is not known", "error"),
        (power("CDMA BC0", 23, mhz=836), "A band is taken to have no test procedure", "warning"),
    ],
)
def test_a_row_that_cannot_follow_its_procedure_is_named(tmp_path, rows, cause, severity):
    assert severity_of(declared(tmp_path, rows), cause) == severity
