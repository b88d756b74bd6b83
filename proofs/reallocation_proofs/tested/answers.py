"""Random small clusters, and answers to them that are right, nearly right or wrong."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves
from reallocation_spec.cluster_certificates import moving_edges
from reallocation_spec.clusters import Cluster, Needs, Parallel, Round, held, load
from reallocation_spec.network import ANYWHERE

Certificate = OverfullTarget[int] | Deadlock[int] | TooFewMoves[int]


def random_cluster(random: Random) -> Cluster:
    vertices, edges = range(random.randint(1, 5)), range(random.randint(0, 5))
    resources, groups = random.choice([1, 1, 2]), random.choice([0, 0, 1, 2])

    unit = random.choice([1, 1, 1, 2**61, 10**30])  # compiled, a sum past 64 bits must not wrap

    def needs() -> Needs:
        amounts = [unit * random.choice([0, 1, 1, 2, 3]) for _ in range(resources)]
        amounts += [random.choice([0, 0, 1]) for _ in range(groups)]
        return tuple((resource, amount) for resource, amount in enumerate(amounts) if amount)

    def via() -> frozenset[int]:
        return frozenset(random.sample([ANYWHERE, *vertices], random.choice([0, 0, 1, 2])))

    source, target = ([random.choice(vertices) for _ in edges] for _ in range(2))
    cluster = Cluster(
        len(vertices), source, target, (), [needs() for _ in edges], [via() for _ in edges]
    )

    def capacity(resource: int, vertex: int) -> int:
        at_first = load(cluster, held(cluster, source, vertex), resource)
        return max(0, at_first + unit * random.choice([-1, 0, 0, 0, 1, 2, 3, 9]))

    return replace(
        cluster,
        capacity=[[capacity(r, v) for v in vertices] for r in range(resources)],
        max_moves=random.choice([None, random.randint(0, 5)]),
        parallel=random.choice([None, Parallel(*random.choices([None, 1, 2, 3], k=2))]),
    )


def _any_vertex(random: Random, cluster: Cluster) -> int:
    return random.randint(-1, cluster.vertex_count)


def _any_edge(random: Random, cluster: Cluster) -> int:
    return random.randint(-1, len(cluster.edges))


def random_plan(random: Random, cluster: Cluster) -> list[Round]:
    moves = [(edge, cluster.target[edge]) for edge in moving_edges(cluster)]
    random.shuffle(moves)
    for _ in range(random.choice([0, 0, 1, 2])):
        stray = _any_edge(random, cluster), _any_vertex(random, cluster)
        moves.insert(random.randint(0, len(moves)), stray)
    if moves and random.random() < 0.2:
        moves.remove(random.choice(moves))
    together = random.choice([0, 0.5, 1])
    rounds: list[Round] = []
    for move in moves:
        begun = rounds.pop() if rounds and random.random() < together else ()
        rounds.append((*begun, move))
    return rounds


def random_certificates(random: Random, cluster: Cluster) -> Iterator[Certificate]:
    moving = moving_edges(cluster)

    def group() -> tuple[int, ...]:
        chosen = random.sample(moving, random.choice([len(moving), random.randint(0, len(moving))]))
        return (*chosen, _any_edge(random, cluster)) if random.random() < 0.2 else tuple(chosen)

    yield OverfullTarget(_any_vertex(random, cluster))
    yield Deadlock(group())
    cut, both = random.randint(1, 3), group()
    groups = random.choice([(), (both,), (both[:cut], both[cut:]), (both, group())])
    yield TooFewMoves(len(moving) + len(groups) + random.choice([0, 0, 0, 0, -1, 1]), groups)
