"""A what-if beside the folder's own run: what each figure was."""

from lossrev.api.computing import Computed, compute
from lossrev.audit.compare import Comparison, Side
from lossrev.exhibits import Base, as_string
from lossrev.figures import Figure, InputError


def base_of(what_if: Computed) -> Base | None:
    """None for the folder's own run, and where the what-if has no base to stand beside."""
    if not what_if.variation:
        return None
    try:
        own = compute(what_if.folder.path, {}, corrected=False)
    except InputError:  # it may be the what-if that makes the folder work
        return None
    if not own.folder.reads_as(what_if.folder):  # edited since the what-if was loaded
        return None
    headline = own.calculation.headline()
    return Base(headline.label, as_string(headline.value), _counterparts(own, what_if))


def side_of(computed: Computed) -> Side:
    result, described = computed.calculation.headline().result, computed.calculation.description()
    return Side(computed.graph, result, described.outline(), described.shares())


def _counterparts(own: Computed, what_if: Computed) -> dict[Figure, Figure]:
    if what_if.other_methods:
        pairs = Comparison(before=side_of(own), after=side_of(what_if)).pairs
        return {new: old for old, new in pairs if old and new and old.unit is new.unit}
    # Values alone renumber nothing, though dates that are set could make it look so.
    old = own.graph.figures
    return {new: old[id] for id, new in what_if.graph.figures.items() if id in old}
