"""The input tables and their columns. A column is required where its row's field has no default."""

from typing import Any

from rfreport.job import names, rows
from rfreport.job.density_rows import DensityCheckRow, PowerDensityRow
from rfreport.job.source_rows import SourceRow
from rfreport.job.tables import columns as c
from rfreport.job.tables import density_columns, source_columns
from rfreport.job.tables.table_spec import TableSpec as TableSpec
from rfreport.job.values import units


def _by_mass(name: str) -> dict[str, str]:
    return {mass: f"{name}_{mass}" for mass in ("1g", "10g")}


def _by_quantity(suffix: str) -> dict[str, str]:
    return {quantity: quantity + suffix for quantity in ("permittivity", "conductivity")}


_SIGNAL = (c.BAND, c.BANDWIDTH, c.MODE, c.RB_SIZE, c.RB_OFFSET, c.CHANNEL, c.FREQUENCY, c.ANTENNA, c.STATE)
_SIGNAL_EXTRAS = (c.POWER_CLASS, *(c.text(name).lenient() for name in ("slots", "service", "waveform")))
# No header names these. They hold what is taken out of other cells: see `allocations`, and `across` for the data rate.
_SIGNAL_PARTS = tuple(c.part(name) for name in ("rb_share", "rb_place", "rb_only", "data_rate"))
_GAIN = c.quantity("gain", "gain_dbi", units.GAIN, "antenna gain|ant gain|peak gain|max gain")
_ASIDES = (c.ignored("limit"), c.ignored("verdict"), c.ignored("ambient_temperature"))
_ROW_NUMBER = c.ignored("row_number")
_SAR_OF_EITHER_MASS = c.vague("sar", c.SAR_1G, _by_mass("sar"))
DATE_COLUMNS = ("date", "calibrated", "due")
REPEAT_COLUMNS = ("first_repeat", "second_repeat", "third_repeat")

TUNE_UP = TableSpec(
    "tune_up",
    rows.TuneUpRow,
    (c.BAND, c.MODE, c.TUNE_UP, _GAIN, c.ANTENNA, c.EXPOSURE, c.BANDWIDTH, c.STATE, c.CHANNEL.lenient()),
    results=("tune_up",),
    extras=(*_SIGNAL_EXTRAS, c.TARGET_POWER, c.POWER_TOLERANCE),
)
CONDUCTED_POWER = TableSpec(
    "conducted_power",
    rows.PowerRow,
    (*_SIGNAL, c.MPR, c.POWER, c.EXPOSURE),
    results=("power",),
    extras=(*_SIGNAL_EXTRAS, *_SIGNAL_PARTS, c.TUNE_UP.lenient(), c.ignored("verdict"), c.ignored("allowed_mpr")),
)
SAR = TableSpec(
    "sar",
    rows.SarRow,
    (
        c.DATE,
        *_SIGNAL,
        *(c.EXPOSURE, c.POSITION, c.DISTANCE, c.POWER, c.DRIFT, c.DUTY_CYCLE, c.SAR_1G, c.SAR_10G, c.REPORTED_SAR),
        *(c.quantity(f"peak_{axis}", f"peak_{axis}_mm", units.COORDINATE, axis) for axis in "xyz"),
        c.reading("area_peak", units.SAR, "area scan peak|area scan max SAR|area scan peak SAR|peak SAR of area scan"),
        c.combination("aggregation", "CA|uplink CA|UL CA|CA combination"),
        *(c.TUNE_UP.lenient(), c.PURPOSE, c.SCAN, c.LIQUID, c.TEMPERATURE),
    ),
    results=("sar_1g", "sar_10g", "scan"),
    extras=(
        *_SIGNAL_EXTRAS,
        *_SIGNAL_PARTS,
        *_ASIDES,
        _SAR_OF_EITHER_MASS,
        c.ignored("mpr"),  # the power table has it
        c.text("plot_number").lenient(),
        c.text("row_number").lenient(),  # 1st and 2nd, in a table of repeats
        *(c.lab_figure(name, units.FACTOR) for name in ("power_factor", "duty_factor", "ratio")),
        c.lab_figure("reported_10g", units.SAR).about("10g"),
        density_columns.APD.lenient(),
        *(c.reading(name, units.SAR) for name in ("original_sar", *REPEAT_COLUMNS)),
    ),
)

_PERMITTIVITY = c.quantity(
    "permittivity",
    "permittivity",
    units.PERMITTIVITY,
    "relative permittivity|εr|ε|e'|er|epsilon|dielectric constant|permittivity εr|measured permittivity",
).about("permittivity")
_CONDUCTIVITY = c.quantity(
    "conductivity", "conductivity", units.CONDUCTIVITY, "σ|sigma|conductivity σ|measured conductivity"
).about("conductivity")
_DEVIATION = c.lab_figure("deviation", units.DEVIATION)
TISSUE = TableSpec(
    "tissue",
    rows.TissueRow,
    (c.DATE, c.LIQUID, c.TISSUE, c.FREQUENCY, c.TEMPERATURE, _PERMITTIVITY, _CONDUCTIVITY),
    results=("permittivity", "conductivity"),
    extras=(
        *_ASIDES,
        _ROW_NUMBER,
        *(
            c.target(f"{name}_target", f"typed_{name}_target", dimension).about(name).lenient()
            for name, dimension in (("permittivity", units.PERMITTIVITY), ("conductivity", units.CONDUCTIVITY))
        ),
        *(c.lab_figure(name, units.DEVIATION).about(kind) for kind, name in _by_quantity("_deviation").items()),
        c.vague("dielectric", _PERMITTIVITY, _by_quantity("")),
        c.vague("dielectric_target", _PERMITTIVITY, _by_quantity("_target")),
        c.vague("dielectric_deviation", _DEVIATION, _by_quantity("_deviation")),
    ),
)
SYSTEM_CHECK = TableSpec(
    "system_check",
    rows.SystemCheckRow,
    (
        *(c.DATE, c.text("dipole", "dipole type|dipole model|validation kit"), c.LIQUID, c.FREQUENCY),
        c.quantity("input_power", "input_power_mw", units.INPUT_POWER, "Pin|power|forward power|power fed"),
        *(c.TEMPERATURE, c.DRIFT, c.SAR_1G, c.SAR_10G, c.TARGET_1G, c.TARGET_10G, c.SCAN),
    ),
    results=("sar_1g", "sar_10g", "scan"),
    extras=(
        *_ASIDES,
        *(_ROW_NUMBER, c.ignored("plot_number"), c.TISSUE_OF_CHECK),
        *(c.text("probe_serial").lenient(), c.text("electronics_serial").lenient()),
        *(c.lab_figure(name, units.SAR).about(mass) for mass, name in _by_mass("normalized").items()),
        *(c.lab_figure(name, units.DEVIATION).about(mass) for mass, name in _by_mass("deviation").items()),
        _SAR_OF_EITHER_MASS,
        *(c.vague(name, c.SAR_1G, _by_mass(name)) for name in ("target", "normalized")),
        c.vague("deviation", _DEVIATION, _by_mass("deviation")),
    ),
)
ENDC = TableSpec(
    "endc",
    rows.EndcRow,
    (
        c.Column("combination", "combination", lambda typed, _: names.canonical_endc(typed), "EN-DC"),
        *(c.text("lte_antenna"), c.text("nr_antenna")),
    ),
    extras=(_ROW_NUMBER,),
)
FIELDS = TableSpec(
    "fields",
    rows.FieldRow,
    (
        *(c.DATE, c.text("source", "transmitter"), c.POSITION, c.DISTANCE, c.choice("body_part", names.BODY_PARTS)),
        *source_columns.READINGS,
    ),
    ("e_field", "h_field", "power_density"),
)
SOURCES = TableSpec(
    "sources", SourceRow, source_columns.COLUMNS, extras=source_columns.TWINS, recognise=source_columns.recognise
)
CARRIER_AGGREGATION = TableSpec(
    "carrier_aggregation",
    rows.AggregationRow,
    (
        c.combination("combination", "CA|CA combination|CA configuration"),
        c.choice("link", names.LINKS, "direction"),
        *(c.BAND.also("PCC band"), c.CHANNEL.also("PCC channel"), c.POWER.also("power with CA"), c.ANTENNA),
        c.quantity("power_without_ca", "power_without_ca_dbm", units.POWER, "single carrier power|power w/o CA"),
    ),
    ("power",),
)
COMBINED_SAR = TableSpec(
    "combined_sar", rows.CombinedSarRow, (c.DATE, c.MEMBERS, c.EXPOSURE, c.POSITION, c.REPORTED_SAR), ("reported_sar",)
)
POWER_DENSITY = TableSpec(
    "power_density",
    PowerDensityRow,
    density_columns.SCAN_COLUMNS,
    results=("power_density",),
    extras=(
        *(*_ASIDES, _ROW_NUMBER, density_columns.REPORTED),
        *(c.ignored(name) for name in ("plot_number", "power_factor", "duty_factor")),
    ),
)
DENSITY_CHECK = TableSpec(
    "density_check", DensityCheckRow, density_columns.CHECK_COLUMNS, results=("power_density",), extras=_ASIDES
)
EQUIPMENT = TableSpec(
    "equipment",
    rows.EquipmentRow,
    (
        c.text("id", "equipment id|identifier|asset|asset no|inventory no"),
        c.text("description", "equipment|instrument|name|name of equipment"),
        c.text("manufacturer", "maker"),
        c.text("model", "type|type/model|model no"),
        c.text("serial", "serial no|serial number|S/N"),
        c.calibration_date("calibrated", "last cal|cal date|calibration date|last calibration", month_end=False),
        c.calibration_date(
            "due", "due date|cal due|cal due date|next cal|calibration due|next calibration", month_end=True
        ),
    ),
    extras=(_ROW_NUMBER, c.INTERVAL),
)
UNCERTAINTY = TableSpec(
    "uncertainty",
    rows.UncertaintyRow,
    (
        c.text("group"),
        c.text("source", "error description|uncertainty component|component|source of uncertainty"),
        c.TOLERANCE,
        c.choice("distribution", names.DISTRIBUTIONS, "prob dist|probability distribution|dist"),
        *(c.coefficient("ci_1g"), c.coefficient("ci_10g")),
    ),
    extras=(_ROW_NUMBER, c.DIVISOR, *map(c.ignored, ("standard_uncertainty", "degrees_of_freedom"))),
)

JOB_TABLES: tuple[TableSpec[Any], ...] = (
    *(TUNE_UP, CONDUCTED_POWER, TISSUE, SYSTEM_CHECK, SAR),
    *(FIELDS, CARRIER_AGGREGATION, COMBINED_SAR, SOURCES, ENDC, EQUIPMENT),
    *(POWER_DENSITY, DENSITY_CHECK),
)
LAB_TABLES: tuple[TableSpec[Any], ...] = (EQUIPMENT, UNCERTAINTY)
