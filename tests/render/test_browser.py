"""The traces of report.html, worked by real mouse and key events in Chromium."""

import json
import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest

from rfreport.render.compose import compose
from rfreport.render.pdf.engine import Engine
from rfreport.render.single_html import single_html
from tests.render.reports import in_style

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--remote-debugging-pipe"),
)
pytestmark = pytest.mark.skipif(not CHROMIUM or os.name != "posix", reason="needs chromium on PATH")


class Tab:
    """The DevTools protocol over the browser's pipes: JSON messages, each ended by a zero byte."""

    def __init__(self, process, url):
        self._process, self._count, self._session = process, 0, {}
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", flatten=True, **target)
        self.send("Page.enable")
        self.send("Page.navigate", url=url)
        while not self.value("location.protocol == 'file:' && document.readyState == 'complete'"):
            pass

    def send(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while (reply := self._receive()).get("id") != self._count:
            pass
        return reply.get("result", {})

    def _receive(self):
        data = bytearray()
        while (byte := self._process.stdout.read(1)) != b"\0":
            assert byte, "the browser has gone"
            data += byte
        return json.loads(data)

    def value(self, expression):
        return self.send("Runtime.evaluate", expression=expression, returnByValue=True).get("result", {}).get("value")

    def press(self, key, code):
        for kind in ("keyDown", "keyUp"):
            self.send("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code)

    def click(self, element):
        x, y = self.value(
            f"{element}.scrollIntoView({{block: 'center'}});"
            f"var box = {element}.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2]"
        )
        for kind in ("mousePressed", "mouseReleased"):
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def trace(self):
        return self.value(
            "var panel = document.getElementById('trace'); panel.checkVisibility() ? panel.innerText : ''"
        )


@contextmanager
def opened(page, profile):
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    # Chromium takes its pipes as descriptors 3 and 4.
    shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
    command = [*shell, CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={profile}"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield Tab(process, page.as_uri())
        finally:
            process.terminate()


def test_a_figure_shows_its_formula_rule_and_inputs(tmp_path):
    document = compose(in_style("ble-exemption", "brief"))
    page = tmp_path / "report.html"
    laid_out = Engine(workers=0).lay_out(document, tmp_path)
    page.write_text(single_html(document, tmp_path, laid_out), encoding="utf-8")
    limit = "[...document.querySelectorAll('[data-trace]')].find((figure) => figure.textContent == '9.60')"
    with opened(page, tmp_path / "profile") as tab:
        assert tab.trace() == ""
        tab.click(limit)
        shown = tab.trace()
        assert "3.0 × 5 mm / √2.44 GHz" in shown
        assert "KDB 447498 D01 v06, 4.3.1" in shown
        assert "job.yaml:" in shown
        gap = tab.value(
            f"document.getElementById('trace').getBoundingClientRect().top - {limit}.getBoundingClientRect().bottom"
        )
        assert 0 < gap < 10

        tab.press("Escape", 27)
        assert tab.trace() == ""
        tab.press("Tab", 9)
        tab.press("Enter", 13)
        assert "3.683 / 9.603" in tab.trace()
        tab.press(" ", 32)
        assert tab.trace() == ""
