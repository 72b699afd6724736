"""What a job's inputs say, as plain data, and a short digest of that: the fingerprint.

Sorting a table, or saving it in another format, does not change the fingerprint. Values left at their default are
no part of it, so a new key or column changes it only for the jobs that use it.
"""

import dataclasses
import datetime as dt
import json
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from pydantic import BaseModel

from rfreport.evaluation.results import Results
from rfreport.job.model import Job, Lab, Picture, Printout
from rfreport.job.tables.specs import JOB_TABLES
from rfreport.machine import sha256

Inputs = dict[str, Any]

# The key of each table of the job. "equipment" is taken, by the instruments that the report lists.
INPUT_TABLES = {spec.name: spec.name for spec in JOB_TABLES} | {"equipment": "own_equipment"}
PHOTOS = ("device_photos", "setup_photos", "antenna_photos")

# Where a value stands and how it was typed, which the same data may have otherwise in another file.
_PLACE = frozenset(("file", "line", "cell", "page", "half_digit", "deduced", "traces", "key"))
# How the lab works and files; none of it is printed.
_UNPRINTED = {"checked_rules", "signing_certificate", "exhibit_megabytes", "names", "signatures", "logo", "date_order"}
_ONLY_IN_SAR_REPORTS = {"system", "procedures", "liquids", "validation_days"}
_INSTRUMENT = ("id", "description", "manufacturer", "model", "serial", "calibrated", "due")
_LENGTH = 12


def fingerprint(results: Results) -> str:
    """Return the fingerprint of the inputs as this release reads them."""
    return fingerprint_of(inputs_of(results))


def fingerprint_of(inputs: Inputs) -> str:
    """Return the fingerprint of inputs that are already plain data, such as an issued inputs.json."""
    return _digest(inputs)[:_LENGTH]


def inputs_of(results: Results, without_files: Collection[str] = ()) -> Inputs:
    """Return the job, and the parts of the lab profile that its report uses. An issued revision keeps this."""
    job = results.job
    inputs = job_inputs(job, without_files)
    if job.lab:
        instruments = (row for row in results.equipment if row.file not in without_files)
        inputs |= lab_inputs(results, job.lab)
        inputs["equipment"] = sorted_rows(map(instrument_data, instruments))
        inputs["checked_rules"] = sorted(rule.name for rule in results.rules if rule.checked_by_lab)
    return _without_blanks(inputs)


def job_inputs(job: Job, without_files: Collection[str] = ()) -> Inputs:
    """Return what the job's own folder says, less what comes from the files named."""
    inputs: Inputs = {"job": {key: value for key, value in plain_data(job.config).items() if key != "lab"}}
    for table, key in INPUT_TABLES.items():
        inputs[key] = sorted_rows(row for row in getattr(job, table) if row.file not in without_files)
    points = (point for sweep in job.sweeps for point in sweep.points)
    inputs["sweeps"] = sorted_rows(point for point in points if point.file not in without_files)
    inputs["printouts"] = {
        printout.name: _printout(printout, without_files)
        for printout in job.printouts
        if printout.file not in without_files
    }
    for kind in PHOTOS:
        inputs[kind] = _pictures(getattr(job, kind), without_files)
    inputs["certificates"] = [
        {"title": certificate.title, "sha256": certificate.file.sha256}
        for certificate in job.certificates
        if certificate.file.name not in without_files
    ]
    return _without_blanks(inputs)


def lab_inputs(results: Results, lab: Lab) -> Inputs:
    """Return the parts of this lab profile that the report of these results uses, but for the instruments."""
    unused = set(_UNPRINTED)
    if not results.job.config.sar:
        unused |= _ONLY_IN_SAR_REPORTS
    if not results.fields:
        unused.add("field_uncertainty")
    inputs = {
        "lab": {key: value for key, value in plain_data(lab.profile).items() if key not in unused},
        "lab_pictures": _lab_pictures(results.job, lab),
        "lab_rules": {name: plain_data(lab.rules[name]) for name in _rule_names(results) if name in lab.rules},
        "lab_templates": {name: _digest(text.split()) for name, text in lab.templates.items()},
    }
    if results.job.config.sar:
        return _without_blanks(inputs | {"uncertainty": sorted_rows(lab.uncertainty)})
    return _without_blanks(inputs)


def instrument_data(row: object) -> dict[str, Any]:
    """Return what identifies one calibration, from a row of an equipment table or of the results."""
    return _without_blanks({name: plain_data(getattr(row, name)) for name in _INSTRUMENT})


def sorted_rows(rows: Iterable[object]) -> list[dict[str, Any]]:
    """Return the rows as plain data, in an order that does not depend on the order in which they were typed."""
    return sorted(map(plain_data, rows), key=_as_json)


def plain_data(value: Any) -> Any:
    """Return the value as JSON holds it, without places, blanks and defaults."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int | float):
        # Ten digits, as converting a unit adds noise. Adding zero turns -0.0 into 0.0.
        return float(f"{value:.10g}") + 0.0
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, BaseModel):
        return {
            name: plain_data(getattr(value, name))
            for name, field in type(value).model_fields.items()
            if getattr(value, name) != field.get_default(call_default_factory=True)
        }
    if dataclasses.is_dataclass(value):
        return {name: plain_data(item) for name, item in vars(value).items() if item is not None and name not in _PLACE}
    if isinstance(value, Mapping):
        return {str(name): plain_data(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_data(item) for item in value]
    return value


def _rule_names(results: Results) -> list[str]:
    """A lab may have replaced a rule under the name of an earlier one, from which it was split."""
    return [name for rule in results.rules for name in (rule.name, results.rule(rule.name).released_name)]


def _lab_pictures(job: Job, lab: Lab) -> dict[str, str]:
    """Return the hash of each picture that the report shows, by its role."""
    profile = lab.profile
    signing = {text for each in job.config.report.signatories for text in (each.name, each.title)}
    names = {"logo": profile.logo}
    names |= {f"signature of {signer}": name for signer, name in profile.signatures.items() if signer in signing}
    if job.config.sar:
        names |= {f"{topic.title} ({topic.picture})": topic.picture for topic in (*profile.system, *profile.procedures)}
    shown = {role: lab.pictures.get(name or "") for role, name in names.items()}
    return {role: picture.file.sha256 for role, picture in shown.items() if picture}


def _pictures(pictures: Iterable[Picture], without_files: Collection[str]) -> list[dict[str, str]]:
    return [
        {"title": picture.caption, "sha256": _stored_hash(picture)}
        for picture in pictures
        if picture.file.name not in without_files
    ]


def _stored_hash(picture: Picture) -> str:
    """A picture from a PDF is drawn and compressed by libraries, whose bytes differ between machines."""
    if picture.file.name.lower().endswith(".pdf"):
        return picture.file.sha256
    return picture.sha256


def _printout(printout: Printout, without_files: Collection[str]) -> dict[str, str]:
    parts = {
        "text": printout.text.split(),
        "pictures": _pictures(printout.pictures, without_files),
        "grid": plain_data(printout.grid),
    }
    return {name: _digest(part) for name, part in _without_blanks(parts).items()}


def _without_blanks(parts: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in parts.items() if value}


def _digest(data: object) -> str:
    return sha256(_as_json(data).encode())


_as_json = json.JSONEncoder(sort_keys=True).encode
