import contextvars
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from reallocation import ContractError
from reallocation.cli.main import exit_code
from reallocation_core import checked
from reallocation_core.checked import checked_steps, new_run
from reallocation_core.source import load_kernel, source_kernel
from reallocation_spec.network import unit_network
from wrong_kernels import BREAKS, edited


def ring(length):
    vertices = list(range(length))
    return unit_network([1, 2, *[1] * (length - 2)], vertices, [*vertices[1:], 0])


def broken_contract(network, old, new):
    with pytest.raises(ContractError) as raised:
        list(checked_steps(new_run(network, load_kernel(edited(old, new)))))
    return raised.value.name


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("capacity_never_exceeded", *BREAKS["capacity_never_exceeded"]),
        ("each_edge_scanned_once", *BREAKS["each_edge_scanned_once"]),
        ("case_three_yields_cycle", *BREAKS["case_three_yields_cycle"]),
        ("every_move_is_legal", "self.order[self.done] = edge", "self.order[self.done] = 0"),
        ("measure_falls", "return DONE\n", "return NEXT_SEARCH\n"),
        ("stuck_only_after_a_whole_turn", "self.mid < self.hi", "self.mid > self.hi"),
        ("every_item_delivered", "self.root == len(self.first)", "self.root == 0"),
        ("no_index_out_of_range", "self.first[here]\n", "self.first[here - 1]\n"),
    ],
)
def test_each_contract_can_break_by_itself(name, old, new, monkeypatch):
    monkeypatch.setattr(checked, "INVARIANT", ())
    move_and_swap = unit_network([1, 1, 1, 2], [0, 2, 3], [1, 3, 2])
    roomy_chain = unit_network([3, 3, 3], [0, 1], [1, 2])
    network = roomy_chain if name == "every_move_is_legal" else move_and_swap
    assert broken_contract(network, old, new) == name


@pytest.mark.parametrize(
    ("new", "name", "number"),
    [("self.lo < self.hi", "no_index_out_of_range", 5), ("self.mid > self.hi", "stuck", 3)],
)
def test_steps_are_numbered_from_one_however_they_fail(new, name, number):
    wrong = load_kernel(edited("self.mid < self.hi", new))
    with pytest.raises(ContractError, match=name) as raised:
        list(checked_steps(new_run(unit_network([1, 1], [0, 1], [1, 0]), wrong)))
    assert raised.value.step == number


def test_the_invariant_is_checked_on_large_networks_too():
    assert broken_contract(ring(500), "self.free[here] -= 1", "pass") == "invariant capacity"


def test_a_large_run_evaluates_the_invariant_a_fixed_number_of_times(monkeypatch):
    calls = []
    monkeypatch.setattr(checked, "INVARIANT", (lambda run: not calls.append(run),))
    for length in (200, 2000):
        calls.clear()
        list(checked_steps(new_run(ring(length))))
        assert 2 < len(calls) <= checked.SWEEPS + 3


def test_a_broken_contract_exits_4_with_name_step_and_state(monkeypatch, capsys):
    wrong = load_kernel(edited(*BREAKS["capacity_never_exceeded"]))
    monkeypatch.setattr(checked, "source_kernel", lambda: wrong)
    instance = Path(__file__).parents[2] / "examples" / "ring.json"
    assert exit_code(["plan", str(instance), "--checked"]) == 4
    said = capsys.readouterr()
    assert not said.out
    assert all(part in said.err for part in ("capacity_never_exceeded", "at step", "P=["))


def run_wrong_kernel(*options, first=""):
    program = f"""{first}
from reallocation_core import checked, source
from reallocation_spec.network import unit_network
wrong = source.load_kernel({edited(*BREAKS["capacity_never_exceeded"])!r})
list(checked.checked_steps(checked.new_run(unit_network([1, 1], [0, 1], [1, 0]), wrong)))"""
    command = [sys.executable, *options, "-c", program]
    return subprocess.run(command, capture_output=True, text=True, check=False).stderr


def test_optimised_python_keeps_the_contracts():
    assert "contract broken: capacity_never_exceeded" in run_wrong_kernel("-O")


def test_importing_crosshair_keeps_the_contracts():
    said = run_wrong_kernel(first="import crosshair.core_and_libs")
    assert "contract broken: capacity_never_exceeded" in said


def test_every_contract_is_evaluated_while_another_thread_is_in_mid_step():
    """The threads share a context, as under `asyncio.to_thread`."""
    paused, resume = threading.Event(), threading.Event()

    class Pausing(source_kernel()):
        def step(self):
            paused.set()
            resume.wait(60)
            return super().step()

    list(checked_steps(new_run(ring(3))))
    steps = checked_steps(new_run(ring(3), Pausing))
    other = threading.Thread(target=contextvars.copy_context().run, args=(list, steps))
    other.start()
    try:
        assert paused.wait(60)
        name = "capacity_never_exceeded"
        assert broken_contract(ring(3), *BREAKS[name]) == name
    finally:
        resume.set()
        other.join()
