"""The proofs for all sizes: lemmas that guide the solvers, and checks that a proof can fail."""
