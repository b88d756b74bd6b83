"""A state of the run as SVG. The page's script changes its classes and moves its items."""

from cmath import phase
from collections.abc import Sequence
from html import escape
from math import copysign, degrees

from reallocation_spec.network import Network

from ..data.text.quoting import printable
from .boxes import LINE, PADDING, PLACE_HEIGHT, label_width
from .scene import Scene
from .subject import Subject
from .trace import State

_HEAD = 15  # the length of an arrowhead


def draw(
    subject: Subject, scene: Scene, state: State, *, cycle: bool = False, badges: bool = False
) -> str:
    """A group in the scene's coordinates. `cycle` shows P as case (III) finds it.

    `badges` adds to each edge its coins and its number in P, for the page's script to fill in.
    """
    network, seats = subject.network, _seats(subject.network, state.moves)
    looks = [_look(state, edge, cycle) for edge in network.edges]
    parts = [
        _pointer(scene, state.pointer),  # first, so that it can hide nothing
        *(_edge(scene, edge, looks[edge]) for edge in network.edges),
        *(_warehouse(subject, scene, state, vertex) for vertex in network.vertices),
        *(_tag(subject, scene, edge, looks[edge], badges) for edge in network.edges),
        *(_item(subject, scene, e, looks[e], scene.place(*seats[e])) for e in network.edges),
    ]
    return '<g class="drawing">\n{}\n</g>'.format("\n".join(parts))


def _look(state: State, edge: int, cycle: bool) -> str:
    if edge in state.path:
        return "on-path cycle" if cycle else "on-path"
    return "moved" if edge in state.moves else "unscanned"


def _seats(network: Network, moves: Sequence[int]) -> dict[int, tuple[int, int]]:
    """Each item's vertex and place. An item takes the first empty place, and keeps it."""
    seats: dict[int, tuple[int, int]] = {}
    for edge, vertex in [*enumerate(network.source), *((e, network.target[e]) for e in moves)]:
        taken = {index for where, index in seats.values() if where == vertex}
        seats[edge] = vertex, min(set(range(len(taken) + 1)) - taken)
    return seats


def _xy(point: complex) -> str:
    return f"{round(point.real)},{round(point.imag)}"


def _group(classes: str, at: complex, name: str, *content: str) -> str:
    title = f"<title>{escape(printable(name))}</title>" if name else ""
    return f'<g class="{classes}" transform="translate({_xy(at)})">{title}{"".join(content)}</g>'


def _rectangle(classes: str, width: float, height: float, centre: complex = 0) -> str:
    x, y = round(centre.real - width / 2), round(centre.imag - height / 2)
    size = f'width="{round(width)}" height="{round(height)}"'
    return f'<rect class="{classes}" x="{x}" y="{y}" {size} rx="6"/>'


def _text(classes: str, words: str, at: complex = 0) -> str:
    position = f'x="{round(at.real)}" y="{round(at.imag)}"'
    return f'<text class="{classes}" {position}>{escape(words)}</text>'


def _edge(scene: Scene, edge: int, look: str) -> str:
    curve = scene.curves[edge]
    # The line stops inside the head, so that a thick line leaves the tip sharp.
    line = curve.part(0, 1 - min(0.4, (_HEAD - 3) / (2 * abs(curve.end - curve.control))))
    route = f'd="M{_xy(line.start)} Q{_xy(line.control)} {_xy(line.end)}"'
    turn = f"translate({_xy(curve.end)}) rotate({round(degrees(phase(curve.end - line.end)))})"
    return (
        f'<g class="edge {look}"><path class="line" {route}/><path class="core" {route}/>'
        f'<path class="head" d="M0,0 L-{_HEAD},-7 V7 Z" transform="{turn}"/></g>'
    )


def _warehouse(subject: Subject, scene: Scene, state: State, vertex: int) -> str:
    (centre, box), free = scene.boxes[vertex], state.free[vertex]
    marks = {"finished": state.finished[vertex], "here": state.pointer == vertex}
    first_line = 1j * (PADDING - 2 + (LINE - box.height) / 2)
    foot, side = 0.5j * (box.height - LINE), box.width / 2 - PADDING
    return _group(
        " ".join(["warehouse", *(mark for mark, applies in marks.items() if applies)]),
        centre,
        subject.warehouses[vertex],
        _rectangle("walls", box.width, box.height),
        *(_text("name", line, first_line + 1j * LINE * i) for i, line in enumerate(box.name)),
        *(_rectangle("place", label_width(scene.tokens), PLACE_HEIGHT, p) for p in box.places),
        _text(
            "free", "full" if free == 0 else f"{free} free" if free < 100 else "99+", foot - side
        ),
        _text("done", "finished", foot + side),
    )


def _tag(subject: Subject, scene: Scene, edge: int, look: str, badges: bool) -> str:
    label = scene.tags[edge]
    width = label_width([label]) - 4
    parts = [_rectangle("chip", width, PLACE_HEIGHT - 4), _text("label", label)]
    if badges:
        parts += [f'<circle class="coin" cx="{x}" cy="19" r="4"/>' for x in (-9, 0, 9)]
        curve = scene.curves[edge]
        behind = copysign(width / 2 + 12, (curve.start - curve.end).real)  # clear of the arrowhead
        parts += [_group("rank", behind - 7j, "", '<circle r="10"/>', _text("number", ""))]
    return _group(f"tag {look}", scene.tag_points[edge], subject.items[edge], *parts)


def _item(subject: Subject, scene: Scene, edge: int, look: str, at: complex) -> str:
    width = label_width(scene.tokens)
    tick = f'<path class="tick" d="M{round(width / 2) - 8},-13 l4,4 l7,-9"/>'
    shape, label = _rectangle("chip", width, PLACE_HEIGHT), _text("label", scene.tokens[edge])
    return _group(f"item {look}", at, subject.items[edge], shape, label, tick)


def _pointer(scene: Scene, vertex: int | None) -> str:
    flag = '<path d="M0,0 L-7,-8 H-32 V-27 H32 V-8 H7 Z"/>' + _text("flag", "pointer", -18j)
    if vertex is None:
        return _group("pointer absent", 0, "", flag)
    classes = "pointer hangs" if scene.flag_is_below(vertex) else "pointer"
    return _group(classes, scene.flag_points[vertex], "", flag)
