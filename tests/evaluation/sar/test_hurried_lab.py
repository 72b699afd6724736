"""Small jobs as a hurried but honest lab makes them. None may pass in silence, and a good one gets no error."""

import pytest

from rfreport.evaluation.sar.mimo_modes import is_mimo
from tests.evaluation.sar.one_band import PRINTOUT, TABLES, one_band, severities
from tests.examples import errors, found, required

CELL, WIFI, BLUETOOTH = ("WCDMA 2", "Main", 24), ("WLAN 2.4", "Wi-Fi", 18), ("Bluetooth", "Wi-Fi", 5)
FAST_SCAN = PRINTOUT.partition("Maximum value")[0] + "Fast SAR: SAR(1 g) = {} W/kg; SAR(10 g) = 0.2 W/kg\n"


def at(mm, *positions):
    return {"distance": f"{mm} mm", "positions": list(positions)}


def accept(code, **keys):
    return [{"code": code, "reason": "Agreed with the customer.", **keys}]


def device(length, width, thickness, **more):
    sides = {"length": f"{length} mm", "width": f"{width} mm", "thickness": f"{thickness} mm"}
    return {"model": "M1", "dimensions": sides, **more}


def causes(results, code):
    return {finding.cause for finding in found(results, code)}


def other_mode(band, mode, channels, limit, power):
    """The rows of a further mode. With no limit, it has only powers."""
    powers = [{"band": band, "mode": mode, "channel": channel, "power [dBm]": power} for channel in channels]
    limits = [{"band": band, "mode": mode, "tune_up [dBm]": limit}] * bool(limit)
    return {"tune_up": limits, "conducted_power": powers}


# Evidence of a higher exposure, and deviations that would hide it


@pytest.mark.parametrize(("power", "is_due"), [(26.9, False), (27.1, True)])
def test_a_mode_is_left_out_only_if_that_holds_at_its_accepted_power(run, power, is_due):
    # 0.6 W/kg at 24 dBm reaches 1.2 W/kg at 27.01 dBm.
    tables = other_mode("WCDMA 2", "HSDPA", (9262, 9400, 9538), 23, power)
    deviations = accept("power-above-tune-up", band="WCDMA 2")
    results = run([CELL], [("WCDMA 2", "Back", 0.6)], more_tables=tables, deviations=deviations)
    assert [scan.mode for scan in required(results)] == ["HSDPA"] * is_due


@pytest.mark.parametrize(("power", "verdict"), [(9, "pass"), (15, "incomplete")])
def test_an_exclusion_holds_at_the_power_of_a_mode_with_no_limit(run, power, verdict):
    # At 5 mm, Bluetooth is excluded up to 9.5 mW.
    tables, deviations = (
        other_mode("Bluetooth", "LE 1M", (0, 19, 39), None, power),
        accept("input-missing", mode="LE 1M"),
    )
    results = run([BLUETOOTH], exposures={"body": at(5, "Back")}, more_tables=tables, deviations=deviations)
    assert results.verdict == verdict


@pytest.mark.parametrize(("power", "holds"), [(24, True), (24.1, False)])
def test_a_cover_does_not_hold_over_a_higher_measured_power(run, power, holds):
    signal = {"band": "LTE 5", "mode": "QPSK", "channel": 20525, "bandwidth": 10, "rb_size": 1, "rb_offset": 0}
    tables = {
        "tune_up": [{"band": "LTE 26", "mode": "QPSK", "tune_up [dBm]": 24}],
        "conducted_power": [signal | {"power [dBm]": power}],
    }
    results = run([], sar={"bands": {"LTE 5": {"covered_by": "LTE 26"}}}, more_tables=tables)
    assert ("A declared cover does not hold" not in causes(results, "input-missing")) == holds


@pytest.mark.parametrize(
    ("scan", "printout", "verdict"),
    [
        ({"scan": "a.txt"}, FAST_SCAN.format(0.9), "incomplete"),
        ({"scan": "a.txt"}, FAST_SCAN.format(0.6), "pass"),
        # A peak of 2.5 times the 1-g SAR is usual, and 3.2 / 2.5 × 1.2589 is 1.61 W/kg.
        ({"area_peak": 3.2}, None, "incomplete"),
        ({"area_peak": 3.1}, None, "pass"),
    ],
)
def test_no_deviation_hides_a_fast_scan_or_an_area_peak(tmp_path, scan, printout, verdict):
    deviations = accept("implausible", band="WCDMA 2")
    assert one_band(tmp_path, [scan], {"scans/a.txt": printout}, deviations=deviations).verdict == verdict


def test_a_printout_is_not_taken_for_a_row_by_its_10_g_sar_alone(tmp_path):
    files = {"scans/a.txt": PRINTOUT.replace("SAR(1 g) = 0.500", "SAR(1 g) = 1.90")}
    assert errors(one_band(tmp_path, [{"sar_10g": 0.28}], files)) == {"implausible"}


def test_a_printout_in_a_job_with_only_calculations_is_an_error(tmp_path):
    source = {"name": "BLE", "frequency": "2480 MHz", "power": "1 mW", "gain": "0 dBi", "distance": "5 mm"}
    job = (
        f"format: 1\nreport: {{number: R}}\ndevice: {{model: M}}\nrules: {{fcc: kdb447498-d01v06}}\nsources: [{source}]"
    )
    files = {"job.yaml": job, "scans/a.txt": PRINTOUT, **dict.fromkeys(TABLES)}
    results = one_band(tmp_path, [], files)
    assert (results.verdict, causes(results, "input-missing")) == ("incomplete", {"A SAR printout is not evaluated"})


THREE = [CELL, WIFI, ("Bluetooth", "BT", 14)]
THREE_SCANS = [("WCDMA 2", "Back", 0.7), ("WLAN 2.4", "Back", 0.7), ("Bluetooth", "Back", 0.3)]


def test_no_deviation_leaves_a_transmitter_out_of_a_sum_that_is_over_the_limit(run):
    deviations = accept("input-missing", band="Bluetooth")
    results = run(THREE, THREE_SCANS, simultaneous=[["WWAN", "WLAN"]], deviations=deviations)
    assert errors(results) == {"input-missing"}


def test_a_standalone_radio_does_not_count_beside_those_in_no_group(run):
    results = run(THREE, THREE_SCANS, standalone=["Bluetooth"])
    assert (results.verdict, causes(results, "assumption")) == ("pass", {"A transmitter is taken to transmit alone"})


def test_no_deviation_takes_the_scans_of_an_undeclared_exposure_out_of_the_sums(run):
    scans = [*THREE_SCANS[:2], ("WLAN 2.4", "Back", 0.75, {"exposure": "hotspot"})]
    deviations = accept("input-missing", exposure="hotspot")
    assert errors(run(THREE[:2], scans, simultaneous=[["WWAN", "WLAN"]], deviations=deviations)) == {"input-missing"}


# Nothing drops out


@pytest.mark.parametrize(("kind", "code"), [("handset", "input-missing"), ("other", "assumption")])
def test_a_state_for_hotspot_mode_shows_that_the_exposure_is_missing(run, kind, code):
    results = run([BLUETOOTH], kind=kind, sar={"states": {"Tethering": {"cause": "hotspot"}}})
    assert "An exposure that the job names is not evaluated" in causes(results, code)


def test_a_misspelt_colocated_antenna_is_an_error(run):
    results = run([BLUETOOTH], sar={"colocated": [["Wi-Fi", "Mian"]]})
    assert [finding.detail for finding in found(results, "input-missing")] == ["Mian; the job has Wi-Fi."]


def test_a_second_scan_of_the_back_does_not_stand_for_the_front(run):
    results = run([CELL], exposures={"body": at(10, "Back", "Back with clip")}, kind="handset")
    assert "Body: Front." in [finding.detail for finding in found(results, "input-missing")]


@pytest.mark.parametrize(
    ("module", "code", "detail"),
    [
        ({"technology": "NFC"}, "input-missing", "Radio: NFC."),
        ({"technology": "Bluetooth and LoRa 868 MHz"}, "input-missing", "Radio: LoRa."),
        ({"technology": "Bluetooth and 868 MHz"}, "assumption", "Radio: 868 MHz."),
        ({"technology": "Bluetooth and LTE", "bands": ["Bluetooth"]}, "assumption", "Radio: LTE."),
    ],
)
def test_each_radio_that_a_module_names_is_evaluated_or_named(run, module, code, detail):
    results = run([BLUETOOTH], device={"model": "M1", "modules": [{"name": "Radio", **module}]})
    assert [finding.detail for finding in found(results, code)] == [detail]


def test_a_duty_cycle_that_exclusion_does_not_use_is_named(run):
    results = run([BLUETOOTH], sar={"bands": {"Bluetooth": {"duty_cycle": "10 %"}}})
    assert (results.verdict, causes(results, "assumption")) == ("pass", {"A declared duty cycle is not applied"})


@pytest.mark.parametrize(("percent", "is_doubted"), [(69, True), (70, False)])
def test_bluetooth_scaled_to_a_low_duty_cycle_needs_its_basis(run, percent, is_doubted):
    scans, bands = [("Bluetooth", "Back", 0.3, {"duty_cycle [%]": 60})], {"Bluetooth": {"duty_cycle": f"{percent} %"}}
    results = run([("Bluetooth", "BT", 15)], scans, sar={"bands": bands})
    assert results.sar[0].reported_sar == pytest.approx(0.3 * percent / 60)
    assert ("A duty cycle has no basis" in causes(results, "assumption")) == is_doubted


@pytest.mark.parametrize("mode", ["11n 2T2R", "802.11ax 2SS", "VHT20 Nss2", "HT20 Chain 0+1", "11ac 4x4", "11n 2 Tx"])
def test_modes_with_several_chains(mode):
    assert is_mimo(mode)


@pytest.mark.parametrize("mode", ["802.11n HT20", "11n 1T1R", "802.11ax 1SS", "VHT20 Nss1", "802.11b DSSS", "Chain 0"])
def test_modes_with_one_chain(mode):
    assert not is_mimo(mode)


def test_antennas_that_are_measured_together_lie_where_the_nearer_one_does(run):
    antennas = {"Ant 1": {"Back": "2 mm", "Top": "90 mm"}, "Ant 2": {"Back": "4 mm", "Top": "80 mm"}}
    results = run(
        [("WLAN 2.4", "Ant 1+2", 18)],
        [("WLAN 2.4", "Back", 0.5)],
        {"body": at(5, "Back", "Top")},
        sar={"antennas": antennas},
        simultaneous=[],
    )
    assert (results.verdict, [row.antenna_distance_mm for row in results.positions]) == ("pass", [2, 80])


@pytest.mark.parametrize(
    ("band", "mhz", "code"),
    [
        ("NB-IoT 999", 1880, "channel-mismatch"),
        ("CDMA BC1", 1880, "assumption"),
        ("Zigbee", 244, "implausible"),
        ("Zigbee", 2440, None),
    ],
)
def test_the_name_of_a_radio_with_no_channel_plan(run, band, mhz, code):
    tables = other_mode(band, "GMSK", [1], 5, 5)
    tables["conducted_power"][0]["frequency"] = mhz
    codes = {finding.code for finding in run([], more_tables=tables).findings} - {"report-content-missing"}
    assert codes == {code} - {None}


def test_a_two_way_radio_s_face_position_has_other_names(run):
    scans = [("WCDMA 2", "Face up", 0.3), ("WCDMA 2", "Back", 0.5, {"exposure": "body"})]
    assert run([CELL], scans, {"face": {"distance": "25 mm"}, "body": {"distance": "0 mm"}}, "ptt").verdict == "pass"


# Physically possible


@pytest.mark.parametrize(("limit", "codes"), [(9.9, {"implausible"}), (10, set())])
def test_a_cellular_limit_in_watts_does_not_exclude_the_band(run, limit, codes):
    assert errors(run([], more_tables=other_mode("WCDMA 2", "RMC", (), limit, None))) == codes


@pytest.mark.parametrize(("mm", "is_doubted"), [(60, False), (61, True)])
def test_a_trigger_distance_in_the_wrong_unit(run, mm, is_doubted):
    tables = {"tune_up": [{"band": "Bluetooth", "mode": "GFSK", "tune_up [dBm]": 2, "state": "Grip"}]}
    states = {"Grip": {"cause": "sensor", "trigger": {"Back": f"{mm} mm"}}}
    assert ("implausible" in errors(run([BLUETOOTH], sar={"states": states}, more_tables=tables))) == is_doubted


def pair(run, peak, exposures=None, position="Back", **keys):
    """Two scans of 0.9 W/kg, whose SPLSR is cleared from 60.4 mm on."""
    scans = [
        (band, position, 0.9, dict(zip(("peak_x [mm]", "peak_y [mm]", "peak_z [mm]"), point, strict=True)))
        for band, point in (("WCDMA 2", (0, 0, 0)), ("WLAN 2.4", peak))
    ]
    return run([CELL, WIFI], scans, exposures, simultaneous=[["WWAN", "WLAN"]], **keys)


@pytest.mark.parametrize(("z_mm", "expected"), [(-172, {"error"}), (-49, set())])
def test_peaks_at_the_head_must_have_one_origin(run, z_mm, expected):
    head = {"head": at(0, "Left Cheek")}
    results = pair(run, (0, 40, z_mm), head, "Left Cheek", device=device(140, 70, 9))
    assert severities(results, "implausible") == expected


@pytest.mark.parametrize(("y_mm", "expected"), [(601, {"error"}), (600, set())])
def test_peaks_far_apart_in_a_device_of_unknown_size(run, y_mm, expected):
    assert severities(pair(run, (0, y_mm, 0)), "implausible") == expected


@pytest.mark.parametrize(("length", "expected"), [(40, {"error"}), (42, {"warning"})])
def test_peaks_outside_the_device_are_an_error_if_only_that_clears_them(run, length, expected):
    # The diagonals are 50 and 51.6 mm, and a peak may lie 10 mm outside.
    assert severities(pair(run, (0, 65, 0), device=device(length, 30, 9)), "implausible") == expected


@pytest.mark.parametrize(
    ("combined", "expected"),
    [(0.81, {"error"}), (0.82, {"warning"}), (0.9, set()), (1.98, set()), (1.99, {"warning"})],
)
def test_a_combined_sar_lies_between_its_highest_member_and_their_sum(run, combined, expected):
    row = {"date": "2026-03-02", "members": "WCDMA 2 + WLAN 2.4", "exposure": "body", "position": "Back"}
    results = pair(run, (0, 10, 0), more_tables={"combined_sar": [row | {"reported_sar": combined}]})
    assert severities(results, "implausible") == expected


@pytest.mark.parametrize(
    ("depths", "size"),
    [
        ({"Vertical-Front": "28 mm"}, device(90, 25, 10)),
        ({"Horizontal-Up": "7 mm", "Horizontal-Down": "6 mm"}, device(90, 25, 10)),
        ({"Vertical-Front": "201 mm"}, {"model": "M1"}),
    ],
)
def test_an_antenna_lies_inside_its_dongle(run, depths, size):
    body, sar = {"body": {"distance": "5 mm"}}, {"antennas": {"Wi-Fi": depths}}
    results = run([BLUETOOTH], exposures=body, kind="usb-dongle", sar=sar, device=size)
    assert errors(results) == {"implausible"}


@pytest.mark.parametrize(
    ("description", "mm", "verdict"),
    [
        ("Rugged phone", 0, "incomplete"),
        ("Tablet computer with Bluetooth", 10, "incomplete"),
        ("Tablet computer with Bluetooth", 0, "incomplete"),  # its edges are left out
        ("Conference phone", 10, "pass"),
    ],
)
def test_the_type_other_does_not_stand_for_a_phone_or_a_tablet(run, description, mm, verdict):
    described = {"model": "M1", "description": description}
    assert run([BLUETOOTH], exposures={"body": at(mm, "Back")}, device=described).verdict == verdict


@pytest.mark.parametrize(("sar", "is_named"), [({}, True), ({"scale_drift": False}, False)])
def test_a_two_way_radio_whose_drift_is_not_scaled(tmp_path, sar, is_named):
    results = one_band(tmp_path, [{"drift [dB]": -0.1}], sar={"device_type": "ptt", **sar})
    assert any("not scaled" in cause for cause in causes(results, "assumption")) == is_named


# A check cannot be switched off by accident


def test_a_probe_for_free_space_does_not_stand_for_an_expired_sar_probe(tmp_path):
    equipment = (
        "id,description,manufacturer,model,calibrated,due\n"
        "P1,E-field probe,SPEAG,EX3DV4,2024-01-01,2025-01-01\n"
        "P2,Electric field probe,Narda,EF0691,2026-01-01,2027-01-01"
    )
    files = {"lab/lab.yaml": "format: 1\nname: Example Lab", "lab/equipment.csv": equipment}
    assert errors(one_band(tmp_path, files=files, lab="lab")) == {"calibration-expired"}
