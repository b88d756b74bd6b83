import fcntl
import json
import pickle
import re
from hashlib import sha256

import pytest

from reallocation_proofs.coq import project, runner


class SharedBuild(runner.Build):
    """Leaves what it compiles in `store`, where the other workers of this test run find it."""

    store = None

    def _compile(self, module):
        texts = [(each, self.files.get(each)) for each in project.needed(self.files, [module])]
        with (self.store / sha256(repr(sorted(texts)).encode()).hexdigest()).open("a+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            if kept := file.read():
                outcome, compiled = pickle.loads(kept)
            else:
                outcome, compiled = super()._compile(module), self.compiled.get(module)
                pickle.dump((outcome, compiled), file)
        if compiled:
            self.compiled[module] = compiled
        return outcome


@pytest.fixture(scope="session")
def build(request, tmp_path_factory):
    """The installed project. Each file is compiled once, for the first test that needs it."""
    if not runner.is_installed():
        pytest.skip(f"coqc is not installed. {runner.HOW_TO_INSTALL}")
    mine, is_worker = tmp_path_factory.getbasetemp(), hasattr(request.config, "workerinput")
    shared = SharedBuild(project.theories())
    shared.store = (mine.parent if is_worker else mine) / "compiled-by-coq"
    shared.store.mkdir(exist_ok=True)
    for module in project.SOURCES:
        shared.print_source(module)
    return shared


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
