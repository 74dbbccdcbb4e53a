import pytest
from windows.python_zip import find_python
from windows.user_path import including, without
from workshop import Failure

FOLDER = r"C:\Users\Jörg\BA Desktop"


@pytest.mark.parametrize("path", ["", r"%USERPROFILE%\bin", r"C:\a;;C:\b;", r"C:\long;" * 500])
def test_installing_twice_and_uninstalling_leaves_the_path_as_it_was(path):
    installed = including(including(path, FOLDER), FOLDER)
    assert installed.split(";").count(FOLDER) == 1
    assert without(installed, FOLDER) == path


def test_the_folder_leaves_the_path_however_it_is_spelt_and_its_neighbours_stay():
    assert without(rf'"{FOLDER.upper()}\";{FOLDER} 2', FOLDER) == f"{FOLDER} 2"


def test_a_release_takes_no_python_but_the_official_one(tmp_path):
    (tmp_path / "python.zip").write_bytes(b"something else")
    with pytest.raises(Failure, match=r"is not python\.org's"):
        find_python(tmp_path / "python.zip")
