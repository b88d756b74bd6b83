"""The proofs in Coq: the theories, the printer that adds the Python sources, and the runner."""
