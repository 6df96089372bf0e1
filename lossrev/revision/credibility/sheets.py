"""Credibility stands on the summary's sheet."""

from lossrev.exhibits import Exhibit


def exhibits() -> list[Exhibit]:
    return []
