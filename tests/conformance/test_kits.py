"""The vectors and the strategies against the kernel's mutants. `benchmarks/kits.py` has all."""

import runpy
from pathlib import Path

import pytest

from reallocation.testing import feasible_instances
from reallocation_core.source import kernel_source

pytest.importorskip("cosmic_ray")
KITS = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "kits.py"))


def without(statement):
    assert kernel_source().count(statement) == 1
    return KITS["judge_of"](kernel_source().replace(statement, "pass"))


@pytest.mark.parametrize("statement", ["self.mid = min(self.mid, self.hi)", "self.free[here] -= 1"])
def test_a_deleted_statement_fails_both_kits(statement):
    for kit in (*KITS["mirrors"](KITS["vectors"]()), KITS["drawn"](feasible_instances(), 0)):
        assert any(map(without(statement), kit))
        assert not any(map(KITS["judge_of"](kernel_source()), kit))


@pytest.mark.long
def test_every_mutant_that_is_ever_wrong_fails_a_vector():
    everyone, missed_by = KITS["mutants"](kernel_source()), KITS["missed_by"]
    past = {each for kit in KITS["mirrors"](KITS["vectors"]()) for each in missed_by(kit, everyone)}
    assert set(missed_by(KITS["searched"](500), past)) == past
    assert len(past) < len(everyone) / 4
