"""Figures of filed reports. Where a report is wrong, a comment says so and the test holds the right figure."""

from pathlib import Path

import pytest

from rfreport.evaluation.evaluate import evaluate
from rfreport.job.load import load_job
from tests.evaluation.sources.jobs import near, row, source, unconfirmed

FIXTURES = Path(__file__).parents[3] / "fixtures"


def example(name):
    results = evaluate(load_job(FIXTURES / name))
    assert (results.verdict, results.draft) == ("pass", False)
    return results


def printed(text):
    """To the last printed digit."""
    digits, _, exponent = text.partition("e")
    return pytest.approx(float(text), abs=0.5 * 10 ** (int(exponent or 0) - len(digits.partition(".")[2])))


def test_exemption_form():
    results = example("ble-exemption")
    fcc, ised = row(results, "fcc-d01"), row(results, "ised-sar")
    assert [step.mw for step in results.power_steps[:2]] == [printed("5.75"), printed("8.32")]
    assert (fcc.value, fcc.limit, fcc.distance_mm) == (printed("3.68"), printed("10"), 5)
    assert (ised.value, ised.limit, ised.distance_mm) == (printed("5.32"), printed("7.1"), 10)
    assert not unconfirmed(results)


def test_mpe_attestation():
    results = example("bluetooth-mpe")
    assert results.sources[0].eirp_mw == printed("21.1")
    assert row(results, "fcc-mpe").value / 10 == printed("0.004")
    assert row(results, "ised-mpe").value == printed("0.04")
    assert [each.method for each in results.clearances] == ["fcc-mpe", "ised-eirp"]


def test_exclusion_brief():
    results = example("ble-brief")
    fcc, ised = row(results, "fcc-d01"), row(results, "ised-sar")
    assert (fcc.value, fcc.limit) == (printed("6.04"), printed("9.58"))
    assert (ised.value, ised.limit) == (printed("8.34"), printed("15.00"))


def test_rfid_reader_for_the_fcc():
    results = example("rfid-reader")
    low, high, _ = results.sources
    assert (low.erp_mw, high.erp_mw) == (printed("5.13e-9"), printed("4.46e-5"))
    # The report has 1807.34 mW, from slides that could not be had; D01 v06 is lower.
    assert row(results, "fcc-pth", "RFID 125 kHz").limit == printed("925.70")
    assert row(results, "fcc-pth", "RFID 13.56 MHz").limit == near(413.86, 1e-4)
    # The report's 0.25 leaves out the tolerance.
    sums = [each.value for each in results.simultaneous if (each.regulator, each.method) == ("fcc", "sum-of-ratios")]
    assert [row(results, "fcc-pth", "Bluetooth LE").ratio, *sums] == [printed("0.31")] * 3
    assert unconfirmed(results) == {"fcc-pth-extension", "ised-estimate-sum"}


def test_rfid_reader_for_ised():
    results = example("rfid-reader")
    rfid, bluetooth = row(results, "ised-sar", "RFID 13.56 MHz"), row(results, "ised-sar", "Bluetooth LE")
    # The report divides a rounded power, does not interpolate, and takes the factor for limbs.
    assert (rfid.limit, rfid.ratio) == (71, printed("1.03e-6"))
    assert (bluetooth.value, bluetooth.limit) == (printed("1.43"), printed("4.26"))
    assert [each.value for each in results.simultaneous if each.regulator == "ised"] == [printed("0.134")] * 2
    fields = [(each.value, each.limit, each.verdict) for each in results.exposure if each.method == "ised-ns"]
    assert fields == [(21.4, 83, "pass"), (14.8, 90, "pass")]


@pytest.mark.parametrize(
    ("editions", "typed", "method", "expected"),
    [
        ("d01", source(None, 2412, power="8±1 dBm"), "fcc-d01", {"value": 7.943, "limit": 9.658}),
        # These two filings took the radiated power, although the gain is negative.
        ("d01", source(None, 2474, gain=-5.35, eirp="-16.46 dBm"), "fcc-d01", {"value": 0.07745}),
        ("d04", source(None, 2480, gain=-0.68, power="2.16 dBm"), "fcc-pth", {"value": 1.644, "limit": 2.72}),
        ("d01", source(None, 2406, field_strength="96.72 dBuV/m @3m"), "fcc-d01", {"value": 1.41, "figure": 0.44}),
        ("d01", source(None, 2452, 200, 3, power="26.09 dBm"), "fcc-mpe", {"value": 1.613, "min_distance_cm": 8.033}),
        ("d01", source(145_000, 118, 10_000, 2), "fcc-mpe", {"min_distance_cm": 302.4}),
    ],
)
def test_public_filings(run, editions, typed, method, expected):
    found = row(run(editions, typed), method)
    # Labs convert a field strength with 104.7 or 104.77 dB.
    tolerance = 0.02 if "field_strength" in typed else 0.002
    assert {name: getattr(found, name) for name in expected} == near(expected, tolerance)


def test_a_filed_base_station(run):
    results = run("rss5", source(40_000, 1710, 10_000, 17.6), environment="occupational")
    assert row(results, "ised-mpe").min_distance_cm == near(261.96)
