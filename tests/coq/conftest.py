import json
import re

import pytest

from reallocation_proofs.coq import runner


@pytest.fixture(scope="session")
def build():
    """The installed project. Each file is compiled once, for the first test that needs it."""
    if not runner.is_installed():
        pytest.skip(f"coqc is not installed. {runner.HOW_TO_INSTALL}")
    with runner.building() as shared:
        yield shared


@pytest.fixture
def in_coq(build, request):
    """The value of each Gallina term, after `header`. Lists and tuples come back as lists."""

    def run(header, terms):
        module = request.node.name
        batches = ("; ".join(terms[start : start + 100]) for start in range(0, len(terms), 100))
        runs = "".join(f"Eval vm_compute in [{batch}].\n" for batch in batches)
        build.files[module] = f"{header}\nSet Printing Depth 1000000.\n{runs}"
        build.make([module])
        status, said = build.outcomes[module]
        assert status == "holds", said
        as_json = said.translate(str.maketrans("();", "[],"))
        return [value for batch in re.findall("=([^:]*):", as_json) for value in json.loads(batch)]

    return run
