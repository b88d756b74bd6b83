"""The three words in which statements are written.

Here they loop. The prover reads the same statements with these words as quantifiers and sums.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping


def forall(domain: range, holds: Callable[[int], bool]) -> bool:
    return all(map(holds, domain))


def exists(domain: range, holds: Callable[[int], bool]) -> bool:
    return any(map(holds, domain))


def tally(
    domain: range, key: Callable[[int], int], weight: Callable[[int], int]
) -> Mapping[int, int]:
    """For each key, the total weight of the members of `domain` that have it."""
    totals: defaultdict[int, int] = defaultdict(int)
    for member in domain:
        totals[key(member)] += weight(member)
    return totals
