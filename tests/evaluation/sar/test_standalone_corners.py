"""What stands for a SAR that was not scanned, and what follows from it. Expected values are worked out by hand."""

import datetime as dt
import json

import pytest

from rfreport.api import evaluate, load_job
from rfreport.evaluation.sum_terms import Basis
from tests.evaluation.sar.benches import FCC, Bench, at, causes
from tests.evaluation.sar.one_band import TABLES, one_band
from tests.evaluation.sources.jobs import source
from tests.evaluation.test_deviations import ROW, log_with
from tests.examples import required
from tests.job.making import write
from tools.examples.radios import Radio

BOTH = FCC | {"ised": "rss102-5"}
CELLULAR, WIFI = ("WCDMA 2", "Main", 24), ("WLAN 2.4", "W1", 18)
RMC = {"RMC 12.2k": 24}
BACK = {"body": at(0, "Back")}
HOTSPOT = {"hotspot": at(10, "Back")}
PHABLET_MM = (165, 76, 8)
PHABLET = {"model": "M1", "dimensions": {"length": "165 mm", "width": "76 mm", "thickness": "8 mm"}}
# An external transmitter gives each sum a second member, and needs no scans.
TAG = {"name": "Tag", "reported_sar": dict.fromkeys(("body", "hotspot", "extremity"), "0.1 W/kg"), "reference": "R"}
WITH_TAG = {"external_transmitters": [TAG]}


def sums(results, exposure):
    return [row for row in results.simultaneous if (row.method, row.exposure) == ("sum-of-sar", exposure)]


def terms(results, exposure, band):
    return [term for row in sums(results, exposure) for term in row.terms if term.band == band]


def needs_10_g(results):
    return {scan.band for scan in required(results) if scan.exposure == "extremity"}


def calculation(folder, files=None, **keys):
    job = {"format": 1, "report": {"number": "R-1"}, "device": {"model": "M1"}, "rules": FCC}
    job |= {"sources": [source(1, name="S")], **keys}
    return evaluate(load_job(write(folder, {"job.yaml": json.dumps(job), **(files or {})})))


# The SAR that stands for a position


@pytest.mark.parametrize(("scanned", "adjusted"), [(0.7, 0.7 * 0.7943), (1.55, None)])
def test_a_partner_band_stands_in_only_while_its_adjusted_sar_is_low(tmp_path, scanned, adjusted):
    # 1 dB less is a factor of 0.7943, and 1.55 × 0.7943 = 1.23 W/kg is above 1.2 W/kg.
    radios = [Radio("WLAN 5.2", {"802.11a": 17}, "W"), Radio("WLAN 5.3", {"802.11a": 18}, "W")]
    bench = Bench(tmp_path, radios, "other", BACK, sar=WITH_TAG, simultaneous=[["WLAN 5.2", "Tag"]])
    bench.follow_plan(scanned)
    bench.change("sar", lambda rows: [row for row in rows if row["band"] == "WLAN 5.3"])
    (term,) = terms(bench.results(), "body", "WLAN 5.2")
    assert term.value == pytest.approx(adjusted, abs=0.003)


@pytest.mark.parametrize(("channel", "location_mm"), [(9400, (60, 0, 0)), (9262, None)])
def test_a_scan_with_no_peak_takes_that_of_the_same_setting_only(run, channel, location_mm):
    with_peak = {"channel": channel, "peak_x [mm]": 60, "peak_y [mm]": 0, "peak_z [mm]": 0}
    scans = [("WCDMA 2", "Back", 0.7), ("WCDMA 2", "Back", 0.6, with_peak)]
    results = run([CELLULAR], scans, sar=WITH_TAG, simultaneous=[["WCDMA 2", "Tag"]])
    assert [(term.value, term.location_mm) for term in terms(results, "body", "WCDMA 2")] == [(0.7, location_mm)]


def test_a_far_antenna_with_no_tune_up_limit_still_adds_to_a_hotspot_sum(tmp_path):
    radios = [Radio("WCDMA 2", RMC, "Main"), Radio("WLAN 2.4", {"802.11b": 18}, "W")]
    sar = {"antennas": {"Main": {"Top": "100 mm"}, "W": {"Top": "2 mm"}}}
    bench = Bench(tmp_path, radios, "handset", {"hotspot": at(10, "Top")}, (140, 70, 8), sar)
    bench.job["simultaneous"] = [["WCDMA 2", "WLAN 2.4"]]
    bench.save()
    bench.change("tune_up", lambda rows: [row for row in rows if row["band"] != "WCDMA 2"])
    assert [term.value for term in terms(bench.results(), "hotspot", "WCDMA 2")] == [0.4]


def test_a_covered_band_keeps_the_stand_in_of_a_far_antenna(tmp_path):
    # 1 W is not excluded at 10 + 30 mm, so there is no estimate. The 10-g sum of a phablet gets nothing from so far.
    radios = [Radio(band, {"QPSK": 30}, "Main", bandwidths=[20]) for band in ("LTE 25", "LTE 2")]
    radios.append(Radio("WLAN 2.4", {"802.11b": 18}, "W"))
    sar = {"antennas": {"Main": {"Top": "30 mm"}, "W": {"Top": "2 mm"}}}
    exposures = {"hotspot": at(10, "Top"), "extremity": at(0, "Top")}
    bench = Bench(tmp_path, radios, "handset", exposures, PHABLET_MM, sar, simultaneous=[["LTE 2", "WLAN 2.4"]])
    results = bench.results()
    assert [(term.value, term.kind) for term in terms(results, "hotspot", "LTE 2")] == [(0.4, Basis.FAR_ANTENNA)]
    assert terms(results, "extremity", "LTE 2") == []


@pytest.mark.parametrize(("also", "wifi"), [({}, 0.7), ({"Sim": 2}, 0.4)])
def test_beyond_a_sensor_full_power_holds_unless_another_state_replaces_it(tmp_path, also, wifi):
    states = {
        "Near": {"cause": "sensor", "trigger": {"Back": "20 mm"}, "with": ["WWAN"]},
        "Sim": {"cause": "simultaneous", "with": ["WWAN"]},
    }
    reductions = {"Near": 6} | also
    radios = [Radio("WCDMA 2", RMC, "Main"), Radio("WLAN 2.4", {"802.11b": 23}, "W", states=reductions)]
    sar = {"states": {name: states[name] for name in reductions}}
    bench = Bench(tmp_path, radios, "other", BACK, sar=sar, simultaneous=[["WWAN", "WLAN 2.4"]])
    by_state = {"Near": 0.2, "Sim": 0.4, None: 0.7}
    results = bench.follow_plan(lambda scan: 0.5 if scan.band == "WCDMA 2" else by_state[scan.state])
    assert max(row.value for row in sums(results, "body")) == pytest.approx(0.5 + wifi, abs=0.005)


# The 10-g SAR of a phablet


def phablet(run, hotspot_sar, **keys):
    scans = [("WCDMA 2", "Back", sar, {"channel": channel}) for channel, sar in hotspot_sar.items()]
    exposures = HOTSPOT | {"extremity": at(0, "Back")}
    return run([CELLULAR], scans, exposures, "handset", device=PHABLET, **keys)


@pytest.mark.parametrize(("sar", "bands"), [(1.199, set()), (1.2, set()), (1.201, {"WCDMA 2"})])
def test_a_hotspot_sar_above_1_2_calls_for_a_10_g_scan(run, sar, bands):
    assert needs_10_g(phablet(run, {9400: sar, 9262: 0.9, 9538: 0.8})) == bands


@pytest.mark.parametrize(("sar", "is_settled"), [(0.7, True), (0.9, False)])
def test_a_surface_is_not_spared_while_hotspot_channels_are_open(run, sar, is_settled):
    reasons = [row.reason for row in phablet(run, {9400: sar}).plan if row.exposure == "extremity"]
    assert {"Not yet" not in reason for reason in reasons} == {is_settled}


def test_a_waived_hotspot_scan_does_not_spare_the_10_g_scan(run):
    deviation = {"code": "test-missing", "exposure": "hotspot", "reason": "Agreed."}
    assert needs_10_g(phablet(run, {}, deviations=[deviation])) == {"WCDMA 2"}


def test_a_spared_surface_adds_nothing_to_the_10_g_sum(run):
    results = phablet(run, {9400: 0.7}, sar=WITH_TAG, simultaneous=[["WCDMA 2", "Tag"]])
    assert [term.value for term in terms(results, "hotspot", "WCDMA 2")] == [0.7]
    assert terms(results, "extremity", "WCDMA 2") == []


@pytest.mark.parametrize(("in_hotspot_dbm", "bands"), [(21, set()), (20, {"WCDMA 2"})])
def test_the_mode_that_is_reduced_most_scales_the_hotspot_sar(run, in_hotspot_dbm, bands):
    # 0.7 W/kg is 1.11 W/kg with 2 dB more, and 1.40 W/kg with 3 dB more.
    mode = {"band": "WCDMA 2", "antenna": "Main", "mode": "HSDPA", "gain [dBi]": 0}
    limits = [mode | {"tune_up [dBm]": 23}, mode | {"tune_up [dBm]": in_hotspot_dbm, "exposure": "hotspot"}]
    assert needs_10_g(phablet(run, {9400: 0.7}, more_tables={"tune_up": limits})) == bands


@pytest.mark.parametrize(("full_dbm", "bands"), [(12, set()), (14, {"WLAN 2.4"})])
def test_the_higher_estimate_of_two_regulators_decides_on_the_10_g_scan(tmp_path, full_dbm, bands):
    # 5 mW at 10 mm is 5 / 10 × √2.462 / 7.5 = 0.10 W/kg for the FCC, and 5 / 7 × 0.4 = 0.29 W/kg for ISED.
    # That is 0.91 W/kg with 5 dB more, and 1.44 W/kg with 7 dB more.
    radio = Radio("WLAN 2.4", {"802.11b": full_dbm}, "W", reduced={"hotspot": full_dbm - 7})
    bench = Bench(tmp_path, [radio], "handset", HOTSPOT | {"extremity": at(0, "Back")}, PHABLET_MM, rules=BOTH)
    assert needs_10_g(bench.results()) == bands


# Exclusion


@pytest.mark.parametrize(("depth_mm", "dbm", "expected"), [(190, 35, False), (191, 35, True), (191, 15, False)])
def test_beyond_20_cm_ised_asks_for_no_sar_from_a_source_that_is_not_exempt(run, depth_mm, dbm, expected):
    sar = {"antennas": {"Main": {"Back": f"{depth_mm} mm"}}}
    results = run([("WCDMA 2", "Main", dbm)], sar=sar, rules=BOTH)
    assert [row.beyond_sar_range for row in results.exclusion if row.regulator == "ised"] == [expected]


@pytest.mark.parametrize("rules", [BOTH, {"fcc": "kdb447498-d04v01"}])
def test_an_exemption_that_needs_the_radiated_power_asks_for_the_gain(tmp_path, rules):
    files = {"tune_up.csv": "band,mode,tune_up [dBm]\nWCDMA 2,RMC,24"}
    assert "An antenna gain is missing" in causes(one_band(tmp_path, files=files, rules=rules))


@pytest.mark.parametrize(("dbm", "warns"), [(8, False), (9.5, True)])
def test_an_exemption_between_two_distances_of_the_table_is_pointed_out(run, dbm, warns):
    # At 2450 MHz the table gives 7 mW at 10 mm and 15 mW or more at 15 mm. 8 dBm is 6.3 mW, and 9.5 dBm is 8.9 mW.
    rules = FCC | {"ised": "rss102-6"}
    results = run([("WLAN 2.4", "W1", dbm)], exposures={"body": at(14, "Back")}, rules=rules)
    assert ("An exemption rests on interpolation" in causes(results, "warning")) is warns


# Sums


def test_a_position_of_the_labs_own_is_summed_in_its_own_exposure_only(run):
    scans = [("WCDMA 2", "Back", 0.5), ("WCDMA 2", "Top", 0.7), ("WCDMA 2", "Back", 0.3, {"exposure": "hotspot"})]
    exposures = {"body": at(10, "Back")} | HOTSPOT
    results = run([CELLULAR], scans, exposures, sar=WITH_TAG, simultaneous=[["WCDMA 2", "Tag"]])
    assert {row.position: row.value for row in sums(results, "body")} == pytest.approx({"Back": 0.6, "Top": 0.8})
    assert [row.position for row in sums(results, "hotspot")] == ["Back"]


def test_wifi_takes_the_power_state_of_the_band_that_it_is_summed_with(tmp_path):
    radios = [Radio(band, RMC, "Main") for band in ("WCDMA 2", "WCDMA 5")]
    radios.append(Radio("WLAN 2.4", {"802.11b": 20}, "W", states={"Low": 6, "Mid": 2}))
    beside = {"Low": "WCDMA 2", "Mid": "WCDMA 5"}
    sar = {"states": {state: {"cause": "simultaneous", "with": [band]} for state, band in beside.items()}}
    groups = [[band, "WLAN 2.4"] for band in beside.values()]
    bench = Bench(tmp_path, radios, "other", BACK, sar=sar, simultaneous=groups)
    wifi = {"Low": 0.2, "Mid": 0.45, None: 0.75}
    results = bench.follow_plan(lambda scan: wifi[scan.state] if scan.band == "WLAN 2.4" else 0.5)
    assert [row.value for row in sums(results, "body")] == pytest.approx([0.5 + 0.2, 0.5 + 0.45], abs=0.005)


def test_a_covered_band_waits_for_the_scans_of_its_cover_and_then_takes_their_sar(tmp_path):
    radios = [Radio(band, {"QPSK": 24}, "Main", bandwidths=[20]) for band in ("LTE 25", "LTE 2")]
    bench = Bench(tmp_path, radios, "other", BACK, sar=WITH_TAG, simultaneous=[["LTE 2", "Tag"]])
    assert not [each for each in bench.results().findings if "no SAR for" in each.message]
    (term,) = terms(bench.follow_plan(0.5), "body", "LTE 2")
    assert (term.value, term.covered_by) == (pytest.approx(0.5, abs=0.003), "LTE 25")


def test_an_en_dc_pair_is_not_summed_where_one_of_its_bands_is_off(run):
    pair = {"combination": "DC_13A_n5A", "lte_antenna": "Main", "nr_antenna": "Upper"}
    results = run(
        [("LTE 13", "Main", 23), ("NR n5", "Upper", 23)],
        [("LTE 13", "Back", 0.5), *((band, "Back", 0.6, {"exposure": "hotspot"}) for band in ("LTE 13", "NR n5"))],
        {"body": at(5, "Back", bands=["LTE 13"])} | HOTSPOT,
        sar=WITH_TAG,
        simultaneous=[["DC_13A_n5A", "Tag"]],
        more_tables={"endc": [pair]},
    )
    assert [row.value for row in sums(results, "hotspot")] == pytest.approx([0.6 + 0.6 + 0.1])
    assert terms(results, "body", "LTE 13") == []


def test_a_covered_anchor_adds_the_sar_of_its_cover_to_an_en_dc_sum(tmp_path):
    radios = [Radio(band, {"QPSK": 24}, "Main", bandwidths=[20]) for band in ("LTE 25", "LTE 2")]
    radios.append(Radio("NR n5", {"DFT-s-OFDM QPSK": 24}, "Upper", bandwidths=[20]))
    bench = Bench(tmp_path, radios, "other", BACK, sar=WITH_TAG, simultaneous=[["WWAN", "Tag"]])
    write(tmp_path, {"endc.csv": "combination,lte_antenna,nr_antenna\nDC_2A_n5A,Main,Upper"})
    results = bench.follow_plan(lambda scan: 0.6 if scan.band == "NR n5" else 0.5)
    assert max(row.value for row in sums(results, "body")) == pytest.approx(0.5 + 0.6 + 0.1, abs=0.005)


def test_6_ghz_wifi_adds_its_sar_although_it_has_a_power_density_too(run):
    scans = [("WCDMA 2", "Back", 0.7), ("WLAN 6", "Back", 0.5, {"duty_cycle [%]": 100, "apd [W/m2]": 2})]
    results = run([CELLULAR, ("WLAN 6", "W1", 18)], scans, simultaneous=[["WCDMA 2", "WLAN 6"]])
    assert [row.value for row in sums(results, "body")] == pytest.approx([0.7 + 0.5])


# The job as a whole


def test_a_sar_table_in_a_job_with_no_sar_section_keeps_it_from_passing(tmp_path):
    results = calculation(tmp_path, {"tune_up.csv": TABLES["tune_up.csv"]})
    assert (results.verdict, causes(results)) == ("incomplete", {"A SAR table is not evaluated"})


def test_a_file_that_is_not_read_is_reported(tmp_path):
    results = calculation(tmp_path, {"further_scans.csv": "band,sar_1g\nWCDMA 2,1.9"})
    assert [each.cause for each in results.findings if each.code == "unused-input"] == ["Some input is not used"]


def test_the_test_dates_are_those_measured_and_those_typed(tmp_path):
    results = one_band(tmp_path, report={"number": "R-1", "tested": ["2026-03-04"]})
    assert results.test_dates == (dt.date(2026, 3, 2), dt.date(2026, 3, 4))


def test_only_the_second_row_with_a_key_gets_a_number(tmp_path):
    first, second = one_band(tmp_path, [{}, {"sar_1g": "0.450"}]).sar
    assert second.key == f"{first.key} (2)"


def test_no_deviation_accepts_that_a_sum_lacks_a_term(run):
    sar = {"external_transmitters": [TAG | {"reported_sar": {"head": "0.1 W/kg"}}]}
    deviations = [{"code": "input-missing", "item": "Tag", "reason": "The other report has no body SAR."}]
    scans = [("WCDMA 2", "Back", 0.7)]
    results = run([CELLULAR], scans, sar=sar, simultaneous=[["WCDMA 2", "Tag"]], deviations=deviations)
    assert (results.verdict, causes(results)) == ("incomplete", {"An external transmitter lacks a SAR"})


# Deviations


def accepted(deviation, *findings):
    """Each finding is a cause, a detail and a severity."""
    log = log_with({"band": "LTE 2"} | deviation)
    for cause, detail, severity in findings:
        log.flag("input-missing", ROW, cause, detail, "", severity=severity, band="LTE 2", position="Back")
    return {finding.cause for finding in log.findings() if finding.accepted}


def test_the_finding_that_fits_the_reason_best_speaks_for_its_cause():
    findings = [("A gap", "The holder broke.", "error"), ("A gap", "Row 3.", "error"), ("B gap", "Holder.", "error")]
    assert accepted({"reason": "The holder broke."}, *findings) == {"A gap"}


def test_of_causes_that_fit_alike_a_deviation_takes_one_with_an_error():
    findings = [("A gap", "Row 2.", "error"), ("A gap", "Row 3.", "warning"), ("B gap", "Row 4.", "warning")]
    assert accepted({"reason": "Agreed."}, *findings) == {"A gap"}


@pytest.mark.parametrize(("position", "expected"), [("Rear face", {"A gap"}), ("Front", set())])
def test_a_deviation_knows_a_position_under_another_name(position, expected):
    assert accepted({"position": position, "reason": "Agreed."}, ("A gap", "Row 2.", "error")) == expected
