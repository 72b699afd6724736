"""The mutation tester finds a gap in a test, and none where there is none."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork")

WEAK_TEST = """
from rfreport.rules.numbers import percent_off
from rfreport.rules.rulebook import Rulebook

def test_only_on_target():
    assert percent_off(5, 5) == 0
    assert Rulebook()["density-total-ratio"]["limit"] < 2
"""


def test_it_names_the_mutants_that_a_weak_test_lets_live(tmp_path):
    (tmp_path / "test_weak.py").write_text(WEAK_TEST)
    targets = ["rfreport/rules/numbers.py", "density-total-ratio"]
    command = [sys.executable, "-m", "tools.mutants", *targets, "--tests", str(tmp_path / "test_weak.py")]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    survivors = [
        line.partition(": ")[2].split("  (line")[0] for line in done.stdout.splitlines() if line.startswith("survived")
    ]
    assert done.returncode == 1
    assert "100  ->  101" in survivors and "1  ->  0" in survivors
    assert "value - target  ->  value + target" not in survivors and "1  ->  2" not in survivors
    assert "unreached rfreport/rules/numbers.py" in done.stdout
