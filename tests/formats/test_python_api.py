import dataclasses
import unicodedata

import networkx
import numpy
import pytest

from formats.files import CLEAN, refusal
from reallocation import (
    Answer,
    Audit,
    Deadlock,
    Instance,
    Item,
    Move,
    OverfullTarget,
    Search,
    TooFewMoves,
    Warehouse,
    check,
    from_networkx,
)

SWAP = Instance(
    [Warehouse("A", 1), Warehouse("B", 1), Warehouse("Köln", 1)],
    [Item("x", "A", "B", via=("Köln",)), Item("y", "B", "A")],
)
PARKING = [Move("x", "A", unicodedata.normalize("NFD", "Köln")), Move("y"), Move("x", "Köln", "B")]


def test_values_are_frozen_and_rows_are_sequences():
    with pytest.raises(dataclasses.FrozenInstanceError):
        CLEAN.item_ids = ()
    assert CLEAN.items[-1] == Item("007", "B", "A") and CLEAN.items[1:] == (CLEAN.items[1],)
    assert {Instance(CLEAN.warehouses, CLEAN.items), CLEAN} == {CLEAN}


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        (Item(7, "A", "A"), "items[0].id: an id must be text"),
        (Item("x", "A", None), "items[0].to: an id must be text"),
        (Item("x", "A", "A", True), "items[0].size: must be a number"),
        (Item("x", "A", "A", via="A"), "items[0].via: must be a list"),
    ],
)
def test_an_invalid_instance_cannot_be_built(item, cause):
    assert cause in refusal(Instance, [Warehouse("A", 1)], [item])


def test_an_overflow_has_its_numbers():
    audit = check(SWAP, Answer("feasible", [Move("x"), Move("nobody")]))
    assert audit == Audit("wrong", audit.message, 1, "B", 2, 1) and not audit
    assert check(SWAP, Answer("feasible", PARKING))


@pytest.mark.parametrize(
    ("moves", "words"),
    [
        ([Move("X")], "step 1: the instance has no item 'X'; did you mean 'x'?"),
        ([Move("x", None, "Q")], "step 1: the instance has no warehouse 'Q'"),
        ([PARKING[0], Move("x", "A")], "step 2: 'x' is in 'Köln', not in 'A'"),
        ([Move("y", "B", "Köln")], "step 1: 'y' may not go to 'Köln'"),
        (PARKING[:2], "the plan ends with 'x' in 'Köln'"),
    ],
)
def test_wrong_plans(moves, words):
    audit = check(SWAP, Answer("feasible", moves))
    assert audit.status == "wrong" and audit.message.startswith(words)


@pytest.mark.parametrize(
    ("certificate", "status", "words"),
    [
        (TooFewMoves(3, (("x", "y"),)), "holds", "no plan exists"),
        (TooFewMoves(4, (("x", "y"),)), "wrong", "`needed` must be 3"),
        (Deadlock(("x", "y")), "wrong", "'x' fits in 'Köln'"),
        (Deadlock(("z",)), "wrong", "no item 'z'"),
        (OverfullTarget("A"), "wrong", "load 1, capacity 1"),
        (Search("a solver"), "unchecked", "rests on a search"),
        (None, "unchecked", "no certificate"),
    ],
)
def test_certificates(certificate, status, words):
    audit = check(SWAP.with_max_moves(2), Answer("infeasible", certificate=certificate))
    assert audit.status == status and words in audit.message


def test_from_networkx():
    graph = networkx.MultiDiGraph()
    graph.add_nodes_from([(1, {"capacity": numpy.int64(3)}), (2, {"capacity": 3.0})])
    graph.add_edges_from([(1, 2), (1, 2, {"id": "x", "size": 2, "via": [2]}), (2, 2)])
    assert from_networkx(graph, max_moves=5) == Instance(
        [Warehouse("1", 3), Warehouse("2", 3)],
        [Item("1->2#0", "1", "2"), Item("x", "1", "2", 2, ("2",)), Item("2->2#0", "2", "2")],
        max_moves=5,
    )
    assert from_networkx(networkx.DiGraph(graph)).item_ids == ("x", "2->2#0")


def test_bad_graphs():
    graph = networkx.MultiDiGraph([("A", "B", {"size": -1})])
    message = refusal(from_networkx, graph)
    assert "node 'A', capacity: is missing" in message and "edge 'A->B#0', size" in message
    assert "directed" in refusal(from_networkx, graph.to_undirected())
