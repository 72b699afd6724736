"""`rfreport audit`: what it writes, and what it refuses."""

import io
import json
import zipfile

import pikepdf
import pypdfium2
import pytest
from PIL import Image

from rfreport.audit import writing
from rfreport.cli import main
from rfreport.job.load import load_job
from rfreport.render.pango import PangoMissingError
from tests.audit import reports
from tests.audit.documents import write_pdf, write_word

WRONG = reports.PHONE.replace("0.400 | 0.449", "0.400 | 0.494")


@pytest.fixture
def without_pango(monkeypatch):
    def refuse(audit):
        raise PangoMissingError

    monkeypatch.setattr(writing, "_pdf", refuse)


def run(tmp_path, *arguments):
    return main(["audit", *map(str, arguments), "--out", str(tmp_path / "out")])


def test_the_audit_has_its_three_parts_and_an_ordinary_job(tmp_path, capsys):
    assert run(tmp_path, write_word(tmp_path / "report.docx", WRONG)) == 1
    assert "Verdict: incomplete" in capsys.readouterr().out
    pages = pypdfium2.PdfDocument(tmp_path / "out" / "audit.pdf")
    text = " ".join(" ".join(page.get_textpage().get_text_range().split()) for page in pages)
    order = ["1 Mistakes", "0.494 W/kg", "0.449 W/kg", "2 What agreed", "3 What could not be checked", "No table of"]
    assert [text.index(words) for words in order] == sorted(text.index(words) for words in order)
    assert "0.494" in (tmp_path / "out" / "findings.html").read_text()
    assert len(load_job(tmp_path / "out" / "job").sar) == 4


def test_json_is_that_of_check_with_pages_and_needs_no_pango(tmp_path, capsys, without_pango):
    assert run(tmp_path, write_word(tmp_path / "report.docx", WRONG), "--json") == 1
    shown = capsys.readouterr()
    results = json.loads(shown.out)
    first = results["findings"][0]
    assert (first["code"], first["page"], results["sar"][0]["page"]) == ("reported-sar-mismatch", 3, 3)
    assert [each["seen"] for each in results["audit"]["mistakes"]] == ["0.494 W/kg"]
    assert "Pango is not installed" in shown.err
    assert {path.name for path in (tmp_path / "out").glob("[!.]*")} == {"findings.html", "job"}


def test_a_job_that_was_corrected_is_not_replaced(tmp_path, capsys, without_pango):
    report, table = write_word(tmp_path / "report.docx", WRONG), tmp_path / "out" / "job" / "sar.csv"
    run(tmp_path, report)
    run(tmp_path, report)
    assert "would be lost" not in capsys.readouterr().err
    table.write_text(table.read_text().replace("0.494", "0.449"))
    assert run(tmp_path, report) == 1
    assert "would be lost" in capsys.readouterr().err
    assert "0.494" not in table.read_text()


def test_an_audit_with_a_reviewers_comments_is_kept(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(writing, "_pdf", lambda audit: b"%PDF-1.7 the audit %%EOF")
    report, out = write_word(tmp_path / "report.docx", WRONG), tmp_path / "out"
    run(tmp_path, report)
    run(tmp_path, report)
    assert [path.name for path in out.glob("*.pdf")] == ["audit.pdf"]
    commented = (out / "audit.pdf").read_bytes() + b" a comment %%EOF"
    (out / "audit.pdf").write_bytes(commented)
    run(tmp_path, report)
    assert (out / "audit-edited.pdf").read_bytes() == commented
    assert "That file is now audit-edited.pdf" in capsys.readouterr().err


def test_text_of_a_report_stays_text(tmp_path, without_pango):
    text = WRONG.replace("EX-PHONE-3", "!!python/name:os <b>x</b>: [1").replace("Ant 6", "=1+1")
    run(tmp_path, write_word(tmp_path / "report.docx", text))
    assert load_job(tmp_path / "out" / "job").config.device.model == "!!python/name:os <b>x</b>: [1"
    assert "<b>x</b>" not in (tmp_path / "out" / "findings.html").read_text()
    assert ",=1+1" not in (tmp_path / "out" / "job" / "sar.csv").read_text()


def test_a_pdf_that_opens_without_a_password_is_read_and_a_locked_one_is_not(tmp_path, capsys, without_pango):
    with pikepdf.open(write_pdf(tmp_path / "plain.pdf", reports.UNITS_BELOW)) as pdf:
        forbidden = pikepdf.Permissions(extract=False)
        pdf.save(tmp_path / "open.pdf", encryption=pikepdf.Encryption(owner="lab", user="", allow=forbidden))
        pdf.save(tmp_path / "locked.pdf", encryption=pikepdf.Encryption(owner="lab", user="lab"))
    assert (run(tmp_path, tmp_path / "open.pdf"), run(tmp_path, tmp_path / "locked.pdf")) == (1, 2)
    assert "locked with a password" in capsys.readouterr().err


def test_every_unusable_file_is_named_with_its_reason(tmp_path, capsys):
    Image.new("RGB", (200, 300), "white").save(tmp_path / "scanned.pdf")
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.7\n1 0 obj")
    (tmp_path / "notes.txt").write_text("SAR")
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as word:
        word.writestr("word/document.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>')
    (tmp_path / "entities.docx").write_bytes(archive.getvalue())
    names = ("scanned.pdf", "cut.pdf", "notes.txt", "entities.docx", "absent.pdf")
    assert run(tmp_path, *(tmp_path / name for name in names)) == 2
    reasons = ("pictures but no text", "damaged", "neither a PDF nor a Word file", "XML entities", "no such file")
    lines = [line for line in capsys.readouterr().err.split("\n") if str(tmp_path) in line]
    assert [reason in line for reason, line in zip(reasons, lines, strict=True)] == [True] * 5
    assert not (tmp_path / "out").exists()
