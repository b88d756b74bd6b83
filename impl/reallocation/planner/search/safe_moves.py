"""Direct moves that can never be a mistake, at any sizes.

Call a warehouse *loose* if it can hold all that is in it and all that is still to arrive. It
constrains no order. So what enters it may as well go first, which frees its source early, and
what leaves it may as well go last, which fills its target late. Either may loosen another.

With `via` this is only a good guess: an item that goes first may take the last parking place.
"""

from reallocation_spec.network import Network

from ...data.columns import free_space


class SafeMoves:
    """After `settle`, a direct plan exists exactly if one exists for the edges still `waiting`.

    It is `first`, that plan, then `last` backwards. The network keeps the Vacancy Rule.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.place = list(network.source)
        self.free = free_space(network.capacity, network.source, network.size)
        self.slack = free_space(self.free, network.target, network.size)  # loose: not below 0
        self.arriving: list[list[int]] = [[] for _ in network.vertices]  # the smallest first
        self.leaving: list[list[int]] = [[] for _ in network.vertices]
        for edge in sorted(network.edges, key=network.size.__getitem__):
            self.arriving[network.target[edge]].append(edge)
            self.leaving[network.source[edge]].append(edge)
        self.waiting = set(network.edges)
        self.first: list[tuple[int, int]] = []
        self.last: list[tuple[int, int]] = []
        self.changed = list(reversed(network.vertices))

    def settle(self) -> list[int]:
        """Make every safe move. Returns the vertices that have changed and are not loose."""
        tight = []
        while self.changed:
            vertex = self.changed.pop()
            if self.slack[vertex] < 0:
                tight.append(vertex)
                continue
            for edge in filter(self.waiting.__contains__, self.arriving[vertex]):
                self.move(edge, vertex)
            for edge in self.at_home(vertex):
                self._postpone(edge)
            self.arriving[vertex].clear()
            self.leaving[vertex].clear()
        return tight

    def at_home(self, vertex: int) -> list[int]:
        return [e for e in self.leaving[vertex] if e in self.waiting and self.place[e] == vertex]

    def move(self, edge: int, there: int) -> None:
        here, size = self.place[edge], self.network.size[edge]
        self.first.append((edge, there))
        self.place[edge] = there
        self.free[there] -= size
        self.widen(here, size)
        if there == self.network.target[edge]:
            self.waiting.remove(edge)
        else:
            self.slack[there] -= size

    def widen(self, vertex: int, amount: int) -> None:
        self.free[vertex] += amount
        self.slack[vertex] += amount
        self.changed.append(vertex)

    def _postpone(self, edge: int) -> None:
        target = self.network.target[edge]
        self.last.append((edge, target))
        self.waiting.remove(edge)
        self.slack[target] += self.network.size[edge]
        self.changed.append(target)
