"""Cuts an exercise out of a shipped Coq file, by the name of a lemma."""

import re
import textwrap

STATEMENT = "exercise_statement"

BLANK = "  (* Write your proof here, and end it with Qed. *)\nAdmitted."
"""What a starter has in place of a proof."""

_STARTER = """\
(** * {heading}

{text} *)

{imports}
From Reallocation Require Import {module}.
Import ListNotations.
Open Scope Z_scope.

Lemma {name} {context}
    {variables} :
  {claim}.
Proof.
{blank}
"""


class Hole:
    """The place of one lemma in a theory. The lemma must be in a section about a network `N`."""

    def __init__(self, theory: str, name: str) -> None:
        form = rf"^Lemma {name} ([\w ]+) :\s+(.*?)\.\s+(Proof\b.*?\bQed\.)"
        found = re.search(form, theory, re.M | re.S)
        assert found, f"no lemma {name}"
        self.theory, self.name, self.proof_span = theory, name, found.span(3)
        self.above = theory[: found.start()]
        self.section, inside = re.split(r"^Section (\w+)\.", self.above, flags=re.M)[-2:]

        # Outside the section, its assumptions are arguments, and its definitions take N.
        assumed = re.findall(r"^(?:Variable|Hypothesis) (.*)\.$", inside, re.M)
        defined = re.findall(r"^(?:Definition|Record|Fixpoint) (\w+)", inside, re.M)
        self.context, self.variables = " ".join(f"({each})" for each in assumed), found[1]
        self.claim = re.sub(r"\w+", lambda word: word[0] + " N" * (word[0] in defined), found[2])

    def admitted(self) -> str:
        """The theory without this proof, for the student to read and to import."""
        start, end = self.proof_span
        return f"{self.theory[:start]}Proof. (* An exercise. *) Admitted.{self.theory[end:]}"

    def cut_off(self) -> str:
        """The theory as far as the lemma, and then what the lemma says, under `STATEMENT`."""
        statement = f"forall {self.context} {self.variables}, {self.claim}"
        return f"{self.above}End {self.section}.\nDefinition {STATEMENT} : Prop := {statement}.\n"

    def starter(self, module: str, heading: str, text: str) -> str:
        """A file that imports the theory as `module`, and states the lemma."""
        return _STARTER.format(
            heading=heading,
            text=textwrap.indent(text, " " * 4),
            imports="\n".join(re.findall(r"^From .* Require .*", self.theory, re.M)),
            module=module,
            name=self.name,
            context=self.context,
            variables=self.variables,
            claim=self.claim,
            blank=BLANK,
        )
