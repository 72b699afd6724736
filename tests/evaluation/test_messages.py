"""Where a finding sends the user, which rule it cites, and how it prints its figures."""

import pytest

from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.wording import fixed, short_listing
from rfreport.job.load import load_job
from rfreport.rules.rulebook import Rulebook
from tests.evaluation.sar.one_band import SCAN, csv
from tests.evaluation.test_deviations import ROW, log_with
from tests.job.making import SAR_JOB, workbook, write


@pytest.mark.parametrize(
    ("value", "limit", "text"),
    [
        (1.6004, None, "1.600"),
        (1.5996, 1.6, "1.600"),
        (1.6, 1.6, "1.600"),
        (1.6004, 1.6, "1.6004"),
        (-5.0004, 5, "-5.0004"),
        (-5.25, 5, "-5.250"),
        (0.2118, 0.2119, "0.2118"),
        (0.2119, 0.2119, "0.2119"),
        (0.01 + 1e-10, 0.01, "0.010000000"),  # nine decimals are the most
    ],
)
def test_a_figure_has_the_decimals_that_show_its_side_of_the_limit(value, limit, text):
    assert fixed(value, 3, limit) == text


def test_a_long_list_is_cut_short():
    assert [short_listing(names) for names in ("ABCDEF", "ABCDEFG")] == [
        "A, B, C, D, E and F",
        "A, B, C, D, E and more",
    ]


@pytest.mark.parametrize(("rule", "cited"), [(None, ""), ("fcc-mpe", "Rule: 47 CFR 1.1310, Table 1. ")])
def test_a_message_is_the_cause_the_detail_the_rule_and_the_remedy(rule, cited):
    log = log_with()
    log.flag("limit-exceeded", ROW, "It is over", "By far.", "Change it.", rule=rule)
    assert log.findings()[0].message == f"It is over. By far. {cited}Change it."


def log_of(folder, files):
    return FindingLog(load_job(write(folder, files)), Rulebook())


def test_a_table_that_is_missing_belongs_where_the_job_keeps_its_keys(tmp_path):
    keys = [["Key", "Value"], ["format", 1], ["report.number", "R"], ["device.model", "M"], ["rules.ised", "rss102-6"]]
    keys += [
        ["sources.name", "A"],
        ["sources.frequency", "1 GHz"],
        ["sources.power", "1 mW"],
        ["sources.distance", "5 mm"],
    ]
    files = {"job.xlsx": workbook({"job": keys}), "tune_up.csv": "band,mode,tune_up [dBm]\nLTE 2,QPSK,24"}
    in_workbook = log_of(tmp_path / "workbook", files)
    assert in_workbook.table("tissue") == Place("job.xlsx", cell="tissue!A1")
    assert in_workbook.table("tune_up") == Place("tune_up.csv")
    assert log_of(tmp_path / "yaml", {"job.yaml": SAR_JOB}).table("tissue") == Place("tissue.csv")


@pytest.mark.parametrize(
    ("band", "exposure", "file"),
    [
        ("LTE 2", "body", "sar/d.csv"),
        ("LTE 2", "head", "sar/c.csv"),
        ("LTE 2", "face", "sar/c.csv"),
        ("LTE 4", None, "sar/a.csv"),
    ],
)
def test_a_missing_scan_belongs_with_the_other_scans_of_its_band_and_not_with_the_repeats(
    tmp_path, band, exposure, file
):
    lte = SCAN | {"band": "LTE 2", "mode": "QPSK", "channel": 18900}
    rows = {"a": [SCAN], "b": [lte | {"purpose": "1st"}, lte | {"purpose": "2nd"}], "d": [lte]}
    rows["c"] = [lte | {"exposure": "head", "position": "Left Cheek"}]
    files = {f"sar/{name}.csv": csv(scans) for name, scans in rows.items()}
    assert log_of(tmp_path, {"job.yaml": SAR_JOB, **files}).scans_of(band, exposure).file == file


def test_of_two_files_a_missing_scan_belongs_in_that_of_its_band(tmp_path):
    files = {
        "job.yaml": SAR_JOB,
        "sar/a.csv": csv([SCAN]),
        "sar/b.csv": csv([SCAN | {"band": "WCDMA 5", "channel": 4183}]),
    }
    assert log_of(tmp_path, files).scans_of("WCDMA 5").file == "sar/b.csv"
