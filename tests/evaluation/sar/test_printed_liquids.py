"""The conductivity and permittivity on a printout against the tissue verifications of its day."""

import pytest

from tests.evaluation.sar.many_rows import expected, outcomes, printed, with_cases
from tests.evaluation.sar.one_band import DAY


def judged(tmp_path, readings, cases, scan_mhz=1880):
    """`readings` are liquid, MHz and conductivity. `cases` gives the outcome for each printed conductivity."""
    lines = [f"{DAY},{liquid},{mhz},40,{conductivity}" for liquid, mhz, conductivity in readings]
    files = {"tissue.csv": "\n".join(["date,liquid,frequency [MHz],permittivity,conductivity", *lines])}
    row = {"band": "Link", "mode": "FM", "channel": 1, "frequency [MHz]": scan_mhz}
    rows = {value: (row, printed("σ = 1.4", f"σ = {value}", "1880", str(scan_mhz)), "") for value in cases}
    return outcomes(with_cases(tmp_path, rows, files), rows, "scan-mismatch")


def between(under, lowest, highest, over):
    return {under: "error", lowest: "", highest: "", over: "error"}


# The targets are the same from 1800 to 2000 MHz. Half a digit of the reading and of the printout add 0.001 S/m.
READINGS = {
    "at the frequency": ([("", 1880, "1.400")], between("1.398", "1.399", "1.401", "1.402")),
    "half a MHz away": ([("", 1880.5, "1.400")], between("1.398", "1.399", "1.401", "1.402")),
    "two at the frequency": ([("", 1880, "1.38"), ("", 1880, "1.420")], between("1.374", "1.375", "1.425", "1.426")),
    # 5 % of 1.4 is 0.07.
    "one MHz away": ([("", 1881, "1.400")], between("1.328", "1.329", "1.471", "1.472")),
    "100 MHz away": ([("", 1980, "1.400")], between("1.328", "1.329", "1.471", "1.472")),
    "the nearest on each side": (
        [("", 1800, "1.320"), ("", 1850, "1.370"), ("", 1900, "1.420"), ("", 1950, "1.460")],
        between("1.368", "1.369", "1.421", "1.422"),
    ),
    "another liquid": ([("A", 1880, "1.400"), ("B", 1890, "1.440"), ("A", 1900, "1.420")], {"1.440": "error"}),
    "a liquid with no name, far away": ([("", 835, "0.900"), ("", 1900, "1.400")], {"1.460": "", "0.900": "error"}),
    # The line from 880 to 1900 MHz has 1.390 at 1880 MHz, and 95 % of that is 1.3205.
    "a broadband liquid, also in a lower band": (
        [("A", 880, "0.890"), ("A", 1900, "1.400")],
        between("1.319", "1.320", "1.401", "1.402") | {"0.890": "error"},
    ),
    # The line from 1860 to 2460 MHz has 1.414 at 1880 MHz, and 105 % of that is 1.4847.
    "a broadband liquid, also in a higher band": (
        [("A", 1860, "1.400"), ("A", 2460, "1.820")],
        between("1.398", "1.399", "1.485", "1.486") | {"1.820": "error"},
    ),
}


@pytest.mark.parametrize("name", READINGS)
def test_the_conductivity_that_a_scan_may_use(tmp_path, name):
    readings, cases = READINGS[name]
    assert judged(tmp_path, readings, cases) == cases


def test_a_liquid_may_follow_the_slope_of_its_targets(tmp_path):
    # The target is 1.80 S/m at 2450 MHz and 1.96 at 2600, so 1.85 at 2500: over 5 % lower. 95 % of that is 1.76.
    cases = between("1.750", "1.765", "2.059", "2.060") | {"1.853": ""}
    assert judged(tmp_path, [("", 2600, "1.960")], cases, scan_mhz=2500) == cases


def test_a_liquid_with_no_target_may_be_five_per_cent_off_its_reading(tmp_path):
    cases = {"7.50": "", "8.00": "error"}
    assert judged(tmp_path, [("", 7550, "7.30")], cases, scan_mhz=7490) == cases


def test_the_permittivity_is_compared_too(tmp_path):
    cases = {
        "as verified": ({}, printed("εr = 40", "εr = 40.4"), ""),
        "another": ({}, printed("εr = 40", "εr = 41.0"), "error"),
        "not printed": ({}, printed("σ = 1.4 S/m; εr = 40;", ""), ""),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-mismatch") == expected(cases)
