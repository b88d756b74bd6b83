"""What is true before and after every `link` and `step`: the reason the kernel is right.

This one text is evaluated at run time, explored by CrossHair and handed to the solvers.
"""

from collections.abc import Callable, Mapping, Sequence

from reallocation_spec.network import within_capacity
from reallocation_spec.words import forall, tally

from .ghost import MOVED, ON_PATH, UNSCANNED, Run
from .precondition import precondition as precondition


def is_finished(run: Run, vertex: int) -> bool:
    return run.kernel.first[vertex] < 0


def path_degree(run: Run, end: Sequence[int]) -> Mapping[int, int]:
    """How many edges of P have each vertex as their `end`: source or target."""
    return tally(
        run.network.edges, lambda e: end[e], lambda e: 1 if run.status[e] == ON_PATH else 0
    )


def with_status(run: Run) -> Mapping[int, int]:
    """How many edges have each status."""
    return tally(run.network.edges, lambda e: run.status[e], lambda _: 1)


def ranges(run: Run) -> bool:
    """The pointer is at a vertex, until the last search has ended with P empty."""
    k, network = run.kernel, run.network
    return (
        0 <= run.linked <= len(network.source)
        and k.lo <= k.mid <= k.hi
        and 0 <= k.root == run.searches <= network.vertex_count
        and (k.pointer in network.vertices if k.root < network.vertex_count else k.lo == k.hi)
    )


def waiting(run: Run) -> bool:
    """Nothing happens until every edge is linked."""
    k, network = run.kernel, run.network
    return run.linked == len(network.source) or (
        k.root == k.pointer == 0
        and k.lo == k.hi
        and not run.moved
        and forall(network.edges, lambda e: run.status[e] == UNSCANNED)
        and forall(network.vertices, lambda v: run.received[v] == 0)
    )


def cursor(run: Run) -> bool:
    """`first[v]` is -1 or an edge out of v; `next[e]` is -1 or an earlier edge with e's source."""
    k, source = run.kernel, run.network.source

    def leaves(edge: int, vertex: int, bound: int) -> bool:
        return edge == -1 or (0 <= edge < bound and source[edge] == vertex)

    return forall(run.network.vertices, lambda v: leaves(k.first[v], v, run.linked)) and forall(
        range(run.linked), lambda e: leaves(k.next[e], source[e], e)
    )


def links(run: Run) -> bool:
    """`next` skips no edge."""
    k, source = run.kernel, run.network.source
    return forall(
        range(run.linked),
        lambda e: forall(range(e), lambda f: source[f] != source[e] or f <= k.next[e]),
    )


def scanned(run: Run) -> bool:
    """The unscanned edges are those that `first` has not yet passed."""
    first, source = run.kernel.first, run.network.source
    return forall(
        range(run.linked), lambda e: (run.status[e] == UNSCANNED) == (e <= first[source[e]])
    )


def counted(run: Run) -> bool:
    """Every edge is unscanned, on P or moved."""
    k, edges = run.kernel, run.network.edges
    return (
        forall(edges, lambda e: UNSCANNED <= run.status[e] <= MOVED)
        and 0 <= run.unscanned == with_status(run)[UNSCANNED]
        and run.unscanned + (k.hi - k.lo) + run.moves == len(run.network.source)
    )


def room(run: Run) -> bool:
    """`path` has a cell at the front for each rotation to come, and at the back for each scan."""
    k = run.kernel
    return k.lo >= run.unscanned + (k.hi - k.mid) and k.hi + run.unscanned <= 2 * len(
        run.network.source
    )


def on_path(run: Run) -> bool:
    """P lists the edges that are scanned and not yet moved, each once."""
    k, edges, status, position = run.kernel, run.network.edges, run.status, run.position
    return forall(
        range(k.lo, k.hi),
        lambda i: k.path[i] in edges and status[k.path[i]] == ON_PATH and position[k.path[i]] == i,
    ) and forall(
        edges,
        lambda e: status[e] != ON_PATH or (k.lo <= position[e] < k.hi and k.path[position[e]] == e),
    )


def trail(run: Run) -> bool:
    """Each edge of P ends where the next begins, and the last ends at the pointer."""
    k, source, target = run.kernel, run.network.source, run.network.target
    return forall(
        range(k.lo, k.hi),
        lambda i: target[k.path[i]] == (source[k.path[i + 1]] if i + 1 < k.hi else k.pointer),
    )


def balance(run: Run) -> bool:
    """P enters each vertex as often as it leaves, but for its two ends."""
    network, start, pointer = run.network, run.start(), run.kernel.pointer
    enters, leaves = path_degree(run, network.target), path_degree(run, network.source)
    return forall(
        network.vertices,
        lambda v: enters[v] + (1 if v == start else 0) == leaves[v] + (1 if v == pointer else 0),
    )


def placed(run: Run) -> bool:
    """A moved item is at its target, and any other is at its source."""
    source, target = run.network.source, run.network.target
    return forall(
        run.network.edges,
        lambda e: run.place[e] == (target[e] if run.status[e] == MOVED else source[e]),
    )


def capacity(run: Run) -> bool:
    """No warehouse is overfull, and `free` is the true free space."""
    network, free = run.network, run.kernel.free
    held = tally(range(run.linked), lambda e: run.place[e], lambda e: network.size[e])
    return within_capacity(network, run.place) and forall(
        network.vertices, lambda v: held[v] == run.load[v] == network.capacity[v] - free[v]
    )


def emitted(run: Run) -> bool:
    """`order` lists the Moves made so far."""
    k = run.kernel
    return 0 <= k.done == run.moves and forall(
        range(k.done), lambda i: k.order[i] == run.history[i]
    )


def budget(run: Run) -> bool:
    """The steps taken and the measure together never exceed 3m."""
    return run.steps + run.measure() <= 3 * len(run.network.source)


def swept(run: Run) -> bool:
    """Vertices before the root are finished, and the search comes back to an unfinished root."""
    k, network = run.kernel, run.network

    def leads_back(edge: int) -> bool:
        return (
            edge in network.edges and run.status[edge] == ON_PATH and network.source[edge] == k.root
        )

    return forall(range(k.root), lambda v: is_finished(run, v)) and (
        k.root in (network.vertex_count, k.pointer)
        or is_finished(run, k.root)
        or leads_back(run.last_exit[k.root])
    )


def hole(run: Run) -> bool:
    """Once a search has moved an item, it has a free place at the pointer or within one turn."""
    k, source = run.kernel, run.network.source
    return (
        not run.moved
        or (k.pointer in run.network.vertices and k.free[k.pointer] > 0)
        or (k.mid <= run.hole < k.hi and k.free[source[k.path[run.hole]]] > 0)
    )


def rotated(run: Run) -> bool:
    """Until a search moves an item, each rotated edge ends at a finished, full vertex."""
    k, target = run.kernel, run.network.target
    return run.moved or forall(
        range(k.lo, k.mid),
        lambda i: is_finished(run, target[k.path[i]]) and k.free[target[k.path[i]]] == 0,
    )


def delivered(run: Run) -> bool:
    """Items arrive only at finished vertices, so no later search leaves such a vertex."""
    network, status, received = run.network, run.status, run.received

    def is_fresh(edge: int) -> bool:
        return status[edge] != ON_PATH or received[network.source[edge]] == 0

    return (
        forall(network.edges, lambda e: status[e] != MOVED or received[network.target[e]] == 1)
        and forall(network.vertices, lambda v: received[v] == 0 or is_finished(run, v))
        and (run.moved or forall(network.edges, is_fresh))
    )


INVARIANT: tuple[Callable[[Run], bool], ...] = (
    ranges,
    waiting,
    cursor,
    links,
    scanned,
    counted,
    room,
    on_path,
    trail,
    balance,
    placed,
    capacity,
    emitted,
    budget,
    swept,
    hole,
    rotated,
    delivered,
)

QUADRATIC = (links,)
"""Every other clause takes linear time to evaluate."""
