"""From a job folder to a Job."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import get_args

from rfreport.errors import InputError, Problem
from rfreport.job import limits
from rfreport.job.attachments import read_certificates, read_photos
from rfreport.job.consistency import check_job_file, declared_source_names, typed_value
from rfreport.job.folder import Folder, Log
from rfreport.job.key_places import KeyFile, KeyPlaces
from rfreport.job.keys import find_key_file, read_keys
from rfreport.job.lab import open_lab, read_lab
from rfreport.job.model import Job, Lab, Printout, Table
from rfreport.job.names import name_key
from rfreport.job.rows import EquipmentRow, SarRow, SystemCheckRow
from rfreport.job.scans.printouts import Scans, read_scans
from rfreport.job.schema import JobFile
from rfreport.job.source_cases import with_source_cases, with_source_names
from rfreport.job.spelling import with_one_spelling
from rfreport.job.stray_evidence import StrayEvidence
from rfreport.job.strays import name_strays
from rfreport.job.sweeps import read_sweeps
from rfreport.job.tables.discovery import read_tables
from rfreport.job.tables.hints import hints_from
from rfreport.job.tables.specs import JOB_TABLES, SAR
from rfreport.job.validation import validate
from rfreport.job.values.dates import DateOrder
from rfreport.job.values.text import choice_advice, nearest, one_line, quoted, visible

STYLES = ("form", "attestation", "chaptered", "brief")


def load_job(folder: Path | str, *, lab: Path | str | None = None) -> Job:
    """Read and check a job folder. `lab` is a folder that replaces the one that the job names.

    Raises InputError with every problem found.
    """
    log = Log()
    files, key_file = _open_job(Path(folder), log)
    document = read_keys(files, key_file, JobFile)
    lab_name = _lab_name(document)
    lab_files = open_lab(files.root, lab_name, lab, log)
    profile = None
    if lab_files:
        profile = read_lab(lab_files)
    is_lab_unread = lab_files is not None and profile is None
    date_order = _declared_date_order(document, profile)
    config = document and validate(document, JobFile, log, date_order)

    column_names: Mapping[str, str] = {}
    if profile:
        column_names = profile.profile.names.columns
    hints = hints_from(config or None, date_order, files)
    tables = read_tables(files, JOB_TABLES, column_names, hints)
    # With `lab: .` the job's folder is the lab's too. That holds on in an issued copy, where they are kept apart.
    if lab_files and (lab_files.root == files.root or not lab_files.name("")):
        tables["equipment"] = Table(EquipmentRow)  # the table is the lab's, and is not counted twice
    tables["sources"] = with_source_names(tables["sources"], declared_source_names(document))
    sweeps = read_sweeps(files, tables["tissue"])
    scan_cells = {row.scan for row in (*tables["sar"], *tables["system_check"]) if row.scan}
    scans = read_scans(files, files.files_under("scans"), f"{files.find('scans')}/", scan_cells)
    named = _named_printouts(scans, (*tables["sar"], *tables["system_check"]), log)
    named_files = {path for name in named for path in scans.files_named(name)}
    photos, certificates = read_photos(files), read_certificates(files)
    issued = _issued(files)
    style = None
    if document and not is_lab_unread:
        style = _style(document, profile, log)
    if document:
        check_job_file(document, tables, log)
    evidence = StrayEvidence(files, tables, named, column_names, hints)
    name_strays(files, lab_files, lab_name, evidence)
    if log.problems or not document or not config:
        raise InputError(_in_order(log.problems, document))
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
        remarked_sar=tuple(log.remarked_sar),
        retested_powers=tuple(log.retested_powers),
        withdrawn_scans=tuple(evidence.withdrawn_rows(SAR)),
        files=files.files,
        key_places=document,
        issued=issued,
        **tables,
    )
    return with_source_cases(with_one_spelling(job))


def lab_folder_of(job_folder: Path) -> Path | None:
    """The lab profile that a job names, if there is one. The job itself need not be usable."""
    files = Folder(job_folder, Log())
    key_file = find_key_file(files, "job")
    if key_file is None:
        return None
    lab = open_lab(files.root, _lab_name(read_keys(files, key_file, JobFile)), None, files.log)
    if lab is None:
        return None
    return lab.root


def _open_job(root: Path, log: Log) -> tuple[Folder, str]:
    """The job's folder, and the file in it that holds the keys."""
    files = Folder(root, log)
    key_file = find_key_file(files, "job")
    if key_file or log.problems:
        return files, key_file or "job.yaml"
    if not files.is_folder(""):
        message = "This is not a folder. Give the folder of job.yaml or job.xlsx, or make one with rfreport init."
    elif similar := nearest("job.yaml", files.entries()):
        message = f"There is no job.yaml or job.xlsx in this folder. If {quoted(similar)} is that file, rename it."
    else:
        message = "There is no job.yaml or job.xlsx in this folder. Make a job with rfreport init."
    raise InputError([Problem(visible(str(root)), message)])


def _lab_name(document: KeyFile | None) -> str | None:
    typed = document and typed_value(document.data, "lab")
    if isinstance(typed, str):
        return one_line(typed)
    return None


def _declared_date_order(document: KeyFile | None, lab: Lab | None) -> DateOrder | None:
    """The job's `date_order`, or else the lab's."""
    typed = document and typed_value(document.data, "date_order")
    orders: tuple[DateOrder, ...] = get_args(DateOrder)
    for order in orders:
        if name_key(order) == name_key(str(typed)):
            return order
    if lab:
        return lab.profile.date_order
    return None


def _in_order(problems: Iterable[Problem], keys: KeyPlaces | None) -> list[Problem]:
    """Those of the job's keys first, and then by file, sheet and line."""
    keys = keys or KeyPlaces()
    worded = [_for_workbook(problem, keys) for problem in problems]
    return sorted(worded, key=lambda each: (each.file != keys.name, each.file, _sheet(each), each.line or 0))


def _for_workbook(problem: Problem, keys: KeyPlaces) -> Problem:
    """A problem that gives only the row of a key gets the key's own cell."""
    cell = problem.cell
    if keys.is_workbook and problem.file == keys.name and problem.line and not cell:
        cell = f"job!A{problem.line}"
    return replace(problem, message=keys.reworded(problem.message), cell=cell)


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


def _style(document: KeyFile, lab: Lab | None, log: Log) -> str | None:
    typed = typed_value(document.data, "style") or STYLES[0]
    paths = []
    if lab:
        paths = [PurePosixPath(path) for path in lab.templates]
    own = [path.parts[1] for path in paths if path.parts[0] == "styles" and path.parts[2:] == ("report.html",)]
    styles = {style.lower(): style for style in (*STYLES, *own)}
    if not isinstance(typed, str):
        return None
    if typed.strip().lower() not in styles:
        message = f"style {quoted(typed)} is not known. {choice_advice(typed, styles.values())}"
        log.refuse(document.name, message, *document.place_of("style"))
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
