"""Definition 3 decided by trying everything. Slow, and plainly right."""

from collections import deque

from .network import Network, Plan, all_delivered, can_move, move, within_limit


def shortest_plan(network: Network) -> Plan | None:
    """Breadth-first search over the placements that legal Moves reach."""
    start = tuple(network.source)
    plans: dict[tuple[int, ...], Plan] = {start: ()}
    queue = deque([start])
    while queue:
        place = queue.popleft()
        if all_delivered(network, place):
            return plans[place] if within_limit(network, len(plans[place])) else None
        for edge in network.edges:
            for there in network.vertices:
                if can_move(network, place, edge, there):
                    moved = list(place)
                    move(moved, edge, there)
                    if (after := tuple(moved)) not in plans:
                        plans[after] = (*plans[place], (edge, there))
                        queue.append(after)
    return None
