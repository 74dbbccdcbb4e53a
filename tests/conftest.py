import os

import pytest
from hypothesis import settings

from ba_desktop.clinic.planning import plan
from ba_desktop.files.bundled import SAMPLE_PROJECT
from ba_desktop.files.sources import read_project

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def sample():
    return read_project([SAMPLE_PROJECT])


@pytest.fixture(scope="session")
def sample_schedule(sample):
    return plan(sample)
