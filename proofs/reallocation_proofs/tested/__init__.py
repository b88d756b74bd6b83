"""Checks on seeded random inputs."""
