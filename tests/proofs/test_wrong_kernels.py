"""Every layer must be able to fail."""

import pytest

from reallocation import ContractError
from reallocation.core.source import load_kernel
from reallocation_proofs.bounded import contracts
from reallocation_proofs.mutation.layers import proof_objects
from reallocation_proofs.proved.discharge import executed
from reallocation_proofs.tested import properties
from reallocation_proofs.trusted.executor import UnmodelledError
from wrong_kernels import BREAKS, edited

HERE = "        here = self.pointer\n"


@pytest.mark.parametrize("name", BREAKS)
def test_crosshair_turns_red(name):
    assert contracts.check(edited(*BREAKS[name]), deep=False).status == "fails"


@pytest.mark.parametrize("name", BREAKS)
@pytest.mark.parametrize("check", [properties.contracts_hold, properties.kernel_follows_rules])
def test_hypothesis_turns_red(name, check):
    with pytest.raises(ContractError):
        check(False, load_kernel(edited(*BREAKS[name])), shrink=False)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *BREAKS.values(),
        pytest.param(
            HERE,
            f"{HERE}        if self.done == 123456789:\n            return DONE\n",
            id="wrong only when huge",
        ),
        pytest.param(HERE, f"{HERE}        edge = self.first[-1]\n", id="negative index"),
        pytest.param(
            HERE, f"{HERE}        if here == 77:\n            return NEXT_SEARCH\n", id="never ends"
        ),
        pytest.param("return STUCK  #", "return DONE  #", id="hides a deadlock"),
        pytest.param(
            "order = filled(len(source), -1)", "order = self.next", id="two arrays are one"
        ),
        pytest.param(
            "order = filled(len(source), -1)",
            "order = filled(len(source) + 1, 0)",
            id="an extra move in the order",
        ),
        pytest.param(
            "return DONE\n", "self.done = 0\n            return DONE\n", id="spoils it last"
        ),
    ],
)
def test_the_proof_leaves_a_goal_open(old, new):
    assert proof_objects(edited(old, new)) not in (None, "refused")


def test_a_number_that_doubles_at_every_step_is_not_of_constant_cost():
    text = edited(HERE, f"{HERE}        self.spare += self.spare\n")
    text = text.replace("self.done: i64 = 0", "self.done = 0\n        self.spare = 1")
    assert proof_objects(text).endswith("invariant small")


def test_an_array_larger_than_the_input_is_not_linear():
    huge = edited("filled(2 * len(source), -1)", "filled(2 * len(source) + 999999999, -1)")
    assert proof_objects(huge) == "init: invariant small"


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
    ],
)
def test_the_executor_refuses_what_it_does_not_model(line):
    with pytest.raises(UnmodelledError):
        executed(edited(HERE, f"{HERE}        {line}\n"))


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
        ("self.root: i64 = 0", "self.keep = filled\n        self.root: i64 = 0"),
    ],
)
def test_nothing_around_the_methods_goes_unread(old, new):
    with pytest.raises(UnmodelledError):
        executed(edited(old, new))
