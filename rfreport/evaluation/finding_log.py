"""Collects the findings of one evaluation, and applies the job's deviations to them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from rfreport.evaluation import deviations
from rfreport.evaluation.codes import CODES, ERRORS, NEVER_ACCEPTED
from rfreport.evaluation.deviations import SELECTORS, Subject
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.records import AcceptedDeviation, Finding
from rfreport.evaluation.verdicts import Severity
from rfreport.evaluation.wording import Located, listing, place
from rfreport.job.model import Job
from rfreport.rules.rulebook import Rulebook

_Identity = tuple[str, str, str, str]  # code, place, cause and detail


@dataclass(frozen=True)
class Place:
    """A file, with the line or the cell where there is one."""

    file: str
    line: int | None = None
    cell: str | None = None


@dataclass(frozen=True)
class _Entry:
    """A finding before deviations are applied, with the indexes of those whose keys match it."""

    finding: Finding
    matching: tuple[int, ...]
    is_acceptable: bool
    known_as: tuple[str, ...]

    @property
    def weight(self) -> tuple[bool, bool, bool]:
        """Grows with how firmly the finding stands in the way of a pass."""
        return self.finding.severity == Severity.ERROR, not self.matching, not self.is_acceptable


class FindingLog:
    """The findings of one stage of the evaluation, and the rules that it relied on."""

    def __init__(self, job: Job, book: Rulebook) -> None:
        self.job = job
        self.book = book
        self.rules_relied_on: set[str] = set()
        self._entries: dict[_Identity, _Entry] = {}
        self._open_errors: set[str] | None = None  # their places; worked out when asked for

    def rely_on(self, *rules: str) -> None:
        """Note that a figure or a verdict rests on these rules, so that the report lists them."""
        self.rules_relied_on.update(rules)

    def include(self, *others: "FindingLog") -> None:
        """Take over what other stages found. A finding that two stages made is kept once."""
        for other in others:
            for identity, entry in other._entries.items():
                self._keep(identity, entry)
            self.rules_relied_on |= other.rules_relied_on

    def _keep(self, identity: _Identity, entry: _Entry) -> None:
        """Of findings that read the same, the weightiest is kept, so that a milder one cannot hide it."""
        if identity not in self._entries or entry.weight > self._entries[identity].weight:
            self._entries[identity] = entry
            self._open_errors = None

    def key(self, *path: str | int) -> Place:
        """The place of a key in job.yaml."""
        return Place(self.job.key_places.name, *self.job.key_places.place_of(*path))

    def table(self, name: str) -> Place:
        """The file of a table, or the name that it would have."""
        files: tuple[str, ...] = getattr(self.job, name).files
        keys = self.job.key_places
        if keys.is_workbook and files in ((), (keys.name,)):
            return Place(keys.name, cell=f"{name}!A1")
        return Place(next(iter(files), f"{name}.csv"))

    def scans_of(self, band: str | None, exposure: str | None = None) -> Place:
        """The file in which a scan of this band belongs: that of its other scans, if possible in the same exposure."""
        if len(self.job.sar.files) < 2:
            return self.table("sar")
        of_band = [row for row in self.job.sar if row.band == band and not row.purpose and not row.restates]
        of_exposure = [row for row in of_band if row.exposure == exposure]
        for row in of_exposure or of_band:
            return Place(row.file)
        return self.table("sar")

    def flag(
        self,
        code: str,
        at: Located,
        cause: str,
        detail: str,
        remedy: str,
        *,
        rule: str | None = None,
        severity: Severity | None = None,
        about: object = None,
        acceptable: object = True,
        formerly: str | None = None,
        known_as: tuple[str, ...] = (),
        **selectors: Any,
    ) -> bool:
        """Record a finding, and say whether a deviation matches it.

        A deviation names it by `selectors`, and by the attributes of those names that `about` and `at` have.
        No deviation accepts a finding that is not `acceptable`. `formerly` is the code that the same finding had in
        an earlier release, which stored deviations still use. `known_as` are the words by which the reason of a
        deviation can single out the instrument that the finding is about.
        """
        identity = (code, place(at), cause, detail)
        subject = _subject((at, about), selectors)
        is_acceptable = bool(acceptable) and code not in NEVER_ACCEPTED
        matching = self._matching((code, formerly), subject, cause) if is_acceptable else ()
        citation = self.book.cite(rule) if rule else None
        key, detail, remedy = f"{code}: {detail}", self._reworded(detail), self._reworded(remedy)
        finding = Finding(
            key=key,
            file=at.file,
            line=at.line,
            cell=at.cell,
            code=code,
            severity=severity or Severity.error_if(code in ERRORS),
            accepted=False,
            message=" ".join(filter(None, (f"{cause}.", detail, citation and f"Rule: {citation}.", remedy))),
            cause=cause,
            detail=detail,
            remedy=remedy,
            rule=citation,
            about=deviations.describe({name: values[:1] for name, values in subject.items()}),
            subject=subject,
        )
        self._keep(identity, _Entry(finding, matching, is_acceptable, known_as))
        return bool(matching)

    def _reworded(self, text: str) -> str:
        """Messages name job.yaml and lab.yaml; a lab that keeps its keys in workbooks must be sent to those."""
        if self.job.lab:
            text = self.job.lab.key_places.reworded(text)
        return self.job.key_places.reworded(text)

    def would_accept(self, code: str, cause: str, **selectors: Any) -> bool:
        """Whether a deviation would match a finding with this code, cause and keys."""
        return bool(self.job.config.deviations and self._matching((code,), _subject((), selectors), cause))

    def split_by_deviations(
        self, code: str, cause: str, key: str, values: Iterable[Any], **selectors: Any
    ) -> list[list[Any]]:
        """Split the values of one key into those that a deviation names, and the others.

        Each lot needs a finding of its own, or a deviation for one value would accept them all.
        """
        lots = group_by(values, lambda value: self.would_accept(code, cause, **{key: value}, **selectors))
        return list(lots.values())

    def has_open_error(self, row: Located) -> bool:
        """Whether an error that no deviation accepts points to this row."""
        if self._open_errors is None:
            accepted = {finding for findings in self._accepted_by_each().values() for finding in findings}
            self._open_errors = {
                at
                for (_, at, _, _), entry in self._entries.items()
                if entry.finding.severity == Severity.ERROR and entry.finding not in accepted
            }
        return place(row) in self._open_errors

    def has_open_code(self, *codes: str) -> bool:
        """Whether an error with one of these codes is open anywhere."""
        return any(
            each.code in codes and each.severity == Severity.ERROR and not each.accepted for each in self._settled()
        )

    def accepted_with(self, code: str) -> dict[int, list[Finding]]:
        """The findings with this code that each deviation accepts, by the index of that deviation."""
        accepted = self._accepted_by_each().items()
        return {index: [finding for finding in findings if finding.code == code] for index, findings in accepted}

    def findings(self) -> list[Finding]:
        """Open errors, then warnings, then what deviations accept; within each by code, cause and place."""
        return sorted(
            self._settled(),
            key=lambda f: (f.accepted, f.severity, CODES.index(f.code), f.cause, f.file, f.line or 0, f.detail),
        )

    def close_deviations(self) -> Iterator[AcceptedDeviation]:
        """The deviations that accept something. Each of the others gets a warning."""
        accepted = self._accepted_by_each()
        for index, deviation in enumerate(self.job.config.deviations):
            at = self.key("deviations", index)
            scope = deviations.describe(deviations.selectors_of(deviation)) or f"cause: {deviation.cause}"
            if index in accepted:
                yield AcceptedDeviation(
                    key=f"{deviation.code} ({scope})",
                    file=at.file,
                    line=at.line,
                    cell=at.cell,
                    code=deviation.code,
                    scope=scope,
                    reason=deviation.reason,
                    findings=len(accepted[index]),
                )
            elif deviation.code != "deviation-unused":
                detail = f"{deviation.code} ({scope}): {self._why_unused(index)}"
                remedy = "Correct the deviation, or remove it."
                self.flag("deviation-unused", at, "A deviation accepts nothing", detail, remedy, item=deviation.code)

    def _matching(self, codes: tuple[str | None, ...], subject: Subject, cause: str) -> tuple[int, ...]:
        return tuple(
            index
            for index, deviation in enumerate(self.job.config.deviations)
            if deviation.code in codes and deviations.matches(deviation, subject, cause)
        )

    def _accepted_by_each(self) -> dict[int, list[Finding]]:
        matching: dict[int, dict[Finding, tuple[str, ...]]] = defaultdict(dict)
        for entry in self._entries.values():
            for index in entry.matching:
                matching[index][entry.finding] = entry.known_as
        listed = self.job.config.deviations
        meant = {index: deviations.of_named_instruments(listed[index], found) for index, found in matching.items()}
        return deviations.accepted_by_each(listed, meant)

    def _settled(self) -> Iterator[Finding]:
        """Each finding with the deviation that accepts it, or with the reason why a matching one does not."""
        accepted = self._accepted_by_each()
        accepting = {finding: index for index in sorted(accepted, reverse=True) for finding in accepted[index]}
        for entry in self._entries.values():
            finding = entry.finding
            if finding in accepting:
                yield replace(finding, accepted=True, reason=self.job.config.deviations[accepting[finding]].reason)
            elif entry.matching and finding.severity == Severity.ERROR:
                advice = self._how_to_accept(entry, accepted)
                yield replace(finding, remedy=finding.remedy + advice, message=finding.message + advice)
            else:
                yield replace(finding)

    def _how_to_accept(self, entry: _Entry, accepted: Mapping[int, list[Finding]]) -> str:
        """For a finding whose keys match a deviation that has taken another."""
        index = entry.matching[0]
        finding, taken = entry.finding, accepted[index][0]
        purpose, key = f'"{taken.cause}"', f"cause: {finding.cause}"
        if entry.known_as and taken.cause == finding.cause:
            purpose, key = str(taken.subject["item"][0]), f"item: {finding.subject['item'][0]}"
        return (
            f" A deviation accepts one cause, and the one at {place(self.key('deviations', index))} is taken "
            f"to be for {purpose}. To accept this too, add one with {key}."
        )

    def _why_unused(self, index: int) -> str:
        deviation = self.job.config.deviations[index]
        if deviation.code in NEVER_ACCEPTED:
            return "no deviation can accept this code."
        if deviation.code not in CODES:
            return "there is no such code."
        of_code = [entry for entry in self._entries.values() if entry.finding.code == deviation.code]
        for entry in of_code:
            if not entry.is_acceptable and deviations.matches(deviation, entry.finding.subject, entry.finding.cause):
                return f'no deviation can accept "{entry.finding.cause}".'
        still_open = sorted({f"({entry.finding.about})" for entry in of_code if not entry.matching})
        if not still_open:
            return "no finding with this code is open."
        return f"it matches none of the open findings, such as {listing(still_open[:3])}."


def _subject(rows: tuple[object, ...], given: Mapping[str, Any]) -> Subject:
    """The values of each key by which a deviation can name a finding."""
    subject = {}
    for name in SELECTORS:
        values: list[Any] = []
        for named in (given.get(name), *(getattr(row, name, None) for row in rows)):
            values += named if isinstance(named, tuple | list) else [named]
        if known := tuple(dict.fromkeys(value for value in values if value is not None)):
            subject[name] = known
    return subject
