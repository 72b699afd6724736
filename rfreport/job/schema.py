"""The keys of job.yaml."""

import datetime as dt
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import PlainValidator, TypeAdapter

from rfreport.job import schema_types as t
from rfreport.job.sar_schema import Exposure, Sar
from rfreport.job.schema_types import Section
from rfreport.job.source_schema import Result, Rules, Source
from rfreport.job.values.dates import DateOrder


class Revision(Section):
    """One version of the report."""

    version: t.Text
    date: t.Date
    remark: t.Text | None = None
    by: t.Text | None = None


class Signatory(Section):
    """A person who signs the report."""

    role: t.Text
    title: t.Text | None = None
    name: t.Text | None = None


class Report(Section):
    """The number, the dates and the signatories of the report."""

    number: t.Text
    title: t.Text | None = None
    received: t.Date | None = None
    tested: t.Dates = ()
    site: t.Text | None = None
    revisions: tuple[Revision, ...] = ()
    signatories: tuple[Signatory, ...] = ()
    paper: Literal["A4", "Letter"] | None = None
    pdfa: bool | None = None
    comments: t.Texts = ()

    @property
    def test_window(self) -> tuple[dt.date, dt.date]:
        """From the sample's arrival to the report's last issue. An end that the job does not give is open."""
        return self.received or dt.date.min, max((revision.date for revision in self.revisions), default=dt.date.max)


class Company(Section):
    """The applicant or the manufacturer."""

    name: t.Text
    address: t.Texts = ()
    contact: t.Text | None = None


class Module(Section):
    """A radio in the device."""

    name: t.Text | None = None
    type: t.Text | None = None
    model: t.Text | None = None
    manufacturer: t.Text | None = None
    hardware: t.Text | None = None
    software: t.Text | None = None
    fcc_id: t.Text | None = None
    ised_id: t.Text | None = None
    technology: t.Text | None = None
    bands: t.Bands = ()
    equipment_class: t.Text | None = None
    power_class: t.Text | None = None
    antenna: t.Text | None = None
    notes: t.Texts = ()


class Dimensions(Section):
    """The outer size of the device."""

    length: t.Millimetres
    width: t.Millimetres
    thickness: t.Millimetres | None = None
    display: t.Millimetres | None = None  # its diagonal


class Device(Section):
    """The device under test, as the report names it."""

    model: t.Text
    description: t.Text | None = None
    additional_models: t.Texts = ()
    brand: t.Text | None = None
    serial: t.Texts = ()
    sample_id: t.Texts = ()
    sample_type: t.Text | None = None
    hardware: t.Text | None = None
    software: t.Text | None = None
    fcc_id: t.Text | None = None
    ised_id: t.Text | None = None
    pmn: t.Texts = ()
    hvin: t.Texts = ()
    fvin: t.Texts = ()
    hmn: t.Text | None = None
    use_case: t.Text | None = None
    power_supply: t.Text | None = None
    fixed: bool = False
    dimensions: Dimensions | None = None
    modules: tuple[Module, ...] = ()


class SupportItem(Section):
    """Other equipment that was used to run the device."""

    description: t.Text
    manufacturer: t.Text | None = None
    model: t.Text | None = None
    serial: t.Text | None = None


class Ambient(Section):
    """The conditions in the room, as text."""

    temperature: t.Text | None = None
    humidity: t.Text | None = None
    pressure: t.Text | None = None


class Setup(Section):
    """How the device was run during measurements."""

    operating_mode: t.Texts = ()
    support_equipment: tuple[SupportItem, ...] = ()
    ambient: Ambient | None = None


class Deviation(Section):
    """An accepted finding. It covers the findings that match every key given; each key is one value or a list."""

    code: t.Text
    reason: t.Text
    band: t.Bands = ()
    channel: t.Channels = ()
    position: t.Texts = ()
    date: t.Dates = ()
    exposure: t.Texts = ()
    antenna: t.Texts = ()
    mode: t.Modes = ()
    source: t.Texts = ()
    item: t.Texts = ()
    cause: t.Text | None = None  # words of the finding's first sentence, where its code has several causes


class GroupForExposures(Section):
    """Transmitters that work together in some exposures only. In a template it reads like the list of its members."""

    members: t.Group
    exposures: tuple[Exposure, ...] = ()
    result: Result | None = None  # the lab's own sum of a group of sources, which is only cross-checked

    def __iter__(self) -> Iterator[str]:  # type: ignore[override]
        return iter(self.members)

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, index: int) -> str:
        return self.members[index]


def _read_group(typed: Any) -> GroupForExposures | tuple[str, ...]:
    """A plain list stays a plain list, because it is part of the fingerprints of issued jobs."""
    if isinstance(typed, dict | GroupForExposures):
        return GroupForExposures.model_validate(typed)
    names: tuple[str, ...] = TypeAdapter(t.Group).validate_python(typed)
    return names


SimultaneousGroup = Annotated[
    GroupForExposures | tuple[str, ...],
    PlainValidator(_read_group, json_schema_input_type=t.Group | GroupForExposures),
]


class JobFile(Section):
    """All keys of a job."""

    format: Literal[1]
    report: Report
    device: Device
    rules: Rules
    lab: t.Text | None = None
    style: t.Text = "form"
    applicant: Company | None = None
    manufacturer: Company | None = None
    environment: Literal["general", "occupational"] = "general"
    body_part: Literal["head-body", "limbs", "implant"] = "head-body"
    equipment: t.Texts = ()
    setup: Setup = Setup()
    sources: tuple[Source, ...] = ()
    simultaneous: tuple[SimultaneousGroup, ...] | None = None
    standalone: t.Texts = ()  # what never transmits with another radio
    antenna_separation: t.Millimetres | None = None
    sar: Sar | None = None
    deviations: tuple[Deviation, ...] = ()
    date_order: DateOrder | None = None
