"""The page in headless Chromium, opened from a file. Any error, dialog or request fails the test."""

import os
import shutil
from dataclasses import replace

import pytest

from tests.explain.explaining import DIAMOND, WALLED, explained, instance, page_of
from upe_ref import Instance
from upe_ref.model.drawing import Drawing, Edge

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")]


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET, chromium_sandbox=not root)


@pytest.fixture
def visit(browser, tmp_path):
    path, troubles = tmp_path / "report.html", []
    context = browser.new_context(offline=True)

    def visit(html, width=1280):
        path.write_text(html, encoding="utf-8")
        tab = context.new_page()
        tab.set_viewport_size({"width": width, "height": 800})
        for event in ("console", "pageerror", "dialog"):
            tab.on(event, lambda trouble: troubles.append(str(trouble)))
        tab.on("request", lambda request: request.url == path.as_uri() or troubles.append(request.url))
        tab.goto(path.as_uri())
        return tab

    visit.troubles = troubles
    yield visit
    context.close()
    assert troubles == []


def strips(tab, role):
    return tab.eval_on_selector_all(f".strip.{role}", "all => all.map(strip => Number(strip.dataset.strip))")


def test_choosing_a_step_by_mouse_and_keyboard(visit):
    explanation = explained(instance(WALLED, "a>d b>c"), "dp")
    (failure,) = explanation.answer.certificate["refutation"]["failures"]
    face = [strip.number for strip in explanation.decomposition.faces[failure["face"]]]
    tab = visit(page_of(explanation))
    assert "cannot be drawn here" in tab.inner_text("#outcome")
    assert tab.inner_text("#kept-title").strip() == "Kept records: none"

    tab.click("#step-0")
    assert (strips(tab, "here"), strips(tab, "main")) == ([face[1]], [])
    assert tab.is_visible("#corner")
    for index, step in enumerate(failure["steps"]):
        assert tab.inner_text("#step-title").startswith(f"Step {index}: {step['kind']}, in strip ")
        assert tab.locator("#kept tbody").count() == len(step["kept"])
        assert tab.locator("#rejected .reason").count() == len(step.get("rejected", []))
        tab.keyboard.press("ArrowDown")
    assert (strips(tab, "here"), strips(tab, "main")) == (face[-1:], face[1:-1])
    assert tab.get_attribute("#steps", "aria-activedescendant") == f"step-{index}"

    tab.click("#operands .main")
    assert tab.inner_text("#step-title").startswith(f"Step {index - 1}:")
    tab.keyboard.press("Home")
    assert tab.get_attribute("#step-0", "aria-selected") == "true"
    tab.uncheck('[data-layer="missing"]')
    tab.click(f'.strip[data-strip="{face[3]}"]')
    assert strips(tab, "here") == [face[3]]


def test_runs_layers_and_zoom(visit):
    tab = visit(page_of(explained(instance(WALLED, "a>d x>c"))))
    assert tab.inner_text(".verdict") == "YES"
    seen = set()
    for index in range(2):
        tab.select_option("#run", str(index))
        assert "can be drawn here" in tab.inner_text("#outcome")
        seen.add(tab.get_attribute(".strip.here", "data-face"))
    assert seen == {"1", "2"}

    def fills():
        return tab.eval_on_selector_all(
            ".strip", "all => all.map(s => [s.dataset.face, getComputedStyle(s).fill])"
        )

    tab.check("#by-face")
    assert len({tuple(pair) for pair in fills()}) == len({fill for _, fill in fills()}) == 4
    assert tab.is_visible("#tree")
    tab.uncheck('[data-layer="tree"]')
    assert not tab.is_visible("#tree")
    width = tab.locator("#viewport > svg").bounding_box()["width"]
    tab.click("#zoom-in")
    assert tab.locator("#viewport > svg").bounding_box()["width"] == pytest.approx(2 * width, abs=1)


def test_names_stay_text_also_in_a_narrow_window(visit):
    odd = {
        "a": "<script>alert(1)</script>",
        "d": "</script><img src=x onerror=alert(2)>",
        "b": "\"'&amp; $script <!--",
        "c": "\N{HEBREW LETTER ALEF}\N{HEBREW LETTER BET}",
        "A": "\N{ARABIC LETTER AIN}\N{ARABIC LETTER REH}",
        "s": "\u202e</title></svg>\u2069",
    }
    plain = instance(WALLED, "a>d b>A A>c")

    def renamed(edges):
        return tuple(Edge(odd.get(edge.tail, edge.tail), odd.get(edge.head, edge.head)) for edge in edges)

    points = {odd.get(name, name): point for name, point in plain.drawn.vertices.items()}
    whole = Instance(Drawing(points, renamed(plain.drawn.edges)), (odd["A"],), renamed(plain.missing_edges))
    tab = visit(page_of(explained(replace(whole, notes=(odd["d"],))), odd["d"]), width=380)
    assert tab.title() == f"NO: {odd['d']}"
    assert tab.locator("#paths bdi").all_text_contents() == [odd[name] for name in "adbAc"]
    assert tab.inner_text("#notes") == odd["d"]
    assert "\\u202e</title></svg>\\u2069" in tab.inner_text("#reasons")
    lefts = [name.bounding_box()["x"] for name in tab.locator("#paths bdi").all()]
    assert lefts[3] < lefts[4]
    names = set()
    for row in tab.locator("#steps li").all():
        row.dispatch_event("click")
        names.update(tab.locator("#step bdi").all_text_contents())
        assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert names == {odd[name] for name in "adbAc"}
    assert (tab.locator("script").count(), tab.locator("img").count()) == (2, 0)


def test_the_policy_lets_no_other_script_run(visit):
    html = page_of(explained(instance(DIAMOND, "l>r")))
    tab = visit(html.replace("</body>", "<script>document.title = 'ran'</script></body>"))
    assert tab.title() == "YES: a title"
    assert "Content Security Policy" in visit.troubles.pop()


def test_a_page_without_tables_still_shows_faces_and_strips(visit):
    tab = visit(page_of(explained(instance(({**DIAMOND[0], "z": (2, 2)}, DIAMOND[1]), "z>t"))))
    assert "not connected" in tab.inner_text("#remarks")
    assert not tab.is_visible("#tables")
    assert tab.locator("#face-labels text").all_text_contents() == ["outer", "1"]
    assert tab.is_visible("#gates")
