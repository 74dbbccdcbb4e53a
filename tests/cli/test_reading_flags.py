import pytest
from typer.testing import CliRunner

from ba_desktop import cli
from ba_desktop.core.errors import InputError


def ba(*words):
    words = [str(word) for word in words]
    return CliRunner().invoke(cli._application(words), words, catch_exceptions=False)


@pytest.mark.parametrize("command", cli._READ_LOGS)
def test_every_command_that_reads_logs_has_the_flags(command):
    shown = ba(command, "--help").output
    assert all(flag in shown for flag in ("--mapping", "--column", "--time-zone", "--dictionary"))


def test_flags_stand_over_a_mapping(tmp_path):
    log, mapping = tmp_path / "log.csv", tmp_path / "mapping.toml"
    log.write_text("Xq,Time,Zz,Yy\nA,2025-03-14T02:00:00Z,176.4,80\n")
    mapping.write_text(
        'time_zone = "Asia/Tokyo"\n[columns]\nxq = "participant"\nZz = "weight in lb"'
    )
    assert "A,2025-03-14,80.014" in ba("read", log, "--mapping", mapping).stdout
    flags = (
        "--time-zone",
        "America/Chicago",
        "--column",
        "Zz=ignored",
        "--column",
        "column 4=weight in kg",
    )
    assert "A,2025-03-13,80," in ba("read", log, "--mapping", mapping, *flags).stdout


def test_ounces_and_a_crowded_day_are_answered_by_flags(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("id,date,weight\nA,2025-03-13,2822\nA,2025-03-20,2800\nA,2025-03-20,3200\n")
    lines = ba("read", log, "--weight-unit", "oz", "--same-day", "skip").stdout.splitlines()
    assert lines[1:] == ["A,2025-03-13,80.002,,,"]


@pytest.mark.parametrize(
    ("flag", "value", "cause"),
    [
        ("--column", "kg", "heading and a meaning"),
        ("--column", "kg=mass", "not a meaning"),
        ("--column", "Wieght=weight", "no column is headed 'Wieght'"),
        ("--time-zone", "Mars", "not a time zone"),
        ("--mapping", "gone.toml", "could not be opened"),
        ("--mapping", "log.csv", "not a mapping"),
    ],
)
def test_a_wrong_flag_is_explained(tmp_path, monkeypatch, flag, value, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("id,date,kg\nA,2025-03-13,80\n")
    with pytest.raises(InputError, match=cause):
        ba("read", "log.csv", flag, value)
