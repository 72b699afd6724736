"""What becomes of each LTE combination, by its powers (KDB 941225 D05A)."""

import pytest

from tests.evaluation.sar.plans import aggregation, declared, limit, scan, severity_of

# The band's limit is the highest of its modes.
LTE_2 = limit("LTE 2", 22, mode="16QAM") + limit("LTE 2", 23)
INQUIRY = {"kdb-inquiry", "test-missing"}


def codes(results):
    return {finding.code for finding in results.findings}


def statuses(results):
    return [(row.combination, row.status) for row in results.carrier_aggregation]


@pytest.mark.parametrize(
    ("link", "dbm", "without_dbm", "status", "findings"),
    [
        ("downlink", 22.75, 22.5, "excluded", set()),
        ("downlink", 22.76, 22.5, "inquiry", INQUIRY),
        ("downlink", 23, 23, "excluded", set()),
        ("downlink", 23.1, 23, "inquiry", INQUIRY | {"power-above-tune-up"}),
        ("uplink", 22.5, 22.5, "sar-required", set()),
        ("uplink", 22.6, 22.5, "inquiry", INQUIRY),
        ("uplink", 22.5, 23.1, "sar-required", {"power-above-tune-up"}),
    ],
)
def test_the_power_with_aggregation_decides(tmp_path, link, dbm, without_dbm, status, findings):
    results = declared(tmp_path, LTE_2 + aggregation("CA_2C", link, dbm, without_dbm))
    (row,) = results.carrier_aggregation
    assert (row.status, row.tune_up_dbm, codes(results)) == (status, 23, findings)
    assert row.difference_db == pytest.approx(dbm - without_dbm)


@pytest.mark.parametrize(("second_dbm", "status"), [(22.5, "covered"), (22.9, "missing")])
def test_a_subset_needs_no_power_if_each_power_of_a_larger_combination_is_excluded(tmp_path, second_dbm, status):
    rows = LTE_2 + aggregation("CA_2A-4A-12A", "downlink", 22.5, 22.5)
    rows += aggregation("CA_2A-4A-12A", "downlink", second_dbm, 22.5, channel=18700)
    results = declared(tmp_path, rows, sar={"downlink_ca": ["CA_2A-4A"]})
    assert statuses(results)[-1] == ("CA_2A-4A", status)
    assert ("power-missing" in codes(results)) == (status == "missing")


@pytest.mark.parametrize(
    ("rows", "sar", "outcome", "findings"),
    [
        ([], {"uplink_ca": ["CA_2C"]}, ("CA_2C", "missing"), {"power-missing"}),
        (scan("LTE 2", "Back", 0.3, aggregation="CA_2C"), {}, ("CA_2C", "missing"), {"power-missing"}),
        ([], {"uplink_ca": ["CA_7C"]}, ("CA_7C", "missing"), {"power-missing", "input-missing"}),
        ([], {"uplink_ca": ["CA_2A-4A"]}, ("CA_2A-4A", "inquiry"), INQUIRY),
    ],
)
def test_an_uplink_combination_with_no_power_does_not_drop_out(tmp_path, rows, sar, outcome, findings):
    results = declared(tmp_path, LTE_2 + rows, sar={"bands": {"LTE 2": {"bandwidths": ["20 MHz"]}}, **sar})
    assert (statuses(results), codes(results)) == ([outcome], findings)


def test_a_combination_that_is_not_understood_is_an_error(tmp_path):
    results = declared(tmp_path, LTE_2, sar={"downlink_ca": ["CA_n41C"]})
    assert severity_of(results, "A combination is not understood") == "error"


@pytest.mark.parametrize(("combination", "severity"), [("CA_2A-29A", None), ("CA_7C", "warning")])
def test_a_downlink_combination_needs_one_band_that_transmits(tmp_path, combination, severity):
    results = declared(tmp_path, LTE_2, sar={"downlink_ca": [combination], "downlink_ca_declaration": "Letter EX-7"})
    assert severity_of(results, "A downlink combination is taken to be") == severity


@pytest.mark.parametrize(
    ("combination", "cells", "code"),
    [
        ("CA_4A-12A", {}, "channel-mismatch"),
        ("CA_2A-12A", {"channel": 23095}, "channel-mismatch"),
        ("CA_2A-12A", {"band": "LTE 12"}, "input-missing"),  # it has no tune-up limit
    ],
)
def test_the_primary_carrier_must_be_one_of_the_combination_and_of_the_job(tmp_path, combination, cells, code):
    assert codes(declared(tmp_path, LTE_2 + aggregation(combination, "downlink", 22, 22, **cells))) == {code}
