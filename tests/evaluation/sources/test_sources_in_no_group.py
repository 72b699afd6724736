"""Sources, and rows of a source, that nothing adds up. At 20 cm the FCC's limit of 1 mW/cm² is 5026.5 mW of EIRP."""

import pytest

from tests.evaluation.sources.jobs import source

ROWS = "source,mode,antenna,frequency [MHz],power [mW],gain [dBi],distance [cm]"


def left_out(results):
    return {each.subject["item"][0]: each.severity for each in results.findings if "in no group" in each.detail}


def chains(results):
    return {each.severity for each in results.findings if each.cause == "The chains of a MIMO mode are not added up"}


def mobile(*powers_mw):
    return [source(mw, mm=200) for mw in powers_mw]


@pytest.mark.parametrize(("mw", "severity"), [(1026, "warning"), (1027, "error")])
def test_all_sources_in_no_group_are_added_up(run, mw, severity):
    results = run("d01", *mobile(2000, 2000, mw, 4000), simultaneous=[], standalone=["D"])
    assert left_out(results) == dict.fromkeys("ABC", severity)


@pytest.mark.parametrize(("mw", "severity"), [(1026, "warning"), (1027, "error")])
def test_they_are_added_to_the_worst_group(run, mw, severity):
    results = run("d01", *mobile(2000, 1000, 10, 1000, mw), simultaneous=[["A", "B"], ["B", "C"]])
    assert left_out(results) == dict.fromkeys("DE", severity)


@pytest.mark.parametrize(("mw", "severity"), [(2026, "warning"), (2027, "error")])
def test_the_bands_of_one_radio_take_turns(run, mw, severity):
    bands = {"LTE B2": (1880, mw), "WCDMA IV": (1732, 2000), "Wi-Fi 5 GHz": (5200, 1500), "Wi-Fi": (2437, 2000)}
    sources = [source(power, mhz, 200, name=name) for name, (mhz, power) in bands.items()]
    results = run("d01", *sources, source(1000, mm=200, name="BT"), simultaneous=[["Wi-Fi", "BT"]])
    assert left_out(results) == {"LTE B2": severity, "WCDMA IV": "warning", "Wi-Fi 5 GHz": "warning"}


def test_bands_that_have_only_a_number_take_turns(run):
    sources = [source(3000, mm=200, name=name) for name in ("Band 7", "B41", "FDD Band 30")]
    results = run("d01", *sources, source(100, mm=200, name="Spare"), simultaneous=[], standalone=["Spare"])
    assert set(left_out(results).values()) == {"warning"}


def test_other_radios_of_one_kind_do_not_take_turns(run):
    sources = [source(3000, mm=200, name=name) for name in ("Zigbee 1", "Zigbee 2", "Spare")]
    assert set(left_out(run("d01", *sources, simultaneous=[], standalone=["Spare"])).values()) == {"error"}


def test_a_group_counts_with_the_worst_source_of_an_antenna_and_with_both_bands_that_it_names(run):
    rows = [ROWS, "Wi-Fi 2.4 GHz,11n,Ant 1,2437,2000,0,20", "BLE,GFSK,Ant 1,2440,10,0,20"]
    rows += ["Wi-Fi 5 GHz,11n,Ant 2,5200,2000,0,20", "LTE,QPSK,Main,2535,1100,0,20"]
    assert left_out(run("d01", rows=rows, simultaneous=[["Ant 1", "Ant 2"]])) == {"LTE": "error"}


def test_the_strictest_regulator_decides(run):
    # ISED allows 5.42 W/m² at 2450 MHz, which is 2726 mW.
    assert left_out(run("d01 rss5 eu", *mobile(1000, 1000, 1000), simultaneous=[["A", "B"]])) == {"C": "error"}


def test_portable_sources_count_with_their_estimated_sar(run):
    # Each is at 0.94 of its exclusion threshold, but its 0.376 W/kg is under a quarter of the SAR limit.
    assert left_out(run("d01", *[source(9)] * 3, simultaneous=[["A", "B"]])) == {"C": "warning"}


@pytest.mark.parametrize(("mw", "severity"), [(3000, "warning"), (3100, "error")])
def test_the_rows_on_an_antenna_in_no_group_are_named(run, mw, severity):
    rows = [ROWS, "Wi-Fi,11n,Ant 1,2437,1000,0,20", f"Wi-Fi,11n,Ant 2,2437,{mw},0,20", "LTE,QPSK,Main,2535,2000,0,20"]
    rows.append("BLE,GFSK,Ant 1,2440,10,0,20")
    assert left_out(run("d01", rows=rows, simultaneous=[["Ant 1", "LTE"]])) == {"Wi-Fi on Ant 2": severity}


def test_an_empty_list_of_groups_has_one_warning_for_all(run):
    assert left_out(run("d01", *mobile(3000, 3000), simultaneous=[])) == {}


@pytest.mark.parametrize(
    ("mhz", "expected"),
    [((2412, 2462), {"error"}), ((5955, 7115), {"error"}), ((2412, 5180), set()), ((2000, 2500), {"error"})],
)
def test_chains_are_added_up_across_the_channels_of_one_band(run, mhz, expected):
    rows = [ROWS, *(f"Wi-Fi,11ax MIMO,Ant {number},{each},2600,0,20" for number, each in enumerate(mhz))]
    assert chains(run("d01", rows=rows)) == expected


def test_chains_that_list_the_same_channels_are_added_channel_by_channel(run):
    powers_mw = (3000, 1000, 1000, 3000)
    signals = [("Ant 1", 2412), ("Ant 2", 2412), ("Ant 1", 2462), ("Ant 2", 2462)]
    rows = [f"Wi-Fi,11n MIMO,{antenna},{mhz},{mw},0,20" for (antenna, mhz), mw in zip(signals, powers_mw, strict=True)]
    assert chains(run("d01", rows=[ROWS, *rows])) == {"warning"}


def test_chains_are_added_on_their_worst_common_channel(run):
    powers_mw = {2412: 1000, 2437: 2600, 2462: 1000}
    rows = [f"Wi-Fi,11n MIMO,Ant {number},{mhz},{mw},0,20" for number in (1, 2) for mhz, mw in powers_mw.items()]
    assert "error" in chains(run("d01", rows=[ROWS, *rows]))


@pytest.mark.parametrize(("mw", "severity"), [(10, "warning"), (10.1, "error")])
def test_chains_on_the_low_power_level(run, mw, severity):
    rows = [ROWS, "Wi-Fi,11n MIMO,Ant 1,2412,10,0,0.5", f"Wi-Fi,11n MIMO,Ant 2,2412,{mw},0,0.5"]
    assert chains(run("eu", rows=rows)) == {severity}  # Europe's level is 20 mW


@pytest.mark.parametrize(
    ("more", "gain", "groups"),
    [(["Wi-Fi,11n MIMO,Ant 1+2,2412,200,0,20"], "0", []), ([], "0 / 0", []), ([], "0", [["Ant 1", "Ant 2"]])],
    ids=["a row for both", "the gains of both in each row", "a group"],
)
def test_chains_that_are_added_up_elsewhere(run, more, gain, groups):
    rows = [ROWS, *(f"Wi-Fi,11n MIMO,Ant {number},2412,100,{gain},20" for number in (1, 2)), *more]
    assert chains(run("d01", rows=rows, simultaneous=groups)) == set()


def test_a_row_with_no_antenna_counts_for_each_antenna_of_its_source(run):
    rows = [ROWS, "Wi-Fi,11n,Ant 1,2437,1000,0,20", "Wi-Fi,11b,,2437,3000,0,20", "LTE,QPSK,Main,2535,2100,0,20"]
    assert run("d01", rows=rows, simultaneous=[["Ant 1", "LTE"]]).verdict == "fail"


@pytest.mark.parametrize(
    ("names", "mhz", "severity"),
    [
        (("5.2G", "5.8G"), 5500, "warning"),
        (("Band 1", "11a"), 5500, "warning"),
        (("11b", "HT20"), 2437, "warning"),
        (("PCS1900", "eMTC B25"), 1880, "warning"),
        (("5.2G", "5.8G radar"), 5500, "error"),
        (("2.4G", "2400 MHz"), 2437, "error"),
    ],
)
def test_the_bands_of_a_radio_are_known_by_the_names_that_labs_give_them(run, names, mhz, severity):
    sources = [source(3000, mhz, 200, name=name) for name in (*names, "Spare")]
    assert set(left_out(run("d01", *sources, simultaneous=[], standalone=["Spare"])).values()) == {severity}


def test_wwan_and_wlan_stand_for_sources_too(run):
    rows = [ROWS, "LTE B2,QPSK,Main,1880,1000,0,20", "LTE B7,QPSK,Main,2535,2000,0,20", "5.8G,11a,Aux,5785,1000,0,20"]
    results = run("d01", rows=rows, simultaneous=[["WWAN", "WLAN"]])
    sums = {row.group: round(row.value, 3) for row in results.simultaneous}
    assert sums == {"LTE B2 + 5.8G": 0.398, "LTE B7 + 5.8G": 0.597}
    assert (results.verdict, left_out(results)) == ("pass", {})
