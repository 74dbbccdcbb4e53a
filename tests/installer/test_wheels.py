import zipfile

import pytest
import wheels
from workshop import Failure, dependencies

INTEL_MAC = wheels.System("macosx_14_0_x86_64", "darwin", "Darwin", "x86_64")
PINS = """
app==1.0  # A comment.
colours==2.0
fast==3.0
secure==5.0 ; sys_platform != "darwin"
secure==4.0 ; sys_platform == "darwin"
"""
REQUIRES = {
    "app": ["colours; platform_system == 'Windows'", "secure>=4", "fast; extra == 'speed'"],
    "secure": ["app"],
}


@pytest.fixture
def resolve(tmp_path, monkeypatch):
    monkeypatch.setattr(wheels, "PINS", tmp_path / "requirements.txt")
    wheels.PINS.write_text(PINS)

    def fetch(system, versions):
        files = {name: tmp_path / f"{name}-{version}.whl" for name, version in versions.items()}
        for name, file in files.items():
            lines = "".join(f"Requires-Dist: {line}\n" for line in REQUIRES.get(name, []))
            with zipfile.ZipFile(file, "w") as wheel:
                wheel.writestr(f"{file.stem}.dist-info/METADATA", lines)
        return files

    return lambda system, *wanted: {f.stem for f in wheels.resolve(system, wanted, fetch).values()}


def test_each_system_gets_its_own_requirements_and_pins(resolve):
    assert resolve(wheels.WINDOWS, "App") == {"app-1.0", "colours-2.0", "secure-5.0"}
    assert resolve(INTEL_MAC, "App") == {"app-1.0", "secure-4.0"}


def test_an_extra_is_followed_when_it_is_asked_for(resolve):
    assert "fast-3.0" in resolve(INTEL_MAC, "app[speed]")


@pytest.mark.parametrize("wanted", ["unheard-of", "secure>=5"])
def test_a_requirement_that_no_pin_meets_stops_the_build(resolve, wanted):
    with pytest.raises(Failure, match=f"needs {wanted}"):
        resolve(INTEL_MAC, wanted)


@pytest.mark.parametrize("system", [wheels.WINDOWS, INTEL_MAC])
def test_the_products_own_requirements_are_all_pinned(system):
    pins = wheels.pins(system)
    for requirement in map(wheels.Requirement, dependencies()):
        assert pins[wheels.canonicalize_name(requirement.name)] in requirement.specifier
