"""The evidence: proofs for all sizes, bounded checks and property tests. Run `realloc prove`."""

__all__: list[str] = []
