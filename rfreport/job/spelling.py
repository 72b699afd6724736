"""One spelling throughout a job for each band, mode, antenna, liquid and source: the first one met."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from rfreport.job import names
from rfreport.job.model import Job, Sweep, Table
from rfreport.job.rows import Row
from rfreport.job.sar_schema import PowerState, Sar
from rfreport.job.schema import GroupForExposures, JobFile, SimultaneousGroup
from rfreport.job.schema_types import Section
from rfreport.job.tables.specs import JOB_TABLES

SectionT = TypeVar("SectionT", bound=Section)
RowT = TypeVar("RowT", bound=Row)

_KINDS = ("band", "mode", "antenna", "liquid", "source", "position", "state")
_ROW_FIELDS = {**{kind: kind for kind in _KINDS}, "lte_antenna": "antenna", "nr_antenna": "antenna"}


def with_one_spelling(job: Job) -> Job:
    """The job with each name spelt as it first was, in job.yaml or else in a table."""
    speller = _Speller(job.lab.profile.names.positions if job.lab else {})
    config = speller.config(job.config)
    tables: dict[str, Any] = {spec.name: speller.table(getattr(job, spec.name)) for spec in JOB_TABLES}
    sweeps = tuple(Sweep(tuple(map(speller.row, sweep.points))) for sweep in job.sweeps)
    # Members come last, since they may be any of the names above.
    combined = tuple(replace(row, members=speller.members(row.members)) for row in tables["combined_sar"])
    tables["combined_sar"] = replace(tables["combined_sar"], rows=combined)
    config = config.model_copy(
        update={
            "simultaneous": config.simultaneous and tuple(map(speller.group, config.simultaneous)),
            "standalone": speller.members(config.standalone),
            "deviations": tuple(speller.section(deviation) for deviation in config.deviations),
        }
    )
    return replace(job, config=config, sweeps=sweeps, **tables)


class _Speller:
    def __init__(self, positions: Mapping[str, str]) -> None:
        self._positions = {names.name_key(typed): name for typed, name in positions.items()}
        self._first: dict[str, dict[str, str]] = defaultdict(dict)

    def spell(self, kind: str, typed: str) -> str:
        key = names.name_key(typed)
        if kind == "position":
            return self._positions.get(key, typed)
        if kind == "exposure":
            return names.EXPOSURES.get(key, typed)
        return self._first[kind].setdefault(key, typed)

    def members(self, typed: tuple[str, ...]) -> tuple[str, ...]:
        def member(name: str) -> str:
            known = (self._first[kind].get(names.name_key(name)) for kind in ("source", "external", "antenna", "band"))
            return next((spelling for spelling in known if spelling), names.canonical_band(name))

        return tuple(map(member, typed))

    def group(self, typed: SimultaneousGroup) -> SimultaneousGroup:
        if isinstance(typed, GroupForExposures):
            return typed.model_copy(update={"members": self.members(typed.members)})
        return self.members(typed)

    def table(self, table: Table[RowT]) -> Table[RowT]:
        return replace(table, rows=tuple(map(self.row, table.rows)))

    def row(self, row: RowT) -> RowT:
        changes: dict[str, Any] = {}
        for name, kind in _ROW_FIELDS.items():
            typed = getattr(row, name, None)
            if typed and (spelt := self._spell_cell(kind, typed)) != typed:
                changes[name] = spelt
        return replace(row, **changes) if changes else row

    def _spell_cell(self, kind: str, typed: str) -> str:
        """A number format may show the antenna `1` as `Ant 1`. It is that one, unless the job has an antenna `1`."""
        met = self._first[kind]
        if kind == "antenna" and typed.isdecimal() and typed not in met and f"ant{typed}" in met:
            return met[f"ant{typed}"]
        return self.spell(kind, typed)

    def section(self, section: SectionT, **kinds: str) -> SectionT:
        """Respells the keys named after a kind, and those that `kinds` gives one for."""
        usual = {key: kind for kind in (*_KINDS, "exposure") for key in (kind, f"{kind}s")}
        changes: dict[str, object] = {}
        for key, kind in (usual | kinds).items():
            value = getattr(section, key, None)
            if isinstance(value, str):
                changes[key] = self.spell(kind, value)
            elif isinstance(value, tuple) and all(isinstance(item, str) for item in value):
                changes[key] = tuple(self.spell(kind, item) for item in value)
        return section.model_copy(update=changes)

    def config(self, config: JobFile) -> JobFile:
        sar = config.sar and self._sar(config.sar)
        sources = tuple(self.section(source, name="source") for source in config.sources)
        modules = tuple(
            module.model_copy(update={"bands": tuple(self.spell("band", band) for band in module.bands)})
            for module in config.device.modules
        )
        device = config.device.model_copy(update={"modules": modules})
        return config.model_copy(update={"sar": sar, "sources": sources, "device": device})

    def _sar(self, sar: Sar) -> Sar:
        return sar.model_copy(
            update={
                "bands": self._keys("band", sar.bands, lambda band: self.section(band, covered_by="band")),
                "antennas": self._keys("antenna", sar.antennas, lambda gaps: self._keys("position", gaps, float)),
                "antenna_locations": self._keys("antenna", sar.antenna_locations, self.section),
                "exposures": self._keys("exposure", sar.exposures, self.section),
                "states": self._keys("state", sar.states, self._state),
                "colocated": tuple(tuple(self.spell("antenna", name) for name in group) for group in sar.colocated),
                "external_transmitters": tuple(self.section(t, name="external") for t in sar.external_transmitters),
            }
        )

    def _state(self, state: PowerState) -> PowerState:
        trigger = self._keys("position", state.trigger, float)
        return self.section(state, with_="band").model_copy(update={"trigger": trigger})

    def _keys(self, kind: str, mapping: Mapping[Any, Any], respell: Callable[[Any], Any]) -> dict[str, Any]:
        return {self.spell(kind, key): respell(value) for key, value in mapping.items()}
