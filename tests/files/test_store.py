from ba_desktop.files.store import open_project, save_project
from tests.people import MONDAY, project_of


def test_a_project_reopens_whole(tmp_path):
    project = project_of(("007", 0, 80.123456789), ("NA", 1, None, 4000), ('a,"b"\n', 2, 70))
    project = project.with_participant(
        "007", name="Jörg", pinned=[MONDAY], attendance={MONDAY: False}
    )
    project = project.with_settings(visit_budget=4, weight_unit="lb")
    save_project(project, tmp_path / "p.baproj")
    assert open_project(tmp_path / "p.baproj") == project
