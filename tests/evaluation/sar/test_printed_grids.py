"""The grids on a printout against KDB 865664 D01.

Up to 2 GHz, the steps may be 15 mm in the area scan, and 8 mm and 5 mm in depth in the zoom scan, whose sides are at
least 30 mm. From 2 to 3 GHz the first two are 12 mm and 5 mm.
"""

import pytest

from tests.evaluation.sar.many_rows import LIMB, expected, outcomes, printed, with_cases, with_estimate
from tests.evaluation.sar.one_band import PRINTOUT, one_band

AREA = "Measurement grid: dx=10mm, dy=10mm"
ZOOM = "(7x7x7)/Cube 0: Measurement grid: dx=5mm, dy=5mm, dz=5mm"
CUBE = PRINTOUT[PRINTOUT.index("Zoom Scan") :]


def zoom(x, y, z, points="7x7x7", more="", text=PRINTOUT):
    return printed(ZOOM, f"({points})/Cube 0: Measurement grid: dx={x}mm, dy={y}mm, dz={z}mm{more}", text=text)


def interpolated(step):
    return printed(AREA, f"Interpolated grid: dx={step} mm, dy={step} mm")


def test_the_steps_of_the_area_scan(tmp_path):
    cases = {
        "15 mm": ({}, printed("dy=10mm", "dy=15mm"), ""),
        "16 mm": ({}, printed("dy=10mm", "dy=16mm"), "error"),
        "2 mm": ({}, printed(AREA, "Measurement grid: dx=2mm, dy=2mm"), ""),
        "not printed": ({}, printed(AREA, ""), ""),
        "a tenth of 15 mm": ({}, interpolated("1.500"), ""),
        "a tenth of 16 mm": ({}, interpolated("1.600"), "warning"),
        "8 mm under that label": ({}, interpolated(8), ""),
        "20 mm under that label": ({}, interpolated(20), "error"),
        "15 mm, in one line": ({}, printed(AREA, "Measurement Grid: 15.0 mm x 15.0 mm"), ""),
        "20 mm, in one line": ({}, printed(AREA, "Measurement Grid: 15.0 mm x 20.0 mm"), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-too-coarse") == expected(cases)


def test_the_steps_and_the_size_of_the_zoom_scan(tmp_path):
    in_one_line = "(30.0 mm x 30.0 mm x 30.0 mm): Measurement Grid: {} mm x 6.0 mm x 1.5 mm"
    cases = {
        "on the limits": ({}, zoom(8, 8, 5), ""),
        "too wide": ({}, zoom(8, 8.5, 5), "error"),
        "too deep": ({}, zoom(8, 8, 5.5), "error"),
        "too small": ({}, zoom(5, 5, 5, "7x6x7"), "error"),
        "in the second cube": ({}, PRINTOUT + zoom(10, 10, 5, text=CUBE), "error"),
        "in one line": ({}, printed(ZOOM, in_one_line.format("6.0")), ""),
        "too wide, in one line": ({}, printed(ZOOM, in_one_line.format("10.0")), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-too-coarse") == expected(cases)


def test_the_coarser_zoom_step_goes_by_the_highest_sar_after_scaling(tmp_path):
    # With a factor of 1.2589, a reported SAR of 1.4 W/kg is a measured one of 1.112 W/kg.
    def at_2450(sar, x=8, y=8):
        return zoom(x, y, 5, text=printed("1880", "2450", "0.500", sar))

    cases = {
        "low": ({"sar_1g": 1.11}, at_2450("1.11"), ""),
        "high": ({"sar_1g": 1.12}, at_2450("1.12"), "error"),
        "low, and coarse along one side": ({"sar_1g": 1.11}, at_2450("1.11", x=5), ""),
        "a high estimate": ({"sar_1g": 1.11}, with_estimate(1.12, at_2450("1.11")), "error"),
        "no 1-g SAR": (LIMB, printed("SAR(1 g) = 1.11 W/kg; ", "", text=at_2450("1.11")), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-too-coarse") == expected(cases)


def test_a_system_check_has_no_coarser_zoom_step(tmp_path):
    cases = {"8 mm": ({"sar_1g": "0.500"}, zoom(8, 8, 5, text=printed("1880", "2450")), "error")}
    results = with_cases(tmp_path, cases, table="system_check")
    assert outcomes(results, cases, "scan-too-coarse", "system_check.csv") == expected(cases)


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        (zoom(5, 5, 6, text=printed("1880", "2450")), set()),
        (zoom(8, 8, 5, text=printed("1880", "2450")), {"sar-coarser-zoom"}),
        (zoom(9, 9, 1.4, more="; Graded Ratio: 1.5"), {"sar-graded-grid"}),
    ],
    ids=["neither", "coarser", "graded"],
)
def test_the_report_lists_an_exception_only_if_it_was_used(tmp_path, text, rules):
    results = one_band(tmp_path, [{"scan": "a.txt"}], {"scans/a.txt": text})
    assert {rule.name for rule in results.rules} & {"sar-coarser-zoom", "sar-graded-grid"} == rules


def test_a_grid_that_starts_fine_and_would_be_too_shallow_is_taken_to_be_graded(tmp_path):
    # From 1.4 mm, growing by 1.5, seven points reach 29.1 mm and eight reach 45.0 mm.
    cases = {
        "deep enough if graded": ({}, zoom(5, 5, 1.4, "7x7x8"), ""),
        "too shallow even then": ({}, zoom(5, 5, 1.4), "error"),
        "printed as graded": ({}, zoom(5, 5, 1.4, "7x7x8", "; Graded Ratio: 1.5"), ""),
        "growing too fast": ({}, zoom(5, 5, 1.4, "7x7x8", "; Graded Ratio: 1.6"), "error"),
        "uniform": ({}, PRINTOUT, ""),
    }
    results = with_cases(tmp_path, cases)
    graded = [each.line for each in results.findings if each.cause == "A zoom scan is taken to be graded in depth"]
    assert (graded, outcomes(results, cases, "scan-too-coarse")) == ([2], expected(cases))


def test_near_the_limit_each_peak_within_2_db_needs_a_cube(tmp_path):
    # 2 dB is a factor of 1.585. So this holds from 1.0095 W/kg, and beside a peak of 1.50 W/kg from 0.9464 W/kg.
    def peaks(sar, second, cubes=1):
        text = printed("0.600 W/kg", f"1.50 W/kg\nMaximum value of SAR (measured) = {second} W/kg", "0.500", sar)
        return {"sar_1g": sar}, text + CUBE * (cubes - 1)

    def sought_within(decibels):
        setting = f"Area Scan Setting: Find Secondary Maximum Within: {decibels} dB\nProbe"
        return {"sar_1g": 1.01}, printed("0.500", "1.01", "Probe", setting)

    cases = {
        "one cube for two": (*peaks("1.01", "0.95"), "error"),
        "two cubes": (*peaks("1.01", "0.95", cubes=2), ""),
        "a lower second peak": (*peaks("1.01", "0.94"), ""),
        "further from the limit": (*peaks("1.00", "0.95"), ""),
        "sought within 2 dB": (*sought_within("2.0"), ""),
        "sought within 1.9 dB": (*sought_within("1.9"), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-too-coarse") == expected(cases)
