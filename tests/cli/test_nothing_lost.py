"""No command destroys what a person typed, and the plan's rows come in the job's own format."""

import csv
import errno
from pathlib import Path

import docx
import openpyxl
import pytest
from openpyxl.comments import Comment

from tests.examples import required


@pytest.fixture
def planned(rfreport, example):
    """A job with two scans still to make."""
    job = example("starter-sar")
    job.drop("sar.csv", lambda line, _: line > 7)
    rfreport("plan", job.folder)
    return job


def test_plan_and_clean_leave_rows_that_are_filled_in_until_they_are_pasted(rfreport, planned):
    job, file = planned, planned.folder / "out" / "open-scans.csv"
    job.set("out/open-scans.csv", 2, date="2026-05-04", sar_1g="0.140", drift="0.02")
    job.set("out/open-scans.csv", 3, date="2026-05-04", sar_1g="0.191", drift="0.03")
    typed = file.read_bytes()
    for _ in range(2):
        assert "open-scans-2.csv has their rows" in rfreport("plan", job.folder).out
    assert sorted(path.name for path in file.parent.glob("*.csv")) == ["open-scans-2.csv", "open-scans.csv"]
    assert "open-scans.csv" in rfreport("clean", job.folder).out
    assert [path.read_bytes() for path in file.parent.glob("*.csv")] == [typed]

    job.write("sar.csv", job.rows("sar.csv") + job.rows("out/open-scans.csv"))
    job.set("sar.csv", 8, sar_1g="0.14")
    assert rfreport("plan", job.folder).out == "No further scan is required.\n"
    assert job.rows("out/open-scans.csv") == []


def test_a_file_from_before_hashes_were_kept_counts_as_typed(rfreport, planned):
    out = planned.folder / "out"
    (out / ".written.json").unlink()
    (out / "open-scans.csv").write_text("band,note\nLTE 13,ask about the cable\n")
    rfreport("plan", planned.folder)
    rfreport("clean", planned.folder)
    assert "cable" in (out / "open-scans.csv").read_text()


def test_clean_spares_drafts_and_other_files_and_else_removes_the_folder(rfreport, planned):
    out = planned.folder / "out"
    rfreport("import", planned.folder)
    (out / "notes.txt").write_text("mine")
    rfreport("clean", planned.folder)
    kept = list(out.glob("[!.]*"))
    assert {path.name for path in kept} == {"notes.txt", "sar-draft.csv", "system_check-draft.csv"}
    for path in kept:
        path.unlink()
    assert (rfreport("clean", planned.folder).status, out.exists()) == (0, False)


def test_an_edited_word_file_is_kept_and_an_untouched_one_goes_when_it_is_out_of_date(rfreport, example):
    job = example("ble-brief")
    out = job.folder / "out"
    rfreport("build", job.folder, "--docx")
    edited = docx.Document(out / "report.docx")
    edited.add_paragraph("A remark of my own")
    edited.save(out / "report.docx")
    assert "report-edited.docx" in rfreport("build", job.folder, "--docx").err
    assert docx.Document(out / "report-edited.docx").paragraphs[-1].text == "A remark of my own"
    job.replace("job.yaml", "7.81 dBm", "7.18 dBm")
    rfreport("build", job.folder)
    assert [path.name for path in out.glob("*.docx")] == ["report-edited.docx"]


def test_open_scans_take_the_separator_and_decimal_mark_of_the_job(rfreport, example):
    job = example("lte-dongle-as-typed")
    table = job.folder / "sar.csv"
    with table.open(encoding="utf-8") as file:
        rows = [[cell if ".txt" in cell else cell.replace(".", ",") for cell in row] for row in csv.reader(file)]
    table.write_text("".join(";".join(row) + "\n" for row in rows), encoding="utf-8")
    rfreport("plan", job.folder)
    header, *lines = (job.folder / "out" / "open-scans.csv").read_text().splitlines()
    assert header == ";".join(rows[0])
    assert any(";713,5;" in line for line in lines)
    assert len(lines) == len(required(job.evaluate()))


def test_open_scans_name_their_power_state(rfreport, example):
    job = example("starter-sar")
    job.replace("job.yaml", "  bands:\n", "  states:\n    Low: {cause: always}\n  bands:\n")
    for table in ("tune_up.csv", "conducted_power.csv"):
        job.write(table, [row | {"state": "Low"} for row in job.rows(table)])
    job.drop("sar.csv", lambda line, _: line > 2)
    assert "first: state" in rfreport("plan", job.folder).out
    assert {row["state"] for row in job.rows("out/open-scans.csv")} == {"Low"}


def write_a_part(path, content):
    with path.open("wb") as file:
        file.write(content[:100])
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_disk_leaves_no_half_template_for_every_job_to_use(rfreport, tmp_path, monkeypatch):
    (tmp_path / "lab.yaml").touch()
    monkeypatch.setattr(Path, "write_bytes", write_a_part)
    ran = rfreport("template", "sections/remarks.html", tmp_path)
    assert (ran.status, list(tmp_path.rglob("*.html"))) == (1, [])


def test_import_on_a_full_disk_leaves_no_half_table(rfreport, example, monkeypatch):
    job = example("starter-sar")
    (job.folder / "sar.csv").unlink()
    monkeypatch.setattr(Path, "write_bytes", write_a_part)
    ran = rfreport("import", job.folder)
    assert (ran.status, "The disk is full" in ran.err, (job.folder / "sar.csv").exists()) == (1, True, False)


@pytest.mark.parametrize("fails_in", ["shutil.copyfile", "rfreport.cli.starter.write_launchers"])
def test_init_on_a_full_disk_leaves_what_it_found(rfreport, tmp_path, monkeypatch, fails_in):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(fails_in, fail)
    (tmp_path / "old/.git").mkdir(parents=True)
    for folder in ("2026/new", "old"):
        ran = rfreport("init", tmp_path / folder)
        assert (ran.status, "The disk is full" in ran.err) == (1, True)
    assert sorted(tmp_path.rglob("*")) == [tmp_path / "old", tmp_path / "old/.git"]


@pytest.mark.parametrize(
    ("recipe", "expected"), [("rm -rf out", "@$(RFREPORT) clean ."), ("rm -rf out/*.pdf", "rm -rf out/*.pdf")]
)
def test_plan_corrects_the_makefile_of_the_first_release_and_no_recipe_of_the_lab(rfreport, planned, recipe, expected):
    makefile = planned.folder / "Makefile"
    makefile.write_text(f"# Our job\nRFREPORT ?= rfreport\n\nclean:\n\t{recipe}\n")
    rfreport("plan", planned.folder)
    assert makefile.read_text() == f"# Our job\nRFREPORT ?= rfreport\n\nclean:\n\t{expected}\n"


@pytest.mark.parametrize(("cell", "is_kept"), [("A1", False), ("A2", True)])
def test_a_comment_on_a_pasted_row_keeps_the_planned_workbook(rfreport, planned, cell, is_kept):
    book = openpyxl.Workbook()
    for row in csv.reader((planned.folder / "sar.csv").read_text().splitlines()):
        book.active.append(row)
    book.save(planned.folder / "sar.xlsx")
    (planned.folder / "sar.csv").unlink()
    book.active[cell].comment = Comment("The cable was loose.", "Tester")
    book.save(planned.folder / "out/open-scans.xlsx")
    assert ("open-scans.xlsx is left as it is" in rfreport("plan", planned.folder).out) == is_kept
