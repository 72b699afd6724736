"""Printouts of SPEAG's DASY4 and DASY5, however a lab's template and a PDF have broken their lines."""

import datetime as dt
import re
from functools import cache
from itertools import pairwise
from typing import get_args

from rfreport.job.model import Cube, Printout
from rfreport.job.scans.other_plots import is_system_check
from rfreport.job.scans.titles import sides_in_title
from rfreport.job.values import units
from rfreport.job.values.dates import DateOrder, date_order_in, read_date
from rfreport.job.values.numbers import Notation, Number, read_number
from rfreport.job.values.text import UnreadableError, plain

NAME = "DASY4 or DASY5"

_HEADING_CHARACTERS = 5_000
_N = r"([+-]? ?\d{1,20}(?:[.,]\d{1,20})?(?:e[+-]?\d{1,3})?)"
_DAY = (
    r"(\d{4}[-/.] ?\d\d?[-/.] ?\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}"
    r"|\d\d?[- ][a-z]{3,9}[-., ]+\d{4}|[a-z]{3,9}[-. ]+\d\d?[-., ]+\d{4})"
)
_SAR_UNIT = r" ?(m?W ?/ ?k?g)"


def _pattern(expression: str) -> re.Pattern[str]:
    return re.compile(expression, re.I)


_MEDIUM = _pattern(r"Medium\s*parameters\s*used(?!\s*for)")
_STEP = _pattern(
    r"(Area|Zoom|\bZ|Volume)[\s-]*Scan(?!\s*(?:setting|find))"
    r"(?:[^():=]{0,40}\(\s*[\d.]+\s*(?:mm\s*)?x[^:=]{0,80}|[^():=]{0,12}:)"
    r"|\(\s*\d+\s*x\s*\d+\s*x\s*\d+\s*\)\s*/\s*Cube"
)
_ESTIMATE = _pattern(r"Fast ?SAR ?: ?(?:SAR ?\( ?10? ?g ?\) ?= ?[\d.,]+ ?m?W/k?g[; ]*)+")
_OPENING = _pattern(
    r"Test\s*Laboratory|Date\s*/\s*Time|(?<![a-z] )\bDate\s*:|Test\s*Date|\bDUT\s*:|Communication\s*System|Test\s*Plot"
    r"|\bFrequency\s*:"
)
_FIGURE_OR_FOOTER = _pattern(r"=|(?:Plot|Page) (?:No\. ?)?\d{1,4}(?:#| of \d{1,4})?\n")
_RESULT = _pattern(r"SAR\s*\(\s*10?\s*g\s*\)|value\s*of\s*(?:SAR|Total)")
_FREQUENCY = _pattern(rf"Frequency ?: ?{_N} ?([MG]Hz)")
_MEDIUM_FREQUENCY = _pattern(rf"\bf ?= ?{_N} ?([MG]Hz)")
# Greek letters come out of PDFs as anything, so the values are known by their units and their order.
_LIQUID = _pattern(rf"= ?{_N} ?(?:S|mho) ?/ ?m\b[^=]{{0,30}}= ?{_N}")
_DRIFT = _pattern(rf"Drift ?[=:] ?{_N} ?(dB|%)")
_MAXIMUM = _pattern(rf"Maximum ?value ?of ?SAR ?\(\w+\) ?= ?{_N}{_SAR_UNIT}")
_PROBE = _pattern(r"Probe ?: ?[^;]{0,40}?(?:S/?N ?:? ?|- ?)(\d\w*)")
_ELECTRONICS = _pattern(r"Electronics ?: ?[^;]{0,30}?S/?N ?:? ?(\d\w*)")
_DIPOLE = re.compile(r"(?<![A-Za-z0-9])(D\d{1,5}(?:GHz)?V\d|CLA-?\d+)")
_DIPOLE_SERIAL = _pattern(r"(?:Serial ?: ?(?:D\w+V\d ?-? ?)?(?:SN ?:? ?)?|V\d[ _-]*SN ?:? ?)(\d\w*)")
_DATE = _pattern(rf"\b(\w{{0,15}}\.?) ?Date(?: ?/ ?Time| of test| tested)? ?: ?{_DAY}")
_TITLE_DATE = re.compile(r"(?<!\d)(20\d\d-\d\d-\d\d)(?!\d)")
_POINTS = _pattern(r"\( ?(\d{1,4}) ?x ?(\d{1,4}) ?x ?(\d{1,4}) ?\)")
_SECONDARY = _pattern(rf"Secondary ?Maximum ?Within ?:? ?{_N} ?dB")
_GRADED = _pattern(rf"Graded ?Ratio ?[:=] ?{_N}")
_SECTION = _pattern(r"\b(?:Phantom ?)?section ?: ?(Left|Right|Flat)")
_TEMPERATURE = _pattern(r"(?:Liquid|Tissue) ?Temp(?:erature|\.)? ?[:=] ?(\d\d(?:[.,]\d{1,2})?)(?! ?°? ?F\b)")
_PROBE_FACTORS = _pattern(r"Conv(?:ersion)?\.? ?F(?:actors?)?\W{0,4}\d")
_RADIO = _pattern(r"Communication ?System ?:[^;]{0,60}?(?:GSM|GPRS|CDMA|UMTS|LTE|\bNR\b|WLAN|Wi-?Fi|802\.11|Bluetooth)")
_DUTY_CYCLE = _pattern(r"Duty ?Cycle ?: ?1 ?: ?([1-9]\d{0,3}(?:[.,]\d{1,20})?)")
# A signal from the instrument's own list has a UID, or in older versions a name such as `GSM-FDD (TDMA, GMSK)`.
_CALIBRATED_SIGNAL = _pattern(
    r"UID ?:? ?[1-9]|Communication ?System ?:(?:[^;]{0,20}?\b1\d{4}\b|[^;]{0,60}?\((?:[A-Z-]*DMA|DSSS|OFDM|GFSK|HT ))"
)
_DIPOLE_AS_DUT = _pattern(r"DUT\W{1,3}Dipole")
_CARRIER = _pattern(r"\bCW")
_OF_A_CHECK = _pattern(r"\d ?mW\b|check|verification|validation")
_STEPS_IN_A_ROW = _pattern(rf" ?{_N} ?mm ?x ?{_N} ?mm(?: ?x ?{_N} ?mm)?")
_INPUT_POWER = _pattern(rf"(?:Pin ?=|Input ?Power ?[:=]) ?{_N} ?(mW|dBm|W)")


def recognises(text: str) -> bool:
    """Whether the text holds a DASY printout."""
    return bool(_MEDIUM.search(text) or _STEP.search(text))


def starts(text: str) -> list[int]:
    """Where each scan of a file begins: at the first heading after the results of the one before."""
    found = [0]
    frequency_of = cache(lambda start: _medium_frequency(text[start : start + _HEADING_CHARACTERS]))
    results = list(_RESULT.finditer(text))
    for result, following in pairwise(results):
        between = text[result.end() : following.start()]
        medium, opening = _MEDIUM.search(between), _OPENING.search(between)
        if opening and (medium or re.search(r"(?i)\bFrequency\s*:", between)):
            found.append(result.end() + _start_of_heading(between, opening.start()))
        elif medium and _medium_frequency(between) != frequency_of(found[-1]):
            # Some versions print the liquid again over each cube; only another frequency makes that another scan.
            found.append(result.end() + _start_of_heading(between, medium.start()))
    return found


def _medium_frequency(text: str) -> str | None:
    return _text(_MEDIUM_FREQUENCY, plain(text))


def _start_of_heading(between: str, opening: int) -> int:
    page_break = between.rfind("\f", 0, opening)
    if page_break >= 0:
        return page_break + 1
    # A title may stand above the first known heading, so the scan starts after the last line with a figure.
    ends = [match.start() for match in _FIGURE_OR_FOOTER.finditer(between, 0, opening)]
    line_end = between.find("\n", max(ends, default=0), opening)
    return line_end + 1 if line_end >= 0 else opening


def read(text: str, name: str, file: str, file_order: DateOrder | None) -> Printout:
    """Read one scan. `file_order` is the order of day and month that other dates in its file show."""
    flat = plain(text)
    steps = _steps(flat)
    areas = [part for kind, part in steps if kind == "area"]
    zooms = [part for kind, part in steps if kind in ("zoom", "volume")]
    measured, estimated = _measured_and_estimated(flat, areas, zooms)
    liquid = _LIQUID.search(flat)
    numbers = {
        "frequency_mhz": _first(_FREQUENCY, flat, units.FREQUENCY) or _first(_MEDIUM_FREQUENCY, flat, units.FREQUENCY),
        "sar_1g": _highest(_sar_values(measured, 1)),
        "sar_10g": _highest(_sar_values(measured, 10)),
        "drift_db": _highest(_all(_DRIFT, flat, units.DRIFT)),
        "conductivity": _number(liquid[1]) if liquid else None,
        "permittivity": _number(liquid[2]) if liquid else None,
    }
    values = {field: number.value for field, number in numbers.items() if number}
    heading = re.split(r"(?i)Probe ?:|Electronics ?:|Phantom ?:", flat)[0]
    dipole = _text(_DIPOLE, heading)
    area_steps = [step for part in areas for step in _grid_steps(part)[:2] if step]
    printed_date = _printed_date(flat, heading)
    date = _date(printed_date, flat, file_order)
    unsettled_date = None
    if date is None:
        unsettled_date = printed_date
    dipole_serial = None
    if dipole:
        dipole_serial = _text(_DIPOLE_SERIAL, heading)
    input_power_mw = _value(_first(_INPUT_POWER, flat, units.INPUT_POWER))
    sides = sides_in_title(text)
    return Printout(
        name=name,
        file=file,
        text=text.strip("\n\f").rstrip(),
        frequency_mhz=values.get("frequency_mhz"),
        sar_1g=values.get("sar_1g"),
        sar_10g=values.get("sar_10g"),
        drift_db=values.get("drift_db"),
        permittivity=values.get("permittivity"),
        conductivity=values.get("conductivity"),
        date=date,
        unsettled_date=unsettled_date,
        probe_serial=_text(_PROBE, flat),
        electronics_serial=_text(_ELECTRONICS, flat),
        dipole_model=dipole,
        dipole_serial=dipole_serial,
        area_step_mm=max(area_steps, default=None),
        area_interpolated=any(re.search("(?i)Interpolated ?grid", part) for part in areas),
        area_peaks=tuple(peak.value for part in areas for peak in _all(_MAXIMUM, part, units.SAR)),
        secondary_within_db=_plain_number(_SECONDARY, flat),
        cubes=tuple(_cube(part) for part in zooms),
        half_digit={field: number.half_digit for field, number in numbers.items() if number},
        input_power_mw=input_power_mw,
        is_system_check=_is_of_dipole(heading, dipole, input_power_mw, sides),
        estimated_1g=_value(_highest(_estimates(estimated, 1))),
        estimated_10g=_value(_highest(_estimates(estimated, 10))),
        phantom_section=(_text(_SECTION, flat) or "").lower() or None,
        sides=sides,
        duty_cycle=_duty_cycle(heading),
        temperature_c=_plain_number(_TEMPERATURE, flat),
        has_probe_factors=bool(_PROBE_FACTORS.search(flat)),
    )


def _is_of_dipole(heading: str, dipole: str | None, input_power_mw: float | None, sides: frozenset[str]) -> bool:
    """Whether a scan is a system check. One that was copied from a check may still name the dipole as its DUT."""
    has_radio = bool(_RADIO.search(heading))
    names_dipole = bool(dipole or _DIPOLE_AS_DUT.search(heading))
    if sides and not _CARRIER.search(heading) and (has_radio or not names_dipole):
        # It has the signal and the position of a device, so a word such as `check` alone does not make it one.
        return names_dipole and bool(input_power_mw or _OF_A_CHECK.search(heading))
    return bool(dipole or (input_power_mw and not has_radio)) or is_system_check(heading)


def _duty_cycle(heading: str) -> float | None:
    """For a signal from the instrument's list, the ratio is that of its peak to its average, and no duty cycle."""
    ratio = _plain_number(_DUTY_CYCLE, heading)
    if ratio is None or _CALIBRATED_SIGNAL.search(heading):
        return None
    return 1 / ratio


def possible_dates(printout: Printout) -> list[dt.date]:
    """The day of a printout; or both days that its date can mean, where nothing shows the order of day and month."""
    if printout.date:
        return [printout.date]
    days = (_date(printout.unsettled_date, "", order) for order in get_args(DateOrder))
    return sorted({day for day in days if day})


def _measured_and_estimated(flat: str, areas: list[str], zooms: list[str]) -> tuple[str, str]:
    """The text with the SAR of the zoom scans, and the text with the fast estimates from the area scans.

    Not every template labels an estimate. Beside a zoom scan with results, any SAR under an area scan is one.
    """
    estimates = _ESTIMATE.findall(flat)
    if any(_sar_values(_ESTIMATE.sub("", part), grams) for part in zooms for grams in (1, 10)):
        # Results under an area scan that also has a drift belong to a zoom scan whose heading was lost.
        for part in areas:
            if not _DRIFT.search(part):
                flat = flat.replace(part, " ")
                estimates.append(part)
    return _ESTIMATE.sub("", flat), " ".join(estimates)


def _estimates(text: str, grams: int) -> list[Number]:
    return _all(_pattern(rf"SAR ?\( ?{grams} ?g ?\) ?[=:] ?{_N}{_SAR_UNIT}"), text, units.SAR)


def _plain_number(pattern: re.Pattern[str], text: str) -> float | None:
    found = _text(pattern, text)
    if found is None:
        return None
    return _number(found).value


def _steps(flat: str) -> list[tuple[str, str]]:
    """The area, zoom and Z scans of a printout, each as its kind and its text."""
    found = list(_STEP.finditer(flat))
    ends = [match.start() for match in found[1:]] + [len(flat)]
    kinds = ["zoom" if "cube" in match[0].lower() else match[1].lower() for match in found]
    return [(kind, flat[match.start() : end]) for kind, match, end in zip(kinds, found, ends, strict=False)]


def _cube(part: str) -> Cube:
    # A scan's own name may hold other counts, so the last before the colon is the instrument's.
    counts = _POINTS.findall(part.partition(":")[0])
    x, y, z = _grid_steps(part)
    return Cube(
        points=(int(counts[-1][0]), int(counts[-1][1]), int(counts[-1][2])) if counts else None,
        step_mm=(x, y, z) if x and y and z else None,
        graded_ratio=_plain_number(_GRADED, part),
        sar_1g=_value(_highest(_sar_values(part, 1))),
        sar_10g=_value(_highest(_sar_values(part, 10))),
        drift_db=_value(_highest(_all(_DRIFT, part, units.DRIFT))),
        peak=_value(_first(_MAXIMUM, part, units.SAR)),
    )


def _grid_steps(part: str) -> list[float | None]:
    after_name = re.split(r"(?i)grid ?:", part, maxsplit=1)[-1]
    if in_a_row := _STEPS_IN_A_ROW.match(after_name):
        return [_number(step).value if step else None for step in in_a_row.groups()]
    return [_value(_first(_pattern(rf"d{axis} ?= ?{_N} ?(mm|cm)"), after_name, units.DISTANCE)) for axis in "xyz"]


def _sar_values(part: str, grams: int) -> list[Number]:
    label = rf"SAR ?\( ?{grams} ?g ?\) ?[=:] ?"
    values = _all(_pattern(label + _N + _SAR_UNIT), part, units.SAR)
    if len(values) < len(_pattern(label + r"(?! ?n\.? ?/?a)").findall(part)):
        raise UnreadableError(f"A SAR({grams} g) in it is not a number with its unit. Export it again.")
    return values


def _printed_date(flat: str, heading: str) -> str | None:
    labelled = (match[2] for match in _DATE.finditer(flat) if not re.match("(?i)cal|due|issue|report", match[1]))
    return next(labelled, None) or _text(_TITLE_DATE, heading)


def _date(printed: str | None, flat: str, file_order: DateOrder | None) -> dt.date | None:
    if printed is None:
        return None
    try:
        return read_date(printed, date_order_in(flat) or file_order)
    except UnreadableError:
        return None


def _number(text: str) -> Number:
    return read_number(text, Notation("," if "," in text else "."))


def _all(pattern: re.Pattern[str], text: str, dimension: units.Dimension) -> list[Number]:
    try:
        return [dimension.convert(_number(match[1]), match[2]) for match in pattern.finditer(text)]
    except UnreadableError:
        raise UnreadableError(f"A value in {dimension.unit} in it is not possible. Export it again.") from None


def _first(pattern: re.Pattern[str], text: str, dimension: units.Dimension) -> Number | None:
    return next(iter(_all(pattern, text, dimension)), None)


def _highest(numbers: list[Number]) -> Number | None:
    return max(numbers, key=lambda number: abs(number.value), default=None)


def _value(number: Number | None) -> float | None:
    return number.value if number else None


def _text(pattern: re.Pattern[str], text: str) -> str | None:
    match = pattern.search(text)
    return match[1] if match else None
