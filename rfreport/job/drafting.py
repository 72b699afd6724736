"""Draft rows of the sar and system_check tables, from a folder of printouts. What they do not say stays blank."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from rfreport.errors import InputError, Problem
from rfreport.job import names
from rfreport.job.folder import Folder, Log
from rfreport.job.model import Printout
from rfreport.job.scans.printouts import read_scans
from rfreport.job.tables import specs
from rfreport.job.values.text import plain

_SAR_COLUMNS = (
    *("date", "band", "bandwidth", "mode", "rb_size", "rb_offset", "channel", "frequency", "exposure", "position"),
    *("distance", "power", "duty_cycle", "drift", "sar_1g", "sar_10g", "purpose", "scan"),
)
_CHECK_COLUMNS = (
    *("date", "dipole", "liquid", "frequency", "input_power", "drift", "sar_1g", "sar_10g", "target_1g", "target_10g"),
    "scan",
)
_NUMBER = r"(\d+(?:\.\d+)?)"
_SAID = {
    "bandwidth": rf"\b(?:BW|bandwidth)[ :=]*{_NUMBER}|{_NUMBER} ?MHz bandwidth",
    "mode": r"\b((?:DFT-s-OFDM |CP-OFDM )?(?:QPSK|\d+-?QAM)|802\.11(?:a[cx]?|[bgn])(?![a-z/])|RMC ?12\.2 ?k(?:bps)?)",
    "rb_size": (
        r"(?<![\w.])(?<!BW )(\d+) ?RB\b(?! ?offset| size|[ :=#]*\d)"
        r"|\bRB(?: size)?[ :=#]*(\d+)\b(?! RB offset(?! ?\d))"
    ),
    "rb_offset": r"(?<=, )(\d+) RB offset|offset[ :=]*(\d+)",
    "channel": r"\bch(?:annel)?[ .:]*(\d+)\b",
    "position": (
        r"\b(horizontal[ -](?:up|down)|vertical[ -](?:front|back)|(?:left|right) (?:cheek|tilt)"
        r"|(?:front|back|rear|left|right|top|bottom) (?:side|edge|face))"
    ),
    "distance": r"(?<![\w.=])(\d+(?:\.\d+)? ?[cm]m)\b",
    "exposure": r"\b(hotspot|extremity|body(?= SAR|[ -]worn)|head(?= SAR| left| right))",
}


@dataclass(frozen=True)
class DraftTable:
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Drafts:
    sar: DraftTable
    system_check: DraftTable
    skipped: Mapping[str, str]  # why, by the name of the file or scan


def draft_rows(scans_folder: Path | str) -> Drafts:
    """The `scan` cells are relative to `scans_folder`. Raises InputError where loading a job would."""
    log = Log()
    folder = Folder(Path(scans_folder), log)
    if not folder.is_folder(""):
        raise InputError(
            [Problem(str(scans_folder), "This is not a folder. Give the folder that holds the printouts.")]
        )
    scans = read_scans(folder, folder.walk(""), "")
    if log.problems:
        raise InputError(log.problems)
    skipped = {folder.name(path): why for path, why in scans.unreadable.items()}
    sar, checks = [], []
    for printout in scans.printouts:
        if printout.sar_1g is None and printout.sar_10g is None:
            skipped[printout.name] = "It holds no SAR result."
        elif printout.dipole_model or re.search(r"(?i)dipole|system ?(?:performance ?)?check", _title(printout)):
            checks.append(_measured(printout) | _check_setup(printout))
        else:
            sar.append(_measured(printout) | _configuration(printout))
    return Drafts(
        DraftTable(tuple(specs.SAR.column(name).heading for name in _SAR_COLUMNS), _rows(sar, _SAR_COLUMNS)),
        DraftTable(tuple(specs.SYSTEM_CHECK.column(n).heading for n in _CHECK_COLUMNS), _rows(checks, _CHECK_COLUMNS)),
        skipped,
    )


def _rows(rows: list[dict[str, str]], columns: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(row.get(name, "") for name in columns) for row in rows)


def _measured(printout: Printout) -> dict[str, str]:
    # A spreadsheet would run a name that starts like a formula.
    scan = f"./{printout.name}" if printout.name.startswith(("=", "+", "-", "@")) else printout.name
    row = {"scan": scan, "date": printout.date.isoformat() if printout.date else ""}
    for name, field in (("frequency", "frequency_mhz"), ("drift", "drift_db"), ("sar_1g",) * 2, ("sar_10g",) * 2):
        if (value := getattr(printout, field)) is not None:
            decimals = max(round(-math.log10(2 * printout.half_digit.get(field, 0.0005))), 0)
            row[name] = f"{value:.{decimals}f}"
    return row


def _check_setup(printout: Printout) -> dict[str, str]:
    liquid = re.search(r"Medium(?: name)? ?: ?(\w.{0,30}?) ?;? ?Medium param", plain(printout.text))
    power = re.search(r"(?<![\w.=])(\d+) ?mW\b(?!/)", _title(printout))
    input_power_mw = printout.input_power_mw or (float(power[1]) if power else None)
    return {
        "dipole": printout.dipole_model or "",
        "liquid": liquid[1] if liquid else "",
        "input_power": f"{input_power_mw:g}" if input_power_mw else "",
    }


def _configuration(printout: Printout) -> dict[str, str]:
    title = _title(printout)
    row = {"band": names.band_in(title) or ""}
    for name, pattern in _SAID.items():
        said = {
            "".join(match.groups("")).lower(): "".join(match.groups("")) for match in re.finditer(pattern, title, re.I)
        }
        if len(said) == 1:
            row[name] = said.popitem()[1]
    if "distance" in row:
        number = float(row["distance"][:-2])
        row["distance"] = f"{number * 10 if row['distance'].lower().endswith('cm') else number:g}"
    row["mode"] = names.canonical_mode(row.get("mode", ""))
    row["position"] = row.get("position", "").title()
    row["exposure"] = row.get("exposure", "").lower()
    return row


def _title(printout: Printout) -> str:
    """The words that the operator typed: all before the first scan, less the instrument's own lengths."""
    heading = re.split(r"(?i)(?:Area|Zoom) Scan ?\(", plain(printout.text))[0].replace("_", " ")
    return re.sub(r"(?i)(?:Sensor-Surface|Liquid level) ?: ?[\d.]+ ?mm|\(The [^)]*\)", " ", heading)
