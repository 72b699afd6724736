"""The verdict of a job, what keeps it a draft, and input that nothing evaluates."""

import json

import pytest

from rfreport.evaluation.finding_log import FindingLog
from tests.evaluation.lab.jobs import SOURCE, calculation, open_errors
from tests.evaluation.sar.one_band import PRINTOUT, TABLES, one_band

OVER = SOURCE | {"power": "4 W"}  # 4 W / (4π × 0.04 m²) = 8 W/m², where the limit at 900 MHz is 6
NOT_EXCLUDED = SOURCE | {"power": "100 mW", "distance": "5 mm"}
NOT_EVALUATED = "A SAR table is not evaluated"


@pytest.mark.parametrize(
    ("source", "lab", "verdict", "draft"),
    [
        (SOURCE, None, "pass", False),
        (SOURCE, "moved", "incomplete", True),
        (NOT_EXCLUDED, None, "incomplete", True),
        (OVER, None, "fail", False),
        (OVER, "moved", "fail", True),
    ],
)
def test_a_limit_decides_the_verdict_and_any_other_error_the_draft(tmp_path, source, lab, verdict, draft):
    results = calculation(tmp_path, sources=[source], lab=lab)
    assert (results.verdict, results.draft) == (verdict, draft)


def test_a_sar_over_its_limit_fails_the_job(tmp_path):
    assert one_band(tmp_path, [{"sar_1g": 1.3}]).verdict == "fail"  # 1.3 × 1.2589 = 1.64 W/kg


@pytest.mark.parametrize(("source", "verdict"), [(OVER, "fail"), (NOT_EXCLUDED, "incomplete")])
def test_a_source_that_is_not_cleared_would_stop_a_pass_even_without_its_finding(
    tmp_path, monkeypatch, source, verdict
):
    monkeypatch.setattr(FindingLog, "findings", lambda log: [])
    assert calculation(tmp_path, sources=[source]).verdict == verdict


def test_results_json_holds_the_verdict_and_each_row_on_a_line_of_its_own(tmp_path):
    results = calculation(tmp_path)
    text = results.to_json()
    assert json.loads(text) == results.to_dict()
    assert text.startswith('{\n  "format": 1,\n  "verdict": "pass",\n') and '\n  "sar": [],\n' in text
    assert f"\n    {json.dumps(results.rows('sources')[0])}\n" in text


@pytest.mark.parametrize(
    ("name", "text", "can_be_accepted"),
    [
        ("tune_up", TABLES["tune_up.csv"], True),
        (
            "combined_sar",
            "date,members,exposure,position,reported_sar\n2026-03-02,LTE 2 + WLAN 2.4,body,Back,3.1",
            False,
        ),
        (
            "power_density",
            "band,mode,channel,exposure,position,distance [mm],power_density [W/m2]\nWLAN 6,11ax,15,body,Back,2,31",
            False,
        ),
    ],
    ids=lambda value: str(value)[:12],
)
def test_no_deviation_keeps_a_measured_exposure_out_of_a_job_with_no_sar_key(tmp_path, name, text, can_be_accepted):
    files, deviation = {f"{name}.csv": text}, {"code": "input-missing", "item": name, "reason": "For information."}
    assert open_errors(calculation(tmp_path, files)) == [NOT_EVALUATED]
    assert (calculation(tmp_path, files, deviations=[deviation]).verdict == "pass") == can_be_accepted


def test_a_printout_of_the_device_is_an_error_in_a_job_with_no_sar_key(tmp_path):
    assert open_errors(calculation(tmp_path, {"scans/a.txt": PRINTOUT})) == ["A SAR printout is not evaluated"]


def test_a_file_that_is_not_read_gets_a_warning(tmp_path):
    results = calculation(tmp_path, {"levels.csv": "a,b\n1,2"})
    unused = [(each.severity, each.cause, each.file) for each in results.findings if each.code == "unused-input"]
    assert (results.verdict, unused) == ("pass", [("warning", "Some input is not used", "levels.csv")])


def test_rows_that_read_the_same_get_keys_of_their_own(tmp_path):
    readings = "source,position,distance [mm],e_field [V/m]\n" + "".join(f"A,Top,200,0.{n}\n" for n in (7, 8, 9))
    first, *others = (row.key for row in calculation(tmp_path, {"fields.csv": readings}).fields)
    assert others == [f"{first} ({number})" for number in range(2, len(others) + 2)] and len(others) == 2
