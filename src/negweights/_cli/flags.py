"""How the commands declare their options."""

import functools
import inspect
from collections.abc import Callable, Collection
from dataclasses import is_dataclass
from typing import Any

import typer


def option(usage: str, help: str, **settings: Any) -> Any:
    """`usage` has the flags, and then the name of their value if they take one."""
    flags = usage.split()
    metavar = "" if flags[-1].startswith("-") else flags.pop()
    return typer.Option(*flags, metavar=metavar, help=help, **settings)


def panel(title: str) -> Callable[..., Any]:
    """As `option`, for this part of the help."""
    return functools.partial(option, rich_help_panel=title)


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """A parameter that is a dataclass stands for the options that are its fields."""
    own = inspect.signature(command).parameters
    groups = {
        name: inspect.signature(parameter.annotation).parameters
        for name, parameter in own.items()
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)
    }

    @functools.wraps(command)
    def flat(**given: Any) -> None:
        for name, fields in groups.items():
            given[name] = own[name].annotation(**{field: given.pop(field) for field in fields})
        command(**given)

    spread = (each for name in own for each in groups.get(name, {name: own[name]}).values())
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in spread]
    vars(flat)["__signature__"] = inspect.Signature(parameters)
    return flat


def flags_in(context: typer.Context, *panels: str) -> list[str]:
    """The options of these parts of the help that are not at their defaults."""
    return [
        parameter.opts[0]
        for parameter in context.command.params
        if getattr(parameter, "rich_help_panel", None) in panels
        and context.params[parameter.name or ""] != parameter.default
    ]


def flags_given(context: typer.Context, omitted: Collection[str]) -> list[str]:
    """The words of this command line that differ from the defaults."""
    words = []
    for parameter in context.command.params:
        flag, value = parameter.opts[0], context.params[parameter.name or ""]
        if not flag.startswith("-"):
            words.append(value)
        elif flag not in omitted and value != parameter.default:
            if isinstance(value, bool):
                words.append(flag if value else parameter.secondary_opts[0])
            else:
                words += [flag, str(value)]
    return words
