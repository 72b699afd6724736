import gc

import pytest

from tests.examples import JobCopy


def pytest_configure():
    """Search for garbage seldom, as the command does. At Python's usual rate, that takes a sixth of a test's time."""
    gc.set_threshold(100_000)


@pytest.fixture(autouse=True, scope="session")
def _own_state_folder(tmp_path_factory):
    """Keeps the cache's secret out of the developer's home."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture
def example(tmp_path):
    return lambda name: JobCopy(name, tmp_path)
