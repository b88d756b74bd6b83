"""Does one layer of checking notice one mutant? Each function stops at the first objection."""

from functools import cache
from types import ModuleType

from reallocation.core.source import load_kernel

from ..bounded.contracts import confirm
from ..proved.discharge import executed
from ..small import graphs
from ..tested.checker import checker_matches_definitions
from ..tested.properties import contracts_hold, kernel_follows_rules
from ..trusted.executor import UnmodelledError
from ..trusted.solvers import ask_cvc5, ask_z3


@cache
def _is_closed(script: str) -> bool:
    """cvc5 is asked only where Z3 has no answer. Asking it always could only kill more."""
    said = ask_z3(script)
    return said == "unsat" or (said == "unknown" and ask_cvc5(script) == "unsat")


def proof_objects(text: str) -> str | None:
    """Gives "refused" for code that the executor does not model, or else an unproved goal."""
    try:
        obligations = [o for argument in executed(text) for o in argument.obligations]
    except UnmodelledError:
        return "refused"
    return next((f"{o.case}: {o.name}" for o in obligations if not _is_closed(o.script)), None)


@cache
def _crosshair_objects(text: str) -> bool:
    largest_first = reversed(list(graphs(3, 3)))
    return any(confirm(text, graph).status != "holds" for graph in largest_first)


def crosshair_objects(text: str) -> bool:
    """Only for a worker process. The harness never calls `run`, so its mutants share a result."""
    return _crosshair_objects(text.partition("\ndef run(")[0])


def hypothesis_objects(text: str) -> bool:
    try:
        contracts_hold(False, load_kernel(text), shrink=False)
        kernel_follows_rules(False, load_kernel(text), shrink=False)
    except Exception:
        return True
    return False


def checker_test_objects(text: str) -> bool:
    module = ModuleType("checker")
    module.__package__ = "reallocation_spec"
    try:
        exec(text, vars(module))
        checker_matches_definitions(False, module)
    except Exception:
        return True
    return False
