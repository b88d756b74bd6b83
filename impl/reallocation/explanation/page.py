"""The run as one page: the drawing, every state as data, and the scripts that show them."""

import json
from importlib.resources import files
from string import Template

from ..answer import Answer
from ..core.checked import SMALL, is_small
from ..core.kernel import DONE, ROTATE, STUCK
from ..data.names import printable
from ..errors import InputError
from ..planner.reduction import overfull_target
from .drawing import draw
from .labels import clipped
from .layout import centres
from .listing import Code, step_code
from .narration import tell, tell_start
from .readings import clauses, readings
from .scene import Scene, scene_of
from .subject import Subject, notes, summary
from .trace import Event, State, Trace, grouped, trace_of
from .verdict import tell_verdict

_SCRIPTS = ("elements", "network", "path", "panels", "plot", "player", "practice", "main")

Json = dict[str, object]


def as_page(subject: Subject, answer: Answer) -> str:
    # At this size the whole invariant is evaluated at every step, which the page says.
    if not is_small(subject.network):
        raise InputError(
            f"a page takes at most {SMALL} moving items and {SMALL} warehouses, and this has "
            f"{summary(subject)}. Leave out -o to get text, or explain a part of the instance"
        )
    subject = subject.showing(_marked)
    scene, trace = scene_of(subject, centres), trace_of(subject.network)
    data = _network(subject, scene) | _run(subject, trace) | _ending(subject, trace, answer)
    corner, size = scene.corner, scene.size
    return Template(asset("page.html")).substitute(
        summary=summary(subject),
        style=asset("drawing.css") + asset("page.css"),
        view_box=f"{corner.real:.0f} {corner.imag:.0f} {size.real:.0f} {size.imag:.0f}",
        drawing=draw(subject, scene, trace.start),
        # Without "<", no name can end the script element.
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
        script="\n".join(asset(f"{name}.js") for name in _SCRIPTS),
    )


def asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _marked(name: str, room: int = 60) -> str:
    """Between two characters that `printable` never leaves, so the script can tell a name."""
    return f"\u2068{clipped(printable(name), room)}\u2069"


def _point(point: complex) -> tuple[int, int]:
    return round(point.real), round(point.imag)


def _network(subject: Subject, scene: Scene) -> Json:
    network = subject.network
    warehouses = [
        {
            "name": subject.warehouse(v),
            "short": _marked(subject.warehouses[v], room=14),
            "capacity": min(network.capacity[v], 10**15),  # beyond this, JavaScript miscounts
            "perch": _point(scene.perch(v)),
            "places": [_point(centre + place) for place in box.places],
        }
        for v, (centre, box) in enumerate(scene.boxes)
    ]
    items = [
        {"name": subject.item(e), "tag": scene.tags[e], "source": source, "target": target}
        for e, (source, target) in enumerate(zip(network.source, network.target, strict=True))
    ]
    return {"warehouses": warehouses, "items": items}


def _run(subject: Subject, trace: Trace) -> Json:
    """`states[i]` is the state after i steps of the kernel. A step names two of them."""
    code = step_code()
    start = tell_start(subject, trace.start)._asdict() | {"before": 0, "after": 0, "lines": []}
    states = [trace.start, *(event.after for event in trace.events)]
    return {
        "states": [_state(subject, state) for state in states],
        "steps": [start, *(_step(subject, event, code) for event in grouped(trace.events))],
        "singleSteps": [start, *(_step(subject, event, code) for event in trace.events)],
        "code": code.lines,
        "clauses": [clause._asdict() for clause in clauses()],
    }


def _ending(subject: Subject, trace: Trace, answer: Answer) -> Json:
    """`solvable`: some order of direct moves delivers everything, the move limit aside."""
    solvable = any(event.case == DONE for event in trace.events)
    return {
        "notes": notes(subject),
        "verdict": tell_verdict(subject, answer),
        "overfull": overfull_target(subject.network),
        "solvable": solvable,
        "overLimit": solvable and answer.verdict != "feasible",
    }


def _state(subject: Subject, state: State) -> Json:
    return {
        "pointer": state.pointer,
        "path": state.path,
        "carried": state.carried,
        "moves": state.moves,
        "finished": [vertex for vertex, finished in enumerate(state.finished) if finished],
        "unscanned": state.unscanned,
        "measure": state.measure,
        "readings": readings(subject, state),
    }


def _step(subject: Subject, event: Event, code: Code) -> Json:
    return tell(subject, event)._asdict() | {
        "before": event.first - 1,
        "after": event.last,
        "edges": event.edges,
        "lines": list(code.branches[event.case]),
        "turns": event.case == ROTATE,
        "cycle": event.case in (ROTATE, STUCK),
    }
