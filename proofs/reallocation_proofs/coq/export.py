"""Writes a Coq project that `make` checks with nothing of ours installed."""

from collections.abc import Sequence
from pathlib import Path

from . import project

EXAMPLES = {
    "Examples": "Statements",
    "Errata": "Statements",
    "ClusterExamples": "CheckerStatements",
}
"""No claim imports these. Each goes with the statements that it shows not to be empty."""

MAKEFILE = """\
# `make` checks every proof. It fails unless each claim has its statement and rests on no axiom.
# Read first: {trusted}. Each Audit_*.v holds one proof to its statement.

COQC = coqc -q -noglob -Q . Reallocation

all: {goals}
\t@echo "All claims hold: {claims}"

Audit_%.checked: Audit_%.v
\t$(COQC) $< > $@.log
\t@cat $@.log
\ttest "$$(cat $@.log)" = "{closed}"
\tmv $@.log $@

%.vo: %.v
\t$(COQC) $<

clean:
\trm -f *.vo *.vok *.vos .*.aux .*.cache *.checked *.checked.log

.PHONY: all clean

"""


def export(folder: Path, claims: Sequence[str]) -> None:
    """Needs no Coq. Raises `RefusedError` if the claims need a source that cannot be printed."""
    files = project.theories()
    files |= project.audits(files)
    audits = [project.audit_name(claim) for claim in claims]
    modules = project.needed(files, audits)
    examples = [name for name, statements in EXAMPLES.items() if statements in modules]
    sources = {name: project.installed_source(name) for name in project.SOURCES if name in modules}
    files |= {name: project.printed(name, source) for name, source in sources.items()}
    modules = project.needed(files, audits + examples)

    makefile = MAKEFILE.format(
        trusted=", ".join(f"{name}.v" for name in project.TRUSTED if name in modules),
        goals=" ".join(
            [f"{name}.checked" for name in audits] + [f"{name}.vo" for name in examples]
        ),
        claims=" ".join(claims),
        closed=project.CLOSED,
    )
    for module in modules:
        product = f"{module}.checked" if module in audits else f"{module}.vo"
        makefile += f"{product}:{''.join(f' {m}.vo' for m in project.imports(files[module]))}\n"

    written = {f"{module}.v": files[module] for module in modules}
    written["_CoqProject"] = "\n".join(["-Q . Reallocation", *written, ""])
    written["Makefile"] = makefile
    written |= {project.SOURCES[name].name: source for name, source in sources.items()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in written.items():
        (folder / name).write_text(text, "utf-8")
