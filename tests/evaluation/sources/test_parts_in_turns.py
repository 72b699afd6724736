"""Wi-Fi antennas and radios that a calculation does not add up. At 20 cm the FCC's limit is 5026.5 mW of EIRP."""

import pytest

from tests.evaluation.sources.jobs import source

ROWS = "source,mode,antenna,frequency [MHz],power [mW],gain [dBi],distance [cm]"


def in_turns(results):
    return [each.severity for each in results.findings if "one at a time" in each.cause]


def row(mode, antenna, mhz=2437, mw=2600, name="Radio"):
    return f"{name},{mode},{antenna},{mhz},{mw},0,20"


@pytest.mark.parametrize(("mw", "expected"), [(2426, []), (2427, ["error"])])
def test_the_worst_rows_of_two_antennas_are_added_up(run, mw, expected):
    rows = [row("802.11n", "Ant 1", mw=100), row("802.11ax", "Ant 1"), row("802.11n", "Ant 2", 2462, mw)]
    results = run("d01", rows=[ROWS, *rows])
    assert in_turns(results) == expected
    assert ("Together they reach 100.01 % of the FCC limit" in str(results.findings)) == bool(expected)


@pytest.mark.parametrize(
    "rows",
    [
        [row("802.11g", "Ant 1"), row("802.11g", "Ant 2")],
        [row("802.11n SISO", "Ant 1"), row("802.11n SISO", "Ant 2")],
        [row("802.11n", "Antenna 1 (Dipole)"), row("802.11n", "Antenna 2 (PCB)")],
        [row("802.11n", "Ant 1"), row("802.11n", "Ant 2", 5180)],
        [row("802.11ax", "Ant 1", 5825), row("802.11ax", "Ant 2", 5955)],
        [row("802.11n", "Ant 1"), row("802.11n", "Ant 2"), row("802.11n MIMO", "Ant 1+2")],
        [row("802.11n", "Ant 1"), row("802.11n", "Ant 2"), row("802.11n MIMO", "Ant 1", mw=9)],
        [row("QPSK", "Ant 1"), row("QPSK", "Ant 2")],
        [row("802.11n", "Ant 1", mw=6000), row("802.11n", "Ant 2")],
    ],
    ids=[
        "before MIMO",
        "SISO",
        "alternatives",
        "two bands",
        "6 GHz",
        "a total",
        "MIMO rows",
        "no Wi-Fi",
        "fails alone",
    ],
)
def test_rows_that_plainly_take_turns_or_are_judged_elsewhere(run, rows):
    assert in_turns(run("d01", rows=[ROWS, *rows])) == []


@pytest.mark.parametrize(("third", "expected"), [("3", ["error"]), ("Total", []), ("ANT1+ANT2", [])])
def test_antennas_may_be_bare_numbers_in_a_source_that_is_named_by_its_band(run, third, expected):
    rows = [row("VHT80", antenna, 5775, name="5.8G") for antenna in ("1", "2", third)]
    assert in_turns(run("d01", rows=[ROWS, *rows])) == expected


def test_readings_are_not_counted_once_for_each_antenna(run):
    rows = [ROWS, row("802.11n", "Ant 1", mw=1000), row("802.11n", "Ant 2", mw=1000)]
    assert in_turns(run("d01", rows=rows, fields=["Radio,Front,200,,50,"])) == []


@pytest.mark.parametrize(
    ("stem", "key", "expected"),
    [
        ("Wi-Fi Ant", None, ["warning"]),
        ("Wi-Fi MIMO chain", None, ["error"]),
        ("Wi-Fi Ant", "standalone", []),
        ("Wi-Fi MIMO chain", "standalone", ["error"]),
        ("Wi-Fi MIMO chain", "simultaneous", []),
    ],
)
def test_antennas_that_are_typed_as_sources(run, stem, key, expected):
    names = [f"{stem} 1", f"{stem} 2"]
    keys = {"standalone": {"standalone": names}, "simultaneous": {"simultaneous": [names]}, None: {}}[key]
    sources = [source(2600, mm=200, name=name) for name in names]
    assert in_turns(run("d01", *sources, **{"simultaneous": []} | keys)) == expected


@pytest.mark.parametrize(
    ("mode", "mw", "keys", "expected"),
    [
        ("LTE QPSK", 2426, {}, []),
        ("LTE QPSK", 2427, {}, ["error"]),
        ("LTE QPSK", 2427, {"simultaneous": []}, ["warning"]),
        ("LTE QPSK", 2427, {"standalone": ["Radio"]}, ["warning"]),
        ("LTE QPSK", 2427, {"simultaneous": [["P", "Q"]]}, []),
        ("BLE", 2427, {}, ["warning"]),
        ("802.11g", 2427, {}, []),
        ("QPSK", 2427, {}, []),
    ],
)
def test_different_radios_in_the_rows_of_one_source(run, mode, mw, keys, expected):
    assert in_turns(run("d01", rows=[ROWS, row("802.11b", "P"), row(mode, "Q", 2500, mw)], **keys)) == expected


def test_a_mimo_row_with_no_antenna_is_the_total(run):
    rows = [ROWS, row("11n", "Ant 1"), row("11n", "Ant 2")]
    assert in_turns(run("d01", rows=rows)) == ["error"]
    assert in_turns(run("d01", rows=[*rows, row("11n MIMO", "")])) == []


@pytest.mark.parametrize(("second", "alone"), [("Wi-Fi MIMO Ant 2", slice(2)), ("Wi-Fi Ant 2", slice(1))])
def test_standalone_settles_nothing_beside_one_mimo_name_or_for_one_antenna_only(run, second, alone):
    names = ["Wi-Fi Ant 1", second]
    sources = [source(2600, mm=200, name=name) for name in names]
    assert in_turns(run("d01", *sources, simultaneous=None, standalone=names[alone])) == ["error"]


def test_antennas_may_reach_the_limit_together(run):
    rows = [ROWS, *(f"Wi-Fi,11n,Ant {number},2412,10,0,0.5" for number in (1, 2))]
    assert in_turns(run("eu", rows=rows)) == []  # Europe's level is 20 mW
