import json
import re
import shutil
from itertools import pairwise
from pathlib import Path

import pytest

from rfreport.cli import main
from rfreport.evaluation.evaluate import evaluate
from rfreport.job.issued import issued_revisions
from rfreport.job.load import load_job
from rfreport.render.files import ReportFiles
from rfreport.render.pango import PangoMissingError
from rfreport.revisions import issuing, store
from rfreport.revisions.leftovers import starter_leftovers
from tests.revisions.jobs import append, contents, copy_example, edit


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("7.6 dBm", "27.6 dBm", "is a draft, and cannot be issued"),
        ('  revisions:\n    - {version: "01", date: 2021-04-27, remark: First issue}\n', "", "no revision to issue"),
    ],
)
def test_refusals_write_nothing(unissued, rfreport, old, new, message):
    edit(unissued / "job.yaml", old, new)
    status, said = rfreport("issue", unissued)
    assert status == 1
    assert message in said
    assert not (unissued / "issued").exists()


def test_a_version_is_issued_once(issued, rfreport):
    before = contents(issued / "issued")
    status, said = rfreport("issue", issued)
    assert (status, "already issued" in said) == (1, True)
    assert contents(issued / "issued") == before


def test_a_failing_report_can_be_issued(tmp_path, rfreport, without_layout):
    job = copy_example("ble-exemption", tmp_path)
    edit(job / "job.yaml", "    power: 7.6 dBm\n    eirp: 9.2 dBm", "    power: 45 dBm\n    eirp: 50 dBm")
    edit(job / "job.yaml", "{fcc: 5 mm, ised: 10 mm}", "25 cm")
    status, said = rfreport("issue", job)
    assert (status, "Verdict: fail" in said) == (0, True)


def test_a_job_that_shares_its_folder_with_the_lab_profile_can_be_issued(unissued, rfreport, without_layout):
    lab = load_job(unissued).lab.folder
    shutil.copytree(lab, unissued, dirs_exist_ok=True)
    edit(unissued / "job.yaml", f"lab: ../{lab.name}", "lab: .")
    assert (unissued / "equipment.csv").exists()
    assert rfreport("issue", unissued)[0] == rfreport("verify", unissued)[0] == 0


def test_any_text_serves_as_a_version(unissued, rfreport, without_layout):
    versions = ["a", "A", "../..", "1/2", "1:2", ".hidden", "README", "con", "1.", "第二版", "x" * 300]
    for earlier, version in pairwise(["01", *versions]):
        edit(unissued / "job.yaml", f'version: "{earlier}"', f'version: "{version}"')
        assert rfreport("issue", unissued)[0] == 0

    assert set(load_job(unissued).issued) == set(versions)
    assert len({path.name.casefold() for path in (unissued / "issued").iterdir()}) == len(versions)
    assert [revision.version for revision in issued_revisions(unissued)] == versions
    assert rfreport("verify", unissued, "../..")[0] == 0


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_an_interruption_leaves_nothing(unissued, rfreport, without_layout, monkeypatch, error):
    def stop(*_):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(store, "manifest_of", stop)
        assert rfreport("issue", unissued)[0] in (1, 130)
    assert sorted(path.name for path in unissued.iterdir()) == ["job.yaml", "out"]


def test_what_a_killed_issue_left_is_not_frozen(unissued, rfreport, without_layout):
    (unissued / ".issuing").mkdir()
    (unissued / ".issuing/half.pdf").touch()
    assert rfreport("issue", unissued)[0] == 0
    assert not list(unissued.rglob("half.pdf"))


def test_a_file_saved_meanwhile_stops_the_issue(unissued, without_layout):
    results = evaluate(load_job(unissued))
    edit(unissued / "job.yaml", "7.6 dBm", "7.7 dBm")
    with pytest.raises(issuing.RefusedError, match="saved during the issue"):
        issuing.issue(results, engine=None)
    assert not (unissued / "issued").exists()


def test_a_copy_that_gives_another_fingerprint_is_not_issued(unissued, rfreport, without_layout, monkeypatch):
    monkeypatch.setattr(issuing, "_used_files", lambda *_: ())
    status, said = rfreport("issue", unissued)
    assert (status, "fingerprint" in said) == (1, True)
    assert not (unissued / "issued").exists()


def test_a_sar_job_is_frozen_with_its_lab_and_without_the_key(tmp_path, rfreport, without_layout):
    job = copy_example("lte-dongle", tmp_path)
    lab = load_job(job).lab.folder
    append(lab / "lab.yaml", "signing_certificate: lab.p12")
    (lab / "lab.p12").write_bytes(b"secret")
    assert rfreport("issue", job)[0] == 0

    frozen = set(json.loads((job / "issued/01/manifest.json").read_text())["files"])
    assert {"inputs/job/sar.csv", "inputs/lab/equipment.csv", "inputs/lab/uncertainty.csv"} <= frozen
    assert not any(Path(name).suffix == ".p12" for name in frozen)
    shutil.rmtree(lab)
    (job / "job.yaml").write_text("broken: [")
    assert rfreport("verify", job)[0] == 0


def test_a_lab_inside_the_job_is_frozen_too(unissued, rfreport, without_layout):
    shutil.move(unissued.parent / "lab", unissued / "our lab")
    edit(unissued / "job.yaml", "lab: ../lab", "lab: our lab")
    assert rfreport("issue", unissued)[0] == rfreport("verify", unissued)[0] == 0


@pytest.mark.parametrize(("tested", "status"), [("2021-04-26", 0), ("2021-04-27", 0), ("2021-04-28", 1)])
def test_a_report_dated_before_its_tests_is_refused(unissued, rfreport, without_layout, tested, status):
    edit(unissued / "job.yaml", "  revisions:", f"  tested: {tested}\n  revisions:")
    outcome, said = rfreport("issue", unissued)
    assert (outcome, "dated before its tests" in said) == (status, status == 1)
    assert (unissued / "issued").exists() == (status == 0)


@pytest.mark.parametrize(("received", "status"), [("2021-04-26", 0), ("2021-04-27", 0), ("2021-04-28", 1)])
def test_a_report_dated_before_its_sample_arrived_is_refused(unissued, rfreport, without_layout, received, status):
    keys = re.sub(r"  received:.*\n", "", (unissued / "job.yaml").read_text())
    (unissued / "job.yaml").write_text(keys.replace("  revisions:", f"  received: {received}\n  revisions:"))
    outcome, said = rfreport("issue", unissued, "--dry-run")
    assert (outcome, "dated before its sample arrived" in said) == (status, status == 1)


def test_warnings_are_shown_before_anything_is_frozen(unissued, capsys, without_layout, monkeypatch):
    def stop(*_):
        raise KeyboardInterrupt

    (unissued / "notes.txt").touch()
    monkeypatch.setattr(issuing, "_freeze", stop)
    assert main(["issue", str(unissued)]) == 130
    printed = capsys.readouterr()
    assert "notes.txt: The file is not used" in printed.out
    assert 'applicant.name "Example Devices Ltd"' in printed.err


def test_a_dry_run_shows_the_warnings_of_the_layout_and_freezes_nothing(unissued, rfreport, monkeypatch):
    monkeypatch.setattr(issuing, "report_files", lambda *_: ReportFiles({}, 1, ("a note is not printed",)))
    status, said = rfreport("issue", unissued, "--dry-run")
    assert (status, "can be issued" in said, (unissued / "issued").exists()) == (0, True, False)
    assert "a note is not printed" in said


def test_a_dry_run_without_pango_says_what_it_could_not_check(unissued, rfreport, monkeypatch):
    def no_layout(*_):
        raise PangoMissingError("There is no PDF.")

    monkeypatch.setattr(issuing, "report_files", no_layout)
    status, said = rfreport("issue", unissued, "--dry-run")
    assert (status, "the layout is not checked" in said) == (0, True)


def test_what_is_left_of_a_starter_is_named(tmp_path):
    job = copy_example("starter-sar", tmp_path)
    edit(job / "job.yaml", "Example Devices Ltd", "Another Company")
    values, rows, files = starter_leftovers(load_job(job))
    assert 'device.fcc_id "XXXEX41"' in values
    assert "applicant.name" not in values
    assert "1 in the system_check table" in rows
    assert "certificates/Probe_EX3DV4.pdf" in files


def test_a_job_of_ones_own_has_no_leftovers(tmp_path):
    (tmp_path / "job.yaml").write_text(
        "format: 1\nreport: {number: R-7}\ndevice: {model: M7, serial: '0001'}\nrules: {fcc: kdb447498-d01v06}\n"
        "sources: [{name: Bluetooth LE, frequency: 2440 MHz, power: 1 dBm, distance: 5 mm}]"
    )
    assert starter_leftovers(load_job(tmp_path)) == []
