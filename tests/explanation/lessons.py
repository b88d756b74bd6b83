"""Instances for the tests of `explain`."""

import random
from pathlib import Path

import pytest
from hypothesis import strategies as st

from reallocation import Instance, Item, Warehouse, load

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.json"))
FORTY_ITEMS = Path(__file__).with_name("forty_items.json")

PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}
LAPTOP = {"width": 1366, "height": 768}

AWKWARD = [
    "</script><script>document.title='run'</script>",
    "<img src=x onerror=\"document.title='run'\">",
    "<!-- $data ${script} `x` &amp;",
    "東京第一物流センター（江東区有明）",
    "مستودع القاهرة الكبير",
    "W" * 300,
    "\x1b[2J\u202e\u2069\nline",
]


def long(*case):
    """A repeat of a test that is left to the full run."""
    return pytest.param(*case, marks=pytest.mark.long)


def example(name):
    return load(ROOT / "examples" / f"{name}.json")


def build(capacities, edges, max_moves=None, **item_options):
    """`edges` is like "xAB yBA": an item, its source and its target."""
    warehouses = [Warehouse(*pair) for pair in capacities.items()]
    return Instance(warehouses, [Item(*edge, **item_options) for edge in edges.split()], max_moves)


def answer_with(trace):
    """A plan that follows `trace`, which is like "search:A I:x II:x IV"."""
    steps = [
        {"rule": rule, "warehouse" if rule == "search" else "item": name}
        for rule, _, name in (word.partition(":") for word in trace.split())
    ]
    moves = [{"item": step["item"]} for step in steps if step["rule"] == "II"]
    return {"verdict": "feasible", "moves": moves, "trace": steps}


def ring(count, names=None):
    """Each warehouse passes one item to the next. The second has the only spare place."""
    names = names or [f"n{index}" for index in range(count)]
    warehouses = [Warehouse(name, 1 + (index == 1)) for index, name in enumerate(names)]
    return Instance(warehouses, map(Item, names, names, names[1:] + names[:1]))


def tangle(warehouses, items, seed=0):
    """A random closed walk with one spare place, which needs case (III) more often than not."""
    chance, walk = random.Random(seed), [0]
    while len(walk) < items:
        barred = (walk[-1], 0) if len(walk) == items - 1 else (walk[-1],)
        walk.append(chance.choice([v for v in range(warehouses) if v not in barred]))
    edges = list(enumerate(zip(walk, walk[1:] + walk[:1], strict=True)))
    return Instance(
        [Warehouse(f"W{v}", walk.count(v) + (v == walk[1])) for v in range(warehouses)],
        [Item(f"i{e}", f"W{s}", f"W{t}") for e, (s, t) in chance.sample(edges, items)],
    )


@st.composite
def tight_instances(draw):
    """Equal sizes and little spare room; now and then a loop, an overfull target or a limit."""
    vertices = range(draw(st.integers(2, 5)))
    walks = draw(st.lists(st.lists(st.sampled_from(vertices), min_size=1, max_size=4), max_size=3))
    edges = [edge for walk in walks for edge in zip(walk, walk[1:] + walk[:1], strict=True)]
    edges = draw(st.permutations(edges))[draw(st.integers(0, 1)) :]
    size, spare = draw(st.integers(1, 3)), st.sampled_from([0, 0, 1, 3])
    sources = [source for source, _ in edges]
    return Instance(
        [Warehouse(f"W{v}", size * sources.count(v) + draw(spare)) for v in vertices],
        [Item(f"i{e}", f"W{s}", f"W{t}", size) for e, (s, t) in enumerate(edges)],
        draw(st.sampled_from([None, None, None, 2])),
    )
