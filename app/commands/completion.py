"""`topline completion`: a script with which a shell completes commands, flags and names."""

import argparse
import importlib

import shtab

from topline.commands.arguments import add_force_option
from topline.core import registry

_FILES = ("FILE", "FOLDER", "PATH", "CORPUS", "RECORDING", "INPUT", "OUTPUT")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "fish", "tcsh"))


def run(arguments: argparse.Namespace) -> None:
    parser = argparse.ArgumentParser(prog="topline")
    commands = parser.add_subparsers(dest="command")
    for name, (module_name, summary) in arguments.commands.items():
        command = commands.add_parser(name, help=summary, description=summary)
        importlib.import_module(f"topline.commands.{module_name}").configure(command)
        _add_hints(command)
    print(shtab.complete(parser, arguments.shell))


def _add_hints(parser: argparse.ArgumentParser) -> None:
    add_force_option(parser)
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for inner in action.choices.values():
                _add_hints(inner)
        elif action.dest in registry.NOUNS and action.option_strings:
            action.choices = registry.names(action.dest)
        elif isinstance(action.choices, dict):  # which shtab 1.14.0 takes for subcommands
            action.choices = list(action.choices)
        elif any(word in str(action.metavar or action.dest).upper() for word in _FILES):
            vars(action)["complete"] = shtab.FILE
