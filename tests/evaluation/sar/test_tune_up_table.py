"""Which row of the tune_up table holds for a signal, and what the table must not lack."""

import pytest

from tests.evaluation.sar.finding_lines import by_line, lines_of
from tests.evaluation.sar.one_band import csv, one_band
from tests.examples import found, places

NO_TUNE_UP = "A tune-up limit is missing"
WCDMA = {"band": "WCDMA 2", "mode": "RMC", "tune_up [dBm]": 24, "gain [dBi]": 0}
WIFI = {"band": "WLAN 2.4", "mode": "802.11n"}
LTE = {"band": "LTE 41", "mode": "QPSK", "bandwidth [MHz]": 20, "rb_size": 1, "rb_offset": 0, "channel": 40620}


def limits_of(folder, limits, signals):
    """The tune-up limit of each signal. Each of `limits` is a limit in dBm, and the cells that narrow it."""
    files = {
        "tune_up.csv": csv([WIFI | {"tune_up [dBm]": dbm, "gain [dBi]": 0} | cells for dbm, cells in limits]),
        "conducted_power.csv": csv([WIFI | {"channel": 6, "power [dBm]": 10} | cells for cells in signals]),
    }
    results = one_band(folder, [], files, {"states": {"Low": {"cause": "receiver"}}})
    return by_line(results.conducted_power, "tune_up_dbm")


def test_the_closest_row_holds_even_if_its_limit_is_lower(tmp_path):
    narrowing = [{"channel": 1}, {"bandwidth [MHz]": 40}, {"antenna": "B"}, {"exposure": "head"}, {"state": "Low"}]
    limits = [(20, {}), *((19 - n, cells) for n, cells in enumerate(narrowing)), (21, {"mode": "802.11b"})]
    plain = {"antenna": "A", "bandwidth [MHz]": 20}
    signals = [plain, *(plain | cells for cells in narrowing)]
    assert limits_of(tmp_path, limits, signals) == [20, 19, 18, 17, 16, 15]


def test_a_signal_that_no_row_fits_best_takes_the_highest_limit(tmp_path):
    limits = [(14, {"channel": 1}), (16, {"channel": 11}), (17, {"mode": "802.11g"})]
    limits.append((18, {"mode": "802.11g", "bandwidth [MHz]": 20}))
    assert limits_of(tmp_path, limits, [{"channel": 6}, {"mode": "802.11g"}]) == [16, 18]


def test_the_table_is_listed_from_the_widest_channel_with_its_radiated_power(tmp_path):
    lte = {"band": "LTE 2", "mode": "QPSK", "tune_up [dBm]": 23, "gain [dBi]": 1.5}
    limits = [lte | {"bandwidth [MHz]": 5}, lte | {"bandwidth [MHz]": 20, "gain [dBi]": -2}]
    results = one_band(tmp_path, [], {"tune_up.csv": csv(limits), "conducted_power.csv": None})
    assert [(row.bandwidth_mhz, row.eirp_dbm) for row in results.tune_up] == [(20, 21), (5, 24.5)]


def test_two_limits_for_one_mode_are_an_error_only_if_they_differ(tmp_path):
    limits = [WCDMA, WCDMA | {"tune_up [dBm]": 23.5}, WCDMA | {"mode": "HSDPA"}, WCDMA | {"mode": "HSDPA"}]
    results = one_band(tmp_path, files={"tune_up.csv": csv(limits)})
    assert lines_of(results, "Tune-up limits contradict each other") == {2: "error", 3: "error"}
    assert results.sar[0].tune_up_dbm == 24


def test_a_data_mode_of_gsm_gives_its_slots(tmp_path):
    limits = [WCDMA, *(WCDMA | {"band": "GSM 850", "mode": mode} for mode in ("GPRS 2 slots", "GPRS"))]
    results = one_band(tmp_path, files={"tune_up.csv": csv(limits)})
    assert lines_of(results, "A GSM mode does not give its transmit slots") == {4: "error"}


def lacking(results):
    """What each error about a missing limit is about, in the words of a deviation."""
    return {each.about for each in results.findings if (each.cause, each.severity) == (NO_TUNE_UP, "error")}


def test_a_band_or_a_mode_with_no_limit_is_one_error_each(tmp_path):
    scans = [{}, {"mode": "HSDPA"}, {"band": "WCDMA 5", "channel": 4182}]
    assert lacking(one_band(tmp_path, scans)) == {"band: WCDMA 2, mode: HSDPA", "band: WCDMA 5"}


def test_a_job_with_no_band_at_all_does_not_pass(tmp_path):
    results = one_band(tmp_path, [], {"tune_up.csv": None, "conducted_power.csv": None})
    assert lacking(results) == {"item: tune_up"}
    assert not found(results, "power-missing")


def test_the_rule_on_tune_up_is_not_cited_while_there_is_no_limit_and_no_scan(tmp_path):
    assert "sar-tune-up" not in {rule.name for rule in one_band(tmp_path, [], {"tune_up.csv": None}).rules}


def test_before_any_scan_each_band_is_asked_for_its_limits(tmp_path):
    assert lacking(one_band(tmp_path, [], {"tune_up.csv": None})) == {"band: WCDMA 2"}


@pytest.mark.parametrize(
    ("limited", "scanned", "lines"),
    [
        (["LTE 41"], ["LTE 41", "LTE 41 PC2"], {3}),
        (["LTE 41 PC2"], ["LTE 41", "LTE 41 PC2"], set()),
        (["LTE 41", "LTE 41 PC2"], ["LTE 41", "LTE 41 PC2"], set()),
        (["LTE 41"], ["LTE 41 PC2"], set()),  # the band has one class
        (["LTE 38 PC2"], ["LTE 41", "LTE 41 PC2"], set()),  # the band as a whole has an error
    ],
)
def test_a_second_power_class_needs_its_own_limit(tmp_path, limited, scanned, lines):
    limits = [WCDMA | {"band": band, "mode": "QPSK"} for band in limited]
    results = one_band(tmp_path, [LTE | {"band": band} for band in scanned], {"tune_up.csv": csv(limits)})
    assert lines_of(results, NO_TUNE_UP).keys() - {None} == lines


def test_a_cellular_limit_under_10_dbm_needs_a_measured_power(tmp_path):
    cases = [("WCDMA 2", 2), ("WCDMA 4", 9.9), ("WCDMA 5", 10), ("LTE 2", 2), ("LTE 2", 23), ("Bluetooth", 2)]
    cases += [("NR n261", 2)]
    limits = [WCDMA | {"band": band, "mode": f"Mode {dbm}", "tune_up [dBm]": dbm} for band, dbm in cases]
    results = one_band(tmp_path, files={"tune_up.csv": csv(limits)})
    assert {place for place in places(results, "implausible") if place[0] == "tune_up.csv"} == {("tune_up.csv", 3)}
