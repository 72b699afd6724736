import os
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rfreport.render.document import Asset, Part
from rfreport.render.pdf import cache, installation, typesetter
from rfreport.render.pdf.cache import Cache, digest
from tests.render.pdf.documents import CSS, build, document, pages, picture, texts

CONTENTS = 'End on <a class="page-ref" href="#end"></a>'
REPORT = document(CONTENTS, "1.417", '<img id="end" src="asset:p">', assets={"p": Asset("p.png", picture())})


def with_middle(source, html):
    return replace(source, parts=(source.parts[0], Part("Chapter 2", html), source.parts[2]))


EDITS = [
    lambda source: with_middle(source, "<i>1.593</i>"),
    lambda source: with_middle(source, pages(9)),
    lambda source: replace(source, css=CSS + "body { color: navy }"),
    lambda source: replace(source, assets={"p": Asset("p.png", picture("green"))}),
    lambda source: replace(source, running="<header>R-1</header>"),
    lambda source: replace(source, draft=not source.draft),
    lambda source: replace(source, paper="Letter"),
    lambda source: replace(source, pdfa=not source.pdfa),
]


@pytest.fixture
def laid_out_parts(monkeypatch):
    typeset, names = typesetter.typeset, []
    monkeypatch.setattr(typesetter, "typeset", lambda request: names.append(request.name) or typeset(request))
    return names


@settings(derandomize=True, max_examples=10, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(st.lists(st.sampled_from(EDITS), min_size=1, max_size=3))
def test_cached_build_equals_a_cold_one_after_any_edits(tmp_path, tmp_path_factory, edits):
    source = REPORT
    for edit in edits:
        build(source, tmp_path / "cache")
        source = edit(source)

    assert build(source, tmp_path / "cache") == build(source, tmp_path_factory.mktemp("cold"))


def test_only_what_changed_is_laid_out(tmp_path, laid_out_parts):
    build(REPORT, tmp_path)
    laid_out_parts.clear()

    build(with_middle(REPORT, '<b data-trace="t1">1.593</b>'), tmp_path)
    build(with_middle(REPORT, '<b data-trace="t2">1.593</b>'), tmp_path)

    assert laid_out_parts == ["Chapter 2"]


def test_a_new_fingerprint_beside_page_numbers_costs_one_layout(tmp_path, laid_out_parts):
    def ending_in(fingerprint):
        return document(f'{fingerprint} on <span class="page-count"></span> page', fingerprint=fingerprint)

    build(ending_in("d210c84e8927"), tmp_path)
    laid_out_parts.clear()

    rebuilt = build(ending_in("a49a516e28b7"), tmp_path)

    assert laid_out_parts == ["Chapter 1"]
    assert "a49a516e28b7 on 1 page" in texts(rebuilt.pdf)[0]


@pytest.mark.parametrize("changed", ["software", "system_fonts"])
def test_new_version_or_system_font_rebuilds(tmp_path, laid_out_parts, monkeypatch, changed):
    build(document("A"), tmp_path)
    monkeypatch.setattr(installation, changed, lambda: "newer")

    build(document("A"), tmp_path)

    assert laid_out_parts.count("Chapter 1") == 2


def test_damaged_or_unwritable_cache_costs_only_time(tmp_path):
    first = build(REPORT, tmp_path / "cache")
    for entry in (tmp_path / "cache").iterdir():
        entry.write_bytes(entry.read_bytes()[:-9])
    (tmp_path / "file").touch()

    assert build(REPORT, tmp_path / "cache") == first == build(REPORT, tmp_path / "file" / "cache")


def test_entry_of_another_user_or_key_is_not_believed(tmp_path, monkeypatch):
    one, other = digest("one"), digest("other")
    Cache(tmp_path).put(one, b"pass")
    (tmp_path / f"{other}.entry").write_bytes((tmp_path / f"{one}.entry").read_bytes())
    assert (Cache(tmp_path).get(one), Cache(tmp_path).get(other)) == (b"pass", None)

    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "someone else"))

    assert Cache(tmp_path).get(one) is None


def test_prune_keeps_what_is_used_the_latest_spares_and_foreign_files(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "SPARE_ENTRIES", 1)
    folder = tmp_path / "cache"
    for age, name in enumerate(["recent", "older", "used"]):
        Cache(folder).put(digest(name), b"x")
        path = folder / f"{digest(name)}.entry"
        os.utime(path, (0, path.stat().st_mtime - 100 * age))
    (folder / "notes.txt").touch()
    current = Cache(folder)
    current.get(digest("used"))

    current.prune()

    assert {path.stem for path in folder.iterdir()} == {digest("recent"), digest("used"), "notes"}


def test_cache_folder_that_is_a_link_is_not_followed(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "cache").symlink_to(tmp_path / "elsewhere")

    Cache(tmp_path / "cache").put(digest("one"), b"x")

    assert list((tmp_path / "elsewhere").iterdir()) == []
