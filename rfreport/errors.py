"""The errors that end a command with a message and no traceback."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One thing that makes the input unusable. The message gives the value seen and what to do."""

    file: str
    message: str
    line: int | None = None
    cell: str | None = None

    def __str__(self) -> str:
        return f"{describe_place(self.file, self.line, self.cell)}: {self.message}"


def describe_place(file: str, line: int | None, cell: str | None = None) -> str:
    """`sar.csv:14`, or for a workbook `powers.xlsx, FDD2!G7`."""
    if cell:
        return f"{file}, {cell}"
    return f"{file}:{line}" if line else file


class RfreportError(Exception):
    """Base of the errors whose message is meant for the user."""


class InputError(RfreportError):
    """The job cannot be used; `problems` lists every reason."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


class OutputError(RfreportError):
    """The output could not be made or written. The earlier output is as it was."""


class RefusedError(RfreportError):
    """The step is not allowed in the job's state, such as issuing a draft."""
