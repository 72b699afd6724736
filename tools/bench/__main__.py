"""make bench. `python -m tools.bench --large` adds the scaled jobs, which take some minutes."""

import itertools
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pikepdf

from rfreport.resources import EXAMPLES
from tools.bench import large_jobs
from tools.bench.measuring import Cost, Watching, median, program, run
from tools.examples import tables

RUNS = 5


class Subject:
    """A copy of an example, built once, with the plain WeasyPrint run that its times are a share of."""

    def __init__(self, root: Path, example: str, title: str, runs: int, change: Callable[[Path], None] | None = None):
        self.job, self.runs = root / title.replace(" ", "-"), runs
        shutil.copytree(EXAMPLES / example, self.job, ignore=shutil.ignore_patterns("out"))
        if change:
            change(self.job)
        plain = [program("weasyprint"), self.job / "out" / "report.html", root / "plain.pdf"]
        # In turns, so that a machine whose speed wanders slows both alike.
        builds, plain_runs = zip(*((self._cold_build(), run(plain)) for _ in range(runs)), strict=True)
        self.cold, self.baseline = median(builds), median(plain_runs)
        with pikepdf.open(self.job / "out" / "report.pdf") as pdf:
            self.pages = len(pdf.pages)
        print(f"\n{title}: {self.pages} pages, {self.cold.seconds / self.pages:.3f} s a page")
        self.show("plain weasyprint", self.baseline)
        self.show("cold build", self.cold)

    def _cold_build(self) -> Cost:
        shutil.rmtree(self.job / "out", ignore_errors=True)
        return self.command("build")

    def _repeated(self, measure: Callable[[], Cost]) -> Cost:
        return median([measure() for _ in range(self.runs)])

    def command(self, name: str) -> Cost:
        return run([program("rfreport"), name, self.job])

    def show(self, case: str, cost: Cost) -> None:
        memory = f"{cost.megabytes:5.0f} MB" if cost.megabytes else ""
        print(f"  {case:34}{cost.seconds:7.2f} s {cost.seconds / self.baseline.seconds:6.2f} {memory}", flush=True)

    def show_corrections(self) -> None:
        steps = itertools.count(1)

        def correct() -> None:
            rows = tables.read(self.job / "sar.csv")
            rows[3]["sar_1g [W/kg]"] = f"{0.2 + next(steps) / 1000:.3f}"
            if "reported_sar [W/kg]" in rows[3]:
                rows[3]["reported_sar [W/kg]"] = ""
            tables.write(self.job / "sar.csv", rows)

        def corrected_build() -> Cost:
            correct()
            return self.command("build")

        self.show("one SAR value corrected", self._repeated(corrected_build))
        self.show("nothing changed", self._repeated(lambda: self.command("build")))
        self.show("check", self._repeated(lambda: self.command("check")))
        watching = Watching(self.job)
        try:
            self.show("one SAR value corrected, --watch", self._repeated(lambda: watching.time(correct)))
        finally:
            watching.stop()

    def show_office_suite(self) -> None:
        """The export of the same report, once it has been opened from report.html and saved as a text document."""
        office, folder = shutil.which("soffice"), self.job / "out" / "office"
        if office is None:
            return
        headless = [office, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        html = ["--infilter=HTML (StarWriter)", "--convert-to", "odt", "--outdir", folder]
        run([*headless, *html, self.job / "out" / "report.html"])
        export = [*headless, "--convert-to", "pdf", "--outdir", folder, folder / "report.odt"]
        self.show("LibreOffice export", self._repeated(lambda: run(export)))


def main() -> None:
    print("Each line: wall time, its share of the plain weasyprint run, and peak memory with workers.")
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for lab in ("lab", "lab-complete"):
            shutil.copytree(EXAMPLES / lab, root / lab)
        dongle = Subject(root, "lte-dongle-as-typed", "dongle as typed", RUNS)
        dongle.show_corrections()
        dongle.show_office_suite()
        Subject(root, "ble-exemption", "BLE exemption", RUNS)
        Subject(root, "lte-dongle", "flagship", 3)
        Subject(root, "handset", "handset", 1).show_corrections()
        if "--large" in sys.argv:
            for times in (10, 20):
                grow = partial(large_jobs.repeat_on_antennas, times=times)
                Subject(root, "lte-dongle-as-typed", f"dongle with {times} times its rows", 1, grow)
            grow = partial(large_jobs.add_plots_and_photos, each=200)
            Subject(root, "handset", "handset with 200 plots and 200 photos", 1, grow)


if __name__ == "__main__":
    main()
