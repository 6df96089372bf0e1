"""The bounds that an actuary would put on each kind of number."""

from dataclasses import replace
from decimal import Decimal
from functools import cache

from lossrev.figures import Bounds, Figure, absolute

NOT_NEGATIVE = Bounds("zero or more", lambda x: x >= 0)
ABOVE_ZERO = Bounds("a number above zero", lambda x: x > 0)
SHARE = Bounds("a share from 0 to 1, such as 0.25 for 25%", lambda x: 0 <= x <= 1)
LOADING = Bounds("a fraction between -1 and 1, such as 0.025 for 2.5%", lambda x: -1 < x < 1)
RATIO = Bounds("a ratio above 0 and up to 2, such as 0.7 for 70%", lambda x: 0 < x <= 2)
EXPONENT = Bounds("an exponent above 0 and up to 1", lambda x: 0 < x <= 1)
POLICY_TERM = Bounds("a term of 3 to 60 months", lambda x: 3 <= x <= 60)
RATE_PERIOD = Bounds("a period of 1 to 36 months", lambda x: 1 <= x <= 36)
AVERAGE_MOD = Bounds("an average modification from 0.5 to 2", lambda x: Decimal("0.5") <= x <= 2)
FACTOR = Bounds(
    "a factor between 0.3 and 3, such as 1.05 for a rise of 5%", lambda x: Decimal("0.3") < x < 3
)
DEVELOPMENT = Bounds(
    "a factor between 0.3 and 100, such as 1.05 for a rise of 5%",
    lambda x: Decimal("0.3") < x < 100,
)
INTEREST = Bounds(
    "a yearly rate from 0 to 0.2, such as 0.04 for 4%", lambda x: 0 <= x <= Decimal("0.2")
)
TREND_RATE = Bounds(
    "a yearly change of less than 0.25, such as 0.05 for 5%", lambda x: abs(x) < Decimal("0.25")
)
ANNUAL_TREND = Bounds(
    "a yearly factor between 0.75 and 1.25, such as 0.98 for a fall of 2%",
    lambda x: abs(x - 1) < Decimal("0.25"),
)
EXPENSE = Bounds(
    "a ratio from 0 to under 0.5, such as 0.06 for 6%", lambda x: 0 <= x < Decimal("0.5")
)
DISCOUNT = Bounds(
    "a discount factor above 0.3 and up to 1, such as 0.85", lambda x: Decimal("0.3") < x <= 1
)


@cache
def development_from(months: int) -> Bounds:
    """For a link or a factor to ultimate: below 20 from 12 months, 10 from 24, and 3 from 80."""
    most = min(max(240 // max(months, 1), 3), 100)
    return Bounds(
        f"a factor between 0.5 and {most} from {months} months, such as 1.05 for a rise of 5%",
        lambda x: Decimal("0.5") < x < most,
    )


def _flag_if_large(factor: Figure) -> None:
    text = f"{factor.id} is a change of more than 50%: check that this is meant."
    factor.flag(absolute(factor - 1) > Decimal("0.5"), text, warns=True)


MODEST_CHANGE = replace(FACTOR, also=_flag_if_large)  # more than half is likelier a slip than meant
