"""Judging other implementations with the spec. The public part is `reallocation.testing`."""
