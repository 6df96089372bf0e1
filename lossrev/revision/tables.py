"""The tables of a revision's data/ folder."""

from collections.abc import Iterable

from lossrev.figures import Source, unknown
from lossrev.folder import Folder
from lossrev.revision.settings import LOSS_TYPES, MEASURES, RATINGS, Settings
from lossrev.tables import DATE, NAME, NUMBER, TEXT, WHOLE, Layout
from lossrev.tables.table import Parser


def _numbers(*columns: str) -> dict[str, Parser]:
    return dict.fromkeys(columns, NUMBER)


_PATTERN = {"basis": NAME, "segment": NAME, "measure": NAME}
STAGES = ("paid", "case", "incurred")

EXPERIENCE = Layout(
    "experience",
    {"basis": NAME, "year": WHOLE, "segment": NAME},
    {},
    _numbers(
        "standard_premium",
        "expense_constant",
        "expense_constant_share",
        "expected_losses",
        *MEASURES,
    ),
)
HISTORY = Layout(
    "segment_history",
    {"basis": NAME, "segment": NAME, "valuation": DATE, "year": NAME},
    _numbers("standard_premium", "net_premium", *(f"{m}_{s}" for m in MEASURES for s in STAGES)),
    _numbers(*(f"total_{stage}" for stage in STAGES)),
)
PAIRS = Layout(
    "development",
    {**_PATTERN, "year": WHOLE, "report": WHOLE},
    _numbers("earlier", "later"),
    _numbers("link"),
)
TRIANGLES = Layout(
    "triangles", {**_PATTERN, "year": WHOLE, "report": WHOLE}, _numbers("amount"), ages="reports"
)
TAIL = Layout(
    "tail",
    {**_PATTERN, "window": WHOLE, "year": WHOLE},
    _numbers("case", "total", "older_change"),
)
PRIOR_TAILS = Layout("prior_tails", _PATTERN, _numbers("factor"))
LEVEL_CHANGES = Layout(
    "level_changes",
    {"measure": NAME, "date": DATE},
    _numbers("factor"),
    {"applies_to": NAME, "in_force_factor": NUMBER},
)
DEFENSE = Layout(
    "defense_expense",
    {"basis": NAME, "year": WHOLE},
    _numbers("paid", "to_ultimate", "ultimate_losses"),
)
ADJUSTING = Layout(
    "adjusting_expense",
    {"year": WHOLE},
    _numbers("losses", "expense"),
    _numbers("addition", "loss_adjustment"),
)
CLAIMS = Layout(
    "claims",
    {"carriers": NAME, "year": WHOLE, "measure": NAME, "claim_type": NAME},
    _numbers("frequency", "average_cost"),
)
WAGES = Layout("wages", {"year": WHOLE}, _numbers("wage"))
WAGE_DISTRIBUTION = Layout("wage_distribution", _numbers("ratio"), _numbers("workers", "wages"))
INJURY_TYPES = Layout("injury_types", {"injury_type": NAME}, _numbers("losses"), {"wage": NAME})
RETENTIONS = Layout("retentions", {"year": WHOLE}, _numbers("retention"), {"law": TEXT})
GROUPS = Layout(
    "groups", {"group": NAME}, {}, _numbers("indemnity_losses", "medical_losses", "wage_trend")
)
GROUP_EXPERIENCE = Layout(
    "group_experience", {"group": NAME, "year": WHOLE}, _numbers("premium", "losses", "claims")
)
PROVISIONS = Layout(
    "provisions", {"loss_type": NAME}, _numbers("present", "latest_losses", "extension")
)
GROUP_RESULTS = Layout(
    "group_results",
    {"group": NAME},
    _numbers(
        "off_balance", "present_premium", "proposed_premium", "decreased", "unchanged", "increased"
    ),
    _numbers("differential"),
)
LIMITED_CLASSES = Layout("limited_classes", {"class": TEXT}, {"limit": NAME})
CLASSES = Layout(
    "classes",
    {"class": TEXT},
    {"group": NAME, "loss_cost": NUMBER},
    {"description": TEXT, "rating": NAME, **_numbers(*LOSS_TYPES)},
)
CLASS_EXPERIENCE = Layout(
    "class_experience", {"class": TEXT, "year": WHOLE}, _numbers("payroll", *LOSS_TYPES)
)
SELF_RATED = Layout("self_rated", CLASS_EXPERIENCE.keys, CLASS_EXPERIENCE.columns)
LARGE_CLAIMS = Layout(
    "large_claims",
    {"class": TEXT, "year": WHOLE, "serial": WHOLE},
    {"act": NAME, **_numbers("serious", "medical")},
)
CLASS_FACTORS = Layout("class_factors", {"year": WHOLE}, _numbers(*LOSS_TYPES))
ASSESSMENTS = Layout("assessments", {"charge": NAME}, _numbers("rate"))
LOSS_ELIMINATION = Layout(
    "loss_elimination", {"deductible": WHOLE, "hazard_group": NAME}, _numbers("ratio")
)
TERRITORIES = Layout(
    "territories", {"territory": NAME}, _numbers("wage", "present"), {"description": TEXT}
)

TABLES = (
    EXPERIENCE,
    HISTORY,
    PAIRS,
    TRIANGLES,
    TAIL,
    PRIOR_TAILS,
    LEVEL_CHANGES,
    DEFENSE,
    ADJUSTING,
    CLAIMS,
    WAGES,
    WAGE_DISTRIBUTION,
    INJURY_TYPES,
    RETENTIONS,
    GROUPS,
    GROUP_EXPERIENCE,
    PROVISIONS,
    GROUP_RESULTS,
    LIMITED_CLASSES,
    CLASSES,
    CLASS_EXPERIENCE,
    SELF_RATED,
    LARGE_CLAIMS,
    CLASS_FACTORS,
    ASSESSMENTS,
    LOSS_ELIMINATION,
    TERRITORIES,
)


def refuse_unused(folder: Folder, settings: Settings) -> None:
    """A table whose topic filing.toml leaves out would be ignored, which nobody would mean."""
    has_data = settings.classes and settings.classes.experience
    topics = {
        "a [catastrophe] table": (settings.catastrophe, [RETENTIONS]),
        "a [groups] table": (settings.groups, [GROUPS, GROUP_EXPERIENCE]),
        "a [classes] table without [classes.experience]": (
            settings.classes and not has_data,
            [PROVISIONS, GROUP_RESULTS, LIMITED_CLASSES],
        ),
        "a [classes.experience] table": (
            has_data,
            [CLASSES, CLASS_EXPERIENCE, SELF_RATED, LARGE_CLAIMS, CLASS_FACTORS],
        ),
        "an [assessment] table": (settings.assessment, [ASSESSMENTS]),
        "a [construction] table": (settings.construction, [TERRITORIES]),
    }
    for needs, (present, layouts) in topics.items():
        for layout in () if present else layouts:
            if table := folder.table(layout, needed=False):
                cause = f"nothing reads this file unless filing.toml has {needs}"
                folder.problems.add(Source(table.file), cause)


def warn_of_unused(folder: Folder, settings: Settings, ids: Iterable[str]) -> None:
    """Names and choices that nothing takes up. Unused numbers are found for every kind alike."""
    in_use = {pool for period in settings.periods.values() for pool in period.pools}
    for pool in settings.pools:
        if pool not in in_use:
            cause = "this is unused: no period gives this pool a weight"
            folder.problems.warn(settings.as_written["pools"].at(pool), cause)
    for segments in settings.development.values():
        for written in segments.values():
            if written.losses and written.indemnity and written.medical:
                cause = "this is unused: indemnity and medical each have their own table"
                folder.problems.warn(written.losses.source, cause)
    if settings.names:
        known = {part for id in ids for part in id.split(".")} | {*settings.pools, *RATINGS}
        for key in (key for key in settings.names if key not in known):
            cause = f"this is unused: {unknown('name', key, sorted(known))}"
            folder.problems.warn(settings.as_written["names"].at(key), cause)
