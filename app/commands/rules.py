"""`topline rules`: list the rulebook, or show one rule at work."""

import argparse
import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from topline.commands.options import add_pipeline_options, pipeline_options, write_output
from topline.core.errors import InputError
from topline.core.sentence import Sentence
from topline.exports.columns import columns, printable
from topline.exports.table import labels_and_sizes
from topline.frontend.syntax.classes import bundled_classes
from topline.frontend.syntax.joints import CUES
from topline.pipeline import Pipeline
from topline.prosody.rulebook.analysis import ATTRIBUTES, FEATURES
from topline.prosody.rulebook.book import NAME, Rulebook
from topline.prosody.rulebook.measures import MEASURES
from topline.prosody.rulebook.record import STAGES, Rule

_SHOWN_MEMBERS = 12
_WIDTH = 100
_HEADING = """# Every rule

`topline rules -f markdown` writes this page. [The rulebook](rules.md) explains it.

"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", nargs="?", metavar="ID", help="show this rule; default: list all")
    parser.add_argument("text", nargs="?", metavar="TEXT", help="default: the rule's example")
    parser.add_argument("-f", "--format", choices=("table", "json", "markdown"), default="table")
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    parser.add_argument("--stage", choices=STAGES, help="list only this stage's rules")
    text = "list the word classes, features, attributes and measures that a rule can name"
    parser.add_argument("--terms", action="store_true", help=text)
    add_pipeline_options(parser)


def run(arguments: argparse.Namespace) -> None:
    options = pipeline_options(arguments)
    book = Pipeline(**options)._book
    if arguments.terms:
        if arguments.id or arguments.format == "json":
            raise InputError("--terms lists no rules; give it without an ID or -f json")
        write_output(arguments.output, _terms(book, arguments.format))
        return
    rules = [book[arguments.id]] if arguments.id else list(book.rules.values())
    rules.sort(key=lambda rule: STAGES.index(rule.stage))
    rules = [rule for rule in rules if arguments.id or arguments.stage in (None, rule.stage)]
    records: list[dict[str, Any]] = [rule.described() | {"on": bool(rule.weight)} for rule in rules]
    if arguments.format == "json":
        lines = [json.dumps(records, indent=1, ensure_ascii=False) + "\n"]
    elif arguments.format == "markdown":
        lines = [_HEADING, *_pages(records), "## Terms\n\n", *_terms(book, "markdown")]
    elif arguments.id:
        lines = list(_one(rules[0], arguments.text, options))
    else:
        rows = [
            [r["id"] + " (off)" * (not r["on"]), r["stage"], r["source"], r["does"]]
            for r in records
        ]
        lines = [columns([["rule", "stage", "source", "does"], *rows])]
    write_output(arguments.output, lines)


def _one(rule: Rule, text: str | None, options: Mapping[str, Any]) -> Iterator[str]:
    record = rule.described()
    text = text or record["example"]
    record["patterns"] = "\n".join(record["patterns"]) if rule.when else ""
    for name, value in record.items():
        for number, line in enumerate(str(value or "").replace("\n\n", " ¶ ").splitlines()):
            lead = f"{'' if number else name.replace('_', '-'):17}"
            yield (
                textwrap.fill(
                    printable(line), _WIDTH, initial_indent=lead, subsequent_indent=" " * 17
                )
                + "\n"
            )
    if not text:
        yield f'\nIt has no example. To see it at work: topline rules {rule.id} "TEXT"\n'
        return

    def read(weight: float) -> list[Sentence]:
        constants = {**options["constants"], f"{NAME}.{rule.id}": weight}
        return Pipeline(**{**options, "constants": constants}).analyze(text)

    on, off = (labels_and_sizes(read(weight)) for weight in (rule.weight or 1.0, 0.0))
    rows = [["", "word", "with it", *[""] * (len(on[0]) - 2), "without", *[""] * (len(on[0]) - 2)]]
    for number, (own, other) in enumerate(zip(on, off, strict=True)):
        rows.append(["*" * (own != other), own[0] if number else "", *own[1:], *other[1:]])
    yield f"\n{columns(rows)}"
    if on == off:
        yield "It changes nothing in this text, under these methods.\n"


def _pages(records: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    for stage in dict.fromkeys(record["stage"] for record in records):
        names = ("id", "matches", "does", "source", "example")
        rows = [
            [f"`{r['id']}`", *(r[name] for name in names[1:])]
            for r in records
            if r["stage"] == stage
        ]
        for row, record in zip(rows, (r for r in records if r["stage"] == stage), strict=True):
            row[1] = f"`{row[1]}`" if row[1].startswith(tuple(record["patterns"])) else row[1]
            row[4] = row[4].replace("\n\n", " ¶ ").replace("*", r"\*").replace("#", r"\#")
        yield f"## {stage.title()}\n\n{_markdown([['Rule', *map(str.title, names[1:])], *rows])}\n"


def _terms(book: Rulebook, form: str) -> Iterator[str]:
    classes: dict[str, list[str]] = {}
    for name, own in (*book.classes, *bundled_classes().items()):
        classes.setdefault(name, []).extend(sorted(own.members, key=lambda key: (len(key), key)))
    values = {name: own.values for name, own in ATTRIBUTES.items()}
    values["cue"] = [cue.replace(" ", "-") for cue in CUES]
    tables = {
        "Feature": [[f":{name}", own.meaning] for name, own in FEATURES.items()],
        "Attribute": [
            [f"{name}=", ": ".join(filter(None, (own.meaning, " ".join(values[name]))))]
            for name, own in ATTRIBUTES.items()
        ],
        "Measure": [[name, own.meaning] for name, own in MEASURES.items()],
        "Class": [[f"<{name}>", _some(members)] for name, members in classes.items()],
    }
    for title, rows in tables.items():
        if form == "markdown":
            yield _markdown([[title, "Is"], *([f"`{name}`", text] for name, text in rows)]) + "\n"
        else:
            yield columns([[title.lower(), ""], *rows]) + "\n"


def _some(members: Sequence[str]) -> str:
    if len(members) <= 2 * _SHOWN_MEMBERS:
        return " ".join(members)
    step = len(members) // (2 * _SHOWN_MEMBERS)
    return f"{' '.join(members[::step][:_SHOWN_MEMBERS])} … ({len(members):,} in all)"


def _markdown(rows: Sequence[Sequence[str]]) -> str:
    lines = [
        "| " + " | ".join(printable(cell).replace("|", r"\|") for cell in row) + " |\n"
        for row in rows
    ]
    return "".join([lines[0], "|---" * len(rows[0]) + "|\n", *lines[1:]])
