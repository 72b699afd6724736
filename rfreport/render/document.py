"""A report as HTML parts and attached PDFs: what the templates make and the PDF engine lays out."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Part:
    """Body HTML that starts on a new page. `name` says in messages where something is wrong."""

    name: str
    html: str


@dataclass(frozen=True)
class Attachment:
    """A PDF whose pages are fitted between the running head and foot. Links to `#anchor` reach its first page."""

    title: str
    anchor: str
    path: Path
    sha256: str


@dataclass(frozen=True)
class Asset:
    """A picture as the user gave it. The HTML names it as `asset:KEY`, where KEY is a hash of its content."""

    name: str
    source: Path | bytes


@dataclass(frozen=True, kw_only=True)
class Document:
    """In any HTML here, an empty `<span class="page-count"></span>` gets the number of pages, and an empty
    `<a class="page-ref" href="#ID"></a>` the page of that element. In `running`, `<span class="page-number"></span>`
    gets the page's own number. `data-trace` attributes serve report.html alone, and never reach the PDF.
    """

    title: str
    author: str
    date: dt.date | None
    paper: str  # A4 or Letter
    draft: bool
    css: str
    running: str  # a <header> and a <footer>, put into the top and bottom margin of every page
    parts: tuple[Part | Attachment, ...]
    assets: Mapping[str, Asset] = field(default_factory=dict)
    fonts: tuple[Path, ...] = ()  # the lab's own, for letters that ours lack
    pdfa: bool = False
    screen_html: str = ""  # style and script at the end of report.html
