"""Damaged files are read or refused, and nothing else happens. Both JSON readers agree on them."""

import io
import random
import zipfile

import pytest

from corpus.inputs import LARGE, workbook
from laws.values import is_safe
from reallocation import Answer, InputError, TooFewMoves, check, dumps, loads, loads_answer
from released.stored import CLUSTER
from samples import CLEAN, ITEMS, JSON, WAREHOUSES, tables

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ROUNDS = 500
SPLINTERS = [
    *(bytes([byte]) for byte in b"\"',;:|[]{}\\\n\r\t\0\x1b\x7f\xff\xe9\x83-.0 "),
    *(b"null", b"true", b"1e999", b"NaN", b'"id"', b"[]", b"{}", b"\\ud800", b"\xef\xbb\xbf"),
    *(b"\xff\xfe", b"sep=;\n", b"'\\ud800", b"\xc2\xb2", b"\xe2\x80\xae", b"\xe0\xa5\xa8"),
]
NO = Answer("infeasible", certificate=TooFewMoves(3, (("x", "007"),)), suggestions=("more",))
PLAN = '{"verdict": "feasible", "moves": [{"item": "x", "from": "A", "to": "C"}, {"item": 7}]}'


def damaged(data, generator):
    for _ in range(generator.randint(1, 3)):
        start = generator.randrange(len(data) + 1)
        end = start + generator.choice([0, 0, 1, 1, 3, 10, 1000])
        copied = data[generator.randrange(len(data) + 1) :][: generator.randrange(20)]
        data = (
            data[:start] + generator.choice([b"", copied, generator.choice(SPLINTERS)]) + data[end:]
        )
    return data


def outcome(read, data):
    try:
        return read(data)
    except InputError as error:
        assert error.problems and is_safe("".join(error.problems))
        return None


def audit(data):
    return check(CLEAN, loads_answer(data, instance=CLEAN))


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (tables, ITEMS),
        (lambda data: tables(ITEMS, data), WAREHOUSES),
        (audit, "step,item,from,to\n1,x,A,C\n2,007,B,A\n"),
        (audit, "x\n007\n"),
        (audit, dumps(NO)),
        (audit, dumps(NO, format="csv")),
    ],
    ids=["items", "warehouses", "moves", "list", "certificate", "certificate table"],
)
def test_text(read, text):
    generator = random.Random(text)
    results = [outcome(read, damaged(text.encode(), generator)) for _ in range(ROUNDS)]
    assert 0 < results.count(None) < ROUNDS


@pytest.mark.parametrize(
    ("read", "text"),
    [(loads, JSON), (loads, dumps(CLUSTER)), (loads_answer, PLAN)],
    ids=["in", "cluster", "out"],
)
def test_the_fast_and_the_careful_json_reader_agree(read, text):
    generator, accepted = random.Random(text), 0
    for _ in range(ROUNDS):
        data = b'{"' + damaged(text[2:].encode(), generator)
        careful = outcome(read, data)
        fast = outcome(read, data + LARGE.encode())
        assert fast == careful and (fast is None or fast.notes == careful.notes), data
        accepted += careful is not None
    assert 0 < accepted < ROUNDS


def test_workbooks():
    generator, whole, results = random.Random(0), workbook(), []
    with zipfile.ZipFile(io.BytesIO(whole)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(ROUNDS // 10):
        victim, file = generator.choice(list(parts)), io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, damaged(part, generator) if name == victim else part)
        results += [outcome(loads, file.getvalue()), outcome(loads, damaged(whole, generator))]
    assert None in results and CLEAN in results
