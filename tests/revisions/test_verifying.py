import json
import shutil

import pytest

from rfreport.revisions.verifying import _names_agree
from tests.revisions.jobs import add_revision, edit, rehash


def change_results(revision, change):
    results = json.loads((revision / "results.json").read_text())
    change(results)
    (revision / "results.json").write_text(json.dumps(results))
    rehash(revision, "results.json")


@pytest.mark.parametrize(
    ("tamper", "message"),
    [
        (lambda folder: (folder / "report.pdf").write_bytes(b"%PDF"), "report.pdf has been changed"),
        (lambda folder: (folder / "results.xlsx").unlink(), "results.xlsx is missing"),
        (lambda folder: (folder / "inputs/job/.note").touch(), "inputs/job/.note has been added"),
        (lambda folder: shutil.rmtree(folder / "inputs"), "cannot be read"),
        (lambda folder: (folder / "results.json").write_text("[]"), "figures cannot be checked"),
        (lambda folder: (folder / "manifest.json").write_text("{"), "missing or damaged"),
        (lambda folder: (folder / "manifest.json").unlink(), "missing or damaged"),
        (lambda folder: edit(folder / "manifest.json", '"01"', '"02"'), "not that of version 02"),
        (lambda folder: edit(folder / "manifest.json", '"format": 1', '"format": 2'), "A later rfreport"),
        (lambda folder: edit(folder / "manifest.json", '"sequence": 1', '"sequence": 2'), "its folder is missing"),
    ],
)
def test_tampering_is_caught(issued, rfreport, tamper, message):
    tamper(issued / "issued/01")
    status, said = rfreport("verify", issued)
    assert status == 1
    assert message in said


def test_a_changed_figure_is_caught_although_the_manifest_agrees(issued, rfreport):
    change_results(issued / "issued/01", lambda results: results["exposure"][0].update(value=3.5))

    status, said = rfreport("verify", issued)
    assert (status, "value was 3.5 mW, now 3.683 mW" in said) == (1, True)
    assert rfreport("diff", issued)[0] == 1
    assert "but the figures are not" in rfreport("build", issued)[1]
    assert rfreport("filing", issued)[0] == 1


def test_a_changed_name_is_caught_although_the_manifest_agrees(issued, rfreport):
    edit(issued / "issued/01/inputs/job/job.yaml", "EX-BLE-1", "EX-BLE-2")
    rehash(issued / "issued/01", "inputs/job/job.yaml")
    status, said = rfreport("verify", issued)
    assert (status, "give the fingerprint" in said) == (1, True)


def test_results_with_fewer_columns_and_other_words_still_verify(issued, rfreport):
    def as_an_earlier_release(results):
        del results["power_steps"]
        for row in results["exposure"]:
            del row["ratio"]
            row.update(key=row["key"].upper(), title="Older words", value=row["value"] * (1 + 1e-13))
        for row in results["clearances"]:
            row["statement"] = "Older words."

    change_results(issued / "issued/01", as_an_earlier_release)
    (issued / "issued/01/.DS_Store").touch()
    assert rfreport("verify", issued)[0] == rfreport("diff", issued)[0] == 0


def test_old_figures_are_never_taken_from_a_changed_file(issued, rfreport):
    edit(issued / "issued/01/results.json", '"exempt"', '"fail"')
    add_revision(issued)
    for command in ("diff", "build", "issue"):
        status, said = rfreport(command, issued)
        assert (status, "issued/01/results.json" in said) == (2, True)


@pytest.mark.parametrize("command", ["verify", "diff"])
def test_nothing_issued_is_no_pass(unissued, rfreport, command):
    status, said = rfreport(command, unissued)
    assert (status, "has been issued yet" in said) == (1, True)
    assert rfreport(command, unissued / "nowhere")[0] == 2


def test_an_unknown_version_is_answered_with_the_known_ones(issued, rfreport):
    for arguments in (("verify", issued, "1"), ("diff", issued, "--from", "1"), ("diff", issued, "--to", "1")):
        assert rfreport(*arguments) == (1, "Version 1 has not been issued. Choose 01.\n")


@pytest.mark.parametrize(
    "name",
    [
        "._report.pdf",
        "Thumbs.db",
        "inputs/job/._job.yaml",
        "inputs/lab/desktop.ini",
        "@eaDir/report.pdf/small.jpg",
        ".dropbox",
    ],
)
def test_files_that_a_system_adds_do_not_count(issued, rfreport, name):
    path = issued / "issued/01" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"\0\5\26\7")
    (issued / "issued/._01").touch()
    assert rfreport("verify", issued)[0] == rfreport("check", issued)[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "agree"),
    [
        ("深圳 Ltd".encode("gbk").decode("cp1252"), "深圳 Ltd", True),
        ("深圳 Ltd".encode("gbk").decode("cp1252"), "深圳 Inc", False),
        ("Müller GmbH", "Other Ltd", False),
        ("Müller GmbH", "Möller GmbH", False),
    ],
)
def test_only_a_better_decoding_excuses_another_name(old, new, agree):
    assert _names_agree(old, new) is agree
