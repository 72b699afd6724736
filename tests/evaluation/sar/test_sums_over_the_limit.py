"""SPLSR and combined measurements. Expected values are worked out by hand."""

import pytest

from rfreport.evaluation.simultaneous.separation import as_pair, lenders_of_peaks, sides_of
from rfreport.evaluation.sum_terms import Basis, Term
from rfreport.evaluation.sums import height_gap_mm, point_at, separation_mm
from tests.evaluation.sar.summing import (
    BLUETOOTH,
    CELL,
    CELL_5,
    LTE,
    WIFI,
    WIFI_2,
    back,
    mimo_limits,
    rows,
    said,
    together,
)

THREE = ["WCDMA 2", "WLAN 2.4", "Bluetooth"]


def term(name, antenna, w_kg=0.5, x_mm=None):
    location_mm = None if x_mm is None else (x_mm, 0, 0)
    return Term(name, w_kg, Basis.MEASURED, location_mm, member="All", antenna=antenna)


@pytest.mark.parametrize(("first_z", "second_z", "mm"), [(2, 14, 13), (14, 2, 13), (None, 14, 5), (14, None, 5)])
def test_the_separation_of_two_peaks(first_z, second_z, mm):
    first, second = point_at(0, 0, first_z), point_at(3, 4, second_z)
    assert (separation_mm(first, second), height_gap_mm(first, second)) == (mm, (mm**2 - 5**2) ** 0.5)


def test_antennas_count_as_one_through_a_third_that_is_colocated_with_both():
    terms = [term(name, f"Ant {number}") for number, name in enumerate("ABCDE", start=1)]
    sides = sides_of(terms, [["Ant 1", "Ant 2"], ["Ant 4", "Ant 9"], ["Ant 2", "Ant 3"]])
    assert [[each.name for each in side] for side in sides] == [["A", "B", "C"], ["D"], ["E"]]


def test_a_peak_is_lent_only_on_one_antenna_and_by_a_band_that_is_no_lower():
    lender, unnamed = term("Lender", "Main", 0.7, 10), term("No antenna", None, 0.9, 20)
    equal, higher = term("Equal", "Main", 0.7), term("Higher", "Main", 0.8)
    assert lenders_of_peaks([lender, unnamed, equal, higher, term("Other", None)]) == {equal: lender}


def test_a_side_has_no_peak_while_one_of_its_terms_has_none():
    located, partly = (term("A", "Main", x_mm=0),), (term("B", "Aux", x_mm=50), term("C", "Aux"))
    assert as_pair(located, partly)[1].location_mm is None


@pytest.mark.parametrize(("mm", "verdict"), [(199.9, "evaluation-required"), (200, "pass")])
def test_splsr_may_be_on_its_limit(run, mm, verdict):
    # 4^1.5 / 200 is 0.04.
    scans = [back("WCDMA 2", 2, 0), back("WLAN 2.4", 2, mm)]
    results = run([CELL, WIFI], scans, simultaneous=[["WWAN", "WLAN"]])
    (row,) = rows(results, "splsr")
    assert (row.verdict, row.members) == (verdict, ("WWAN", "WLAN"))
    assert "sar-colocated" not in {rule.name for rule in results.rules}


def test_a_pair_of_chains_is_named_by_its_antennas_and_the_summary_has_the_highest_ratio(run):
    scans = [back("WLAN 2.4", 0.5, 0, antenna="W1"), back("WLAN 2.4", 0.5, 50, antenna="W2"), back("WCDMA 2", 0.7, 150)]
    results = run([CELL, WIFI, WIFI_2], scans, simultaneous=[["WWAN", "WLAN"]], more_tables={"tune_up": mimo_limits()})
    assert rows(results, "splsr")[-1].members == ("WLAN 2.4 on W1", "WLAN 2.4 on W2")
    assert [row.splsr for row in results.band_summary] == pytest.approx([1.2**1.5 / 100, 1 / 50, 1 / 50])


def test_a_cleared_pair_stands_for_every_lower_band_with_its_peaks(run):
    bands = {"WCDMA 2": 0.79, "WCDMA 5": 0.78, "LTE 13": 0.77}
    scans = [
        *(back(band, sar, 100) for band, sar in bands.items()),
        back("WLAN 2.4", 0.5, 0),
        back("Bluetooth", 0.4, 0),
    ]
    results = run(
        [CELL, CELL_5, LTE, WIFI, ("Bluetooth", "W1", 15)], scans, simultaneous=[["WWAN", "WLAN", "Bluetooth"]]
    )
    assert [row.terms[0].stands_for for row in rows(results, "splsr")] == [("WCDMA 5", "LTE 13")]
    assert "sar-colocated" in {rule.name for rule in results.rules}


def test_a_band_whose_sum_is_on_the_limit_but_for_float_arithmetic_needs_no_splsr(run):
    # As floats, 1.6 − 1.37 is a hair under 0.23.
    scans = [back("WLAN 2.4", 1.37, 0), back("WCDMA 2", 0.3, 100), back("WCDMA 5", 0.23, 1)]
    results = run([CELL, CELL_5, WIFI], scans, simultaneous=[["WLAN", "WWAN"]])
    assert {row.group_verdict for row in results.simultaneous} == {"pass"}


def test_an_excluded_band_has_its_peak_at_its_own_antenna(run):
    places = {"Main": {"x": "0 mm", "y": "0 mm"}, "B": {"x": "80 mm", "y": "0 mm"}}
    keys = {"sar": {"antenna_locations": places}, "simultaneous": [["WWAN", "Bluetooth"]]}
    results = run([CELL, ("Bluetooth", "B", 10)], [back("WCDMA 2", 1.5, 10)], **keys)
    assert [row.separation_mm for row in rows(results, "splsr")] == [70]


def test_the_finding_says_what_is_not_cleared(run):
    scans = [back("WCDMA 2", 0.7, 0), back("WLAN 2.4", 0.7, 0), back("Bluetooth", 0.3, 90)]
    (finding,) = said(run([CELL, WIFI, BLUETOOTH], scans, simultaneous=[THREE]), "are not cleared")
    assert "sum of SAR: 1.700 W/kg against 1.6 W/kg" in finding.detail
    assert finding.detail.endswith("; SPLSR of WCDMA 2 and WLAN 2.4: the peaks are at one point.")


class TestMeasuredTogether:
    def run_with(self, run, measured, sar=(0.7, 0.7, 0.7), peaks_mm=(0, 2, 4), radios=(CELL, WIFI, BLUETOOTH), **keys):
        scans = [back(*each) for each in zip(THREE, sar, peaks_mm, strict=True)]
        return run(radios, scans, simultaneous=[THREE], more_tables={"combined_sar": measured}, **keys)

    PAIRS = tuple(together(f"{THREE[one]} + {THREE[other]}", 1.3) for one, other in ((0, 1), (0, 2), (1, 2)))

    def test_three_are_no_cluster_if_splsr_separates_two_of_them(self, run):
        # 1.4^1.5 is 1.657, so SPLSR clears a pair from 41.4 mm on.
        results = self.run_with(run, list(self.PAIRS), peaks_mm=(0, 30, 60))
        assert {row.group_verdict for row in results.simultaneous} == {"pass"}

    @pytest.mark.parametrize(("bluetooth", "verdict"), [(0.2, "pass"), (0.21, "evaluation-required")])
    def test_a_cluster_may_be_on_the_limit(self, run, bluetooth, verdict):
        tag = {
            "name": "Tag",
            "reported_sar": {"body": "0.1 W/kg"},
            "reference": "R",
            "location": {"x": "90 mm", "y": "0 mm"},
        }
        scans = [back(*each) for each in zip(THREE, (0.7, 0.7, bluetooth), (0, 2, 4), strict=True)]
        keys = {"sar": {"external_transmitters": [tag]}, "more_tables": {"combined_sar": list(self.PAIRS)}}
        results = run([CELL, WIFI, BLUETOOTH], scans, simultaneous=[[*THREE, "Tag"]], **keys)
        assert {row.group_verdict for row in results.simultaneous} == {verdict}
        assert bool(rows(results, "colocated-sum")) == (verdict != "pass")

    def test_the_highest_measurement_decides_even_if_the_sum_is_within_the_limit(self, run):
        measured = [together(" + ".join(THREE), sar) for sar in (1.4, 1.61)]
        results = self.run_with(run, measured, sar=(0.5, 0.5, 0.5))
        assert [(row.value, row.group_verdict) for row in rows(results, "measurement")] == [(1.61, "fail")]
        assert not said(results, "No sum needs")

    def test_a_measurement_that_no_sum_needs_is_still_held_against_the_limit(self, run):
        measured = [together("WCDMA 2 + Radar", sar) for sar in (1.6, 1.61)]
        results = self.run_with(run, measured, sar=(0.5, 0.5, 0.5))
        assert [[each.line for each in said(results, words)] for words in ("No sum needs", "over the limit")] == [
            [2],
            [3],
        ]

    @pytest.mark.parametrize(
        ("typed", "members"), [("WWAN + WLAN", ("WWAN", "WLAN")), ("WCDMA II on Main + W1", ("WCDMA 2", "WLAN 2.4"))]
    )
    def test_its_row_names_the_members_or_else_the_bands(self, run, typed, members):
        scans, more = [back("WCDMA 2", 0.9), back("WLAN 2.4", 0.8)], {"combined_sar": [together(typed, 1.2)]}
        results = run([CELL, WIFI], scans, simultaneous=[["WWAN", "WLAN"]], more_tables=more)
        assert [row.members for row in rows(results, "measurement")] == [members]
