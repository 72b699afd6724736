"""The liquid values that a printout was evaluated with, against those that were verified.

`each` is a row of the frame of scans or of system checks that has a printout and a tissue verification.
"""

from collections.abc import Sequence
from typing import Any

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.sar import window
from rfreport.evaluation.sar.liquids import QUANTITIES, point_of
from rfreport.evaluation.wording import listing, place, plain, short
from rfreport.job.rows import TissueRow
from rfreport.rules.numbers import above, interpolate
from rfreport.rules.rulebook import Rulebook
from rfreport.rules.sar import tissue

SAME_FREQUENCY_MHZ = 0.5  # printouts round a frequency to whole MHz


def compare_liquid(log: FindingLog, each: Any, of_the_day: Sequence[TissueRow]) -> None:
    """Flag other values at the printout's frequency. Away from a reading, the liquid's slope is allowed for."""
    printout = each.printout
    frequency = printout.frequency_mhz or each.verification.frequency_mhz
    readings = _readings_around(log, each, of_the_day, frequency)
    if not any(_is_near(log.book, reading, frequency) for reading in readings):
        return
    faults = []
    for name in QUANTITIES:
        printed = getattr(printout, name)
        lowest, highest = _possible_values(log.book, readings, name, frequency)
        rounding = printout.half_digit.get(name, 0) + max(reading.half_digit.get(name, 0) for reading in readings)
        if printed is not None and (above(lowest - rounding, printed) or above(printed, highest + rounding)):
            verified = listing((short(getattr(reading, name)) for reading in readings), "to")
            faults.append(f"{name} {plain(printed)} for {verified}")
    if faults:
        cause = "A scan used other liquid values than those verified"
        detail = (
            f"{printout.name} used {listing(faults)}, as verified for {plain(frequency)} MHz "
            f"in {listing(dict.fromkeys(map(place, readings)))}."
        )
        remedy = "Evaluate the scan again with the verified values of its frequency, and replace the printout."
        log.flag("scan-mismatch", each.row, cause, detail, remedy, about=each)


def _is_near(book: Rulebook, reading: TissueRow, frequency_mhz: float) -> bool:
    return not above(abs(reading.frequency_mhz - frequency_mhz), window.within_mhz(book))


def _is_at(reading: TissueRow, frequency_mhz: float) -> bool:
    return not above(abs(reading.frequency_mhz - frequency_mhz), SAME_FREQUENCY_MHZ)


def _readings_around(
    log: FindingLog, each: Any, of_the_day: Sequence[TissueRow], frequency_mhz: float
) -> list[TissueRow]:
    """That day's readings of the liquid at a frequency; or else the nearest on either side, the lower one first."""
    served = each.verification
    points = (point_of(sweep, frequency_mhz) for sweep in log.job.sweeps)
    readings = [
        row
        for row in (*of_the_day, *filter(None, points), served)
        if (row.date, row.liquid, row.tissue) == (served.date, served.liquid, served.tissue)
        # Only their frequencies tell liquids with no name apart.
        and (row.liquid or _is_near(log.book, row, frequency_mhz))
    ]
    if exact := [row for row in readings if _is_at(row, frequency_mhz)]:
        return list({place(row): row for row in exact}.values())
    sides = group_by(readings, lambda row: row.frequency_mhz > frequency_mhz)
    return [min(sides[side], key=lambda row: abs(row.frequency_mhz - frequency_mhz)) for side in sorted(sides)]


def _possible_values(
    book: Rulebook, readings: Sequence[TissueRow], name: str, frequency_mhz: float
) -> tuple[float, float]:
    """The lowest and the highest permittivity or conductivity that the readings allow at a frequency."""
    values = [getattr(reading, name) for reading in readings]
    if _is_at(readings[0], frequency_mhz):
        return min(values), max(values)
    share = book["sar-tissue"]["tolerance_percent"] / 100
    if len(readings) == 1:
        likely = [values[0], values[0] * _change_of_target(book, readings[0], name, frequency_mhz)]
        return min(likely) * (1 - share), max(likely) * (1 + share)
    # A broadband liquid is also verified in other bands. Its value there is not one that this scan may use.
    likely = [getattr(reading, name) for reading in readings if _is_near(book, reading, frequency_mhz)]
    likely.append(interpolate(frequency_mhz, [reading.frequency_mhz for reading in readings], values))
    return max(min(likely) * (1 - share), min(values)), min(max(likely) * (1 + share), max(values))


def _change_of_target(book: Rulebook, reading: TissueRow, name: str, frequency_mhz: float) -> float:
    """The factor by which a liquid's target changes from the frequency of a reading to another one."""
    here = tissue.targets(book, reading.frequency_mhz, reading.tissue)
    there = tissue.targets(book, frequency_mhz, reading.tissue)
    if here is None or there is None:
        return 1.0
    return there[QUANTITIES.index(name)] / here[QUANTITIES.index(name)]
