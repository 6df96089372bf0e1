"""A topic is a package that owns all that is about it, and a flow puts topics in order.

| Module | Holds |
|---|---|
| inputs.py | `TOPIC`, and the topic's tables |
| calculation.py | `calculate`, which returns the topic's result, or None if it has none |
| sheets.py | `exhibits` |
| checks.py | `guard`, for what every run refuses or warns of, and `relations`, for the audit |
| next_year.py | `roll`, if rolling forward is more than its declarations say |
| paragraph.md.j2 | its part of the narrative, unless the narrative's template has it |

The last three are optional. Each function names what it takes: `book`, `folder`, `settings`,
`own_lines`, the first topic's result, its own, and those of the topics that the flow lists for it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from functools import cached_property
from importlib import import_module
from importlib.resources import files
from importlib.util import find_spec
from itertools import islice
from typing import Any

from lossrev.figures import Figure, Ledger, Source, record
from lossrev.folder.declaring import DataTable, Keys, Text, UsedWith
from lossrev.folder.folder import Folder
from lossrev.folder.own_lines import OwnLines
from lossrev.folder.sections import Section

PARTS = {"sheets": "exhibits", "checks": "relations", "next_year": "roll"}


@record
class Topic:
    title: str
    section: Any = None  # the type of its table in filing.toml, which has the topic's name
    each: str = ""  # as for a declared key
    optional: bool = False  # without its table in filing.toml, the topic is left out
    top_level: type[Section] | None = None  # or else its keys and tables at the top of that file
    exhibits: Mapping[str, str] = field(default_factory=dict)  # usual names, by key of [exhibits]
    filed: Sequence[str] = ("*",)  # patterns of its figures that are filed; the rest are workings
    supporting: bool = False  # on an exhibit that it shares, its sheets come last
    of_one_year: Sequence[str] = ()  # patterns of ids whose selected values do not hold next year
    # In place of `exhibits`: titles by key, of those that are numbered unless they are named.
    numbered: Mapping[str, str] = field(default_factory=dict)

    @property
    def exhibit_keys(self) -> set[str]:
        return {*self.exhibits, *self.numbered}


class Flow:
    """Topics in order, each with the earlier ones whose results it takes."""

    def __init__(self, package: str, /, **takes: Sequence[str]) -> None:
        self.package, self.takes = package, takes
        self.topics: dict[str, Topic] = {}
        self.owners: dict[DataTable, str] = {}
        for name, earlier in takes.items():
            if late := set(earlier) - set(self.topics):
                raise ValueError(f"{name} takes {', '.join(late)}, which must come before it")
            inputs = import_module(f"{package}.{name}.inputs")
            taken = {key for each in self.topics.values() for key in each.exhibit_keys}
            if twice := taken & inputs.TOPIC.exhibit_keys:
                raise ValueError(f"{name} has an earlier topic's exhibit key: {', '.join(twice)}")
            self.topics[name] = inputs.TOPIC
            for table in (each for each in vars(inputs).values() if isinstance(each, DataTable)):
                self.owners.setdefault(table, name)

    @property
    def tables(self) -> list[DataTable]:
        return list(self.owners)

    @property
    def numbered(self) -> dict[str, str]:
        return {key: title for t in self.topics.values() for key, title in t.numbered.items()}

    @cached_property
    def settings(self) -> Any:
        """The model of filing.toml: every topic's keys together."""
        topics = self.topics.items()
        keys = {
            name: (topic.section, Keys(topic.title, optional=topic.optional, each=topic.each))
            for name, topic in topics
            if topic.section
        }
        usual = {
            key: (str, Text(topic.title, default=name, example=f'"{name}"'))
            for _, topic in topics
            for key, name in topic.exhibits.items()
        }
        for key, title in self.numbered.items():
            usual[key] = (str, Text(title, default="", example='"Table 7"'))
        if usual:
            names = _section("Exhibits", [Section], usual)
            label = "Other names for the exhibits"
            keys["exhibits"] = (names, Keys(label, default=names.model_construct()))
        return _section("Settings", [t.top_level for _, t in topics if t.top_level], keys)

    def run(self, book: Ledger, folder: Folder, settings: Any, own_lines: OwnLines) -> "Results":
        results = Results(self, folder, settings, own_lines)
        for table, name in self.owners.items():
            self._refuse_if_unread(table, name, results)
        for name, topic in self.topics.items():
            if topic.section and results.settings_of(name) is None:
                results.by_topic[name] = None
                continue
            exhibit = next((getattr(settings.exhibits, key) for key in topic.exhibits), "")
            exhibit = exhibit or next(iter(topic.numbered), "")
            calculate = import_module(f"{self.package}.{name}.calculation").calculate
            own = book.within("", exhibit=exhibit)
            before = len(book.figures)
            results.by_topic[name] = results.call(name, calculate, book=own)
            results.figures[name] = dict(islice(book.figures.items(), before, None))
            if guard := results.function(name, "checks", "guard"):
                results.call(name, guard, book=own)
        return results

    def paragraphs(self) -> dict[str, str]:
        """Template text, by topic. Within it, the topic's result goes by the topic's name."""
        return {
            name: f"{{% if filing.{name} %}}{{% set {name} = filing.{name} %}}\n"
            f"{file.read_text('utf-8')}\n{{% endif %}}\n"
            for name in self.topics
            if (file := files(f"{self.package}.{name}") / "paragraph.md.j2").is_file()
        }

    def used_with(self, table: DataTable) -> UsedWith | None:
        name = self.owners[table]
        if table.used_with or not self.topics[name].optional:
            return table.used_with
        return UsedWith(f"{'an' if name[0] in 'aeiou' else 'a'} [{name}] table", bool)

    def _refuse_if_unread(self, table: DataTable, name: str, results: "Results") -> None:
        """A table that filing.toml does not ask for would mislead whoever filled it in."""
        folder, needs = results.folder, self.used_with(table)
        rows = folder.table(table, needed=False)
        if rows and needs and not needs.holds(results.settings_of(name)):
            cause = f"nothing reads this file unless filing.toml has {needs.words}"
            folder.problems.add(Source(rows.file), cause)


class Results:
    """Every topic's result. A topic that the folder lacks has None."""

    def __init__(self, flow: Flow, folder: Folder, settings: Any, own_lines: OwnLines) -> None:
        self.flow, self.folder, self.settings, self.own_lines = flow, folder, settings, own_lines
        self.by_topic: dict[str, Any] = {}
        self.figures: dict[str, dict[str, Figure]] = {}  # by topic, then id

    def settings_of(self, name: str) -> Any:
        return getattr(self.settings, name) if self.flow.topics[name].section else self.settings

    def call(self, name: str, function: Any, **given: Any) -> Any:
        """Call one of a topic's functions with what it names."""
        within_reach = (next(iter(self.flow.topics)), *self.flow.takes[name], name)
        offered = {topic: self.by_topic[topic] for topic in within_reach if topic in self.by_topic}
        offered |= {"folder": self.folder, "settings": self.settings_of(name), **given}
        offered["own_lines"] = self.own_lines
        wanted = function.__code__.co_varnames[: function.__code__.co_argcount]
        if lacking := [each for each in wanted if each not in offered]:
            raise TypeError(f"{function.__module__} takes {lacking}: list it for {name} in flow.py")
        return function(**{each: offered[each] for each in wanted})

    def function(self, name: str, part: str, function: str) -> Any:
        """None if the topic has no result or no such function. Parts load only when wanted."""
        module = f"{self.flow.package}.{name}.{part}"
        if self.by_topic[name] is None or not (part == "sheets" or find_spec(module)):
            return None
        found = import_module(module)
        return getattr(found, function, None) if part == "checks" else getattr(found, function)

    def each(self, part: str, **given: Any) -> Iterator[Any]:
        """What one part of every topic returns."""
        topics = self.flow.topics
        for name in sorted(topics, key=lambda name: part == "sheets" and topics[name].supporting):
            if function := self.function(name, part, PARTS[part]):
                yield self.call(name, function, **given)


def _section(name: str, bases: Sequence[type], keys: Mapping[str, tuple[Any, Any]]) -> Any:
    annotations = {key: annotation for key, (annotation, _) in keys.items()}
    body = {key: declared for key, (_, declared) in keys.items()}
    metaclass: Any = type(Section)
    namespace = {"__module__": __name__, "__annotations__": annotations, **body}
    return metaclass(name, tuple(bases), namespace)
