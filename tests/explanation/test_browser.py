"""The page in a real Chromium."""

import random
from itertools import permutations

import pytest

from explanation.lessons import (
    AWKWARD,
    FORTY_ITEMS,
    LAPTOP,
    PHONE,
    PROJECTOR,
    answer_with,
    build,
    example,
    long,
    ring,
    tangle,
)
from reallocation import Instance, Item, load
from reallocation.explanation import explain
from reallocation.explanation.lab import START
from reallocation.explanation.subject import subject_of
from reallocation.explanation.trace import grouped, trace_of
from reallocation_core.invariant import INVARIANT
from reallocation_spec.network import can_move, is_plan

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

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
    numbers: all(".number").map((it) => (it.getBoundingClientRect().width ? it.textContent : "")),
    coins: all(".tag .coin").filter((it) => it.getBoundingClientRect().width).length,
    cells: all("#cells .chip:not(.unused, .past)").map((it) => it.textContent),
    path: marked(".edge", ".on-path"),
    moved: marked(".edge", ".moved"),
    pointer: marked(".warehouse", ".here")[0] ?? null,
  };
}"""

SPILLING_LABELS = """() => [...document.querySelectorAll(".name, .label")].filter((text) =>
  text.getBBox().width > text.parentNode.querySelector("rect").getBBox().width
).map((text) => text.textContent)"""

LABEL_PIXELS = """() => parseFloat(getComputedStyle(document.querySelector(".label")).fontSize)
  * document.getElementById("network").getScreenCTM().a"""

TWO_FRAMES = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture
def visit(browse, tmp_path):
    def open_page(shown, viewport=PROJECTOR, **options):
        file = tmp_path / "page.html"
        file.write_text(shown if isinstance(shown, str) else explain(shown).html(), "utf-8")
        return browse(file.as_uri(), viewport, **options)

    return open_page


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def as_seen(subject, state):
    network, edges = subject.network, subject.network.edges
    return {
        "place": [network.target[e] if e in state.moves else network.source[e] for e in edges],
        "free": list(state.free),
        "numbers": [str(state.path.index(e) + 1) if e in state.path else "" for e in edges],
        "coins": state.measure,
        "cells": [subject.items[e] for e in state.path],
        "path": sorted(state.path),
        "moved": sorted(state.moves),
        "pointer": state.pointer,
    }


def answer(page, label):
    page.locator("#answers").get_by_role("button", name=label, exact=True).click()


@pytest.mark.parametrize(
    "instance",
    [example("ring"), *map(long, [example("two_rings"), example("deadlock"), tangle(6, 13)])],
)
def test_each_step_is_drawn_before_and_after_as_the_kernel_had_it(visit, instance):
    page, subject = visit(instance), subject_of(instance)
    *events, end = grouped(trace_of(subject.network).events)
    for event in events:
        press(page, "ArrowRight")
        assert page.evaluate(SEEN) == as_seen(subject, event.before)
        assert page.inner_text("#why").startswith(subject.warehouse(event.before.pointer))
        press(page, "ArrowRight")
        assert page.evaluate(SEEN) == as_seen(subject, event.after)
    press(page, "ArrowRight")
    assert page.evaluate(SEEN) == as_seen(subject, end.after)
    press(page, "ArrowLeft", "ArrowLeft")
    assert page.evaluate(SEEN) == as_seen(subject, events[-1].before)


@pytest.mark.parametrize("viewport", [PROJECTOR, long(PHONE)])
def test_it_opens_with_the_problem_and_the_rules(visit, viewport):
    page = visit(example("ring"), viewport)
    for part in [page.get_by_text("The Vacancy Rule."), *page.locator("#rules li").all()]:
        expect(part).to_be_in_viewport(ratio=1)
    expect(page.locator("#rules li")).to_have_count(4)
    expect(page.locator("#clauses")).to_be_hidden()
    page.click("#invariant summary")
    expect(page.locator("#clauses li:visible")).to_have_count(len(INVARIANT))


@pytest.mark.long
def test_case_three_draws_the_count_where_the_pointer_is(visit):
    page = visit(load(START))
    page.locator("#measure").evaluate("it => it.scrollIntoView(false)")
    assert page.locator("#proof").evaluate("it => it.scrollTop") > 0
    page.click("#next-turn")
    expect(page.locator("#rules [aria-current=true]")).to_have_attribute("data-rule", "(III)")
    expect(page.locator(".warehouse.here .name")).to_have_text("A")
    expect(page.locator("#count")).to_be_in_viewport(ratio=1)
    expect(page.locator("#count-title")).to_contain_text("count at A")
    expect(page.locator("#count .box")).to_have_text(["spr", "s??", "squ"])
    expect(page.locator("#count .spilt")).to_have_count(1)
    expect(page.locator("#count .sum")).to_have_text(
        [
            "1 arrived + 2 leaving = 3",
            "1 arrived + 3 entering = 4 > 3",
            "1 arrived + 2 entering = 3",
        ]
    )
    expect(page.locator("#case_three_yields_cycle .reason")).to_contain_text("= 4 would end in")
    expect(page.locator("#problem small")).to_be_in_viewport()
    expect(page.locator("#problem small")).to_contain_text("and would fit at the end")
    assert sorted(page.locator(".tag.active .label").all_text_contents()) == ["t", "u"]
    expect(page.locator("#path-before .filled")).to_have_text(["t", "u"])
    press(page, "ArrowRight")
    assert sorted(page.locator(".tag.active .label").all_text_contents()) == ["t", "u"]
    expect(page.locator("#count")).to_be_in_viewport(ratio=1)
    expect(page.locator("#count-title")).to_contain_text("count at A, before rotating")
    expect(page.locator("#what")).to_contain_text("P now ends at C")
    expect(page.locator(".warehouse.here .name")).to_have_text("C")
    expect(page.locator(".warehouse.was .name")).to_have_text("A")


@pytest.mark.long
def test_the_kernels_variables_stand_beside_the_branch_taken(visit):
    page = visit(example("ring"))
    press(page, "3", "ArrowRight")
    expect(page.locator("#story .chip")).to_have_text(list("wxyzyzwx"))
    expect(page.locator("#variables mark")).to_have_text(["pointer = C", "lo = 2", "hi = 6"])
    expect(page.locator("#cells li > b")).to_have_text(["", "", "lo", "", "mid", "", "hi", "", ""])
    expect(page.locator("#measure")).to_contain_text(
        "2 unrotated on P + 1 \N{MULTIPLICATION SIGN} 2"
    )
    expect(page.locator("#measure b")).to_have_text("6")
    expect(page.locator("#clauses")).to_contain_text("so P is a cycle")
    page.locator(".keys").scroll_into_view_if_needed()
    expect(page.locator("#code .taken").last).to_contain_text("return ROTATE")
    expect(page.locator("#code .taken").last).to_be_in_viewport()
    expect(page.locator("#variables")).to_be_in_viewport()


def test_on_a_laptop_the_marked_code_stays_in_view_through_case_three(visit):
    page = visit(example("ring"), LAPTOP)
    page.fill("#scrub", "7")
    page.locator("#code").scroll_into_view_if_needed()
    for case in ("(I)", "(III)", "(III)", "(II)"):
        press(page, "ArrowRight")
        assert page.inner_text("#case") == case
        for line in (page.locator(".taken").first, page.locator(".taken").last):
            expect(line).to_be_in_viewport(ratio=0.9)


def test_on_a_phone_the_deadlock_can_be_read_and_zoom_is_beside_it(visit):
    page = visit(example("deadlock"), PHONE)
    press(page, "3")
    expect(page.locator("#zoom")).to_be_in_viewport(ratio=1)
    expect(page.locator(".warehouse.here")).to_be_in_viewport(ratio=0.95)
    assert page.evaluate(LABEL_PIXELS) > 12
    page.click("#zoom")
    press(page, "ArrowRight")
    page.evaluate(TWO_FRAMES)
    expect(page.locator("#network .drawing")).to_be_in_viewport(ratio=1)


@pytest.mark.long
@pytest.mark.parametrize("viewport", [LAPTOP, {"width": 1000, "height": 600}, PHONE])
def test_forty_items_can_be_read_however_the_attempt_goes(visit, viewport):
    page = visit(load(FORTY_ITEMS), viewport)
    page.click("#practise")
    page.evaluate(TWO_FRAMES)
    at_first = page.evaluate(LABEL_PIXELS)
    page.locator("#first-fit").evaluate("it => { while (!it.disabled) it.click(); }")
    expect(page.locator("#standing")).to_contain_text("Deadlock")
    assert page.evaluate(LABEL_PIXELS) >= at_first > 10.5
    for _ in ("folded", "open"):
        page.evaluate(TWO_FRAMES)
        page.evaluate(TWO_FRAMES)
        assert page.evaluate(LABEL_PIXELS) > 9
        page.click("#problem summary")


def test_a_move_out_of_turn_is_told_of_the_item_that_moves(visit):
    without_case_three = answer_with("search:A I:w I:x I:y I:z II:x II:w II:z II:y IV")
    page = visit(explain(example("ring"), trace=without_case_three).html())
    expect(page.locator("#title")).to_have_text("Move x")
    assert page.locator("#why bdi").all_text_contents() == ["A", "x"]


@pytest.mark.long
def test_case_three_opens_into_rotations_and_closes(visit):
    page = visit(example("ring"))
    press(page, "3", "s", "ArrowRight")
    expect(page.locator("#story .chip")).to_have_text(list("wxyzzwxy"))
    press(page, "ArrowRight")
    expect(page.locator("#count-title")).to_contain_text("count at D")
    page.uncheck("#single")
    expect(page.locator("#title")).to_have_text("Rotate P by 2 edges")


def test_predict_gives_nothing_away_and_says_why_an_answer_is_wrong(visit):
    page = visit(example("ring"))
    reply = page.locator("#reply")
    page.click("#predict")
    press(page, "3")
    spoilers = "[aria-current=true], .taken, .cycle.edge, .active, .reason:not(:empty)"
    expect(page.locator(spoilers)).to_have_count(0)
    expect(page.locator("#why")).to_have_text("The pointer is at A.")
    expect(page.locator("#count")).to_be_hidden()
    for rule, why in ("(I)", "A is finished"), ("(II)", "A is full"), ("(IV)", "P is not empty"):
        answer(page, rule)
        expect(reply).to_contain_text(f"Not {rule}. {why}")
    answer(page, "(III)")
    expect(page.locator("#count")).to_be_visible()
    expect(page.locator("#question")).to_contain_text("after all the rotations")
    answer(page, "D")
    expect(reply).to_contain_text("No. The pointer steps back along P")
    expect(page.locator(".warehouse.here .name")).to_have_text("A")
    page.locator(".warehouse .name").nth(2).click()
    expect(reply).to_contain_text("Right.")
    expect(page.locator(".warehouse.here .name")).to_have_text("C")
    press(page, "s")
    answer(page, "(III)")
    expect(page.locator("#question")).to_contain_text("after one rotation")


@pytest.mark.long
def test_a_whole_run_can_be_predicted(visit):
    page = visit(example("trap"), PHONE)
    page.click("#predict")
    for step in ("I A", "I B", "I A", "II B", "II A", "II C", "IV nowhere"):
        rule, pointer = step.split()
        answer(page, f"({rule})")
        answer(page, pointer)
        press(page, "ArrowRight")
    expect(page.locator("#verdict")).to_contain_text("Feasible")


@pytest.mark.long
def test_play_pause_and_scrub(visit):
    page = visit(example("trap"), fake_clock=True)
    position = page.locator("#position")
    page.clock.pause_at(2**32)
    page.click("#forward")
    press(page, "Space")
    page.clock.run_for(3000)
    press(page, "Space")
    page.clock.run_for(3000)
    expect(position).to_have_text("2 / 8")
    page.click("#play")
    page.clock.run_for(60_000)
    expect(page.locator("#verdict")).to_have_text("Feasible in 3 moves: y, x, z.")
    expect(page.locator("#play")).to_have_text("Play")
    page.fill("#scrub", "8")
    expect(page.locator("#title")).to_have_text("Move y")
    expect(page.locator("#verdict")).to_be_hidden()
    press(page, "ArrowRight")
    expect(position).to_have_text("5 / 8")


@pytest.mark.long
def test_an_item_glides_when_it_moves(visit):
    page = visit(example("trap"), reduced_motion="no-preference")
    press(page, *["ArrowRight"] * 7)
    gliding = page.evaluate("""() => {
      document.getAnimations().forEach((animation) => animation.finish());
      document.getElementById("forward").click();
      return [...document.querySelectorAll(".item")].map((item) => item.getAnimations().length);
    }""")
    assert gliding == [0, 0, 1]


def test_a_learner_is_refused_deadlocks_undoes_and_solves(visit):
    page = visit(example("trap"))
    outcome, items = page.locator("#standing"), page.locator(".item")
    page.click("#practise")
    page.locator("#choices button").nth(1).click()
    expect(outcome).to_have_text("Refused: B is full, so x cannot move there now.")
    assert page.evaluate(SEEN)["moved"] == []
    page.click("#first-fit")
    expect(outcome).to_contain_text("Deadlock")
    expect(outcome).to_contain_text("The fatal move was move 1: z to A.")
    expect(outcome).to_contain_text("that x and y must move between")
    page.click("#undo")
    for edge in (2, 1, 0):
        items.nth(edge).click()
    expect(outcome).to_contain_text("Solved")
    assert page.evaluate(SEEN)["place"] == [1, 2, 1]
    page.click("#watch")
    assert page.evaluate(SEEN)["moved"] == []


@pytest.mark.long
def test_the_fatal_move_is_the_first_after_which_no_order_works(visit):
    instance = build({"A": 2, "B": 1, "C": 1, "D": 1, "E": 1, "F": 2}, "xAB yBA zCA uDC vEF wFE")
    page, network, chance = visit(instance), instance.network, random.Random(0)
    choices, fatal_moves = page.locator("#choices button"), set()

    def can_be_finished(moves):
        orders = (moves + list(rest) for rest in permutations(set(network.edges) - set(moves)))
        return any(is_plan(network, [(e, network.target[e]) for e in order]) for order in orders)

    page.click("#practise")
    for _ in range(8):
        place, moves = list(network.source), []
        press(page, "Home")
        while legal := [e for e in network.edges if can_move(network, place, e, network.target[e])]:
            moves.append(edge := chance.choice(legal))
            place[edge] = network.target[edge]
            choices.nth(edge).dispatch_event("click")
        if len(moves) == len(place):
            expect(page.locator("#go-back")).to_be_hidden()
            continue
        sound = max(count for count in range(len(moves)) if can_be_finished(moves[:count]))
        named = f"move {sound + 1}: {instance.item_ids[moves[sound]]} to"
        expect(page.locator("#standing")).to_contain_text(named)
        page.click("#go-back")
        assert page.evaluate(SEEN)["moved"] == sorted(moves[:sound])
        fatal_moves.add(sound)
    assert len(fatal_moves) > 1


@pytest.mark.parametrize(
    ("instance", "certificate"),
    [
        (example("deadlock"), "a deadlock"),
        long(example("overfull"), "C would end with"),
        long(build({"A": 1, "B": 1, "C": 1}, "xAB yBC", max_moves=1), "it takes at least 2 moves"),
    ],
)
def test_an_infeasible_page_ends_at_its_certificate_in_both_modes(visit, instance, certificate):
    page = visit(instance)
    press(page, "End")
    expect(page.locator("#verdict")).to_be_in_viewport()
    expect(page.locator("#verdict")).to_contain_text(f"Infeasible: {certificate}")
    page.click("#practise")
    press(page, "ArrowRight", "ArrowRight")
    expect(page.locator("#standing")).to_contain_text(f"Infeasible: {certificate}")


@pytest.mark.long
def test_names_stay_text_in_a_finding_and_in_the_judges_words(visit):
    names = AWKWARD[:3]
    full = Instance(dict.fromkeys(names, 1), map(Item, names, names, names[1:] + names[:1]))
    answer = {"verdict": "feasible", "moves": [], "trace": []}
    page = visit(explain(full, trace=answer).html())
    for name in names:
        expect(page.locator("#verdict")).to_contain_text(f"{name}: {name} -> ")
    expect(page.locator("#verdict code")).to_have_text("run_reaches_the_end")


@pytest.mark.long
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
    [long(PROJECTOR, "light", "rgb(255, 255, 255)"), (PHONE, "dark", "rgb(17, 21, 28)")],
)
@pytest.mark.long
def test_forty_items_keep_the_pointer_and_the_controls_in_view(visit, viewport, scheme, paper):
    page = visit(tangle(14, 40), viewport, color_scheme=scheme)
    page.fill("#scrub", "51")
    expect(page.locator(".edge.unscanned:not(.active)").first).to_have_css("opacity", "0.25")
    assert page.locator("#cells .chip").evaluate_all(
        "(cells) => cells.every((cell) => cell.scrollWidth <= cell.offsetWidth)"
    )
    assert sorted(map(int, filter(None, page.evaluate(SEEN)["numbers"]))) == list(range(1, 26))
    expect(page.locator("body")).to_have_css("background-color", paper)
    for part in (".warehouse.here", "#forward", "#case"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.95)
    assert page.evaluate("document.documentElement.scrollWidth") == viewport["width"]


@pytest.mark.long
def test_in_a_crowd_no_taken_place_looks_free_and_the_legend_has_the_thin_line(visit):
    page = visit(load(FORTY_ITEMS))
    press(page, "3")
    aside = page.locator(".item:not(.on-path)").first
    expect(aside).to_have_css("opacity", "1")
    expect(aside.locator(".chip")).to_have_css("fill", "rgb(198, 204, 215)")
    expect(page.locator("#legend .held")).to_have_css("fill", "rgb(198, 204, 215)")
    for where in ("#legend", "#network"):
        expect(page.locator(f"{where} .cycle:not(.active) .line").first).to_have_css(
            "stroke-width", "3px"
        )


@pytest.mark.long
def test_a_step_has_a_link_that_survives_a_reload(visit):
    page = visit(example("ring"))
    for keys, link, title in [
        (["3", "ArrowRight"], "#step=5-after", "Rotate P by 2 edges"),
        (["s", "ArrowRight", "ArrowRight"], "#single=6", "Rotate P by 1 edge"),
    ]:
        press(page, *keys)
        seen = page.evaluate(SEEN)
        page.reload()
        expect(page.locator("#title")).to_have_text(title)
        assert (page.url.endswith(link), page.evaluate(SEEN)) == (True, seen)
    for link, position in ("#step=2", "2 / 11"), ("#step=999", "11 / 11"), ("#other", "11 / 11"):
        page.evaluate("(link) => { location.hash = link; }", link)
        expect(page.locator("#position")).to_have_text(position)


@pytest.mark.long
def test_theorem_1_is_applied_and_the_count_shows_why_it_needs_the_vacancy_rule(visit):
    page = visit(example("overfull"))
    expect(page.locator("#theorem")).to_contain_text("Here (a) fails and (b) holds")
    press(page, "End")
    expect(page.locator("#problem small")).to_contain_text("but would not fit at the end")
    expect(page.locator("#count-title")).to_contain_text("Why the Vacancy Rule is needed")
    expect(page.locator("#count .spilt")).to_have_text("y")
    expect(page.locator("#contracts .broken")).to_have_id("case_three_yields_cycle")


@pytest.mark.parametrize(
    ("last", "contract", "harm"),
    [
        ("I:z II:z", "capacity_never_exceeded", ".blamed .free:text('over!')"),
        long("I:z I:w", "each_edge_scanned_once", "#path-after .chip[data-rank='5']"),
        long("III:y", "case_three_yields_cycle", "#path-after .gap"),
        long("I:z", "run_reaches_the_end", "#other.broken"),
    ],
)
def test_another_programs_run_opens_at_its_harm(visit, last, contract, harm):
    answer = answer_with(f"search:A I:w I:x I:y {last}")
    page = visit(explain(example("ring"), trace=answer).html())
    expect(page.locator("#verdict.bad")).to_contain_text(f"breaks {contract}")
    expect(page.locator("#contracts .broken > code")).to_have_text(contract)
    expect(page.locator(harm)).to_be_in_viewport()
    expect(page.locator("#code")).to_be_hidden()
    press(page, "Home", "ArrowRight", "ArrowRight")
    expect(page.locator("#contracts .broken")).to_have_count(0)
    expect(page.locator(".warehouse.here .name")).to_have_text("A")


@pytest.mark.long
def test_edges_differ_by_more_than_colour(visit):
    page = visit(example("two_rings"))
    looks = set()
    for keys in (["ArrowRight"] * 2, ["3"], ["End"]):
        press(page, *keys)
        looks |= set(
            page.locator(".edge .line").evaluate_all("""(lines) => lines.map((line) =>
              getComputedStyle(line).strokeWidth + getComputedStyle(line).strokeDasharray)""")
        )
    assert len(looks) == 4


@pytest.mark.long
def test_the_notebooks_frame_works(visit):
    page = visit('<meta charset="utf-8">' + explain(example("trap"))._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator("#forward").click()
    expect(frame.locator("#title")).to_have_text("Scan z")
