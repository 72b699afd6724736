"""What changes a job's fingerprint and what does not, and when an issued version needs a revision."""

import json
import shutil

import pytest

from rfreport.evaluation.fingerprint import job_inputs, plain_data
from rfreport.machine import sha256
from tests.evaluation.lab.jobs import DIPOLE, PROBE, SOURCE, VALID, calculation, field_job, sar_job, table
from tests.evaluation.sar.one_band import PRINTOUT
from tests.job.making import LAB, picture, write

METER = f"M,Field meter,NBM-550,15,{VALID}"
REPORT = {
    "number": "R-1",
    "revisions": [{"version": "0", "date": "2026-03-03"}, {"version": "1", "date": "2026-03-09"}],
}
REPORT["signatories"] = [{"role": "Approved by", "name": "A. Tester"}]
PICTURES = {"lab/a.png": picture(), "lab/b.png": picture(colour="blue")}
JOB_CHANGED = "The inputs have changed since this version was issued"
LAB_CHANGED = "The lab profile has changed since this version was issued"


def test_a_number_counts_to_ten_digits_and_zero_has_no_sign_and_a_switch_is_no_number():
    assert json.dumps(plain_data([0.1 + 0.2, 1.234567891, -0.0, 5, True])) == "[0.3, 1.234567891, 0.0, 5.0, true]"


def test_the_same_value_in_another_unit_or_a_typed_default_is_the_same_input(tmp_path):
    variants = [{}, {"sources": [SOURCE | {"frequency": "0.9 GHz"}]}, {"environment": "general"}]
    fingerprints = {calculation(tmp_path, **keys).fingerprint for keys in variants}
    assert [len(each) for each in fingerprints] == [12]
    assert calculation(tmp_path, sources=[SOURCE | {"power": "1.1 mW"}]).fingerprint not in fingerprints


@pytest.mark.parametrize(
    ("line", "in_readings", "in_sar"),
    [
        ("address: 1 Test Street", True, True),
        ("field_uncertainty: {quantity: E, range: all, expanded: 27 %}", True, False),
        ("validation_days: 1", False, True),
        ("checked_rules: [ised-ns-sum]", False, False),
        ("logo: a.png", True, True),
        ("signatures: {A. Tester: a.png}", True, True),
        ("signatures: {B. Other: a.png}", False, False),
    ],
)
def test_the_lab_profile_counts_as_far_as_the_report_uses_it(tmp_path, line, in_readings, in_sar):
    for job, counts in ((field_job, in_readings), (sar_job, in_sar)):
        before, after = (
            job(tmp_path / job.__name__, METER, files=PICTURES | {"lab/lab.yaml": text}, report=REPORT).fingerprint
            for text in (LAB, LAB + line)
        )
        assert (before != after) == counts


def test_a_lab_s_own_rule_counts_only_if_the_job_relies_on_it(tmp_path):
    def with_rule(name, values):
        rule = json.dumps({"document": "Own copy", "status": "confirmed", "values": values})
        return field_job(tmp_path / name, METER, files={f"lab/rules/{name}.yaml": rule}).fingerprint

    plain = field_job(tmp_path / "plain", METER).fingerprint
    assert with_rule("sar-holder", {"above": 1.1}) == plain != with_rule("fcc-mobile", {"from_mm": 190})


def test_only_the_instruments_that_the_report_lists_count(tmp_path):
    variants = ([METER], [METER, PROBE], [METER.replace("2026-06", "2026-07")])
    first, added, changed = (field_job(tmp_path, *rows, equipment=["M"]).fingerprint for rows in variants)
    assert first == added != changed


def test_a_picture_of_the_lab_counts_by_its_content_if_the_report_shows_it(tmp_path):
    def changes_with(name):
        profile = {"lab/lab.yaml": LAB + "signatures: {A. Tester: a.png, B. Other: b.png}"}
        before, after = (
            field_job(tmp_path, METER, files=PICTURES | profile | more, report=REPORT).fingerprint
            for more in ({}, {f"lab/{name}": picture(colour="green")})
        )
        return before != after

    assert (changes_with("a.png"), changes_with("b.png")) == (True, False)


@pytest.mark.parametrize(
    ("name", "content", "key"),
    [
        ("scans/a.txt", PRINTOUT, "printouts"),
        ("photos/a.png", picture(), "device_photos"),
        ("certificates/a.pdf", picture("PDF"), "certificates"),
        ("sweeps/head.csv", "Date:,2026-03-02\nfrequency [MHz],e',e''\n1800,40,13.9\n1900,40,13.3", "sweeps"),
        ("equipment.csv", table(DIPOLE), "own_equipment"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_each_kind_of_file_counts_unless_it_is_passed_over(tmp_path, name, content, key):
    job = sar_job(tmp_path, files={name: content}).job
    assert job_inputs(job).keys() - job_inputs(job, [name]).keys() == {key}


def issue(folder, fingerprint):
    """Freeze the inputs as `rfreport issue` does, without laying out a report."""
    revision = folder / "issued" / "1"
    shutil.copytree(folder, revision / "inputs/job", ignore=shutil.ignore_patterns("issued", "lab"))
    if (folder / "lab").exists():
        shutil.copytree(folder / "lab", revision / "inputs/lab")
    files = {str(path.relative_to(revision)): sha256(path.read_bytes()) for path in revision.rglob("*.*")}
    write(revision, {"manifest.json": json.dumps({"version": "1", "fingerprint": fingerprint, "files": files})})


def changes(results):
    return [finding.cause for finding in results.findings if finding.code == "revision-missing"]


@pytest.mark.parametrize(
    ("instruments", "keys", "expected"),
    [
        ([METER], {}, []),
        ([METER, PROBE], {}, []),
        ([METER, METER.replace(VALID, "2026-06-02,2027-06-01")], {}, []),
        ([METER.replace("2026-06", "2026-07")], {}, [LAB_CHANGED]),
        ([METER], {"files": {"lab/lab.yaml": LAB + "address: Elsewhere"}}, [LAB_CHANGED]),
        ([METER], {"lab": None}, [LAB_CHANGED]),
        ([METER], {"days": ["2026-03-01"]}, [JOB_CHANGED]),
    ],
)
def test_an_issued_version_keeps_its_fingerprint_while_its_inputs_say_the_same(tmp_path, instruments, keys, expected):
    job = {"report": REPORT, "equipment": ["M", "T"]}
    thermometer = f"T,Thermometer,,,{VALID}"
    field_job(tmp_path, METER, thermometer, **job)
    issue(tmp_path, "of-release-1")
    results = field_job(tmp_path, *instruments, thermometer, **job | keys)
    assert (changes(results), results.fingerprint == "of-release-1") == (expected, not expected)


def with_liquids(*names, note="Mixed"):
    return {"lab/lab.yaml": LAB + "liquids: " + json.dumps({name: {"note": note} for name in names})}


def templates(**texts):
    return {f"lab/templates/styles/{style}/report.html": text for style, text in texts.items()}


@pytest.mark.parametrize(
    ("before", "after", "counts"),
    [
        (with_liquids("HSL"), with_liquids("HSL", "MSL"), False),
        (with_liquids("HSL"), with_liquids("HSL", note="Bought"), True),
        (with_liquids("A"), with_liquids("A", "B"), True),  # with none of its own liquid, the report prints all
        ({}, templates(house="New"), False),
        ({}, templates(form="New"), True),
        (templates(form="styles/a/", a="styles/b/", b="Old"), templates(b="New"), True),
        (templates(form="Own", a="styles/b/", b="Old"), templates(b="New"), False),
    ],
)
def test_a_liquid_or_a_style_of_other_jobs_needs_no_revision(tmp_path, before, after, counts):
    own = {"tissue.csv": "date,liquid,frequency [MHz],permittivity,conductivity\n2026-03-02,HSL,1880,40,1.4"}
    issue(tmp_path, sar_job(tmp_path, PROBE, files=own | before, report=REPORT).fingerprint)
    assert changes(sar_job(tmp_path, PROBE, files=own | after, report=REPORT)) == [LAB_CHANGED] * counts


@pytest.mark.parametrize("is_same", [True, False])
def test_without_an_intact_frozen_copy_the_fingerprint_alone_decides(tmp_path, is_same):
    own = calculation(tmp_path, report=REPORT).fingerprint
    issue(tmp_path, own if is_same else "of-release-1")
    write(tmp_path, {"issued/1/inputs/job/job.yaml": (tmp_path / "job.yaml").read_text() + "\n"})
    results = calculation(tmp_path, report=REPORT)
    assert (changes(results), results.fingerprint) == ([] if is_same else [JOB_CHANGED], own)
    lines = (tmp_path / "job.yaml").read_text().splitlines()
    for finding in (each for each in results.findings if each.code == "revision-missing"):
        assert '"version": "1"' in "".join(lines[finding.line - 1 : finding.line + 1])
