"""The published schemas and the readers accept the same documents."""

import copy
import json
from importlib.resources import files

import pytest
from hypothesis import given, settings
from jsonschema import Draft202012Validator

from laws.values import answers, instances
from reallocation import InputError, dumps, loads, loads_answer
from samples import JSON

INSTANCE, ANSWER = (
    Draft202012Validator(
        json.loads(files("reallocation.files").joinpath(f"{name}.schema.json").read_text())
    )
    for name in ("instance", "answer")
)
REMOVED = object()
VALUES = [REMOVED, None, True, -1, 0, 1, 2.0, 2.5, 10**19, "", "A", "unknown", [], ["A"], [[]], {}]
BEYOND_A_SCHEMA = (
    "duplicate id",
    "unknown warehouse",
    "at the start",
    "resource",
    ".cpu: is missing",
    "unit",
    "unknown item",
)
CERTIFICATES = [
    {"kind": "overfull_target", "warehouse": "A"},
    {"kind": "deadlock", "items": ["x"]},
    {"kind": "too_few_moves", "needed": 3, "deadlocks": [["x"]]},
    {"kind": "search", "solver": "s"},
    {
        "kind": "search",
        "solver": "s",
        "items": ["x"],
        "placements": [{"at": {"x": "A"}, "parked": 1}],
    },
]
CLUSTER = {
    "warehouses": [{"id": "A", "capacity": {"cpu": 1.5}}, {"id": "B", "capacity": "unlimited"}],
    "items": [{"id": "x", "from": "A", "to": "B", "size": {"cpu": "500m"}}],
    "apart": [["x"]],
    "allow_overfull": True,
    "parallel": {"total": 1, "per_warehouse": 2, "per_source": 1, "per_target": 2, "per_group": 3},
}
ANSWERS = [
    {"version": 2, "moves": [{"item": "x", "round": 1}], "notes": ["n"], "fewest_rounds": 1},
    {"version": 1, "verdict": "feasible", "moves": [{"item": "x", "from": "A", "to": "B"}]},
    {"verdict": "unknown", "reason": "r", "method": "m", "guarantee": "g", "suggestions": ["s"]},
    {"verdict": "unknown", "partial": {"left": ["y"], "moves": [{"item": "x", "to": "B"}]}},
    *({"verdict": "infeasible", "certificate": certificate} for certificate in CERTIFICATES),
]


def paths(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (key,)
            yield from ((key, *rest) for rest in paths(value[key]))


def mutants(document):
    for *parents, key in paths(document):
        for value in VALUES:
            mutant = holder = copy.deepcopy(document)
            for parent in parents:
                holder = holder[parent]
            if value is REMOVED:
                del holder[key]
            else:
                holder[key] = value
            yield mutant


def well_formed(read, document):
    try:
        read(json.dumps(document))
    except InputError as error:
        return all(any(rule in cause for rule in BEYOND_A_SCHEMA) for cause in error.problems)
    return True


@pytest.mark.parametrize(
    ("schema", "read", "document"),
    [
        (INSTANCE, loads, json.loads(JSON) | {"version": 1, "max_moves": 3}),
        (INSTANCE, loads, CLUSTER),
        *((ANSWER, loads_answer, answer) for answer in ANSWERS),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_schema_and_reader_agree_on_every_change_of_one_value(schema, read, document):
    schema.check_schema(schema.schema)
    verdicts = [(schema.is_valid(m), well_formed(read, m), m) for m in mutants(document)]
    assert [mutant for valid, read, mutant in verdicts if valid != read] == []
    assert {valid for valid, _, _ in verdicts} == {True, False}


@given(instances(), answers)
@settings(max_examples=30)
def test_what_we_write_is_valid(instance, answer):
    assert INSTANCE.is_valid(json.loads(dumps(instance)))
    assert ANSWER.is_valid(json.loads(dumps(answer)))
