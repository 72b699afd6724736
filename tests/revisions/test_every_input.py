"""Each kind of input is part of the fingerprint, is frozen by an issue, and is named by diff."""

import dataclasses
import json

import openpyxl
import pytest

from rfreport.evaluation.evaluate import evaluate
from rfreport.evaluation.fingerprint import INPUT_TABLES, PHOTOS, job_inputs
from rfreport.job.load import load_job
from rfreport.job.model import Job
from rfreport.revisions.input_changes import input_changes
from rfreport.revisions.result_changes import result_changes
from tests.revisions.jobs import copy_example, edit


def test_no_part_of_a_job_is_left_out_of_the_fingerprint_by_oversight():
    """For a new field of Job, add it to `job_inputs`, or here with the reason why it says nothing of its own."""
    hashed = {"config", "lab", "sweeps", "printouts", "certificates", *PHOTOS, *INPUT_TABLES}
    made_from_those = {"all_rules", "named_printouts", "row_cases"}
    about_the_files = {"folder", "files", "key_places", "issued"}
    only_for_findings = {"notices", "remarked_sar", "retested_powers", "withdrawn_scans", "unreadable_scans"}
    left_out = made_from_those | about_the_files | only_for_findings
    assert {field.name for field in dataclasses.fields(Job)} == hashed | left_out


@pytest.mark.parametrize(
    ("example", "edits"),
    [
        ("mimo-router", [("sources.csv", ",21.6,", ",21.7,", "2412 MHz: power was 21.6 dBm, now 21.7 dBm")]),
        (
            "wifi-6e-laptop",
            [
                ("power_density.csv", ",2.03,", ",2.04,", "Bottom: power density was 2.03 W/m², now 2.04 W/m²"),
                ("density_check.csv", ",52.8,", ",52.9,", "power density was 52.8 W/m², now 52.9 W/m²"),
                ("equipment.csv", "\n", "\nX1,Cable\n", "X1: added"),
            ],
        ),
    ],
)
def test_a_corrected_table_is_noticed(tmp_path, rfreport, without_layout, example, edits):
    job = copy_example(example, tmp_path)
    assert rfreport("issue", job)[0] == 0
    for file, old, new, _ in edits:
        assert (job / "issued/01/inputs/job" / file).read_bytes() == (job / file).read_bytes()
        edit(job / file, old, new)

    status, said = rfreport("diff", job)

    assert (status, "is a draft until a revision is added" in said) == (1, True)
    assert [expected for *_, expected in edits if expected not in said] == [], said


def test_a_phones_stored_results_equal_new_ones_and_its_endc_table_counts(tmp_path):
    job = copy_example("phone", tmp_path)
    results = evaluate(load_job(job))
    assert result_changes(json.loads(results.to_json()), results.to_dict()).lost_or_altered == []

    edit(job / "endc.csv", "DC_2A_n78A,Ant 0", "DC_2A_n78A,Ant 1")
    (change,) = input_changes(job_inputs(results.job), job_inputs(load_job(job)))
    assert (change.row, change.old, change.new) == ("DC_2A_n78A", "Ant 0", "Ant 1")


def test_a_job_and_a_lab_in_workbooks_are_issued_compared_and_verified(tmp_path, rfreport, without_layout):
    job = tmp_path / "job"
    assert rfreport("init", job, "--workbook")[0] == rfreport("issue", job)[0] == 0
    book = openpyxl.load_workbook(job / "job.xlsx")
    book.save(job / "job.xlsx")
    assert rfreport("diff", job)[0] == 0

    next(row for row in book["job"].iter_rows() if row[0].value == "device.model")[2].value = "Renamed"
    book.save(job / "job.xlsx")

    assert "now Renamed" in rfreport("diff", job)[1]
    assert "revision-missing" in rfreport("check", job)[1]
    assert rfreport("verify", job)[0] == 0
