import os
from pathlib import Path

import pytest
from hypothesis import settings


@pytest.fixture(scope="session")
def data():
    """The folder of public instances, which are other people's files and so not in the project."""
    if not os.environ.get("EVOLAB_DATA"):
        pytest.skip("set EVOLAB_DATA to the folder of public instances (see docs/development.md)")
    return Path(os.environ["EVOLAB_DATA"])


settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
