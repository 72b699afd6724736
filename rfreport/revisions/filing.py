"""Writes the exhibits that go to a certification body."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rfreport.errors import OutputError, RefusedError
from rfreport.evaluation.results import Results
from rfreport.evaluation.wording import fixed, mass_name
from rfreport.job.lab_schema import LabProfile
from rfreport.render.compose import EXHIBITS, WITHHOLDABLE, compose, compose_exhibit
from rfreport.render.document import Document
from rfreport.render.files import Progress
from rfreport.render.output import locked, publish
from rfreport.render.pdf.engine import Engine
from rfreport.render.pdf.splitting import split_pdf
from rfreport.resources import CACHE
from rfreport.revisions.building import output_folder, replaced_report
from rfreport.revisions.reissuing import departure_from_issue
from rfreport.revisions.release import Signer, refuse_draft

_REPORT = "test-report"
_GRANT = "grant-values.txt"
_OUR_NAMES = re.compile(rf"({'|'.join((_REPORT, *EXHIBITS))})(-\d+-of-\d+)?\.pdf|{re.escape(_GRANT)}")
_MEGABYTE = 1_000_000  # the smaller of its two meanings, so that either kind of limit is kept
_SIGNATURE_SLACK = 2_000  # signatures by one key differ little in size


@dataclass(frozen=True)
class Filing:
    """`sizes` gives the bytes of each exhibit, by its name."""

    folder: Path
    sizes: dict[str, int]
    warnings: tuple[str, ...]


def filing_folder(results: Results, out: Path | None) -> Path:
    """Raises an error if the job cannot be filed as it is, or not there."""
    refuse_draft(results, "filed")
    if departure := departure_from_issue(results):
        raise RefusedError(departure)
    job = results.job
    folder = output_folder(job.folder, out, "filing")
    if folder.resolve() in {file.path.parent for file in (*job.files, *(job.lab.files if job.lab else ()))}:
        raise OutputError(f"{folder} holds inputs of the job. Choose a folder of its own for the exhibits.")
    return folder


def file_exhibits(
    results: Results, out: Path | None, engine: Engine, sign: Signer | None = None, progress: Progress | None = None
) -> Filing:
    """The exhibits of an earlier run are replaced or removed; other files in the folder stay."""
    folder, work = filing_folder(results, out), output_folder(results.job.folder, None)
    files: dict[str, bytes] = {}
    warnings: list[str] = []
    with locked(work):
        for name, document in _documents(results):
            laid_out = engine.lay_out(document, work / CACHE, progress)
            files |= _within_limit(results, name, laid_out.pdf, sign)
            warnings += laid_out.warnings
    if results.job.config.rules.fcc and results.summary:
        files[_GRANT] = grant_values(results).encode()
    with locked(folder):
        stale = [path.name for path in folder.iterdir() if _OUR_NAMES.fullmatch(path.name) and path.name not in files]
        # Emptied with the rest, all or none: a stop before they are removed leaves nothing that could be filed.
        publish(folder, files | dict.fromkeys(stale, b""))
        for name in stale:
            (folder / name).unlink()
    return Filing(folder, {name: len(content) for name, content in files.items()}, tuple(dict.fromkeys(warnings)))


def _documents(results: Results) -> Iterator[tuple[str, Document]]:
    yield _REPORT, compose(results, reissue=replaced_report(results), withhold=WITHHOLDABLE)
    for kind in EXHIBITS:
        if document := compose_exhibit(results, kind):
            yield kind, document


def _within_limit(results: Results, name: str, pdf: bytes, sign: Signer | None) -> dict[str, bytes]:
    lab = results.job.lab
    megabytes = lab.profile.exhibit_megabytes if lab else LabProfile.model_fields["exhibit_megabytes"].default
    limit = int(megabytes * _MEGABYTE)
    whole = sign(pdf) if sign else pdf
    if len(whole) <= limit:
        return {f"{name}.pdf": whole}
    try:
        parts = split_pdf(pdf, limit - (len(whole) - len(pdf) + _SIGNATURE_SLACK if sign else 0))
    except OutputError as error:
        raise OutputError(f"{name}.pdf: {error} The limit is exhibit_megabytes in lab.yaml.") from error
    return {
        f"{name}-{number:0{len(str(len(parts)))}}-of-{len(parts)}.pdf": sign(part) if sign else part
        for number, part in enumerate(parts, 1)
    }


def grant_values(results: Results) -> str:
    config = results.job.config
    version = f", version {config.report.revisions[-1].version}" if config.report.revisions else ""
    lines = [
        "SAR values for the grant",
        f"Report {config.report.number}{version}, fingerprint {results.fingerprint}",
        f"Model {config.device.model}, FCC ID {config.device.fcc_id or 'not given'}",
        *(["THE DEVICE FAILS: a limit is exceeded."] if results.verdict == "fail" else []),
        "",
        "Highest reported SAR, by equipment class and exposure",
    ]
    for row in results.summary:
        over = f", over the limit of {row.limit} W/kg" if row.verdict == "fail" else ""
        lines.append(f"  {row.equipment_class}, {row.exposure} ({mass_name(row.mass)}): {row.grant} W/kg{over}")
    sums: dict[str, str] = {}
    for row in sorted(results.summary, key=lambda each: each.simultaneous_sar or 0):
        if row.simultaneous_sar is not None:
            ratio = "" if row.splsr is None else f" (SPLSR {fixed(row.splsr, 3)})"
            sums[f"{row.exposure} ({mass_name(row.mass)})"] = f"{fixed(row.simultaneous_sar, 2, row.limit)} W/kg{ratio}"
    if sums:
        lines += [
            "",
            "Highest sum for simultaneous transmission",
            *(f"  {name}: {sums[name]}" for name in sorted(sums)),
        ]
    return "\n".join(lines) + "\n"
