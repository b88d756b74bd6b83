"""Finding deadlocks in a network without loops, at any sizes.

A union of deadlocks is a deadlock, so each set of edges holds a greatest one.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from reallocation_spec.network import ANYWHERE, Network

from ..job import Job
from .pieces import connected, without_via

Group = tuple[int, ...]

SHRINKING_WORK = 200_000
"""How many edges may be looked at to make the deadlocks of one component small."""

EXACT_UP_TO = 12
"""In a component of up to this many edges, every subset can be tried."""


def greatest(network: Network, edges: Sequence[int]) -> Group:
    """Take away any edge that fits somewhere it may go, until none does."""
    source, size = network.source, network.size
    held: Counter[int] = Counter()
    wishes: defaultdict[int, list[int]] = defaultdict(list)  # the smallest last
    for edge in sorted(edges, key=size.__getitem__, reverse=True):
        held[source[edge]] += size[edge]
        via = network.via[edge]
        for there in (ANYWHERE,) if ANYWHERE in via else (network.target[edge], *via):
            wishes[there].append(edge)
    waiting = set(edges)
    changed = list(network.vertices if ANYWHERE in wishes else wishes)
    while changed:
        vertex = changed.pop()
        room = network.capacity[vertex] - held[vertex]
        for queue in (wishes[vertex], wishes[ANYWHERE]):
            at_home = []
            while queue and size[queue[-1]] <= room:
                if (edge := queue.pop()) in waiting and source[edge] == vertex:
                    at_home.append(edge)
                elif edge in waiting:
                    waiting.remove(edge)
                    held[source[edge]] -= size[edge]
                    changed.append(source[edge])
            queue += reversed(at_home)
    return tuple(sorted(waiting))


def small(network: Network, deadlock: Group, job: Job) -> Group:
    """A deadlock inside this one, short enough to read if that can be found cheaply."""
    first = greatest(network, connected(network, deadlock)[0])
    return next(_shrunk_in_turn(network, first or deadlock, job))


def disjoint(network: Network, job: Job, *, thorough: bool = False) -> list[Group]:
    """Disjoint deadlocks for direct moves; if `thorough`, the most in each small component."""
    direct = without_via(network)
    groups: list[Group] = []
    for edges in connected(direct, greatest(direct, direct.edges)):
        if thorough and len(edges) <= EXACT_UP_TO and job.has_time("counting deadlocks"):
            groups += _most_disjoint(direct, edges)
        else:
            groups += _shrunk_in_turn(direct, tuple(edges), job)
    return groups


def _shrunk_in_turn(network: Network, rest: Group, job: Job) -> Iterator[Group]:
    """Disjoint deadlocks inside the deadlock `rest`, each minimal while work and time last."""
    work = 0
    while group := rest:
        for edge in rest:
            if work > SHRINKING_WORK or not job.has_time("looking for small deadlocks"):
                break
            if edge in group:
                work += len(group)
                group = greatest(network, [e for e in group if e != edge]) or group
        yield group
        rest = greatest(network, list(set(rest).difference(group)))


def _most_disjoint(network: Network, edges: Sequence[int]) -> tuple[Group, ...]:
    minimal: list[frozenset[int]] = []
    for count in range(2, len(edges) + 1):
        for subset in map(frozenset, combinations(edges, count)):
            if not any(map(subset.issuperset, minimal)) and greatest(network, list(subset)):
                minimal.append(subset)

    @cache
    def packed(left: frozenset[int]) -> tuple[Group, ...]:
        options = ((tuple(sorted(g)), *packed(left - g)) for g in minimal if g <= left)
        return max(options, key=len, default=())

    return packed(frozenset(edges))
