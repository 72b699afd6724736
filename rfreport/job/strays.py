"""Names the files and folders of a job that nothing has read."""

from pathlib import PurePosixPath

from rfreport.job.folder import Folder
from rfreport.job.stray_evidence import StrayEvidence
from rfreport.job.tables.specs import JOB_TABLES
from rfreport.job.values.text import nearest

_NOT_STRAY = ("out", "issued", "filing", "makefile", "build.bat", "build.command")
_INPUT_FOLDERS = ("scans", "photos", "certificates", "sweeps")


def name_strays(files: Folder, lab_files: Folder | None, lab_name: str | None, evidence: StrayEvidence) -> None:
    """Warn of each entry at the top of the job's folder that is not used. One with a higher exposure is an error."""
    stray = files.unclaimed()
    if lab_files and lab_files.root == files.root:
        stray = [path for path in stray if path in lab_files.unclaimed()]
    lab_top = PurePosixPath((lab_name or "").replace("\\", "/")).parts[:1]
    errors = list(evidence.errors_in_withdrawn_readings())
    for path in stray:
        is_lab = lab_files is not None and (path in lab_top or lab_files.root.is_relative_to(files.root / path))
        if path.lower() in _NOT_STRAY or is_lab or files.holds(f"{path}/results.json"):
            continue
        contents = evidence.contents_of(path)
        errors += contents.errors
        if contents.errors and not files.is_folder(path):
            continue
        if contents.has_printouts and files.is_folder(path):
            files.log.unused(path, "The printouts in this folder are not used. Move them into scans/.")
        elif contents.has_printouts:
            files.log.unused(path, "This printout is not used. Move it into scans/.")
        else:
            files.log.unused(path, _why_stray(path, files.is_folder(path)))
    for path in files.passed_over():
        errors += evidence.contents_of(path).errors
    for path, names in files.unused_sheets.items():
        errors += evidence.errors_in_sheets(path, names)
    for error in errors:
        files.log.notice(error.code, error.file, error.message, error.line, error.cell)


def _why_stray(path: str, is_folder: bool) -> str:
    message, known = "The file is not used.", [f"{spec.name}.csv" for spec in JOB_TABLES]
    if is_folder:
        message, known = "The folder is not used.", [*(spec.name for spec in JOB_TABLES), *_INPUT_FOLDERS]
    if guess := nearest(path, known, closeness=0.75):
        return f"{message} If it is meant as {guess}, rename it."
    return message
