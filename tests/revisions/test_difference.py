import csv
import json
import random
import shutil
from dataclasses import replace

import openpyxl
import pytest

from rfreport.resources import EXAMPLES
from rfreport.revisions.changes import changed_result
from rfreport.revisions.difference import compare
from rfreport.revisions.reissuing import _in_words
from tests.revisions.jobs import append, copy_example, edit, snapshot

POWER = "LTE 2,20,QPSK,1,49,18900,1880,0,24.18"


@pytest.fixture(scope="module")
def original():
    return snapshot(EXAMPLES / "lte-dongle")


@pytest.fixture
def job(tmp_path):
    return copy_example("lte-dongle", tmp_path)


def texts(difference, section):
    return [change.text for change in difference.sections[section]]


def shuffle_and_resave(job):
    for path in (*job.glob("*.csv"), *job.parent.glob("lab*/*.csv")):
        header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        random.Random(1).shuffle(rows)
        book = openpyxl.Workbook()
        for row in (header, *rows):
            book.active.append(row)
        book.save(path.with_suffix(".xlsx"))
        path.unlink()


def test_sorting_and_resaving_change_neither_the_difference_nor_the_list_of_changes(job, original):
    edit(job / "conducted_power.csv", POWER, POWER.replace("24.18", "24.28"))
    corrected = snapshot(job)
    shuffle_and_resave(job)
    (job / "notes.txt").touch()
    resaved = snapshot(job)

    assert not compare(corrected, resaved).changed
    assert list(_in_words(compare(original, corrected))) == list(_in_words(compare(original, resaved)))


def test_a_corrected_power_is_followed_to_its_sar(job, original):
    edit(job / "conducted_power.csv", POWER, POWER.replace("24.18", "24.28"))
    difference = compare(original, snapshot(job))

    assert texts(difference, "inputs") == [
        "LTE 2, 20 MHz, QPSK, 1 RB, offset 49, channel 18900: power was 24.18 dBm, now 24.28 dBm"
    ]
    row = "LTE 2, 20 MHz QPSK, 1 RB at offset 49, channel 18900, body, Horizontal-Down"
    # 0.757 W/kg, scaled to 25 dBm
    assert f"{row}: reported SAR was 0.9143 W/kg, now 0.8935 W/kg" in texts(difference, "figures")
    assert ("SarResult", row, "reported_sar") in difference.marks
    assert ("SarResult", row, "measured_sar") not in difference.marks
    assert not difference.sections["verdicts"]


def test_findings_and_verdicts_that_move(job, original):
    edit(job / "sar.csv", "-0.17,0.543", "-0.17,1.543")
    difference = compare(original, snapshot(job))

    assert texts(difference, "verdicts")[0].startswith("The verdict was pass, now fail")
    assert any(text.startswith("new: error limit-exceeded") for text in texts(difference, "findings"))
    assert any(text.startswith("gone: error") for text in texts(compare(difference.new, original), "findings"))
    assert json.loads(json.dumps(difference.to_dict()))["to"]["verdict"] == "fail"


def test_a_corrected_channel_is_one_change_and_a_doubled_row_is_seen(job, original):
    edit(job / "conducted_power.csv", POWER, POWER.replace("18900", "18901"))
    append(job / "sar.csv", (job / "sar.csv").read_text().splitlines()[1])

    changes = compare(original, snapshot(job)).sections["inputs"]

    assert [(c.table, c.kind, c.field) for c in changes] == [
        ("conducted_power", "changed", "channel"),
        ("sar", "added", None),
    ]


def test_pictures_attachments_and_the_lab(job, original):
    photos = sorted((job / "photos").glob("*.png"))
    shutil.copy(photos[1], photos[0])
    photos[-1].rename(job / "photos/setup" / photos[-1].name)
    next((job / "certificates").glob("Probe*")).rename(job / "certificates/Probe 2.pdf")
    append(job / "scans/lte-2-body.txt", "Checked")
    edit(next(job.parent.glob("lab*/lab.yaml")), "Example RF Laboratory", "Other Laboratory")

    difference = compare(original, snapshot(job))

    assert texts(difference, "inputs") == ["name: was Example RF Laboratory, now Other Laboratory"]
    assert [(change.table, change.kind) for change in difference.sections["attachments"]] == [
        ("device_photos", "changed"),
        ("device_photos", "removed"),
        ("setup_photos", "added"),
        ("printouts", "changed"),
        ("certificates", "changed"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("ised: 10 mm", "ised: 1.5 cm", "sources[Bluetooth LE].distance.ised: was 10 mm, now 15 mm"),
        ("64 %", "60 %", "sources[Bluetooth LE].duty_cycle: was 64 %, now 60 %"),
        ("    duty_cycle", "    gain: 0 dBi\n    duty_cycle", "sources[Bluetooth LE].gain: was blank, now 0 dBi"),
        ("style: form", "environment: occupational", "environment: was general, now occupational"),
        ("style: form", "simultaneous: []", "simultaneous: was blank, now none"),
    ],
)
def test_keys_of_the_job_are_given_with_units(tmp_path, old, new, expected):
    job = copy_example("ble-exemption", tmp_path)
    before = snapshot(job)
    edit(job / "job.yaml", old, new)
    assert texts(compare(before, snapshot(job)), "inputs") == [expected]


def test_another_fingerprint_is_always_a_change(original):
    assert compare(original, replace(original, results=original.results | {"fingerprint": "0"})).changed


def test_a_figure_is_never_rounded_onto_its_limit_or_its_old_value():
    old, new = ({"key": "Row", "reported_sar": value, "limit": 1.6} for value in (1.59996, 1.60003))
    assert changed_result("sar", "reported_sar", old, new).text.endswith("was 1.59996 W/kg, now 1.60003 W/kg")


def test_many_changes_are_counted_in_the_report(job, original):
    powers = job / "conducted_power.csv"
    powers.write_text("".join(line for line in powers.read_text().splitlines(True) if "LTE 2,1.4," not in line))
    assert "Conducted power: 42 entries removed." in _in_words(compare(original, snapshot(job)))
