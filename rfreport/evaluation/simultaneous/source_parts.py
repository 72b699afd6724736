"""Calculated sources that nothing adds up, although their names suggest that they are on at once.

These are the numbered antennas of a Wi-Fi radio, and different radios in the rows of one source. Both may well take
turns, so they are named only where they would be over the limit together.
"""

import bisect
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar.mimo_modes import is_mimo, may_be_mimo
from rfreport.evaluation.simultaneous.chain_rows import stands_for_all_chains
from rfreport.evaluation.simultaneous.groups import Declared, Member, cases_of_member
from rfreport.evaluation.simultaneous.taking_turns import IF_AT_ONCE, IF_IN_TURNS, IN_TURNS, code_for_sum_over_limit
from rfreport.evaluation.sources.clearance import Assessed
from rfreport.evaluation.sources.group_terms import trial_share
from rfreport.evaluation.sources.radio_names import family_of, kinds_named_in
from rfreport.evaluation.verdicts import CLEARED
from rfreport.evaluation.wording import fixed, listing
from rfreport.job.names import name_key
from rfreport.rules.numbers import above

_CHAIN = re.compile(
    r"(?<![a-z])(?:(?:ant(?:enna)?|chain|core|port)[ ._-]?[\da-d]|main|aux)(?![a-z\d]| ?[+&])", re.IGNORECASE
)
_BARE_NUMBER = re.compile(r"[\da-d]", re.IGNORECASE)
_ALL_CHAINS = re.compile(r"total|sum|both|all|.*[+&]", re.IGNORECASE)
_BETWEEN_WIFI_BANDS_MHZ = (3000, 5925)


class _Case(NamedTuple):
    """A source with only one of its cases, and the names that the job gives to that case."""

    assessed: Assessed
    name: str
    mode: str
    antenna: str

    @property
    def chain(self) -> str:
        """Such as `Ant 1`, from its antenna or else from its name; empty if neither names one chain."""
        found = _BARE_NUMBER.fullmatch(self.antenna) or _CHAIN.search(self.antenna) or _CHAIN.search(self.name)
        return found[0] if found else ""

    @property
    def antenna_type(self) -> str:
        """The letters of its antenna's name that do not number it."""
        return "".join(re.findall(r"[a-z]{2,}", _CHAIN.sub("", self.antenna).casefold()))

    @property
    def gives_all_chains(self) -> bool:
        """Whether it is a total of MIMO. So are MIMO rows with an antenna each, which another check adds up."""
        if (is_mimo(self.mode) and self.antenna) or _ALL_CHAINS.match(self.antenna):
            return True
        is_total = is_mimo(f"{self.name} {self.mode} {self.antenna}") and not self.chain
        return is_total or stands_for_all_chains(self.assessed.cases[0].source.declared)

    @property
    def is_wifi(self) -> bool:
        """Whether its name or its mode says so."""
        source = self.assessed.cases[0].source.declared.model_copy(update={"band": self.mode})
        return "WLAN" in {family_of(source), *kinds_named_in(f"{self.name} {self.mode}")}

    def is_named_by(self, member: Member) -> bool:
        """Whether a member of a group stands for it."""
        return self.name in member.sources and bool(cases_of_member(self.assessed, member))


def flag_parts_taken_to_take_turns(log: FindingLog, declared: Declared, sources: Iterable[Assessed]) -> None:
    """Name Wi-Fi antennas, and the radios of one source, that are cleared each by itself and not together."""
    # Readings are of a source as a whole, so they cannot be shared out among its rows.
    cleared = [source for source in sources if source.clearance.verdict in CLEARED and not source.measurement]
    for of_regulator in group_by(cleared, lambda source: source.regulator.key).values():
        cases = [case for source in of_regulator for case in _cases(source)]
        wifi = [case for case in cases if case.is_wifi]
        for of_band in group_by(wifi, _wifi_band).values():
            _flag_wifi_antennas(log, declared, of_band)
        for of_source in group_by(cases, lambda case: case.name).values():
            _flag_radios_in_rows(log, declared, of_source)


def _cases(source: Assessed) -> Iterable[_Case]:
    for case in source.cases:
        declared, row = case.source.declared, case.source.at.row
        mode = " ".join(filter(None, (declared.band, row.mode if row else None)))
        yield _Case(replace(source, cases=[case]), declared.name, mode, declared.antenna or "")


def _wifi_band(case: _Case) -> int:
    return bisect.bisect(_BETWEEN_WIFI_BANDS_MHZ, case.assessed.cases[0].source.record.low_mhz)


def _flag_wifi_antennas(log: FindingLog, declared: Declared, cases: Sequence[_Case]) -> None:
    if any(case.gives_all_chains for case in cases):
        return
    in_doubt = [case for case in cases if case.chain and may_be_mimo(f"{case.mode} {case.name}")]
    chains = _worst_of_each(log, group_by(in_doubt, lambda case: name_key(case.chain)).values())
    if len({case.antenna_type for case in chains}) > 1:
        return  # `Antenna 1 (PIFA)` and `Antenna 2 (Dipole)` are alternatives, of which one is fitted
    named = [*declared.standalone, *(member for group in declared.groups for member in group.members)]
    says_mimo = any(is_mimo(f"{case.name} {case.mode}") for case in chains)
    if _are_a_group(declared, chains) or (_names_each_by_itself(named, chains) and not says_mimo):
        return
    if excess := _excess(log, chains):
        names = list(dict.fromkeys(case.name for case in chains))
        detail = f"{listing(names)}, on {listing(case.chain for case in chains)}. {excess}"
        code = "input-missing"
        if not says_mimo:
            is_alone = all(any(map(case.is_named_by, declared.standalone)) for case in chains)
            code = code_for_sum_over_limit(log, is_alone)
        log.flag(code, log.key("sources"), IN_TURNS, detail, f"{IF_AT_ONCE} {IF_IN_TURNS}", source=names)


def _flag_radios_in_rows(log: FindingLog, declared: Declared, cases: Sequence[_Case]) -> None:
    """Wi-Fi and Bluetooth often share one chip. A modem is a radio of its own, so the job must say how it works."""
    of_one_radio = [case for case in cases if len(kinds_named_in(case.mode)) == 1]
    radios = _worst_of_each(log, group_by(of_one_radio, lambda case: listing(kinds_named_in(case.mode))).values())
    if not _are_a_group(declared, radios) and (excess := _excess(log, radios)):
        code, name = "assumption", cases[0].name
        has_modem = any("WWAN" in kinds_named_in(case.mode) for case in radios)
        if has_modem and log.job.config.simultaneous is None and not declared.standalone:
            code = "input-missing"
        cause = "The radios in the rows of one source are taken to transmit one at a time"
        detail = f"{name} has {listing(case.mode for case in radios)}. {excess}"
        remedy = "Make each radio a source, and list their groups. If they never transmit at once, use standalone."
        log.flag(code, log.table("sources"), cause, detail, remedy, source=name)


def _worst_of_each(log: FindingLog, lots: Iterable[Sequence[_Case]]) -> list[_Case]:
    return [max(lot, key=lambda case: trial_share(log, case.assessed)) for lot in lots]


def _are_a_group(declared: Declared, cases: Sequence[_Case]) -> bool:
    return any(_names_each_by_itself(group.members, cases) for group in declared.groups)


def _names_each_by_itself(members: Sequence[Member], cases: Sequence[_Case]) -> bool:
    named = [[case for case in cases if case.is_named_by(member)] for member in members]
    return all([case] in named for case in cases)


def _excess(log: FindingLog, cases: Sequence[_Case]) -> str:
    """A sentence on their sum, if there are several and it is over the limit."""
    total = math.fsum(trial_share(log, case.assessed) for case in cases)
    if len(cases) < 2 or not above(total, 1):
        return ""
    return f"Together they reach {fixed(total * 100, 0, 100)} % of the {cases[0].assessed.regulator.name} limit."
