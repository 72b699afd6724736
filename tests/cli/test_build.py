import json
import os
import random
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from rfreport import api

OUTPUTS = ("report.pdf", "report.html", "results.json", "results.xlsx")
COMMAND = [sys.executable, "-m", "rfreport"]


def outputs(folder):
    return {name: (folder / name).read_bytes() for name in OUTPUTS}


def test_a_build_is_skipped_only_while_inputs_and_outputs_are_as_they_were(rfreport, example):
    job = example("ble-brief")
    out, lab = job.folder / "out", job.folder / "../lab"

    def is_skipped():
        ran = rfreport("build", job.folder)
        assert (ran.status, ran.err) == (0, "")
        return ran.out.startswith("Nothing has changed")

    def edit_keeping_size_and_time():
        status = (job.folder / "job.yaml").stat()
        job.replace("job.yaml", "7.81 dBm", "7.18 dBm")
        os.utime(job.folder / "job.yaml", ns=(status.st_atime_ns, status.st_mtime_ns))

    assert [is_skipped(), is_skipped()] == [False, True]
    for change in (
        edit_keeping_size_and_time,
        lambda: job.replace("../lab/lab.yaml", "Example RF", "Another RF"),
        lambda: (lab / "templates").mkdir(),
        lambda: (job.folder / "stray.txt").write_text(""),
        lambda: (out / "report.pdf").write_text("damaged"),
        lambda: (out / "results.json").unlink(),
    ):
        change()
        assert [is_skipped(), is_skipped()] == [False, True]
    assert json.loads((out / "results.json").read_text())["exposure"][0]["value"] == pytest.approx(10**0.718)


def test_after_random_edits_a_cached_build_equals_a_cold_one(rfreport, example, tmp_path):
    job, rng = example("starter-sar"), random.Random(8)
    lab, scans = job.folder / "../lab-complete", len(job.rows("sar.csv"))

    def damage_the_cache():
        for path in rng.sample(sorted((job.folder / "out" / ".cache").glob("*.entry")), 5):
            path.write_bytes(path.read_bytes()[:-7])

    def replace_a_rule():
        (lab / "rules").mkdir()
        (lab / "rules" / "sar-drift.yaml").write_text(
            rfreport("rules", "sar-drift").out.replace("percent: 5", "percent: 2.3")
        )

    edits = [
        lambda: job.set("sar.csv", rng.randrange(scans) + 2, sar_1g=f"{rng.uniform(0.1, 1.7):.3f}"),
        lambda: job.set("conducted_power.csv", rng.randrange(20) + 2, power=f"{rng.uniform(22, 23.5):.2f}"),
        lambda: shutil.copy(lab / "logo.png", next((job.folder / "photos").glob("*.png"))),
        lambda: shutil.rmtree(job.folder / "certificates"),
        damage_the_cache,
        replace_a_rule,
    ]
    rng.shuffle(edits)
    rfreport("build", job.folder)
    for edit in edits:
        edit()
    assert rfreport("build", job.folder).status == 0
    rfreport("build", job.folder, "--out", tmp_path / "cold")
    assert outputs(job.folder / "out") == outputs(tmp_path / "cold")


def test_a_new_colour_is_in_a_cached_build_too(rfreport, example, tmp_path):
    job = example("starter")
    rfreport("build", job.folder)
    before = outputs(job.folder / "out")
    job.replace("../lab-complete/lab.yaml", "#17497a", "#7a1749")
    rfreport("build", job.folder)
    rfreport("build", job.folder, "--out", tmp_path / "cold")
    assert before != outputs(job.folder / "out") == outputs(tmp_path / "cold")


def test_the_api_writes_what_the_command_does_and_changes_no_input(rfreport, example, tmp_path):
    job = example("ble-brief")
    before = (job.folder / "job.yaml").read_bytes()
    report = api.render(api.evaluate(api.load_job(str(job.folder))), tmp_path / "api")
    rfreport("build", job.folder)
    assert (report.pdf, report.warnings, report.pages <= 3) == (tmp_path / "api" / "report.pdf", (), True)
    assert outputs(tmp_path / "api") == outputs(job.folder / "out")
    assert (job.folder / "job.yaml").read_bytes() == before


def test_output_never_goes_through_a_link_or_among_issued_revisions(rfreport, example, tmp_path):
    job = example("ble-brief")
    (tmp_path / "elsewhere").mkdir()
    (job.folder / "out").symlink_to(tmp_path / "elsewhere")
    assert rfreport("build", job.folder).status != 0
    assert list((tmp_path / "elsewhere").iterdir()) == []
    (job.folder / "out").unlink()
    assert rfreport("build", job.folder, "--out", job.folder / "issued" / "01").status == 1


def test_many_jobs_are_built_past_a_bad_one(rfreport, example, tmp_path):
    jobs = [example("ble-brief").folder, tmp_path / "absent", example("bluetooth-mpe").folder]
    ran = rfreport("build", *jobs)
    assert ran.status == 2
    assert [(job / "out" / "report.pdf").exists() for job in jobs] == [True, False, True]
    assert [line.split()[1] for line in ran.out.splitlines()[-3:]] == ["pass", "unusable", "pass"]


@pytest.mark.skipif(os.name == "nt", reason="sends SIGINT")
def test_watch_shows_new_findings_survives_bad_input_and_ends_with_its_workers(example):
    job = example("ble-brief")
    process = psutil.Popen(
        [*COMMAND, "build", "--watch", job.folder],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        # Tests that run in the background of a shell would hand down an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )

    def save(file, old, new):
        """In one step, since on a busy machine the watch could build from a file that is half written."""
        path, draft = job.folder / file, job.folder.parent / "draft"
        draft.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
        draft.replace(path)

    def next_build():
        return "".join(
            iter(
                lambda: line if not (line := process.stdout.readline()).startswith("Watching") and line else None, None
            )
        )

    try:
        assert "Verdict: pass" in next_build()
        save("job.yaml", "7.81 dBm", "loud")
        assert "cannot be used" in next_build()
        save("job.yaml", "loud", "17 dBm")
        assert "error evaluation-required" in next_build()
        save("../lab/lab.yaml", "Example RF", "Another RF")
        assert "error evaluation-required" not in next_build()
        assert "Another RF" in (job.folder / "out" / "report.html").read_text(encoding="utf-8")
        workers = process.children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=60)[0]
        assert (process.returncode, psutil.wait_procs(workers, 30)[1]) == (0, [])
    finally:
        if process.poll() is None:
            process.kill()
