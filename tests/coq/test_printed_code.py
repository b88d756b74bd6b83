"""Coq, running the printed text, ends in the same state as CPython running the source."""

import random
from itertools import product

import pytest

from reallocation_proofs.coq import project
from reallocation_proofs.coq.printer import gallina
from reallocation_proofs.small import networks

PRELUDE = """
From Coq Require Import ZArith List.
From Reallocation Require Import Python {module}.
Import ListNotations.
Open Scope Z_scope.
Definition of_list {{A}} (l : list A) (other : A) :=
  {{| len := Z.of_nat (length l); cell := fun i => nth (Z.to_nat i) l other |}}.
Definition ints l := of_list l 99.
Definition rows l := of_list (map ints l) (ints []).
Definition pairs l := of_list (map (fun row => of_list row (99, 99)) l) (of_list [] (99, 99)).
Definition shown {{S}} (fields : S -> list (list Z)) made (method : S -> option (S * Z)) :=
  match match made with Some object => method object | None => None end with
  | Some (object, result) => [result] :: fields object
  | None => []
  end.
"""

OUT_OF_RANGE = []


class Strict(list):
    """As in Python.v, a negative index is out of range."""

    def __getitem__(self, index):
        return super().__getitem__(index if index >= 0 else len(self))

    def __setitem__(self, index, value):
        super().__setitem__(index if index >= 0 else len(self), value)


def filled(length, value):
    return Strict([value] * length)


def loaded(source):
    namespace = {"__package__": "reallocation_core.checker"}
    exec(source, namespace)
    return namespace


def literal(value):
    if isinstance(value, int):
        return f"({value})" if value < 0 else str(value)
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))})"
    return f"[{'; '.join(map(literal, value))}]"


def prelude(module, definitions):
    return PRELUDE.format(module=module) + definitions


def fields_in_coq(arrays, numbers):
    cells = "".join(f"elements ({name}_ k); " for name in arrays)
    return f"(fun k => [{cells}[{'; '.join(f'{name}_ k' for name in numbers)}]])"


def in_python(machine, arrays, numbers, method, *arguments):
    try:
        result = method(machine, *arguments)
    except IndexError:
        return OUT_OF_RANGE
    cells = [list(getattr(machine, name)) for name in arrays]
    return [[result], *cells, [getattr(machine, name) for name in numbers]]


def test_the_kernel_on_every_small_network(in_coq):
    """Also without the Vacancy Rule, and with an end that is no vertex."""
    kernel = loaded(project.installed_source("Kernel"))
    fields = ("free", "first", "next", "path", "order"), ("lo", "mid", "hi", "done", "pointer")
    small = [*networks(3, 3, vacancy_rule=False), *networks(2, 5)]
    cases = [(list(each.capacity), list(each.source), list(each.target)) for each in small]
    cases += [([1, 1], [source], [target]) for source, target in product([-1, 0, 2], repeat=2)]

    def natively(case):
        machine = kernel["Kernel"](*map(Strict, case), filled)
        return in_python(machine, *fields, kernel["run"])

    go = f"""Definition go c s t :=
      shown {fields_in_coq(*fields)} (new (ints c) (ints s) (ints t) filled) (run_ 99)."""
    found = in_coq(prelude("Kernel", go), [f"go {' '.join(map(literal, case))}" for case in cases])
    assert found == list(map(natively, cases))
    assert {each[0][0] for each in found if each} == {kernel["DONE"], kernel["STUCK"]}
    assert OUT_OF_RANGE in found


def random_cluster(rng):
    """Vertices, sources, targets, capacities, needs, via and limits. Resource 2 is a group."""
    count, edges = rng.randint(2, 3), range(rng.randint(1, 3))
    source, target = ([rng.randrange(count) for _ in edges] for _ in range(2))
    capacity = [[rng.randint(0, 4) for _ in range(count)] for _ in range(2)]
    needs = [[(r, 1 + (r == 0)) for r in range(3) if rng.random() < 0.5] for _ in edges]
    via = [rng.choice([[], [], [-1], [rng.randrange(count)]]) for _ in edges]
    limits = [rng.choice([-1, -1, -1, -1, 0, 1]) for _ in range(5)]
    return count, source, target, capacity, needs, via, limits


def random_question(rng, count, source, target):
    """A method, its arguments, and the same in Coq. Some numbers are out of range."""

    def some_edges():
        edges = rng.sample(range(len(source)), rng.randint(0, len(source)))
        return edges + rng.choice([[], [], [], [], edges[:1], [rng.choice([-1, 7])]])

    edges, groups = some_edges(), [some_edges() for _ in range(rng.randint(0, 2))]
    places = [target[e % len(source)] if rng.random() < 0.8 else rng.randint(-1, 3) for e in edges]
    rounds = [rng.randint(0, 1) for _ in edges]
    most, parkings = rng.choice([-1, -1, 0, 1, 2]), rng.randint(0, 2)
    placements = [([], 0)] * (rng.random() < 0.8) + [
        ([(edge, rng.choice([*target, count])) for edge in some_edges()], rng.randint(0, 1))
        for _ in range(rng.randint(0, 2))
    ]
    placements += [(list(enumerate(target)), 0)] * (rng.random() < 0.2)
    searches = [(parkings, edges, placements)] * rng.randint(0, 1)
    needed = sum(s != t for s, t in zip(source, target, strict=True)) + len(groups)
    needed += parkings * len(searches) + rng.choice([0, 0, 1])
    plan = "plan", [edges, places, rounds, most], "(ints {}) (ints {}) (ints {}) {}"
    return rng.choice(
        [
            *[plan] * 4,
            ("overfull_target", [rng.randint(-1, count)], "{}"),
            ("deadlock", [edges], "(ints {})"),
            *[("search", [edges, placements, most], "(ints {}) (placements {}) {}")] * 2,
            ("too_few_moves", [needed, groups, searches, most], "{} (rows {}) (searches {}) {}"),
        ]
    )


@pytest.mark.long
def test_the_checker_on_seeded_inputs(in_coq):
    checker, rng = loaded(project.installed_source("Checker")), random.Random(1)
    arrays = "load", "place", "marked", "traffic", "listed", "parked"
    fields = arrays, ("at", "at_vertex", "at_placement", "crowded")
    terms, expected = [], []
    for _ in range(800):
        cluster = random_cluster(rng)
        method, arguments, form = random_question(rng, *cluster[:3])
        tables = (filled(length, 0) for length in (9, 15, 27, 27))
        machine = checker["Checker"](*cluster, *tables, filled)
        function = getattr(checker["Checker"], method)
        expected.append(in_python(machine, *fields, function, *arguments))
        call = f"{method}_ k {form.format(*map(literal, arguments))}"
        terms.append(f"go {' '.join(map(literal, cluster))} (fun k => {call})")
    go = f"""
      Definition placement (p : list (Z * Z) * Z) := (of_list (fst p) (99, 99), snd p).
      Definition placements l := of_list (map placement l) (placement ([], 99)).
      Definition search (s : Z * list Z * _) := let '(n, g, l) := s in (n, ints g, placements l).
      Definition searches l := of_list (map search l) (search (99, [], [])).
      Definition go n s t c needs via limits := shown {fields_in_coq(*fields)}
        (new n (ints s) (ints t) (rows c) (pairs needs) (rows via) (ints limits)
           (filled 9 0) (filled 15 0) (filled 27 0) (filled 27 0) filled)."""
    assert in_coq(prelude("Checker", go), terms) == expected
    verdicts = {value for name, value in checker.items() if name.isupper() and value >= 0}
    assert {each[0][0] for each in expected} == verdicts


CORNERS = """
Pairs = tuple[tuple[int, int], ...]

class Corners:
    def __init__(self, row: tuple[int, ...], pairs: Pairs, count: int) -> None:
        self.row = row
        self.pairs = pairs
        self.cells = [7] * count
        self.at = 0

    def lazy(self, i: int) -> int:
        if 0 <= i < len(self.row) > self.row[i] or (i != 2 and self.row[i - 1] >= 1):
            return 1
        return self.row[i + 2] if i not in self.row else -self.row[i]

    def loops(self, i: int) -> int:
        total = 0
        for i in range(i, 3):
            for j in range(i):
                total += j - i
                if total < -4:
                    return total
            i *= 2
        return 100 * i + total

    def call_comes_first(self, i: int) -> int:
        self.cells[self.at] = self.advance(i)
        return self.at

    def unpacks(self, i: int) -> int:
        low, i = self.pairs[i]
        return 10 * low + i

    def advance(self, by: int) -> int:
        self.at += by
        return min(by, 1) + max(by, 0)
"""


def test_short_circuits_loop_variables_and_the_order_of_evaluation(build, in_coq):
    corners, fields = loaded(CORNERS)["Corners"], (("cells",), ("at",))
    build.files["Corners"] = gallina(CORNERS)
    cases = list(product(["lazy", "loops", "call_comes_first", "unpacks"], range(-2, 6), [-1, 3]))

    def natively(method, i, count):
        machine = corners(Strict([0, 5, 3]), Strict([(1, 2), (3, 4)]), count)
        machine.cells = Strict(machine.cells)
        return in_python(machine, *fields, getattr(corners, method), i)

    made = "new (ints [0; 5; 3]) (of_list [(1, 2); (3, 4)] (99, 99)) count"
    go = f"Definition go count := shown {fields_in_coq(*fields)} ({made})."
    terms = [f"go ({count}) (fun k => {method}_ k ({i}))" for method, i, count in cases]
    assert in_coq(prelude("Corners", go), terms) == [natively(*case) for case in cases]
