"""The measurements of `conform --scale`, as a table and for JUnit."""

from collections.abc import Iterator, Sequence

from .growth import LINEAR_UP_TO, STEP, TOO_SLOW_FROM
from .junit import Result
from .scale import Measurement

_ROW = "{:<9} {:>8} {:>8} {:>8} {:>8} {:>7}  {}"
_HEADER = _ROW.format("shape", "items", "seconds", "items", "seconds", "ratio", "growth")


def table(measurements: Sequence[Measurement]) -> Iterator[str]:
    if measurements:
        yield from ("", "Its processor time, less start-up:")
        yield from (f"  {row}" for row in (_HEADER, *map(_row, measurements)))


def conclusion(measurements: Sequence[Measurement]) -> Iterator[str]:
    if slow := [each for each in measurements if each.growth.verdict == "more than linear"]:
        yield "Does not conform: its time grows more than linearly."
        yield from map(_finding, slow)
    elif doubtful := [each for each in measurements if each.growth.verdict == "in doubt"]:
        yield "In doubt: no answer is wrong, but linear time was not shown. Try a quieter machine."
        yield from map(_finding, doubtful)
    else:
        most = min(each.growth.items for each in measurements)
        yield f"Conforms at scale: right answers in linear time, tested up to {most:,} items."


def junit_results(measurements: Sequence[Measurement]) -> Iterator[Result]:
    for each in measurements:
        growth = each.growth
        output = f"{_HEADER}\n{_row(each)}"
        result = Result("scale", f"growth on {each.shape.name}", growth.seconds or 0, output=output)
        if growth.verdict == "linear":
            yield result
        else:
            yield result._replace(
                problem="skipped" if growth.verdict == "in doubt" else "failure",
                message=f"{growth.verdict}: {_finding(each)}",
            )


def _row(measurement: Measurement) -> str:
    growth = measurement.growth
    at_least = ">" * growth.stopped
    return _ROW.format(
        measurement.shape.name,
        f"{growth.items // STEP:,}",
        "-" if growth.seconds_before is None else f"{growth.seconds_before:.3f}",
        f"{growth.items:,}",
        "-" if growth.seconds is None else f"{at_least}{growth.seconds:.3f}",
        "-" if growth.ratio is None else f"{at_least}{growth.ratio:.1f}",
        growth.verdict,
    )


def _finding(measurement: Measurement) -> str:
    shape, growth, untimed = measurement
    where = f"{shape.name} ({shape.description}), at {growth.items:,} items"
    if growth.ratio is None:
        return f"{where}: {untimed}."
    if growth.verdict == "in doubt":
        return f"{where}: the ratio is above {LINEAR_UP_TO}, but below {TOO_SLOW_FROM}."
    finding = f"{where}: this is slow if {shape.slow_if}."
    if growth.stopped and growth.items > 2**15:
        return f"{finding} It was stopped, so it may also be endless, as with an index of 16 bits."
    return finding
