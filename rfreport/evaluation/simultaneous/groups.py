"""The groups under `simultaneous`: what each member stands for, and whether the job needs the key at all."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.device import Device, Transmitter
from rfreport.evaluation.simultaneous.combinations import Combination, Kind, find_combinations
from rfreport.evaluation.sources.cases import AssessedCase
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.sources.radio_names import family_of
from rfreport.evaluation.wording import listing
from rfreport.job.model import Job
from rfreport.job.names import canonical_band, name_key
from rfreport.job.sar_schema import ExternalTransmitter
from rfreport.job.schema import GroupForExposures
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.technologies import OTHER_RADIO


@dataclass(frozen=True)
class Member:
    """One name in a group. Of all that it stands for, one thing transmits at a time."""

    name: str
    sources: tuple[str, ...] = ()
    transmitters: tuple[Transmitter, ...] = ()
    external: ExternalTransmitter | None = None
    combinations: tuple[Combination, ...] = ()
    rows_on: str | None = None  # an antenna, if only those rows of its sources count in a sum of SAR
    is_family: bool = False  # it is a word such as WWAN, which here stands for sources

    def has_all_rows_of(self, source: str) -> bool:
        """Whether it stands for one of its sources as a whole, and not for the rows on one antenna."""
        return self.is_family or self.name == source

    @cached_property
    def own_transmitters(self) -> frozenset[Transmitter]:
        """Its transmitters, for quick look-up."""
        return frozenset(self.transmitters)

    @cached_property
    def all_transmitters(self) -> frozenset[Transmitter]:
        """Its own, and those of its combinations."""
        return self.own_transmitters.union(*(each.transmitters for each in self.combinations))


@dataclass(frozen=True)
class Group:
    """Members that transmit together. With no `exposures`, they do so in all."""

    at: Place
    members: tuple[Member, ...]
    exposures: tuple[str, ...] = ()

    @property
    def has_only_sources(self) -> bool:
        """Whether the group is judged by calculation, and not position by position."""
        return not any(each.transmitters or each.external or each.combinations for each in self.members)

    def holds_in(self, exposure: str) -> bool:
        """Whether its members transmit together in this exposure."""
        return not self.exposures or exposure in self.exposures


@dataclass(frozen=True)
class Declared:
    """What the job says about simultaneous transmission."""

    groups: tuple[Group, ...]
    standalone: tuple[Member, ...]
    combinations: tuple[Combination, ...]

    def grouped_with(self, transmitters: Iterable[Transmitter], exposure: str) -> set[Transmitter]:
        """All transmitters of those groups that hold in this exposure, and have one of these."""
        wanted = set(transmitters)
        together: set[Transmitter] = set()
        for group in (each for each in self.groups if each.holds_in(exposure)):
            grouped = {each for member in group.members for each in member.all_transmitters}
            if not grouped.isdisjoint(wanted):
                together |= grouped
        return together


def read_groups(job: Job, book: Rulebook, device: Device | None) -> tuple[Declared, FindingLog]:
    """Resolve the names under `simultaneous` and `standalone`. `device` is None in a job without SAR."""
    log, config = FindingLog(job, book), job.config
    transmitters = device.transmitters if device else []
    combinations = find_combinations(log, transmitters) if device else []
    if any(each.kind is Kind.MIMO for each in combinations):
        log.rely_on("sar-mimo")
    names = _Names(_known_members(job, transmitters, combinations), device)
    groups = []
    for index, entry in enumerate(config.simultaneous or ()):
        at = log.key("simultaneous", index)
        found = [names.find(log, at, name) for name in entry]
        # An unknown member is an error of its own. The rest of its group is still summed.
        members = list({member.name: member for member in found if member}.values())
        if len(members) > 1:
            exposures = entry.exposures if isinstance(entry, GroupForExposures) else ()
            groups.append(Group(at, _with_combinations(_without_overlap(members), combinations), exposures))
            _flag_unknown_exposures(log, groups[-1])
        elif all(found) and not any(member.combinations for member in members):
            remedy = "Put all that transmit together into one pair of brackets."
            cause = "A group has fewer than two members"
            log.flag("input-missing", at, cause, f"{listing(entry)}.", remedy, item=tuple(entry))
    alone = [names.find(log, log.key("standalone"), name) for name in config.standalone]
    if not config.simultaneous and not config.standalone:
        _flag_if_several_radios(log, transmitters)
    return Declared(tuple(groups), tuple(filter(None, alone)), tuple(combinations)), log


def cases_of_member(source: Assessed, member: Member) -> Sequence[AssessedCase]:
    """The rows of one of the member's sources that it stands for. An antenna stands only for those that are on it."""
    if member.has_all_rows_of(source.source.name):
        return source.cases
    return [case for case in source.cases if _is_on(case.source.declared.antenna or member.name, member.name)]


@dataclass(frozen=True)
class _Names:
    known: dict[str, Member]
    device: Device | None

    def find(self, log: FindingLog, at: Place, name: str) -> Member | None:
        """A source, band or antenna of the job goes before a word for many bands, such as WWAN."""
        band, on, antenna = name.partition(" on ")
        for key in map(name_key, (name, canonical_band(band) + on + antenna)):
            if key in self.known:
                return self.known[key]
        if transmitters := self._of_bands(canonical_band(band), antenna):
            return Member(name, transmitters=transmitters)
        if sources := tuple(each.name for each in log.job.config.sources if family_of(each) == canonical_band(name)):
            return Member(name, sources=sources, is_family=True)
        names = [each.name for each in self.known.values()]
        nearest = difflib.get_close_matches(name, names, 3, 0.5) or names[:8]
        detail = f"{name} is no source, band or antenna of this job."
        remedy = f"Use a name such as {listing(nearest, 'or')}."
        log.flag("input-missing", at, "A member of a group is not known", detail, remedy, item=name)
        return None

    def _of_bands(self, name: str, antenna: str) -> tuple[Transmitter, ...]:
        if self.device is None:
            return ()
        bands = self.device.bands_named(name)
        transmitters = [each for each in self.device.transmitters if each.band.name in bands]
        return tuple(each for each in transmitters if not antenna or _is_on(each.antenna, antenna))


def _is_on(own: str | None, antenna: str) -> bool:
    return name_key(own or "") == name_key(antenna)


def _known_members(
    job: Job, transmitters: Sequence[Transmitter], combinations: Sequence[Combination]
) -> dict[str, Member]:
    known: dict[str, Member] = {}
    for member in _every_meaning(job, transmitters, combinations):
        first = known.get(name_key(member.name), member)
        # A name that is both a band and an antenna stands for all that it could mean.
        known[name_key(member.name)] = Member(
            first.name,
            tuple(dict.fromkeys(first.sources + member.sources)),
            tuple(dict.fromkeys(first.transmitters + member.transmitters)),
            first.external or member.external,
            tuple(dict.fromkeys(first.combinations + member.combinations)),
        )
    return known


def _every_meaning(
    job: Job, transmitters: Sequence[Transmitter], combinations: Sequence[Combination]
) -> Iterator[Member]:
    config = job.config
    for source in config.sources:
        yield Member(source.name, sources=(source.name,))
    for external in config.sar.external_transmitters if config.sar else ():
        yield Member(external.name, external=external)
    for band, of_band in group_by(transmitters, lambda each: each.band.name).items():
        yield Member(band, transmitters=tuple(of_band))
    yield from (Member(each.name, transmitters=(each,)) for each in transmitters if each.antenna)
    cases = [case.declared for case in job.source_cases]  # the rows of one source may be on several antennas
    antennas = [*(each.antenna for each in transmitters), *(case.antenna for case in cases)]
    for antenna in dict.fromkeys(filter(None, antennas)):
        sources = tuple(dict.fromkeys(case.name for case in cases if _is_on(case.antenna, antenna)))
        yield Member(antenna, sources, tuple(each for each in transmitters if _is_on(each.antenna, antenna)))
    for combination in combinations:
        yield Member(combination.name, combinations=(combination,))
        if combination.kind is Kind.ENDC:
            yield Member(Kind.ENDC.value, combinations=(combination,))


def _without_overlap(members: Sequence[Member]) -> list[Member]:
    """Beside `Bluetooth`, an antenna that also carries Bluetooth stands for its other bands: nothing counts twice."""
    narrowed = []
    for member in members:
        narrower = [other for other in members if other.own_transmitters < member.own_transmitters]
        if _is_an_antenna(member):
            narrower += [other for other in members if _is_one_band(other) and not _is_an_antenna(other)]
        named_apart = {each for other in narrower for each in other.transmitters}
        rest = tuple(each for each in member.transmitters if each not in named_apart)
        names = {other.name for other in members if other is not member}
        sources = tuple(name for name in member.sources if name not in names)
        if rest or sources:
            member = replace(member, transmitters=rest, sources=sources)
        narrowed.append(member)
    return narrowed


def _is_an_antenna(member: Member) -> bool:
    return bool(member.transmitters) and all(_is_on(each.antenna, member.name) for each in member.transmitters)


def _is_one_band(member: Member) -> bool:
    return len({each.band.name for each in member.transmitters}) == 1


def _with_combinations(members: Sequence[Member], combinations: Sequence[Combination]) -> tuple[Member, ...]:
    """A member brings along what is on with its transmitters, unless the group names that by itself."""

    def brought_along(member: Member, combination: Combination) -> bool:
        holders = [each for each in members if not each.all_transmitters.isdisjoint(combination.transmitters)]
        is_own = not member.own_transmitters.isdisjoint(combination.transmitters)
        has_all_chains = combination.kind is Kind.MIMO and member.own_transmitters.issuperset(combination.transmitters)
        return has_all_chains or (is_own and len(holders) == 1)

    return tuple(
        replace(member, combinations=(*member.combinations, *(c for c in combinations if brought_along(member, c))))
        for member in members
    )


def _flag_unknown_exposures(log: FindingLog, group: Group) -> None:
    sar = log.job.config.sar
    if sar and group.exposures and not any(exposure in sar.exposures for exposure in group.exposures):
        detail = f"It holds for {listing(group.exposures)}, and the job has {listing(sar.exposures)}."
        remedy = "Correct the exposures of the group, or add them under sar.exposures."
        cause = "A group holds in none of the job's exposures"
        log.flag("input-missing", group.at, cause, detail, remedy, exposure=group.exposures)


def _flag_if_several_radios(log: FindingLog, transmitters: Sequence[Transmitter]) -> None:
    """With no `simultaneous` key that is an error. With an empty one it is for the signer to confirm."""
    config = log.job.config
    radios = [source.name for source in config.sources]
    radios += dict.fromkeys(map(_radio_of, transmitters))
    antennas = sorted({each.antenna for each in transmitters if each.antenna})
    declared_antennas = list(config.sar.antennas if config.sar else ())
    several = next((names for names in (radios, antennas, declared_antennas) if len(names) > 1), None)
    if several is None:
        return
    detail = f"It has {listing(several)}."
    if config.simultaneous is None:
        cause = "The job does not say what transmits together"
        remedy = "List the groups under simultaneous in job.yaml, or write simultaneous: [] if there are none."
        log.flag("input-missing", log.key("format"), cause, detail, remedy, item="simultaneous")
    else:
        cause = "The device's radios are taken never to transmit together"
        remedy = "If that is so, list them under standalone. Otherwise add their groups under simultaneous."
        log.flag("assumption", log.key("simultaneous"), cause, detail, remedy, item="simultaneous")


def _radio_of(transmitter: Transmitter) -> str:
    if transmitter.technology is OTHER_RADIO:
        return transmitter.band.name
    return transmitter.technology.name
