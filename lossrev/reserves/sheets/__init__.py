"""The pages of a reserve study. They lay figures out, and compute nothing."""

from collections.abc import Iterator

from lossrev.reserves.flow import Study
from lossrev.reserves.sheets import development, estimates, history, methods, recoveries, summary
from lossrev.reserves.sheets.layout import Layout, Page


def all_pages(study: Study) -> Iterator[Page]:
    layout = Layout(study.settings.year_name, study.periods.names)
    for module in (summary, development, methods, recoveries, estimates, history):
        yield from module.pages(study, layout)
