"""A row against the printout that it names. Unless a case changes them, both have 0.500 W/kg at 1880 MHz."""

from tests.evaluation.sar.many_rows import (
    AREA_ONLY,
    FAST,
    LIMB,
    accepting,
    expected,
    outcomes,
    printed,
    with_cases,
)
from tests.evaluation.sar.one_band import PRINTOUT, one_band
from tests.examples import found

SECOND_CUBE = "Zoom Scan (7x7x7)/Cube 1: Power Drift = {} dB\nSAR(1 g) = 0.400 W/kg; SAR(10 g) = 0.200 W/kg\n"
OWN_DRIFT_RULE = "title: Drift\ndocument: Our procedure\nstatus: confirmed\nvalues: {limit_db: 0.2}"
DIPOLE = printed("M1", "D1900V2; Pin=250 mW", "1880", "1900", "0.500", "10.0", "0.600", "12.0")


def sar(row, printout):
    return {"sar_1g": row}, printed("0.500", printout)


def drift(row, printout):
    return {"drift [dB]": row}, printed("0.00 dB", f"{printout} dB")


def test_a_row_may_differ_from_its_printout_by_the_rounding_of_both(tmp_path):
    cases = {
        "a last digit higher": (*sar("0.500", "0.501"), ""),
        "two digits higher": (*sar("0.500", "0.502"), "error"),
        "two digits lower": (*sar("0.500", "0.498"), "error"),
        "rounded to two decimals": (*sar("0.50", "0.505"), ""),
        "0.50 that lost its zero": (*sar("0.5", "0.505"), ""),
        "0.5 for 0.506": (*sar("0.5", "0.506"), "error"),
        "1 for 1.20": (*sar("1", "1.20"), "error"),
        "1.2 for 1.206": (*sar("1.2", "1.206"), ""),
        "under a detection limit": ({"sar_1g": "<0.01"}, printed("0.500", "0.002", "0.280", "0.001"), ""),
        "over a detection limit": ({"sar_1g": "<0.01"}, printed("0.500", "0.020", "0.280", "0.001"), "error"),
        "the 10-g SAR": ({"sar_10g": "0.270"}, PRINTOUT, "error"),
        "drift, a last digit off": (*drift("0.05", "0.06"), ""),
        "drift, higher": (*drift("0.05", "0.07"), "error"),
        "drift, of the other sign": (*drift("-0.05", "0.05"), "error"),
        "drift of the second cube": ({"drift [dB]": "0.00"}, PRINTOUT + SECOND_CUBE.format("0.10"), ""),
        "frequency in whole MHz": ({"channel": 9262}, printed("1880", "1852"), ""),
        "the next channel": ({}, printed("1880", "1881"), "error"),
        "another day": ({}, printed("2026-03-02", "2026-03-01"), "error"),
        "a date read day first": ({}, printed("2026-03-02", "2/3/2026"), ""),
        "a date read month first": ({}, printed("2026-03-02", "3/2/2026"), ""),
        "another day, read either way": ({}, printed("2026-03-02", "4/5/2026"), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-mismatch") == expected(cases)


def test_no_deviation_is_needed_for_a_last_digit_and_none_accepts_more(tmp_path):
    cases = {"a last digit": (*sar("0.500", "0.501"), ""), "more": (*sar("0.500", "0.502"), "accepted error")}
    results = with_cases(tmp_path, cases, deviations=accepting("scan-mismatch", "SAR is not its printout's"))
    assert outcomes(results, cases, "scan-mismatch") == expected(cases)


def test_a_last_digit_counts_where_the_verdict_turns_on_it(tmp_path):
    # With a factor of 1.2589 the limit is reached at 1.2709 W/kg. A printed 1.28 is at least 1.275.
    by_duty = {"channel": 9300, "power [dBm]": 24, "duty_cycle [%]": 78.125}
    cases = {
        "the same": (*sar("1.27", "1.27"), ""),
        "may be 1.2705": (*sar("1.270", "1.271"), ""),
        "over the limit": (*sar("1.27", "1.28"), "error"),
        # A printed 1.3 is at least 1.25 W/kg, which a duty cycle of 78.125 % scales to 1.6.
        "on the limit": (by_duty | {"sar_1g": "1.25"}, printed("0.500", "1.3", "1880", "1860"), ""),
        "both over the limit": (*sar("1.28", "1.28"), ""),
    }
    results = with_cases(tmp_path, cases, deviations=accepting("scan-mismatch", "within the limit"))
    assert outcomes(results, cases, "scan-mismatch") == expected(cases)


def test_a_row_with_only_an_area_peak_has_that_of_its_printout(tmp_path):
    # 1.2 × 0.5 + 0.01 = 0.61 W/kg is let go.
    area = {"sar_1g": "", "area_peak": 0.5}
    cases = {
        "a little lower": (area, printed("0.600", "0.610", text=AREA_ONLY), ""),
        "far lower": (area, printed("0.600", "0.611", text=AREA_ONLY), "error"),
        "the fast estimate": (area, printed("0.600", "0.800", text=AREA_ONLY) + FAST.format(0.5), ""),
        "beside a zoom scan": ({"area_peak": 0.1}, PRINTOUT, ""),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "scan-mismatch") == expected(cases)


def test_a_system_check_against_its_printout(tmp_path):
    own = {"input_power [mW]": 250, "sar_1g": "10.0"}
    cases = {
        "the same": (own, DIPOLE, ""),
        "another power": (own | {"input_power [mW]": 100}, DIPOLE, "error"),
        "10 that lost its zero": (own | {"sar_1g": "10"}, printed("10.0", "10.1", text=DIPOLE), ""),
        "10 for 10.4": (own | {"sar_1g": "10"}, printed("10.0", "10.4", text=DIPOLE), "error"),
    }
    results = with_cases(tmp_path, cases, table="system_check")
    assert outcomes(results, cases, "scan-mismatch", "system_check.csv") == expected(cases)


def test_a_system_check_that_gives_only_its_sar_at_one_watt(tmp_path):
    # 10.00 W/kg from 250 mW is 40.00 W/kg at 1 W. Half a digit of each, taken four times, is 0.04 W/kg.
    def at_1_w(value):
        return {"input_power [mW]": None, "sar_1g": value}

    text = printed("10.0", "10.00", text=DIPOLE)
    cases = {
        "lowest": (at_1_w("39.96"), text, ""),
        "highest": (at_1_w("40.04"), text, ""),
        "beyond": (at_1_w("40.05"), text, "error"),
        "no power is printed": (at_1_w("42.00"), printed("; Pin=250 mW", "", text=text), ""),
    }
    results = with_cases(tmp_path, cases, table="system_check")
    assert outcomes(results, cases, "scan-mismatch", "system_check.csv") == expected(cases)


def test_a_system_check_whose_input_power_stands_in_a_header(tmp_path):
    own = {"input_power [mW]": None, "sar_1g": None, "SAR 1g (250 mW)": "10.0"}
    cases = {"the same": (own, DIPOLE, ""), "another power": (own, printed("250 mW", "200 mW", text=DIPOLE), "error")}
    results = with_cases(tmp_path, cases, table="system_check")
    assert outcomes(results, cases, "scan-mismatch", "system_check.csv") == expected(cases)


def test_the_drift_of_the_row_and_of_the_printout_are_both_limited(tmp_path):
    # ±5 % is −0.223 to +0.212 dB.
    cases = {
        "a fall within": ({"drift [dB]": -0.22}, None, ""),
        "a fall beyond": ({"drift [dB]": -0.23}, None, "error"),
        "a rise within": ({"drift [dB]": 0.21}, None, ""),
        "a rise beyond": ({"drift [dB]": 0.22}, None, "error"),
        "only in the printout": (*drift("0.00", "-0.30"), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "drift-exceeded") == expected(cases)


def test_a_drift_on_a_labs_own_limit_in_db_is_within_it(tmp_path):
    files = {"lab/lab.yaml": "format: 1\nname: Example Lab", "lab/rules/sar-drift.yaml": OWN_DRIFT_RULE}
    cases = {
        "fall": (*drift("-0.20", "-0.20"), ""),
        "rise": (*drift("0.20", "0.20"), ""),
        "beyond": ({"drift [dB]": -0.21}, None, "error"),
    }
    assert outcomes(with_cases(tmp_path, cases, files, lab="lab"), cases, "drift-exceeded") == expected(cases)


def test_a_drift_is_only_a_warning_if_all_of_it_is_scaled_into_the_sar(tmp_path):
    cases = {
        "the row has it": (*drift("-0.50", "-0.50"), "warning"),
        "but for a last digit": (*drift("-0.50", "-0.51"), "warning"),
        "a little more is printed": (*drift("-0.50", "-0.5105"), "error"),
        "the row has less": (*drift("-0.30", "-0.50"), "error"),
    }
    results = with_cases(tmp_path, cases, sar={"scale_drift": True})
    assert outcomes(results, cases, "drift-exceeded") == expected(cases)


def test_what_a_plot_must_show(tmp_path):
    steps = "Measurement grid: dx=5mm, dy=5mm, dz=5mm"
    cases = {
        "all of it": ({}, PRINTOUT, ""),
        "a date that can be two days": ({}, printed("2026-03-02", "2/3/2026"), ""),
        "no 10-g SAR": ({}, printed("; SAR(10 g) = 0.280 W/kg", ""), ""),
        "no zoom scan": ({}, AREA_ONLY, "warning"),
        "no zoom scan, over 10 g": (LIMB, AREA_ONLY, "warning"),
        "no steps": ({}, printed(steps, ""), "warning"),
        "steps over the first cube only": ({}, PRINTOUT + SECOND_CUBE.format("0.00"), ""),
        "the area scan of a row with no SAR": ({"sar_1g": "", "area_peak": 0.6}, AREA_ONLY, ""),
        "a conductivity of zero": ({}, printed("σ = 1.4", "σ = 0"), "warning"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "report-content-missing") == expected(cases)


def test_the_phantom_suits_the_position(tmp_path):
    def head(position):
        return {"exposure": "head", "position": position, "distance [mm]": 0}

    cases = {
        "left cheek": (head("Left Cheek"), printed("Flat", "Left"), ""),
        "right cheek on the left": (head("Right Cheek"), printed("Flat", "Left"), "error"),
        "no side": (head("Mouth"), PRINTOUT, ""),
        "no section": ({}, printed("Phantom section: Flat Section", ""), ""),
        "the left edge": ({"position": "Left"}, printed("Flat", "Left"), "error"),
        "a shorter label": ({}, printed("Phantom section: Flat Section", "Section: RightHead"), "error"),
    }
    assert outcomes(with_cases(tmp_path, cases), cases, "implausible") == expected(cases)


def test_a_printout_that_cannot_be_read_is_an_error_only_if_a_row_names_it(tmp_path):
    results = one_band(tmp_path, [{"scan": "a.txt"}], {"scans/b.txt": "Notes"})
    assert [(each.file, each.severity) for each in found(results, "scan-unreadable")] == [
        ("sar.csv", "error"),
        ("scans/b.txt", "warning"),
    ]
