"""Run with `make mutants`, or as `python -m tools.mutants [FILE, FOLDER or RULE …]`."""

import argparse
import importlib
import random
import sys
import tempfile
from fnmatch import fnmatch
from pathlib import Path

import pytest

from rfreport.api import evaluate, load_job
from rfreport.resources import EXAMPLES
from rfreport.rules import rulebook
from tools.mutants.code import CodeMutant, code_mutants
from tools.mutants.patching import forget_results, module_name
from tools.mutants.records import harmless_mutants, named_in
from tools.mutants.running import Fate, Mutant, MutationRun
from tools.mutants.thresholds import threshold_mutants

EVERYTHING = ["rfreport/rules", "rfreport/evaluation", "*"]
TESTS = ["tests/rules", "tests/evaluation"]


def mutants_of(target: str) -> list[Mutant]:
    """The mutants of a Python file, of a folder, or of the rules whose names match a pattern such as `sar-*`."""
    path = Path(target)
    if path.exists():
        files = sorted(path.rglob("*.py")) or [path]
        return [mutant for file in files for mutant in code_mutants(file)]
    rules = [name for name in rulebook.rule_names() if fnmatch(name, target)]
    if not rules:
        raise SystemExit(f"{target} is no file, folder or rule.")
    return [mutant for rule in rules for mutant in threshold_mutants(rule)]


def _print_outdated(harmless: set[str], mutants: list[Mutant]) -> None:
    """Name the entries of the harmless lists whose code or threshold has changed since they were judged."""
    files_and_rules = {mutant.name.split()[0] for mutant in mutants}
    for name in sorted(harmless - {mutant.name for mutant in mutants}):
        if name.split()[0] in files_and_rules:
            print(f"outdated {name}")


def _warm_up() -> None:
    """Load the libraries, the schemas and the rule tables once, and not again for each mutant."""
    evaluate(load_job(EXAMPLES / "starter-sar"))
    forget_results(lambda module: module != rulebook.__name__)


def main() -> int:
    """Exit with 1 if a mutant is neither killed nor listed as harmless."""
    parser = argparse.ArgumentParser(prog="python -m tools.mutants", description=__doc__)
    parser.add_argument("targets", nargs="*", default=EVERYTHING, help="files, folders, or rules such as 'sar-*'")
    parser.add_argument("--tests", nargs="+", default=TESTS, help="the tests that may kill a mutant")
    parser.add_argument("--sample", type=int, help="try only this many, picked at random")
    parser.add_argument("--seed", type=int, default=0, help="for --sample")
    parser.add_argument("--seconds", type=float, default=60, help="processor time for the tests of one mutant")
    parser.add_argument("--again", type=Path, help="try only the mutants that this earlier output lists")
    options = parser.parse_args()

    everything = [mutant for target in options.targets for mutant in mutants_of(target)]
    harmless = harmless_mutants()
    _print_outdated(harmless, everything)
    mutants = [mutant for mutant in everything if mutant.name not in harmless]
    print(f"{len(everything)} mutants, of which {len(everything) - len(mutants)} are listed as harmless")
    if options.again:
        listed = named_in(options.again)
        mutants = [mutant for mutant in mutants if mutant.name in listed]
    if options.sample and options.sample < len(mutants):
        picked = random.Random(options.seed).sample(range(len(mutants)), options.sample)
        mutants = [mutants[index] for index in sorted(picked)]
    # A function can be changed only once it is loaded, and some modules are loaded late.
    for path in {mutant.path for mutant in mutants if isinstance(mutant, CodeMutant)}:
        importlib.import_module(module_name(path))
    _warm_up()

    run = MutationRun(mutants, options.seconds)
    with tempfile.TemporaryDirectory() as folder:
        quiet = ["-p", "no:terminal", "-p", "no:cacheprovider", "--assert=plain", "--capture=sys"]
        pytest.main([*options.tests, *quiet, f"--basetemp={folder}/tests"], plugins=[run])
    print(f"{run.fates.total()} tried: " + ", ".join(f"{run.fates[f]} {f}" for f in Fate))
    return int(run.fates[Fate.KILLED] < len(mutants))


if __name__ == "__main__":
    sys.exit(main())
