"""Takes pages out of a finished report, for exhibits that are filed apart or have a size limit."""

import io
from collections.abc import Iterable

import pikepdf
from pikepdf import Array, Object, OutlineItem, Pdf

from rfreport.errors import OutputError
from rfreport.render.pdf.assembly import save

PageIds = set[tuple[int, int]]


def extract_pages(pdf: bytes, pages: Iterable[int]) -> bytes:
    """These pages, counted from 1, in the report's order. Nothing of the others stays hidden in the file."""
    wanted = set(pages)
    with pikepdf.open(io.BytesIO(pdf)) as report:
        count = len(report.pages)
        if not wanted or not wanted <= set(range(1, count + 1)):
            raise ValueError(f"Pages must be some of 1 to {count}, not {sorted(wanted)}")
        kept = {report.pages[number - 1].obj.objgen for number in wanted}
        with report.open_outline() as outline:
            outline.root[:] = _bookmarks_within(outline.root, kept)
        for index in reversed(range(count)):
            if index + 1 not in wanted:
                del report.pages[index]
        _drop_links_to_others(report, kept)
        # The pages of a part share one table of pictures, which still lists those of the pages that are gone.
        report.remove_unreferenced_resources()
        del report.trailer["/ID"]  # it is another file now
        return save(report)


def split_pdf(pdf: bytes, max_bytes: int) -> list[bytes]:
    """Runs of pages in order, each as long as fits into `max_bytes`."""
    if len(pdf) <= max_bytes:
        return [pdf]
    with pikepdf.open(io.BytesIO(pdf)) as report:
        count = len(report.pages)
    files = []
    first = 1
    while first <= count:
        last, content = _longest_run(pdf, first, count, max_bytes)
        files.append(content)
        first = last + 1
    return files


def _longest_run(pdf: bytes, first: int, count: int, max_bytes: int) -> tuple[int, bytes]:
    best = extract_pages(pdf, [first])
    if len(best) > max_bytes:
        raise OutputError(
            f"Page {first} alone takes {len(best):,} bytes, more than the limit of {max_bytes:,} for a file. "
            "Raise the limit, or use a smaller picture or certificate on that page."
        )
    fits, too_long = first, count + 1
    while too_long - fits > 1:
        last = (fits + too_long) // 2
        content = extract_pages(pdf, range(first, last + 1))
        if len(content) <= max_bytes:
            fits, best = last, content
        else:
            too_long = last
    return fits, best


def _leads_to(destination: object, kept: PageIds) -> bool:
    return isinstance(destination, Array) and destination[0].objgen in kept


def _bookmarks_within(items: list[OutlineItem], kept: PageIds) -> list[OutlineItem]:
    """New items, since the old ones still point at their former neighbours."""
    found = []
    for item in items:
        children = _bookmarks_within(item.children, kept)
        if _leads_to(item.destination, kept):
            copy = OutlineItem(item.title, item.destination)
            copy.is_closed = item.is_closed
            copy.children.extend(children)
            found.append(copy)
        else:
            found += children
    return found


def _drop_links_to_others(report: Pdf, kept: PageIds) -> None:
    for page in report.pages:
        if "/Annots" in page.obj:
            links: list[Object] = list(page.obj.Annots.as_list())
            page.obj.Annots = Array([link for link in links if "/Dest" not in link or _leads_to(link.Dest, kept)])
