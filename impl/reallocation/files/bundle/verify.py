"""Verify an answer to a reallocation problem, with nothing but Python 3.9 or later.

    python3 -I -S verify.py instance.json answer.json

This file turns ids into numbers, and refuses what it could misread. `checker/proved.py` judges.
Exit 0: it holds. 1: wrong. 2: a file is refused. 3: nothing to check. 4: this program failed.
From a stranger, take only the two JSON files. Bring your own copy of this file and of `checker/`.
"""

from __future__ import annotations

import builtins
import json
import sys
from collections import defaultdict
from hashlib import sha256
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unicodedata import normalize

CHECKER_SHA256 = "14915fdd7bc60ef93681e92681de8fafbb6807146396c6dcb6743d3eace97889"
HOLDS, WRONG, REFUSED, UNCHECKED, FAILED = range(5)
ANYWHERE = NO_LIMIT = UNKNOWN = -1  # the checker rejects an item or a warehouse numbered -1
LIMITS = ["total", "per_warehouse", "per_source", "per_target", "per_group"]
CERTIFICATES = {  # the keys that each kind must have, and those that it may have
    "overfull_target": (["kind", "warehouse"], []),
    "deadlock": (["kind", "items"], []),
    "search": (["kind", "solver"], ["items", "placements"]),
    "too_few_moves": (["kind", "needed"], ["deadlocks", "searches"]),
}


def require(condition: object, problem: str, value: object) -> Any:
    if not condition:
        raise ValueError(f"{problem}: {json.dumps(value)[:200]}")
    return value


def typed(value: Any, kind: type) -> Any:
    return require(type(value) is kind, "must be a " + kind.__name__, value)


def whole(value: Any, least: int = 0) -> Any:
    """Neither `true` nor `1.0` passes for 1."""
    return require(type(value) is int and value >= least, f"must be whole, from {least}", value)


def name(value: Any) -> str:
    """An id. The number 7 is the id "7", and the Unicode normal form does not count."""
    require(type(value) in (str, int) and value != "", "must be an id", value)
    return normalize("NFC", str(value))


def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        require(key not in found, "a key or an id is repeated", key)
        found[key] = value
    return found


def numbering(ids: Any) -> dict[str, int]:
    return distinct([(name(each), number) for number, each in enumerate(ids)])


def known(numbers: dict[str, int], value: Any) -> int:
    require((key := name(value)) in numbers, "unknown id", key)
    return numbers[key]


def record(value: Any, needed: list[str], optional: list[str]) -> dict[str, Any]:
    """An object with no other keys than these. A key that is null counts as absent."""
    for key in typed(value, dict):
        require(key in needed or key in optional, "unknown key, or one of a later version", key)
    for key in needed:
        require(value.get(key) is not None, "missing key", key)
    return {key: each for key, each in value.items() if each is not None}


def records(value: Any, needed: list[str], optional: list[str]) -> list[dict[str, Any]]:
    return [record(each, needed, optional) for each in typed(value, list)]


def version_of(document: Any) -> Any:
    version = whole(typed(document, dict).get("version", 3))
    return require(version in (1, 2, 3), "unknown version", version)


def amounts(value: Any, resources: list[str]) -> dict[str, Any]:
    """By resource. Where they have names, only 0 and "unlimited" may stand for a whole object."""
    if type(value) is dict:
        return value
    require(resources == ["size"] or value in (0, "unlimited"), "names no resource", value)
    return dict.fromkeys(resources, value)


class Instance:
    """Warehouses, items and resources are numbered. Each apart group is one more resource."""

    def __init__(self, document: Any, proved: dict[str, Any]) -> None:
        self.proved, version = proved, version_of(document)
        optional = ["$schema", "version", "origin", "max_moves"]
        optional += ["apart", "allow_overfull", "parallel"] if version > 1 else []
        top = record(document, ["warehouses", "items"], optional)
        places = records(top["warehouses"], ["id", "capacity"], [])
        items = records(top["items"], ["id", "from", "to"], ["size", "via"])
        self.warehouses = numbering(each["id"] for each in places)
        self.items = numbering(each["id"] for each in items)
        self.source = [known(self.warehouses, each["from"]) for each in items]
        self.target = [known(self.warehouses, each["to"]) for each in items]
        parking = {**self.warehouses, "*": ANYWHERE}
        self.via = [{known(parking, v) for v in typed(each.get("via", []), list)} for each in items]
        self.measure([each["capacity"] for each in places], top["items"], version)
        for resource, group in enumerate(typed(top.get("apart", []), list), len(self.capacity)):
            for member in numbering(typed(group, list)):
                self.needs[known(self.items, member)].append((resource, 1))
        self.max_moves = whole(top["max_moves"]) if "max_moves" in top else NO_LIMIT
        limits = record(top.get("parallel", {}), [], LIMITS if version > 2 else LIMITS[:2])
        self.limits = [whole(limits[key], 1) if key in limits else NO_LIMIT for key in LIMITS]
        self.has_rounds = "parallel" in top
        if not typed(top.get("allow_overfull", False), bool):
            require(not (excess := self.excess(self.source)), "the start has no room for", excess)
        moving = sum(self.source[item] != self.target[item] for item in self.items.values())
        print(f"Understood: {len(places)} warehouses, {len(items)} items, {moving} to move")
        print(f"  resources: {json.dumps(self.resources)}")
        print(f"  items that need none of them: {self.needless}")
        print(f"  groups kept apart: {len(top.get('apart', []))}")
        print(f"  items that may park: {sum(map(bool, self.via))}")
        print(f"  max_moves: {top.get('max_moves', 'none')}")
        print(f"  limits on a round: {json.dumps(limits) if limits else 'none'}")

    def measure(self, capacities: list[Any], items: list[Any], version: int) -> None:
        """Find `needs` and `capacity`. An unlimited warehouse has room for all items at once."""
        are_named = dict in map(type, capacities)
        sizes = [each.get("size", {} if are_named else 1) for each in items]
        if version == 1:
            capacities, sizes = [whole(c) for c in capacities], [whole(s, 1) for s in sizes]
        keys = {key for each in capacities + sizes if type(each) is dict for key in each}
        self.resources = resources = sorted(keys) or ["size"]
        number, total = {key: n for n, key in enumerate(resources)}, dict.fromkeys(resources, 0)
        self.needs: list[list[tuple[int, int]]] = []
        for size in (amounts(each, resources) for each in sizes):
            self.needs.append([(number[key], n) for key, n in size.items() if whole(n) > 0])
            for key, amount in size.items():
                total[key] += amount
        self.needless = self.needs.count([])
        rooms = [record(amounts(each, resources), resources, []) for each in capacities]
        self.capacity = [
            [total[key] if room[key] == "unlimited" else whole(room[key]) for room in rooms]
            for key in resources
        ]

    def checker(self) -> Any:
        """Each question takes a new one."""
        cluster = self.source, self.target, self.capacity, self.needs, self.via, self.limits
        zeros: list[dict[int, int]] = [defaultdict(int) for _ in range(4)]
        return self.proved["Checker"](len(self.warehouses), *cluster, *zeros, lambda n, x: [x] * n)

    def excess(self, place: list[int]) -> list[str]:
        """With the items at `place`, those that do not fit beside the ones listed before them."""
        checker, excess = self.checker(), []
        for key, item in self.items.items():
            if not checker.fits(item, place[item]):
                excess.append(key)
            checker.add(item, place[item], 1)
        return excess

    def conditions(self) -> str:
        """What "no plan exists" rests on, beside the capacities."""
        length = "" if self.max_moves == NO_LIMIT else f"max_moves is {self.max_moves} and "
        parking = "items park only where `via` allows" if any(self.via) else "parking is forbidden"
        return f", given that {length}{parking}"

    def fault(self, code: int) -> str:
        """The checker's own name for it."""
        return [key for key, value in self.proved.items() if value == code][-1]

    def item(self, value: Any) -> int:
        return self.items.get(name(value), UNKNOWN)

    def warehouse(self, value: Any) -> int:
        return self.warehouses.get(name(value), UNKNOWN)

    def group(self, value: Any) -> list[int]:
        return [self.item(each) for each in typed(value, list)]

    def closed_list(self, search: dict[str, Any]) -> tuple[list[int], list[Any]]:
        placements = []
        for each in records(search["placements"], ["at"], ["parked"]):
            at = distinct([(name(item), there) for item, there in typed(each["at"], dict).items()])
            pairs = [(self.item(item), self.warehouse(there)) for item, there in at.items()]
            placements.append((pairs, whole(each.get("parked", 0))))
        return self.group(search["items"]), placements


def judge_plan(instance: Instance, listed: Any, version: int) -> tuple[int, str]:
    moves = records(listed, ["item"], ["from", "to", "step", *(["round"] if version > 1 else [])])
    rounds, steps = ([whole(m[key]) for m in moves if key in m] for key in ("round", "step"))
    require(len(rounds) in (0, len(moves)), "all moves or none must have", "round")
    require(rounds == sorted(rounds) and steps == sorted(steps), "must not fall", ["round", "step"])
    place, target = dict(enumerate(instance.source)), dict(enumerate(instance.target))
    items, places, misplaced = [], [], []
    for step, move in enumerate(moves, 1):
        items.append(item := instance.item(move["item"]))
        if "from" in move and instance.warehouse(move["from"]) != place.get(item):
            misplaced.append(step)
        place[item] = instance.warehouse(move["to"]) if "to" in move else target.get(item, UNKNOWN)
        places.append(place[item])
    checker = instance.checker()
    code = checker.plan(items, places, rounds or range(len(moves)), instance.max_moves)
    if code != instance.proved["OK"]:
        return WRONG, f"the plan fails with {instance.fault(code)}, by move {checker.at + 1}"
    if misplaced:
        return WRONG, f"the item of move {misplaced[0]} is not where `from` says"
    if instance.has_rounds and len(rounds) < len(moves):
        print("Note: the moves have no `round`, so they were checked one at a time")
    if len(set(steps)) < len(steps):
        print("Note: moves share a `step`. Only those that share a `round` were checked together")
    if excess := instance.excess(instance.target):
        print(f"Note: a limit is still exceeded at the end, as by {json.dumps(excess[:5])}")
    return HOLDS, f"all {len(moves)} moves are safe, and each item ends where it should"


def is_certificate(value: Any) -> bool:
    kind = str(value.get("kind")) if type(value) is dict else ""
    return kind in CERTIFICATES and all(key in value for key in CERTIFICATES[kind][0])


def judge_certificate(instance: Instance, value: Any, max_moves: int) -> tuple[int, str]:
    require(is_certificate(value), "not a certificate", value)
    given, checker = record(value, *CERTIFICATES[value["kind"]]), instance.checker()
    typed(given.get("solver", ""), str)
    if given["kind"] == "overfull_target":
        code = checker.overfull_target(instance.warehouse(given["warehouse"]))
    elif given["kind"] == "deadlock":
        needs = defaultdict(list, enumerate(instance.needs))  # sorting by them only saves time
        code = checker.deadlock(sorted(instance.group(given["items"]), key=needs.__getitem__))
    elif given["kind"] == "too_few_moves":
        deadlocks = [instance.group(each) for each in typed(given.get("deadlocks", []), list)]
        listed = records(given.get("searches", []), ["parkings", "items", "placements"], [])
        searches = [(whole(each["parkings"]), *instance.closed_list(each)) for each in listed]
        code = checker.too_few_moves(whole(given["needed"]), deadlocks, searches, max_moves)
    elif "items" in given and "placements" in given:
        code = checker.search(*instance.closed_list(given), max_moves)
    else:
        return UNCHECKED, "the search lists no placements"
    if code != instance.proved["OK"]:
        return WRONG, f"the certificate fails with {instance.fault(code)}"
    return HOLDS, "no plan exists"


def judge(instance: Instance, answer: Any) -> tuple[int, str]:
    """A `shortest` or a `partial` of another shape is the author's own key, and is not checked."""
    version = version_of(answer)
    verdict, moves, certificate = map(answer.get, ("verdict", "moves", "certificate"))
    require(verdict in (None, "feasible", "infeasible", "unknown"), "unknown verdict", verdict)
    require(certificate is None or verdict == "infeasible", "has no certificate", verdict)
    unread = answer.keys() - {"$schema", "version", "verdict", "moves", "certificate"}
    if verdict in (None, "feasible"):
        status, words = judge_plan(instance, moves, version)
        if is_certificate(answer.get("shortest")):
            claim, why = judge_certificate(instance, answer["shortest"], len(moves) - 1)
            if claim != UNCHECKED:
                say_unchecked(unread - {"shortest"})
                return max(status, claim), f"{words}. With fewer moves: {why}"
        say_unchecked(unread, "that no plan is shorter")
        return status, words
    require(moves in (None, []), "has no moves", verdict)
    status, words = UNCHECKED, f"the answer is {verdict}, with no certificate"
    if certificate is not None:
        status, words = judge_certificate(instance, certificate, instance.max_moves)
        words += instance.conditions() if status == HOLDS else ""
    if type(partial := answer.get("partial")) is dict and {"left", "moves"} <= partial.keys():
        left = instance.group(partial["left"])
        if UNKNOWN in left:
            return WRONG, "the partial plan leaves an unknown item"
        for item in left:
            instance.target[item] = instance.source[item]
        claim, why = judge_plan(instance, partial["moves"], version)
        say_unchecked(unread - {"partial"}, "that `partial` delivers all that it could")
        stay = f"which leaves {len(set(left))} items undelivered"
        return WRONG if claim == WRONG else status, f"{words}. In `partial`, {stay}, {why}"
    say_unchecked(unread)
    return status, words


def say_unchecked(keys: set[str], *claims: str) -> None:
    if unchecked := [*claims, *(f"the answer's {json.dumps(key)}" for key in sorted(keys))]:
        print(f"Not checked: {'; '.join(unchecked)}")


def read(path: str | Path) -> bytes:
    data = Path(path).read_bytes()
    print(f"SHA-256 of {Path(path).name!a}: {sha256(data).hexdigest()}")
    return data


def load(path: str) -> Any:
    text = read(path).decode("utf-8-sig")
    return json.loads(text, object_pairs_hook=distinct, parse_constant=not_json)


def not_json(word: str) -> None:
    require(False, "not JSON", word)


def load_checker() -> dict[str, Any]:
    """Run the proved checker, and no other. It imports only types, so each name gets None."""
    source = read(Path(__file__).resolve().parent / "checker" / "proved.py")
    is_proved = sha256(source).hexdigest() == CHECKER_SHA256
    require(is_proved, "checker/proved.py was not run. Its SHA-256 must be", CHECKER_SHA256)
    names = ["annotations", "Callable", "Sequence", "Final", "vec", "i64", "Table"]
    nothing = SimpleNamespace(**dict.fromkeys(names))
    proved: dict[str, Any] = {"__builtins__": {**vars(builtins), "__import__": lambda *_: nothing}}
    exec(source, proved)
    return proved


def main(files: list[str]) -> int:
    try:
        instance, answer = require(len(files) == 2, "give an instance and an answer, not", files)
        status, words = judge(Instance(load(instance), load_checker()), load(answer))
    except (ValueError, OSError, RecursionError) as problem:
        status, words = REFUSED, str(problem)
    print(f"{('Holds', 'Wrong', 'Refused', 'Nothing to check')[status]}: {words}")
    return status


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except Exception:  # left alone, Python would exit with 1, which says "wrong"
        sys.excepthook(*sys.exc_info())
        sys.exit(FAILED)
