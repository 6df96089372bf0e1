"""What a folder gives for on-level factors."""

from dataclasses import replace

from lossrev.folder.declaring import Choice, Date, Factor, by_topic, data_table
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import MODEST_CHANGE
from lossrev.methods.reach import ALSO_HEADED, REACHES, parse_reach
from lossrev.revision.scope.inputs import PREMIUM_AND_MEASURES

_REACH = Choice(
    "Policies reached",
    optional=True,
    example="renewals",
    one_of=REACHES,
    meaning="If empty, renewals for premium and all for losses.",
)

LEVEL_CHANGES = data_table(
    "level_changes",
    "Past changes in rates and benefits. It may have no rows, and is needed unless `premium` is "
    "`present_level`.",
    optional=True,
    by={
        "measure": Choice("What changed", example="premium", one_of=PREMIUM_AND_MEASURES),
        "date": Date("Date of the change", example="2023-07-01"),
    },
    columns={
        "factor": Factor("Change of level", MODEST_CHANGE, example="1.030"),
        "applies_to": replace(_REACH, parser=parse_reach),
        "in_force_factor": Factor(
            "Change to policies in force",
            MODEST_CHANGE,
            optional=True,
            example="1.015",
            meaning="If they take another than new policies do.",
        ),
    },
    also_headed=ALSO_HEADED,
    next_year=by_topic("Kept, and gains the filed change and the benefit changes since made"),
)

TOPIC = Topic(
    title="On-level factors",
    exhibits={"on_level": "E"},
    of_one_year=["on_level.*.parallelogram", "on_level.*_level", "on_level.*.level_*"],
    filed=[],
)
