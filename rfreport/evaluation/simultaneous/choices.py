"""What each member of a group can add to a sum at one position, in the power state that the group puts it in."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.device import Transmitter
from rfreport.evaluation.simultaneous.combinations import Kind
from rfreport.evaluation.simultaneous.contributions import Contributions, Spot
from rfreport.evaluation.simultaneous.groups import Member
from rfreport.evaluation.sum_terms import Basis, Quantity, Term
from rfreport.job.names import name_key


@dataclass(frozen=True)
class Choice:
    """One way in which a member transmits: a band, an EN-DC pair, the chains of MIMO, or a source.

    `sar` has a term for each transmitter that has a SAR. `densities` has one for each that has a power density.
    """

    sar: tuple[Term, ...] = ()
    densities: tuple[Term, ...] = ()

    @property
    def total(self) -> float:
        """The sum of the SAR that is known."""
        return math.fsum(term.value or 0 for term in self.sar)

    @property
    def severity(self) -> tuple[bool, float]:
        """A choice whose SAR is not known is worse than any other."""
        return any(term.value is None for term in self.sar), self.total


# The choices of each member. Any choice of one member can be on with any choice of another.
Scenario = list[list[Choice]]


@dataclass(frozen=True)
class Option:
    """A choice before its terms are looked up. `unscanned` is one source of the member, or its external transmitter.

    `names` are the keys by which a power state can wait for it.
    """

    names: frozenset[str]
    transmitters: tuple[Transmitter, ...] = ()
    is_mimo: bool = False
    unscanned: Member | None = None


def scenarios(members: Sequence[Member], spot: Spot, contributions: Contributions) -> Iterator[Scenario]:
    """The choices of the members, once for each set of power states that they can put each other in.

    Most groups have one scenario. Where Wi-Fi backs off beside some bands only, the other bands make a second.
    """
    triggers = contributions.state_triggers(spot.exposure)

    def states_triggered(option: Option) -> tuple[bool, ...]:
        return tuple(not trigger.isdisjoint(option.names) for trigger in triggers)

    in_use = [(member, list(options_of(member, spot.exposure, contributions))) for member in members]
    in_use = [(member, options) for member, options in in_use if options]
    for picked in product(*(group_by(options, states_triggered).values() for _, options in in_use)):
        scenario = []
        for index, (member, _) in enumerate(in_use):
            # The options of one member trigger the same states, so the first speaks for all.
            beside = frozenset().union(*(others[0].names for n, others in enumerate(picked) if n != index))
            choices = [
                each for option in picked[index] for each in _choices(member, option, beside, spot, contributions)
            ]
            if choices:
                scenario.append(choices)
        yield scenario


def names_of(transmitters: Sequence[Transmitter]) -> frozenset[str]:
    """The name keys by which a power state can wait for these transmitters: their bands and their antennas."""
    return frozenset(name_key(name) for each in transmitters for name in (each.band.name, each.antenna) if name)


def worst_choices(scenario: Scenario) -> list[Choice]:
    """Of each member, the choice that adds most SAR."""
    return [max(choices, key=lambda choice: choice.severity) for choices in scenario]


def sums_over(scenario: Scenario, limit: float) -> Iterator[tuple[Term, ...]]:
    """The terms of every way to pick one choice of each member whose sum may be over the limit."""
    if not scenario:
        yield ()
        return
    first, rest = scenario[0], scenario[1:]
    most_of_rest = math.fsum(choice.total for choice in worst_choices(rest))
    for choice in first:
        if choice.total + most_of_rest > limit:
            for terms in sums_over(rest, limit - choice.total):
                yield choice.sar + terms


def options_of(member: Member, exposure: str, contributions: Contributions) -> Iterator[Option]:
    """Each way in which the member can transmit in this exposure."""
    for transmitter in member.transmitters:
        if contributions.is_used(transmitter, exposure):
            yield Option(names_of([transmitter]), (transmitter,))
    for combination in member.combinations:
        if all(contributions.is_used(each, exposure) for each in combination.transmitters):
            yield Option(names_of(combination.transmitters), combination.transmitters, combination.kind is Kind.MIMO)
    for source in member.sources:
        yield Option(frozenset(map(name_key, (member.name, source))), unscanned=Member(source, sources=(source,)))
    if member.external:
        yield Option(frozenset({name_key(member.name)}), unscanned=Member(member.name, external=member.external))


def _choices(
    member: Member, option: Option, beside: frozenset[str], spot: Spot, contributions: Contributions
) -> Iterator[Choice]:
    if option.unscanned:
        yield _choice(member, list(contributions.unscanned_terms(option.unscanned, spot)))
        return
    terms: list[Term] = []
    for transmitter in option.transmitters:
        others = beside | (option.names - names_of([transmitter]))
        terms += contributions.terms(transmitter, spot, others, option.is_mimo)
    if len(option.transmitters) == 1 and contributions.covering(option.transmitters[0]) in member.own_transmitters:
        # The covering band is a choice of its own, and says the same.
        terms = [term for term in terms if term.kind not in (Basis.COVERED, Basis.FAR_ANTENNA)]
    if terms:
        yield _choice(member, terms)


def _choice(member: Member, terms: Sequence[Term]) -> Choice:
    named = [replace(term, member=member.name) for term in terms]
    sar = tuple(term for term in named if term.quantity is Quantity.SAR)
    return Choice(sar, tuple(term for term in named if term.quantity is not Quantity.SAR))
