"""rfreport clean: removes the outputs of a job."""

import argparse
import shutil

from rfreport.cli import terminal
from rfreport.render.edited_files import RECORD, is_edited, recorded_tables
from rfreport.render.output import LOCK, locked
from rfreport.resources import CACHE
from rfreport.revisions.building import OUTPUTS, output_folder


def run(options: argparse.Namespace) -> int:
    """Remove what a build or a plan can write again. What a person has typed or put there stays."""
    folder = output_folder(options.job, options.out)
    if not folder.is_dir():
        return 0
    with locked(folder):
        for name in dict.fromkeys([*OUTPUTS, *recorded_tables(folder)]):
            if not is_edited(folder, name):
                (folder / name).unlink(missing_ok=True)
        shutil.rmtree(folder / CACHE, ignore_errors=True)
    kept = sorted(path.name for path in folder.iterdir() if path.name not in (LOCK, RECORD))
    if kept:
        terminal.say(f"Kept in {folder}, as a person may have typed in them: {', '.join(kept)}.")
    else:
        shutil.rmtree(folder)
    return 0
