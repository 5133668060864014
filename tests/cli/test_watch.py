"""`rcdraft watch`, run as a user runs it."""

import http.client
import json
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager

import pytest
from browser import chromium, ready, view_box, visiting
from click.testing import CliRunner
from inspection import ROOT
from playwright.sync_api import expect

from rcdraft.cli import main
from rcdraft.export.review.server import ReviewServer
from rcdraft.members.common.assembly import Progress
from rcdraft.pipeline.preview import pictures
from rcdraft.pipeline.run import solved
from rcdraft.project.reader import load

BEAM = (ROOT / "samples/hall-beam.toml").read_text()
TABLE = "name,width (mm),depth (mm),span (m),supports.kind,supports.width (mm),live (kN/m)\n{},300,500,5,wall,200,10\n"
PATIENCE = 60


class Watch:
    def __init__(self, folder, port):
        self.folder, self.port, self.url = folder, port, f"http://127.0.0.1:{port}/"

    def get(self, path, **headers):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            return response.status, response.read()

    def until(self, path, words):
        deadline = time.monotonic() + PATIENCE
        while words.encode() not in (content := self.get(path)[1]):
            assert time.monotonic() < deadline, content[:300]
            time.sleep(0.1)

    def save(self, name, text):
        """As careful editors do, by replacing the file."""
        (draft := self.folder / "draft").write_text(text)
        draft.replace(self.folder / name)


@contextmanager
def watching(folder, text):
    (folder / "hall.toml").write_text(text)
    command = [sys.executable, "-m", "rcdraft", "watch", "hall.toml", "--no-open", "--format", "svg"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Watch(folder, int(re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1]))
            if sys.platform != "win32":
                process.send_signal(signal.SIGINT)
                assert process.wait(PATIENCE) == 0
        finally:
            process.kill()


def test_the_page_follows_the_project_keeps_its_view_and_outlasts_bad_input(tmp_path):
    expect.set_options(timeout=PATIENCE * 1000)
    with chromium() as browser, watching(tmp_path, BEAM) as watch, visiting(browser, watch.url) as page:
        ready(page).fill("#search", "B1-1")
        page.keyboard.press("Enter")
        page.click("#layers summary")
        page.get_by_label("S-GRID").uncheck()
        page.click("#sheet-in")
        page.press("#paper", "ArrowDown")
        before = view_box(page)

        watch.save("hall.toml", BEAM.replace('"60 in"', '"64 in"'))
        expect(page.locator(".member")).to_contain_text('18" x 64"')
        assert view_box(ready(page)) == pytest.approx(before)
        expect(page.locator("#inspector h2")).to_have_text("B1-1")
        expect(page.locator('[data-layer="S-GRID"]')).to_be_hidden()

        watch.save("hall.toml", BEAM.replace('"60 in"', '"<b>deep</b>"'))
        expect(page.locator("#live")).to_contain_text(re.compile(r"last good drawing\.\s+hall.toml:\d+.*<b>deep</b>"))
        expect(page.locator("#paper")).to_contain_text('18" x 64"')
        page.get_by_role("tab", name="Calculations").click()
        page.evaluate("document.getElementById('record-pages').scrollTop = 400")

        watch.save("hall.toml", BEAM)
        expect(page.locator(".member")).to_contain_text('18" x 60"')
        assert ready(page).evaluate("document.getElementById('record-pages').scrollTop") == 400
        expect(page.locator("#live")).to_be_hidden()


def test_tables_and_styles_are_watched_even_before_they_exist(tmp_path):
    text = BEAM.replace("[project]", '[project]\ntables = ["data/beams.csv"]\nstyle = "office.toml"')
    with watching(tmp_path, text) as watch:
        watch.until("/status", "there is no file")
        assert b"Nothing has been drawn yet" in watch.get("/")[1]
        watch.save("office.toml", 'extend = "us"\n')
        (tmp_path / "data").mkdir()
        watch.save("data/beams.csv", TABLE.format("Lintel"))
        watch.until("/", "Lintel")
        watch.save("data/beams.csv", TABLE.format("Ridge"))
        watch.until("/", "Ridge")
        watch.save("office.toml", 'extend = "us"\n[sheets]\nprefix = "RC-"\n')
        watch.until("/", "RC-101")
        watch.until("/status", '"busy": false')
        assert (tmp_path / "hall-drawings/sheets/RC-101.svg").is_file()
        # Its own output, and files that the project does not name, start no build.
        time.sleep(0.3)
        settled = json.loads(watch.get("/status")[1])
        watch.save("other.toml", "")
        time.sleep(1.5)
        assert json.loads(watch.get("/status")[1]) == settled


def test_it_serves_only_its_own_output_and_only_by_its_own_name(tmp_path):
    with watching(tmp_path, BEAM) as watch:
        watch.until("/", "Calculations")
        watch.until("/status", '"busy": false')
        (tmp_path / "hall-drawings/private.txt").write_text("not rcdraft's")
        assert watch.get("/sheets/S-101.svg") == (200, (tmp_path / "hall-drawings/sheets/S-101.svg").read_bytes())
        for path in ("/private.txt", "/hall.toml", "/../hall.toml", "/%2e%2e/hall.toml", "/sheets/"):
            assert watch.get(path)[0] == 404
        assert watch.get("/", Host=f"localhost:{watch.port}")[0] == 200
        for host in ("drawings.example", f"drawings.example:{watch.port}", "127.0.0.1", ""):
            assert [watch.get(path, Host=host)[0] for path in ("/", "/status")] == [403, 403]


def test_it_listens_on_the_loopback_address_alone():
    with ReviewServer(0, "hall.toml") as server:
        assert server.socket.getsockname()[0] == "127.0.0.1"


def test_a_missing_project_or_a_taken_port_is_bad_input(tmp_path):
    project = tmp_path / "hall.toml"
    run = CliRunner().invoke(main, ["watch", str(project), "--no-open"])
    assert run.exit_code == 2 and "cannot be read" in run.output
    project.write_text(BEAM)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = CliRunner().invoke(main, ["watch", str(project), "--no-open", "--port", str(taken.getsockname()[1])])
    assert run.exit_code == 2 and "cannot be used" in run.output


def test_framing_plans_are_shown_before_any_member_is_detailed():
    project, heard, shown = load(ROOT / "samples/hall.toml"), [], []

    def look_on(plans):
        shown.extend(pictures(project, plans))
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solved(project, Progress(lambda doing, *_: heard.append(doing), look_on))
    assert heard == ["Finding sizes"]
    with ReviewServer(0, "hall") as server, chromium() as browser:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with visiting(browser, server.url) as page:
            server.previewing(shown)
            expect(page.locator("#previews img")).to_be_visible(timeout=PATIENCE * 1000)
            server.refused(["a fault"])
            expect(page.locator("#previews")).to_be_hidden(timeout=PATIENCE * 1000)
        server.shutdown()
    assert len(shown) == 1 and "FRAMING PLAN: ROOF" in shown[0] and 'B1 (18" x 60")' in shown[0]
