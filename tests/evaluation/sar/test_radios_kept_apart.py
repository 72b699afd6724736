"""A member that drops out of one of several groups lowers the sums, so it must not go unnoticed."""

import pytest

from tests.evaluation.sar.summing import BLUETOOTH, CELL, WIFI, at, said

UPPER = ("WCDMA 5", "Upper", 24)
APART = "never to transmit together"


@pytest.mark.parametrize(
    ("groups", "expected"),
    [
        ([["WWAN", "WLAN"], ["WWAN", "B"]], []),
        ([["Main", "WLAN", "B"], ["Upper", "WLAN", "B"]], []),
        ([["WWAN", "WLAN"]], []),  # Bluetooth is in no group, which is another finding
        ([["Main", "B"], ["Upper", "WLAN", "B"]], ["For body, no group has WLAN with WCDMA 2 on Main."]),
        ([["Main", "WLAN"], ["Upper", "WLAN", "B"]], ["For body, no group has Bluetooth with WCDMA 2 on Main."]),
        (
            [["WWAN", "WLAN"], ["WLAN", "B"]],
            [
                "For body, no group has Bluetooth with WCDMA 2 on Main and WCDMA 5 on Upper.",
                "For body, no group has WWAN with Bluetooth on B.",
            ],
        ),
    ],
)
def test_a_radio_that_shares_no_group_with_its_usual_partner(run, groups, expected):
    found = said(run([CELL, UPPER, WIFI, BLUETOOTH], simultaneous=groups), APART)
    assert [(each.severity, each.detail) for each in found] == [("warning", detail) for detail in expected]


def test_each_exposure_has_its_own_groups(run):
    groups = [["WWAN", "B"], ["WLAN", "B"], {"members": ["WWAN", "WLAN"], "exposures": ["body"]}]
    exposures = {"body": at(10), "extremity": at(0), "hotspot": at(10, bands=["WWAN", "Bluetooth"])}
    assert [each.detail for each in said(run([CELL, WIFI, BLUETOOTH], [], exposures, simultaneous=groups), APART)] == [
        "For extremity, no group has WLAN with WCDMA 2 on Main.",
        "For extremity, no group has WWAN with WLAN 2.4 on W1.",
    ]


def test_a_hotspot_s_cellular_radio_is_not_named_twice(run):
    results = run([CELL, WIFI, BLUETOOTH], [], {"hotspot": at(10)}, simultaneous=[["WWAN", "B"], ["WLAN", "B"]])
    assert len(said(results, "of a hotspot")) == 1
    assert [each.detail for each in said(results, APART)] == ["For hotspot, no group has WWAN with WLAN 2.4 on W1."]
