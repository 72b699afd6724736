import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from rfreport.errors import OutputError
from rfreport.render.output import locked, publish

OLD = {"report.html": b"old html", "report.pdf": b"old pdf"}
NEW = {"exhibits/photos.pdf": b"new photos", "report.html": b"new html", "report.pdf": b"new pdf"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_files_are_replaced_and_others_left(tmp_path):
    with locked(tmp_path / "out"):
        publish(tmp_path / "out", {**OLD, "notes.txt": b"mine"})
        publish(tmp_path / "out", NEW)

    assert contents(tmp_path / "out") == {**NEW, "notes.txt": b"mine"}


def test_full_disk_leaves_the_last_output(tmp_path, monkeypatch):
    def no_space(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    publish(tmp_path, OLD)
    monkeypatch.setattr(os, "fsync", no_space)

    with pytest.raises(OutputError, match="The disk is full"):
        publish(tmp_path, NEW)
    assert contents(tmp_path) == OLD


def test_pdf_open_in_a_viewer_leaves_the_last_output(tmp_path, monkeypatch):
    replace = Path.replace

    def refuse_the_pdf(source, target):
        if target.name == "report.pdf":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    publish(tmp_path, OLD)
    monkeypatch.setattr(Path, "replace", refuse_the_pdf)

    with pytest.raises(OutputError, match=r"report\.pdf could not be written.*open in a viewer, close it"):
        publish(tmp_path, NEW)
    assert contents(tmp_path) == OLD


@pytest.mark.parametrize("renames", range(5))
def test_kill_at_any_step_is_undone(tmp_path, renames):
    publish(tmp_path, OLD)
    script = f"""
import os, pathlib, sys
from rfreport.render.output import publish
steps = iter(range({renames}))
sys.addaudithook(lambda event, _: event == "os.rename" and next(steps, None) is None and os._exit(9))
publish(pathlib.Path(sys.argv[1]), {NEW!r})
"""
    assert subprocess.run([sys.executable, "-c", script, tmp_path], cwd=Path(__file__).parents[3]).returncode == 9

    assert all((tmp_path / name).read_bytes() in (OLD[name], NEW[name]) for name in OLD)
    with locked(tmp_path):
        assert contents(tmp_path) == OLD


def test_second_build_waits_for_the_first(tmp_path):
    with locked(tmp_path), pytest.raises(OutputError, match="Another build"), locked(tmp_path, wait_seconds=0.05):
        pass
    with locked(tmp_path, wait_seconds=0):
        pass


def test_links_in_the_folder_are_not_written_through(tmp_path):
    out, private = tmp_path / "out", tmp_path / "private"
    publish(private, {"report.pdf": b"private"})
    out.mkdir()
    for name in (".lock", "report.pdf"):
        (out / name).symlink_to(private / "report.pdf")
    for name in (".new", ".old", "exhibits"):
        (out / name).symlink_to(private)

    with locked(out):
        publish(out, OLD)
        with pytest.raises(OutputError, match="is a link"):
            publish(out, NEW)

    assert contents(private) == {"report.pdf": b"private"}
    assert (out / "report.pdf").read_bytes() == b"old pdf"


def test_folder_in_the_way_is_named(tmp_path):
    (tmp_path / "report.pdf").mkdir()

    with pytest.raises(OutputError, match="in the way"):
        publish(tmp_path, OLD)
    assert contents(tmp_path) == {}
