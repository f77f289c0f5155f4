"""A page for each part of the public interface, from the docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import Any

EXAMPLE = re.compile(r"^>>> .*?(?=\n\n|\Z)", re.MULTILINE | re.DOTALL)


def reference_pages() -> dict[str, str]:
    package = import_module("evolab")
    things = {name: getattr(package, name) for name in package.__all__}
    modules = {name: one for name, one in things.items() if isinstance(one, ModuleType)}
    algorithms = {name: one for name, one in things.items() if hasattr(one, "__wrapped__")}
    others = {name: one for name, one in things.items() if name not in modules | algorithms}
    pages = {
        "algorithms": _page("Algorithms", "", "ev", algorithms),
        "functions": _page("Functions and classes", "", "ev", others),
    }
    for name, module in modules.items():
        members = {inner: getattr(module, inner) for inner in _public_names(module)}
        pages[name] = _page(f"ev.{name}", _text(module), f"ev.{name}", members)
    return pages


def _public_names(module: ModuleType) -> list[str]:
    own = [
        name
        for name, one in vars(module).items()
        if getattr(one, "__module__", "") == module.__name__ and not name.startswith("_")
    ]
    return list(getattr(module, "__all__", own))


def _page(title: str, opening: str, prefix: str, members: dict[str, Any]) -> str:
    entries = [part for name, one in members.items() for part in _entry(f"{prefix}.{name}", one)]
    return "\n\n".join([f"# {title}", opening, *entries]) + "\n"


def _entry(name: str, thing: Any, heading: str = "##") -> Iterator[str]:
    yield f"{heading} `{name}`"
    if callable(thing):
        call = f"{name.rpartition('.')[2]}({', '.join(_parameters(thing))})"
        yield f"```python\n{textwrap.fill(call, 72, subsequent_indent='    ')}\n```"
    yield _text(thing)
    for inner, member in vars(thing).items() if inspect.isclass(thing) else ():
        member = getattr(member, "__func__", member)
        if (
            not inner.startswith("_")
            and (inspect.isfunction(member) or isinstance(member, property))
            and member.__doc__
        ):
            yield from _entry(f"{thing.__name__}.{inner}", member, "###")


def _parameters(thing: Any) -> Iterator[str]:
    """With their defaults, and without their types, which would bury them."""
    starred = False
    for one in inspect.signature(thing).parameters.values():
        if one.kind is one.KEYWORD_ONLY and not starred:
            yield "*"
        starred = starred or one.kind in (one.KEYWORD_ONLY, one.VAR_POSITIONAL)
        if one.default is not one.empty:
            yield f"{one.name}={getattr(one.default, '__name__', None) or repr(one.default)}"
        elif one.name != "self":
            yield str(one.replace(annotation=one.empty))


def _text(thing: Any) -> str:
    text = inspect.cleandoc(thing.__doc__ or "")
    return EXAMPLE.sub(lambda example: f"```pycon\n{example[0]}\n```", text)
