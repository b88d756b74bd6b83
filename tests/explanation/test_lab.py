"""`realloc lab`: its broken kernels, its server, and its editor in a real Chromium."""

import json
import math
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
    PHONE,
    PROJECTOR,
    ROOT,
    build,
    example,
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
def serving(instance=None):
    """The port of the real command, which Ctrl-C must end cleanly."""
    command = [sys.executable, "-m", "reallocation", "lab", "--port", "0", "--no-browser"]
    with subprocess.Popen(
        [*command, "-"] if instance else command,
        stdin=PIPE,
        stdout=PIPE,
        stderr=PIPE,
        encoding="utf-8",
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
def port():
    with serving(example("ring")) as number:
        yield number


@pytest.fixture
def page(browse, port):
    return browse(f"http://127.0.0.1:{port}/", PROJECTOR)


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


def test_without_an_instance_it_opens_on_an_example_and_listens_on_this_machine_only():
    with serving() as port:
        assert ask(port, "/")[0] == 200
        (child,) = (it for it in psutil.Process().children() if it.cmdline()[-1] == "--no-browser")
        sockets = child.net_connections()
        assert [it.laddr for it in sockets if it.status == "LISTEN"] == [("127.0.0.1", port)]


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
        ("Name", "", "Warehouse 2, name: is empty", 1),
        ("Name", "A", "Warehouse 2, name: duplicate id 'A', first used at Warehouse 1, name", 2),
        ("Capacity", "", "Warehouse 2, capacity: is empty", 1),
        ("Capacity", "00", re.compile("^Warehouse 2, capacity: 'B' is overfull.* is 0$"), 1),
    ],
)
def test_a_problem_names_its_row_and_no_file(page, label, typed, problem, rows):
    page.get_by_label(label).nth(1).fill(typed)
    expect(page.locator("#problems")).to_have_text(problem)
    expect(page.locator(".faulty")).to_have_count(rows)


def test_a_capacity_may_be_any_amount(page):
    page.get_by_label("Capacity").first.fill("unlimited")
    assert loads(saved(page, "#save-instance")).warehouses[0].capacities == {"size": math.inf}


def test_the_last_run_cannot_be_saved_while_the_next_is_on_its_way(page):
    expect(page.locator("#save-page")).to_be_enabled()
    page.route("**/run", lambda _: None)
    page.select_option("#example", index=1)
    expect(page.locator("#save-page")).to_be_disabled()


def test_an_edit_keeps_the_mode(page):
    frame = page.frame_locator("iframe")
    frame.locator("#practise").click()
    page.click("#add-warehouse")
    expect(frame.locator(".warehouse")).to_have_count(5)
    expect(frame.locator("#practise")).to_have_attribute("aria-pressed", "true")


def test_on_a_phone_a_new_run_leaves_the_editor_in_view(browse, port):
    page = browse(f"http://127.0.0.1:{port}/", PHONE)
    page.select_option("#kernel", "never rotate")
    expect(page.frame_locator("iframe").locator("#verdict.bad")).to_contain_text("breaks")
    expect(page.locator("#kernel")).to_be_in_viewport()


def test_a_dragged_warehouse_stays_and_so_does_the_step(page):
    frame = page.frame_locator("iframe")
    frame.locator("#next-turn").click()
    boxes = frame.locator(".warehouse")
    before = [box.get_attribute("transform") for box in boxes.all()]
    grip = boxes.nth(1).bounding_box()
    page.mouse.move(grip["x"] + 20, grip["y"] + 20)
    page.mouse.down()
    page.mouse.move(grip["x"] + 90, grip["y"] + 20, steps=2)
    page.mouse.up()
    expect(boxes.nth(1)).not_to_have_attribute("transform", before[1])
    expect(frame.locator("#case")).to_have_text("(III)")
    dragged = [box.get_attribute("transform") for box in boxes.all()]
    assert [old == new for old, new in zip(before, dragged, strict=True)] == [1, 0, 1, 1]
    page.click("#tidy")
    expect(boxes.nth(1)).to_have_attribute("transform", before[1])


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


def test_what_the_editor_does_not_show_is_saved_whole_and_names_stay_text(browse):
    a, b, c = AWKWARD[:3]

    def instance(capacity):
        warehouses = {a: {"disk": capacity}, b: {"disk": 10**17 + 1}, c: {"disk": "unlimited"}}
        items = [Item(a, a, b, {"disk": 3}, via=(c,)), Item(b, b, a, {"disk": 3}, via=("*",))]
        return Instance(warehouses, [*items, Item(c, c, c, {"disk": 2})], 7).with_parallel(2)

    with serving(instance(3)) as port:
        page = browse(f"http://127.0.0.1:{port}/", PROJECTOR)
        expect(page.locator("#outcome")).to_contain_text(a)
        assert loads(saved(page, "#save-instance")) == instance(3)
        page.get_by_label("Capacity").first.fill("4")
        assert loads(saved(page, "#save-instance")) == instance(4)
        assert (page.title(), page.locator("img").count()) == ("Reallocation lab", 0)
