"""The reference of keys and tables. Run as a script, this writes its pages again."""

from importlib import import_module

import pytest
from support import ROOT

from lossrev.folder import FolderSettings
from lossrev.folder.reference import reference
from lossrev.folder.sections import section_in
from lossrev.glossary.terms import manual_page

GLOSSARY = ROOT / "docs" / "glossary.md"
PAGES = {
    "revision": ("reference-revision.md", "Keys and tables of a revision"),
    "reserves": ("reference-study.md", "Keys and tables of a reserve study"),
}


def flow(kind):
    return import_module(f"lossrev.{kind}.flow").FLOW


def sections(model):
    yield model
    for field in model.model_fields.values():
        if inner := section_in(field.annotation):
            yield from sections(inner)


@pytest.mark.parametrize("kind", PAGES)
def test_the_reference_is_up_to_date(kind):
    page, title = PAGES[kind]
    written = (ROOT / "docs" / page).read_text("utf-8")
    assert written == reference(title, flow(kind)), "run `make reference`"


@pytest.mark.parametrize("kind", PAGES)
def test_every_input_is_declared_with_an_example_within_its_bounds(kind):
    inputs = [each for table in flow(kind).tables for each in table.declared.values()]
    for model in sections(flow(kind).settings):
        assert set(model.model_fields) - set(FolderSettings.model_fields) <= set(model.declared)
        inputs += (each for each in model.declared.values() if each.kind != "table")
    assert len(inputs) > 100
    for each in inputs:
        assert each.example, each.label
        if each.bounds and each.example[0] not in "{[":
            assert each.bounds.holds(each.parser(each.example.strip('"'))), each.label


def test_the_glossary_is_up_to_date():
    assert GLOSSARY.read_text("utf-8") == manual_page(), "run `make reference`"


if __name__ == "__main__":
    GLOSSARY.write_text(manual_page(), "utf-8", newline="\n")
    for kind, (page, title) in PAGES.items():
        (ROOT / "docs" / page).write_text(reference(title, flow(kind)), "utf-8", newline="\n")
