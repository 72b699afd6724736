"""A loaded job: all that the evaluation and the report may know about the folder."""

import datetime as dt
import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from rfreport.job import rows
from rfreport.job.density_rows import DensityCheckRow, PowerDensityRow
from rfreport.job.key_places import KeyPlaces
from rfreport.job.lab_schema import LabProfile
from rfreport.job.schema import JobFile
from rfreport.job.source_rows import SourceRow
from rfreport.job.source_schema import Rules, Source
from rfreport.job.tables.sheet import Sheet
from rfreport.job.values.quantities import FrequencyRange

if TYPE_CHECKING:
    import pandas as pd

RowT = TypeVar("RowT", bound=rows.Row)


@dataclass(frozen=True)
class Table(Generic[RowT]):
    """An input table. `files` is empty if the table is absent; it may be present and have no rows."""

    row_type: type[RowT]
    rows: tuple[RowT, ...] = ()
    files: tuple[str, ...] = ()
    header: tuple[str, ...] = ()  # of the first file, as typed
    sheets: tuple[Sheet, ...] = field(default=(), repr=False, compare=False)  # those that it was read from

    def __iter__(self) -> Iterator[RowT]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def frame(self) -> "pd.DataFrame":
        """The rows as a new pandas frame, each with its file and line."""
        import pandas as pd

        columns = {}
        for column in fields(self.row_type):
            if column.name not in ("half_digit", "deduced"):
                values = [getattr(row, column.name) for row in self.rows]
                columns[column.name] = pd.Series(values, dtype=_dtype_of(column.type))
        return pd.DataFrame(columns)


def _dtype_of(annotation: object) -> str:
    """A type that can hold a blank. It follows the field, so a column has it even if the table has no rows."""
    dtypes = {float: "Float64", int: "Int64", bool: "boolean", str: "string"}
    return next((dtype for kind, dtype in dtypes.items() if annotation in (kind, kind | None)), "object")


@dataclass(frozen=True)
class InputFile:
    """A file that was read. `name` is relative to the job, with forward slashes."""

    name: str
    path: Path
    sha256: str


@dataclass(frozen=True)
class Picture:
    """A checked picture: a file of its own, or `data` taken out of the document `file`."""

    file: InputFile
    caption: str
    data: bytes | None = None

    @property
    def sha256(self) -> str:
        """The digest of the picture's own bytes."""
        return hashlib.sha256(self.data).hexdigest() if self.data else self.file.sha256


@dataclass(frozen=True)
class Certificate:
    """A calibration certificate, as a PDF that has been checked."""

    file: InputFile
    title: str
    pages: int


@dataclass(frozen=True)
class Cube:
    """A zoom scan."""

    points: tuple[int, int, int] | None = None
    step_mm: tuple[float, float, float] | None = None
    graded_ratio: float | None = None
    sar_1g: float | None = None
    sar_10g: float | None = None
    drift_db: float | None = None
    peak: float | None = None  # the highest SAR at one of its points


@dataclass(frozen=True)
class SarGrid:
    """SAR in W/kg over a plane: `values[row][column]` lies at `y_mm[row]`, `x_mm[column]`."""

    x_mm: tuple[float, ...]
    y_mm: tuple[float, ...]
    values: tuple[tuple[float, ...], ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Printout:
    """One scan as the instrument printed it. SAR is the highest of its cubes, and drift the largest."""

    name: str  # relative to scans/, with #2 after it where the file holds several
    file: str
    text: str
    frequency_mhz: float | None = None
    sar_1g: float | None = None
    sar_10g: float | None = None
    drift_db: float | None = None
    permittivity: float | None = None
    conductivity: float | None = None
    date: dt.date | None = None
    unsettled_date: str | None = None  # as printed, where it could be either of two days
    probe_serial: str | None = None
    electronics_serial: str | None = None
    dipole_model: str | None = None
    dipole_serial: str | None = None
    input_power_mw: float | None = None  # of a system check
    is_system_check: bool = False
    is_read: bool = True  # False for the picture or page of a system whose printouts are not read
    estimated_1g: float | None = None  # a fast estimate from the area scan, or what a plot that is not read shows
    estimated_10g: float | None = None
    phantom_section: str | None = None  # left, right or flat
    sides: frozenset[str] = frozenset()  # of the device or the head, as its title names them
    duty_cycle: float | None = None  # a fraction, where the operator has set it
    temperature_c: float | None = None  # of the liquid
    has_probe_factors: bool = False
    area_step_mm: float | None = None  # the coarsest
    area_interpolated: bool = False  # the printout gives the interpolated grid, not the measured one
    area_peaks: tuple[float, ...] = ()  # W/kg, each maximum that the area scan lists
    secondary_within_db: float | None = None  # how far under the highest peak the instrument looked for others
    cubes: tuple[Cube, ...] = ()
    half_digit: Mapping[str, float] = field(default_factory=dict)
    pictures: tuple[Picture, ...] = ()
    grid: SarGrid | None = None


@dataclass(frozen=True)
class Sweep:
    """A dielectric sweep of one liquid on one day: its points as tissue rows, by rising frequency."""

    points: tuple[rows.TissueRow, ...]


@dataclass(frozen=True)
class Notice:
    """Something that the loader saw and went on from. It becomes a warning with this code."""

    code: str
    file: str
    message: str
    line: int | None = None
    cell: str | None = None


@dataclass(frozen=True)
class RemarkedSar:
    """A SAR in W/kg that a remark gives. The place is that of the remark's row, and `mass` is set if it names one."""

    file: str
    line: int
    cell: str | None
    text: str
    sar: float
    mass: str | None
    is_retest: bool  # the remark says that the row was measured again


@dataclass(frozen=True)
class RetestedPower:
    """A conducted power in a column such as `Retest`. The place is that of its row."""

    file: str
    line: int
    cell: str | None
    header: str
    power_dbm: float


@dataclass(frozen=True, eq=False)
class SourceCase:
    """A source of job.yaml, or one row of the `sources` table completed by its source's keys."""

    declared: Source
    label: str  # the source's name, with what tells this row from its others
    file: str
    line: int | None = None
    cell: str | None = None
    row: SourceRow | None = None
    before_row: Source | None = None  # the source as job.yaml gives it, where a row has changed it

    @property
    def name(self) -> str:
        """The name of the source."""
        return self.declared.name

    @property
    def frequency(self) -> FrequencyRange:
        """The frequency, which each case of a loaded job has."""
        assert self.declared.frequency is not None
        return self.declared.frequency


@dataclass(frozen=True, kw_only=True)
class Lab:
    """A lab's profile, with the tables and files beside it."""

    folder: Path
    profile: LabProfile
    equipment: Table[rows.EquipmentRow] = field(default_factory=lambda: Table(rows.EquipmentRow))
    uncertainty: Table[rows.UncertaintyRow] = field(default_factory=lambda: Table(rows.UncertaintyRow))
    pictures: Mapping[str, Picture] = field(default_factory=dict)  # by the name that lab.yaml uses
    templates: Mapping[str, str] = field(default_factory=dict)  # text by path under templates/
    fonts: tuple[InputFile, ...] = ()
    word_template: InputFile | None = None
    rules: Mapping[str, Any] = field(default_factory=dict)  # plain data of rules/NAME.yaml, by NAME
    files: tuple[InputFile, ...] = ()  # every file of the profile that was read
    key_places: KeyPlaces = field(default_factory=KeyPlaces)


@dataclass(frozen=True, kw_only=True)
class Job:
    """A job folder that has been read and checked. Each name is spelt in one way throughout."""

    folder: Path
    config: JobFile
    lab: Lab | None = None
    tune_up: Table[rows.TuneUpRow] = field(default_factory=lambda: Table(rows.TuneUpRow))
    conducted_power: Table[rows.PowerRow] = field(default_factory=lambda: Table(rows.PowerRow))
    tissue: Table[rows.TissueRow] = field(default_factory=lambda: Table(rows.TissueRow))
    system_check: Table[rows.SystemCheckRow] = field(default_factory=lambda: Table(rows.SystemCheckRow))
    sar: Table[rows.SarRow] = field(default_factory=lambda: Table(rows.SarRow))
    sources: Table[SourceRow] = field(default_factory=lambda: Table(SourceRow))
    row_cases: Mapping[str, tuple[SourceCase, ...]] = field(default_factory=dict)  # of each source that has rows
    fields: Table[rows.FieldRow] = field(default_factory=lambda: Table(rows.FieldRow))
    carrier_aggregation: Table[rows.AggregationRow] = field(default_factory=lambda: Table(rows.AggregationRow))
    power_density: Table[PowerDensityRow] = field(default_factory=lambda: Table(PowerDensityRow))
    density_check: Table[DensityCheckRow] = field(default_factory=lambda: Table(DensityCheckRow))
    combined_sar: Table[rows.CombinedSarRow] = field(default_factory=lambda: Table(rows.CombinedSarRow))
    endc: Table[rows.EndcRow] = field(default_factory=lambda: Table(rows.EndcRow))
    equipment: Table[rows.EquipmentRow] = field(default_factory=lambda: Table(rows.EquipmentRow))  # the job's own
    sweeps: tuple[Sweep, ...] = ()
    printouts: tuple[Printout, ...] = ()
    named_printouts: Mapping[str, Printout | str] = field(default_factory=dict)  # by `scan` cell; text says why not
    unreadable_scans: Mapping[str, str] = field(default_factory=dict)  # why, by file; only those that no row names
    device_photos: tuple[Picture, ...] = ()
    setup_photos: tuple[Picture, ...] = ()
    antenna_photos: tuple[Picture, ...] = ()
    certificates: tuple[Certificate, ...] = ()
    notices: tuple[Notice, ...] = ()
    remarked_sar: tuple[RemarkedSar, ...] = ()
    retested_powers: tuple[RetestedPower, ...] = ()
    withdrawn_scans: tuple[rows.SarRow, ...] = ()  # struck out, or put behind a `# `
    files: tuple[InputFile, ...] = ()  # every file of the job folder that was read
    key_places: KeyPlaces = field(default_factory=KeyPlaces)
    issued: Mapping[str, str] = field(default_factory=dict)  # fingerprint of each issued version
    all_rules: Rules | None = None  # those of the whole job, in a copy whose `config` names one regulator

    @property
    def source_cases(self) -> tuple[SourceCase, ...]:
        """What is evaluated of each source: its rows of the `sources` table, or else its entry in `config.sources`."""
        names = {source.name for source in self.config.sources}
        # Sources that only the table names are sorted in `config.sources`, and here keep the table's order.
        with_rows = (cases for name, cases in self.row_cases.items() if name in names)
        cases: list[SourceCase] = []
        for index, source in enumerate(self.config.sources):
            if source.name in self.row_cases:
                cases += next(with_rows)
            else:
                place = self.key_places.place_of("sources", index)
                cases.append(SourceCase(source, source.name, self.key_places.name, *place))
        return tuple(cases)

    def line_of(self, *path: str | int) -> int | None:
        """The line of a key of job.yaml, or else of the nearest key above it."""
        return self.key_places.line_of(*path)
