"""How often the 90% range of `lossrev develop` held what came to be.

Each insurer of the CAS loss reserve database (Meyers and Shi, workers compensation, 1988-1997) is
developed on its valuations through 1997, and compared with its amounts at 120 months.

    python benchmarks/range_coverage.py ../shared/outside/cas_wkcomp_1988_1997.csv

The file has the columns group, origin, age, paid and reported, with ages in months.
"""

import argparse
import math
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from statistics import NormalDist

from lossrev import InputError
from lossrev.api.develop.choices import Choices, Simulation
from lossrev.api.develop.ladder import ChainLadder, chain_ladder
from lossrev.api.develop.ranges import bootstrap_columns, mack_column
from lossrev.api.develop.through import Through
from lossrev.api.develop.triangles import amounts_of, triangle_of
from lossrev.tables import NUMBER, WHOLE, Layout, Table
from lossrev.tables.reader import read_table

MEASURES = ("paid", "reported")
SQUARES = Layout(
    "squares",
    {"group": WHOLE, "origin": WHOLE, "age": WHOLE},
    dict.fromkeys(MEASURES, NUMBER),
    ages="months",
)
VALUED, LAST_AGE = 1997, 120
SIMULATION = Simulation(runs=10_000, seed=1, percentiles=[Decimal(5), Decimal(95)])


def mack_range(ladder: ChainLadder) -> tuple[float, float]:
    """Of the total ultimate, taken as lognormal."""
    mean = float(sum(year.ultimate for year in ladder.projections))
    if mean <= 0:
        return mean, mean
    variance = math.log1p((float(mack_column(ladder, []).values[-1]) / mean) ** 2)
    spread = NormalDist().inv_cdf(0.95) * math.sqrt(variance)
    return mean * math.exp(-variance / 2 - spread), mean * math.exp(-variance / 2 + spread)


def bootstrap_range(ladder: ChainLadder) -> tuple[float, float]:
    latest = float(sum(year.latest for year in ladder.projections))
    *_, low, high = bootstrap_columns(ladder, SIMULATION, [])
    return latest + float(low.values[-1]), latest + float(high.values[-1])


def verdicts(square: Table, measure: str) -> Iterator[tuple[str, str]]:
    outcome = float(sum(row[measure].value for row in square.where(age=LAST_AGE)))
    for name, method in (("Mack", mack_range), ("bootstrap", bootstrap_range)):
        try:
            amounts = amounts_of(square, measure, [], Through.named(str(VALUED), ""))
            triangle = triangle_of(square.file, amounts, [])
            low, high = method(chain_ladder(triangle, Choices(), [], []))
        except InputError:
            yield name, "refused"
        else:
            side = "below" if outcome < low else "above" if outcome > high else "inside"
            yield name, side if high > low else "no width"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    squares = read_table(parser.parse_args().file, SQUARES).by("group")
    kinds = ("refused", "no width", "below", "inside", "above")
    print(f"| amounts | method | {' | '.join(kinds)} | held |")
    for measure in MEASURES:
        counts = Counter(v for square in squares.values() for v in verdicts(square, measure))
        for name in ("Mack", "bootstrap"):
            row = [counts[name, kind] for kind in kinds]
            held = counts[name, "inside"] / sum(row[2:])
            print(f"| {measure} | {name} | {' | '.join(map(str, row))} | {held:.0%} |")


if __name__ == "__main__":
    main()
