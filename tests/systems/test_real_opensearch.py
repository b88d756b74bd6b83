"""A real OpenSearch refuses the moves as listed, and accepts those of `export` and `next`.

OPENSEARCH_ENV names a conda environment that holds the server. `.ci/run` makes one.
"""

import http.client
import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

LOOPBACK = "127.0.0.1"
NODES = ("a1", "a2", "b1")  # the letter is the zone
START = {"logs": {"a1", "b1"}, "mail": {"a1"}, "news": {"a2"}, "shop": {"a2"}}
END = {"logs": {"a2", "b1"}, "mail": {"a2"}, "news": {"b1"}, "shop": {"a1"}}
LISTED = [
    ("logs", "b1", "a2"),
    ("logs", "a1", "b1"),
    ("mail", "a1", "a2"),
    ("news", "a2", "b1"),
    ("shop", "a2", "a1"),
]
SETTINGS = {
    "cluster.routing.allocation.awareness.attributes": "zone",
    "cluster.routing.allocation.total_shards_per_node": 2,
    "cluster.routing.rebalance.enable": "none",
}
EXCLUDE = "cluster.routing.allocation.exclude._name"
STATE = {
    "shards.txt": "_cat/shards?v&bytes=b",
    "allocation.json": "_cat/allocation?format=json&bytes=b",
    "nodeattrs.txt": "_cat/nodeattrs?v",
    "settings.json": "_cluster/settings?include_defaults=true",
}
QUICK_START = """\
-Xms256m
-Xmx256m
-XX:+UseSerialGC
-XX:TieredStopAtLevel=1
-XX:-UsePerfData
-javaagent:agent/opensearch-agent.jar
"""
PATIENCE = 420


class Server:
    def __init__(self, port):
        self._port = port

    def call(self, method, path, body=None):
        connection = http.client.HTTPConnection(LOOPBACK, self._port, timeout=150)
        try:
            text = body if body is None or isinstance(body, str) else json.dumps(body)
            connection.request(method, f"/{path}", text, {"Content-Type": "application/json"})
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def ok(self, method, path, body=None):
        status, text = self.call(method, path, body)
        assert status in (200, 201), text
        return text

    def settle(self):
        wanted = "wait_for_status=green&wait_for_no_relocating_shards=true&wait_for_events=languid"
        self.ok("GET", f"_cluster/health?{wanted}&timeout=120s")

    def placement(self):
        rows = json.loads(self.ok("GET", "_cat/shards?format=json"))
        return {index: {row["node"] for row in rows if row["index"] == index} for index in START}


def free_ports(count):
    with ExitStack() as stack:
        listeners = [stack.enter_context(socket.create_server((LOOPBACK, 0))) for _ in range(count)]
        return [listener.getsockname()[1] for listener in listeners]


def lay_out(home, installed, name, http_port, transport_port, seed_port):
    """A home for one node, with only the module that serves HTTP."""
    for folder in ("config", "plugins", "tmp"):
        (home / folder).mkdir(parents=True)
    for folder in ("agent", "bin", "lib"):
        (home / folder).symlink_to(installed / folder)
    shutil.copytree(installed / "modules/transport-netty4", home / "modules/transport-netty4")
    shutil.copy(installed / "config/log4j2.properties", home / "config")
    (home / "config/jvm.options").write_text(f"{QUICK_START}-Djava.io.tmpdir={home / 'tmp'}\n")
    settings = {
        "cluster.name": home.parent.name,
        "node.name": name,
        "node.attr.zone": name[0],
        "node.roles": ["cluster_manager", "data"] if name == NODES[0] else ["data"],
        "network.host": LOOPBACK,
        "http.port": http_port,
        "transport.port": transport_port,
        "discovery.seed_hosts": [f"{LOOPBACK}:{seed_port}"],
        "cluster.initial_cluster_manager_nodes": [NODES[0]],
        "cluster.routing.allocation.disk.threshold_enabled": False,  # all share one disk
    }
    (home / "config/opensearch.yml").write_text(json.dumps(settings))


def start(home, environment):
    variables = {
        "PATH": os.defpath,
        "OPENSEARCH_HOME": str(home),
        "OPENSEARCH_TMPDIR": str(home / "tmp"),
        "OPENSEARCH_JAVA_HOME": str(environment / "lib/jvm"),
    }
    user = None
    if os.geteuid() == 0:  # the server refuses to run as root
        user = "nobody"
        for path in (home, *(home / name for name in ("config", "tmp"))):
            shutil.chown(path, user)
    with (home / "output").open("wb") as output:
        return subprocess.Popen(
            [home / "bin/opensearch"],
            cwd=home,
            env=variables,
            user=user,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )


def stop(node):
    node.kill()
    node.wait()


def wait_for(server, nodes, folder):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline and all(node.poll() is None for node in nodes):
        with suppress(OSError):
            if server.call("GET", f"_cluster/health?wait_for_nodes={len(nodes)}")[0] == 200:
                return
        time.sleep(1)
    outputs = (path.read_text()[-3000:] for path in folder.glob("*/output"))
    pytest.fail("the nodes did not form a cluster:\n" + "\n\n".join(outputs))


@pytest.fixture(scope="module")
def server():
    if not os.environ.get("OPENSEARCH_ENV"):
        pytest.skip("no OpenSearch: set OPENSEARCH_ENV to a conda environment that holds it")
    environment = Path(os.environ["OPENSEARCH_ENV"])
    ports = free_ports(2 * len(NODES))
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="opensearch-")))
        folder.chmod(0o755)
        nodes = []
        for name, *own in zip(NODES, ports[::2], ports[1::2], strict=True):
            lay_out(folder / name, environment / "libexec/opensearch", name, *own, ports[1])
            nodes.append(start(folder / name, environment))
            stack.callback(stop, nodes[-1])
        server = Server(ports[0])
        wait_for(server, nodes, folder)
        yield server


def fill(server):
    server.ok("DELETE", f"{','.join(START)}?ignore_unavailable=true")
    server.ok("PUT", "_cluster/settings", {"persistent": SETTINGS, "transient": {EXCLUDE: None}})
    pin = "index.routing.allocation.include._name"
    for index, nodes in START.items():
        shape = {"number_of_shards": 1, "number_of_replicas": len(nodes) - 1, pin: ",".join(nodes)}
        server.ok("PUT", index, {"settings": shape})
        server.ok("POST", f"{index}/_doc?refresh=true", {"text": index})
    server.settle()
    server.ok("PUT", f"{','.join(START)}/_settings", {pin: None})


def reroute(moves):
    fields = ({"index": i, "shard": 0, "from_node": a, "to_node": b} for i, a, b in moves)
    return {"commands": [{"move": move} for move in fields]}


def saved(server, operator):
    return [operator.write(name, server.ok("GET", path)) for name, path in STATE.items()]


def test_the_server_refuses_the_list_and_accepts_our_rounds(server, operator):
    fill(server)
    assert server.placement() == START

    status, reason = server.call("POST", "_cluster/reroute", reroute(LISTED))
    assert status == 400 and "too many copies of the shard" in reason
    status, reason = server.call("POST", "_cluster/reroute", reroute(LISTED[2:]))
    assert status == 400 and "total_shards_per_node=2" in reason

    files = saved(server, operator)
    moves = operator.write("moves.json", reroute(LISTED))
    imported = operator.imports("opensearch", *files, "--moves", moves)
    assert imported.code == 0, imported.said
    assert "at most 2 shards on a node; 2 zones; 4 moves" in imported.said
    assert "do not model" not in imported.said
    assert operator.run("check", "instance.json", "listed.json").code == 1
    operator.plans("--parallel")
    assert operator.exports().code == 0

    for body in operator.rounds():
        server.ok("POST", "_cluster/reroute", body)
        server.settle()
    assert server.placement() == END

    server.ok("PUT", "_cluster/settings", {"transient": {EXCLUDE: "*1"}})
    server.settle()
    into_excluded = reroute([("mail", "a2", "a1")])
    status, reason = server.call("POST", "_cluster/reroute", into_excluded)
    assert status == 400 and "allocation.exclude" in reason
    files = saved(server, operator)
    imported = operator.imports("opensearch", *files, "--moves", operator.write("m", into_excluded))
    assert imported.code == 2 and "ruled out by cluster.routing.allocation.exclude" in imported.said


def test_next_alone_drives_the_server_until_done(server, operator):
    """Nothing here waits for the server, so `next` meets relocations wherever they happen to be."""
    fill(server)
    moves = operator.write("moves.json", reroute(LISTED))
    withheld, sent, deadline = None, [], time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        said = operator.asks("opensearch", *saved(server, operator), "--moves", moves)
        assert said["code"] == 0, said
        if said["status"] == "done":
            break
        commands = json.loads(said["script"])["commands"] if said["status"] == "start" else []
        withheld = withheld or commands.pop()
        server.ok("POST", "_cluster/reroute", {"commands": commands})  # refuses any overflow
        sent += commands
    assert said["status"] == "done" and server.placement() == END
    assert len(sent) == 4 and withheld in sent
