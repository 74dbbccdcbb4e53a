import unicodedata

from hypothesis import example, given
from hypothesis import strategies as st

from ba_desktop.files.text import distinct_stems


def test_an_ordinary_id_is_its_own_stem():
    assert list(distinct_stems(["S01", "Zoë B-2", "王"]).values()) == ["S01", "Zoë B-2", "王"]


@given(st.lists(st.text(), unique=True))
@example(["a", "A", "a/b", "a_b", "a\\b", "..", " a", "é", "e\u0301", "王" * 200, "王" * 201])
def test_any_ids_make_safe_and_distinct_names(ids):
    stems = distinct_stems(ids).values()
    assert len({unicodedata.normalize("NFD", stem).casefold() for stem in stems}) == len(ids)
    for stem in stems:
        assert 0 < len(stem.encode()) < 100
        assert not any(letter in '<>:"/\\|?*.' or letter < " " for letter in stem)
