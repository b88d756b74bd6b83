"""Around the heart of the SMT proof: lemmas, checks that it is not empty, and its report."""
