"""What is in no group, or is taken to take turns, is an error where a sum with it would be over the limit."""

import pytest

from rfreport.evaluation.sar.mimo_modes import may_be_mimo
from tests.evaluation.sar.summing import (
    BLUETOOTH,
    CELL,
    CELL_5,
    ENDC,
    LTE,
    MIMO,
    NR,
    WIFI,
    WIFI_2,
    at,
    back,
    limit,
    mimo_limits,
    said,
    severities,
    sums,
)
from tests.evaluation.sar.test_above_6_ghz import MMWAVE, density
from tests.evaluation.sources.jobs import source

ALONE, LEFT_OUT, IN_TURNS = "taken to transmit alone", "left out of the sums", "one at a time"


def named(results, words):
    return {finding.subject["item"][0] for finding in said(results, words)}


def chains(first, second, **cells):
    return [back("WLAN 2.4", first, antenna="W1", **cells), back("WLAN 2.4", second, antenna="W2", **cells)]


def with_802_11n(**tables):
    """More tables, in which both antennas also have a mode that could be MIMO."""
    return tables | {"tune_up": [*mimo_limits(15, mode="802.11n HT20"), *tables.get("tune_up", [])]}


class TestAntennasWithoutMimo:
    @pytest.mark.parametrize(("second", "is_over"), [(0.8, False), (0.801, True)])
    @pytest.mark.parametrize(
        ("keys", "is_believed"),
        [
            ({"simultaneous": []}, True),
            ({"standalone": ["B", "WLAN"]}, True),
            ({"standalone": ["B", "W1"]}, False),
            ({"standalone": ["B"]}, False),
        ],
    )
    def test_their_own_sum(self, run, second, is_over, keys, is_believed):
        results = run([WIFI, WIFI_2, BLUETOOTH], chains(0.8, second), more_tables=with_802_11n(), **keys)
        (finding,) = said(results, IN_TURNS)
        assert ("a sum would reach" in finding.detail) == is_over
        assert (finding.severity == "error") == (is_over and not is_believed)

    @pytest.mark.parametrize(("cellular", "severity"), [(0.6, "warning"), (0.61, "error")])
    def test_their_sum_in_a_group(self, run, cellular, severity):
        scans = [*chains(0.5, 0.5), back("WCDMA 2", cellular)]
        results = run([WIFI, WIFI_2, CELL], scans, simultaneous=[["WWAN", "WLAN"]], more_tables=with_802_11n())
        assert severities(results, IN_TURNS) == [severity]
        assert ("101 % of the limit" in said(results, IN_TURNS)[0].detail) == (severity == "error")

    def test_the_highest_of_their_sums_is_named(self, run):
        # By themselves they reach 1.8 of 1.6 W/kg, and beside WCDMA 2.4.
        scans = [*chains(0.9, 0.9), back("WCDMA 2", 0.6)]
        results = run([WIFI, WIFI_2, CELL], scans, simultaneous=[["WWAN", "WLAN"]], more_tables=with_802_11n())
        assert "150 % of the limit" in said(results, IN_TURNS)[0].detail

    @pytest.mark.parametrize(("w_m2", "severity"), [(5, "warning"), (5.1, "error")])
    def test_their_total_exposure_ratio(self, run, w_m2, severity):
        # (0.4 + 0.4) / 1.6 is one half, which leaves 5 of 10 W/m².
        more = with_802_11n(tune_up=[MMWAVE | {"tune_up [dBm]": 10}], power_density=[density(w_m2)])
        results = run([WIFI, WIFI_2], chains(0.4, 0.4), simultaneous=[["WLAN", "NR n260"]], more_tables=more)
        assert severities(results, IN_TURNS) == [severity]

    @pytest.mark.parametrize(
        ("groups", "more", "peak_mm"),
        [
            ([], {"tune_up": mimo_limits(15, mode="802.11n HT20 SISO")}, 10),
            ([["WWAN", "W1"], ["WWAN", "W2"]], with_802_11n(), 10),
            ([["WWAN", "WLAN"]], {}, 10),
            ([["WWAN", "WLAN"]], with_802_11n(), 61),  # 1.8^1.5 / 61 is 0.0396
        ],
        ids=["SISO", "a group for each antenna", "only 802.11b", "SPLSR would clear them"],
    )
    def test_a_sum_over_the_limit_that_is_only_a_warning(self, run, groups, more, peak_mm):
        scans = [back("WLAN 2.4", 0.9, 0, antenna="W1"), back("WLAN 2.4", 0.9, peak_mm, antenna="W2")]
        results = run([WIFI, WIFI_2, CELL], [*scans, back("WCDMA 2", 0.6, -50)], simultaneous=groups, more_tables=more)
        assert severities(results, IN_TURNS) == ["warning"]

    def test_a_group_counts_only_where_it_holds_and_if_it_has_the_band(self, run):
        scans = [*chains(0.5, 0.5), back("WCDMA 2", 0.7), back("Bluetooth", 0.1)]
        scans += [*chains(0.1, 0.1, exposure="hotspot"), back("WCDMA 2", 0.7, exposure="hotspot")]
        groups = [{"members": ["WWAN", "WLAN"], "exposures": ["hotspot"]}, ["WWAN", "Bluetooth"]]
        exposures = {"body": at(10), "hotspot": at(10, bands=["WWAN", "WLAN"])}
        results = run(
            [WIFI, WIFI_2, CELL, BLUETOOTH], scans, exposures, simultaneous=groups, more_tables=with_802_11n()
        )
        assert severities(results, IN_TURNS) == ["warning"]

    @pytest.mark.parametrize("code", ["input-missing", "assumption"])
    def test_a_deviation_can_say_that_they_take_turns(self, run, code):
        deviation = {"code": code, "band": "WLAN 2.4", "reason": "It switches between its antennas."}
        scans = [*chains(0.5, 0.5), back("WCDMA 2", 0.7)]
        results = run(
            [WIFI, WIFI_2, CELL],
            scans,
            simultaneous=[["WWAN", "WLAN"]],
            deviations=[deviation],
            more_tables=with_802_11n(),
        )
        assert [(each.severity, each.accepted) for each in results.findings if IN_TURNS in each.cause] == [
            ("error", True)
        ]

    @pytest.mark.parametrize("name", ["W1+W2", "MIMO"])
    def test_nothing_is_assumed_if_they_were_scanned_together(self, run, name):
        scans = [*chains(0.7, 0.7), back("WLAN 2.4", 0.75, antenna=name)]
        assert not said(run([WIFI, WIFI_2, ("WLAN 2.4", name, 18)], scans, simultaneous=[]), IN_TURNS)

    @pytest.mark.parametrize("keys", [{"standalone": ["W1", "W2"]}, {"more_tables": {"tune_up": mimo_limits()}}])
    def test_nothing_is_assumed_if_the_job_says_how_they_work(self, run, keys):
        assert not said(run([WIFI, WIFI_2], chains(0.7, 0.7), simultaneous=[], **keys), IN_TURNS)


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("802.11g", False),
        ("802.11b/g", False),
        ("802.11b/g/n", True),
        ("802.11a CDD", True),
        ("11ac VHT80", True),
        ("11ac VHT80 1Tx", False),
    ],
)
def test_which_modes_may_be_mimo(mode, expected):
    assert may_be_mimo(mode) == expected


@pytest.mark.parametrize(
    ("antenna", "mode", "expected"),
    [("W1", MIMO, ["warning"]), ("W1", "802.11n", []), ("", MIMO, []), ("1+2", MIMO, [])],
)
def test_a_mimo_mode_on_one_antenna_is_named(run, antenna, mode, expected):
    more = {"tune_up": [limit("WLAN 2.4", antenna, 15, mode=mode)]}
    assert severities(run([("WLAN 2.4", antenna, 18)], more_tables=more), "only one antenna") == expected


@pytest.mark.parametrize(
    ("wifi", "keys", "bands", "expected"),
    [
        (0.8, {"standalone": ["WWAN", "WLAN"]}, [], ["warning"]),
        (0.81, {"simultaneous": [["WWAN", "B"], ["WLAN", "B"]]}, [], ["error"]),
        (0.81, {"simultaneous": [{"members": ["WWAN", "WLAN"], "exposures": ["body"]}]}, [], ["error"]),
        (0.81, {"simultaneous": [["Main", "W1"]]}, [], []),
        (0.81, {"simultaneous": []}, ["WWAN"], []),
    ],
)
def test_the_cellular_radio_and_the_wifi_of_a_hotspot_are_on_at_once(run, wifi, keys, bands, expected):
    scans = [back("WCDMA 2", 1), back("WLAN 2.4", 1), back("WCDMA 2", 0.8, exposure="hotspot")]
    if not bands:
        scans.append(back("WLAN 2.4", wifi, exposure="hotspot"))
    results = run([CELL, WIFI, BLUETOOTH], scans, {"body": at(10), "hotspot": at(10, bands=bands)}, **keys)
    assert severities(results, "of a hotspot") == expected
    assert ("101 % of the limit" in str(said(results, "of a hotspot"))) == (expected == ["error"])


@pytest.mark.parametrize("mode", ["GPRS 2 Tx slots", "GPRS (2Tx)"])
def test_time_slots_are_no_chains(run, mode):
    radios = [("GSM 850", antenna, 30) for antenna in ("Main", "Aux")]
    scans = [back("GSM 850", 0.7, antenna=antenna) for antenna in ("Main", "Aux")]
    more = {"tune_up": [limit("GSM 850", antenna, 30, mode=mode) for antenna in ("Main", "Aux")]}
    assert sums(run(radios, scans, simultaneous=[], more_tables=more)) == {}


class TestInNoGroup:
    @pytest.mark.parametrize(("cellular", "words"), [(0.5, ALONE), (0.51, LEFT_OUT)])
    def test_both_chains_of_mimo_count(self, run, cellular, words):
        scans = [*chains(0.7, 0.7), *chains(0.5, 0.5, mode=MIMO, dbm=18), back("WCDMA 2", cellular)]
        keys = {"simultaneous": [["WWAN", "Bluetooth"]], "more_tables": {"tune_up": mimo_limits()}}
        results = run([WIFI, WIFI_2, CELL, BLUETOOTH], [*scans, back("Bluetooth", 0.1)], **keys)
        assert named(results, words) == {"WLAN 2.4 on W1", "WLAN 2.4 on W2"}

    @pytest.mark.parametrize(("bluetooth", "words"), [(0.2, ALONE), (0.21, LEFT_OUT)])
    def test_both_bands_of_another_radios_endc_pair_count(self, run, bluetooth, words):
        scans = [back("LTE 13", 0.5), back("NR n5", 0.5), back("WLAN 2.4", 0.4), back("Bluetooth", bluetooth)]
        results = run([LTE, NR, WIFI, BLUETOOTH], scans, simultaneous=[["WWAN", "WLAN"]], more_tables=ENDC)
        assert named(results, words) == {"Bluetooth on B"}

    def test_the_worst_position_and_the_worst_band_of_another_radio_count(self, run):
        scans = [back("WCDMA 2", 0.2), back("WCDMA 5", 0.75), back("WLAN 2.4", 0.7), back("Bluetooth", 0.2)]
        scans += [back(band, 0.1, position="Front") for band, *_ in scans]
        exposures = {"body": at(10, "Back", "Front")}
        results = run([CELL, CELL_5, WIFI, BLUETOOTH], scans, exposures, simultaneous=[["WWAN", "WLAN"]])
        assert named(results, LEFT_OUT) == {"Bluetooth on B"}

    def test_a_band_with_sar_and_power_density_counts_with_the_higher_share(self, run):
        scan = density(8) | {"band": "WLAN 6", "antenna": "W1", "mode": "802.11ax", "channel": 93, "power [dBm]": 10}
        scans = [back("WCDMA 2", 0.5), back("WLAN 6", 0.1)]
        keys = {"standalone": ["Bluetooth"], "more_tables": {"power_density": [scan]}}
        results = run([CELL, ("WLAN 6", "W1", 10), BLUETOOTH], scans, **keys)
        assert named(results, LEFT_OUT) == {"WCDMA 2 on Main", "WLAN 6 on W1"}

    def test_a_source_of_a_sar_job_is_named(self, run):
        sources = [source(1, name=name) for name in ("S", "T")]
        results = run([CELL], [back("WCDMA 2", 0.5)], sources=sources, simultaneous=[["WWAN", "S"]])
        assert named(results, ALONE) == {"T"}

    @pytest.mark.parametrize(
        ("keys", "mw", "expected"),
        [
            ({"simultaneous": [["Up", "T"], ["WWAN", "T"]]}, 1, {"Tag on Low": "warning"}),
            ({"simultaneous": [["Up", "T"], ["WWAN", "T"]]}, 9, {"Tag on Low": "error"}),
            ({"simultaneous": [["WWAN", "T"]], "standalone": ["Up"]}, 9, {"Tag on Low": "error"}),
            ({"simultaneous": [["WWAN", "T"], ["Tag", "T"]]}, 9, {}),
            ({"simultaneous": [["WWAN", "T"], ["Up", "T"], ["Low", "T"]]}, 9, {}),
            ({"simultaneous": [["WWAN", "T", "Up"]]}, 1, {}),
            ({"simultaneous": [["WWAN", "T"]]}, 1, {"Tag": "error"}),
        ],
    )
    def test_the_rows_of_a_source_on_an_antenna_in_no_group(self, run, keys, mw, expected):
        # By estimate, 1 mW is 0.042 W/kg and 9 mW are 0.376 W/kg. WCDMA and T leave 0.258 W/kg.
        rows = [{"source": "Tag", "antenna": name, "power [mW]": each} for name, each in (("Up", 9), ("Low", mw))]
        keys = keys | {"sources": [source(name="Tag"), source(1, name="T")], "more_tables": {"sources": rows}}
        findings = run([CELL], [back("WCDMA 2", 1.3)], **keys).findings
        assert {each.subject["item"][0]: each.severity for each in findings if "in no group" in each.detail} == expected

    def test_a_band_is_not_missed_where_it_is_not_used(self, run):
        exposures = {"body": at(10), "hotspot": at(10, bands=["WWAN"])}
        groups = [{"members": ["WWAN", "WLAN"], "exposures": ["body"]}]
        assert named(run([CELL, WIFI], [], exposures, simultaneous=groups), ALONE) == {"WCDMA 2 on Main"}

    def test_external_transmitters(self, run):
        both = {"body": "0.01 W/kg", "hotspot": "0.01 W/kg"}
        values = {"Always": both, "Partly": both, "Hotspot only": {"hotspot": "0.01 W/kg"}, "Nowhere": both}
        externals = [{"name": name, "reported_sar": sar, "reference": "R-2"} for name, sar in values.items()]
        groups = [["WWAN", "Always"], {"members": ["WWAN", "Partly", "Hotspot only"], "exposures": ["hotspot"]}]
        groups.append({"members": ["Always", "Partly"], "exposures": ["hotspot"]})
        exposures = {"body": at(10), "hotspot": at(10)}
        results = run([CELL], [], exposures, sar={"external_transmitters": externals}, simultaneous=groups)
        assert (named(results, ALONE), named(results, "is in no group")) == ({"Partly"}, {"Nowhere"})
        assert not said(results, "lacks a SAR")

    def test_a_standalone_external_transmitter_does_not_count(self, run):
        external = {"name": "Tag", "reported_sar": {"body": "1.2 W/kg"}, "reference": "R-2"}
        results = run([CELL], [back("WCDMA 2", 0.7)], sar={"external_transmitters": [external]}, standalone=["Tag"])
        assert (results.verdict, named(results, ALONE)) == ("pass", {"WCDMA 2 on Main"})

    @pytest.mark.parametrize(("own", "expected"), [(0.6, set()), (0.95, {"LTE 17 on Main"})])
    def test_a_covered_band_needs_a_group_if_its_own_scan_is_higher(self, run, own, expected):
        signal = {"antenna": "Main", "mode": "QPSK", "bandwidth [MHz]": 10, "rb_size": 1, "rb_offset": 0}
        signals = [signal | {"band": "LTE 12", "channel": 23095}, signal | {"band": "LTE 17", "channel": 23790}]
        place = {"date": "2026-03-02", "exposure": "body", "position": "Back", "distance [mm]": 10, "power [dBm]": 23}
        more = {
            "tune_up": [limit("LTE 13", "Main", 23) | {"band": each["band"]} for each in signals],
            "sar": [each | place | {"sar_1g": sar} for each, sar in zip(signals, (0.7, own), strict=True)],
        }
        keys = {"sar": {"bands": {"LTE 17": {"covered_by": "LTE 12"}}}, "simultaneous": [["LTE 12", "WLAN"]]}
        results = run([WIFI], [back("WLAN 2.4", 0.7)], {"body": at(10, "Back", "Front")}, more_tables=more, **keys)
        assert (named(results, LEFT_OUT), named(results, ALONE)) == (expected, set())


class TestNrWithoutLte:
    @pytest.mark.parametrize(
        ("keys", "expected"),
        [
            ({"simultaneous": [["WWAN", "WLAN"]]}, ["warning"]),
            ({"simultaneous": [["NR n5", "WLAN"], ["LTE 13", "WLAN"]]}, ["warning"]),
            ({"simultaneous": [["LTE 13", "NR n5", "WLAN"], ["LTE 13", "WLAN"]]}, []),
            ({"simultaneous": [], "more_tables": ENDC}, []),
            ({"standalone": ["NR n5"]}, []),
        ],
    )
    def test_it_is_named_unless_the_job_says_how_it_works(self, run, keys, expected):
        assert severities(run([LTE, NR, WIFI], **keys), "without LTE") == expected

    def test_a_device_without_lte_needs_no_pair(self, run):
        assert not said(run([NR, WIFI], simultaneous=[]), "without LTE")

    def test_the_pair_of_a_covered_band_serves_for_the_band_that_covers_it(self, run):
        more = ENDC | {"tune_up": [limit("NR n5", "Upper", 23) | {"band": "NR n26"}]}
        sar = {"bands": {"NR n5": {"covered_by": "NR n26"}}}
        assert not said(run([LTE, NR], sar=sar, simultaneous=[], more_tables=more), "without LTE")
