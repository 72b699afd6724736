"""What differs between two results.json, which different releases may have written."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from rfreport.evaluation.results import TABLES
from rfreport.revisions.changes import Change, changed_result, was_and_is
from rfreport.revisions.pairing import Pairing, Row

VERDICTS = ("verdict", "group_verdict", "status", "state", "excluded", "required", "in_calibration")
_NO_FIGURES = ("findings", "rules", "plots", "deviations")
# These move when a table is sorted, or when a release words something anew.
_PLACES = ("key", "file", "line", "cell", "origin", "plot", "plots", "flagged", "selected", "highest")
_WORDING = ("title", "rule", "quantity", "statement", "step", "working", "note", "reason", "basis")
_UNCOMPARED = frozenset((*_PLACES, *_WORDING))
_COUNTER = re.compile(r" \(\d+\)$")  # after the key of a row that has a twin
_FILE_AND_LINE = re.compile(r"\S+\.(?:csv|tsv|txt|xlsx|xlsm|yaml)(?::\d+|, [^!]+![A-Z]+\d+)?")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_NOISE = 1e-9


@dataclass
class Moved:
    """`marks` names each figure of the newer results that is new or different, as a review copy takes them."""

    figures: list[Change] = field(default_factory=list)
    verdicts: list[Change] = field(default_factory=list)
    marks: set[tuple[str, str, str]] = field(default_factory=set)

    @property
    def lost_or_altered(self) -> list[Change]:
        """A later release may compute more rows from the same inputs; it must not lose or alter any."""
        return [change for change in (*self.verdicts, *self.figures) if change.kind != "added"]


def result_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Moved:
    """Only the tables and columns that both have are compared."""
    moved = Moved()
    if (old["verdict"], old["draft"]) != (new["verdict"], new["draft"]):
        before, after = (each["verdict"] + (" (a draft)" if each["draft"] else "") for each in (old, new))
        text = f"The verdict {was_and_is(before, after)}"
        moved.verdicts.append(Change("report", "verdict", "changed", text, "verdict", old["verdict"], new["verdict"]))
    for table in TABLES:
        if table in old and table in new and table not in _NO_FIGURES and old[table] != new[table]:
            _compare_table(moved, table, old[table], new[table])
    return moved


def _compare_table(moved: Moved, table: str, old: list[Row], new: list[Row]) -> None:
    shared = [name for name in new[0] if name in old[0] and name not in _UNCOMPARED] if old and new else []

    def content(row: Row) -> str:
        return json.dumps([_comparable(row[name], digits=9) for name in shared])

    rows = Pairing(sorted(old, key=_order), sorted(new, key=_order))
    rows.match(lambda row: (_name(row), content(row)))
    rows.match(_name)
    rows.match(content)  # the key is in other words
    record = TABLES[table].__name__
    for before, after in sorted(rows.pairs, key=lambda pair: _order(pair[1])):
        for name in shared:
            if before[name] != after[name] and not _same(_comparable(before[name]), _comparable(after[name])):
                values = ({**row, "key": _name(row), name: _comparable(row[name])} for row in (before, after))
                (moved.verdicts if name in VERDICTS else moved.figures).append(changed_result(table, name, *values))
                moved.marks.add((record, after["key"], name))
        moved.marks |= {(record, after["key"], name) for name in _WORDING if _has_other_numbers(before, after, name)}
    for row in rows.removed:
        moved.figures.append(Change(table, _name(row), "removed", f"{_name(row)}: removed{_outcome(row)}", old=row))
    for row in rows.added:
        moved.figures.append(Change(table, _name(row), "added", f"{_name(row)}: added{_outcome(row)}", new=row))
        moved.marks |= {(record, row["key"], name) for name in row}


def _has_other_numbers(old: Row, new: Row, name: str) -> bool:
    before, after = old.get(name) or "", new.get(name) or ""
    return before != after and _NUMBER.findall(before) != _NUMBER.findall(after)


def _name(row: Row) -> str:
    return _COUNTER.sub("", row["key"])


def _order(row: Row) -> tuple[str, list[float]]:
    return _name(row), [value for name, value in row.items() if isinstance(value, float)]


def _outcome(row: Row) -> str:
    return next((f" ({row[name]})" for name in VERDICTS if isinstance(row.get(name), str)), "")


def _comparable(value: Any, digits: int | None = None) -> Any:
    if isinstance(value, list):
        return [_comparable(item, digits) for item in value]
    if isinstance(value, dict):
        return {name: _comparable(item, digits) for name, item in value.items() if name not in _UNCOMPARED}
    return float(f"{value:.{digits}g}") if digits and type(value) in (int, float) else value


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        return all(_same(old[name], new[name]) for name in old if name in new)
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=_NOISE, abs_tol=_NOISE**2)
    return bool(old == new)


def finding_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Change]:
    """A finding is the same one while its code and subject are, however it is worded and wherever its row lies."""

    def subject(row: Row) -> tuple[Any, ...]:
        return row["code"], row["severity"], row["accepted"], _FILE_AND_LINE.sub("", row["about"])

    def relevant(results: Mapping[str, Any]) -> list[Row]:
        # A file that is not used is no part of a revision.
        return [row for row in results["findings"] if row["code"] != "unused-input"]

    rows = Pairing(relevant(old), relevant(new))
    rows.match(lambda row: (subject(row), _FILE_AND_LINE.sub("", row["detail"])))
    rows.match(subject)
    for row in rows.removed:
        yield Change("findings", row["code"], "removed", f"gone: {_finding(row)}", old=row)
    for row in rows.added:
        yield Change("findings", row["code"], "added", f"new: {_finding(row)}", new=row)


def _finding(row: Row) -> str:
    return f"{'accepted' if row['accepted'] else row['severity']} {row['code']}: {row['cause']}. {row['detail']}"
