"""Which date a run is valued at: its column's, then --valued, its title's, and its name's."""

from collections.abc import Sequence
from datetime import date

from lossrev.figures import Source, refusal
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.lossruns.run import Run
from lossrev.lossruns.titles import date_in_name, doubt_of


def dated(files: Sequence[Sequence[Run]], rules: Rules, problems: ClaimProblems) -> list[Run]:
    """Snapshots, each with a column of valuation dates."""
    given = iter(_given(files, rules))
    runs = []
    for run in (run for file in files for run in file):
        if "valuation_date" in run.rows.columns:
            if run.title and not run.rows["valuation_date"].is_in(run.title.days).any():
                _warn_of_title(run, "its column of valuation dates", problems)
            runs.append(run)
            continue
        if day := next(given, None):
            if run.title and day not in run.title.days:
                _warn_of_title(run, f"--valued {day}", problems)
        else:
            day = _own_date(run, rules, problems)
        runs.append(run._replace(rows=run.rows.with_columns(valuation_date=day)))
    return runs


def _given(files: Sequence[Sequence[Run]], rules: Rules) -> Sequence[date]:
    """--valued for each run with no column: one for each of them, or for each workbook."""
    undated = [sum("valuation_date" not in run.rows.columns for run in file) for file in files]
    counts = [count for count in undated if count]
    if len(rules.valued) in (0, sum(counts)):
        return rules.valued
    if len(rules.valued) == len(counts):
        return [day for day, count in zip(rules.valued, counts, strict=True) for _ in range(count)]
    runs = (run for file in files for run in file)
    if not counts and {*rules.valued} == {
        d for r in runs for d in r.rows["valuation_date"].unique()
    }:
        return ()
    cause = (
        "give it once for each file that has no column of valuation dates, in their order: "
        f"{sum(counts)} expected, {len(rules.valued)} given"
    )
    raise refusal(Source("--valued"), cause)


def _warn_of_title(run: Run, used: str, problems: ClaimProblems) -> None:
    assert run.title
    source = Source(run.name, run.title.line)
    problems.caution(
        f"{source}: the title's valuation date is {run.title.text}, but {used} is used"
    )


def _own_date(run: Run, rules: Rules, problems: ClaimProblems) -> date:
    title, name = run.title, date_in_name(run.name, rules.reading.date_order)
    if title and title.days[1:] and name and not {*title.days} & {*name.days}:
        problems.caution(f"{Source(run.name, title.line)}: {doubt_of(title.text, title.days)}")
        title = None
    if not (stated := title or name):
        cause = (
            "no column 'valuation_date'; pass --column valuation_date=HEADING, or --valued DATE "
            "once for each file, or --transactions if each row is a payment"
        )
        raise refusal(Source(run.name), cause)
    day, *others = [day for day in stated.days if name and day in name.days] or stated.days
    if others:
        raise refusal(Source(run.name, stated.line or None), doubt_of(stated.text, stated.days))
    by = "title" if title else "name"
    problems.notes.append(f"{run.name} is taken to be valued at {day}, by its {by}")
    if name and day not in name.days:
        cause = f"its title's valuation date, {day}, is used, but its name has {name.text}"
        problems.caution(f"{run.name}: {cause}")
    return day


def last_valuation(runs: Sequence[Run], rules: Rules, problems: ClaimProblems) -> date | None:
    """Of transactions, if their titles give it."""
    titled = [(run.title.days, run) for run in runs if run.title]
    if not titled:
        return None
    days, run = max(titled, key=lambda each: each[0])
    if rules.valued and max(rules.valued) not in days:
        _warn_of_title(run, f"--valued {max(rules.valued)}", problems)
    if days[1:] and run.title and not rules.valued:
        problems.caution(f"{Source(run.name, run.title.line)}: {doubt_of(run.title.text, days)}")
    return None if days[1:] else days[0]
