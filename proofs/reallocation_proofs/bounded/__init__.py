"""Checks that are exhaustive up to a stated size."""
