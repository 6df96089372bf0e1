"""What a template writes, held apart from the template's own markup.

Each `{{ }}` leaves a token in the text, so that a figure stays a figure and a user's words are
never taken for markup. The template itself never sees a token: a macro or a `{% set %}` block
gives it the words as they will be read.
"""

import re
import secrets
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any

from jinja2 import Undefined

from lossrev.exhibits import phrases
from lossrev.exhibits.model import Chart, Quote, Table, as_string
from lossrev.figures import Figure


class Words(str):
    """Text as it will be read, which remembers the tokens that it came from."""

    __slots__ = ("_tokens",)
    _tokens: str


def tokens_of(text: str) -> str:
    return text._tokens if isinstance(text, Words) else text


class Written:
    def __init__(self) -> None:
        self._kept: list[Any] = []
        self._nonce = secrets.token_hex(8)  # so that no user can forge a token

    def keep(self, value: Any) -> str:
        self._kept.append(str(value) if isinstance(value, Undefined) else value)
        return f"<{self._nonce}:{len(self._kept) - 1}>"

    def parts(self, value: Any) -> Iterator[str | Quote | Table | Chart]:
        if isinstance(value, Figure):
            yield phrases.quote(value)
        elif isinstance(value, Quote | Table | Chart):
            yield value
        elif isinstance(value, tuple | list):
            for part in value:
                yield from self.parts(part)
        elif value is not None:
            text = tokens_of(value) if isinstance(value, str) else str(value)
            for at, piece in enumerate(re.split(rf"<{self._nonce}:(\d+)>", text)):
                yield from self.parts(self._kept[int(piece)]) if at % 2 else filter(None, [piece])

    def text(self, value: Any) -> list[str | Quote]:
        return [part for part in self.parts(value) if isinstance(part, str | Quote)]

    def joined(self, pieces: Iterable[str]) -> Words:
        tokens = "".join(map(tokens_of, pieces))
        return self._words(as_string(self.text(tokens)), tokens)

    def worded(self, value: Any) -> Any:
        """A figure or a phrase as its words, in place of Python's description of it."""
        return self.joined([self.keep(value)]) if isinstance(value, Figure | Quote) else value

    def phrase(self, wording: Callable[[Figure], Any]) -> Callable[[Figure], Words]:
        return lambda figure: self.joined([self.keep(wording(figure))])

    def on_text(self, filter: Callable[..., Any]) -> Callable[..., Any]:
        """A filter that works on the words. Figures stay figures if it leaves theirs alone."""

        @wraps(filter)
        def applied(*args: Any, **options: Any) -> Any:
            given = args if "attribute" in options else tuple(map(self._all_worded, args))
            result = filter(*given, **options)
            if not isinstance(result, str) or not any(isinstance(arg, Words) for arg in given):
                return result
            at = next(at for at, arg in enumerate(given) if isinstance(arg, Words))
            try:
                tokens = filter(*given[:at], tokens_of(given[at]), *given[at + 1 :], **options)
                kept = as_string(self.text(tokens)).split() == result.split()
            except (TypeError, ValueError, IndexError):  # the filter broke a token
                kept = False
            return self._words(result, tokens) if kept else str(result)

        return applied

    def _all_worded(self, value: Any) -> Any:
        is_list = type(value) in (list, tuple) or isinstance(value, Iterator)
        return [self.worded(each) for each in value] if is_list else self.worded(value)

    @staticmethod
    def _words(text: str, tokens: str) -> Words:
        words = Words(text)
        words._tokens = tokens
        return words
