"""Wrong kernels, as source text. No proof of the kernel may go through for any of `WRONG`."""

import pytest

from reallocation_core.source import kernel_source

HERE = "        here = self.pointer\n"
LAST_OF_INIT = "        self.pointer: i64 = 0\n"

BREAKS = {
    "capacity_never_exceeded": ("if self.free[here] > 0:", "if self.free[here] >= 0:"),
    "each_edge_scanned_once": ("self.first[here] = self.next[edge]", "pass"),
    "case_three_yields_cycle": ("if self.free[here] > 0:", "if self.free[here] > 1:"),
    "stuck_only_after_a_whole_turn": ("if self.mid < self.hi:", "if self.mid + 1 < self.hi:"),
}
"""For some contracts, an edit of one line that breaks it: the old text and the new."""


def edited(old, new):
    assert kernel_source().count(old) == 1
    return kernel_source().replace(old, new)


def with_lines(in_step, in_init=None):
    """The kernel with one more line early in `step`, and perhaps one at the end of `__init__`."""
    text = edited(HERE, f"{HERE}        {in_step}\n")
    return text.replace(LAST_OF_INIT, f"{LAST_OF_INIT}        {in_init}\n") if in_init else text


MISBEHAVING = {
    **{name: edited(old, new) for name, (old, new) in BREAKS.items()},
    "wrong only when huge": with_lines("if self.done == 123456789: return DONE"),
    "a negative index": with_lines("edge = self.first[-1]"),
    "never ends": with_lines("if here == 77: return NEXT_SEARCH"),
    "hides a deadlock": edited("return STUCK  #", "return DONE  #"),
    "two arrays are one": edited("order = filled(len(source), -1)", "order = self.next"),
    "an extra move in the order": edited(
        "order = filled(len(source), -1)", "order = filled(len(source) + 1, 0)"
    ),
    "room for four items only": edited("filled(2 * len(source)", "filled(len(source) + 4"),
}
"""Plain code that computes the wrong thing."""

MISREAD = {
    "a global taken for a local": with_lines(
        "(__package__): i64\n        if __package__ and self.done == 100: return DONE"
    ),
    "a builtin taken for a local": with_lines("(id): i64\n        if here == 100: here = id"),
    "len of self": with_lines("if len(self.first) == 9: edge = len(self)", "self.length = 0"),
    "a local that mypyc takes for false": with_lines("PY2 = 1\n        if not PY2: return DONE"),
    "a local that mypyc takes for true": with_lines("MYPY = 0\n        if MYPY: return DONE"),
    "a field that mypyc takes for true": with_lines("if self.PY3: return DONE", "self.PY3 = 0"),
    "a comment that makes a local true for mypyc": "# mypy: always-true=halt\n"
    + with_lines("halt = 0\n        if halt: return DONE"),
    "a comment that gives a local a type": with_lines("edge = self.done  # type: bool"),
}
"""Code that CPython, mypyc and a prover need not read alike."""

WRONG = MISBEHAVING | MISREAD


def long_but(cases, *quick):
    """The cases as parameters of a test. All but these few are marked `long`."""
    assert set(quick) <= set(cases)
    return [pytest.param(each, marks=() if each in quick else pytest.mark.long) for each in cases]
