"""rfreport init."""

import argparse
import json
import re
import shutil
import sys
import sysconfig
from pathlib import Path

from rfreport.cli import terminal
from rfreport.errors import InputError, Problem
from rfreport.job.json_schema import job_schema, lab_schema
from rfreport.resources import EXAMPLES

_LAB_KEY = re.compile(r"^lab: (\S+)", re.MULTILINE)
_MAKEFILE = """\
# make report   builds out/report.pdf
# make check    lists the findings and the verdict
# make plan     lists the scans still required
# make clean    removes out/, and never an issued revision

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
\trm -rf out
"""


def example_names() -> list[str]:
    return sorted(path.parent.name for path in EXAMPLES.glob("*/job.yaml"))


def run(options: argparse.Namespace) -> int:
    folder: Path = options.folder
    if options.example not in example_names():
        raise InputError(
            [Problem(options.example, f"There is no such example. Choose from {', '.join(example_names())}.")]
        )
    if folder.exists() and (not folder.is_dir() or any(not path.name.startswith(".") for path in folder.iterdir())):
        raise InputError(
            [Problem(str(folder), "This is not an empty folder. Give a new name, so that nothing is lost.")]
        )
    example = EXAMPLES / options.example
    shutil.copytree(
        example,
        folder,
        ignore=shutil.ignore_patterns("out", "filing"),
        dirs_exist_ok=True,
        copy_function=shutil.copyfile,
    )
    text = (example / "job.yaml").read_text(encoding="utf-8")
    if lab := _LAB_KEY.search(text):
        shutil.copytree(example / lab[1], folder / "lab", dirs_exist_ok=True, copy_function=shutil.copyfile)
        _write_with_schema(
            folder / "lab" / "lab.yaml", (folder / "lab" / "lab.yaml").read_text(encoding="utf-8"), lab_schema()
        )
    _write_with_schema(folder / "job.yaml", _LAB_KEY.sub("lab: lab", text), job_schema())
    program = _program().as_posix().replace("$", "$$").replace("#", r"\#")
    (folder / "Makefile").write_bytes(_MAKEFILE.format(program=program, escaped=program.replace(" ", r"\ ")).encode())
    terminal.say(f"Made {folder} from the example {options.example}. In it, run `make report` or `rfreport build`.")
    return 0


def _write_with_schema(path: Path, text: str, schema: object) -> None:
    """Editors that know JSON Schema then complete and check the keys. The line goes last, so no other moves."""
    name = f".{path.stem}.schema.json"
    path.with_name(name).write_text(json.dumps(schema, indent=1), encoding="utf-8")
    path.write_text(f"{text}\n# yaml-language-server: $schema={name}\n", encoding="utf-8")


def _program() -> Path:
    started = Path(sys.argv[0])
    beside = shutil.which("rfreport", path=sysconfig.get_path("scripts"))
    return (
        Path(beside or started).absolute()
        if started.stem != "rfreport" or not started.is_file()
        else started.absolute()
    )
