"""Which tissue verification and which system check serve a scan."""

import pytest

from tests.evaluation.sar.finding_lines import by_line, lines_of
from tests.evaluation.sar.one_band import DAY, PRINTOUT, csv, one_band, said
from tests.examples import errors, found, places

DAY_BEFORE = "2026-03-01"
# The targets at 1880 MHz, from KDB 865664 D01.
HEAD = {"date": DAY, "tissue": "head", "frequency [MHz]": 1880, "permittivity": 40, "conductivity": 1.4}
BODY = HEAD | {"tissue": "body", "permittivity": 53.3, "conductivity": 1.52}
CHECK = {"date": DAY, "frequency [MHz]": 1900, "input_power [mW]": 100, "sar_1g": 4, "target_1g": 40}
ONE_MASS = ("warning", "A system check over one mass is taken to serve for the other")


def matched(folder, liquids=(HEAD,), checks=(CHECK,), exposure="body", cells=None, **keys):
    files = {"tissue.csv": csv(liquids), "system_check.csv": csv(checks)}
    sar = {"exposures": {exposure: {"distance": "5 mm", "positions": ["Back"]}}}
    return one_band(folder, [{"exposure": exposure} | (cells or {})], files, sar, **keys)


def lacks(results):
    return errors(results) & {"tissue-missing", "system-check-missing"}


@pytest.mark.parametrize(
    ("liquids", "check", "cells", "lacking"),
    [
        ([HEAD, BODY], {}, {}, set()),
        ([HEAD, BODY], {"liquid": "Head"}, {}, set()),
        ([HEAD, BODY], {"liquid": "Body"}, {}, {"system-check-missing"}),
        ([HEAD], {"liquid": "MSL1900"}, {}, {"tissue-missing"}),
        ([HEAD], {}, {"liquid": "Body"}, {"tissue-missing"}),
        ([HEAD, BODY | {"date": DAY_BEFORE}], {"date": DAY_BEFORE}, {}, {"system-check-missing"}),
        ([BODY], {}, {}, {"tissue-missing"}),
        ([HEAD, BODY], {"tissue": "Body"}, {}, {"system-check-missing"}),
        ([HEAD | {"liquid": "A"}], {"tissue": "Head"}, {}, set()),
        ([HEAD | {"liquid": "A"}, HEAD | {"liquid": "C"}], {"liquid": "C"}, {"liquid": "A"}, {"system-check-missing"}),
        # The tissue column goes before what the name of a batch suggests.
        ([HEAD | {"liquid": "B2"}], {"liquid": "B2"}, {}, set()),
    ],
)
def test_nothing_that_was_done_in_body_liquid_serves_the_face(tmp_path, liquids, check, cells, lacking):
    assert lacks(matched(tmp_path, liquids, [CHECK | check], "face", cells)) == lacking


@pytest.mark.parametrize("checked", ["Head", "Body"])
def test_of_two_liquids_with_no_name_the_body_takes_the_one_that_was_checked(tmp_path, checked):
    results = matched(tmp_path, [HEAD, BODY], [CHECK | {"liquid": checked}])
    assert (results.verdict, results.sar[0].liquid) == ("pass", checked)


@pytest.mark.parametrize(
    ("cells", "is_warned"),
    [({"sar_10g": 2, "target_10g": 20}, False), ({"sar_10g": 2}, True), ({"target_10g": 20}, True)],
)
def test_a_10_g_scan_asks_for_a_check_with_both_its_10_g_sar_and_target(tmp_path, cells, is_warned):
    results = matched(tmp_path, checks=[CHECK | cells], exposure="extremity", cells={"sar_10g": 0.3})
    assert (ONE_MASS in said(results, "assumption")) == is_warned


@pytest.mark.parametrize(("accepted", "verdict"), [(False, "incomplete"), (True, "pass")])
def test_accepting_a_scan_with_no_date_says_that_nothing_was_matched_to_it(tmp_path, accepted, verdict):
    deviations = [{"code": "input-missing", "band": "WCDMA 2", "reason": "The date was not recorded."}] * accepted
    results = matched(tmp_path, cells={"date": ""}, deviations=deviations)
    warning = ("warning", "A scan is taken to have had a tissue verification and a system check")
    assert (results.verdict, warning in said(results, "assumption")) == (verdict, accepted)


def test_a_liquid_that_had_a_check_goes_first_and_then_the_latest(tmp_path):
    # The conductivities are 1, 2 and 3 % above their target, and only liquid A had a check.
    liquids = [
        HEAD | {"liquid": "A", "date": "2026-02-28", "conductivity": 1.428, "temperature": 20},
        HEAD | {"liquid": "A", "date": DAY_BEFORE, "conductivity": 1.414, "temperature": 21},
        HEAD | {"liquid": "C", "conductivity": 1.442, "temperature": 22},
    ]
    (scan,) = matched(tmp_path, liquids, [CHECK | {"liquid": "A"}]).sar
    assert (scan.liquid, scan.traces["tissue_factor"].inputs) == ("A", ("tissue.csv:3",))
    assert scan.temperature_c is None  # yesterday's temperature is not that of the scan


def test_a_scan_takes_the_temperature_of_a_verification_on_its_day(tmp_path):
    assert matched(tmp_path, [HEAD | {"temperature": 22}]).sar[0].temperature_c == 22


def test_the_liquid_may_be_two_degrees_warmer_or_colder_than_at_its_verification(tmp_path):
    scans = [{"position": f"Place {n}", "temperature": c} for n, c in enumerate((19.9, 20, 24, 24.1))]
    results = one_band(tmp_path, scans, {"tissue.csv": csv([HEAD | {"temperature": 22}])})
    changed = lines_of(results, "A liquid's temperature has changed since its verification")
    assert changed == {2: "warning", 5: "warning"}


def test_above_3_ghz_a_liquid_is_named_only_if_it_is_over_5_percent_off(tmp_path):
    # At 3 GHz the targets are 38.5 and 2.40 S/m, so 2.25 S/m is 6.25 % low.
    cases = [(3000, 2.25), (3001, 2.25), (3002, 2.4)]
    liquids = [HEAD | {"frequency [MHz]": mhz, "permittivity": 38.5, "conductivity": sigma} for mhz, sigma in cases]
    (finding,) = found(matched(tmp_path, [HEAD, *liquids]), "assumption")
    assert (finding.line, "conductivity 2.25 is" in finding.detail) == (4, True)


def test_the_nearest_system_check_gives_the_range_in_which_a_scan_is_repeated(tmp_path):
    # 1852.4 MHz is nearer to 1800, and 1880 MHz nearer to 1900. With one range, only the highest would be repeated.
    checks = [CHECK, CHECK | {"frequency [MHz]": 1820}]
    scans = [{"sar_1g": 0.85}, {"sar_1g": 0.9, "channel": 9262}]
    results = one_band(tmp_path, scans, {"system_check.csv": csv(checks)})
    ranges = {(row.frequency_mhz, row.range_mhz) for row in results.repeatability}
    assert ranges == {(1852.4, 1820), (1880, 1900)}


@pytest.mark.parametrize(
    ("liquid_mhz", "check_mhz", "relies"),
    [
        ((1880, 1907.6), (1880, 1907.6), False),
        ((1880, 1907.6), (1880,), True),
        ((1880,), (1880, 1907.6), True),
    ],
)
def test_the_window_is_cited_only_if_a_frequency_differs(tmp_path, liquid_mhz, check_mhz, relies):
    files = {
        "tissue.csv": csv([HEAD | {"frequency [MHz]": mhz} for mhz in liquid_mhz]),
        "system_check.csv": csv([CHECK | {"frequency [MHz]": mhz} for mhz in check_mhz]),
    }
    results = one_band(tmp_path, [{}, {"channel": 9538, "sar_1g": 0.4}], files)
    assert ("sar-validation-window" in {rule.name for rule in results.rules}) == relies


def test_only_what_was_measured_on_a_known_day_lacks_a_verification_and_a_check(tmp_path):
    late = {"date": "2026-03-05"}
    scans = [{}, late | {"channel": 9262}, late | {"position": "Front", "sar_1g": "", "area_peak": 0.1}]
    scans.append({"date": "", "channel": 9538})
    checks = [CHECK, CHECK | {"date": "2026-03-09"}, CHECK | {"date": ""}]
    results = one_band(tmp_path, scans, {"system_check.csv": csv(checks)})
    assert places(results, "tissue-missing") == {("sar.csv", 3), ("system_check.csv", 3)}
    assert places(results, "system-check-missing") == {("sar.csv", 3)}
    assert ONE_MASS not in said(results, "assumption")


@pytest.mark.parametrize(("table", "code"), [("tissue", "tissue-missing"), ("system_check", "system-check-missing")])
def test_a_missing_table_is_one_error_and_no_scan_passes(tmp_path, table, code):
    other_deviation = {"code": "drift-exceeded", "band": "WCDMA 2", "reason": "Measured again."}
    results = one_band(tmp_path, files={f"{table}.csv": None}, deviations=[other_deviation])
    assert (places(results, code), results.sar[0].verdict) == ({(f"{table}.csv", None)}, "incomplete")


def test_a_check_needs_its_verification_before_any_scan_is_made(tmp_path):
    results = one_band(tmp_path, [], {"tissue.csv": None})
    assert places(results, "tissue-missing") == {("system_check.csv", 2)}


def test_missing_tables_are_no_error_while_no_scan_is_filled_in(tmp_path):
    assert lacks(one_band(tmp_path, [{"sar_1g": ""}], {"tissue.csv": None, "system_check.csv": None})) == set()


def test_system_checks_are_listed_by_date_and_held_against_both_sides_of_their_target(tmp_path):
    # At 100 mW, 3.6 and 4.4 W/kg are 10 % off the target of 40 W/kg at 1 W.
    checks = [CHECK | {"sar_1g": sar, "dipole": "D1900V2"} for sar in (3.59, 3.6, 4.4, 4.41)]
    checks.append(CHECK | {"date": DAY_BEFORE, "frequency [MHz]": 1950, "dipole": "D1950V3"})
    results = matched(tmp_path, [HEAD | {"date": DAY_BEFORE}], checks)
    assert by_line(results.system_check, "verdict") == ["fail", "pass", "pass", "fail", "pass"]
    assert [(check.line, check.dipole) for check in results.system_check[:2]] == [(6, "D1950V3"), (2, "D1900V2")]
    assert results.system_check[1].key == f"D1900V2 at 1900 MHz on {DAY}"


@pytest.mark.parametrize(
    ("cells", "normalized"),
    [({"normalized_1g": 40}, 40), ({"input_power [mW]": 200}, 50), ({"sar_1g": 40}, 40)],
    ids=["all-from-the-printout", "own-power", "own-sar-at-1-w"],
)
def test_a_printouts_sar_is_normalised_by_the_printouts_power_if_the_row_gives_none(tmp_path, cells, normalized):
    printout = PRINTOUT.replace("Area Scan", "Pin=250 mW/Area Scan").replace("0.500 W", "10.0 W")
    check = {"date": DAY, "frequency [MHz]": 1880, "target_1g": 40, "scan": "a.txt"} | cells
    results = one_band(tmp_path, files={"system_check.csv": csv([check]), "scans/a.txt": printout})
    assert results.system_check[0].normalized_1g == pytest.approx(normalized)
