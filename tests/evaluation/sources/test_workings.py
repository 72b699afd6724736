"""The working of ISED's table, as a reviewer would key it into a calculator."""

import pytest

from tests.evaluation.sources.jobs import row, source


@pytest.mark.parametrize(
    ("mhz", "mm", "working"),
    [
        (2440, 10, "the table at 10 mm: (10 + (7 − 10) × (2440 − 1900) / (2450 − 1900)) = 7.055 mW"),
        (2450, 12, "the row of 2450 MHz at 12 mm: (7 + (15 − 7) × (12 − 10) / (15 − 10)) = 10.2 mW"),
        (13.56, 2, "the row of 300 MHz at 5 mm: 71 mW"),
        (5900, 10, "the row of 5800 MHz at 10 mm: 6 mW"),
        (5915, 15, "the table at 15 mm: (16 + (15 − 16) × (5915 − 3500) / (5800 − 3500)) = 14.95 mW"),
    ],
)
def test_the_working_gives_the_table_values(run, mhz, mm, working):
    assert row(run("rss5", source(0.5, mhz, mm)), "ised-sar").traces["limit"].formula == working
