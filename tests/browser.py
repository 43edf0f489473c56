"""Headless Chromium for tests of pages: `from browser import browser, page`.

Playwright drives the `chromium` on PATH, so it downloads no browser of its own.
"""

import pytest

from support import need_module, need_program

_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    """Closed after each module: while Playwright runs, no other test could start an event loop."""
    program = need_program("chromium")
    with need_module("playwright.sync_api").sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=_QUIET)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A fresh tab. The test fails if a script throws or the page's policy blocks it."""
    context = browser.new_context(viewport={"width": 1100, "height": 800})
    tab, problems = context.new_page(), []
    tab.on("pageerror", lambda error: problems.append(str(error)))
    tab.on("console", lambda line: "Security Policy" in line.text and problems.append(line.text))
    yield tab
    context.close()
    assert not problems
