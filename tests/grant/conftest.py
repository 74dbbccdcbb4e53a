from pathlib import Path

import pytest

from ba_desktop.files.grant_file import read_grant
from ba_desktop.grant.forecast import forecast_grant

EXAMPLE = Path(__file__).parent / "files" / "grant.toml"


@pytest.fixture(scope="session")
def forecast_with():
    """The example grant's forecast, with some of its terms or its enrolment changed."""
    grant, programme = read_grant(EXAMPLE)

    def changed(programme=programme, **changes):
        referrals = {key: changes.pop(key) for key, _ in grant.enrolment if key in changes}
        enrolment = grant.enrolment.changed(**referrals)
        return forecast_grant(grant.changed(enrolment=enrolment, **changes), programme)

    return changed
