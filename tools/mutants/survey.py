"""Runs the tests once, and notes which of them reach each line of code and read each rule."""

import ast
import builtins
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from rfreport.rules import rulebook
from tools.mutants.patching import functions_of, replace_functions


@dataclass
class Survey:
    """Tests go by their number in the session. A subject is a rule's name, or a file and line."""

    reaching: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    seconds: dict[int, float] = field(default_factory=dict)
    failing: list[str] = field(default_factory=list)


def passes(session: pytest.Session, item: pytest.Item, following: pytest.Item | None) -> bool:
    """Run one test. Fixtures that the following test shares stay set up."""
    failed = session.testsfailed
    item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
    return session.testsfailed == failed


def take_survey(session: pytest.Session, files: Sequence[Path]) -> Survey:
    """Call this in a process of its own: it fills caches that would hide a mutant."""
    survey, items, reached = Survey(), session.items, set()
    built_in = rulebook.built_in
    rulebook.built_in = lambda name: reached.add(name) or built_in(name)
    builtins.__reached__ = reached
    for path in files:
        _mark_statements(path)
    for number, item in enumerate(items):
        reached.clear()
        start = time.process_time()
        if not passes(session, item, items[number + 1] if number + 1 < len(items) else None):
            survey.failing.append(item.nodeid)
            continue
        survey.seconds[number] = time.process_time() - start
        for subject in reached:
            survey.reaching[subject].add(number)
    for path in files:
        for line, start in _statement_starts(path).items():
            survey.reaching[f"{path}:{line}"] = survey.reaching[f"{path}:{start}"]
    _share_fixtures(survey, items)
    return survey


def _mark_statements(path: Path) -> None:
    """Make each statement of a file's functions note that it was reached. That is far quicker than tracing."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    functions = list(functions_of(tree))
    for node in [node for function in functions for node in ast.walk(function)]:
        for name in ("body", "orelse", "finalbody"):
            statements = getattr(node, name, None)
            if isinstance(statements, list):
                statements[:] = [each for statement in statements for each in (_mark(path, statement), statement)]
    replace_functions(path, tree, functions)


def _mark(path: Path, statement: ast.stmt) -> ast.stmt:
    subject = f"{path}:{statement.lineno}"
    return ast.parse(f"__reached__.add({subject!r})").body[0]


def _statement_starts(path: Path) -> dict[int, int]:
    """For each line, the first line of the innermost statement that holds it."""
    statements = [node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.stmt)]
    return {line: node.lineno for node in statements for line in range(node.lineno, node.end_lineno + 1)}


def _share_fixtures(survey: Survey, items: Sequence[pytest.Item]) -> None:
    """A test that evaluates nothing itself checks what a shared fixture made, while an earlier test of its file ran."""
    busy = set().union(*survey.reaching.values())
    idle = defaultdict(set)
    slowest = defaultdict(float)
    for number, seconds in survey.seconds.items():
        slowest[items[number].path] = max(slowest[items[number].path], seconds)
    for number in survey.seconds.keys() - busy:
        idle[items[number].path].add(number)
        survey.seconds[number] = slowest[items[number].path]  # run alone, it has to make the fixture
    for subject, numbers in survey.reaching.items():
        shared = (idle[path] for path in {items[number].path for number in numbers})
        survey.reaching[subject] = numbers.union(*shared) & survey.seconds.keys()
