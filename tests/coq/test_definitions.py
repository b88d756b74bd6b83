"""The definitions of Statements.v against the Python spec, on every small network.

Coq runs the twins of Twins.v, which are proved equivalent to the definitions. Graphs are taken
once up to the naming of their vertices and edges.
"""

import re
from dataclasses import replace
from itertools import combinations_with_replacement, permutations, product

import pytest

from reallocation_proofs.coq.project import CLOSED
from reallocation_spec import evacuation, graph, rules, theorems
from reallocation_spec import network as problem
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.network import ANYWHERE, is_instance, unit_network

HEADER = """
From Coq Require Import ZArith List Bool.
From Reallocation Require Import Statements Components Parking Twins.
Import ListNotations.
Open Scope Z_scope.

Fixpoint sequences {A} (choices : list A) (length : nat) : list (list A) :=
  match length with
  | O => [[]]
  | S shorter => flat_map (fun first => map (cons first) (sequences choices shorter)) choices
  end.
"""

SWAP_AND_ONE_MORE = unit_network([1, 1, 1, 1], [0, 1, 2], [1, 0, 3])
"""The smallest graph on which "some" and "every" differ in (b')."""


def graphs(most_vertices, most_edges, *, loops=True):
    for count in range(1, most_vertices + 1):
        pairs = [(s, t) for s, t in product(range(count), repeat=2) if loops or s != t]
        seen = set()
        for size in range(most_edges + 1):
            for edges in combinations_with_replacement(pairs, size):
                if edges not in seen:
                    yield unit_network([0] * count, [s for s, _ in edges], [t for _, t in edges])
                    for name in permutations(range(count)):
                        seen.add(tuple(sorted((name[s], name[t]) for s, t in edges)))


def with_capacities(networks, *, below=0):
    """Each capacity from `below` less than the start takes, to one more than it takes."""
    for network in networks:
        loads = [network.source.count(v) for v in network.vertices]
        for capacity in product(*(range(load - below, load + 2) for load in loads)):
            yield replace(network, capacity=capacity)


def with_parking(networks):
    """An item that moves parks nowhere, anywhere, or at one warehouse off its way."""
    for network in networks:
        options = [
            [(), (ANYWHERE,), *((v,) for v in network.vertices if v not in ends)]
            if ends[0] != ends[1]
            else [(ANYWHERE,)]
            for ends in zip(network.source, network.target, strict=True)
        ]
        for via in product(*options):
            yield replace(network, via=[frozenset(each) for each in via])


def with_limits(networks, limits):
    return (replace(network, max_moves=limit) for network in networks for limit in limits)


def gallina(network):
    edges = list(zip(network.source, network.target, strict=True))
    pairs = product(network.edges, network.vertices)
    parking = [(e, v) for e, v in pairs if network.via[e] & {v, ANYWHERE}]
    lists = (f"[{'; '.join(map(str, each))}]" for each in (network.capacity, edges, parking))
    limit = "None" if network.max_moves is None else f"(Some {network.max_moves})"
    return f"listed_network {' '.join(lists)} {limit}"


@pytest.fixture
def compare(in_coq):
    """Asserts that a Gallina term in `N` has the value of `expected(N)`, on each network."""

    def run(networks, term, expected):
        networks = list(networks)
        terms = [f"observe ({gallina(network)})" for network in networks]
        values = in_coq(f"{HEADER}Definition observe (N : network) := {term}.", terms)
        assert networks
        for network, value in zip(networks, values, strict=True):
            assert value == expected(network), network

    return run


@pytest.mark.long
def test_the_examples_hold_and_the_errata_refute_the_literal_reading(build):
    modules = "Twins", "Examples", "Errata", "ClusterTwins", "ClusterExamples"
    modules += "PaceTwins", "PaceExamples"
    build.files["Closed"] = ""
    for module in modules:
        names = re.findall(r"^(?:Example (\w+)|Lemma (\w+_twin)\b)", build.files[module], re.M)
        everything = ", ".join(f"@{example or twin}" for example, twin in names)
        build.files["Closed"] += f"From Reallocation Require Import {module}.\n"
        build.files["Closed"] += f"Definition all_{module} := ({everything}).\n"
        build.files["Closed"] += f"Print Assumptions all_{module}.\n"
    build.make(["Closed"])
    assert build.outcomes["Closed"].detail.splitlines() == [CLOSED] * len(modules)


@pytest.mark.long
def test_instances_and_the_vacancy_rule(compare):
    astray = [unit_network([1, 1], [s], [t]) for s, t in product(range(-1, 3), repeat=2)]
    compare(
        [*with_capacities(graphs(3, 2), below=1), *astray],
        "[is_instanceb N; vacancy_ruleb N]",
        lambda network: [is_instance(network), problem.vacancy_rule(network)],
    )


@pytest.mark.long
def test_components_and_their_order(compare):
    def expected(network):
        connected = {v: c for c in graph.connected_components(network) for v in c}
        strong = {v: c for c in graph.strong_components(network) for v in c}
        return [
            [
                v in connected[u],
                v in strong[u],
                graph.is_above(network, strong[u], strong[v]),
                strong[u] in graph.minimal_components(network),
            ]
            for u, v in product(network.vertices, repeat=2)
        ]

    compare(
        [*graphs(4, 4, loops=False), *graphs(3, 2)],
        """map (fun '(u, v) =>
             [connectedb N u v; strongly_connectedb N u v; is_aboveb N u v; is_minimalb N u])
           (list_prod (vertices N) (vertices N))""",
        expected,
    )


@pytest.mark.long
def test_the_conditions_of_theorem_1(compare):
    compare(
        with_capacities([*graphs(3, 3), *graphs(4, 2, loops=False), SWAP_AND_ONE_MORE]),
        "[vacancy_ruleb N; condition_bb N; condition_b'b N; feasibleb N]",
        lambda network: [
            theorems.condition_a(network),
            theorems.condition_b(network),
            theorems.condition_b_prime(network),
            theorems.theorem_1(network),
        ],
    )


@pytest.mark.long
def test_moves_from_every_placement(compare):
    def expected(network):
        moves = list(
            product(range(-1, len(network.edges) + 1), range(-1, network.vertex_count + 1))
        )
        return [
            [list(move) for move in moves if problem.can_move(network, place, *move)]
            for place in product(network.vertices, repeat=len(network.edges))
        ]

    compare(
        with_parking(replace(each, capacity=[1] * each.vertex_count) for each in graphs(4, 2)),
        """let around n := map Z.pred (range (n + 2)) in
           map (fun place =>
             filter (fun '(e, there) => can_moveb N (fun e => nth (Z.to_nat e) place 0) e there)
               (list_prod (around (edge_count N)) (around (vertex_count N))))
           (sequences (vertices N) (Z.to_nat (edge_count N)))""",
        expected,
    )


@pytest.mark.long
def test_every_sequence_of_up_to_three_moves(compare):
    def expected(network):
        moves = list(product(network.edges, network.vertices))
        plans = (plan for length in range(4) for plan in product(moves, repeat=length))
        return [list(map(list, plan)) for plan in plans if problem.is_plan(network, plan)]

    compare(
        with_limits(with_parking(with_capacities(graphs(3, 2, loops=False))), (None, 2)),
        """filter (is_planb N)
             (flat_map (sequences (list_prod (edges N) (vertices N))) (seq 0 4))""",
        expected,
    )


@pytest.mark.long
def test_parking(compare):
    def expected(network):
        live = evacuation.live_vertices(network)
        feasible = evacuation.evacuation_theorem(network)
        assert feasible == (shortest_plan(network) is not None)
        return [feasible, evacuation.least_moves(network), [v in live for v in network.vertices]]

    small = list(with_capacities(graphs(3, 3)))
    # The smallest network in which a full component can borrow from another.
    two_swaps = unit_network([1] * 5, [0, 1, 2, 3], [1, 0, 3, 2])
    nested = [
        replace(two_swaps, via=[frozenset(each) for each in ([first], [], [], [second])])
        for first, second in product((2, 4), (0, 1, 4))
    ]
    with_full = with_parking(filter(evacuation.full_components, small))
    compare(
        [*small, *with_limits(with_full, (None, 3)), *nested],
        "(feasibleb N, least_moves N, map (liveb N) (vertices N))",
        expected,
    )


RULES = {"search": 0, "I": 1, "II": 2, "III": 3, "IV": 4}

EVERY_RUN = """
let candidates s :=
  map Search (vertices N) ++ map Scan (edges N) ++ map Move (edges N) ++
  map (fun k => Rotate (skipn k (path s))) (seq 0 (S (length (path s)))) ++ [EndSearch] in
let number r :=
  match r with Search _ => 0 | Scan _ => 1 | Move _ => 2 | Rotate _ => 3 | EndSearch => 4 end in
let fix explore fuel s :=
  match fuel with
  | O => []
  | S fuel => flat_map (fun r =>
      match try_step N s r with
      | Some s' =>
          [[number r; Z.b2z (is_finalb s')]; map (place s') (edges N); unscanned s'; path s';
           match pointer s' with Some w => [w] | None => [] end] :: explore fuel s'
      | None => []
      end) (candidates s)
  end in
explore 100%nat (initial N)
"""


def every_run(network, state):
    """The tree of all runs, depth first. The order of siblings is that of `candidates`."""
    steps = rules.successors(network, state)
    for rule, after in sorted(steps, key=lambda step: (step[1].path, step[1].pointer)):
        yield [
            [RULES[rule], rules.is_final(after)],
            list(after.place),
            sorted(after.unscanned),
            list(after.path),
            [] if after.pointer is None else [after.pointer],
        ]
        yield from every_run(network, after)


@pytest.mark.long
def test_every_run_of_the_rules(compare):
    compare(
        with_capacities(graphs(3, 3, loops=False)),
        EVERY_RUN,
        lambda network: list(every_run(network, rules.initial(network))),
    )
