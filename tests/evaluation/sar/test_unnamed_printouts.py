"""Printouts that no row names, and pages of other systems among DASY printouts. Either may show a higher SAR."""

import pytest

from tests.evaluation.sar.many_rows import AREA_ONLY, FAST, LIMB, accepting, printed, with_estimate
from tests.evaluation.sar.one_band import PRINTOUT, one_band
from tests.examples import found

HEAD = {"exposure": "head", "position": "Left Cheek", "distance [mm]": 0}
OTHER_PAGE = "\fArea Scan Zoom Scan\npsSAR1g [W/kg] 0.400 {}\npsSAR10g [W/kg] 0.200 {}\n"


def higher(tmp_path, scans, cases):
    """For each case, whether its printout is an open error. A case is the printout's text, and what is expected."""
    files = {f"scans/{name}.txt": text for name, (text, _) in cases.items()}
    results = one_band(tmp_path, scans, files, deviations=accepting("implausible", "no row names", "another SAR"))
    assert {each.file for each in found(results, "unused-input")} >= set(files)
    flagged = {each.file for each in found(results, "implausible") if not each.accepted}
    return {name: (text, f"scans/{name}.txt" in flagged) for name, (text, _) in cases.items()}


def sar(value, mhz=1880, over_10g="0.100"):
    return printed("0.500", value, "1880", str(mhz), "0.280", over_10g, "0.600", "0.100")


def test_it_is_held_against_the_rows_on_its_channel_or_else_those_within_100_mhz(tmp_path):
    scans = [{}, {"position": "Top", "sar_1g": 0.2}, {"channel": 9262, "sar_1g": 0.7}, HEAD | {"sar_1g": 0.9}]
    cases = {
        "under the highest": (sar("0.400"), False),
        "on the channel": (sar("0.600"), True),
        "1 MHz above": (sar("0.600", 1881), True),
        "1 MHz above, and lower": (sar("0.400", 1881), False),
        "2 MHz above": (sar("0.600", 1882), False),
        "2 MHz below": (sar("0.600", 1878), False),
        "100 MHz above": (sar("0.400", 1980), False),
        "101 MHz above": (sar("0.400", 1981), True),
        "at the head": (printed("Flat", "Left", text=sar("0.800")), False),
        "above the head's": (printed("Flat", "Left", text=sar("0.950")), True),
    }
    assert higher(tmp_path, scans, cases) == cases


def test_a_row_that_is_2_mhz_away_does_not_count_as_on_its_channel(tmp_path):
    scans = [{}, {"channel": 9410, "sar_1g": 0.7}]
    cases = {"on the channel": (sar("0.600"), True)}
    assert higher(tmp_path, scans, cases) == cases


def test_its_area_scan_counts_even_if_a_row_has_its_sar(tmp_path):
    # More than 0.1 W/kg above the zoom scan: a peak over 2.5 × 0.6 W/kg, or an estimate over 1.2 × 0.6 W/kg.
    cases = {
        "a usual peak": (printed("0.600", "1.50"), False),
        "a high peak": (printed("0.600", "1.51"), True),
        "a usual estimate": (with_estimate(0.72), False),
        "a high estimate": (with_estimate(0.73), True),
        "only a peak, 2.5 times the row": (printed("0.600", "1.25", text=AREA_ONLY), False),
        "only a higher peak": (printed("0.600", "1.30", text=AREA_ONLY), True),
        "only a lower estimate": (AREA_ONLY + FAST.format(0.45), False),
        "only a 10-g SAR": (printed("SAR(1 g) = 0.500 W/kg; ", ""), True),
    }
    assert higher(tmp_path, [{}], cases) == cases


def test_the_printout_of_a_10_g_scan_is_not_held_against_the_1_g_rows(tmp_path):
    scans = [{}, LIMB | {"sar_10g": "1.500"}, LIMB | {"position": "Top", "sar_1g": "2.000", "sar_10g": "0.900"}]
    cases = {
        "a row has its 10-g SAR": (sar("3.000", over_10g="1.500"), False),
        "but for a last digit": (sar("3.000", over_10g="1.501"), False),
        "finer digits that round otherwise": (sar("3.000", over_10g="1.50055"), True),
        "two digits more": (sar("3.000", over_10g="1.502"), True),
        "a row has its 1-g SAR": (sar("2.000", over_10g="0.800"), False),
        "of no row": (sar("3.000", over_10g="1.600"), True),
        "with no 10-g SAR": (printed("; SAR(10 g) = 0.100 W/kg", "", text=sar("0.900")), True),
    }
    assert higher(tmp_path, scans, cases) == cases


def test_where_only_10_g_is_evaluated_only_that_counts(tmp_path):
    cases = {"lower": (sar("3.000", over_10g="0.200"), False), "higher": (sar("0.400", over_10g="0.300"), True)}
    assert higher(tmp_path, [LIMB], cases) == cases


def test_an_input_power_does_not_make_a_scan_of_a_radio_a_system_check(tmp_path):
    with_power = printed("DUT: M1", "DUT: M1; Input Power: 23 dBm", text=sar("1.900"))
    cases = {"WCDMA": (with_power, True), "a carrier": (printed("WCDMA", "CW", text=with_power), False)}
    assert higher(tmp_path, [{}], cases) == cases


def test_other_systems_word_their_sar_in_several_ways(tmp_path):
    cases = {
        "a second zoom scan": ("Area Scan Zoom Scan Zoom Scan\npsSAR1g [W/kg] 0.45 0.40 1.93", True),
        "the area scan's column": ("Area Scan Zoom Scan\npsSAR1g [W/kg] 0.55 0.50", False),
        "the mass first": ("1 gram SAR value : 1.930 W/kg", True),
        "no sign between": ("SAR(1g) 1.93 W/kg", True),
        "beside the limit": ("Limit 1g SAR: 1.6 W/kg\n1g SAR: 0.50 W/kg", False),
        "beside the 10-g SAR": ("10g SAR: 0.90 W/kg\n1g SAR: 0.50 W/kg", False),
    }
    assert higher(tmp_path, [{}], cases) == cases


@pytest.mark.parametrize(
    ("scan", "more", "code"),
    [
        ({}, OTHER_PAGE.format("0.510", "0.900"), "unused-input"),
        ({}, OTHER_PAGE.format("0.511", "0.200"), "implausible"),
        ({}, OTHER_PAGE.format("4.000", "2.000") + "System Check", "unused-input"),
        ({}, "SAR 1g (W/kg) 0.500", None),
        (LIMB, OTHER_PAGE.format("0.900", "0.270"), "unused-input"),
        (LIMB, OTHER_PAGE.format("0.400", "0.300"), "implausible"),
    ],
    ids=["no higher", "higher", "a dipole", "its own SAR again", "no higher over 10 g", "higher over 10 g"],
)
def test_a_page_of_another_system_in_a_file_of_dasy_printouts(tmp_path, scan, more, code):
    scans = [scan | {"scan": "a.txt"}, scan | {"position": "Top", "sar_1g": 0.2, "sar_10g": 0.1}]
    results = one_band(
        tmp_path, scans, {"scans/a.txt": PRINTOUT + more}, deviations=accepting("implausible", "another")
    )
    assert [(each.code, each.accepted) for each in results.findings if each.file == "scans/a.txt"] == [
        (code, False)
    ] * bool(code)


def test_the_other_pages_in_a_file_of_system_checks_are_no_sign(tmp_path):
    text = printed("M1", "D1900V2") + OTHER_PAGE.format("4.000", "2.000")
    results = one_band(tmp_path, files={"scans/a.txt": text})
    assert [each.cause for each in results.findings if each.file == "scans/a.txt"] == ["No row names a printout"]


@pytest.mark.parametrize(
    ("label", "is_a_plot"), [("Adjusted", False), ("Report", False), ("FCC", False), ("Normalised", True)]
)
def test_a_lab_s_note_under_a_printout_is_no_plot_of_another_system(tmp_path, label, is_a_plot):
    results = one_band(tmp_path, [{"scan": "a.txt"}], {"scans/a.txt": f"{PRINTOUT}{label} SAR 1g (W/kg) 0.63"})
    assert any("another SAR system" in each.cause for each in results.findings) == is_a_plot
