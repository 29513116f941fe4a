import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import dashboard, launch_chromium, new_page


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="session")
def address():
    with dashboard() as (url, _):
        yield url


@pytest.fixture
def page(browser):
    tab = new_page(browser)
    yield tab
    tab.context.close()
