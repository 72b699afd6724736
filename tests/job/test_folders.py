import datetime as dt
import hashlib
import io
import shutil

import pikepdf
import pytest

from rfreport.job.load import load_job
from rfreport.rules.rulebook import built_in
from tests.job.making import LAB, SAR_HEADER, SAR_JOB, SAR_ROW, load, picture, problem, problems, write

WITH_LAB = {"job.yaml": SAR_JOB + "lab: ../lab\n"}


def pdf(**options):
    document, stream = pikepdf.new(), io.BytesIO()
    document.add_blank_page()
    document.add_blank_page()
    document.save(stream, **options)
    return stream.getvalue()


def test_a_whole_lab_profile(tmp_path):
    files = {
        "lab.yaml": LAB
        + "logo: art/logo.png\nnames:\n  columns: {Lage: position, Abstand: distance}\n  positions: {Hinten: Back}\n",
        "art/logo.png": picture(),
        "equipment.csv": "id,description,serial,calibrated,due\nE1,Robot,,,\nE2,Probe,0123,2023-02,2024-02\n",
        "uncertainty.csv": "source,tolerance [%],distribution,ci_1g,ci_10g\nProbe,±6.5,N,1,0.7\n",
        "templates/styles/ours/report.html": "<p>Ours</p>",
        "fonts/Face.ttf": b"font",
    }
    write(tmp_path / "lab", files)
    sar = (
        f"{SAR_HEADER}\n{SAR_ROW}".replace("position", "Lage").replace("distance", "Abstand").replace("Back", "hinten")
    )
    job = load(tmp_path / "job", {"job.yaml": WITH_LAB["job.yaml"] + "style: Ours\n", "sar.csv": sar})
    lab, probe, budget = job.lab, job.lab.equipment.rows[1], job.lab.uncertainty.rows[0]
    assert (job.config.style, job.sar.rows[0].position, job.sar.rows[0].distance_mm) == ("ours", "Back", 5)
    assert (probe.serial, probe.calibrated, probe.due) == ("0123", dt.date(2023, 2, 1), dt.date(2024, 2, 29))
    assert (budget.tolerance_percent, budget.distribution, budget.ci_10g) == (6.5, "normal", 0.7)
    assert (list(lab.pictures), lab.templates) == (["art/logo.png"], {"styles/ours/report.html": "<p>Ours</p>"})
    assert [file.name for file in lab.files] == sorted(f"../lab/{name}" for name in files)
    assert lab.fonts[0].sha256 == hashlib.sha256(b"font").hexdigest()


def test_a_frozen_copy_of_the_lab_reads_like_the_original(tmp_path):
    write(tmp_path / "lab", {"lab.yaml": LAB})
    original = load(tmp_path / "job", WITH_LAB).lab
    shutil.move(tmp_path / "lab", tmp_path / "frozen")
    assert load_job(tmp_path / "job").lab is None
    frozen = load_job(tmp_path / "job", lab=tmp_path / "frozen").lab
    assert [(f.name, f.sha256) for f in frozen.files] == [(f.name, f.sha256) for f in original.files]


def test_faults_of_the_lab(tmp_path):
    files = {"lab.yaml": LAB + "logo: gone.png\nnames: {columns: {A: positon}}\n", "rules/sar-hotspt.yaml": "a: 1"}
    write(tmp_path / "lab", files)
    logo, column, rule = problems(tmp_path / "job", WITH_LAB)
    assert logo.startswith('../lab/lab.yaml:3: logo "gone.png" is not a file')
    assert "Did you mean position?" in column
    assert "Did you mean sar-hotspot.yaml?" in rule


def test_a_replaced_rule_is_plain_data(tmp_path):
    values = {**built_in("sar-hotspot").values, "large_mm": 12.5}
    text = f"document: Our copy\nclause: '4.1'\nstatus: confirmed\nvalues: {values}\n"
    write(tmp_path / "lab", {"lab.yaml": LAB, "rules/sar-hotspot.yaml": text})
    rule = load(tmp_path / "job", WITH_LAB).lab.rules["sar-hotspot"]
    assert (rule["clause"], rule["values"]) == ("4.1", values)
    write(tmp_path / "lab", {"rules/sar-hotspot.yaml": text.replace("12.5", "wide")})
    assert problem(tmp_path / "job", WITH_LAB).startswith("../lab/rules/sar-hotspot.yaml:4: ")


def test_photos_and_certificates(tmp_path):
    names = ["10_rear-view.jpg", "02 front view.jpg", "setup/Back 5 mm.jpg", "antenna_distances.jpg"]
    job = load(tmp_path, {f"photos/{name}": picture("JPEG") for name in names} | {"certificates/probe_1234.pdf": pdf()})
    captions = [[photo.caption for photo in kind] for kind in (job.device_photos, job.setup_photos, job.antenna_photos)]
    assert captions == [["Front view", "Rear view"], ["Back 5 mm"], ["Antenna distances"]]
    assert [(certificate.title, certificate.pages) for certificate in job.certificates] == [("Probe 1234", 2)]


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("certificates/a.pdf", pdf(encryption=pikepdf.Encryption(user="u", owner="o")), "locked"),
        ("certificates/a.pdf", pdf()[:-200], "damaged"),
        ("photos/a.jpg", picture("JPEG")[:-150], "damaged"),
        ("photos/a.heic", b"ftypheic", "Save it as JPEG"),
    ],
    ids=["locked", "cut pdf", "cut photo", "heic"],
)
def test_a_locked_or_broken_file_is_named(tmp_path, monkeypatch, name, data, said):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as after a layout in this process
    found = problem(tmp_path, {name: data})
    assert found.startswith(f"{name}: ")
    assert said in found


def test_an_issued_revision_that_lost_its_manifest_is_named(tmp_path):
    assert problem(tmp_path, {"issued/01/inputs/job/job.yaml": "x"}).startswith("issued/01/manifest.json: ")


def test_stray_files_are_named_once(tmp_path):
    quiet = ["out/report.pdf", "filing/a.pdf", "Makefile", "README.md", ".gitignore", "~$sar.xlsx", "old/results.json"]
    files = dict.fromkeys([*quiet, "tissues.csv", "drafts/a.txt", "drafts/b.txt"], "x")
    files |= {"job.yaml": SAR_JOB + "lab: lab\n", "lab/lab.yaml": LAB}
    job = load(tmp_path, files | {"issued/v1/manifest.json": '{"version": "01", "fingerprint": "abc"}'})
    assert [(notice.file, notice.message) for notice in job.notices] == [
        ("drafts", "The folder is not used."),
        ("tissues.csv", "The file is not used. If it is meant as tissue.csv, rename it."),
    ]
    assert (job.issued, [file.name for file in job.files]) == ({"01": "abc"}, ["job.yaml"])
