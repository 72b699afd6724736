import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from rfreport.errors import OutputError
from rfreport.render.pdf.engine import Engine
from tests.render.pdf.documents import build, document, pages, texts

ROOT = Path(__file__).parents[3]
PARTS = ('<a class="page-ref" href="#b"></a> <b>1,5</b>', f'<h1 id="b">µ</h1>{pages(11)}', "<i>C</i>")
PREAMBLE = """
import sys
from pathlib import Path
from rfreport.render.pdf.engine import Engine
"""


@pytest.fixture
def workers():
    """Lists the processes that this test has started. Those that earlier tests left, dead or alive, do not count."""
    earlier = set(psutil.Process().children())
    return lambda: set(psutil.Process().children()) - earlier


def start_script(folder, text, **environment):
    (folder / "script.py").write_text(PREAMBLE + text, encoding="utf-8")
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **environment}
    return subprocess.Popen([sys.executable, "script.py"], cwd=folder, env=environment, stdout=subprocess.PIPE)


def test_script_without_main_guard_runs_once_and_gives_the_same_bytes_anywhere(tmp_path):
    text = f"""
print(sorted({{"weasyprint", "pikepdf", "PIL", "fontTools"}} & set(sys.modules)))
from tests.render.pdf.documents import document
with Engine(workers=2) as engine:
    Path("report.pdf").write_bytes(engine.lay_out(document(*{PARTS!r}), Path("cache")).pdf)
print("weasyprint" in sys.modules)
"""
    elsewhere = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "LANGUAGE": "ja", "SOURCE_DATE_EPOCH": "1", "PYTHONHASHSEED": "7"}

    with start_script(tmp_path, text, **elsewhere) as script:
        expected = build(document(*PARTS), tmp_path / "other").pdf
        assert script.communicate()[0].split() == [b"[]", b"False"]

    assert (tmp_path / "report.pdf").read_bytes() == expected


def test_workers_stay_warm_through_bad_input_and_stop_on_ctrl_c(tmp_path, monkeypatch, workers):
    (tmp_path / "weasyprint.py").write_text("raise SystemExit")  # a job folder must not be imported from
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend("")

    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    with Engine(workers=1) as engine:
        engine.warm_up()
        with pytest.raises(OutputError, match="asset:gone"):
            engine.lay_out(document('<img src="asset:gone">'), tmp_path)
        (worker,) = workers()
        assert texts(engine.lay_out(document("A"), tmp_path).pdf)[0].startswith("A ")
        assert workers() == {worker}

        with pytest.raises(KeyboardInterrupt):
            engine.lay_out(document("B", "C", "D"), tmp_path, interrupt)
        assert not worker.is_running()


def test_worker_that_dies_is_reported_and_replaced(tmp_path, workers):
    with Engine(workers=1) as engine:
        engine.warm_up()
        (worker,) = workers()
        worker.suspend()  # so that it cannot answer before it is killed, however busy the machine is
        with pytest.raises(OutputError, match="stopped, perhaps for lack of memory"):
            engine.lay_out(document("A"), tmp_path, meanwhile=worker.kill)
        assert engine.lay_out(document("B"), tmp_path).pages == 1


def test_workers_end_when_the_parent_is_killed(tmp_path):
    text = "engine = Engine(2)\nengine.warm_up()\nprint(flush=True)\nimport time\ntime.sleep(60)"
    with start_script(tmp_path, text) as script:
        script.stdout.readline()
        started = psutil.Process(script.pid).children()
        script.kill()

    def has_ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert len(started) == 2
    for _ in range(300):
        if all(map(has_ended, started)):
            break
        psutil.wait_procs(started, timeout=0.1)
    assert all(map(has_ended, started))


def test_short_report_starts_no_worker(tmp_path, workers):
    with Engine() as engine:
        engine.lay_out(document(*PARTS), tmp_path)

        assert workers() == set()


def test_workers_and_help_load_no_pandas(tmp_path):
    """A worker imports these modules when it starts, and when it is given each kind of task."""
    text = """
import contextlib, io
from rfreport.cli import main
with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()):
    main(["--help"])
print(sorted({"pandas", "pydantic", "weasyprint"} & set(sys.modules)))
from rfreport.render.pdf import worker
worker._warm_up()
print(sorted({"pandas", "pydantic"} & set(sys.modules)))
from rfreport.render.pdf import attachments, subsets
from rfreport.render.pictures import prepare_picture
from tests.render.pdf.documents import picture
prepare_picture("photo", picture())
print(sorted({"pandas"} & set(sys.modules)))
"""
    with start_script(tmp_path, text) as script:
        assert script.communicate()[0].split() == [b"[]"] * 3


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
@pytest.mark.parametrize("count", [0, 1])
def test_a_full_temporary_disk_is_named(tmp_path, count):
    """A limit on the size of files stands in for the full disk."""
    text = f"""
import resource
from rfreport.errors import OutputError
from tests.render.pdf.documents import document
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
try:
    with Engine(workers={count}) as engine:
        engine.lay_out(document("A"), Path("cache"))
except OutputError as error:
    print(error)
"""
    with start_script(tmp_path, text, TMPDIR=str(tmp_path), PYTHONDONTWRITEBYTECODE="1") as script:
        assert f"The folder for temporary files, {tmp_path}" in script.communicate()[0].decode()
