"""`topline say` where the output is an M4B or a folder of chapters."""

import argparse
import os
import sys
from dataclasses import replace
from pathlib import Path

from topline.commands import options
from topline.core.errors import InputError
from topline.inputs.chapters import chosen
from topline.inputs.document import Document

MOST_USUAL_JOBS = 8
"""One process analyses the text, and keeps no more than about so many busy."""


def is_wanted(arguments: argparse.Namespace) -> bool:
    """Whether the output is an M4B, or a folder: one that exists, or is named as one."""
    output = arguments.output
    if output in (None, "", "-"):
        return False
    if _is_m4b(output) or output.endswith(("/", os.sep)):
        return True
    is_new = not (os.path.lexists(output) or Path(output).suffix or arguments.format)
    return arguments.input is not None and (os.path.isdir(output) or is_new)


def run(arguments: argparse.Namespace, cores: int) -> None:
    from topline.audiobook.book import Book, write_folder, write_m4b

    output, settings = arguments.output, options.pipeline_options(arguments)
    jobs = arguments.jobs or min(cores, MOST_USUAL_JOBS)
    if _is_m4b(output) and arguments.format:
        raise InputError(f"an M4B cannot hold {arguments.format}; leave out -f, or give a folder")
    documents = _documents(arguments, settings.get("markup", "auto"))
    chapters = [chapter for each in documents for chapter in chosen(each, arguments.chapters)]
    if documents[1:]:
        chapters = [replace(chapter, number=n) for n, chapter in enumerate(chapters, 1)]
    first = documents[0]
    numbers = range(1, sum(len(each.chapters) for each in documents) + 1)
    left_out = set(numbers) - {chapter.number for chapter in chapters}
    book = Book(chapters, first.title or Path(output).stem, first.author, first.cover, left_out)
    if _is_m4b(output):
        write_m4b(book, output, settings, jobs)
    else:
        write_folder(book, output, settings, arguments.format or "wav", jobs)


def _is_m4b(output: str) -> bool:
    return output.lower().endswith(".m4b")


def _documents(arguments: argparse.Namespace, markup: str) -> list[Document]:
    if arguments.text not in (None, "-"):
        typed = "".join(options.input_text(arguments)).encode()
        return [Document(typed, encoding="utf-8", markup=markup)]
    # This refuses what cannot be read, and without --chapters it draws nothing.
    options.input_text(argparse.Namespace(**vars(arguments) | {"chapters": None}))
    paths = getattr(arguments, "inputs", ["-"])
    files = [sys.stdin.buffer if path == "-" else path for path in paths]
    return [Document(file, encoding=arguments.encoding, markup=markup) for file in files]
