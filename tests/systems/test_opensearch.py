import json
from pathlib import Path

import pytest

from reallocation import load
from reallocation.systems.allocation_settings import Settings

FILES = Path(__file__).parent / "files" / "opensearch"
EXAMPLE = Path(__file__).parents[2] / "docs" / "exports" / "opensearch"
ZONES = [EXAMPLE / "nodeattrs.json", EXAMPLE / "settings.json"]
REAL = [FILES / "shards.json", FILES / "allocation.json", *ZONES]
GIB = 2**30
PREFIX = "cluster.routing.allocation."


def small(*names):
    return [FILES / f"small_{name}.json" for name in names]


def moves_of(body):
    return [tuple(command["move"].values()) for command in json.loads(body)["commands"]]


def table(operator, *rows):
    return "--moves", operator.write("moves.csv", "\n".join(["index,shard,from,to", *rows]))


def with_settings(operator, document):
    files = [*small("used_shards", "used_nodes"), operator.write("settings.json", document)]
    return operator.imports("elasticsearch", *files, "--moves", *small("reroute"))


def test_a_list_that_enters_a_full_node_is_reordered(operator):
    assert operator.imports("opensearch", *REAL, "--moves", EXAMPLE / "moves.json").code == 0
    listed = operator.run("check", "instance.json", "listed.json")
    assert listed.code == 1 and "shards load 4, capacity 3" in listed.said
    operator.plans()
    assert operator.exports().code == 0
    assert list(map(moves_of, operator.rounds())) == [
        [("logs", 2, "a2", "a1")],
        [("mail", 1, "a1", "a2")],
    ]


def test_text_and_json_read_alike_in_any_order(operator):
    operator.imports("opensearch", *REAL, "--moves", EXAMPLE / "moves.json")
    from_json = Path("instance.json").read_text()
    texts = [FILES / "allocation.txt", *ZONES, FILES / "shards.txt"]
    imported = operator.imports(
        "opensearch", *texts, *table(operator, "mail,1,a1,a2", "logs,2,a2,a1")
    )
    assert "bytes=b" in imported.said
    assert Path("instance.json").read_text() == from_json


def test_copies_that_trade_zones_are_paired_within_them(operator):
    imported = operator.imports("opensearch", *REAL, "--moves", FILES / "moves_trade_zones.json")
    assert "we chose which goes where" in imported.said
    listed = json.loads(Path("listed.json").read_text())["moves"]
    assert [(m["from"], m["to"]) for m in listed] == [("a2", "a1"), ("b1", "b2"), ("b2", "b1")]
    assert len(operator.plans("--parallel")["moves"]) == 3
    assert operator.exports().code == 0


def test_the_users_pairs_are_kept_where_there_are_no_zones(operator):
    moves = table(operator, "mail,0,a2,b2", "mail,0,b1,a1")
    assert "we chose" not in operator.imports("opensearch", *REAL[:2], *moves).said
    listed = json.loads(Path("listed.json").read_text())["moves"]
    assert [(m["from"], m["to"]) for m in listed] == [("a2", "b2"), ("b1", "a1")]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["mail,0,b1,a1"], "2 copies of 'mail/0' in the zone 'a', and awareness allows 1"),
        (["mail,0,b1,a2"], "2 copies of 'mail/0' on 'a2'"),
        (["mail,0,a1,b2"], "line 2: there is no such copy: 'mail/0' is not on 'a1'"),
        (["mail,0,b1,b2", "mail,0,b1,b2"], "line 3: there is no such copy"),
        (["mails,0,b1,b2"], "did you mean 'mail/0'?"),
        (["mail,0,b1,B2"], "no 'B2'; did you mean 'b2'?"),
    ],
)
def test_impossible_moves_are_refused(operator, rows, cause):
    imported = operator.imports("opensearch", *REAL, *table(operator, *rows))
    assert imported.code == 2 and cause in imported.said
    assert not Path("instance.json").exists()


@pytest.mark.parametrize(
    ("files", "moves", "cause"),
    [
        (REAL, FILES / "moves_into_twins_zone.json", "awareness allows 1"),
        (small("wrong_index_shards", "used_nodes"), *small("reroute"), "no such copy"),
        (small("states_shards", "used_nodes"), *small("reroute"), "no copy of it has a size"),
        ([FILES / "shards_relocating.txt", REAL[1]], EXAMPLE / "moves.json", "still relocating"),
        (REAL[:1], EXAMPLE / "moves.json", "none of the files is _cat/allocation"),
        ([*REAL, FILES / "shards.txt"], EXAMPLE / "moves.json", "a second _cat/shards"),
        ([*REAL[:2], ZONES[1]], EXAMPLE / "moves.json", "_cat/nodeattrs too"),
    ],
)
def test_exports_that_do_not_settle_the_question_are_refused(operator, files, moves, cause):
    imported = operator.imports("opensearch", *files, "--moves", moves)
    assert imported.code == 2 and cause in imported.said


def test_only_move_commands_are_taken(operator):
    body = operator.write("moves.json", {"commands": [{"cancel": {"index": "logs"}}]})
    imported = operator.imports("opensearch", *REAL, "--moves", body)
    assert imported.code == 2 and "cancel" in imported.said


@pytest.mark.parametrize("case", ["units", "used"])
def test_a_disk_is_as_full_as_the_server_says(operator, case):
    files = small(f"{case}_shards", f"{case}_nodes")
    assert operator.imports("opensearch", *files, "--moves", *small("reroute")).code == 0
    assert operator.plans()["verdict"] == "infeasible"


@pytest.mark.parametrize("suffix", ["txt", "json"])
def test_a_relocating_copy_holds_room_at_both_ends(operator, suffix):
    files = FILES / f"shards_relocating.{suffix}", *REAL[1:]
    imported = operator.imports("opensearch", *files, *table(operator, "mail,1,b2,b1"))
    assert "holding room at both ends: mail/0, logs/0, logs/2" in imported.said
    assert "overfull at the start: a1" in imported.said
    assert {"mail/0@a2", "mail/0@a1"} <= set(load("instance.json").item_ids)


def test_blank_cells_and_spaces_in_names_are_told_by_alignment(operator):
    shards = operator.write(
        "shards.txt",
        "GET _cat/shards?v\n"
        "index shard prirep state      docs store ip        node\n"
        "logs  0     p      STARTED       7   2gb 192.0.2.1 Big Red Dog\n"
        "logs  0     r      UNASSIGNED\n"
        "shut  0     p      STARTED               192.0.2.1 Big Red Dog\n",
    )
    nodes = operator.write(
        "nodes.txt",
        "shards disk.indices disk.used disk.total node\n"
        "     2          3gb       4gb      100gb Big Red Dog\n"
        "     0           0b        0b      100gb nb\n"
        "     1                                   UNASSIGNED\n",
    )
    said = operator.imports(
        "opensearch", shards, nodes, *table(operator, "logs,0,Big Red Dog,nb")
    ).said
    assert "left out: logs/0" in said and "copies that stay: shut/0@Big Red Dog" in said
    assert {item.id: item.needs.get("disk", 0) for item in load("instance.json").items} == {
        "logs/0@Big Red Dog": 2 * GIB,
        "shut/0@Big Red Dog": 0,
        "other data@Big Red Dog": 2 * GIB,
    }


def test_shards_left_out_of_the_list_still_fill_their_node(operator):
    rows = [row for row in json.loads(REAL[0].read_text()) if row["index"] == "mail"]
    files = operator.write("shards.json", rows), *REAL[1:]
    imported = operator.imports("opensearch", *files, *table(operator, "mail,1,a1,a2"))
    assert "does not add up" in imported.said
    assert operator.plans()["verdict"] == "infeasible"


@pytest.mark.parametrize(
    ("settings", "gibibytes"),
    [
        ({"persistent": {}}, 85),
        ({"defaults": {PREFIX + "disk.watermark.low": "0.5"}}, 50),
        ({"persistent": {PREFIX + "disk.watermark.low": "30gb"}}, 70),
        ({"persistent": {PREFIX + "disk.threshold_enabled": False}}, 100),
        (
            {
                "transient": {
                    "cluster": {"routing.allocation": {"disk.watermark": {"low": "60%"}}}
                },
                "persistent": {PREFIX + "disk.watermark.low": "90%"},
            },
            60,
        ),
    ],
)
def test_the_low_watermark_is_the_capacity(operator, settings, gibibytes):
    assert with_settings(operator, settings).code == 0
    assert load("instance.json").warehouses[0].capacities["disk"] == gibibytes * GIB


@pytest.mark.parametrize(
    ("layer", "name", "value", "code", "said"),
    [
        ("persistent", "awareness.attributes", "zone,rack", 2, "several attributes"),
        ("defaults", "awareness.attributes", ["zone", "rack"], 2, "several attributes"),
        ("persistent", "disk.watermark.low", "most", 2, "must be a share"),
        ("persistent", "total_shards_per_node", "3.5", 2, "must be a whole number"),
        ("transient", "exclude._id", "x1", 0, "do not model: exclude._id=x1"),
        ("defaults", "same_shard.host", "true", 0, "do not model: same_shard.host=true"),
    ],
)
def test_settings_beyond_the_model_are_named(operator, layer, name, value, code, said):
    imported = with_settings(operator, {layer: {PREFIX + name: value}})
    assert imported.code == code and said in imported.said


def test_forced_zones_lower_what_a_zone_may_hold(operator):
    shards = json.loads(REAL[0].read_text())
    shards.append(shards[0] | {"node": None, "state": "UNASSIGNED"})  # three copies of mail/0
    files = operator.write("shards.json", shards), *REAL[1:3]
    for zones, code in (("a,b", 0), ("a,b,c", 2)):
        awareness = {"attributes": "zone", "force.zone.values": zones}
        settings = operator.write(
            "settings.json", {"persistent": {PREFIX + "awareness": awareness}}
        )
        moves = table(operator, "mail,0,b1,a1")
        assert operator.imports("opensearch", *files, settings, *moves).code == code


@pytest.mark.parametrize(("headroom", "usable"), [("-1", 85), ("20g", 85), ("5GB", 95)])
def test_a_share_keeps_no_more_free_than_the_headroom(operator, headroom, usable):
    with_settings(operator, {"defaults": {}})
    by_share = load("instance.json").warehouses[0].capacities["disk"]
    assert by_share == 85 * GIB
    with_settings(operator, {"defaults": {f"{PREFIX}disk.watermark.low.max_headroom": headroom}})
    assert load("instance.json").warehouses[0].capacities["disk"] == usable * GIB


def test_a_move_within_a_zone_that_starts_crowded_is_refused(operator):
    nodes = ["a1", "a2", "a3", "b1"]
    copy = {"index": "x", "shard": "0", "state": "STARTED", "store": "1"}
    files = {
        "shards": [copy | {"node": node} for node in nodes[:2]],
        "nodes": [{"node": node, "disk.used": "1", "disk.total": "99"} for node in nodes],
        "zones": [{"node": node, "attr": "zone", "value": node[0]} for node in nodes],
        "settings": {"persistent": {f"{PREFIX}awareness.attributes": "zone"}},
    }
    paths = [operator.write(f"{name}.json", content) for name, content in files.items()]
    both = operator.imports("opensearch", *paths, *table(operator, "x,0,a2,b1", "x,0,a1,a3"))
    assert both.code == 2 and "First move copies out" in both.said
    assert operator.imports("opensearch", *paths, *table(operator, "x,0,a2,b1")).code == 0


def three_nodes(operator, copies, settings, *moves, c=()):
    """Nodes a, b and c, of which only b has the attribute `disk`. `c` changes the row of c."""
    copy = {"index": "x", "shard": "0", "prirep": "p", "state": "STARTED", "store": "1"}
    nodes = [
        {"node": name, "ip": f"192.0.2.{number}", "host": f"{name}.example"}
        | {"disk.used": "1", "disk.total": "100"}
        for number, name in enumerate("abc", start=1)
    ]
    nodes[2].update(c)
    files = {
        "shards": [copy | each for each in copies],
        "nodes": nodes,
        "attributes": [{"node": "b", "attr": "disk", "value": "ssd"}],
        "settings": {"persistent": {PREFIX + key: value for key, value in settings.items()}},
    }
    paths = [operator.write(f"{name}.json", content) for name, content in files.items()]
    return operator.imports("opensearch", *paths, *table(operator, *moves))


@pytest.mark.parametrize(
    ("settings", "open_nodes"),
    [
        ({"exclude._name": "a, b*"}, "c"),
        ({"exclude._name": "?,[bc]"}, "bc"),
        ({"exclude._name": ""}, "bc"),
        ({"exclude._ip": "*.3"}, "b"),
        ({"exclude._host": "c.example"}, "b"),
        ({"exclude.disk": "ssd"}, "c"),
        ({"require.disk": "ssd"}, "b"),
        ({"require.disk": "ssd", "require._name": "c"}, ""),
        ({"include.disk": "ssd,hdd"}, "b"),
        ({"include.disk": "ssd", "include._name": "c"}, "bc"),
        ({"include.disk": "ssd", "include._id": "x1"}, "bc"),
    ],
)
def test_filters_close_nodes(operator, settings, open_nodes):
    for node in "bc":
        imported = three_nodes(operator, [{"node": "a"}], settings, f"x,0,a,{node}")
        assert imported.code == (0 if node in open_nodes else 2)
        assert ("do not model" in imported.said) == ("include._id" in settings)


@pytest.mark.parametrize("move", ["x,0,a,c", "x,1,c,a", "x,0,a,b\nx,1,c,b"])
def test_search_replicas_and_other_copies_share_no_node(operator, move):
    copies = [{"node": "a"}, {"node": "c", "shard": "1", "prirep": "s"}]
    imported = three_nodes(operator, copies, {}, move)
    assert imported.code == 2 and "nodes of their own" in imported.said


def test_a_copy_that_lags_counts_as_its_largest_twin(operator):
    copies = [{"node": "a", "store": "85"}, {"node": "b", "prirep": "r"}]
    assert three_nodes(operator, copies, {}, "x,0,b,c").code == 0
    assert operator.plans()["verdict"] == "infeasible"


def test_a_bound_that_does_not_fit_gives_no_verdict(operator):
    copies = [{"node": "c", "store": None}]
    imported = three_nodes(operator, copies, {}, "x,0,c,a", c={"disk.used": "85"})
    assert imported.code == 2 and "may not fit 'a'" in imported.said


@pytest.mark.parametrize("row", [{"disk.used": None}, {"disk.total": None}, {"node": "d"}])
def test_a_node_that_no_move_touches_need_not_be_described(operator, row):
    copies = [{"node": "a"}, {"node": "c", "shard": "1"}]
    assert "'c' is in no move" in three_nodes(operator, copies, {}, "x,0,a,b", c=row).said
    assert len(operator.plans()["moves"]) == 1
    assert three_nodes(operator, copies, {}, "x,0,a,c", c=row).code == 2


@pytest.mark.parametrize(
    ("chosen", "usable"),
    [({}, 3896), ({"high": "90%"}, 3481), ({"high": "90%", "low.max_headroom": "200GB"}, 3896)],
)
def test_any_watermark_that_is_set_switches_the_usual_headroom_off(chosen, usable):
    layers = {"defaults": {"low.max_headroom": "200GB"}, "transient": chosen}
    settings = Settings({k: {f"{PREFIX}disk.watermark": v} for k, v in layers.items()}, "")
    assert settings.usable(4096 * GIB) // GIB == usable
