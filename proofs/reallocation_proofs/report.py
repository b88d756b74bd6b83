"""The ledger as it is printed, and its exit code. Trusted, and imports nothing under `impl`."""

import json
import platform
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from importlib.metadata import version

from .claims import Claim
from .coq import runner
from .outcome import Outcome

_DISTRIBUTIONS = {"z3": "z3-solver", "crosshair": "crosshair-tool"}
UNFINISHED = Outcome("unknown", "the run was interrupted before this claim was decided")


@dataclass
class Report:
    """Filled in as a run goes on, so that it can be printed at any time."""

    claims: Sequence[Claim]
    left_out: Sequence[str] = ()
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    digests: dict[str, set[str]] = field(default_factory=dict)
    date: str = field(default_factory=lambda: datetime.now(UTC).isoformat(timespec="seconds"))
    interrupted: bool = False

    def outcome(self, claim: Claim) -> Outcome:
        return self.outcomes.get(claim.name, UNFINISHED)

    def note_digests(self, digests: Mapping[str, str]) -> None:
        for path, digest in digests.items():
            self.digests.setdefault(path, set()).add(digest)

    def proved_files(self) -> dict[str, str]:
        """The SHA-256 of each file whose claims all hold, and which was the same at every look."""
        doubted = {
            path for c in self.claims if self.outcome(c).status != "holds" for path in c.code
        }
        return {
            path: digest
            for path, (digest, *others) in self.digests.items()
            if path not in doubted and not others
        }

    def versions(self) -> dict[str, str]:
        found = {"reallocation": version("reallocation"), "python": platform.python_version()}
        tools = {tool for c in self.claims if c.name in self.outcomes for tool in c.method.tools}
        if "coq" in tools and runner.is_installed():
            found["coq"] = runner.version()
        return found | {t: version(_DISTRIBUTIONS.get(t, t)) for t in sorted(tools - {"coq"})}

    def exit_code(self) -> int:
        statuses = {self.outcome(claim).status for claim in self.claims}
        if self.interrupted:
            return 130
        return 1 if "fails" in statuses else 0 if statuses == {"holds"} else 3

    def as_json(self) -> str:
        rows = [
            {
                "name": claim.name,
                "statement": claim.statement,
                "paper": claim.paper,
                "strength": claim.strength,
                "method": claim.method.name,
                **({"code": claim.code} if claim.code else {}),
                **self.outcome(claim)._asdict(),
            }
            for claim in self.claims
        ]
        ledger = {"claims": rows, "not_checked": self.left_out, "sha256": self.proved_files()}
        return json.dumps(ledger | {"date": self.date, "versions": self.versions()}, indent=1)

    def as_text(self) -> str:
        lines = [line for claim in self.claims for line in _entry(claim, self.outcome(claim))]
        if proved := self.proved_files():
            lines += ["", "SHA-256 of the files that these proofs are about:"]
            lines += [f"{digest}  {path}" for path, digest in proved.items()]
        tools = ", ".join(map(" ".join, self.versions().items()))
        tally = Counter(c.strength for c in self.claims if self.outcome(c).status == "holds")
        held = ", ".join(f"{count} {strength}" for strength, count in tally.items())
        lines += [
            "",
            textwrap.fill(f"Run at {self.date} with {tools}.", 100, break_on_hyphens=False),
            f"{tally.total()} of {len(self.claims)} claims hold" + (f": {held}." if held else "."),
            "proved: all sizes, by machine. bounded: exhaustive up to a size. tested: sampled.",
        ]
        if self.left_out:
            lines.append(self.not_checked())
        return "\n".join(lines)

    def not_checked(self) -> str:
        note = f"Not checked, as coqc was not found: {', '.join(self.left_out)}."
        return textwrap.fill(f"{note} {runner.HOW_TO_INSTALL}", 100)


def _entry(claim: Claim, outcome: Outcome) -> Iterable[str]:
    earned = claim.strength if outcome.status == "holds" else f"NOT {claim.strength}"
    yield f"{outcome.status:<8}{earned:<12}{claim.name}  [{claim.paper}]"
    for text in (claim.statement, *f"By {claim.method.name}: {outcome.detail}".splitlines()):
        yield from textwrap.wrap(text, 100, initial_indent=" " * 8, subsequent_indent=" " * 10)
