"""`realloc lab`: its broken kernels, its server, and its editor in a real Chromium."""

import json
import math
import os
import re
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from subprocess import PIPE

import psutil
import pytest
from hypothesis import given, settings

from explanation.lessons import (
    AWKWARD,
    LAPTOP,
    PHONE,
    PROJECTOR,
    ROOT,
    build,
    example,
    long,
    ring,
    tangle,
    tight_instances,
)
from reallocation import Instance, Item, dumps, loads
from reallocation.explanation.lab.editor import Request, lesson
from reallocation.explanation.lab.menus import KERNELS, examples
from reallocation.explanation.lab.server import MOST_BYTES
from reallocation_core.source import kernel_source

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


@contextmanager
def serving(home, instance=None):
    """The port of the real command, which Ctrl-C must end cleanly. Its drafts go under `home`."""
    command = [sys.executable, "-m", "reallocation", "lab", "--port", "0", "--no-browser"]
    with subprocess.Popen(
        [*command, "-"] if instance else command,
        stdin=PIPE,
        stdout=PIPE,
        stderr=PIPE,
        encoding="utf-8",
        env=os.environ | dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "APPDATA"], str(home)),
        # A shell ignores Ctrl-C for what it starts in the background, and a child inherits that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            with process.stdin:
                process.stdin.write(dumps(instance) if instance else "")
            yield int(process.stdout.readline().removeprefix("http://127.0.0.1:").strip("/\n"))
        finally:
            process.send_signal(signal.SIGINT)
        assert (process.stdout.read(), process.stderr.read(), process.wait()) == ("", "", 0)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def port(home):
    with serving(home, example("ring")) as number:
        yield number


@pytest.fixture
def visit(browser, browse, home, port):
    """Opens a lab, by default the shared one. Each test begins with no draft."""
    for file in home.rglob("*.json"):
        file.unlink()

    def open_lab(port=port, viewport=PROJECTOR):
        return settled(browse(f"http://127.0.0.1:{port}/", viewport))

    yield open_lab
    for context in browser.contexts:  # so that no draft arrives during the next test
        for page in context.pages:
            if page.title() == "Reallocation lab":
                kept(page)


@pytest.fixture
def page(visit):
    return visit()


def settled(page):
    """Waits until the lesson is that of the editor."""
    # Not wait_for_function, which needs `eval`.
    page.evaluate("""async () => {
      const frame = document.querySelector("iframe"), status = document.getElementById("status");
      for (let tries = 0; status.ariaBusy !== "false" || frame.onload; tries += 1) {
        if (tries > 1500) throw Error("the lab has not settled");
        await new Promise((done) => setTimeout(done, 20));
      }
    }""")
    return page


def kept(page):
    """Waits until the server has the draft: until then, the tab objects to being closed."""
    page.evaluate("""async () => {
      const mayClose = () => dispatchEvent(new Event("beforeunload", { cancelable: true }));
      for (let tries = 0; !mayClose() && !document.getElementById("unkept").innerText; tries += 1) {
        if (tries > 1500) throw Error("the draft is not kept");
        await new Promise((done) => setTimeout(done, 20));
      }
    }""")
    return page


def drag(page, number):
    grip = page.frame_locator("iframe").locator(".warehouse").nth(number).bounding_box()
    page.mouse.move(grip["x"] + 20, grip["y"] + 20)
    page.mouse.down()
    page.mouse.move(grip["x"] + 90, grip["y"] + 20, steps=2)
    page.mouse.up()
    settled(page)


def layout(page):
    boxes = settled(page).frame_locator("iframe").locator(".warehouse")
    return boxes.evaluate_all("boxes => boxes.map(box => box.getAttribute('transform'))")


def yours(page):
    return page.locator("#example option", has_text="your ")


def ask(port, path="/run", body=None, **headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def request(instance, **fields):
    return json.dumps({"instance": dumps(instance), **fields})


def saved(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path().read_text("utf-8")


@pytest.mark.parametrize(
    ("kernel", "name", "outcome"),
    [
        ("move when free >= 0", "ring", "Step 5 breaks `capacity_never_exceeded`"),
        ("move only when free > 1", "deadlock", "Step 2 breaks `case_three_yields"),
        ("never rotate", "ring", "Step 5 breaks `stuck_only_after_a_whole"),
        ("never strike an edge off", "ring", "Step 5 breaks `each_edge_scanned_once`"),
        ("move only when free > 1", "ring", "Step 7 breaks `theorem_1_sufficient`"),
        ("never rotate", "trap", "No contract breaks"),
    ],
)
def test_a_broken_kernel_runs_on_until_a_contract_breaks(kernel, name, outcome):
    assert kernel_source().count(KERNELS[kernel].old) == 1
    assert lesson(Request(dumps(example(name)), kernel))["outcome"].startswith(outcome)


@settings(max_examples=25)
@given(tight_instances())
def test_every_kernel_gives_a_page_on_any_network(instance):
    for kernel in KERNELS:
        made = lesson(Request(dumps(instance), kernel, [("W0", 0, 0), ("W1", 0, 0)]))
        assert made["outcome"].startswith(("Feasible", "Infeasible", "Step", "No contract"))
        assert len({(x, y) for _, x, y in made["positions"]}) == len(instance.warehouse_ids)


def test_the_examples_are_those_of_the_manual():
    offered = {name.split(":")[0].replace(" ", "_"): it for name, it in examples().items()}
    del offered["hub"]
    assert offered == {name: example(name) for name in offered}


def test_it_answers_only_its_own_page(port):
    body = request(example("trap"))
    for host in (f"127.0.0.1:{port}", f"localhost:{port}"):
        assert ask(port, body=body, Host=host, Origin=f"http://{host}")[0] == 200
    foreign = [
        {"Host": f"other.example:{port}"},
        {"Host": f"other.example:{port}", "Origin": f"http://other.example:{port}"},
        {"Host": ""},
        {"Origin": "http://other.example"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Origin": "null"},
    ]
    for headers in foreign:
        assert ask(port, "/", **headers)[0] == ask(port, body=body, **headers)[0] == 403


@pytest.mark.parametrize("path", ["/README.md", "/../README.md", "/assets/lab.js", "/start.json"])
def test_it_serves_no_file(port, path):
    assert ask(port, path)[0] == 404


@pytest.mark.parametrize(
    ("body", "status", "problem"),
    [
        ("{", 400, "request: "),
        (b'{"instance": "\xff"}', 400, "request: "),
        (request(ring(2), kernel="print(1)"), 400, "must be one of"),
        (request(ring(2), source="print(1)"), 400, "unknown field"),
        (request(ring(2), positions=[["n0", 10**9, 0]]), 400, "positions"),
        (json.dumps({"instance": str(ROOT / "examples" / "ring.json")}), 200, "JSON"),
        (request(ring(101)), 200, "at most 100 warehouses"),
        (request(tangle(3, 101)), 200, "at most 100 moving items"),
    ],
    ids=range(8),
)
def test_a_bad_request_is_told_its_problem(port, body, status, problem):
    got, text = ask(port, body=body)
    assert (got, problem in json.loads(text)["problems"][0]) == (status, True)


def test_a_vast_request_is_refused_unread(port):
    assert ask(port, body="", **{"Content-Length": MOST_BYTES + 1})[0] == 413


def test_without_an_instance_it_opens_on_an_example_and_listens_on_this_machine_only(tmp_path):
    with serving(tmp_path) as port:
        assert ask(port, "/")[0] == 200
        (child,) = (it for it in psutil.Process().children() if it.cmdline()[-1] == "--no-browser")
        sockets = child.net_connections()
        assert [it.laddr for it in sockets if it.status == "LISTEN"] == [("127.0.0.1", port)]


def test_help_needs_no_extra():
    script = """if True:
        import runpy, sys
        sys.modules.update(networkx=None, numpy=None)
        runpy.run_module("reallocation", run_name="__main__")"""
    for arguments in (["--help"], ["lab", "--help"]):
        said = subprocess.check_output([sys.executable, "-c", script, *arguments], text=True)
        assert "Edit an instance in the browser" in said


def test_a_port_in_use_and_an_instance_too_large_are_bad_input(realloc, port):
    taken = realloc("lab", "--no-browser", "--port", port, timeout=60)
    assert (taken.returncode, "Port 0 picks a free one" in taken.stderr) == (2, True)
    large = realloc("lab", "-", "--no-browser", stdin=dumps(ring(101)), timeout=60)
    assert (large.returncode, large.stdout) == (2, "")


def test_a_class_edits_the_network_and_saves_it(browse, page, tmp_path):
    outcome, frame = page.locator("#outcome"), page.frame_locator("iframe")
    expect(outcome).to_have_text("Feasible in 4 moves: x, w, z, y.")
    page.get_by_label("Capacity").nth(2).fill("1")
    expect(outcome).to_contain_text("Infeasible: a deadlock")
    page.click("#add-warehouse")
    expect(frame.locator(".warehouse")).to_have_count(5)
    page.get_by_label("Capacity").nth(0).fill("2")
    page.click("#add-item")
    page.get_by_label("Name").nth(0).fill("Z")
    expect(outcome).to_contain_text("Feasible in 5 moves")
    wanted = build({"Z": 2, "B": 1, "C": 1, "D": 1, "E": 1}, "wZB xBC yCD zDZ aEZ")
    assert loads(saved(page, "#save-instance")) == wanted
    (file := tmp_path / "lesson.html").write_text(saved(page, "#save-page"), "utf-8")
    alone = browse(file.as_uri(), PROJECTOR)
    alone.keyboard.press("End")
    expect(alone.locator("#verdict")).to_have_text(outcome.inner_text())


@pytest.mark.long
def test_bad_input_is_shown_and_no_edit_is_lost(page):
    capacity, name = page.get_by_label("Capacity").nth(1), page.get_by_label("Name").nth(1)
    page.locator("#items").get_by_label("Remove").nth(3).click()
    capacity.fill("0")
    expect(page.locator("#problems")).to_have_text(re.compile("'B' is overfull.*capacity is 0$"))
    capacity.fill("many")
    expect(page.locator("#problems")).to_contain_text("many")
    expect(page.locator(".faulty")).to_have_count(1)
    expect(page.locator("#save-instance")).to_be_disabled()
    page.select_option("#example", index=1)
    expect(page.locator("#outcome")).to_have_text("Feasible in 3 moves: y, x, z.")
    page.reload()
    page.select_option("#example", yours(page).inner_text())
    expect(capacity).to_have_value("many")
    capacity.fill("1")
    name.fill("A")
    expect(page.locator("#problems")).to_contain_text("'A'")
    name.fill("B")
    wanted = build({"A": 1, "B": 1, "C": 2, "D": 1}, "wAB xBC yCD")
    assert loads(saved(page, "#save-instance")) == wanted


@pytest.mark.parametrize(
    ("label", "typed", "problem", "rows"),
    [
        long("Name", "", "Warehouse 2, name: is empty", 1),
        long(
            "Name", "A", "Warehouse 2, name: duplicate id 'A', first used at Warehouse 1, name", 2
        ),
        long("Name", " ", "Warehouse 2, name: is empty", 1),
        ("Name", "A ", re.compile("duplicate id 'A'"), 2),
        long("Capacity", "", "Warehouse 2, capacity: is empty", 1),
        long("Capacity", "00", re.compile("^Warehouse 2, capacity: 'B' is overfull.* is 0$"), 1),
    ],
)
def test_a_problem_names_its_row_and_no_file(page, label, typed, problem, rows):
    page.get_by_label(label).nth(1).fill(typed)
    expect(page.locator("#problems")).to_have_text(problem)
    expect(page.locator(".faulty")).to_have_count(rows)


@pytest.mark.long
def test_a_capacity_may_be_any_amount(page):
    page.get_by_label("Capacity").first.fill("unlimited")
    assert loads(saved(page, "#save-instance")).warehouses[0].capacities == {"size": math.inf}


@pytest.mark.long
def test_the_last_run_cannot_be_saved_while_the_next_is_on_its_way(page):
    expect(page.locator("#save-page")).to_be_enabled()
    page.route("**/run", lambda _: None)
    page.select_option("#example", index=1)
    expect(page.locator("#save-page")).to_be_disabled()


@pytest.mark.long
def test_an_edit_keeps_the_mode(page):
    frame = page.frame_locator("iframe")
    frame.locator("#practise").click()
    page.click("#add-warehouse")
    expect(frame.locator(".warehouse")).to_have_count(5)
    expect(frame.locator("#practise")).to_have_attribute("aria-pressed", "true")


@pytest.mark.long
def test_on_a_phone_a_new_run_leaves_the_editor_in_view(visit):
    page = visit(viewport=PHONE)
    page.select_option("#kernel", "never rotate")
    expect(page.frame_locator("iframe").locator("#verdict.bad")).to_contain_text("breaks")
    expect(page.locator("#kernel")).to_be_in_viewport()


def test_a_dragged_warehouse_stays_and_so_does_the_step(page):
    frame = page.frame_locator("iframe")
    frame.locator("#next-turn").click()
    before = layout(page)
    drag(page, 1)
    expect(frame.locator("#case")).to_have_text("(III)")
    dragged = layout(page)
    assert [old == new for old, new in zip(before, dragged, strict=True)] == [1, 0, 1, 1]
    page.click("#tidy")
    assert layout(page) == before


@pytest.mark.long
def test_a_reload_keeps_a_drag_and_tidy_and_undo_still_takes_them_back(page):
    tidy = layout(page)
    drag(page, 1)
    dragged = layout(page)
    page.reload()
    assert layout(page) == dragged != tidy
    page.click("#tidy")
    page.reload()
    assert layout(page) == tidy
    page.click("#undo")
    assert layout(page) == dragged


@pytest.mark.long
def test_a_drag_keeps_the_single_step_the_question_and_the_moves_tried(page):
    frame = page.frame_locator("iframe")
    story = frame.locator("#story")
    frame.locator("#next-turn").click()
    frame.locator("#single").check()
    frame.locator("#forward").click(click_count=2)
    told = story.inner_text()
    drag(page, 1)
    assert (story.inner_text(), frame.locator("#position").inner_text()) == (told, "6 / 15")
    frame.locator("#predict").click()
    frame.get_by_role("button", name="(III)", exact=True).click()
    drag(page, 2)
    expect(frame.locator("#question")).to_contain_text("after one rotation")
    frame.locator("#practise").click()
    frame.locator("#first-fit").click()
    drag(page, 0)
    expect(frame.locator("#history")).to_have_text("Your moves: 1. x")
    page.get_by_label("Capacity").nth(2).fill("1")  # which that move needed
    expect(settled(page).frame_locator("iframe").locator("#history")).to_be_hidden()


def test_items_keep_their_warehouse_through_a_clash_of_names_and_a_reload(page):
    page.select_option("#example", "ring: the simplest (III)")
    page.select_option("#kernel", "never rotate")
    name = page.get_by_label("Name").nth(3)
    settled(page)
    name.fill("C")
    page.reload()
    expect(page.locator("#problems")).to_contain_text("duplicate id 'C'")
    expect(page.locator("#kernel")).to_have_value("never rotate")
    expect(page.frame_locator("iframe.stale").locator(".name")).to_have_text(list("ABCD"))
    name.fill("D")
    assert loads(saved(page, "#save-instance")) == example("ring")


@pytest.mark.long
def test_a_network_stays_on_offer_whatever_is_done_to_an_example(page):
    page.click("#add-warehouse")
    mine, title = saved(page, "#save-instance"), yours(page).inner_text()
    page.select_option("#example", index=1)
    drag(settled(page), 0)
    expect(yours(page)).to_have_text([title])
    page.click("#add-item")
    expect(yours(page)).to_have_count(2)
    page.click("#discard")
    page.select_option("#example", title)
    assert (saved(page, "#save-instance"), yours(page).count()) == (mine, 1)
    page.click("#undo", click_count=2)
    expect(yours(page)).to_have_count(2)


@pytest.mark.long
def test_undo_takes_back_a_typed_name_or_a_row_at_a_time(page):
    names, undo = page.get_by_label("Name"), page.locator("#undo")
    expect(undo).to_be_disabled()
    names.first.press("End")
    names.first.press_sequentially("rhus C")
    page.locator("#items").get_by_label("Remove").first.click()
    edited = saved(page, "#save-instance")
    page.keyboard.press("Control+z")
    expect(names).to_have_count(8)
    expect(names.first).to_have_value("Arhus C")
    undo.click()
    assert loads(saved(page, "#save-instance")) == example("ring")
    expect(undo).to_be_disabled()
    page.click("#redo", click_count=2)
    assert (saved(page, "#save-instance"), yours(page).count()) == (edited, 1)


@pytest.mark.long
def test_a_drag_after_undo_leaves_redo(page):
    capacity = page.get_by_label("Capacity").first
    capacity.fill("7")
    page.click("#undo")
    drag(settled(page), 0)
    page.click("#redo")
    expect(capacity).to_have_value("7")


@pytest.mark.long
def test_a_named_instance_opens_though_the_last_visit_ended_on_an_example(visit, page):
    page.select_option("#example", page.locator("#example option", has_text="trap").inner_text())
    assert loads(saved(page, "#save-instance")) == example("trap")
    kept(page).close()
    assert loads(saved(visit(), "#save-instance")) == example("ring")


@pytest.mark.long
def test_an_edit_outlives_the_tab_and_the_command_and_yields_to_a_named_instance(visit, page, home):
    def capacity(page):
        return page.get_by_label("Capacity").first

    capacity(page).fill("7")
    page.close()
    for instance in (example("ring"), None):
        with serving(home, instance) as port:
            page = visit(port)
            expect(capacity(page)).to_have_value("7")
            kept(page).close()
    with serving(home, example("trap")) as port:
        page = visit(port)
        assert loads(saved(page, "#save-instance")) == example("trap")
        page.select_option("#example", yours(page).inner_text())
        expect(capacity(page)).to_have_value("7")
        kept(settled(page)).close()


@pytest.mark.long
def test_two_tabs_that_edit_one_network_both_keep_their_work(visit, page):
    page.get_by_label("Capacity").first.fill("5")
    kept(settled(page))
    for tab, typed in (visit(), "6"), (page, "7"):
        tab.get_by_label("Capacity").first.fill(typed)
        kept(settled(tab))
    third, found = visit(), set()
    for index in (7, 8):
        third.select_option("#example", index=index)
        found.add(third.get_by_label("Capacity").first.input_value())
    assert (found, yours(third).count()) == ({"6", "7"}, 2)


@pytest.mark.long
def test_an_older_draft_is_taken_over_and_a_damaged_one_is_passed_over(visit, page, home):
    older = {"instance": dumps(example("trap")), "positions": [["A", 0, 0]]}
    leave = "([name, text]) => { sessionStorage.clear(); sessionStorage[name] = text; }"
    name = f"edit of {dumps(example('ring'))}"
    for damage in ("{", '{"instance": "{}", "now": {}, "file": "x"}'):
        kept(settled(page)).evaluate(leave, [name, damage])
        (history,) = home.rglob("history.json")
        for file in (history, history.with_stem("other")):
            file.write_text(damage)
        page.reload()
        assert loads(saved(page, "#save-instance")) == example("ring")
    kept(settled(page)).evaluate(leave, [name, json.dumps(older)])
    page.reload()
    kept(settled(page))
    assert loads(saved(visit(), "#save-instance")) == example("trap")


@pytest.mark.long
def test_a_draft_that_cannot_be_kept_is_reported_and_stays_in_the_tab(visit, tmp_path):
    (no_folder := tmp_path / "file").touch()
    with serving(no_folder) as port:
        page = visit(port)
        page.get_by_label("Capacity").first.fill("9")
        expect(page.locator("#unkept")).to_contain_text(f"only in this tab. {no_folder}")
        page.reload()
        expect(settled(page).get_by_label("Capacity").first).to_have_value("9")
        page.close()


@pytest.mark.parametrize("name", ["../up", "a.b", "", "a\n"])
def test_a_draft_is_written_only_in_its_folder(port, name):
    assert ask(port, "/draft", json.dumps({name: 1}))[0] == 400


@pytest.mark.long
@pytest.mark.parametrize("viewport", [LAPTOP, PHONE])
def test_long_names_are_shown_whole(visit, viewport):
    page, names = visit(viewport=viewport), ["Kristiansandsfjorden", "Bergen harbour north"]
    for number, name in enumerate(names):
        page.get_by_label("Name").nth(number).fill(name)
    lines = settled(page).frame_locator("iframe").locator(".warehouse .name")
    assert lines.all_text_contents()[:3] == [names[0], "Bergen ", "harbour north"]
    assert page.locator("#items select").evaluate_all("""boxes => boxes.every((box) => {
      const width = box.offsetWidth;
      box.style = "position: absolute; width: max-content";
      const needed = box.offsetWidth;
      box.style = "";
      return width >= needed - 1;
    })""")
    assert page.locator("#editor").evaluate("it => it.scrollWidth <= it.clientWidth")


def test_each_broken_kernel_opens_at_what_it_breaks(page):
    frame = page.frame_locator("iframe")
    page.select_option("#kernel", "move when free >= 0")
    expect(frame.locator("#contracts .broken")).to_have_id("capacity_never_exceeded")
    expect(frame.locator(".blamed .free")).to_have_text("over!")
    expect(frame.locator("#rules [aria-current=true]")).to_have_attribute("data-rule", "(III)")
    expect(frame.locator("#code .taken").first).to_contain_text("self.free[here] >= 0")
    for kernel, edit in list(KERNELS.items())[2:]:
        page.select_option("#kernel", kernel)
        expect(frame.locator("#notes")).to_contain_text(edit.new)
        expect(frame.locator("#verdict.bad")).to_contain_text("breaks")
        expect(frame.locator("#contracts .broken")).to_have_count(1)
        assert page.locator("#status").evaluate("it => it.scrollHeight <= it.clientHeight")
    expect(frame.locator("#contracts .broken")).to_have_id("each_edge_scanned_once")
    expect(frame.locator("#verdict")).to_contain_text("scanned already fails at step 1")


@pytest.mark.long
def test_what_the_editor_does_not_show_is_saved_whole_and_names_stay_text(visit, tmp_path):
    a, b, c = AWKWARD[:3]

    def instance(capacity):
        warehouses = {a: {"disk": capacity}, b: {"disk": 10**17 + 1}, c: {"disk": "unlimited"}}
        items = [Item(a, a, b, {"disk": 3}, via=(c,)), Item(b, b, a, {"disk": 3}, via=("*",))]
        return Instance(warehouses, [*items, Item(c, c, c, {"disk": 2})], 7).with_parallel(2)

    with serving(tmp_path, instance(3)) as port:
        page = visit(port)
        expect(page.locator("#outcome")).to_contain_text(a)
        assert loads(saved(page, "#save-instance")) == instance(3)
        page.get_by_label("Capacity").first.fill("4")
        assert loads(saved(page, "#save-instance")) == instance(4)
        assert (page.title(), page.locator("img").count()) == ("Reallocation lab", 0)
        kept(page).close()
