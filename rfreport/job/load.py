"""From a job folder to a Job."""

import json
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from rfreport.errors import InputError, Problem
from rfreport.job import limits
from rfreport.job.attachments import read_certificates, read_photos
from rfreport.job.consistency import check_job_file, typed_value
from rfreport.job.folder import Folder, Log
from rfreport.job.lab import open_lab, read_lab
from rfreport.job.model import Job, Lab, Printout
from rfreport.job.rows import SarRow, SystemCheckRow
from rfreport.job.scans.printouts import Scans, read_scans
from rfreport.job.schema import JobFile
from rfreport.job.spelling import with_one_spelling
from rfreport.job.sweeps import read_sweeps
from rfreport.job.tables.discovery import read_tables
from rfreport.job.tables.specs import JOB_TABLES
from rfreport.job.validation import validate
from rfreport.job.values.text import choice_advice, nearest, one_line, quoted, visible
from rfreport.job.yaml_file import YamlFile, read_yaml

STYLES = ("form", "attestation", "chaptered", "brief")
_NOT_STRAY = ("out", "issued", "filing", "makefile")
_INPUT_FOLDERS = ("scans", "photos", "certificates", "sweeps")


def load_job(folder: Path | str, *, lab: Path | str | None = None) -> Job:
    """Read and check a job folder. `lab` is a folder that replaces the one job.yaml names.

    Raises InputError with every problem found.
    """
    log = Log()
    files = _open_job(Path(folder), log)
    document = read_yaml(files, files.find("job.yaml") or "job.yaml")
    config = validate(document, JobFile, log) if document else None

    typed_lab = typed_value(document.data, "lab") if document else None
    lab_name = one_line(typed_lab) if isinstance(typed_lab, str) else None
    lab_files = open_lab(files.root, lab_name, None if lab is None else Path(lab), log)
    profile = read_lab(lab_files) if lab_files else None
    is_lab_unread = lab_files is not None and profile is None

    tables = read_tables(files, JOB_TABLES, profile.profile.names.columns if profile else {})
    sweeps = read_sweeps(files, tables["tissue"])
    scans = read_scans(files, files.files_under("scans"), f"{files.find('scans')}/")
    named = _named_printouts(scans, (*tables["sar"], *tables["system_check"]), log)
    named_files = {path for name in named for path in scans.files_named(name)}
    photos, certificates = read_photos(files), read_certificates(files)
    issued = _issued(files)
    style = _style(document, profile, log) if document and not is_lab_unread else None
    if document:
        check_job_file(document, tables, log)
    _name_strays(files, lab_files, lab_name)
    if log.problems or not document or not config:
        raise InputError(_in_order(log.problems))
    job = Job(
        folder=files.root,
        config=config.model_copy(update={"style": style}),
        lab=profile,
        sweeps=sweeps,
        printouts=scans.printouts,
        named_printouts=named,
        unreadable_scans={files.name(path): why for path, why in scans.unreadable.items() if path not in named_files},
        device_photos=photos["device"],
        setup_photos=photos["setup"],
        antenna_photos=photos["antenna"],
        certificates=certificates,
        notices=tuple(log.notices),
        files=files.files,
        yaml_lines=document.lines,
        issued=issued,
        **tables,
    )
    return with_one_spelling(job)


def _open_job(root: Path, log: Log) -> Folder:
    files = Folder(root, log)
    if not files.is_folder(""):
        message = "This is not a folder. Give the folder that holds job.yaml, or make one with rfreport init."
    elif files.find("job.yaml") is None and not log.problems:
        similar = nearest("job.yaml", files.entries())
        advice = f"If {quoted(similar)} is that file, rename it." if similar else "Make a job with rfreport init."
        message = f"There is no job.yaml in this folder. {advice}"
    else:
        return files
    raise InputError([Problem(visible(str(root)), message)])


def _in_order(problems: Iterable[Problem]) -> list[Problem]:
    return sorted(
        problems, key=lambda problem: (problem.file != "job.yaml", problem.file, _sheet(problem), problem.line or 0)
    )


def _sheet(problem: Problem) -> str:
    return (problem.cell or "").rpartition("!")[0]


def _named_printouts(scans: Scans, rows: Iterable[SarRow | SystemCheckRow], log: Log) -> dict[str, Printout | str]:
    named: dict[str, Printout | str] = {}
    for row in rows:
        if row.scan is None:
            continue
        printout = named[row.scan] = scans.named(row.scan)
        if row.date is None and isinstance(printout, Printout) and printout.unsettled_date:
            printed = f"The date {quoted(printout.unsettled_date)} in {printout.name}"
            message = f"{printed} does not settle the day and the month. Type the date in this row."
            log.refuse(row.file, message, row.line, row.cell)
    return named


def _style(document: YamlFile, lab: Lab | None, log: Log) -> str | None:
    typed = typed_value(document.data, "style") or STYLES[0]
    paths = [PurePosixPath(path) for path in (lab.templates if lab else ())]
    own = [path.parts[1] for path in paths if len(path.parts) > 2 and path.parts[0] == "styles"]
    styles = {style.lower(): style for style in (*STYLES, *own)}
    if not isinstance(typed, str):
        return None
    if typed.strip().lower() not in styles:
        message = f"style {quoted(typed)} is not known. {choice_advice(typed, styles.values())}"
        log.refuse(document.name, message, document.line_of("style"))
    return styles.get(typed.strip().lower())


def _issued(files: Folder) -> dict[str, str]:
    """The manifests are records of earlier output, so they are not among the job's files."""
    records = Folder(files.root, files.log)
    issued = {}
    for revision in records.entries("issued"):
        path = f"{revision}/manifest.json"
        if not records.holds(path):
            if records.is_folder(f"{revision}/inputs"):
                records.refuse(path, "The record of this issued revision is missing. Restore it from a backup.")
            continue
        data = records.read(path, limits.TEXT_BYTES)
        if data is None:
            continue
        try:
            manifest = json.loads(data)
            version, fingerprint = manifest["version"], manifest["fingerprint"]
        except (ValueError, KeyError, TypeError, RecursionError):
            version = fingerprint = None
        if isinstance(version, str) and isinstance(fingerprint, str):
            issued[version] = fingerprint
        else:
            records.refuse(path, "The record of this issued revision is damaged. Restore it from a backup.")
    return issued


def _name_strays(files: Folder, lab_files: Folder | None, lab_name: str | None) -> None:
    stray = files.unclaimed()
    if lab_files and lab_files.root == files.root:
        stray = [path for path in stray if path in lab_files.unclaimed()]
    lab_top = PurePosixPath((lab_name or "").replace("\\", "/")).parts[:1]
    for path in stray:
        is_lab = lab_files is not None and (path in lab_top or lab_files.root.is_relative_to(files.root / path))
        if path.lower() in _NOT_STRAY or is_lab or files.holds(f"{path}/results.json"):
            continue
        is_folder = files.is_folder(path)
        tables = [spec.name + ("" if is_folder else ".csv") for spec in JOB_TABLES]
        guess = nearest(path, [*tables, *(_INPUT_FOLDERS if is_folder else ())], closeness=0.75)
        advice = f" If it is meant as {guess}, rename it." if guess else ""
        files.log.unused(path, f"The {'folder' if is_folder else 'file'} is not used.{advice}")
