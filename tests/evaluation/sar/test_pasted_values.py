"""Values that stand twice: pasted runs, rows that share a printout, and scans that are listed twice."""

import pytest

from tests.evaluation.sar.many_rows import expected, outcomes, printed, with_cases
from tests.evaluation.sar.one_band import PRINTOUT, csv, one_band
from tests.examples import found

CHANNELS = (9262, 9300, 9400, 9500, 9538)


def pasted_lines(results):
    return [each.line for each in found(results, "duplicate-measurement")]


def over_positions(values, **cells):
    return [{"position": f"Spot {number}", "sar_1g": sar} | cells for number, sar in enumerate(values)]


@pytest.mark.parametrize(
    ("values", "is_pasted"),
    [
        ((0.3, 0.3, 0.4), True),
        ((0.11, 0.11, 0.4), True),
        ((0.1, 0.1, 0.4), False),
        ((0.05, 0.4, 0.4), True),
        ((0.01, 0.3, 0.4), False),
    ],
)
def test_three_values_that_recur_are_pasted_unless_they_are_at_a_detection_limit(tmp_path, values, is_pasted):
    results = one_band(tmp_path, over_positions(values) + over_positions(values, channel=9262))
    assert pasted_lines(results) == [2, 3, 4, 5, 6, 7] * is_pasted


def test_each_pasted_value_names_its_twin(tmp_path):
    # The run has slipped by one position.
    scans = over_positions((0.3, 0.4, 0.5)) + over_positions((0.2, 0.3, 0.4, 0.5), channel=9262)
    twins = {each.line: each.detail[-2] for each in found(one_band(tmp_path, scans), "duplicate-measurement")}
    assert twins == {2: "6", 3: "7", 4: "8", 6: "2", 7: "3", 8: "4"}


@pytest.mark.parametrize(("positions", "lines"), [(12, [2, 4, 6, 14, 16, 18]), (13, [])])
def test_among_up_to_twelve_positions_the_three_need_not_be_neighbours(tmp_path, positions, lines):
    first = [round(0.2 + number / 100, 2) for number in range(positions)]
    second = [sar if number in (0, 2, 4) else round(sar + 0.3, 2) for number, sar in enumerate(first)]
    assert pasted_lines(one_band(tmp_path, over_positions(first) + over_positions(second, channel=9262))) == lines


def test_a_run_over_the_channels(tmp_path):
    scans = [
        {"position": position, "channel": channel, "sar_1g": sar}
        for position in ("Back", "Front")
        for channel, sar in ((9262, 0.3), (9400, 0.4), (9538, 0.5))
    ]
    assert pasted_lines(one_band(tmp_path, scans)) == [2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize(
    ("cells", "is_pasted"),
    [
        ({"exposure": "hotspot"}, False),
        ({"purpose": "repeat", "channel": 9262}, False),
        ({"band": "Link", "frequency [MHz]": 1880}, True),
    ],
    ids=["one scan for two exposures", "repeats", "another band"],
)
def test_where_the_same_three_values_may_stand(tmp_path, cells, is_pasted):
    scans = over_positions((0.3, 0.4, 0.5)) + over_positions((0.3, 0.4, 0.5), **cells)
    assert bool(pasted_lines(one_band(tmp_path, scans))) == is_pasted


def test_the_same_signal_on_another_antenna_is_another_series(tmp_path):
    wlan = {"mode": "802.11b", "channel": 6, "band": "WLAN 2.4", "duty_cycle [%]": 100}
    scans = [row for name in "12" for row in over_positions((0.3, 0.4, 0.5), antenna=f"Ant {name}", **wlan)]
    assert pasted_lines(one_band(tmp_path, scans)) == [2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize(("last_dbm", "warnings"), [(22.5, 10), (22.6, 0)])
def test_five_powers_that_recur_under_another_mode(tmp_path, last_dbm, warnings):
    powers = [
        {"band": "WCDMA 2", "mode": mode, "channel": channel, "power [dBm]": dbm}
        for mode, last in (("RMC", 22.5), ("HSDPA", last_dbm))
        for channel, dbm in zip(CHANNELS, (22.9, 22.7, 23, 22.8, last), strict=True)
    ]
    results = one_band(tmp_path, files={"conducted_power.csv": csv(powers)})
    assert [each.severity for each in found(results, "duplicate-measurement")] == ["warning"] * warnings


def test_which_rows_may_share_a_printout_or_its_text(tmp_path):
    def rows_with(name, one, other, text, outcome):
        here = {"position": name, "sar_1g": "", "drift [dB]": ""}
        return {f"{name} 1": (here | one, text, outcome), f"{name} 2": (here | other, text, outcome)}

    def named(file):
        return {"scan": file}

    files = {f"scans/{name}.txt": printed("M1", f"M1 {name}") for name in "abc"}
    cases = {
        **rows_with("Back", named("a.txt"), named("a.txt") | {"exposure": "hotspot"}, None, ""),
        **rows_with("Front", named("b.txt"), named("b.txt") | {"channel": 9262}, None, "error"),
        **rows_with("Top", named("c.txt"), named("c.txt") | {"date": "2026-03-03"}, None, "error"),
        **rows_with("Left", {}, {"purpose": "repeat"}, printed("0.500", "0.101"), "error"),
        **rows_with("Right", {}, {"purpose": "repeat"}, printed("0.500", "0.100"), ""),
        "its own": ({}, PRINTOUT, ""),
    }
    assert outcomes(with_cases(tmp_path, cases, files), cases, "duplicate-measurement") == expected(cases)


def test_two_rows_of_one_configuration(tmp_path):
    repeat = {"purpose": "repeat", "drift [dB]": ""}
    pairs = {
        "Back": ({}, {}, "A scan is listed twice"),
        "Front": ({}, {"sar_1g": 0.4}, "Of several scans of one configuration the highest counts"),
        "Top": (repeat, repeat, "Repeats with the same SAR are taken as separate scans"),
        "Left": ({"purpose": "repeat"}, {"purpose": "repeat"}, "A scan is listed twice"),
        "Right": (repeat, repeat | {"sar_1g": 0.4}, None),
        "Bottom": ({"drift [dB]": ""}, {"drift [dB]": ""}, "A scan is listed twice"),
    }
    results = one_band(tmp_path, [{"position": name} | row for name, pair in pairs.items() for row in pair[:2]])
    causes = [pair[2] for pair in pairs.values() for _ in "12"]
    found_causes = {each.line: each.cause for each in results.findings if each.cause in causes}
    assert found_causes == {line: cause for line, cause in enumerate(causes, 2) if cause}
