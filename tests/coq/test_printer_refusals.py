"""The printer refuses whatever Python.v does not describe. Only the last test needs Coq."""

import pytest

from reallocation_proofs.coq.printer import RefusedError, gallina
from reallocation_proofs.coq.project import installed_source, printed
from wrong_kernels import MISREAD, edited, long_but, with_lines

ORDER = "self.order = filled(len(source), -1)"
LINK = "        kernel.link(edge)\n"


def refusal(text):
    with pytest.raises(RefusedError) as caught:
        printed("Kernel", text)
    return str(caught.value)


WHY_MISREAD = {
    "a global taken for a local": "this name is special: __package__",
    "a builtin taken for a local": "unknown statement, or a loop where none may be: (id): i64",
    "len of self": "neither a constant nor a local that surely has a value: self",
    "a local that mypyc takes for false": "this name is special: PY2",
    "a local that mypyc takes for true": "this name is special: MYPY",
    "a field that mypyc takes for true": "this name is special: self.PY3",
    "a comment that makes a local true for mypyc": "reads this comment: # mypy: always-true=halt",
    "a comment that gives a local a type": "reads this comment: # type: bool",
}


@pytest.mark.parametrize("name", MISREAD)
def test_what_the_compiler_or_cpython_may_read_otherwise(name):
    assert refusal(MISREAD[name]).endswith(WHY_MISREAD[name])


@pytest.mark.parametrize(
    "line",
    [
        "self.junk = 2 * self.junk",
        "self.junk += self.junk",
        "self.junk -= -self.junk",
        "copy: int = self.junk; self.junk = copy + copy",
        "self.junk = self.junk + max(self.junk, 1)",
        "self.junk += 10",
    ],
)
def test_a_number_in_timed_code_may_only_count(line):
    """Steps on a number that keeps doubling would take quadratic time in all."""
    text = with_lines(line, "self.junk = 1")
    assert gallina(text) and printed("Kernel", with_lines("self.junk += 9", "self.junk = 1"))
    assert "arithmetic that may not take constant time" in refusal(text)


def test_timed_code_does_no_arithmetic_on_a_capacity_of_any_length():
    source = installed_source("Vacancy").replace("capacity[vertex]:", "capacity[vertex] + 0:")
    with pytest.raises(RefusedError, match="constant time"):
        printed("Vacancy", source)


@pytest.mark.parametrize(
    "text",
    [
        with_lines("alias = self.free"),
        with_lines("self.path = self.order"),
        with_lines("self.source = self.free"),
        with_lines("self.free = self.source"),
        with_lines("self.link(self.free)"),
        with_lines("if here > 0: return self.free"),
        with_lines("edge = (self.free if here > 0 else self.first)[0]"),
        edited(ORDER, "self.order = source"),
        edited(ORDER, "self.order = capacity"),
        edited("self.target = target", "self.target = capacity"),
        edited("self.free = capacity", "self.free = capacity if True else source"),
    ],
    ids=lambda _: "",
)
def test_an_array_that_changes_gets_no_second_name(text):
    assert "second name" in refusal(text)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("while here > 9: here -= 1", "a loop where none may be"),
        ("for _ in self.source: pass", "a loop where none may be"),
        ("if here in self.source: pass", "unknown comparison"),
        ("if here is 0: pass", "unknown comparison"),
        ("edge = min(self.source)", "unknown expression"),
        ("edge = here // 2", "unknown expression"),
        ("edge = self.source[1:]", "unknown expression"),
        ("edge = 0.5", "unknown expression"),
        ("edge = [0, here]", "unknown expression"),
        ("edge = (here := 1)", "unknown expression"),
        ("edge = 1 + self.link(0)", "unknown expression"),
        ("edge = self.link(edge=0)", "unknown expression"),
        ("edge: u8 = here", "unknown type"),
        ("edge = here = 0", "unknown statement"),
        ("global SPARE", "unknown statement"),
        ("try: pass\n        finally: pass", "unknown statement"),
        ("here = edge", "surely has a value"),
        ("if here > 0: spare = 1\n        here = spare", "surely has a value"),
        ("here = Kernel", "surely has a value"),
        ("here = self", "surely has a value"),
        ("self = here", "cannot be assigned"),
        ("here[0] = 1", "cannot be assigned"),
        ("self.source[0][0] = 1", "cannot be assigned"),
        ("if self.link: pass", "not a field"),
        ("edge = here.lo", "not a field"),
        ("DONE = 1", "defined twice"),
        ("min = 1", "special"),
        ("self.__lo = 1", "special"),
        ("self.step()", "calls itself"),
        ("if here > 0: return DONE; yield", "never reached"),
        ("edge = (", "not Python"),
    ],
)
def test_a_line_of_a_method(line, reason):
    assert reason in refusal(with_lines(line))


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("import i64", "import u8 as i64", "not a known import"),
        ("    return case\n", "    return case\nKernel.step = 0\n", "not a known import"),
        ("STUCK: Final = 5", "STUCK: Final = 5\nSTUCK: Final = 6", "defined twice"),
        ("DONE: Final = 6", "DONE: Final = 6\nRow = tuple[exit(), ...]", "unknown type"),
        ("def link(", "def step(", "defined twice"),
        ("def link(", "def __getattribute__(", "special"),
        ("def run(", "def len(", "special"),
        ("    def step(", "    @staticmethod\n    def step(", "not a plain function"),
        ("edge: i64)", "edge: i64 = 0)", "not a plain function"),
        ("(kernel: Kernel)", "(kernel: int)", "not the object"),
        ("class Kernel:", "class Kernel(dict):", "one plain class"),
        ("    def step(", "    spare = 0\n    def step(", "not a function"),
        (ORDER, "self.order = self.source", "not a field"),
        (ORDER, f"{ORDER}; self.more = filled(len(source) * len(source), 0)", "not plainly linear"),
        (ORDER, f"{ORDER}; self.more = [0] * source[0]", "not plainly linear"),
        ("self.done += 1", "self.done *= self.done", "constant time"),
        (ORDER, f"{ORDER}; {ORDER}", "defined twice"),
        (ORDER, f"{ORDER}; self.link(0)", "does not set a field"),
        (LINK, f"{LINK}        for _ in range(edge): pass\n", "a loop where none may be"),
        (LINK, f"{LINK}        break\n", "unknown statement"),
        (LINK, f"{LINK}    kernel.link(edge)\n", "surely has a value"),
    ],
)
def test_nothing_round_the_methods_goes_unread(old, new, reason):
    assert reason in refusal(edited(old, new))


SCALES = """
Row = tuple[i64, ...]
Rows = tuple[Row, ...]

class Scales:
    def __init__(self, wide: tuple[int, ...], narrow: Rows, table: Table) -> None:
        self.wide = wide
        self.narrow = narrow
        self.table = table
        self.held: i64 = 0

    def keep(self, number: i64) -> i64:
        return number

    def weigh(self, amount: int, sign: i64, column: vec[i64]) -> None:
        {}
"""


def with_weighing(*lines):
    return SCALES.format("\n        ".join(lines))


@pytest.mark.parametrize(
    "lines",
    [
        ["self.table[0] += sign * amount"],
        ["self.table[0] += sign"],
        ["copy = sign", "total = copy + self.wide[0]"],
        ["total = self.narrow[0][0] + self.narrow[0][1]"],
        ["total = min(amount, sign) + amount"],
        ["total = (amount if sign > 0 else sign) - amount"],
        ["total = -sign"],
        ["total = len(column) * amount"],
        ["for row in range(len(column)):", "    amount += row"],
        ["total = sign + 9223372036854775807"],
        ["short: i64 = amount", "short += 1"],
        ["short = self.keep(amount)", "short += 1"],
        ["self.held += 1", "self.held = self.table[0]"],
        ["for step in range(sign):", "    amount *= step"],
        ["for short in self.narrow[0]:", "    if short + short > amount: return"],
        ["first, second = self.narrow[0]", "total = first + second"],
        ["total = self.table[sign * sign]"],
        ["self.held += self.held"],
        ["left: i64 = 9223372036854775807", "left += 1"],
    ],
    ids="; ".join,
)
def test_no_amount_is_worked_on_in_64_bits(lines):
    with pytest.raises(RefusedError, match="64-bit arithmetic"):
        gallina(with_weighing(*lines))


def test_64_bits_may_count_and_compare_and_be_widened():
    lines = "self.held += 1", "wide: int = sign", "if amount > sign: self.table[0] += wide * amount"
    assert "(narrow' : (array (array Z)))" in gallina(with_weighing(*lines))


def test_the_checker_may_not_sum_its_loads_in_64_bits():
    source = installed_source("Checker")
    source = source.replace("amount if sign > 0 else -amount", "sign * amount")
    assert "sign: int" in source and printed("Checker", source)
    with pytest.raises(RefusedError, match=r"64-bit arithmetic.*sign \* amount"):
        printed("Checker", source.replace("sign: int", "sign: i64"))


def test_a_refusal_names_the_line():
    text = with_lines("edge = here // 2")
    line = text[: text.index("//")].count("\n") + 1
    assert refusal(text) == f"line {line}: unknown expression: here // 2"


@pytest.mark.parametrize(
    "line",
    long_but(
        ["if here: pass", "if self.source: pass", "if here == 5: return", "self.spare = 1"],
        "if here: pass",
    ),
)
def test_coq_refuses_what_has_the_wrong_type(build, line):
    build.make(["Python"])
    other = build.changed({"Kernel": with_lines(line)})
    other.make(["Kernel"])
    outcome = other.outcomes["Kernel"]
    assert outcome.status == "unknown"
    assert outcome.detail.startswith("the printer refuses kernel.py: its types do not agree")
