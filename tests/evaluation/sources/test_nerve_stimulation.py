import pytest

from tests.evaluation.sources.jobs import message, messages, near, row, source, total, unconfirmed

READER = source(0.001, 0.125)


def coil(amperes=1, size=40, mm=5):
    return source(0.001, 0.125, mm, coil={"turns": 10, "current": f"{amperes} A", "size": f"{size} mm"})


@pytest.mark.parametrize(
    ("reading", "environment", "verdict"),
    [
        ("83,90", "general", "pass"),
        ("83.1,1", "general", "fail"),
        ("1,90.1", "general", "fail"),
        ("170,180", "occupational", "pass"),
        ("1,181", "occupational", "fail"),
        ("1,", "general", "incomplete"),
        (",1", "general", "incomplete"),
        (",91", "general", "fail"),
    ],
)
def test_both_fields_against_their_levels(run, reading, environment, verdict):
    assert run("rss5", READER, fields=[f"A,Top,0,body,{reading}"], environment=environment).verdict == verdict


@pytest.mark.parametrize("mm", [5, 500])
def test_readings_are_needed_on_top_of_an_exemption(run, mm):
    results = run("rss5", source(0.001, 0.125, mm))
    assert (results.exposure[0].verdict, results.verdict) == ("exempt", "incomplete")
    assert "has no readings" in message(results, "input-missing")


def test_the_fcc_needs_no_readings(run):
    assert run("d04", READER).verdict == "pass"


def test_the_two_fields_may_come_in_two_rows(run):
    assert run("rss5", READER, fields=["A,Top,0,body,10,", "a,top,5,body,,10"]).verdict == "pass"


def test_a_field_read_further_back_does_not_complete_a_close_reading(run):
    results = run("rss5", READER, fields=["A,Top,0,body,10,", "A,Top,300,body,,10"])
    assert results.verdict == "incomplete"
    assert "no magnetic field at 5 mm or closer" in message(results, "input-missing")


def test_readings_further_away_than_the_user_do_not_count(run):
    results = run("rss5", READER, fields=["A,Top,6,body,10,10"])
    assert results.verdict == "incomplete" and "used at 5 mm" in message(results, "distance-mismatch")


def test_a_relaxed_level_needs_a_reading_at_the_trunk(run):
    hand, trunk = "A,Top,0,hand-foot,100,450", "A,Top,200,body,41.5,9"
    assert "at the trunk" in message(run("rss5", READER, fields=[hand], body_part="limbs"), "input-missing")
    results = run("rss5", READER, fields=[hand, trunk], body_part="limbs")
    assert [(each.limit, each.ratio) for each in results.exposure[1:]] == [(83, 0.5), (450, 1)]
    assert results.verdict == "pass" and not messages(results, "assumption")


def test_a_far_trunk_reading_in_a_head_and_body_job_is_pointed_out(run):
    results = run("rss5", READER, fields=["A,Top,0,hand-foot,100,450", "A,Top,200,body,1,1"])
    assert "trunk reading is at 200 mm, and the job puts the body at 5 mm" in message(results, "assumption")


def test_readings_that_no_rule_takes_are_pointed_out(run):
    assert messages(run("rss5", source(0.1, 0.002), fields=["A,Top,0,body,1,1"]), "unused-input")


def test_issue_6_exempts_a_small_coil(run):
    results = run("rss6", coil())
    assert (row(results, "ised-ns").value, row(results, "ised-ns").limit) == near((10, 11.495))
    assert results.verdict == "pass" and "ised-ns-coil" in unconfirmed(results)


@pytest.mark.parametrize(
    ("editions", "typed", "why"),
    [
        ("rss5", coil(), "Only RSS-102 Issue 6 exempts a coil"),
        ("rss6", coil(1.2), "turns × current is 12.00 A, over 11.49 A"),
        ("rss6", coil(size=101), "a coil of up to 100 mm"),
        ("rss6", coil(mm=0), "from 0.15 to 50 mm away"),
    ],
)
def test_a_coil_that_is_not_exempt_is_told_why_and_can_be_measured(run, editions, typed, why):
    assert why in message(run(editions, typed), "input-missing")
    assert run(editions, typed, fields=["A,Top,0,body,1,1"]).verdict == "pass"


def test_an_exempt_coil_does_not_excuse_a_reading_over_the_level(run):
    assert run("rss6", coil(), fields=["A,Top,0,body,1,91"]).verdict == "fail"


@pytest.mark.parametrize(
    ("second", "ratio", "verdict"),
    [("8.3,36", 1, "pass"), ("8.3,45", 1.1, "fail"), ("66.4,9", 0.9, "pass"), ("83,9", 1.1, "fail")],
)
def test_each_field_of_simultaneous_sources_adds_up_by_itself(run, second, ratio, verdict):
    results = run("rss5", READER, READER, fields=["A,Top,0,body,8.3,54", f"B,Top,0,body,{second}"])
    assert (total(results, "sum-of-ns-ratios").value, results.verdict) == (near(ratio), verdict)


def test_a_sum_with_a_field_missing_has_no_value(run):
    results = run("rss5", READER, READER, fields=["A,Top,0,body,1,1", "B,Top,0,body,1,"])
    assert total(results, "sum-of-ns-ratios").value is None


def test_two_exempt_coils_together_may_need_readings(run):
    results = run("rss6", coil(), coil())
    assert total(results, "sum-of-ns-ratios").value == near(20 / 11.495)
    assert "fields table" in message(results, "evaluation-required")


@pytest.mark.parametrize(("cells", "verdict"), [(",,1", "incomplete"), ("1,,", "pass"), (",1,", "pass")])
@pytest.mark.parametrize(("mw", "mm"), [(1, 5), (None, 300)])
def test_a_deviation_does_not_let_a_power_density_stand_for_both_fields(run, cells, verdict, mw, mm):
    header = "source,position,distance [mm],body_part,e_field [V/m],h_field [A/m],power_density [W/m2]"
    fields = [header, f"A,Top,{mm},body,{cells}", f"A,Top,{mm},body,,,2"]
    deviation = {"code": "input-missing", "source": "A", "reason": "A field reading is missing."}
    assert run("rss5", source(mw, 0.125, mm), fields=fields, deviations=[deviation]).verdict == verdict
