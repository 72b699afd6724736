"""A job without SAR: distances, the body part and the environment against what the description says."""

import pytest

from tests.evaluation.sources.jobs import errors, source

WATCH = {"length": "45 mm", "width": "40 mm", "thickness": "10 mm"}  # no part is more than 10 + 10 mm from the user


def described(description, **more):
    return {"model": "M1", "description": description, **more}


def severities(results):
    return [each.severity for each in results.findings if each.code == "implausible"]


@pytest.mark.parametrize(
    ("description", "is_carried"),
    [
        ("LTE phone", True),
        ("Smart Watch S2 Pro", True),
        ("Tablet PC 10.1 inch", True),
        ("Fitness tracker", True),
        ("Walkie-talkie", True),
        ("Desk phone", False),
        ("Watch 5 W charger", False),
        ("Vehicle tracker", False),
    ],
)
def test_what_is_carried_is_not_used_at_20_cm(run, description, is_carried):
    assert severities(run("d01", source(200, mm=200), device=described(description))) == ["error"] * is_carried


@pytest.mark.parametrize(("mm", "expected"), [(20, []), (20.1, ["error"])])
def test_a_sar_from_another_report_must_be_as_near_as_the_device(run, mm, expected):
    elsewhere = source(None, mm=mm, evaluated="1 W/kg", reference="R-0")
    assert severities(run("d01", elsewhere, device=described("Smart watch", dimensions=WATCH))) == expected


def test_readings_at_20_cm_do_not_clear_a_phone(run):
    results = run("d01", source(None, 1900, 200, None), fields=["A,Top,200,,10,"], device=described("Smartphone"))
    assert errors(results) == ["implausible"]


@pytest.mark.parametrize(("mw", "expected"), [(19, []), (19.3, ["error", "error"])])
@pytest.mark.parametrize("in_rows", [False, True])
def test_a_distance_that_hides_a_sum_over_its_limit(run, mw, expected, in_rows):
    # At 2450 MHz and 20 mm the threshold is 3060 × 0.1^1.902 = 38.3 mW.
    rows = ["source,distance [mm]", "A,100", "B,100"] * in_rows
    pair = [source(mw, mm=100), source(mw, mm=100)]
    assert severities(run("d04", *pair, rows=rows, device=described("Smart watch", dimensions=WATCH))) == expected


def test_a_distance_is_an_error_if_it_hides_something_from_any_regulator(run):
    # At 25 mm the FCC excludes 48 mW, and ISED exempts 52 mW.
    assert severities(run("d01 rss5", source(50, mm=200), device=described("Headset"))) == ["error"]
    # At 835 MHz they are 82 and 67 mW.
    assert severities(run("d01 rss5", source(75, 835, 200), device=described("Headset"))) == ["error"]


@pytest.mark.parametrize(
    ("description", "expected"),
    [("Tablet", ["error"]), ("Neckband", ["error"]), ("Pen tablet", []), ("Smart ring", [])],
)
def test_only_what_touches_no_more_than_a_limb_is_judged_for_the_limbs(run, description, expected):
    # 20 mW / 5 mm × √2.45 GHz is 6.3: over the 3.0 for the body, and under the 7.5 for the limbs.
    assert severities(run("d01", source(20), body_part="limbs", device=described(description))) == expected


@pytest.mark.parametrize(
    ("device", "mw", "is_named"),
    [({"model": "M1"}, 5100, True), ({"model": "M1"}, 5000, False), (described("Base station"), 5100, False)],
)
def test_occupational_limits_on_a_device_with_no_description_are_named(run, device, mw, is_named):
    results = run("d01", source(mw, mm=200), environment="occupational", device=device)
    assert (results.verdict, any("trained workers" in each.cause for each in results.findings)) == ("pass", is_named)


def located(x_mm, z_mm=0):
    """0.4 W/kg by estimate. Two of them need 17.9 mm between their peaks, and five are over the limit."""
    return source(15, 1000, location={"x": f"{x_mm} mm", "y": "0 mm", "z": f"{z_mm} mm"})


def sized(length, width, thickness):
    return {
        "model": "M1",
        "dimensions": {"length": f"{length} mm", "width": f"{width} mm", "thickness": f"{thickness} mm"},
    }


@pytest.mark.parametrize("sides", [(80, 60, 8), (80, 8, 60), (8, 60, 80)])
@pytest.mark.parametrize(("last_mm", "expected"), [(100, []), (100.1, ["warning"])])
def test_places_are_held_against_the_diagonal_in_whatever_order_the_sides_are_typed(run, sides, last_mm, expected):
    assert severities(run("d01", *map(located, (0, 25, 50, 75, last_mm)), device=sized(*sides))) == expected


@pytest.mark.parametrize(("mm", "expected"), [(57, []), (57.1, ["warning"])])
def test_a_source_may_be_a_diagonal_and_2_mm_further_away_than_another(run, mm, expected):
    assert severities(run("d01", source(1), source(1, mm=mm), device=sized(40, 30, 8))) == expected


def one_pair(run, second, device, **keys):
    """A sum over the limit in which only two sources have a place."""
    return run("d01", located(0), second, *[source(15, 1000)] * 3, device=device, **keys)


@pytest.mark.parametrize(
    ("sides", "x_mm", "expected"),
    [
        ((8, 6, 2), 15, []),  # SPLSR does not clear it, so nothing rests on its place
        ((8, 6, 2), 20, ["warning"]),  # still cleared at the diagonal and 10 mm
        ((4, 3, 2), 20, ["error"]),
    ],
)
def test_a_place_just_outside_is_an_error_only_if_the_pair_needs_it(run, sides, x_mm, expected):
    assert severities(one_pair(run, located(x_mm), sized(*sides))) == expected


@pytest.mark.parametrize(("x_mm", "expected"), [(12.8, ("warning", True)), (12.7, ("error", False))])
def test_no_deviation_accepts_an_impossible_height_that_clears_a_pair(run, x_mm, expected):
    # 9 mW are 0.24 W/kg. 0.64^1.5 is 0.512, which is 0.04 at 12.8 mm.
    second = located(x_mm, 100) | {"power": "9 mW"}
    deviation = {"code": "implausible", "item": "A", "reason": "The heights are right."}
    results = one_pair(run, second, sized(140, 70, 8), deviations=[deviation])
    assert [(each.severity, each.accepted) for each in results.findings if each.code == "implausible"] == [expected]


def test_dimensions_that_were_left_at_zero_leave_no_room_between_sources(run):
    assert severities(run("d01", source(1), source(1, mm=10), device=sized(0, 0, 0))) == ["warning"]


@pytest.mark.parametrize(
    ("description", "severity"),
    [
        ("Wall mount Android tablet 10 inch", "warning"),
        ("Fixed wireless GSM phone", "warning"),
        ("Gateway of fitness trackers", "warning"),
        ("Helmet-mounted headset", "error"),
        ("Pair of earbuds", "error"),
        ("Tablet with wall mount", "error"),
    ],
)
def test_what_may_stay_in_one_place_is_only_warned_of_at_20_cm(run, description, severity):
    assert severities(run("d01", source(200, mm=200), device=described(description))) == [severity]


def test_a_tablet_on_a_wall_may_be_touched_only_by_a_hand(run):
    results = run("d01", source(20), body_part="limbs", device=described("Wall-mounted tablet"))
    assert severities(results) == ["warning"]


@pytest.mark.parametrize(
    ("device", "mw", "expected"),
    [
        (described("Body-worn camera"), 200, ["error"]),
        (described("Wearable ECG patch"), 200, ["error"]),
        (described("6.78 inch Android tablet"), 200, ["error"]),
        (described("21.5 inch Android tablet"), 200, ["warning"]),
        (described("Wireless headset (Base)"), 200, ["warning"]),
        (described("Body-worn camera dock"), 200, []),
        (described("Implantable device bedside monitor"), 200, []),
        (described("Headphones, transmitter unit"), 200, ["warning"]),
        (described("Handheld barcode scanner"), 49, ["warning"]),  # at 25 mm, 48 mW are excluded
        (described("Handheld barcode scanner"), 48, []),
        (described("USB dongle", fixed=True), 200, []),
        (described("Sensor", use_case="Worn on the chest"), 200, ["warning"]),
        (described("Sensor", use_case="Mobile or portable"), 200, []),
    ],
)
def test_what_is_worn_or_often_held_at_20_cm(run, device, mw, expected):
    assert severities(run("d01", source(mw, mm=200), device=device)) == expected


def test_a_held_device_that_is_judged_as_portable_is_not_named(run):
    assert severities(run("d01", source(90, mm=50), device=described("Remote control"))) == []


@pytest.mark.parametrize(
    ("mw", "mm", "more", "is_named"),
    [
        (20, 11, {}, True),  # at 10 mm, 19 mW are excluded
        (19, 11, {}, False),
        (20, 11, {"dimensions": WATCH}, False),
        (20, 200, {}, False),
        (60, 50, {}, False),
    ],
)
def test_a_distance_over_10_mm_asks_for_the_size_of_a_worn_device_where_it_matters(run, mw, mm, more, is_named):
    results = run("d01", source(mw, mm=mm), device=described("Earbuds", **more))
    assert any("not checked against" in each.cause for each in results.findings) == is_named


@pytest.mark.parametrize(
    ("description", "mw", "mm", "is_error"),
    [
        ("Over-ear headset", 60, 35, False),  # 60 / 35 × √2.45 = 2.7, and at 25 mm 3.8
        ("Earbuds", 60, 35, True),
        ("Over-ear headset", 60, 40, False),
        ("Over-ear headset", 60, 41, True),
    ],
)
def test_an_antenna_over_the_ear_may_be_40_mm_from_the_head(run, description, mw, mm, is_error):
    results = run("d01", source(mw, mm=mm), device=described(description))
    assert errors(results) == (["implausible"] if is_error else [])
    assert any("not checked against" in each.cause for each in results.findings) != is_error


def test_a_sar_from_another_report_at_10_mm_asks_for_no_size(run):
    results = run("d01", source(None, mm=10, evaluated="1 W/kg", reference="R-0"), device=described("Earbuds"))
    assert not any("not checked against" in each.cause for each in results.findings)


@pytest.mark.parametrize(
    ("mw", "keys", "expected"), [(1, {}, ["warning"]), (2, {}, ["error"]), (1, {"body_part": "implant"}, [])]
)
def test_an_implant_is_exempt_only_up_to_1_mw(run, mw, keys, expected):
    results = run("d04", source(mw), device=described("Implantable recorder"), **keys)
    assert severities(results) == expected
    assert ("nothing would clear A" in str(results.findings)) == (mw == 2)


@pytest.mark.parametrize(
    ("device", "expected"),
    [
        (described("Baby monitor"), [("implausible", "error")]),
        (described("Industrial router"), [("implausible", "warning")]),
        (described("Access point"), [("assumption", "warning")]),
        (described("Access point", use_case="Professional use"), []),
    ],
)
def test_occupational_limits_by_what_the_job_says_of_the_users(run, device, expected):
    findings = run("d01", source(5100, mm=200), environment="occupational", device=device).findings
    assert [(each.code, each.severity) for each in findings if each.about == "item: occupational"] == expected


def test_what_is_carried_takes_the_general_limits_whatever_it_is_called(run):
    keys = {"environment": "occupational", "device": described("Professional smart watch")}
    assert "error" in severities(run("d01", source(5100, mm=200), **keys))


@pytest.mark.parametrize(("mw", "mm", "expected"), [(0.9, 22, []), (0.9, 22.1, ["error"]), (0.4, 22.1, ["warning"])])
def test_antennas_cannot_be_further_apart_than_the_device_is_large(run, mw, mm, expected):
    # The diagonal is 20 mm. Two sources of 0.9 mW in an implant are exempt only if they are 20 mm apart.
    keys = {"antenna_separation": f"{mm} mm", "device": sized(16, 12, 3), "body_part": "implant"}
    assert severities(run("d04", source(mw), source(mw), **keys)) == expected


def test_a_separation_that_clears_nothing_is_only_a_warning(run):
    keys = {"antenna_separation": "30 mm", "device": sized(16, 12, 3)}
    assert severities(run("d01", source(3000, mm=200), source(3000, mm=200), **keys)) == ["warning"]
