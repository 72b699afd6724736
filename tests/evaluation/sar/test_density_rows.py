"""The rows of the power_density and density_check tables. Expected values are worked out by hand.

One job holds many rows, and a finding is known by the line of its row. The first row is on line 2.
"""

import pytest

from tests.evaluation.sar.summing import DAY, back, said, severities
from tests.evaluation.sar.test_above_6_ghz import CHECK, MMWAVE, density

WIFI_6 = ("WLAN 6", "W1", 12)


def scanned(run, scans, checks=(CHECK,), powers=(), limits=(), **keys):
    """A band at 39 GHz with a tune-up limit of 10 dBm."""
    more = {"tune_up": [MMWAVE | row for row in [{"tune_up [dBm]": 10}, *limits]], "power_density": scans}
    more |= {"density_check": [dict(check) for check in checks]}
    more |= {"conducted_power": [MMWAVE | {"channel": 2254166} | row for row in powers]}
    return run([], more_tables=more, simultaneous=[], **keys)


def lines(results, words):
    return sorted(finding.line for finding in said(results, words))


def by_line(results, name):
    return [getattr(row, name) for row in sorted(results.power_density, key=lambda row: row.line)]


class TestPowers:
    def test_where_a_row_and_a_table_differ_the_worse_value_is_used(self, run):
        cells = [{"power [dBm]": dbm} for dbm in (8.94, 8.95, 9.05, 9.06)]
        cells += [{"power [dBm]": 9, "tune_up [dBm]": dbm} for dbm in (9, 11)]
        results = scanned(run, [density(1, **each) for each in cells], powers=[{"power [dBm]": 9}])
        assert by_line(results, "power_dbm") == [8.94, 8.95, 9, 9, 9, 9]
        assert by_line(results, "tune_up_dbm") == [10, 10, 10, 10, 10, 11]
        assert lines(results, "is not the table's") == [2, 5, 6, 7]

    def test_a_row_takes_the_lowest_power_of_its_own_signal(self, run):
        signal = {"bandwidth [MHz]": 100}
        powers = [signal | {"power [dBm]": dbm, "rb_size": size} for dbm, size in ((9.5, 1), (9.2, 32))]
        powers += [signal | {"power [dBm]": 8.1, "channel": 2254165}, {"power [dBm]": 8.2, "bandwidth [MHz]": 50}]
        powers += [signal | {"power [dBm]": 8.3, "antenna": "Other"}, signal | {"power [dBm]": 7, "exposure": "head"}]
        limits = [{"exposure": "head", "tune_up [dBm]": 7}, {"mode": "QPSK", "tune_up [dBm]": 9}]
        scans = [density(1, mode="QPSK", **{"power [dBm]": 9}), density(1, **signal, **{"power [dBm]": ""})]
        assert by_line(scanned(run, scans, powers=powers, limits=limits), "power_dbm") == [9, 9.2]


def test_the_drift_may_be_on_its_limits(run):
    results = scanned(run, [density(1, **{"drift [dB]": db}) for db in (-0.23, -0.22, 0.21, 0.22, "")])
    assert lines(results, "drifted") == [2, 5]
    assert severities(results, "drift is taken to be") == ["warning"]
    assert by_line(results, "verdict") == ["incomplete", "pass", "pass", "incomplete", "pass"]


def test_a_row_with_no_uncertainty_takes_the_highest_of_the_others(run):
    results = scanned(run, [density(1, **{"uncertainty [%]": percent}) for percent in (40, 80, "")])
    assert by_line(results, "reported") == pytest.approx([1.1, 1.5, 1.5])
    assert not said(results, "The uncertainty")


@pytest.mark.parametrize(
    ("band", "scan_percent", "factor"),
    [({"duty_cycle": "50 %", "duty_basis": "Every other slot."}, 80, 0.625), ({"duty_cycle": "50 %"}, 40, 1.25)],
)
def test_a_scan_is_scaled_to_the_declared_duty_cycle(run, band, scan_percent, factor):
    scans = [density(2, **{"duty_cycle [%]": percent}) for percent in (scan_percent, "")]
    results = scanned(run, scans, sar={"bands": {"NR n260": band}})
    assert by_line(results, "duty_factor") == [pytest.approx(factor), 1]
    assert bool(said(results, "is not applied")) == ("duty_basis" not in band)


def test_a_typed_result_may_be_off_by_its_rounding_and_by_that_of_its_inputs(run):
    # 4.0 × 2 is 8. The slack is 0.0005 for the result, 0.05 × 2 for the 4.0, and 0.0926 for 0.05 dB: 0.1931 in all.
    typed = ("7.806", "7.807", "8.193", "8.194")
    scans = [density("4.0", **{"duty_cycle [%]": 50, "reported_power_density [W/m2]": each}) for each in typed]
    assert lines(scanned(run, scans), "A typed power density") == [2, 5]


def test_a_row_that_cannot_be_scaled_fails_if_it_is_over_the_limit_as_it_is(run):
    results = scanned(run, [density(w_m2, **{"power [dBm]": ""}) for w_m2 in (10, 10.1)])
    assert (by_line(results, "verdict"), lines(results, "is over its limit")) == (["incomplete", "fail"], [3])


def test_the_lowest_limit_of_the_regulators_holds(run):
    results = scanned(run, [density(1)], rules={"fcc": "kdb447498-d01v06", "ised": "rss102-6"})
    assert (by_line(results, "limit"), by_line(results, "regulator")) == ([10], ["fcc"])
    assert not said(results, "No limit is known")


def test_the_highest_is_the_one_that_is_nearest_to_its_limit(run):
    # ISED allows 29.03 W/m² at 37 GHz, and 28.63 at 40 GHz.
    scans = [density(10, channel=2229999), density(9.95, channel=2278331), density(1)]
    assert by_line(scanned(run, scans, rules={"ised": "rss102-6"}), "highest") == [False, True, False]


def test_a_frequency_with_no_limit_does_not_pass(run):
    radar = {"band": "Radar", "channel": 1, "tune_up [dBm]": 10}
    results = scanned(run, [density(1) | radar | {"frequency": 140000}, density(1) | radar | {"channel": 2}])
    assert (lines(results, "No limit is known"), lines(results, "has no frequency")) == ([2], [3])


@pytest.mark.parametrize(("antennas", "expected"), [([], []), (["Module"], []), (["Module", "Other"], [2])])
def test_a_row_names_its_antenna_if_the_band_has_several(run, antennas, expected):
    scans = [density(1, antenna=antenna) for antenna in ("", *antennas)]
    assert lines(run([], more_tables={"power_density": scans}), "names no antenna") == expected


def test_a_band_that_ends_at_6_ghz_needs_no_power_density(run):
    powers = [
        {"band": name, "mode": "CW", "channel": 1, "frequency": mhz, "power [dBm]": 0}
        for name, mhz in (("Low", 6000), ("High", 6001))
    ]
    results = run([], simultaneous=[], more_tables={"conducted_power": powers})
    assert [finding.subject["band"] for finding in said(results, "above the range of SAR")] == [("High",)]


class TestSystemChecks:
    def test_a_source_is_within_a_factor_of_two_of_every_scan_of_its_day(self, run):
        sources_mhz = {"2026-03-02": 20000, "2026-03-12": 19999, "2026-03-22": 60000, "2026-04-02": 60001}
        radar = {"band": "Radar", "tune_up [dBm]": 10}
        scans = [
            density(1, date=day, channel=mhz // 1000, frequency=mhz) | radar
            for day in sources_mhz
            for mhz in (30000, 40000)
        ]
        checks = [CHECK | {"date": day, "frequency": mhz} for day, mhz in sources_mhz.items()]
        missing = said(scanned(run, scans, checks), "A system check for power density is missing")
        assert sorted(finding.detail[:19] for finding in missing) == ["Radar on 2026-03-12", "Radar on 2026-04-02"]

    def test_it_is_normalised_only_with_both_powers(self, run):
        checks = [CHECK | {"input_power [mW]": 20}, CHECK | {"power_density [W/m2]": 0, "date": "2026-03-03"}]
        results = scanned(run, [density(1)], checks)
        assert [(row.normalized, row.verdict) for row in results.density_check] == [(50, "pass"), (0, "fail")]

    @pytest.mark.parametrize(
        ("check_mhz", "expected"),
        [(6315, []), (6515, []), (6314, ["warning"]), (6516, ["warning"]), (6000, [])],
    )
    def test_a_dipole_above_6_ghz_that_is_far_from_a_scan_is_named(self, run, check_mhz, expected):
        # Channel 93 is at 6415 MHz. The scan at 1880 MHz is far from every check too, but is not above 6 GHz.
        check = {"date": DAY, "liquid": "HSL", "dipole": "D", "input_power [mW]": 100, "sar_1g": 4, "target_1g": 40}
        more = {"system_check": [check | {"frequency": mhz} for mhz in (2450, check_mhz)]}
        more["sar"] = [{"date": DAY, "band": "WCDMA 2", "mode": "RMC", "channel": 9400, "exposure": "body"}]
        more["sar"][0] |= {"position": "Back", "distance [mm]": 10, "sar_1g": 0.1}
        results = run([WIFI_6], [back("WLAN 6", 0.1)], simultaneous=[], more_tables=more)
        assert severities(results, "A system check above 6 GHz") == expected


class TestAbsorbedPowerDensity:
    def test_it_is_scaled_as_its_sar_is_and_a_repeat_needs_none(self, run):
        scans = [back("WLAN 6", 0.2, **{"apd [W/m2]": 2, "duty_cycle [%]": 80}), back("WLAN 6", 0.2, purpose="repeat")]
        scans += [back("WLAN 6", 0.2, purpose="repeat", **{"apd [W/m2]": 2.1}), back("WCDMA 2", 0.5)]
        results = run([WIFI_6, ("WCDMA 2", "Main", 24)], scans, simultaneous=[])
        assert sorted(row.reported for row in results.absorbed_power_density) == pytest.approx([2.1, 2.5])

    @pytest.mark.parametrize(
        ("rules", "expected"), [({"fcc": "kdb447498-d01v06"}, []), ({"ised": "rss102-6"}, ["error"])]
    )
    def test_a_deviation_accepts_its_lack_only_where_it_has_no_limit(self, run, rules, expected):
        cause = "A scan above 6 GHz has no absorbed power density"
        deviation = {"code": "input-missing", "cause": cause, "reason": "The system gives none."}
        results = run([WIFI_6], [back("WLAN 6", 0.2)], rules=rules, deviations=[deviation])
        assert severities(results, cause) == expected
