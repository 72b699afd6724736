"""What a source declares in job.yaml or in its name, and none of its cases evaluates: an antenna or a band."""

from collections.abc import Sequence

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.module_bands import bands_in_list
from rfreport.evaluation.sources import radio_names
from rfreport.evaluation.sources.antennas import worst_antenna
from rfreport.evaluation.wording import listing, plain
from rfreport.job.model import SourceCase
from rfreport.job.names import name_key
from rfreport.job.source_schema import Source
from rfreport.rules.numbers import above
from rfreport.rules.technologies import known_band


def flag_left_over(log: FindingLog, cases: Sequence[SourceCase]) -> None:
    """Name the antennas and frequencies that drop out. `cases` are all those of one source."""
    _flag_antennas_in_no_row(log, cases)
    _flag_frequencies_in_no_case(log, cases)


def _flag_antennas_in_no_row(log: FindingLog, cases: Sequence[SourceCase]) -> None:
    """A row that names one of the alternatives takes that one. It stands for those with no higher gain."""
    source = cases[-1].before_row
    if source is None:
        return
    evaluated = {name_key(each.name) for case in cases for each in case.declared.antennas}
    left = tuple(each for each in source.antennas if name_key(each.name) not in evaluated)
    worst_left = worst_antenna(source.model_copy(update={"antennas": left, "gain": None}))
    gains = [antenna.net_gain_db for case in cases if (antenna := worst_antenna(case.declared))]
    if worst_left and above(worst_left.net_gain_db, max(gains)):
        cause = "A source's antenna is not evaluated"
        detail = f"{source.name}: no row is on {worst_left.name}, which has the highest gain."
        remedy = "Add its rows, or leave the antenna of a row blank, so that the highest gain counts."
        log.flag(
            "input-missing", log.table("sources"), cause, detail, remedy, source=source.name, antenna=worst_left.name
        )


def _flag_frequencies_in_no_case(log: FindingLog, cases: Sequence[SourceCase]) -> None:
    evaluated = [(case.frequency.low_mhz, case.frequency.high_mhz) for case in log.job.source_cases]
    declared = _declared_parts(cases[0].name, cases[-1].before_row)
    lacking = [
        name for name, ranges in declared.items() if not any(radio_names.overlaps(ranges, *each) for each in evaluated)
    ]
    if lacking:
        cause = "A frequency that a source declares is not evaluated"
        detail = f"{cases[0].name}: nothing is at {listing(lacking)}."
        remedy = "Add a row or a source for that band. If the device does not use it, correct the source."
        log.flag("assumption", cases[0], cause, detail, remedy, source=cases[0].name)


def _declared_parts(name: str, in_job_file: Source | None) -> dict[str, Sequence[radio_names.Range]]:
    """What a name such as `Wi-Fi 2.4/5 GHz` or `LTE B2/B12` lists, and the ends of a range that rows replace."""
    frequencies = radio_names.frequencies_named_in(name)
    bands = filter(None, map(known_band, bands_in_list(name)))
    lists: list[dict[str, Sequence[radio_names.Range]]] = [
        {f"{plain(mhz)} MHz": [near] for mhz, near in frequencies.items()},
        {band.name: [(band.low_mhz, band.high_mhz)] for band in bands},
        {word: radio.ranges for word, radio in radio_names.radios_named_in(name).items()},
    ]
    # A name that lists only one is held against each case elsewhere.
    parts = {part: ranges for each in lists if len(each) > 1 for part, ranges in each.items()}
    if in_job_file and (whole := in_job_file.frequency):
        parts |= {f"{plain(mhz)} MHz": [radio_names.around(mhz)] for mhz in (whole.low_mhz, whole.high_mhz)}
    return parts
