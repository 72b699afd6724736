"""What is known about mutants before a run: which are harmless, and which test killed each one last time."""

import re
from pathlib import Path

HARMLESS = Path(__file__).parent / "harmless"
KILLERS = Path(".mutants_cache/killers.tsv")


def harmless_mutants() -> set[str]:
    """The names of the mutants that change no figure and no verdict. In the lists, a `#` line gives the reason."""
    lines = [line for file in HARMLESS.glob("*.txt") for line in file.read_text(encoding="utf-8").splitlines()]
    return {line for line in lines if line and not line.startswith("#")}


def named_in(output: Path) -> set[str]:
    """The names of the mutants that an earlier run printed."""
    lines = output.read_text(encoding="utf-8").splitlines()
    return {re.sub(r"  \(line \d+\)$", "", line.partition(" ")[2]) for line in lines}


def remembered_killers() -> dict[str, str]:
    """For each mutant, the test that killed it last. That test is only tried first; it has to kill again."""
    if not KILLERS.exists():
        return {}
    return dict(line.split("\t", 1) for line in KILLERS.read_text(encoding="utf-8").splitlines())


def remember_killer(mutant: str, test: str) -> None:
    """Appends one line, so that runs side by side and a run that is stopped lose nothing."""
    KILLERS.parent.mkdir(exist_ok=True)
    with KILLERS.open("a", encoding="utf-8") as file:
        file.write(f"{mutant}\t{test}\n")
