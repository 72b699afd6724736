"""Which repeats and holder checks are due, and what their records say. The scans here are not scaled."""

import pytest

from tests.evaluation.sar.many_rows import LIMB, accepting
from tests.evaluation.sar.one_band import DAY, TABLES, one_band
from tests.examples import found

GSM = {"band": "GSM 1900", "mode": "GPRS 2 slots", "channel": 661, "power [dBm]": 28, "tune_up [dBm]": 28}
REPEAT, NO_HOLDER = {"purpose": "repeat", "drift [dB]": 0.01}, {"purpose": "no-holder"}
LOW, MIDDLE, HIGH = ({"channel": channel} for channel in (9262, 9400, 9538))
# A system check, and so a frequency range, for each of those channels.
THREE_RANGES = TABLES["system_check.csv"].replace(",1900,", ",1880,") + "".join(
    f"\n{DAY},D1900V2,{mhz},100,4,40" for mhz in (1850, 1910)
)
SERVES, DUE = "warning", "error"


def evaluated(tmp_path, scans, files=None, **keys):
    """Each scan is its SAR, and dictionaries of further cells."""
    rows = []
    for sar, *cells in scans:
        rows.append(
            {"power [dBm]": 24, "sar_1g": sar} | {name: value for each in cells for name, value in each.items()}
        )
    return one_band(tmp_path, rows, files, **keys)


def lines(results, code):
    return [each.line for each in found(results, code)]


def planned(results, purpose):
    return [(row.status, row.line) for row in results.plan if row.purpose == purpose]


RANGES = {
    "a low SAR needs none": ([(0.9, LOW), (0.9, LOW, REPEAT), (0.7, HIGH)], {}),
    "the repeat of a low SAR does not serve": ([(0.9, LOW), (0.7, HIGH), (0.7, HIGH, REPEAT)], {2: DUE}),
    "of two equal ones, the lower channel is due": ([(0.9, LOW), (0.9, HIGH)], {2: DUE, 3: SERVES}),
    "a repeat that needs a second is asked for once": (
        [(1.0, LOW), (0.9, HIGH), (1.1, HIGH, REPEAT), (0.85, HIGH, {"position": "Top"})],
        {2: SERVES, 3: DUE},
    ),
    "a repeat in a range that another band leads": (
        [(1.0, GSM), (0.9, MIDDLE), (0.9, MIDDLE, REPEAT), (0.85, LOW)],
        {2: DUE, 5: SERVES},
    ),
    "one there that lacks its second does not serve": (
        [(1.0, GSM), (0.9, MIDDLE), (0.7, MIDDLE, REPEAT), (0.85, LOW)],
        {2: DUE, 5: DUE},
    ),
    "nor does a higher SAR there with no repeat": ([(1.0, GSM), (0.9, MIDDLE), (0.85, LOW)], {2: DUE, 4: DUE}),
    "a band that another leads needs none": ([(1.0, GSM), (0.9, MIDDLE), (0.95, LOW), (0.95, LOW, REPEAT)], {2: DUE}),
}


@pytest.mark.parametrize("case", RANGES)
def test_the_repeats_of_a_band_in_several_ranges(tmp_path, case):
    scans, due = RANGES[case]
    results = evaluated(tmp_path, scans, {"system_check.csv": THREE_RANGES})
    assert {each.line: each.severity for each in found(results, "repeat-missing")} == due


def test_the_records_are_of_the_highest_of_each_band_and_range_and_of_each_repeated_one(tmp_path):
    scans = [(0.7, GSM), (0.65, GSM, {"channel": 512}), (0.6, GSM, {"channel": 810})]
    scans += [(0.5, LOW), (0.4, MIDDLE), (0.3, HIGH), (0.25, HIGH, REPEAT)]
    results = evaluated(tmp_path, scans, {"system_check.csv": THREE_RANGES})
    assert {row.key: (row.original_sar, row.ratio, row.repeats_needed) for row in results.repeatability} == {
        "GSM 1900, head liquid, 1-g": (0.7, None, 0),
        "GSM 1900, head liquid, 1-g, 1850 MHz": (0.65, None, 0),
        "GSM 1900, head liquid, 1-g, 1910 MHz": (0.6, None, 0),
        "WCDMA 2, head liquid, 1-g": (0.5, None, 0),
        "WCDMA 2, head liquid, 1-g, 1910 MHz": (0.3, 1.2, 0),
    }
    assert ("sar-repeats" in {rule.name for rule in results.rules}, planned(results, "repeat")) == (True, [])


@pytest.mark.parametrize(
    ("repeats", "made", "needed", "ratio", "verdict"),
    [
        ([0.8], ["First"], 1, 1.125, "pass"),
        ([0.6], ["First"], 2, 1.5, "incomplete"),
        ([0.75, 0.6], ["First", "Second"], 2, 1.5, "pass"),
        ([0], ["First"], 2, None, "incomplete"),
    ],
)
def test_a_second_repeat_of_values_that_are_far_apart(tmp_path, repeats, made, needed, ratio, verdict):
    results = evaluated(tmp_path, [(0.9,), *((sar, REPEAT) for sar in repeats)])
    (record,) = results.repeatability
    assert (record.repeats_needed, record.ratio, record.verdict) == (needed, pytest.approx(ratio), verdict)
    assert [scan.note.split()[0] for scan in results.sar if scan.purpose] == made
    assert lines(results, "repeat-missing") == [2] * (verdict == "incomplete")


@pytest.mark.parametrize(("is_accepted", "verdict"), [(False, "incomplete"), (True, "pass")])
def test_the_repeat_of_a_lower_scan_serves_only_by_a_deviation(tmp_path, is_accepted, verdict):
    deviations = accepting("repeat-mismatch", "is not of the scan") * is_accepted
    results = evaluated(tmp_path, [(0.9,), (0.85, LOW), (0.85, LOW, REPEAT)], deviations=deviations)
    assert (lines(results, "repeat-mismatch"), lines(results, "repeat-missing")) == ([4], [])
    assert [record.verdict for record in results.repeatability] == [verdict]


def test_a_missing_repeat_that_a_deviation_accepts_leaves_the_plan(tmp_path):
    results = evaluated(tmp_path, [(0.9,)], deviations=accepting("repeat-missing", "A repeat is missing"))
    assert (results.repeatability[0].verdict, planned(results, "repeat")[0][0]) == ("pass", "not-required")


def test_a_repeat_needs_an_original_that_was_no_closer(tmp_path):
    top, left = {"position": "Top"}, {"position": "Left"}
    scans = [(0.7,), (0.5, top), (0.5, top, REPEAT), (0.4, left, {"distance [mm]": 4}), (0.4, left, REPEAT)]
    assert lines(evaluated(tmp_path, [*scans, (0.3, LOW, REPEAT)]), "repeat-mismatch") == [6, 7]


def test_a_stray_repeat_is_flagged_once_where_two_liquids_lack_theirs(tmp_path):
    tissue = "date,liquid,tissue,frequency [MHz],permittivity,conductivity\n"
    tissue += f"{DAY},H,head,1880,40,1.4\n{DAY},B,body,1880,53.3,1.52"
    scans = [(0.9, {"liquid": "H"}), (0.85, LOW, {"liquid": "B"}), (0.5, HIGH, REPEAT, {"liquid": "H"})]
    results = evaluated(tmp_path, scans, {"tissue.csv": tissue})
    assert (lines(results, "repeat-mismatch"), len(lines(results, "repeat-missing"))) == ([4], 1)


@pytest.mark.parametrize(("over_1g", "over_10g", "due"), [(1.2, 3, []), (1.201, 3.001, [2, 3])])
def test_a_holder_check_is_due_above_1_2_w_kg(tmp_path, over_1g, over_10g, due):
    results = evaluated(tmp_path, [(over_1g,), ("", LIMB, {"sar_10g": over_10g})])
    assert lines(results, "holder-check-missing") == due
    assert [check.verdict for check in results.holder_checks] == ["incomplete" if due else "pass"] * 2


def test_of_two_equal_scans_the_one_with_a_holder_check_counts(tmp_path):
    results = evaluated(tmp_path, [(1.3, LOW), (1.3, HIGH), (1.25, HIGH, NO_HOLDER), (1.35, LOW, REPEAT)])
    assert (lines(results, "holder-check-missing"), planned(results, "no-holder")) == ([], [("measured", 4)])


def test_a_holder_check_that_is_not_due_is_no_row_of_the_plan(tmp_path):
    results = evaluated(tmp_path, [(0.5,), (0.55, NO_HOLDER), (0.45, NO_HOLDER), (0.6, REPEAT)])
    (check,) = results.holder_checks
    assert (check.tolerance_percent, check.corrected_sar) == pytest.approx((-10, 0.55))
    assert planned(results, "no-holder") == []


@pytest.mark.parametrize(
    ("held", "unheld", "verdict", "inquiries"),
    [(1.5, 1.6, "pass", []), (1.5, 1.61, "fail", [3]), (1.7, 1.7, "fail", [])],
)
def test_the_sar_is_raised_by_as_much_as_the_holder_lowered_it(tmp_path, held, unheld, verdict, inquiries):
    results = evaluated(tmp_path, [(held,), (unheld, NO_HOLDER)])
    corrected = [each.line for each in found(results, "limit-exceeded") if "holder" in each.cause]
    assert (results.holder_checks[0].verdict, corrected, lines(results, "kdb-inquiry")) == (
        verdict,
        inquiries,
        inquiries,
    )
