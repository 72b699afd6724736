"""The styles on paper. The long reports are checked as HTML, which is much quicker than laying them out."""

import re
from dataclasses import replace

import pytest

from rfreport.render.compose import compose
from rfreport.render.pdf.engine import Engine
from rfreport.resources import EXAMPLES
from tests.render.reports import STYLES, body, in_style

JOBS = sorted(path.parent.name for path in EXAMPLES.glob("*/job.yaml"))


@pytest.mark.parametrize("style", STYLES[:3])
def test_nothing_overflows(tmp_path, style):
    assert Engine(workers=0).lay_out(compose(in_style("bluetooth-mpe", style)), tmp_path).warnings == ()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_brief_of_three_sources_with_field_readings_has_three_pages(tmp_path, paper):
    document = replace(compose(in_style("rfid-reader", "brief")), paper=paper)
    laid_out = Engine(workers=0).lay_out(document, tmp_path)
    assert laid_out.pages <= 3
    assert laid_out.warnings == ()


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("job", JOBS)
def test_every_job_gives_sound_html_in_every_style(job, style):
    document = compose(in_style(job, style))
    markup = body(document)
    anchors = re.findall(r' id="([^"]+)"', markup) + [part.anchor for part in document.parts if hasattr(part, "anchor")]
    assert len(anchors) == len(set(anchors))
    assert set(re.findall(r'href="#([^"]+)"', markup)) <= set(anchors)
    assert not re.search(r"<!--|&lt;/?(span|sub|sup|br|i|a)\b|&amp;\w+;|\bnan\b|Undefined", markup)
    assert str(EXAMPLES) not in markup + document.screen_html
    for table in re.findall(r'<table class="data.*?</table>', markup, re.DOTALL):
        for row in re.findall(r"<tr.*?</tr>", table, re.DOTALL):
            spans = re.findall(r'<t[dh]\b(?:[^>]*colspan="(\d+)")?', row)
            assert sum(int(span or 1) for span in spans) == table.count("<col "), row
