"""Results as JUnit XML, which most CI services show."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple
from xml.etree import ElementTree

from ..data.text.quoting import printable

_NOT_IN_XML = {0xFFFE: r"\ufffe", 0xFFFF: r"\uffff"}


class Result(NamedTuple):
    """`output` becomes the test case's `system-out`."""

    group: str
    name: str
    seconds: float
    problem: Literal["failure", "error", "skipped"] | None = None
    message: str = ""
    lines: Sequence[str] = ()
    output: str = ""


def junit_xml(suite_name: str, results: Sequence[Result]) -> bytes:
    problems = Counter(result.problem for result in results)
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name=suite_name,
        tests=str(len(results)),
        failures=str(problems["failure"]),
        errors=str(problems["error"]),
        skipped=str(problems["skipped"]),
        time=f"{sum(result.seconds for result in results):.3f}",
    )
    for result in results:
        names = {"classname": result.group, "name": _safe(result.name)}
        case = ElementTree.SubElement(suite, "testcase", names, time=f"{result.seconds:.3f}")
        if result.problem is not None:
            problem = ElementTree.SubElement(case, result.problem, message=_safe(result.message))
            problem.text = "\n".join(map(_safe, result.lines))
        if result.output:
            output = "\n".join(map(_safe, result.output.split("\n")))
            ElementTree.SubElement(case, "system-out").text = output
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return document + b"\n"


def _safe(text: str) -> str:
    return printable(text).translate(_NOT_IN_XML)
