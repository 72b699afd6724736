"""Instruments as their makers' certificates name them. The forms are from public filings; the numbers are invented."""

import pytest

from rfreport.rules.sar.plausibility import dipole_range_mhz
from tests.evaluation.lab.jobs import DIPOLE, LAPSED, PROBE, VALID, field_job, in_calibration, open_errors, sar_job

EXPIRED = "An instrument was out of calibration"
UNKNOWN = "A measurement names an instrument with no calibration on record"
NO_PROBE = "No E-field probe was in calibration"
NO_METER = "No field probe was in calibration"
REPORT = {"number": "R", "received": "2026-02-01", "revisions": [{"version": "01", "date": "2026-04-01"}]}


@pytest.mark.parametrize(
    ("listed", "typed", "errors"),
    [
        ("EX3DV4 - SN:7001", "7001", []),
        ("EX3-7001", "SN7001", []),
        ("No. 7001", "EX3DV4 SN7001", []),
        ("SN 45/15 EPGO281", "EPGO281", []),
        ("SN 45/15 EPGO281", "SN 45/15 EPGO280", [UNKNOWN]),
        ("EX3DV4 - SN:7001", "EX3DV4 - SN:7002", [UNKNOWN]),
    ],
)
def test_a_serial_number_may_have_its_model_or_its_week_before_it(tmp_path, listed, typed, errors):
    results = sar_job(tmp_path, DIPOLE, PROBE.replace("7001", listed), checks=[{"probe_serial": typed}])
    assert open_errors(results) == errors


@pytest.mark.parametrize("probe", ["电场探头,,SN 45/15 EPGO281", "Sonde,,SN 09/13 EP168", "Flat unit,cSAR3D-F,1"])
def test_a_sar_probe_is_known_by_its_model_or_its_serial_number(tmp_path, probe):
    assert open_errors(sar_job(tmp_path, DIPOLE, f"P,{probe},{VALID}")) == []


@pytest.mark.parametrize("item", ["Dosimetric assessment system", "Probe mounting device", "Permittivity probe"])
def test_what_is_no_sar_probe_needs_no_calibration_and_does_not_stand_for_one(tmp_path, item):
    assert open_errors(sar_job(tmp_path / "a", DIPOLE, PROBE, f"X,{item}", equipment=["P", "X"])) == []
    lapsed = PROBE.replace(VALID, LAPSED)
    assert open_errors(sar_job(tmp_path / "b", DIPOLE, lapsed, f"X,{item},,,{VALID}")) == [NO_PROBE]


@pytest.mark.parametrize(
    ("model", "mhz"),
    [
        ("SID835", (784.9, 885.1)),
        ("SID 2450", (2303, 2597)),
        ("DV2450V2", (2303, 2597)),
        ("ALS-D-2450-S-2", (2303, 2597)),
        ("SID5000", (4900, 6000)),
        ("SWG5500", (4900, 6000)),
    ],
)
def test_the_frequencies_of_other_makers_dipoles(model, mhz):
    assert dipole_range_mhz(model) == pytest.approx(mhz)


def test_a_check_that_names_no_dipole_uses_another_makers_too(tmp_path):
    dipoles = f"D,Reference antenna,SID1900,1,{LAPSED}", f"W,Waveguide,SWG5500,2,{LAPSED}"
    results = sar_job(tmp_path, PROBE, *dipoles, checks=[{"dipole": ""}], equipment=["P", "D", "W"])
    assert in_calibration(results) == {"P": True, "D": False, "W": None}


@pytest.mark.parametrize(
    ("meter", "other", "errors"),
    [
        (VALID, f"H-field probe,,,{LAPSED}", [EXPIRED]),
        (VALID, f"Analyzer,E300,,{LAPSED}", [EXPIRED]),
        (VALID, f"Analyzer,E300,,{VALID}", []),
        (VALID, "Load", []),
        (LAPSED, f"H-field probe,,,{LAPSED}", [NO_METER]),
        (LAPSED, f"Analyzer,E300,,{LAPSED}", [EXPIRED, NO_METER]),
    ],
)
def test_readings_with_no_date_need_each_listed_instrument_in_calibration(tmp_path, meter, other, errors):
    results = field_job(
        tmp_path, f"M,Field meter,,,{meter}", f"X,{other}", days=[""], equipment=["M", "X"], report=REPORT
    )
    assert sorted(open_errors(results)) == errors


def test_an_instrument_of_a_table_with_no_ids_is_named_once(tmp_path):
    own = {"equipment.csv": f"description,model,serial,calibrated,due\nField meter,NBM-550,77,{LAPSED}"}
    (finding,) = [each for each in field_job(tmp_path, files=own).findings if each.cause == EXPIRED]
    assert finding.detail.startswith("NBM-550 77 Field meter was used on 2026-03-02;")


def test_a_reason_names_an_instrument_by_the_last_word_of_its_description(tmp_path):
    instruments = DIPOLE, PROBE, f"S,Wideband power sensor,,,{LAPSED}", f"A,RF power amplifier,,,{LAPSED}"
    deviation = {
        "code": "calibration-expired",
        "date": "2026-03-02",
        "reason": "The power sensor was checked against another one.",
    }
    results = sar_job(tmp_path, *instruments, equipment=["P", "S", "A"], deviations=[deviation])
    assert {each.detail[0]: each.accepted for each in results.findings if each.cause == EXPIRED} == {
        "S": True,
        "A": False,
    }
