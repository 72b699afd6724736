"""rfreport init: makes a new job folder from one of the examples."""

import argparse
import json
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rfreport.cli import terminal
from rfreport.cli.launchers import write_launchers
from rfreport.errors import InputError, Problem
from rfreport.job.folder import Folder, Log
from rfreport.job.json_schema import job_schema, lab_schema
from rfreport.job.load import load_job
from rfreport.job.model import Job, Lab
from rfreport.job.tables.specs import JOB_TABLES, LAB_TABLES
from rfreport.job.yaml_file import read_yaml
from rfreport.resources import EXAMPLES

_OUTPUT_FOLDERS = ("out", "filing")
_LAB_KEY = re.compile(r"^lab: (\S+)", re.MULTILINE)


def example_names() -> list[str]:
    """The examples that a job can start from."""
    return sorted(path.parent.name for path in EXAMPLES.glob("*/job.yaml"))


def run(options: argparse.Namespace) -> int:
    """Make a job folder from an example, with a lab profile of its own."""
    folder: Path = options.folder
    if options.example not in example_names():
        message = f"There is no such example. Choose from {', '.join(example_names())}."
        raise InputError([Problem(options.example, message)])
    if folder.exists() and (not folder.is_dir() or any(not path.name.startswith(".") for path in folder.iterdir())):
        message = "This is not an empty folder. Give a new name, so that nothing is lost."
        raise InputError([Problem(str(folder), message)])
    with _whole_or_not_at_all(folder):
        _copy_example(EXAMPLES / options.example, folder)
        if options.workbook:
            _turn_into_workbooks(folder)
            then = "Fill in job.xlsx, and double-click Build.bat (Windows) or Build.command (macOS)."
        else:
            _add_schema(folder / "job.yaml", job_schema())
            _add_schema(folder / "lab" / "lab.yaml", lab_schema())
            then = "In it, run `make report` or `rfreport build`."
        write_launchers(folder)
    terminal.say(f"Made {folder} from the example {options.example}. {then}")
    return 0


@contextmanager
def _whole_or_not_at_all(folder: Path) -> Iterator[None]:
    """If the block fails, as on a full disk, remove what it has made, so that the same command can be run again."""
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    earlier = set(folder.glob("*"))
    try:
        yield
    except BaseException:
        with suppress(OSError):
            for path in set(folder.glob("*")) - earlier:
                if path.is_dir():
                    shutil.rmtree(path)
                else:
                    path.unlink()
            for path in new_folders:
                path.rmdir()
        raise


def _copy_example(example: Path, folder: Path) -> None:
    _copy(example, folder)
    text = (example / "job.yaml").read_text(encoding="utf-8")
    if lab := _LAB_KEY.search(text):
        _copy(example / lab[1], folder / "lab")
        (folder / "job.yaml").write_text(_LAB_KEY.sub("lab: lab", text), encoding="utf-8")


def _copy(source: Path, target: Path) -> None:
    """Not with shutil.copytree, which goes on after an error, and does not keep its cause."""
    target.mkdir(parents=True, exist_ok=True)
    for path in source.iterdir():
        if path.is_file():
            shutil.copyfile(path, target / path.name)
        elif path.name not in _OUTPUT_FOLDERS:
            _copy(path, target / path.name)


def _add_schema(path: Path, schema: object) -> None:
    """Editors that know JSON Schema then complete and check the keys. The line goes last, so no other moves."""
    if not path.is_file():
        return
    name = f".{path.stem}.schema.json"
    path.with_name(name).write_text(json.dumps(schema, indent=1), encoding="utf-8")
    with path.open("a", encoding="utf-8") as file:
        file.write(f"\n# yaml-language-server: $schema={name}\n")


def _turn_into_workbooks(folder: Path) -> None:
    """Replace the YAML files and the tables of a fresh copy by job.xlsx and lab.xlsx."""
    from rfreport.render.job_workbook.book import job_workbook, lab_workbook

    job = load_job(folder)
    (folder / "job.xlsx").write_bytes(job_workbook(job, _take_keys(folder, "job.yaml")))
    _remove_tables(folder, job, [spec.name for spec in JOB_TABLES])
    if job.lab:
        (job.lab.folder / "lab.xlsx").write_bytes(lab_workbook(job.lab, _take_keys(job.lab.folder, "lab.yaml")))
        _remove_tables(folder, job.lab, [spec.name for spec in LAB_TABLES])


def _take_keys(folder: Path, name: str) -> object:
    """Return a YAML file's keys as typed, and remove the file."""
    keys = read_yaml(Folder(folder, Log()), name)
    (folder / name).unlink()
    return keys and keys.data


def _remove_tables(folder: Path, owner: Job | Lab, names: list[str]) -> None:
    for name in names:
        for file in getattr(owner, name).files:
            (folder / file).unlink(missing_ok=True)
        own_folder = owner.folder / name
        if own_folder.is_dir() and not any(own_folder.iterdir()):
            own_folder.rmdir()
