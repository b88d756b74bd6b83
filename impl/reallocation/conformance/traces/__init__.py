"""A trace is a run of rules (I)-(IV) as data, so that the contracts apply to anyone's program."""

from .auditing import MISSING, audit, trace_in, why_no_contract
from .recording import trace_of
from .replay import BreachError, Replay, Step

__all__ = [
    "MISSING",
    "BreachError",
    "Replay",
    "Step",
    "audit",
    "trace_in",
    "trace_of",
    "why_no_contract",
]
