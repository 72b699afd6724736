"""Which routes, sums and rules each regulator chooses for a source. Expected values are worked out by hand."""

import pytest

from rfreport.rules.regulators import Emitter, Situation, Summing
from rfreport.rules.regulators.fcc import exemptions
from rfreport.rules.regulators.fcc.band_limits import radiated_limit
from rfreport.rules.regulators.fcc.regulator import D01, D04
from rfreport.rules.regulators.ised.exemptions import ISSUE_5, ISSUE_6, sar_limit_mw
from rfreport.rules.rulebook import Rulebook
from tests.rules.test_routes import at, outcomes
from tests.rules.test_rulebook import own_copy

EU = "en62311"
SPHERE_M2 = 0.502655  # 4π × (0.2 m)²


def assessed(edition, mm, mw, mhz=2450, **situation):
    """The regulator, and its assessment of a source with no gain."""
    regulator, where = at(edition, mm, **situation)
    return regulator, regulator.assess(Emitter(mhz, mhz, mw, mw), where)


@pytest.mark.parametrize(
    ("mm", "environment", "methods", "lacking"),
    [
        (200, "general", ["eu-reference-level", "eu-low-power"], ""),
        (200, "occupational", ["eu-low-power"], "It needs the reference levels for workers"),
        (199, "general", ["eu-low-power"], "It needs SAR against 2 W/kg"),
    ],
)
def test_europe_calculates_reference_levels_only_for_the_public_from_20_cm(mm, environment, methods, lacking):
    regulator, assessment = assessed(EU, mm, 1000, environment=environment)
    assert [outcome.method for outcome in assessment.outcomes] == methods
    assert regulator.what_is_not_built(assessment.situation)[: len(lacking) or None] == lacking


@pytest.mark.parametrize(("mw", "methods"), [(20, {"eu-low-power"}), (21, {"eu-low-power", "eu-reference-level"})])
def test_in_europe_only_a_source_over_the_low_power_needs_its_gain(mw, methods):
    assert outcomes(Emitter(2450, 2450, mw, None), at(EU, 200)).keys() == methods


@pytest.mark.parametrize(
    ("mhz", "w_m2", "clears"),
    [
        # 61 V/m is 61² / 120π = 9.8702 W/m², which is under the 10 W/m² of the other column.
        (2450, 9.87, True),
        (2450, 61**2 / 376.99111843077515, True),
        (2450, 9.88, False),
        # 28 V/m is 2.08 W/m², which is over the 2 W/m² of the other column.
        (100, 1.99, True),
        (100, 2.01, False),
    ],
)
def test_a_european_source_must_meet_the_levels_for_both_e_and_s(mhz, w_m2, clears):
    eirp_mw = w_m2 * 1000 * 0.16 * 3.141592653589793
    outcome = outcomes(Emitter(mhz, mhz, eirp_mw, eirp_mw), at(EU, 200))["eu-reference-level"]
    assert outcome.clears == clears
    assert outcome.strictest_limit == pytest.approx({2450: 9.8702, 100: 2}[mhz], rel=1e-4)


@pytest.mark.parametrize(
    ("edition", "mm", "mw", "situation", "ratio"),
    [
        (D01, 10, 10, {}, 10 / 10 * 2.45**0.5 / 7.5 / 1.6),  # its estimated SAR
        (D01, 200, 10, {}, 0.010 / SPHERE_M2 / 10),
        (D04, 200, 0.5, {}, 0.0005 / SPHERE_M2 / 10),  # the lowest of its ratios
        (D04, 10, 0.5, {}, 0.5 / 10.2556),  # of P_th = 3060 mW × (10 / 200)^1.9022, and not of 1 mW
        (ISSUE_5, 10, 3.5, {}, 3.5 / 7 * 0.4 / 1.6),
        (ISSUE_5, 10, 0.5, {"implant": True}, 0.5),
        (ISSUE_5, 200, 10, {}, 0.010 / SPHERE_M2 / 5.4236),
        (ISSUE_5, 200, 10, {"mhz": 5}, 10 / 1000),  # there is no reference level, so the e.i.r.p. exemption serves
        (ISSUE_5, 200, 10, {"mhz": 30}, 0.010 / SPHERE_M2 / 1.6329),
        (ISSUE_5, 200, 10, {"mhz": 5800}, 0.010 / SPHERE_M2 / 9.7738),
        (ISSUE_5, 200, 10, {"mhz": 15}, 0.010 / SPHERE_M2 / 2),
        (EU, 10, 10, {}, 10 / 20),
        (EU, 200, 10, {}, 0.010 / SPHERE_M2 / 10),
    ],
)
def test_what_a_source_adds_to_a_sum_of_ratios(edition, mm, mw, situation, ratio):
    regulator, assessment = assessed(edition, mm, mw, **situation)
    assert regulator.share(assessment).ratio == pytest.approx(ratio, rel=1e-3)


@pytest.mark.parametrize(("edition", "mhz", "limit_w_m2"), [(EU, 2450, 10), (ISSUE_5, 100, 1.291)])
def test_a_mobile_source_adds_its_power_density_whatever_its_exemption_gives(edition, mhz, limit_w_m2):
    # With 30 dBi, 1 mW is 0.05 of the low power.
    regulator, situation = at(edition, 200)
    share = regulator.share(regulator.assess(Emitter(mhz, mhz, 1, 1000), situation))
    assert (share.ratio, share.is_evaluated) == (pytest.approx(1 / SPHERE_M2 / limit_w_m2), True)


def test_under_issue_5_the_power_density_counts_where_the_e_i_r_p_has_the_lower_ratio():
    # At 10 GHz the limit of 5 W is 9.95 W/m² at 20 cm. With reflection, the power density is 2.56 times that.
    regulator, situation = at(ISSUE_5, 200)
    share = regulator.share(regulator.assess(Emitter(10000, 10000, 100, 100, reflection=2.56), situation))
    assert share.ratio == pytest.approx(2.56 * 0.1 / SPHERE_M2 / 10)


@pytest.mark.parametrize(("edition", "mm", "is_estimate"), [(D01, 10, True), (D01, 200, False), (D04, 10, False)])
def test_for_the_fcc_only_a_portable_source_under_d01_counts_with_an_estimated_sar(edition, mm, is_estimate):
    regulator, assessment = assessed(edition, mm, 5)
    assert regulator.share(assessment).is_estimate == is_estimate


def test_a_source_that_no_route_covers_has_no_share():
    regulator, assessment = assessed(D04, 10, 10, mhz=200000)
    assert regulator.share(assessment).ratio is None


@pytest.mark.parametrize(
    ("edition", "distances_mm", "rule"),
    [
        (D01, (5, 5), "sar-simultaneous"),
        (D01, (5, 200), "fcc-d01-mixed-sum"),
        (D01, (200, 200), "fcc-mpe-sum"),
        (ISSUE_5, (5, 5), "ised-estimate-sum"),
        (ISSUE_5, (5, 200), "ised-sum-of-ratios"),
    ],
)
def test_only_a_group_that_is_all_portable_adds_estimated_sar(edition, distances_mm, rule):
    (method,) = at(edition, 5)[0].sum_methods([Situation(mm) for mm in distances_mm])
    assert (method.rule, method.summing is Summing.ESTIMATED_SAR) == (rule, distances_mm == (5, 5))


def test_the_estimate_is_described_by_the_formula_of_its_edition():
    assert ["√frequency" in at(edition, 5)[0].estimate_formula for edition in (D01, D04)] == [True, False]


def test_one_route_is_enough_and_only_a_power_density_is_an_evaluation():
    _, assessment = assessed(D04, 200, 100)
    assert (assessment.clears, assessment.evaluation.method) == (True, "fcc-mpe")


@pytest.mark.parametrize(
    ("edition", "mm", "mw", "situation", "stays"),
    [
        (D04, 5, 1, {}, True),
        (D04, 5, 1.1, {}, False),
        (D04, 200, 1, {}, False),
        (D01, 5, 1, {"implant": True}, False),
    ],
)
def test_only_d04_s_1_mw_route_exempts_a_portable_source_whatever_is_measured(edition, mm, mw, situation, stays):
    regulator, assessment = assessed(edition, mm, mw, **situation)
    assert regulator.stays_exempt_whatever_is_measured(assessment) == stays


def test_several_sources_count_as_one_only_under_1_mw():
    assert [exemptions.sum_is_under_one_milliwatt([0.5, mw]) for mw in (0.49, 0.5, 0.51)] == [True, False, False]


@pytest.mark.parametrize(("mm", "portable", "limit_mw"), [(200, True, 2.5 * 3060), (200, False, 3060)])
def test_only_a_portable_source_gets_the_higher_p_th_for_limbs(mm, portable, limit_mw):
    assert outcomes(Emitter(2450, 2450, 1, 1), at(D04, mm, mass="10g", portable=portable))["fcc-pth"].limit == limit_mw


@pytest.mark.parametrize(("mm", "mhz", "limit_mw"), [(150, 233.05, 466.09), (120, 295.60, 413.84)])
def test_below_300_mhz_the_lowest_p_th_can_lie_inside_a_range_that_starts_flat(mm, mhz, limit_mw):
    # It is 150 / √(f / 1000) + (d − 50) × f / 150, cut off at P_th of 300 MHz, and lowest at f^1.5 = 355756 / (d − 50).
    outcome = outcomes(Emitter(100, 299, 1, 1), at(D04, mm))["fcc-pth"]
    assert (outcome.frequency_mhz, outcome.limit) == pytest.approx((mhz, limit_mw), abs=0.02)


def test_the_extension_of_p_th_starts_at_100_khz_even_if_a_lab_s_exclusion_starts_lower():
    book = Rulebook({"fcc-d01": own_copy("fcc-d01", lowest_mhz=0.01)})
    assert [exemptions.pth_mw(mhz, 5, book=book) is not None for mhz in (0.099, 0.1)] == [False, True]


def test_a_limit_on_e_i_r_p_is_in_mw():
    assert radiated_limit("LTE 2", 1910).eirp_mw == 2000


@pytest.mark.parametrize(
    ("situation", "is_listed"), [({}, True), ({"portable": True}, False), ({"implant": True}, False)]
)
def test_the_rule_of_20_cm_is_listed_only_where_the_distance_decides(situation, is_listed):
    assert ("fcc-mobile" in assessed(D01, 5, 1, **situation)[1].rules) == is_listed


@pytest.mark.parametrize(
    ("edition", "mm", "mw", "situation", "rules"),
    [
        (ISSUE_5, 200, 10, {}, set()),
        (ISSUE_6, 5, 1, {}, set()),
        (ISSUE_6, 5, 1, {"implant": True}, {"ised-issue6-levels"}),
        (ISSUE_6, 200, 10, {}, {"ised-issue6-eirp"}),
        (ISSUE_6, 1000, 3000, {}, {"ised-issue6-levels"}),  # over 2.71 W, so only the power density clears it
    ],
)
def test_issue_6_lists_the_tables_of_issue_5_that_it_takes_over(edition, mm, mw, situation, rules):
    assert {rule for rule in assessed(edition, mm, mw, **situation)[1].rules if rule.startswith("ised-issue6")} == rules


@pytest.mark.parametrize(("mass", "w_kg"), [("1g", 0.5 * 0.1 * 1.6), ("10g", 0.5 * 0.1 * 4)])
def test_above_6_ghz_1_mw_stands_for_a_tenth_of_the_limit(mass, w_kg):
    regulator, assessment = assessed(ISSUE_5, 5, 0.5, mhz=10000, mass=mass)
    assert regulator.estimate_sar(assessment).w_kg == pytest.approx(w_kg)


def test_a_range_across_6_ghz_counts_with_the_part_that_gives_the_higher_sar():
    # At 10 mm the table has 6 mW, which stand for 0.4 W/kg.
    regulator, situation = at(ISSUE_5, 10)
    estimate = regulator.estimate_sar(regulator.assess(Emitter(5900, 6500, 0.9, 0.9), situation))
    assert estimate.w_kg == pytest.approx(max(0.9 * 0.1 * 1.6, 0.9 / 6 * 0.4))


def test_a_table_that_rises_at_its_end_is_not_extended_upward():
    rows = [{"mhz": mhz, "mw": [mw] * 10} for mhz, mw in ((300, 9), (900, 2), (2450, 3), (5000, 4))]
    assert sar_limit_mw(ISSUE_5, 6000, 5, book=table_with(rows)) == 4


def test_a_table_whose_extension_ends_at_zero_gives_no_limit():
    rows = [{"mhz": mhz, "mw": [mw] * 10} for mhz, mw in ((4000, 2), (5000, 1))]
    assert [sar_limit_mw(ISSUE_5, mhz, 5, book=table_with(rows)) for mhz in (5500, 6000)] == [0.5, None]


def table_with(rows):
    return Rulebook({"ised-sar-issue5": own_copy("ised-sar-issue5", rows=rows)})


@pytest.mark.parametrize("edition", [ISSUE_5, ISSUE_6])
def test_only_issue_6_exempts_a_coil_from_nerve_stimulation(edition):
    regulator, _ = at(edition, 5)
    rules, is_issue_6 = regulator.nerve_stimulation(0.125, 0.125), edition == ISSUE_6
    assert regulator.nerve_stimulation(13.56, 13.56) is None
    assert (rules.coil_limit(5, 50) is not None, rules.coil_limit(5, 101)) == (is_issue_6, None)
    assert ("up to 100 mm" in rules.coil_coverage(), rules.edition_rules != ()) == (is_issue_6, is_issue_6)


def test_ground_reflection_raises_the_field_by_1_6():
    assert Rulebook()["fcc-ground-reflection"]["factor"] == pytest.approx(1.6**2)
