"""A pytest plug-in that, in place of running the tests, runs them against each mutant."""

import gc
import os
import pickle
import re
import signal
import sys
import time
import traceback
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Any

import pytest

from tools.mutants.code import CodeMutant
from tools.mutants.patching import loaded_functions
from tools.mutants.records import remember_killer, remembered_killers
from tools.mutants.survey import Survey, passes, take_survey
from tools.mutants.thresholds import ThresholdMutant

Mutant = CodeMutant | ThresholdMutant
_SECONDS_OF_A_HANG = 20  # of processor time in one test


class Fate(StrEnum):
    """What became of a mutant."""

    KILLED = "killed"
    SURVIVED = "survived"
    UNDECIDED = "undecided"  # it outlived its time, with tests left to try
    UNREACHED = "unreached"


@dataclass
class MutationRun:
    """`seconds` is the processor time after which no further test is started for one mutant."""

    mutants: Sequence[Mutant]
    seconds: float
    fates: Counter[Fate] = field(default_factory=Counter)
    _killers: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # by function or rule
    _last_killer: dict[str, int] = field(default_factory=dict)  # by mutant, from earlier runs

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        """Take the survey, then try each mutant and print those that no test notices."""
        files = sorted({mutant.path for mutant in self.mutants if isinstance(mutant, CodeMutant)})
        loaded_functions()
        survey = _forked(lambda: take_survey(session, files))
        if survey is None or session.testsfailed:
            raise SystemExit("The tests cannot be run. Run pytest to see why.")
        for name in survey.failing:
            print(f"left out, as it fails without a mutant: {name}")
        gc.freeze()  # or each fork copies the whole heap when it first collects
        numbers = {item.nodeid: number for number, item in enumerate(session.items)}
        self._last_killer = {name: numbers[test] for name, test in remembered_killers().items() if test in numbers}
        for mutant in self.mutants:
            fate = self._try(session, mutant, survey)
            self.fates[fate] += 1
            if fate is not Fate.KILLED:
                print(f"{fate} {mutant}", flush=True)
        return True

    def _likely_killers_first(self, session: pytest.Session, mutant: Mutant, survey: Survey) -> list[int]:
        """The tests that reach a mutant: the one that killed it last time, then those that seem to be about it.

        Such a test has killed a neighbour, takes a branch of the function that few others take, or shares words
        with the mutant.
        """
        reaching = survey.reaching.get(mutant.subject, set())
        branches = sorted((survey.reaching.get(subject, set()) for subject in mutant.neighbours), key=len, reverse=True)
        company = {number: len(tests) for tests in branches for number in tests}
        words, killers = _words(mutant.name), self._killers[mutant.neighbours[0]]

        def cost(number: int) -> float:
            shared = len(words & _words(session.items[number].nodeid))
            return survey.seconds[number] * company[number] / 3**shared

        first = [number for number in (self._last_killer.get(mutant.name), *killers) if number in reaching]
        return list(dict.fromkeys([*first, *sorted(reaching, key=cost)]))

    def _try(self, session: pytest.Session, mutant: Mutant, survey: Survey) -> Fate:
        order = self._likely_killers_first(session, mutant, survey)
        if not order:
            return Fate.UNREACHED
        outcome = _forked(lambda: _first_failure(session, mutant, order, self.seconds))
        if outcome is None:
            print(f"hangs, and so is killed: {mutant}", flush=True)
            return Fate.KILLED
        if isinstance(outcome, Fate):
            return outcome
        self._killers[mutant.neighbours[0]].insert(0, outcome)
        killer = session.items[outcome]
        # A test from outside the project will be gone by the next run, and must not displace one that stays.
        if self._last_killer.get(mutant.name) != outcome and killer.path.is_relative_to(Path.cwd()):
            remember_killer(mutant.name, killer.nodeid)
        return Fate.KILLED


@cache
def _words(text: str) -> frozenset[str]:
    """The first five letters of each word, so that `repeats` meets `repeated`."""
    return frozenset(word[:5] for word in re.findall(r"[a-z]{4,}", text)) - {"evalu", "rfrep", "tests"}


def _first_failure(session: pytest.Session, mutant: Mutant, numbers: Sequence[int], seconds: float) -> int | Fate:
    """The number of the first test that fails, or else how the mutant got away."""
    mutant.apply()
    items = [session.items[number] for number in numbers]
    for number, item, following in zip(numbers, items, [*items[1:], None], strict=True):
        if time.process_time() > seconds:
            return Fate.UNDECIDED
        signal.setitimer(signal.ITIMER_PROF, _SECONDS_OF_A_HANG)
        if not passes(session, item, following):
            return number
    return Fate.SURVIVED


def _forked(work: Callable[[], Any]) -> Any:
    """What `work` returns in a copy of this process; None if that copy is killed."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(work(), pipe)
        except BaseException:
            traceback.print_exc(file=sys.__stderr__)
            os._exit(1)
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        answer = pipe.read()
    if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) > 0:
        raise SystemExit("The mutation tester itself failed. That must not count as a killed mutant.")
    return pickle.loads(answer) if answer else None
