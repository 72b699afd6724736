"""What a command has to say about one job, kept until it is shown."""

import errno
import os
from dataclasses import dataclass

from rfreport.cli import terminal
from rfreport.errors import InputError, RfreportError

FAILED, UNUSABLE_INPUT, OUR_FAULT = 1, 2, 3


@dataclass(frozen=True)
class Outcome:
    """`summary` is the verdict and what goes with it, for a table of many jobs."""

    status: int
    text: str = ""
    complaint: str = ""
    summary: tuple[str, ...] = ()

    def show(self) -> int:
        """Print the outcome, and return its exit status."""
        if self.text:
            terminal.say(self.text)
        if self.complaint:
            terminal.complain(self.complaint)
        return self.status


def failure(error: Exception) -> Outcome:
    """What to say about an error that ended a command."""
    if isinstance(error, InputError):
        problems = terminal.count(len(error.problems), "problem")
        return Outcome(UNUSABLE_INPUT, "", f"{error}\n\nThe input cannot be used: {problems}.", ("unusable", problems))
    if isinstance(error, RfreportError):
        return Outcome(FAILED, "", str(error), ("not written", ""))
    if isinstance(error, OSError):
        remedy = "Check the folder and your right to use it."
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            remedy = "The disk is full. Free some space and try again."
        complaint = f"{error.filename or 'A file'}: {error.strerror or error}. {remedy}"
        return Outcome(FAILED, "", complaint, ("not written", ""))
    if os.environ.get("RFREPORT_DEBUG"):
        raise error
    complaint = (
        f"rfreport has a fault of its own ({type(error).__name__}: {error}). The earlier output is unchanged.\n"
        "Please report it. With RFREPORT_DEBUG=1 in the environment, the command shows where it is."
    )
    return Outcome(OUR_FAULT, "", complaint, ("fault in rfreport", ""))
