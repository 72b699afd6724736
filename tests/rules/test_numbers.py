import pytest

from rfreport.rules.numbers import above, at_least, interpolate, round_half_up, worst_frequency


def test_a_value_on_its_limit_is_within_it_despite_float_noise():
    assert not above(0.1 + 0.2, 0.3)
    assert at_least(0.3, 0.1 + 0.2)
    assert above(0.300001, 0.3)


@pytest.mark.parametrize(
    ("value", "decimals", "text"), [(2.675, 2, "2.68"), (2.5, 0, "3"), (3.049, 1, "3.0"), (-0.001, 2, "0.00")]
)
def test_rounding_is_half_up(value, decimals, text):
    assert str(round_half_up(value, decimals)) == text


@pytest.mark.parametrize(("x", "y"), [(0, 10), (5, 15), (10, 20), (15, 10), (20, 0), (25, -10)])
def test_interpolation(x, y):
    assert interpolate(x, [0, 10, 20], [10, 20, 0]) == y


def test_the_worst_frequency_can_lie_inside_the_range():
    assert worst_frequency(lambda mhz: 1 + (mhz - 130) ** 2, 100, 200) == pytest.approx(130, abs=0.01)


def test_the_worst_frequency_can_lie_just_beside_a_jump():
    worst = worst_frequency(lambda mhz: 200 - mhz if mhz < 150 else 500, 100, 200, [150])
    assert worst == pytest.approx(150) and worst < 150


def test_a_range_with_a_gap_has_no_worst_frequency():
    assert worst_frequency(lambda mhz: None if 120 < mhz < 121 else 1, 100, 200, [120, 121]) is None
