"""rfreport verify."""

import argparse

from rfreport.cli import terminal
from rfreport.cli.outcome import FAILED
from rfreport.revisions.verifying import Verification, verify

_MOST_FIGURES = 20


def run(options: argparse.Namespace) -> int:
    verifications = verify(options.job, options.version)
    terminal.say("\n".join(map(_describe, verifications)))
    return 0 if all(each.passed for each in verifications) else FAILED


def _describe(verification: Verification) -> str:
    version, revision, figures = verification.version, verification.revision, verification.figure_faults
    if verification.passed and revision:
        return (
            f"Version {version} is intact: its {len(revision.files)} files match the manifest, "
            f"and its inputs give its figures (fingerprint {revision.fingerprint})."
        )
    lines = [f"Version {version} does not verify:", *verification.file_faults, *figures[:_MOST_FIGURES]]
    if len(figures) > _MOST_FIGURES:
        lines.append(f"and {len(figures) - _MOST_FIGURES} more.")
    if not verification.file_faults:
        lines.append(
            "To do: its files match the manifest, so either this release of rfreport computes otherwise than the one "
            "that manifest.json names, or the manifest was edited too. Compare the folder with a backup; "
            "if it is the same, have the figures reviewed."
        )
    elif revision:
        lines.append("To do: restore the folder from a backup. A correction belongs in the job, as a new revision.")
    return "\n  ".join(lines)
