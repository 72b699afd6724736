"""The kinds of column: what each is called in labs' headers, and how its cells are read."""

import datetime as dt
import math
import re
from collections.abc import Mapping
from dataclasses import replace

from rfreport.job import names
from rfreport.job.band_names import power_class_in
from rfreport.job.tables.column import Column as Column
from rfreport.job.tables.column import Context as Context
from rfreport.job.values import quantities, units
from rfreport.job.values.dates import read_date, read_day_or_month
from rfreport.job.values.numbers import Number, read_integer
from rfreport.job.values.text import UnreadableError, plain
from rfreport.job.values.units import Dimension

NOT_ONE_BAND = "does not name one band. Type it as in LTE 2, NR n78, WLAN 2.4 or WLAN 5.2."
_MONTHS_IN_WORDS = {"annual": 12, "annually": 12, "yearly": 12, "biennial": 24, "triennial": 36}
_COUNTS_IN_WORDS = {"one": "1", "two": "2", "three": "3", "six": "6"}
_LARGEST_CREST_FACTOR = 30
_NO_CALIBRATION = re.compile(
    r"\(?(?:none|n\.?c\.?r\.?|cbt|cnr|(?:see )?(?:note|remark)s? ?\(?\d*|\*+|no cal\w*\.?(?: \w+)?|not needed"
    r"|function(?:al)? (?:test|check)|no certification testing|(?:verif|calibrat|check)\w* (?:before|prior to|on) use"
    r"|in(?:dication|formation) only)\)?",
    re.I,
)
_COVERAGE_FACTORS = {"1.96": 1.96, "2": 2.0, "3": 3.0}


def text(name: str, aliases: str = "") -> Column:
    """A column of text, kept as typed."""
    return Column(name, name, lambda typed, _: typed, aliases)


def part(name: str) -> Column:
    """A text that is taken out of another column's cell, and helps to work out a value."""
    return replace(text(name), has_header=False, is_lenient=True)


def _without_zeros(typed: str) -> str:
    """Both `2,00` and `k = 2` give `2`."""
    return re.sub(r"^k ?= ?|\.0*$|(?<=\.\d\d)0+$", "", plain(typed).replace(",", "."))


def ignored(name: str) -> Column:
    """A column such as the lab's `Limit`, which is left out with no warning."""
    return Column(name, "", lambda typed, _: None, is_lenient=True)


def vague(name: str, like: Column, variants: Mapping[str, str]) -> Column:
    """A header such as `Deviation (%)`, which leaves it to its neighbours to say what it is about."""
    return replace(like, name=name, field=name, aliases="", kind=None, variants=variants, is_lenient=True)


def choice(name: str, synonyms: Mapping[str, str], aliases: str = "") -> Column:
    """A column that holds one of a few words."""
    choices = tuple(dict.fromkeys(synonyms.values()))
    return Column(name, name, lambda typed, _: names.canonical_choice(typed, synonyms), aliases, choices=choices)


def integer(name: str, aliases: str = "") -> Column:
    """A column of whole numbers."""
    return Column(name, name, lambda typed, _: read_integer(typed), aliases)


def quantity(name: str, field: str, dimension: Dimension, aliases: str = "") -> Column:
    """A column of numbers with a unit."""

    def read(typed: str, context: Context) -> Number:
        return quantities.read_quantity(typed, dimension, context.unit, context.notation)

    return Column(name, field, read, aliases, dimension)


def reading(name: str, dimension: Dimension, aliases: str = "") -> Column:
    """A measured value, which may be given as under the noise floor."""

    def read(typed: str, context: Context) -> Number:
        return quantities.read_at_most(typed, dimension, context.unit, context.notation)

    return Column(name, name, read, aliases, dimension)


def target(name: str, field: str, dimension: Dimension, aliases: str = "") -> Column:
    """A target, which may have its allowed range after it: `41.5 (39.4~43.6)` or `9.6 ±10%`."""

    def read(typed: str, context: Context) -> Number:
        value = re.sub(r" ?(?:\([^()]*[~±-][^()]*\)|±.*)$", "", plain(typed))
        return quantities.read_quantity(value, dimension, context.unit, context.notation)

    return Column(name, field, read, aliases, dimension)


def lab_figure(name: str, dimension: Dimension) -> Column:
    """A figure that the lab worked out, for the field `typed_NAME`."""
    return replace(reading(name, dimension), field=f"typed_{name}", is_lenient=True)


def calibration_date(name: str, aliases: str, *, month_end: bool) -> Column:
    """A day or a month. An instrument that needs no calibration has a word or a footnote in its place."""

    def read(typed: str, context: Context) -> dt.date | None:
        if _NO_CALIBRATION.fullmatch(plain(typed)):
            return None
        if not any(map(str.isdigit, typed)):
            raise UnreadableError("is not a date. Type one, such as 2024-03-27, or None if no calibration is needed.")
        return read_day_or_month(typed, context.date_order, month_end=month_end)

    return Column(name, name, read, aliases)


def coefficient(name: str) -> Column:
    """A sensitivity coefficient, which a budget may give as a root: √0.5."""

    def read(typed: str, context: Context) -> Number:
        root = re.fullmatch(r"(?:√|sqrt) ?\(?([\d.,]+)\)?", plain(typed), re.I)
        number = quantities.read_quantity(root[1] if root else typed, units.COEFFICIENT, None, context.notation)
        return Number(math.sqrt(number.value), 0) if root else number

    return Column(name, name, read, dimension=units.COEFFICIENT)


def combination(name: str, aliases: str) -> Column:
    """A carrier aggregation, such as CA_7C."""
    return Column(name, name, lambda typed, _: names.canonical_combination(typed), aliases)


def _read_band(typed: str, _: Context) -> str:
    # As an unknown radio it would escape its technology's rules.
    if re.fullmatch(r"(?:band|b)?(?:[\d.]+|[ivx]+)(?:[gm]hz|g)?", names.name_key(typed)):
        raise UnreadableError("does not name the technology. Type it as in LTE 2, WCDMA 2 or WLAN 2.4.")
    if re.fullmatch(r"lte|nr|5gnr|gsm|wcdma|umts|wifi6", names.name_key(typed)):
        raise UnreadableError(NOT_ONE_BAND)
    return names.canonical_band(typed)


def _read_channel(typed: str, _: Context) -> int:
    return read_integer(re.sub(r"(?i)^ch(?:annel)?\.? ?", "", typed))


def _read_purpose(typed: str, _: Context) -> str | None:
    if names.name_key(typed) in ("none", "original", "initial"):
        return None
    return names.canonical_choice(typed, names.PURPOSES)


def _read_tissue(typed: str, _: Context) -> str:
    return names.tissue_in(typed) or names.canonical_choice(typed, names.TISSUES)


def _read_power_class(typed: str, _: Context) -> int:
    if power_class := power_class_in(typed) or power_class_in(f"PC{typed}"):
        return power_class
    raise UnreadableError("is not a power class that rfreport knows. Type 2 or 3.")


def _read_duty_cycle(typed: str, context: Context) -> Number:
    """With no unit, 98.5 is in per cent. A smaller number such as 8.3 might be a crest factor, and is refused."""
    unit = context.unit
    bare = re.fullmatch(r"(\d{2,3})(?:[.,]\d+)?", typed)
    if not unit and bare and int(bare[1]) >= _LARGEST_CREST_FACTOR:
        unit = "%"
    return quantities.read_fraction(typed, unit, context.notation)


def _read_power_tolerance(typed: str, context: Context) -> Number:
    """Of `+1/-2 dB`, only the upper side raises the limit."""
    upper = re.sub(r"(?<=\d) ?(?:db)? ?[/~] ?-[\d.,]+", "", plain(typed), flags=re.I)
    return quantities.read_tolerance(upper, units.TOLERANCE, context.unit, context.notation)


def _read_interval(typed: str, _: Context) -> int | None:
    """Return a calibration interval in months."""
    words = plain(typed).lower()
    if _NO_CALIBRATION.fullmatch(words):
        return None
    if words in _MONTHS_IN_WORDS:
        return _MONTHS_IN_WORDS[words]
    match = re.fullmatch(r"(\d{1,2}|one|two|three|six)[ -]?(?:(y|yrs?|years?)|months?)", words)
    if not match:
        raise UnreadableError("is not a calibration interval. Type it as in 1 year or 6 months.")
    count = int(_COUNTS_IN_WORDS.get(match[1], match[1]))
    return count * 12 if match[2] else count


def _read_members(typed: str, _: Context) -> tuple[str, ...]:
    separator = " + " if " + " in typed else "+"
    members = tuple(member.strip() for member in typed.split(separator))
    if len(members) < 2 or not all(members):
        raise UnreadableError("must name two or more transmitters, as in LTE 2 + WLAN 2.4.")
    return members


def _sar_aliases(mass: str) -> str:
    forms = (
        "{} SAR",
        "measured SAR {}",
        "meas SAR {}",
        "measured {} SAR",
        "meas {} SAR",
        "SAR {} measured",
        "SAR {} meas",
    )
    return "|".join(form.format(mass) for form in (*forms, "measured {}", "meas {}", "SAR measured {}", "{}"))


def _target_aliases(mass: str) -> str:
    forms = ("target SAR {}", "{} target", "SAR {} target", "targeted SAR {}", "target {} SAR", "targeted {} SAR")
    return "|".join(form.format(mass) for form in (*forms, "1W target SAR {}", "SAR target {}"))


DATE = Column(
    "date",
    "date",
    lambda typed, c: read_date(typed, c.date_order),
    "test date|measurement date|date tested|meas date|measured date",
)
BAND = Column("band", "band", _read_band, "frequency band|LTE band|operating band")
MODE = Column("mode", "mode", lambda typed, _: names.canonical_mode(typed), "mod|modulation|test mode|modulation type")
CHANNEL = Column(
    "channel",
    "channel",
    _read_channel,
    "ch|chan|channel no|ch no|channel number|EARFCN|UL channel|test channel|ARFCN|UARFCN|frequency ch"
    "|frequency channel",
)
FREQUENCY = quantity("frequency", "frequency_mhz", units.FREQUENCY, "freq|f|test frequency|UL frequency")
BANDWIDTH = quantity("bandwidth", "bandwidth_mhz", units.BANDWIDTH, "BW|channel bandwidth|channel BW|ch BW")
RB_SIZE = integer("rb_size", "RB|RBs|RB no|no of RB|no of RBs|RB number|number of RB|RB allocation|RB num")
RB_OFFSET = integer("rb_offset", "offset|RB start|start RB|RB position|RB pos")
ANTENNA = text("antenna", "ant|antenna port|ant no|antenna no|Tx antenna")
STATE = text("state", "power state").lenient()
POWER_CLASS = Column("power_class", "power_class", _read_power_class, is_lenient=True)
PAGE = integer("page").lenient()
TISSUE = Column("tissue", "tissue", _read_tissue, "tissue type|liquid type", choices=("head", "body"))
TISSUE_OF_CHECK = Column("tissue", "tissue", lambda typed, _: names.tissue_in(typed), is_lenient=True)
EXPOSURE = choice("exposure", names.EXPOSURES, "exposure condition|exposure conditions|RF exposure conditions")
POSITION = text("position", "test position|pos|EUT position|DUT position|side|orientation")
DISTANCE = Column(
    "distance",
    "distance_mm",
    lambda typed, c: quantities.read_distance(typed, c.unit, c.notation),
    "gap|dist|separation|separation distance|test distance|spacing|test separation",
    units.DISTANCE,
)
POWER = quantity(
    "power",
    "power_dbm",
    units.POWER,
    "conducted power|meas power|measured power|average power|avg power|output power|conducted output power|pwr"
    "|measured conducted power|average conducted power|conducted average power|burst average power|burst power"
    "|average output power|meas pwr",
)
TUNE_UP = Column(
    "tune_up",
    "tune_up_dbm",
    lambda typed, c: quantities.read_highest_power(typed, c.unit, c.notation),
    "tune-up limit|tune-up power|max tune-up|max tune-up power|maximum tune-up power|max tune-up limit"
    "|maximum allowed power|max rated power",
    units.POWER,
)
TARGET_POWER = Column(
    "target_power",
    "target_power",
    lambda typed, c: quantities.read_power(typed, c.unit, c.notation),
    dimension=units.POWER,
    is_lenient=True,
)
POWER_TOLERANCE = Column(
    "power_tolerance", "power_tolerance", _read_power_tolerance, dimension=units.TOLERANCE, is_lenient=True
)
INTERVAL = Column("interval", "interval_months", _read_interval, is_lenient=True)
MPR = quantity("mpr", "mpr_db", units.REDUCTION, "target MPR|3GPP MPR|MPR allowed")
DRIFT = quantity("drift", "drift_db", units.DRIFT, "power drift|SAR drift")
DUTY_CYCLE = Column(
    "duty_cycle",
    "duty_cycle",
    _read_duty_cycle,
    "duty",
    replace(units.PERCENT, conversions={"%": float}),
)
SAR_1G = reading("sar_1g", units.SAR, _sar_aliases("1g")).about("1g")
SAR_10G = reading("sar_10g", units.SAR, _sar_aliases("10g")).about("10g")
_TARGET_SAR = replace(units.SAR, low=0.001)
TARGET_1G = target("target_1g", "target_1g", _TARGET_SAR, _target_aliases("1g")).about("1g")
TARGET_10G = target("target_10g", "target_10g", _TARGET_SAR, _target_aliases("10g")).about("10g")
REPORTED_SAR = reading(
    "reported_sar",
    units.SAR,
    "|".join(
        form.format(word)
        for word in ("report", "reported", "scaled")
        for form in ("{} SAR", "{} SAR 1g", "{} 1g SAR", "SAR 1g {}", "1g SAR {}", "{} 1g", "1g {} SAR", "SAR {} 1g")
    ),
)
PURPOSE = Column("purpose", "purpose", _read_purpose, choices=tuple(dict.fromkeys(names.PURPOSES.values())))
SCAN = text("scan", "scan file|printout|plot file")
LIQUID = text("liquid", "liquid name|liquid id|medium|tissue liquid|batch")
TEMPERATURE = quantity(
    "temperature",
    "temperature_c",
    units.TEMPERATURE,
    "temp|liquid temperature|liquid temp|tissue temp|tissue temperature",
)
# Any other divisor, such as √3, follows from the distribution.
DIVISOR = Column("divisor", "divisor", lambda typed, _: _COVERAGE_FACTORS.get(_without_zeros(typed)), is_lenient=True)
MEMBERS = Column("members", "members", _read_members, "transmitters")
TOLERANCE = Column(
    "tolerance",
    "tolerance_percent",
    lambda typed, c: quantities.read_tolerance(typed, units.PERCENT, c.unit, c.notation),
    "tol|uncertainty value|value",
    units.PERCENT,
)
