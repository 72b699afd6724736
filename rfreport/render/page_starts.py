"""Where to start new parts in a long run of bands, so that parts are small and pages are not left half empty."""

from collections.abc import Iterable

_LINES_ON_A_PAGE = 54
_FULL_ENOUGH = 0.65
_NEARLY_FULL = 0.95  # beyond this, a few lines may well spill onto a page of their own
_MOST_PAGES = 6


def page_starts(lengths: Iterable[float], lines_before: float = 0) -> list[bool]:
    """For each block, of about so many table lines, whether to start a new part with it."""
    starts, lines = [], lines_before
    for length in lengths:
        pages = lines / _LINES_ON_A_PAGE
        fits = pages % 1 + length / _LINES_ON_A_PAGE <= _NEARLY_FULL
        starts.append((_FULL_ENOUGH <= pages % 1 <= _NEARLY_FULL and not fits) or pages >= _MOST_PAGES)
        lines = length if starts[-1] else lines + length
    return starts
