"""Conducted powers against their tune-up limits and their MPR. Expected values are worked out by hand."""

import pytest

from tests.evaluation.sar.finding_lines import by_line, lines_of
from tests.evaluation.sar.one_band import csv, one_band
from tests.examples import found, places

POWER = {"band": "WCDMA 2", "mode": "RMC", "channel": 9400}
LTE = {"band": "LTE 2", "mode": "QPSK", "bandwidth [MHz]": 20, "rb_size": 1, "rb_offset": 0, "channel": 18900}
LTE_LIMIT = "band,mode,tune_up [dBm],gain [dBi]\nLTE 2,QPSK,24,0"
LOW = {"states": {"Low": {"cause": "receiver", "exposures": ["body"]}}}


@pytest.mark.parametrize(("listed_dbm", "is_above"), [(20, False), (20.01, True)])
@pytest.mark.parametrize("tables", [{}, {"tune_up.csv": None}], ids=["no-limit-for-the-state", "no-table"])
def test_a_listed_power_is_held_against_a_limit_that_only_the_scan_gives(tmp_path, tables, listed_dbm, is_above):
    files = tables | {"conducted_power.csv": csv([POWER | {"state": "Low", "power [dBm]": listed_dbm}])}
    results = one_band(tmp_path, [{"state": "Low", "tune_up [dBm]": 20}], files, LOW)
    assert places(results, "power-above-tune-up") == ({("sar.csv", 2)} if is_above else set())


def with_lte(folder, powers, scans=({},), sar=None, limits=LTE_LIMIT):
    files = {"tune_up.csv": limits, "conducted_power.csv": csv([LTE | power for power in powers])}
    return one_band(folder, [LTE | scan for scan in scans], files, sar)


def test_a_power_lies_between_its_limit_and_2_db_under_that_limit_less_the_mpr(tmp_path):
    # 3GPP allows no MPR with 1 RB, and 1 dB with 50 RB.
    cases = [(1, 24.01), (1, 24), (1, 22), (1, 21.99), (50, 21), (50, 20.99)]
    powers = [{"rb_size": size, "rb_offset": n, "power [dBm]": dbm} for n, (size, dbm) in enumerate(cases)]
    powers += [{"mode": "16QAM", "power [dBm]": 10}]  # it has no limit to be held against
    results = with_lte(tmp_path, powers)
    assert lines_of(results, "A power is above its tune-up limit") == {2: "error"}
    assert lines_of(results, "A power is too far under its tune-up limit") == {5: "error", 7: "error"}


def test_a_declared_mpr_above_that_of_3gpp_is_named(tmp_path):
    powers = [{"rb_size": 50, "rb_offset": n, "power [dBm]": 22, "mpr [dB]": db} for n, db in enumerate((1, 1.1))]
    assert lines_of(with_lte(tmp_path, powers), "A declared MPR is above what 3GPP allows") == {3: "warning"}


def test_of_two_powers_for_one_configuration_the_lower_scales_the_sar(tmp_path):
    cases = [(9400, 23.5), (9400, 23), (9262, 22.5), (9262, 22.5), (9538, 22.7)]
    powers = [POWER | {"channel": channel, "power [dBm]": dbm} for channel, dbm in cases]
    results = one_band(tmp_path, files={"conducted_power.csv": csv(powers)})
    assert lines_of(results, "One configuration has two powers") == {2: "error", 3: "error"}
    assert lines_of(results, "A power is listed twice") == {4: "warning", 5: "warning"}
    assert results.sar[0].power_dbm == 23


def test_a_scan_takes_the_power_of_its_allocation_or_of_an_offset_that_is_one_away(tmp_path):
    powers = [{"rb_offset": 49, "power [dBm]": 23.1}, {"rb_offset": 0, "power [dBm]": 23.2}]
    powers += [{"rb_size": 50, "power [dBm]": 22.3}, {"bandwidth [MHz]": 10, "power [dBm]": 23.4}]
    results = with_lte(tmp_path, powers, [{"rb_offset": offset} for offset in (0, 48, 49, 50, 51)])
    assert by_line(results.sar, "power_dbm") == [23.2, 23.1, 23.1, 23.1, None]
    assert lines_of(results, "An RB offset is one away from the power table's") == {3: "warning", 5: "warning"}
    assert [power.bandwidth_mhz for power in results.conducted_power] == [20, 20, 20, 10]


def test_a_scan_takes_the_power_that_names_most_of_its_antenna_exposure_and_state(tmp_path):
    rows = [{}, {"antenna": "A"}, {"antenna": "B", "exposure": "head"}, {"antenna": "A", "state": "Low"}]
    powers = [POWER | row | {"power [dBm]": 23 + n / 10} for n, row in enumerate(rows)]
    scans = [{"antenna": "A"}, {"antenna": "B"}, {"antenna": "B", "exposure": "head"}, {"antenna": "A", "state": "Low"}]
    results = one_band(tmp_path, scans, {"conducted_power.csv": csv(powers)}, LOW)
    assert by_line(results.sar, "power_dbm") == [23.1, 23, 23.2, 23.3]


def test_a_scan_with_no_power_in_the_table_is_an_error_unless_its_row_has_one(tmp_path):
    scans = [{}, {"channel": 18700}, {"channel": 19100, "power [dBm]": 23}, {"aggregation": "CA_2C"}]
    results = with_lte(tmp_path, [{"power [dBm]": 23}, {"rb_size": 50, "power [dBm]": 22}], scans)
    on_scans = {each.line: each.severity for each in found(results, "power-missing") if each.file == "sar.csv"}
    assert on_scans == {3: "error", 4: "warning", 5: "error"}


def test_a_limit_for_an_exposure_needs_a_power_that_was_measured_with_it(tmp_path):
    limits = "band,mode,exposure,tune_up [dBm],gain [dBi]\nWCDMA 2,RMC,,24,0\nWCDMA 2,RMC,body,20,0"
    results = one_band(tmp_path, files={"tune_up.csv": limits})
    assert (results.sar[0].reported_sar, ("sar.csv", 2) in places(results, "power-missing")) == (None, True)


def test_a_limit_for_an_exposure_holds_in_each_of_its_states(tmp_path):
    limits = "band,mode,exposure,tune_up [dBm],gain [dBi]\nWCDMA 2,RMC,body,24,0"
    scans = [{"state": "Low", "power [dBm]": 19, "tune_up [dBm]": 20}]
    assert places(one_band(tmp_path, scans, {"tune_up.csv": limits}, LOW), "power-mismatch") == {("sar.csv", 2)}


def test_a_scans_own_limit_may_differ_from_the_tables_by_its_rounding(tmp_path):
    # 23.8 stands for 23.75 to 23.85, and so does the table's limit. A limit typed as 24 means 24.0.
    limits = ["23.8", "23.9", "23.7", "23.86", "24"]
    scans = [{"rb_size": 50, "position": f"Place {n}", "tune_up [dBm]": limit} for n, limit in enumerate(limits)]
    powers = [{"power [dBm]": 23.5}, {"rb_size": 50, "power [dBm]": 22.5}]
    results = with_lte(tmp_path, powers, scans, limits=LTE_LIMIT.replace("24", "23.85"))
    assert lines_of(results, "A scan's tune-up limit is not the tune_up table's") == {5: "error", 6: "error"}
    # Only 23.7 is a lower limit for the MPR. None of them is replaced by the table's.
    assert by_line(results.sar, "tune_up_dbm") == pytest.approx([23.8, 23.9, 23.7, 23.86, 24])


@pytest.mark.parametrize(("limit_dbm", "is_beyond"), [(23, False), (22, True)])
def test_a_limit_lowered_by_more_than_the_mpr_is_named_even_if_the_powers_show_it(tmp_path, limit_dbm, is_beyond):
    powers = [{"power [dBm]": 23.9}, {"rb_size": 50, "power [dBm]": 21.9}]
    results = with_lte(tmp_path, powers, [{"rb_size": 50, "tune_up [dBm]": limit_dbm}])
    assert bool(lines_of(results, "A scan's own tune-up limit is lowered by more than its MPR")) == is_beyond


def test_powers_need_not_show_an_mpr_that_is_not_subtracted(tmp_path):
    results = with_lte(tmp_path, [{"power [dBm]": 23}, {"rb_size": 50, "power [dBm]": 23.1}], [{"rb_size": 50}])
    assert (results.sar[0].tune_up_dbm, found(results, "implausible")) == (24, [])


def test_a_radio_with_no_mpr_cannot_lower_its_limit_in_a_scans_row(tmp_path):
    limits = "band,mode,tune_up [dBm],gain [dBi]\nWCDMA 2,RMC,24,0\nWCDMA 2,HSDPA,24,0"
    powers = [POWER | {"power [dBm]": 24}, POWER | {"mode": "HSDPA", "power [dBm]": 22}]
    files = {"tune_up.csv": limits, "conducted_power.csv": csv(powers)}
    results = one_band(tmp_path, [{"mode": "HSDPA", "tune_up [dBm]": 22}], files)
    assert places(results, "power-mismatch") == {("sar.csv", 2)}


BLUETOOTH_LIMITS = "band,mode,tune_up [dBm],gain [dBi]\nBluetooth,GFSK,5,0\nBluetooth,8DPSK,3,0"


@pytest.mark.parametrize(
    ("powers", "scan_dbm", "is_accepted", "excluded_at_dbm"),
    [
        ([("GFSK", 0, 6), ("GFSK", 39, 5.5), ("GFSK", 78, 4)], 5.5, True, 6),
        ([("GFSK", 0, 6), ("GFSK", 39, 4)], 4, False, 5),  # an open error says that it is mistyped
        ([("GFSK", 0, 4), ("LE", 19, 5.5)], 4, False, 5.5),  # a mode with no limit of its own
        ([("GFSK", 0, 4)], 7, True, 7),
    ],
)
def test_an_exclusion_rests_on_the_highest_power_that_stands(tmp_path, powers, scan_dbm, is_accepted, excluded_at_dbm):
    rows = [{"band": "Bluetooth", "mode": mode, "channel": number, "power [dBm]": dbm} for mode, number, dbm in powers]
    scan = {"band": "Bluetooth", "mode": "GFSK", "channel": 39, "power [dBm]": scan_dbm, "sar_1g": 0.05}
    deviations = [{"code": "power-above-tune-up", "band": "Bluetooth", "reason": "The sample is high."}] * is_accepted
    files = {"tune_up.csv": BLUETOOTH_LIMITS, "conducted_power.csv": csv(rows)}
    results = one_band(tmp_path, [scan], files, deviations=deviations)
    assert results.exclusion[0].power_dbm == pytest.approx(excluded_at_dbm)


@pytest.mark.parametrize(("band", "first_class"), [("LTE 41", 3), ("NR n41", 2)])
def test_nr_is_tested_first_in_power_class_2_and_lte_in_class_3(tmp_path, band, first_class):
    signal = LTE | {"band": band, "channel": {"LTE 41": 40620, "NR n41": 518598}[band]}
    limits = f"band,mode,tune_up [dBm],gain [dBi]\n{band},QPSK,24,0\n{band} PC2,QPSK,27,0"
    powers = [signal | {"power [dBm]": 23.5}, signal | {"band": f"{band} PC2", "power [dBm]": 26.5}]
    results = one_band(tmp_path, [], {"tune_up.csv": limits, "conducted_power.csv": csv(powers)})
    assert [(power.power_class, power.tune_up_dbm) for power in results.conducted_power] == [(2, 27), (3, 24)]
    assert not found(results, "power-mismatch")
    assert [power.power_class for power in results.conducted_power if power.selected] == [first_class]
