"""The rows of each input table, in the units that their names carry. None means that no value was given.

A field named `typed_...` holds a figure that the lab worked out. It is only cross-checked, and never used.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field

from rfreport.job import names


@dataclass(frozen=True, kw_only=True, eq=False)
class Row:
    """Where a row came from: `file` is relative to the job, and `cell` reads `Sheet!G7` in a workbook.

    `page` is that of the PDF from which the row was taken.
    `half_digit` gives, by field, half a unit of the last digit typed, in the field's unit.
    `deduced` names the fields that the table does not give, and that were worked out from the rest of the row.
    """

    file: str
    line: int
    cell: str | None = None
    page: int | None = None
    half_digit: Mapping[str, float] = field(default_factory=dict)
    deduced: frozenset[str] = frozenset()


@dataclass(frozen=True, kw_only=True, eq=False)
class TuneUpRow(Row):
    """The highest power that the maker allows in one band and mode."""

    band: str
    mode: str
    tune_up_dbm: float
    gain_dbi: float | None = None
    antenna: str | None = None
    exposure: str | None = None
    bandwidth_mhz: float | None = None
    state: str | None = None
    channel: int | None = None
    power_class: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class ChannelRow(Row):
    """What a conducted power and a scan both say about the signal."""

    band: str
    mode: str
    channel: int
    frequency_mhz: float | None = None
    bandwidth_mhz: float | None = None
    rb_size: int | None = None
    rb_offset: int | None = None
    antenna: str | None = None
    state: str | None = None  # the lab's name for a power state; None at full power
    power_class: int | None = None  # where the band's name gives it, as in n41_HPUE


@dataclass(frozen=True, kw_only=True, eq=False)
class PowerRow(ChannelRow):
    """A measured conducted power."""

    power_dbm: float
    mpr_db: float | None = None
    exposure: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class SarRow(ChannelRow):
    """A scan. Date, SAR and drift are None where the row leaves them blank, also if its printout has them."""

    exposure: str
    position: str
    distance_mm: float
    date: dt.date | None = None
    sar_1g: float | None = None
    sar_10g: float | None = None
    scan: str | None = None
    power_dbm: float | None = None
    tune_up_dbm: float | None = None
    drift_db: float | None = None
    duty_cycle: float | None = None  # a fraction
    peak_x_mm: float | None = None
    peak_y_mm: float | None = None
    peak_z_mm: float | None = None
    purpose: str | None = None
    reported_sar: float | None = None
    area_peak: float | None = None  # W/kg; ranks Wi-Fi positions
    aggregation: str | None = None  # an uplink combination, such as CA_7C
    liquid: str | None = None
    temperature_c: float | None = None
    apd: float | None = None  # absorbed power density above 6 GHz, in W/m² over 4 cm²
    restates: bool | None = None  # True for the `1st` row of a repeat table, which copies a scan and is no new one
    plot_number: str | None = None
    typed_power_factor: float | None = None
    typed_duty_factor: float | None = None
    typed_ratio: float | None = None  # of the larger to the smaller SAR of a repeat and its original
    typed_reported_10g: float | None = None  # at an extremity it also fills a blank `reported_sar`


@dataclass(frozen=True, kw_only=True, eq=False)
class TissueRow(Row):
    """A tissue verification at one frequency. A liquid with no name is matched to scans by its frequency."""

    date: dt.date
    liquid: str | None = None
    tissue: str = "head"
    frequency_mhz: float
    permittivity: float
    conductivity: float
    temperature_c: float | None = None
    typed_permittivity_target: float | None = None
    typed_conductivity_target: float | None = None
    typed_permittivity_deviation: float | None = None  # per cent
    typed_conductivity_deviation: float | None = None  # per cent


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemCheckRow(Row):
    """A system performance check. Date, SAR and drift may be left to the printout that `scan` names."""

    dipole: str | None = None  # its model, its id or its serial number
    liquid: str | None = None
    tissue: str | None = None  # head or body, where the table says so
    frequency_mhz: float
    input_power_mw: float
    target_1g: float | None = None
    date: dt.date | None = None
    sar_1g: float | None = None
    sar_10g: float | None = None
    target_10g: float | None = None
    drift_db: float | None = None
    temperature_c: float | None = None
    scan: str | None = None
    probe_serial: str | None = None
    electronics_serial: str | None = None
    typed_normalized_1g: float | None = None  # W/kg at 1 W
    typed_normalized_10g: float | None = None
    typed_deviation_1g: float | None = None  # per cent
    typed_deviation_10g: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class EndcRow(Row):
    """An LTE carrier and an NR carrier that transmit together, with the antenna of each."""

    combination: str  # such as DC_2A_n78A
    lte_antenna: str | None = None
    nr_antenna: str | None = None

    @property
    def lte_bands(self) -> tuple[str, ...]:
        """The LTE bands of the combination, such as `LTE 2`."""
        return names.endc_bands(self.combination)[0]

    @property
    def nr_bands(self) -> tuple[str, ...]:
        """The NR bands of the combination, such as `NR n78`."""
        return names.endc_bands(self.combination)[1]


@dataclass(frozen=True, kw_only=True, eq=False)
class FieldRow(Row):
    """A reading of the fields or the power density of a source at one position."""

    source: str
    position: str
    distance_mm: float
    body_part: str | None = None
    e_field: float | None = None  # V/m
    h_field: float | None = None  # A/m
    power_density: float | None = None  # W/m²
    date: dt.date | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class AggregationRow(Row):
    """Uplink power of the primary carrier (the total, for uplink aggregation) with and without aggregation."""

    combination: str
    link: str  # downlink or uplink
    band: str
    channel: int
    power_dbm: float
    power_without_ca_dbm: float
    antenna: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class CombinedSarRow(Row):
    """Reported SAR of transmitters measured together, for a pair that SPLSR does not clear."""

    date: dt.date
    members: tuple[str, ...]  # typed with + between them
    exposure: str
    position: str
    reported_sar: float


@dataclass(frozen=True, kw_only=True, eq=False)
class EquipmentRow(Row):
    """One calibration of one instrument. A month alone starts on its first day, and is due on its last.

    Where the table gives no `id`, it is made of the model and the serial number.
    """

    id: str
    description: str
    manufacturer: str | None = None
    model: str | None = None
    serial: str | None = None
    calibrated: dt.date | None = None
    due: dt.date | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class UncertaintyRow(Row):
    """One term of the lab's uncertainty budget."""

    source: str
    tolerance_percent: float
    distribution: str  # normal, rectangular, triangular or u-shaped
    ci_1g: float
    ci_10g: float
    group: str | None = None
    coverage_factor: float | None = None  # of a normal term that is stated as an expanded uncertainty
