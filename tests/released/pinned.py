"""Reading the pins, and describing the present code in their terms."""

import argparse
import hashlib
import inspect
import json
from pathlib import Path

import fjscore

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
FILES = HERE / "files"


def pins(name):
    return load(HERE / "pins" / f"{name}.json")


def load(path):
    return json.loads(path.read_bytes())


def lines_of(data):
    return [json.loads(line) for line in data.splitlines()]


def assert_keeps(now, released, place="it"):
    """Objects may gain keys. All else is as it was, and lists keep their length and order."""
    if isinstance(released, dict):
        assert isinstance(now, dict), f"{place} is no longer an object"
        for key, value in released.items():
            assert key in now, f"{place} has lost {key!r}"
            assert_keeps(now[key], value, f"{place}.{key}")
    elif isinstance(released, list):
        assert isinstance(now, list | tuple), f"{place} is no longer a list"
        assert len(now) == len(released), f"{place} has changed its length"
        for at, value in enumerate(released):
            assert_keeps(now[at], value, f"{place}[{at}]")
    else:
        same = now == released and isinstance(now, bool) == isinstance(released, bool)
        assert same, f"{place} was {released!r}, and is {now!r}"


def as_set(names):
    """A form in which ``assert_keeps`` allows more."""
    return dict.fromkeys(map(str, names), True)


def digest(instance):
    text = json.dumps(fjscore.to_dict(instance), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def signature(function):
    return [
        {"name": p.name, "kind": p.kind.name}
        | ({} if p.default is p.empty else {"default": p.default})
        for p in inspect.signature(function).parameters.values()
    ]


def parameters(given):
    return {
        p.name: {"type": type(p.default).__name__, "default": p.default}
        | ({"choices": as_set(p.choices)} if p.choices else {})
        | ({} if p.low is None else {"range": [p.low, p.high]})
        for p in given
    }


def assert_keeps_parameters(given, released):
    """A range may widen."""
    now = parameters(given)
    for name, was in released.items():
        assert_keeps(now, {name: {key: was[key] for key in was.keys() - {"range"}}})
        if "range" in was:
            low, high = now[name]["range"]
            assert low <= was["range"][0] and was["range"][1] <= high, name


def arguments(parser):
    """Flags by each of their spellings, other arguments by their place, and subcommands."""
    found, place = {}, 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            found["commands"] = {name: arguments(own) for name, own in action.choices.items()}
            continue
        about = {
            "values": 1 if action.nargs is None else action.nargs,
            "repeats": isinstance(action, argparse._AppendAction),
            "default": action.default,
            "number": action.type.__name__ if action.type in (int, float) else None,
        }
        if action.choices:
            about["choices"] = as_set(action.choices)
        if not action.required:
            about["optional"] = True
        place += not action.option_strings
        found |= dict.fromkeys(action.option_strings or [f"argument {place}"], about)
    return found


def required(found):
    return {name for name, about in found.items() if name != "commands" and "optional" not in about}
