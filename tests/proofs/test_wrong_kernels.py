"""Every layer must be able to fail."""

import pytest

from reallocation import ContractError
from reallocation_core.source import kernel_source, load_kernel
from reallocation_proofs import hypothesis_checks
from reallocation_proofs.bounded import contracts
from reallocation_proofs.mutation.layers import open_goal
from reallocation_proofs.smt.counterexamples import counterexamples
from reallocation_proofs.smt.discharge import executed
from reallocation_proofs.smt.trusted.executor import UnmodelledError
from reallocation_proofs.smt.trusted.guard import require_modelled
from reallocation_proofs.tested import properties
from wrong_kernels import BREAKS, HERE, MISBEHAVING, MISREAD, edited, long_but, with_lines


def test_the_ledgers_crosshair_turns_red():
    wrong = MISBEHAVING["capacity_never_exceeded"]
    assert contracts.check(wrong).status == "fails"


@pytest.mark.long
@pytest.mark.parametrize("fault", ["self.free[0] += 1", "self.mid -= 1", "self.mid = self.free[0]"])
def test_crosshair_finds_a_fault_at_one_capacity_whether_or_not_the_clause_reads_one(fault):
    outcome = contracts.check(with_lines(f"if self.free[0] == 1234: {fault}"))
    assert outcome.status == "fails" and "breaks at" in outcome.detail and "1234" in outcome.detail


@pytest.mark.parametrize("name", BREAKS)
@pytest.mark.parametrize(
    "check", [hypothesis_checks.contracts_hold, properties.kernel_follows_rules]
)
def test_hypothesis_turns_red(name, check):
    with pytest.raises(ContractError):
        check(False, load_kernel(edited(*BREAKS[name])), shrink=False)


@pytest.mark.parametrize("name", long_but(MISBEHAVING, "an extra move in the order"))
def test_the_proof_leaves_a_goal_open(name):
    assert open_goal(MISBEHAVING[name])


@pytest.mark.long
def test_the_last_step_may_not_spoil_the_result():
    assert open_goal(edited("return DONE\n", "self.done = 0\n            return DONE\n"))


BREAKING = {
    **{name: MISBEHAVING[name] for name in list(BREAKS)[:3]},
    "no_index_out_of_range": MISBEHAVING["room for four items only"],
    "plan_is_complete": MISBEHAVING["hides a deadlock"],
    "theorem_1_sufficient": edited("self.mid = min(self.mid, self.hi)", "pass"),
    "at_most_3m_steps": edited("return DONE\n", "return NEXT_SEARCH\n"),
}


@pytest.mark.parametrize("claim", long_but(BREAKING, "capacity_never_exceeded"))
def test_a_real_run_is_found_that_breaks_the_claim(claim):
    assert claim in counterexamples(BREAKING[claim])


def test_no_run_of_the_right_kernel_breaks_a_goal():
    assert counterexamples(kernel_source()) == {}


@pytest.mark.parametrize("name", MISREAD)
def test_the_guard_refuses_what_could_be_read_in_two_ways(name):
    with pytest.raises(UnmodelledError, match=r"kernel\.py line \d+"):
        require_modelled(MISREAD[name])


def test_the_guard_admits_plain_code():
    require_modelled(
        with_lines("spare: i64 = -max(here, 2 * self.lo) if here and not 0 < here < 3 else 0")
    )


@pytest.mark.long
def test_a_number_that_doubles_at_every_step_is_not_of_constant_cost():
    text = edited(HERE, f"{HERE}        self.spare += self.spare\n")
    text = text.replace("self.done: i64 = 0", "self.done = 0\n        self.spare = 1")
    assert open_goal(text).endswith("invariant small")


@pytest.mark.long
def test_an_array_larger_than_the_input_is_not_linear():
    huge = edited("filled(2 * len(source), -1)", "filled(2 * len(source) + 999999999, -1)")
    assert open_goal(huge) == "init: invariant small"


@pytest.mark.parametrize(
    "line",
    [
        "while here > 9: here -= 1",
        "for _ in self.first: pass",
        "min(self.first)",
        "self.path = self.order",
        "self.source[0] = 0",
        "self.spare = 1",
        "self.free += self.free",
        "self.link(0)",
        "self = self.source",
        "min = type",
        "edge = Kernel",
        "edge = here // 2",
        "edge = here * here",
        "edge = self.free[here] * 1000000000 * 1000000",
        "here *= 1000000000",
        "edge = here" + "; edge += edge" * 20,
        "edge = self.path[1:]",
        "edge = 0.5",
        "edge: u8 = here",
        "edge = 9223372036854775807",
        "if here is 0: return DONE",
        "if isinstance(here, int): return DONE",
        "if self.path: return DONE",
        "if self.path == self.order: return DONE",
        "if self.__dict__: return DONE",
        "if here == 5: return 7",
        "if here == 5: return here",
        "if here == 5: return",
        "try: edge = 1\n        except BaseException: return DONE",
        "global DONE",
        "spare: i64",
        "edge = spare",
        "edge = __name__",
        "edge = self",
        "edge = len",
        "edge = len(here)",
        "edge = min(here)",
        "edge = min(here, 1, key=len)",
        "edge = here > 0",
        "edge = here or 1",
        "edge = self.first",
        "edge = filled(1, 1)[0]",
        "self.path = 0",
        "DONE = 6",
        "TYPE_CHECKING = 0",
        "self.__lo = 0",
        "here +",
    ],
)
def test_the_executor_refuses_what_it_does_not_model(line):
    with pytest.raises(UnmodelledError):
        executed(with_lines(line))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("range(len(kernel.source))", "range(1, len(kernel.source))"),
        ("while case <= NEXT_SEARCH", "while case < NEXT_SEARCH"),
        ("STUCK: Final = 5", "STUCK: Final = 6"),
        ("import i64", "import u8 as i64"),
        ("    def step(", "    @staticmethod\n    def step("),
        ("class Kernel:", "class Kernel(list):"),
        ("    return case\n", "    return case\nrun = len\n"),
        ("self.root: i64 = 0", "self.root = self.first = 0"),
        ("self.root: i64 = 0", "self.root = 0; self.spare = 0; self.spare = self.first"),
        ("self.root: i64 = 0", "self.keep = filled\n        self.root: i64 = 0"),
    ],
)
def test_nothing_around_the_methods_goes_unread(old, new):
    with pytest.raises(UnmodelledError):
        executed(edited(old, new))
