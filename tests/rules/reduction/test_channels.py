import pytest

from rfreport.rules.bands import known_band
from rfreport.rules.reduction.bench import Signal
from rfreport.rules.reduction.channels import missing_frequencies
from rfreport.rules.rulebook import Rulebook


@pytest.mark.parametrize(
    ("band", "bandwidth", "measured", "missing"),
    [
        ("LTE 2", 20, [1880], [1860, 1900]),
        ("LTE 5", 10, [836.5], []),
        ("LTE 5", 10, [829], [836.5]),
        ("LTE 5", 10, [829, 844], []),
        ("NR n78", 100, [3350, 3550, 3750], [3450, 3650]),
        ("NR n78", 100, [3350, 3450, 3550, 3650, 3750], []),
    ],
)
def test_as_many_channels_as_fit_side_by_side_or_the_middle_one(band, bandwidth, measured, missing):
    assert missing_frequencies(Rulebook(), known_band(band), Signal("QPSK", None, bandwidth), measured) == missing
