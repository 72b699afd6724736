import io
import os
import struct
import subprocess
import sys
import zipfile
import zlib

import pytest

from tests.job.making import LAB, SAR_HEADER, SAR_JOB, SAR_ROW, load, picture, printout, problem, workbook, write

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")


@posix_only
@pytest.mark.parametrize("name", ["sar.csv", "scans", "photos/a.png"])
def test_a_link_may_not_lead_out(tmp_path, name):
    write(tmp_path / "outside", {"sar.csv": "private", "scans/a.txt": "private", "photos/a.png": picture()})
    link = tmp_path / "job" / name
    link.parent.mkdir(parents=True)
    link.symlink_to(tmp_path / "outside" / name)
    assert problem(tmp_path / "job", {}).startswith(f"{name}: This leads out of its folder")


@posix_only
def test_a_pipe_is_not_opened(tmp_path):
    os.mkfifo(tmp_path / "sar.csv")
    assert "not an ordinary file" in problem(tmp_path, {})


def test_paths_may_not_lead_out(tmp_path):
    write(tmp_path, {"private.png": picture(), "private.txt": printout(), "lab/lab.yaml": LAB})
    page = f"<pre>{printout()}</pre><img src='../../private.png'><img src='{(tmp_path / 'private.png').as_uri()}'>"
    sar = f"{SAR_HEADER},scan\n{SAR_ROW},../../private.txt"
    job = load(tmp_path / "job", {"job.yaml": SAR_JOB + "lab: ..\n", "scans/a.html": page, "sar.csv": sar})
    assert (job.lab, job.printouts[0].pictures, len(job.notices)) == (None, (), 2)
    assert job.named_printouts["../../private.txt"].startswith("There is no printout")
    write(tmp_path, {"lab/lab.yaml": LAB + "logo: ../private.png\n"})
    assert "not a file in the lab's folder" in problem(tmp_path / "job", {"job.yaml": SAR_JOB + "lab: ../lab\n"})


def test_a_yaml_tag_is_refused(tmp_path):
    assert "is not allowed" in problem(tmp_path, {"job.yaml": SAR_JOB + "lab: !!python/name:builtins.len ''\n"})


def test_control_characters_are_taken_out(tmp_path):
    job = load(tmp_path, {"job.yaml": SAR_JOB.replace("M1", '"型号\\e[2J\\u202e"')})
    assert job.config.device.model == "型号 [2J"
    assert "\x1b" not in problem(tmp_path, {"sar.csv": f"{SAR_HEADER}\n{SAR_ROW}\x1b[2J"})


def packed(size):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("word/document.xml", bytes(size))
    return stream.getvalue()


def png_header(width, height):
    header = b"IHDR" + struct.pack(">II", width, height) + picture()[24:29]
    return picture()[:12] + header + struct.pack(">I", zlib.crc32(header)) + picture()[33:]


def far_cell(sheet):
    sheet["XFD1048576"] = 1


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (600_000_000, 600_000_000))
resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
from rfreport.errors import InputError
from rfreport.job.load import load_job
for folder in sys.argv[1:]:
    try:
        print("loaded", load_job(folder).folder)
    except InputError as error:
        print(error.problems[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs resource limits")
def test_past_a_limit_comes_a_quick_refusal(tmp_path):
    aliases = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
    large = packed(51_000_000)
    cases = [
        ("job.yaml", aliases, "more than 20,000 values"),
        ("job.yaml", "a: &a x\nb: [" + "*a, " * 201 + "]", "more than 200 aliases"),
        ("job.yaml", "a: " + "[" * 5000, "nested more than 20 deep"),
        ("job.yaml", "#" * 300_000, "over the limit of 0.25 MB"),
        ("sar.csv", SAR_HEADER + f"\n{SAR_ROW}" * 100_001, "more than 100,000 rows"),
        ("sar.xlsx", large, "limit of 50 MB"),
        ("sar.xlsx", workbook({"S": []}, edit=far_cell), "past the limit of 100,000 rows"),
        ("scans/a.docx", large, "limit of 50 MB"),
        ("scans/a.pdf", b"%PDF-1.4 1 0 obj <<>> stream\n" + zlib.compress(bytes(31_000_000), 1), "limit of 30 MB"),
        ("photos/a.png", png_header(12_000, 12_000), "120 million pixels"),
        ("photos/a.png", png_header(60_000, 60_000), "120 million pixels"),
        ("photos/" + "a/" * 9 + "a.png", picture(), "nested more than 8 deep"),
    ]
    folders = [write(tmp_path / str(n), {"job.yaml": SAR_JOB, name: data}) for n, (name, data, _) in enumerate(cases)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *folders], capture_output=True, text=True, env=environment, check=True
    )
    for line, (_, _, said) in zip(run.stdout.splitlines(), cases, strict=True):
        assert said in line


def test_a_plain_job_imports_no_heavy_library(tmp_path):
    write(tmp_path, {"job.yaml": SAR_JOB, "sar.csv": f"{SAR_HEADER}\n{SAR_ROW}", "scans/a.txt": printout()})
    code = "import sys; from rfreport.job.load import load_job; load_job(sys.argv[1]); print(*sys.modules)"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    run = subprocess.run(
        [sys.executable, "-c", code, tmp_path], capture_output=True, text=True, env=environment, check=True
    )
    assert not {"pandas", "numpy", "pint", "openpyxl", "pikepdf", "PIL", "pypdfium2"} & set(run.stdout.split())
