"""The keys of lab.yaml. Pictures are named by their path in the lab's folder."""

from collections.abc import Collection
from typing import Literal

from pydantic import Field

from rfreport.job import schema_types as t
from rfreport.job.schema import Ambient
from rfreport.job.schema_types import Section
from rfreport.job.values.dates import DateOrder

_COLOUR = r"^#[0-9a-fA-F]{6}$"


class Colours(Section):
    """The colours of headings and of table heads."""

    primary: str | None = Field(default=None, pattern=_COLOUR)
    tint: str | None = Field(default=None, pattern=_COLOUR)


class Paragraphs(Section):
    """The lab's own wording, in place of ours."""

    remarks: t.Texts = ()
    attestation: t.Texts = ()
    decision_rule: t.Texts = ()
    facilities: t.Texts = ()


class Topic(Section):
    """A passage on the lab's system or procedures."""

    title: t.Text
    text: t.Texts = ()
    points: t.Texts = ()
    picture: t.Text | None = None


class Liquid(Section):
    """The recipe of a tissue-simulating liquid."""

    ingredients: dict[t.Text, t.Text] = Field(default_factory=dict)
    note: t.Text | None = None


class FieldUncertainty(Section):
    """The expanded uncertainty of field readings over one range."""

    quantity: t.Text
    range: t.Text
    instrument: t.Text | None = None
    expanded: t.Fraction


class Names(Section):
    """The lab's own names: each maps what the lab types to what rfreport calls it."""

    columns: dict[t.Text, t.Text] = Field(default_factory=dict)
    positions: dict[t.Text, t.Text] = Field(default_factory=dict)


class LabProfile(Section):
    """What all jobs of a lab share."""

    format: Literal[1]
    name: t.Text
    address: t.Texts = ()
    contact: t.Texts = ()
    site: t.Text | None = None
    accreditations: t.Texts = ()
    logo: t.Text | None = None
    colours: Colours = Colours()
    paper: Literal["A4", "Letter"] = "A4"
    pdfa: bool = False
    ambient: Ambient | None = None
    paragraphs: Paragraphs = Paragraphs()
    system: tuple[Topic, ...] = ()
    procedures: tuple[Topic, ...] = ()
    liquids: dict[t.Text, Liquid] = Field(default_factory=dict)
    field_uncertainty: tuple[FieldUncertainty, ...] = ()
    signatures: dict[t.Text, t.Text] = Field(default_factory=dict)  # picture by signatory's name, or else title
    signing_certificate: t.Text | None = None  # the PKCS#12 file; only signing reads it
    checked_rules: t.Texts = ()
    validation_days: int | None = Field(default=None, ge=0, le=2)
    exhibit_megabytes: float = Field(default=6, gt=0)
    names: Names = Names()
    date_order: DateOrder | None = None

    def recipes_of(self, used: Collection[str | None]) -> dict[str, Liquid]:
        """The recipes that a report prints: those of the liquids that its job names, or else all."""
        return {name: recipe for name, recipe in self.liquids.items() if name in used} or self.liquids
