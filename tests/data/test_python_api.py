import dataclasses
import unicodedata
import warnings
from concurrent.futures import ThreadPoolExecutor

import networkx
import numpy
import pytest

from corpus.inputs import SHEETS, workbook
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
    dump,
    dumps,
    from_networkx,
    load,
    loads,
    loads_answer,
)
from samples import CLEAN, ITEMS, WAREHOUSES, refusal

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


def swap(**attributes):
    graph = networkx.MultiDiGraph([("A", "B", attributes), ("B", "A", attributes)])
    networkx.set_node_attributes(graph, 3, "capacity")
    return graph


def test_a_weight_is_no_size_and_that_is_said():
    with pytest.warns(UserWarning, match="nothing is called 'size', so every item has size 1"):
        from_networkx(swap(weight=3))
    assert from_networkx(swap(weight=9, size=3)).notes == from_networkx(swap()).notes == ()


@pytest.mark.parametrize("key", ["Size", "szie", "size_gb", "Via"])
def test_a_misspelt_edge_attribute_is_refused(key):
    assert f"attribute '{key}'; did you mean" in refusal(from_networkx, swap(**{key: 3}))


def test_numbers_from_a_data_frame():
    given = Instance([Warehouse("A", numpy.int64(2))], [Item("x", "A", "A", numpy.int32(2))])
    assert given.network.capacity == given.network.size == (2,)
    assert type(given.network.size[0]) is int


def test_a_numpy_float_is_an_amount():
    assert Instance({"A": numpy.float32(1.5)}, []) == Instance({"A": 1.5}, [])


@pytest.mark.parametrize("dtype", ["float32", "Float32"])
def test_a_narrow_float_in_a_frame_is_the_decimal_that_it_prints_as(dtype):
    pandas = pytest.importorskip("pandas")
    hosts = pandas.DataFrame({"id": ["A", "B"], "capacity": [0.7, 3]}).astype({"capacity": dtype})
    assert Instance(hosts, []) == Instance({"A": 0.7, "B": 3}, [])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_threads_keep_their_own_notes_and_leave_no_filter():
    def notes(n):
        items = [[*SHEETS["items"][0], f"extra{n}"], *SHEETS["items"][1:]]
        return loads(workbook(SHEETS | {"items": items})).notes

    notes(0)
    filters = list(warnings.filters)
    with ThreadPoolExecutor(8) as pool:
        for n, (note,) in enumerate(pool.map(notes, range(24))):
            assert note.endswith(f"'extra{n}'")
    assert warnings.filters == filters
    with pytest.warns(UserWarning, match="extra1"):
        notes(1)


def test_a_note_points_at_the_line_that_loaded_the_file():
    with pytest.warns(UserWarning) as caught:
        loads("id,from,to,rank\nx,A,B,1", warehouses=WAREHOUSES)
    assert {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: loads({}), "Instance.warehouses, items."),
        (lambda: load([]), "loads"),
        (lambda: loads_answer(["x"]), "check takes a list"),
        (lambda: loads(ITEMS, columns=["size=memory"]), '"size": "memory"'),
        (lambda: from_networkx({}), "networkx graph"),
        (lambda: dumps({}), "dumps.value."),
        (lambda: dump("a.json", CLEAN), "dump.value, path."),
    ],
)
def test_an_argument_of_the_wrong_kind_is_told_what_to_call(call, advice):
    with pytest.raises(TypeError, match=advice):
        call()
