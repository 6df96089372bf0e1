"""Each of a file's triangles in turn. One that cannot be developed does not stop the others."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from lossrev.api.develop.choices import Choices
from lossrev.api.develop.one import Asked, develop_one
from lossrev.api.develop.output import Developed, Name, named, output
from lossrev.api.develop.triangles import amounts_of, split
from lossrev.api.result import Result
from lossrev.figures import InputError, Problem
from lossrev.tables import Table
from lossrev.tables.amounts import Amounts

Said = TypeVar("Said")

_MOST_NAMED = 4  # triangles, where the same is said of them all


def develop_each(
    table: Table, column: str, by: Sequence[str], choices: Choices, asked: Asked
) -> Result:
    parts = split(table, by)
    warnings: dict[Name, list[str]] = {name: [] for name in parts}
    notes: dict[Name, list[str]] = {name: [] for name in parts}
    failed: dict[Name, Sequence[Problem]] = {}
    triangles: dict[Name, Amounts] = {}
    for name, part in parts.items():
        try:
            years = asked.reading.years
            triangles[name] = amounts_of(part, column, warnings[name], asked.through, years)
        except InputError as error:
            failed[name] = error.problems
    developed: dict[Name, Developed] = {}
    for name, own in _choices_of_each(choices, triangles).items():
        try:
            said = warnings[name], notes[name]
            developed[name] = develop_one(parts[name], triangles[name], own, asked, *said)
        except InputError as error:
            failed[name] = error.problems

    def lines(said: Mapping[Name, Iterable[str]]) -> list[str]:
        kept = {name: said[name] for name in developed}
        return [f"{whose}{remark}" for whose, remark in _whose(kept, by, developed)]

    if not developed:
        each = _whose(failed, by, parts)
        raise InputError(Problem(problem.source, whose + problem.cause) for whose, problem in each)
    left_out = [
        f"{named(by, name)} is left out: {problem}"
        for name in parts
        for problem in failed.get(name, ())
    ]
    if failed:
        left_out.append(
            f"{len(failed)} of the {len(parts)} triangles could not be developed; as a flag holds "
            "for every triangle, choose one with --where before you give it a factor"
        )
    return Result(
        output(by, list(parts), developed, asked.simulation),
        [*map(str, table.problems.warnings), *lines(warnings), *left_out],
        [*map(str, table.problems.notes), *lines(notes)],
    )


def _choices_of_each(choices: Choices, triangles: Mapping[Name, Amounts]) -> dict[Name, Choices]:
    """A link or an age need not be in every triangle. One that is in none is left to be refused."""

    def fitting(
        has: Mapping[Name, Collection[Said]], given: Iterable[Said]
    ) -> dict[Name, list[Said]]:
        nowhere = [each for each in given if not any(each in own for own in has.values())]
        return {name: [*own, *nowhere] for name, own in has.items()}

    links = {
        name: [link for link in choices.excluded if link.is_in(each.rows)]
        for name, each in triangles.items()
    }
    ages = {
        name: {age for row in each.rows.values() for age in list(row)[:-1]} & {*choices.selected}
        for name, each in triangles.items()
    }
    excluded, selected = fitting(links, choices.excluded), fitting(ages, choices.selected)
    return {
        name: replace(
            choices,
            excluded=excluded[name],
            selected={age: choices.selected[age] for age in selected[name]},
        )
        for name in triangles
    }


def _whose(
    said: Mapping[Name, Iterable[Said]], by: Sequence[str], every: Collection[Name]
) -> Iterator[tuple[str, Said]]:
    """Each remark once, after the names of the triangles that it is about."""
    names: dict[Said, list[Name]] = {}
    for name, remarks in said.items():
        for remark in dict.fromkeys(remarks):
            names.setdefault(remark, []).append(name)
    for remark, own in names.items():
        is_all = len(own) == len(every) > _MOST_NAMED
        whose = "every triangle" if is_all else "; ".join(named(by, name) for name in own)
        yield f"{whose}: " if whose else "", remark
