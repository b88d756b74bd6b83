"""The page in a real Chromium. Any console message or request for another file fails a test."""

import shutil

import pytest

from explanation.lessons import AWKWARD, build, example, ring, tangle
from reallocation.explanation import explain
from reallocation.explanation.subject import subject_of
from reallocation.explanation.trace import grouped, trace_of

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect

PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}

# What a viewer sees: which box each item is drawn in, and what is marked.
SEEN = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const marked = (kind, mark) => all(kind).flatMap((it, i) => (it.matches(mark) ? [i] : []));
  const walls = all(".walls").map((it) => it.getBoundingClientRect());
  const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top
    && a.bottom <= b.bottom;
  const chips = all(".item .chip").map((it) => it.getBoundingClientRect());
  return {
    place: chips.map((chip) => walls.findIndex((box) => inside(chip, box))),
    free: all(".free").map((it) => parseInt(it.textContent) || 0),
    path: marked(".edge", ".on-path"),
    moved: marked(".edge", ".moved"),
    pointer: marked(".warehouse", ".here")[0] ?? null,
  };
}"""

SPILLING_LABELS = """() => [...document.querySelectorAll(".name, .label")].filter((text) =>
  text.getBBox().width > text.parentNode.querySelector("rect").getBBox().width
).map((text) => text.textContent)"""


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if path is None:
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, tmp_path):
    trouble, file = [], tmp_path / "page.html"

    def open_page(shown, viewport=PROJECTOR, **options):
        file.write_text(shown if isinstance(shown, str) else explain(shown).html(), "utf-8")
        page = browser.new_page(viewport=viewport, **{"reduced_motion": "reduce"} | options)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda asked: asked.url == file.as_uri() or trouble.append(asked.url))
        page.clock.install()
        page.goto(file.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert trouble == []


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def as_seen(network, state):
    place = [network.target[e] if e in state.moves else network.source[e] for e in network.edges]
    marks = {"path": sorted(state.path), "moved": sorted(state.moves), "pointer": state.pointer}
    return {"place": place, "free": list(state.free), **marks}


@pytest.mark.parametrize("instance", [example("two_rings"), example("deadlock"), tangle(6, 12)])
def test_every_step_both_ways_draws_the_kernels_state(visit, instance):
    page, network = visit(instance), subject_of(instance).network
    events = grouped(trace_of(network).events)
    for event in events:
        press(page, "ArrowRight")
        assert page.evaluate(SEEN) == as_seen(network, event.after)
    for event in reversed(events):
        press(page, "ArrowLeft")
        assert page.evaluate(SEEN) == as_seen(network, event.before)


def test_case_three_shows_the_cycle_both_lists_and_its_branch(visit):
    page = visit(example("ring"))
    page.click("#next-turn")
    expect(page.locator("#case")).to_have_text("(III)")
    expect(page.locator(".edge.cycle")).to_have_count(4)
    expect(page.locator("#lists .link")).to_have_text(list("wxyzyzwx"))
    expect(page.locator("#code .taken").last).to_contain_text("return ROTATE")
    expect(page.locator("#code .taken").last).to_be_in_viewport()
    expect(page.locator("#measure b")).to_have_text("6")
    expect(page.locator("#clauses")).to_contain_text("so P is a cycle")


def test_case_three_opens_into_rotations_and_closes(visit):
    page = visit(example("ring"))
    press(page, "3", "s")
    expect(page.locator("#lists .link")).to_have_text(list("wxyzzwxy"))
    press(page, "ArrowRight")
    expect(page.locator("#lists .link")).to_have_text(list("zwxyyzwx"))
    page.uncheck("#single")
    expect(page.locator("#title")).to_have_text("Turn the cycle by 2 edges")


def test_play_pause_and_scrub(visit):
    page = visit(example("trap"))
    position = page.locator("#position")
    page.clock.pause_at(2**32)
    page.click("#forward")
    press(page, "Space")
    page.clock.run_for(3000)
    press(page, "Space")
    page.clock.run_for(3000)
    expect(position).to_have_text("3 / 8")
    page.click("#play")
    page.clock.run_for(60_000)
    expect(page.locator("#verdict")).to_have_text("Feasible in 3 moves: y, x, z.")
    expect(page.locator("#play")).to_have_text("Play")
    page.fill("#scrub", "4")
    expect(page.locator("#title")).to_have_text("Move y")
    expect(page.locator("#verdict")).to_be_hidden()
    press(page, "ArrowRight")
    expect(position).to_have_text("5 / 8")


def test_an_item_glides_when_it_moves(visit):
    page = visit(example("trap"), reduced_motion="no-preference")
    press(page, *["ArrowRight"] * 3)
    gliding = page.evaluate("""() => {
      document.getAnimations().forEach((animation) => animation.finish());
      document.getElementById("forward").click();
      return [...document.querySelectorAll(".item")].map((item) => item.getAnimations().length);
    }""")
    assert gliding == [0, 0, 1]


def test_a_learner_is_refused_deadlocks_undoes_and_solves(visit):
    page = visit(example("trap"))
    outcome, items = page.locator("#outcome"), page.locator(".item")
    page.click("#practise")
    page.locator("#choices button").nth(1).click()
    expect(outcome).to_have_text("Refused: B is full, so x cannot move there now.")
    assert page.evaluate(SEEN)["moved"] == []
    page.click("#first-fit")
    expect(outcome).to_contain_text("Deadlock")
    expect(outcome).to_contain_text("the order was wrong")
    page.click("#undo")
    for edge in (2, 1, 0):
        items.nth(edge).click()
    expect(outcome).to_contain_text("Solved")
    assert page.evaluate(SEEN)["place"] == [1, 2, 1]
    page.click("#watch")
    assert page.evaluate(SEEN)["moved"] == []


@pytest.mark.parametrize(
    ("instance", "certificate"),
    [
        (example("deadlock"), "deadlock"),
        (example("overfull"), "overfull_target"),
        (build({"A": 1, "B": 1, "C": 1}, "xAB yBC", max_moves=1), "too_few_moves"),
    ],
)
def test_an_infeasible_page_ends_at_its_certificate_in_both_modes(visit, instance, certificate):
    page = visit(instance)
    press(page, "End")
    expect(page.locator("#verdict")).to_be_in_viewport()
    expect(page.locator("#verdict")).to_contain_text(f"Infeasible ({certificate})")
    page.click("#practise")
    press(page, "ArrowRight", "ArrowRight")
    expect(page.locator("#outcome")).to_contain_text(f"Infeasible ({certificate})")


def test_a_page_with_nothing_to_move(visit):
    page = visit(build({"A": 1}, "xAA"))
    press(page, "End")
    expect(page.locator("#verdict")).to_have_text("Feasible: nothing has to move.")


def test_names_stay_text_and_fit(visit):
    page = visit(ring(len(AWKWARD), AWKWARD), PHONE)
    press(page, "3", "End")
    assert page.title().startswith("Reallocation")
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    assert set(AWKWARD[:5]) <= set(page.locator("#verdict bdi").all_text_contents())
    assert page.evaluate(SPILLING_LABELS) == []
    page.click("#practise")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


@pytest.mark.parametrize(
    ("viewport", "scheme", "paper"),
    [(PROJECTOR, "light", "rgb(255, 255, 255)"), (PHONE, "dark", "rgb(17, 21, 28)")],
)
def test_forty_items_keep_the_pointer_and_the_controls_in_view(visit, viewport, scheme, paper):
    page = visit(tangle(14, 40), viewport, color_scheme=scheme)
    page.fill("#scrub", "35")
    expect(page.locator("body")).to_have_css("background-color", paper)
    for part in (".warehouse.here", "#forward", "#case"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.95)
    assert page.evaluate("document.documentElement.scrollWidth") == viewport["width"]


def test_edges_differ_by_more_than_colour(visit):
    page = visit(example("two_rings"))
    looks = set()
    for keys in (["ArrowRight"], ["3"], ["End"]):
        press(page, *keys)
        looks |= set(
            page.locator(".edge .line").evaluate_all("""(lines) => lines.map((line) =>
              getComputedStyle(line).strokeWidth + getComputedStyle(line).strokeDasharray)""")
        )
    assert len(looks) == 4


def test_the_notebooks_frame_works(visit):
    page = visit('<meta charset="utf-8">' + explain(example("trap"))._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator("#forward").click()
    expect(frame.locator("#title")).to_have_text("Scan z")
