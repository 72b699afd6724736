"""The calibrations that a report lists, and the instruments behind field readings."""

import pytest

from tests.evaluation.lab.jobs import LAPSED, PROBE, VALID, calculation, field_job, in_calibration, open_errors, table
from tests.evaluation.sar.one_band import DAY
from tests.job.making import LAB

METER = f"M,Field meter,NBM-550,15,{VALID}"
OLD_METER = METER.replace(VALID, LAPSED)
THERMOMETER = f"T,Thermometer,DTM3000,3,{VALID}"
EXPIRED = "An instrument was out of calibration"
NO_METER = "No field probe was in calibration"
NO_DUE_DATE = "A calibration has no due date"


@pytest.mark.parametrize(
    ("day", "errors"), [("2025-05-31", [EXPIRED]), ("2025-06-01", []), ("2026-06-01", []), ("2026-06-02", [EXPIRED])]
)
def test_a_calibration_holds_from_its_first_day_to_its_last(tmp_path, day, errors):
    results = field_job(tmp_path, METER, days=[day], equipment=["M"])
    assert (open_errors(results), in_calibration(results)) == (errors, {"M": not errors})


@pytest.mark.parametrize(
    ("dates", "errors"), [(",2026-06-01", []), (",2025-06-01", [EXPIRED]), ("2025-06-01,", [NO_DUE_DATE]), (",", [])]
)
def test_an_item_with_no_dates_has_no_calibration_and_one_date_is_checked(tmp_path, dates, errors):
    assert open_errors(field_job(tmp_path, METER, f"X,Item,,,{dates}", equipment=["M", "X"])) == errors


def test_a_row_with_no_dates_does_not_switch_off_the_check_of_its_instrument(tmp_path):
    results = field_job(tmp_path, METER, f"X,Item,,,{LAPSED}", "X,Item", equipment=["M", "X"])
    assert open_errors(results) == [EXPIRED]


@pytest.mark.parametrize(
    ("days", "listed"),
    [
        (["2024-02-01"], {"M": "2024-12-31"}),
        (["2024-02-01", "2026-02-01"], {"M, due 2024-12-31": "2024-12-31", "M, due 2026-12-31": "2026-12-31"}),
        (["2023-02-01"], {"M": "2024-12-31"}),  # before the first, so that one is the nearest
        (["2025-02-01"], {"M": "2024-12-31"}),  # in the gap, so the one that had lapsed
        (["2027-02-01"], {"M": "2026-12-31"}),
    ],
)
def test_the_report_lists_the_calibrations_of_the_job_s_days(tmp_path, days, listed):
    rows = (METER.replace(VALID, period) for period in ("2026-01-01,2026-12-31", "2024-01-01,2024-12-31"))
    results = field_job(tmp_path, *rows, days=days, equipment=["M"])
    assert {row.key: str(row.due) for row in results.equipment} == listed


def test_an_instrument_with_no_day_of_use_is_listed_once_with_its_latest_calibration(tmp_path):
    rows = (METER, OLD_METER, METER.replace(VALID, "2023-06-01,2024-06-01"))
    results = field_job(tmp_path, *rows, days=[""], equipment=["M"])
    assert [(str(row.due), row.in_calibration) for row in results.equipment] == [("2026-06-01", None)]


def test_a_calibration_that_starts_on_the_day_and_lacks_its_end_is_the_one_to_correct(tmp_path):
    rows = (METER.replace(VALID, f"{DAY},"), METER.replace(VALID, ","))
    results = field_job(tmp_path, *rows[::-1], equipment=["M"])
    assert [(each.cause, each.line) for each in results.findings if each.severity == "error"] == [(NO_DUE_DATE, 3)]


@pytest.mark.parametrize(
    ("name", "errors"), [("m", []), ("SN 0015", []), ("N", ["An instrument is not in the lab's equipment table"])]
)
def test_a_job_lists_an_instrument_by_its_id_or_its_serial_number(tmp_path, name, errors):
    assert open_errors(field_job(tmp_path, METER, "X,Tripod", equipment=[name])) == errors


def test_a_blank_serial_number_is_not_a_name(tmp_path):
    assert field_job(tmp_path, METER, "X,Tripod", equipment=["SN"]).equipment == []


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        (f"Own,Field meter,NBM-550,15,{LAPSED}", {"M": True}),  # the lab's meter, under another id
        (f"M,Field meter,NBM-550,16,{LAPSED}", {"M": False}),  # another meter, under the same id
        (f"Own,Field meter,NBM-520,15,{LAPSED}", {"Own": False}),
    ],
)
def test_an_instrument_of_both_tables_has_the_calibrations_of_both(tmp_path, own, expected):
    assert in_calibration(field_job(tmp_path, METER, files={"equipment.csv": table(own)})) == expected


def test_the_job_s_own_table_can_add_a_calibration_and_repeats_none(tmp_path):
    files = {"equipment.csv": table(METER, OLD_METER)}
    results = field_job(tmp_path, OLD_METER, days=["2025-01-01", DAY], files=files)
    assert [(row.file, row.in_calibration) for row in results.equipment] == [
        ("lab/equipment.csv", True),
        ("equipment.csv", True),
    ]


@pytest.mark.parametrize(
    ("instruments", "errors"),
    [
        ([METER], []),
        ([OLD_METER], [NO_METER]),
        ([OLD_METER, METER], []),
        ([f"M,Sonde,EP-600,1,{VALID},Narda"], []),
        ([f"M,Field meter,,1,{VALID}"], []),
        ([f"M,Broadband field meter,X-1,1,{VALID}"], []),
        ([PROBE], [NO_METER]),
        ([], [NO_METER]),
    ],
)
def test_readings_of_a_job_that_names_no_instrument_need_some_field_meter(tmp_path, instruments, errors):
    assert open_errors(field_job(tmp_path, *instruments)) == errors


@pytest.mark.parametrize(
    ("meter", "listed", "errors"),
    [
        (OLD_METER, THERMOMETER, [NO_METER]),
        (OLD_METER, PROBE, [NO_METER]),
        (METER, THERMOMETER, []),
        (OLD_METER, f"H,Horn antenna,3115,8,{VALID}", []),
        (OLD_METER, f"G,Gaussmeter,G-1,8,{VALID}", []),
        (OLD_METER, f"G,Isotropic probe,HI-6005,8,{VALID}", []),
        (OLD_METER, f"G,Field meter with tripod,G-1,8,{VALID}", []),
        (OLD_METER, f"A,Attenuator,4772-10,8,{VALID},Narda", [NO_METER]),
        (OLD_METER, f"A,Antenna mast,,8,{VALID}", [NO_METER]),
        (THERMOMETER, f"G,Sonde,G-1,8,{VALID}", []),  # nothing in the table is known as a field meter
    ],
)
def test_listing_another_instrument_does_not_excuse_a_lapsed_field_meter(tmp_path, meter, listed, errors):
    assert open_errors(field_job(tmp_path, meter, listed, equipment=[listed[0]])) == errors


@pytest.mark.parametrize(("listed", "errors"), [(["X"], [NO_DUE_DATE]), (["X", "M"], [])])
def test_of_the_listed_field_meters_one_needs_a_calibration(tmp_path, listed, errors):
    assert open_errors(field_job(tmp_path, METER, "X,Field probe", equipment=listed)) == errors


@pytest.mark.parametrize("item", ["X,Shielded room,,,,,ETS-Lindgren", "X,Field probe stand"])
def test_an_accessory_needs_no_calibration(tmp_path, item):
    assert open_errors(field_job(tmp_path, item, f"G,Sonde,G-1,8,{VALID}", equipment=["G", "X"])) == []


def test_a_job_with_no_readings_needs_no_calibration_of_a_probe_or_meter(tmp_path):
    files = {"lab/lab.yaml": LAB, "lab/equipment.csv": table("X,Field probe", OLD_METER)}
    for listed in ([], ["X"]):
        results = calculation(tmp_path, files, lab="lab", equipment=listed, report={"number": "R", "tested": DAY})
        assert results.verdict == "pass"


def test_without_any_table_no_calibration_is_checked(tmp_path):
    assert field_job(tmp_path, lab=None).verdict == "pass"


@pytest.mark.parametrize("listed", [[], ["M"]])
@pytest.mark.parametrize(
    ("report", "passes"),
    [
        ({"tested": "2025-06-01"}, True),
        ({"tested": "2025-06-02"}, False),
        ({"received": "2025-06-01"}, True),
        ({"received": "2025-06-02"}, False),
        ({"revisions": [{"version": "1", "date": "2024-06-01"}]}, True),
        ({"revisions": [{"version": "1", "date": "2024-05-31"}]}, False),
        ({"received": "2024-01-01", "revisions": [{"version": "1", "date": DAY}]}, True),
        ({"revisions": [{"version": "0", "date": "2024-05-31"}, {"version": "1", "date": "2024-06-01"}]}, True),
        ({}, True),
    ],
)
def test_readings_with_no_date_were_taken_between_the_receipt_and_the_report(tmp_path, listed, report, passes):
    rows = (OLD_METER, OLD_METER.replace(LAPSED, ","))
    results = field_job(tmp_path, *rows, days=[""], equipment=listed, report={"number": "R", **report})
    assert {each.code for each in results.findings if each.severity == "error"} == (
        set() if passes else {"calibration-expired"}
    )


@pytest.mark.parametrize("listed", [[], ["M"]])
def test_a_deviation_for_one_day_leaves_the_others(tmp_path, listed):
    deviation = {"code": "calibration-expired", "date": DAY, "reason": "Checked against another meter."}
    results = field_job(tmp_path, OLD_METER, days=[DAY, "2026-03-03"], equipment=listed, deviations=[deviation])
    assert [each.accepted for each in results.findings if each.code == "calibration-expired"] == [False, True]
