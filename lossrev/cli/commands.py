"""The commands, and the rules that all their flags follow."""

from collections import Counter
from collections.abc import Iterable
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperOption

from lossrev import __version__
from lossrev.figures import Problems, Source

# Each command is the function of its name in a module of this package.
_MODULES = {
    "build": "build",
    "figures": "figures",
    "explain": "figures",
    "audit": "audit",
    "compare": "compare",
    "drivers": "drivers",
    "new": "new",
    "triangle": "triangle",
    "develop": "develop",
    "onlevel": "onlevel",
}


def run_command(args: list[str]) -> None:
    _app(args[:1] if args and args[0] in _MODULES else _MODULES)(args, prog_name="lossrev")


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuses a second value for a flag that takes one: the parser would drop the first."""
        *_, given = self.make_parser(ctx).parse_args(list(args))
        problems = Problems()
        for flag, times in Counter(given).items():
            if times > 1 and isinstance(flag, TyperOption) and not (flag.multiple or flag.is_flag):
                cause = f"is given {'twice' if times == 2 else f'{times} times'}"
                problems.add(Source(flag.opts[0]), f"{cause}, but takes one value")
        problems.raise_any()
        return super().parse_args(ctx, args)


def _app(commands: Iterable[str]) -> typer.Typer:
    """Only the commands that may run are imported."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_lossrev)
    for name in commands:
        command = getattr(import_module(f"lossrev.cli.{_MODULES[name]}"), name)
        summary = " ".join(command.__doc__.partition("\n\n")[0].split())  # or it would be cut short
        # A value to explain may be negative, which must not be taken for an option.
        settings = {"ignore_unknown_options": name == "explain"}
        app.command(cls=_Command, short_help=summary, context_settings=settings)(command)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"lossrev {__version__}")
        raise typer.Exit


def _lossrev(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Rate filings and reserve studies in which every number traces to its inputs.

    Example: lossrev build 2008
    """
