"""Bad input, as a person is told of it."""

from lossrev.figures import InputError
from lossrev.folder.pending import condensed

_MOST_PROBLEMS = 200


def error_lines(error: InputError) -> list[str]:
    messages = condensed(error.problems)
    more = len(messages) - _MOST_PROBLEMS
    return [
        *getattr(error, "__notes__", ()),
        *(f"error: {message}" for message in messages[:_MOST_PROBLEMS]),
        *[f"and {more:,} more"] * (more > 0),
    ]
