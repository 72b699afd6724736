"""The files that run rfreport in a job folder: a Makefile, and launchers to double-click on Windows and macOS.

Each calls the rfreport that made the folder; where that is gone, the one on the PATH.
"""

import re
import shlex
import shutil
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path

from rfreport.cli import terminal
from rfreport.machine import write_to_disk

_OLD_CLEAN = re.compile(rb"^(clean:\r?\n\t)rm -rf out(?=\r?$)", re.MULTILINE)
_MAKEFILE = """\
# make report   builds out/report.pdf
# make check    lists the findings and the verdict
# make plan     lists the scans still required
# make clean    removes the outputs, and never an issued revision or what a person typed

# The rfreport that made this folder; where that is gone, the one on the PATH.
RFREPORT ?= $(if $(wildcard {escaped}),"{program}",rfreport)

.PHONY: report check plan clean

report:
\t@$(RFREPORT) build .

check:
\t@$(RFREPORT) check .

plan:
\t@$(RFREPORT) plan .

clean:
\t@$(RFREPORT) clean .
"""
_WINDOWS = """\
@echo off
rem Double-click to build this job and open the result.
chcp 65001 >nul
pushd "%~dp0"
set "RFREPORT={program}"
if not exist "%RFREPORT%" set "RFREPORT=rfreport"
"%RFREPORT%" build . --docx --problems-page
set STATUS=%ERRORLEVEL%
if %STATUS%==0 "%RFREPORT%" plan .
if %STATUS%==1 "%RFREPORT%" plan .
if %STATUS%==0 start "" "out\\report.pdf"
if %STATUS%==0 start "" "out\\findings.html"
if %STATUS%==1 if not exist "out\\report.pdf" if exist "out\\report.docx" start "" "out\\report.docx"
if %STATUS%==1 if not exist "out\\report.pdf" if exist "out\\findings.html" start "" "out\\findings.html"
if %STATUS%==2 if exist "out\\findings.html" start "" "out\\findings.html"
if not %STATUS%==0 pause
exit /b %STATUS%
"""
_MACOS = """\
#!/bin/sh
# Double-click to build this job and open the result.
cd "$(dirname "$0")" || exit 1
rfreport={program}
[ -x "$rfreport" ] || rfreport=rfreport
opener=open
[ "$(uname)" = Darwin ] || ! command -v xdg-open >/dev/null || opener=xdg-open
show() {{ [ -f "$1" ] && "$opener" "$1"; }}

"$rfreport" build . --docx --problems-page
status=$?
[ "$status" -le 1 ] && "$rfreport" plan .
case $status in
0) show out/report.pdf; show out/findings.html ;;
1) [ -f out/report.pdf ] || {{ show out/report.docx; show out/findings.html; }} ;;
2) show out/findings.html ;;
esac
exit "$status"
"""


def write_launchers(folder: Path) -> None:
    """Write Makefile, Build.bat and Build.command into a job folder."""
    program = _program()
    for_make = program.as_posix().replace("$", "$$").replace("#", r"\#")
    (folder / "Makefile").write_bytes(_MAKEFILE.format(program=for_make, escaped=for_make.replace(" ", r"\ ")).encode())
    batch = _WINDOWS.format(program=str(program).replace("%", "%%"))
    (folder / "Build.bat").write_bytes(batch.replace("\n", "\r\n").encode())
    (folder / "Build.command").write_bytes(_MACOS.format(program=shlex.quote(program.as_posix())).encode())
    (folder / "Build.command").chmod(0o755)


def make_clean_safe(job: Path) -> None:
    """The Makefile of rfreport 1.0 removes all of out/. Correct that line before a person is asked to type in there."""
    makefile = job / "Makefile"
    with suppress(OSError):
        text = makefile.read_bytes()
        if not makefile.is_symlink() and b"\nRFREPORT ?= " in text and _OLD_CLEAN.search(text):
            write_to_disk(new := job / ".Makefile.new", _OLD_CLEAN.sub(rb"\1@$(RFREPORT) clean .", text))
            new.replace(makefile)
            terminal.say(f"{makefile} is updated: `make clean` now leaves what a person has typed.")


def _program() -> Path:
    started = Path(sys.argv[0])
    if started.stem == "rfreport" and started.is_file():
        return started.absolute()
    return Path(shutil.which("rfreport", path=sysconfig.get_path("scripts")) or started).absolute()
