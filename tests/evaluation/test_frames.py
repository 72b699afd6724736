"""The helpers for frames, against plain Python on seeded random rows."""

import random
from dataclasses import dataclass

import pytest

from rfreport.evaluation import frames
from rfreport.rules.numbers import above


@dataclass
class Reading:
    antenna: str | None
    bandwidth_mhz: float | None
    sar: float


def readings(seed, count):
    rng = random.Random(seed)
    return [
        Reading(rng.choice([None, "None", "Main"]), rng.choice([None, 20]), rng.randint(0, 9) / 10)
        for _ in range(count)
    ]


@pytest.mark.parametrize(("seed", "count"), [(1, 0), (2, 1), (3, 40), (4, 200)])
def test_no_row_with_a_blank_key_is_lost(seed, count):
    items, keys = readings(seed, count), ("antenna", "bandwidth_mhz")
    frame, tops = frames.frame_of(items, Reading), {}
    for index, item in enumerate(items):
        key = (item.antenna, item.bandwidth_mhz)
        if key not in tops or item.sar > items[tops[key]].sar:
            tops[key] = index
    assert list(frames.highest(frame, ["sar"], per=keys).index) == sorted(tops.values())
    assert list(frames.grouped(frame, keys)["sar"].transform("max")) == [
        items[tops[item.antenna, item.bandwidth_mhz]].sar for item in items
    ]
    assert [Reading(row.antenna, row.bandwidth_mhz, row.sar) for row in frames.rows(frame)] == items


def test_a_column_is_above_a_limit_where_a_number_is():
    values = [1.6, 0.8 + 0.7 + 0.1, 1.6000001, 1.5999999]
    frame = frames.frame_of([Reading(None, None, value) for value in values], Reading)
    assert (
        list(frames.above(frame["sar"], 1.6)) == [above(value, 1.6) for value in values] == [False, False, True, False]
    )
    assert not frames.above(frame["bandwidth_mhz"], 0).any()
    assert frames.above(frame["sar"] * 1e-6, 0).all()


def test_a_blank_is_neither_raised_nor_a_floor():
    frame = frames.frame_of([Reading(None, None, 5), Reading(None, 20, 5), Reading(None, 3, 5)], Reading)
    assert list(frames.raised_to(frame["sar"], frame["bandwidth_mhz"])) == [5, 20, 5]
    assert list(frames.lowered_to(frame["sar"], frame["bandwidth_mhz"])) == [5, 5, 3]
    assert list(frames.raised_to(frame["bandwidth_mhz"], 4).fillna(-1)) == [-1, 20, 4]
