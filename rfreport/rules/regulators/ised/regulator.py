"""ISED as a regulator: its routes and sums, and what it asks of a SAR test beyond the FCC's procedures."""

from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType

from rfreport.rules.numbers import above, band_edges
from rfreport.rules.printing import plain
from rfreport.rules.regulators.fields import FieldLimits, NerveStimulation, limits_from_table
from rfreport.rules.regulators.ised import exemptions, levels
from rfreport.rules.regulators.ised.exemptions import ISSUE_5, ISSUE_6
from rfreport.rules.regulators.ised.nerve_stimulation import IsedNerveStimulation
from rfreport.rules.regulators.ised.routes import EirpExemption, ImplantExemption, ReferenceLevel, SarExemption
from rfreport.rules.regulators.model import (
    Assessment,
    Caveat,
    Identifier,
    Outcome,
    Share,
    Situation,
    SumMethod,
    Summing,
    Threshold,
)
from rfreport.rules.regulators.regulator import Regulator, most_favourable_share
from rfreport.rules.regulators.route import Route


class Ised(Regulator):
    """Innovation, Science and Economic Development Canada."""

    key = "ised"
    name = "ISED"
    editions = MappingProxyType({ISSUE_5: "RSS-102 Issue 5", ISSUE_6: "RSS-102 Issue 6"})
    identifiers = (
        Identifier("ised_id", "ISED certification number", "the ISED certification number"),
        Identifier("pmn", "PMN", "the product marketing name, for ISED"),
        Identifier("hvin", "HVIN", "the hardware version identification number, for ISED"),
        Identifier("fvin", "FVIN", "the firmware version identification number", required=False),
        Identifier("hmn", "HMN", "the host marketing name", required=False),
    )
    in_first_release = True
    has_cover_sheet = True
    evaluates_sar = True
    side_rules = ("ised-ns",)
    mobile_rule = "ised-mobile"
    splsr_rule = "ised-splsr"
    three_channel_rule = "ised-channels"
    ratio_sum_rule = "ised-sum-of-ratios"
    total_ratio_rule = "ised-total-ratio"

    def edition_caveat(self, latest_date: str) -> Caveat | None:
        mandatory = self.book["ised-issue6-date"]["mandatory_from"]
        if self.edition != ISSUE_5 or latest_date < mandatory:
            return None
        return Caveat(
            cause="RSS-102 Issue 5 is used after its end",
            detail=f"Issue 6 is mandatory since {mandatory}, and this report is of {latest_date}.",
            remedy="Set rules.ised to rss102-6, unless ISED has agreed otherwise.",
            rule="ised-issue6-date",
        )

    @property
    def insists_on_three_channels(self) -> bool:
        """The notice that asks for them is older than Issue 6, and has not been seen to apply under it."""
        return self.edition == ISSUE_5

    def routes(self, situation: Situation) -> list[Route]:
        if situation.implant:
            return [ImplantExemption(self.book, situation)]
        if self.is_mobile(situation):
            return [EirpExemption(self.book, situation), ReferenceLevel(self.book, situation)]
        return [SarExemption(self.book, situation, self.edition)]

    def edition_rules(self, situation: Situation, outcomes: Sequence[Outcome]) -> tuple[str, ...]:
        if self.edition != ISSUE_6 or not (situation.implant or self.is_mobile(situation)):
            return ()
        if any(outcome.clears and outcome.method == EirpExemption.method for outcome in outcomes):
            return ("ised-issue6-eirp",)
        return ("ised-issue6-levels",)

    def interpolation_caveat(self, assessment: Assessment) -> Caveat | None:
        situation = assessment.situation
        if not assessment.clears or situation.implant or self.is_mobile(situation):
            return None
        smaller_mm = exemptions.next_smaller_distance_mm(self.edition, situation.distance_mm, self.book)
        if smaller_mm is None or self.assess(assessment.emitter, replace(situation, distance_mm=smaller_mm)).clears:
            return None
        return Caveat(
            cause="An exemption rests on interpolation",
            detail=f"exempt at {plain(situation.distance_mm)} mm, but not at the table's {plain(smaller_mm)} mm.",
            remedy="Confirm that the certification body accepts interpolation in distance.",
            rule=exemptions.SAR_TABLES[self.edition],
        )

    def field_limits_at(self, frequency_mhz: float, environment: str) -> FieldLimits | None:
        """Below 10 MHz, readings are held only against the levels for nerve stimulation."""
        rules: tuple[str, ...] = ("ised-mpe", "ised-mpe-fields")
        if self.edition == ISSUE_6:
            rules += ("ised-issue6-levels",)
        density = levels.power_density_limit_w_m2(frequency_mhz, environment, self.book)
        return limits_from_table(self.book["ised-mpe-fields"][environment], frequency_mhz, density, rules)

    def field_edges_mhz(self, environment: str) -> list[float]:
        return [edge for rule in ("ised-mpe", "ised-mpe-fields") for edge in band_edges(self.book[rule][environment])]

    def nerve_stimulation(self, low_mhz: float, high_mhz: float) -> NerveStimulation | None:
        if not levels.stimulates_nerves(low_mhz, high_mhz, self.book):
            return None
        return IsedNerveStimulation(self.edition, self.book)

    def sum_methods(self, situations: Sequence[Situation], by_ratios: bool = False) -> list[SumMethod]:
        if by_ratios or situations[0].implant or any(self.is_mobile(situation) for situation in situations):
            return super().sum_methods(situations)
        return [SumMethod(Summing.ESTIMATED_SAR, "ised-estimate-sum")]

    def share(self, assessment: Assessment) -> Share:
        """A mobile source counts with its power density wherever it has one."""
        situation = assessment.situation
        if not self.is_mobile(situation) and not situation.implant:
            return self.estimated_share(assessment, "ised-estimate-sum")
        densities = [each for each in assessment.outcomes if each.is_evaluation and each.ratio is not None]
        share = most_favourable_share(densities or assessment.outcomes)
        if densities and self.edition == ISSUE_6:
            return share._replace(rules=("ised-issue6-levels",))
        return share

    def asks_for_sar_at(self, distance_mm: float) -> bool:
        return not above(distance_mm, self.mobile_from_mm)

    def greatest_body_distance(self) -> Threshold | None:
        if self.edition != ISSUE_6:
            return None
        return Threshold(self.book["ised-issue6-body-distance"]["farthest_mm"], "ised-issue6-body-distance")

    @property
    def hand_sar_rule(self) -> str | None:
        if self.edition != ISSUE_6:
            return None
        return "ised-issue6-hand-sar"

    @property
    def estimate_formula(self) -> str:
        return "power / exemption limit × the SAR that the limit stands for"

    def sar_sum_rule(self, has_estimates: bool) -> str:
        if has_estimates:
            return "ised-estimate-sum"
        return super().sar_sum_rule(has_estimates)

    def local_density_limit(self, frequency_mhz: float, environment: str = "general") -> Threshold | None:
        """The limits of Issue 6 for workers have not been seen, so those for the public hold for them too."""
        if self.edition == ISSUE_6:
            return Threshold(levels.local_density_limit_w_m2(frequency_mhz, self.book), "ised-issue6-local-density")
        limit = levels.power_density_limit_w_m2(frequency_mhz, environment, self.book)
        if limit is None:
            return None
        return Threshold(limit, "ised-mpe")

    def absorbed_density_limit(self) -> Threshold | None:
        if self.edition != ISSUE_6:
            return None
        return Threshold(self.book["ised-issue6-local-density"]["absorbed_w_m2"], "ised-issue6-local-density")
