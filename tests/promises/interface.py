"""Lists all that a program or a notebook can call, in a line for each name.

A line has a name, then its parameters if it is called, then an arrow and what it offers: the public
classes of its result, a table's columns, or what may follow an option. A member that a class on the
arrow's right already lists is left out. A result's other members follow the name that gives it.
"""

import argparse
import contextlib
import dataclasses
import inspect
import re
import sys
from inspect import Parameter

import linefish as lf
from linefish import cli
from linefish.teaching.exercises import exercise
from linefish.teaching.widgets import explorer
from tests.promises.compatible import NOT_CALLED, Entry, look_up

_WORDS = {"a whole number": "2", "a decimal": "2.5", "a pair": "a=b", "text": "x"}


def describe():
    """The interface of the linefish that is imported, by name."""
    return {**library(lf, "lf"), **commands(cli._parser(), "linefish"), **_tables(), **_course()}


def library(package, name):
    """The public names of a package and its modules, and their members."""
    things, homes, entries = dict(_public(package, name)), {}, {}
    for name, thing in things.items():
        if inspect.isclass(thing):
            homes.setdefault(thing, []).append(name)

    def ours(kind):
        return kind.__module__.partition(".")[0] == package.__name__

    def add(name, thing, within=()):
        own = inspect.isclass(thing)
        kinds = [thing] if own else [kind for kind in _given(thing) if ours(kind)]
        offers = [
            home
            for kind in kinds
            for base in kind.__mro__
            for home in homes.get(base, [base.__name__] if issubclass(base, Exception) else [])
            if home != name
        ]
        entries[name] = Entry(_parameters(thing), tuple(dict.fromkeys(offers)))
        for kind in kinds:
            if (own or kind not in homes) and kind not in within:
                for member, value in _members(kind, filter(ours, kind.__mro__)).items():
                    add(f"{name}.{member}", value, (*within, kind))

    for name, thing in things.items():
        add(name, thing)
    for name in sorted(entries, key=len, reverse=True):
        entry = entries.pop(name)
        if look_up(entries, name) != entry:
            entries[name] = entry
    return dict(sorted(entries.items()))


def _public(module, prefix):
    """A module's `__all__`, or else the functions, classes and constants that it defines."""
    defined = [
        name
        for name, thing in vars(module).items()
        if getattr(thing, "__module__", None) == module.__name__
        or (name.isupper() and re.search(rf"(?m)^{name}\b", inspect.getsource(module)))
    ]
    for name in getattr(module, "__all__", defined):
        if not name.startswith("_"):
            thing = getattr(module, name)
            yield f"{prefix}.{name}", thing
            if inspect.ismodule(thing):
                yield from _public(thing, f"{prefix}.{name}")


@dataclasses.dataclass
class _Field:
    annotation: object
    module: str


def _members(kind, bases):
    """Methods, properties and fields, with those that `__init__` sets."""
    members = {}
    for base in reversed(list(bases)):
        hints = dict(inspect.get_annotations(base))
        if inspect.isfunction(start := vars(base).get("__init__")):
            with contextlib.suppress(OSError):  # a dataclass writes its own, which has no source
                hints |= dict.fromkeys(re.findall(r"self\.(\w+) = ", inspect.getsource(start)))
        members |= {name: getattr(kind, name) for name in vars(base) if hasattr(kind, name)}
        members |= {name: _Field(hint, base.__module__) for name, hint in hints.items()}
    return {name: value for name, value in members.items() if name[0] != "_" or name == "__call__"}


def _given(thing):
    """The classes named in the annotation of a field, or of what a function returns."""
    thing = getattr(thing, "fget", getattr(thing, "func", thing))
    if inspect.isroutine(thing):
        thing = _Field(inspect.get_annotations(thing).get("return"), thing.__module__)
    if not isinstance(thing, _Field):
        return []
    # An import that is only for the type checker leaves no name in the module itself.
    package = thing.module.partition(".")[0]
    others = sorted(name for name in sys.modules if name.startswith(f"{package}."))
    spaces = [vars(sys.modules[name]) for name in (thing.module, *others)]
    words = re.findall(r"(?<!pd\.)\b[A-Z_]\w+", str(thing.annotation))
    found = [next((space[word] for space in spaces if word in space), None) for word in words]
    return [kind for kind in found if inspect.isclass(kind)]


def _parameters(thing):
    if not callable(thing):
        return None
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return "(*args)"
    parameters = inspect.signature(thing).parameters.values()
    if any(p.name.startswith("_") and p.default is p.empty for p in parameters):
        return NOT_CALLED
    public = [p.replace(annotation=p.empty) for p in parameters if not p.name.startswith("_")]
    # A default such as <factory> or <function f at 0x7f> becomes text that stays the same.
    return re.sub(r"=(<[^>]*?)( at 0x\w+)?>", r'="\1>"', str(inspect.Signature(public)))


def _required(by_place=(), by_name=()):
    places = [Parameter(name, Parameter.POSITIONAL_ONLY) for name in by_place]
    return str(inspect.Signature(places + [Parameter(n, Parameter.KEYWORD_ONLY) for n in by_name]))


def commands(parser, name):
    """Each command with the arguments that it needs, and each option with what it takes."""
    needed = [action for action in parser._actions if action.required]
    places = [action.dest for action in needed if not action.option_strings]
    entries = {name: Entry(_required(places, [a.dest for a in needed if a.option_strings]))}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command, below in action.choices.items():
                entries |= commands(below, f"{name} {command}")
        for flag in action.option_strings or [action.dest]:
            entries[f"{name} {flag}"] = Entry(offers=tuple(_takes(action)))
    return entries


def _takes(action):
    if action.nargs in (0, "?", "*"):
        yield "nothing"
    if action.nargs != 0 and action.choices:
        yield from map(str, action.choices)
    elif action.nargs != 0:
        for what, word in _WORDS.items():
            with contextlib.suppress(ValueError, argparse.ArgumentTypeError):
                (action.type or str)(word)
                yield what
    if action.nargs in ("+", "*"):
        yield "several"
    if action.default not in (None, [], argparse.SUPPRESS):
        yield f"by default {action.default}"


def _tables():
    entries = {}
    for name in lf.datasets.catalogue().index:
        table = lf.datasets.load(name)
        index = [f"index {level}" for level in table.index.names if level]
        entries[f"data {name}"] = Entry(offers=(*index, *map(str, table.columns)))
    return entries


def _course():
    explorers = {f"explorer {name}": Entry() for name in explorer.catalogue()}
    return explorers | {
        f"exercise {key}": Entry(_required(by_name=question.answers()))
        for key, question in exercise.catalogue().items()
    }
