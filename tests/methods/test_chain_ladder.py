"""The links and factors are invented, and their answers worked out here."""

from decimal import Decimal

import pytest

from lossrev.figures import Ledger, settle
from lossrev.methods.chain_ladder import LeftOut, Rounding, counted, highs_and_lows, to_ultimate
from lossrev.methods.development import Averaging

YEARS = [2004, 2001, 2003, 2002]


@pytest.mark.parametrize(
    ("average", "left_out", "links", "years"),
    [
        ("latest_2", LeftOut.REPLACED, {"excluded": [2004]}, [2002, 2003]),
        ("latest_2", LeftOut.NOT_REPLACED, {"excluded": [2004]}, [2003]),
        ("latest_2", LeftOut.REPLACED, {"from_zero": [2003]}, [2002, 2004]),
        ("latest_2", LeftOut.NOT_REPLACED, {"from_zero": [2003]}, [2004]),
        ("weighted_latest_2", LeftOut.REPLACED, {"from_zero": [2003]}, [2003, 2004]),
        ("weighted_latest_2", LeftOut.NOT_REPLACED, {"from_zero": [2003, 2004]}, []),
        ("all_years", LeftOut.NOT_REPLACED, {"excluded": [2002]}, [2001, 2003, 2004]),
    ],
)
def test_which_links_count(average, left_out, links, years):
    assert counted(YEARS, Averaging.named(average), left_out, **links) == years


@pytest.mark.parametrize(
    ("ratios", "high", "low", "dropped"),
    [
        ([3, 1, 2], 1, 0, {2001}),
        ([3, 1, 2], 0, 1, {2002}),
        ([2, 2, 2], 1, 1, {2001, 2002}),
        ([3, 1, 2, 4], 2, 2, {2002, 2004}),
        ([3, 1], 1, 1, set()),
    ],
)
def test_of_equal_ratios_the_oldest_is_dropped_and_one_link_stays(ratios, high, low, dropped):
    assert highs_and_lows(dict(enumerate(map(Decimal, ratios), 2001)), high, low) == dropped


@pytest.mark.parametrize(
    ("rounding", "at_12", "at_24"),
    [
        (Rounding.NEVER, "4.41", "1.1025"),
        (Rounding.ONCE, "4.410", "1.103"),
        (Rounding.AT_EACH_AGE, "4.412", "1.103"),  # 4 × 1.103
    ],
)
def test_factors_to_ultimate(rounding, at_12, at_24):
    expected = {12: Decimal(at_12), 24: Decimal(at_24)}
    assert chained(rounding, "4", "1.05", tail="1.05") == expected
    assert chained(rounding, "4", "1.05", "1.05") == expected | {36: Decimal("1.05")}


def chained(rounding, *links, tail=None):
    book = Ledger()
    factors = {
        12 * n: book.within(12 * n).factor("selected", "Selected", Decimal(link))
        for n, link in enumerate(links, 1)
    }
    last = tail and book.factor("tail", "Tail", Decimal(tail))
    found = to_ultimate(book.within, "To ultimate", factors, last, rounding)
    settle(book)
    return {age: factor.value for age, factor in found.items()}
