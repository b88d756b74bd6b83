"""A checked plan as rounds, and a folder with one file for each."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path

from ..answer import Answer
from ..data.ids import normal, numbering
from ..data.text.quoting import listing, printable, quoted
from ..errors import InputError
from ..files.whole_file import write_folder
from ..instance import Instance
from .origin import Origin, Round, Step, barred
from .replicas import zone_fault


def rounds_of(instance: Instance, answer: Answer) -> list[Round]:
    """Fill in both ends of each move of a plan that holds. Without rounds, each move is one.

    A plan with no moves is one empty round, in which Kafka may still reorder replicas.
    """
    hosts, cluster = instance.warehouse_ids, instance.cluster
    edge_of, vertex_of = numbering(instance.item_ids), numbering(hosts)
    at = list(cluster.source)
    steps = []
    for turn, move in enumerate(answer.moves):
        edge = edge_of[normal(move.item)]
        there = cluster.target[edge] if move.target is None else vertex_of[normal(move.target)]
        step = Step(instance.item_ids[edge], hosts[at[edge]], hosts[there])
        steps.append((turn if move.round is None else move.round, step))
        at[edge] = there
    together = groupby(steps, key=lambda each: each[0])
    return [[step for _, step in each] for _, each in together] or [[]]


def fault_of(origin: Origin, rounds: Sequence[Round]) -> str | None:
    """Describe what the system forbids and the checker does not: some places to park, and zones."""
    for _, why in barred(origin.bars, [step for steps in rounds for step in steps]):
        return why
    last = {step.item: step for steps in rounds for step in steps}
    for number, steps in enumerate(rounds, start=1):
        for step in steps:
            if step.target not in origin.hosts and step is not last[step.item]:
                return (
                    f"round {number}: {quoted(step.item)} parks in {quoted(step.target)}, which is "
                    "no host that can take it. Name real hosts with --via"
                )
    return zone_fault(origin, rounds)


def write_rounds(folder: Path, texts: Sequence[str], suffix: str) -> list[Path]:
    """Write all the files or none, and never beside the rounds of another plan."""
    digits = max(3, len(str(len(texts))))  # so that the names sort in their order
    files = {f"round-{n:0{digits}}{suffix}": text.encode() for n, text in enumerate(texts, start=1)}
    if older := sorted(path.name for path in folder.glob("round-*") if not _is_among(path, files)):
        raise InputError(
            f"{printable(str(folder))}: this folder holds the rounds of another plan "
            f"({listing(older, most=3)}). Remove them, or name a new folder"
        )
    write_folder(folder, files)
    return [folder / name for name in files]


def _is_among(path: Path, files: Mapping[str, bytes]) -> bool:
    try:
        return path.is_file() and path.read_bytes() == files.get(path.name)
    except OSError:
        return False
