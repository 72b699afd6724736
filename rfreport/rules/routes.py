"""Every way to clear a source without measuring SAR, each at the worst frequency of the source's range."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from rfreport.rules import power
from rfreport.rules.fcc import d01, exemptions, mpe
from rfreport.rules.ised import exemptions as ised
from rfreport.rules.ised import levels
from rfreport.rules.numbers import above, band_edges, from_db, worst_frequency
from rfreport.rules.rulebook import Rulebook

D01 = "kdb447498-d01v06"
D04 = "kdb447498-d04v01"
ISSUE_6 = "rss102-6"


@dataclass(frozen=True)
class Emitter:
    """Time-averaged powers with tolerance. `eirp_mw` is None where the gain is unknown."""

    low_mhz: float
    high_mhz: float
    conducted_mw: float
    eirp_mw: float | None

    def scaled(self, factor: float) -> "Emitter":
        eirp_mw = None if self.eirp_mw is None else self.eirp_mw * factor
        return replace(self, conducted_mw=self.conducted_mw * factor, eirp_mw=eirp_mw)


@dataclass(frozen=True)
class Situation:
    """One regulator's edition, and who is exposed how."""

    regulator: str
    edition: str
    distance_mm: float
    environment: str = "general"
    mass: str = "1g"
    implant: bool = False
    portable: bool = False  # worn or held, however far this one antenna is from the user


@dataclass(frozen=True)
class Route:
    """`quantity` is what is held against the limit: conducted, erp, eirp, density, conducted-or-erp, -or-eirp."""

    method: str
    rule: str
    quantity: str
    limit_at: Callable[[float], float | None]
    edges: list[float]


@dataclass(frozen=True)
class Outcome:
    """`value` is None where the route needs a radiated power that is not known."""

    method: str
    rule: str
    quantity: str
    frequency_mhz: float
    value: float | None
    limit: float
    clears: bool
    rounded_figure: float | None = None

    @property
    def ratio(self) -> float | None:
        return None if self.value is None else self.value / self.limit

    @property
    def is_evaluation(self) -> bool:
        """An evaluation passes or fails; an exemption only exempts or does not."""
        return self.quantity == "density"


def is_mobile(book: Rulebook, situation: Situation) -> bool:
    return not (situation.implant or situation.portable) and situation.distance_mm >= book["fcc-mobile"]["from_mm"]


def routes(book: Rulebook, situation: Situation) -> list[Route]:
    """The routes open at this distance. Each has no limit at a frequency outside its range."""
    return list((_fcc_routes if situation.regulator == "fcc" else _ised_routes)(book, situation))


def _fcc_routes(book: Rulebook, situation: Situation) -> Iterator[Route]:
    distance, mobile = situation.distance_mm, is_mobile(book, situation)
    older = book.look_up("fcc-d01").values
    d01_edges = [older[key] for key in ("lowest_mhz", "low_frequency_mhz", "knee_mhz", "highest_mhz")]
    if situation.implant or situation.edition == D04:
        rule = book["fcc-1mw"]
        edges = [rule["lowest_mhz"], rule["highest_mhz"]]
        yield Route("fcc-1mw", "fcc-1mw", "conducted", partial(exemptions.one_milliwatt_limit_mw, book), edges)
    if situation.implant:
        return
    if situation.edition == D04:
        erp = partial(exemptions.erp_threshold_mw, book, distance_mm=distance)
        yield Route("fcc-erp", "fcc-erp", "erp", erp, band_edges(book["fcc-erp"]["bands"]))
        pth = partial(exemptions.pth_mw, book, distance_mm=distance, mass="1g" if mobile else situation.mass)
        edges = band_edges(book["fcc-pth"]["bands"])
        if not mobile:
            extension = book.look_up("fcc-pth-extension").values
            edges += [*d01_edges, extension["lowest_mhz"], extension["fit_below_mhz"]]
        yield Route("fcc-pth", "fcc-pth", "conducted-or-erp", pth, edges)
    elif not mobile:
        threshold = partial(d01.threshold_mw, book, distance_mm=distance, mass=situation.mass)
        yield Route("fcc-d01", "fcc-d01", "conducted", threshold, d01_edges)
    if mobile:
        density = partial(mpe.limit_w_m2, book, environment=situation.environment)
        yield Route("fcc-mpe", "fcc-mpe", "density", density, band_edges(book["fcc-mpe"][situation.environment]))


def _ised_routes(book: Rulebook, situation: Situation) -> Iterator[Route]:
    mobile = is_mobile(book, situation)
    if situation.edition == ISSUE_6 and (mobile or situation.implant):
        book.rely_on("ised-issue6-levels")
    if mobile:
        edges = band_edges(book["ised-eirp"]["bands"])
        yield Route("ised-eirp", "ised-eirp", "eirp", partial(ised.eirp_limit_mw, book), edges)
        density = partial(levels.power_density_limit_w_m2, book, environment=situation.environment)
        yield Route("ised-mpe", "ised-mpe", "density", density, band_edges(book["ised-mpe"][situation.environment]))
        return
    edges = [book["ised-sar-factors"][key] for key in ("lowest_mhz", "highest_mhz")]
    if situation.implant:
        yield Route("ised-sar", "ised-sar-factors", "conducted-or-eirp", partial(ised.implant_limit_mw, book), edges)
        return
    table = ised.SAR_TABLES[situation.edition]
    edges += [row["mhz"] for row in book[table]["rows"]] + [book.look_up("ised-above-6ghz").values["highest_mhz"]]
    factor = ised.sar_factor(book, situation.mass, situation.environment)
    limit = partial(ised.sar_limit_mw, book, situation.edition, distance_mm=situation.distance_mm, factor=factor)
    yield Route("ised-sar", table, "conducted-or-eirp", limit, edges)


def assess(book: Rulebook, emitter: Emitter, situation: Situation) -> list[Outcome]:
    """One outcome for each route that covers the emitter's whole range."""
    outcomes = []
    for route in routes(book, situation):
        frequency = worst_frequency(route.limit_at, emitter.low_mhz, emitter.high_mhz, route.edges)
        if frequency is not None and route.method == "fcc-d01":
            frequency = _deciding_d01_frequency(book, emitter, situation, frequency)
        limit = None if frequency is None else route.limit_at(frequency)
        if frequency is None or limit is None:
            continue
        value = _quantity(book, route.quantity, emitter, situation.distance_mm)
        clears, figure = value is not None and not above(value, limit), None
        if route.method == "fcc-d01":
            clears = d01.is_excluded(book, emitter.conducted_mw, frequency, situation.distance_mm, situation.mass)
            figure = d01.rounded_figure(book, emitter.conducted_mw, frequency, situation.distance_mm)
        rule = _rule_at(book, route, frequency)
        outcomes.append(Outcome(route.method, rule, route.quantity, frequency, value, limit, clears, figure))
    return outcomes


def _deciding_d01_frequency(book: Rulebook, emitter: Emitter, situation: Situation, lowest_at_mhz: float) -> float:
    """Only one side of 100 MHz is rounded, so a range across it can fail where its threshold is not the lowest."""
    unrounded_to = math.nextafter(book["fcc-d01"]["low_frequency_mhz"], 0)
    for mhz in (lowest_at_mhz, emitter.high_mhz, min(max(unrounded_to, emitter.low_mhz), emitter.high_mhz)):
        if not d01.is_excluded(book, emitter.conducted_mw, mhz, situation.distance_mm, situation.mass):
            return mhz
    return lowest_at_mhz


def _rule_at(book: Rulebook, route: Route, frequency_mhz: float) -> str:
    """Beyond a table's own range, another rule gives the limit."""
    if route.method == "ised-sar" and ised.is_above_sar_range(book, frequency_mhz):
        return "ised-above-6ghz"
    if route.method == "fcc-pth" and exemptions.pth_terms(book, frequency_mhz) is None:
        return "fcc-pth-extension"
    return route.rule


def _quantity(book: Rulebook, quantity: str, emitter: Emitter, distance_mm: float) -> float | None:
    if quantity == "conducted":
        return emitter.conducted_mw
    if emitter.eirp_mw is None:
        return None
    if quantity == "density":
        return power.power_density_w_m2(emitter.eirp_mw, distance_mm)
    radiated = emitter.eirp_mw if quantity.endswith("eirp") else emitter.eirp_mw / from_db(power.dipole_gain_db(book))
    return max(emitter.conducted_mw, radiated) if quantity.startswith("conducted") else radiated


def estimated_sar(book: Rulebook, emitter: Emitter, situation: Situation, outcomes: list[Outcome]) -> float | None:
    """SAR in W/kg that stands for an exempt emitter in a sum; None if no route that gives an estimate exempts it."""
    limit = float(book["sar-limits"][situation.environment][situation.mass])
    estimates = []
    for outcome in outcomes:
        if not outcome.clears or outcome.ratio is None or outcome.method == "fcc-1mw":
            continue
        if outcome.method == "fcc-d01":
            estimate = d01.estimated_sar(
                book, emitter.conducted_mw, emitter.high_mhz, situation.distance_mm, situation.mass
            )
        elif outcome.rule == "ised-above-6ghz":
            estimate = outcome.ratio * book["ised-above-6ghz"]["exposure_ratio"] * limit
            if not ised.is_above_sar_range(book, emitter.low_mhz):
                # The part of the range that the table covers has a higher limit, but counts for more.
                part = replace(emitter, high_mhz=book["ised-sar-factors"]["highest_mhz"])
                estimate = max(estimate, estimated_sar(book, part, situation, assess(book, part, situation)) or 0)
        elif outcome.method == "ised-sar":
            estimate = ised.estimated_sar(book, outcome.ratio, situation.mass, situation.environment)
        else:
            if outcome.method in ("fcc-pth", "fcc-erp"):
                book.rely_on("fcc-d04-estimate")
            estimate = outcome.ratio * limit
        estimates.append(estimate)
    return min(estimates, default=None)
