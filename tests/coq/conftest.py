import pytest

from reallocation_proofs.coq import runner


@pytest.fixture(scope="session")
def build():
    """The installed project. Each file is compiled once, for the first test that needs it."""
    if not runner.is_installed():
        pytest.skip(f"coqc is not installed. {runner.HOW_TO_INSTALL}")
    with runner.building() as shared:
        yield shared
