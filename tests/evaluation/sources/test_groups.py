import pytest

from rfreport.rules.regulators import REGULATORS
from tests.evaluation.sources.jobs import errors, message, messages, near, row, source, total, unconfirmed


def spot(x, y=0, z=None):
    return {axis: f"{mm} mm" for axis, mm in zip("xyz", (x, y, z), strict=True) if mm is not None}


def test_several_sources_must_say_what_transmits_together(run):
    assert run("d01", source(1), source(1), simultaneous=None).verdict == "incomplete"
    assert run("d01", source(1), source(1), simultaneous=[]).verdict == "pass"


@pytest.mark.parametrize(
    ("editions", "sources", "keys", "sar", "limit"),
    [
        ("d01", [source(7.5, 1000), source(100, 1000, 60)], {}, 0.2 + 0.4, 1.6),
        ("d01", [source(7.5, 1000), source(100, 1000, 60)], {"body_part": "limbs"}, 0.08 + 1, 4),
        ("d01", [source(15, 1000)] * 4, {}, 1.6, 1.6),
        ("rss5", [source(2), source(7, 1900)], {}, 0.2 + 0.4, 1.6),
        ("rss5", [source(2), source(7, 1900)], {"environment": "occupational"}, 0.6, 8),
        ("rss6", [source(3), source(0.5, 8000)], {}, 0.4 + 0.05 * 1.6, 1.6),
    ],
)
def test_sum_of_estimated_sar(run, editions, sources, keys, sar, limit):
    results = run(editions, *sources, **keys)
    found = total(results, "sum-of-sar")
    assert (found.value, found.limit, found.verdict, results.verdict) == (near(sar), limit, "exempt", "pass")


def test_a_source_that_is_not_exempt_has_no_estimate(run):
    found = total(run("d01", source(1), source(20)), "sum-of-sar")
    assert (found.value, found.group_verdict) == (None, "evaluation-required")


@pytest.mark.parametrize(("mm", "verdict"), [(18, "pass"), (17.8, "incomplete")])
def test_splsr_clears_a_sum_over_the_limit(run, mm, verdict):
    # Five times 0.4 W/kg; 0.8^1.5 / 0.04 is 17.9 mm.
    results = run("d01", *(source(15, 1000, location=spot(n * mm)) for n in range(5)))
    assert (total(results, "sum-of-sar").value, len(results.simultaneous), results.verdict) == (near(2), 11, verdict)


@pytest.mark.parametrize(("z", "separation"), [(None, 5), (-158, 13)])
def test_a_height_that_only_one_location_gives_does_not_part_the_two(run, z, separation):
    spots = [spot(0, 0, -170), spot(3, 4, z), spot(100), spot(200), spot(300)]
    results = run("d01", *(source(15, 1000, location=each) for each in spots))
    assert (results.simultaneous[1].separation_mm, results.verdict) == (near(separation), "incomplete")


def test_the_sources_whose_location_is_needed_are_named(run):
    results = run("d01", *(source(15, 1000, location=spot(n * 50) if n > 1 else None) for n in range(5)))
    assert message(results, "evaluation-required").endswith("For SPLSR, give the location of A and B.")


@pytest.mark.parametrize(("mw", "ratio", "verdict"), [(30, 1, "exempt"), (33, 1.05, "evaluation-required")])
def test_sum_of_exemption_ratios(run, mw, ratio, verdict):
    # At 20 mm P_th is 60 mW / √f.
    found = total(run("d04", source(15, 4000, 20), source(mw, 1000, 20)), "sum-of-ratios")
    assert (found.value, found.group_verdict) == (near(ratio), verdict)


def test_the_remedy_names_only_what_is_open_to_the_group(run):
    text = message(run("d04", source(2), source(2)), "evaluation-required")
    assert "SPLSR" not in text and "antenna_separation" not in text


def test_the_1_mw_exemption_gives_no_ratio(run):
    results = run("d04", source(0.01, 6500), source(1.5))
    assert (total(results, "sum-of-ratios").value, results.verdict) == (None, "incomplete")


@pytest.mark.parametrize("keys", [{}, {"body_part": "implant"}])
@pytest.mark.parametrize(
    ("mw", "apart", "verdict"),
    [
        (0.49, None, "pass"),
        (0.5, None, "incomplete"),  # the sum must be under 1 mW
        (1, "20 mm", "pass"),
        (1, "19.9 mm", "incomplete"),
        (1.01, "20 mm", "incomplete"),
    ],
)
def test_several_sources_of_1_mw(run, mw, apart, verdict, keys):
    assert run("d04", source(mw, 6500), source(mw, 6500), antenna_separation=apart, **keys).verdict == verdict


@pytest.mark.parametrize(
    ("first", "second", "mm"),
    [({"antenna": "Main"}, {"antenna": "Main"}, 0), ({"location": spot(0)}, {"location": spot(3, 4)}, 5)],
)
def test_the_declared_separation_does_not_part_sources_that_are_closer(run, first, second, mm):
    results = run("d04", source(1, 6500, **first), source(1, 6500, **second), antenna_separation="30 mm")
    assert f"the antennas are only {mm} mm apart" in message(results, "evaluation-required")


@pytest.mark.parametrize(
    ("editions", "mw", "ratio", "verdict", "rule"),
    [
        ("d01", 1000, 0.5305, "pass", "OET Bulletin 65"),  # 1.9894 W/m² over 10 and over 6
        ("d01", 2000, 1.0610, "fail", "OET Bulletin 65"),
        ("d04", 2000, 1.0610, "fail", "47 CFR 1.1307(b)(3)(ii)(B)"),
        ("rss5", 1000, 1.0941, "fail", "Safety Code 6 (2015)"),  # over 5.4236 and over 2.7356
    ],
)
def test_sum_of_power_density_ratios(run, editions, mw, ratio, verdict, rule):
    results = run(editions, source(mw, 2450, 200), source(mw, 900, 200))
    found = total(results, "sum-of-ratios")
    assert {each.verdict for each in results.clearances} <= {"exempt", "pass"}
    assert (found.value, found.verdict, results.verdict, found.rule) == (near(ratio), verdict, verdict, rule)


def test_a_portable_and_a_mobile_source_together_under_d01(run):
    results = run("d01", source(15, 1000), source(1000, 2450, 200))
    assert total(results, "sum-of-ratios").value == near(0.4 / 1.6 + 0.19894)
    assert (results.verdict, unconfirmed(results)) == ("pass", {"fcc-d01-mixed-sum"})


def test_implants_share_iseds_1_mw(run):
    assert run("rss5", source(0.5), source(0.5), body_part="implant").verdict == "pass"
    assert run("rss5", source(0.5), source(0.6), body_part="implant").verdict == "incomplete"


def test_the_gain_that_is_left_counts_each_other_member_once(run):
    # 10 log((5026.5 − 1000 − 2000) / 1000)
    results = run("d01", *(source(mw, mm=200) for mw in (1000, 1000, 2000)))
    assert row(results, "fcc-mpe", "A").group_gain_dbi == near(3.0675)


@pytest.mark.parametrize(("second_w_m2", "verdict"), [(5, "pass"), (5.1, "fail")])
def test_readings_that_are_the_whole_sum_overrule_no_calculation(run, second_w_m2, verdict):
    fields = ["source,position,distance [mm],power_density [W/m2]", "A,Front,200,5", f"B,Front,200,{second_w_m2}"]
    results = run("d01", source(2000, mm=200), source(2000, mm=200), fields=fields)
    assert (results.verdict, messages(results, "assumption")) == (verdict, [])


def test_a_regulator_with_no_rule_for_sums_clears_no_group(run, monkeypatch):
    monkeypatch.setattr(REGULATORS["ised"], "ratio_sum_rule", None)
    results = run("rss5", source(1, mm=200), source(1, mm=200))
    assert (results.verdict, errors(results)) == ("incomplete", ["evaluation-required"])


@pytest.mark.parametrize(("editions", "document"), [("d01", "47 CFR"), ("rss6", "RSS-102")])
def test_a_total_exposure_ratio_cites_its_own_regulator(run, editions, document):
    sar = source(None, evaluated="0.8 W/kg", reference="R-0")
    density = source(None, 28_000, evaluated="4 W/m²", reference="R-0")
    assert document in total(run(editions, sar, density), "ter").rule
