"""What a folder gives for the range around its reserves."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from lossrev.figures import Bounds, Unit
from lossrev.folder import Number, Section
from lossrev.folder.declaring import ASKED, Choice, Dollars, Factor, Keys, Whole
from lossrev.folder.own_lines import Element
from lossrev.folder.topics import Topic
from lossrev.reserves.periods.inputs import AMOUNT, POSITIVE_FACTOR

_NO_FACTOR = Bounds("dollars to add to the reserves, not a factor", lambda x: not 0 < abs(x) < 10)
ELEMENT = Element(
    "an amount added to the reserves",
    Unit.DOLLARS,
    Bounds("an amount", lambda _: True).usually(_NO_FACTOR),
)


class EndSettings(Section):
    method: Literal["scaled", "loaded", "reprojected", "mirrored", "given"] = Choice(
        "How this end is found", example='"scaled"'
    )
    factor: Number | None = Factor(
        "Factor on reserves",
        POSITIVE_FACTOR,
        optional=True,
        example="1.15",
        meaning="`scaled` needs it, and `loaded` and `reprojected` may have it.",
    )
    reserves: Number | None = Dollars(
        "Loss and ALAE reserves",
        AMOUNT,
        optional=True,
        example=9500000,
        meaning="For the method `given`.",
        next_year=ASKED,
    )

    @property
    def by_year(self) -> bool:
        """A given or mirrored end has totals only."""
        return self.method not in ("given", "mirrored")

    @model_validator(mode="after")
    def _keys_fit_the_method(self) -> "EndSettings":
        if (self.reserves is None) == (self.method == "given"):
            raise ValueError("`reserves` goes with the method 'given', and with no other")
        if self.factor is None and self.method == "scaled":
            raise ValueError("the method 'scaled' needs a `factor`")
        if self.factor is not None and not self.by_year:
            raise ValueError(f"the method '{self.method}' takes no `factor`")
        return self


class VariabilitySettings(Section):
    runs: Annotated[int, Field(ge=100, le=100_000)] = Whole(
        "Runs of the bootstrap", default=10_000, example=20000, meaning="From 100 to 100,000."
    )
    seed: Annotated[int, Field(ge=0)] = Whole("Seed of its random numbers", default=1, example=7)


class Settings(Section):
    findings_rounded_to: Literal[1000, 10000, 100000] | None = Whole(
        "Also show the findings rounded to this", optional=True, example=10000
    )
    funds_held: Number | None = Dollars(
        "Funds held",
        AMOUNT,
        optional=True,
        example=12500000,
        meaning="Assets at the reserve date, less any liability that the study does not estimate.",
        next_year=ASKED,
    )
    low: EndSettings | None = Keys("The low estimate", optional=True)
    high: EndSettings | None = Keys("The high estimate", optional=True)
    variability: VariabilitySettings | None = Keys(
        "Mack's and the bootstrap's ranges", optional=True
    )

    @property
    def ends(self) -> dict[str, EndSettings]:
        """Those that the folder has."""
        return {name: end for name, end in (("low", self.low), ("high", self.high)) if end}

    @model_validator(mode="after")
    def _a_mirror_has_an_image(self) -> "Settings":
        if self.ends and all(end.method == "mirrored" for end in self.ends.values()):
            raise ValueError("a mirrored end of the range needs the other end, by another method")
        return self


TOPIC = Topic(
    title="Findings",
    top_level=Settings,
    filed=["summary.*", "rounded.*", "split.*", "variability.*"],
    numbered={"range": "Low and high estimates", "variability": "Statistical ranges"},
)
