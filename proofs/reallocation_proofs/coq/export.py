"""Writes a Coq project that `make` checks with nothing of ours installed."""

from collections.abc import Sequence
from pathlib import Path

from ..installed import read_once
from . import project

EXAMPLES = {
    "Examples": "Statements",
    "Errata": "Statements",
    "ClusterExamples": "CheckerStatements",
    "PaceExamples": "CheckerStatements",
}
"""No claim imports these. Each goes with the statements that it shows not to be empty."""

MAKEFILE = """\
# `make` checks every proof. It fails unless each claim has its statement and rests on no axiom.
# Read first: {trusted}. Each Audit_*.v holds one proof to its statement.

AUDITS = {audits}
MODULES = {modules}

all: $(MODULES:=.vo)
\t{coqchk} $(MODULES:%=-norec Reallocation.%) > coqchk.log 2>&1 || {{ cat coqchk.log; false; }}
\t@cat coqchk.log
\tgrep -qxF '{no_axiom}' coqchk.log
\t! grep -vxE '{harmless}' coqchk.log
\t@echo "All claims hold: $(AUDITS:Audit_%=%)"

# Coq lets a proof write files, so each is compiled in a new folder. An audit must print SAYS.
%.vo: %.v
\t@echo coqc $<
\t@apart=$$(mktemp -d) && trap 'rm -rf "$$apart"' EXIT && cp $^ "$$apart" && \\
\tsaid=$$(cd "$$apart" && {coqc} $<) && {{ test -z "$$said" || echo "$$said"; }} && \\
\t$(if $(SAYS),test "$$said" = "$(SAYS)" &&) mv "$$apart/$@" $@

SAYS = $(if $(filter $*,$(AUDITS)),{closed})

clean:
\trm -f *.vo coqchk.log

.PHONY: all clean

"""


def export(folder: Path, claims: Sequence[str]) -> None:
    """Needs no Coq. Raises `RefusedError` if the claims need a source that cannot be printed."""
    files = project.with_audits(project.theories(), project.GOALS)
    audits = [project.audit_name(claim) for claim in claims]
    modules = project.needed(files, audits)
    examples = [name for name, statements in EXAMPLES.items() if statements in modules]
    sources = {name: path for name, path in project.SOURCES.items() if name in modules}
    files |= {name: project.printed(name, project.installed_source(name)) for name in sources}
    modules = project.needed(files, audits + examples)

    makefile = MAKEFILE.format(
        trusted=", ".join(f"{name}.v" for name in project.TRUSTED if name in modules),
        audits=" ".join(audits),
        modules=" ".join(modules),
        coqc=project.COQC,
        closed=project.CLOSED,
        coqchk=project.COQCHK,
        no_axiom=project.NO_AXIOM,
        harmless=project.HARMLESS,
    )
    for module in modules:
        *imported, _ = project.needed(files, [module])
        makefile += f"{module}.vo:{''.join(f' {each}.vo' for each in imported)}\n"

    written = {f"{module}.v": files[module] for module in modules}
    written["_CoqProject"] = "\n".join(["-Q . Reallocation", *written, ""])
    written["Makefile"] = makefile
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in written.items():
        (folder / name).write_bytes(text.encode())
    for path in sources.values():
        (folder / path.name).write_bytes(read_once(path))
