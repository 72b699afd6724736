"""Wall time and peak memory of a command and all its workers."""

import itertools
import os
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

# As after an install, Python may keep our code compiled.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
_SAMPLE_SECONDS = 0.05
_SAMPLES_PER_SEARCH = 10  # looking for workers takes time from the cores that they use


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float | None = None


def program(name: str) -> str:
    return str(Path(sys.executable).with_name(name))


def run(command: Sequence[str | Path]) -> Cost:
    """Memory is the resident size of the process and its descendants, added up and sampled."""
    started, peak, done = time.perf_counter(), [0], threading.Event()
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=ENVIRONMENT)

    def sample() -> None:
        family: list[psutil.Process] = []
        for count in itertools.takewhile(lambda _: not done.wait(_SAMPLE_SECONDS), itertools.count()):
            with suppress(psutil.Error):
                if count % _SAMPLES_PER_SEARCH == 0:
                    family = [process, *process.children(recursive=True)]
                peak[0] = max(peak[0], sum(each.memory_info().rss for each in family))

    threading.Thread(target=sample, daemon=True).start()
    process.communicate()
    seconds = time.perf_counter() - started
    done.set()
    if process.returncode not in ((0, 1) if "check" in command else (0,)):
        raise SystemExit(f"{' '.join(map(str, command))} ended with status {process.returncode}")
    return Cost(seconds, peak[0] / 2**20 or None)


def median(costs: Sequence[Cost]) -> Cost:
    """The middle time, and the highest memory."""
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes or 0 for cost in costs) or None)


class Watching:
    """A running `rfreport build --watch`."""

    def __init__(self, job: Path) -> None:
        command = [program("rfreport"), "build", "--watch", str(job)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT)
        self._wait_for_build()

    def _wait_for_build(self) -> None:
        assert self.process.stdout
        if not any(line.startswith("Watching") for line in self.process.stdout):
            raise SystemExit("rfreport build --watch has ended")

    def time(self, edit: Callable[[], None]) -> Cost:
        started = time.perf_counter()
        edit()
        self._wait_for_build()
        return Cost(time.perf_counter() - started)

    def stop(self) -> None:
        self.process.terminate()
        self.process.communicate()
