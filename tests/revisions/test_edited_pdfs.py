"""A PDF that a person has commented or signed in a viewer is never replaced or removed."""

import pikepdf
import pytest

from tests.revisions.jobs import contents

# A viewer appends its changes to the file.
COMMENT = b"\n9 0 obj <</Subtype /Text /Contents (Check this power)>> endobj\n%%EOF\n"
SIGNATURE = b"\n9 0 obj <</Type /Sig /ByteRange [0 1 2 3]>> endobj\n%%EOF\n"


def save_with(path, addition):
    path.write_bytes(path.read_bytes() + addition)
    return path.read_bytes()


def test_a_commented_report_outlives_a_build_and_a_clean(issued, rfreport):
    report = issued / "out/report.pdf"
    built, commented = report.read_bytes(), save_with(report, COMMENT)
    assert "report-edited.pdf" in rfreport("build", issued)[1]
    assert report.read_bytes() == built
    rfreport("clean", issued)
    assert contents(issued / "out") == {"report-edited.pdf": commented}


@pytest.mark.parametrize(
    ("has_hashes", "addition", "is_kept"),
    [(True, COMMENT, True), (True, b"", False), (False, SIGNATURE, True), (False, COMMENT, True), (False, b"", False)],
)
def test_clean_removes_only_an_untouched_report(issued, rfreport, has_hashes, addition, is_kept):
    if not has_hashes:  # as an earlier release leaves the folder
        (issued / "out/.written.json").unlink()
    save_with(issued / "out/report.pdf", addition)
    rfreport("clean", issued)
    assert (issued / "out/report.pdf").exists() == is_kept


def test_edited_exhibits_outlive_a_filing_and_clean_removes_no_exhibit(issued, rfreport):
    folder = issued / "filing"
    rfreport("filing", issued)
    filed = contents(folder)
    filled_in = save_with(folder / "ised-cover.pdf", COMMENT)
    assert "ised-cover-edited.pdf" in rfreport("filing", issued)[1]
    rfreport("clean", issued, "--out", folder)
    assert contents(folder) == filed | {"ised-cover-edited.pdf": filled_in}


def test_clean_leaves_an_edited_web_page_and_somebody_elses_report(issued, rfreport, tmp_path):
    page = save_with(issued / "out/report.html", b"<p>A remark</p>")
    rfreport("clean", issued)
    assert contents(issued / "out") == {"report.html": page}

    (tmp_path / "desk").mkdir()
    pikepdf.new().save(tmp_path / "desk/report.pdf")
    rfreport("clean", issued, "--out", tmp_path / "desk")
    assert (tmp_path / "desk/report.pdf").exists()


def test_no_output_goes_into_the_revision_of_another_job(issued, rfreport, tmp_path):
    before = contents(issued / "issued")
    status, said = rfreport("clean", tmp_path / "another", "--out", issued / "issued/01")
    assert (status, "never change" in said, contents(issued / "issued")) == (1, True, before)
