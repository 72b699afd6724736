"""A deviation accepts one cause, and no more."""

from pathlib import Path

import pytest

from rfreport.evaluation.deviations import matches
from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.job.model import Job
from rfreport.job.schema import JobFile
from rfreport.rules.rulebook import Rulebook

DUTY, DRIFT = "A duty cycle is missing", "A drift is missing"
ROW = Place("sar.csv", 2)


def log_with(*deviations):
    keys = {"format": 1, "report": {"number": "R"}, "device": {"model": "M"}, "rules": {"fcc": "kdb447498-d01v06"}}
    config = JobFile.model_validate(keys | {"deviations": [{"code": "input-missing"} | each for each in deviations]})
    return FindingLog(Job(folder=Path(), config=config), Rulebook())


def accepted_causes(*deviations, causes=(DUTY, DRIFT)):
    log = log_with(*deviations)
    for cause in causes:
        log.flag("input-missing", ROW, cause, "Row 2.", "Fill it in.", band="WLAN 2.4")
    accepted = {finding.cause for finding in log.findings() if finding.accepted}
    assert log.has_open_error(ROW) == (len(accepted) < len(causes))
    return accepted


@pytest.mark.parametrize("causes", [(DUTY, DRIFT), (DRIFT, DUTY)])
@pytest.mark.parametrize(("reason", "cause"), [("The duty cycle is fixed.", DUTY), ("Drifts were not kept.", DRIFT)])
def test_of_two_causes_it_accepts_the_one_that_its_reason_speaks_of(reason, cause, causes):
    assert accepted_causes({"band": "WLAN 2.4", "reason": reason}, causes=causes) == {cause}


def test_a_reason_that_names_neither_still_accepts_only_one():
    assert len(accepted_causes({"band": "WLAN 2.4", "reason": "Agreed."})) == 1


def test_two_deviations_accept_two_causes():
    assert accepted_causes(*[{"band": "WLAN 2.4", "reason": "Agreed."}] * 2) == {DUTY, DRIFT}


def test_the_cause_key_decides_over_the_reason():
    assert accepted_causes({"cause": "drift", "reason": "The duty cycle is fixed."}) == {DRIFT}
    assert accepted_causes({"cause": "drift", "band": "LTE 2", "reason": "Agreed."}) == set()


def test_the_finding_that_is_left_says_how_to_accept_it():
    log = log_with({"band": "WLAN 2.4", "reason": "The duty cycle is fixed."})
    for cause in (DUTY, DRIFT):
        log.flag("input-missing", ROW, cause, "Row 2.", "Fill it in.", band="WLAN 2.4")
    assert log.findings()[0].message.endswith(f'for "{DUTY}". To accept this too, add one with cause: {DRIFT}.')
    assert [each.findings for each in log.close_deviations()] == [1]


def test_one_cause_in_two_bands_is_one_cause():
    log = log_with({"code": "test-missing", "position": "Top", "reason": "No antenna is near."})
    for band in ("LTE 2", "Bluetooth"):
        log.flag("test-missing", ROW, f"{band} lacks required scans", "Top.", "", band=band, position="Top")
    assert [finding.accepted for finding in log.findings()] == [True, True]


def test_a_deviation_written_for_a_warning_does_not_take_an_error_of_the_same_code():
    log = log_with({"code": "duplicate-measurement", "band": "LTE 2", "reason": "The powers really are equal."})
    log.flag("duplicate-measurement", ROW, "Powers recur", "Five.", "", severity="warning", band="LTE 2")
    log.flag("duplicate-measurement", ROW, "SAR values recur", "Three.", "", band="LTE 2")
    assert [(each.severity, each.accepted) for each in log.findings()] == [("error", False), ("warning", True)]


def test_a_stored_deviation_accepts_a_finding_whose_code_has_changed():
    log = log_with({"code": "assumption", "exposure": "head", "reason": "It has no earpiece."})
    assert log.flag(
        "input-missing", ROW, "An exposure is left out", "Head.", "", formerly="assumption", exposure="head"
    )
    assert [each.findings for each in log.close_deviations()] == [1]


def test_a_finding_that_cannot_be_accepted_says_so_on_the_deviation():
    log = log_with({"band": "LTE 2", "reason": "Please."})
    assert not log.flag("input-missing", ROW, "It has no SAR", "Row 2.", "", acceptable=False, band="LTE 2")
    assert list(log.close_deviations()) == []
    assert 'no deviation can accept "It has no SAR"' in log.findings()[1].message


@pytest.mark.parametrize("keys", [{"band": "WLAN 2.4"}, {"band": ["WLAN 2.4", "LTE 2"]}])
def test_a_second_deviation_about_the_same_cause_does_not_accept_another(keys):
    first, second = {"band": "WLAN 2.4", "reason": "The duty cycle is fixed."}, {"reason": "Its duty is 100 %."} | keys
    assert accepted_causes(first, second) == {DUTY}


def test_a_second_deviation_whose_reason_speaks_of_both_takes_the_cause_that_is_left():
    both = {"band": "WLAN 2.4", "reason": "No drift is kept at a fixed duty cycle."}
    assert accepted_causes({"cause": "duty", "reason": "Agreed."}, both) == {DUTY, DRIFT}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("plain", "cause"), [("The duty cycle is fixed.", DUTY), ("Drifts were not kept.", DRIFT)])
def test_each_finding_is_printed_with_the_reason_that_speaks_of_it(order, plain, cause):
    log = log_with(*[{"band": "WLAN 2.4", "reason": reason} for reason in ("Agreed.", plain)][::order])
    for each in (DUTY, DRIFT):
        log.flag("input-missing", ROW, each, "Row 2.", "", band="WLAN 2.4")
    reasons = {finding.cause: finding.reason for finding in log.findings()}
    assert (reasons.pop(cause), *reasons.values()) == (plain, "Agreed.")


def test_a_reason_may_speak_of_any_one_finding_of_its_cause():
    log = log_with({"band": "LTE 2", "reason": "The headset broke."})
    for cause, detail in (("A duty cycle is missing", "Row."), (DRIFT, "Back."), (DRIFT, "With headset.")):
        log.flag("input-missing", ROW, cause, detail, "", band="LTE 2")
    assert {finding.cause for finding in log.findings() if finding.accepted} == {DRIFT}


def test_where_the_reason_does_not_tell_a_cause_with_an_error_goes_before_a_warning():
    log = log_with({"band": "LTE 2", "reason": "Agreed."})
    for cause, detail, severity in ((DUTY, "A.", "warning"), (DRIFT, "B.", "warning"), (DRIFT, "C.", "error")):
        log.flag("input-missing", ROW, cause, detail, "", severity=severity, band="LTE 2")
    assert {finding.cause for finding in log.findings() if finding.accepted} == {DRIFT}


def test_a_deviation_that_names_nothing_accepts_nothing():
    log = log_with({"band": "LTE 2", "reason": "Agreed."})
    assert not matches(log.job.config.deviations[0].model_copy(update={"band": ()}), {"band": ("LTE 2",)}, DUTY)


@pytest.mark.parametrize(("position", "is_accepted"), [("Rear face", True), ("Back + Belt clip", False)])
def test_a_deviation_may_spell_a_position_otherwise(position, is_accepted):
    log = log_with({"position": position, "reason": "Agreed."})
    assert log.flag("input-missing", ROW, DUTY, "Row 2.", "", position="Back") == is_accepted


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("weightier", [{"band": "LTE 4"}, {"acceptable": False}])
@pytest.mark.parametrize("milder", [{}, {"severity": "warning"}, {"severity": "warning", "band": "LTE 5"}])
def test_a_milder_finding_does_not_hide_an_error_that_reads_the_same(order, weightier, milder):
    one, merged, other = (log_with({"band": "LTE 2", "reason": "Agreed."}) for _ in range(3))
    for options, stage in zip((milder, weightier)[::order], (merged, other), strict=True):
        for log in (one, stage):
            log.flag("input-missing", ROW, DUTY, "Row 2.", "", **{"band": "LTE 2"} | options)
    merged.include(other)
    for log in (one, merged):
        assert [(each.severity, each.accepted) for each in log.findings()] == [("error", False)]


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_open_errors_that_read_the_same_the_one_that_cannot_be_accepted_is_kept(order):
    log = log_with({"band": "LTE 2", "reason": "Agreed."})
    for options in ({"band": "LTE 4"}, {"band": "LTE 2", "acceptable": False})[::order]:
        log.flag("input-missing", ROW, DUTY, "Row 2.", "", **options)
    assert list(log.close_deviations()) == []
    assert f'no deviation can accept "{DUTY}"' in log.findings()[1].message


def test_only_an_error_that_nothing_accepts_is_open():
    log = log_with({"band": "LTE 2", "reason": "Agreed."})
    log.flag("input-missing", ROW, DUTY, "Row 2.", "", band="LTE 2")
    log.flag("input-missing", ROW, DRIFT, "Row 2.", "", severity="warning")
    log.flag("scan-mismatch", Place("sar.csv", 3), "A row differs", "Row 3.", "")
    assert (log.has_open_code("input-missing"), log.has_open_error(ROW)) == (False, False)
    assert (log.has_open_code("scan-mismatch"), log.has_open_error(Place("sar.csv", 3))) == (True, True)
    log.flag("input-missing", ROW, DRIFT, "Row 2.", "")
    assert (log.has_open_code("input-missing"), log.has_open_error(ROW)) == (True, True)


@pytest.mark.parametrize(
    ("code", "why"),
    [
        ("limit-exceeded", "no deviation can accept this code."),
        ("drift", "there is no such code."),
        ("drift-exceeded", "no finding with this code is open."),
        ("input-missing", "it matches none of the open findings, such as (band: LTE 4)."),
    ],
)
def test_a_deviation_that_accepts_nothing_says_why(code, why):
    log = log_with({"code": code, "band": "LTE 2", "reason": "Agreed."})
    log.flag("input-missing", ROW, DUTY, "Row 2.", "", band="LTE 4", acceptable=False)
    assert not log.flag("limit-exceeded", ROW, "A SAR is over its limit", "Row 2.", "", band="LTE 2")
    assert list(log.close_deviations()) == []
    assert [each.detail for each in log.findings() if each.code == "deviation-unused"] == [
        f"{code} (band: LTE 2): {why}"
    ]


def test_a_small_word_does_not_tie_a_vague_reason_to_a_cause_that_is_taken():
    causes = ("A scan with no duty cycle", DRIFT)
    reasons = ("The duty cycle is fixed.", "Agreed with the client.")
    assert accepted_causes(*({"band": "WLAN 2.4", "reason": each} for each in reasons), causes=causes) == set(causes)
