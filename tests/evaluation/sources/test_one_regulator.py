"""The results of a job as one of its regulators is to see them."""

import pytest

from rfreport.evaluation.one_regulator import results_for
from rfreport.rules.regulators import REGULATORS
from tests.evaluation.sources.jobs import errors, messages, source


@pytest.mark.parametrize(("editions", "regulator"), [("d04 rss5", "ised"), ("d04 eu", "eu")])
def test_one_regulator_s_report_keeps_the_warning_about_a_waived_reading(run, editions, regulator):
    # At 13.56 MHz, ISED allows 0.0728 A/m and Europe 0.073 A/m.
    whole = run(editions, source(0.5, 13.56), fields=["A,Top,0,body,5,0.1"])
    alone = results_for(whole, regulator)
    assert [text for text in messages(alone, "assumption") if "reading over a limit" in text and "FCC" not in text]
    assert (alone.verdict, [each.verdict for each in alone.fields]) == ("pass", ["exempt"])


def test_one_regulator_s_report_has_only_its_own_rows_findings_and_identifier(run):
    device = {"model": "M1", "fcc_id": "XXXM1", "ised_id": "00000-M1"}
    # 3000 mW at 20 cm are 5.97 W/m²: under the 10 of the FCC, and over the 5.42 of ISED.
    whole = run("d04 rss5", source(3000, mm=200), device=device)
    fcc, ised = results_for(whole, "fcc"), results_for(whole, "ised")
    assert ([each.regulator for each in fcc.clearances], errors(fcc), errors(ised)) == (["fcc"], [], ["limit-exceeded"])
    assert (fcc.job.config.device.fcc_id, fcc.job.config.device.ised_id) == ("XXXM1", None)
    assert (ised.job.config.device.fcc_id, ised.job.config.device.ised_id) == (None, "00000-M1")


def test_an_identifier_that_two_regulators_share_stays_in_the_report_of_each(run, monkeypatch):
    monkeypatch.setattr(REGULATORS["eu"], "identifiers", REGULATORS["fcc"].identifiers)
    whole = run("d01 eu", source(1), device={"model": "M1", "fcc_id": "XXXM1"})
    assert results_for(whole, "eu").job.config.device.fcc_id == "XXXM1"
