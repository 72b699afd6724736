"""Small jobs with a lab profile. An instrument is a line of the equipment table."""

import json

from rfreport.api import evaluate, load_job
from tests.evaluation.sar.one_band import DAY, csv, one_band
from tests.job.making import LAB, write

HEADER = "id,description,model,serial,calibrated,due,manufacturer"
VALID, LAPSED = "2025-06-01,2026-06-01", "2024-06-01,2025-06-01"  # as seen from DAY, which is 2026-03-02
PROBE = f"P,E-field probe,EX3DV4,7001,{VALID}"
DIPOLE = f"D,Validation kit,D1900V2,501,{VALID}"
CHECK = {"date": DAY, "dipole": "D1900V2", "frequency [MHz]": 1900, "input_power [mW]": 100}
CHECK |= {"sar_1g": 4, "target_1g": 40}
TISSUE = "date,frequency [MHz],permittivity,conductivity\n2026-03-01,1880,40,1.4\n2026-03-01,835,41.5,0.9"
SOURCE = {"name": "A", "frequency": "900 MHz", "power": "1 mW", "gain": "0 dBi", "distance": "200 mm"}


def table(*instruments):
    return "\n".join([HEADER, *(line + "," * (HEADER.count(",") - line.count(",")) for line in instruments)])


def sar_job(folder, *instruments, checks=({},), scans=({},), files=None, **keys):
    """One scan and its system check, in a lab with these instruments."""
    own = {"lab/lab.yaml": LAB, "lab/equipment.csv": table(*instruments)}
    own["tissue.csv"] = TISSUE
    own["system_check.csv"] = csv([CHECK | changes for changes in checks])
    return one_band(folder, scans, own | (files or {}), lab="lab", **keys)


def calculation(folder, files=None, **keys):
    """One source that the FCC's limit clears."""
    job = {"format": 1, "report": {"number": "R-1"}, "device": {"model": "M1"}, "rules": {"fcc": "kdb447498-d01v06"}}
    text = json.dumps({key: value for key, value in (job | {"sources": [SOURCE]} | keys).items() if value}, indent=1)
    return evaluate(load_job(write(folder, {"job.yaml": text, **(files or {})})))


def field_job(folder, *instruments, days=(DAY,), files=None, **keys):
    """That source with a field reading on each of `days`, in a lab with these instruments."""
    readings = ["date,source,position,distance [mm],e_field [V/m]"]
    readings += [f"{day},A,Side {number},200,0.8" for number, day in enumerate(days)]
    own = {"lab/lab.yaml": LAB, "fields.csv": "\n".join(readings)}
    if instruments:
        own["lab/equipment.csv"] = table(*instruments)
    return calculation(folder, own | (files or {}), **({"lab": "lab"} | keys))


def open_errors(results):
    return [finding.cause for finding in results.findings if finding.severity == "error" and not finding.accepted]


def in_calibration(results):
    """What the report's list of instruments says of each."""
    return {row.key: row.in_calibration for row in results.equipment}
