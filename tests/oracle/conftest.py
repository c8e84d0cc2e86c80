import pytest

from tests.oracle.running import environment_with_plugins


@pytest.fixture(scope="session")
def with_plugins(tmp_path_factory):
    return environment_with_plugins(tmp_path_factory.mktemp("plugins"))
