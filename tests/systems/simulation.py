"""Small random clusters that print a system's own files, and obey what `next` writes.

Moves fail and are slow, and strangers add and move things of their own. Nothing is imported
from the product, so these judge it on their own.
"""

import json
import random
import re
from collections import Counter
from functools import cache
from itertools import chain, permutations, product, repeat
from math import ceil

HOSTS = "12345"
ZONE = dict(zip(HOSTS, "xxxyy", strict=True))


class Cluster:
    """`at` has the hosts of each thing's copies, and `flights` each thing, source and target."""

    most_copies = 1

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.size, self.at, self.wanted, self.flights = {}, {}, {}, []
        for name in map(str, range(100, 108)):
            copies = chance.randint(1, self.most_copies)
            self.size[name] = 10 * chance.randint(1, 3)
            self.at[name], self.wanted[name] = self._spread(copies), self._spread(copies)
        self.first = {name: list(hosts) for name, hosts in self.at.items()}
        first, last = self._loads(self.at), self._loads(self.wanted)
        self.room = {h: max(first[h], last[h], 10) + chance.choice((0, 10, 30)) for h in HOSTS}
        self.limit = chance.choice((None, 1, 3))
        self.has_strangers = chance.random() < 0.5

    def _spread(self, copies):
        while True:
            if self._is_spread(hosts := self.chance.sample(HOSTS, copies)):
                return hosts

    def _is_spread(self, hosts):
        return max(Counter(map(ZONE.get, hosts)).values()) <= ceil(len(hosts) / 2)

    def _loads(self, at):
        return Counter({h: sum(self.size[n] for n in at if h in at[n]) for h in HOSTS})

    def free(self, host):
        coming = sum(self.size[name] for name, _, target in self.flights if target == host)
        return self.room[host] - self._loads(self.at)[host] - coming

    def launch(self, name, source, target):
        own = [(a, b) for each, a, b in self.flights if each == name]
        assert source in self.at[name] and target not in self.at[name]
        assert not any(source == a or target == b for a, b in own)
        self.flights.append((name, source, target))
        assert self.free(target) >= 0, "an overflow"
        own = dict([*own, (source, target)])
        for ends in product(*((host, own.get(host, host)) for host in self.at[name])):
            assert self._is_spread(ends), "too many copies in a zone"

    def obey(self, script):
        for move in self.moves_in(script):
            self.launch(*move)
        assert len(self.flights) <= (self.limit or len(self.flights)), "too many at once"

    def go_on(self, *, until_idle=False):
        """Let some moves end, of which some fail. A stranger may then take room that is free."""
        for name in dict.fromkeys(name for name, _, _ in self.flights):
            if until_idle or self.chance.random() < 0.6:
                self.end(name, fails=self.chance.random() < 0.25)
        host, other = self.chance.sample(HOSTS, 2)
        if self.has_strangers and self.chance.random() < 0.2 and self.free(host) >= 10:
            name = str(100 + len(self.at))
            self.size[name], self.at[name] = 10, [host]
            if not until_idle and self.free(other) >= 10:
                self.launch(name, host, other)

    def end(self, name, *, fails):
        for flight in [each for each in self.flights if each[0] == name]:
            self.flights.remove(flight)
            if not fails:
                self.at[name][self.at[name].index(flight[1])] = flight[2]

    def is_done(self):
        return all(set(self.at[name]) == set(hosts) for name, hosts in self.wanted.items())

    def pairings(self):
        """Give the moves that are left, for each way to pair the copies."""
        ways = []
        for name, wanted in self.wanted.items():
            leaving, entering = set(self.at[name]) - set(wanted), set(wanted) - set(self.at[name])
            ways.append([list(zip(repeat(name), leaving, e)) for e in permutations(entering)])
        return (list(chain(*way)) for way in product(*ways))

    def has_an_order(self, pairs):
        """Try every order of these moves."""

        @cache
        def search(state):
            at = dict(state)
            loads = self._loads(at)
            moves = [move for move in pairs if move[1] in at[move[0]]]
            return not moves or any(
                search(tuple((at | {name: at[name] - {source} | {target}}).items()))
                for name, source, target in moves
                if loads[target] + self.size[name] <= self.room[target]
                and self._is_spread(at[name] - {source} | {target})
            )

        return search(tuple((name, frozenset(hosts)) for name, hosts in self.at.items()))

    def rows(self):
        """Each copy, its host, and the host that it is going to, if any. The order varies."""
        going = {(name, source): target for name, source, target in self.flights}
        rows = [(n, h, going.get((n, h))) for n, hosts in self.at.items() for h in hosts]
        return self.chance.sample(rows, len(rows))


class Proxmox(Cluster):
    def files(self):
        nodes = [
            {"type": "node", "node": host, "status": "online", "maxmem": room}
            for host, room in self.room.items()
        ]
        guests = [
            {"type": "qemu", "vmid": name, "node": host, "status": "running"}
            | {"maxmem": self.size[name], "lock": target and "migrate"}
            for name, host, target in self.rows()
        ]
        moves = [{"vmid": n, "from": self.first[n][0], "to": h} for n, (h,) in self.wanted.items()]
        return {"resources": nodes + guests, "--moves": moves}

    def moves_in(self, script):
        found = re.findall(r"create /nodes/(\d)/qemu/(\d+)/migrate --target (\d)", script)
        return [(name, source, target) for source, name, target in found]


class RVTools(Cluster):
    def go_on(self):
        """The export shows no migration, so the operator waits for the script."""
        super().go_on(until_idle=True)

    def files(self):
        return {
            "vHost": [{"Host": host, "# Memory": room} for host, room in self.room.items()],
            "vInfo": [
                {"VM": name, "Powerstate": "poweredOn", "Memory": self.size[name], "Host": host}
                for name, host, _ in self.rows()
            ],
            "--moves": [{"vm": name, "to": host} for name, (host,) in self.wanted.items()],
        }

    def moves_in(self, script):
        moves = script.partition("$moves = @(")[2]
        return re.findall(r"Name = '(\d+)'; Id = ''; From = '(\d)'; To = '(\d)'", moves)


class Kafka(Cluster):
    most_copies = 3

    def __init__(self, seed):
        super().__init__(seed)
        self.asked = {}

    def files(self):
        now, lines = dict(self.at), []
        logs = {host: [] for host in HOSTS}
        for name, host, target in self.rows():
            logs[host].append({"partition": f"{name}-0", "size": self.size[name]})
            if target and self.chance.random() < 0.7:  # or else its log is not yet made
                logs[target].append({"partition": f"{name}-0", "size": self.size[name] // 2})
        for name in dict.fromkeys(name for name, _, _ in self.flights):
            removing, adding = zip(*((a, b) for n, a, b in self.flights if n == name), strict=True)
            now[name] = [*self.asked.get(name, adding), *removing]
            parts = {"replicas": now[name], "adding": adding, "removing": removing}
            lines.append(f"{name}-0:" + "".join(f" {k}: {','.join(v)}." for k, v in parts.items()))
        title = "Current partition reassignments:" if lines else "No partition reassignments found."
        return {
            "list": "\n".join([title, *lines]),
            "current": self._assignment(now),
            "logs": {
                "brokers": [{"broker": h, "logDirs": [{"partitions": logs[h]}]} for h in logs]
            },
            "--warehouses": [{"id": h, "capacity": self.room[h], "rack": ZONE[h]} for h in HOSTS],
            "--moves": self._assignment(self.wanted),
        }

    def _assignment(self, at):
        return {"partitions": [{"topic": n, "partition": 0, "replicas": at[n]} for n in at]}

    def moves_in(self, script):
        for entry in json.loads(script)["partitions"]:
            name, after = entry["topic"], list(map(str, entry["replicas"]))
            assert all(name != flying for flying, _, _ in self.flights), "replaces a reassignment"
            leaving = sorted(set(self.at[name]) - set(after), key=ZONE.get)
            entering = sorted(set(after) - set(self.at[name]), key=ZONE.get)
            self.asked[name] = after
            if not entering:
                self.at[name] = after
            yield from ((name, *pair) for pair in self._within_zones(leaving, entering))

    def _within_zones(self, leaving, entering):
        """A file says only which brokers change, so any pairs that keep to the racks will do."""
        for target in sorted(entering, key=lambda h: ZONE[h] not in map(ZONE.get, leaving)):
            source = min(leaving, key=lambda host: ZONE[host] != ZONE[target])
            leaving.remove(source)
            yield source, target

    def _is_spread(self, hosts):
        return len(set(map(ZONE.get, hosts))) == min(2, len(hosts))

    def launch(self, name, source, target):
        """The replicas of a partition change all at once, so only its last list is judged."""
        self.flights.append((name, source, target))
        assert self.free(target) >= 0, "an overflow"
        assert self._is_spread(self.asked.get(name, [target])), "too many copies in a rack"

    def end(self, name, *, fails):
        super().end(name, fails=True)
        if not fails and name in self.asked:
            self.at[name] = self.asked[name]

    def is_done(self):
        return all(self.at[name] == hosts for name, hosts in self.wanted.items())


class OpenSearch(Cluster):
    most_copies = 3

    def files(self):
        shards = [
            {"index": name, "shard": 0, "store": self.size[name]}
            | {"state": "RELOCATING" if target else "STARTED"}
            | {"node": f"{host} -> 127.0.0.1 id {target}" if target else host}
            for name, host, target in self.rows()
        ]
        used = self._loads(self.at)
        count = Counter(host for _, host, _ in self.rows())
        for name, _, target in self.flights:
            used[target] += self.size[name] // 2
            count[target] += 1
        nodes = [
            {"node": h, "shards": count[h], "disk.indices": used[h], "disk.used": used[h] + 7}
            | {"disk.total": self.room[h] + 7}
            for h in HOSTS
        ]
        settings = {"awareness.attributes": "zone", "disk.watermark.low": "100%"}
        return {
            "shards": shards,
            "allocation": nodes,
            "nodeattrs": [{"node": host, "attr": "zone", "value": ZONE[host]} for host in HOSTS],
            "settings": {"persistent": {"cluster.routing.allocation": settings}},
            "--moves": [  # one copy may follow another
                {"index": name, "shard": 0, "from": source, "to": target}
                for name, wanted in self.wanted.items()
                for source, target in zip(self.first[name], wanted, strict=True)
                if source != target
            ],
        }

    def moves_in(self, script):
        moves = (command["move"] for command in json.loads(script)["commands"])
        return [(move["index"], move["from_node"], move["to_node"]) for move in moves]
