"""Which power density scan serves for a position, an exposure and a power state. Values are worked out by hand."""

import pytest

from tests.evaluation.sar.summing import BLUETOOTH, CELL, at, back, limit, only_beside, rows, said, severities, sums
from tests.evaluation.sar.test_above_6_ghz import CHECK, MMWAVE, density

WEAKER = "not scanned at the highest power"
TWO_SIDES = {"body": at(10, "Back", "Front")}
WIFI_6 = {"band": "WLAN 6", "antenna": "W1", "mode": "802.11ax", "channel": 93, "duty_cycle [%]": 100}
WIFI_6 |= {"distance [mm]": 2, "power [dBm]": 12}


def mmwave(run, scans, limits=(), exposures=None, **keys):
    """A band at 39 GHz with a tune-up limit of 10 dBm, beside 0.4 W/kg of WCDMA at each position."""
    exposures = exposures or {"body": at(10)}
    sar = [
        ("WCDMA 2", position, 0.4, {"exposure": name})
        for name, exposure in exposures.items()
        for position in exposure["positions"]
    ]
    more = {"tune_up": [MMWAVE | row for row in [{"tune_up [dBm]": 10}, *limits]], "power_density": scans}
    keys.setdefault("simultaneous", [["Main", "Module"]])
    return run([CELL], sar, exposures, more_tables=more | {"density_check": [dict(CHECK)]}, **keys)


def wifi_6(run, sar, scans, limits=(), exposures=TWO_SIDES, keys=None):
    """6 GHz Wi-Fi with a tune-up limit of 12 dBm, beside 0.16 W/kg of Bluetooth at the back and at the front."""
    sar = [*sar, *(("Bluetooth", position, 0.16) for position in ("Back", "Front"))]
    more = {"power_density": scans, "tune_up": list(limits)}
    keys = {"simultaneous": [["WLAN", "Bluetooth"]], **(keys or {})}
    return run([("WLAN 6", "W1", 12), BLUETOOTH], sar, exposures, more_tables=more, **keys)


def wifi_scan(position, sar, apd=1, **cells):
    return back("WLAN 6", sar, position=position, **{"apd [W/m2]": apd}, **cells)


class TestAWeakerSignal:
    @pytest.mark.parametrize(
        ("other_dbm", "w_m2", "expected"),
        [(10, 9, []), (20, 0.9, ["warning"]), (20, 1, ["warning"]), (20, 1.01, ["error"])],
    )
    def test_a_mode_with_a_higher_limit_than_the_scans(self, run, other_dbm, w_m2, expected):
        results = mmwave(run, [density(w_m2)], [{"mode": "QPSK", "tune_up [dBm]": other_dbm}])
        assert severities(results, WEAKER) == expected

    @pytest.mark.parametrize(("cells", "expected"), [({}, ["error"]), ({"mode": "QPSK", "power [dBm]": 20}, [])])
    def test_of_several_scans_the_strongest_serves_or_the_highest_is_scaled(self, run, cells, expected):
        results = mmwave(run, [density(1.1), density(0.5, **cells)], [{"mode": "QPSK", "tune_up [dBm]": 20}])
        assert severities(results, WEAKER) == expected

    def test_wifi_in_a_weaker_mode_than_that_of_its_highest_sar(self, run):
        scan = density(3) | WIFI_6 | {"mode": "802.11a", "power [dBm]": 6}
        results = wifi_6(run, [wifi_scan("Back", 0.3)], [scan], [limit("WLAN 6", "W1", 6, mode="802.11a")])
        (finding,) = said(results, WEAKER)
        assert (finding.severity, "11.94 W/m²" in finding.detail) == ("error", True)  # 6 dB is 3.981 times


class TestAnotherExposure:
    @pytest.mark.parametrize(("mm", "hotspot_mm", "missing"), [(2, 0, 0), (3, 0, 1), (10, 10, 0), (10, 9, 1)])
    def test_a_scan_serves_if_it_is_as_near_as_the_probe_can_come(self, run, mm, hotspot_mm, missing):
        exposures = {"body": at(10), "hotspot": at(hotspot_mm)}
        results = mmwave(run, [density(1, **{"distance [mm]": mm})], exposures=exposures)
        assert len(said(results, "A position has no power density scan")) == missing

    @pytest.mark.parametrize(("hotspot_dbm", "missing"), [(10, 0), (10.1, 1)])
    def test_a_scan_serves_if_its_limit_is_as_high(self, run, hotspot_dbm, missing):
        limits = [{"exposure": "hotspot", "tune_up [dBm]": hotspot_dbm}]
        results = mmwave(run, [density(1)], limits, {"body": at(10), "hotspot": at(10)})
        assert len(said(results, "A position has no power density scan")) == missing

    def test_an_exposures_own_scans_go_first_and_then_those_with_as_much_power(self, run):
        exposures = {"body": at(10, "Back", "Front", "Top"), "hotspot": at(10, "Back", "Front", "Top")}
        weak = {"mode": "QPSK", "power [dBm]": 7}
        scans = [density(3), density(0.5, **weak), density(5, exposure="hotspot")]
        scans += [
            density(2, exposure="hotspot", position="Front"),
            density(1, exposure="hotspot", position="Top", **weak),
        ]
        results = mmwave(run, scans, [{"mode": "QPSK", "tune_up [dBm]": 7}], exposures)
        entered = {row.position: row.terms[1].value for row in rows(results, "ter") if row.exposure == "body"}
        assert entered == {"Back": 3, "Front": 2, "Top": 3}

    def test_an_exposure_or_a_state_with_no_scan_takes_the_highest_of_the_others(self, run):
        exposures = {"body": at(10), "hotspot": at(10, "Front")}
        results = mmwave(run, [density(3)], [{"state": "Low", "tune_up [dBm]": 4}], exposures, sar=only_beside("Main"))
        assert sums(results, "ter", by="exposure") == {"body": 0.55, "hotspot": 0.55}
        assert len(said(results, "A position has no power density scan")) == 3  # all but the one that was made

    def test_any_surface_serves_for_the_head_and_a_far_one_needs_no_scan(self, run):
        exposures = {
            "head": at(0, "Left cheek"),
            "hotspot": at(10, "Back", "Top"),
            "body": at(10, "Left", bands=["WCDMA 2"]),
        }
        scans = [density(1, exposure="head", position="Front", **{"distance [mm]": 2}), density(1, exposure="hotspot")]
        results = mmwave(
            run, scans, exposures=exposures, sar={"antennas": {"Module": {"Back": "1 mm", "Top": "26 mm"}}}
        )
        assert not said(results, "A position has no power density scan")
        assert [row.position for row in rows(results, "ter") if row.exposure == "head"] == ["Left cheek"]


def test_one_power_density_alone_makes_no_total_ratio(run):
    more = {"tune_up": [MMWAVE | {"tune_up [dBm]": 10}], "power_density": [density(1)]}
    results = run([CELL], [], {"body": at(10, bands=["NR n260"])}, simultaneous=[["Main", "Module"]], more_tables=more)
    assert results.simultaneous == []


def test_a_listed_position_in_another_spelling_is_summed_once(run):
    results = mmwave(run, [density(1, position="back"), density(2, position="Front")], exposures=TWO_SIDES)
    assert sums(results, "ter", by="position") == {"Back": 0.35, "Front": 0.45}


class TestTheWorstCaseOfWifi:
    """Its SAR is highest at the back."""

    @pytest.mark.parametrize(("hotspot_dbm", "missing"), [(12, 0), (12.1, 1)])
    def test_a_scan_of_another_exposure_serves_with_as_much_power(self, run, hotspot_dbm, missing):
        sar = [wifi_scan("Back", 0.3), wifi_scan("Back", 0.3, exposure="hotspot", dbm=12)]
        limits = [limit("WLAN 6", "W1", hotspot_dbm, exposure="hotspot")]
        results = wifi_6(run, sar, [density(2) | WIFI_6], limits, {"body": at(10), "hotspot": at(10)})
        assert len(said(results, "The worst case of a band")) == missing

    def test_the_reported_sar_says_which_case_is_worst(self, run):
        sar = [wifi_scan("Front", 0.35), wifi_scan("Back", 0.3, dbm=11, channel=1)]  # 0.378 W/kg at 12 dBm
        assert not said(wifi_6(run, sar, [density(2) | WIFI_6]), "The worst case of a band")

    def test_any_surface_serves_for_the_head(self, run):
        sar, scan = [wifi_scan("Left cheek", 0.3)], density(2) | WIFI_6 | {"exposure": "head", "position": "Front"}
        assert not said(wifi_6(run, sar, [scan], exposures={"head": at(0, "Left cheek")}), "The worst case of a band")


class TestPowerStates:
    def test_a_band_without_sar_enters_in_the_state_that_its_group_brings_about(self, run):
        scans = [density(9), density(2, state="Low", **{"power [dBm]": 4})]
        results = mmwave(run, scans, [{"state": "Low", "tune_up [dBm]": 4}], sar=only_beside("WCDMA 2"))
        assert (sums(results, "ter"), results.verdict) == ({"Main + Module": 0.45}, "pass")

    def test_a_scan_at_low_power_does_not_stand_for_full_power_at_its_position(self, run):
        sar = [wifi_scan("Back", 0.4), wifi_scan("Front", 0.35), wifi_scan("Front", 0.1, state="Low", dbm=6)]
        low = {"state": "Low", "position": "Front", "power [dBm]": 6}
        scans = [density(7) | WIFI_6, density(1) | WIFI_6 | low]
        keys = {"sar": {"states": {"Low": {"cause": "other"}}}}
        results = wifi_6(run, sar, scans, [limit("WLAN 6", "W1", 6, state="Low")], keys=keys)
        assert sums(results, "ter", by="position") == {"Back": 0.8, "Front": 0.8}

    def test_the_state_with_the_highest_sar_need_not_have_the_highest_power_density(self, run):
        sar = [wifi_scan("Back", 0.2), wifi_scan("Back", 0.3, state="Low", dbm=11)]
        scans = [density(7) | WIFI_6, density(5) | WIFI_6 | {"state": "Low", "power [dBm]": 11}]
        keys = {"sar": {"states": {"Low": {"cause": "other"}}}}
        results = wifi_6(run, sar, scans, [limit("WLAN 6", "W1", 11, state="Low")], {"body": at(10)}, keys)
        assert sums(results, "ter", by="position")["Back"] == 0.8


def test_the_absorbed_power_density_goes_where_its_sar_stands_in(run):
    sar = [wifi_scan("Back", 0.3, apd=8), wifi_scan("Back with headset", 0.35, apd=10)]
    results = wifi_6(run, sar, [density(2) | WIFI_6], exposures={"body": at(10)}, keys={"rules": {"ised": "rss102-6"}})
    assert rows(results, "ter")[0].value == pytest.approx(10 / 20 + 0.16 / 1.6)


def test_the_highest_absorbed_power_density_of_a_position_need_not_be_that_of_its_highest_sar(run):
    sar = [wifi_scan("Back", 0.3, apd=4), wifi_scan("Back", 0.2, apd=6, channel=1), wifi_scan("Front", 0.1, apd=2)]
    results = wifi_6(run, sar, [density(2) | WIFI_6], keys={"rules": {"ised": "rss102-6"}})
    # The power of channel 1 is 0.2 dB under the limit: 6 × 1.0471 / 20 + 0.16 / 1.6.
    assert sums(results, "ter", by="position") == {"Back": 0.4141, "Front": 0.2}


def test_an_incident_power_density_has_the_limit_of_its_own_frequency(run):
    results = wifi_6(run, [wifi_scan("Back", 0.3)], [density(8) | WIFI_6], keys={"rules": {"ised": "rss102-6"}})
    assert rows(results, "ter")[0].terms[0].limit == pytest.approx(55 / 6.415**0.177)


@pytest.mark.parametrize(("scanned", "expected"), [(25, []), (26, ["warning"]), ("", ["warning"])])
def test_a_declared_duty_cycle_that_is_not_applied_is_named(run, scanned, expected):
    results = mmwave(
        run, [density(2, **{"duty_cycle [%]": scanned})], sar={"bands": {"NR n260": {"duty_cycle": "25 %"}}}
    )
    assert (severities(results, "is not applied"), results.power_density[0].reported) == (expected, 2)


@pytest.mark.parametrize(
    ("rules", "document"), [({"ised": "rss102-6"}, "RSS-102"), ({"fcc": "kdb447498-d01v06"}, "47 CFR")]
)
def test_the_total_exposure_ratio_cites_its_own_regulator(run, rules, document):
    results = mmwave(run, [density(1)], rules=rules)
    assert document in rows(results, "ter")[0].rule
    assert ("density-total-ratio" in {rule.name for rule in results.rules}) == ("fcc" in rules)
