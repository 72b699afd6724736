"""The keys of job.yaml."""

from typing import Literal

from pydantic import Field

from rfreport.job import schema_types as t
from rfreport.job.schema_types import Section
from rfreport.job.values.quantities import read_separation

Exposure = Literal["head", "face", "body", "hotspot", "extremity"]


class Revision(Section):
    version: t.Text
    date: t.Date
    remark: t.Text | None = None
    by: t.Text | None = None


class Signatory(Section):
    role: t.Text
    title: t.Text | None = None
    name: t.Text | None = None


class Report(Section):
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


class Company(Section):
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
    length: t.Millimetres
    width: t.Millimetres
    thickness: t.Millimetres | None = None


class Device(Section):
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


class Rules(Section):
    fcc: Literal["kdb447498-d01v06", "kdb447498-d04v01"] | None = None
    ised: Literal["rss102-5", "rss102-6"] | None = None


class Location(Section):
    """A point, in the coordinates of the peaks in the sar table."""

    x: t.Coordinate
    y: t.Coordinate
    z: t.Coordinate | None = None


class Distances(Section):
    """One distance is given to both regulators."""

    fcc: t.Millimetres | None = None
    ised: t.Millimetres | None = None

    @classmethod
    def from_text(cls, text: str) -> dict[str, float]:
        return dict.fromkeys(("fcc", "ised"), read_separation(text))


class Coil(Section):
    turns: int = Field(gt=0)
    current: t.Amperes
    size: t.Millimetres


class Reference(Section):
    """The radio test report that a power comes from. Text alone is its number."""

    number: t.Text
    title: t.Text | None = None
    issued_by: t.Text | None = None
    date: t.Date | None = None

    @classmethod
    def from_text(cls, text: str) -> dict[str, str]:
        return {"number": text}


class Source(Section):
    name: t.Text
    frequency: t.TypedFrequency
    distance: Distances
    power: t.TypedPower | None = None
    eirp: t.TypedPower | None = None
    erp: t.TypedPower | None = None
    field_strength: t.TypedFieldStrength | None = None
    tolerance: t.Decibels | None = None
    gain: t.GainDbi | None = None
    duty_cycle: t.Fraction | None = None
    chains: int = Field(default=1, ge=1)
    reference: Reference | None = None
    antenna: t.Text | None = None
    location: Location | None = None
    coil: Coil | None = None


class SupportItem(Section):
    description: t.Text
    manufacturer: t.Text | None = None
    model: t.Text | None = None
    serial: t.Text | None = None


class Ambient(Section):
    temperature: t.Text | None = None
    humidity: t.Text | None = None
    pressure: t.Text | None = None


class Setup(Section):
    """How the device was run during measurements."""

    operating_mode: t.Texts = ()
    support_equipment: tuple[SupportItem, ...] = ()
    ambient: Ambient | None = None


class ExposureCondition(Section):
    distance: t.Millimetres
    positions: t.Texts = ()
    bands: t.Bands = ()
    accessories: t.Texts = ()


class BandSupport(Section):
    bandwidths: tuple[t.Megahertz, ...] = ()
    modes: t.Modes = ()
    power_class: Literal[2, 3] | None = None
    duty_cycle: t.Fraction | None = None


class ExternalTransmitter(Section):
    name: t.Text
    location: Location | None = None


class Sar(Section):
    device_type: Literal["usb-dongle", "handset", "tablet", "umpc", "router", "other"]
    exposures: dict[Exposure, ExposureCondition]
    antennas: dict[t.Text, dict[t.Text, t.Millimetres]] = Field(default_factory=dict)
    antenna_locations: dict[t.Text, Location] = Field(default_factory=dict)
    bands: dict[t.Band, BandSupport] = Field(default_factory=dict)
    scale_to: Literal["tune-up", "tune-up-less-mpr"] = "tune-up"
    swivel: Literal["connector", "antenna"] | None = None
    external_transmitters: tuple[ExternalTransmitter, ...] = ()
    downlink_ca: t.Combinations = ()
    uplink_ca: t.Combinations = ()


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


class JobFile(Section):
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
    simultaneous: tuple[t.Group, ...] | None = None
    antenna_separation: t.Millimetres | None = None
    sar: Sar | None = None
    deviations: tuple[Deviation, ...] = ()
