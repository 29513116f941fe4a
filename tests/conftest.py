import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside_data():
    """The folder of real cities, benchmarks and reference values, which are not in the project."""
    folder = os.environ.get("HUBLINE_DATA")
    if not folder:
        pytest.skip("HUBLINE_DATA does not name a folder of real cities and reference values")
    return Path(folder)


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """Keeps the tests' studies out of the user's own data folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HUBLINE_HOME", str(tmp_path_factory.mktemp("home")))
        yield
