"""What a release gave, today's code still gives. `pins.py` says how to record a correction."""

from functools import cache

import pytest
from release import pins


@pytest.fixture(scope="module")
def observers(tmp_path_factory):
    return cache(lambda release: pins.observers(release, tmp_path_factory.mktemp(release)))


@pytest.mark.parametrize(
    ("release", "subject"), [(r, name) for r in pins.RELEASES for name in pins.subject_names(r)]
)
def test_is_as_released(observers, release, subject):
    changed = pins.differences(release, subject, observers(release)[subject]())
    lines = [f"{key}: was {was}, now {now}" for key, (was, now) in changed.items()]
    assert not len(lines), "\n".join([f"{len(lines)} differ from the release:", *lines[:20]])


def test_a_correction_has_a_reason_and_names_pinned_subjects():
    known = {name for release in pins.RELEASES for name in pins.subject_names(release)}
    for correction in pins.corrections():
        assert correction["reason"].strip()
        assert set(correction) - {"reason"} <= known


def test_a_changed_or_lost_figure_is_seen_and_corrections_chain(monkeypatch):
    release, total, wage = pins.RELEASES[0], "summary.total_change", "trend.wage"
    facts = pins.recorded(release)["example"]
    today = {id: value for id, value in facts.items() if id != wage} | {total: "2", "new.id": "1"}
    monkeypatch.setattr(pins, "corrections", list)
    assert set(pins.differences(release, "example", today)) == {total, wage}
    steps = [{"was": "3", "now": "2"}, {"was": facts[total], "now": "3"}]
    monkeypatch.setattr(pins, "corrections", lambda: [{"example": {total: s}} for s in steps])
    assert set(pins.differences(release, "bundled example", today)) == {wage}
