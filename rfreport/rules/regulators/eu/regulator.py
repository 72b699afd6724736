"""Europe as a regulator. The same rules serve for the UK."""

from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType

from rfreport.rules.numbers import band_edges
from rfreport.rules.printing import plain
from rfreport.rules.regulators.eu import levels
from rfreport.rules.regulators.eu.routes import LowPowerExclusion, ReferenceLevel
from rfreport.rules.regulators.fields import FieldLimits, limits_from_table
from rfreport.rules.regulators.model import Assessment, Emitter, SarLimit, Share, Situation, SumMethod, Summing
from rfreport.rules.regulators.regulator import Regulator, most_favourable_share
from rfreport.rules.regulators.route import Route


class Europe(Regulator):
    """The harmonised standards for human exposure, with the limits of Council Recommendation 1999/519/EC."""

    key = "eu"
    name = "EU"
    editions = MappingProxyType({"en62311": "EN IEC 62311 and EN 62479"})
    needs_distance = False
    sar_limit_rule = "eu-sar-limits"
    mobile_rule = "eu-mobile"
    ratio_sum_rule = "eu-sum-of-ratios"
    total_ratio_rule = "eu-sum-of-ratios"

    def standard(self, portable: bool) -> str:
        return "EN IEC 62311, EN 50665, EN 62479 and EN 50663, for the EU and the UK"

    def routes(self, situation: Situation) -> list[Route]:
        """The reference level comes first, since it takes the antenna's gain into account."""
        if situation.implant:
            return []
        if self.is_mobile(situation) and not situation.is_for_workers:
            return [ReferenceLevel(self.book, situation), LowPowerExclusion(self.book, situation)]
        return [LowPowerExclusion(self.book, situation)]

    def assess(self, emitter: Emitter, situation: Situation) -> Assessment:
        """A source that is excluded by its low power needs no antenna gain."""
        assessment = super().assess(emitter, situation)
        if not assessment.clears:
            return assessment
        return replace(assessment, outcomes=tuple(each for each in assessment.outcomes if each.value is not None))

    def what_is_not_built(self, situation: Situation) -> str:
        if situation.implant:
            return "rfreport does not have the European rules for an implant."
        if not self.is_mobile(situation):
            limit = self.sar_limit_over(situation.mass)
            return (
                f"It needs SAR against {plain(limit.w_kg)} W/kg over 10 g, "
                "and rfreport does not have the European procedure for that."
            )
        if situation.is_for_workers:
            return "It needs the reference levels for workers, which rfreport does not have."
        return ""

    def field_limits_at(self, frequency_mhz: float, environment: str) -> FieldLimits | None:
        if environment != "general":
            return None
        density = levels.power_density_level_w_m2(frequency_mhz, self.book)
        rules = ("eu-fields", "eu-reference-level")
        limits = limits_from_table(self.book["eu-fields"]["general"], frequency_mhz, density, rules)
        if limits and density is None:  # the frequencies that stimulate nerves; a linear sum is the higher one
            return replace(limits, rules=("eu-fields",), adds_linearly=True)
        return limits

    def field_edges_mhz(self, environment: str) -> list[float]:
        return [edge for rule in ("eu-reference-level", "eu-fields") for edge in band_edges(self.book[rule]["general"])]

    def sum_methods(self, situations: Sequence[Situation], by_ratios: bool = False) -> list[SumMethod]:
        if any(self.is_mobile(situation) and not situation.is_for_workers for situation in situations):
            return super().sum_methods(situations)
        return [SumMethod(Summing.RATIOS, "eu-low-power-sum")]

    def share(self, assessment: Assessment) -> Share:
        """A source counts with its power density wherever it has one, and else with its share of the low power."""
        densities = [each for each in assessment.outcomes if each.is_evaluation and each.ratio is not None]
        if densities:
            return most_favourable_share(densities)
        return most_favourable_share(assessment.outcomes)._replace(rules=("eu-low-power-sum",))

    def averaging_mass(self, exposure: str) -> str:
        return "10g"

    def sar_limit(self, exposure: str, environment: str = "general") -> SarLimit:
        """Only the limits for the general public are known, and they are the lower ones."""
        return self.sar_limit_over(super().averaging_mass(exposure))

    def sar_limit_over(self, mass: str, environment: str = "general") -> SarLimit:
        part = "limbs" if mass == "10g" else "head_and_trunk"
        return SarLimit("10g", float(self.book[self.sar_limit_rule][part]), self.sar_limit_rule)
