"""The reallocation problem, as Miwa and Ito state it. Imports only the standard library.

Read it beside the paper, in this order: `graph` (Definitions 1-2), `network` (Move and
Definitions 3-4), `theorems` (Theorems 1-2), `rules` (cases (I)-(IV)). Then come the parts that
are ours: `certificates`, `brute_force` and `evacuation`; and for several resources and moves in
parallel, `clusters`, `cluster_certificates`, `cluster_search` and `pace`.

The modules are for reading and for the project's own checks. The stable interface is the
package `reallocation`.
"""

__all__: list[str] = []
