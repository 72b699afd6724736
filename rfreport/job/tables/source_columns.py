"""The columns of the `sources` table, and which of them a lab's header means."""

import re
from dataclasses import replace

from rfreport.job import source_values as values
from rfreport.job.tables import columns as c
from rfreport.job.tables.columns import Column, Context
from rfreport.job.values import quantities, units
from rfreport.job.values.text import plain


def _with_unit(typed: str, context: Context) -> str:
    if context.unit and not re.search(r"[a-z]", typed, re.I):
        return f"{typed} {context.unit}"
    return typed


def _read_frequency(typed: str, context: Context) -> quantities.FrequencyRange:
    if re.search(r"\d ?(?:[kmg]?hz)? ?(?:-|~|〜|to|\.\.)", plain(typed), re.I):
        return quantities.read_frequency_range(_with_unit(typed, context))
    frequency = quantities.read_quantity(typed, units.FREQUENCY, context.unit, context.notation).value
    return quantities.FrequencyRange(frequency, frequency)


def _read_field_strength(typed: str, context: Context) -> quantities.FieldStrength:
    return quantities.read_field_strength(_with_unit(typed, context))


def _read_distance(typed: str, context: Context) -> object:
    return quantities.read_distance(plain(typed).lstrip(">≥= "), context.unit, context.notation)


def _read_tune_up_tolerance(typed: str, context: Context) -> quantities.Power:
    """Under `Tune-up tolerance`, labs type either `8±1` or the tolerance alone."""
    return quantities.read_power(re.sub(r"^(±|\+/-) ?|(?<=\d) ?dB$", "", plain(typed)), "dBm", context.notation)


def _power(name: str) -> Column:
    def read(typed: str, context: Context) -> quantities.Power:
        return quantities.read_power(typed, context.unit, context.notation)

    return Column(name, name, read, dimension=units.POWER)


def _figure(name: str, field: str) -> Column:
    def read(typed: str, context: Context) -> values.Figure | None:
        return values.read_figure(typed, context.unit, context.notation)

    return Column(name, field, read, dimension=values.ANY_RESULT)


def _yes_or_no(name: str) -> Column:
    return Column(name, name, lambda typed, _: values.read_yes_or_no(typed), choices=("true", "false"))


# In the manual's order. The table that `rfreport init` writes has these.
COLUMNS = (
    c.text("source", "name|transmitter|radio|technology|EUT|RF function|function|module|radio technology|system"),
    c.text("mode", "test mode|operating mode|operation mode|modulation|modulation type|mod|protocol|standard"),
    c.text("channel", "ch|ch no|channel no|channel number|test channel"),
    c.ANTENNA.also("antenna type|antenna name"),
    Column("band", "band", lambda typed, _: values.read_band(typed), "frequency band|operating band"),
    Column("frequency", "frequency", _read_frequency, dimension=units.FREQUENCY),
    replace(c.DISTANCE, read=_read_distance),
    *(_power(name) for name in ("power", "tune_up", "eirp", "erp")),
    Column(
        "tolerance",
        "tolerance",
        lambda typed, context: quantities.read_tolerance(typed, units.TOLERANCE, context.unit, context.notation),
        dimension=units.TOLERANCE,
    ),
    Column("field_strength", "field_strength", _read_field_strength),
    Column(
        "gain",
        "gain",
        lambda typed, context: values.read_gain(typed, context.unit, context.notation),
        dimension=values.GAIN,
    ),
    Column("chains", "chains", lambda typed, _: values.read_count(typed), "number of chains|Tx chains|NTX"),
    _yes_or_no("correlated"),
    c.quantity("cable_loss", "cable_loss", values.LOSS, "loss|line loss|feeder loss"),
    c.DUTY_CYCLE.also("max duty cycle|maximum duty cycle"),
    c.text("duty_basis", "duty cycle basis"),
    c.quantity("aperture", "aperture_mm", replace(units.DISTANCE, low=1), "diameter|aperture diameter|dish diameter"),
    replace(c.DUTY_CYCLE, name="efficiency", field="efficiency", aliases="aperture efficiency"),
    _yes_or_no("ground_reflection"),
    Column(
        "evaluated",
        "evaluated",
        lambda typed, context: values.read_evaluated(typed, context.unit, context.notation),
        dimension=values.ANY_RESULT,
    ),
    c.text("reference", "report|report no|report number"),
    _figure("result", "typed_result"),
)
# The same quantities once more, as labs print them beside the first.
TWINS = (
    *(_power(name) for name in ("max_tune_up", "target_power")),
    Column("tune_up_tolerance", "tune_up_tolerance", _read_tune_up_tolerance, dimension=units.TOLERANCE),
    *(c.quantity(f"linear_{name}", f"linear_{name}", units.POWER) for name in ("power", "tune_up", "eirp", "erp")),
    c.quantity("linear_gain", "linear_gain", values.GAIN),
    *(_figure(f"result_{name}", f"typed_{name}") for name in ("mw_cm2", "w_m2", "field", "power", "ratio")),
)
# What the `fields` table measures.
READINGS = (
    c.reading("e_field", units.E_FIELD, "E|electric field|E field strength|electric field strength|measured E field"),
    c.reading("h_field", units.H_FIELD, "H|magnetic field|H field strength|magnetic field strength|measured H field"),
    Column(
        "power_density",
        "power_density",
        lambda typed, context: values.read_power_density(typed, context.unit, context.notation),
        "S|PD|measured power density",
        values.POWER_DENSITY,
    ),
)
_BY_NAME = {column.name: column for column in (*COLUMNS, *TWINS)}

_UNIT = re.compile(
    r"(?<![a-z])(?:[muµμ]?w ?/ ?c?m ?\^?[2²]|w/kg|v/m|[kmg]hz|db(?:ic|[imdw])?|[mc]?m|[muµμk]?w|watts?)(?![a-z/])|%"
)
_NUMERIC = re.compile(r"\b(?:numeric(?:al)?|linear|linera|lin|num|times)\b")
_FILLER = (
    r"max(?:imum)?|highest|peak|pk|avg|ave|average|measured|meas|test|rf|tx|transmit(?:ter)?|the|of|at|in|to|into|value"
    r"|operating|operation|min(?:imum)?|worst|case|calc(?:ulated|ulation)?|total|level|burst|declared|evaluation"
)
# A header means a column if nothing is left of it but these words and the fillers. The first match counts.
_WORDS = (
    ("frequency", r"(?:channel |cent(?:er|re) )?(?:frequency|freq|f)(?: range| band)?"),
    ("distance", r"(?:antenna )?(?:separation|distance|dist|r|d)(?: distance| separation)?(?: body| user)?"),
    ("gain", r"(?:antenna |ant |directional )*(?:gain|g)(?: antenna)?"),
    ("tune_up_tolerance", r"tune ?up (?:power )?tolerance|target power(?: and)? tolerance|power tolerance"),
    ("target_power", r"(?:target|rated|nominal)(?: conducted| output)* power"),
    ("tolerance", r"tolerance|tol"),
    ("tune_up", r"(?:conducted |output |power )*(?:tuned? ?up|turn ?up)(?: conducted| output| power| limit)*"),
    ("tune_up", r"(?:conducted |output )*power (?:with|including|incl) (?:tune ?up(?: tolerance)?|tolerance)"),
    ("eirp", r"(?:tune ?up |radiated power )?e ?i ?r ?p(?: power)?"),
    ("erp", r"(?:tune ?up |radiated power )?e ?r ?p(?: power)?"),
    ("power", r"(?:conducted |output |out )*(?:power|pwr|p)(?: antenna| conducted| output)?"),
    ("result_ratio", r"(?:mpe |exposure |power density )?ratio|(?:fraction|percent(?:age)?) (?:mpe )?limit"),
    ("result", r"(?:power density|pd|s|mpe|results?|e ?field(?: strength)?|e|electric field(?: strength)?| )*"),
)
_OF_NO_USE = re.compile(
    r"(?:(?:measurement|power density|pd|s|mpe|e|field|strength|exposure|exemption|exclusion|sar) )*"
    r"(?:limits?|threshold)(?: s| mpe| power density)?"
    r"|verdict|conclusion|(?:result )?pass fail|compliance|remarks?|notes?|no"
)
_AT = r"(?:@|at) ?(\d+(?:\.\d+)? ?m)"
_FIELD_STRENGTH = re.compile(rf"[a-z. -]*(?:{_AT}\W*db[uµμ]v/m|\W*db[uµμ]v/m\W*{_AT})\W*")
_IGNORED = c.ignored("limit")


def recognise(header: str) -> tuple[Column, str | None] | None:
    """Return the column that a header with a quantity means, and its unit; None for any other header."""
    if level := _FIELD_STRENGTH.fullmatch(plain(header).casefold()):
        return _BY_NAME["field_strength"], f"dBµV/m at {level[1] or level[2]}"
    text = re.sub(r"@ ?\d+ ?c?m\b|\bat \d+ ?c?m\b", " ", plain(header).casefold().replace("_", " "))
    found = _UNIT.findall(text)
    unit = re.sub(r"\s", "", found[-1]) if found else None
    if _NUMERIC.search(text):
        unit = "numeric"
    words = re.findall(r"[^\W_]+", _NUMERIC.sub(" ", _UNIT.sub(" ", text)))
    phrase = " ".join(word for word in words if not re.fullmatch(_FILLER, word))
    if _OF_NO_USE.fullmatch(phrase):
        return _IGNORED, None
    name = next((name for name, pattern in _WORDS if re.fullmatch(pattern, phrase)), None)
    if phrase == "channel" and (unit or "").endswith("hz"):
        name = "frequency"
    # A minimum distance is the lab's result, and a band with no unit is a name.
    is_other = (name == "distance" and "calc" in text) or (phrase.endswith("band") and not unit)
    if name is None or is_other or not words or not (phrase or unit):
        return None
    if name == "tune_up" and "max" in text and (unit or "db").startswith("db"):
        name = "max_tune_up"
    return _column_for(name, unit)


def _column_for(name: str, unit: str | None) -> tuple[Column, str | None] | None:
    if name == "gain" and unit == "db":
        unit = "dBi"
    is_linear = unit is not None and not unit.startswith("db")
    if is_linear and f"linear_{name}" in _BY_NAME:
        name = f"linear_{name}"
    elif name == "result_ratio":
        unit = unit or "ratio"
    elif name == "result" and unit:
        name = _result_column(unit)
    return _BY_NAME[name], unit


def _result_column(unit: str) -> str:
    if "/cm" in unit:
        return "result_mw_cm2"
    if values.POWER_DENSITY.knows(unit):
        return "result_w_m2"
    if units.E_FIELD.knows(unit):
        return "result_field"
    if unit == "%":
        return "result_ratio"
    return "result_power"
