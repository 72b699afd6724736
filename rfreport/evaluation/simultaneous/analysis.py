"""The whole simultaneous transmission analysis of a job, with or without SAR."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import product

from rfreport.evaluation.density.terms import DensityTerms
from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.records import Simultaneous
from rfreport.evaluation.results import Results
from rfreport.evaluation.sar.conditions import Plan
from rfreport.evaluation.sar.terms import Terms
from rfreport.evaluation.simultaneous import left_out
from rfreport.evaluation.simultaneous.chain_rows import flag_chains_in_rows
from rfreport.evaluation.simultaneous.contributions import Contributions
from rfreport.evaluation.simultaneous.groups import Declared, Member, cases_of_member, read_groups
from rfreport.evaluation.simultaneous.kept_apart import flag_radios_kept_apart
from rfreport.evaluation.simultaneous.sar_groups import SimultaneousSar, sum_groups
from rfreport.evaluation.simultaneous.source_parts import flag_parts_taken_to_take_turns
from rfreport.evaluation.simultaneous.taking_turns import flag_taken_to_take_turns
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.sources.group_terms import estimated_term, ratio_term
from rfreport.evaluation.sources.groups import assess_group
from rfreport.evaluation.sum_terms import Basis, Term
from rfreport.rules.numbers import above

Sources = Mapping[tuple[str, str], Assessed]  # by name and regulator


def analyse_groups(standalone: Results, sources: Sources, planner: Plan | None) -> tuple[SimultaneousSar, FindingLog]:
    """Sum what transmits together, from the standalone results. `planner` is None in a job without SAR."""
    job, book = standalone.job, standalone.book
    declared, log = read_groups(job, book, planner.device if planner else None)
    found = SimultaneousSar()
    if planner is None:
        left_out.flag_sources_left_out(log, declared, sources.values())
    else:
        source_term = partial(_source_term, log, sources)
        densities = DensityTerms(standalone.power_density, standalone.absorbed_power_density, job.config.environment)
        contributions = Contributions(log, planner, Terms(log, planner), densities, standalone.plan, source_term)
        found, sums_log = sum_groups(declared, contributions)
        log.include(sums_log, left_out.flag_transmitters_left_out(declared, contributions))
        flag_taken_to_take_turns(log, declared, contributions)
        flag_radios_kept_apart(log, declared, contributions)
    flag_chains_in_rows(log, declared, sources.values())
    flag_parts_taken_to_take_turns(log, declared, sources.values())
    found.rows += _groups_of_sources(log, declared, sources)
    return found, log


def _source_term(log: FindingLog, sources: Sources, name: str, antenna: str | None, regulator: str, mass: str) -> Term:
    """A source's SAR. A mobile one enters by its ratio if it has no estimate, or if its readings show more."""
    source = sources.get((name, regulator))
    if source is None:
        return Term(name, None, Basis.NOT_EVALUATED)
    source = _as_member(source, Member(antenna or name))
    term = estimated_term(log, source, mass)
    readings = source.measurement
    shows_more = readings is not None and not readings.is_waived and above(readings.share, term.ratio or 0)
    if (term.value is None or shows_more) and all(source.regulator.is_mobile(case.situation) for case in source.cases):
        term = ratio_term(log, source)
    return replace(term, antenna=source.source.declared.antenna)


def _groups_of_sources(log: FindingLog, declared: Declared, sources: Sources) -> list[Simultaneous]:
    rows = []
    for group in (each for each in declared.groups if each.has_only_sources):
        for names in product(*(member.sources for member in group.members)):
            for regulator in log.job.config.rules.editions:
                if all((name, regulator) in sources for name in names):
                    pairs = zip(names, group.members, strict=True)
                    members = [_as_member(sources[name, regulator], member) for name, member in pairs]
                    rows += assess_group(log, group.at, members)
    return rows


def _as_member(source: Assessed, member: Member) -> Assessed:
    return replace(source, cases=cases_of_member(source, member) or source.cases)
