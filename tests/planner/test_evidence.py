"""Every "no" and every plan that parks comes with a certificate that `check` verifies."""

from collections import Counter
from dataclasses import replace
from itertools import chain
from random import Random

import pytest

from planner.samples import cluster, problem_of
from reallocation import Instance, Item, Search, TooFewMoves, Warehouse, check, plan
from reallocation.planner.methods import evidence
from reallocation.planner.methods.decision import decide
from reallocation.planner.methods.evidence import culprits
from reallocation.planner.methods.job import Job
from reallocation.planner.methods.outcome import Undecided
from reallocation.planner.methods.search.efforts import BRIEF
from reallocation_spec.cluster_certificates import is_certificate
from reallocation_spec.cluster_search import least_cost


def tangled(seed, most_items=40):
    """Targets come from trades of equal size, so that loads hardly change and room is short."""
    random = Random(seed)
    count, largest = random.randint(12, most_items), random.choice([2, 3, 5, 9])
    hosts = random.randint(max(3, count // 6), count // 2)
    size = [random.randint(1, largest) for _ in range(count)]
    source = [f"w{item % hosts}" for item in range(count)]
    target = list(source)
    for _ in range(4 * count):
        a, b, c = random.sample(range(count), 3)
        if size[a] == size[b]:
            target[a], target[b] = target[b], target[a]
        elif size[a] == size[b] + size[c] and target[b] == target[c]:
            target[a], target[b], target[c] = target[b], target[a], target[a]
    load, slack = Counter(), random.choice([(0, 0, 0, 1), (0, 0, 1, 2), (0, 1, 2, 3)])
    for host, amount in zip(source, size, strict=True):
        load[host] += amount
    room = [Warehouse(host, amount + random.choice(slack)) for host, amount in load.items()]
    room += [Warehouse("spare", largest)] * (seed % 4 > 1)
    via = [(), ("*",), ("spare",), ("*",)][seed % 4]
    rows = enumerate(zip(source, target, size, strict=True))
    return Instance(room, [Item(f"i{number}", *row, via) for number, row in rows])


def trap(name, via=()):
    """No deadlock, and no direct plan: once `b` or `c` has moved, nothing else can."""
    hosts = [Warehouse(f"{name}A", 3), Warehouse(f"{name}B", 2)]
    moves = (("a", "A", "B", 2), ("b", "B", "A", 1), ("c", "B", "A", 1))
    return hosts, [Item(name + i, name + s, name + t, size, via) for i, s, t, size in moves]


def traps(count, via=()):
    hosts, items = zip(*(trap(f"t{number}", via) for number in range(count)), strict=True)
    return Instance([*chain(*hosts), Warehouse("spare", 3)], chain(*items))


def test_the_spec_agrees_on_small_clusters(no_suggestions):
    kinds = Counter()
    for seed in range(400):
        instance = cluster(seed, items=(3, 5), via=seed % 3 / 2)
        whole, problem = instance.cluster, problem_of(instance)
        if len(problem.source) < len(whole.source):
            continue
        least = least_cost(whole)
        if least is None and isinstance(plan(instance).certificate, Search):
            found = evidence.no_plan(problem, "", Job())
        elif least and least.moves > len(problem.source):
            found = evidence.shortest(problem, least.moves - len(problem.source), Job())
            whole = replace(whole, max_moves=least.moves - 1)
        else:
            continue
        assert is_certificate(whole, found), seed
        kinds[type(found), least is None] += 1
    assert len(kinds) == 3


@pytest.mark.long
def test_tight_instances_of_up_to_forty_items_have_evidence(no_suggestions, no_or_tools):
    """Of those that a brief search settles, so that the test is quick."""
    kinds = Counter()
    for instance in (*map(tangled, range(60)), *(cluster(s, items=(8, 20)) for s in range(60))):
        brief = decide(problem_of(instance), Job(), BRIEF)
        if isinstance(brief.result, Undecided) or brief.fewest < brief.parkings:
            continue
        answer = plan(instance)
        assert check(instance, answer), instance
        kinds[type(answer.certificate or answer.shortest)] += 1
        if answer.feasible and len(answer.moves) > len(problem_of(instance).source):
            assert answer.shortest, instance
            limited = instance.with_max_moves(len(answer.moves) - 1)
            assert check(limited, plan(limited)), instance
    assert min(kinds[Search], kinds[TooFewMoves]) >= 5


def test_only_the_items_that_are_the_trouble_are_listed():
    hosts, items = trap("t")
    hosts += [Warehouse(f"w{v}", 3) for v in range(1000)]
    items += [Item(f"i{v}", f"w{v}", f"w{(v + 1) % 1000}", 1 + v % 2) for v in range(1000)]
    items.append(Item("bystander", "w0", "tB", 0))
    found = evidence.no_plan(problem_of(Instance(hosts, items)), "a solver", Job())
    assert (found.solver, found.items, len(found.placements)) == ("a solver", (0, 1, 2), 3)


@pytest.mark.parametrize("via", ["spare", "*"])
def test_the_parkings_of_independent_groups_add_up(via):
    instance = traps(30, (via,))
    found = evidence.shortest(problem_of(instance), 30, Job())
    assert [(each.parkings, len(each.placements)) for each in found.searches] == [(1, 3)] * 30
    assert is_certificate(instance.with_max_moves(119).cluster, found)


def test_a_verdict_gets_one_list_if_that_is_small_and_otherwise_a_sum(monkeypatch):
    instance = traps(2, ("spare",)).with_max_moves(7)
    for small, kind in ((evidence.SMALL, Search), (10, TooFewMoves)):
        monkeypatch.setattr(evidence, "SMALL", small)
        found = evidence.no_plan(problem_of(instance), "", Job())
        assert isinstance(found, kind)
        assert is_certificate(instance.cluster, found)


def test_past_the_limits_the_verdict_stays_bare(monkeypatch):
    stuck, parks = problem_of(traps(1)), problem_of(traps(1, ("spare",)))
    assert evidence.no_plan(stuck, "x", Job(time_limit=0)) == Search("x")
    assert evidence.shortest(parks, 1, Job(time_limit=0)) is None
    monkeypatch.setattr(evidence, "MOST_SIZE", 1)
    assert evidence.no_plan(stuck, "x", Job()) == Search("x")
    assert evidence.shortest(parks, 1, Job()) is None


def test_if_looking_for_culprits_is_too_much_work_all_items_are_listed(monkeypatch):
    monkeypatch.setattr(culprits, "MOST_WORK", 0)
    found = evidence.no_plan(problem_of(traps(2)), "", Job())
    assert (len(found.items), len(found.placements)) == (6, 9)
