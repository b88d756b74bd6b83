"""The vectors say what is true, go where their names say, and can be exported."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from conformance.orderers import kinds_in
from reallocation import load
from reallocation.conformance.cases import KINDS, Scope, vector_cases
from reallocation.conformance.vectors import schema_json, vectors_json
from reallocation_core import kernel
from reallocation_core.checked import checked_steps, new_run
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.cluster_search import least_cost

DOCUMENT = json.loads(vectors_json())
STORED = {row["name"]: row for row in DOCUMENT["vectors"]}
CLUSTERS = {row["name"]: row for row in DOCUMENT["cluster_vectors"]}
RELEASED = Path(__file__).parent / "released"
VECTORS = {vector.name: vector for vector in vector_cases(Scope(kinds=frozenset(KINDS)))}
LETTERS = {kernel.SCAN: "s", kernel.MOVE: "m", kernel.ROTATE: "r", kernel.STUCK: "!"}


@pytest.mark.parametrize("name", STORED)
def test_brute_force_agrees(name):
    row, network = STORED[name], VECTORS[name].instance.network
    moves = shortest_plan(network)
    expected = ("infeasible", None) if moves is None else ("feasible", len(moves))
    assert (row["verdict"], row.get("least_moves")) == expected
    assert ("sizes" in row["needs"]) == any(size != 1 for size in network.size)
    assert ("evacuation" in row["needs"]) == any(network.via)


@pytest.mark.parametrize("name", CLUSTERS)
def test_the_search_over_clusters_agrees(name):
    row, instance = CLUSTERS[name], VECTORS[name].instance
    cost = least_cost(instance.cluster)
    assert row["verdict"] == ("infeasible" if cost is None else "feasible")
    assert row.get("least_moves") == (cost and cost.moves)
    assert row.get("least_rounds") == (cost and instance.parallel and cost.rounds)


@pytest.mark.parametrize("name", CLUSTERS)
def test_a_cluster_vector_says_what_it_needs(name):
    assert set(CLUSTERS[name]["needs"]) == kinds_in(CLUSTERS[name]["instance"])


def test_a_reader_of_the_released_vectors_still_finds_only_what_it_knows():
    released = json.loads((RELEASED / "vectors.json").read_bytes())
    assert DOCUMENT["vectors"][: len(released["vectors"])] == released["vectors"]
    assert all(kinds_in(row["instance"]) <= {"sizes", "evacuation"} for row in STORED.values())
    old_schema = json.loads((RELEASED / "vectors.schema.json").read_bytes())
    Draft202012Validator(old_schema).validate(DOCUMENT)
    Draft202012Validator(json.loads(schema_json())).validate(released)


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("case_3_ends_at_free_place", "ssrmm"),
        ("case_3_turns_several_edges", "ssssrrrmmmm"),
        ("case_3_ends_at_unscanned_edge", "ssrsmmm"),
        ("case_3_after_a_move", "ssmsrmm"),
        ("erratum_7_case_3_again_and_again", "ssrssrssrmmmmmm"),
        ("case_3_turns_more_edges_than_warehouses", "sssssrrrrmmmmm"),
        ("stuck_full_swap", "ssrr!"),
        ("stuck_full_ring", "sssrrr!"),
        ("stuck_after_case_3_resumes", "ssrssrrr!"),
        ("stuck_in_a_later_search", "smssrr!"),
    ],
)
def test_the_kernel_takes_the_way_that_the_name_says(name, steps):
    run = checked_steps(new_run(VECTORS[name].instance.network))
    assert "".join(LETTERS.get(step.case, "") for step in run) == steps


def test_each_erratum_and_each_small_case_has_a_vector():
    assert len(VECTORS) == len(STORED) + len(CLUSTERS)
    assert {name.split("_")[1] for name in VECTORS if name.startswith("erratum")} == set("1234567")
    clusters = {vector.instance.cluster for vector in VECTORS.values()}
    folder = Path(__file__).parents[1] / "cases"
    for name in json.loads((folder / "expected.json").read_text()):
        assert load(folder / name).cluster in clusters, name


def test_the_export_fits_its_schema(realloc, tmp_path):
    schema = json.loads(realloc("vectors", "--schema").stdout)
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    assert realloc("vectors", "-o", tmp_path / "v.json").returncode == 0
    exported = json.loads((tmp_path / "v.json").read_bytes())
    validator.validate(exported)
    assert len(exported["vectors"]) == len(STORED)
    del exported["vectors"][0]["least_moves"]
    assert not validator.is_valid(exported)
