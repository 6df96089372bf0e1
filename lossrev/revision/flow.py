"""The whole revision, step by step."""

from collections.abc import Mapping
from typing import ClassVar

from lossrev.exhibits import Exhibit, Headline, long_date, quote
from lossrev.figures import Ledger, record
from lossrev.folder import Folder
from lossrev.folder.description import Description
from lossrev.methods.wage_table import WageTable
from lossrev.revision.assessment import Assessment, assessment
from lossrev.revision.benefits import Benefits, benefits
from lossrev.revision.catastrophe import Catastrophe, catastrophe
from lossrev.revision.class_codes import restore_zeros
from lossrev.revision.classes import Classes, classes
from lossrev.revision.construction import Construction, construction
from lossrev.revision.deductibles import Ratios, loss_elimination
from lossrev.revision.development import Patterns, development
from lossrev.revision.expense import Expense, loss_adjustment_expense
from lossrev.revision.experience import Experience, Factors, experience
from lossrev.revision.groups import Groups, industry_groups
from lossrev.revision.history import History, history
from lossrev.revision.minimum_premium import MinimumPremium, minimum_premium
from lossrev.revision.on_level import Levels, levels
from lossrev.revision.scope import Period, Scope, read_scope
from lossrev.revision.settings import Settings
from lossrev.revision.summary import Summary, summary
from lossrev.revision.tables import refuse_unused, warn_of_unused
from lossrev.revision.trend import Trend, trend
from lossrev.revision.wage_distribution import wage_table


def compute(book: Ledger, folder: Folder, settings: Settings) -> "Revision":
    refuse_unused(folder, settings)
    restore_zeros(folder)
    scope = read_scope(book, folder, settings)

    patterns = development(book, scope)
    on_level = levels(book, scope)
    expense = loss_adjustment_expense(book, scope)
    reported = history(book, scope)
    factors = Factors(patterns=patterns, levels=on_level, expense=expense.factor)
    experiences = {
        period: experience(book, scope, period, factors, reported)
        for period in scope.periods.values()
    }
    trends = trend(book, scope, experiences)
    wages = wage_table(book, scope)
    legislation = benefits(book, scope, wages, on_level["indemnity"].history)
    provision = catastrophe(book, scope)
    overall = summary(book, scope, experiences, trends, legislation, provision)

    groups = industry_groups(book, scope, trends)
    loss_costs = classes(book, scope, groups, overall, trends, provision)

    revision = Revision(
        scope=scope,
        development=patterns,
        levels=on_level,
        expense=expense,
        history=reported,
        experiences=experiences,
        trend=trends,
        wage_table=wages,
        benefits=legislation,
        catastrophe=provision,
        summary=overall,
        groups=groups,
        classes=loss_costs,
        assessment=assessment(book, scope, experiences, trends, expense.factor),
        minimum_premium=minimum_premium(book, scope, loss_costs),
        loss_elimination=loss_elimination(book, scope),
        construction=construction(book, scope, wages),
    )
    warn_of_unused(folder, settings, book.figures)
    return revision


@record
class Revision:
    """Every topic's result. A topic that the folder lacks is None or empty."""

    template: ClassVar[str] = "memorandum.md.j2"
    narrative_title: ClassVar[str] = "Explanatory memorandum"

    scope: Scope
    development: Patterns
    levels: Mapping[str, Levels]
    expense: Expense
    history: History
    experiences: Mapping[Period, Experience]
    trend: Trend
    wage_table: WageTable | None
    benefits: Benefits | None
    catastrophe: Catastrophe | None
    summary: Summary
    groups: Groups | None
    classes: Classes | None
    assessment: Assessment | None
    minimum_premium: MinimumPremium | None
    loss_elimination: Ratios
    construction: Construction | None

    def cover(self) -> list[tuple[str, str]]:
        return [
            ("Effective", quote(self.scope.future.start).text),
            ("Data valued", long_date(self.scope.settings.valuation.day)),
        ]

    def headline(self) -> Headline:
        from lossrev.revision.sheets.summary import headline

        return headline(self.scope, self.summary)

    def description(self) -> Description:
        from lossrev.revision.review import Review

        return Review(self)

    def exhibits(self) -> list[Exhibit]:
        from lossrev.revision.sheets import exhibits  # only documents need the pages

        return exhibits(self)
