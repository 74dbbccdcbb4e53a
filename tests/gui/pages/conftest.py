import pytest

from tests import small


@pytest.fixture
def planned(window):
    """The window, showing the small programme's plan."""
    window.resize(1366, 700)
    window.session.replace(small.schedule().project, path=None)
    window.session.show_schedule(small.schedule())
    return window
