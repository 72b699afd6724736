"""The tables that restate the measurement rules: SAR limits, tissue targets, scan grids and MPR."""

from markupsafe import Markup

from rfreport.evaluation.results import Results
from rfreport.report.blocks import Block, Cell, Column, Content, Figure, Role, Row, Statement, Table, Tone
from rfreport.report.citations import sar_limit_documents
from rfreport.report.formatting import constant, fixed, frequency, plain
from rfreport.report.sar.names import listed

_REGIONS = (
    ("1g", "Head, neck and trunk", "1 g"),
    ("10g", "Hands, wrists, feet and ankles", "10 g"),
    ("whole_body", "Whole body", "The body"),
)
_GRID_COLUMNS = {
    "up_to_mhz": Column("Up to [MHz]", 14),
    "area": Column("Area scan, Δx and Δy", 20),
    "zoom": Column("Zoom scan, Δx and Δy", 20),
    "depth": Column("Uniform Δz", 13),
    "first_depth": Column("First graded Δz", 16),
    "volume": Column("Minimum side of cube", 19),
}


def sar_limits(results: Results) -> list[Block]:
    """Return the table of SAR limits, with those that apply to the job shaded."""
    rule = results.rule("sar-limits")
    columns = [Column("Region", 36, left=True), Column("Averaged over", 18)]
    columns += [Column("General population [W/kg]", 25), Column("Occupational [W/kg]", 21)]
    rows = []
    for key, region, mass in _REGIONS:
        limits = {name: Figure(constant(rule.values[name][key])) for name in ("general", "occupational")}
        applies = results.job.config.environment
        limits[applies] = Figure(limits[applies].text, tone=Tone.HIGHEST)
        rows.append(Row([region, mass, *limits.values()]))
    return [Table(f"SAR limits ({' and '.join(sar_limit_documents(results))})", columns, rows, look="")]


def tissue_targets(results: Results) -> list[Block]:
    """Return the target values of the liquids, in two halves side by side."""
    half_columns = [Column("MHz", 1)]
    for tissue in ("Head", "Body"):
        half_columns += [Column(Markup("ε<sub>r</sub>"), 1, group=tissue), Column("σ [S/m]", 1, group=tissue)]
    halves: list[list[Content]] = []
    targets = list(results.rule("sar-tissue").values["targets"])
    if any(rule.name == "density-tissue" for rule in results.rules):
        targets += results.rule("density-tissue").values["targets"]
    for target in targets:
        cells: list[Content] = [Figure(plain(target["mhz"]), tone=Tone.STRONG)]
        for permittivity, conductivity in (target["head"], target.get("body", (None, None))):
            cells += [fixed(permittivity, 1), fixed(conductivity)]
        halves.append(cells)
    if len(halves) % 2:
        halves.append([Cell("", span=len(half_columns))])
    middle = len(halves) // 2
    rows = [Row([*left, *right]) for left, right in zip(halves[:middle], halves[middle:], strict=True)]
    return [Table("Target values of the tissue-simulating liquids", half_columns * 2, rows)]


def liquid_recipes(results: Results) -> list[Block]:
    """Return the ingredients of the lab's liquids: those that the job names, or else all."""
    if results.job.lab is None:
        return []
    liquids = results.job.lab.profile.recipes_of({row.liquid for row in results.tissue})
    rows = []
    for name in liquids:
        ingredients = (f"{ingredient} {share}" for ingredient, share in liquids[name].ingredients.items())
        rows.append(Row([name, listed(*ingredients, liquids[name].note, separator="; ")]))
    if not rows:
        return []
    columns = [Column("Liquid", 18, left=True), Column("Ingredients", 82, left=True)]
    return [Table("Composition of the liquids", columns, rows)]


def scan_grids(results: Results) -> list[Block]:
    """Return the coarsest area and zoom grids that are allowed at each frequency."""
    rule = results.rule("sar-grid")
    rows = [Row([plain(limits[key]) for key in _GRID_COLUMNS]) for limits in rule.values["rows"]]
    return [Table(f"Coarsest grids allowed, in mm ({rule.citation})", list(_GRID_COLUMNS.values()), rows)]


def lte_mpr(results: Results) -> list[Block]:
    """Return the maximum power reduction that 3GPP allows for each modulation."""
    rule = results.rule("lte-mpr")
    allowed = rule.values["mpr_db"]
    columns = [Column("Allocation", 2, left=True), *(Column(modulation, 1) for modulation in allowed)]
    rows = [
        Row([label, *(plain(pair[index]) for pair in allowed.values())])
        for index, label in enumerate(("Up to N resource blocks", "More than N resource blocks"))
    ]
    sizes = ", ".join(f"{row['small']} at {frequency(row['mhz'])}" for row in rule.values["bandwidths"])
    return [
        Table(f"Greatest MPR allowed, in dB ({rule.citation})", columns, rows),
        Statement(f"N is {sizes}.", Role.NOTE),
    ]


def validation_days(results: Results) -> int:
    """Return how many days before a scan its system check and tissue verification may be."""
    lab = results.job.lab
    if lab and lab.profile.validation_days is not None:
        return lab.profile.validation_days
    return int(results.rule("sar-system-check").values["days"])
