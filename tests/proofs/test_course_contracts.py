"""Part 2 of the course: each way to state a property passes, and each weaker contract fails.

The trials import CrossHair, which switches icontract off, so they run in a process of their own.
"""

import subprocess
import sys

import pytest

RIGHT, WEAK, STRONG = "right", "asks too little", "asks too much"

# `n` is the network, `b` and `a` the states before and after, and `e` the edge.
CONTRACTS = {
    ("each_edge_scanned_once", "I"): {
        "e not in b.path and b.place[e] == n.source[e]": RIGHT,
        "e in b.unscanned and e not in a.unscanned and n.source[e] == b.pointer": RIGHT,
        "len(set(a.path)) == len(a.path)": WEAK,
        "b.place[e] == n.source[e]": WEAK,
        "e not in a.unscanned": WEAK,
        "any(n.source[x] == b.pointer for x in b.unscanned)": WEAK,
        "e in b.unscanned or len(b.path) > 4": WEAK,
        "e in a.unscanned": STRONG,
    },
    ("capacity_never_exceeded", "II"): {
        "b.place.count(n.target[e]) < n.capacity[n.target[e]]": RIGHT,
        "min(c - a.place.count(w) for w, c in enumerate(n.capacity)) >= 0": RIGHT,
        "all(b.place.count(w) <= c for w, c in enumerate(n.capacity))": WEAK,
        "all(a.place.count(w) <= max(n.capacity) for w in n.vertices)": WEAK,
        "all(a.place.count(w) <= c for w, c in enumerate(n.capacity[:3]))": WEAK,
        "a.place.count(a.pointer) <= n.capacity[a.pointer]": WEAK,
        "a.place.count(n.target[e]) < n.capacity[n.target[e]]": STRONG,
    },
    ("case_three_yields_cycle", "III"): {
        "all(n.target[x] == n.source[y] for x, y in pairwise(a.path + a.path))": RIGHT,
        "Counter(n.source[x] for x in b.path) == Counter(n.target[x] for x in b.path)": RIGHT,
        "len(b.path) > 1": WEAK,
        "all(n.target[x] == n.source[y] for x, y in pairwise(b.path))": WEAK,
        "b.pointer in [n.source[x] for x in b.path]": WEAK,
        "len(a.path) > 1 and n.source[a.path[0]] == n.target[a.path[-1]]": WEAK,
        "b.place.count(b.pointer) == n.capacity[b.pointer]"
        " and all(n.source[x] != b.pointer for x in b.unscanned)": WEAK,
        "len({n.source[x] for x in b.path}) == len(b.path)": STRONG,
    },
}

_FILE = """\
from collections import Counter
from itertools import pairwise

def {name}(n, b, rule, e, a):
    return rule != "{rule}" or {claim}
"""

_GRADER = """\
import sys
from pathlib import Path
from reallocation_proofs.course import contract_trials

name, search, *files = sys.argv[1:]
if search == "False":
    contract_trials._search = lambda trial: None
for file in files:
    print(contract_trials.grade(Path(file), name).message.partition("\\n")[0])
"""


@pytest.mark.long
@pytest.mark.parametrize("are_right", [True, False])
@pytest.mark.parametrize(("name", "rule"), CONTRACTS)
def test_a_contract_is_held_to_the_stated_property(tmp_path, name, rule, are_right):
    """The wrong ones must be caught without CrossHair, and the right ones pass with it."""
    claims = {c: v for c, v in CONTRACTS[name, rule].items() if (v == RIGHT) == are_right}
    files = [tmp_path / f"{number}.py" for number in range(len(claims))]
    for file, claim in zip(files, claims, strict=True):
        file.write_text(_FILE.format(name=name, rule=rule, claim=claim))
    command = [sys.executable, "-c", _GRADER, name, str(are_right), *files]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    for (claim, verdict), line in zip(claims.items(), said, strict=True):
        assert ("Confirmed over all paths" if are_right else verdict) in line, claim
