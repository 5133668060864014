"""Chromium from PATH, driven by Playwright, and pages that record whatever a page must never do."""

import os
import re
import shutil
from contextlib import contextmanager

import pytest

_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
WIDE, TABLET, PHONE = (1400, 900), (768, 1024), (390, 800)


@contextmanager
def chromium():
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium is on PATH (Debian's package chromium)")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=found, args=_QUIET) as browser:
        yield browser


@contextmanager
def visiting(browser, url, size=WIDE, **options):
    """On leaving, there must have been no error, no dialog, and no request for anything but the page and its own."""
    with browser.new_context(viewport=dict(zip(("width", "height"), size, strict=True)), **options) as context:
        page, trouble = context.new_page(), []
        expected = re.compile(rf"{re.escape(url)}(status|preview/\w+\.svg)?")
        page.set_default_timeout(60_000)
        page.on("console", lambda message: message.type in ("error", "warning") and trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: expected.fullmatch(request.url) or trouble.append(request.url))
        page.goto(url)
        yield page
        assert trouble == []


def ready(page):
    page.wait_for_selector("body[data-ready]")
    return page


def view_box(page):
    return [float(value) for value in page.get_attribute("#paper > svg", "viewBox").split()]
