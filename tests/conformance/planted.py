"""The example `linear.py` with one bug planted in it. As a command: `python planted.py NAME`."""

import sys
from pathlib import Path

LINEAR = Path(__file__).parents[2] / "examples" / "conformance" / "linear.py"
ROTATION = "path.appendleft(path.pop())"
AS_LIST = {"deque[Item]()": "[]"}

BUGS = {
    "inserts_at_the_front": AS_LIST | {ROTATION: "path.insert(0, path.pop())"},
    "copies_the_path": AS_LIST | {ROTATION: "path = path[-1:] + path[:-1]"},
    "copies_once_a_turn": {"for _ in range(len(path)):": "for _ in list(path):"},
    "seeks_each_root_from_the_start": {
        "self.search(root) for root, items in self.unscanned.items() if items": (
            "map(self.search, iter(lambda: "
            "next((root for root, items in self.unscanned.items() if items), None), None))"
        )
    },
    "takes_the_first_item": {"unscanned[here].pop()": "unscanned[here].pop(0)"},
    "gives_up_at_a_full_warehouse": {"for _ in range(len(path)):": "for _ in ():"},
}


def planted(name):
    text = LINEAR.read_text()
    for old, new in BUGS[name].items():
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


if __name__ == "__main__":
    exec(planted(sys.argv[1]))
