"""``fjscore generate``"""

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any

from fjscore.cli.output import check_target, save, tell
from fjscore.explain import describe
from fjscore.formats.errors import flag
from fjscore.formats.json.instance import instance_text
from fjscore.generate import SCHEMES, generate
from fjscore.search.registry import Parameter


def add_arguments(parser: ArgumentParser) -> None:
    schemes = parser.add_subparsers(title="schemes", dest="scheme", required=True)
    for scheme in SCHEMES.values():
        own = schemes.add_parser(
            scheme.name, help=scheme.title, description=scheme.explanation, epilog=scheme.citation
        )
        for parameter in scheme.parameters:
            own.add_argument(flag(parameter.name), **_flag_settings(parameter))
        own.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
        own.add_argument("--output", type=Path, metavar="OUT.json", help="default: print it")
    parser.set_defaults(run=run)


def _flag_settings(parameter: Parameter) -> dict[str, Any]:
    explained = f"{parameter.title}. {parameter.help} Default {parameter.default}."
    settings = {"default": parameter.default, "help": explained.replace("%", "%%")}
    if isinstance(parameter.default, bool):
        return settings | {"action": BooleanOptionalAction}
    if parameter.choices:
        return settings | {"choices": parameter.choices}
    return settings | {"type": type(parameter.default), "metavar": "N"}


def run(arguments: Namespace) -> int:
    if arguments.output:
        check_target(arguments.output)
    parameters = {p.name: getattr(arguments, p.name) for p in SCHEMES[arguments.scheme].parameters}
    instance = generate(arguments.scheme, arguments.seed, **parameters)
    if arguments.output:
        save(arguments.output, instance_text(instance).encode())
        tell(f"Saved {arguments.output}: {describe.summary(instance)}.")
    else:
        sys.stdout.write(instance_text(instance))
    return 0
