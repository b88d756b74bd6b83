"""What a user should know about an answer, although nothing is wrong with it."""

from collections.abc import Iterator
from itertools import compress
from operator import eq

from reallocation_spec.certificates import Deadlock, Search

from ..data.columns import pick
from ..data.text.quoting import counted, listing, quoted
from ..instance import Instance, model_of
from .methods.outcome import Outcome


def notes(instance: Instance, outcome: Outcome) -> Iterator[str]:
    """Give the instance's notes, and one on items that have a `via` and stay put."""
    yield from instance.notes
    cluster = model_of(instance).cluster
    if not any(cluster.via):
        return
    # A `via` for all is meant for those that move. That the rest stay matters only in a deadlock.
    is_stuck = isinstance(outcome.result, Deadlock | Search)
    excused = frozenset() if is_stuck else model_of(instance).via_for_all
    has_via = pick({via: not via <= excused for via in set(cluster.via)}, cluster.via)
    stays = map(eq, compress(cluster.source, has_via), compress(cluster.target, has_via))
    if ids := list(compress(compress(instance.item_ids, has_via), stays)):
        who = f"{counted(len(ids), 'item')} that {'stays' if len(ids) == 1 else 'stay'} put"
        yield (
            f"via is ignored for {who} ({listing(map(quoted, ids), most=3)}): an item at its "
            "target never moves, not even to make room"
        )
