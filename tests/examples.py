"""Copies of the example jobs for a test to change, and ways to pick from results."""

import shutil

from rfreport.api import evaluate, load_job
from rfreport.resources import EXAMPLES
from tools.examples import tables


class JobCopy:
    """Paths are relative to the job; its lab is at ../lab or ../lab-complete."""

    def __init__(self, name, root):
        self.folder = root / name
        shutil.copytree(EXAMPLES / name, self.folder, ignore=shutil.ignore_patterns("out"))
        for lab in ("lab", "lab-complete"):
            shutil.copytree(EXAMPLES / lab, root / lab, dirs_exist_ok=True)

    def rows(self, file):
        return tables.read(self.folder / file)

    def write(self, file, rows):
        tables.write(self.folder / file, rows)

    def set(self, file, line, **cells):
        """A column goes by its name without the unit."""
        rows = self.rows(file)
        for name, value in cells.items():
            column = next((header for header in rows[0] if header.split(" [")[0] == name), None)
            column = column or (f"{name} [dBm]" if name == "power" else name)
            rows[line - 2][column] = str(value)
        self.write(file, rows)

    def drop(self, file, unwanted):
        self.write(file, [row for line, row in enumerate(self.rows(file), 2) if not unwanted(line, row)])

    def replace(self, file, old, new):
        text = (self.folder / file).read_text(encoding="utf-8")
        assert old in text
        (self.folder / file).write_text(text.replace(old, new), encoding="utf-8")

    def append(self, file, text):
        with (self.folder / file).open("a", encoding="utf-8") as stream:
            stream.write(text + "\n")

    def evaluate(self):
        return evaluate(load_job(self.folder))


def errors(results):
    return {f.code for f in results.findings if f.severity == "error" and not f.accepted}


def found(results, code):
    return [finding for finding in results.findings if finding.code == code]


def places(results, code):
    return {(finding.file, finding.line) for finding in found(results, code)}


def required(results):
    return [scan for scan in results.plan if scan.status == "required"]
