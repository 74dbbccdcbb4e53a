import re

from PySide6.QtCore import QUrl

from ba_desktop.gui.shell.help import GUIDE, About


def test_every_link_and_picture_in_the_manual_is_there():
    links = [
        (page.parent / (name or page.name), heading)
        for page in (*GUIDE.parent.glob("*.md"), GUIDE.parents[1] / "README.md")
        for name, heading in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 50
    assert [path for path, _ in links if not path.is_file()] == []
    for path, heading in links:
        if heading:
            titles = re.findall(r"(?m)^#+ (.+)", path.read_text("utf-8").lower())
            assert heading in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_the_guide_follows_links_within_the_manual_only(window):
    window.show_guide()
    pages = window.guide.pages
    for link in ("https://example.invalid/page.md", "missing.md", "images/people.png"):
        pages.anchorClicked.emit(QUrl(link))
    assert pages.toPlainText().startswith("Coordinator's guide")
    pages.anchorClicked.emit(QUrl("architecture.md#errors"))
    assert pages.toPlainText().startswith("Architecture")
    window.guide.close()


def test_about_shows_the_chosen_librarys_licence(window):
    about = About(window)
    about.libraries.choose(lambda licence: licence.name.lower() == "numpy")
    assert "NumPy Developers" in about.terms.toPlainText()
