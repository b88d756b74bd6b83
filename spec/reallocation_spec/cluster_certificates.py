"""When a certificate is true of a cluster. That no plan exists then is proved in Coq."""

from collections.abc import Sequence

from .certificates import Deadlock, OverfullTarget, TooFewMoves
from .clusters import Cluster, at_most, has_room, held, may_go


def moving_edges(cluster: Cluster) -> list[int]:
    return [e for e in cluster.edges if cluster.source[e] != cluster.target[e]]


def is_overfull_target(cluster: Cluster, vertex: int) -> bool:
    """An item must go to this warehouse, and needs a resource that the final load exceeds."""
    at_the_end = held(cluster, cluster.target, vertex)
    return any(
        cluster.target[edge] == vertex and not has_room(cluster, at_the_end, edge, vertex)
        for edge in moving_edges(cluster)
    )


def is_deadlock(cluster: Cluster, group: Sequence[int], *, direct: bool) -> bool:
    """While the listed items wait, none fits where it may go (if `direct`: at its target)."""
    source, target = cluster.source, cluster.target

    def is_blocked(edge: int, there: int) -> bool:
        pinned = [e for e in held(cluster, source, there) if e in group or source[e] == target[e]]
        allowed = there == target[edge] if direct else may_go(cluster, edge, source[edge], there)
        return not (allowed and has_room(cluster, [*pinned, edge], edge, there))

    return (
        len(set(group)) == len(group) > 0
        and set(group) <= set(moving_edges(cluster))
        and all(is_blocked(edge, there) for edge in group for there in cluster.vertices)
    )


def is_too_few_moves(cluster: Cluster, needed: int, groups: Sequence[Sequence[int]]) -> bool:
    """Each moving item takes a move, and each of these disjoint deadlocks one more."""
    listed = [edge for group in groups for edge in group]
    return (
        needed == len(moving_edges(cluster)) + len(groups)
        and not at_most(needed, cluster.max_moves)
        and len(set(listed)) == len(listed)
        and all(is_deadlock(cluster, group, direct=True) for group in groups)
    )


def is_certificate(
    cluster: Cluster, certificate: OverfullTarget[int] | Deadlock[int] | TooFewMoves[int]
) -> bool:
    if isinstance(certificate, OverfullTarget):
        return is_overfull_target(cluster, certificate.warehouse)
    if isinstance(certificate, Deadlock):
        return is_deadlock(cluster, certificate.items, direct=False)
    return is_too_few_moves(cluster, certificate.needed, certificate.deadlocks)
