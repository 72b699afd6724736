"""What the rest of a job says that helps to read its tables."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from rfreport.job.folder import Folder, Log
from rfreport.job.scans.printouts import read_scans
from rfreport.job.schema import JobFile
from rfreport.job.values.dates import DateOrder


@dataclass(frozen=True)
class Hints:
    """`states` is None where there is no job to ask; it is empty for a job that declares no power state."""

    date_order: DateOrder | None = None
    days: tuple[dt.date, ...] = ()  # on which the job says that it was tested
    window: tuple[dt.date, dt.date] = (dt.date.min, dt.date.max)  # from the sample's arrival to the report's issue
    printed_days: Callable[[], Iterable[dt.date]] = tuple  # those of the printouts, which take time to read
    distances_mm: Mapping[str, float] = field(default_factory=dict)  # by exposure
    states: tuple[str, ...] | None = None
    # The modes of each band. They are known only once the other tables have been read.
    measured_modes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


NO_HINTS = Hints()


def hints_from(config: JobFile | None, date_order: DateOrder | None, folder: Folder) -> Hints:
    """The hints of a job. `config` is None if job.yaml could not be read."""
    hints = Hints(date_order, printed_days=partial(_printed_days, folder))
    if config is None:
        return hints
    hints = replace(hints, days=config.report.tested, window=config.report.test_window)
    if config.sar is None:
        return hints
    distances_mm: dict[str, float] = {name: each.distance for name, each in config.sar.exposures.items()}
    return replace(hints, distances_mm=distances_mm, states=tuple(config.sar.states))


def _printed_days(folder: Folder) -> list[dt.date]:
    unheard = Folder(folder.root, Log())  # their faults are reported when the job reads them
    scans = read_scans(unheard, unheard.files_under("scans"), "")
    return [printout.date for printout in scans.printouts if printout.date]
