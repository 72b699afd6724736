"""Example jobs, changed in memory, and their reports as plain text."""

import html
import re
from dataclasses import replace
from functools import cache

from rfreport.evaluation.evaluate import evaluate
from rfreport.evaluation.results import Results
from rfreport.job.load import load_job
from rfreport.job.model import Job
from rfreport.render.document import Document, Part
from rfreport.resources import EXAMPLES

STYLES = ("form", "attestation", "chaptered", "brief")


@cache
def example(name: str) -> Results:
    return evaluate(load_job(EXAMPLES / name))


def with_keys(job: Job, **keys: object) -> Job:
    return replace(job, config=job.config.model_copy(update=keys))


def in_style(name: str, style: str) -> Results:
    return replace(example(name), job=with_keys(example(name).job, style=style))


def with_lab(results: Results, **changes: object) -> Results:
    return replace(results, job=replace(results.job, lab=replace(results.job.lab, **changes)))


def body(document: Document) -> str:
    return "\n".join(part.html for part in document.parts if isinstance(part, Part))


def words(markup: str) -> str:
    """What a reader sees, with single spaces, and a space between cells."""
    inline = re.sub(r"</?(?:span|b|i|a|sub|sup)\b[^>]*>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", inline)).split())


def text(document: Document) -> str:
    return words(body(document))
