"""From a job folder to a Job."""

from pathlib import Path

from rfreport.errors import InputError
from rfreport.job.folder import Folder, Log
from rfreport.job.lab_schema import LabProfile
from rfreport.job.model import Job, Lab, Printout
from rfreport.job.scans import dasy
from rfreport.job.schema import JobFile
from rfreport.job.tables import specs
from rfreport.job.tables.discovery import read_tables
from rfreport.job.validation import validate
from rfreport.job.yaml_file import read_yaml


def load_job(folder: Path | str, *, lab: Path | str | None = None) -> Job:
    log = Log()
    files = Folder(Path(folder), log)
    document = read_yaml(files, "job.yaml")
    config = document and validate(document, JobFile, log)
    tables = read_tables(files, specs.JOB_TABLES, {})
    profile = None
    if config and config.lab and (Path(lab or files.root / config.lab) / "lab.yaml").is_file():
        lab_files = Folder(Path(lab or files.root / config.lab), log, config.lab + "/")
        lab_document = read_yaml(lab_files, "lab.yaml")
        if lab_document and (keys := validate(lab_document, LabProfile, log)):
            lab_tables = read_tables(lab_files, specs.LAB_TABLES, {})
            profile = Lab(folder=lab_files.root, profile=keys, files=lab_files.files, **lab_tables)
    texts = {path: files.read_text(path) or "" for path in files.files_under("scans") if path.endswith(".txt")}
    printouts = {path[6:]: dasy.read(text, path[6:], path, text) for path, text in texts.items()}
    named: dict[str, Printout | str] = {
        row.scan: printouts.get(row.scan, "there is no such file in scans/")
        for row in (*tables["sar"], *tables["system_check"])
        if row.scan
    }
    if log.problems or not config or not document:
        raise InputError(log.problems)
    return Job(
        folder=files.root,
        config=config,
        lab=profile,
        printouts=tuple(printouts.values()),
        named_printouts=named,
        notices=tuple(log.notices),
        files=files.files,
        yaml_lines=document.lines,
        **tables,
    )
