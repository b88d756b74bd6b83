"""`Progress` follows the spec's rule, takes every plan that holds, and refuses misuse."""

import pickle
from random import Random

import pytest

from progress.runs import numbered, planned_instance
from reallocation import (
    Answer,
    InputError,
    Instance,
    Item,
    Move,
    Progress,
    check,
    dumps,
    loads,
    plan,
)
from reallocation.progress import dispatcher
from reallocation.progress.dispatcher import Dispatcher
from reallocation_proofs.shell.pace import follows_rule, offered
from reallocation_spec.pace import at_first, with_stage

TRADE = Instance(
    {"A": 2, "B": 1, "C": 1}, [Item("x", "A", "B"), Item("y", "B", "A"), Item("é", "C", "A")]
)


def items(moves):
    return [move.item for move in moves]


@pytest.mark.parametrize(
    "seeds", [range(100), pytest.param(range(100, 1000), marks=pytest.mark.long)]
)
def test_larger_runs_follow_the_rule_and_what_remains_is_the_rest_of_the_plan(seeds):
    for random in map(Random, seeds):
        instance, moves = planned_instance(random)
        run, steps = Progress(instance, moves), numbered(instance, moves)
        now = at_first(instance.cluster, steps)
        while not run.done:
            allowed, now = offered(instance, steps, now)
            assert run.start() == allowed
            flying = [step for step, stage in enumerate(now.stages) if stage == "in flight"]
            for step in random.sample(flying, random.randint(1, len(flying))):
                new = random.choice(["finished", "finished", "waiting"])
                (run.finish if new == "finished" else run.fail)(moves[step].item)
                now = with_stage(steps, now, step, new)
            if "in flight" not in now.stages:
                rest = [m for m, stage in zip(moves, now.stages, strict=True) if stage == "waiting"]
                assert check(run.remaining(), rest)
                assert run.remaining().max_moves == len(rest)
        assert now.place == tuple(instance.cluster.target)


def test_it_does_not_wait_for_the_slowest_move_of_a_round():
    instance = Instance(
        dict.fromkeys("ABCDE", 1),
        [Item("slow", "D", "E"), Item("first", "B", "C"), Item("second", "A", "B")],
    ).with_parallel()
    run = Progress(instance, plan(instance))
    assert sorted(items(run.start())) == ["first", "slow"]
    run.finish("first")
    assert run.start() == [Move("second", "A", "B")]


@pytest.mark.parametrize(
    "answer",
    [
        lambda: plan(TRADE),
        lambda: iter(["y", "x", "e\u0301"]),
        lambda: {"moves": [{"item": item} for item in "yxé"]},
    ],
)
def test_it_takes_what_check_takes(answer):
    document = {"warehouses": TRADE.warehouses, "items": TRADE.items}
    run, made = Progress(document, answer()), []
    while not run.done:
        [move] = run.start()
        made.append(move)
        run.finish(move.item.replace("é", "e\u0301"))
    assert made == [Move("y", "B", "A"), Move("x", "A", "B"), Move("é", "C", "A")]
    assert run.start() == []


def test_a_balancers_list_may_bring_an_item_back_to_its_target():
    instance = Instance(dict.fromkeys("AB", 1), [Item("x", "A", "A")])
    moves = [Move("x", "A", "B"), Move("x", "B", "A")]
    run = Progress(instance, Answer("feasible", moves, is_targets=True))
    for move in moves:
        assert not run.done and run.start() == [move]
        run.finish("x")
    assert run.done


def test_an_empty_plan_is_done():
    run = Progress(Instance({"A": 1}, [Item("x", "A", "A")]), [])
    assert run.done and run.start() == []


def test_it_refuses_what_is_no_plan():
    with pytest.raises(InputError, match="cannot be carried out: step 1: moving 'x' overflows 'B'"):
        Progress(TRADE, ["x", "y", "é"])
    swap = Instance(dict.fromkeys("AB", 1), TRADE.items[:2])
    with pytest.raises(InputError, match="no plan to carry out: the answer is infeasible"):
        Progress(swap, plan(swap))


@pytest.mark.parametrize("verb", ["finish", "fail"])
@pytest.mark.parametrize(
    ("item", "message"),
    [
        ("é", "cannot {} 'é': it is in 'C', not in flight"),
        ("y", "cannot {} 'y': it is in 'A', not in flight"),
        ("X", "the instance has no item 'X'"),
        (Move("x"), "`{}` takes an item's id as text, like `move.item`, not Move"),
    ],
)
def test_misuse_says_why_and_changes_nothing(verb, item, message):
    run = Progress(TRADE, ["y", "x", "é"])
    run.finish(*items(run.start()))
    assert items(run.start()) == ["x"]
    before = pickle.dumps(run)
    with pytest.raises(InputError, match=message.format(verb)):
        getattr(run, verb)(item)
    with pytest.raises(InputError, match="first finish or fail the 1 item in flight: 'x'"):
        run.remaining()
    assert pickle.dumps(run) == before


def test_what_remains_keeps_all_else_and_a_parked_item_may_go_home():
    def swap(source, via, most):
        hosts = {host: {"memory": "1.5 GiB"} for host in "ABC"}
        size = {"memory": "1 GiB"}
        rows = [Item("x", source, "B", needs=size, via=via), Item("y", "B", "A", needs=size)]
        return Instance(hosts, rows, most, apart=[["x", "y"]]).with_parallel(2).with_notes("mine")

    whole = swap("A", ["C"], 3)
    run = Progress(whole, plan(whole))
    assert run.remaining() == whole
    run.finish(*items(run.start()))
    left = run.remaining()
    assert left == swap("C", ["A", "C"], 2) == loads(dumps(left))
    assert left.notes == ("mine",) and items(plan(left).moves) == ["y", "x"]


def test_moves_that_are_in_flight_already_hold_room_and_count_toward_the_limits():
    rows = [Item("flying", "A", "B"), Item("behind", "C", "A"), Item("p", "D", "E")]
    instance = Instance(dict.fromkeys("ABCDEFG", 1), [*rows, Item("q", "F", "G")]).with_parallel(2)
    run = Dispatcher(instance.cluster, range(4), instance.cluster.target)
    run.launch(0)
    assert run.start() == [2]


@pytest.mark.parametrize(
    ("kind", "method", "wrong"),
    [
        (dispatcher._Room, "fits", lambda *_: True),
        (dispatcher.Waiting, "reopen", lambda *_: None),
        (Dispatcher, "fail", Dispatcher._land),
    ],
)
def test_the_bounded_check_can_fail(kind, method, wrong, monkeypatch):
    monkeypatch.setattr(kind, method, wrong)
    with pytest.raises(AssertionError, match="Progress leaves the rule"):
        follows_rule(deep=False)
