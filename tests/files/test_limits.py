"""Large and hostile inputs: what is refused, and what reading costs."""

import io
import json
import struct
import sys
import tracemalloc
import zipfile

import pytest

from corpus.inputs import LARGE, workbook
from reallocation import Answer, MissingExtraError, dumps, load, loads, loads_answer, plan
from reallocation.data import limits
from reallocation.files import inputs as source
from reallocation.files import json_fast
from reallocation.files.reader import Reader
from released.stored import CLUSTER, ROUNDS
from samples import CLEAN, ITEMS, JSON, refusal, tables


def with_peak(call):
    """Give the result of a call, and the most bytes that it held."""
    tracemalloc.start()
    try:
        return call(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_huge_file_is_refused_unread(tmp_path):
    path = tmp_path / "sparse.json"
    with path.open("wb") as file:
        file.truncate(limits.LARGEST_FILE + 1)
    message, peak = with_peak(lambda: refusal(load, path))
    assert "too large" in message and peak < 2**20


def test_a_long_stream_is_read_up_to_the_limit(monkeypatch):
    def read():
        return Reader().instance(source.Source("pipe", io.BytesIO(JSON.encode())))

    monkeypatch.setattr(source, "_IN_MEMORY", 16)
    assert read() == CLEAN
    monkeypatch.setattr(limits, "LARGEST_FILE", 100)
    assert "pipe: too large" in refusal(read)


@pytest.mark.parametrize("depth", [64, 1_000_000])
@pytest.mark.parametrize("read", [loads, loads_answer])
def test_nesting(read, depth):
    text = '{"items": ' + "[" * depth + "]" * depth + "}"
    assert "64 levels of nesting" in refusal(read, text)


@pytest.mark.parametrize(
    "read",
    [
        lambda: loads(JSON),
        lambda: loads(JSON.replace('":', '" :') + LARGE),
        lambda: loads(JSON.replace('":', '" :')),
        lambda: tables(ITEMS),
    ],
)
def test_rows(read, monkeypatch):
    monkeypatch.setitem(limits.MOST_ROWS, "items", 2)
    assert read() == CLEAN
    monkeypatch.setitem(limits.MOST_ROWS, "items", 1)
    assert "the limit is 1 items" in refusal(read)


def test_too_many_rows_are_refused_before_any_is_parsed(monkeypatch):
    monkeypatch.setitem(limits.MOST_ROWS, "items", 1)
    assert "too large" in refusal(loads, JSON[:-5])
    assert "too large" in refusal(tables, '"never closed\n' * 200)


@pytest.mark.parametrize("row", ['{"from" :1}', "{ }", r'{"\u0066rom": 1}'])
def test_rows_are_counted_however_they_are_spelt(row, monkeypatch):
    monkeypatch.setitem(limits.MOST_ROWS, "items", 20_000)
    text = f'{{"warehouses": [], "items": [{" , ".join([row] * 20_001)}]}}'.encode()
    refusal(loads, text)  # so that no import is measured
    message, peak = with_peak(lambda: refusal(loads, text))
    assert "the limit is 20,000 items" in message and peak < 5 * len(text)


@pytest.mark.parametrize("row", ["[]", "{}, 0"])
def test_too_many_rows_of_another_kind_are_not_parsed_either(row, monkeypatch):
    monkeypatch.setitem(limits.MOST_ROWS, "items", 20)
    text = f'{{"warehouses": [], "items": [{", ".join([row] * 21)}]}}'
    assert "items must be a list of objects" in refusal(loads, text)


def test_many_resources_take_no_cell_for_each_warehouse():
    def peak(n):
        hosts = [{"id": f"h{k}", "capacity": "unlimited"} for k in range(n)]
        hosts.append({"id": "A", "capacity": {f"r{k}": 1 for k in range(n)}})
        items = [{"id": "x", "from": "A", "to": "h0", "size": {"r0": 1}}]
        text = json.dumps({"warehouses": hosts, "items": items})
        feasible, most = with_peak(lambda: plan(loads(text)).feasible)
        assert feasible
        return most

    peak(1)  # so that no import is measured
    assert peak(800) < 6 * peak(200)


def test_the_list_of_problems_is_bounded():
    items = [{"id": i, "from": "Q", "to": "A"} for i in range(1000)]
    text = json.dumps(json.loads(JSON) | {"items": items})
    assert len(refusal(loads, text).splitlines()) == 21


def test_a_doubt_about_every_row_is_one_note():
    rows = "".join(f'{n},A,A,"a,b,c,d\ne,f,g,h"\n' for n in range(50))
    with pytest.warns(UserWarning):
        instance = loads(f"id,from,to,remark\n{rows}", warehouses="id,capacity\nA,50")
    [note] = (note for note in instance.notes if "whole row" in note)
    assert note.startswith("instance, line 2: ")


@pytest.mark.parametrize("padding", ["", LARGE], ids=["small", "large"])
def test_bad_keys_and_bad_values_come_at_once(padding):
    text = JSON.replace("1200", "-1").replace("size", "szie").replace('"to": "A"', '"to": "Q"')
    places = [problem.split(": ")[1] for problem in refusal(loads, text + padding).splitlines()]
    assert places == ["items[0]", "warehouses[2].capacity", "items[1].to"]


def many(name):
    items = [{"id": name.format(i), "from": "A", "to": "A"} for i in range(20_000)]
    return json.dumps({"warehouses": [{"id": "A", "capacity": 20_000}], "items": items})


def test_what_we_write_takes_the_fast_reader():
    for instance in (loads(many("host:{}")), CLUSTER):
        assert json_fast.document(dumps(instance).encode(), ["items", "warehouses"])
    assert json_fast.document(dumps(Answer("feasible", ROUNDS)).encode(), ["moves"])


@pytest.mark.parametrize("name", ["host:{}", "{}" + "}}," * 20, 'say "{}"'])
def test_ids_survive_a_file_of_several_batches_though_they_look_like_json(name):
    assert loads(many(name)).item_ids == tuple(name.format(i) for i in range(20_000))


def test_a_workbook_that_is_cut_off():
    assert "cut off" in refusal(loads, workbook()[:2000])


def test_a_workbook_that_unpacks_to_far_more_is_refused_even_if_it_lies():
    bomb = workbook(xml=["<sheetData>", "<sheetData>" + " " * 2**23])
    size = zipfile.ZipFile(io.BytesIO(bomb)).getinfo("xl/worksheets/sheet1.xml").file_size
    for data in (bomb, bomb.replace(struct.pack("<I", size), struct.pack("<I", 9))):
        assert "too large" in refusal(loads, data)


def test_the_missing_extra_is_named(monkeypatch):
    data = workbook()
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(MissingExtraError, match="xlsx"):
        loads(data)
