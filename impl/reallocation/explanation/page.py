"""The run as one page: the drawing, every state as data, and the scripts that show them."""

import json
from dataclasses import replace
from importlib.resources import files
from string import Template
from typing import NamedTuple

from reallocation_core.checked import SMALL, is_small
from reallocation_core.kernel import ROTATE, STUCK
from reallocation_spec.theorems import condition_a, condition_b, theorem_1

from ..answer import Answer
from ..data.text.quoting import printable
from ..errors import InputError
from .drawing import draw
from .labels import clipped
from .layout import centres
from .listing import Code, step_code
from .narration import objection, tell, tell_start
from .outcome import origin_notes, outcome, tell_verdict
from .questions import question, rule_that_applies
from .readings import clauses, readings
from .reasons import count_at_pointer, count_is_decisive, reasons
from .scene import Layout, Scene, scene_of
from .subject import Subject, notes, summary
from .trace import Event, State, Trace, grouped

_SCRIPTS = ("elements", "network", "path", "count", "panels", "quiz", "player", "practice", "main")

Json = dict[str, object]


class Page(NamedTuple):
    """`outcome` is how the run ends, in words. `centres` are those of the warehouses."""

    html: str
    outcome: str
    centres: list[tuple[int, int]]


def as_page(subject: Subject, answer: Answer, trace: Trace, layout: Layout = centres) -> Page:
    # At this size the whole invariant is evaluated at every step, which the page says.
    if not is_small(subject.network):
        raise InputError(
            f"a page takes at most {SMALL} moving items and {SMALL} warehouses, and this has "
            f"{summary(subject)}. `realloc explain` without -o tells a larger run as text"
        )
    subject = replace(subject, show=_marked, quote=_verbatim)
    scene, ending = scene_of(subject, layout), outcome(subject, trace, answer)
    data = {
        **_network(subject, scene),
        **_run(subject, trace),
        "notes": [*origin_notes(trace), *notes(subject)],
        "opensAtEnd": bool(origin_notes(trace) and trace.events[-1].fault),
        "outcome": ending,
        "verdict": tell_verdict(subject, answer),
        "solvable": theorem_1(subject.network),  # by direct moves, the move limit aside
        "feasible": answer.verdict == "feasible",
    }
    corner, size = scene.corner, scene.size
    html = Template(asset("page.html")).substitute(
        summary=summary(subject),
        run="by-kernel" if trace.source else "by-trace",
        fits="and would" if condition_a(subject.network) else "but would not",
        a="holds" if condition_a(subject.network) else "fails",
        b="holds" if condition_b(subject.network) else "fails",
        style=asset("drawing.css") + asset("base.css") + asset("page.css"),
        view_box=f"{corner.real:.0f} {corner.imag:.0f} {size.real:.0f} {size.imag:.0f}",
        drawing=draw(subject, scene, trace.start, badges=True),
        data=embedded(data),
        script="\n".join(asset(f"{name}.js") for name in _SCRIPTS),
    )
    return Page(html, ending, [_point(placed.centre) for placed in scene.boxes])


def asset(name: str, folder: str = "assets") -> str:
    return (files(__package__) / folder / name).read_text(encoding="utf-8")


def embedded(data: Json) -> str:
    """JSON for a script element. Without "<", no name can end that element."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def _marked(name: str, room: int = 60) -> str:
    """Between two characters that `printable` never leaves, so the script can tell a name."""
    return f"\u2068{clipped(printable(name), room)}\u2069"


def _verbatim(sentence: str) -> str:
    """The script takes backticks for code, so those in a name travel as another character."""
    return printable(sentence).replace("`", "\u2063")


def _point(point: complex) -> tuple[int, int]:
    return round(point.real), round(point.imag)


def _network(subject: Subject, scene: Scene) -> Json:
    network = subject.network
    warehouses = [
        {
            "name": subject.warehouse(v),
            "short": _marked(subject.warehouses[v], room=14),
            "capacity": min(network.capacity[v], 10**15),  # beyond this, JavaScript miscounts
            "overfull": subject.is_overfull_target(v),
            "flag": _point(scene.flag_points[v]),
            "hangs": scene.flag_is_below(v),
            "places": [_point(centre + place) for place in box.places],
            "spill": _point(centre + box.width / 2),  # for an item that a wrong kernel forces in
        }
        for v, (centre, box) in enumerate(scene.boxes)
    ]
    items = [
        {"name": subject.item(e), "tag": scene.tags[e], "source": source, "target": target}
        for e, (source, target) in enumerate(zip(network.source, network.target, strict=True))
    ]
    return {"warehouses": warehouses, "items": items}


def _run(subject: Subject, trace: Trace) -> Json:
    """`states[i]` is the state after i single steps. A step names two of them."""
    start = tell_start(subject, trace.start)._asdict() | {"before": 0, "after": 0}
    code = step_code(trace.source) if trace.source else None
    states = [trace.start, *(event.after for event in trace.events)]
    return {
        "states": [_state(subject, state, code) for state in states],
        "steps": [start, *(_step(subject, event, code) for event in grouped(trace.events))],
        "singleSteps": [start, *(_step(subject, event, code) for event in trace.events)],
        "code": code.lines if code else [],
        "clauses": [clause._asdict() for clause in clauses()],
    }


def _state(subject: Subject, state: State, code: Code | None) -> Json:
    # A reading takes the kernel's invariant for granted.
    read = readings(subject, state) if code and not state.false_clauses else []
    return state._asdict() | {"measure": state.measure, "readings": read}


def _step(subject: Subject, event: Event, code: Code | None) -> Json:
    by_the_rules = not objection(subject, event.before, event.case)
    counts = by_the_rules and event.case == ROTATE and count_is_decisive(subject, event.before)
    asked = question(subject, event) if code else None
    return tell(subject, event)._asdict() | {
        "before": event.first - 1,
        "after": event.last,
        "rule": rule_that_applies(subject, event.before),
        "changes": event.after != event.before,
        "edges": event.edges,
        "lines": list(code.branches[event.case]) if code else [],
        "cycle": by_the_rules and not event.fault and event.case in (ROTATE, STUCK),
        "fault": event.fault.name if event.fault else None,
        "reasons": reasons(subject, event),
        "count": count_at_pointer(subject, event.before)._asdict() if counts else None,
        "question": asked._asdict() if asked else None,
    }
