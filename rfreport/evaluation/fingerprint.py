"""A short digest of what the inputs say. Sorting a table, or saving it in another format, does not change it.

Issued revisions keep their fingerprint, so it must stay the same in every release: values left at their default
are not part of it, which lets a later release add keys and columns.
"""

import dataclasses
import datetime as dt
import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel

from rfreport.evaluation.results import Results
from rfreport.job.model import Picture
from rfreport.job.rows import Row

INPUT_TABLES = (
    "tune_up",
    "conducted_power",
    "tissue",
    "system_check",
    "sar",
    "fields",
    "carrier_aggregation",
    "combined_sar",
)
_PLACE = ("file", "line", "cell", "half_digit", "traces", "key")
# How the lab works and files; none of it is printed.
_UNPRINTED = {"checked_rules", "signing_certificate", "exhibit_megabytes", "names", "signatures", "logo"}
_LENGTH = 12


def fingerprint(results: Results) -> str:
    text = json.dumps(inputs_of(results), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:_LENGTH]


def inputs_of(results: Results) -> dict[str, Any]:
    """The job, and the parts of the lab profile that its report uses, as plain data."""
    job = results.job
    inputs = {
        "job": {key: value for key, value in plain_data(job.config).items() if key != "lab"},
        **{name: _rows(getattr(job, name)) for name in INPUT_TABLES},
        "sweeps": _rows(point for sweep in job.sweeps for point in sweep.points),
        "printouts": {
            each.name: [each.text.split(), _pictures(each.pictures), plain_data(each.grid)] for each in job.printouts
        },
        "photos": _pictures((*job.device_photos, *job.setup_photos, *job.antenna_photos)),
        "certificates": [[each.title, each.file.sha256] for each in job.certificates],
        "lab": _lab(results),
    }
    return {name: value for name, value in inputs.items() if value}


def _lab(results: Results) -> dict[str, Any]:
    lab, config = results.job.lab, results.job.config
    if lab is None:
        return {}
    profile = lab.profile
    unused = _UNPRINTED | (set() if config.sar else {"system", "procedures", "liquids", "validation_days"})
    unused |= set() if results.fields else {"field_uncertainty"}
    signing = {text for each in config.report.signatories for text in (each.name, each.title)}
    shown = [profile.logo, *(picture for signer, picture in profile.signatures.items() if signer in signing)]
    shown += [topic.picture for topic in (*profile.system, *profile.procedures) if config.sar]
    parts = {
        "profile": {key: value for key, value in plain_data(profile).items() if key not in unused},
        "pictures": sorted(lab.pictures[name].file.sha256 for name in shown if name and name in lab.pictures),
        "equipment": [
            [
                row.id,
                row.description,
                row.manufacturer,
                row.model,
                row.serial,
                plain_data(row.calibrated),
                plain_data(row.due),
            ]
            for row in results.equipment
        ],
        "uncertainty": _rows(lab.uncertainty if config.sar else ()),
        "rules": {rule.name: plain_data(lab.rules[rule.name]) for rule in results.rules if rule.replaced_by_lab},
        "checked_rules": [rule.name for rule in results.rules if rule.checked_by_lab],
        "templates": {name: text.split() for name, text in lab.templates.items()},
    }
    return {name: value for name, value in parts.items() if value}


def _rows(rows: Iterable[Row]) -> list[str]:
    return sorted(json.dumps(plain_data(row), sort_keys=True) for row in rows)


def _pictures(pictures: Iterable[Picture]) -> list[list[str]]:
    return [
        [each.caption, hashlib.sha256(each.data).hexdigest() if each.data else each.file.sha256] for each in pictures
    ]


def plain_data(value: Any) -> Any:
    """As JSON holds it, without places, blanks and defaults. Numbers keep ten digits, as unit conversion adds noise."""
    if isinstance(value, BaseModel):
        given = ((name, getattr(value, name), field) for name, field in type(value).model_fields.items())
        return {
            name: plain_data(item)
            for name, item, field in given
            if item != field.get_default(call_default_factory=True)
        }
    if dataclasses.is_dataclass(value):
        return {name: plain_data(item) for name, item in vars(value).items() if item is not None and name not in _PLACE}
    if isinstance(value, Mapping):
        return {str(name): plain_data(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_data(item) for item in value]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(f"{value:.10g}") + 0.0
    return value.isoformat() if isinstance(value, dt.date) else value
