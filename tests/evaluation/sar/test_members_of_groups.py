"""What a name in a group stands for, and what it brings along."""

import pytest

from tests.evaluation.sar.summing import (
    BLUETOOTH,
    CELL,
    DAY,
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
    said,
    sums,
)
from tests.evaluation.sources.jobs import source
from tests.examples import errors

CHAINS = [back("WLAN 2.4", 0.5, antenna="W1"), back("WLAN 2.4", 0.3, antenna="W2")]
PAIR = [back("LTE 13", 0.4), back("NR n5", 0.2)]


def test_only_a_group_that_has_one_known_member_is_too_small(run):
    groups = [["LTE 13", "Radar"], ["EN-DC"], ["Bluetooth"], []]
    results = run([LTE, NR, BLUETOOTH], simultaneous=groups, more_tables=ENDC)
    assert {finding.subject.get("item") for finding in said(results, "fewer than two")} == {("Bluetooth",), None}


@pytest.mark.parametrize(
    ("radios", "keys", "expected"),
    [
        ([CELL, WIFI], {"simultaneous": []}, ["warning"]),
        ([CELL, WIFI], {"standalone": ["WWAN", "WLAN"]}, []),
        ([CELL], {"simultaneous": []}, []),
    ],
)
def test_an_empty_list_of_groups_is_for_the_signer_to_confirm(run, radios, keys, expected):
    results = run(radios, **keys)
    assert [each.severity for each in results.findings if each.subject.get("item") == ("simultaneous",)] == expected


def test_an_external_transmitter_needs_a_sar_wherever_one_of_its_own_groups_holds(run):
    externals = [{"name": name, "reported_sar": {"hotspot": "0.1 W/kg"}, "reference": "R-2"} for name in ("A", "B")]
    groups = [
        {"members": ["WWAN", "A", "B"], "exposures": ["hotspot"]},
        {"members": ["WWAN", "A"], "exposures": ["body"]},
    ]
    results = run(
        [CELL], [], {"body": at(10), "hotspot": at(10)}, sar={"external_transmitters": externals}, simultaneous=groups
    )
    assert [each.subject["item"] for each in said(results, "lacks a SAR")] == [("A",)]


def test_a_group_may_name_more_exposures_than_the_job_has(run):
    groups = [{"members": ["WWAN", "WLAN"], "exposures": ["head", "body"]}]
    assert run([CELL, WIFI], [back("WCDMA 2", 0.5), back("WLAN 2.4", 0.3)], simultaneous=groups).verdict == "pass"


def test_a_family_of_bands_on_one_antenna(run):
    results = run([CELL, WIFI, WIFI_2], [back("WCDMA 2", 0.5), *CHAINS], simultaneous=[["WWAN", "WLAN on W2"]])
    assert highest(results) == 0.5 + 0.3


def test_a_name_of_an_antenna_and_of_an_external_transmitter_stands_for_both(run):
    sar = {"external_transmitters": [{"name": "B", "reported_sar": {"body": "0.3 W/kg"}, "reference": "R-2"}]}
    results = run(
        [CELL, BLUETOOTH], [back("WCDMA 2", 0.5), back("Bluetooth", 0.1)], sar=sar, simultaneous=[["WWAN", "B"]]
    )
    assert highest(results) == 0.5 + 0.3


def test_far_antennas_make_a_sum_only_beside_a_transmitter_that_is_near(run):
    depths = {"Main": {"Back": "1 mm", "Top": "26 mm"}, "W1": {"Back": "30 mm", "Top": "60 mm"}}
    keys = {"sar": {"antennas": depths}, "simultaneous": [["WWAN", "WLAN"]]}
    results = run([CELL, ("WLAN 2.4", "W1", 30)], [back("WCDMA 2", 0.5)], {"hotspot": at(10, "Back", "Top")}, **keys)
    assert (sums(results, by="position"), len(said(results, "stand-in SAR"))) == ({"Back": 0.5 + 0.4}, 1)


def test_a_covered_band_is_as_far_from_a_surface_as_the_band_that_covers_it(run):
    more = {"tune_up": [limit("LTE 13", "Main", 30) | {"band": band} for band in ("LTE 12", "LTE 17")]}
    keys = {"sar": {"antennas": {"Main": {"Back": "30 mm"}}}, "simultaneous": [["LTE 17", "WLAN"]], "more_tables": more}
    results = run([WIFI], [back("WLAN 2.4", 0.3)], {"hotspot": at(10)}, **keys)
    assert (highest(results), len(said(results, "stand-in SAR"))) == (0.4 + 0.3, 1)


def test_a_sum_with_one_estimate_cites_iseds_rule_for_estimates(run):
    keys = {"sources": [source(1, name="S")], "simultaneous": [["WWAN", "S"]], "rules": {"ised": "rss102-6"}}
    (total,) = run([CELL], [back("WCDMA 2", 0.5)], **keys).simultaneous
    assert "2016-DRS001" in total.rule
    listed = total.terms[1].to_dict()
    assert (listed["name"], listed["basis"], "wording" in listed) == ("S", "estimated", False)


class TestNothingCountsTwice:
    SCANS = (back("WLAN 2.4", 0.5, antenna="W1"), back("WLAN 2.4", 0.3, antenna="W2"), back("Bluetooth", 0.1))

    def test_a_band_beside_one_of_its_antennas(self, run):
        assert highest(run([WIFI, WIFI_2], CHAINS, simultaneous=[["WLAN 2.4", "W1"]])) == 0.5 + 0.3

    def test_two_antennas_keep_the_band_that_they_share(self, run):
        radios = [WIFI, WIFI_2, ("Bluetooth", "W2", 15)]
        assert highest(run(radios, self.SCANS, simultaneous=[["W1", "W2"]])) == 0.5 + 0.3

    def test_an_antenna_keeps_its_bands_beside_a_family(self, run):
        radios = [WIFI, ("Bluetooth", "W1", 15), ("WLAN 5.8", "W2", 18)]
        scans = [back("WLAN 2.4", 0.5), back("Bluetooth", 0.1), back("WLAN 5.8", 0.7)]
        assert highest(run(radios, scans, simultaneous=[["W1", "WLAN"]])) == 0.5 + 0.7

    def test_a_band_with_an_antenna_of_its_own_name(self, run):
        radios = [WIFI, ("Bluetooth", "W1", 15), ("Bluetooth", "Bluetooth", 15)]
        scans = [back("WLAN 2.4", 0.2), back("Bluetooth", 0.5, antenna="W1"), back("Bluetooth", 0.1)]
        assert highest(run(radios, scans, simultaneous=[["W1", "Bluetooth"]])) == 0.2 + 0.5

    def test_an_antenna_beside_one_of_its_sources(self, run):
        sources = [source(3, 2250, name=name, antenna="Coil") for name in ("S", "T")]
        sources[0]["power"] = "6 mW"  # 0.24 and 0.12 W/kg
        results = run([CELL], [back("WCDMA 2", 0.5)], sources=sources, simultaneous=[["WWAN", "Coil", "S"]])
        assert highest(results) == 0.5 + 0.24 + 0.12


class TestPairsAndChains:
    def test_both_are_summed_by_themselves_where_no_group_has_them(self, run):
        more = ENDC | {"tune_up": mimo_limits()}
        results = run([LTE, NR, WIFI, WIFI_2], PAIR + CHAINS, simultaneous=[], more_tables=more)
        assert [(row.group, round(row.value, 3)) for row in results.simultaneous] == [("EN-DC", 0.6), ("MIMO", 0.8)]
        assert "sar-mimo" in {rule.name for rule in results.rules}

    def test_a_pair_that_one_group_has_is_not_summed_again(self, run):
        scans = [*PAIR, back("WLAN 2.4", 0.3), back("Bluetooth", 0.1)]
        results = run(
            [LTE, NR, WIFI, BLUETOOTH], scans, simultaneous=[["WLAN", "WWAN"], ["WLAN", "Bluetooth"]], more_tables=ENDC
        )
        assert sums(results) == {"WLAN + WWAN": 0.7, "WLAN + WWAN (EN-DC)": 0.9, "WLAN + Bluetooth": 0.4}

    def test_a_pair_is_summed_by_itself_if_two_members_share_one_of_its_bands(self, run):
        radios = [LTE, NR, ("Bluetooth", "Main", 15)]
        results = run(radios, [*PAIR, back("Bluetooth", 0.1)], simultaneous=[["Main", "WWAN"]], more_tables=ENDC)
        assert sums(results)["EN-DC"] == 0.6

    def test_a_pair_is_off_where_one_of_its_bands_is(self, run):
        exposures = {"body": at(10, bands=["LTE 13", "WLAN"])}
        scans = [PAIR[0], back("WLAN 2.4", 0.3)]
        results = run([LTE, NR, WIFI], scans, exposures, simultaneous=[["WWAN", "WLAN"]], more_tables=ENDC)
        assert sums(results) == {"WWAN + WLAN": 0.7}

    def test_a_pair_is_on_the_antennas_that_its_row_names(self, run):
        scans = [back("LTE 13", 0.4, antenna="Main"), back("LTE 13", 0.7, antenna="Aux"), back("NR n5", 0.2)]
        more = {"endc": [ENDC["endc"][0] | {"lte_antenna": "Main"}]}
        assert highest(run([LTE, ("LTE 13", "Aux", 23), NR], scans, simultaneous=[], more_tables=more)) == 0.4 + 0.2

    @pytest.mark.parametrize(("named", "total"), [(["W1", "W2"], 0.8), ([""], 1.0)])
    def test_the_chains_are_the_antennas_that_have_the_mode(self, run, named, total):
        more = {"tune_up": [limit("WLAN 2.4", antenna, 18, mode=MIMO) for antenna in named]}
        scans = [*CHAINS, back("WLAN 2.4", 0.2, antenna="W3")]
        assert highest(run([WIFI, WIFI_2, ("WLAN 2.4", "W3", 18)], scans, simultaneous=[], more_tables=more)) == total

    def test_one_antenna_is_no_mimo(self, run):
        results = run([WIFI], CHAINS[:1], more_tables={"tune_up": mimo_limits()[:1]})
        assert "sar-mimo" not in {rule.name for rule in results.rules}


class TestSourcesBesideScans:
    def run_with(self, run, *changes):
        more = {
            "sources": [
                {"source": "S", "frequency": 2450, "gain [dBi]": 0, "distance [mm]": 200} | each for each in changes
            ]
        }
        return run([CELL], [back("WCDMA 2", 0.4)], simultaneous=[["WWAN", "S"]], more_tables=more)

    def test_a_mobile_source_enters_with_its_share_of_the_sar_limit(self, run):
        assert highest(self.run_with(run, {"power [mW]": 100})) == 0.4 + 1.6 * 100 / 5026.55  # 1 mW/cm² at 20 cm

    def test_a_mobile_source_that_is_not_cleared_enters_by_its_ratio(self, run):
        assert highest(self.run_with(run, {"power [mW]": 6000}), "ter") == 0.4 / 1.6 + 6000 / 5026.55

    def test_a_reading_that_shows_no_more_than_another_report_leaves_the_sum_of_sar(self, run):
        module = source(mm=200, gain=None, name="S", evaluated={"sar": "0.8 W/kg", "reference": "R-2"})
        reading = {"source": "S", "position": "Front", "distance [cm]": 20, "power_density [W/m2]": 5}
        keys = {"sources": [module], "simultaneous": [["WWAN", "S"]], "more_tables": {"fields": [reading]}}
        assert sums(run([CELL], [back("WCDMA 2", 0.4)], **keys)) == {"WWAN + S": 1.2}

    def test_a_source_that_is_also_portable_needs_a_sar(self, run):
        results = self.run_with(run, {"power [mW]": 6000}, {"power [mW]": 1, "distance [mm]": 5})
        assert (sums(results), len(said(results, "A member of a sum has no SAR"))) == ({"WWAN + S": None}, 1)


def test_a_covered_band_enters_only_with_a_higher_scan_of_its_own(run):
    signal = {"antenna": "Main", "mode": "QPSK", "bandwidth [MHz]": 10, "rb_size": 1, "rb_offset": 0, "power [dBm]": 23}
    signal |= {"date": DAY, "exposure": "body", "distance [mm]": 10}
    scans = [("LTE 17", 23790, "Back", 0.7), ("LTE 12", 23095, "Back", 0.5), ("LTE 12", 23095, "Front", 0.4)]
    more = {"sar": [signal | dict(zip(("band", "channel", "position", "sar_1g"), each, strict=True)) for each in scans]}
    more["tune_up"] = [limit("LTE 13", "Main", 23) | {"band": band} for band in ("LTE 12", "LTE 17")]
    wifi = [back("WLAN 2.4", 0.3, 0), back("WLAN 2.4", 1.3, 0, position="Front")]
    keys = {"simultaneous": [["WWAN", "WLAN"], ["LTE 17", "WLAN"]], "more_tables": more}
    results = run([WIFI], wifi, {"body": at(10, "Back", "Front")}, **keys)
    assert [(row.group, row.method, row.terms[0].name, row.terms[0].value) for row in results.simultaneous] == [
        ("WWAN + WLAN", "sum-of-sar", "LTE 17", 0.7),
        ("WWAN + WLAN", "sum-of-sar", "LTE 12", 0.4),
        ("WWAN + WLAN", "splsr", "LTE 12", 0.4),
        ("LTE 17 + WLAN", "sum-of-sar", "LTE 17", 0.7),
        ("LTE 17 + WLAN", "sum-of-sar", "LTE 17", 0.4),
        ("LTE 17 + WLAN", "splsr", "LTE 17", 0.4),
    ]


def test_a_sum_asks_for_a_scan_that_a_deviation_took_out_of_the_plan(run):
    scans = [back("WCDMA 2", 0.5), back("Bluetooth", 0.1), back("Bluetooth", 0.1, position="Front")]
    deviation = {"code": "test-missing", "position": "Front", "reason": "It does not fit."}
    keys = {"simultaneous": [["WWAN", "Bluetooth"]], "deviations": [deviation]}
    assert len(said(run([CELL, BLUETOOTH], scans, {"body": at(10, "Back", "Front")}, **keys), "has no SAR")) == 1


def test_the_missing_sar_of_a_covered_band_is_asked_for_once(run):
    more = {"tune_up": [limit("NR n5", "Upper", 23) | {"band": "NR n26"}]}
    more["conducted_power"] = [
        {"band": "NR n26", "antenna": "Upper", "mode": "DFT-s-OFDM QPSK", "channel": 166300, "power [dBm]": 23}
        | {"bandwidth [MHz]": 20, "rb_size": 1, "rb_offset": 1}
    ]
    keys = {"sar": {"bands": {"NR n5": {"covered_by": "NR n26"}}}, "simultaneous": [["NR n5", "WLAN"]]}
    results = run([NR, WIFI], [back("WLAN 2.4", 0.3)], more_tables=more, **keys)
    assert (sums(results), said(results, "has no SAR")) == ({"NR n5 + WLAN": None}, [])
    assert "test-missing" in errors(results)
