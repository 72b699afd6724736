"""Cells and headers as filed reports have them."""

from rfreport.job.values.quantities import Power, read_power
from tests.job.making import load, problem


def test_a_tolerance_may_be_named():
    assert read_power("-17.0dBm (tolerance: +/- 3dB)") == Power(-17, 3)


def test_a_calibration_in_unknown_words_is_answered_with_what_to_type(tmp_path):
    assert "or None if" in problem(tmp_path, {"equipment.csv": "description,serial,calibrated,due\nAmp,12,Each time,"})


def test_a_channel_in_megahertz_is_the_frequency_of_a_source(tmp_path):
    keys = "format: 1\nreport: {number: R}\ndevice: {model: M}\nrules: {fcc: kdb447498-d01v06}\n"
    job = load(
        tmp_path, {"job.yaml": keys, "sources.csv": "source,Channel (MHz),power [dBm],distance [mm]\nBT,2402,1,5"}
    )
    assert job.sources.rows[0].frequency.low_mhz == 2402
