"""A lab's own copy of a rule is used, and the signer is told where it may be less strict."""

import json
from copy import deepcopy

import pytest

from rfreport.rules.differences import looser_values
from rfreport.rules.rulebook import Rulebook, built_in
from tests.evaluation.lab.jobs import calculation
from tests.job.making import LAB

GENERAL = {"1g": 1.6, "10g": 4.0, "whole_body": 0.08}
FIRST_GRID, *OTHER_GRIDS = built_in("sar-grid").values["rows"]


def copy_of(name, **changes):
    return {"document": "Own", "status": "confirmed", "values": deepcopy(dict(built_in(name).values)) | changes}


def differences(name, entry):
    return [(each.path, each.own, each.built_in) for each in looser_values(Rulebook({name: entry}).look_up(name))]


@pytest.mark.parametrize(
    ("name", "changes", "found"),
    [
        ("sar-limits", {}, []),
        ("sar-limits", {"general": GENERAL | {"1g": 2.0}}, [("general.1g", "2.0", "1.6")]),
        ("sar-limits", {"general": GENERAL | {"1g": 1.5}}, []),
        ("sar-limits", {"highest_mhz": 5000}, [("highest_mhz", "5000", "6000")]),
        ("sar-system-check", {"tolerance_percent": 15, "days": 1}, [("tolerance_percent", "15", "10")]),
        ("sar-ptt-duty", {"duty_cycle": 0.25}, [("duty_cycle", "0.25", "0.5")]),
        ("sar-grid", {"rows": [FIRST_GRID | {"zoom": 5}, *OTHER_GRIDS]}, []),
        ("sar-grid", {"rows": [FIRST_GRID | {"volume": 20}, *OTHER_GRIDS]}, [("rows[1].volume", "20", "30")]),
        ("sar-grid", {"rows": OTHER_GRIDS}, [("rows", "a table of 4 entries", "one of 5")]),
    ],
)
def test_only_a_change_that_is_surely_stricter_goes_unnamed(name, changes, found):
    assert differences(name, copy_of(name, **changes)) == found


@pytest.mark.parametrize(("limit_db", "found"), [(0.15, []), (0.5, [("limit_db", "0.5", "0.2")])])
def test_a_copy_from_an_earlier_release_is_held_against_that_release(limit_db, found):
    assert differences("sar-drift", copy_of("sar-drift") | {"values": {"limit_db": limit_db}}) == found


def test_the_warning_names_the_file_of_each_looser_rule_that_can_concern_the_job(tmp_path):
    copies = {"fcc-mobile": {"from_mm": 150}, "sar-drift": {"limit_percent": 20}, "fcc-1mw": {"limit_mw": 0.5}}
    files = {f"lab/rules/{name}.yaml": json.dumps(copy_of(name, **values)) for name, values in copies.items()}
    results = calculation(tmp_path, files | {"lab/lab.yaml": LAB}, lab="lab")
    assert results.verdict == "pass"
    assert [(each.file, each.detail) for each in results.findings if each.code == "assumption"] == [
        ("lab/rules/fcc-mobile.yaml", "In fcc-mobile, from_mm is 150 in place of 200.")
    ]
