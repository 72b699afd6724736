"""What every regulator can be asked. The answers given here are those of a regulator with no rules: nothing clears."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from rfreport.rules.regulators.fields import FieldLimits, NerveStimulation, strictest
from rfreport.rules.regulators.model import (
    Assessment,
    Caveat,
    Emitter,
    Estimate,
    Identifier,
    Outcome,
    RadiatedLimit,
    SarLimit,
    Share,
    Situation,
    SumMethod,
    Summing,
    Threshold,
)
from rfreport.rules.regulators.route import Route
from rfreport.rules.regulators.units import W_M2, DensityUnit
from rfreport.rules.rulebook import BUILT_IN, Rulebook

ESTIMATED_SHARE = "estimated SAR over its limit"


@dataclass(frozen=True)
class Regulator:
    """One edition of a regulator's rules, read from a rule book. A subclass overrides what its rules provide for."""

    edition: str
    book: Rulebook = BUILT_IN

    key: ClassVar[str]  # under `rules` and `distance` in job.yaml, and the start of each of its rules' names
    name: ClassVar[str]
    editions: ClassVar[Mapping[str, str]]  # the title of each edition, by its name in job.yaml
    rule_file: ClassVar[Path | None] = None  # needed only where the regulator lives outside this package
    identifiers: ClassVar[tuple[Identifier, ...]] = ()
    density_unit: ClassVar[DensityUnit] = W_M2
    needs_distance: ClassVar[bool] = True
    in_first_release: ClassVar[bool] = False  # see `Distances`
    sar_documents: ClassVar[tuple[str, ...]] = ()  # cited by every SAR report, whatever rules it relied on
    has_cover_sheet: ClassVar[bool] = False
    takes_inquiries: ClassVar[bool] = False  # a lab can ask it for a test procedure, in a KDB inquiry

    evaluates_sar: ClassVar[bool] = False  # whether rfreport has its SAR measurement procedure
    sar_limit_rule: ClassVar[str] = "sar-limits"
    splsr_rule: ClassVar[str] = "sar-simultaneous"
    three_channel_rule: ClassVar[str | None] = None  # asks for the highest SAR on the low, middle and high channel
    mobile_rule: ClassVar[str] = "fcc-mobile"
    charger_rule: ClassVar[str | None] = None  # says when a wireless charger needs no inquiry
    side_rules: ClassVar[tuple[str, ...]] = ()  # read for every source, and listed only if the lab has replaced them
    ratio_sum_rule: ClassVar[str | None] = None
    total_ratio_rule: ClassVar[str] = "density-total-ratio"  # by which SAR and power density are added

    @property
    def edition_title(self) -> str:
        """The edition as a report names it."""
        return self.editions[self.edition]

    def standard(self, portable: bool) -> str:
        """Return the requirements that a report's cover names."""
        return f"{self.name} {self.edition_title}"

    def edition_caveat(self, latest_date: str) -> Caveat | None:
        """Return a warning if this edition had ended by a date, which is given as 2025-01-31."""
        return None

    # One source by itself

    @property
    def mobile_from_mm(self) -> float:
        """The distance from which a source is mobile, and no longer portable."""
        return float(self.book[self.mobile_rule]["from_mm"])

    def is_mobile(self, situation: Situation) -> bool:
        """Whether power density, and not SAR, is what limits the source."""
        return not (situation.implant or situation.portable) and situation.distance_mm >= self.mobile_from_mm

    def routes(self, situation: Situation) -> list[Route]:
        """Return the routes that are open in a situation. The first that clears a source is the one reported."""
        return []

    def assess(self, emitter: Emitter, situation: Situation) -> Assessment:
        """Try every route that is open."""
        routes = self.routes(situation)
        outcomes = tuple(outcome for route in routes if (outcome := route.assess(emitter)))
        rules = [rule for route in routes for rule in route.rules(emitter)]
        rules += self.edition_rules(situation, outcomes)
        if not (situation.implant or situation.portable):
            rules.append(self.mobile_rule)
        return Assessment(emitter, situation, outcomes, tuple(dict.fromkeys(rules)))

    def edition_rules(self, situation: Situation, outcomes: Sequence[Outcome]) -> tuple[str, ...]:
        """Return the rules by which the tables of another edition serve for this one."""
        return ()

    def interpolation_caveat(self, assessment: Assessment) -> Caveat | None:
        """Return a warning if a source is exempt only between two distances of a table."""
        return None

    def what_is_not_built(self, situation: Situation) -> str:
        """Say which evaluation a source would need that no route clears, if rfreport lacks it."""
        return ""

    def radiated_limit(self, band: str, high_mhz: float, hand_held: bool) -> RadiatedLimit | None:
        """Return a cellular band's limit on radiated power, if rfreport knows one."""
        return None

    # Measured fields

    def field_limits_at(self, frequency_mhz: float, environment: str) -> FieldLimits | None:
        """Return the limits for a measured field or power density at one frequency."""
        return None

    def field_edges_mhz(self, environment: str) -> list[float]:
        """Return each frequency at which a formula of `field_limits_at` changes."""
        return []

    def field_limits(self, low_mhz: float, high_mhz: float, environment: str = "general") -> FieldLimits | None:
        """Return the lowest limits in a range of frequencies. Between two edges, each limit only rises or falls."""
        inside = [edge for edge in self.field_edges_mhz(environment) if low_mhz < edge < high_mhz]
        return strictest([self.field_limits_at(mhz, environment) for mhz in (low_mhz, *inside, high_mhz)])

    def nerve_stimulation(self, low_mhz: float, high_mhz: float) -> NerveStimulation | None:
        """Return the rules for nerve stimulation, if the regulator has some for this range."""
        return None

    def stays_exempt_whatever_is_measured(self, assessment: Assessment) -> bool:
        """Whether an exemption stands even against a reading that is over a limit."""
        return False

    # Sources that transmit together

    def sum_methods(self, situations: Sequence[Situation], by_ratios: bool = False) -> list[SumMethod]:
        """Return the ways to clear a group whose members are in these situations. One of them is enough.

        `by_ratios` says that a member has a result from another report, which enters by its ratio.
        """
        if self.ratio_sum_rule is None:
            return []
        return [SumMethod(Summing.RATIOS, self.ratio_sum_rule)]

    def share(self, assessment: Assessment) -> Share:
        """Return what a source adds to a sum of ratios."""
        return most_favourable_share(assessment.outcomes)

    def estimated_share(self, assessment: Assessment, *rules: str) -> Share:
        """Return a source's estimated SAR as a share of the SAR limit."""
        limit = self.sar_limit_over(assessment.situation.mass, assessment.situation.environment)
        estimate = self.estimate_sar(assessment)
        if estimate is None:
            return Share(None, ESTIMATED_SHARE, rules=(limit.rule, *rules), is_estimate=True)
        rules = (limit.rule, *estimate.rules, *rules)
        return Share(estimate.w_kg / limit.w_kg, ESTIMATED_SHARE, rules=rules, is_estimate=True)

    # SAR

    def averaging_mass(self, exposure: str) -> str:
        """Return `1g` or `10g`."""
        if exposure == "extremity":
            return "10g"
        return "1g"

    def sar_limit(self, exposure: str, environment: str = "general") -> SarLimit:
        """Return the SAR limit and averaging mass for an exposure, such as `head` or `extremity`."""
        return self.sar_limit_over(self.averaging_mass(exposure), environment)

    def sar_limit_over(self, mass: str, environment: str = "general") -> SarLimit:
        """Return the limit for the head and trunk (`1g`), or for the limbs (`10g`)."""
        return SarLimit(mass, float(self.book[self.sar_limit_rule][environment][mass]), self.sar_limit_rule)

    def asks_for_sar_at(self, distance_mm: float) -> bool:
        """Whether a position of a portable device needs SAR or an exclusion, with its antenna this far away."""
        return True

    def greatest_body_distance(self) -> Threshold | None:
        """Return the greatest test distance in mm that is allowed for body-worn use, if there is one."""
        return None

    @property
    def insists_on_three_channels(self) -> bool:
        """Whether `three_channel_rule` is known to hold in this edition even where the SAR is low."""
        return True

    @property
    def hand_sar_rule(self) -> str | None:
        """The rule by which a handset needs hand SAR, if there is one."""
        return None

    @property
    def estimate_formula(self) -> str:
        """In words, how the SAR of an exempt source is estimated."""
        return "power / threshold × the SAR limit"

    def estimate_sar(self, assessment: Assessment) -> Estimate | None:
        """Return the lowest SAR that stands for an exempt source; None if no route with an estimate clears it."""
        routes = {route.method: route for route in self.routes(assessment.situation)}
        clearing = [outcome for outcome in assessment.outcomes if outcome.clears]
        estimates = [routes[outcome.method].estimate_sar(assessment.emitter, outcome) for outcome in clearing]
        known = [estimate for estimate in estimates if estimate is not None]
        if not known:
            return None
        rules = [self.sar_limit_rule, *(rule for estimate in known for rule in estimate.rules)]
        return Estimate(min(estimate.w_kg for estimate in known), tuple(dict.fromkeys(rules)))

    def sar_sum_rule(self, has_estimates: bool) -> str:
        """Return the rule by which a sum of SAR is held against the limit."""
        return "sar-simultaneous"

    def grant_listing(self, reported_sar: float) -> str | None:
        """Return a reported SAR as the regulator's grant lists it, if it does."""
        return None

    # A portable device above 6 GHz

    def local_density_limit(self, frequency_mhz: float, environment: str = "general") -> Threshold | None:
        """Return the limit in W/m² on the incident power density over 4 cm², if there is one."""
        return None

    def absorbed_density_limit(self) -> Threshold | None:
        """Return the limit in W/m² on the absorbed power density, if there is one."""
        return None


def most_favourable_share(outcomes: Sequence[Outcome]) -> Share:
    """Return the lowest ratio among the outcomes."""
    shares = [(each.ratio, each.title, each.is_evaluation) for each in outcomes if each.ratio is not None]
    if not shares:
        return Share(None, "no route gives a ratio")
    ratio, title, is_evaluation = min(shares)
    return Share(ratio, title, is_evaluation)
