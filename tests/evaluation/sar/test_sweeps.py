"""A dielectric sweep serves as the tissue verification for each frequency that it spans."""

import pytest

from tests.evaluation.sar.one_band import DAY, csv, one_band
from tests.examples import places

CHECK = {"date": DAY, "frequency [MHz]": 1880, "input_power [mW]": 100, "sar_1g": 4, "target_1g": 40}


def sweep(day, *points):
    """Each point is its frequency in MHz and its permittivity. ε″ = 13.4 gives 1.40 S/m at 1880 MHz."""
    lines = [f"{mhz * 1e6:.4f}, {permittivity}, 13.4" for mhz, permittivity in points]
    return "\n".join(["Title:,HSL-1900", f'Date:,"{day} 08:00:00"', "", "frequency,Tr 1  Data(e'),(e'')", *lines])


def swept(folder, text, scans=({},), **files):
    return one_band(folder, scans, {"tissue.csv": None, "sweeps/a.csv": text, "system_check.csv": csv([CHECK])} | files)


@pytest.mark.parametrize(
    ("points", "permittivities"),
    [
        (((1880, 41), (1900, 40), (1950, 39)), [41]),
        (((1800, 42), (1850, 40), (1880, 39)), [39]),
        (((1800, 42), (1860, 41), (1940, 39)), [40.5]),
        (((1881, 41), (1900, 40), (1950, 39)), []),
        (((1800, 42), (1850, 40), (1879, 39)), []),
    ],
)
def test_a_sweep_is_interpolated_between_its_ends_and_not_beyond(tmp_path, points, permittivities):
    results = swept(tmp_path, sweep("Monday, March 2, 2026", *points))
    assert [row.permittivity for row in results.tissue] == pytest.approx(permittivities)
    assert (("sar.csv", 2) in places(results, "tissue-missing")) == (not permittivities)


@pytest.mark.parametrize(
    ("day", "serves"), [("Saturday, February 28, 2026", True), ("Friday, February 27, 2026", False)]
)
def test_a_sweep_serves_for_two_more_days(tmp_path, day, serves):
    results = swept(tmp_path, sweep(day, (1800, 40), (2000, 40)))
    assert (results.verdict == "pass") == serves


def test_the_report_lists_every_typed_verification_but_only_the_points_that_serve(tmp_path):
    typed = f"date,frequency [MHz],permittivity,conductivity\n{DAY},835,41.5,0.9"
    not_yet_scanned = [{"channel": 9262, "sar_1g": ""}, {"channel": 9538, "sar_1g": "", "date": ""}]
    text = sweep("Monday, March 2, 2026", (1800, 40), (2000, 40))
    results = swept(tmp_path, text, [{}, *not_yet_scanned], **{"tissue.csv": typed})
    assert [row.frequency_mhz for row in results.tissue] == [835, 1880]
