import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from effort import QUICK, THOROUGH

settings.register_profile(
    "thorough",
    max_examples=THOROUGH,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("quick", settings.get_profile("thorough"), max_examples=QUICK)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def real_graphs():
    """The folder of real graph files, which are not part of the project."""
    beside = Path(__file__).parents[2] / "shared" / "graphs"
    folder = Path(os.environ.get("NEGWEIGHTS_GRAPHS", beside))
    if not folder.is_dir():
        pytest.skip(f"no real graph files in {folder}; set NEGWEIGHTS_GRAPHS")
    return folder
