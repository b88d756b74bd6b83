"""What the kernel may assume.

The theorems hold only where this does, so it is trusted. It stands apart from the invariant,
which is not, and takes its words from the spec alone.
"""

from reallocation_spec.network import Network, is_instance, vacancy_rule
from reallocation_spec.words import forall


def precondition(network: Network) -> bool:
    """Everything fits at the start and at the end, and every item has size 1 and must move."""
    return (
        is_instance(network)
        and vacancy_rule(network)
        and forall(network.edges, lambda e: network.size[e] == 1)
        and forall(network.edges, lambda e: network.source[e] != network.target[e])
    )
