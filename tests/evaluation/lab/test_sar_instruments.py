"""Which probe, electronics and dipole a SAR job used, and whether each was in calibration then."""

import pytest

from tests.evaluation.lab.jobs import DIPOLE, LAPSED, PROBE, VALID, in_calibration, open_errors, sar_job, table
from tests.evaluation.sar.one_band import DAY, PRINTOUT, one_band, said

EXPIRED = "An instrument was out of calibration"
UNKNOWN = "A measurement names an instrument with no calibration on record"
NO_PROBE = "No E-field probe was in calibration"
UNNAMED_PROBE = ("warning", "The job names no E-field probe")
UNKNOWN_DIPOLE = ("warning", "A dipole is taken to be in calibration")
EVE = "2026-03-01"
UNTIL_EVE = f"2025-03-01,{EVE}"
AT_835 = {"dipole": "D835V2", "frequency [MHz]": 835}


def dipole_printout(dipole):
    """The files of a system check that names this dipole, and the probe 7001."""
    text = PRINTOUT.replace("DUT: M1", f"System Check\nDUT: Dipole 1900 MHz; {dipole}").replace("1880", "1900")
    return {"scans/check.txt": text.replace("WCDMA", "CW").replace("0.500", "4.00").replace("0.600", "5.00")}


@pytest.mark.parametrize(
    "other",
    [
        "E-field probe,EUmmWV4",
        "E-field probe,EF3DV3",
        "HAC probe,",
        "Oscilloscope probe,TPP0500",
        "Near-field probe set,HZ-15",
    ],
)
def test_a_probe_for_other_work_does_not_stand_for_a_lapsed_sar_probe(tmp_path, other):
    results = sar_job(tmp_path, DIPOLE, PROBE.replace(VALID, LAPSED), f"X,{other},9,{VALID}")
    assert open_errors(results) == [NO_PROBE]


def test_a_probe_stand_needs_no_calibration(tmp_path):
    results = sar_job(tmp_path, DIPOLE, PROBE, "S,Probe stand", equipment=["P", "S"])
    assert (results.verdict, in_calibration(results)) == ("pass", {"D": True, "P": True, "S": None})


def test_a_dipole_does_not_stand_for_a_probe_that_has_its_serial_number(tmp_path):
    assert open_errors(sar_job(tmp_path, DIPOLE, PROBE, checks=[{"probe_serial": 501}])) == [UNKNOWN]


def test_a_serial_number_finds_an_instrument_whose_kind_the_table_does_not_say(tmp_path):
    results = sar_job(tmp_path, DIPOLE, PROBE, f"U,Unit,,88,{LAPSED}", checks=[{"electronics_serial": 88}])
    assert open_errors(results) == [EXPIRED]


def test_of_two_instruments_with_one_serial_number_that_of_the_right_kind_is_meant(tmp_path):
    results = sar_job(tmp_path, DIPOLE, PROBE, f"U,Unit,,7001,{LAPSED}", checks=[{"probe_serial": 7001}])
    assert (results.verdict, in_calibration(results)) == ("pass", {"D": True, "P": True})


@pytest.mark.parametrize(
    ("check", "errors"),
    [({"probe_serial": 7001}, []), ({"probe_serial": 7002}, [EXPIRED]), ({"dipole": "D1900V2 SN 502"}, [EXPIRED])],
)
def test_a_calibration_is_of_its_serial_number_even_if_a_copied_row_kept_its_id(tmp_path, check, errors):
    copies = (f"P,E-field probe,EX3DV4,7002,{LAPSED}", f"D,Validation kit,D1900V2,502,{LAPSED}")
    assert open_errors(sar_job(tmp_path, DIPOLE, PROBE, *copies, checks=[check])) == errors


def test_a_further_calibration_need_not_repeat_the_serial_number(tmp_path):
    rows = (PROBE.replace(VALID, LAPSED), PROBE.replace("7001", ""))
    assert sar_job(tmp_path, DIPOLE, *rows, checks=[{"probe_serial": 7001}]).verdict == "pass"


@pytest.mark.parametrize(
    ("at_1900", "at_835", "day", "errors"),
    [(7001, 7002, EVE, []), (7002, 7001, EVE, [EXPIRED]), (7002, 7001, DAY, [EXPIRED])],
)
def test_a_scan_is_made_with_the_probe_of_the_check_at_its_own_frequency(tmp_path, at_1900, at_835, day, errors):
    checks = [{"date": EVE, "probe_serial": at_1900}, AT_835 | {"date": day, "probe_serial": at_835}]
    results = sar_job(tmp_path, DIPOLE, PROBE, f"Q,Probe,EX3DV4,7002,{UNTIL_EVE}", checks=checks)
    assert open_errors(results) == errors


@pytest.mark.parametrize(("mhz", "errors"), [(1779, [EXPIRED]), (1780, []), (1980, []), (1981, [EXPIRED])])
def test_a_later_check_replaces_an_earlier_one_only_within_100_mhz_of_the_scan(tmp_path, mhz, errors):
    checks = [{"date": EVE, "probe_serial": 7002}, {"dipole": "Kit", "frequency [MHz]": mhz, "probe_serial": 7001}]
    results = sar_job(tmp_path, DIPOLE, PROBE, f"Q,Probe,EX3DV4,7002,{UNTIL_EVE}", checks=checks)
    assert [cause for cause in open_errors(results) if cause == EXPIRED] == errors


def test_a_scan_is_made_with_the_probe_of_the_last_check_up_to_its_day(tmp_path):
    checks = [{"date": EVE, "probe_serial": 7002}, {"probe_serial": 7001, "sar_1g": 4.1}]
    checks.append({"date": "2026-03-03", "probe_serial": 7003, "sar_1g": 4.2})
    probes = (f"Q,Probe,EX3DV4,7002,{UNTIL_EVE}", "R,Probe,EX3DV4,7003,2026-03-03,2027-03-03")
    results = sar_job(tmp_path, DIPOLE, PROBE, *probes, checks=checks, equipment=["P", "Q", "R"])
    assert results.verdict == "pass"


def test_the_printout_of_a_check_names_the_probe_of_the_next_day_too(tmp_path):
    files = {name: text.replace(DAY, EVE) for name, text in dipole_printout("Type: D1900V2").items()}
    probes = (PROBE.replace(VALID, UNTIL_EVE), f"Q,Probe,EX3DV4,7002,{VALID}")
    results = sar_job(tmp_path, DIPOLE, *probes, checks=[{"date": EVE, "scan": "check.txt"}], files=files)
    assert open_errors(results) == [EXPIRED]


def test_a_scan_s_own_printout_says_which_probe_it_used(tmp_path):
    checks, scans = [{"date": EVE, "probe_serial": 7002}], [{"scan": "a.txt"}]
    instruments = (DIPOLE, PROBE, f"Q,Probe,EX3DV4,7002,{UNTIL_EVE}")
    assert (
        sar_job(tmp_path, *instruments, checks=checks, scans=scans, files={"scans/a.txt": PRINTOUT}).verdict == "pass"
    )


@pytest.mark.parametrize(
    ("kind", "column"), [("Probe,EX3DV4", "probe_serial"), ("Electronics,DAE4", "electronics_serial")]
)
@pytest.mark.parametrize(("serials", "errors"), [((1, 2), []), ((1, ""), [EXPIRED]), ((2, 2), [EXPIRED])])
def test_a_listed_instrument_is_used_on_every_day_unless_the_checks_show_its_days(
    tmp_path, kind, column, serials, errors
):
    checks = [{"date": EVE, column: serials[0]}, {column: serials[1], "sar_1g": 4.1}]
    instruments = (DIPOLE, PROBE, f"A,{kind},1,{UNTIL_EVE}", f"B,{kind},2,{VALID}")
    assert open_errors(sar_job(tmp_path, *instruments, checks=checks, equipment=["A", "P"])) == errors


def test_a_listed_dipole_that_no_check_names_was_not_used(tmp_path):
    results = sar_job(tmp_path, DIPOLE, PROBE, f"E,Validation kit,D835V2,9,{LAPSED}", equipment=["P", "E"])
    assert (results.verdict, in_calibration(results)["E"]) == ("pass", None)


@pytest.mark.parametrize(("listed", "is_assumed"), [([], True), (["P"], False), (["7001"], False)])
def test_a_job_that_names_no_probe_is_told_which_is_taken(tmp_path, listed, is_assumed):
    results = sar_job(tmp_path, DIPOLE, PROBE, equipment=listed)
    assert (results.verdict, UNNAMED_PROBE in said(results, "assumption")) == ("pass", is_assumed)


def test_no_probe_is_taken_if_none_is_in_calibration(tmp_path):
    results = sar_job(tmp_path, DIPOLE, PROBE.replace(VALID, LAPSED))
    assert (open_errors(results), UNNAMED_PROBE in said(results, "assumption")) == ([NO_PROBE], False)


def test_one_probe_in_calibration_is_enough_for_a_job_that_names_none(tmp_path):
    assert sar_job(tmp_path, DIPOLE, PROBE, f"Q,Probe,EX3DV4,7002,{LAPSED}").verdict == "pass"


def test_two_probes_may_share_the_days_of_a_job_that_names_none(tmp_path):
    probes = (PROBE.replace(VALID, UNTIL_EVE), f"Q,Probe,EX3DV4,7002,{DAY},2027-03-01")
    results = sar_job(tmp_path, DIPOLE, *probes, checks=[{"date": EVE}], scans=[{"date": EVE}, {"channel": 9262}])
    assert [each.detail for each in results.findings if each.cause == UNNAMED_PROBE[1]] == [
        "It is taken to be P or Q, which is in calibration."
    ]


def test_a_job_with_its_own_table_and_no_lab_profile_needs_a_probe_too(tmp_path):
    assert open_errors(one_band(tmp_path, files={"equipment.csv": table(DIPOLE)})) == [NO_PROBE]


@pytest.mark.parametrize(
    ("typed", "used", "errors"),
    [
        ("D1900V2 SN 501", {"D"}, []),
        ("D1900V2-502", {"E"}, [EXPIRED]),
        ("SN: 0501", {"D"}, []),
        ("Dipole 501", {"D"}, []),
        ("E", {"E"}, [EXPIRED]),
        ("D1900V2", {"D", "E"}, [EXPIRED]),
        ("", {"D", "E"}, [EXPIRED]),
        ("77", {"K"}, []),
        ("D1900V2 SN501", {"D"}, []),
        ("D1900V2 SN501a", {"D", "E"}, [EXPIRED]),  # it may be 501, so it goes by its model
        ("D1900V2 SN 503", set(), [UNKNOWN]),
        ("D1900V2 S/N: 5d503", set(), [UNKNOWN]),
    ],
)
def test_a_dipole_goes_by_its_id_its_model_or_its_serial_number(tmp_path, typed, used, errors):
    others = (f"E,Validation kit,D1900V2,502,{LAPSED}", f"K,Kit,,77,{VALID}", f"M,Power meter,,501,{LAPSED}")
    results = sar_job(tmp_path, DIPOLE, PROBE, *others, checks=[{"dipole": typed}])
    assert (set(in_calibration(results)), open_errors(results)) == (used, errors)


def test_a_dipole_with_no_serial_number_in_the_table_goes_by_its_model(tmp_path):
    results = sar_job(tmp_path, DIPOLE.replace("501", ""), PROBE, checks=[{"dipole": "D1900V2 SN 503"}])
    assert (results.verdict, in_calibration(results)) == ("pass", {"D": True})


def test_of_two_dipoles_of_one_model_the_listed_one_is_meant(tmp_path):
    results = sar_job(tmp_path, DIPOLE, PROBE, f"E,Validation kit,D1900V2,502,{LAPSED}", equipment=["D"])
    assert (results.verdict, in_calibration(results)) == ("pass", {"D": True})


@pytest.mark.parametrize(
    ("mhz", "used"),
    [(1900, {"D"}), (1900.9, {"D"}), (1901, set()), (1899, set()), (4899, set()), (4900, {"G"}), (6000, {"G"})],
)
def test_a_check_that_names_no_dipole_uses_the_one_of_its_frequency(tmp_path, mhz, used):
    others = (f"E,Validation kit,D1800V2,2,{VALID}", f"G,Validation kit,D5GHzV2,3,{VALID}")
    results = sar_job(tmp_path, DIPOLE, *others, checks=[{"dipole": "", "frequency [MHz]": mhz}])
    assert set(in_calibration(results)) == used
    assert (UNKNOWN_DIPOLE in said(results, "assumption")) == (not used)


@pytest.mark.parametrize(("mhz", "used"), [(4000, set()), (4001, {"G"})])
def test_above_4_ghz_a_dipole_stands_for_the_checks_in_all_of_its_range(tmp_path, mhz, used):
    results = sar_job(tmp_path, f"G,Dipole,D4200V2,3,{VALID}", checks=[{"dipole": "", "frequency [MHz]": mhz}])
    assert set(in_calibration(results)) == used


def test_a_dipole_under_another_name_is_taken_for_that_of_its_frequency(tmp_path):
    results = sar_job(tmp_path, DIPOLE.replace(VALID, LAPSED), PROBE, checks=[{"dipole": "Kit B"}])
    assert (open_errors(results), UNKNOWN_DIPOLE in said(results, "assumption")) == ([EXPIRED], True)


@pytest.mark.parametrize(
    ("typed", "printed", "used", "errors"),
    [
        ("D1900V2", "D1900V2; Serial: 501", {"D"}, []),
        ("", "D1900V2; Serial: 501", {"D"}, []),
        ("D", "D1900V2; Serial: 501", {"D"}, []),
        ("D1900V2", "D1900V2; Serial: 503", set(), [UNKNOWN]),
        ("E", "D1900V2; Serial: 501", set(), [UNKNOWN]),
        ("D1800V2", "D1800V2; Serial: 503", {"F"}, []),
        ("D1950V3", "D1950V3", {"D", "E"}, [EXPIRED]),
        ("D1800V2", "D1900V2", {"F"}, ["A row's dipole is not its printout's"]),
    ],
)
def test_the_printout_of_a_check_names_its_dipole(tmp_path, typed, printed, used, errors):
    others = (f"E,Validation kit,D1900V2,502,{LAPSED}", f"F,Validation kit,D1800V2,,{VALID}")
    checks, files = [{"dipole": typed, "scan": "check.txt"}], dipole_printout(f"Type: {printed}")
    results = sar_job(tmp_path, DIPOLE, PROBE, *others, checks=checks, files=files)
    assert (set(in_calibration(results)) - {"P"}, open_errors(results)) == (used, errors)


@pytest.mark.parametrize(("typed", "errors"), [("SN 7001", []), (7002, ["A row's probe is not its printout's"])])
def test_a_check_and_its_printout_name_one_probe(tmp_path, typed, errors):
    checks, files = [{"probe_serial": typed, "scan": "check.txt"}], dipole_printout("Type: D1900V2")
    results = sar_job(tmp_path, DIPOLE, PROBE, f"Q,Probe,EX3DV4,7002,{VALID}", checks=checks, files=files)
    assert open_errors(results) == errors


@pytest.mark.parametrize(("mhz", "suits"), [(1785, False), (1786, True), (2014, True), (2015, False)])
def test_a_dipole_serves_within_6_percent_of_its_frequency(tmp_path, mhz, suits):
    results = sar_job(tmp_path, DIPOLE, PROBE, checks=[{"frequency [MHz]": mhz}])
    assert ("A dipole does not suit the frequency of its system check" not in open_errors(results)) == suits


def test_a_dipole_suits_if_the_row_or_its_printout_says_so(tmp_path):
    # That the two differ is the error.
    checks, files = [{"dipole": "D835V2", "scan": "check.txt"}], dipole_printout("Type: D1900V2")
    results = sar_job(tmp_path, DIPOLE, PROBE, checks=checks, files=files)
    assert open_errors(results) == ["A row's dipole is not its printout's"]


@pytest.mark.parametrize("code", ["drift-exceeded", "calibration-expired"])
def test_an_unknown_probe_is_one_error_and_a_deviation_for_one_of_its_days_leaves_the_other(tmp_path, code):
    checks = [{"date": EVE, "probe_serial": 9}, {"probe_serial": 9, "sar_1g": 4.1}]
    deviations = [{"code": code, "date": EVE, "reason": "On loan."}, {"code": "assumption", "item": "x", "reason": "-"}]
    assert open_errors(sar_job(tmp_path, DIPOLE, PROBE, checks=checks, deviations=deviations)) == [UNKNOWN]


@pytest.mark.parametrize(("typed", "errors"), [("5d025", []), ("25", [UNKNOWN])])
@pytest.mark.parametrize("before", ["D1900V2", "Kit"])
def test_a_row_may_give_only_the_number_of_a_dipole_s_longer_serial(tmp_path, typed, errors, before):
    dipoles = (f"D,Dipole,D1900V2,{before}-5d025,{VALID}", f"E,Dipole,D1900V2,{before}-5d111,{VALID}")
    assert open_errors(sar_job(tmp_path, PROBE, *dipoles, checks=[{"dipole": f"D1900V2 SN {typed}"}])) == errors
