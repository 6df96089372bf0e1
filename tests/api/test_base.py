"""What each figure of a what-if was in the folder's own run."""

import pytest
from support import bundled, copy_of, edit

import lossrev


@pytest.mark.parametrize(
    "what_if",
    [{"overrides": {"trend.wage": "1.05"}}, {"corrected": True}, {"scenario": "five-year-links"}],
)
def test_each_figure_was_what_the_folder_itself_gives(what_if):
    own, varied = bundled("2008"), lossrev.load("2008", **what_if)
    base = varied._document.base
    assert (base.label, base.value) == ("Total loss cost change", "-6.4%")
    assert {new.id: old.shown for new, old in base.figures.items()} == {
        id: own[id].shown for id in varied if id in own
    }
    assert any(map(base.moved, varied.values()))
    assert not any(base.moved(f) for f in varied.values() if f.source and not f.override)


def test_the_folders_own_run_has_no_base():
    assert bundled("example")._document.base is None


def test_a_folder_edited_since_it_was_loaded_is_no_base(tmp_path):
    folder = copy_of("2008", tmp_path)
    varied = lossrev.load(folder, corrected=True)
    edit(folder / "selections.toml", "1.035", "1.045")
    assert varied._document.base is None


def test_a_renumbered_change_was_itself_and_a_new_one_was_nothing(tmp_path):
    change = "[[filing.benefits.changes]]\ndate = {}\nmaximum = {}\nwage = {}\n"
    change += "indemnity_share = 0.42\n"
    path = tmp_path / "earlier.toml"
    changes = change.format("2024-09-01", 980, 1120) + change.format("2025-01-01", 1050, 1135)
    path.write_text(f'title = "An earlier change"\n{changes}', "utf-8")
    varied = lossrev.load("example", scenario=path)
    base = varied._document.base
    assert varied["benefits.change_1.maximum"] not in base.figures
    assert base.figures[varied["benefits.change_2.maximum"]].shown == "1,000.00"
    assert base.moved(varied["benefits.change_2.maximum"])
    assert not base.moved(varied["benefits.change_2.date"])
