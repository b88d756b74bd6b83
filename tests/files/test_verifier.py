"""The bundle's verify.py: against files written by hand, against the spec, and by mutation."""

import ast
import json
from collections import Counter
from copy import deepcopy
from pathlib import Path

import pytest

import reallocation_core
from files.verifier_cases import by_hand, by_the_spec, with_their_words
from reallocation.files import bundle

PACKAGE = Path(reallocation_core.__file__).parent
SOURCE = Path(bundle.__file__).with_name("verify.py").read_text(encoding="utf-8")


def loaded(tree):
    """As if it lay beside the package's checker."""
    names = {"__name__": "verify", "__file__": str(PACKAGE / "verify.py"), "print": lambda _: None}
    exec(compile(tree, "verify.py", "exec"), names)
    return names


PROVED = loaded(SOURCE)["load_checker"]()


def failures(tree, cases):
    """Each text stands for its own file, so that thousands of cases take a moment."""
    names, said = loaded(tree), []
    names.update(read=str.encode, load_checker=lambda: PROVED, print=said.append)
    for instance, answer, code, *words in cases:
        said.clear()
        if names["main"]([instance, answer]) != code or said[len(said) - len(words) :] != words:
            yield instance, answer, code, said


def test_files_written_by_hand():
    assert next(failures(SOURCE, by_hand()), None) is None


def test_it_says_what_it_understood_and_what_it_did_not_check():
    assert next(failures(SOURCE, with_their_words()), None) is None


def test_the_verdicts_are_the_spec_s():
    assert next(failures(SOURCE, by_the_spec()), None) is None
    kinds = Counter(
        (json.loads(answer).get("certificate", {}).get("kind"), code)
        for _, answer, code in by_the_spec()
    )
    assert len(kinds) == 10  # plans and four kinds of certificate, each true and false


def slips(node):
    """A test that always passes, a value taken on trust, a comparison or a branch turned round."""
    match node:
        case ast.Call(ast.Name("require"), [_, *rest]):
            yield "args", [ast.Constant(True), *rest]
        case ast.Call(ast.Name("whole" | "typed" | "normalize" as function)):
            yield "func", ast.parse(f"lambda *a: a[{int(function == 'normalize')}]").body[0].value
        case ast.If(test) | ast.IfExp(test) if "__name__" not in ast.dump(test):
            yield "test", ast.Constant(True)
            yield "test", ast.Constant(False)
        case ast.BoolOp(_, values):
            yield from (("values", [value, deepcopy(value)]) for value in values)


@pytest.mark.long
def test_every_slip_in_the_verifier_is_caught():
    tree, tried, missed = ast.parse(SOURCE), 0, []
    cases = [*by_hand(), *with_their_words(), *by_the_spec()]
    for node in list(ast.walk(tree)):
        for field, wrong in slips(node):
            right, before = getattr(node, field), ast.unparse(node)
            setattr(node, field, wrong)
            tried += 1
            try:
                if next(failures(ast.fix_missing_locations(tree), cases), None) is None:
                    missed.append(before)
            except (TypeError, KeyError, AttributeError, IndexError, NameError):
                pass  # exit code 4, which no case expects
            setattr(node, field, right)
    assert tried > 100
    only_for_its_message, in_test_bundle = "require(len(files) == 2", "require(is_proved"
    assert [s for s in missed if not s.startswith((only_for_its_message, in_test_bundle))] == []
