"""Every test here runs in the system's Chromium and in its Firefox. `-k firefox` picks one."""

import functools
import os
import shutil

import pytest
from browsing import LAPTOP
from playwright.sync_api import expect, sync_playwright
from support import bundled

from lossrev.render.html import render

expect.set_options(timeout=30_000)  # a busy machine is slow, and no test here is about speed

# Beyond what Playwright turns off. The pages are local files, so no name need ever be looked up.
_QUIET_FIREFOX = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.trr.mode": 5,
    "dom.push.connection.enabled": False,
    "browser.region.network.url": "",
    "browser.topsites.contile.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


def _chromium(playwright, program):
    no_names = "--host-resolver-rules=MAP * ~NOTFOUND"
    return playwright.chromium.launch(executable_path=program, args=[no_names])


def _firefox(playwright, program):
    """This channel drives an ordinary Firefox, by WebDriver BiDi."""
    return playwright.firefox.launch(
        channel="moz-firefox",
        executable_path=program,
        firefox_user_prefs=_QUIET_FIREFOX,
        env={**os.environ, "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"},  # or it ignores the server above
    )


_BROWSERS = {"chromium": ("chromium", _chromium), "firefox": ("firefox-esr", _firefox)}


@pytest.fixture(scope="session")
def browsers():
    """Starts each browser once, when a test first needs it."""
    with sync_playwright() as playwright:

        @functools.cache
        def started(name):
            program, launch = _BROWSERS[name]
            if not shutil.which(program):
                pytest.skip(f"needs the program {program}")
            return launch(playwright, shutil.which(program))

        yield started


@pytest.fixture(params=_BROWSERS)
def browser(request, browsers):
    return browsers(request.param)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The page of a bundled folder, written once."""
    return functools.cache(
        lambda name: bundled(name).build(tmp_path_factory.mktemp("page"), ["html"])[0]
    )


@pytest.fixture
def visit(browser, built, tmp_path):
    """Opens a bundled folder, by name, or a document. A test fails if the console says anything."""
    context, said = browser.new_context(offline=True), []

    def open_page(address="", document="2008", size=LAPTOP):
        if isinstance(document, str):
            path = built(document)
        else:
            path = tmp_path / f"page-{len(context.pages)}.html"
            path.write_bytes(render(document))
        page = context.new_page()
        page.set_viewport_size(size)
        page.on("console", lambda message: said.append(message.text))
        page.on("pageerror", lambda error: said.append(str(error)))
        page.goto(path.as_uri() + address)
        return page

    yield open_page
    context.close()
    assert said == []
