"""Draw the pictures of the docs from real runs: `python docs/pictures/generate.py`.

Only the positions of the warehouses are chosen here. They are fixed, so that the files do not
change with the version of a layout library. Each picture brings its own background, light or dark.
"""

import shutil
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from reallocation import load
from reallocation.explanation import explain
from reallocation.explanation.drawing import draw
from reallocation.explanation.lab import START
from reallocation.explanation.page import asset
from reallocation.explanation.scene import scene_of
from reallocation.explanation.subject import Subject, subject_of
from reallocation.explanation.trace import State, at_rest, grouped, trace_of
from reallocation_core.kernel import ROTATE
from reallocation_spec.network import can_move, move

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
CAPTION_HEIGHT = 58
STYLE = """
.heading, .caption { font: 17px system-ui, "Liberation Sans", sans-serif; fill: var(--soft); }
.heading { font-size: 20px; font-weight: 700; fill: var(--ink); }
.backdrop { fill: var(--paper); stroke: var(--rule); }
"""


class Panel(NamedTuple):
    heading: str
    caption: str
    state: State
    cycle: bool = False


def example(name: str) -> Subject:
    return subject_of(load(EXAMPLES / f"{name}.json"))


def listed(subject: Subject, edges: Sequence[int]) -> str:
    return ", ".join(map(subject.item, edges))


def side_by_side(subject: Subject, where: dict[str, complex], panels: Sequence[Panel]) -> str:
    scene = scene_of(subject, lambda graph, boxes: [where[name] for name in subject.warehouses])
    step, height = round(scene.size.real) + 16, round(scene.size.imag) + CAPTION_HEIGHT
    width, parts = step * len(panels) - 16, []
    for index, panel in enumerate(panels):
        left = index * step
        shift = f"{round(left - scene.corner.real)},{round(CAPTION_HEIGHT - scene.corner.imag)}"
        parts += [
            f'<rect class="backdrop" x="{left}.5" y=".5" width="{step - 17}" '
            f'height="{height - 1}" rx="10"/>',
            f'<text class="heading" x="{left + 18}" y="32">{escape(panel.heading)}</text>',
            f'<text class="caption" x="{left + 18}" y="57">{escape(panel.caption)}</text>',
            f'<g transform="translate({shift})">',
            draw(subject, scene, panel.state, cycle=panel.cycle) + "</g>",
        ]
    description = escape(" ".join(f"{panel.heading}: {panel.caption}." for panel in panels))
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width}" height="{height}" role="img" aria-label="{description}">'
    )
    return "\n".join([opening, f"<style>{asset('drawing.css')}{STYLE}</style>", *parts, "</svg>\n"])


def first_that_fits(subject: Subject) -> list[int]:
    network, place, moves = subject.network, list(subject.network.source), []
    while legal := [e for e in network.edges if can_move(network, place, e, network.target[e])]:
        move(place, legal[0], network.target[legal[0]])
        moves.append(legal[0])
    return moves


def trap() -> str:
    subject = example("trap")
    network, greedy = subject.network, first_that_fits(subject)
    order = trace_of(network).events[-1].after.moves
    waiting = " and ".join(subject.item(e) for e in network.edges if e not in greedy)
    panels = [
        Panel("The start", "Each arrow is an item's move", at_rest(network)),
        Panel(
            f"First that fits: {listed(subject, greedy)}",
            f"Now {waiting} wait for each other",
            at_rest(network, greedy),
        ),
        Panel(
            f"The algorithm: {listed(subject, order)}",
            "Every item arrives",
            at_rest(network, order),
        ),
    ]
    return side_by_side(subject, {"C": 0, "A": 170j, "B": 215 + 170j}, panels)


def case_three() -> str:
    subject = example("ring")
    events = grouped(trace_of(subject.network).events)
    turn = next(event for event in events if event.case == ROTATE)
    moved = events[events.index(turn) + 1]
    states = {
        "Finished and full: a cycle": turn.before,
        "(III) rotates it": turn.after,
        f"(II) moves {listed(subject, moved.edges)}": moved.after,
    }
    panels = [
        Panel(heading, f"P = {listed(subject, state.path)}", state, cycle=state != moved.after)
        for heading, state in states.items()
    ]
    return side_by_side(subject, {"A": 0, "B": 215, "C": 215 + 185j, "D": 185j}, panels)


def stuck() -> str:
    subject = example("deadlock")
    state = trace_of(subject.network).events[-1].after
    caption = f"P = {listed(subject, state.path)} is a whole component, and it is full"
    where = {"A": 0, "B": 170j, "C": 320, "D": 430 + 170j, "E": 210 + 170j}
    return side_by_side(subject, where, [Panel("Stuck", caption, state, cycle=True)])


def pictures() -> dict[Path, str]:
    drawn = {"trap": trap(), "case-three": case_three(), "stuck": stuck()}
    return {HERE / f"{name}.svg": svg for name, svg in drawn.items()}


def photograph_the_page() -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
        page.set_content(explain(load(START)).html())
        page.keyboard.press("3")
        page.screenshot(path=HERE / "page.png")


if __name__ == "__main__":
    for path, svg in pictures().items():
        path.write_text(svg, encoding="utf-8", newline="\n")
    photograph_the_page()
