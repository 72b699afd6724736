"""What the operator typed over a printout: its plot number, band, mode, position and so on."""

import re

from rfreport.job import band_names, names
from rfreport.job.model import Printout
from rfreport.job.scans.titles import title_in
from rfreport.job.values.text import plain

_NUMBER = r"(\d+(?:\.\d+)?)"
_MODULATION = r"(?:DFT-s(?:-OFDM)? |CP(?:-OFDM)? )?(?:QPSK|(?:pi/2|π/2)?[ -]?BPSK|\d+-?QAM)"
_SURFACE = r"front|back|rear|left|right|top|bottom"
# Found anywhere in the heading. A fact that the heading gives in two ways stays blank.
_IN_WORDS = {
    "bandwidth": rf"\b(?:BW|bandwidth)[ :=]*{_NUMBER}|{_NUMBER} ?M(?:Hz)? (?:bandwidth|(?={_MODULATION}))",
    "mode": r"\b((?:DFT-s-OFDM |CP-OFDM )?(?:QPSK|\d+-?QAM)|802\.11(?:a[cx]?|[bgn])(?![a-z/])|RMC ?12\.2 ?k(?:bps)?)",
    "rb_size": (
        r"(?<![\w.])(?<!BW )(\d+) ?RB\b(?! ?offset| size|[ :=#]*\d)"
        r"|\bRB(?: size)?[ :=#]*(\d+)\b(?! RB offset(?! ?\d))|(?<![\w.])(\d+)RB[#@]?\d+\b"
    ),
    "rb_offset": r"(?<=, )(\d+) RB offset|offset[ :=]*(\d+)|\b\d+RB[#@]?(\d+)\b",
    "channel": r"\bch(?:annel)?[ .:]*(\d+)\b|\b(\d+)CH\b",
    "position": (
        rf"\b(horizontal[ -](?:up|down)|vertical[ -](?:front|back)|(?:left|right) (?:cheek|tilt)"
        rf"|(?:{_SURFACE}) (?:side|edge|face))"
    ),
    "distance": r"(?<![\w.=])(\d+(?:\.\d+)? ?[cm]m)\b",
    "exposure": r"\b(hotspot|extremity|body(?= SAR|[ -]worn)|head(?= SAR| left| right))",
}
# One field of a title whose fields stand between underscores.
_IN_FIELD = {
    "bandwidth": rf"(?:BW ?)?{_NUMBER} ?M(?:Hz)?",
    "rb_size": r"(\d+) ?RB|RB ?(\d+)",
    "rb_offset": r"(\d+) ?(?:RB ?)?(?:offset|OS)|(?:offset|OS) ?(\d+)",
    "channel": r"ch(?:annel)?[ .]?(\d+)",
    "distance": r"(\d+(?:\.\d+)? ?[cm]m)",
    "antenna": r"(ant(?:enna)?\.? ?\w{1,5}|main|aux)",
    "exposure": r"(head|hotspot|extremity|body)(?:[ -]worn)?",
    "position": (
        rf"((?:(?:{_SURFACE}|horizontal|vertical|edge ?\d)\b|tip$)"
        rf"(?:[ -](?:{_SURFACE}|up|down|side|edge|face|surface|cheek|touch|tilt|tilted|of laptop))*)"
    ),
    "mode": (
        rf"({_MODULATION}|802\.11.+|(?:E?GPRS|EDGE|GSM Voice|RMC|AMR|HS[DU]?PA|Rel).*|\d ?Mbps|\d?-?DH\d|GFSK|BLE.*)"
    ),
}
_PLOT_NUMBER = re.compile(
    r"(?im)^\W*(?:test )?(?:plot|figure|fig\.?) ?(?:no\.?|#)?[ :]*([A-Z]?\d{1,4})\b#?|^ *[#P]?(\d{1,4})#?[_ ](?=.*_)"
)
_FEWEST_FIELDS = 3
_MM_IN_CM = 10


def heading_of(printout: Printout) -> str:
    """Return the words that the operator typed: all before the first scan, less the instrument's own lengths."""
    return _heading_in(printout.text)


def _heading_in(text: str) -> str:
    heading = re.split(r"(?i)(?:Area|Zoom) Scan ?\(", plain(text))[0].replace("_", " ")
    return re.sub(r"(?i)(?:Sensor-Surface|Liquid level) ?: ?[\d.]+ ?mm|\(The [^)]*\)", " ", heading)


def plot_number_of(printout: Printout) -> str | None:
    """Return the number in `55_LTE Band 7_…`, `P01 WCDMA II_…` or `Plot 12: …`."""
    match = _PLOT_NUMBER.search(re.split(r"(?i)Medium\s*parameters|Probe ?:", printout.text)[0])
    if match is None:
        return None
    return match[1] or match[2]


def configuration_of(printout: Printout) -> dict[str, str]:
    """Return the cells of a sar row that a printout's title fills, by column. Lengths are in mm and MHz."""
    heading = heading_of(printout)
    row = {"band": names.band_in(heading) or ""}
    for name, pattern in _IN_WORDS.items():
        words = _heading_in(title_in(printout.text)) if name == "distance" else heading
        said = ["".join(match.groups("")) for match in re.finditer(pattern, words, re.I)]
        if len({text.lower() for text in said}) == 1:
            row[name] = said[0]
    row["position"] = row.get("position", "").title()
    row |= _in_fields(_fields(printout), printout.frequency_mhz)
    if "distance" in row:
        row["distance"] = _in_mm(row["distance"])
    if re.search(r"(?i)cheek|tilt", row["position"]):
        row = {"exposure": "head", "distance": "0"} | row
    row["mode"] = names.canonical_mode(row.get("mode", ""))
    row["exposure"] = row.get("exposure", "").lower()
    return {name: text for name, text in row.items() if text}


def _in_mm(length: str) -> str:
    number = float(length[:-2])
    if length.lower().endswith("cm"):
        number *= _MM_IN_CM
    return f"{number:g}"


def _fields(printout: Printout) -> list[str]:
    """The fields of a title such as `55_LTE Band 7_20M_QPSK_1_0_Back_5mm`, in the text or as the file's name."""
    heading = re.split(r"(?i)Medium\s*parameters|Probe ?:", printout.text)[0]
    file_name = re.sub(r"\.\w+(?:#\d+)?$", "", printout.name.rpartition("/")[2])
    for line in (*heading.split("\n"), file_name):
        title = re.sub(r"(?i)^(?:#|P)?\d{1,4}#?[_ ]", "", plain(line))
        fields = [field.strip() for field in title.split("_")]
        if len(fields) >= _FEWEST_FIELDS and any(re.fullmatch(_IN_FIELD["position"], each, re.I) for each in fields):
            return fields
    return []


def _in_fields(fields: list[str], frequency_mhz: float | None) -> dict[str, str]:
    row: dict[str, str] = {}
    for index, field in enumerate(fields):
        name = next((name for name, pattern in _IN_FIELD.items() if re.fullmatch(pattern, field, re.I)), None)
        if name and (match := re.fullmatch(_IN_FIELD[name], field, re.I)):
            row.setdefault(name, "".join(match.groups("")))
        elif field.isdecimal():
            row.setdefault(_meaning_of_number(row), field)
        elif index == 0:
            row["band"] = _band(field, "".join(fields[1:2]), frequency_mhz)
    row.pop("", None)
    return {name: text for name, text in row.items() if text}


def _meaning_of_number(row: dict[str, str]) -> str:
    """Bare numbers after the modulation are the resource blocks; one after the position is the channel."""
    if "position" in row:
        return "channel"
    if not names.is_modulation(row.get("mode", "")):
        return ""
    if "rb_size" in row:
        return "rb_offset"
    return "rb_size"


def _band(field: str, following: str, frequency_mhz: float | None) -> str:
    band = names.band_in(field) or ""
    if band and following.upper() in ("HPUE", "PC2"):
        return f"{band} {following}"
    if not band and frequency_mhz and re.search(r"(?i)wlan|wi-?fi", field):
        return band_names.band_of_signal(band_names.WLAN, None, frequency_mhz) or ""
    return band
