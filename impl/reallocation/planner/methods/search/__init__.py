"""Whatever does not reduce to the kernel. It is NP-complete, so it may need a search."""
