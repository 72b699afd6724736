"""The lists of bands that data sheets print."""

import pytest

from rfreport.evaluation.module_bands import bands_in_list


@pytest.mark.parametrize(
    ("typed", "bands"),
    [
        ("FDD2 FDD4", ["LTE 2", "LTE 4"]),
        ("LTE B2/B99", ["LTE 2", "LTE 99"]),  # a band that is not known must not hide the others, or drop out
        ("FDD2 only indoors", []),  # its words are no bands
    ],
)
def test_a_list_is_split_only_into_bands(typed, bands):
    assert bands_in_list(typed) == bands
