"""When a larger band covers a smaller one, and what is still scanned in the smaller."""

import pytest

from tests.evaluation.sar.benches import at
from tests.evaluation.sar.plans import deviation, limit, lte_scans, planned, power, radio, scan, severity_of, to_scan

NO_COVER = "A declared cover does not hold"
GRIP = {"Grip": {"cause": "sensor", "trigger": {"Back": "11 mm"}}}


def covers(results):
    return {row.band: row.covered_by for row in results.bands if row.covered_by}


def test_the_aggregation_of_a_band_whose_cover_is_covered_too_is_scanned(tmp_path):
    rows = radio("LTE 17", 23) + radio("LTE 12", 23) + radio("LTE 85", 23) + lte_scans("LTE 85", "Back", 0.5)
    results = planned(tmp_path, rows, sar={"bands": {"LTE 17": {"covered_by": "LTE 12"}}, "uplink_ca": ["CA_17B"]})
    assert covers(results) == {"LTE 17": "LTE 85", "LTE 12": "LTE 85"}
    assert to_scan(results, "band", "aggregation") == {("LTE 17", "CA_17B")}


def test_the_aggregation_of_a_covered_band_is_scanned_in_each_power_state(tmp_path):
    rows = [row for band in ("LTE 2", "LTE 25") for row in radio(band, 23) + radio(band, 18, state="Grip")]
    rows += lte_scans("LTE 25", "Back", 0.3) + lte_scans("LTE 25", "Top", 0.6)
    rows += lte_scans("LTE 25", "Back", 0.7, state="Grip")
    results = planned(tmp_path, rows, {"body": at(0, "Back", "Top")}, sar={"states": GRIP, "uplink_ca": ["CA_2C"]})
    assert to_scan(results, "band", "state", "position") == {("LTE 2", None, "Top"), ("LTE 2", "Grip", "Back")}


def test_its_hotspot_scan_with_aggregation_serves_for_the_body(tmp_path):
    rows = radio("LTE 2", 23) + radio("LTE 25", 23) + lte_scans("LTE 25", "Back", 0.5, "hotspot")
    rows += scan("LTE 2", "Back", 0.4, "hotspot", aggregation="CA_2C", dbm=23)
    assert to_scan(planned(tmp_path, rows, {"body": at(10, "Back"), "hotspot": at(10, "Back")}), "band") == set()


@pytest.mark.parametrize(
    ("own", "theirs", "severity"),
    [
        ({}, {"duty_cycle": "63.3 %"}, None),  # LTE TDD never transmits for longer
        ({}, {"duty_cycle": "63 %"}, "error"),
        ({"duty_cycle": "40 %"}, {"duty_cycle": "40 %"}, None),
        ({"duty_cycle": "41 %"}, {"duty_cycle": "40 %"}, "error"),
        ({"power_class": 2}, {"power_class": 3}, "error"),
        ({"power_class": 2}, {"power_class": 2}, None),
        ({"power_class": 3}, {"power_class": 3}, None),
    ],
)
def test_a_cover_needs_a_duty_cycle_and_a_power_class_that_are_no_lower(tmp_path, own, theirs, severity):
    bands = {"LTE 38": {"covered_by": "LTE 41", **own}, "LTE 41": theirs}
    results = planned(tmp_path, limit("LTE 38", 23) + limit("LTE 41", 23), sar={"bands": bands})
    assert severity_of(results, NO_COVER) == severity


@pytest.mark.parametrize(("class_3_dbm", "covered"), [(23, {"LTE 38": "LTE 41"}), (23.1, {})])
def test_the_limits_of_both_power_classes_must_be_covered(tmp_path, class_3_dbm, covered):
    rows = limit("LTE 41", 23, power_class=3) + limit("LTE 41", 26, power_class=2)
    rows += limit("LTE 38", class_3_dbm, power_class=3) + limit("LTE 38", 26, power_class=2)
    assert covers(planned(tmp_path, rows)) == covered


@pytest.mark.parametrize(("dbm", "severity"), [(23, None), (23.1, "error")])
def test_a_power_of_the_smaller_band_may_reach_the_limit_of_the_larger(tmp_path, dbm, severity):
    rows = limit("LTE 25", 23) + power("LTE 2", dbm)
    results = planned(tmp_path, rows, sar={"bands": {"LTE 2": {"covered_by": "LTE 25"}}})
    assert severity_of(results, NO_COVER) == severity


@pytest.mark.parametrize(
    ("rows", "bands"),
    [
        (limit("LTE 2", 23, antenna="A") + limit("LTE 25", 23, antenna="B"), {}),
        (limit("LTE 25", 23), {"LTE 2": {"bandwidths": ["20 MHz"]}, "LTE 25": {"bandwidths": ["20 MHz"]}}),
        (limit("LTE 2", 23) + limit("LTE 25", 23), {"LTE 25": {"ranges": ["1850-1910 MHz"]}}),
    ],
)
def test_no_cover_is_found_on_another_antenna_without_a_limit_or_of_the_same_width(tmp_path, rows, bands):
    assert covers(planned(tmp_path, rows, sar={"bands": bands})) == {}


def test_the_widest_of_two_covers_serves(tmp_path):
    """Band 85 lacks 1.4 MHz, so it does not cover band 12."""
    bands = {"LTE 12": {"bandwidths": ["1.4 MHz"]}}
    results = planned(tmp_path, limit("LTE 17", 23) + limit("LTE 12", 23) + limit("LTE 85", 23), sar={"bands": bands})
    assert covers(results) == {"LTE 17": "LTE 85"}


@pytest.mark.parametrize(
    ("own", "theirs", "severity"),
    [
        ({"ranges": ["1850-1860 MHz", "1900-1910 MHz"]}, {"ranges": ["1850-1870 MHz", "1890-1915 MHz"]}, None),
        ({"ranges": ["1850-1860 MHz", "1880-1910 MHz"]}, {"ranges": ["1850-1870 MHz", "1890-1915 MHz"]}, "error"),
        ({"covered_by": "LTE 2"}, {}, "error"),
    ],
)
def test_another_band_must_hold_each_range_of_a_covered_one(tmp_path, own, theirs, severity):
    bands = {"LTE 2": {"covered_by": "LTE 25", **own}, "LTE 25": theirs}
    assert severity_of(planned(tmp_path, limit("LTE 25", 23), sar={"bands": bands}), NO_COVER) == severity


def test_two_bands_cannot_cover_each_other(tmp_path):
    bands = {"LTE 2": {"covered_by": "LTE 25"}, "LTE 25": {"covered_by": "LTE 2", "ranges": ["1850-1910 MHz"]}}
    results = planned(tmp_path, limit("LTE 2", 23) + limit("LTE 25", 23), sar={"bands": bands})
    assert to_scan(results, "band") == {"LTE 2", "LTE 25"}


@pytest.mark.parametrize(("rows", "severity"), [([], "warning"), (limit("LTE 2", 23), None)])
def test_a_covered_band_with_no_limit_is_named(tmp_path, rows, severity):
    results = planned(tmp_path, limit("LTE 25", 23) + rows, sar={"bands": {"LTE 2": {"covered_by": "LTE 25"}}})
    assert severity_of(results, "A covered band is taken to have a tune-up limit") == severity


def test_a_power_on_another_antenna_does_not_speak_against_a_cover(tmp_path):
    rows = limit("LTE 25", 20, antenna="A") + limit("LTE 25", 23, antenna="B")
    rows += power("LTE 2", 20, antenna="A") + power("LTE 2", 23, antenna="B")
    results = planned(tmp_path, rows, sar={"bands": {"LTE 2": {"covered_by": "LTE 25"}}})
    assert covers(results) == {"LTE 2": "LTE 25"}


def test_an_nr_band_is_covered_by_the_class_2_scans_of_a_larger_one(tmp_path):
    rows = limit("NR n38", 25) + limit("NR n41", 23) + limit("NR n41", 26, power_class=2)
    results = planned(tmp_path, rows)
    assert (covers(results), to_scan(results, "band", "power_class")) == ({"NR n38": "NR n41"}, {("NR n41", 2)})


def test_the_aggregation_of_a_covered_band_may_be_waived_and_has_no_standalone_power(tmp_path):
    rows = radio("LTE 2", 23) + radio("LTE 25", 23) + lte_scans("LTE 25", "Back", 0.5)
    waiver = [deviation("test-missing", band="LTE 2")]
    results = planned(tmp_path, rows, sar={"uplink_ca": ["CA_2C"]}, deviations=waiver)
    assert [(row.waived, row.power_dbm) for row in results.plan if row.aggregation] == [(True, None)]
    assert severity_of(results, "Deviations leave a band with no scan") is None


def test_a_covered_band_needs_no_aggregation_where_its_cover_is_excluded(tmp_path):
    results = planned(tmp_path, limit("LTE 2", 0) + limit("LTE 25", 0), sar={"uplink_ca": ["CA_2C"]})
    assert (covers(results), to_scan(results, "band")) == ({"LTE 2": "LTE 25"}, set())


def test_a_covered_bands_plain_hotspot_scan_does_not_enter_the_body_results(tmp_path):
    rows = radio("LTE 2", 23) + radio("LTE 25", 23) + scan("LTE 2", "Back", 0.9, "hotspot")
    results = planned(tmp_path, rows, {"body": at(10, "Back"), "hotspot": at(10, "Back")})
    assert {row.exposure for row in results.plan if row.band == "LTE 2" and row.channel} == {"hotspot"}


def test_a_band_with_one_class_is_held_against_class_3_of_its_cover(tmp_path):
    rows = limit("LTE 38", 23) + limit("LTE 41", 23) + limit("LTE 41", 26, power_class=2)
    assert covers(planned(tmp_path, rows)) == {"LTE 38": "LTE 41"}


def test_the_rule_for_covers_is_listed_only_if_a_band_is_covered(tmp_path):
    alone, covered = (
        {row.name for row in planned(tmp_path / name, rows).rules}
        for name, rows in (("alone", limit("LTE 25", 0)), ("covered", limit("LTE 25", 0) + limit("LTE 2", 0)))
    )
    assert "lte-overlap" in covered - alone
