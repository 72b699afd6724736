"""Figures of the results as HTML: with their trace for report.html, and marked in a review copy if they changed."""

from collections.abc import Iterable

from markupsafe import Markup, escape

from rfreport.evaluation.records import Record, Trace
from rfreport.render import formatting
from rfreport.render.wording import word

_TONES = {
    **dict.fromkeys(("pass", "exempt", "within"), "good"),
    **dict.fromkeys(("fail", "out-of-tolerance"), "bad"),
    **dict.fromkeys(("incomplete", "evaluation-required", "missing"), "open"),
}
Limits = float | Iterable[float | None] | None


class Figures:
    def __init__(self, changed: frozenset[tuple[str, str, str]]) -> None:
        self._changed = changed
        self._traces: dict[Trace, int] = {}

    def cell(
        self,
        record: Record,
        field: str,
        decimals: int | None = None,
        digits: int = 0,
        against: Limits = None,
        css: str = "",
    ) -> Markup:
        """A table cell. A number with no `decimals` is printed without trailing zeros."""
        return self._element("td", record, field, _text(getattr(record, field), decimals, digits, against), css)

    def figure(
        self, record: Record, field: str, decimals: int | None = None, digits: int = 0, against: Limits = None
    ) -> Markup:
        """The same, within a line of text."""
        return self._element("span", record, field, _text(getattr(record, field), decimals, digits, against), "")

    def marked(self, record: Record, field: str, text: object, tag: str = "td", css: str = "") -> Markup:
        """A field that the template has put into words itself."""
        return self._element(tag, record, field, text, css)

    def verdict(self, record: Record, field: str = "verdict") -> Markup:
        code = getattr(record, field)
        return self._element("td", record, field, word(code), _TONES.get(code, ""))

    def traces(self) -> list[tuple[str, str | None, tuple[str, ...]]]:
        """Formula, rule and inputs, in the order of the `data-trace` numbers."""
        return [(trace.formula, trace.rule, trace.inputs) for trace in self._traces]

    def _element(self, tag: str, record: Record, field: str, text: object, css: str) -> Markup:
        if self._changed and (type(record).__name__, record.key, field) in self._changed:
            css = f"{css} changed".strip()
        attributes = f' class="{escape(css)}"' if css else ""
        if trace := record.traces.get(field):
            attributes += f' data-trace="{self._traces.setdefault(trace, len(self._traces))}"'
        return Markup(f"<{escape(tag)}{attributes}>{escape(text)}</{escape(tag)}>")


def _text(value: object, decimals: int | None, digits: int, against: Limits) -> object:
    if not isinstance(value, int | float):
        return formatting.given(value)
    if decimals is None:
        return formatting.plain(value, 4)
    limits = against if isinstance(against, Iterable) else (against,)
    return formatting.figure(value, decimals, digits, limits)
