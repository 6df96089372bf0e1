"""Figures, their operations and the ledger. Knows no insurance."""

from lossrev.figures.bounds import Bounds, OnceSettled
from lossrev.figures.columns import count_if, sum_product
from lossrev.figures.dates import months_between
from lossrev.figures.expressions import Condition, Constant, Expr, Operand, Values, current
from lossrev.figures.figure import Departure, Figure, Given, Kind, Override, figures_in, reach
from lossrev.figures.functions import (
    absolute,
    average,
    clamp,
    exp,
    greatest,
    least,
    ln,
    product,
    rounded,
    rounded_down,
    rounded_up,
    total,
    trimmed_average,
    weighted_average,
    where,
)
from lossrev.figures.graph import Graph, evaluate, matching, settle
from lossrev.figures.ledger import Ledger, Missing
from lossrev.figures.lookups import entry, look_up, row_of
from lossrev.figures.problems import InputError, Problem, Problems, Source, refusal, unknown
from lossrev.figures.records import record
from lossrev.figures.regression import intercept, r_squared, slope
from lossrev.figures.solving import Solved, solving
from lossrev.figures.units import Unit, plain, round_half_up, show, to_date, to_serial

__all__ = [
    "Bounds",
    "Condition",
    "Constant",
    "Departure",
    "Expr",
    "Figure",
    "Given",
    "Graph",
    "InputError",
    "Kind",
    "Ledger",
    "Missing",
    "OnceSettled",
    "Operand",
    "Override",
    "Problem",
    "Problems",
    "Solved",
    "Source",
    "Unit",
    "Values",
    "absolute",
    "average",
    "clamp",
    "count_if",
    "current",
    "entry",
    "evaluate",
    "exp",
    "figures_in",
    "greatest",
    "intercept",
    "least",
    "ln",
    "look_up",
    "matching",
    "months_between",
    "plain",
    "product",
    "r_squared",
    "reach",
    "record",
    "refusal",
    "round_half_up",
    "rounded",
    "rounded_down",
    "rounded_up",
    "row_of",
    "settle",
    "show",
    "slope",
    "solving",
    "sum_product",
    "to_date",
    "to_serial",
    "total",
    "trimmed_average",
    "unknown",
    "weighted_average",
    "where",
]
