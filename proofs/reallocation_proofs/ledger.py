"""Run the evidence for some claims, on the code as it is installed."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from reallocation.core.source import kernel_source

from .bounded import contracts
from .claims import CROSSHAIR, KERNEL, MUTATION, PLANS, Claim
from .outcome import Outcome
from .proved import discharge
from .proved.export import export
from .trusted.executor import UnmodelledError
from .workers import spread

Outcomes = dict[str, Outcome]


def examine(claims: Sequence[Claim], deep: bool, folder: Path | None) -> Outcomes:
    """Writes the obligations into `folder`, if there is one."""
    text = kernel_source()

    def kernel(chosen: list[Claim]) -> Outcomes:
        proof = partial(discharge.kernel_proof, text)
        return discharge.with_counterexample(_proved("kernel", proof, folder, chosen), text)

    def mutation(chosen: list[Claim]) -> Outcomes:
        from .mutation.campaign import check

        return {chosen[0].name: check(text)}

    methods: dict[str, Callable[[list[Claim]], Outcomes]] = {
        KERNEL: kernel,
        PLANS: partial(_proved, "plans", discharge.plans_proof, folder),
        CROSSHAIR: lambda chosen: {chosen[0].name: contracts.check(text, deep)},
        "": partial(_by_function, deep),
        MUTATION: mutation,
    }
    outcomes: Outcomes = {}
    for method, gather in methods.items():
        if chosen := [c for c in claims if method == ("" if c.check else c.method)]:
            try:
                outcomes |= gather(chosen)
            except TimeoutError as error:
                outcomes |= {claim.name: Outcome("unknown", str(error)) for claim in chosen}
    return outcomes


def _proved(
    group: str, make: Callable[[], discharge.Proof], folder: Path | None, chosen: list[Claim]
) -> Outcomes:
    try:
        proof = make()
    except UnmodelledError as error:
        return {c.name: Outcome("unknown", f"the executor refuses: {error}") for c in chosen}
    said = discharge.solve(f"Z3 and cvc5 ({group})", proof)
    if folder:
        export(folder, group, proof, said)
    return {claim.name: discharge.outcome(claim.name, proof, said) for claim in chosen}


def _by_function(deep: bool, chosen: list[Claim]) -> Outcomes:
    results = spread("Enumeration and tests", partial(_call, deep), [c.check for c in chosen])
    return dict(zip((claim.name for claim in chosen), results, strict=True))


def _call(deep: bool, check: str) -> Outcome:
    module, name = check.split(":")
    function = getattr(import_module(f".{module}", __package__), name)
    try:
        return Outcome("holds", function(deep))
    except UnmodelledError as error:
        return Outcome("unknown", f"the executor refuses: {error}")
    except Exception as error:  # a wrong kernel may raise anything
        return Outcome("fails", f"{type(error).__name__}: {error}")
