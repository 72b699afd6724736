"""Where to start new parts in a long run of bands, so that parts are small and pages are not left half empty."""

from collections.abc import Iterable

_LINES_ON_A_PAGE = 54
_FULL_ENOUGH = 0.55
_MOST_PAGES = 4


def page_starts(lengths: Iterable[float], lines_before: float = 0) -> list[bool]:
    """For each block, of about so many table lines, whether to start a new part with it."""
    starts, lines = [], lines_before
    for length in lengths:
        pages = lines / _LINES_ON_A_PAGE
        starts.append(pages % 1 >= _FULL_ENOUGH or pages >= _MOST_PAGES)
        lines = length if starts[-1] else lines + length
    return starts
