"""The SAR results: one table of scans for each exposure and technology."""

from collections.abc import Callable, Mapping, Sequence

from rfreport.evaluation.grouping import group_by
from rfreport.evaluation.results import Results
from rfreport.evaluation.sar_records import SarResult
from rfreport.report.blocks import (
    Block,
    Cell,
    Column,
    Content,
    Figure,
    Piece,
    Role,
    Row,
    Section,
    SectionName,
    Statement,
    Table,
    Tone,
)
from rfreport.report.cells import filled_columns, first_of_each, group_row, plot_link, value, verdict
from rfreport.report.formatting import ABSENT, constant, fixed, given, percent, plain
from rfreport.report.sar import names
from rfreport.report.sar.reduction import scan_notes
from rfreport.report.wording import word
from rfreport.rules.sar.scaling import drift_limits_db

Layout = list[tuple[Column, Callable[[SarResult], Content]]]

_SIGNAL_COLUMNS: Layout = [
    (Column("Mode"), lambda scan: given(scan.mode)),
    (Column("Uplink CA"), lambda scan: given(scan.aggregation)),
    (Column("BW [MHz]"), lambda scan: plain(scan.bandwidth_mhz)),
]
_CHANNEL_COLUMNS: Layout = [
    (Column("Ch."), lambda scan: value(scan, "channel")),
    (Column("Freq. [MHz]"), lambda scan: Figure(plain(scan.frequency_mhz, 2), scan, "frequency_mhz")),
]


def sar_results(results: Results) -> list[Block]:
    """Return a section for each exposure that has scans, with a table for each technology."""
    if not results.sar:
        return [Statement("No scan has been made.")]
    technology_of = names.technologies(results)
    band_order = list(technology_of)
    notes = scan_notes(results)
    blocks: list[Block] = [_introduction(results)]
    for exposure in names.exposures_in_order(results):
        scans = [scan for scan in results.sar if scan.exposure == exposure]
        scans.sort(key=lambda scan: (band_order.index(scan.band), scan.antenna or ""))
        tables: list[Block] = [
            _table(results, technology, of_technology, notes[technology])
            for technology, of_technology in group_by(scans, lambda scan: technology_of[scan.band]).items()
        ]
        if tables:
            content = tables + _liquid_temperatures(scans)
            blocks.append(Section(names.sar_name(results, exposure), content, f"sar-{exposure}"))
    return blocks


def _introduction(results: Results) -> Statement:
    plots = results.rule("sar-plots")
    threshold = constant(plots.values["above"][results.job.config.environment])
    pieces: list[Piece] = [
        "The reported SAR is the measured SAR times each scaling factor in its row. The tune-up scaling factor is the "
        "tune-up limit over the conducted power. ",
        "The highest of each band, antenna and exposure is ",
        Figure("shaded", tone=Tone.HIGHEST),
        ". ",
    ]
    if results.draft:
        pieces += ["A value ", Figure("in red", tone=Tone.FLAGGED), " has an open finding. "]
    pieces += [
        "The notes say why each scan was made; they are in ",
        SectionName("sar-reduction", "the section on SAR test reduction"),
        ". Plots are in ",
        SectionName("annex-sar-plots", "the annex of SAR plots"),
        ". They are required for the highest measured SAR of each band, mode and exposure, and for each 1-g SAR "
        f"above {threshold} W/kg; see {plots.citation}.",
    ]
    return Statement(tuple(pieces), Role.LEAD)


def _table(results: Results, technology: str, scans: Sequence[SarResult], notes: Mapping[str, int]) -> Table:
    first = scans[0]
    title = names.sar_name(results, first.exposure)
    if technology != names.NO_TECHNOLOGY:
        title += f", {word(technology)}"
    layout: Layout = [(Column("Band", left=True, whole=True), lambda scan: scan.band)]
    # Resource blocks take so many columns that the antenna and the signal go into headings between the rows.
    has_headings = any(scan.rb_size is not None for scan in scans)
    if has_headings:
        scans = [scan for alike in group_by(scans, _heading).values() for scan in alike]
    elif all(scan.antenna == first.antenna for scan in scans):
        title = names.listed(title, first.antenna)
        layout += _SIGNAL_COLUMNS
    else:
        layout += [(Column("Antenna"), lambda scan: given(scan.antenna)), *_SIGNAL_COLUMNS]
    layout += _position_columns(results)
    if all(scan.distance_mm == first.distance_mm for scan in scans):
        title += f", at {plain(first.distance_mm)} mm"
    else:
        layout.append((Column("Gap [mm]"), lambda scan: value(scan, "distance_mm")))
    layout += _CHANNEL_COLUMNS + _scaling_columns(results, scans) + _result_columns(first.mass, notes)
    columns, lines = filled_columns(layout, scans)
    if has_headings:
        rows = _under_headings(scans, lines)
    else:
        rows = first_of_each([(scan.band, scan.antenna) for scan in scans], lines)
    return Table(f"{title}; limit {constant(first.limit)} W/kg", columns, rows, "dense tight size-70")


def _heading(scan: SarResult) -> str:
    aggregation = scan.aggregation and f"uplink {scan.aggregation}"
    bandwidth, power_class = names.bandwidth(scan.bandwidth_mhz), names.power_class(scan.power_class)
    return names.listed(scan.band, scan.antenna, scan.mode, bandwidth, aggregation, power_class)


def _under_headings(scans: Sequence[SarResult], lines: Sequence[Sequence[Content]]) -> list[Row]:
    rows = []
    for heading, run in group_by(zip(scans, lines, strict=True), lambda pair: _heading(pair[0])).items():
        rows += [group_row(heading, len(lines[0])), *(Row(line) for _, line in run)]
    return rows


def _position_columns(results: Results) -> Layout:
    no_state = names.name_of_no_state(scan.state for scan in results.sar)
    return [
        (Column("Power state"), lambda scan: scan.state or no_state),
        (Column("RB size / offset"), lambda scan: given(names.allocation(scan))),
        (Column("Position", left=True), lambda scan: scan.position),
        (Column("Purpose"), _purpose),
    ]


def _scaling_columns(results: Results, scans: Sequence[SarResult]) -> Layout:
    drift_limit = tuple(map(abs, drift_limits_db(results.book)))
    layout: Layout = [
        (Column("Cond. power [dBm]"), lambda scan: value(scan, "power_dbm", 2)),
        (Column(names.TUNE_UP_HEAD), lambda scan: value(scan, "tune_up_dbm", 2)),
        (Column("Tune-up scaling factor"), lambda scan: value(scan, "power_factor", 3)),
        (Column("Duty cycle [%]"), lambda scan: Figure(percent(scan.duty_cycle), scan, "duty_cycle")),
    ]
    if any(scan.duty_cycle for scan in scans) or _is_used(scans, "duty_factor"):
        layout.append((Column("Duty cycle scaling factor"), lambda scan: value(scan, "duty_factor", 3)))
    if _is_used(scans, "tissue_factor"):
        layout.append((Column("Tissue scaling factor"), lambda scan: value(scan, "tissue_factor", 3)))
    layout.append((Column("Power drift [dB]"), lambda scan: value(scan, "drift_db", 2, against=drift_limit)))
    if _is_used(scans, "drift_factor"):
        layout.append((Column("Drift scaling factor"), lambda scan: value(scan, "drift_factor", 3)))
    return layout


def _result_columns(mass: str, notes: Mapping[str, int]) -> Layout:
    return [
        (Column(f"Meas. {mass} SAR [W/kg]"), lambda scan: value(scan, "measured_sar", 3)),
        (Column(f"Reported {mass} SAR [W/kg]"), _reported),
        (Column("Result"), _failure),
        (Column("Date"), lambda scan: value(scan, "date")),
        (Column("Plot"), lambda scan: plot_link(scan.plot)),
        (Column("Note"), lambda scan: given(notes.get(scan.note))),
    ]


def _is_used(scans: Sequence[SarResult], factor: str) -> bool:
    return any(getattr(scan, factor) not in (None, 1) for scan in scans)


def _purpose(scan: SarResult) -> str:
    if scan.purpose is None:
        return ABSENT
    return word(scan.purpose)


def _reported(scan: SarResult) -> Content:
    tone = Tone.PLAIN
    if scan.verdict == "fail":
        tone = Tone.BAD
    elif scan.flagged:
        tone = Tone.FLAGGED
    figure = value(scan, "reported_sar", 3, against=scan.limit, tone=tone)
    if scan.highest:
        return Cell(figure, Tone.HIGHEST)
    return figure


def _failure(scan: SarResult) -> Content:
    """Red alone is lost on a printer. A table with no failure does without this column."""
    if scan.verdict == "fail":
        return verdict(scan)
    return ABSENT


def _liquid_temperatures(scans: Sequence[SarResult]) -> list[Block]:
    """Say in which liquids the scans were made, and at what temperatures, where the job names them."""
    liquids = names.distinct(scan.liquid for scan in scans)
    if not liquids:
        return []
    warmth = ""
    if temperatures := [scan.temperature_c for scan in scans if scan.temperature_c is not None]:
        ends = names.distinct([fixed(min(temperatures), 1), fixed(max(temperatures), 1)])
        warmth = f", at {' to '.join(ends)}{names.SPACE}°C"
    pieces = (
        f"Tissue-simulating liquid: {', '.join(liquids)}{warmth}. The values of each day are in ",
        SectionName("tissue", "the tissue verification"),
        ".",
    )
    return [Statement(pieces, Role.NOTE)]
