"""Miwa and Ito's algorithm in linear time, with a trace if asked. Unit sizes and direct moves.

realloc conform --scale -- python linear.py
realloc conform --scale --trace -- python linear.py --trace
"""

import json
import sys
from collections import Counter, deque
from collections.abc import Mapping
from typing import Any

Item = Mapping[str, str]


class Run:
    def __init__(self, instance: Mapping[str, Any]) -> None:
        self.free = {each["id"]: each["capacity"] for each in instance["warehouses"]}
        self.unscanned: dict[str, list[Item]] = {name: [] for name in self.free}
        for item in instance["items"]:
            self.free[item["from"]] -= 1
            if item["from"] != item["to"]:
                self.unscanned[item["from"]].append(item)
        self.trace: list[dict[str, str]] = []

    def all_searches(self) -> bool:
        """Return whether every item could be moved."""
        return all(self.search(root) for root, items in self.unscanned.items() if items)

    def search(self, here: str) -> bool:
        """Apply rules (I)-(IV) from this warehouse. Return False if the run gets stuck."""
        free, unscanned, record = self.free, self.unscanned, self.trace.append
        record({"rule": "search", "warehouse": here})
        path = deque[Item]()
        while unscanned[here] or path:
            if unscanned[here]:
                item = unscanned[here].pop()
                record({"rule": "I", "item": item["id"]})
                path.append(item)
                here = item["to"]
            elif free[here] > 0:
                item = path.pop()
                record({"rule": "II", "item": item["id"]})
                free[here] -= 1
                here = item["from"]
                free[here] += 1
            else:
                for _ in range(len(path)):
                    path.appendleft(path.pop())
                    here = path[0]["from"]
                    if unscanned[here] or free[here] > 0:
                        break
                else:
                    record({"rule": "stuck"})
                    return False
                record({"rule": "III", "item": path[0]["id"]})
        record({"rule": "IV"})
        return True


def answer(instance: Mapping[str, Any]) -> dict[str, object]:
    """From an instance to an answer with its trace, both as parsed JSON."""
    arriving = Counter(item["to"] for item in instance["items"])
    fits = all(arriving[each["id"]] <= each["capacity"] for each in instance["warehouses"])
    run, limit = Run(instance), instance.get("max_moves")
    if fits and run.all_searches():
        moves = [{"item": step["item"]} for step in run.trace if step["rule"] == "II"]
        if limit is None or len(moves) <= limit:
            return {"verdict": "feasible", "moves": moves, "trace": run.trace}
    return {"verdict": "infeasible", "trace": run.trace}


if __name__ == "__main__":
    result = answer(json.load(sys.stdin.buffer))
    if "--trace" not in sys.argv:
        del result["trace"]
    print(json.dumps(result))
