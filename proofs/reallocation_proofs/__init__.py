"""The evidence: proofs for all sizes, bounded checks and property tests. Run `realloc prove`.

Start with `crosshair_checks` and `hypothesis_checks`. They, the provers in `coq` and `smt`, and
the checks in `bounded` and `tested` are about `reallocation_core`. Those in `shell` are about the
rest of the product. `claims` lists them all.
"""

__all__: list[str] = []
