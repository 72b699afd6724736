"""Each transmitter enters a sum in the power state and the mode that it can have there."""

import pytest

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
    highest,
    limit,
    mimo_limits,
    only_beside,
    rows,
    sums,
)
from tests.evaluation.sar.test_above_6_ghz import MMWAVE, density
from tests.evaluation.sources.jobs import source

LOW = {"state": "Low", "dbm": 16}
LOW_LIMIT = limit("WLAN 2.4", "W1", 16, state="Low")
BACKS_OFF = [back("WLAN 2.4", 0.79), back("WLAN 2.4", 0.1, **LOW)]


class TestAtFullPower:
    def test_the_chains_of_mimo_are_summed_with_cellular_off(self, run):
        scans = [back("WCDMA 2", 0.5)]
        for antenna in ("W1", "W2"):
            scans += [back("WLAN 2.4", 0.9, antenna=antenna), back("WLAN 2.4", 0.2, antenna=antenna, **LOW)]
        more = {"tune_up": [*mimo_limits(), LOW_LIMIT, LOW_LIMIT | {"antenna": "W2"}]}
        keys = {"sar": only_beside("WWAN"), "simultaneous": [["WWAN", "WLAN"]], "more_tables": more}
        assert sums(run([CELL, WIFI, WIFI_2], scans, **keys)) == {"WWAN + WLAN": 0.9, "WLAN": 1.8}

    def test_an_endc_pair_falls_silent_as_a_band_does(self, run):
        scans = [back("LTE 13", 0.1), back("NR n5", 0.1), back("Bluetooth", 0.5), *BACKS_OFF]
        keys = {"simultaneous": [["EN-DC", "WLAN", "Bluetooth"]], "more_tables": ENDC | {"tune_up": [LOW_LIMIT]}}
        results = run([LTE, NR, WIFI, BLUETOOTH], scans, sar=only_beside("WWAN"), **keys)
        assert sums(results) == {"EN-DC + WLAN + Bluetooth": 0.8, "WLAN + Bluetooth": 1.29}

    def test_an_antenna_goes_on_with_its_band_that_lowers_nothing(self, run):
        scans = [back("WCDMA 2", 0.2), back("WCDMA 5", 0.7), back("Bluetooth", 0.1), *BACKS_OFF]
        keys = {"simultaneous": [["Main", "WLAN", "Bluetooth"]], "more_tables": {"tune_up": [LOW_LIMIT]}}
        results = run([CELL, CELL_5, WIFI, BLUETOOTH], scans, sar=only_beside("WCDMA 2", "Bluetooth"), **keys)
        assert sums(results) == {"Main + WLAN + Bluetooth": 0.9, "Main + WLAN": 1.49}

    def test_one_source_of_an_antenna_does_not_lower_the_power_beside_another(self, run):
        sources = [source(3, 2250, name=name, antenna="Coil") for name in ("S", "T")]  # 3 / 5 × 1.5 / 7.5 W/kg each
        keys = {"sources": sources, "simultaneous": [["Coil", "WLAN"]], "more_tables": {"tune_up": [LOW_LIMIT]}}
        assert highest(run([WIFI], BACKS_OFF, sar=only_beside("S"), **keys)) == 0.79 + 0.12

    def test_a_listed_group_is_not_summed_twice(self, run):
        groups = [["WWAN", "WLAN", "Bluetooth"], {"members": ["WLAN", "Bluetooth"], "exposures": ["body", "head"]}]
        scans = [back("WCDMA 2", 0.1), back("Bluetooth", 0.5), *BACKS_OFF]
        keys = {"sar": only_beside("WWAN"), "simultaneous": groups, "more_tables": {"tune_up": [LOW_LIMIT]}}
        assert [row.value for row in run([CELL, WIFI, BLUETOOTH], scans, **keys).simultaneous] == pytest.approx(
            [0.7, 1.29]
        )

    def test_a_total_ratio_is_not_compared_with_a_sum_of_sar(self, run):
        more = {"tune_up": [LOW_LIMIT, MMWAVE | {"tune_up [dBm]": 10}], "power_density": [density(1)]}
        keys = {"sar": only_beside("WCDMA 2"), "simultaneous": [["WCDMA 2", "WLAN", "NR n260"]]}
        results = run([CELL, WIFI], [back("WCDMA 2", 0.6), *BACKS_OFF], more_tables=more, **keys)
        assert highest(results, "ter") == 0.79 / 1.6 + 0.1


class TestWhenTheRestOfAGroupIsPrinted:
    @pytest.mark.parametrize(("cellular", "groups"), [(0.69, 1), (0.689, 2)])
    def test_where_its_sum_is_higher(self, run, cellular, groups):
        scans = [back("WCDMA 2", cellular), back("Bluetooth", 0.1), *BACKS_OFF]
        keys = {"simultaneous": [["WWAN", "WLAN", "Bluetooth"]], "more_tables": {"tune_up": [LOW_LIMIT]}}
        assert len(sums(run([CELL, WIFI, BLUETOOTH], scans, sar=only_beside("WWAN", "Main"), **keys))) == groups

    @pytest.mark.parametrize(("low", "full"), [(1, 7), (8, 8)], ids=["it is higher", "it is not cleared"])
    def test_for_its_total_ratio_although_its_sum_of_sar_is_lower(self, run, low, full):
        limits = [MMWAVE | {"tune_up [dBm]": 10, "state": state} for state in ("", "Low")]
        more = {"tune_up": limits, "power_density": [density(full), density(low, state="Low")]}
        scans = [back("WCDMA 2", 0.7), back("WLAN 2.4", 0.3), back("Bluetooth", 0.1)]
        keys = {"simultaneous": [["WCDMA 2", "WLAN", "Bluetooth", "Module"]], "more_tables": more}
        results = run([CELL, WIFI, BLUETOOTH], scans, sar=only_beside("WCDMA 2"), **keys)
        assert sums(results, "ter")["WLAN + Bluetooth + Module"] == pytest.approx(0.4 / 1.6 + full / 10)


class TestBesideASensor:
    """The sensor triggers at 10 mm. Its state is scanned in contact, and a state that needs no sensor at 9 mm."""

    @pytest.mark.parametrize(
        ("cause", "sar", "entered"),
        [
            ("simultaneous", {"": 0.7, "Low": 0.2, "Sensor": 0.4}, 0.4),
            ("simultaneous", {"": 0.7, "Low": 0.3, "Sensor": 0.1}, 0.3),
            ("sensor", {"": 0.3, "Low": 0.2, "Sensor": 0.6}, 0.3),
        ],
    )
    def test_each_state_counts_at_the_distances_at_which_it_holds(self, run, cause, sar, entered):
        trigger = {"trigger": {"Back": "10 mm"}}
        low = {"cause": cause, "with": ["WWAN"]} | (trigger if cause == "sensor" else {})
        states = {"states": {"Sensor": {"cause": "sensor"} | trigger, "Low": low}}
        scans = [back("WLAN 2.4", w_kg, state=state, dbm=18) for state, w_kg in sar.items()]
        more = {"tune_up": [limit("WLAN 2.4", "W1", 18, state=state) for state in ("Low", "Sensor")]}
        keys = {"sar": states, "simultaneous": [["WWAN", "WLAN"]], "more_tables": more}
        assert highest(run([CELL, WIFI], [back("WCDMA 2", 0.5), *scans], {"body": at(0)}, **keys)) == 0.5 + entered

    def test_a_group_that_has_a_state_for_each_distance_needs_no_other(self, run):
        sensor, beside = {"cause": "sensor", "trigger": {"Back": "10 mm"}}, {"cause": "simultaneous", "with": ["WWAN"]}
        states = {"Sensor": sensor, "Low": beside, "Both": beside | sensor}
        sar = {"": 0.7, "Sensor": 0.6, "Low": 0.3, "Both": 0.2}
        scans = [back("WLAN 2.4", w_kg, state=state, dbm=18) for state, w_kg in sar.items()]
        more = {"tune_up": [limit("WLAN 2.4", "W1", 18, state=state) for state in states]}
        keys = {"sar": {"states": states}, "simultaneous": [["WWAN", "WLAN"]], "more_tables": more}
        assert highest(run([CELL, WIFI], [back("WCDMA 2", 0.5), *scans], {"body": at(0)}, **keys)) == 0.5 + 0.3


def test_a_chain_by_itself_keeps_its_higher_single_scan(run):
    scans = [back("WCDMA 2", 0.5), back("WLAN 2.4", 0.7, antenna="W1"), back("WLAN 2.4", 0.3, antenna="W2")]
    scans += [back("WLAN 2.4", 0.2, antenna="W1", mode=MIMO, dbm=15)]
    results = run(
        [CELL, WIFI, WIFI_2], scans, simultaneous=[["WWAN", "WLAN"]], more_tables={"tune_up": mimo_limits(15)}
    )
    assert highest(results) == 0.5 + 0.7


class TestAChainsMimoScan:
    """The second chain has 0.5 W/kg. The first has 0.7 W/kg by itself."""

    def first_chain(self, run, scans, limits, **keys):
        scans = [back("WLAN 2.4", 0.7, antenna="W1"), back("WLAN 2.4", 0.5, antenna="W2"), *scans]
        results = run([WIFI, WIFI_2], scans, simultaneous=[], more_tables={"tune_up": limits}, **keys)
        (total,) = rows(results, "sum-of-sar")
        return total.terms[0].value

    @pytest.mark.parametrize(("other_dbm", "expected"), [(12, 0.2), (12.5, 0.7)])
    def test_a_weak_mode_does_not_stand_for_a_stronger_one(self, run, other_dbm, expected):
        limits = [*mimo_limits(12), *mimo_limits(other_dbm, mode="802.11n HT40 MIMO")]
        assert self.first_chain(run, [back("WLAN 2.4", 0.2, antenna="W1", mode=MIMO, dbm=12)], limits) == expected

    def test_the_strongest_mode_serves_beside_a_scan_in_a_weaker_one(self, run):
        modes = {MIMO: (15, 0.4), "802.11n HT40 MIMO": (12, 0.2)}
        limits = [row for mode, (dbm, _) in modes.items() for row in mimo_limits(dbm, mode=mode)]
        scans = [back("WLAN 2.4", sar, antenna="W1", mode=mode, dbm=dbm) for mode, (dbm, sar) in modes.items()]
        assert self.first_chain(run, scans, limits) == 0.4

    def test_a_scan_that_gives_its_own_limit_counts(self, run):
        scan = back("WLAN 2.4", 0.2, antenna="W1", mode=MIMO, dbm=12, **{"tune_up [dBm]": 12})
        assert self.first_chain(run, [scan], []) == 0.2

    def test_its_scan_with_a_headset_counts(self, run):
        scans = [back("WLAN 2.4", 0.3, antenna="W1", mode=MIMO, dbm=15)]
        scans += [back("WLAN 2.4", 0.45, antenna="W1", mode=MIMO, dbm=15, position="Back with headset")]
        assert self.first_chain(run, scans, mimo_limits(15)) == 0.45

    def test_the_state_with_the_highest_mimo_scan_counts(self, run):
        scans = [back("WLAN 2.4", 0.3, antenna="W1", mode=MIMO, dbm=15)]
        scans += [back("WLAN 2.4", 0.6, antenna="W1", mode=MIMO, state="Low", dbm=16)]
        limits = [*mimo_limits(15), limit("WLAN 2.4", "W1", 16, mode=MIMO, state="Low")]
        sar = {"states": {"Low": {"cause": "other"}}}
        assert self.first_chain(run, scans, limits, sar=sar) == 0.6
