"""The pages in headless Chromium. With COMMUTANT_BROWSER_TESTS set, a missing one is a failure."""

import importlib.util
import json
import os
import shutil

import pytest

import commutant
from commutant.reports.html.formulas import Typesetter

pytestmark = [pytest.mark.slow, pytest.mark.browser]

HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None or importlib.util.find_spec("playwright") is None:
        stop = pytest.fail if "COMMUTANT_BROWSER_TESTS" in os.environ else pytest.skip
        stop("needs chromium on PATH, and playwright from the dependency group ci")
    from playwright.sync_api import sync_playwright

    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        # Without the sandbox, Playwright passes --no-sandbox, which only root needs.
        yield playwright.chromium.launch(executable_path=path, chromium_sandbox=not is_root)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens the one page in tmp_path. Another request, an error or an alert fails the test."""
    page, requests, faults = browser.new_page(offline=True), [], []
    page.set_default_timeout(10_000)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", faults.append)
    page.on("console", lambda message: faults.append(message.text))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))

    def open_page():
        (path,) = tmp_path.glob("*.html")
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert faults == []
    assert requests == [path.as_uri() for path in tmp_path.glob("*.html")]


def hostile_workflow(folder):
    path = folder / "cases.toml"
    path.write_text(f'[[case]]\nname = {json.dumps(HOSTILE)}\nansatz = "D^2 + a/x^2"\nlevel = 3\n')
    return path


def test_a_basis_is_typeset_when_it_is_opened(visit, tmp_path):
    result = commutant.run("elliptic", 3, 4, cache=False, out=tmp_path).to_dict()
    page = visit()
    component = page.locator("#component-0")
    assert component.locator("summary math").first.is_visible()
    assert component.locator(".centralizer math").count() == 0
    component.locator("summary").click()
    line = component.locator(".centralizer [data-math]").nth(1)
    line.locator("math").first.wait_for()
    math, element = Typesetter(), result["components"][0]["centralizer"]["basis"][0]
    expected = math.shown(
        math.equation(math.formula("G1"), "=", math.operator(element["coefficients"]))
    )
    assert line.text_content() == expected.striptags()
    assert page.locator("#component-1 .centralizer math").count() == 0


def test_a_large_page_leads_from_the_plot_and_the_table_to_a_basis(visit, tmp_path):
    result = commutant.run("rational", 7, 8, cache=False, out=tmp_path)
    page, last = visit(), len(result.components) - 1
    assert page.locator(".dot").count() == last + 1
    assert page.locator(".component math").count() == 0
    page.hover('tr[data-family="1"]')
    assert page.locator(".dot:not(.faint)").count() == page.locator("#family-1 .component").count()
    page.click(f'.dot[data-component="{last}"]')
    basis = page.locator(f"#component-{last} .centralizer math").first
    assert 0 <= basis.bounding_box()["y"] < page.viewport_size["height"]
    page.click('a[href="#family-2"]')
    assert page.locator("#family-2 .component summary math").first.is_visible()
    page.click(".families summary")
    page.locator(".families details .relations math").last.wait_for()


@pytest.mark.parametrize("write", [commutant.run_workflow, commutant.conjecture])
def test_a_hostile_name_stays_text(visit, tmp_path, write):
    write(hostile_workflow(tmp_path), cache=False, out=tmp_path)
    page = visit()
    assert HOSTILE in page.title()
    assert HOSTILE in page.inner_text("main")
    assert page.locator("img").count() == 0


def test_a_cell_of_the_grid_opens_its_points(visit, tmp_path):
    commutant.conjecture("rational", 3, "4..5", cache=False, out=tmp_path)
    page = visit()
    page.locator(".grid .holds").last.click()
    assert page.locator("#case-1 tbody math").first.is_visible()
    assert page.locator("#case-0 math").count() == 0


def test_a_narrow_window_needs_no_sideways_scrolling(visit, tmp_path):
    commutant.run("elliptic", 3, 7, cache=False, out=tmp_path)
    page = visit()
    page.set_viewport_size({"width": 360, "height": 700})
    page.locator(".component summary").last.click()
    page.locator(".centralizer math").first.wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_grid_of_many_levels_fits_a_laptop(visit, tmp_path):
    commutant.conjecture("rational", 2, "1..27", cache=False, out=tmp_path)
    page = visit()
    page.set_viewport_size({"width": 1366, "height": 768})
    overflow = "boxes => boxes.map(box => box.scrollWidth - box.clientWidth)"
    assert page.locator(".scrolls:has(.grid)").evaluate_all(overflow) == [0, 0]


def test_the_bands_are_drawn(visit, tmp_path):
    commutant.centralizer("-D^2 + 2*wp(x, 4, 0)", spectrum=True, cache=False, out=tmp_path)
    finite, infinite = (band.bounding_box() for band in visit().locator(".band").all())
    assert 0 < finite["x"] + finite["width"] < infinite["x"]
