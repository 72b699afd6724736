"""The device's bands, antennas, power states and tune-up limits, gathered from job.yaml and the tables."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.module_bands import bands_of
from rfreport.evaluation.plausibility.mentions import is_span
from rfreport.evaluation.sar.power_states import PowerStates
from rfreport.evaluation.sar.tune_up_limits import TuneUpLimits
from rfreport.evaluation.sources import radio_names
from rfreport.evaluation.sources.receivers import is_only_received
from rfreport.evaluation.wording import transmitter_name
from rfreport.job.model import Job
from rfreport.job.names import is_modulation
from rfreport.job.rows import ChannelRow, SarRow, TuneUpRow
from rfreport.job.sar_schema import BandSupport, Sar
from rfreport.job.schema import Module
from rfreport.rules.bands import Band
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar.device_types import DEVICE_TYPES, DeviceType
from rfreport.rules.technologies import (
    OTHER_RADIO,
    Technology,
    band_order,
    is_band_family,
    is_named_by,
    known_band,
    technology_of,
)

BandRow = TuneUpRow | ChannelRow
_WHOLE_MODEM = re.compile(r"[34]G|LTE|WCDMA|GSM", re.IGNORECASE)  # these name no one band


@dataclass(frozen=True)
class Transmitter:
    """A band on an antenna. The antenna is None in a job that names none for the band."""

    band: Band
    antenna: str | None

    @property
    def name(self) -> str:
        """Such as `LTE 2 on Main`."""
        return transmitter_name(self.band.name, self.antenna)

    @property
    def technology(self) -> Technology:
        """The technology of its band."""
        return technology_of(self.band)


@dataclass(frozen=True, eq=False)
class Device:
    """What the job says about the device's radios. `describe_device` makes one.

    `limits` are those of the tune_up table. `planning_limits` are the same, except that a band which the table lacks
    has the limits that its scans give, so that the plan can go on while a finding asks for the rest.
    """

    sar: Sar
    modules: Sequence[Module]
    bands: Mapping[str, Band]
    antennas: Mapping[str, list[str | None]]  # by band
    rows: Mapping[str, Sequence[BandRow]]  # of the tune-up, power and SAR tables, by band
    states: PowerStates
    limits: TuneUpLimits
    planning_limits: TuneUpLimits
    two_class_bands: frozenset[str]  # those with limits for power class 2 and for class 3

    @property
    def kind(self) -> DeviceType:
        """The procedure for its type of device."""
        return DEVICE_TYPES[self.sar.device_type]

    @property
    def transmitters(self) -> list[Transmitter]:
        """Each band on each of its antennas, in the report's order."""
        return [Transmitter(band, antenna) for band in self.bands.values() for antenna in self.antennas[band.name]]

    def technology(self, band: str) -> Technology:
        """Return the technology of one of its bands."""
        return technology_of(self.bands[band])

    def support(self, band: str) -> BandSupport:
        """Return what `sar.bands` says about a band."""
        return self.sar.bands.get(band) or _NOTHING_DECLARED

    def parts(self, band: str) -> list[Band]:
        """Return the ranges of a band that the device uses. Each has its own test channels."""
        whole = self.bands[band]
        ranges = sorted(self.support(band).ranges, key=lambda each: each.low_mhz)
        return [whole.part(each.low_mhz, each.high_mhz) for each in ranges] or [whole]

    def part_at(self, band: str, frequency_mhz: float | None) -> Band:
        """Return the range of a band that lies nearest to a frequency."""
        return min(self.parts(band), key=lambda part: part.distance_mhz(frequency_mhz or 0))

    def bands_named(self, *names: str) -> list[str]:
        """Return the device's bands that these names stand for. `WWAN`, `WLAN` and `WLAN 5` stand for several."""
        return [band.name for band in self.bands.values() if any(is_named_by(band, name) for name in names)]

    def module(self, band: str) -> Module | None:
        """Return the module that lists the band, or the device's only one."""
        for module in self.modules:
            if band in self.bands_named(*bands_of(module)):
                return module
        if len(self.modules) == 1 and not self.modules[0].bands:
            return self.modules[0]
        return None

    def antenna_of(self, row: BandRow) -> str | None:
        """Return the row's own antenna, or the band's only one."""
        antennas = self.antennas[row.band]
        if row.antenna is None and len(antennas) == 1:
            return antennas[0]
        return row.antenna

    def state_of(self, row: BandRow) -> str | None:
        """Return the row's power state; None at full power."""
        return self.states.named(row.state)

    def power_class_of(self, row: BandRow) -> int | None:
        """Return the row's power class. Beside rows that say class 2, one that says nothing is class 3."""
        if row.power_class is None and row.band in self.two_class_bands:
            return 3
        return row.power_class or self.support(row.band).power_class

    def is_declared_in(self, band: str, exposure: str) -> bool:
        """Whether the exposure lists the band, or lists no bands at all."""
        for name, condition in self.sar.exposures.items():
            if name == exposure and condition.bands:
                return any(is_named_by(self.bands[band], listed) for listed in condition.bands)
        return True

    def is_used_in(self, band: str, exposure: str) -> bool:
        """Whether the band transmits in an exposure. A scan there shows that it does, whatever job.yaml says."""
        return self.is_declared_in(band, exposure) or bool(self._scan_rows(band, None, exposure))

    def states_in(self, transmitter: Transmitter, exposure: str) -> list[str | None]:
        """Return each power state in which the transmitter is to be tested in an exposure."""
        band, antenna = transmitter.band.name, transmitter.antenna
        partner = transmitter.technology.partner_of(band)
        if partner and not self.limits.rows(band, antenna) and not self._scan_rows(band, antenna, exposure):
            # Nothing tells this band's states here, so it is taken to have those of the band that serves for it.
            band = partner if self._scan_rows(partner, antenna, exposure) else band
        states = set()
        for row in self.rows.get(band, ()):
            state = self.state_of(row)
            if state and row.antenna in (None, antenna) and self._shows_state_in(row, state, exposure):
                states.add(state)
        return self.states.with_full_power(states, exposure)

    def tune_up_rows(self, band: str, antenna: str | None) -> list[TuneUpRow]:
        """Return the tune_up table's rows for a band on an antenna."""
        return self.limits.rows(band, antenna)

    def tune_up(
        self,
        band: str,
        antenna: str | None,
        mode: str,
        exposure: str | None,
        bandwidth_mhz: float | None,
        state: str | None = None,
        channel: int | None = None,
        power_class: int | None = None,
    ) -> TuneUpRow | None:
        """Return the tune_up table's row that holds for a signal."""
        return self.limits.find(band, antenna, mode, exposure, bandwidth_mhz, state, channel, power_class)

    def tune_ups_in(self, transmitter: Transmitter, exposure: str, state: str | None = None) -> list[TuneUpRow]:
        """Return the limit of each mode, bandwidth and channel in an exposure and a power state."""
        return self.planning_limits.holding_in(transmitter.band.name, transmitter.antenna, exposure, state)

    def gain(self, row: TuneUpRow, antenna: str | None) -> float | None:
        """Return the row's own antenna gain in dBi, or the highest that the band has on this antenna."""
        if row.gain_dbi is not None:
            return row.gain_dbi
        gains = [other.gain_dbi for other in self.tune_up_rows(row.band, antenna) if other.gain_dbi is not None]
        return max(gains, default=None)

    def average_dbm(self, band: str, mode: str, dbm: float) -> float | None:
        """Return the frame average of a burst power; None for a technology that has none."""
        return self.technology(band).frame_average_dbm(dbm, mode)

    def _scan_rows(self, band: str, antenna: str | None, exposure: str) -> list[SarRow]:
        scans = [row for row in self.rows.get(band, ()) if isinstance(row, SarRow) and row.exposure == exposure]
        return [row for row in scans if antenna is None or row.antenna in (None, antenna)]

    def _shows_state_in(self, row: BandRow, state: str, exposure: str) -> bool:
        """A state that job.yaml does not declare is known only in the exposure that a row names."""
        own_exposure = getattr(row, "exposure", None)
        if state not in self.states.declared:
            return own_exposure == exposure
        if isinstance(row, TuneUpRow) and own_exposure not in (None, exposure):
            return False
        return self.states.holds_in(state, exposure)


_NOTHING_DECLARED = BandSupport.model_construct()


def describe_device(job: Job, sar: Sar, book: Rulebook) -> Device:
    """Gather the bands, antennas and limits that job.yaml and the tables name."""
    all_rows: list[BandRow] = [*job.tune_up, *job.conducted_power, *job.sar, *job.power_density]
    rows = group_by(all_rows, lambda row: row.band)
    found = [_band_as_used(name, rows.get(name, []), sar) for name in _band_names(job, sar, rows)]
    bands = {band.name: band for band in sorted(found, key=band_order)}
    states = PowerStates(sar.states, book.look_up("device-sensor").values["inside_trigger_mm"])

    listed = group_by(job.tune_up, lambda row: row.band)
    from_scans = group_by(_limits_of_scans(job.sar, states), lambda row: row.band)
    two_class_bands = frozenset(
        band
        for band, limits in (from_scans | listed).items()
        if {row.power_class == 2 for row in limits} == {True, False}
    )

    def settled(limits: Mapping[str, list[TuneUpRow]]) -> TuneUpLimits:
        return TuneUpLimits({band: [_settle(row, states, two_class_bands) for row in limits[band]] for band in limits})

    return Device(
        sar=sar,
        modules=job.config.device.modules,
        bands=bands,
        antennas={name: _antennas(name, rows, sar) for name in bands},
        rows=rows,
        states=states,
        limits=settled(listed),
        planning_limits=settled(from_scans | listed),
        two_class_bands=two_class_bands,
    )


def mode_order(mode: str) -> tuple[bool, str, int, str]:
    """Return a key that sorts DFT-s-OFDM before CP-OFDM, and the simplest modulation first; other modes by name."""
    if not is_modulation(mode):
        return True, "", 0, mode
    waveform, _, modulation = mode.rpartition(" ")
    rank = int(modulation == "QPSK")
    if "QAM" in modulation:
        rank = len(modulation)
    return not waveform.startswith("DFT"), waveform, rank, mode


def _band_names(job: Job, sar: Sar, rows: Mapping[str, Sequence[BandRow]]) -> set[str]:
    """Every band that the tables or job.yaml name. A name in job.yaml alone may be that of a source instead."""
    named = {*sar.bands, *(support.covered_by for support in sar.bands.values() if support.covered_by)}
    named |= {
        band for module in job.config.device.modules for band in bands_of(module) if not _is_left_to_modules(job, band)
    }
    named |= {band for condition in sar.exposures.values() for band in condition.bands}
    named |= {band for pair in job.endc for band in (*pair.lte_bands, *pair.nr_bands)}
    named -= {source.name for source in job.config.sources}
    named -= {each.name for each in sar.external_transmitters}
    return {name for name in named if not is_band_family(name)} | rows.keys()


def _is_left_to_modules(job: Job, name: str) -> bool:
    """Whether a module's band may need no rows of its own. The modules' own check then decides.

    A source such as `Bluetooth LE` may stand for it, or it is a data sheet's word such as `NFC` or `GPS`.
    """
    if is_only_received(name):
        return True
    if band := known_band(name):
        return any(technology_of(band).is_mentioned_in(case.name) for case in job.source_cases)
    if is_span(name) or _WHOLE_MODEM.fullmatch(name):
        return True
    # A cellular band that is not known, or a bare frequency: another band nearby would pass for it.
    kinds = radio_names.kinds_named_in(name)
    return bool(kinds) and radio_names.CELLULAR.kind not in kinds


def _band_as_used(name: str, rows: Sequence[BandRow], sar: Sar) -> Band:
    band = known_band(name)
    if band is None:
        # A radio with no channel plan here spans the frequencies that the tables give it; 0 MHz if they give none.
        frequencies = [row.frequency_mhz for row in rows if isinstance(row, ChannelRow) and row.frequency_mhz]
        band = Band(name, OTHER_RADIO.name, min(frequencies, default=0), max(frequencies, default=0))
    band = technology_of(band).band_with_channels(band, {row.channel for row in rows if row.channel is not None})
    ranges = sar.bands.get(name, _NOTHING_DECLARED).ranges
    if ranges:
        return band.part(min(each.low_mhz for each in ranges), max(each.high_mhz for each in ranges))
    return band


def _antennas(band: str, rows: Mapping[str, Sequence[BandRow]], sar: Sar) -> list[str | None]:
    """A band with no rows of its own is on the antennas of the band that covers it."""
    own = rows.get(band) or rows.get(sar.bands.get(band, _NOTHING_DECLARED).covered_by or "", ())
    return [*sorted({row.antenna for row in own if row.antenna})] or [None]


def _limits_of_scans(scans: Iterable[SarRow], states: PowerStates) -> list[TuneUpRow]:
    """One tune-up row for the highest limit that the scans give for each mode. A state has it in every exposure."""
    highest: dict[tuple[object, ...], TuneUpRow] = {}
    for scan in scans:
        if scan.tune_up_dbm is None:
            continue
        row = TuneUpRow(
            file=scan.file,
            line=scan.line,
            cell=scan.cell,
            band=scan.band,
            mode=scan.mode,
            tune_up_dbm=scan.tune_up_dbm,
            antenna=scan.antenna,
            exposure=None if states.named(scan.state) else scan.exposure,
            state=scan.state,
            power_class=scan.power_class,
        )
        key = (row.band, row.mode, row.antenna, row.exposure, row.state, row.power_class)
        if key not in highest or row.tune_up_dbm > highest[key].tune_up_dbm:
            highest[key] = row
    return list(highest.values())


def _settle(row: TuneUpRow, states: PowerStates, two_class_bands: frozenset[str]) -> TuneUpRow:
    """The row with its state and power class as they are meant. A class counts only in a band that has two."""
    power_class = None
    if row.band in two_class_bands:
        power_class = row.power_class or 3
    return replace(row, state=states.named(row.state), power_class=power_class)
