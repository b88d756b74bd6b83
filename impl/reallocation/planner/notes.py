"""What a user should know about an answer, although nothing is wrong with it."""

from collections.abc import Iterator
from itertools import compress
from operator import eq

from ..audit import notes_on_plan
from ..data.names import counted, listing, quoted
from ..instance import Instance
from .outcome import Outcome, Steps


def notes(instance: Instance, outcome: Outcome) -> tuple[str, ...]:
    found = (*instance.notes, *_unused_via(instance))
    if isinstance(outcome.result, Steps):
        return found + notes_on_plan(instance, outcome.result.places)
    return found


def _unused_via(instance: Instance) -> Iterator[str]:
    cluster = instance.cluster
    if not any(cluster.via):
        return
    stays = map(eq, compress(cluster.source, cluster.via), compress(cluster.target, cluster.via))
    if ids := list(compress(compress(instance.item_ids, cluster.via), stays)):
        who = f"{counted(len(ids), 'item')} that {'stays' if len(ids) == 1 else 'stay'} put"
        yield (
            f"via is ignored for {who} ({listing(map(quoted, ids), most=3)}): an item at its "
            "target never moves, not even to make room"
        )
