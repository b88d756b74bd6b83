"""`realloc conform`."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import click

from ..conformance.cases import COUNT, KINDS, Case, Scope, generated_cases, trap_cases, vector_cases
from ..files.api import dumps
from ..files.reader import Reader
from . import exits
from .options import emit, show_note, source_of
from .overwrites import refuse_overwrites

_DEFAULT = Scope()
_TIMEOUT, _LARGE_TIMEOUT = 10, 30


def seconds(_: click.Context, __: click.Parameter, value: float | None) -> float | None:
    """`click.FloatRange` lets "nan" through."""
    if value is not None and not 0 < value < math.inf:
        raise click.BadParameter("must be a number of seconds above 0")
    return value


trace_flag = click.option(
    "--trace", is_flag=True, help="Judge each answer's trace too, by the rules and the contracts."
)
allow_unknown_flag = click.option(
    "--allow-unknown", is_flag=True, help="Count the answer unknown, and do not fail on it."
)


def _kind_flags(command: Callable[..., int]) -> Callable[..., int]:
    for kind, meaning in reversed(list(KINDS.items())):
        flags = ["--parking", "--evacuation"] if kind == "evacuation" else [f"--{kind}"]
        command = click.option(*flags, kind, is_flag=True, help=f"Also try {meaning}.")(command)
    return command


@click.command("conform", context_settings={"allow_interspersed_args": False, "show_default": True})
@_kind_flags
@click.option("--scale", is_flag=True, help="Also try large instances, and test for linear time.")
@trace_flag
@allow_unknown_flag
@click.option("--counterexample", metavar="FILE", help="On a failure, save the instance here.")
@click.option("--replay", metavar="FILE", help="Try only this instance.")
@click.option("--junit", metavar="FILE", help="Write the results here as JUnit XML.")
@click.option("--seed", default=_DEFAULT.seed, metavar="N", help="Picks the random instances.")
@click.option(
    "--count",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"How many random instances.  [default: {COUNT} of each kind]",
)
@click.option(
    "--max-items",
    default=_DEFAULT.max_items,
    type=click.IntRange(min=2),
    metavar="N",
    help="The most items in one of them.",
)
@click.option(
    "--timeout",
    type=float,
    callback=seconds,
    metavar="S",
    help=f"Seconds for each instance.  [default: {_TIMEOUT}; {_LARGE_TIMEOUT} for large ones]",
)
@click.option(
    "--shrink-time",
    default=30.0,
    callback=seconds,
    metavar="S",
    help="Seconds to spend on making a failing instance small.",
)
@click.argument("words", nargs=-1, required=True, metavar="-- COMMAND...")
def command(
    words: tuple[str, ...],
    counterexample: str | None,
    junit: str | None,
    timeout: float | None,
    shrink_time: float,
    replay: str | None,
    seed: int,
    count: int | None,
    max_items: int,
    scale: bool,
    trace: bool,
    allow_unknown: bool,
    **kinds: bool,
) -> int:
    """Test your own program that orders moves.

    COMMAND is started once for each test instance, without a shell. It reads the instance as JSON
    on standard input (`realloc vectors` has samples), and prints one of these:

    \b
      {"verdict": "feasible", "moves": [{"item": "x", "to": "B"}]}
      {"verdict": "infeasible"}

    Any safe order is right. The first failure is reported, on as small an instance as can be found.
    Unless you ask for more, all items have size 1 and move straight to their targets.

    The options below go before the --. Exits 0 if every answer is right, and 1 if one is not.
    With --scale, it also exits 1 if time grows more than linearly, and 3 if that is in doubt.
    """
    from ..conformance import engine, process, protocol, report, scale_report
    from ..conformance.junit import junit_xml
    from ..conformance.scale import Measurement, Options, at_scale, large_instance
    from ..conformance.status import status_line

    inputs = [replay, *filter(os.path.isfile, words)]
    refuse_overwrites({"--counterexample": counterexample, "--junit": junit}, inputs)
    chosen = frozenset(kind for kind, given in kinds.items() if given)
    cases = _cases(Scope(seed, count, max_items, chosen), replay)
    process.unwind_when_terminated()
    measurements: list[Measurement] = []
    with status_line() as progress:
        subject = partial(protocol.ask, words, timeout or _TIMEOUT, trace=trace)
        trials, found = engine.conform(
            subject, cases, shrink_time, progress, allow_unknown=allow_unknown
        )
        if scale and found is None:
            options = Options(words, timeout or _LARGE_TIMEOUT, trace, allow_unknown)
            measurements, failed = at_scale(options, progress)
            if failed is not None:
                trials.append(failed)
                subject = partial(protocol.ask, words, options.timeout, trace=trace)
                found = engine.shrunk(subject, failed, shrink_time, progress)
    if found is not None:
        lines = [*report.failed(trials, found), *scale_report.table(measurements)]
        lines += _repeats(words, counterexample)
    elif scale:
        lines = [*report.passed(trials, trace=trace, headline="The usual cases pass")]
        lines += [*scale_report.table(measurements), *scale_report.conclusion(measurements)]
    else:
        lines = [*report.passed(trials, trace=trace), report.sizes_covered(trials)]
    emit("\n".join(lines) + "\n", None)
    slow = next((each for each in measurements if each.growth.verdict == "more than linear"), None)
    if counterexample is not None and found is not None:
        emit(dumps(found.instance), counterexample)
    elif counterexample is not None and slow is not None:
        emit(dumps(large_instance(slow.shape, slow.growth.items)), counterexample)
    if junit is not None:
        results = report.junit_results(trials, found, lines)
        growths = scale_report.junit_results(measurements)
        emit(junit_xml("realloc conform", [*results, *growths]), junit)
    if found is not None or slow is not None:
        return exits.NO
    in_doubt = any(each.growth.verdict == "in doubt" for each in measurements)
    if in_doubt or all(trial.judgement == "unjudged" for trial in trials):
        return exits.UNDECIDED
    return exits.YES


def _cases(scope: Scope, replay: str | None) -> list[Case]:
    if replay is not None:
        return [Case("replay", replay, Reader(tell=show_note).instance(source_of(replay)))]
    return [*vector_cases(scope), *generated_cases(scope), *trap_cases(scope)]


def _repeats(words: Sequence[str], counterexample: str | None) -> Iterator[str]:
    """Yield the lines that say how to see a failure again."""
    from ..conformance.report import shell_line

    def paragraph(title: str, *options: str) -> tuple[str, ...]:
        return "", title, "  " + shell_line(["realloc", "conform", *options, "--", *words])

    seed = click.get_current_context().params["seed"]
    scope = _given(*KINDS, "count", "max_items", "replay", "scale")
    judging = list(_given("trace", "allow_unknown", "timeout"))
    yield from paragraph(
        "Repeat this run:", "--seed", str(seed), *scope, *judging, *_given("shrink_time")
    )
    if counterexample is not None:
        yield from paragraph("Try only the counterexample:", "--replay", counterexample, *judging)


def _given(*names: str) -> Iterator[str]:
    """Those of these options that the user typed, as words."""
    context = click.get_current_context()
    for name in names:
        if context.get_parameter_source(name) == click.core.ParameterSource.COMMANDLINE:
            yield "--" + name.replace("_", "-")
            if context.params[name] is not True:
                yield str(context.params[name])
