"""A real Chromium. Any console message, or request that a test did not allow, fails that test."""

import shutil

import pytest


@pytest.fixture(scope="package")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if path is None:
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        playwright.expect.set_options(timeout=30_000)  # a busy machine is no failure
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def browse(browser):
    """Opens an address. The page may ask only for addresses that begin with it."""
    trouble = []

    def open_page(address, viewport, *, fake_clock=False, **options):
        page = browser.new_page(viewport=viewport, **{"reduced_motion": "reduce"} | options)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda asked: asked.url.startswith(address) or trouble.append(asked.url))
        if fake_clock:
            page.clock.install()
        page.goto(address)
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert trouble == []
