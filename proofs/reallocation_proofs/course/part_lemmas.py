"""Part 3: the student proves lemmas in Coq, and the prover's own audit judges each.

A student's file is compiled against the shipped proofs, cut off just before its lemma. So it may
use all that stands above, solved or not, and cannot cite the lemma or what follows from it.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from reallocation.data.text.quoting import counted

from ..coq import project, runner
from ..outcome import Outcome
from .exercise import SECONDS, Exercise, Grade, Part, asset
from .holes import BLANK, STATEMENT, Hole


class _Lemma(NamedTuple):
    module: str
    name: str
    stars: int
    text: str


_LEMMAS = {
    Exercise(f"3.{i}", row["stars"], row["name"], f"lemmas/Exercise_3_{i}.v"): _Lemma(**row)
    for i, row in enumerate(tomllib.loads(asset("lemmas.toml"))["lemma"], start=1)
}

_MOST_LINES = 40
"""Of what Coq prints about a proof that it rejects. The error comes last."""


@cache
def _files() -> dict[str, str]:
    """The exercises, and the library that they import, with their proofs taken out."""
    theories, files = project.theories(), {}
    for exercise, lemma in _LEMMAS.items():
        hole = Hole(theories[lemma.module], lemma.name)
        heading = f"Exercise {exercise.number} ({counted(lemma.stars, 'star')})"
        files[exercise.file] = hole.starter(lemma.module, heading, lemma.text)
        theories[lemma.module] = hole.admitted()
    modules = project.needed(theories, (lemma.module for lemma in _LEMMAS.values()))
    library = {f"library/{module}.v": theories[module] for module in modules}
    library["_CoqProject"] = "\n".join(["-Q library Reallocation", *library, ""])
    return files | {f"lemmas/{name}": text for name, text in library.items()}


def _solutions() -> dict[str, str]:
    proofs = tomllib.loads(asset("lemmas_solved.toml"))
    return {
        exercise.file: _files()[exercise.file].replace(BLANK, f"{proofs[lemma.name]}\nQed.")
        for exercise, lemma in _LEMMAS.items()
    }


def _lack() -> str | None:
    return None if runner.is_installed() else f"coqc was not found. {runner.HOW_TO_INSTALL}"


@cache
def _shipped() -> runner.Build:
    return runner.Build(project.theories())


@cache
def _before(lemma: _Lemma) -> runner.Build:
    """All that stands above the lemma, compiled."""
    shipped = _shipped()
    theory = shipped.files[lemma.module]
    shipped.make(project.imports(theory))
    before = shipped.changed({lemma.module: Hole(theory, lemma.name).cut_off()})
    before.make([lemma.module])
    return before


def _grade(exercise: Exercise, file: Path, seconds: float | None) -> Grade:
    lemma, module = _LEMMAS[exercise], Path(exercise.file).stem
    goal = project.Goal(f"{lemma.module}.{STATEMENT}", f"{module}.{lemma.name}")
    text = file.read_text("utf-8-sig", errors="replace")
    build = _before(lemma).changed({module: text}, {lemma.name: goal}, seconds or SECONDS)
    outcome = build.check([lemma.name])[lemma.name]
    if outcome.status == "holds":
        return Grade("solved", f"Proved for {outcome.detail}.")
    return Grade("unsolved", _what_is_wrong(build, lemma, module, outcome))


def _what_is_wrong(build: runner.Build, lemma: _Lemma, module: str, outcome: Outcome) -> str:
    """Explain a failure by how far the build got: the imports, the student's module, its audit."""
    if module not in build.said:
        return f"{outcome.detail}\nLook for a tactic that loops, and keep the starter's imports."
    if module in build.compiled and outcome.status == "unknown":
        return outcome.detail
    if project.audit_name(lemma.name) in build.compiled:
        return f"End every proof with Qed, and use no Admitted, admit or axiom:\n{outcome.detail}"
    if module in build.compiled:
        return f"The file does not prove {lemma.name} as it was stated. Put the statement back."
    said = "\n".join(build.said[module].strip().split("\n")[-_MOST_LINES:])
    if "was not found" in said:
        return f"{said}\nOf the library, you may use only what comes before {lemma.name}."
    return f"{said}\nTo see what is left to prove, write `Show.` just before that place."


PART = Part("3", list(_LEMMAS), _files, _solutions, _lack, _grade)
