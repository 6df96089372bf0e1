"""Trend lines: unweighted least squares, on the points or on their logarithms."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from lossrev.figures import (
    Expr,
    Figure,
    Ledger,
    average,
    exp,
    intercept,
    ln,
    r_squared,
    record,
    slope,
)

LinearBase = Literal["mean", "next_to_last"]


class Curve(NamedTuple):
    shape: str  # exponential or linear
    years: int

    @staticmethod
    def named(name: str) -> Curve:
        """Raises ValueError with the cause."""
        match = re.fullmatch(r"(exponential|linear)_(\d\d?)", name)
        if not match or int(match[2]) < 2:
            raise ValueError(f"expected a fit such as exponential_5 or linear_8, found '{name}'")
        return Curve(match[1], int(match[2]))

    @property
    def name(self) -> str:
        return f"{self.shape}_{self.years}"

    @property
    def label(self) -> str:
        return f"{self.years}-year {self.shape}"


@record
class Fit:
    fitted: Mapping[int, Figure]
    change: Figure
    r_squared: Figure


def fit(
    book: Ledger, points: Mapping[int, Figure], curve: Curve, linear_base: LinearBase = "mean"
) -> Fit:
    """Fit the latest of yearly points. A straight line's change is its slope over `linear_base`."""
    book = book.within(curve.name, f"{curve.label} fit")
    years = sorted(points)[-curve.years :]
    times = range(1, len(years) + 1)
    exponential = curve.shape == "exponential"
    ys = [points[year] for year in years]
    if exponential:
        ys = [
            book.within(year, str(year)).factor("log", "Logarithm", ln(points[year]), places=5)
            for year in years
        ]
    rise = book.number("slope", "Slope", slope(ys, times), places=5)
    start = book.number("intercept", "Intercept", intercept(ys, times), places=5)
    fitted = {}
    for year, time in zip(years, times, strict=True):
        on_line, actual = start + rise * time, points[year]
        value = exp(on_line) if exponential else on_line
        part = book.within(year, str(year))
        fitted[year] = part.enter("fitted", "Fitted value", value, actual.unit, actual.places)
    base: Expr = average(ys) if linear_base == "mean" else fitted[years[-2]]
    annual = exp(rise) - 1 if exponential else rise / base
    change = book.percent("change", "Average annual change", annual, places=4)
    return Fit(
        fitted=fitted,
        change=change,
        r_squared=book.factor("r_squared", "R squared", r_squared(ys, times)),
    )
