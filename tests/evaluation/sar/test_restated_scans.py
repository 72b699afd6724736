"""The `1st` row of a repeat table restates a scan. It is left out only if it says nothing worse than that scan."""

from tests.evaluation.sar.many_rows import printed
from tests.evaluation.sar.one_band import PRINTOUT, one_band
from tests.examples import found

FIRST = {"row_number": "1st"}


def judged(tmp_path, pairs, files=None):
    """For each scan and its `1st` row: whether that row is flagged, and whether it stays in the results."""
    scans = [
        row | {"position": f"Spot {n}"} for n, pair in enumerate(pairs.values()) for row in (pair[0], FIRST | pair[1])
    ]
    results = one_band(tmp_path, scans, files)
    flagged, kept = {each.line for each in found(results, "repeat-mismatch")}, {scan.line for scan in results.sar}
    lines = range(3, len(scans) + 2, 2)
    return {
        name: (*pair[:2], line in flagged, line in kept)
        for line, (name, pair) in zip(lines, pairs.items(), strict=True)
    }


def test_its_sar_may_be_rounded_otherwise(tmp_path):
    pairs = {
        "the same": ({}, {}, False, False),
        "rounded up": ({"sar_1g": "0.505"}, {"sar_1g": "0.51"}, False, False),
        "rounded wrongly": ({"sar_1g": "0.504"}, {"sar_1g": "0.51"}, True, True),
        "lower": ({}, {"sar_1g": "0.499"}, True, False),
        "0.50 that lost its zero": ({"sar_1g": "0.5"}, {"sar_1g": "0.54"}, True, True),
        "the only one with a SAR": ({"sar_1g": "", "area_peak": 0.6}, {}, False, True),
    }
    assert judged(tmp_path, pairs) == pairs


def test_its_other_values_give_no_higher_sar(tmp_path):
    def both(column, own, restated, is_worse):
        return {column: own}, {column: restated}, is_worse, is_worse

    pairs = {
        "a power lower than the table's": both("power [dBm]", "", 22.9, True),
        "a power lower than the row's": both("power [dBm]", 23.5, 23.2, True),
        "a rounded power": both("power [dBm]", 23.04, "23.0", False),
        "a power with more digits": both("power [dBm]", 23.04, "23.01", True),
        "a higher power": both("power [dBm]", 23, 23.2, False),
        "a higher limit": both("tune_up [dBm]", 24, 24.1, True),
        "a lower duty cycle": both("duty_cycle [%]", 100, 90, True),
        "a greater drift": both("drift [dB]", 0.05, -0.5, True),
        "a drift of the other sign": both("drift [dB]", -0.05, 0.05, False),
        "no drift": both("drift [dB]", 0.05, "", False),
    }
    assert judged(tmp_path, pairs) == pairs


def test_it_stays_if_its_printout_shows_more(tmp_path):
    files = {
        "scans/own.txt": PRINTOUT,
        "scans/copy.txt": PRINTOUT,
        "scans/higher.txt": printed("0.500", "0.520"),
        "scans/peak.txt": printed("0.600", "3.00"),
    }
    pairs = {
        "a copy of the scan's": ({"scan": "own.txt"}, {"scan": "copy.txt"}, False, False),
        "none": ({"scan": "own.txt"}, {}, False, False),
        "a higher SAR": ({}, {"scan": "higher.txt"}, False, True),
        "a higher peak than the scan's": ({"scan": "own.txt"}, {"scan": "peak.txt"}, False, True),
        "the scan's own, which is checked there": ({"scan": "peak.txt"}, {"scan": "peak.txt"}, False, False),
    }
    assert judged(tmp_path, pairs, files) == pairs


def test_a_scan_takes_the_printout_that_only_its_first_row_names(tmp_path):
    results = one_band(tmp_path, [{}, FIRST | {"scan": "a.txt"}], {"scans/a.txt": printed("0.600", "3.00")})
    assert [(scan.line, scan.plot) for scan in results.sar] == [(2, 1)]
    assert [each.line for each in found(results, "implausible")] == [2]
    assert "sar.csv" not in {each.file for each in found(results, "scan-missing")}


def test_a_scan_keeps_its_own_printout_and_takes_none_from_a_row_that_differs(tmp_path):
    top = {"position": "Top"}
    scans = [{"scan": "a.txt"}, FIRST, top, top | FIRST | {"sar_1g": "0.400", "scan": "b.txt"}]
    results = one_band(tmp_path, scans, {"scans/a.txt": PRINTOUT, "scans/b.txt": printed("0.500", "0.400")})
    assert [(scan.line, scan.plot) for scan in results.sar] == [(2, 1), (4, None)]


def test_a_repeat_takes_the_duty_cycle_of_its_scan(tmp_path):
    scans = [{"duty_cycle [%]": 80}, {"purpose": "repeat"}, {"purpose": "no-holder"}]
    factors = {scan.line: scan.duty_factor for scan in one_band(tmp_path, scans).sar}
    assert factors == {2: 1.25, 3: 1.25, 4: 1}
