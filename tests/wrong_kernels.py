"""Kernels that are wrong in one line."""

from reallocation.core.source import kernel_source

BREAKS = {
    "capacity_never_exceeded": ("if self.free[here] > 0:", "if self.free[here] >= 0:"),
    "each_edge_scanned_once": ("self.first[here] = self.next[edge]", "pass"),
    "case_three_yields_cycle": ("if self.free[here] > 0:", "if self.free[here] > 1:"),
    "stuck_only_after_a_whole_turn": ("if self.mid < self.hi:", "if self.mid + 1 < self.hi:"),
}


def edited(old, new):
    assert kernel_source().count(old) == 1
    return kernel_source().replace(old, new)
