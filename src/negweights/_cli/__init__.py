"""The `negweights` command. Each subcommand turns flags into a public call, and that into text."""

import gc
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Annotated, Any

import typer

from negweights._base.extras import name_and_version
from negweights._cli.faults import reporting_faults
from negweights._cli.flags import option, with_groups

_NAMES = ("sample", "check", "solve", "count", "audit", "stress")


class _Command(typer.core.TyperCommand):
    def get_help_option(self, ctx: Any) -> Any:
        flag: Any = super().get_help_option(ctx)
        flag.metavar = ""  # or Typer prints <bool> after it
        return flag


@cache
def _command(name: str) -> Any:
    function = getattr(import_module(f"{__name__}.{name}"), name)
    alone = typer.Typer(add_completion=False)
    alone.command(cls=_Command)(reporting_faults(with_groups(function)))
    command = typer.main.get_command(alone)
    for argument in (each for each in command.params if each.param_type_name == "argument"):
        vars(argument)["display_type_rich"] = lambda ctx: None  # or Typer prints <list[str]>
    return command


class _LazyCommands(Mapping[str, Any]):
    """Only the command that runs is imported, which halves the time to start."""

    def __getitem__(self, name: str) -> Any:
        if name not in _NAMES:
            raise KeyError(name)
        return _command(name)

    def __iter__(self) -> Iterator[str]:
        return iter(_NAMES)

    def __len__(self) -> int:
        return len(_NAMES)


class _Group(typer.core.TyperGroup, _Command):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings | {"commands": _LazyCommands()})


app = typer.Typer(
    cls=_Group,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(name_and_version())
        raise typer.Exit


@app.callback()
def _main(
    _: Annotated[bool, option("--version", "Print the version.", callback=_print_version)] = False,
) -> None:
    """Sample, check, count and audit arc weights without negative cycles."""
    gc.enable()  # see __main__.py
