"""The checklist for reviewers: each item that KDB 865664 D02 asks of a SAR report, and where this report has it."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from rfreport.evaluation.records import Record
from rfreport.evaluation.results import Results
from rfreport.report.blocks import Block, Column, PageNumber, Role, Row, SectionName, Statement, Table
from rfreport.report.cells import group_row, joined
from rfreport.report.formatting import ABSENT, counted
from rfreport.report.identity import has_only_densities
from rfreport.report.sar.names import distinct

_NO_PLOTS = "No plots are included"
_COLUMNS = (
    Column("No.", 5),
    Column("What the report must give", 60, left=True),
    Column("Where", 17, left=True),
    Column("Page", 8),
    Column("Remark", 19, left=True),
)


def _no_remark(results: Results) -> str:
    return ""


@dataclass(frozen=True)
class _Item:
    """One requirement, and the places in the report that meet it.

    Styles differ in their sections. Each place is therefore a few anchors with spaces between them, and the first
    that the report has is used.
    """

    text: str
    places: tuple[str, ...]
    remark: Callable[[Results], str] = _no_remark


def _unless(holds: Callable[[Results], object], remark: str) -> Callable[[Results], str]:
    """Make a remark that is printed where the job lacks something, so that no page number hides a gap."""

    def if_lacking(results: Results) -> str:
        if holds(results):
            return ""
        return remark

    return if_lacking


def _has_accessories(results: Results) -> bool:
    sar = results.job.config.sar
    return bool(sar and any(condition.accessories for condition in sar.exposures.values()))


def _has_reduced_power(results: Results) -> bool:
    has_lower_limits = any(row.exposure or row.state for row in results.tune_up)
    return has_lower_limits or bool(results.power_states) or any(scan.state for scan in results.sar)


def _has_antenna_places(results: Results) -> bool:
    sar = results.job.config.sar
    return bool(results.job.antenna_photos or (sar and sar.antennas))


def _inquiry_remark(results: Results) -> str:
    if any(finding.code == "kdb-inquiry" for finding in results.findings):
        return "An inquiry is called for"
    return "None is called for"


def _plots_remark(kind: str) -> Callable[[Results], str]:
    return _unless(lambda results: any(plot.kind == kind for plot in results.plots), _NO_PLOTS)


def _printout_remark(results: Results) -> str:
    return _plots_remark("sar")(results) or "As the SAR system printed them"


def _required_plots_remark(results: Results) -> str:
    return _plots_remark("sar")(results) or _missing_plots(results, results.sar)


def _check_plots_remark(results: Results) -> str:
    return _plots_remark("system-check")(results) or _missing_plots(results, results.system_check)


def _missing_plots(results: Results, rows: Iterable[Record]) -> str:
    """Count those of the rows that need a plot and have none."""
    places = {(row.file, row.line, row.cell) for row in rows}
    missing = [each for each in results.findings if each.code == "scan-missing"]
    if count := sum((each.file, each.line, each.cell) in places for each in missing):
        return f"{counted(count, 'plot is', 'plots are')} missing"
    return ""


def _verification_remark(results: Results) -> str:
    # A job has no input for the validation of the SAR system, so no report states it.
    if results.system_check:
        return "Verification only"
    return "No check is given"


def _recipes_remark(results: Results) -> str:
    lab = results.job.lab
    if lab is None or not lab.profile.liquids:
        return "No recipes are given"
    if lacking := distinct(row.liquid for row in results.tissue if row.liquid not in lab.profile.liquids):
        return f"No recipe for {', '.join(lacking)}"
    return ""


_RESULTS = "sar-results"
_GENERAL = (
    _Item(
        "The maximum output power of each mode and band, with its tune-up tolerance",
        ("tune-up positions",),
        _unless(lambda results: results.tune_up, "No table is given"),
    ),
    _Item(
        "Photographs or drawings of the antennas, with their sizes and distances",
        ("annex-antennas",),
        _unless(_has_antenna_places, "None are given"),
    ),
    _Item("Voice and data modes, alone and together, in each exposure condition", ("device",)),
    _Item(
        "What else affects the exposure: MPR, TDD duty factor, power reduction, bandwidths and modulations",
        ("device", "technologies sar-rules"),
    ),
    _Item(
        "Accessories that can affect the exposure",
        ("test-positions positions",),
        _unless(_has_accessories, "None are declared"),
    ),
    _Item("Optional antennas", ("device",)),
    _Item(
        "The test set-up, and the KDB procedures and TCB workshop guidance applied",
        ("references equipment", "positions"),
    ),
    _Item("Guidance from KDB inquiries, without tracking numbers", ("annex-assumptions deviations",), _inquiry_remark),
    _Item("Source-based duty factors, explained", ("technologies sar-rules", f"{_RESULTS} power-density")),
    _Item("A justification for each test reduction and exclusion", ("exclusion", f"sar-reduction {_RESULTS}")),
    _Item("Diagrams with their explanations", ("test-positions positions",)),
    _Item(
        "The test equipment, each item identified and with its calibration dates",
        ("equipment",),
        _unless(lambda results: results.equipment, "None is listed"),
    ),
)
_SAR = (
    _Item(
        "System validation status and system verification, in a section of their own",
        ("validation",),
        _verification_remark,
    ),
    _Item(
        "Conducted powers that support the results and their scaling, for each configuration",
        ("powers",),
        _unless(lambda results: results.conducted_power, "No table is given"),
    ),
    _Item(
        "Reduced power levels, and what triggers them",
        ("power-states tune-up positions",),
        _unless(_has_reduced_power, "No power reduction"),
    ),
    _Item("Measured SAR, in separate tables for each exposure condition", (_RESULTS,)),
    _Item("Duty factors, time slots and maximum powers beside the results", (_RESULTS,)),
    _Item("The scaling procedure and the scaled results", ("scaling sar-rules", _RESULTS)),
    _Item("SAR measurement variability", ("repeats",)),
    _Item("Measurement uncertainty, or why it is not required", ("uncertainty equipment",)),
    _Item(
        "The simultaneous transmission analysis, for each exposure condition",
        ("sar-together device",),
        _unless(lambda results: any(row.exposure for row in results.simultaneous), "No sums are made"),
    ),
    _Item(
        "The peak coordinates of each SPLSR case, with an illustration",
        ("sar-together",),
        _unless(lambda results: any(row.method == "splsr" for row in results.simultaneous), "No SPLSR case"),
    ),
    _Item(
        "SAR plots in an annex, numbered as the result tables refer to them", ("annex-sar-plots",), _plots_remark("sar")
    ),
    _Item(
        "On each plot: date, mode, position, channel, probe and its factors, duty factor, tissue values, grids, "
        "drift, SAR and peak, with the outline of the device",
        ("annex-sar-plots",),
        _printout_remark,
    ),
    _Item(
        "A plot for the highest measured SAR of each exposure, mode and band, and for each very high SAR",
        ("annex-sar-plots",),
        _required_plots_remark,
    ),
    _Item("The purpose of any Z-axis plot", (), lambda results: "Such plots are optional"),
    _Item("The SAR for the grant, by equipment class, at the start of the report and highlighted", ("summary",)),
    _Item(
        "The specifications of the SAR system, and the recipes of the liquids", ("system equipment",), _recipes_remark
    ),
    _Item(
        "Calibration certificates of the probes and dipoles",
        ("annex-certificates",),
        _unless(lambda results: results.job.certificates, "None are included"),
    ),
    _Item("Plots of the system verification", ("annex-check-plots",), _check_plots_remark),
    _Item(
        "Photographs of the test set-up",
        ("annex-setup",),
        _unless(lambda results: results.job.setup_photos, "None are included"),
    ),
)


def checklist(results: Results, anchors: Collection[str]) -> list[Block]:
    """Return the checklist for a report whose sections have these anchors."""
    rows, number = [], 0
    groups: dict[str, tuple[_Item, ...]] = {"Every RF exposure report": _GENERAL}
    if not has_only_densities(results):
        groups["A SAR report"] = _SAR
    for heading, items in groups.items():
        rows.append(group_row(heading, len(_COLUMNS)))
        for item in items:
            number += 1
            found = _places(item, anchors)
            sections = joined((SectionName(anchor, anchor) for anchor in found), ", ")
            pages = joined(map(PageNumber, found), ", ")
            remark = item.remark(results)
            if not found and not remark:
                remark = _why_absent(results)
            rows.append(Row([str(number), item.text, sections or ABSENT, pages or ABSENT, remark or ABSENT]))
    document = results.rule("sar-plots").document
    return [
        Statement(f"The items are those of {document}, in our words.", Role.LEAD),
        Table("", _COLUMNS, rows, "dense tight"),
    ]


def _why_absent(results: Results) -> str:
    if has_only_densities(results):
        return "No SAR was measured"
    return "Not in this style of report"


def _places(item: _Item, anchors: Collection[str]) -> list[str]:
    found = []
    for choices in item.places:
        found += [anchor for anchor in choices.split() if anchor in anchors][:1]
    return list(dict.fromkeys(found))
