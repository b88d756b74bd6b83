"""The engine, run on a function instead of a command."""

from reallocation.conformance import engine
from reallocation.conformance.protocol import Reply


def conform(orderer, cases, shrink_seconds):
    return engine.conform(lambda instance: Reply(orderer(instance)), cases, shrink_seconds)
