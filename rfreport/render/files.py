"""The files of one report, made in memory."""

import functools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from rfreport.evaluation.results import Results
from rfreport.render.compose import compose
from rfreport.render.pdf.engine import Engine
from rfreport.render.reissue import Reissue
from rfreport.render.single_html import single_html

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class ReportFiles:
    """`warnings` name content that does not fit its page or cell."""

    files: dict[str, bytes]
    pages: int
    warnings: tuple[str, ...]


def report_files(
    results: Results, engine: Engine, cache: Path, reissue: Reissue | None = None, progress: Progress | None = None
) -> ReportFiles:
    document = compose(results, reissue=reissue)
    with ThreadPoolExecutor(1) as beside:
        # Begun once the workers have their tasks, so that it is made while this process waits for them.
        workbook = functools.cache(lambda: beside.submit(_workbook, results))

        def on_progress(done: int, total: int) -> None:
            workbook()
            if progress:
                progress(done, total)

        laid_out = engine.lay_out(document, cache, on_progress)
        files = {
            "report.pdf": laid_out.pdf,
            "report.html": single_html(document, cache, laid_out).encode(),
            "results.json": results.to_json().encode(),
            "results.xlsx": workbook().result(),
        }
    return ReportFiles(files, laid_out.pages, laid_out.warnings)


def _workbook(results: Results) -> bytes:
    from rfreport.render.workbook import workbook

    return workbook(results)
