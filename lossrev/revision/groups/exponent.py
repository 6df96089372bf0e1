"""The exponent of a credibility rule, which may be a fraction that no decimal gives exactly."""

from collections.abc import Sequence

from lossrev.figures import Figure, Given, Ledger
from lossrev.methods.bounds import ABOVE_ZERO, EXPONENT


def exponent(book: Ledger, written: Sequence[Given]) -> Figure:
    name, label = "credibility_exponent", "Credibility exponent"
    if len(written) == 1:
        return book.factor(name, label, written[0], EXPONENT)
    above = book.number("exponent_numerator", "Numerator of the exponent", written[0], ABOVE_ZERO)
    below = book.number(
        "exponent_denominator", "Denominator of the exponent", written[1], ABOVE_ZERO
    )
    figure = book.factor(name, label, above / below, EXPONENT)
    book.require(figure <= 1, figure, "a fraction such as [2, 3] has its numerator first")
    return figure
