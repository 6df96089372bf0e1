"""The topics of a revision in order, each with the earlier ones that it takes."""

from lossrev.folder.topics import Flow

FLOW = Flow(
    "lossrev.revision",
    scope=[],
    development=[],
    on_level=[],
    expense=[],
    history=[],
    experience=["development", "on_level", "expense", "history"],
    trend=["experience"],
    wage_table=[],
    benefits=["on_level", "trend", "wage_table"],
    catastrophe=[],
    credibility=[],
    summary=["on_level", "experience", "trend", "credibility", "benefits", "catastrophe"],
    groups=["trend"],
    classes=["trend", "catastrophe", "summary", "groups"],
    assessment=["expense", "experience", "trend"],
    minimum_premium=["classes"],
    deductibles=[],
    construction=["wage_table", "benefits"],
)
