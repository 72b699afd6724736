"""What an accredited report holds besides its figures, the order of its dates, and the rules that it lists."""

import copy
import json

import pytest

from tests.evaluation.lab.jobs import DIPOLE, PROBE, VALID, calculation, field_job, sar_job, table
from tests.evaluation.sar.one_band import DAY
from tests.job.making import LAB, picture

METER = f"M,Field meter,NBM-550,15,{VALID}"
REPORT = {"number": "R-1", "received": "2026-03-01", "revisions": [{"version": "1", "date": "2026-03-09"}]}
REPORT["signatories"] = [{"role": "Approved by"}]
COMPLETE = {
    "lab": "lab",
    "applicant": {"name": "Example Devices", "address": "2 Sample Road"},
    "report": REPORT,
    "device": {"model": "M1", "description": "Sensor", "fcc_id": "XXXM1", "serial": "1"},
    "equipment": ["M"],
}
PROFILE = LAB + "address: 1 Test Street\n"
FILES = {
    "lab/lab.yaml": PROFILE + "field_uncertainty: {quantity: E, range: all, expanded: 27 %}\n",
    "photos/setup/a.png": picture(),
}


def missing(results):
    return {each.subject["item"][0] for each in results.findings if each.code == "report-content-missing"}


def without(*keys):
    job = copy.deepcopy(COMPLETE)
    for key in keys:
        section, _, name = key.partition(".")
        if name:
            del job[section][name]
        else:
            job[section] = None
    return job


def test_a_complete_report_lacks_nothing(tmp_path):
    assert missing(field_job(tmp_path, METER, files=FILES, **COMPLETE)) == set()


@pytest.mark.parametrize(
    "key",
    [
        *("applicant", "applicant.address", "equipment"),
        *("report.received", "report.revisions", "report.signatories"),
        *("device.description", "device.serial", "device.fcc_id"),
    ],
)
def test_each_missing_key_is_named_in_a_warning(tmp_path, key):
    results = field_job(tmp_path, METER, files=FILES, **without(key))
    assert (results.verdict, missing(results)) == ("pass", {key})


def test_a_missing_lab_key_is_a_warning_in_a_job_that_lists_no_instruments(tmp_path):
    results = field_job(tmp_path, METER, files=FILES, **without("lab", "equipment"))
    assert (results.verdict, missing(results)) == ("pass", {"lab", "equipment"})


def test_a_sample_id_and_the_job_s_own_equipment_table_serve_too(tmp_path):
    job = without("device.serial", "equipment")
    job["device"]["sample_id"] = "S1"
    assert missing(field_job(tmp_path, files=FILES | {"equipment.csv": table(METER)}, **job)) == set()


def test_readings_need_their_days_photos_calibrations_and_uncertainty(tmp_path):
    results = field_job(tmp_path, days=[""], **COMPLETE)
    assert missing(results) == {"report.tested", "setup photos", "calibrations", "field_uncertainty", "address"}


def test_a_calculation_needs_nothing_that_belongs_to_a_measurement(tmp_path):
    results = calculation(tmp_path, {"lab/lab.yaml": PROFILE}, **without("device.serial", "equipment"))
    assert missing(results) == set()


def test_a_sar_report_needs_photos_and_certificates(tmp_path):
    wanted = {"setup photos", "device photos", "certificates"}
    assert wanted <= missing(sar_job(tmp_path, DIPOLE, PROBE))
    files = {"photos/setup/a.png": picture(), "photos/b.png": picture(), "certificates/c.pdf": picture("PDF")}
    assert not wanted & missing(sar_job(tmp_path, DIPOLE, PROBE, files=files))


def test_a_lab_key_that_leads_nowhere_is_an_error(tmp_path):
    results = calculation(tmp_path, lab="moved")
    assert [each.code for each in results.findings if each.severity == "error"] == ["lab-missing"]


@pytest.mark.parametrize(
    ("received", "issued", "expected"),
    [
        (DAY, "2026-03-04", {}),
        (DAY, "2026-03-03", {"report.revisions": "2026-03-03"}),
        ("2026-03-03", "2026-03-04", {"report.received": "2026-03-03"}),
    ],
)
def test_an_item_is_received_then_tested_then_reported(tmp_path, received, issued, expected):
    revisions = [{"version": "0", "date": DAY}, {"version": "1", "date": issued}]
    job = COMPLETE | {"report": REPORT | {"received": received, "revisions": revisions}}
    results = field_job(tmp_path, METER, days=[DAY, "2026-03-04"], files=FILES, **job)
    lines = (tmp_path / "job.yaml").read_text().splitlines()
    found = [each for each in results.findings if each.code == "report-content-missing"]
    assert missing(results) == expected.keys()
    for finding, date in zip(found, expected.values(), strict=True):
        assert date in "".join(lines[finding.line - 1 : finding.line + 2])


@pytest.mark.parametrize(
    ("edition", "issued", "has_ended"),
    [("rss102-5", "2024-12-14", False), ("rss102-5", "2024-12-15", True), ("rss102-6", "2024-12-15", False)],
)
def test_issue_5_ends_by_the_last_date_of_the_report(tmp_path, edition, issued, has_ended):
    report = {"number": "R", "received": "2024-12-01", "revisions": [{"version": "1", "date": issued}]}
    results = calculation(tmp_path, rules={"ised": edition}, report=report)
    assert any(each.cause == "RSS-102 Issue 5 is used after its end" for each in results.findings) == has_ended


@pytest.mark.parametrize(
    ("checked", "ticked", "warned"),
    [([], set(), True), (["ised-sar-issue6"], {"ised-sar-issue6"}, False), (["fcc-mobile"], {"ised-mobile"}, True)],
)
def test_a_rule_that_the_lab_has_checked_needs_no_warning(tmp_path, checked, ticked, warned):
    source = {"name": "A", "frequency": "900 MHz", "power": "1 mW", "gain": "0 dBi", "distance": "5 mm"}
    files = {"lab/lab.yaml": f"{LAB}checked_rules: {json.dumps(checked)}"}
    results = calculation(tmp_path, files, lab="lab", rules={"ised": "rss102-6"}, sources=[source])
    assert {rule.name for rule in results.rules if rule.checked_by_lab} == ticked
    assert [each.about for each in results.findings if each.code == "unconfirmed-rule"] == [
        "item: ised-sar-issue6"
    ] * warned
