import xml.etree.ElementTree as ET

import pytest

from rfreport.job.model import SarGrid
from rfreport.job.schema import Dimensions
from rfreport.render.drawings.antennas import antenna_diagram
from rfreport.render.drawings.charts import threshold_chart
from rfreport.render.drawings.heat_map import heat_map
from rfreport.render.drawings.positions import position_drawings
from tests.render.reports import example, words

COLOUR = "#123456"


def shapes(svg, tag):
    return [element.attrib for element in ET.fromstring(svg).iter("{http://www.w3.org/2000/svg}" + tag)]


@pytest.mark.parametrize("y_mm", [(0, 10, 20), (20, 10, 0)])
def test_the_heat_map_marks_its_peak(y_mm):
    svg = heat_map(SarGrid((-10, 0, 10, 20), y_mm, ((0, 0.1, 0.1, 0), (0.1, 0.5, 1.234, 0.2), (0, 0.2, 0.3, 0.1))))
    assert "Peak 1.234 W/kg at x = 10 mm, y = 10 mm" in words(svg)
    assert len([path for path in shapes(svg, "path") if "transform" in path]) == 9


def test_a_flat_or_empty_grid_does_no_harm():
    assert heat_map(SarGrid((0,), (0, 1), ((1,), (2,)))) is None
    assert "Peak 0.000" in words(heat_map(SarGrid((0, 1), (0, 1), ((0, 0), (0, 0)))))


def test_an_antenna_lies_at_its_distances_from_the_edges():
    size = Dimensions.model_construct(length=125.0, width=60.0)
    antennas = {"<Main>": {"Left edge": 5, "Right": 25, "Top": 110, "Bottom": 2}, "Other": {"Back": 1}}
    svg = antenna_diagram(size, antennas, colour=COLOUR)
    case, main = shapes(svg, "rect")[:2]
    scale = float(case["height"]) / 125
    assert [(float(main[axis]) - float(case[axis])) / scale for axis in "xy"] == [5, 110]
    assert [float(main[side]) / scale for side in ("width", "height")] == [30, 13]
    assert "<Main>" in words(svg)
    assert "Other (not placed)" in words(svg)


def test_only_standard_positions_are_sketched():
    drawn = position_drawings(["Rear face", "Left Tilt", "Horizontal-Up", "In a pocket"], 5, colour=COLOUR)
    assert [words(svg) for svg in drawn] == [
        "Flat phantom 5 mm Rear face",
        "Left Tilt",
        "Flat phantom 5 mm Horizontal-Up",
    ]


def test_an_exempt_source_is_marked_under_its_curve():
    svg = threshold_chart([row for row in example("ble-exemption").exposure if row.method == "fcc-d01"], colour=COLOUR)
    curve, mark = next(path for path in shapes(svg, "path") if path["stroke"] == COLOUR), shapes(svg, "circle")[0]
    heights = dict(point.split() for point in curve["d"][1:].split("L"))
    assert float(mark["cy"]) > float(heights[mark["cx"]])
