"""The position, the distance and the duty cycle on a printout, against its row. The row is Back, at 5 mm."""

import pytest

from rfreport.job.scans import dasy
from rfreport.rules.sar.positions import are_other_sides, sides_in
from tests.evaluation.sar.one_band import PRINTOUT, one_band, said, severities

NAMED = {"scan": "a.txt"}
GSM = {
    "tune_up.csv": "band,mode,tune_up [dBm]\nGSM 1900,GPRS 2 slots,24",
    "conducted_power.csv": "band,mode,channel,power [dBm]\nGSM 1900,GPRS 2 slots,661,23",
}
WIFI = {
    "tune_up.csv": "band,mode,tune_up [dBm]\nWLAN 2.4,802.11b,24",
    "conducted_power.csv": "band,mode,channel,power [dBm]\nWLAN 2.4,802.11b,6,23",
}


def titled(title, sar="0.500"):
    return PRINTOUT.replace("DUT:", f"{title}\nDUT:").replace("0.500", sar)


def read(text):
    return dasy.read(text, "a.txt", "scans/a.txt", None)


@pytest.mark.parametrize(
    ("title", "position", "differs"),
    [
        ("WCDMA II_RMC_Front_5mm_Ch9400", "Back", True),
        ("Rear Face, with power back-off", "Back", False),
        ("Front, with power back off", "Back", True),
        ("Left Tilted", "Left Cheek", True),
        ("Left Cheek", "Left Cheek", False),
        ("Left head", "Left Cheek", False),
        ("Back, antenna at the top", "Back + Belt clip", False),
        ("Horizontal_Down", "Horizontal-Up", True),
        ("At the tune-up limit, by Frontier", "Back", False),
        ("Phantom: SAM Left; Type: Front", "Back", False),
        ("Bottom", "Edge 3", False),
    ],
)
def test_the_sides_that_a_title_names(title, position, differs):
    assert are_other_sides(read(titled(title)).sides, sides_in(position)) == differs


@pytest.mark.parametrize(
    ("title", "causes"),
    [
        ("Back at 5 mm", set()),
        ("DUT: Watch 44 mm", set()),
        ("Liquid depth: 15.2 cm", set()),
        ("Back at 0.55 cm", {"A printout's title gives a greater distance than its row"}),
        ("Front at 0 mm", {"A printout's title names another position than its row"}),
    ],
)
def test_a_title_that_differs_from_its_row_is_a_warning(tmp_path, title, causes):
    results = one_band(tmp_path, [NAMED], {"scans/a.txt": titled(title)})
    assert said(results, "scan-mismatch") == {("warning", cause) for cause in causes}


@pytest.mark.parametrize(
    ("line", "duty_cycle"),
    [
        ("UID 0, WLAN5GHz (0); Frequency: 1880 MHz;Duty Cycle: 1:1.25", 0.8),
        ("UID 10011 - CAB, UMTS-FDD; Frequency: 1880 MHz; Duty Cycle: 1:1.95", None),
        ("IEEE 802.11b WiFi 2.4 GHz (DSSS, 1 Mbps); Frequency: 1880 MHz; Duty Cycle: 1:1.54", None),
        ("WCDMA; Frequency: 1880 MHz; Duty Cycle: 1:0", None),
    ],
)
def test_only_a_duty_cycle_that_the_operator_has_set_is_read(line, duty_cycle):
    assert read(PRINTOUT.replace("WCDMA; Frequency: 1880 MHz; Duty Cycle: 1:1", line)).duty_cycle == duty_cycle


# The reported SAR is 0.5 × 1.2589 = 0.629 W/kg at 100 %. It reaches 1.6 W/kg at 1:2.542.
@pytest.mark.parametrize(
    ("ratio", "row", "found"),
    [
        ("1.05", {}, set()),
        ("1.06", {}, {"warning"}),
        ("2.54", {}, {"warning"}),
        ("2.55", {}, {"error"}),
        ("3.2", {"power [dBm]": 24}, {"warning"}),  # exactly 1.6 W/kg
        ("3", {"channel": 7}, set()),  # it has no power, and so no reported SAR
        ("2", {"duty_cycle [%]": 50}, set()),
        ("1", {"duty_cycle [%]": 50}, set()),
    ],
)
def test_a_lower_duty_cycle_is_an_error_if_it_means_a_sar_over_the_limit(tmp_path, ratio, row, found):
    scan = NAMED | {"band": "WLAN 2.4", "mode": "802.11b", "channel": 6, "duty_cycle [%]": 100} | row
    results = one_band(tmp_path, [scan], WIFI | {"scans/a.txt": PRINTOUT.replace("1:1", f"1:{ratio}")})
    assert {each.severity for each in results.findings if "lower duty cycle" in each.cause} == found


@pytest.mark.parametrize(("band", "channel", "is_compared"), [("LTE 2", 18900, False), ("LTE 41", 40620, True)])
def test_the_ratio_of_a_continuous_signal_is_no_duty_cycle(tmp_path, band, channel, is_compared):
    scan = NAMED | {"band": band, "mode": "QPSK", "channel": channel, "power [dBm]": 23, "tune_up [dBm]": 24}
    files = {"tune_up.csv": None, "conducted_power.csv": None, "scans/a.txt": PRINTOUT.replace("1:1", "1:3.74")}
    assert any("lower duty cycle" in each.cause for each in one_band(tmp_path, [scan], files).findings) == is_compared


# The row has 0.5 W/kg, and is scaled by 1.2589. An area peak of 1.5 W/kg is 1.2 times 1.25; one of 3.2 W/kg means
# at least 3.2 / 2.5 × 1.2589 = 1.611 W/kg.
@pytest.mark.parametrize(
    ("area", "zoom", "found"),
    [
        (1.26, 1.2, set()),  # 1.586 W/kg after scaling
        (1.26, 0.6, {"warning"}),
        (1.5, 1.25, {"warning"}),
        (1.5, 1.24, {"error"}),
        (3.2, 3.2, {"error"}),
    ],
)
def test_a_narrow_peak_that_the_zoom_scan_has_measured_too_weighs_less(tmp_path, area, zoom, found):
    text = PRINTOUT.replace("0.600", str(area)) + f"Maximum value of SAR (measured) = {zoom} W/kg"
    text += "\nZoom Scan (7x7x7)/Cube 1:\nSAR(1 g) = 0.200 W/kg\nMaximum value of SAR (measured) = 0.300 W/kg"
    assert severities(one_band(tmp_path, [NAMED], {"scans/a.txt": text}), "implausible") == found


@pytest.mark.parametrize(("ratio", "found"), [("4.15", set()), ("8.3", {"warning"})])
def test_a_gsm_printout_must_show_the_slots_of_its_row(tmp_path, ratio, found):
    row = NAMED | {"band": "GSM 1900", "mode": "GPRS 2 slots", "channel": 661}
    results = one_band(tmp_path, [row], GSM | {"scans/a.txt": PRINTOUT.replace("1:1", f"1:{ratio}")})
    assert severities(results, "scan-mismatch") == found


# The front has 0.2 W/kg, so a retest of it stands out from 0.2 × 1.2 + 0.1 = 0.34 W/kg.
@pytest.mark.parametrize(
    ("title", "sar", "is_error"), [("Front", "0.340", False), ("Front", "0.341", True), ("Top", "0.450", False)]
)
def test_a_printout_that_no_row_names_is_held_against_the_position_in_its_title(tmp_path, title, sar, is_error):
    scans = [{}, {"position": "Front", "sar_1g": "0.200"}, {"position": "Front", "exposure": "extremity", "sar_10g": 1}]
    results = one_band(tmp_path, scans, {"scans/a.txt": titled(title, sar)})
    assert ("error" in severities(results, "implausible")) == is_error


@pytest.mark.parametrize(
    ("signal", "title", "is_of_dipole"),
    [
        ("WCDMA", "Back", False),
        ("WCDMA", "", True),
        ("WCDMA", "Validation, left", True),
        ("WCDMA", "Left, Pin=20 dBm", True),
        ("CW", "Back", True),
    ],
)
def test_a_radio_and_a_position_outweigh_the_name_of_a_dipole(signal, title, is_of_dipole):
    text = titled(title).replace("DUT: M1", "DUT: Dipole 1900 MHz").replace("WCDMA", signal)
    assert read(text).is_system_check == is_of_dipole


@pytest.mark.parametrize(("sar", "verdict"), [("0.400", "pass"), ("1.930", "incomplete")])
def test_a_printout_that_is_cut_off_still_shows_its_sar(tmp_path, sar, verdict):
    results = one_band(tmp_path, files={"scans/a.txt": PRINTOUT.partition("0.500")[0] + sar})
    assert (results.verdict, severities(results, "scan-unreadable")) == (verdict, {"warning"})


@pytest.mark.parametrize(
    "title", ["Back, retest after the system check", "Back, input power: 24 dBm", "System validation date"]
)
def test_the_words_of_a_system_check_do_not_make_one_of_a_device(title):
    assert not read(titled(title).replace("WCDMA", "Generic FDD")).is_system_check


@pytest.mark.parametrize("title", ["SystemPerformanceCheck_1900_SAM Right", "Left phantom, Pin=250mW"])
def test_the_name_of_a_phantom_does_not_make_a_device_of_a_system_check(title):
    assert read(titled(title).replace("WCDMA", "Generic")).is_system_check


# The row at 1880 MHz has 0.2 W/kg at the front, and the printout shows 0.45 W/kg there.
@pytest.mark.parametrize(("mhz", "is_error"), [(1780, False), (1779, True)])
def test_only_the_rows_within_100_mhz_explain_a_printout_at_their_position(tmp_path, mhz, is_error):
    other = {"band": "Radio", "position": "Front", "frequency [MHz]": mhz, "sar_1g": "0.440"}
    scans = [{}, {"position": "Front", "sar_1g": "0.200"}, other]
    results = one_band(tmp_path, scans, {"scans/a.txt": titled("Front", "0.450")})
    assert ("error" in severities(results, "implausible")) == is_error
