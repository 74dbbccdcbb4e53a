from importlib import metadata

import pytest

from ba_desktop.files.licences import third_party_licences


@pytest.fixture(scope="module")
def licences():
    return {licence.name.lower(): licence for licence in third_party_licences()}


def test_what_the_product_runs_on_is_listed_and_its_test_tools_are_not(licences):
    assert {"python", "numpy", "casadi", "shiboken6", "et_xmlfile", "xlsxwriter"} <= set(licences)
    assert not {"pytest", "mypy", "hypothesis", "ba-desktop"} & set(licences)


def test_every_package_has_its_terms_and_their_text(licences):
    for licence in licences.values():
        assert 0 < len(licence.terms) <= 60, licence.name
        assert len(licence.text) > 500 or licence.name == "Python", licence.name


def test_qt_comes_with_the_lgpl_the_gpl_and_where_to_find_its_source(licences):
    text = licences["pyside6_essentials"].text
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text
    assert "GNU GENERAL PUBLIC LICENSE" in text
    assert "download.qt.io" in text


def test_the_solver_inside_casadi_is_credited(licences):
    assert "HiGHS" in licences["casadi"].text


def test_a_checkout_that_is_not_installed_gives_the_same_list(licences, monkeypatch):
    def absent(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "requires", absent)
    assert third_party_licences() == list(licences.values())
