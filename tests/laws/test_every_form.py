"""Every form of one instance reads alike."""

import json

import networkx
import pytest

from corpus.inputs import LARGE, workbook
from laws.problems import problems, table
from reallocation import Instance, dumps, from_networkx, loads, plan
from samples import CLEAN, ITEMS, WAREHOUSES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def header(change):
    return lambda text: change(text[: text.index("\n")]) + text[text.index("\n") :]


SAVED = {
    "clean": str,
    "utf-8 with a mark": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16 without a mark": lambda t: t.encode("utf-16-be"),
    "crlf": lambda t: t.replace("\n", "\r\n"),
    "cr": lambda t: t.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "semicolons": lambda t: t.replace(",", ";"),
    "tabs": lambda t: t.replace(",", "\t"),
    "sep line": lambda t: "sep=;\r\n" + t.replace(",", ";"),
    "quoted": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "spaces around cells": lambda t: t.replace(",", " , "),
    "title": lambda t: "Moves; all of them\nName:,Q3,,\n\n" + t,
    "empty rows": lambda t: t.replace("\n", "\n\n,,\n  \n"),
    "trailing separators": each_line(lambda line: line + ","),
    "extra column": each_line(lambda line: "site," + line),
    "unnamed index column": lambda t: header(lambda h: h[1:])(each_line("0,".__add__)(t)),
    "name beside id": each_line(lambda line: "name," + line),
    "reordered": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "header case and spaces": header(lambda h: " " + h.upper().replace(",", " ,")),
    "other names": header(lambda h: h.replace("id", "Name").replace("from,to", "source,target")),
    "units": header(lambda h: h.replace("size", "Size (GB)").replace("city", "city [gb]")),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_tables_however_they_are_saved(save):
    assert loads(save(ITEMS), warehouses=save(WAREHOUSES)) == CLEAN
    for problem in problems(8):
        items, hosts = table(problem.items), table(problem.hosts)
        assert loads(save(items), warehouses=save(hosts)) == problem.instance


def test_json_records_workbooks_and_graphs():
    for problem in problems(12):
        items, hosts = problem.items, problem.hosts
        text = json.dumps({"warehouses": hosts, "items": items})
        sheets = {
            name: [list(rows[0]), *(row.values() for row in rows)]
            for name, rows in {"items": items, "warehouses": hosts}.items()
        }
        graph = networkx.MultiDiGraph()
        graph.add_nodes_from((host["id"], {"capacity": host["capacity"]}) for host in hosts)
        graph.add_edges_from(
            (i["from"], i["to"], {"id": i["id"], "size": i["size"]}) for i in items
        )
        assert loads(text) == loads(text + LARGE) == loads(workbook(sheets)) == problem.instance
        assert loads(json.dumps(items), warehouses=json.dumps(hosts)) == problem.instance
        assert set(from_networkx(graph).items) == set(problem.instance.items)
        assert from_networkx(graph).warehouses == problem.instance.warehouses


def test_a_dict_and_its_json_though_resources_have_names_and_keys_are_left_out():
    for problem in problems(40):
        choose = problem.random.choice
        amount = choose([int, "{} GB".format, lambda n: {"cpu": n / 2}])
        hosts = [host | {"capacity": amount(host["capacity"])} for host in problem.hosts]
        items = [item | {"size": amount(item["size"])} for item in problem.items]
        if isinstance(items[0]["size"], dict):
            del choose(items)["size"]
        document = {"warehouses": hosts, "items": items}
        instance = loads(json.dumps(document))
        assert Instance(hosts, items) == instance == loads(dumps(instance))
        assert plan(document) == plan(instance)
        assert len(plan(document).notes) == len(instance.notes)
