import os

import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

from ba_desktop.clinic.plan import plan
from ba_desktop.core.bundled import SAMPLE_PROJECT
from ba_desktop.files.folders import HOME_VARIABLE
from ba_desktop.files.sources import read_project

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
threadpool_limits(1)  # The tests already run on every core.
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """No test sees or touches the real user's settings and autosaves."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    return folder


@pytest.fixture(scope="session")
def sample():
    return read_project([SAMPLE_PROJECT])


@pytest.fixture(scope="session")
def sample_schedule(sample):
    return plan(sample)


@pytest.fixture
def printed(qapp, monkeypatch):
    """Each text that is put on a page of a PDF, in order."""
    from tests.printing import watch_printing

    return watch_printing(monkeypatch)
