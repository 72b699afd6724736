"""The dongle job as typed, against the figures of the published report and the mistakes found in it."""

import pytest

from rfreport.api import evaluate, load_job
from rfreport.resources import EXAMPLES
from tests.examples import errors, found, places, required


@pytest.fixture(scope="module")
def results():
    return evaluate(load_job(EXAMPLES / "lte-dongle-as-typed"))


def by_line(records):
    return sorted(records, key=lambda record: record.line)


def in_file(file, *lines):
    return {(file, line) for line in lines}


def test_it_is_an_incomplete_draft_whose_highest_sar_is_1_417(results):
    (highest,) = results.summary
    assert (results.verdict, results.draft) == ("incomplete", True)
    assert (highest.equipment_class, highest.exposure, highest.line) == ("PCT", "body", 26)
    assert highest.reported_sar == pytest.approx(1.417, abs=0.0005)


def test_reported_sar(results):
    published = """0.656 0.914 0.841 0.394 0.559 1.067 0.923 0.333 0.829 0.890 1.175 0.834
        0.584 0.316 0.090 0.260 0.526 0.287 0.091 0.208
        1.141 0.972 0.120 0.603 1.417 1.207 0.148 0.748 1.353 1.017 1.245 0.994 1.037 1.025 1.307 1.052"""
    computed = [row.reported_sar for row in by_line(results.sar)[:-1]]
    assert computed == pytest.approx([float(value) for value in published.split()], abs=0.0011)


def test_tissue_targets_and_deviations(results):
    published = [
        (40.079, -4.72, 1.371, -3.21),
        (40.126, -4.48, 1.354, -3.67),
        (40.087, -4.64, 1.368, -2.72),
        (40.047, -4.93, 1.383, -1.64),
        (41.942, -0.56, 0.893, 1.41),
        (42.181, 0.84, 0.890, -3.35),
        (42.144, 0.30, 0.890, -2.40),
        (40.000, 1.89, 1.400, -3.21),
        (40.000, 1.77, 1.400, -1.79),
        (40.000, 1.44, 1.400, -0.64),
        (40.126, -4.23, 1.354, 2.68),
        (40.087, -4.40, 1.368, 4.01),
        (40.079, -4.61, 1.371, 4.30),
    ]
    for row, expected in zip(by_line(results.tissue), published, strict=True):
        assert (row.permittivity_target, row.conductivity_target) == pytest.approx(expected[::2], abs=0.00051)
        deviations = (row.permittivity_deviation_percent, row.conductivity_deviation_percent)
        assert deviations == pytest.approx(expected[1::2], abs=0.011)


def test_system_checks(results):
    checks = by_line(results.system_check)
    assert [row.normalized_1g for row in checks] == pytest.approx([38.16, 8.76, 41.20, 40.40])
    assert [row.deviation_1g_percent for row in checks] == pytest.approx([4.84, 6.57, 0.73, 10.99], abs=0.005)
    assert [row.verdict for row in checks] == ["pass", "pass", "incomplete", "fail"]


def test_maximum_powers_and_mpr(results):
    radiated = {row.band: round(row.eirp_dbm, 2) for row in results.tune_up}
    assert radiated == {"LTE 2": 30.53, "LTE 4": 29.97, "LTE 12": 27.89, "LTE 66": 29.97}
    allowed = {(row.mode, row.bandwidth_mhz, row.rb_size): row.mpr_3gpp_db for row in results.conducted_power}
    assert len(results.conducted_power) == 672
    assert [allowed["QPSK", 20, 1], allowed["QPSK", 20, 50], allowed["QPSK", 1.4, 3]] == [0, 1, 0]
    assert [allowed["16-QAM", 20, 1], allowed["16-QAM", 20, 100], allowed["16-QAM", 1.4, 6]] == [1, 2, 2]


def test_exclusion(results):
    rows = {(row.band, row.regulator): row for row in results.exclusion}
    assert [round(rows[band, "fcc"].threshold_mw) for band in ("LTE 2", "LTE 12", "LTE 66")] == [11, 18, 11]
    assert [round(rows[band, "ised"].power_mw) for band in ("LTE 2", "LTE 12", "LTE 66")] == [1130, 615, 993]
    assert [round(rows[band, "ised"].threshold_mw, 2) for band in ("LTE 2", "LTE 12")] == [6.95, 27.82]
    assert not any(row.excluded or row.estimated_sar for row in results.exclusion)
    assert {band.band: band.covered_by for band in results.bands if band.covered_by} == {"LTE 4": "LTE 66"}


def test_uncertainty(results):
    one_gram, ten_grams = results.uncertainty_totals
    assert (round(one_gram.combined_percent, 1), round(ten_grams.combined_percent, 1)) == (12.8, 12.7)
    assert round(one_gram.expanded_percent, 1) == 25.5
    (permittivity,) = (row for row in results.uncertainty if row.source.startswith("Liquid permittivity"))
    assert permittivity.standard_1g_percent == pytest.approx(0.65)


MISTAKES = {
    "system-check-out-of-tolerance": in_file("system_check.csv", 5),
    "power-above-tune-up": in_file("conducted_power.csv", 522),
    "channel-mismatch": in_file("sar.csv", *range(22, 39)),
    "reported-sar-mismatch": in_file("sar.csv", 14, 22, 23, 24, 25),
    "power-mismatch": in_file("sar.csv", 22, 23, 24, 25, 34, 35, 38),
    "duplicate-measurement": in_file("sar.csv", *range(22, 30))
    | in_file("conducted_power.csv", *range(213, 253, 3), *range(422, 435, 3), *range(423, 436, 3)),
    "scan-mismatch": in_file("sar.csv", 12, 14, 30, 38) | in_file("system_check.csv", 4),
    "repeat-mismatch": in_file("sar.csv", 38),
    "holder-check-missing": in_file("sar.csv", 26),
    "kdb-inquiry": in_file("sar.csv", 26),
}


@pytest.mark.parametrize("code", MISTAKES)
def test_each_mistake_is_found_on_its_lines_and_no_others(results, code):
    assert places(results, code) == MISTAKES[code]


def test_there_is_no_other_error(results):
    assert errors(results) == {*MISTAKES, "test-missing"} - {"kdb-inquiry"}


def test_pasted_sar_is_an_error_and_pasted_power_a_warning(results):
    severities = {(finding.file, finding.severity) for finding in found(results, "duplicate-measurement")}
    assert severities == {("sar.csv", "error"), ("conducted_power.csv", "warning")}


def test_the_missing_scans(results):
    every = ("Horizontal-Up", "Horizontal-Down", "Vertical-Front", "Vertical-Back")
    expected = {
        *(("LTE 2", 20, size, channel, "Vertical-Front") for size in (1, 50) for channel in (18700, 19100)),
        *(("LTE 2", 20, 100, 18700, position) for position in ("Horizontal-Down", "Vertical-Front")),
        *(("LTE 66", 20, 100, 132322, position) for position in every[:2]),
        *(("LTE 66", 20, 50, 132072, position) for position in every[:2]),
        *(("LTE 12", 5, 1, 23155, position) for position in every),
        *(("LTE 12", 1.4, 1, 23173, position) for position in every),
    }
    assert {(s.band, s.bandwidth_mhz, s.rb_size, s.channel, s.position) for s in required(results)} == expected
    assert len(found(results, "test-missing")) == len(expected)


def test_a_channel_that_does_not_exist_is_resolved_through_its_frequency(results):
    assert {row.channel for row in results.sar if row.band == "LTE 66"} == {132072, 132322, 132572}


def test_the_frames_keep_file_and_line(results):
    assert results.job.sar.frame.iloc[24][["file", "line", "channel"]].tolist() == ["sar.csv", 26, 1132322]
    assert results.frame("sar").sort_values("reported_sar").iloc[-1]["line"] == 26
