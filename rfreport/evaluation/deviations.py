"""Which findings a deviation accepts: those that match its keys, and of these only the ones of one cause."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import Finding
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import listing
from rfreport.job.names import name_key
from rfreport.job.schema import Deviation
from rfreport.rules.sar.positions import position_key

SELECTORS = ("band", "antenna", "mode", "channel", "exposure", "position", "date", "source", "item")
Subject = Mapping[str, tuple[Any, ...]]

# Words such as "the", "is" and "with" say nothing about what a deviation was written for.
_WORD = re.compile(r"[^\W\d_]{4,}")
_SMALL_WORDS = re.compile(r"\b(?:also|been|does|each|from|have|only|than|that|the[ym]|there|this|were|which|with)\b")
_STEM_LETTERS = 5
_ALL_INSTRUMENTS = re.compile(r"\b(?:all|both|each|every|others?|rest|equipment|instruments)\b", re.IGNORECASE)


def selectors_of(deviation: Deviation) -> Subject:
    """The keys by which a deviation names its findings, each with its values."""
    return {name: values for name in SELECTORS if (values := getattr(deviation, name))}


def describe(subject: Subject) -> str:
    """Keys and values in words, as in `band: LTE 2, channel: 18700 or 19100`."""
    return ", ".join(f"{name}: {listing(values, 'or')}" for name, values in subject.items())


def matches(deviation: Deviation, subject: Subject, cause: str) -> bool:
    """Whether a finding about `subject` has one of the values of every key that the deviation gives."""
    selectors = selectors_of(deviation)
    if not selectors and not deviation.cause:
        return False
    if deviation.cause and name_key(deviation.cause) not in name_key(cause):
        return False
    return all(
        _comparable(name, values) & _comparable(name, subject.get(name, ())) for name, values in selectors.items()
    )


def of_named_instruments(deviation: Deviation, known_as: Mapping[Finding, tuple[str, ...]]) -> list[Finding]:
    """The findings that a deviation can be for. `known_as` has each matching one, with the words for its instrument.

    A reason that speaks of the power sensor does not accept the probe whose calibration ran out on the same day.
    """
    named = [
        finding
        for finding, words in known_as.items()
        if any(re.search(rf"\b{re.escape(word)}s?\b", deviation.reason, re.IGNORECASE) for word in words)
    ]
    if not named or deviation.item or _ALL_INSTRUMENTS.search(deviation.reason):
        return list(known_as)
    return [finding for finding, words in known_as.items() if finding in named or not words]


def accepted_by_each(
    deviations: Sequence[Deviation], matching: Mapping[int, list[Finding]]
) -> dict[int, list[Finding]]:
    """Narrow the findings that match each deviation, by its index, to those of one cause.

    Deviations that match a single cause choose first, and then those whose reason is the plainest. Another with the
    same keys takes a cause that is left, unless its reason speaks only of one that is taken.
    """
    causes = {index: list(group_by(findings, _cause_key).values()) for index, findings in matching.items()}
    accepted: dict[int, list[Finding]] = {}
    taken: set[Finding] = set()
    best_fit = {index: _shared_words(deviations[index], findings) for index, findings in matching.items()}
    for index in sorted(causes, key=lambda index: (len(causes[index]), -best_fit[index], index)):
        left = [findings for findings in causes[index] if not taken.issuperset(findings)]
        if best_fit[index]:
            left = [findings for findings in left if _shared_words(deviations[index], findings)]
        accepted[index] = _written_for(deviations[index], left or causes[index])
        taken.update(accepted[index])
    return accepted


def _written_for(deviation: Deviation, causes: list[list[Finding]]) -> list[Finding]:
    """The cause that shares most words with the deviation's reason. Of equals, an error goes before a warning."""

    def fit(findings: list[Finding]) -> tuple[int, bool, str]:
        is_error = any(finding.severity == Severity.ERROR for finding in findings)
        return _shared_words(deviation, findings), is_error, _cause_key(findings[0])

    return max(causes, key=fit)


def _shared_words(deviation: Deviation, findings: Sequence[Finding]) -> int:
    """How many words of the deviation's reason stand in the finding that has most of them."""
    reason = _stems(deviation.reason)
    return max(len(reason & _stems(f"{finding.cause} {finding.detail}")) for finding in findings)


def _cause_key(finding: Finding) -> str:
    """`LTE 2 lacks required scans` and `LTE 4 lacks required scans` are one cause."""
    cause = finding.cause
    names = {str(value) for values in finding.subject.values() for value in values}
    for name in sorted(names, key=len, reverse=True):
        cause = cause.removeprefix(name)
    return re.sub(r"[\d.]+", "", cause)


def _stems(text: str) -> set[str]:
    return {word[:_STEM_LETTERS] for word in _WORD.findall(_SMALL_WORDS.sub("", text.casefold()))}


def _comparable(selector: str, values: Sequence[object]) -> set[object]:
    key = position_key if selector == "position" else name_key
    return {key(value) if isinstance(value, str) else value for value in values}
