"""Minimum premiums."""

from lossrev.exhibits import Block, Exhibit, Paragraph, Sheet, Table, labelled, line
from lossrev.revision.classes.class_sheets import findable
from lossrev.revision.minimum_premium.calculation import MinimumPremium
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, minimum_premium: MinimumPremium) -> list[Exhibit]:
    values = (
        minimum_premium.constant,
        minimum_premium.expense_constant,
        minimum_premium.maximum,
        minimum_premium.multiplier,
    )
    blocks: list[Block] = [
        Paragraph(
            "A class's minimum premium is the constant times its rate, plus the expense constant, "
            "up to the highest minimum premium."
        ),
        Table("", ["Item", "Value"], [labelled(value) for value in values if value]),
    ]
    if minimum_premium.classes:
        lines = [
            line(c.loss_cost.rated.experience.code, c.loss_cost.proposed, c.rate, c.premium)
            for c in minimum_premium.classes
        ]
        ratings = {c.loss_cost.rated.experience.rating for c in minimum_premium.classes}
        footnotes = {
            "Rate": "The loss cost times the loss cost multiplier.",
            "Minimum premium": "The formula above, applied to (2)."
            + " A per-capita class takes its rate for one person, without the constant."
            * ("per_capita" in ratings),
        }
        headings = ["Class", "Loss cost", "Rate", "Minimum premium"]
        table = Table("By class", headings, lines, "columns", footnotes=footnotes, sortable=True)
        blocks.append(findable(scope, table, [c.loss_cost for c in minimum_premium.classes]))
    title = "Minimum premium formula"
    return [Exhibit(scope.exhibit("minimum_premium"), title, [Sheet(title, blocks)])]
