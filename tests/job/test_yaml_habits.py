"""What people type into job.yaml and do not mean as YAML."""

import json

import pytest

from rfreport.api import InputError, evaluate, load_job
from rfreport.job.json_schema import job_schema
from tests.examples import errors, found

JOB = """\
format: 1
report: {number: C-1}
device:
  model: M1
rules: {fcc: kdb447498-d01v06}
sources:
  - name: BLE
    frequency: 2440 MHz
    power: 0 dBm
    gain: 0 dBi
    distance: 5 mm
"""


@pytest.fixture
def load(tmp_path):
    def written(text):
        (tmp_path / "job.yaml").write_text(text, encoding="utf-8")
        return load_job(tmp_path)

    return written


def under_device(line):
    return JOB.replace("  model: M1\n", f"  model: M1\n  {line}\n")


@pytest.mark.parametrize(
    "line",
    [
        "description: Room #301, Building 2",
        "description: Sensor, suite # 4",
        "description: Unit #B",
        "description: Tower 1 #A-12",
        "description: Plant # 4 Ltd",
        "description: Acme Works # 4 LLC",
        "description: Harbour Park # 12-3, Exampleton",
        "description: Sensor # 2",
        "description: 示例工业园 # 4号",
        "description: See the letter # 4 of the customer",
        "description: # 12, 3rd Cross",
        "sample_id: #2",
        "serial:\n    - Sample  #3",
    ],
)
def test_text_that_a_comment_cuts_short_is_noticed(load, line):
    (notice,) = load(under_device(line)).notices
    assert (notice.code, notice.line) == ("assumption", 5 + line.count("\n"))
    assert line[line.index("#") :] in notice.message


@pytest.mark.parametrize(
    "line",
    [
        "description: Sensor # as the customer calls it",
        "description: Sensor #TODO ask the customer",
        "description: Sensor # 2 of them arrived",
        "description: Main unit # A spare one is in the store",
        "description: Sensor # 5 GHz only",
        "description: Sensor # 2.4 GHz",
        "description: Sensor # 5G",
        "description: Sensor # 2 Tx chains",
        "description: Sensor # 47 CFR 2.1093",
        "description: Sensor # 4 May 2026",
        "description: Sensor # 2026-05-04, from the order",
        "description: Sensor # 1, or 2 with the case",
        "description: Sensor      # 3",
        'description: "Room #301"',
        'description: "Sensor" #2',
        "description: Room#301",
        "fixed: false #2 in the order form",
        "dimensions:  #3 of the drawing\n    length: 90 mm #1\n    width: 40 mm",
    ],
)
def test_a_true_comment_raises_no_alarm(load, line):
    assert load(under_device(line)).notices == ()


def test_a_full_width_colon_after_a_key_is_a_colon_and_in_a_text_stays_text(load):
    wide = JOB.replace(": ", "：").replace(":\n", "：\n").replace("  model", "\u3000model")
    config = load(wide + "applicant：\n  name：示例公司\n  address:\n    - Tel：123\n    - 地址：一号\n").config
    assert (config.device.model, config.report.number, config.sources[0].name) == ("M1", "C-1", "BLE")
    assert config.applicant.address == ("Tel：123", "地址：一号")
    assert load(JOB + "applicant:\n  name: A\n  address:\n    - Site：B\n").config.applicant.address == ("Site：B",)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r'"C:\Users\lab"', r"C:\Users\lab"),
        (r'"..\new\tab"', r"..\new\tab"),
        (r'"C:\\Users\\lab"', r"C:\Users\lab"),
        (r'"\\server\labs\"', "\\\\server\\labs\\"),
        (r'"caf\u00e9"', "café"),
    ],
)
def test_a_windows_path_in_double_quotes_is_read_as_typed(load, typed, meant):
    assert load(f"{JOB}lab: {typed}\n").config.lab == meant


def test_a_lab_key_that_leads_nowhere_is_an_error_that_no_deviation_accepts(load):
    deviations = "".join(
        f"  - {{code: {code}, item: lab, reason: Moved.}}\n" for code in ("lab-missing", "report-content-missing")
    )
    results = evaluate(load(f"{JOB}lab: ../moved\ndeviations:\n{deviations}"))
    assert (results.verdict, errors(results)) == ("incomplete", {"lab-missing"})
    assert found(results, "lab-missing")[0].line == 12


@pytest.mark.parametrize(
    ("typed", "meant"), [("antenna gain", "gain"), ("AntennaGain", "gain"), ("gian", "gain"), ("max_eirp", "eirp")]
)
def test_an_unknown_key_suggests_the_thing_that_it_names(load, typed, meant):
    with pytest.raises(InputError, match=f"Did you mean {meant}[?]"):
        load(JOB.replace("gain:", f"{typed}:"))


def test_the_key_with_is_never_shown_as_its_field(load):
    sar = "sar:\n  device_type: other\n  exposures: {body: {distance: 5 mm}}\n  states:\n    Low:\n      cause: other\n"
    with pytest.raises(InputError) as refused:
        load(JOB + sar + "      wiht: LTE 2\n      with: {a: b}\n")
    assert [(problem.line, "with_" in problem.message) for problem in refused.value.problems] == [
        (18, False),
        (19, False),
    ]
    assert "Did you mean with?" in str(refused.value)
    assert "with" in job_schema()["$defs"]["PowerState"]["properties"]
    assert "with_" not in json.dumps(job_schema())
